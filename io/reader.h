/* What every format's reader is given. */
#ifndef KNOTWORK_IO_READER_H
#define KNOTWORK_IO_READER_H

#include "cpu/base/error.h"

#include <knotwork/io.h>
#include <knotwork/objects.h>

enum {
    /* How much of a file is tried to tell its format: more than any header of comments. */
    KWI_SNIFF_SIZE = 65536,
    /* How many faults are listed one by one: about a screenful. The rest are counted. */
    KWI_MAX_WARNINGS = 20,
};

/* A reader's errors give the place and the cause. Its caller puts the file's name before them, and
 * destroys the scene. */
typedef struct kwi_reader {
    /* Not terminated. Text that had a byte-order mark or was UTF-16 arrives as plain UTF-8. */
    const char *bytes;
    size_t size;
    bool is_utf8;     /* so known from the above, whatever code page the text itself names */
    const char *name; /* for messages, and the path from which the file's own paths start */
    kw_load_options options;
    kw_scene *scene; /* empty at the start */
    kw_error *error; /* never NULL */
} kwi_reader;

static inline bool kwi_has_read_nothing(const kwi_reader *reader) {
    return kw_scene_placed_count(reader->scene, KW_CURVE) == 0 &&
           kw_scene_placed_count(reader->scene, KW_SURFACE) == 0;
}

/* Sends "NAME: message" to the caller's callback, as one printable line. */
void kwi_warn(const kwi_reader *reader, const char *format, ...) KWI_PRINTF(2, 3);

/* Tells the caller how far the reading is, and fails if they ask to stop. */
kw_status kwi_report_progress(const kwi_reader *reader, double fraction);

#endif
