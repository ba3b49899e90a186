#include "cpu/scene/frame.h"

#include "cpu/base/sized.h"
#include "cpu/scene/scene.h"

static bool is_dark(kw_color color) {
    return color.a >= 128 && 0.2126 * color.r + 0.7152 * color.g + 0.0722 * color.b < 110;
}

kw_color kwi_default_stroke_color(kw_color background) {
    const uint8_t stroke_color = is_dark(background) ? 255 : 0;
    return (kw_color){stroke_color, stroke_color, stroke_color, 255};
}

static double unit_vector(double vector[3]) {
    const double length = hypot(hypot(vector[0], vector[1]), vector[2]);
    for (int c = 0; c < 3 && length > 0; c++) {
        vector[c] /= length;
    }
    return length;
}

/* The projection's rows are the eye's axes, but for their lengths and a lean along the line of
 * sight. */
static void find_eye_axes(kwi_frame *frame) {
    const kwi_projection *projection = &frame->projection;
    double(*axes)[3] = frame->normal_rows;
    for (int c = 0; c < 3; c++) {
        axes[0][c] = projection->rows[0][c];
        axes[1][c] = -projection->rows[1][c];
        axes[2][c] = -projection->rows[projection->perspective ? 3 : 2][c];
    }
    const double distance_unit = unit_vector(axes[2]);
    for (int row = 1; row >= 0; row--) {
        const double lean = kwi_dot3(axes[row], axes[2]);
        for (int c = 0; c < 3; c++) {
            axes[row][c] -= lean * axes[2][c];
        }
        const double length = unit_vector(axes[row]);
        frame->focal_length = projection->perspective ? length / distance_unit : 0;
    }
    if (distance_unit == 0) {
        kwi_cross3(axes[0], axes[1], axes[2]);
    }
}

const kwi_sample_grid kwi_standard_sample_grid = {
    {{0.375, 0.125}, {0.875, 0.375}, {0.125, 0.625}, {0.625, 0.875}}, 8};

kw_status kwi_frame_read(const kw_view *view, const kw_draw_options *given, kwi_frame *frame,
                         kw_error *error) {
    kw_draw_options options;
    KWI_TRY(KWI_READ_SIZED(&options, given, error));
    const double tolerance = options.tolerance, ratio = options.pixel_ratio;
    if (tolerance != 0 && !(tolerance >= KW_MIN_TOLERANCE && tolerance <= KW_MAX_TOLERANCE)) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the tolerance %s is outside %s to %s pixels",
                        KWI_NUMBER(tolerance), KWI_NUMBER(KW_MIN_TOLERANCE),
                        KWI_NUMBER(KW_MAX_TOLERANCE));
    }
    if (!(ratio >= 0 && ratio <= 16)) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the pixel ratio %s is outside 0 to 16",
                        KWI_NUMBER(ratio));
    }
    KWI_TRY(kwi_check_width(options.edge_width, error));
    if ((unsigned)options.outlines > KW_OUTLINES_ALL) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "%d is not a kw_outlines", (int)options.outlines);
    }
    *frame = (kwi_frame){.sample_grid = kwi_standard_sample_grid,
                         .curve_tolerance = tolerance > 0 ? tolerance : 0.1,
                         .surface_tolerance = tolerance > 0 ? tolerance : 0.5,
                         .pixel_ratio = ratio > 0 ? ratio : 1,
                         .background = options.background,
                         .stroke_color = kwi_default_stroke_color(options.background),
                         .threads = options.threads,
                         .mesh = options.mesh,
                         .cut_edges = !options.hide_cut_edges,
                         .outlines = options.outlines,
                         .edge_width =
                             options.edge_width > 0 ? options.edge_width : KW_DEFAULT_EDGE_WIDTH,
                         .depth_test = options.depth_test};
    KWI_TRY(kwi_projection_from_view(view, &frame->projection, error));
    find_eye_axes(frame);
    return KW_OK;
}

bool kwi_frame_tile(const kwi_frame *whole, int side, int number, kwi_tile *tile) {
    const int width = whole->projection.width, height = whole->projection.height;
    const int columns = (width + side - 1) / side;
    const int x = number % columns * side, y = number / columns * side;
    if (y >= height) {
        return false;
    }
    *tile = (kwi_tile){x, y, *whole};
    tile->frame.projection =
        kwi_projection_tile(&whole->projection, x, y, width - x < side ? width - x : side,
                            height - y < side ? height - y : side);
    return true;
}
