/* Sections, translucency, hidden edges, outlines and lights: against formulas, and validated. */
#include "tests/gpu/gpu_support.h"

#include <knotwork/guides.h>

#define SMALL .width = 100, .height = 100
#define FROM_ABOVE(side) VIEW(SMALL, .span = (side), AT(0, 0, 0), ORBIT(0, 90))
#define BARE OPTIONS(.hide_cut_edges = true)

static kw_color pixel_of(const kw_image *image, int x, int y) {
    return image->pixels[y * image->width + x];
}

/* Both the renderer and the reference must give it. Takes the scene over. */
static void assert_middle(kw_scene *scene, kw_view view, const double rgb[3]) {
    for (back_end chosen = 0; chosen < BACK_ENDS; chosen++) {
        kw_image image = picture_of(scene, view, OPTIONS(.background = WHITE), chosen);
        const kw_color got = pixel_of(&image, 50, 50);
        assert_near(got.r, rgb[0], 2.5);
        assert_near(got.g, rgb[1], 2.5);
        assert_near(got.b, rgb[2], 2.5);
        kw_image_free(&image);
    }
    kw_scene_destroy(scene);
}

/* In pixels, of what is drawn; or with `darker_than`, of what has less green than that. */
static double area_of(const kw_scene *scene, kw_view view, const kw_draw_options *options,
                      int darker_than) {
    kw_image image = picture_of(scene, view, options, ON_GPU);
    double area = 0;
    for (int i = 0; i < image.width * image.height; i++) {
        area += !darker_than || image.pixels[i].g < darker_than ? image.pixels[i].a / 255.0 : 0;
    }
    kw_image_free(&image);
    return area;
}

static kw_scene *cube(kw_scene *scene, double half) {
    return with_box(scene, DOUBLES(-half, -half, -half), DOUBLES(half, half, half));
}

static const kw_light from_above = {{0, 0, 1}, true, .diffuse = {1, 1, 1}};

/* Under a light from above, only what is level has the whole colour. */
TEST(a_solid_is_capped_and_a_loose_surface_is_not) {
    const kw_surface_style *red = SURFACE_STYLE(COLORED(200, 0, 0));
    const kw_view aside = VIEW(SMALL, .span = 3, AT(0.6, 0, 0), ORBIT(0, 90));
    assert_middle(
        lit_by(cut_by(with_surface(NULL, make_sphere(), red), 0, 0, 1, 0.5), 0, &from_above), aside,
        DOUBLES(200, 0, 0));
    kw_scene *bowl = with_surface(
        NULL, make_sphere(),
        SURFACE_STYLE(COLORED(200, 0, 0), .has_range = true, .range = {{0, 4}, {0, 1.9}}));
    assert_middle(lit_by(cut_by(bowl, 0, 0, 1, 0.5), 0, &from_above), aside,
                  DOUBLES(200 * sqrt(1 - 0.615 * 0.615), 0, 0));
}

TEST(a_cap_has_the_area_of_the_cut_and_an_edge_as_long) {
    kw_scene *ball = cut_by(with_surface(NULL, make_sphere(), NULL), 0, 0, 1, -0.6);
    const double radius = 0.8 * 50;
    assert_near(area_of(ball, FROM_ABOVE(2), BARE, 0), KWI_PI * radius * radius, 0.3 * radius);
    assert_near(area_of(ball, FROM_ABOVE(2), OPTIONS(.edge_width = 6), 100),
                2 * KWI_PI * radius * 6, 2 * KWI_PI * radius * 0.5);
    kw_scene_destroy(ball);
}

TEST(nested_shells_and_a_repeated_plane_are_valid) {
    kw_scene *scene = cut_by(cut_by(cube(cube(NULL, 1), 0.5), 0, 0, 1, 0.1), 0, 0, 3, 0.3);
    assert_valid("repeated", scene, VIEW(SMALL, .span = 3, AT(0, 0, 0), ORBIT(30, 50)), NULL);
    kw_scene_destroy(scene);
}

TEST(six_planes_cut_a_cube_from_a_ball) {
    kw_scene *ball = with_surface(NULL, make_sphere(), NULL);
    for (int i = 0; i < 6; i++) {
        const double sign = i < 3 ? 1 : -1;
        cut_by(ball, sign * (i % 3 == 0), sign * (i % 3 == 1), sign * (i % 3 == 2), 0.5);
    }
    /* Along a diagonal, a cube's shadow is sqrt 3 times a face. */
    const kw_view view = VIEW(SMALL, .span = 2, AT(0, 0, 0), ORBIT(45, 35.26439));
    assert_near(area_of(ball, view, BARE, 0), sqrt(3) * 50 * 50, 20);
    assert_valid("six-planes", ball, view, NULL);
    kw_scene_destroy(ball);
}

TEST(a_cut_is_exact_at_any_zoom) {
    kw_scene *ball = cut_by(with_surface(NULL, make_sphere(), NULL), 0, 0, 1, -0.6);
    for (int power = 3; power <= 9; power += 3) {
        const kw_view view =
            VIEW(SMALL, .span = pow(10, -power), AT(0.48, 0.64, -0.6), ORBIT(0, 90));
        assert_near(area_of(ball, view, BARE, 0), 5000, 12);
        assert_valid("deep-cut", ball,
                     VIEW(SMALL, .span = pow(10, -power), AT(0.48, 0.64, -0.6), ORBIT(100, 30)),
                     OPTIONS(.outlines = KW_OUTLINES_ALL));
    }
    kw_scene_destroy(ball);
}

TEST(curves_and_their_dashes_are_cut) {
    for (int dashed = 0; dashed < 2; dashed++) {
        kw_scene *scene = scene_of(make_circle(0, 0, 40),
                                   dashed ? STYLE(.width = 2, DASH(5, 5)) : STYLE(.width = 2));
        const double whole = area_of(scene, FROM_ABOVE(100), NULL, 0);
        assert_near(area_of(cut_by(scene, 1, 0, 0, -20), FROM_ABOVE(100), NULL, 0), whole / 3, 10);
        assert_valid("cut-curve", scene, FROM_ABOVE(100), NULL);
        kw_scene_destroy(scene);
    }
}

TEST(a_face_that_lies_in_the_plane_is_kept) {
    kw_scene *scene = cut_by(cube(NULL, 1), 0, 0, 1, 1);
    const kw_view view = VIEW(SMALL, .span = 4, AT(0, 0, 0), ORBIT(25, 35), .perspective = 40);
    kw_image cut = picture_of(scene, view, BARE, ON_GPU);
    assert_ok(kw_scene_set_sections(scene, NULL, 0, &last_error));
    kw_image whole = picture_of(scene, view, BARE, ON_GPU);
    assert_in_range(image_distance(&cut, &whole), 0, 1);
    kw_image_free(&cut);
    kw_image_free(&whole);
    kw_scene_destroy(scene);
}

TEST(translucent_sheets_blend_in_depth_order) {
    static const int orders[][KW_TRANSLUCENT_LAYERS] = {{0, 1, 2, 3, 4, 5, 6, 7},
                                                        {5, 2, 7, 0, 3, 6, 1, 4}};
    for (size_t order = 0; order < KWI_COUNT_OF(orders); order++) {
        kw_scene *scene = with_sheet(NULL, 1, (kw_color){9, 9, 9, 0});
        double expected[3] = {255, 255, 255};
        for (int i = 0; i < KW_TRANSLUCENT_LAYERS; i++) {
            const int k = orders[order][i];
            with_sheet(scene, k / 10.0, (kw_color){k % 3 ? 0 : 255, k % 3 == 1 ? 255 : 0, 40, 51});
            expected[0] = 0.8 * expected[0] + (i % 3 ? 0 : 51);
            expected[1] = 0.8 * expected[1] + (i % 3 == 1 ? 51 : 0);
            expected[2] = 0.8 * expected[2] + 8;
        }
        assert_middle(lit_by(scene, 1, NULL), FROM_ABOVE(3), expected);
    }
}

TEST(a_ghost_shows_both_its_sides_and_dims_a_curve_behind) {
    kw_scene *scene = scene_of(CURVE(POINTS_3D(-2, 0, -3, 2, 0, -3)), STYLE(.width = 9));
    add_object(scene,
               OBJECT(cube(add_part(scene, "cube"), 1), COLORED(0, 100, 200), .transparency = 153));
    kw_scene *copy = NULL;
    assert_ok(kw_scene_copy(lit_by(scene, 1, NULL), &copy, &last_error));
    assert_ok(kw_scene_remove_curve(copy, 0, &last_error));
    const double through = 0.6 * 0.6;
    const double glass[3] = {255 * through, 255 * through + 100 * (1 - through),
                             255 * through + 200 * (1 - through)};
    assert_middle(copy, FROM_ABOVE(3), glass);
    assert_middle(
        scene, FROM_ABOVE(3),
        DOUBLES(glass[0] * (1 - through), glass[1] * (1 - through), glass[2] * (1 - through)));
}

/* A unit is 40 pixels, so the lid is a fifth of a pixel thick. */
TEST(a_curve_shows_on_a_lid_and_not_under_it) {
    for (int i = 0; i < 4 * BACK_ENDS; i++) {
        const kw_view view = VIEW(SMALL, .span = 2.5, AT(0, 0, 0), ORBIT(20, 30 + 20 * (i % 4)));
        const back_end chosen = (back_end)(i / 4);
        kw_scene *alone = scene_of(make_circle(0, 0, 0.7), STYLE(.width = 1.2));
        const double whole = area_of(alone, view, NULL, 0);
        kw_scene_destroy(alone);
        for (int under = 0; under < 2; under++) {
            kw_scene *scene = scene_of(make_circle(0, 0, 0.7), STYLE(.width = 1.2));
            lit_by(with_sheet(scene, under / 200.0, (kw_color)WHITE), 1, NULL);
            kw_image image = picture_of(scene, view, OPTIONS(.background = WHITE), chosen);
            double ink = 0;
            for (int k = 0; k < 100 * 100; k++) {
                ink += 1 - image.pixels[k].g / 255.0;
            }
            assert_near(ink, under ? 0 : whole, under ? 0 : chosen == ON_GPU ? 0.5 : 1.5);
            assert_valid("lid", scene, view, NULL);
            kw_image_free(&image);
            kw_scene_destroy(scene);
        }
    }
}

/* Seen along its axis, a parabola is a straight line that one chord would draw. */
TEST(a_curve_that_is_seen_edge_on_does_not_sink_into_its_face) {
    kw_scene *scene = scene_of(CURVE(POINTS_3D(-1, 0, 0, 0, 0, 2, 1, 0, 0)), STYLE(.width = 2));
    with_surface(scene,
                 SURFACE(.point_count = {3, 2}, .points = DOUBLES(-1, -1, 0, -1, 1, 0, 0, -1, 2, 0,
                                                                  1, 2, 1, -1, 0, 1, 1, 0)),
                 SURFACE_STYLE(COLORED(255, 255, 255)));
    for (int perspective = 0; perspective <= 20; perspective += 20) {
        const kw_view view =
            VIEW(SMALL, .span = 1.5, AT(0, 0, 0), ORBIT(0, 90), .perspective = perspective);
        assert_near(area_of(lit_by(scene, 1, NULL), view, NULL, 10), 200, 0);
        assert_valid("edge-on", scene, view, NULL);
    }
    kw_scene_destroy(scene);
}

/* From a distance d, a ball's outline subtends asin(1 / d). */
/* Its flanks come 12 to 32 px forward, so at these depths a part of its width is before the rim. */
TEST(a_wide_curve_just_behind_a_rim_is_valid) {
    for (int depth = 14; depth <= 28; depth += 2) {
        kw_scene *scene = scene_of(make_circle(0, 0, 1.2), STYLE(.width = 5));
        scene = with_sheet(scene, depth / 25.0, (kw_color){200, 200, 200, 255});
        assert_valid("behind-a-rim", scene,
                     VIEW(SMALL, .span = 4, AT(0, 0, 0), ORBIT(3 * depth, 90)), NULL);
        kw_scene_destroy(scene);
    }
}

TEST(a_balls_outline_is_a_circle) {
    kw_scene *ball = with_surface(NULL, make_sphere(), NULL);
    const kw_draw_options *lined = OPTIONS(.outlines = KW_OUTLINES_ALL, .edge_width = 4);
    for (int perspective = 0; perspective <= 60; perspective += 60) {
        const kw_view view =
            VIEW(SMALL, .span = 4, AT(0, 0, 0), ORBIT(33, 21), .perspective = perspective);
        const double distance = 2 / tan(KWI_PI / 6);
        const double radius = 25 * (perspective ? distance * tan(asin(1 / distance)) : 1) + 2;
        assert_near(area_of(ball, view, lined, 0), KWI_PI * radius * radius, 0.6 * radius);
        assert_valid("outline", ball, view, lined);
    }
    kw_scene_destroy(ball);
}

TEST(outlines_come_with_stored_edges_anywhere_in_the_scene) {
    kw_scene *scene = with_surface(NULL, make_sphere(), NULL);
    const kw_draw_options *options = OPTIONS(.outlines = KW_OUTLINES_CAD, .edge_width = 4);
    assert_near(area_of(scene, FROM_ABOVE(4), options, 0), KWI_PI * 25 * 25, 60);
    kw_surface *edged = make_square(0);
    kw_curve *edge = make_circle(0, 0, 1);
    assert_ok(kw_surface_add_edge(edged, edge, &last_error));
    with_surface(add_part(scene, "spare"), edged, NULL);
    assert_near(area_of(scene, FROM_ABOVE(4), options, 0), KWI_PI * 27 * 27, 20);
    kw_curve_destroy(edge);
    kw_scene_destroy(scene);
}

TEST(a_black_part_shows_its_shape) {
    kw_scene *scene = with_surface(NULL, make_sphere(), SURFACE_STYLE(COLORED(0, 0, 0)));
    kw_image image = picture_of(scene, FROM_ABOVE(2.2), NULL, ON_GPU);
    assert_true(pixel_of(&image, 30, 30).g > pixel_of(&image, 50, 90).g + 20);
    kw_image_free(&image);
    kw_scene_destroy(scene);
}

TEST(lights_and_materials_follow_their_formula) {
    const kw_material material = {{0, 100, 200, 255}, 4};
    const kw_light tilted = {{0, 3, 4}, .diffuse = {1, 0.5, 0}, .specular = {1, 1, 0.5}};
    const double highlight = pow((1 + 0.8) / 2, 2); /* the half angle's cosine, to the fourth */
    const double expected[3] = {100 * (0.2 + 0.8), 100 * (0.2 + 0.4) + 100 * highlight,
                                100 * 0.2 + 100 * highlight};
    kw_scene *own = with_surface(NULL, make_square(0),
                                 SURFACE_STYLE(COLORED(100, 100, 100), .material = material));
    assert_middle(lit_by(own, 0.2, &tilted), FROM_ABOVE(3), expected);

    kw_scene *placed = with_sheet(NULL, -1, (kw_color)WHITE);
    add_object(placed,
               OBJECT(with_sheet(add_part(placed, "sheet"), 0, (kw_color){100, 100, 100, 255}),
                      .material = material));
    assert_middle(lit_by(placed, 0.2, &tilted), FROM_ABOVE(3), expected);

    /* A light in the scene stays behind when the eye moves. */
    assert_middle(lit_by(with_sheet(NULL, 0, (kw_color){200, 0, 0, 255}), 0, &from_above),
                  VIEW(SMALL, .span = 3, AT(0, 0, 0), ORBIT(70, 20)), DOUBLES(200, 0, 0));
}

TEST(all_of_them_together_are_valid) {
    random_source random = {17};
    kw_scene *parts = with_surface(NULL, random_surface(&random, 3, 2, RATIONAL),
                                   SURFACE_STYLE(.has_color = true, .color = {0, 150, 0, 120}));
    kw_scene *peg = with_peg(add_part(parts, "peg"));
    add_object(parts, OBJECT(peg, SHIFT(0.3, 0, -1), .material = {WHITE, 60}));
    add_object(parts,
               OBJECT(peg, .matrix = {-0.5, 0, 0, 0, 0.2, 0.5, 0, 0, 0, 0, 1, 0, -1, 0, -1, 1},
                      COLORED(20, 20, 20)));
    add_object(parts, OBJECT(peg, SHIFT(0, 2, -1), .transparency = 180));
    assert_ok(kw_scene_add_guides(parts, parts, KW_GUIDE_EDGES, &last_error));
    for (int i = 0; i < 4; i++) {
        assert_ok(kw_scene_set_sections(parts, NULL, 0, &last_error));
        for (int k = 0; k <= i % 2; k++) {
            cut_by(parts, random_between(&random, -1, 1), random_between(&random, -1, 1), 1, 0.4);
        }
        lit_by(parts, 0.3, &(kw_light){{1, -1, 2}, i < 2, {0.7, 0.6, 0.5}, {1, 1, 1}});
        assert_valid("together", parts,
                     VIEW(.width = 160, .height = 120, .span = 6, AT(0, 0.5, 0),
                          ORBIT(random_between(&random, 0, 360), 35), .perspective = i * 15),
                     OPTIONS(.outlines = KW_OUTLINES_ALL, .background = WHITE));
    }
    kw_scene_destroy(parts);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_solid_is_capped_and_a_loose_surface_is_not),
        cmocka_unit_test(a_cap_has_the_area_of_the_cut_and_an_edge_as_long),
        cmocka_unit_test(nested_shells_and_a_repeated_plane_are_valid),
        cmocka_unit_test(six_planes_cut_a_cube_from_a_ball),
        cmocka_unit_test(a_cut_is_exact_at_any_zoom),
        cmocka_unit_test(curves_and_their_dashes_are_cut),
        cmocka_unit_test(a_face_that_lies_in_the_plane_is_kept),
        cmocka_unit_test(translucent_sheets_blend_in_depth_order),
        cmocka_unit_test(a_ghost_shows_both_its_sides_and_dims_a_curve_behind),
        cmocka_unit_test(a_curve_shows_on_a_lid_and_not_under_it),
        cmocka_unit_test(a_curve_that_is_seen_edge_on_does_not_sink_into_its_face),
        cmocka_unit_test(a_wide_curve_just_behind_a_rim_is_valid),
        cmocka_unit_test(a_balls_outline_is_a_circle),
        cmocka_unit_test(outlines_come_with_stored_edges_anywhere_in_the_scene),
        cmocka_unit_test(a_black_part_shows_its_shape),
        cmocka_unit_test(lights_and_materials_follow_their_formula),
        cmocka_unit_test(all_of_them_together_are_valid),
    };
    return RUN_GPU_TESTS(tests);
}
