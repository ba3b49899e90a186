/* The one GL context and framebuffer that every GL side draws in. */
#ifndef KNOTWORK_BENCH_STAGE_H
#define KNOTWORK_BENCH_STAGE_H

#include "bench/bench.h"

#include <knotwork/gpu.h>

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>

enum {
    WIDTH = 1920,
    HEIGHT = 1080
};
#define CURVE_TOLERANCE 0.25
#define SURFACE_TOLERANCE 0.5

/* Opens the stage on first use. Its context has the compatibility profile, which GLU needs. */
kw_renderer *stage_renderer(void);

/* Binds and clears the host's framebuffer, or one of 4 samples a pixel with depths. */
void stage_begin(bool multisampled);

/* Resolves the samples, if any, and waits for the picture. */
void stage_finish(bool multisampled);

kw_image stage_picture(void);

/* What one frame asks of the rasteriser and of the fragment shaders. Zeros if GL cannot count. */
typedef struct gpu_work {
    size_t primitives, fragments;
} gpu_work;
gpu_work stage_count_work(const side *drawer);

/* Whether the driver obeys GALLIUM_NOOP, which only Mesa knows. */
bool stage_draws_nothing(void);

#endif
