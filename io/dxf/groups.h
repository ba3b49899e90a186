/* A DXF file is a list of groups: a code, and a value whose type the code fixes. */
#ifndef KNOTWORK_IO_DXF_GROUPS_H
#define KNOTWORK_IO_DXF_GROUPS_H

#include "cpu/base/error.h"

#include <string.h>

/* A piece of the file, in its own encoding and not terminated. */
typedef struct dxf_text {
    const char *start;
    size_t length;
} dxf_text;

/* The arguments of "%.*s", cut to a length that suits a message. */
#define DXF_SHOW(text) (int)((text).length < 40 ? (text).length : 40), (text).start

static inline dxf_text kwi_dxf_text_of(const char *word) {
    return (dxf_text){word, strlen(word)};
}

/* In any letter case. */
bool kwi_dxf_same(dxf_text a, dxf_text b);

static inline bool kwi_dxf_is(dxf_text text, const char *word) {
    return text.length == strlen(word) && kwi_dxf_same(text, (dxf_text){word, text.length});
}

typedef struct dxf_group {
    int code;
    double number; /* 0 for a code that takes text, and NaN for a broken number */
    dxf_text text; /* trimmed */
    size_t place;  /* the value's line, or in a binary file its byte */
} dxf_group;

enum {
    DXF_END = -1 /* the code that follows the last whole group */
};

/* A position in the file's groups. */
typedef struct dxf_stream {
    const char *start, *at, *end;
    size_t line; /* how many have been read, in a text file */
    bool binary;
    bool wide_codes; /* a binary file's codes take two bytes */
} dxf_stream;

dxf_stream kwi_dxf_stream(const char *bytes, size_t size);

/* What places are counted in: "line" or "byte". */
const char *kwi_dxf_place_unit(const dxf_stream *stream);

/* A group's text with the spaces at its ends, which count in lettering. Any other text is left as
 * it is. */
dxf_text kwi_dxf_untrimmed(const dxf_stream *stream, dxf_text text);

/* Passes over comments. */
kw_status kwi_dxf_next_group(dxf_stream *stream, dxf_group *group, kw_error *error);

#endif
