#include "tests/io/dxf_support.h"

#include <knotwork/reference.h>

loaded last;

static void note(void *user, const char *message) {
    loaded *result = user;
    const size_t used = strlen(result->warnings);
    (void)snprintf(result->warnings + used, sizeof result->warnings - used, "%s\n", message);
}

/* From a copy of the exact size, so that a sanitizer sees any read past its end. */
kw_status load_bytes(const void *bytes, size_t size, kw_load_options options) {
    kw_scene_destroy(last.scene);
    last = (loaded){0};
    options.size = sizeof options;
    options.on_warning = note;
    options.user = &last;
    char *copy = kwi_allocate(size, 1);
    memcpy(copy, bytes, size);
    const kw_status status =
        kw_scene_load_memory(copy, size, "test.dxf", &options, &last.scene, &last_error);
    free(copy);
    return status;
}

kw_status load_with(const char *text, kw_load_options options) {
    char *lines = strdup(text);
    for (char *space = strchr(lines, ' '); space; space = strchr(space, ' ')) {
        *space = '\n';
    }
    for (char *mark = strchr(lines, '`'); mark; mark = strchr(mark, '`')) {
        *mark = ' ';
    }
    const kw_status status = load_bytes(lines, strlen(lines), options);
    free(lines);
    return status;
}

kw_status try_load(const char *text) {
    return load_with(text, (kw_load_options){0});
}

void load(const char *text, size_t curve_count) {
    assert_ok(try_load(text));
    assert_string_equal(last.warnings, "");
    assert_int_equal(kw_scene_curve_count(last.scene), curve_count);
}

void draw(const char *text) {
    assert_ok(load_with(text, (kw_load_options){.as_drawn = true}));
    assert_string_equal(last.warnings, "");
}

/* One pixel, a thousandth of a unit wide. */
unsigned color_at(double x, double y) {
    const kw_camera camera = {.size = sizeof camera,
                              .width = 1,
                              .height = 1,
                              .has_center = true,
                              .center = {x, y},
                              .span = 1e-3,
                              .has_orbit = true,
                              .elevation = 90};
    const kw_draw_options options = {
        .size = sizeof options, .background = {255, 255, 255, 255}, .threads = 1};
    kw_view view = KW_VIEW_INIT;
    kw_image image = {0};
    assert_ok(kw_camera_view(&camera, &view, &last_error));
    assert_ok(kw_reference_render(last.scene, &view, &options, &image, &last_error));
    const kw_color color = image.pixels[0];
    kw_image_free(&image);
    return (unsigned)color.r << 16 | (unsigned)color.g << 8 | color.b;
}

void check_box(const double expected[4], double within, const char *file, int line) {
    double box[2][3];
    assert_true(kw_scene_bounds(last.scene, box[0], box[1]));
    for (int i = 0; i < 4; i++) {
        check_near(box[i / 2][i % 2], expected[i], within, file, line);
    }
}

kw_fill fill_at(size_t index) {
    kw_fill fill = KW_FILL_INIT;
    assert_true(kw_scene_fill(last.scene, index, &fill));
    return fill;
}

kw_object object_at(size_t index) {
    kw_object object = KW_OBJECT_INIT;
    assert_true(kw_scene_object(last.scene, kw_scene_object_id(last.scene, index), &object));
    return object;
}

const kw_curve *curve_at(size_t index) {
    return kw_scene_curve(last.scene, index);
}

kw_curve_style style_at(size_t index) {
    kw_curve_style style = KW_CURVE_STYLE_INIT;
    kw_scene_curve_style(last.scene, index, &style);
    return style;
}
