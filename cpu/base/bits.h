/* Rows of a bitmap, 64 wide. */
#ifndef KNOTWORK_BASE_BITS_H
#define KNOTWORK_BASE_BITS_H

#include <stdint.h>

/* The bits from `first` to `last`, both included and from 0 to 63. None if `last` is the lower. */
static inline uint64_t kwi_bits_between(int first, int last) {
    return (UINT64_MAX << first) & (UINT64_MAX >> (63 - last));
}

#endif
