#include "cpu/reference/canvas.h"

#include "cpu/base/image.h"
#include "cpu/reference/occlusion.h"
#include "cpu/spline/de_boor.h"

/* What rounding to 8 bits can add to the difference of two right blends. */
#define BLEND_ROUNDING 2.0

typedef struct pen {
    const kwi_canvas *canvas;
    const kwi_chord *chord;
    const kwi_curve_item *item;
    double reach, fade;
    kw_color color;
} pen;

static uint8_t to_byte(double value) {
    return (uint8_t)(kwi_clamp(value, 0, 255) + 0.5);
}

static uint8_t mix(uint8_t under, uint8_t over, double alpha) {
    return to_byte(under + alpha * (over - under));
}

void kwi_pixel_settle(kwi_pixel_state *pixel) {
    if (pixel->stroke == 0) {
        return;
    }
    const kw_color under = pixel->blended;
    const kw_color over = {pixel->color.r, pixel->color.g, pixel->color.b, 255};
    const double opacity = pixel->color.a / 255.0, alpha = opacity * pixel->coverage;
    const double doubt = kwi_max(pixel->most - pixel->coverage, pixel->coverage - pixel->least);
    pixel->allowance =
        (float)(pixel->allowance * (1 - opacity * pixel->least) +
                opacity * doubt * kwi_color_distance(under, over) +
                2 * (pixel->contested ? 255 : pixel->color_spread) * pixel->most + BLEND_ROUNDING);
    pixel->blended = (kw_color){mix(under.r, over.r, alpha), mix(under.g, over.g, alpha),
                                mix(under.b, over.b, alpha), mix(under.a, over.a, alpha)};
    pixel->stroke = 0;
}

/* Pixels are linear in the parameter only after division by W. */
static kw_color color_along(const pen *tool, double along) {
    const kwi_chord *chord = tool->chord;
    const kw_curve *curve = &tool->item->curve;
    along = kwi_clamp(along, 0, 1);
    const double t = along * chord->w[0] / (along * chord->w[0] + (1 - along) * chord->w[1]);
    double net[KWI_COLOR_DIMENSION * KWI_MAX_ORDER];
    kwi_curve_span_colors(curve, chord->span, net);
    kwi_de_boor(curve->degree, kwi_span_knots(kwi_curve_basis(curve), chord->span),
                chord->u[0] + t * (chord->u[1] - chord->u[0]), net, KWI_COLOR_DIMENSION);
    const double scale = 255 / net[4];
    return (kw_color){to_byte(scale * net[0]), to_byte(scale * net[1]), to_byte(scale * net[2]),
                      to_byte(scale * net[3])};
}

/* The colour is that of the nearest point. Any point that is nearly as near could take its place
 * in a right drawing, so the spread of their colours is noted. */
static kw_color weigh_color(const pen *tool, kwi_pixel_state *pixel, double rank, double along) {
    const double tie = 2 * tool->canvas->play + tool->reach / 512;
    if (rank < pixel->rank - tie) {
        return pixel->color;
    }
    const kw_color color = color_along(tool, along);
    if (tool->canvas->play > 0) {
        const double(*ends)[2] = tool->chord->ends;
        const double length = kwi_length2(ends[1][0] - ends[0][0], ends[1][1] - ends[0][1]);
        const double slide = (tie + sqrt(2 * tie * (tool->reach - rank))) / (length + 1e-9);
        double spread = kwi_max(kwi_color_distance(color, color_along(tool, along - slide)),
                                kwi_color_distance(color, color_along(tool, along + slide)));
        if (rank <= pixel->rank + tie) {
            const double step = kwi_color_distance(color, pixel->color);
            spread = kwi_max(spread + step, pixel->color_spread + (rank > pixel->rank ? step : 0));
        }
        pixel->color_spread = (float)spread;
    }
    return color;
}

static void ink_pixel(const pen *tool, kwi_pixel_state *pixel, double closeness, double along,
                      kwi_showing showing) {
    if (pixel->stroke != tool->chord->stroke) {
        kwi_pixel_settle(pixel);
        *pixel = (kwi_pixel_state){.stroke = tool->chord->stroke,
                                   .rank = -INFINITY,
                                   .allowance = pixel->allowance,
                                   .blended = pixel->blended};
    }
    const double play = tool->canvas->play,
                 coverage = showing.share * tool->fade * kwi_clamp(closeness, 0, 1);
    pixel->least =
        (float)kwi_max(pixel->least, showing.least * tool->fade * kwi_min(closeness - play, 1));
    pixel->most =
        (float)kwi_max(pixel->most, showing.most * tool->fade * kwi_min(closeness + play, 1));
    const bool colored = tool->item->curve.colored;
    const double rank = colored ? showing.share * closeness : coverage;
    pixel->contested |= colored && showing.least < 1;
    const kw_color color = colored ? weigh_color(tool, pixel, rank, along) : tool->color;
    if (rank > pixel->rank) {
        pixel->rank = (float)rank;
        pixel->coverage = (float)coverage;
        pixel->color = color;
    }
}

/* The columns within `radius` of the part of the chord that is within `radius` of the row. */
static void row_extent(const kwi_chord *chord, double y, double radius, double columns[2]) {
    const double *a = chord->ends[0], *b = chord->ends[1], rise = b[1] - a[1];
    double one = a[0], other = b[0];
    if (fabs(rise) > 1) {
        one = a[0] + (b[0] - a[0]) * kwi_clamp((y - radius - a[1]) / rise, 0, 1);
        other = a[0] + (b[0] - a[0]) * kwi_clamp((y + radius - a[1]) / rise, 0, 1);
    }
    columns[0] = kwi_min(one, other) - radius;
    columns[1] = kwi_max(one, other) + radius;
}

void kwi_canvas_ink(const kwi_canvas *canvas, const kwi_chord *chord, int top, int bottom) {
    const kwi_curve_item *item = &canvas->scene->curves.items[chord->curve];
    const double width = kwi_item_width(item) * canvas->frame->pixel_ratio;
    const pen tool = {.canvas = canvas,
                      .chord = chord,
                      .item = item,
                      .reach = kwi_stroke_radius(width),
                      .fade = kwi_min(width, 1),
                      .color = item->has_color ? item->color : canvas->frame->stroke_color};
    const double radius = tool.reach + canvas->play;
    const int row_length = canvas->frame->projection.width;
    for (int y = top; y < bottom; y++) {
        double columns[2];
        row_extent(chord, y + 0.5, radius, columns);
        kwi_pixel_state *row = canvas->pixels + (size_t)y * (size_t)row_length;
        const int end = (int)kwi_clamp(columns[1] + 0.5, 0, row_length);
        for (int x = (int)kwi_clamp(columns[0] + 0.5, 0, row_length); x < end; x++) {
            if (row[x].stroke == chord->stroke && row[x].least >= tool.fade &&
                !item->curve.colored) {
                continue; /* this stroke has already covered it fully */
            }
            double along = 0;
            const double distance = kwi_chord_distance((const double[2]){x + 0.5, y + 0.5},
                                                       chord->ends[0], chord->ends[1], &along);
            if (!(distance < radius)) {
                continue;
            }
            const kwi_showing showing =
                canvas->depths ? kwi_stroke_showing(canvas, chord, x, y, along, distance)
                               : (kwi_showing){1, 1, 1};
            if (showing.most > 0) {
                ink_pixel(&tool, row + x, tool.reach - distance, along, showing);
            }
        }
    }
}
