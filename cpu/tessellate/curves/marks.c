#include "cpu/tessellate/curves/marks.h"

typedef struct marker {
    kwi_cull_marks *marks;
    const kwi_curve_table *table;
    bool reads_leaves;
} marker;

/* It also asks for what the walk will read, which lies scattered in memory. */
static bool mark_cluster(void *user, kwi_index_range segments, bool inside) {
    const marker *work = user;
    const kwi_curve_table *table = work->table;
    kwi_node_marks *node = work->marks->levels[table->level_count - 1].items;
    for (int level = table->level_count - 1; level > 0; level--) {
        const size_t member = segments.first >> KWI_CULL_FAN_OUT_BITS * level;
        kwi_node_marks *child = &work->marks->levels[level - 1].items[member];
        if (!(node->nearby & kwi_member_bits(member, 1))) {
            node->nearby |= kwi_member_bits(member, 1);
            *child = (kwi_node_marks){0};
            if (level > 1 || work->reads_leaves) {
                __builtin_prefetch(&table->levels[level - 1].items[member]);
                __builtin_prefetch(&table->levels[level - 1].items[member].unindexed);
            }
        }
        node = child;
    }
    const uint32_t bits = kwi_member_bits(segments.first, segments.end - segments.first);
    node->nearby |= bits;
    node->inside |= inside ? bits : 0;
    if (work->reads_leaves || table->labels.count > 2) { /* or else it looks up no label */
        __builtin_prefetch(&table->segments.items[segments.first]);
    }
    return true;
}

bool kwi_cull_marks_find(kwi_cull_marks *marks, const kwi_curve_table *table,
                         const kwi_frustum *frustum, bool reads_leaves) {
    for (int level = 0; level < table->level_count; level++) {
        if (!KWI_RESERVE(marks->levels[level], table->levels[level].count)) {
            return false;
        }
    }
    marks->levels[table->level_count - 1].items[0] = (kwi_node_marks){0};
    return kwi_clusters_search(&table->index, frustum, mark_cluster,
                               &(marker){marks, table, reads_leaves});
}

void kwi_cull_marks_free(kwi_cull_marks *marks) {
    for (int level = 0; level < KWI_CULL_LEVELS; level++) {
        KWI_RELEASE(marks->levels[level]);
    }
}
