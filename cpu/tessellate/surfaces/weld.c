/* Sorting brings like points, and then like borders, together. Union-find then gathers the strips
 * and the groups. */
#include "cpu/tessellate/surfaces/weld.h"

enum {
    /* Points whose keys agree and that still differ are rare, except in input that is made for it.
     */
    MOST_NEAR_KEYS = 64
};

typedef struct weld_border {
    kwi_border points; /* its interval is counted through all the grids */
    uint32_t grid;     /* among the slots */
    bool reversed;     /* `first` is at the interval's end */
} weld_border;

typedef struct border_point {
    double key, *point;
} border_point;

/* A node of a union-find forest of intervals, or of grids. */
typedef struct member {
    uint32_t parent;
    bool reversed; /* against its parent */
    bool twisted;
    uint32_t name; /* the strip's number, should it be a root */
} member;

typedef struct welder {
    KWI_ARRAY(weld_border) borders;
    KWI_ARRAY(border_point) points;
    KWI_ARRAY(member) intervals, grids;
    bool out_of_memory;
} welder;

/* The key is a mean of the coordinates: its shares add up to 1, so points within the tolerance have
 * keys within it. They are in no small whole ratio, so that a regular grid's points get distinct
 * keys. */
static void add_border(welder *work, weld_border made) {
    work->out_of_memory |= !KWI_PUSH(work->borders, made);
    for (int i = 0; i <= made.points.degree; i++) {
        double *point = made.points.first + i * made.points.stride;
        const double key = (0.53 * point[0] + 0.31 * point[1] + 0.16 * point[2]) / point[3];
        work->out_of_memory |=
            !KWI_PUSH(work->points, (border_point){isfinite(key) ? key : 0, point});
    }
}

static void add_grid(welder *work, kwi_surface_table *table, kwi_patch_grid *grid) {
    const size_t count = grid->counts[0] + grid->counts[1];
    const uint32_t number = (uint32_t)work->grids.count;
    for (size_t i = 0; i < 4 * kwi_grid_patch_count(grid); i++) {
        weld_border found = {.grid = number};
        if (kwi_grid_border(grid, i / 4, (int)(i % 4), &found.points)) {
            found.points.interval += work->intervals.count;
            add_border(work, found);
        }
    }
    if (count > grid->links.strip_count) {
        grid->links.first_strip = table->strip_count;
        grid->links.strip_count = count;
        table->strip_count += count;
    }
    for (size_t i = 0; i < count; i++) {
        const member alone = {.parent = (uint32_t)work->intervals.count,
                              .name = (uint32_t)(grid->links.first_strip + i)};
        work->out_of_memory |= !KWI_PUSH(work->intervals, alone);
    }
    work->out_of_memory |= !KWI_PUSH(work->grids, (member){.parent = number});
}

/* The weights may differ by a few roundings. */
static bool coincide(const double *a, const double *b, double tolerance) {
    bool near = fabs(a[3] - b[3]) <= 2e-15 * fabs(a[3]);
    for (int c = 0; c < 3; c++) {
        near &= fabs(a[c] - b[c]) <= tolerance * fabs(a[3]);
    }
    return near;
}

/* The points that are kept, at the front, are the ones that the others are made equal to. */
static void snap_points(welder *work, double tolerance) {
    border_point *points = work->points.items;
    qsort(points, work->points.count, sizeof *points, kwi_compare_doubles);
    for (size_t i = 0, kept = 0; i < work->points.count; i++) {
        bool snapped = false;
        for (size_t back = 1; !snapped && back <= kwi_min_size(kept, MOST_NEAR_KEYS) &&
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
    const kwi_border *a = one, *b = other;
    int order = a->degree - b->degree;
    for (int i = 0; order == 0 && i < 4 * (a->degree + 1); i++) {
        order = kwi_compare_doubles(a->first + i / 4 * a->stride + i % 4,
                                    b->first + i / 4 * b->stride + i % 4);
    }
    return order;
}

static weld_border turned(weld_border side) {
    side.points.first += side.points.degree * side.points.stride;
    side.points.stride = -side.points.stride;
    side.reversed = !side.reversed;
    return side;
}

static bool is_collapsed(const kwi_border *side, double tolerance) {
    const double *a = side->first;
    bool collapsed = true;
    for (int i = 0; i < 3 * (side->degree + 1); i++) {
        const double *b = a + i / 3 * side->stride;
        collapsed &= fabs(a[i % 3] / a[3] - b[i % 3] / b[3]) <= tolerance;
    }
    return collapsed;
}

/* Returns the set's root, and whether `index` is reversed against it. It halves the path. */
static member find_root(member *members, size_t index) {
    member root = {.parent = (uint32_t)index};
    while (members[root.parent].parent != root.parent) {
        member *at = &members[root.parent];
        at->reversed ^= members[at->parent].reversed;
        at->parent = members[at->parent].parent;
        root = (member){.parent = at->parent, .reversed = root.reversed != at->reversed};
    }
    return root;
}

static void unite(member *members, size_t one, size_t other, bool reversed) {
    const member a = find_root(members, one), b = find_root(members, other);
    reversed ^= a.reversed != b.reversed;
    members[a.parent].twisted |= a.parent == b.parent ? reversed : members[b.parent].twisted;
    if (a.parent != b.parent) {
        members[b.parent] = (member){.parent = a.parent, .reversed = reversed};
    }
}

static void match_borders(welder *work, double tolerance) {
    weld_border *borders = work->borders.items;
    for (size_t i = 0; i < work->borders.count; i++) {
        const weld_border other_way = turned(borders[i]);
        borders[i] = compare_borders(&other_way, &borders[i]) < 0 ? other_way : borders[i];
    }
    qsort(borders, work->borders.count, sizeof *borders, compare_borders);
    for (size_t i = 1; i < work->borders.count; i++) {
        const weld_border *a = &borders[i - 1], *b = &borders[i];
        if (compare_borders(a, b) == 0 && !is_collapsed(&a->points, tolerance)) {
            unite(work->grids.items, a->grid, b->grid, false);
            unite(work->intervals.items, a->points.interval, b->points.interval,
                  a->reversed != b->reversed);
        }
    }
}

static void name_sets(const welder *work, kwi_surface_table *table, const kwi_indexes *slots) {
    for (size_t i = 0, number = 0; i < slots->count; i++) {
        kwi_patch_grid *grid = &table->grids.items[slots->items[i]];
        grid->links.group = slots->items[find_root(work->grids.items, i).parent];
        grid->links.next_in_group = slots->items[i];
        for (size_t k = 0; k < grid->counts[0] + grid->counts[1]; k++, number++) {
            const member root = find_root(work->intervals.items, number);
            grid->intervals[0][k].strip = work->intervals.items[root.parent].name;
            grid->intervals[0][k].reversed = root.reversed;
            grid->intervals[0][k].twisted = work->intervals.items[root.parent].twisted;
        }
    }
    for (size_t i = 0; i < slots->count; i++) {
        kwi_grid_links *links = &table->grids.items[slots->items[i]].links,
                       *group = &table->grids.items[links->group].links;
        links->next_in_group = group->next_in_group;
        group->next_in_group = links == group ? group->next_in_group : slots->items[i];
    }
}

bool kwi_weld(kwi_surface_table *table, const kwi_indexes *slots, double tolerance) {
    welder work = {0};
    for (size_t i = 0; i < slots->count; i++) {
        add_grid(&work, table, &table->grids.items[slots->items[i]]);
    }
    /* Every grid has a patch, and so borders. */
    const bool made = !work.out_of_memory && work.points.count && work.borders.count &&
                      work.intervals.count && work.grids.count;
    if (made) {
        snap_points(&work, tolerance);
        match_borders(&work, tolerance);
        name_sets(&work, table, slots);
    }
    KWI_RELEASE(work.borders);
    KWI_RELEASE(work.points);
    KWI_RELEASE(work.intervals);
    KWI_RELEASE(work.grids);
    return made;
}

bool kwi_weld_inherit(kwi_patch_grid *grid, const kwi_patch_grid *old, double tolerance) {
    bool same = memcmp(grid->degrees, old->degrees, sizeof old->degrees) == 0 &&
                memcmp(grid->counts, old->counts, sizeof old->counts) == 0;
    for (size_t i = 0; same && i < grid->counts[0] + grid->counts[1]; i++) {
        same = grid->intervals[0][i].after_gap == old->intervals[0][i].after_gap;
    }
    for (int copying = 0; copying < 2; copying++) {
        for (size_t i = 0; same && i < 4 * kwi_grid_patch_count(grid); i++) {
            kwi_border side = {.degree = -1};
            kwi_grid_border(grid, i / 4, (int)(i % 4), &side);
            for (int k = 0; k <= side.degree; k++) {
                double *point = side.first + k * side.stride;
                const double *was = old->nets + (point - grid->nets);
                same &= coincide(was, point, tolerance);
                memcpy(point, was, copying ? sizeof(double[4]) : 0);
            }
        }
    }
    for (size_t i = 0; same && i < grid->counts[0] + grid->counts[1]; i++) {
        grid->intervals[0][i].strip = old->intervals[0][i].strip;
        grid->intervals[0][i].reversed = old->intervals[0][i].reversed;
        grid->intervals[0][i].twisted = old->intervals[0][i].twisted;
    }
    return same;
}
