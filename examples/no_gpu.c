/* Draws a growing disc into the program's own pixels, with no OpenGL, and measures it there. */
#include <knotwork/raster.h>

#include <stdio.h>

enum {
    SIDE = 200
};

static kw_color pixels[SIDE][SIDE];

/* The part of the image that is not the black background. */
static double covered(void) {
    int count = 0;
    for (int y = 0; y < SIDE; y++) {
        for (int x = 0; x < SIDE; x++) {
            count += pixels[y][x].g >= 128;
        }
    }
    return (double)count / (SIDE * SIDE);
}

int main(void) {
    /* A stroke has round ends, so a wide one of no length is a disc. */
    const double points[] = {0, 0, 0, 0};
    kw_curve_desc desc = KW_CURVE_DESC_INIT;
    desc.dimension = 2;
    desc.point_count = 2;
    desc.points = points;
    kw_camera camera = KW_CAMERA_INIT;
    camera.width = camera.height = SIDE;
    camera.span = 1;
    kw_draw_options options = KW_DRAW_OPTIONS_INIT;
    options.background = (kw_color){0, 0, 0, 255};
    kw_pixel_buffer buffer = KW_PIXEL_BUFFER_INIT;
    buffer.pixels = pixels;
    buffer.width = buffer.height = SIDE;

    kw_error error;
    kw_curve *dot = NULL;
    kw_scene *scene = NULL;
    kw_rasterizer *rasterizer = NULL;
    kw_view view = KW_VIEW_INIT;
    bool failed = kw_curve_create(&desc, &dot, &error) ||
                  kw_scene_create(&scene, &error) ||
                  kw_scene_add_curve(scene, dot, NULL, &error) ||
                  kw_camera_view(&camera, &view, &error) ||
                  kw_rasterizer_create(scene, &rasterizer, &error);
    for (int width = 100; !failed && width <= SIDE; width += 100) {
        /* The rasteriser follows the edit. */
        failed = kw_scene_set_width(scene, width, &error) ||
                 kw_rasterizer_draw(rasterizer, &view, &options, &buffer, &error);
        if (!failed) {
            printf("%.0f%% covered\n", 100 * covered());
        }
    }
    if (failed) {
        fprintf(stderr, "%s\n", error.message);
    }
    kw_rasterizer_destroy(rasterizer);
    kw_scene_destroy(scene);
    kw_curve_destroy(dot);
    return failed;
}
