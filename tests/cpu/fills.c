/* Fills and dashes in a scene: their checks, their order, picking them, and clipping. */
#include "tests/support/support.h"

#include "cpu/base/image.h"

#include <knotwork/measure.h>
#include <knotwork/pick.h>
#include <knotwork/reference.h>

static kw_fill fill_of(const kw_scene *scene, size_t index) {
    kw_fill fill = KW_FILL_INIT;
    assert_true(kw_scene_fill(scene, index, &fill));
    return fill;
}

static kw_scene *empty_scene(void) {
    kw_scene *scene = NULL;
    assert_ok(kw_scene_create(&scene, &last_error));
    return scene;
}

TEST(bad_fills_and_dashes_are_refused) {
    kw_scene *scene = empty_scene();
    kw_curve *flat = make_arch(), *bent = CURVE(POINTS_3D(0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 1));
    const kw_curve *curves[] = {flat, bent, NULL};
#define LOOP(i) .loops = &(kw_loop){curves + (i), 1}, .loop_count = 1
    const struct {
        const kw_fill *fill;
        const char *words;
    } cases[] = {{FILL(.before = 0), "needs a loop"},
                 {FILL(LOOP(2)), "lacks a curve"},
                 {FILL(LOOP(1)), "one plane"},
                 {FILL(LOOP(0), .rule = (kw_fill_rule)2), "no fill rule 2"},
                 {FILL(LOOP(0), HATCH({0}, {0}, {0, 1})), "hatch 0: its direction"},
                 {FILL(LOOP(0), HATCH({0}, {1}, DASH(0, 0))), "no length"},
                 {FILL(LOOP(0), HATCH({0}, {1}), .is_mask = true), "mask"}};
    for (size_t i = 0; i < KWI_COUNT_OF(cases); i++) {
        assert_refused(kw_scene_add_fill(scene, cases[i].fill, &last_error), KW_ERROR_ARGUMENT,
                       cases[i].words);
    }
    assert_refused(kw_scene_add_curve(scene, flat, STYLE(DASH(1, -1)), &last_error),
                   KW_ERROR_ARGUMENT, "-1");
    assert_refused(kw_scene_add_curve(scene, flat, STYLE(DASH(1), .dash_offset = NAN), &last_error),
                   KW_ERROR_ARGUMENT, "offset");
    assert_int_equal(kw_scene_fill_count(scene) + kw_scene_curve_count(scene), 0);
    kw_curve_destroy(flat);
    kw_curve_destroy(bent);
    kw_scene_destroy(scene);
}

TEST(a_fill_stays_before_its_curve_and_counts_in_the_bounds) {
    kw_scene *scene = scene_of(make_circle(0, 0, 1), NULL);
    scene_take(scene, CURVE(POINTS_2D(-1e6, 0, 1e6, 0)), STYLE(.unbounded = true));
    with_fill(scene, make_circle(5, 0, 2), NULL,
              FILL(.before = 1, HATCH({0, 0, 9}, {1, 0, 1}, {0, 1})));
    assert_near(fill_of(scene, 0).hatches->origin[2] + fill_of(scene, 0).hatches->direction[2], 0,
                1e-14);
    assert_ok(kw_scene_insert_curve(scene, 0, kw_scene_curve(scene, 0), NULL, &last_error));
    assert_int_equal(fill_of(scene, 0).before, 2);
    assert_ok(kw_scene_remove_curve(scene, 1, &last_error));
    assert_int_equal(fill_of(scene, 0).before, 1);
    double low[3], high[3];
    assert_true(kw_scene_bounds(scene, low, high));
    assert_near(low[0], -1, 1e-11);
    assert_near(high[0], 7, 1e-11);
    kw_scene_destroy(scene);
}

static kw_pick pick_at(kw_picker *picker, double x, double y) {
    const kw_view view = VIEW(.span = 16, AT(0, 0, 0));
    kw_pick pick = KW_PICK_INIT;
    assert_ok(kw_picker_pick(picker, &view, 160 + 20 * x, 120 - 20 * y, 3, &pick, &last_error));
    return pick;
}

static void assert_picks(kw_picker *picker, double x, double y, kw_spline_kind kind, size_t index) {
    const kw_pick pick = pick_at(picker, x, y);
    assert_true(pick.found);
    assert_int_equal(pick.place.kind, kind);
    assert_int_equal(pick.place.index, index);
    assert_near(kwi_length2(pick.point[0] - x, pick.point[1] - y), pick.distance / 20, 1e-3);
}

TEST(picking_takes_what_is_drawn_on_top) {
    kw_scene *scene = scene_of(CURVE(POINTS_2D(-7, 0, 7, 0)), NULL);
    scene_take(scene, CURVE(POINTS_2D(1.5, -5, 1.5, 5)), NULL);
    with_fill(scene, make_circle(0, 0, 2), make_circle(0, 0, 1), FILL(.before = 1));
    with_fill(scene, make_rectangle(3, -1, 5, 1), NULL, FILL(.is_mask = true, .before = 1));
    const kw_scene *glyph =
        with_fill(add_part(scene, "o"), make_circle(0, 0, 0.3), NULL, FILL(.is_ink = true));
    const kw_object_id first =
        add_object(scene, OBJECT(glyph, SHIFT(0, 1.5, 0), .has_order = true));
    add_object(scene, OBJECT(glyph, SHIFT(0, -1.5, 0)));
    with_surface(scene, make_square(-1), NULL);
    kw_picker *picker = NULL;
    assert_ok(kw_picker_create(scene, &picker, &last_error));
    assert_picks(picker, -3, 0.1, KW_CURVE, 0);
    assert_picks(picker, -1.5, 0, KW_FILL, 0);
    assert_picks(picker, 1.55, 0.5, KW_CURVE, 1);
    assert_picks(picker, 0, 0.5, KW_SURFACE, 0); /* through the hole */
    assert_picks(picker, 0, 1.5, KW_FILL, 0);    /* which lies over the first glyph */
    assert_picks(picker, 0, -1.5, KW_FILL, 3);
    assert_picks(picker, 0.4, -1.5, KW_FILL, 3); /* beside it */
    assert_false(pick_at(picker, 4, 0).found);
    assert_false(pick_at(picker, -1.5, 1.5).found);

    assert_ok(kw_scene_remove_fill(scene, 0, &last_error));
    assert_picks(picker, -1.5, 0, KW_CURVE, 0);
    assert_true(pick_at(picker, 0, 1.5).object == first);
    kw_picker_destroy(picker);
    kw_scene_destroy(scene);
}

#define CLIP(...)                                                                                  \
    (&(kw_clip){.size = sizeof(kw_clip),                                                           \
                .points = DOUBLES(__VA_ARGS__),                                                    \
                .count = KWI_COUNT_OF(DOUBLES(__VA_ARGS__)) / 2})

static kw_scene *clipped(const kw_scene *source, const kw_clip *clip) {
    kw_scene *scene = empty_scene();
    assert_ok(kw_scene_add_clipped(scene, source, clip, &last_error));
    return scene;
}

TEST(clips_cut_exactly_nest_and_bound_the_scene) {
    kw_scene *whole = scene_of(make_circle(0, 0, 1), NULL);
    with_fill(whole, make_circle(0, 0, 50), NULL, NULL);
    kw_scene *half = clipped(whole, CLIP(-2, 0.5, 2, 0.5, 2, 3, -2, 3));
    kw_scene *quarter = clipped(half, CLIP(0, -9, 9, -9, 9, 9, 0, 9));
    double length = 0, low[3], high[3];
    assert_int_equal(kw_scene_curve_count(quarter), 1);
    assert_ok(kw_curve_length(kw_scene_curve(quarter, 0), NULL, &length, &last_error));
    assert_near(length, KWI_PI / 3, 1e-10);
    assert_point(kw_scene_curve(quarter, 0), 1, 0, 1, 0, 1e-14);
    assert_true(kw_scene_bounds(quarter, low, high));
    assert_near(fabs(low[0]) + fabs(low[1] - 0.5) + fabs(high[0] - 2) + fabs(high[1] - 3), 0,
                1e-13);
    assert_refused(kw_scene_add_clipped(half, half, CLIP(0, 0, 1, 0, 0, 1), &last_error),
                   KW_ERROR_ARGUMENT, "draws its target");
    assert_refused(kw_scene_add_clipped(half, whole, CLIP(0, 0, 1, 0), &last_error),
                   KW_ERROR_ARGUMENT, "corners");
    kw_scene_destroy(whole);
    kw_scene_destroy(half);
    kw_scene_destroy(quarter);
}

TEST(a_clip_keeps_whole_objects_and_its_own_frame) {
    kw_scene *scene = empty_scene(), *model = add_part(scene, "model");
    const kw_scene *dot = with_fill(add_part(scene, "dot"), make_circle(0, 0, 1), NULL, NULL);
    for (int x = 0; x <= 10; x += 5) {
        add_object(model, OBJECT(dot, SHIFT(x, 0, 0)));
    }
    scene_take(model, CURVE(.degree = 1, POINTS_2D(-5, -5, 5, -5, 5, 5, -5, 5, -5, -5)), NULL);
    assert_ok(kw_scene_add_clipped(scene, model, CLIP(-5, -5, 5, -5, 5, 5, -5, 5), &last_error));
    assert_int_equal(kw_scene_object_count(scene), 1);
    assert_int_equal(kw_scene_fill_count(scene), 1);
    assert_int_equal(kw_scene_curve_count(scene), 1);
    assert_int_equal(kw_curve_point_count(kw_scene_curve(scene, 0)), 5);
    kw_scene_destroy(scene);
}

/* Positive inside a polygon that is a star about the origin: there the border crosses no ray from
 * the origin to the point. */
static double depth_in_star(const double (*corners)[2], size_t count, const double point[2]) {
    double nearest = INFINITY, along = 0, sign = 1;
    for (size_t i = 0; i < count; i++) {
        const double *a = corners[i], *b = corners[(i + 1) % count];
        const double area = a[0] * b[1] - a[1] * b[0];
        const double of_a = (point[0] * b[1] - point[1] * b[0]) / area,
                     of_b = (a[0] * point[1] - a[1] * point[0]) / area;
        sign = of_a >= 0 && of_b >= 0 && of_a + of_b > 1 ? -1 : sign;
        nearest = kwi_min(nearest, kwi_chord_distance(point, a, b, &along));
    }
    return sign * nearest;
}

/* Away from the border, by a stroke's reach, the picture is the whole one or nothing. */
TEST(a_clipped_drawing_is_the_drawing_inside_the_clip) {
    enum {
        SIDE = 64,
        CORNERS = 7
    };
    const double pixel = 2.4 / SIDE;
    const kw_view view = VIEW(.width = SIDE, .height = SIDE, .span = 2.4, AT(0, 0, 0));
    for (int trial = 0; trial < 40; trial++) {
        random_source random = {(uint64_t)trial};
        double corners[CORNERS][2];
        for (int i = 0; i < CORNERS; i++) {
            const double angle = (trial % 4 < 2 ? 2 : -2) * KWI_PI * i / CORNERS;
            const double radius = random_between(&random, 0.15, 1.1);
            corners[i][0] = radius * cos(angle);
            corners[i][1] = radius * sin(angle);
        }
        const kw_clip clip = {sizeof clip, (double *)corners, CORNERS, trial % 2};
        kw_scene *scenes[2] = {random_drawing(&random)};
        scenes[1] = clipped(scenes[0], &clip);
        kw_image images[2];
        for (int i = 0; i < 2; i++) {
            assert_ok(kw_reference_render(scenes[i], &view,
                                          OPTIONS(.background = WHITE, .threads = 1), &images[i],
                                          &last_error));
        }
        int wrong = 0;
        for (int i = 0; i < SIDE * SIDE; i++) {
            const int row = i / SIDE;
            const double point[2] = {(i % SIDE + 0.5) * pixel - 1.2, 1.2 - (row + 0.5) * pixel};
            const double depth = depth_in_star((const double(*)[2])corners, CORNERS, point) / pixel;
            const kw_color expected =
                (depth > 0) != clip.inverted ? images[0].pixels[i] : (kw_color)WHITE;
            wrong += fabs(depth) > 3 && kwi_color_distance(images[1].pixels[i], expected) > 70;
        }
        if (wrong > 0) {
            fail_msg("trial %d: %d pixels are wrong", trial, wrong);
        }
        for (int i = 0; i < 2; i++) {
            kw_image_free(&images[i]);
            kw_scene_destroy(scenes[i]);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_fills_and_dashes_are_refused),
        cmocka_unit_test(a_fill_stays_before_its_curve_and_counts_in_the_bounds),
        cmocka_unit_test(picking_takes_what_is_drawn_on_top),
        cmocka_unit_test(clips_cut_exactly_nest_and_bound_the_scene),
        cmocka_unit_test(a_clip_keeps_whole_objects_and_its_own_frame),
        cmocka_unit_test(a_clipped_drawing_is_the_drawing_inside_the_clip),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
