/* Validation of correct drivers whose samples lie elsewhere than Mesa's, or whose vertices snap to
 * a coarser grid. Each is played by drawing a moved copy of the scene. A world unit is a pixel. */
#include "tests/gpu/gpu_support.h"

#include "cpu/validate/validate.h"
#include "gpu/drawing.h"

enum {
    SIDE = 64
};

typedef struct played_driver {
    kw_drawing *honest, *moved;
    bool mirrors;
    kwi_sample_grid claimed;
} played_driver;

static kw_status draw(void *user, const kwi_frame *frame, kw_image *image, kw_error *error) {
    const played_driver *driver = user;
    KWI_TRY(kwi_drawing_image(driver->moved, frame, image, error));
    for (int i = 0; driver->mirrors && i < SIDE * SIDE / 2; i++) {
        kw_color *left = kwi_pixel(image, i / SIDE, i % SIDE),
                 *right = kwi_pixel(image, SIDE - 1 - i / SIDE, i % SIDE), kept = *left;
        *left = *right;
        *right = kept;
    }
    return KW_OK;
}

static kw_status capture(void *user, const kwi_tile *tile, kwi_capture *captured, kw_error *error) {
    return kwi_drawing_capture_tile(((played_driver *)user)->honest, tile, captured, error);
}

/* NOLINTNEXTLINE(readability-non-const-parameter) */
static void describe(void *user, __attribute__((unused)) int *tile_side, kwi_sample_grid *grid) {
    *grid = ((played_driver *)user)->claimed;
}

/* Flat and facing the eye, so that it is lit alike in a mirror. */
static kw_scene *slanted_quad(double factor, double shift) {
    double points[12] = {-25.3, -20.1, 0, -13.9, 27.2, 0, 21.7, -28.4, 0, 29.2, 11.6, 0};
    for (int i = 0; i < 12; i += 3) {
        points[i] = factor * points[i] + shift;
    }
    kw_surface_desc desc = KW_SURFACE_DESC_INIT;
    desc.point_count[KW_U] = desc.point_count[KW_V] = 2;
    desc.points = points;
    kw_surface *surface = NULL;
    assert_ok(kw_surface_create(&desc, &surface, &last_error));
    return with_surface(NULL, surface, NULL);
}

static size_t pixels_differing(double factor, double shift, kwi_sample_grid claimed) {
    kw_scene *scene = slanted_quad(1, 0), *moved = slanted_quad(factor, shift);
    played_driver driver = {drawing_of(scene), drawing_of(moved), factor < 0, claimed};
    const kwi_tested_renderer tested = {.scene = scene,
                                        .tile_side = SIDE,
                                        .drawing = &driver,
                                        .draw = draw,
                                        .capture = capture,
                                        .describe = describe};
    const kw_view view = VIEW(.width = SIDE, .height = SIDE, .span = SIDE, AT(0, 0, 0));
    kw_report report = KW_REPORT_INIT;
    assert_ok(kwi_validate(&tested, &view, NULL, NULL, &report, &last_error));
    assert_true(report.points_passed && report.chords_passed && report.vertices > 0);
    kw_drawing_destroy(driver.honest);
    kw_drawing_destroy(driver.moved);
    kw_scene_destroy(scene);
    kw_scene_destroy(moved);
    return report.pixels_differing;
}

TEST(mirrored_samples_pass_only_if_the_driver_tells_of_them) {
    kwi_sample_grid grid = kwi_standard_sample_grid;
    assert_true(pixels_differing(-1, 0, grid) > 10);
    for (int i = 0; i < 4; i++) {
        grid.places[i][0] = 1 - grid.places[i][0];
    }
    assert_int_equal(pixels_differing(-1, 0, grid), 0);
    assert_true(pixels_differing(1, 0, grid) > 10);
}

TEST(four_subpixel_bits_excuse_a_sixteenth_of_a_pixel_and_no_more) {
    kwi_sample_grid grid = kwi_standard_sample_grid;
    assert_true(pixels_differing(1, 1.0 / 16, grid) > 0);
    grid.subpixel_bits = 4;
    assert_int_equal(pixels_differing(1, 1.0 / 16, grid), 0);
    assert_true(pixels_differing(1, 3.0 / 16, grid) > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mirrored_samples_pass_only_if_the_driver_tells_of_them),
        cmocka_unit_test(four_subpixel_bits_excuse_a_sixteenth_of_a_pixel_and_no_more),
    };
    return RUN_GPU_TESTS(tests);
}
