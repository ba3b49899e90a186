/* A scene as its camera sees it, in the flat Bezier paths that SVG and PostScript hold. */
#ifndef KNOTWORK_IO_PAGE_PAGE_H
#define KNOTWORK_IO_PAGE_PAGE_H

#include "cpu/base/array.h"
#include "io/writers.h"

/* A move (degree 0), a line, a quadratic or a cubic, from where the last segment ended. */
typedef struct kwi_path_segment {
    int degree;
    double points[3][2]; /* in pixels from the page's bottom left corner */
} kwi_path_segment;

static inline int kwi_path_segment_point_count(const kwi_path_segment *segment) {
    return segment->degree > 0 ? segment->degree : 1;
}

typedef struct kwi_stroke {
    kw_curve_style style; /* always with a colour */
    size_t first, end;    /* of the page's segments */
} kwi_stroke;

typedef struct kwi_page {
    KWI_ARRAY(kwi_path_segment) segments;
    KWI_ARRAY(kwi_stroke) strokes;
    double size[2];        /* in pixels */
    double millimetres;    /* the true size of a pixel, or 0 */
    double rounding_scale; /* coordinates are rounded to 1 over this power of ten */
    kw_color background;
} kwi_page;

/* Lays the page out, and has `print` add it to the writer's text. */
kw_status kwi_write_page(kwi_writer *writer,
                         void (*print)(kwi_writer *writer, const kwi_page *page));

/* Adds the segments of the part of a curve that is in or near a fitted camera's picture, in pixels
 * from its centre. The tolerance is in pixels too. */
kw_status kwi_page_trace(kwi_page *page, const kw_camera *camera, const kw_curve *curve,
                         const kw_curve_style *style, double tolerance, kw_error *error);

kwi_number_text kwi_page_number(const kwi_page *page, double value);
#define KWI_ON_PAGE(page, value) (kwi_page_number(page, value).text)

#endif
