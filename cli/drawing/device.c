#include "cli/drawing/device.h"

#include "cli/system/system.h"

#include <knotwork/objects.h>
#include <knotwork/reference.h>

kw_status device_open(device *gpu, kw_error *error) {
    system_silence_drivers();
    const kw_status status = gpu->context ? KW_OK : kw_context_create(&gpu->context, error);
    return status == KW_OK && !gpu->renderer ? kw_renderer_create(&gpu->renderer, error) : status;
}

kw_status device_load(device *gpu, const kw_scene *scene, kw_drawing **drawing, kw_error *error) {
    const kw_status status = device_open(gpu, error);
    return status == KW_OK ? kw_drawing_create(gpu->renderer, scene, drawing, error) : status;
}

void device_close(device *gpu) {
    kw_renderer_destroy(gpu->renderer);
    kw_context_destroy(gpu->context);
}

outcome device_draw(device *gpu, int *backend, const kw_scene *scene, const kw_view *view,
                    const kw_draw_options *options, kw_image *image) {
    kw_error error;
    if (*backend != BACKEND_CPU) {
        kw_drawing *drawing = NULL;
        kw_status status = device_load(gpu, scene, &drawing, &error);
        if (status == KW_OK) {
            status = kw_drawing_render(drawing, view, options, image, &error);
        }
        kw_drawing_destroy(drawing);
        if (status != KW_ERROR_OPENGL || *backend == BACKEND_GPU) {
            return check(status, &error);
        }
        say("drawing on the CPU: %s", error.message);
        *backend = BACKEND_CPU;
    }
    if (options->mesh && kw_scene_placed_count(scene, KW_SURFACE) > 0) {
        say("warning: --show mesh outlines the GPU's cells, and the CPU has none to draw");
    }
    return check(kw_reference_render(scene, view, options, image, &error), &error);
}
