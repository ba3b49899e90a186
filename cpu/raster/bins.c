#include "cpu/raster/bins.h"

#include <string.h>

bool kwi_bins_reset(kwi_bins *bins, size_t tile_count) {
    bins->items.count = 0;
    if (!KWI_RESERVE(bins->tiles, tile_count) ||
        !KWI_PUSH(bins->items, (kwi_bin_item){.kind = KWI_ITEM_MESHLET})) {
        return false;
    }
    bins->tiles.count = tile_count;
    memset(bins->tiles.items, 0, tile_count * sizeof(kwi_bin));
    return true;
}

void kwi_bins_free(kwi_bins *bins) {
    KWI_RELEASE(bins->tiles);
    KWI_RELEASE(bins->items);
}
