#include "io/page/symbols.h"

/* A smaller placement is under the rounding of the page. One with strokes must have a pixel, or
 * they would be far wider than their symbol. */
#define SMALLEST_SCALE 1e-6
#define SMALLEST_STROKED_SCALE 1e-3

#define SYMBOL_SIDE 1000.0 /* leaves room within the reach for the precision of the part's box */

static bool measure_part(kwi_part_symbols *known, const kw_scene *part) {
    int64_t objects = 0;
    bool is_nested = false; /* its holder may be placed many times */
    for (size_t i = 0; i < part->holders.count; i++) {
        objects += part->holders.items[i].count;
        is_nested |= part->holders.items[i].holder != part->owner;
    }
    known->is_known = true;
    if (objects < 2 && !is_nested) {
        return true;
    }
    kwi_extent extent = kwi_extent_start(0.005);
    kwi_extent_add_own_splines(&extent, part);
    const double side = kwi_max(extent.high[0] - extent.low[0], extent.high[1] - extent.low[1]);
    if (!(side > 0 && extent.low[2] == 0 && extent.high[2] == 0)) {
        return true;
    }
    known->unit = side / SYMBOL_SIDE;
    for (int c = 0; c < 2; c++) {
        known->middle[c] = extent.low[c] / 2 + extent.high[c] / 2;
    }
    known->numbers = calloc(part->curves.count + part->fills.count + 1, sizeof *known->numbers);
    known->is_shared = known->numbers != NULL;
    return known->is_shared;
}

bool kwi_find_symbol_use(kwi_part_symbols *known, const kw_placement *placement,
                         const kwi_tracer *tracer, kwi_symbol_use *use) {
    use->part = NULL;
    if (placement->depth == 0 || tracer->occluder || tracer->cut_count > 0 ||
        kwi_length3(tracer->rows[2]) > 0) {
        return true;
    }
    if (!known->is_known && !measure_part(known, placement->part)) {
        return false;
    }
    if (!known->is_shared) {
        return true;
    }
    double middle[3] = {known->middle[0], known->middle[1], 0}, *m = use->matrix;
    bool is_on_page = true;
    kwi_affine_apply(&tracer->map, middle, middle);
    for (int row = 0; row < 2; row++) {
        double pulled[4];
        kwi_affine_pull_back(&tracer->map, tracer->rows[row], pulled);
        m[row] = pulled[0] * known->unit;
        m[2 + row] = pulled[1] * known->unit;
        m[4 + row] = kwi_dot3(tracer->rows[row], middle);
        is_on_page &= fabs(m[4 + row]) <=
                      tracer->half_size[row] + KWI_SYMBOL_REACH * (fabs(m[row]) + fabs(m[2 + row]));
    }
    /* The singular values are the sum and the difference of these two. */
    const double turning = kwi_length2(m[0] + m[3], m[1] - m[2]) / 2;
    const double mirroring = kwi_length2(m[0] - m[3], m[1] + m[2]) / 2;
    if (is_on_page && turning + mirroring <= 1 && fabs(turning - mirroring) >= SMALLEST_SCALE) {
        use->part = known;
        const double scale = turning + mirroring;
        const bool is_even = kwi_min(turning, mirroring) <= 1e-6 * scale;
        use->scale = is_even && scale >= SMALLEST_STROKED_SCALE ? scale : 0;
    }
    return true;
}

kwi_tracer kwi_symbol_tracer(const kwi_part_symbols *known, const kwi_tracer *page) {
    return (kwi_tracer){
        .map = {{{1, 0, 0, -known->middle[0]}, {0, 1, 0, -known->middle[1]}, {0, 0, 1, 0}}},
        .rows = {{1 / known->unit, 0, 0, 0}, {0, 1 / known->unit, 0, 0}, {0, 0, 0, 1}},
        .half_size = {KWI_SYMBOL_REACH, KWI_SYMBOL_REACH},
        .guard = 16 * KWI_SYMBOL_REACH,
        .keeps_surroundings = true,
        .tolerance = page->tolerance,
        .error = page->error};
}
