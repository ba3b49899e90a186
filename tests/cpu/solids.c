/* Which surfaces close a solid, held to volumes, areas and edges that are known. */
#include "tests/support/support.h"

#include "cpu/scene/solids.h"

#include <knotwork/solids.h>
#include <knotwork/surface_ops.h>

typedef struct census {
    size_t solids, faces, edges, cavities;
    double volume, area;
} census;

/* Takes the scene over. */
static census count_solids(kw_scene *scene, const double *matrix) {
    kw_solids *solids = NULL;
    assert_ok(kw_scene_find_solids(scene, &solids, &last_error));
    census found = {.solids = kw_solids_count(solids)};
    for (size_t i = 0; i < found.solids; i++) {
        kw_solid solid = KW_SOLID_INIT;
        double volume = 0, area = 0;
        kw_solids_describe(solids, i, &solid);
        assert_ok(kw_solids_measure(solids, i, matrix, &volume, &area, &last_error));
        found.faces += solid.face_count;
        found.edges += solid.edge_count;
        found.cavities += solid.cavity_count;
        found.volume += volume;
        found.area += area;
    }
    kw_solids_destroy(solids);
    kw_scene_destroy(scene);
    return found;
}

static kw_scene *with_cube(kw_scene *scene, double x, double half) {
    return with_box(scene, DOUBLES(x - half, -half, -half), DOUBLES(x + half, half, half));
}

/* 0 and 1 reverse u and v, and 2 swaps them. */
static void turn_face(kw_scene *scene, size_t index, int way) {
    kw_surface *copy = NULL;
    assert_ok(kw_surface_copy(kw_scene_surface(scene, index), &copy, &last_error));
    assert_ok(way == 2 ? kw_surface_transpose(copy, &last_error)
                       : kw_surface_reverse(copy, (kw_direction)way, &last_error));
    assert_ok(kw_scene_replace_surface(scene, index, copy, NULL, &last_error));
    kw_surface_destroy(copy);
}

TEST(a_box_is_found_however_its_faces_are_turned) {
    random_source random = {3};
    for (int run = 0; run < 20; run++) {
        const double x = run % 2 ? 1e6 : 0;
        kw_scene *scene = with_box(NULL, DOUBLES(x, 0, 0), DOUBLES(x + 1, 2, 3));
        bool turned[6] = {0};
        for (int i = 0; i < run; i++) {
            const int face = random_below(&random, 6);
            turn_face(scene, (size_t)face, random_below(&random, 3));
            turned[face] ^= true;
        }
        kw_solids *solids = NULL;
        kw_solid solid = KW_SOLID_INIT;
        assert_ok(kw_scene_find_solids(scene, &solids, &last_error));
        kw_solids_describe(solids, 0, &solid);
        assert_int_equal(solid.face_count, 6);
        assert_memory_equal(solid.reversed, turned, sizeof turned);
        int shared[6][6] = {{0}};
        for (const size_t *pair = solid.edge_faces; pair < solid.edge_faces + 2 * solid.edge_count;
             pair += 2) {
            shared[pair[0]][pair[1]]++;
            shared[pair[1]][pair[0]]++;
        }
        for (int i = 0; i < 36; i++) {
            assert_int_equal(shared[i / 6][i % 6], i / 6 % 3 != i % 3);
        }
        kw_solids_destroy(solids);
        const census found = count_solids(scene, NULL);
        assert_near(found.volume, 6, 1e-9);
        assert_near(found.area, 22, 1e-9);
    }
}

TEST(curved_solids_are_measured_exactly) {
    census found = count_solids(with_peg(NULL), NULL);
    assert_near(found.volume, 2 * KWI_PI, 1e-8);
    assert_near(found.area, (5 + sqrt(2)) * KWI_PI, 1e-8);
    /* A mirrored spheroid with the semi-axes 1, 1 and 2, whose eccentricity is sin(pi / 3). */
    found = count_solids(with_surface(NULL, make_sphere(), NULL),
                         DOUBLES(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, -2, 0, 5, 6, 7, 1));
    assert_int_equal(found.edges, 1);
    assert_near(found.volume, 8 * KWI_PI / 3, 1e-8);
    assert_near(found.area, 2 * KWI_PI * (1 + 2 * (KWI_PI / 3) / sin(KWI_PI / 3)), 1e-8);
}

static kw_scene *box_with_lid(kw_surface *lid) {
    kw_scene *scene = with_cube(NULL, 0, 1);
    assert_ok(kw_scene_remove_surface(scene, 5, &last_error));
    return lid ? with_surface(scene, lid, NULL) : scene;
}

TEST(what_is_open_or_holds_nothing_is_no_solid) {
    assert_int_equal(count_solids(box_with_lid(NULL), NULL).solids, 0);
    assert_int_equal(count_solids(box_with_lid(make_square(1.001)), NULL).solids, 1);
    assert_int_equal(count_solids(box_with_lid(make_square(1.01)), NULL).solids, 0);
    kw_surface *pierced =
        with_loop(make_square(1), CURVE(.degree = 1, POINTS_2D(0, 0, 1, 0, 1, 1, 0, 1)));
    with_loop(pierced, make_circle(0.5, 0.5, 1e-3));
    assert_int_equal(count_solids(box_with_lid(pierced), NULL).solids, 0);
    kw_scene *sheets = with_surface(with_surface(NULL, make_square(0), NULL), make_square(0), NULL);
    assert_int_equal(count_solids(sheets, NULL).solids, 0);
}

TEST(one_border_may_run_along_several) {
    kw_surface *whole = make_square(1), *parts[2];
    assert_ok(kw_surface_split(whole, KW_U, 0.3, &parts[0], &parts[1], &last_error));
    kw_surface_destroy(whole);
    const census found = count_solids(with_surface(box_with_lid(parts[0]), parts[1], NULL), NULL);
    assert_int_equal(found.faces, 7);
    assert_int_equal(found.edges, 15);
    assert_near(found.volume, 8, 1e-9);
}

TEST(solids_may_touch_and_nest) {
    census found = count_solids(with_cube(with_cube(NULL, 0, 1), 2, 1), NULL);
    assert_int_equal(found.solids, 2);
    assert_near(found.volume, 16, 1e-9);
    found = count_solids(with_cube(with_cube(NULL, 0, 2), 0, 1), NULL);
    assert_int_equal(found.solids, 2);
    assert_near(found.volume, 72, 1e-9);
    kw_scene *hollow = with_cube(with_cube(NULL, 0, 1), 0, 2);
    for (size_t i = 0; i < 6; i++) {
        turn_face(hollow, i, 2);
    }
    found = count_solids(hollow, NULL);
    assert_true(found.solids == 1 && found.cavities == 1);
    assert_near(found.volume, 56, 1e-9);
}

/* Of a zigzag profile, turned round the z axis. The wall is the same width at each height. */
static kw_surface *bellows(random_source *random, double wall) {
    double points[83][3] = {{0}};
    for (int i = 0; i <= 40; i++) {
        points[i][0] = random_between(random, 1, 2);
        points[81 - i][0] = points[i][0] + wall;
        points[i][2] = points[81 - i][2] = i / 10.0;
    }
    points[82][0] = points[0][0];
    kw_curve *profile = CURVE(.degree = 1, .point_count = 83, .points = (double *)points);
    kw_surface *made = NULL;
    assert_ok(kw_surface_make_revolution(profile, DOUBLES(0, 0, 0), DOUBLES(0, 0, 1), 360, &made,
                                         &last_error));
    kw_curve_destroy(profile);
    return made;
}

TEST(a_thin_wall_of_many_spans_faces_outward) {
    random_source random = {11};
    for (int run = 0; run < 60; run++) {
        kw_scene *scene = with_surface(NULL, bellows(&random, 0.01), NULL);
        if (run % 2) {
            turn_face(scene, 0, 2);
        }
        kwi_topology topology;
        assert_ok(kwi_scene_topology(scene, &topology, &last_error));
        assert_int_equal(topology.shells.count, 1);
        assert_int_equal(topology.faces.items[0].reversed, run % 2 == 0);
        kwi_topology_free(&topology);
        kw_scene_destroy(scene);
    }
}

TEST(a_cavity_may_nearly_fill_its_solid) {
    for (int run = 0; run < 8; run++) {
        const double r = 0.9999, c = r * cos(run), s = r * sin(run);
        kw_surface *balls[2] = {make_sphere(), make_sphere()};
        assert_ok(kw_surface_transform(
            balls[1], DOUBLES(-r, 0, 0, 0, 0, c, s, 0, 0, -s, c, 0, 0, 0, 0, 1), &last_error));
        assert_ok(kw_surface_subdivide(balls[run % 2], KW_U, 2, &last_error));
        const census found =
            count_solids(with_surface(with_surface(NULL, balls[0], NULL), balls[1], NULL), NULL);
        assert_int_equal(found.cavities, 1);
        assert_near(found.volume, 4 * KWI_PI / 3 * (1 - r * r * r), 1e-8);
    }
}

/* Labels a box that is the whole scene, with each edge numbered by its middle. */
static kw_scene *labelled(kw_scene *box, double tolerance) {
    for (uint32_t i = 0; i < 6; i++) {
        kw_surface *face = &box->surfaces.items[i].surface;
        face->labels = (kwi_brep_labels){i, 6, tolerance, false, {0}};
        for (int side = 0; side < 4; side++) {
            static const double middles[4][2] = {{0.5, 0}, {1, 0.5}, {0.5, 1}, {0, 0.5}};
            double at[3];
            assert_ok(kw_surface_evaluate(face, middles[side][0], middles[side][1], at, NULL,
                                          &last_error));
            const double number = 14 + round(at[0]) + 3 * round(at[1]) + 9 * round(at[2]);
            assert_true(KWI_PUSH(face->labels.edges, (uint32_t)number));
        }
    }
    return box;
}

TEST(labels_bridge_the_files_tolerance_and_are_checked) {
    assert_int_equal(count_solids(labelled(box_with_lid(make_square(1.01)), 0.01), NULL).solids, 1);
    assert_int_equal(count_solids(labelled(box_with_lid(make_square(1.2)), 9), NULL).solids, 0);
    /* A lid that meets the walls but for one ridge. */
    double points[11][2][3];
    for (int i = 0; i < 22; i++) {
        const int row = i / 2;
        memcpy(points[row][i % 2], DOUBLES(row / 5.0 - 1, i % 2 ? 1 : -1, row == 8 ? 1.1 : 1),
               sizeof(double[3]));
    }
    kw_surface *bent =
        SURFACE(.degree = {1, 1}, .point_count = {11, 2}, .points = (double *)points);
    assert_int_equal(count_solids(labelled(box_with_lid(bent), 0), NULL).solids, 0);

    kw_scene *scene = labelled(with_cube(NULL, 0, 1), 0);
    scene->surfaces.items[0].surface.labels.edges.items[0] = 26; /* another edge's */
    assert_near(count_solids(scene, NULL).volume, 8, 1e-9);
    scene = with_cube(NULL, 0, 1);
    for (size_t i = 0; i < 6; i++) {
        turn_face(scene, i, 2);
    }
    assert_near(count_solids(labelled(scene, 0), NULL).volume, 8, 1e-9); /* inside out */
}

TEST(labels_follow_a_face_that_is_turned) {
    kw_scene *scene = labelled(with_cube(NULL, 0, 1), 0);
    for (int way = 0; way < 3; way++) {
        turn_face(scene, (size_t)way, way);
    }
    for (size_t i = 0; i < 6; i++) {
        kw_surface *face = &scene->surfaces.items[i].surface;
        assert_ok(kw_surface_transform(
            face, DOUBLES(-1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1), &last_error));
        assert_int_equal(face->labels.inward, i >= 3);
    }
    kwi_topology topology;
    assert_ok(kwi_scene_topology(scene, &topology, &last_error));
    const kwi_coedge *coedges = topology.coedges.items;
    for (size_t i = 0; i < 24; i++) {
        assert_true(coedges[i].label != 0 && coedges[i].label == coedges[coedges[i].partner].label);
    }
    for (size_t i = 0; i < 6; i++) {
        assert_int_equal(topology.faces.items[i].reversed, i >= 3);
    }
    kwi_topology_free(&topology);
    kw_scene_destroy(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_box_is_found_however_its_faces_are_turned),
        cmocka_unit_test(curved_solids_are_measured_exactly),
        cmocka_unit_test(what_is_open_or_holds_nothing_is_no_solid),
        cmocka_unit_test(one_border_may_run_along_several),
        cmocka_unit_test(solids_may_touch_and_nest),
        cmocka_unit_test(a_thin_wall_of_many_spans_faces_outward),
        cmocka_unit_test(a_cavity_may_nearly_fill_its_solid),
        cmocka_unit_test(labels_bridge_the_files_tolerance_and_are_checked),
        cmocka_unit_test(labels_follow_a_face_that_is_turned),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
