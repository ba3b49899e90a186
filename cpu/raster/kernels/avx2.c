/* The kernels again, for x86 processors with AVX2 and FMA. */
#include "cpu/raster/capture.h"
#include "cpu/raster/kernels.h"

#ifdef KWI_HAS_X86_KERNELS
#include <assert.h>
#include <immintrin.h>

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#else
#pragma GCC target("avx2,fma")
#endif

#define KWI_AVX2
#include "cpu/raster/kernels/all.h"

#ifdef __clang__
#pragma clang attribute pop
#endif

const kwi_raster_kernels kwi_avx2_kernels = KERNELS;
#endif
