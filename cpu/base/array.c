#include "cpu/base/array.h"

#include "cpu/base/system/system.h"

#include <stdint.h>
#include <string.h>

bool kwi_array_grow(void *items_address, size_t *capacity, size_t total, size_t item_size) {
    size_t wanted = *capacity + *capacity / 2 + 8;
    if (wanted < total) {
        wanted = total;
    }
    if (wanted > PTRDIFF_MAX / item_size) {
        return false;
    }
    void *items = NULL;
    memcpy(&items, items_address, sizeof items);
    items = realloc(items, wanted * item_size);
    if (!items) {
        return false;
    }
    if (wanted == total) { /* room that is asked for exactly is about to be filled */
        kwi_prefer_large_pages(items, wanted * item_size);
    }
    memcpy(items_address, &items, sizeof items);
    *capacity = wanted;
    return true;
}

void *kwi_allocate(size_t count, size_t item_size) {
    if (count > PTRDIFF_MAX / item_size) {
        return NULL;
    }
    return malloc(count ? count * item_size : 1);
}
