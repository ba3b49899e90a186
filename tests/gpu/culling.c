/* What a frame leaves out: the back faces of solids, and the pixels that nothing covers. */
#include "tests/gpu/gpu_support.h"

#include "gpu/drawing.h"

#include <knotwork/surface_ops.h>

/* The first `count` faces of the cube from -1 to 1. Half of them have Su x Sv pointing inward. */
static kw_scene *with_cube(kw_scene *scene, int count) {
    for (int face = 0; face < count; face++) {
        kw_surface *square = make_square(face % 2 ? 1 : -1);
        double turn[16] = {[15] = 1};
        for (int axis = 0; axis < 3; axis++) {
            turn[4 * axis + (axis + face / 2) % 3] = 1;
        }
        assert_ok(kw_surface_transform(square, turn, &last_error));
        scene = with_surface(scene, square, NULL);
    }
    return scene;
}

static size_t patches_drawn(kw_drawing *drawing, kw_view view) {
    kw_image image;
    kw_counters counters = KW_COUNTERS_INIT;
    kw_report report = KW_REPORT_INIT;
    assert_ok(kw_drawing_render(drawing, &view, NULL, &image, &last_error));
    assert_near(alpha_at(&image, image.width / 2, image.height / 2), 1, 0);
    kw_image_free(&image);
    kw_drawing_counters(drawing, &counters);
    assert_ok(kw_validate(drawing, &view, NULL, NULL, &report, &last_error));
    assert_true(report.passed);
    return counters.patches_drawn;
}

#define CORNER_VIEW VIEW(.width = 64, .height = 64, .span = 4, AT(0, 0, 0), ORBIT(35, 30))

TEST(a_cube_shows_three_faces_until_it_is_opened) {
    kw_scene *scene = with_cube(NULL, 6);
    kw_drawing *drawing = drawing_of(scene);
    assert_int_equal(patches_drawn(drawing, CORNER_VIEW), 3);
    assert_ok(kw_scene_move_surface_point(scene, 1, 0, DOUBLES(-1, -1, 1.5), &last_error));
    assert_int_equal(patches_drawn(drawing, CORNER_VIEW), 6);
    kw_drawing_destroy(drawing);
    kw_scene_destroy(scene);

    drawing = drawing_of(scene = with_cube(NULL, 5));
    assert_int_equal(patches_drawn(drawing, CORNER_VIEW), 5);
    kw_drawing_destroy(drawing);
    kw_scene_destroy(scene);
}

TEST(an_eye_inside_a_solid_sees_its_back_faces) {
    kw_scene *scene = with_cube(NULL, 6);
    kw_drawing *drawing = drawing_of(scene);
    assert_int_equal(patches_drawn(drawing, VIEW(.width = 64, .height = 64, .span = 0.1,
                                                 AT(0, 0, 0), .perspective = 20)),
                     1);
    kw_drawing_destroy(drawing);
    kw_scene_destroy(scene);
}

TEST(a_mirrored_solid_keeps_its_near_faces) {
    kw_scene *scene = NULL;
    assert_ok(kw_scene_create(&scene, &last_error));
    add_object(scene, OBJECT(with_cube(add_part(scene, "cube"), 6),
                             .matrix = {-1, [5] = 1, [10] = 0.5, [15] = 1}));
    kw_drawing *drawing = drawing_of(scene);
    assert_int_equal(patches_drawn(drawing, CORNER_VIEW), 3);
    kw_drawing_destroy(drawing);
    kw_scene_destroy(scene);
}

TEST(the_area_follows_a_slanting_line_and_holds_all_of_it) {
    kw_scene *scene = scene_of(CURVE(.degree = 1, POINTS_2D(-1, -1, 1, 1)), STYLE(.width = 9));
    const kw_view view = VIEW(.width = 640, .height = 640, .span = 2.2);
    kw_drawing *drawing = drawing_of(scene);
    kw_image image;
    kwi_frame frame;
    assert_ok(kw_drawing_render(drawing, &view, NULL, &image, &last_error));
    assert_ok(kwi_frame_read(&view, NULL, &frame, &last_error));
    kwi_image_area area = kwi_image_area_of(&drawing->tessellation, &frame);
    assert_at_most((double)area.pixels, 640 * 640 / 8.0);
    kw_image reference = picture_of(scene, view, NULL, ON_CPU);
    assert_in_range(image_distance(&image, &reference), 0, 2);
    double ink = 0;
    for (int i = 0; i < 640 * 640; i++) {
        ink += reference.pixels[i].a;
    }
    for (kwi_image_rectangle next; kwi_image_area_take(&area, &next);) {
        for (int i = 0; i < next.width * next.height; i++) {
            const int x = next.x + i % next.width, y = next.y + i / next.width;
            ink -= kwi_pixel(&reference, x, y)->a;
        }
    }
    assert_near(ink, 0, 0);
    kw_image_free(&reference);
    kw_image_free(&image);
    kw_drawing_destroy(drawing);
    kw_scene_destroy(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_cube_shows_three_faces_until_it_is_opened),
        cmocka_unit_test(an_eye_inside_a_solid_sees_its_back_faces),
        cmocka_unit_test(a_mirrored_solid_keeps_its_near_faces),
        cmocka_unit_test(the_area_follows_a_slanting_line_and_holds_all_of_it),
    };
    return RUN_GPU_TESTS(tests);
}
