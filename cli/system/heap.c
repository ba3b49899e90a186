/* The heap's part of system.h. Only with glibc on Linux is there anything to do. */
#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): for madvise */
#include "cli/system/system.h"

#include <stdlib.h>

#if defined(__GLIBC__) && defined(__linux__)
#include <malloc.h>
#include <sys/mman.h>

enum {
    LARGE_PAGE = 2 << 20,
    MOST_FROM_HEAP = 32 << 20 /* glibc maps any larger block apart */
};

/* A block that is freed at the top of the heap stays there, and later ones are cut from it. The two
 * thresholds are as high as glibc would come to set them by itself. */
void system_grow_heap(void) {
    (void)mallopt(M_MMAP_THRESHOLD, MOST_FROM_HEAP);
    (void)mallopt(M_TRIM_THRESHOLD, 2 * MOST_FROM_HEAP);
    char *block = malloc(MOST_FROM_HEAP - LARGE_PAGE / 2);
    if (block) {
        (void)madvise(block + -(uintptr_t)block % LARGE_PAGE, MOST_FROM_HEAP - 2 * LARGE_PAGE,
                      MADV_HUGEPAGE);
    }
    free(block);
}
#else
void system_grow_heap(void) {
}
#endif
