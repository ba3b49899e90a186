/* The offscreen OpenGL context and its renderer, made when they are first needed. */
#ifndef KNOTWORK_CLI_DRAWING_DEVICE_H
#define KNOTWORK_CLI_DRAWING_DEVICE_H

#include "cli/messages.h"

#include <knotwork/gpu.h>

/* In the order of the choices of --backend. */
enum {
    BACKEND_AUTO,
    BACKEND_GPU,
    BACKEND_CPU
};

/* Starts zeroed. */
typedef struct device {
    kw_context *context;
    kw_renderer *renderer;
} device;

/* Calls system_silence_drivers. */
kw_status device_open(device *gpu, kw_error *error);

/* Puts a scene on the device. */
kw_status device_load(device *gpu, const kw_scene *scene, kw_drawing **drawing, kw_error *error);
void device_close(device *gpu);

/* With no OpenGL, BACKEND_AUTO says so and becomes BACKEND_CPU. */
outcome device_draw(device *gpu, int *backend, const kw_scene *scene, const kw_view *view,
                    const kw_draw_options *options, kw_image *image);

#endif
