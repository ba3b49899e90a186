#include "cpu/surface/feature/cells.h"

#include "cpu/base/error.h"
#include "cpu/surface/solid/coedge.h"
#include "cpu/surface/tangents.h"

/* Of a step between samples. An arc bulges past its chord by this if it turns by 2 radians. */
#define BULGE 0.25

static double width_of(const kwi_cell *cell, int d) {
    return cell->range.sides[d][1] - cell->range.sides[d][0];
}

/* Just short of the cell's end, where the next span would be evaluated. */
static double parameter(const kwi_cell *cell, const double *at, int d) {
    const double *side = cell->range.sides[d];
    return kwi_min(kwi_between(side, at[d]), nextafter(side[1], side[0]));
}

void kwi_cell_evaluate(const kwi_cells *cells, const kwi_cell *cell, const double *at,
                       double point[3], double tangents[][3]) {
    const kw_feature *feature = cells->feature;
    if (cell->dimension == 0) {
        memcpy(point, feature->desc.center, sizeof(double[3]));
    } else if (cell->coedge) {
        kwi_coedge_point(cells->boundary.faces.items, cell->coedge, parameter(cell, at, 0), point,
                         tangents[0]);
    } else if (feature->curve) {
        const double *side = cell->range.sides[0];
        double values[2][3];
        kwi_curve_span_derivatives(feature->curve,
                                   kwi_find_span(kwi_curve_basis(feature->curve), side[0]),
                                   kwi_between(side, at[0]), 1, 1, values[0]);
        memcpy(point, values[0], sizeof *values);
        memcpy(tangents[0], values[1], sizeof *values);
    } else {
        const double place[2] = {parameter(cell, at, 0), parameter(cell, at, 1)};
        const kwi_tangents found = kwi_surface_tangents(feature->surface, place, (double[3]){0});
        memcpy(point, found.point, sizeof found.point);
        memcpy(tangents[0], found.su, sizeof found.su);
        memcpy(tangents[1], found.sv, sizeof found.sv);
    }
    for (int i = 0; i < 3 * cell->dimension; i++) {
        tangents[i / 3][i % 3] *= width_of(cell, i / 3);
    }
}

bool kwi_cell_keeps(const kwi_cells *cells, const kwi_cell *cell, const double *at) {
    return cell->dimension < 2 || kw_surface_keeps(cells->feature->surface, parameter(cell, at, 0),
                                                   parameter(cell, at, 1));
}

static int samples_along(const kwi_cells *cells, const kwi_cell *cell, int d) {
    if (cell->dimension < 2) {
        return d < cell->dimension ? KWI_MAX_CELL_SIDE : 1;
    }
    const int wanted = 2 * cells->feature->surface->bases[d].degree + 1;
    return wanted < KWI_MAX_CELL_SIDE ? wanted : KWI_MAX_CELL_SIDE;
}

void kwi_cell_sample(const kwi_cells *cells, const kwi_cell *cell, kwi_cell_samples *samples) {
    const int rows = samples_along(cells, cell, 0), columns = samples_along(cells, cell, 1);
    samples->count = rows * columns;
    samples->step = 0;
    for (int i = 0; i < samples->count; i++) {
        const int row = i / columns, column = i % columns;
        double tangents[2][3], *point = samples->points[i];
        samples->at[i][0] = row / kwi_max(rows - 1, 1);
        samples->at[i][1] = column / kwi_max(columns - 1, 1);
        kwi_cell_evaluate(cells, cell, samples->at[i], point, tangents);
        if (row > 0) {
            samples->step =
                kwi_max(samples->step, kwi_distance3(point, samples->points[i - columns]));
        }
        if (column > 0) {
            samples->step = kwi_max(samples->step, kwi_distance3(point, samples->points[i - 1]));
        }
    }
}

static bool add_spans(kwi_cells *cells, kwi_basis basis) {
    bool added = true;
    for (size_t i = (size_t)basis.degree; added && i < basis.count; i++) {
        const kwi_cell span = {1, NULL, {{{basis.knots[i], basis.knots[i + 1]}}}};
        added = basis.knots[i] == basis.knots[i + 1] || KWI_PUSH(cells->list, span);
    }
    return added;
}

static bool add_boundary(kwi_cells *cells) {
    kwi_parameters breaks = {0};
    bool added = true;
    for (size_t i = 0; added && i < cells->boundary.coedges.count; i++) {
        const kwi_coedge *coedge = &cells->boundary.coedges.items[i];
        added = kwi_coedge_breaks(cells->boundary.faces.items, coedge, &breaks);
        for (size_t k = 1; added && k < breaks.count; k++) {
            const kwi_cell piece = {1, coedge, {{{breaks.items[k - 1], breaks.items[k]}}}};
            added = KWI_PUSH(cells->list, piece);
        }
    }
    KWI_RELEASE(breaks);
    return added;
}

static bool add_patches(kwi_cells *cells, const kw_surface *surface) {
    const kwi_basis *bases = surface->bases;
    kwi_region range = kwi_surface_domain(surface);
    kwi_narrow_to_loops(surface, &range);
    bool added = true;
    for (size_t i = (size_t)bases[0].degree; i < bases[0].count; i++) {
        for (size_t j = (size_t)bases[1].degree; added && j < bases[1].count; j++) {
            kwi_cell patch = {.dimension = 2};
            if (kwi_span_part(bases[0], i, range.sides[0], patch.range.sides[0]) &&
                kwi_span_part(bases[1], j, range.sides[1], patch.range.sides[1])) {
                added = KWI_PUSH(cells->list, patch);
            }
        }
    }
    return added;
}

static void bound_cell(const kwi_cells *cells, const kwi_cell *cell, kwi_box *box) {
    kwi_cell_samples samples = {0};
    kwi_cell_sample(cells, cell, &samples);
    *box = KWI_EMPTY_BOX;
    for (int i = 0; i < samples.count; i++) {
        kwi_box_absorb(box, samples.points[i], samples.points[i]);
    }
    for (int c = 0; c < 3; c++) {
        box->low[c] -= BULGE * samples.step;
        box->high[c] += BULGE * samples.step;
    }
}

static void bound_run(const kwi_cells *cells, const kwi_cell *first, size_t count, kwi_box *box) {
    if (count == 1) {
        bound_cell(cells, first, box);
        return;
    }
    const size_t half = count / 2;
    bound_run(cells, first, half, box + 1);
    bound_run(cells, first + half, count - half, box + 2 * half);
    *box = box[1];
    kwi_box_absorb(box, box[2 * half].low, box[2 * half].high);
}

kw_status kwi_cells_make(const kw_feature *feature, kwi_cells *cells, kw_error *error) {
    *cells = (kwi_cells){.feature = feature};
    if (feature->surface) {
        KWI_TRY(kwi_feature_boundary(feature, &cells->boundary, error));
    }
    const bool listed = feature->surface
                            ? add_boundary(cells) && add_patches(cells, feature->surface)
                        : feature->curve ? add_spans(cells, kwi_curve_basis(feature->curve))
                                         : KWI_PUSH(cells->list, (kwi_cell){0});
    cells->boxes = listed ? calloc(2 * cells->list.count + 1, sizeof *cells->boxes) : NULL;
    if (!cells->boxes) {
        return KWI_NO_MEMORY(error);
    }
    if (cells->list.count > 0) {
        bound_run(cells, cells->list.items, cells->list.count, cells->boxes);
    }
    return KW_OK;
}

void kwi_cells_free(kwi_cells *cells) {
    kwi_topology_free(&cells->boundary);
    KWI_RELEASE(cells->list);
    free(cells->boxes);
}
