/* From a curve in the world to path segments on the page. A projected NURBS curve is a NURBS curve,
 * so the only error is that of the cubics. */
#include "cpu/curve/measure/pieces.h"
#include "cpu/scene/camera.h"
#include "cpu/scene/projection.h"
#include "io/page/page.h"

#include <knotwork/measure.h>
#include <knotwork/reshape.h>

/* What is kept lies within this many pictures of the centre, and this part of the way from the eye
 * to the centre. Viewers fail on larger coordinates. */
static const double GUARD_BAND = 16, NEAREST = 1e-6;

typedef struct interval {
    double start, end;
} interval;

typedef struct clipper {
    const kw_camera *camera;
    double projection[16]; /* from the centre's offsets to homogeneous pixels */
    kwi_frustum frustum;
    KWI_ARRAY(interval) kept;
} clipper;

static clipper make_clipper(const kw_camera *camera, double width) {
    const double x = camera->width / 2.0 + width, y = camera->height / 2.0 + width;
    clipper made = {
        .camera = camera,
        .projection[15] = 1,
        .frustum = {
            {{1, 0, 0, x}, {-1, 0, 0, x}, {0, 1, 0, y}, {0, -1, 0, y}, {0, 0, -2 * NEAREST, 1}}}};
    double right[3], up[3], toward[3];
    kw_camera_axes(camera, right, up, toward);
    for (size_t c = 0; c < 3; c++) {
        made.projection[4 * c] = right[c] * camera->width / camera->span;
        made.projection[4 * c + 1] = up[c] * camera->width / camera->span;
        made.projection[4 * c + 3] = -toward[c] * 2 * kwi_camera_slope(camera) / camera->span;
    }
    return made;
}

static kwi_walk_action clip_piece(void *user, const kwi_piece *piece) {
    clipper *state = user;
    const double guard_band =
        GUARD_BAND * kwi_max(state->camera->width, state->camera->height) + KW_MAX_WIDTH;
    double projected[KWI_MAX_ORDER][4];
    bool near = true;
    for (int i = 0; i <= piece->degree; i++) {
        double *pixel = projected[i];
        pixel[0] = pixel[1] = 0;
        pixel[2] = pixel[3] = 1; /* a constant z lets a plane bound w */
        for (int c = 0; c < 3; c++) {
            const double offset =
                piece->origin[c] - state->camera->center[c] + piece->scale * piece->points[i][c];
            for (int row = 0; row < 4; row++) {
                pixel[row] += state->projection[4 * c + row] * offset;
            }
        }
        near &=
            pixel[3] > NEAREST && kwi_max(fabs(pixel[0]), fabs(pixel[1])) <= guard_band * pixel[3];
    }
    if (!near) {
        const bool outside =
            kwi_frustum_rejects(&state->frustum, (double *)projected, (size_t)piece->degree + 1);
        return outside || !(piece->part[0] < piece->part[1]) ? KWI_NEXT : KWI_HALVE;
    }
    if (state->kept.count > 0 && state->kept.items[state->kept.count - 1].end == piece->part[0]) {
        state->kept.items[state->kept.count - 1].end = piece->part[1];
    } else if (piece->part[0] < piece->part[1] &&
               !KWI_PUSH(state->kept, (interval){piece->part[0], piece->part[1]})) {
        return KWI_STOP;
    }
    return KWI_NEXT;
}

static bool add_segment(void *user, const kw_cubic *cubic) {
    kwi_page *page = user;
    const kwi_path_segment move = {0, {{cubic->points[0][0], cubic->points[0][1]}}};
    kwi_path_segment segment = {.degree = cubic->degree};
    for (int i = 0; i < cubic->degree; i++) {
        segment.points[i][0] = cubic->points[i + 1][0];
        segment.points[i][1] = cubic->points[i + 1][1];
    }
    return (!cubic->starts || KWI_PUSH(page->segments, move)) && KWI_PUSH(page->segments, segment);
}

/* The centre comes off first, so that no digit is lost far from the origin. */
static kw_status project(kw_curve *part, const clipper *state, kw_error *error) {
    const double *center = state->camera->center;
    const double shift[16] = {1, 0, 0, 0, 0,          1,          0,          0,
                              0, 0, 1, 0, -center[0], -center[1], -center[2], 1};
    KWI_TRY(kw_curve_transform(part, shift, error));
    return kw_curve_transform(part, state->projection, error);
}

kw_status kwi_page_trace(kwi_page *page, const kw_camera *camera, const kw_curve *curve,
                         const kw_curve_style *style, double tolerance, kw_error *error) {
    const kw_measure_options options = {.size = sizeof options, .tolerance = tolerance};
    clipper state = make_clipper(camera, style->width);
    kw_status status =
        kwi_walk_pieces(curve, style->range, clip_piece, &state) ? KW_OK : KW_ERROR_CANCELLED;
    for (size_t i = 0; status == KW_OK && i < state.kept.count; i++) {
        kw_curve *part = NULL;
        const interval kept = state.kept.items[i];
        status = kw_curve_extract(curve, kept.start, kept.end, &part, error);
        status = status == KW_OK ? project(part, &state, error) : status;
        status =
            status == KW_OK ? kw_curve_cubics(part, &options, add_segment, page, error) : status;
        kw_curve_destroy(part);
    }
    KWI_RELEASE(state.kept);
    return status == KW_ERROR_CANCELLED ? KWI_NO_MEMORY(error) : status;
}
