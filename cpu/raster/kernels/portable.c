/* The kernels for any processor of the target: SSE2, NEON, or whatever the compiler finds. */
#include "cpu/raster/kernels/all.h"

const kwi_raster_kernels kwi_portable_kernels = KERNELS;
