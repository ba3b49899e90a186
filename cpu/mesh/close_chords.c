/* Two curves that do not cross have chords that do only if an end of one chord lies between the
 * other and its curve. Distances are in (u, v), scaled by the grid's speeds. */
#include "cpu/mesh/edges.h"

typedef struct place {
    double at[2];
} place;

typedef KWI_ARRAY(place) places;

static place place_of(const kwi_grid *grid, const kwi_cut *cut, int side) {
    place made;
    for (int d = 0; d < 2; d++) {
        made.at[d] = (cut->at[side][d] - grid->region.sides[d][0]) * grid->speeds[d];
    }
    return made;
}

/* `sorted` rise in their first coordinate. */
static bool passes_a_point(const places *sorted, place a, place b, const double bulges[2]) {
    const double step[2] = {b.at[0] - a.at[0], b.at[1] - a.at[1]};
    const double length = kwi_length2(step[0], step[1]), widest = kwi_max(bulges[0], bulges[1]);
    if (!(widest > 1e-9 * length && length > 0)) { /* straight, to the grid's whole numbers */
        return false;
    }
    size_t i = 0;
    for (size_t end = sorted->count; i < end;) {
        const size_t middle = i + (end - i) / 2;
        if (sorted->items[middle].at[0] < kwi_min(a.at[0], b.at[0]) - widest) {
            i = middle + 1;
        } else {
            end = middle;
        }
    }
    for (; i < sorted->count && sorted->items[i].at[0] <= kwi_max(a.at[0], b.at[0]) + widest; i++) {
        const double x = sorted->items[i].at[0] - a.at[0], y = sorted->items[i].at[1] - a.at[1];
        const double along = (x * step[0] + y * step[1]) / (length * length);
        const double left = (y * step[0] - x * step[1]) / length;
        /* An arc's bulge goes as 4 s (1 - s), and half as much again holds a lopsided one. */
        const double profile = kwi_min(6 * along * (1 - along), 1);
        if (profile > 1e-6 && fabs(left) <= profile * bulges[left > 0]) {
            return true;
        }
    }
    return false;
}

bool kwi_mark_close_chords(kwi_edge_mesh *edges, uint32_t face) {
    const kwi_coedge *coedges = edges->topology->coedges.items;
    const uint32_t first = edges->topology->faces.items[face].first_coedge;
    const kwi_grid *grid = &edges->grids[face];
    places sorted = {0};
    bool fine = true;
    int side = 0;
    for (uint32_t i = first; i != KWI_NO_COEDGE; i = coedges[i].next) {
        const kwi_cuts *cuts = kwi_cuts_of(edges, i, &side);
        for (size_t k = 0; fine && k < cuts->count; k++) {
            fine = KWI_PUSH(sorted, place_of(grid, &cuts->items[k], side));
        }
    }
    if (sorted.count > 1) {
        qsort(sorted.items, sorted.count, sizeof *sorted.items, kwi_compare_doubles);
    }
    for (uint32_t i = first; fine && i != KWI_NO_COEDGE; i = coedges[i].next) {
        const kwi_cuts *cuts = kwi_cuts_of(edges, i, &side);
        for (size_t k = 1; k < cuts->count; k++) {
            kwi_cut *end = &cuts->items[k];
            end->too_close |= passes_a_point(&sorted, place_of(grid, end - 1, side),
                                             place_of(grid, end, side), end->bulges[side]);
        }
    }
    KWI_RELEASE(sorted);
    return fine;
}
