/* Picking, and the curvature comb. */
#include "tests/support/support.h"

#include "cpu/pick/scene_index.h"

#include <knotwork/guides.h>
#include <knotwork/pick.h>

static kw_pick pick_at(kw_picker *picker, kw_view view, double x, double y, double radius) {
    kw_pick pick = KW_PICK_INIT;
    assert_ok(kw_picker_pick(picker, &view, x, y, radius, &pick, &last_error));
    return pick;
}

TEST(a_circle_is_found_at_any_zoom) {
    kw_scene *scene = scene_of(make_circle(0, 0, 1), NULL);
    kw_picker *picker = NULL;
    assert_ok(kw_picker_create(scene, &picker, &last_error));
    for (int power = 0; power <= 9; power += 3) {
        const double span = pow(10, -power);
        const kw_view view = VIEW(.span = span, AT(0.6, 0.8, 0), .perspective = power * 10);
        const kw_pick pick = pick_at(picker, view, 163, 116, 8); /* 5 px out along the radius */
        assert_true(pick.found);
        assert_near(pick.distance, 5, 0.01);
        assert_near(hypot(pick.place.x - 160, pick.place.y - 120), 0, 0.05);
        assert_near(hypot(pick.point[0] - 0.6, pick.point[1] - 0.8), 0, 0.05 * span / 320);
        assert_false(pick_at(picker, view, 163, 116, 4.9).found);
    }
    kw_picker_destroy(picker);
    kw_scene_destroy(scene);
}

TEST(picking_looks_at_few_segments_and_follows_edits) {
    enum {
        SIDE = 100
    };
    kw_scene *scene = NULL;
    assert_ok(kw_scene_create(&scene, &last_error));
    for (int i = 0; i < SIDE * SIDE; i++) {
        const int cell = i * 7919 % (SIDE * SIDE), x = cell % SIDE, y = cell / SIDE; /* scattered */
        scene_take(scene, CURVE(POINTS_2D(x - 0.3, y, x + 0.3, y)), NULL);
    }
    kw_picker *picker = NULL;
    assert_ok(kw_picker_create(scene, &picker, &last_error));
    const kw_view view = VIEW(.span = 10, AT(19, 79, 0));
    const kw_pick pick = pick_at(picker, view, 160, 121, 4);
    assert_int_equal(pick.place.index, 1);
    assert_near(pick.place.u, 0.5, 1e-9);
    assert_in_range(pick.segments_tested, 1, 40);

    assert_ok(kw_scene_remove_curve(scene, 0, &last_error));
    assert_true(pick_at(picker, view, 160, 121, 4).found);
    assert_int_equal(pick_at(picker, view, 160, 121, 4).place.index, 0);
    assert_ok(kw_scene_move_curve_point(scene, 0, 1, DOUBLES(18.7, 79.5, 0), &last_error));
    assert_false(pick_at(picker, view, 160, 121, 4).found);
    assert_near(pick_at(picker, view, 150, 112, 4).place.u, 0.5, 1e-9);
    scene_take(scene, CURVE(POINTS_2D(18.7, 79, 18.7, 80)), NULL);
    assert_int_equal(pick_at(picker, view, 150, 112, 4).place.index, SIDE * SIDE - 1);
    kw_picker_destroy(picker);
    kw_scene_destroy(scene);
}

TEST(a_circles_comb_has_even_teeth_that_point_outward) {
    kw_scene *scene = scene_of(make_circle(0, 0, 2), NULL);
    assert_ok(kw_scene_add_guides(scene, scene, KW_GUIDE_COMB, &last_error));
    kw_curve_desc comb = KW_CURVE_DESC_INIT;
    kw_curve_describe(kw_scene_curve(scene, 1), &comb);
    const double tips = kwi_length3(comb.points + 3);
    assert_true(tips > 2.5);
    for (size_t i = 1; i < comb.point_count; i += 2) {
        assert_near(kwi_length3(comb.points + 3 * i), tips, 1e-12);
    }
    kw_scene_destroy(scene);
}

static kw_picker *picker_of(const kw_scene *scene) {
    kw_picker *picker = NULL;
    assert_ok(kw_picker_create(scene, &picker, &last_error));
    return picker;
}

/* From above, the eye at (0.36, 0.48, 0.8 + d) looks along (x, y, -d) for a pixel's offset. */
TEST(a_sphere_is_hit_where_the_ray_meets_it_at_any_zoom) {
    kw_scene *scene = with_surface(NULL, make_sphere(), NULL);
    kw_picker *picker = picker_of(scene);
    for (int i = 0; i < 8; i++) {
        const double span = pow(1e-3, i >> 1), pixel = span / 320;
        const kw_view view = VIEW(.span = span, AT(0.36, 0.48, 0.8), .perspective = i % 2 * 90);
        const kw_pick pick = pick_at(picker, view, 130, 160, 5);
        assert_true(pick.found);
        assert_int_equal(pick.place.kind, KW_SURFACE);
        const double *p = pick.point, reach = i % 2 ? 1 + (0.8 - p[2]) / (span / 2) : 1;
        assert_near(p[0], 0.36 - 30 * pixel * reach, 0.003 * pixel);
        assert_near(p[1], 0.48 - 40 * pixel * reach, 0.003 * pixel);
        assert_near(p[2], sqrt(1 - p[0] * p[0] - p[1] * p[1]), 1e-15);
        double again[3];
        assert_ok(kw_surface_evaluate(kw_scene_surface(scene, 0), pick.place.u, pick.place.v, again,
                                      NULL, &last_error));
        assert_near(hypot(again[0] - p[0], again[1] - p[1]), 0, 1e-15);
    }
    const kw_view whole = VIEW(.span = 3.2, AT(0, 0, 0));
    assert_near(pick_at(picker, whole, 160, 120, 0).point[2], 1, 1e-9); /* the pole */
    assert_true(pick_at(picker, whole, 259.99, 120, 0).found);          /* the seam */
    assert_false(pick_at(picker, whole, 260.01, 120, 5).found);
    const kw_view inside = VIEW(.span = 1, AT(0, 0, 0), .perspective = 90);
    assert_near(pick_at(picker, inside, 160, 120, 0).point[2], -1, 1e-9);
    kw_picker_destroy(picker);
    kw_scene_destroy(scene);
}

TEST(a_ray_passes_through_a_hole_and_outside_the_range) {
    kw_scene *scene = with_surface(
        NULL,
        with_loop(with_loop(make_square(1), make_circle(0.5, 0.5, 2)), make_circle(0.5, 0.5, 0.25)),
        NULL);
    with_surface(scene, make_square(0),
                 SURFACE_STYLE(.has_range = true, .range = {{0.5, 1}, {0, 1}}));
    kw_picker *picker = picker_of(scene);
    for (int power = 0; power <= 9; power += 3) {
        const kw_view view = VIEW(.span = pow(10, -power), AT(0.3, 0.4, 0));
        assert_near(pick_at(picker, view, 160.03, 119.96, 0).point[2], 1, 1e-15);
        assert_int_equal(pick_at(picker, view, 159.97, 120.04, 0).place.index, 1);
    }
    assert_false(pick_at(picker, VIEW(.span = 3.2, AT(0, 0, 0)), 159, 120, 5).found);
    kw_picker_destroy(picker);
    kw_scene_destroy(scene);
}

TEST(a_curve_wins_unless_a_surface_hides_it) {
    const kw_view view = VIEW(.span = 3.2, AT(0, 0, 0));
    for (int height = -1; height <= 1; height++) {
        kw_scene *scene =
            with_surface(scene_of(make_circle(0, 0, 0.5), NULL), make_square(0.1 * height), NULL);
        kw_picker *picker = picker_of(scene);
        assert_int_equal(pick_at(picker, view, 213, 120, 5).place.kind,
                         height > 0 ? KW_SURFACE : KW_CURVE);
        assert_int_equal(pick_at(picker, view, 216, 120, 5).place.kind, KW_SURFACE);
        kw_picker_destroy(picker);
        kw_scene_destroy(scene);
    }
}

TEST(picking_looks_at_few_patches_and_follows_edits) {
    enum {
        SIDE = 41
    };
    double points[SIDE][SIDE][3] = {0};
    for (int i = 0; i < SIDE * SIDE; i++) {
        const int row = i / SIDE, column = i % SIDE;
        points[row][column][0] = row;
        points[row][column][1] = column;
    }
    kw_scene *scene = with_surface(NULL, make_square(1), NULL);
    with_surface(scene,
                 SURFACE(.degree = {1, 1}, .point_count = {SIDE, SIDE}, .points = (double *)points),
                 NULL);
    kw_picker *picker = picker_of(scene);
    const kw_view view = VIEW(.span = 50, AT(7.5, 9.5, 0));
    const kw_pick pick = pick_at(picker, view, 160, 120, 5);
    assert_true(pick.found);
    assert_in_range(pick.patches_tested, 1, 32);
    assert_ok(kw_scene_remove_surface(scene, 0, &last_error));
    assert_int_equal(pick_at(picker, view, 160, 120, 5).place.index, 0);
    assert_ok(kw_scene_move_surface_point(scene, 0, 7 * SIDE + 9, DOUBLES(7, 9, 4), &last_error));
    assert_near(pick_at(picker, view, 160, 120, 5).point[2], 1, 0.01);
    kw_picker_destroy(picker);
    kw_scene_destroy(scene);
}

/* A sphere and its equator's circle, twice in a pair that is mirrored, stretched and far away. */
TEST(a_pick_names_the_object_and_skips_hidden_ones) {
    kw_scene *scene = with_surface(NULL, make_square(0), NULL);
    kw_scene *ball = with_surface(add_part(scene, "ball"), make_sphere(), NULL),
             *pair = add_part(scene, "pair");
    scene_take(ball, make_circle(0, 0, 0.5), NULL);
    scene_take(ball, make_circle(0, 0, 1.2), NULL);
    add_object(pair, OBJECT(ball));
    const kw_object_id second = add_object(pair, OBJECT(ball, SHIFT(3, 0, 0)));
    add_object(scene, OBJECT(pair, SHIFT(1e6 - 6, 0, 9), .hidden = true));
    const kw_object_id outer = add_object(
        scene, OBJECT(pair, .matrix = {-2, 0, 0, 0, 0, 1, 0, 0, 0, 0, 3, 0, 1e6, 0, 0, 1}));
    kw_picker *picker = picker_of(scene);

    kw_pick pick =
        pick_at(picker, VIEW(.span = 1e-3, AT(1e6 - 6 - 2 * 0.36, 0.48, 0)), 160, 120, 0);
    assert_true(pick.found && pick.part == ball && pick.object == second && pick.depth == 2);
    assert_true(pick.path[0] == outer && pick.path[1] == second);
    assert_int_equal(pick.place.index, 4);
    assert_near(pick.point[2], 3 * 0.8, 1e-7);
    assert_near(hypot(pick.place.x - 160, pick.place.y - 120), 0, 0.003);

    const kw_view view = VIEW(.span = 8, AT(1e6 - 6, 0, 0)); /* 40 pixels a unit */
    assert_int_equal(pick_at(picker, view, 160, 100, 3).place.kind, KW_SURFACE);
    pick = pick_at(picker, view, 160 + 96 + 2, 120, 3);
    assert_true(pick.place.kind == KW_CURVE && pick.place.index == 7 && pick.index_in_part == 1);
    assert_near(pick.distance, 2, 0.003);

    assert_ok(kw_scene_set_object(scene, second, OBJECT(ball, SHIFT(3, 0, 0), .hidden = true),
                                  &last_error));
    assert_false(pick_at(picker, view, 160, 100, 3).found);
    pick = pick_at(picker, VIEW(.span = 8, AT(0, 0, 0)), 160, 120, 0);
    assert_true(pick.part == scene && pick.object == 0 && pick.depth == 0 && !pick.path);
    kw_picker_destroy(picker);
    kw_scene_destroy(scene);
}

static size_t random_index(random_source *random, size_t count) {
    return (size_t)random_below(random, (int)count);
}

static void edit_splines(random_source *random, kw_scene *part) {
    const size_t curve = random_index(random, kw_scene_curve_count(part)),
                 surface = random_index(random, kw_scene_surface_count(part));
    const double to[3] = {random_between(random, -3, 3), random_between(random, -3, 3),
                          random_between(random, -3, 3)};
    kw_curve *new_curve = random_curve(random, 2, SPATIAL);
    kw_surface *new_surface = random_surface(random, 1, 2, 0);
    const size_t choice = random_index(random, 5);
    if (choice == 0 || kw_scene_curve_count(part) == 0) {
        assert_ok(kw_scene_insert_curve(part, curve, new_curve, NULL, &last_error));
        assert_ok(kw_scene_insert_surface(part, surface, new_surface, NULL, &last_error));
    } else if (choice == 1) {
        assert_ok(kw_scene_remove_curve(part, curve, &last_error));
        assert_ok(kw_scene_remove_surface(part, surface, &last_error));
    } else if (choice == 2) {
        assert_ok(kw_scene_replace_curve(part, curve, new_curve, NULL, &last_error));
        assert_ok(kw_scene_replace_surface(part, surface, new_surface, NULL, &last_error));
    } else {
        assert_ok(kw_scene_move_curve_point(part, curve, random_index(random, 3), to, &last_error));
        assert_ok(
            kw_scene_move_surface_point(part, surface, random_index(random, 6), to, &last_error));
    }
    kw_curve_destroy(new_curve);
    kw_surface_destroy(new_surface);
}

static void edit_objects(random_source *random, kw_scene *holder, const kw_scene *part) {
    const size_t count = kw_scene_object_count(holder), choice = random_index(random, 3);
    const kw_object_id id = kw_scene_object_id(holder, random_index(random, count));
    const double x = random_between(random, -4, 4), y = random_between(random, -4, 4);
    const kw_object *object =
        OBJECT(part, SHIFT(x, y, x / 7), .hidden = random_index(random, 5) == 0);
    if (count < 2 || choice == 0) {
        add_object(holder, object);
    } else if (choice == 1) {
        assert_ok(kw_scene_remove_object(holder, id, &last_error));
    } else {
        assert_ok(kw_scene_set_object(holder, id, object, &last_error));
    }
}

TEST(a_picker_that_followed_edits_agrees_with_a_new_one) {
    random_source random = {11};
    kw_scene *scene = scene_of(make_arch(), NULL);
    with_surface(scene, make_sphere(), NULL);
    kw_scene *parts[3] = {scene, add_part(scene, "middle"), add_part(scene, "leaf")};
    kw_picker *picker = picker_of(scene);
    const kw_view view = VIEW(.span = 14, AT(0, 0, 0), ORBIT(20, 60));
    int found = 0;
    for (int round = 0; round < 100; round++) {
        for (size_t edits = 1 + random_index(&random, 5); edits > 0; edits--) {
            const size_t choice = random_index(&random, 5);
            if (choice < 3) {
                edit_splines(&random, parts[choice]);
            } else {
                edit_objects(&random, parts[choice - 3], parts[choice - 2]);
            }
        }
        kw_picker *fresh = picker_of(scene);
        for (int i = 0; i < 12; i++) {
            const double x = random_between(&random, 40, 280), y = random_between(&random, 40, 200);
            const kw_pick got = pick_at(picker, view, x, y, i % 2 * 4),
                          expected = pick_at(fresh, view, x, y, i % 2 * 4);
            assert_true(got.found == expected.found && got.place.kind == expected.place.kind);
            assert_near(got.distance, expected.distance, 0.02);
            kw_placement placement = KW_PLACEMENT_INIT;
            if (got.found) {
                /* Of surfaces that coincide it may be any, so their points are compared. */
                assert_true(got.place.kind == KW_CURVE ||
                            kwi_distance3(got.point, expected.point) < 1e-3);
                assert_true(
                    kw_scene_locate(scene, got.place.kind, got.place.index, &placement, NULL));
                assert_true(placement.part == got.part && !placement.hidden);
                assert_int_equal(placement.first[got.place.kind] + got.index_in_part,
                                 got.place.index);
                found++;
            }
        }
        kw_picker_destroy(fresh);
    }
    assert_true(found > 300);
    kw_picker_destroy(picker);
    kw_scene_destroy(scene);
}

TEST(a_part_is_indexed_once_and_an_edit_refits_only_its_boxes) {
    kw_scene *scene = scene_of(make_arch(), NULL), *ring = add_part(scene, "ring");
    scene_take(ring, make_circle(0, 0, 1), NULL);
    for (int i = 0; i < 1000; i++) {
        add_object(scene, OBJECT(ring, SHIFT(3.0 * i, 0, 0)));
        scene_take(scene, make_circle(3.0 * i, 5, 1), NULL);
    }
    kwi_scene_index index = {0};
    assert_ok(kwi_scene_index_follow(&index, scene, &last_error));
    kwi_placements_number(&index.placements);
    assert_int_equal(index.parts.items[ring->serial].kinds[KW_CURVE].spans.count, 4);

    assert_ok(kw_scene_move_curve_point(scene, 500, 1, DOUBLES(0, 9, 0), &last_error));
    assert_ok(kw_scene_set_object(scene, kw_scene_object_id(scene, 7), OBJECT(ring, .hidden = true),
                                  &last_error));
    assert_ok(kwi_scene_index_follow(&index, scene, &last_error));
    const kwi_span_index *own = &index.parts.items[0].kinds[KW_CURVE];
    assert_int_equal(own->boxes.changes, 1); /* a rebuild would leave 0 */
    assert_int_equal(index.placements.boxes.changes, 2);
    assert_true(index.placements.numbered);

    assert_ok(kw_scene_remove_curve(scene, 3, &last_error));
    assert_ok(kwi_scene_index_follow(&index, scene, &last_error));
    assert_int_equal(own->boxes.changes, 1 + 4);
    kwi_scene_index_free(&index);
    kw_scene_destroy(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_circle_is_found_at_any_zoom),
        cmocka_unit_test(picking_looks_at_few_segments_and_follows_edits),
        cmocka_unit_test(a_sphere_is_hit_where_the_ray_meets_it_at_any_zoom),
        cmocka_unit_test(a_ray_passes_through_a_hole_and_outside_the_range),
        cmocka_unit_test(a_curve_wins_unless_a_surface_hides_it),
        cmocka_unit_test(picking_looks_at_few_patches_and_follows_edits),
        cmocka_unit_test(a_pick_names_the_object_and_skips_hidden_ones),
        cmocka_unit_test(a_picker_that_followed_edits_agrees_with_a_new_one),
        cmocka_unit_test(a_part_is_indexed_once_and_an_edit_refits_only_its_boxes),
        cmocka_unit_test(a_circles_comb_has_even_teeth_that_point_outward),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
