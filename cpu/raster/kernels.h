/* The kernels: the rasteriser's loops over vertices and pixels. Their one source, the headers of
 * kernels/, is compiled for the vectors that every processor of the target has, and on x86 again
 * for AVX2 with FMA and for AVX-512. */
#ifndef KNOTWORK_RASTER_KERNELS_H
#define KNOTWORK_RASTER_KERNELS_H

#include "cpu/raster/job.h"
#include "cpu/raster/workspace.h"

typedef struct kwi_raster_kernels {
    const char *instructions;
    /* These make a chunk's primitives, and bin them. */
    void (*tessellate_surfaces)(const kwi_raster_job *job, kwi_chunk *chunk);
    void (*flatten_curves)(const kwi_raster_job *job, kwi_chunk *chunk);
    void (*draw_tile)(const kwi_raster_job *job, size_t tile, kwi_workspace *workspace);
} kwi_raster_kernels;

extern const kwi_raster_kernels kwi_portable_kernels;

#if defined(__x86_64__) || defined(__i386__)
#define KWI_HAS_X86_KERNELS
extern const kwi_raster_kernels kwi_avx2_kernels, kwi_avx512_kernels;
#endif

enum {
    KWI_MOST_KERNEL_SETS = 3
};

/* Lists those that this processor can run, from the portable to the fastest, and counts them. */
static inline int kwi_usable_kernels(const kwi_raster_kernels *sets[KWI_MOST_KERNEL_SETS]) {
    int count = 0;
    sets[count++] = &kwi_portable_kernels;
#ifdef KWI_HAS_X86_KERNELS
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) {
        return count;
    }
    sets[count++] = &kwi_avx2_kernels;
    /* VBMI2 is not used. It leaves out the first processors with AVX-512, which slow their clocks
     * for it. */
    if (__builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw") &&
        __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512vbmi2") &&
        __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2")) {
        sets[count++] = &kwi_avx512_kernels;
    }
#endif
    return count;
}

static inline const kwi_raster_kernels *kwi_fastest_kernels(void) {
    const kwi_raster_kernels *sets[KWI_MOST_KERNEL_SETS];
    return sets[kwi_usable_kernels(sets) - 1];
}

#endif
