/* The choice of a back end, and the offscreen OpenGL context, which is made when it is first
 * needed. */
#ifndef KNOTWORK_CLI_DRAWING_DEVICE_H
#define KNOTWORK_CLI_DRAWING_DEVICE_H

#include "cli/messages.h"

#include <knotwork/gpu.h>

/* In the order of the choices of --backend. */
enum {
    BACKEND_AUTO,
    BACKEND_GPU,
    BACKEND_CPU,
    BACKEND_REFERENCE
};
#define BACKEND_CHOICES "auto|gpu|cpu|reference"

/* Where there is no GPU to try, BACKEND_AUTO is BACKEND_CPU. */
int narrow_backend(int backend);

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

/* BACKEND_AUTO becomes BACKEND_CPU unless a hardware GPU draws, and says so if one fails. */
outcome device_draw(device *gpu, int *backend, const kw_scene *scene, const kw_view *view,
                    const kw_draw_options *options, kw_image *image);

#endif
