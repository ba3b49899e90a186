#include "cli/drawing/device.h"

#include "cli/system/system.h"

#include <knotwork/objects.h>
#include <knotwork/raster.h>
#include <knotwork/reference.h>

int narrow_backend(int backend) {
    return backend == BACKEND_AUTO && !system_has_gpu() ? BACKEND_CPU : backend;
}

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

static kw_status draw_with_shaders(device *gpu, const kw_scene *scene, const kw_view *view,
                                   const kw_draw_options *options, kw_image *image,
                                   kw_error *error) {
    kw_drawing *drawing = NULL;
    kw_status status = device_load(gpu, scene, &drawing, error);
    if (status == KW_OK) {
        status = kw_drawing_render(drawing, view, options, image, error);
    }
    kw_drawing_destroy(drawing);
    return status;
}

static kw_status draw_with_rasterizer(const kw_scene *scene, const kw_view *view,
                                      const kw_draw_options *options, kw_image *image,
                                      kw_error *error) {
    kw_rasterizer *rasterizer = NULL;
    kw_status status = kw_rasterizer_create(scene, &rasterizer, error);
    if (status == KW_OK) {
        status = kw_rasterizer_render(rasterizer, view, options, image, error);
    }
    kw_rasterizer_destroy(rasterizer);
    return status;
}

/* A virtual machine may have a GPU's device file with nothing but a software driver behind it. */
static bool opens_in_software(device *gpu) {
    kw_driver driver = KW_DRIVER_INIT;
    if (device_open(gpu, NULL) == KW_OK) {
        kw_renderer_driver(gpu->renderer, &driver);
    }
    return driver.software;
}

outcome device_draw(device *gpu, int *backend, const kw_scene *scene, const kw_view *view,
                    const kw_draw_options *options, kw_image *image) {
    kw_error error;
    *backend = narrow_backend(*backend);
    if (*backend == BACKEND_AUTO && opens_in_software(gpu)) {
        *backend = BACKEND_CPU;
    }
    if (*backend == BACKEND_AUTO || *backend == BACKEND_GPU) {
        const kw_status status = draw_with_shaders(gpu, scene, view, options, image, &error);
        if (status != KW_ERROR_OPENGL || *backend == BACKEND_GPU) {
            return check(status, &error);
        }
        say("drawing on the CPU: %s", error.message);
        *backend = BACKEND_CPU;
    }
    if (*backend == BACKEND_CPU) {
        return check(draw_with_rasterizer(scene, view, options, image, &error), &error);
    }
    if (options->mesh && kw_scene_placed_count(scene, KW_SURFACE) > 0) {
        say("warning: --show mesh outlines a renderer's cells, and the reference has none to draw");
    }
    return check(kw_reference_render(scene, view, options, image, &error), &error);
}
