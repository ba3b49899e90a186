/* Draw order. A SORTENTSTABLE gives some of a block's entities a handle to be sorted by, and the
 * others are sorted by their own. */
#include "io/dxf/drawing.h"

/* A sort handle, and whose it is: an entity's handle, or an item's index. */
typedef struct keyed {
    uint64_t key, value;
} keyed;
typedef KWI_ARRAY(keyed) keyed_list;

static int compare_keys(const void *one, const void *other) {
    const keyed *a = one, *b = other;
    return (a->key > b->key) - (a->key < b->key);
}

static int compare_keys_then_values(const void *one, const void *other) {
    const keyed *a = one, *b = other;
    return a->key != b->key ? compare_keys(a, b) : (a->value > b->value) - (a->value < b->value);
}

/* From each entity's handle to its sort handle, of which 0 goes on top. */
static bool read_table(dxf_fields table, keyed_list *pairs) {
    for (dxf_fields pair; kwi_dxf_next_part(&table, 331, &pair);) {
        const uint64_t sort_handle = kwi_dxf_handle(pair, 5);
        if (!KWI_PUSH(*pairs,
                      (keyed){kwi_dxf_handle(pair, 331), sort_handle ? sort_handle : UINT64_MAX})) {
            return false;
        }
    }
    if (pairs->count > 0) {
        qsort(pairs->items, pairs->count, sizeof *pairs->items, compare_keys_then_values);
    }
    return true;
}

static bool sort_block(dxf_block *block, const keyed_list *pairs) {
    const size_t count = block->items.count;
    keyed *sorted = kwi_allocate(count, sizeof *sorted);
    block->order = sorted ? kwi_allocate(count, sizeof *block->order) : NULL;
    if (block->order) {
        for (size_t i = 0; i < count; i++) {
            const keyed own = {block->items.items[i].handle, i};
            const keyed *pair =
                pairs->count ? bsearch(&own, pairs->items, pairs->count, sizeof own, compare_keys)
                             : NULL;
            sorted[i] = (keyed){pair ? pair->value : own.key, i};
        }
        qsort(sorted, count, sizeof *sorted, compare_keys_then_values);
        for (size_t i = 0; i < count; i++) {
            block->order[i] = (size_t)sorted[i].value;
        }
    }
    free(sorted);
    return block->order != NULL;
}

/* False too if an entity has no handle. */
static bool has_falling_handles(const dxf_items *items) {
    bool falls = false;
    for (size_t i = 0; i < items->count; i++) {
        if (items->items[i].handle == 0) {
            return false;
        }
        falls |= i > 0 && items->items[i].handle < items->items[i - 1].handle;
    }
    return falls;
}

/* A bit of $SORTENTS asks for the order of the handles, with or without a table. */
static bool sort_other_blocks(dxf_drawing *drawing) {
    const unsigned by_handle = 16;
    const dxf_fields variable = kwi_dxf_variable(&drawing->catalog, "$SORTENTS");
    bool has_memory = true;
    if (!((unsigned)kwi_dxf_integer(variable, 280, 0) & by_handle)) {
        return true;
    }
    for (size_t i = 0; has_memory && i < drawing->blocks.count; i++) {
        dxf_block *block = &drawing->blocks.items[i];
        has_memory = block->order || !has_falling_handles(&block->items) ||
                     sort_block(block, &(keyed_list){0});
    }
    return has_memory;
}

kw_status kwi_dxf_sort_blocks(dxf_drawing *drawing) {
    keyed_list pairs = {0};
    bool has_memory = true;
    for (size_t i = 0; has_memory && i < drawing->catalog.records[DXF_SORT_TABLE].count; i++) {
        const dxf_fields table = kwi_dxf_section(
            drawing->catalog.records[DXF_SORT_TABLE].items[i]->fields, 100, "AcDbSortentsTable");
        size_t index = 0;
        if (kwi_dxf_block_of_handle(drawing, kwi_dxf_text(table, 330, ""), &index) &&
            !drawing->blocks.items[index].order) {
            pairs.count = 0;
            has_memory = read_table(table, &pairs) &&
                         (pairs.count == 0 || sort_block(&drawing->blocks.items[index], &pairs));
        }
    }
    KWI_RELEASE(pairs);
    return has_memory && sort_other_blocks(drawing) ? KW_OK : KWI_NO_MEMORY(drawing->error);
}
