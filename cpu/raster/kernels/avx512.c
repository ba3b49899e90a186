/* The kernels again, for x86 processors with AVX-512. */
#include "cpu/raster/capture.h"
#include "cpu/raster/kernels.h"

#ifdef KWI_HAS_X86_KERNELS
#include <assert.h>
#include <immintrin.h>

#ifdef __clang__
#pragma clang attribute push(                                                                      \
    __attribute__((target("prfchw,avx2,fma,bmi,bmi2,avx512f,avx512dq,avx512bw,avx512vl"))),        \
    apply_to = function)
#else
#pragma GCC target("prfchw,avx2,fma,bmi,bmi2,avx512f,avx512dq,avx512bw,avx512vl")
#endif

#define KWI_AVX512
#include "cpu/raster/kernels/all.h"

#ifdef __clang__
#pragma clang attribute pop
#endif

const kwi_raster_kernels kwi_avx512_kernels = KERNELS;
#endif
