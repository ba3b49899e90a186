/* The kernels: the rasteriser's loops over vertices and pixels. Their one source, the headers of
 * kernels/, is compiled for the vectors that every processor of the target has, and on x86 again
 * for AVX2 with FMA. */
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
#define KWI_HAS_AVX2_KERNELS
extern const kwi_raster_kernels kwi_avx2_kernels;
#endif

static inline const kwi_raster_kernels *kwi_fastest_kernels(void) {
#ifdef KWI_HAS_AVX2_KERNELS
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        return &kwi_avx2_kernels;
    }
#endif
    return &kwi_portable_kernels;
}

#endif
