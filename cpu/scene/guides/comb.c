#include "cpu/scene/guides/comb.h"

#include "cpu/base/vector.h"

#include <string.h>

typedef struct tooth {
    kw_frenet frame;
    bool starts_span;
} tooth;
typedef KWI_ARRAY(tooth) teeth;

static bool measure_teeth(const kwi_curve_item *item, teeth *comb) {
    const kwi_basis basis = kwi_curve_basis(&item->curve);
    const int steps = (int)kwi_clamp(240 / (double)kwi_span_count(basis), 6, 64);
    for (size_t span = (size_t)basis.degree; span < basis.count; span++) {
        double part[2];
        for (int i = 0; i <= steps && kwi_span_part(basis, span, item->range, part); i++) {
            tooth next = {.starts_span = i == 0};
            const double u = i == steps ? part[1] : part[0] + (part[1] - part[0]) * i / steps;
            kwi_curve_span_frenet(&item->curve, span, u, &next.frame);
            if (!KWI_PUSH(*comb, next)) {
                return false;
            }
        }
    }
    return true;
}

/* The longest tooth is a tenth of the curve's length, or as long as 24 gaps between teeth if that
 * is less. A near cusp would flatten all the rest, so teeth past 6 times the mean are cut short. */
static void draw_teeth(kwi_sketch *sketch, const teeth *comb) {
    const double count = (double)comb->count;
    double length = 0, most = 0, mean = 0, previous[3] = {0};
    for (const tooth *at = comb->items; at < comb->items + comb->count; at++) {
        length += at->starts_span ? 0 : kwi_distance3(at->frame.point, at[-1].frame.point);
        most = kwi_max(most, at->frame.curvature);
        mean += at->frame.curvature / count;
    }
    const double longest = length * kwi_min(0.1, 24 / count), full = kwi_min(most, 6 * mean);
    for (size_t i = 0; i < comb->count && full * length > 1e-9; i++) {
        const kw_frenet *frame = &comb->items[i].frame;
        double tip[3];
        for (int c = 0; c < 3; c++) {
            tip[c] =
                frame->point[c] - frame->normal[c] * longest * kwi_min(frame->curvature / full, 1);
        }
        kwi_sketch_line(sketch, frame->point, tip);
        if (!comb->items[i].starts_span) {
            kwi_sketch_line(sketch, previous, tip);
        }
        memcpy(previous, tip, sizeof tip);
    }
}

void kwi_sketch_comb(kwi_sketch *sketch, const kwi_curve_item *item) {
    teeth comb = {0};
    if (item->curve.degree > 1 && !measure_teeth(item, &comb)) {
        sketch->out_of_memory = true;
    } else if (comb.count) {
        draw_teeth(sketch, &comb);
    }
    KWI_RELEASE(comb);
}
