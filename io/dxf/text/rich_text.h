/* Rich text: the content of a TEXT or an MTEXT with its inline codes decoded, as a list of spans.
 * It knows no glyphs and no places. */
#ifndef KNOTWORK_IO_DXF_TEXT_RICH_TEXT_H
#define KNOTWORK_IO_DXF_TEXT_RICH_TEXT_H

#include "io/dxf/properties.h"
#include "io/font/fonts.h"

/* Bits for the lines that run along text. */
enum {
    DXF_UNDERLINE = 1,
    DXF_OVERLINE = 2,
    DXF_STRIKE = 4,
};

typedef struct dxf_letter_style {
    size_t font;     /* an index into the text's fonts */
    double height;   /* of a capital */
    double width;    /* a factor, as is the next */
    double tracking; /* of the advance */
    double slant;    /* x per y */
    double rise;     /* in a line of taller text: 0 at its foot, and 1 at its top */
    int color;       /* as in dxf_properties; BYBLOCK is the entity's own */
    unsigned lines;
} dxf_letter_style;

typedef enum dxf_justification {
    DXF_LEFT,
    DXF_CENTRED,
    DXF_RIGHT,
    DXF_JUSTIFIED,   /* to both sides, but for its last line */
    DXF_DISTRIBUTED, /* with its last line too */
    DXF_AS_ATTACHED,
} dxf_justification;

enum {
    DXF_MAX_TABS = 16
};

/* Lengths are in the heights of the entity's own letters. */
typedef struct dxf_paragraph {
    double indent; /* of the first line, from `left` */
    double left, right;
    double tabs[DXF_MAX_TABS];
    size_t tab_count;
    dxf_justification justification;
} dxf_paragraph;

typedef enum dxf_span_kind {
    DXF_WORD, /* or a part of one */
    DXF_SPACE,
    DXF_TAB,
    DXF_STACK,
    DXF_NEW_LINE,
    DXF_NEW_COLUMN,
} dxf_span_kind;

typedef struct dxf_span {
    dxf_span_kind kind;
    dxf_letter_style style;
    size_t paragraph;    /* an index into the text's paragraphs */
    size_t first, count; /* of the text's characters */
    size_t upper_count;  /* in a stack, those of them above */
    char divider;        /* and '/' for a bar, '#' for a slash or '^' for no line */
    bool may_start_line; /* with no space before it, as between ideographs */
} dxf_span;

/* Zeroed, it is empty. */
typedef struct dxf_rich_text {
    KWI_ARRAY(uint32_t) characters;
    KWI_ARRAY(dxf_span) spans;
    KWI_ARRAY(kwi_font_request) fonts;
    KWI_ARRAY(dxf_paragraph) paragraphs;
} dxf_rich_text;

/* Appends the spans of `source`, which is UTF-8. It starts in `style`, whose font is the first of
 * the text's. Only MTEXT has backslash codes and braces. Any source is accepted: a code that is not
 * known is shown as it stands. False if memory runs out. */
bool kwi_dxf_parse_text(const char *source, bool is_mtext, dxf_letter_style style,
                        dxf_rich_text *text);
void kwi_dxf_rich_text_free(dxf_rich_text *text);

/* Names a font by a file, whose folder is dropped, or by a family. */
void kwi_dxf_name_font(char name[KWI_FONT_NAME_SIZE], const char *start, size_t length);

#endif
