#include "cpu/tessellate/curves/clusters.h"

#include <float.h>
#include <string.h>

enum {
    FAN_OUT = 1 << KWI_CLUSTER_FAN_OUT_BITS,
    CELLS_A_SIDE = 8, /* of one pass of the sort */
    CELLS = CELLS_A_SIDE * CELLS_A_SIDE * CELLS_A_SIDE,
    /* So many passes tell apart what a float's 24 bits can, beside an outlier 2^24 times as far. */
    MOST_PASSES = 16
};

static kwi_float_box join(kwi_float_box a, const kwi_float_box *b) {
    for (int c = 0; c < 3; c++) {
        a.low[c] = b->low[c] < a.low[c] ? b->low[c] : a.low[c];
        a.high[c] = b->high[c] > a.high[c] ? b->high[c] : a.high[c];
    }
    return a;
}

static float girth(const kwi_float_box *box) {
    return (box->high[0] - box->low[0]) + (box->high[1] - box->low[1]) +
           (box->high[2] - box->low[2]);
}

bool kwi_clusters_add(kwi_cluster_index *index, uint32_t segment, const kwi_texel *ball,
                      bool starts_row) {
    kwi_cluster added = {.first = segment, .end = segment + 1};
    for (int c = 0; c < 3; c++) {
        const float reach = ball->v[3] + 2 * FLT_EPSILON * (ball->v[3] + fabsf(ball->v[c]));
        added.box.low[c] = ball->v[c] - reach;
        added.box.high[c] = ball->v[c] + reach;
    }
    if (!starts_row && index->clusters.count) {
        kwi_cluster *last = &index->clusters.items[index->clusters.count - 1];
        const kwi_float_box both = join(last->box, &added.box);
        /* Boxes that touch pass with a factor of 1. */
        if (last->end == segment && girth(&both) <= 2 * (girth(&last->box) + girth(&added.box))) {
            *last = (kwi_cluster){both, last->first, added.end};
            return true;
        }
    }
    return KWI_PUSH(index->clusters, added);
}

/* A cube of cells over the low corners of some clusters. */
typedef struct grid {
    double origin[3], scale;
} grid;

static grid grid_over(const kwi_cluster *clusters, size_t count) {
    kwi_box corners = KWI_EMPTY_BOX;
    for (size_t i = 0; i < count; i++) {
        const float *low = clusters[i].box.low;
        const double corner[3] = {low[0], low[1], low[2]};
        kwi_box_absorb(&corners, corner, corner);
    }
    double side = 0;
    for (int c = 0; c < 3; c++) {
        side = kwi_max(corners.high[c] - corners.low[c], side);
    }
    return (grid){{corners.low[0], corners.low[1], corners.low[2]},
                  side > 0 ? CELLS_A_SIDE / side : 0};
}

/* Its place along the curve interleaves the bits of its three coordinates. */
static unsigned cell_of(const grid *cells, const kwi_cluster *cluster) {
    static const uint8_t spread[CELLS_A_SIDE] = {0, 1, 8, 9, 64, 65, 72, 73};
    unsigned cell = 0;
    for (unsigned c = 0; c < 3; c++) {
        const double place = (cluster->box.low[c] - cells->origin[c]) * cells->scale;
        cell |= (unsigned)spread[(int)kwi_clamp(place, 0, CELLS_A_SIDE - 1)] << c;
    }
    return cell;
}

/* A radix sort from the top. Each pass fits its grid anew, so outliers cost only a pass. */
static void sort_by_place(kwi_cluster *clusters, kwi_cluster *spare, size_t count, int passes) {
    const grid cells = grid_over(clusters, count);
    uint32_t places[CELLS + 1] = {0};
    for (size_t i = 0; i < count; i++) {
        places[cell_of(&cells, &clusters[i]) + 1]++;
    }
    for (int cell = 0; cell < CELLS; cell++) {
        places[cell + 1] += places[cell];
    }
    for (size_t i = 0; i < count; i++) {
        spare[places[cell_of(&cells, &clusters[i])]++] = clusters[i];
    }
    memcpy(clusters, spare, count * sizeof *clusters);
    for (uint32_t cell = 0, first = 0; first < count && cells.scale > 0 && passes > 1;
         first = places[cell++]) {
        if (places[cell] - first > 2 * FAN_OUT) {
            sort_by_place(clusters + first, spare, places[cell] - first, passes - 1);
        }
    }
}

/* Level -1 is that of the clusters. */
static size_t count_at(const kwi_cluster_index *index, int level) {
    return level < 0 ? index->clusters.count : index->levels[level].count;
}

static const kwi_float_box *box_at(const kwi_cluster_index *index, int level, size_t number) {
    return level < 0 ? &index->clusters.items[number].box : &index->levels[level].items[number];
}

static bool add_level(kwi_cluster_index *index) {
    const int level = index->level_count;
    const size_t members = count_at(index, level - 1), count = (members + FAN_OUT - 1) / FAN_OUT;
    if (!KWI_RESERVE(index->levels[level], count)) {
        return false;
    }
    for (size_t i = 0; i < members; i++) {
        kwi_float_box *node = &index->levels[level].items[i / FAN_OUT];
        const kwi_float_box *member = box_at(index, level - 1, i);
        *node = i % FAN_OUT ? join(*node, member) : *member;
    }
    index->levels[level].count = count;
    index->level_count++;
    return true;
}

bool kwi_clusters_build(kwi_cluster_index *index) {
    kwi_cluster *spare = kwi_allocate(index->clusters.count, sizeof *spare);
    bool made = spare != NULL;
    if (made && index->clusters.count) {
        sort_by_place(index->clusters.items, spare, index->clusters.count, MOST_PASSES);
    }
    free(spare);
    while (made && count_at(index, index->level_count - 1) > 1) {
        made = add_level(index);
    }
    return made;
}

typedef struct search {
    const kwi_cluster_index *index;
    const kwi_frustum *frustum;
    kwi_cluster_fn *visit;
    void *user;
} search;

/* `planes` has a bit for each that may cut the box, and loses those that do not. False if one has
 * the box wholly outside. */
static bool may_meet(const kwi_frustum *frustum, const kwi_float_box *given, unsigned *planes) {
    const kwi_box box = {{given->low[0], given->low[1], given->low[2]},
                         {given->high[0], given->high[1], given->high[2]}};
    for (unsigned rest = *planes; rest; rest &= rest - 1) {
        const int k = __builtin_ctz(rest);
        if (kwi_box_most(&box, frustum->planes[k]) < 0) {
            return false;
        }
        *planes &= ~((unsigned)(kwi_box_least(&box, frustum->planes[k]) >= 0) << k);
    }
    return true;
}

static size_t members_end(const kwi_cluster_index *index, int level, size_t node) {
    return kwi_min_size((node + 1) * FAN_OUT, count_at(index, level));
}

/* Searches the members at `level` of one node above it. All are tested before any is entered, so
 * that their own members come from memory together. */
static bool search_members(const search *task, int level, size_t node, unsigned planes) {
    const size_t first = node * FAN_OUT, end = members_end(task->index, level, node);
    unsigned met = 0, cuts[FAN_OUT];
    for (size_t i = first; i < end; i++) {
        cuts[i - first] = planes;
        if (may_meet(task->frustum, box_at(task->index, level, i), &cuts[i - first])) {
            met |= 1U << (i - first);
            for (size_t k = i * FAN_OUT; level >= 0 && k < members_end(task->index, level - 1, i);
                 k += 2) {
                __builtin_prefetch(box_at(task->index, level - 1, k));
            }
        }
    }
    bool goes_on = true;
    for (; met && goes_on; met &= met - 1) {
        const size_t i = first + (size_t)__builtin_ctz(met);
        const unsigned cutting = cuts[i - first];
        if (level >= 0) {
            goes_on = search_members(task, level - 1, i, cutting);
        } else {
            const kwi_cluster *cluster = &task->index->clusters.items[i];
            goes_on = task->visit(task->user, (kwi_index_range){cluster->first, cluster->end},
                                  cutting == 0);
        }
    }
    return goes_on;
}

bool kwi_clusters_search(const kwi_cluster_index *index, const kwi_frustum *frustum,
                         kwi_cluster_fn *visit, void *user) {
    return search_members(&(search){index, frustum, visit, user}, index->level_count - 1, 0,
                          (1U << KWI_PLANE_COUNT) - 1);
}

void kwi_clusters_free(kwi_cluster_index *index) {
    KWI_RELEASE(index->clusters);
    for (int level = 0; level < KWI_CLUSTER_LEVELS; level++) {
        KWI_RELEASE(index->levels[level]);
    }
    index->level_count = 0;
}
