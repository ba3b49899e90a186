#include "tests/gpu/gpu_support.h"

#include "cpu/raster/rasterizer.h"
#include "gpu/drawing.h"

kw_context *context;
kw_renderer *renderer;

int open_gpu(__attribute__((unused)) void **state) {
    assert_ok(kw_context_create(&context, &last_error));
    assert_ok(kw_renderer_create(&renderer, &last_error));
    kw_driver driver = KW_DRIVER_INIT;
    kw_renderer_driver(renderer, &driver);
    print_message("on %s\n", getenv("TEST_RASTERIZER") ? "the rasteriser" : driver.renderer);
    const char *asked = getenv("GALLIUM_DRIVER");
    assert_contains(driver.renderer, asked ? asked : ""); /* Mesa may fall back in silence */
    return 0;
}

int close_gpu(__attribute__((unused)) void **state) {
    kw_renderer_destroy(renderer);
    kw_context_destroy(context);
    return 0;
}

kw_drawing *drawing_of(const kw_scene *scene) {
    kw_drawing *drawing = NULL;
    assert_ok(kw_drawing_create(renderer, scene, &drawing, &last_error));
    return drawing;
}

subject subject_of(const kw_scene *scene) {
    subject made = {0};
    if (getenv("TEST_RASTERIZER")) {
        assert_ok(kw_rasterizer_create(scene, &made.rasterizer, &last_error));
        made.tessellation = &made.rasterizer->tessellation;
    } else {
        made.drawing = drawing_of(scene);
        made.tessellation = &made.drawing->tessellation;
    }
    return made;
}

kwi_tested_renderer subject_under_test(const subject *opened) {
    return opened->drawing ? kwi_drawing_under_test(opened->drawing)
                           : kwi_rasterizer_under_test(opened->rasterizer);
}

void subject_close(const subject *opened) {
    kw_drawing_destroy(opened->drawing);
    kw_rasterizer_destroy(opened->rasterizer);
}

kw_image subject_picture(const subject *opened, kw_view view, const kw_draw_options *options) {
    kw_image image;
    assert_ok(opened->drawing
                  ? kw_drawing_render(opened->drawing, &view, options, &image, &last_error)
                  : kw_rasterizer_render(opened->rasterizer, &view, options, &image, &last_error));
    return image;
}

kw_report subject_report(const subject *opened, kw_view view, const kw_draw_options *options,
                         const kw_validate_outputs *outputs) {
    kw_report report = KW_REPORT_INIT;
    assert_ok(opened->drawing
                  ? kw_validate(opened->drawing, &view, options, outputs, &report, &last_error)
                  : kw_rasterizer_validate(opened->rasterizer, &view, options, outputs, &report,
                                           &last_error));
    return report;
}

kw_image picture_of(const kw_scene *scene, kw_view view, const kw_draw_options *options,
                    back_end chosen) {
    kw_image image;
    if (chosen == ON_CPU) {
        assert_ok(kw_reference_render(scene, &view, options, &image, &last_error));
    } else {
        const subject opened = subject_of(scene);
        image = subject_picture(&opened, view, options);
        subject_close(&opened);
    }
    return image;
}

kw_report assert_valid(const char *name, const kw_scene *scene, kw_view view,
                       const kw_draw_options *options) {
    static const char *const kinds[] = {"gpu", "cpu", "difference"};
    kw_image images[3];
    kw_validate_outputs outputs = KW_VALIDATE_OUTPUTS_INIT;
    outputs.gpu_image = &images[0];
    outputs.reference_image = &images[1];
    outputs.heat_map = &images[2];
    const subject opened = subject_of(scene);
    const kw_report report = subject_report(&opened, view, options, &outputs);
    subject_close(&opened);
    for (int i = 0; i < 3; i++) {
        char path[512];
        snprintf(path, sizeof path, "%s-%s.png", name, kinds[i]);
        if (!report.passed) {
            assert_ok(kw_image_save(&images[i], path, &last_error));
        }
        kw_image_free(&images[i]);
    }
    if (!report.passed || report.vertices == 0) {
        fail_msg("%s: %zu vertices, off by %g px; chords by %g px; %zu samples missing; %zu pixels "
                 "differ. See %s-*.png",
                 name, report.vertices, report.max_point_error, report.max_chord_error,
                 report.samples_missing, report.pixels_differing, name);
    }
    return report;
}

int image_distance(const kw_image *one, const kw_image *other) {
    assert_true(one->width == other->width && one->height == other->height);
    double most = 0;
    for (size_t i = 0; i < kwi_pixel_count(one); i++) {
        most = kwi_max(most, kwi_color_distance(one->pixels[i], other->pixels[i]));
    }
    return (int)most;
}

double alpha_at(const kw_image *image, int x, int y) {
    return kwi_pixel(image, x, y)->a / 255.0;
}
