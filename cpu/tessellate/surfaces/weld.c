/* Finds the borders that patches share: at a seam, at a knot that stands p+1 times, or between two
 * surfaces. Sorting brings like points, and then like borders, together. */
#include "cpu/tessellate/surfaces/table.h"

#include <string.h>

typedef struct border {
    double *first; /* of its control points */
    ptrdiff_t stride;
    int degree;
    uint32_t grid, interval; /* the band that crosses it, numbered through all the sheets */
    bool reversed;        /* `first` is at the band's end */
} border;

typedef struct border_point {
    double key, *point;
} border_point;

/* Sets of bands, or of sheets. */
typedef struct member {
    uint32_t parent;
    bool reversed; /* against its parent */
} member;

typedef struct welder {
    KWI_ARRAY(border) borders;
    KWI_ARRAY(border_point) points;
    member *intervals, *grids;
    bool out_of_memory;
} welder;

static void add_border(welder *work, border made) {
    work->out_of_memory |= !KWI_PUSH(work->borders, made);
    for (int i = 0; i <= made.degree; i++) {
        double *point = made.first + i * made.stride;
        const double key = (0.53 * point[0] + 0.31 * point[1] + 0.16 * point[2]) / point[3];
        work->out_of_memory |= !KWI_PUSH(work->points, (border_point){isfinite(key) ? key : 0, point});
    }
}

static void find_borders(welder *work, const kwi_patch_grid *grid, uint32_t index, size_t first_interval) {
    const ptrdiff_t strides[2] = {4 * ((ptrdiff_t)grid->degrees[1] + 1), 4};
    for (size_t patch = 0; patch < kwi_grid_patch_count(grid); patch++) {
        for (int side = 0; side < 4; side++) {
            const int fixed = side / 2, end = side % 2, along = 1 - fixed;
            const kwi_knot_interval *beyond = kwi_grid_interval(grid, patch, fixed) + end;
            if (beyond == grid->intervals[fixed] + grid->counts[fixed] || beyond->after_gap) {
                const size_t interval = (size_t)(kwi_grid_interval(grid, patch, along) - grid->intervals[0]);
                add_border(work, (border){kwi_grid_net(grid, patch) +
                                              end * grid->degrees[fixed] * strides[fixed],
                                          strides[along], grid->degrees[along], index,
                                          (uint32_t)(first_interval + interval), false});
            }
        }
    }
}

static bool coincide(const double *a, const double *b, double tolerance) {
    bool near = fabs(a[3] - b[3]) <= 2e-15 * fabs(a[3]);
    for (int c = 0; c < 3; c++) {
        near &= fabs(a[c] - b[c]) <= tolerance * fabs(a[3]);
    }
    return near;
}

/* The spots that are kept, at the front, are the ones that the others are made equal to. */
static void snap_points(welder *work, double tolerance) {
    border_point *points = work->points.items;
    qsort(points, work->points.count, sizeof *points, kwi_compare_doubles);
    for (size_t i = 0, kept = 0; i < work->points.count; i++) {
        bool snapped = false;
        for (size_t back = 1; !snapped && back <= kwi_min_size(kept, 64) &&
                              points[i].key - points[kept - back].key <= 2 * tolerance;
             back++) {
            snapped = coincide(points[kept - back].point, points[i].point, tolerance);
            if (snapped) {
                memmove(points[i].point, points[kept - back].point, sizeof(double[4]));
            }
        }
        if (!snapped) {
            points[kept++] = points[i];
        }
    }
}

static int compare_borders(const void *one, const void *other) {
    const border *a = one, *b = other;
    int order = a->degree - b->degree;
    for (int i = 0; order == 0 && i < 4 * (a->degree + 1); i++) {
        order = kwi_compare_doubles(a->first + i / 4 * a->stride + i % 4,
                                    b->first + i / 4 * b->stride + i % 4);
    }
    return order;
}

static border turned(border side) {
    side.first += side.degree * side.stride;
    side.stride = -side.stride;
    side.reversed = !side.reversed;
    return side;
}

static bool is_collapsed(const border *side, double tolerance) {
    const double *a = side->first;
    bool collapsed = true;
    for (int i = 0; i < 3 * (side->degree + 1); i++) {
        const double *b = a + i / 3 * side->stride;
        collapsed &= fabs(a[i % 3] / a[3] - b[i % 3] / b[3]) <= tolerance;
    }
    return collapsed;
}

/* Returns the set's root, and whether `index` is reversed against it. */
static member find_root(member *members, uint32_t index) {
    member root = {index, false};
    while (members[root.parent].parent != root.parent) {
        member *at = &members[root.parent];
        *at = (member){members[at->parent].parent, at->reversed != members[at->parent].reversed};
        root = (member){at->parent, root.reversed != at->reversed};
    }
    return root;
}

/* False if the two were in one set already, the other way round. */
static bool unite(member *members, uint32_t one, uint32_t other, bool reversed) {
    const member a = find_root(members, one), b = find_root(members, other);
    reversed ^= a.reversed != b.reversed;
    if (a.parent != b.parent) {
        members[b.parent] = (member){a.parent, reversed};
    }
    return a.parent != b.parent || !reversed;
}

static void match_borders(welder *work, double tolerance, bool *twisted) {
    border *borders = work->borders.items;
    for (size_t i = 0; i < work->borders.count; i++) {
        const border other_way = turned(borders[i]);
        borders[i] = compare_borders(&other_way, &borders[i]) < 0 ? other_way : borders[i];
    }
    qsort(borders, work->borders.count, sizeof *borders, compare_borders);
    for (size_t i = 1; i < work->borders.count; i++) {
        const border *a = &borders[i - 1], *b = &borders[i];
        if (compare_borders(a, b) == 0 && !is_collapsed(a, tolerance)) {
            unite(work->grids, a->grid, b->grid, false);
            twisted[a->interval] |= !unite(work->intervals, a->interval, b->interval, a->reversed != b->reversed);
        }
    }
}

static void name_sets(welder *work, kwi_surface_table *table) {
    for (uint32_t i = 0, number = 0; i < table->grids.count; i++) {
        kwi_patch_grid *grid = &table->grids.items[i];
        grid->weld_group = find_root(work->grids, i).parent;
        for (size_t interval = 0; interval < grid->counts[0] + grid->counts[1]; interval++, number++) {
            const member root = find_root(work->intervals, number);
            grid->intervals[0][interval].strip = root.parent;
            grid->intervals[0][interval].reversed = root.reversed;
            table->twisted.items[root.parent] |= table->twisted.items[number];
        }
    }
}

bool kwi_weld(kwi_surface_table *table, double tolerance) {
    welder work = {0};
    size_t intervals = 0;
    for (size_t i = 0; i < table->grids.count; i++) {
        const kwi_patch_grid *grid = &table->grids.items[i];
        find_borders(&work, grid, (uint32_t)i, intervals);
        intervals += grid->counts[0] + grid->counts[1];
    }
    work.intervals = kwi_allocate(intervals + table->grids.count, sizeof *work.intervals);
    const bool made = work.intervals && !work.out_of_memory && KWI_RESERVE(table->twisted, intervals);
    table->twisted.count = made ? intervals : 0;
    if (made && work.borders.count && work.points.count) {
        work.grids = work.intervals + intervals;
        for (size_t i = 0; i < intervals + table->grids.count; i++) {
            work.intervals[i] = (member){(uint32_t)(i < intervals ? i : i - intervals), false};
        }
        memset(table->twisted.items, 0, intervals * sizeof(bool));
        snap_points(&work, tolerance);
        match_borders(&work, tolerance, table->twisted.items);
        name_sets(&work, table);
    }
    free(work.intervals);
    KWI_RELEASE(work.borders);
    KWI_RELEASE(work.points);
    return made;
}
