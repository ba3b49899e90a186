/* A page: a scene as a camera sees it, in the flat Bezier paths that SVG, PDF and PostScript hold.
 * It is a list of marks in drawing order. Dashes and hatch lines are paths like any other, so that
 * they lie in the same places in every viewer, and a cutter or a plotter follows them. */
#ifndef KNOTWORK_IO_PAGE_PAGE_H
#define KNOTWORK_IO_PAGE_PAGE_H

#include "cpu/base/array.h"
#include "io/writers.h"

#include <knotwork/fills.h>

/* A move (degree 0), a line, a quadratic or a cubic, from where the last segment ended. */
typedef struct kwi_path_segment {
    int degree;
    double points[3][2]; /* in pixels from the page's bottom left corner, unless in a symbol */
} kwi_path_segment;

typedef KWI_ARRAY(kwi_path_segment) kwi_path;

static inline int kwi_path_segment_point_count(const kwi_path_segment *segment) {
    return segment->degree > 0 ? segment->degree : 1;
}

static inline const double *kwi_path_segment_end(const kwi_path_segment *segment) {
    return segment->points[kwi_path_segment_point_count(segment) - 1];
}

/* A path that is stored once and drawn many times, as a glyph is. It lies within KWI_SYMBOL_REACH
 * of its origin, and is always filled or always stroked. */
typedef struct kwi_symbol {
    kwi_path path;
    bool is_fill;
    kw_fill_rule rule;
    double widest; /* of the strokes that use it, in its own units */
} kwi_symbol;

#define KWI_SYMBOL_REACH 512.0

typedef enum kwi_mark_kind {
    KWI_MARK_STROKE,
    KWI_MARK_FILL,  /* each subpath is closed by a line */
    KWI_MARK_GROUP, /* starts a named object, and has only a name */
    KWI_MARK_GROUP_END
} kwi_mark_kind;

typedef struct kwi_mark {
    kwi_mark_kind kind;
    kw_fill_rule rule;
    kw_color color;
    bool unbounded;           /* a page that is cropped need not hold all of it */
    double width;             /* in the units of its path */
    const char *name, *layer; /* or NULL */
    size_t first, end;        /* of the page's segments, if it has no symbol */
    size_t symbol;            /* one more than its index, or 0 */
    double matrix[6];         /* takes a symbol's (x, y) to (m0 x + m2 y + m4, m1 x + m3 y + m5) */
} kwi_mark;

typedef struct kwi_page {
    kwi_path segments;
    KWI_ARRAY(kwi_symbol) symbols;
    KWI_ARRAY(kwi_mark) marks;
    /* What cannot be paths, with the background, or no pixels. It lies under the marks, and fills
     * the box: the lower left corner, the width and the height. */
    kw_image image;
    double image_box[4];
    double size[2];     /* in pixels */
    double millimetres; /* the size of a pixel, or 0 if the page is not to scale */
    int decimals;       /* that coordinates are rounded to */
    kw_color background;
} kwi_page;

/* Lays the page out, and has `print` add it to the writer's text. */
kw_status kwi_write_page(kwi_writer *writer,
                         void (*print)(kwi_writer *writer, const kwi_page *page));

void kwi_page_free(kwi_page *page);

/* With no exponent, which PDF lacks, and no zeros at the end. */
kwi_number_text kwi_format_fixed(double value, int decimals);
#define KWI_ON_PAGE(page, value) (kwi_format_fixed(value, (page)->decimals).text)

/* For the factors of a mark's matrix. A symbol's reach multiplies their rounding by up to 1000, and
 * one digit more keeps the shape of the smallest text, which a reader will zoom in on. */
#define KWI_PAGE_FACTOR(page, value) (kwi_format_fixed(value, (page)->decimals + 4).text)

/* The size of a pixel in PostScript's points. Off scale it is CSS's, 1/96 inch. */
static inline double kwi_points_per_pixel(const kwi_page *page) {
    return page->millimetres > 0 ? page->millimetres * 72 / 25.4 : 72.0 / 96;
}

/* Adds segments as PostScript and PDF have them: the numbers, and then the operator for a move, a
 * line or a cubic. */
void kwi_add_postfix_path(kwi_buffer *out, const kwi_page *page, const kwi_path_segment *segments,
                          size_t count, const char *const operators[3]);

#endif
