/* Fills, hatches and dashes, against areas and lengths that are known, and against the reference.
 * Unless a test says otherwise a world unit is a pixel, and the background is transparent. */
#include "tests/gpu/gpu_support.h"

#include "gpu/renderer.h"

#include <knotwork/reshape.h>
#include <knotwork/sections.h>

#define PIXELS VIEW(.width = 200, .height = 100, .span = 200, AT(100, 50, 0))
#define FINE OPTIONS(.tolerance = 0.01)

/* At the pixel whose lower left corner is (x, y) in the world. */
static kw_color color_at(const kw_image *image, int x, int y) {
    return *kwi_pixel(image, x, image->height - 1 - y);
}

static double ink_at(const kw_image *image, int x, int y) {
    return color_at(image, x, y).a / 255.0;
}

static double total_ink(const kw_scene *scene, kw_view view, back_end chosen) {
    kw_image image = picture_of(scene, view, FINE, chosen);
    double sum = 0;
    for (size_t i = 0; i < kwi_pixel_count(&image); i++) {
        sum += image.pixels[i].a / 255.0;
    }
    kw_image_free(&image);
    return sum;
}

/* Takes the scene over. */
static void assert_area(kw_scene *scene, double area, double within) {
    for (back_end chosen = 0; chosen < BACK_ENDS; chosen++) {
        assert_near(total_ink(scene, PIXELS, chosen), area, within);
    }
    kw_scene_destroy(scene);
}

static kw_curve *reversed(kw_curve *curve) {
    kw_curve_reverse(curve);
    return curve;
}

TEST(the_ink_is_the_area_under_each_rule) {
    const double disc = KWI_PI * 40 * 40, hole = KWI_PI * 15 * 15;
    const kw_fill *nonzero = FILL(.rule = KW_NONZERO);
    assert_area(with_fill(NULL, make_circle(100, 50, 40), make_circle(90, 50, 15), NULL),
                disc - hole, 3);
    assert_area(
        with_fill(NULL, make_circle(100, 50, 40), reversed(make_circle(90, 50, 15)), nonzero),
        disc - hole, 3);
    assert_area(with_fill(NULL, make_circle(100, 50, 40), make_circle(90, 50, 15), nonzero), disc,
                3);
    assert_area(with_fill(NULL, make_circle(0, 100, 40), NULL, NULL), disc / 4, 1);
    assert_area(with_fill(NULL, make_circle(0, 0, 1e9), NULL, NULL), 200 * 100, 0);
    assert_area(with_fill(NULL, make_rectangle(10.25, 10.5, 10.75, 90), NULL, NULL), 0.5 * 79.5,
                0.3);
}

/* Its mean winding number would be 1 in every pixel that it crosses, had the hole not been turned.
 */
TEST(a_ring_thinner_than_a_pixel_keeps_its_area) {
    assert_area(with_fill(NULL, make_circle(100, 50, 40), make_circle(100, 50, 39.8), NULL),
                KWI_PI * (40 * 40 - 39.8 * 39.8), 1);
}

TEST(neighbours_add_up_unless_something_comes_between) {
    for (int parted = 0; parted < 2; parted++) {
        kw_scene *scene = with_fill(NULL, make_rectangle(10, 10, 50.5, 90), NULL, NULL);
        scene_take(scene, make_circle(900, 0, 1), NULL); /* out of view */
        with_fill(scene, reversed(make_rectangle(50.5, 10, 90, 90)), NULL,
                  FILL(.before = (size_t)parted));
        for (back_end chosen = 0; chosen < BACK_ENDS; chosen++) {
            kw_image image = picture_of(scene, PIXELS, NULL, chosen);
            assert_near(ink_at(&image, 50, 50), parted ? 0.75 : 1, 0.01);
            kw_image_free(&image);
        }
        kw_scene_destroy(scene);
    }
}

TEST(fills_masks_and_objects_lie_in_order_among_strokes) {
    kw_scene *scene =
        scene_of(CURVE(POINTS_2D(0, 30, 200, 30)), STYLE(COLORED(255, 0, 0), .width = 9));
    scene_take(scene, CURVE(POINTS_2D(0, 70, 200, 70)), STYLE(COLORED(0, 0, 255), .width = 9));
    with_fill(scene, make_rectangle(20, 10, 60, 90), NULL, FILL(COLORED(0, 255, 0), .before = 1));
    with_fill(scene, make_rectangle(140, 10, 180, 90), NULL, FILL(.is_mask = true, .before = 1));
    const kw_scene *bar =
        with_fill(add_part(scene, "bar"), make_rectangle(40, 20, 160, 80), NULL, NULL);
    add_object(scene,
               OBJECT(bar, COLORED(255, 255, 0), .has_order = true, .before = 1, .before_fill = 1));
    const kw_color faint = {255, 255, 255, 51};
    const struct {
        int x, y;
        kw_color color;
    } probes[] = {
        {10, 30, {255, 0, 0, 255}}, {30, 30, {0, 255, 0, 255}}, {50, 30, {255, 255, 0, 255}},
        {150, 30, faint},           {170, 30, faint},           {30, 70, {0, 0, 255, 255}},
        {150, 70, {0, 0, 255, 255}}};
    const kwi_pixel_access access = renderer->features.pixel_access;
    for (int trial = 0; trial < 3; trial++) {
        renderer->features.pixel_access = trial ? access : KWI_ACCESS_NONE;
        kw_image image =
            picture_of(scene, PIXELS, OPTIONS(.background = faint), trial == 2 ? ON_CPU : ON_GPU);
        for (size_t i = 0; i < KWI_COUNT_OF(probes); i++) {
            assert_at_most(
                kwi_color_distance(color_at(&image, probes[i].x, probes[i].y), probes[i].color), 1);
        }
        kw_image_free(&image);
    }
    kw_scene_destroy(scene);
}

/* `pattern` has a character for every 5 pixels of the row y = 50, from x = 2: '#' for ink. */
static void assert_row(const kw_scene *scene, const char *pattern) {
    for (back_end chosen = 0; chosen < BACK_ENDS; chosen++) {
        kw_image image = picture_of(scene, PIXELS, NULL, chosen);
        char seen[41] = "";
        for (size_t i = 0; i < strlen(pattern); i++) {
            seen[i] = ink_at(&image, 2 + 5 * (int)i, 50) > 0.5 ? '#' : '.';
        }
        assert_string_equal(seen, pattern);
        kw_image_free(&image);
    }
}

TEST(dashes_go_by_true_length_in_the_scene) {
    const struct {
        const kw_curve_style *style;
        const char *pattern;
    } cases[] = {
        {STYLE(DASH(15, 10)), "###..###..###..###....."},
        {STYLE(DASH(15, 10), .dash_offset = -5), ".###..###..###..###...."},
        {STYLE(DASH(15)), "###...###...###...##..."},
        {STYLE(DASH(0, 10), .dash_offset = 7.5), "#.#.#.#.#.#.#.#.#.#...."},
        {STYLE(DASH(20, 10), .dash_fitted = true), "###..####..####..###..."},
        {STYLE(DASH(90, 20), .dash_fitted = true), "####################..."},
        {STYLE(DASH(1e-9, 1e-9)), "####################..."},
    };
    for (size_t i = 0; i < KWI_COUNT_OF(cases); i++) {
        /* A straight line of 100 pixels, with a very uneven speed, that an object stretches. */
        kw_scene *scene = scene_of(make_circle(900, 0, 1), NULL), *part = add_part(scene, "line");
        scene_take(part, CURVE(POINTS_2D(0, 0, 0, 0, 1, 0, 25, 0), WEIGHTS(1, 30, 0.2, 1)),
                   cases[i].style);
        add_object(scene,
                   OBJECT(part, .matrix = {4, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 50.5, 0, 1}));
        assert_row(scene, cases[i].pattern);
        kw_scene_destroy(scene);
    }
}

/* On the unit circle length is angle. A dash's end then lies at the image's centre. */
TEST(a_dash_ends_in_its_place_at_a_billionfold_zoom) {
    const double end = 7 * 0.7 + 0.4;
    kw_scene *scene = scene_of(make_circle(0, 0, 1), STYLE(DASH(0.4, 0.3), .width = 20));
    const kw_view view = VIEW(.width = 100, .height = 100, .span = 3e-10, AT(cos(end), sin(end), 0),
                              ORBIT(end * 180 / KWI_PI + 90, 90));
    for (back_end chosen = 0; chosen < BACK_ENDS; chosen++) {
        assert_near(total_ink(scene, view, chosen), 50 * 20 + KWI_PI * 10 * 10 / 2, 0.05 * 20);
    }
    assert_valid("dash-end", scene, view, NULL);
    kw_scene_destroy(scene);
}

TEST(hatch_lines_end_on_the_loops_and_keep_their_phase) {
    kw_scene *scene =
        with_fill(NULL, make_rectangle(20, 10, 100, 90), make_rectangle(50, 40, 70, 60),
                  FILL(HATCH({0, 0.5}, {2, 0}, {0, 10})));
    assert_row(scene, "....######....######....");
    kw_scene_destroy(scene);
    scene = with_fill(NULL, make_rectangle(20, 10, 100, 90), NULL,
                      FILL(HATCH({0, 0.5}, {2, 0}, {1, 10}, DASH(5, 2.5))));
    assert_row(scene, "....##.##.##.##.##.#...."); /* line 5 is shifted by 5 */
    kw_scene_destroy(scene);
}

TEST(a_tiny_pattern_on_a_huge_shape_is_a_tint_and_costs_nothing) {
    kw_scene *scene = with_fill(NULL, make_circle(0, 0, 1e6), NULL,
                                FILL(HATCH({0}, {1, 1}, {0, 1e-7}, DASH(1e-7, 1e-7))));
    scene_take(scene, CURVE(POINTS_2D(-1e9, 500, 1e9, 500)), STYLE(DASH(1e-3, 1e-3)));
    for (back_end chosen = 0; chosen < BACK_ENDS; chosen++) {
        assert_near(total_ink(scene, PIXELS, chosen), 200 * 100 / 2.0, 200 * 100 / 255.0);
    }
    kw_drawing *drawing = drawing_of(scene);
    const kw_view views[] = {VIEW(.span = 3e6), VIEW(.span = 0.1, AT(0, 500, 0)),
                             VIEW(.span = 4e-6, AT(3, 3, 0)),
                             VIEW(.span = 1e-5, AT(0, 500, 0), ORBIT(80, 5), .perspective = 90)};
    for (size_t i = 0; i < KWI_COUNT_OF(views); i++) {
        kw_image image;
        kw_counters counters = KW_COUNTERS_INIT;
        assert_ok(kw_drawing_render(drawing, &views[i], NULL, &image, &last_error));
        kw_drawing_counters(drawing, &counters);
        assert_at_most((double)counters.pieces_drawn, 320 * 240 / 4.0);
        kw_image_free(&image);
    }
    kw_drawing_destroy(drawing);
    kw_scene_destroy(scene);
}

TEST(thousands_of_fills_among_strokes_take_few_draws) {
    kw_scene *scene = scene_of(make_arch(), NULL);
    const kw_scene *dot = with_fill(add_part(scene, "dot"), make_rectangle(0, 0, 2, 3), NULL, NULL);
    for (size_t i = 0; i < 2000; i++) {
        const double x = (double)(i * 37 % 197), y = (double)(i * 11 % 97);
        scene_take(scene, CURVE(POINTS_2D(x, y, x + 9, y + 2)), STYLE(COLORED((uint8_t)i, 0, 0)));
        add_object(scene, OBJECT(dot, SHIFT(x + 0.3, y, 0), .has_order = true, .before = i + 2));
    }
    kw_drawing *drawing = drawing_of(scene);
    const kw_view view = PIXELS;
    kw_counters counters = KW_COUNTERS_INIT;
    for (int frame = 0; frame < 2; frame++) {
        kw_image image;
        assert_ok(kw_drawing_render(drawing, &view, NULL, &image, &last_error));
        kw_image_free(&image);
    }
    kw_drawing_counters(drawing, &counters);
    assert_at_most((double)counters.draws, 5 + 25000.0 / (double)renderer->limits.vertices);
    assert_valid("thousands", scene, view, NULL);
    kw_drawing_destroy(drawing);
    kw_scene_destroy(scene);
}

/* Each disc takes a fifteenth of an atlas. The last twenty are one run, and share one cover. */
TEST(fills_that_overflow_the_atlases_keep_their_order) {
    kw_scene *scene = scene_of(make_circle(0, 0, 0.5), STYLE(.width = 5));
    for (int i = 0; i < 40; i++) {
        with_fill(scene, make_circle(0.3 * cos(i), 0.2 * sin(i), 1),
                  make_circle(0, 0, 0.1 + i / 50.0),
                  FILL(COLORED(i < 20 ? (uint8_t)(i * 50) : 0, 90, 0), .before = i > 10));
    }
    assert_valid("pages", scene, VIEW(.span = 2.4), NULL);
    kw_scene_destroy(scene);
}

static kw_view random_view(random_source *random, const kw_scene *scene) {
    kw_camera camera = {sizeof camera, .width = 96,       .height = 72,   .has_center = true,
                        .span = 2.5,   .has_orbit = true, .elevation = 90};
    if (random_below(random, 2)) {
        camera.azimuth = random_between(random, 0, 360);
        camera.elevation = random_between(random, -90, 90);
        camera.perspective = random_below(random, 2) * random_between(random, 20, 140);
    }
    kw_fill fill = KW_FILL_INIT;
    const kw_curve *curve = random_below(random, 2) && kw_scene_fill(scene, 0, &fill)
                                ? fill.loops->curves[0]
                                : kw_scene_curve(scene, 0);
    if (curve && random_below(random, 2)) {
        double domain[2];
        kw_curve_domain(curve, domain);
        assert_ok(kw_curve_evaluate(curve, random_between(random, domain[0], domain[1]),
                                    camera.center, &last_error));
        camera.span *= pow(10, -random_between(random, 0, 3) * random_between(random, 0, 3));
    }
    return make_view(camera);
}

static void assert_passes(const subject *opened, kw_view view, const kw_draw_options *options,
                          int trial) {
    const kw_report report = subject_report(opened, view, options, NULL);
    if (!report.passed) {
        fail_msg("trial %d: vertices off by %g px, chords by %g px; %zu samples missing; %zu "
                 "pixels differ",
                 trial, report.max_point_error, report.max_chord_error, report.samples_missing,
                 report.pixels_differing);
    }
}

TEST(random_drawings_match_the_reference) {
    for (int trial = 0; trial < 36; trial++) {
        random_source random = {(uint64_t)trial};
        kw_scene *scene = random_drawing(&random);
        if (trial % 6 == 5) {
            with_surface(
                scene, trial % 12 == 5 ? make_square(0) : make_sphere(),
                SURFACE_STYLE(.has_color = true, .color = {90, 90, 200, trial < 18 ? 255 : 140}));
        }
        const kw_view view = random_view(&random, scene);
        const subject opened = subject_of(scene);
        assert_passes(&opened, view,
                      OPTIONS(.tolerance = trial % 5 ? 0 : 0.02,
                              .background = {255, 255, 200, trial % 2 ? 255 : 0}),
                      trial);
        subject_close(&opened);
        kw_scene_destroy(scene);
    }
}

static void edit_at_random(random_source *random, kw_scene *scene) {
    kw_scene *holder = random_below(random, 3) ? scene : kw_scene_find_part(scene, "symbol");
    const size_t fills = kw_scene_fill_count(holder), curves = kw_scene_curve_count(holder);
    const kw_object_id id = kw_scene_object_id(scene, (size_t)random_below(random, 2));
    kw_object object = KW_OBJECT_INIT;
    kw_fill fill = KW_FILL_INIT;
    kw_scene_object(scene, id, &object);
    const int kind = random_below(random, 8);
    if (kind == 0 && fills > 1) {
        assert_ok(kw_scene_remove_fill(holder, 0, &last_error));
    } else if (kind == 1 && curves > 1) {
        assert_ok(kw_scene_remove_curve(holder, 0, &last_error));
    } else if (kind == 2 && curves > 0) {
        assert_ok(
            kw_scene_move_curve_point(holder, curves - 1, 0, DOUBLES(0.9, -0.4, 0.2), &last_error));
    } else if (kind == 3 && kw_scene_fill(holder, 0, &fill)) {
        fill.before = !fill.before * curves;
        fill.color.g ^= 128;
        assert_ok(kw_scene_insert_fill(holder, fills / 2, &fill, &last_error));
    } else if (kind == 4 || kind == 5) {
        object.has_order = true;
        object.before = kind == 4 ? !object.before * kw_scene_curve_count(scene) : object.before;
        object.matrix[0] *= kind == 5 ? -1.2 : 1;
        assert_ok(kw_scene_set_object(scene, id, &object, &last_error));
    } else {
        add_random_mark(random, holder);
    }
}

/* With these seeds, a joint lies just in front of the square where its curve goes through. */
TEST(strokes_that_pierce_a_surface_pass) {
    static const int seeds[] = {126, 308, 402, 762};
    for (size_t i = 0; i < KWI_COUNT_OF(seeds); i++) {
        random_source random = {(uint64_t)seeds[i]};
        kw_scene *scene = with_surface(random_drawing(&random), make_square(0), NULL);
        const subject opened = subject_of(scene);
        assert_passes(&opened, random_view(&random, scene), NULL, seeds[i]);
        subject_close(&opened);
        kw_scene_destroy(scene);
    }
}

TEST(an_edited_drawing_is_drawn_as_a_fresh_one) {
    random_source random = {7};
    kw_scene *scene = random_drawing(&random);
    const subject opened = subject_of(scene);
    const kw_view view = VIEW(.width = 64, .height = 48, .span = 2.5);
    for (int edit = 0; edit < 50; edit++) {
        kw_image followed = subject_picture(&opened, view, NULL),
                 fresh = picture_of(scene, view, NULL, ON_GPU);
        assert_at_most(image_distance(&followed, &fresh), 2);
        kw_image_free(&followed);
        kw_image_free(&fresh);
        edit_at_random(&random, scene);
        if (edit == 40) {
            kw_scene_set_color(scene, (kw_color){9, 99, 199, 99});
            assert_ok(kw_scene_set_width(scene, 7, &last_error));
        }
    }
    subject_close(&opened);
    kw_scene_destroy(scene);
}

TEST(a_translucent_surface_dims_only_the_fill_behind_it) {
    for (int z = -1; z <= 1; z += 2) {
        kw_scene *scene = with_fill(NULL, make_circle(0, 0, 0.5), NULL, FILL(COLORED(0, 0, 0)));
        with_surface(scene, make_square(z),
                     SURFACE_STYLE(.has_color = true, .color = {255, 255, 255, 128}));
        for (back_end chosen = 0; chosen < BACK_ENDS; chosen++) {
            kw_image image = picture_of(scene, VIEW(.width = 8, .height = 8, .span = 2),
                                        OPTIONS(.background = WHITE), chosen);
            const int green = image.pixels[4 * 8 + 4].g;
            assert_in_range(green, z < 0 ? 0 : 80, z < 0 ? 0 : 130);
            kw_image_free(&image);
        }
        kw_scene_destroy(scene);
    }
}

TEST(surfaces_hide_a_fill_and_sections_cut_it) {
    kw_scene *scene =
        with_fill(NULL, make_rectangle(-2, -0.5, 2, 0.5), NULL, FILL(COLORED(255, 0, 0)));
    with_surface(scene, make_square(0), SURFACE_STYLE(COLORED(0, 0, 255)));
    with_surface(
        scene,
        SURFACE(.point_count = {2, 2}, .points = DOUBLES(0, -1, 1, 0, 1, 1, 1, -1, 1, 1, 1, 1)),
        SURFACE_STYLE(COLORED(0, 255, 0)));
    for (back_end chosen = 0; chosen < BACK_ENDS; chosen++) {
        kw_image image = picture_of(scene, VIEW(.width = 50, .height = 30, .span = 5, AT(0, 0, 0)),
                                    NULL, chosen);
        assert_int_equal(color_at(&image, 20, 15).r, 255); /* on the face that it lies in */
        assert_true(color_at(&image, 30, 15).g > 150 && color_at(&image, 30, 15).r < 100);
        assert_int_equal(color_at(&image, 40, 15).r, 255);
        kw_image_free(&image);
    }
    kw_scene_destroy(scene);
    scene = with_fill(NULL, make_circle(100, 50, 40), NULL, NULL);
    assert_ok(kw_scene_set_sections(scene, &(kw_section){{1, 1, 0}, 150}, 1, &last_error));
    assert_area(scene, KWI_PI * 40 * 40 / 2, 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_ink_is_the_area_under_each_rule),
        cmocka_unit_test(a_ring_thinner_than_a_pixel_keeps_its_area),
        cmocka_unit_test(neighbours_add_up_unless_something_comes_between),
        cmocka_unit_test(fills_masks_and_objects_lie_in_order_among_strokes),
        cmocka_unit_test(dashes_go_by_true_length_in_the_scene),
        cmocka_unit_test(a_dash_ends_in_its_place_at_a_billionfold_zoom),
        cmocka_unit_test(hatch_lines_end_on_the_loops_and_keep_their_phase),
        cmocka_unit_test(a_tiny_pattern_on_a_huge_shape_is_a_tint_and_costs_nothing),
        cmocka_unit_test(thousands_of_fills_among_strokes_take_few_draws),
        cmocka_unit_test(fills_that_overflow_the_atlases_keep_their_order),
        cmocka_unit_test(random_drawings_match_the_reference),
        cmocka_unit_test(strokes_that_pierce_a_surface_pass),
        cmocka_unit_test(an_edited_drawing_is_drawn_as_a_fresh_one),
        cmocka_unit_test(a_translucent_surface_dims_only_the_fill_behind_it),
        cmocka_unit_test(surfaces_hide_a_fill_and_sections_cut_it),
    };
    return RUN_GPU_TESTS(tests);
}
