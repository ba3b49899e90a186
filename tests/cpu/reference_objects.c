/* The reference on scenes with objects, beside the same splines with no objects. */
#include "tests/support/support.h"

#include "cpu/reference/visible_scene.h"

#include <knotwork/reference.h>

/* Takes both over. */
static void assert_same_picture(kw_scene *placed, kw_scene *flat) {
    const kw_view view = VIEW(.span = 8, AT(0, 0, 0));
    kw_image images[2];
    for (int i = 0; i < 2; i++) {
        assert_ok(kw_reference_render(i ? flat : placed, &view, NULL, &images[i], &last_error));
    }
    assert_memory_equal(images[0].pixels, images[1].pixels, sizeof(kw_color[240][320]));
    kw_image_free(&images[0]);
    kw_image_free(&images[1]);
    kw_scene_destroy(placed);
    kw_scene_destroy(flat);
}

static kw_scene *empty_scene(void) {
    kw_scene *scene = NULL;
    assert_ok(kw_scene_create(&scene, &last_error));
    return scene;
}

TEST(colors_highlights_and_hidden_objects) {
    kw_scene *scene = empty_scene(),
             *plate = with_surface(add_part(scene, "plate"), make_square(0), NULL);
    add_object(scene, OBJECT(plate, SHIFT(0, 0, 1), .hidden = true));
    add_object(scene, OBJECT(plate, COLORED(9, 9, 9), .highlighted = true));
    assert_same_picture(
        scene, with_surface(NULL, make_square(0),
                            SURFACE_STYLE(.has_color = true, .color = {255, 160, 32, 255})));
}

/* Two strokes blend their soft edges twice, and one stroke once. */
TEST(a_curve_out_of_view_still_ends_a_stroke) {
    kw_scene *scene = empty_scene(), *ring = add_part(scene, "ring"), *flat = empty_scene();
    scene_take(ring, make_circle(0, 0, 1), NULL);
    for (int i = 0; i < 4; i++) {
        const double x = i % 3 ? 100 : 0;
        const uint8_t red = i == 2 ? 255 : 0;
        add_object(scene, OBJECT(ring, SHIFT(x, 0, 0), COLORED(red, 0, 0)));
        scene_take(flat, make_circle(x, 0, 1), STYLE(COLORED(red, 0, 0)));
    }
    assert_same_picture(scene, flat);
}

TEST(a_wide_stroke_reaches_in_from_out_of_view) {
    kw_scene *scene = empty_scene(), *ring = add_part(scene, "ring");
    scene_take(ring, make_circle(0, 0, 1), STYLE(.width = 100));
    add_object(scene, OBJECT(ring, SHIFT(6, 0, 0)));
    assert_same_picture(scene, scene_of(make_circle(6, 0, 1), STYLE(.width = 100)));
}

TEST(only_what_is_in_view_is_copied) {
    kw_scene *scene = empty_scene(),
             *ball = with_surface(add_part(scene, "ball"), make_sphere(), NULL);
    for (int i = 0; i < 2000; i++) {
        add_object(scene, OBJECT(ball, SHIFT(4.0 * i, 0, 0)));
    }
    const kw_view view = VIEW(.span = 4, AT(4 * 700 + 2, 0, 0));
    kwi_frame frame;
    kwi_visible_scene visible;
    assert_ok(kwi_frame_read(&view, NULL, &frame, &last_error));
    assert_ok(kwi_visible_scene_make(scene, &frame, &visible, &last_error));
    assert_int_equal(kw_scene_surface_count(visible.flat), 2);
    size_t index = 0;
    assert_false(kwi_visible_index(&visible, KW_SURFACE, 699, &index));
    assert_true(kwi_visible_index(&visible, KW_SURFACE, 701, &index) && index == 1);
    assert_int_equal(kwi_visible_number(&visible, KW_SURFACE, 0), 700);
    kwi_visible_scene_free(&visible);
    kw_scene_destroy(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(colors_highlights_and_hidden_objects),
        cmocka_unit_test(a_curve_out_of_view_still_ends_a_stroke),
        cmocka_unit_test(a_wide_stroke_reaches_in_from_out_of_view),
        cmocka_unit_test(only_what_is_in_view_is_copied),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
