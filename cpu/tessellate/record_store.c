#include "cpu/tessellate/record_store.h"

#include "cpu/base/vector.h"

kwi_record_space kwi_record_space_of_box(const kwi_box *box) {
    kwi_record_space space = {.scale = 1};
    double size = 0;
    for (int c = 0; c < 3 && !kwi_box_is_empty(box); c++) {
        space.origin[c] = box->low[c] / 2 + box->high[c] / 2;
        size = kwi_max(size, box->high[c] - box->low[c]);
    }
    space.scale = size > 1 / KW_MAX_COORDINATE ? ldexp(1, ilogb(size)) : 1;
    return space;
}

kwi_record_space kwi_record_space_of(const kw_scene *scene) {
    kwi_extent extent = kwi_extent_start(1);
    kwi_extent_add_own_splines(&extent, scene);
    kwi_box box = KWI_EMPTY_BOX;
    kwi_box_absorb(&box, extent.low, extent.high);
    return kwi_record_space_of_box(&box);
}

/* A space that is too small by 2^10, or whose scale is off by 2^20, still has a float's range to
 * spare. */

bool kwi_record_space_serves(const kwi_record_space *space, const kwi_record_space *best) {
    const double reach = kwi_length3(space->origin) + space->scale;
    const double best_reach = kwi_length3(best->origin) + best->scale;
    return reach <= 8 * best_reach && best_reach <= 1024 * reach &&
           fabs(log2(space->scale / best->scale)) <= 20;
}

bool kwi_store_extend(kwi_record_store *store, size_t count, size_t *first) {
    *first = store->texels.count;
    if (*first + count > INT32_MAX ||
        !KWI_RESERVE(store->texels, *first + count)) { /* shaders index with an int */
        return false;
    }
    store->texels.count += count;
    return true;
}

void kwi_store_put(kwi_record_store *store, size_t first, const kwi_texel *texels, size_t count) {
    kwi_texel *place = count ? store->texels.items + first : NULL;
    if (count && (first + count > store->sent ||
                  memcmp((const void *)place, (const void *)texels, count * sizeof *texels) != 0)) {
        memcpy(place, texels, count * sizeof *texels);
        kwi_store_touch(store, first, count);
    }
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

void kwi_write_points(const double *points, size_t count, const double origin[3], double scale,
                      kwi_texel *texels) {
    const double unit = points[3] > 0 ? ldexp(1, -ilogb(points[3])) : 1;
    for (size_t i = 0; i < count; i++, points += 4) {
        for (int c = 0; c < 3; c++) {
            const double offset = (points[c] - points[3] * origin[c]) * unit * scale;
            texels[i].v[c] = (float)kwi_clamp(offset, -KWI_LARGEST_STORED, KWI_LARGEST_STORED);
        }
        texels[i].v[3] =
            (float)kwi_clamp(points[3] * unit, -KWI_LARGEST_STORED, KWI_LARGEST_STORED);
    }
}
