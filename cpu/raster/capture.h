/* Hands validation the very vertices that the kernels draw. These are false if memory runs out. */
#ifndef KNOTWORK_RASTER_CAPTURE_H
#define KNOTWORK_RASTER_CAPTURE_H

#include "cpu/raster/job.h"

/* Step number `step` of a segment's `steps`. */
bool kwi_raster_capture_chord(const kwi_raster_job *job, const kwi_curve_run *run,
                              const kwi_segment *segment, int step, int steps,
                              const kwi_raster_chord *chord);

/* `x` and `y` are the vertices' pixels from the image's centre. */
bool kwi_raster_capture_meshlet(const kwi_raster_job *job, const kwi_meshlet *meshlet,
                                size_t instance, const float *x, const float *y,
                                const float *inverse_w);

#endif
