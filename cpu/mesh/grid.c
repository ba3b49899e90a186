#include "cpu/mesh/grid.h"

#include "cpu/base/error.h"
#include "cpu/base/vector.h"
#include "cpu/spline/bezier.h"
#include "cpu/surface/patch.h"

#include <knotwork/mesh.h>

#define WIDEST_WEIGHTS 4 /* in a patch: the bound grows with the ratio */
#define NEAR 1e-7        /* of the region's side: CAD files miss borders and knots by this much */

/* Narrows the region to the loops. An end that nearly meets a knot is put on it. */
static void narrow_region(kwi_grid *grid) {
    const kwi_region given = grid->region;
    kwi_narrow_to_loops(grid->surface, &grid->region);
    for (int d = 0; d < 2; d++) {
        const kwi_basis basis = grid->surface->bases[d];
        double *side = grid->region.sides[d];
        const double reach = NEAR * (side[1] - side[0]);
        for (size_t i = 0; i < 2 * kwi_knot_count(basis); i++) {
            if (fabs(basis.knots[i / 2] - side[i % 2]) <= reach) {
                side[i % 2] = kwi_clamp(basis.knots[i / 2], given.sides[d][0], given.sides[d][1]);
            }
        }
    }
}

/* A bit for each side of the region that a control point is on or beyond. */
static unsigned sides_reached(const kwi_grid *grid, const kw_curve *curve, size_t index) {
    double point[3];
    unsigned sides = 0;
    if (kwi_curve_weight(curve, index) > 0 &&
        kwi_control_position(kwi_curve_control(curve), index, point)) {
        for (int d = 0; d < 2; d++) {
            const double *side = grid->region.sides[d], reach = NEAR * (side[1] - side[0]);
            sides = sides << 2U | (point[d] <= side[0] + reach ? 1U : 0U) |
                    (point[d] >= side[1] - reach ? 2U : 0U);
        }
    }
    return sides;
}

/* False if each span of the loops, and each gap, stays on or beyond one side. */
static bool loops_may_cut(const kwi_grid *grid) {
    for (size_t loop = 0; loop < kw_surface_loop_count(grid->surface); loop++) {
        const size_t size = kw_surface_loop_size(grid->surface, loop);
        for (size_t i = 0; i < size; i++) {
            const kw_curve *curve = kw_surface_loop_curve(grid->surface, loop, i);
            const kw_curve *next = kw_surface_loop_curve(grid->surface, loop, (i + 1) % size);
            bool outside =
                sides_reached(grid, curve, curve->count - 1) & sides_reached(grid, next, 0);
            for (size_t span = (size_t)curve->degree; outside && span < curve->count; span++) {
                unsigned shared = 15;
                for (size_t k = span - (size_t)curve->degree; k <= span; k++) {
                    shared &= sides_reached(grid, curve, k);
                }
                outside = shared != 0;
            }
            if (!outside) {
                return true;
            }
        }
    }
    return false;
}

/* The direction to halve a patch in, if its weights are too uneven, and else -1. */
static int uneven_direction(const int degrees[2], const double *net) {
    const size_t row = (size_t)degrees[1] + 1;
    double least = INFINITY, most = 0, changes[2] = {0};
    for (size_t i = 0; i < kwi_patch_point_count(degrees); i++) {
        const double weight = net[4 * i + 3];
        least = kwi_min(least, weight);
        most = kwi_max(most, weight);
        for (int d = 0; d < 2; d++) {
            if (d ? i % row > 0 : i >= row) {
                const double other = net[4 * (i - (d ? 1 : row)) + 3];
                changes[d] = kwi_max(changes[d],
                                     fabs(weight - other) / (fabs(weight) + fabs(other) + 1e-300));
            }
        }
    }
    return most <= WIDEST_WEIGHTS * least ? -1 : changes[1] * degrees[1] > changes[0] * degrees[0];
}

static kwi_grid_interval *interval_of(const kwi_grid *grid, size_t patch, int direction) {
    const size_t row = grid->intervals[1].count;
    return &grid->intervals[direction].items[direction ? patch % row : patch / row];
}

/* Bounds each patch. False if any is uneven, and then its interval is marked. */
static bool bound_patches(kwi_grid *grid, kwi_derivative_bounds *bounds, size_t count) {
    const kw_surface *surface = grid->surface;
    const int degrees[2] = {surface->bases[0].degree, surface->bases[1].degree};
    bool even = true;
    for (size_t i = 0; i < count; i++) {
        const kwi_grid_interval *u = interval_of(grid, i, KW_U), *v = interval_of(grid, i, KW_V);
        const size_t spans[2] = {u->span, v->span};
        const kwi_region part = {{{u->part[0], u->part[1]}, {v->part[0], v->part[1]}}};
        double origin[3], net[4 * KWI_MOST_PATCH_POINTS];
        kwi_surface_span_origin(surface, spans, origin);
        kwi_surface_span_net(surface, spans, origin, net);
        kwi_spans_to_patch(surface, spans, part, net, 4);
        const int direction = uneven_direction(degrees, net);
        if (direction >= 0) {
            interval_of(grid, i, direction)->uneven = true;
            even = false;
        } else if (even) {
            bounds[i] = kwi_bound_derivatives(degrees, net, grid->cut);
        }
    }
    return even;
}

static kw_status halve_uneven_intervals(kwi_grid *grid, int d, kw_error *error) {
    const size_t count = grid->intervals[d].count;
    size_t total = count;
    for (size_t i = 0; i < count; i++) {
        total += grid->intervals[d].items[i].uneven;
    }
    if (!KWI_RESERVE(grid->intervals[d], total)) {
        return KWI_NO_MEMORY(error);
    }
    grid->intervals[d].count = total;
    kwi_grid_interval *intervals = grid->intervals[d].items;
    for (size_t i = count; i-- > 0;) {
        kwi_grid_interval interval = intervals[i];
        if (interval.uneven) {
            double middle = 0, t = 0;
            if (!kwi_interval_middle(interval.part, &middle, &t)) {
                return KWI_FAIL(error, KW_ERROR_LIMIT,
                                "the weights change too fast to mesh near %c = %s", "uv"[d],
                                KWI_NUMBER(middle));
            }
            intervals[--total] =
                (kwi_grid_interval){.span = interval.span, .part = {middle, interval.part[1]}};
            interval =
                (kwi_grid_interval){.span = interval.span, .part = {interval.part[0], middle}};
        }
        intervals[--total] = interval;
    }
    return KW_OK;
}

/* The fewest steps in one direction that meet the bound, given those in the other. */
static void fit_steps(kwi_grid *grid, const kwi_derivative_bounds *bounds, size_t count, int d,
                      double allowed) {
    for (size_t i = 0; i < grid->intervals[d].count; i++) {
        grid->intervals[d].items[i].steps = 1;
    }
    for (size_t i = 0; i < count; i++) {
        const double k = 1 / interval_of(grid, i, !d)->steps, mixed = bounds[i].mixed * k;
        const double rest = kwi_max(allowed - bounds[i].second[!d] * k * k, 1e-6 * allowed);
        kwi_grid_interval *interval = interval_of(grid, i, d);
        interval->steps =
            kwi_max(interval->steps,
                    ceil((mixed + sqrt(mixed * mixed + bounds[i].second[d] * rest)) / rest));
    }
}

/* As 2 h k <= c h^2 + k^2 / c for any c, v can start with half of the error. The c that takes the
 * fewest cells is sqrt(Muu / Mvv); it is held near 1 so that the cells do not become slivers. */
static void choose_steps(kwi_grid *grid, const kwi_derivative_bounds *bounds, size_t count) {
    /* With no loop, all but one snap's share goes to the cells. */
    const double allowed = 8 * grid->tolerance * (grid->cut ? KWI_CELL_SHARE : 1 - KWI_SNAP_SHARE);
    for (size_t i = 0; i < count; i++) {
        const double *second = bounds[i].second, noise = 1e-6 * allowed;
        const double c = kwi_clamp(sqrt((second[0] + noise) / (second[1] + noise)), 0.25, 4);
        kwi_grid_interval *v = interval_of(grid, i, KW_V);
        v->steps = kwi_max(kwi_max(v->steps, 1),
                           ceil(sqrt(2 * (second[1] + bounds[i].mixed / c) / allowed)));
        for (int d = 0; d < 2; d++) {
            const double *part = interval_of(grid, i, d)->part;
            grid->speeds[d] = kwi_max(grid->speeds[d], bounds[i].speeds[d] / (part[1] - part[0]));
        }
    }
    fit_steps(grid, bounds, count, KW_U, allowed);
    fit_steps(grid, bounds, count, KW_V, allowed);
    for (size_t i = 0; i < count; i++) {
        const double h = 1 / interval_of(grid, i, KW_U)->steps,
                     k = 1 / interval_of(grid, i, KW_V)->steps;
        const double sum =
            bounds[i].second[0] * h * h + 2 * bounds[i].mixed * h * k + bounds[i].second[1] * k * k;
        grid->cell_error = kwi_max(grid->cell_error, sum / 8);
    }
    double totals[2] = {0};
    for (int d = 0; d < 2; d++) {
        for (size_t i = 0; i < grid->intervals[d].count; i++) {
            totals[d] += grid->intervals[d].items[i].steps;
        }
    }
    grid->cell_count = totals[0] * totals[1];
}

kw_status kwi_grid_plan(kwi_grid *grid, kw_error *error) {
    narrow_region(grid);
    grid->cut = loops_may_cut(grid);
    for (int d = 0; d < 2; d++) {
        const kwi_basis basis = grid->surface->bases[d];
        for (kwi_grid_interval interval = {.span = (size_t)basis.degree};
             interval.span < basis.count; interval.span++) {
            if (kwi_span_part(basis, interval.span, grid->region.sides[d], interval.part) &&
                !KWI_PUSH(grid->intervals[d], interval)) {
                return KWI_NO_MEMORY(error);
            }
        }
    }
    for (;;) {
        const size_t count = grid->intervals[0].count * grid->intervals[1].count;
        grid->cell_count = (double)count;
        if (count == 0 || 2 * count > KW_MAX_MESH_TRIANGLES) {
            return KW_OK;
        }
        kwi_derivative_bounds *bounds = calloc(count, sizeof *bounds);
        if (!bounds) {
            return KWI_NO_MEMORY(error);
        }
        const bool even = bound_patches(grid, bounds, count);
        if (even) {
            choose_steps(grid, bounds, count);
        }
        free(bounds);
        if (even) {
            return KW_OK;
        }
        KWI_TRY(halve_uneven_intervals(grid, KW_U, error));
        KWI_TRY(halve_uneven_intervals(grid, KW_V, error));
    }
}

bool kwi_grid_place_lines(kwi_grid *grid) {
    bool fine = true;
    for (int d = 0; d < 2; d++) {
        kwi_grid_line line = {.at = -INFINITY};
        for (size_t i = 0; i < grid->intervals[d].count; i++) {
            const kwi_grid_interval *interval = &grid->intervals[d].items[i];
            const double *part = interval->part;
            for (size_t step = 0; fine && step < (size_t)interval->steps; step++) {
                const double at = part[0] + (part[1] - part[0]) * ((double)step / interval->steps);
                if (at > line.at && at < part[1]) {
                    line = (kwi_grid_line){at, interval->span};
                    fine = KWI_PUSH(grid->lines[d], line);
                }
            }
        }
        line.at = grid->region.sides[d][1];
        fine = fine && KWI_PUSH(grid->lines[d], line);
    }
    return fine;
}

size_t kwi_grid_cell(const kwi_grid *grid, int direction, double at) {
    size_t low = 0, high = grid->lines[direction].count - 1;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        *(grid->lines[direction].items[middle].at <= at ? &low : &high) = middle;
    }
    return low;
}

bool kwi_grid_line_between(const kwi_grid *grid, int direction, double one, double other,
                           double *line) {
    const double low = kwi_min(one, other), high = kwi_max(one, other);
    const kwi_grid_line *near =
        grid->lines[direction].items + kwi_grid_cell(grid, direction, low / 2 + high / 2);
    *line = near[0].at > low && near[0].at < high ? near[0].at : near[1].at;
    return *line > low && *line < high;
}

/* Never over 1e-3 of a cell, so that a surface smaller than the tolerance keeps its shape. */
double kwi_grid_snap_reach(const kwi_grid *grid, int direction, size_t cell) {
    const kwi_grid_line *line = grid->lines[direction].items + cell;
    const double width = line[1].at - line[0].at;
    return kwi_min(KWI_SNAP_SHARE * grid->tolerance / (grid->speeds[direction] * width), 1e-3);
}

void kwi_grid_snap(const kwi_grid *grid, double at[2]) {
    for (int d = 0; d < 2; d++) {
        const size_t cell = kwi_grid_cell(grid, d, at[d]);
        const kwi_grid_line *line = grid->lines[d].items + cell;
        const double t = (at[d] - line[0].at) / (line[1].at - line[0].at);
        const double reach = kwi_grid_snap_reach(grid, d, cell);
        at[d] = t > 1 - reach ? line[1].at : t >= reach ? at[d] : line[0].at;
    }
}

void kwi_grid_release(kwi_grid *grid) {
    for (int d = 0; d < 2; d++) {
        KWI_RELEASE(grid->intervals[d]);
        KWI_RELEASE(grid->lines[d]);
    }
}
