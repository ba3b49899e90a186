#include "cpu/base/box_index.h"

#include <assert.h>

static bool extend(kwi_box_index *index, size_t count) {
    if (!KWI_RESERVE(index->boxes, count)) {
        return false;
    }
    while (index->boxes.count < count) {
        index->boxes.items[index->boxes.count++] = KWI_EMPTY_BOX;
    }
    return true;
}

bool kwi_box_index_set(kwi_box_index *index, size_t item, const kwi_box *box) {
    if (!extend(index, item + 1)) {
        return false;
    }
    index->boxes.items[item] = *box;
    index->stale |= item >= index->tree.count || ++index->changes > index->tree.count / 2;
    if (!index->stale) {
        kwi_box_tree_refit(&index->tree, index->boxes.items, index->places.items[item]);
    }
    return true;
}

bool kwi_box_index_settle(kwi_box_index *index) {
    if (!index->stale) {
        return true;
    }
    const size_t used = index->boxes.count,
                 count = used > index->tree.count ? used + used / 8 : used;
    if (!extend(index, count) || !KWI_RESERVE(index->places, count) ||
        !kwi_box_tree_build(&index->tree, index->boxes.items, count)) {
        return false;
    }
    for (uint32_t place = 0; place < count; place++) {
        index->places.items[index->tree.order[place]] = place;
    }
    index->changes = 0;
    index->stale = false;
    return true;
}

kwi_box kwi_box_index_bounds(const kwi_box_index *index) {
    assert(!index->stale);
    return index->tree.count ? index->tree.nodes[1] : KWI_EMPTY_BOX;
}

typedef struct search {
    const kwi_box *boxes;
    const kwi_frustum *frustum;
    kwi_indexes *found; /* or NULL, to keep only the first */
    bool out_of_memory;
    size_t first;
} search;

static void test_item(void *user, size_t item) {
    search *task = user;
    const kwi_box *box = &task->boxes[item];
    if (!kwi_box_is_empty(box) &&
        kwi_frustum_test_box(task->frustum, box->low, box->high) != KWI_OUTSIDE) {
        task->first = kwi_min_size(task->first, item);
        task->out_of_memory |= task->found && !KWI_PUSH(*task->found, (uint32_t)item);
    }
}

static int compare_items(const void *one, const void *other) {
    const uint32_t a = *(const uint32_t *)one, b = *(const uint32_t *)other;
    return (a > b) - (a < b);
}

bool kwi_box_index_search(const kwi_box_index *index, const kwi_frustum *frustum,
                          kwi_indexes *found) {
    const kwi_box whole = kwi_box_index_bounds(index);
    found->count = 0;
    if (kwi_box_is_empty(&whole)) {
        return true;
    }
    if (kwi_frustum_test_box(frustum, whole.low, whole.high) == KWI_INSIDE) { /* spares the sort */
        const bool has_room = KWI_RESERVE(*found, index->boxes.count);
        for (uint32_t item = 0; has_room && item < index->boxes.count; item++) {
            found->items[found->count] = item;
            found->count += !kwi_box_is_empty(&index->boxes.items[item]);
        }
        return has_room;
    }
    search task = {index->boxes.items, frustum, found, false, SIZE_MAX};
    kwi_box_tree_search(&index->tree, frustum, test_item, &task);
    if (found->count > 1) {
        qsort(found->items, found->count, sizeof *found->items, compare_items);
    }
    return !task.out_of_memory;
}

size_t kwi_box_index_first(const kwi_box_index *index, const kwi_frustum *frustum) {
    search task = {index->boxes.items, frustum, NULL, false, SIZE_MAX};
    if (index->tree.count) {
        test_item(&task, 0); /* which is the answer for most views */
    }
    if (task.first == SIZE_MAX) {
        kwi_box_tree_search(&index->tree, frustum, test_item, &task);
    }
    return task.first;
}

void kwi_box_index_free(kwi_box_index *index) {
    KWI_RELEASE(index->boxes);
    KWI_RELEASE(index->places);
    kwi_box_tree_free(&index->tree);
    *index = (kwi_box_index){0};
}
