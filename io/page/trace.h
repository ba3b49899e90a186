/* Tracing: from curves in the world to paths on a page, in pixels from its centre with y up. A
 * projected NURBS curve is a NURBS curve, so the only error is that of the cubics. */
#ifndef KNOTWORK_IO_PAGE_TRACE_H
#define KNOTWORK_IO_PAGE_TRACE_H

#include "cpu/curve/measure/pieces.h"
#include "cpu/scene/frame.h"
#include "cpu/scene/scene.h"
#include "io/page/page.h"

#include <knotwork/pick.h>

/* What is kept lies at least this part of the way from the eye to the centre. */
#define KWI_NEAREST_W 1e-6

/* In pixels: ends this near are one point. It is ten times the rounding at the deepest zoom. */
#define KWI_JOINED 1e-3

/* In pixels: a curve is tried this often for being hidden, so a thinner wire may not hide it. */
#define KWI_OCCLUSION_STEP 3.0

/* Offsets are from the camera's centre, which comes off first so that no digit is lost far from the
 * origin. */
typedef struct kwi_tracer {
    kwi_affine map;    /* from the curves' coordinates to offsets */
    double rows[3][4]; /* from offsets to X, Y and W, of which X/W and Y/W are pixels */
    double center[3];
    double half_size[2];     /* of the picture */
    double guard;            /* nothing is kept further out: viewers fail on large coordinates */
    bool keeps_surroundings; /* all within the guard is kept, and not only what may show */
    double tolerance;        /* in pixels */
    bool is_unlimited;       /* the page has only the scene's own curves, and so is no larger */
    /* Sections, and one more for a hatch. What is kept has plane . (offset, 1) >= 0. */
    double cuts[KW_MAX_SECTIONS + 1][4];
    int cut_count;
    kw_picker *occluder; /* leaves out the parts of strokes that surfaces hide; or NULL */
    const kw_view *view; /* for that */
    kw_error *error;
} kwi_tracer;

/* Dashes, hatches and objects can make a page of any size from a small scene. */
static inline kw_status kwi_check_page_size(const kwi_tracer *tracer, size_t segments) {
    return segments <= KW_MAX_PAGE_SEGMENTS || tracer->is_unlimited
               ? KW_OK
               : KWI_FAIL(tracer->error, KW_ERROR_LIMIT, "the page passes the limit of %d segments",
                          KW_MAX_PAGE_SEGMENTS);
}

/* The tracer of a part that `matrix` places. */
kwi_tracer kwi_tracer_placed(const kwi_tracer *scene, const double matrix[16]);

/* Adds a cut that keeps the points p of the scene with plane . (p, 1) >= 0. */
void kwi_tracer_cut(kwi_tracer *tracer, const double plane[4]);

static inline void kwi_tracer_project(const kwi_tracer *tracer, const double offset[3],
                                      double projected[3]) {
    for (int row = 0; row < 3; row++) {
        projected[row] = kwi_dot3(tracer->rows[row], offset) + tracer->rows[row][3];
    }
}

/* The offset of a point in a piece's local coordinates. */
void kwi_piece_offset(const kwi_tracer *tracer, const kwi_piece *piece, const double local[3],
                      double offset[3]);

typedef enum kwi_piece_place {
    KWI_PIECE_KEPT,
    KWI_PIECE_DROPPED,  /* one plane has it all outside the picture, or cuts it all away */
    KWI_PIECE_AT_A_CUT, /* and smaller than the tolerance */
    KWI_PIECE_UNSURE    /* it must be halved */
} kwi_piece_place;

typedef struct kwi_traced_piece {
    kwi_piece_place place;
    const kwi_piece *source;
    double offsets[KWI_MAX_ORDER][3], projected[KWI_MAX_ORDER][3]; /* of its Bezier points */
    double length; /* of its control polygon in pixels, unless it is dropped or unsure */
} kwi_traced_piece;

/* `margin` is how far outside the picture a curve may be and still show. */
void kwi_place_piece(const kwi_tracer *tracer, const kwi_piece *piece, double margin,
                     kwi_traced_piece *traced);

/* Adds a move, and then the piece from t = from to t = to: a line of no length if they are equal.
 */
kw_status kwi_trace_piece(const kwi_tracer *tracer, const kwi_traced_piece *traced, double from,
                          double to, kwi_path *path);

/* Adds a curve's part in `range`: its dashes if it has any, and without what is hidden. */
kw_status kwi_trace_stroke(const kwi_tracer *tracer, const kwi_curve_item *item,
                           const double range[2], double width, kwi_path *path);

/* Adds a fill's loops. Outside the picture they take any way that keeps what is inside. */
kw_status kwi_trace_outline(const kwi_tracer *tracer, const kw_fill *fill, kwi_path *path);

/* If the segments are one loop that does not cross itself, turns it anticlockwise. Such loops can
 * be filled as one path under the non-zero rule. False if they are not, or are too many to tell. */
bool kwi_orient_simple_loop(kwi_path_segment *segments, size_t count);

/* Adds the lines of a fill's hatches, which must be few enough to draw (cpu/scene/hatches.h). */
kw_status kwi_trace_hatches(const kwi_tracer *tracer, const kw_fill *fill, kwi_path *path);

#endif
