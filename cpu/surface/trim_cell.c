#include "cpu/surface/trim_cell.h"

#include "cpu/base/vector.h"
#include "cpu/spline/bezier.h"

#include <string.h>

enum {
    DEEPEST_HALVING = 64 /* past the bits of a double */
};

static void fit_box(kwi_trim_arc *arc, const double *points) {
    for (int d = 0; d < 2; d++) {
        double *side = arc->box.sides[d];
        side[0] = kwi_min(arc->ends[0][d], arc->ends[1][d]);
        side[1] = kwi_max(arc->ends[0][d], arc->ends[1][d]);
        for (const double *point = points + 3; point < points + 3 * arc->degree; point += 3) {
            side[0] = point[2] > 0 ? kwi_min(side[0], point[d] / point[2]) : -INFINITY;
            side[1] = point[2] > 0 ? kwi_max(side[1], point[d] / point[2]) : INFINITY;
        }
    }
}

void kwi_trim_arc_halve(kwi_trim_arc *arc, double *points, kwi_trim_arc *first,
                        double *first_points) {
    kwi_bezier_split(arc->degree, 0.5, points, first_points, 3);
    *first = *arc;
    for (int d = 0; d < 2; d++) {
        first->ends[1][d] = arc->ends[0][d] = points[d] / points[2];
    }
    fit_box(first, first_points);
    fit_box(arc, points);
}

static bool keep_arc(kwi_trim_cell *cell, kwi_trim_arc arc, const double *points) {
    const size_t count = 3 * ((size_t)arc.degree + 1);
    arc.first = cell->values.count;
    if (!KWI_RESERVE(cell->values, arc.first + count) || !KWI_PUSH(cell->arcs, arc)) {
        return false;
    }
    memcpy(cell->values.items + arc.first, points, count * sizeof *points);
    cell->values.count += count;
    return true;
}

bool kwi_trim_cell_add_line(kwi_trim_cell *cell, const double from[2], const double to[2]) {
    kwi_trim_arc line = {.degree = 1, .ends = {{from[0], from[1]}, {to[0], to[1]}}};
    const double points[] = {from[0], from[1], 1, to[0], to[1], 1};
    fit_box(&line, points);
    return (from[0] == to[0] && from[1] == to[1]) || keep_arc(cell, line, points);
}

static bool add_curve(kwi_trim_cell *cell, const kw_curve *curve, size_t loop_start) {
    const kwi_basis basis = kwi_curve_basis(curve);
    for (size_t span = (size_t)basis.degree; span < basis.count; span++) {
        if (basis.knots[span] == basis.knots[span + 1]) {
            continue;
        }
        double controls[4 * KWI_MAX_ORDER], points[3 * KWI_MAX_ORDER];
        kwi_curve_span_controls(curve, span, (const double[3]){0}, controls);
        kwi_span_to_bezier(basis.degree, kwi_span_knots(basis, span), basis.knots + span, controls,
                           4);
        for (int i = 0; i < 3 * (basis.degree + 1); i++) {
            points[i] = controls[i / 3 * 4 + (i % 3 == 2 ? 3 : i % 3)];
        }
        kwi_trim_arc arc = {.degree = basis.degree};
        for (int i = 0; i < 4; i++) {
            const double *end = points + 3 * basis.degree * (i / 2);
            arc.ends[i / 2][i % 2] = end[i % 2] / end[2];
        }
        fit_box(&arc, points);
        const size_t count = cell->arcs.count;
        if ((count > loop_start &&
             !kwi_trim_cell_add_line(cell, cell->arcs.items[count - 1].ends[1], arc.ends[0])) ||
            !keep_arc(cell, arc, points)) {
            return false;
        }
    }
    return true;
}

static void clear(kwi_trim_cell *cell, bool odd) {
    cell->arcs.count = cell->values.count = cell->flips.count = 0;
    cell->odd = odd;
}

bool kwi_trim_cell_of_surface(const kw_surface *surface, kwi_trim_cell *cell) {
    clear(cell, surface->loop_ends.count == 0);
    bool made = true;
    for (size_t loop = 0, i = 0; made && loop < surface->loop_ends.count; loop++) {
        const size_t start = cell->arcs.count;
        for (; made && i < surface->loop_ends.items[loop]; i++) {
            made = add_curve(cell, &surface->trims.items[i], start);
        }
        const kwi_trim_arc *arcs = cell->arcs.items;
        made = made && (cell->arcs.count == start ||
                        kwi_trim_cell_add_line(cell, arcs[cell->arcs.count - 1].ends[1],
                                               arcs[start].ends[0]));
    }
    return made;
}

/* An arc that is larger than the region is halved, so that most of it can be left out. */
static bool add_arc_in_region(kwi_trim_cell *cell, const kwi_region *region, kwi_trim_arc arc,
                              const double *points, int depth) {
    const double *u = region->sides[0], *v = region->sides[1];
    const double *across = arc.box.sides[0], *up = arc.box.sides[1];
    if (up[1] <= v[0] || up[0] >= v[1] || across[1] <= u[0]) {
        return true;
    }
    if (across[0] >= u[1]) {
        return KWI_PUSH(cell->flips, arc.ends[0][1]) && KWI_PUSH(cell->flips, arc.ends[1][1]);
    }
    const double width = across[1] - across[0], height = up[1] - up[0];
    if (depth == DEEPEST_HALVING || (width <= kwi_max(u[1] - u[0], 1e-14 * fabs(u[0])) &&
                                     height <= kwi_max(v[1] - v[0], 1e-14 * fabs(v[0])))) {
        return keep_arc(cell, arc, points);
    }
    double halves[2][3 * KWI_MAX_ORDER];
    kwi_trim_arc first;
    memcpy(halves[1], points, 3 * ((size_t)arc.degree + 1) * sizeof *points);
    kwi_trim_arc_halve(&arc, halves[1], &first, halves[0]);
    return add_arc_in_region(cell, region, first, halves[0], depth + 1) &&
           add_arc_in_region(cell, region, arc, halves[1], depth + 1);
}

bool kwi_flips_settle(kwi_flips *flips, const double side[2]) {
    bool odd = false;
    size_t count = 0;
    for (size_t i = 0; i < flips->count; i++) {
        const double flip = flips->items[i];
        odd ^= flip <= side[0];
        if (count > 0 && flips->items[count - 1] == flip) {
            count--; /* most pairs are neighbours, which spares the sort */
        } else if (flip > side[0] && flip < side[1]) {
            flips->items[count++] = flip;
        }
    }
    if (count > 1) {
        qsort(flips->items, count, sizeof *flips->items, kwi_compare_doubles);
    }
    flips->count = 0;
    for (size_t i = 0; i < count; i++) {
        if (i + 1 < count && flips->items[i] == flips->items[i + 1]) {
            i++;
        } else {
            flips->items[flips->count++] = flips->items[i];
        }
    }
    return odd;
}

bool kwi_trim_cell_narrow(const kwi_trim_cell *wider, kwi_region region, kwi_trim_cell *cell) {
    clear(cell, wider->odd);
    bool made = true;
    for (size_t i = 0; made && i < wider->flips.count; i++) {
        made = KWI_PUSH(cell->flips, wider->flips.items[i]);
    }
    for (size_t i = 0; made && i < wider->arcs.count; i++) {
        const kwi_trim_arc *arc = &wider->arcs.items[i];
        made = add_arc_in_region(cell, &region, *arc, wider->values.items + arc->first, 0);
    }
    cell->odd ^= kwi_flips_settle(&cell->flips, region.sides[1]);
    return made;
}

/* Whether the ray from a place toward +u crosses the arc an odd number of times. */
static bool crosses(kwi_trim_arc arc, const double *points, const double at[2], int depth) {
    const double *across = arc.box.sides[0], *up = arc.box.sides[1];
    if (up[1] <= at[1] || up[0] > at[1] || across[1] <= at[0]) {
        return false;
    }
    if (across[0] > at[0] || depth == DEEPEST_HALVING) {
        return (arc.ends[0][1] <= at[1]) != (arc.ends[1][1] <= at[1]);
    }
    double halves[2][3 * KWI_MAX_ORDER];
    kwi_trim_arc first;
    memcpy(halves[1], points, 3 * ((size_t)arc.degree + 1) * sizeof *points);
    kwi_trim_arc_halve(&arc, halves[1], &first, halves[0]);
    return crosses(first, halves[0], at, depth + 1) != crosses(arc, halves[1], at, depth + 1);
}

bool kwi_trim_cell_keeps(const kwi_trim_cell *cell, const double at[2]) {
    bool odd = cell->odd;
    for (size_t i = 0; i < cell->flips.count; i++) {
        odd ^= cell->flips.items[i] <= at[1];
    }
    for (size_t i = 0; i < cell->arcs.count; i++) {
        odd ^= crosses(cell->arcs.items[i], cell->values.items + cell->arcs.items[i].first, at, 0);
    }
    return odd;
}

void kwi_trim_cell_free(kwi_trim_cell *cell) {
    KWI_RELEASE(cell->arcs);
    KWI_RELEASE(cell->values);
    KWI_RELEASE(cell->flips);
}
