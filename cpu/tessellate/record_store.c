#include "cpu/tessellate/record_store.h"

#include "cpu/base/vector.h"

kwi_record_space kwi_record_space_of(const kw_scene *scene) {
    kwi_extent box = kwi_extent_start(1);
    kwi_record_space space = {.scale = 1};
    if (!kwi_scene_extent(scene, &box)) {
        return space;
    }
    double size = 0;
    for (int c = 0; c < 3; c++) {
        space.origin[c] = box.low[c] / 2 + box.high[c] / 2;
        size = kwi_max(size, box.high[c] - box.low[c]);
    }
    space.scale = size > 1e-150 ? ldexp(1, ilogb(size)) : 1;
    return space;
}

bool kwi_record_space_serves(const kwi_record_space *space, const kwi_record_space *best) {
    const double reach = kwi_length3(space->origin) + space->scale;
    const double best_reach = kwi_length3(best->origin) + best->scale;
    return reach <= 8 * best_reach && best_reach <= 1024 * reach &&
           fabs(log2(space->scale / best->scale)) <= 20;
}

void kwi_store_touch(kwi_record_store *store, size_t first, size_t count) {
    if (first >= store->sent) {
        return;
    }
    kwi_index_range *last =
        store->changed.count ? &store->changed.items[store->changed.count - 1] : NULL;
    if (store->changed.count && first >= last->first && first <= last->end) {
        last->end = first + count > last->end ? first + count : last->end;
    } else if (!KWI_PUSH(store->changed, (kwi_index_range){first, first + count})) {
        store->sent = first; /* with no memory to note it, send more than is needed */
    }
}

void kwi_store_free(kwi_record_store *store) {
    KWI_RELEASE(store->texels);
    KWI_RELEASE(store->changed);
    store->sent = 0;
}
