/* The curves of placed parts: their picture is that of the flattened scene, in few draws. */
#include "tests/gpu/gpu_support.h"

#include "cpu/scene/flatten.h"
#include "gpu/renderer.h"

#include <knotwork/objects.h>

static kw_scene *empty_scene(void) {
    kw_scene *scene = NULL;
    assert_ok(kw_scene_create(&scene, &last_error));
    return scene;
}

static kw_image render(kw_drawing *drawing, kw_view view, kw_counters *counters) {
    kw_image image;
    assert_ok(kw_drawing_render(drawing, &view, OPTIONS(.background = WHITE), &image, &last_error));
    *counters = (kw_counters)KW_COUNTERS_INIT;
    kw_drawing_counters(drawing, counters);
    return image;
}

/* Lines have one chord whatever their matrix, so only rounding tells the two pictures apart. A soft
 * edge that is blended twice, or once too few times, is off by tens of levels. */
static void assert_as_flattened(kw_drawing *drawing, const kw_scene *scene, kw_view view) {
    kw_scene *flat = NULL;
    kwi_flattening flattening = {.highlights = true};
    assert_ok(kwi_scene_flatten(scene, &flattening, &flat, &last_error));
    KWI_RELEASE(flattening.numbers[KW_CURVE]);
    kw_counters counters;
    kw_image placed = render(drawing, view, &counters);
    kw_image expected = picture_of(flat, view, OPTIONS(.background = WHITE), ON_CPU);
    assert_in_range(image_distance(&placed, &expected), 0, 4);
    kw_image_free(&placed);
    kw_image_free(&expected);
    kw_scene_destroy(flat);
}

static const kw_color few_colors[] = {
    {0, 0, 0, 255}, {0, 0, 0, 255}, {0, 0, 0, 255}, {200, 0, 0, 255}, {0, 0, 0, 120}};

/* All pass near the origin, so that soft edges meet. */
static void add_line(kw_scene *part, size_t index, random_source *random) {
    const double x = random_between(random, -1, 1), y = random_between(random, -1, 1);
    const kw_color color = few_colors[random_below(random, 5)];
    kw_curve *line = CURVE(POINTS_2D(x, y, -x, 0.1 - y));
    assert_ok(kw_scene_insert_curve(part, index, line,
                                    STYLE(.has_color = true, .color = color,
                                          .layer = random_below(random, 4) ? NULL : "guides"),
                                    &last_error));
    kw_curve_destroy(line);
}

static kw_object random_object(kw_scene *const parts[4], random_source *random) {
    const double x = random_below(random, 4) ? random_between(random, -0.1, 0.1) : 50;
    return *OBJECT(
        parts[random_below(random, 4)], SHIFT(x, random_between(random, -0.1, 0.1), 0),
        .hidden = random_below(random, 6) == 0, .highlighted = random_below(random, 12) == 0,
        .has_color = random_below(random, 2), .color = few_colors[random_below(random, 5)]);
}

/* Some objects are out of view, and those still end strokes. */
TEST(strokes_merge_and_take_colors_as_in_the_flattened_scene) {
    random_source random = {5};
    const kwi_pixel_access access = renderer->features.pixel_access;
    for (int trial = 0; trial < 30; trial++) {
        renderer->features.pixel_access = trial % 2 ? access : KWI_ACCESS_NONE;
        kw_scene *scene = empty_scene();
        kw_scene *const parts[4] = {add_part(scene, "a"), add_part(scene, "b"),
                                    add_part(scene, "c"), add_part(scene, "d")};
        for (int i = 0; i < 6; i++) {
            add_line(i ? parts[i % 3] : scene, 0, &random);
        }
        for (int i = 0; i < 7; i++) {
            const kw_object object = random_object(parts, &random);
            add_object(scene, &object);
        }
        kw_drawing *drawing = drawing_of(scene);
        for (int round = 0; round < 6; round++) {
            assert_as_flattened(drawing, scene, VIEW(.span = 2.5, .width = 64, .height = 48));
            kw_scene *part = parts[random_below(&random, 4)];
            const size_t count = kw_scene_curve_count(part),
                         index = (size_t)random_below(&random, (int)count + 1);
            if (index < count && round % 3 == 1) {
                assert_ok(kw_scene_remove_curve(part, index, &last_error));
            } else if (index < count && round % 3 == 2) {
                assert_ok(
                    kw_scene_set_curve_style(part, index, STYLE(COLORED(0, 0, 0)), &last_error));
            } else {
                add_line(part, index, &random);
            }
            const kw_object object = random_object(parts, &random);
            assert_ok(kw_scene_set_object(scene, kw_scene_object_id(scene, (size_t)round), &object,
                                          &last_error));
        }
        kw_drawing_destroy(drawing);
        kw_scene_destroy(scene);
    }
    renderer->features.pixel_access = access;
}

TEST(the_bound_holds_for_mirrored_and_stretched_objects_at_any_zoom) {
    random_source random = {6};
    kw_scene *scene = empty_scene(), *part = add_part(scene, "curves");
    scene_take(part, make_circle(0, 0, 1), NULL);
    scene_take(part, random_curve(&random, 7, RATIONAL), STYLE(COLORED(0, 99, 0)));
    scene_take(part, CURVE(POINTS_2D(1, 0, 0, 1), .colors = DOUBLES(1, 0, 0, 1, 0, 0, 1, 1)),
               STYLE(.width = 4));
    const double far = 1e5;
    add_object(scene, OBJECT(part, SHIFT(far - 1, 0, 0), COLORED(200, 0, 0)));
    add_object(scene, OBJECT(part, .matrix = {-40, 0, 0, 0, 3, 0.02, 0.5, 0, 0, 0, 1, 0, far + 40,
                                              0, 0, 1}));
    add_object(scene, OBJECT(part, .matrix = {0, 1e-3, 0, 0, 1e-3, 0, 0, 0, 0, 0, 0, 0, far, -1e-3,
                                              0, 1}));
    for (int zoom = 0; zoom < 8; zoom++) { /* on the point that the three circles share */
        const double span = 200 * pow(15, -zoom);
        assert_true(
            assert_valid("placed", scene, VIEW(AT(far, 0, 0), .span = span), NULL).vertices > 0);
        assert_valid("placed-in-perspective", scene,
                     VIEW(AT(far, 0, 0), .span = span, ORBIT(30, 50), .perspective = 40), NULL);
    }
    kw_scene_destroy(scene);
}

TEST(a_thousand_instances_take_few_draws_and_no_control_points) {
    kw_scene *scene = empty_scene();
    kw_scene *const parts[2] = {add_part(scene, "screw"), add_part(scene, "nut")};
    scene_take(parts[0], make_circle(0, 0, 0.3), NULL);
    scene_take(parts[1], make_arch(), NULL);
    for (int i = 0; i < 1000; i++) {
        const int row = i / 40;
        add_object(scene, OBJECT(parts[i % 2], SHIFT(i % 40, row, 0)));
    }
    const size_t usual = renderer->curve_vertices;
    renderer->curve_vertices = 60000; /* software drivers get shorter draws */
    kw_drawing *drawing = drawing_of(scene);
    const kw_view view = VIEW(AT(20, 12, 0), .span = 36);
    kw_counters counters;
    kw_image image = render(drawing, view, &counters);
    assert_int_equal(counters.draws, 2);
    kw_image_free(&image);

    assert_ok(kw_scene_set_object(scene, kw_scene_object_id(scene, 500),
                                  OBJECT(parts[0], SHIFT(9.5, 9.5, 0), .highlighted = true),
                                  &last_error));
    image = render(drawing, view, &counters);
    assert_in_range(counters.draws, 3, 5);
    assert_int_equal(counters.control_point_bytes, 0);
    renderer->curve_vertices = usual;
    assert_valid("instances", scene, view, NULL);
    kw_image_free(&image);
    kw_drawing_destroy(drawing);
    kw_scene_destroy(scene);
}

/* A key has 18 bits for the stroke. Here the two lines in view are 2^18 strokes apart. */
TEST(strokes_that_are_an_epoch_apart_are_not_taken_for_one) {
    kw_scene *scene = empty_scene(), *part = add_part(scene, "strokes");
    const kw_curve_style *faint = STYLE(.has_color = true, .color = {0, 0, 0, 128}, .width = 8);
    scene_take(part, CURVE(POINTS_2D(0, 0, 1, 0)), faint);
    for (int i = 1; i < 1 << 10; i++) {
        scene_take(part, CURVE(POINTS_2D(0, -1000, 1, -1000)), faint);
    }
    for (int i = 0; i <= 1 << 8; i++) {
        add_object(scene, OBJECT(part, SHIFT(0, i % (1 << 8) ? 500 : 0, 0)));
    }
    kw_image image = picture_of(scene, VIEW(AT(0.5, 0, 0), .span = 1.2), NULL, ON_GPU);
    assert_near(alpha_at(&image, 160, 120), 0.75, 0.01);
    kw_image_free(&image);
    kw_scene_destroy(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(strokes_merge_and_take_colors_as_in_the_flattened_scene),
        cmocka_unit_test(the_bound_holds_for_mirrored_and_stretched_objects_at_any_zoom),
        cmocka_unit_test(a_thousand_instances_take_few_draws_and_no_control_points),
        cmocka_unit_test(strokes_that_are_an_epoch_apart_are_not_taken_for_one),
    };
    return RUN_GPU_TESTS(tests);
}
