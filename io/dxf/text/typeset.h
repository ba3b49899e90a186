/* Typesetting: from rich text to glyphs and lines at their places in a plane. */
#ifndef KNOTWORK_IO_DXF_TEXT_TYPESET_H
#define KNOTWORK_IO_DXF_TEXT_TYPESET_H

#include "io/dxf/items.h"
#include "io/dxf/text/rich_text.h"

/* The space that text is set in. Its top left corner is the origin, and y is up. */
typedef struct dxf_text_box {
    double height;      /* of the entity's own letters */
    double width;       /* of a column, at which lines wrap; or 0 */
    double spacing;     /* a factor of the usual distance between lines */
    bool exact_spacing; /* taller letters do not widen it */
    dxf_justification justification;
    size_t columns;
    double gutter;
    const double *column_heights; /* the last serves for those after it; 0 is no limit */
    size_t height_count;
} dxf_text_box;

typedef struct dxf_colored_glyph {
    dxf_glyph glyph;
    int color;
} dxf_colored_glyph;

/* An underline, or the bar of a fraction. */
typedef struct dxf_rule {
    double from[2], to[2], thickness;
    int color;
} dxf_rule;

/* Zeroed, it is empty. */
typedef struct dxf_typeset {
    KWI_ARRAY(dxf_colored_glyph) glyphs;
    KWI_ARRAY(dxf_rule) rules;
    double width;       /* of the box, or else of the longest line */
    double left, right; /* how far the lines reach */
    double depth;       /* from the top of the first line's capitals to the lowest baseline */
    double descent;     /* of a "p" in the first font */
} dxf_typeset;

/* The fonts must be able to draw. Free the result even after a failure. */
kw_status kwi_dxf_typeset(kwi_fonts *fonts, const dxf_rich_text *text, const dxf_text_box *box,
                          dxf_typeset *set);
void kwi_dxf_typeset_free(dxf_typeset *set);

/* A span with its glyphs: what lines are made of. */
typedef struct dxf_piece {
    const dxf_span *span;
    size_t first, upper_end, end; /* of the shaped glyphs. Only a stack has any after upper_end */
    double widths[2];             /* of those two runs */
    double width, height;
    double x; /* in its line */
    bool right_to_left;
} dxf_piece;

typedef struct dxf_pieces {
    kwi_fonts *fonts;
    KWI_ARRAY(dxf_piece) list;
    kwi_set_glyphs glyphs;
} dxf_pieces;

/* pieces.c */
kw_status kwi_dxf_shape_pieces(const dxf_rich_text *text, dxf_pieces *pieces, double *descent);

/* Sets a piece on a line whose foot starts at `origin`, and which is that high. */
kw_status kwi_dxf_set_piece(const dxf_pieces *pieces, const dxf_piece *piece,
                            const double origin[2], double line_height, dxf_typeset *set);

#endif
