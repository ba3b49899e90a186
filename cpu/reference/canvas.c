#include "cpu/reference/canvas.h"

#include "cpu/base/image.h"
#include "cpu/reference/occlusion.h"
#include "cpu/spline/de_boor.h"

#include <assert.h>

/* What rounding to 8 bits can add to the difference of two correct blends. */
#define BLEND_ROUNDING 2.0

typedef struct stroke_style {
    const kwi_canvas *canvas;
    const kwi_chord *chord;
    const kwi_curve_item *item;
    double reach; /* the distance at which coverage falls to 0, in pixels */
    double fade;  /* the greatest coverage, which is under 1 for a hairline */
    kw_color color;
} stroke_style;

static uint8_t to_byte(double value) {
    return (uint8_t)(kwi_clamp(value, 0, 255) + 0.5);
}

static uint8_t mix(uint8_t under, uint8_t over, double alpha) {
    return to_byte(under + alpha * (over - under));
}

kwi_visibility kwi_canvas_keeps(const kwi_canvas *canvas, const double place[4], double pixels,
                                double depth, int ignored) {
    kwi_visibility kept = KWI_INSIDE;
    for (int i = 0; i < canvas->sections.count; i++) {
        const double *plane = canvas->sections.planes[i], height = kwi_dot4(plane, place);
        const double error = canvas->tolerance > 0
                                 ? pixels * kwi_length2(plane[0], plane[1]) + depth * fabs(plane[2])
                                 : 0;
        if (i != ignored && height < -error) {
            return KWI_OUTSIDE;
        }
        kept = i != ignored && height < error ? KWI_PARTLY_INSIDE : kept;
    }
    return kept;
}

void kwi_pixel_flush(kwi_pixel_state *pixel) {
    if (pixel->stroke == 0) {
        return;
    }
    const kw_color under = pixel->blended;
    const kw_color over = pixel->is_mask
                              ? kwi_premultiply(pixel->color)
                              : (kw_color){pixel->color.r, pixel->color.g, pixel->color.b, 255};
    const double opacity = pixel->is_mask ? 1 : pixel->color.a / 255.0,
                 alpha = opacity * pixel->coverage;
    const double coverage_error =
        kwi_max(pixel->most - pixel->coverage, pixel->coverage - pixel->least);
    pixel->allowance =
        (float)(pixel->allowance * (1 - opacity * pixel->least) +
                opacity * coverage_error * kwi_color_distance(under, over) +
                2 * (pixel->contested ? 255 : pixel->color_spread) * pixel->most + BLEND_ROUNDING);
    pixel->blended = (kw_color){mix(under.r, over.r, alpha), mix(under.g, over.g, alpha),
                                mix(under.b, over.b, alpha), mix(under.a, over.a, alpha)};
    pixel->stroke = 0;
}

/* Pixels are linear in the parameter only after division by W. */
static kw_color color_along(const stroke_style *style, double along) {
    const kwi_chord *chord = style->chord;
    const kw_curve *curve = &style->item->curve;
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
 * in a correct drawing, so the spread of their colours is noted. */
static kw_color choose_color(const stroke_style *style, kwi_pixel_state *pixel, double rank,
                             double along) {
    /* Renderers rank a fragment's distance in 1,024 steps of the reach, so two steps are a tie. */
    const double tie = 2 * style->canvas->tolerance + style->reach / 512;
    if (rank < pixel->rank - tie) {
        return pixel->color;
    }
    const kw_color color = color_along(style, along);
    if (style->canvas->tolerance > 0) {
        const double(*ends)[2] = style->chord->ends;
        const double length = kwi_length2(ends[1][0] - ends[0][0], ends[1][1] - ends[0][1]);
        /* At a distance d, a point s along the chord is about s^2 / 2d further away. */
        const double slide = (tie + sqrt(2 * tie * (style->reach - rank))) / (length + 1e-9);
        double spread = kwi_max(kwi_color_distance(color, color_along(style, along - slide)),
                                kwi_color_distance(color, color_along(style, along + slide)));
        if (rank <= pixel->rank + tie) {
            const double step = kwi_color_distance(color, pixel->color);
            spread = kwi_max(spread + step, pixel->color_spread + (rank > pixel->rank ? step : 0));
        }
        pixel->color_spread = (float)spread;
    }
    return color;
}

static void enter_stroke(kwi_pixel_state *pixel, uint32_t stroke) {
    if (pixel->stroke != stroke) {
        kwi_pixel_flush(pixel);
        *pixel = (kwi_pixel_state){.stroke = stroke,
                                   .rank = -INFINITY,
                                   .allowance = pixel->allowance,
                                   .blended = pixel->blended};
    }
}

void kwi_canvas_draw_run(const kwi_canvas *canvas, const kwi_fill_paint *paint,
                         const kwi_fill_run *run) {
    kwi_pixel_state *row =
        canvas->pixels + (size_t)run->row * (size_t)canvas->frame->projection.width;
    for (int x = run->first; x < run->end; x++) {
        const kwi_visible_fraction shown = canvas->depths
                                               ? kwi_fill_visibility(canvas, paint, x, run->row)
                                               : (kwi_visible_fraction){1, 1, 1};
        kwi_pixel_state *pixel = row + x;
        enter_stroke(pixel, paint->stroke);
        pixel->color = paint->color;
        pixel->is_mask = paint->is_mask;
        pixel->coverage =
            (float)kwi_min(pixel->coverage + paint->strength * shown.estimate * run->coverage, 1);
        pixel->least = (float)kwi_min(pixel->least + paint->strength * shown.least * run->least, 1);
        pixel->most = (float)kwi_min(pixel->most + paint->strength * shown.most * run->most, 1);
    }
}

static void cover_pixel(const stroke_style *style, kwi_pixel_state *pixel, double closeness,
                        double along, kwi_visible_fraction visibility) {
    const kwi_chord_role role = style->chord->role;
    enter_stroke(pixel, style->chord->stroke);
    pixel->contested |=
        style->item->curve.colored && (visibility.least < 1 || role != KWI_CHORD_EXACT);
    if (role != KWI_CHORD_EXACT) {
        visibility.estimate *= role == KWI_CHORD_DRAWN;
        visibility.least *= role == KWI_CHORD_SURE;
        visibility.most *= role != KWI_CHORD_SURE;
    }
    const double tolerance = style->canvas->tolerance + style->chord->slack,
                 coverage = visibility.estimate * style->fade * kwi_clamp(closeness, 0, 1);
    pixel->least = (float)kwi_max(pixel->least, visibility.least * style->fade *
                                                    kwi_min(closeness - tolerance, 1));
    pixel->most = (float)kwi_max(pixel->most,
                                 visibility.most * style->fade * kwi_min(closeness + tolerance, 1));
    const bool colored = style->item->curve.colored;
    const double rank = colored ? visibility.estimate * closeness : coverage;
    if (role > KWI_CHORD_DRAWN) {
        pixel->color = pixel->rank == -INFINITY ? style->color : pixel->color;
        return;
    }
    const kw_color color = colored ? choose_color(style, pixel, rank, along) : style->color;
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

void kwi_canvas_draw_chord(const kwi_canvas *canvas, const kwi_chord *chord, int top, int bottom) {
    assert(top >= 0 && bottom <= canvas->frame->projection.height && chord->stroke > 0);
    const kwi_curve_item *item = chord->item;
    const double width = kwi_item_width(item) * canvas->frame->pixel_ratio;
    const stroke_style style = {.canvas = canvas,
                                .chord = chord,
                                .item = item,
                                .reach = kwi_stroke_radius(width),
                                .fade = kwi_min(width, 1),
                                .color =
                                    item->has_color ? item->color : canvas->frame->stroke_color};
    const double radius = style.reach + canvas->tolerance + chord->slack;
    const int row_length = canvas->frame->projection.width;
    for (int y = top; y < bottom; y++) {
        double columns[2];
        row_extent(chord, y + 0.5, radius, columns);
        kwi_pixel_state *row = canvas->pixels + (size_t)y * (size_t)row_length;
        const int end = (int)kwi_clamp(columns[1] + 0.5, 0, row_length);
        for (int x = (int)kwi_clamp(columns[0] + 0.5, 0, row_length); x < end; x++) {
            if (row[x].stroke == chord->stroke && row[x].least >= style.fade &&
                row[x].coverage >= style.fade && row[x].most >= style.fade &&
                !item->curve.colored) {
                continue; /* this stroke has already covered it fully */
            }
            double along = 0;
            const double distance = kwi_chord_distance((const double[2]){x + 0.5, y + 0.5},
                                                       chord->ends[0], chord->ends[1], &along);
            if (!(distance < radius)) {
                continue;
            }
            const kwi_visible_fraction visibility =
                canvas->depths ? kwi_stroke_visibility(canvas, chord, x, y, along, distance)
                               : (kwi_visible_fraction){1, 1, 1};
            if (visibility.most > 0) {
                cover_pixel(&style, row + x, style.reach - distance, along, visibility);
            }
        }
    }
}
