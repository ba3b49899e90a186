#include "cli/plot/axes.h"

#include <math.h>
#include <stdio.h>

/* Bare lengths in this file are the layout, in pixels. */
static const kw_color axis_color = {55, 62, 75, 255}, grid_color = {230, 233, 238, 255},
                      knot_line_color = {238, 208, 184, 255}, knot_color = {190, 90, 20, 255};

/* Ticks lie 1, 2 or 5 times a power of ten apart, and at least `room` pixels. */
static double tick_step(axis scale, double room) {
    const double least = (scale.high - scale.low) * room / (scale.end - scale.start);
    const double power = pow(10, floor(log10(least)));
    return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}

static void draw_ticks(canvas *page, axis along, axis across, bool vertical) {
    const double largest = fmax(fabs(along.low), fabs(along.high));
    const int digits = (int)fmin(17, 4 + log10(largest / (along.high - along.low)));
    const double step = tick_step(along, vertical ? 45 : 40 + 12 * digits),
                 first = ceil(along.low / step - 1e-9);
    /* The widest image has under 2000 ticks. The 1e-9 keeps a tick that rounds past an end. */
    for (int i = 0; i < 2000 && (first + i) * step <= along.high + 1e-9 * step; i++) {
        const double value = (first + i) * step + 0.0, at = floor(pixel_of(along, value)) + 0.5;
        char text[32];
        snprintf(text, sizeof text, "%.*g", digits, value);
        if (vertical) {
            canvas_line(page, across.start, at, across.end, at,
                        stroke_style(value == 0 ? axis_color : grid_color, 1));
            canvas_line(page, across.start - 5, at, across.start, at, stroke_style(axis_color, 1));
            canvas_text(page, text, across.start - 11 - text_width(text, 11) / 2, at - 5.5, 11,
                        axis_color);
        } else {
            canvas_line(page, at, across.start - 5, at, across.start, stroke_style(axis_color, 1));
            canvas_text(page, text, at, across.start - 23, 11, axis_color);
        }
    }
}

/* A line and a caret for each distinct knot, and its multiplicity where there is room. */
static void draw_knots(canvas *page, axis x, axis y, const kw_basis *basis) {
    double free_from = -INFINITY;
    for (size_t i = 0, next = 0; i < basis->knot_count; i = next) {
        while (next < basis->knot_count && basis->knots[next] == basis->knots[i]) {
            next++;
        }
        const double at = floor(pixel_of(x, basis->knots[i])) + 0.5, top = y.start - 33;
        canvas_line(page, at, y.start, at, y.end, stroke_style(knot_line_color, 1));
        canvas_line(page, at - 4, top - 7, at, top, stroke_style(knot_color, 2));
        canvas_line(page, at + 4, top - 7, at, top, stroke_style(knot_color, 2));
        char text[32];
        snprintf(text, sizeof text, "x%zu", next - i);
        if (at - text_width(text, 10) / 2 > free_from) {
            canvas_text(page, text, at, top - 24, 10, knot_color);
            free_from = at + text_width(text, 10) / 2 + 4;
        }
    }
}

void draw_axes(canvas *page, axis x, axis y, const kw_basis *basis, int derivative) {
    draw_knots(page, x, y, basis);
    draw_ticks(page, y, x, true);
    draw_ticks(page, x, y, false);
    canvas_line(page, x.start, y.start, x.end, y.start, stroke_style(axis_color, 1));
    canvas_line(page, x.start, y.start, x.start, y.end, stroke_style(axis_color, 1));
    canvas_text(page, "u", x.end + 22, y.start - 4, 14, axis_color);
    char title[64];
    const int used = snprintf(title, sizeof title, "degree %d", basis->degree);
    if (derivative > 0) {
        snprintf(title + used, sizeof title - (size_t)used, ", derivative %d", derivative);
    }
    canvas_text(page, title, (x.start + x.end) / 2, y.end + 22, 16, axis_color);
}
