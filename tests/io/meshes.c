/* The mesher, held to areas, volumes and distances from geometry, and the files that it fills. */
#include "tests/io/scratch.h"

#include <knotwork/mesh.h>

#define MESH_OPTIONS(...) (&(kw_mesh_options){.size = sizeof(kw_mesh_options), __VA_ARGS__})
#define POLYGON(...) CURVE(.degree = 1, POINTS_2D(__VA_ARGS__))
#define BOX(x0, y0, x1, y1) POLYGON(x0, y0, x1, y0, x1, y1, x0, y1)

typedef struct measured {
    kw_mesh *mesh;
    kw_mesh_desc desc;
    double area, volume;
    double border; /* the length of the edges that no other runs against */
    size_t repeated_edges;
} measured;

static const double *corner(const measured *of, size_t triangle, size_t k) {
    return of->desc.points + 3 * (size_t)of->desc.triangles[3 * triangle + k % 3];
}

static int compare_edges(const void *a, const void *b) {
    return memcmp(a, b, sizeof(double[6]));
}

static measured measure(kw_mesh *mesh) {
    measured made = {.mesh = mesh, .desc = KW_MESH_DESC_INIT};
    kw_mesh_describe(mesh, &made.desc);
    const size_t count = 3 * made.desc.triangle_count;
    double(*edges)[6] = kwi_allocate(count, sizeof *edges);
    for (size_t i = 0; i < count; i++) {
        double ab[3], ac[3], normal[3];
        memcpy(edges[i], corner(&made, i / 3, i), sizeof ab);
        memcpy(edges[i] + 3, corner(&made, i / 3, i + 1), sizeof ab);
        kwi_subtract3(edges[i] + 3, edges[i], ab);
        kwi_subtract3(corner(&made, i / 3, i + 2), edges[i], ac);
        kwi_cross3(ab, ac, normal);
        assert_true(kwi_length3(normal) > 0);
        made.area += kwi_length3(normal) / 6;
        made.volume += kwi_dot3(normal, edges[i]) / 18;
    }
    qsort(edges, count, sizeof *edges, compare_edges);
    for (size_t i = 0; i < count; i++) {
        const double *e = edges[i], back[6] = {e[3], e[4], e[5], e[0], e[1], e[2]};
        made.repeated_edges += i > 0 && compare_edges(e, edges[i - 1]) == 0;
        made.border +=
            bsearch(back, edges, count, sizeof *edges, compare_edges) ? 0 : kwi_distance3(e, e + 3);
    }
    free(edges);
    return made;
}

static measured mesh_of(const kw_surface *surface, double tolerance) {
    kw_mesh *mesh = NULL;
    assert_ok(kw_surface_mesh(surface, MESH_OPTIONS(.tolerance = tolerance), &mesh, &last_error));
    return measure(mesh);
}

/* These two take their subject over, and keep only the numbers. */
static measured figures_of(kw_surface *surface, double tolerance) {
    const measured made = mesh_of(surface, tolerance);
    kw_mesh_destroy(made.mesh);
    kw_surface_destroy(surface);
    return made;
}

static double volume_of(kw_scene *scene) {
    kw_mesh *mesh = NULL;
    assert_ok(kw_scene_mesh(scene, MESH_OPTIONS(.tolerance = 0.002), &mesh, &last_error));
    const measured made = measure(mesh);
    for (size_t t = 0; t < made.desc.triangle_count; t++) {
        double ab[3], ac[3], normal[3];
        kwi_subtract3(corner(&made, t, 1), corner(&made, t, 0), ab);
        kwi_subtract3(corner(&made, t, 2), corner(&made, t, 0), ac);
        kwi_cross3(ab, ac, normal);
        assert_true(kwi_dot3(normal, made.desc.normals + 3 * (size_t)made.desc.triangles[3 * t]) >
                    0);
    }
    kw_mesh_destroy(mesh);
    kw_scene_destroy(scene);
    return made.volume;
}

/* Turns a profile of (radius, z) round the z axis, with u from 0 to 4. Takes the profile over. */
static kw_surface *revolved(kw_curve *profile) {
    kw_curve *circle = make_circle(0, 0, 1);
    kw_curve_desc ring = KW_CURVE_DESC_INIT, cut = KW_CURVE_DESC_INIT;
    kw_curve_describe(circle, &ring);
    kw_curve_describe(profile, &cut);
    double points[81][3], weights[81];
    for (size_t n = 0; n < 9 * cut.point_count; n++) {
        const size_t i = n / cut.point_count, j = n % cut.point_count;
        points[n][0] = ring.points[3 * i] * cut.points[3 * j];
        points[n][1] = ring.points[3 * i + 1] * cut.points[3 * j];
        points[n][2] = cut.points[3 * j + 1];
        weights[n] = ring.weights[i] * (cut.weights ? cut.weights[j] : 1);
    }
    kw_surface *made =
        SURFACE(.degree = {2, cut.degree}, .point_count = {9, cut.point_count},
                .points = (double *)points, .weights = weights, .knots = {ring.knots, cut.knots});
    kw_curve_destroy(circle);
    kw_curve_destroy(profile);
    return made;
}

/* x = u and y = v, from 0 to 10. */
static kw_surface *make_face(void) {
    const kw_knots knots = {.values = DOUBLES(0, 0, 10, 10), .count = 4};
    return SURFACE(.point_count = {2, 2}, .dimension = 2,
                   .points = DOUBLES(0, 0, 0, 10, 10, 0, 10, 10), .knots = {knots, knots});
}

static void blend(const measured *of, const double *values, size_t width, size_t triangle,
                  const double shares[3], double *sum) {
    for (size_t c = 0; c < width; c++) {
        sum[c] = 0;
        for (size_t k = 0; k < 3; k++) {
            sum[c] += shares[k] * values[width * of->desc.triangles[3 * triangle + k] + c];
        }
    }
}

static const double probes[4][3] = {{.5, .5, 0}, {0, .5, .5}, {.5, 0, .5}, {.3, .3, .4}};

TEST(spheres_and_tori_are_watertight_and_within_the_tolerance) {
    for (int run = 0; run < 8; run++) {
        const double tolerance = 0.1 / pow(5, run % 4), ring = run < 4 ? 0 : 0.9;
        const double radius = run < 4 ? 1 : 0.3;
        kw_surface *surface = run < 4 ? make_sphere() : revolved(make_circle(ring, 0, radius));
        const measured made = mesh_of(surface, tolerance);
        double worst = 0, at[3];
        for (size_t i = 0; i < 4 * made.desc.triangle_count; i++) {
            blend(&made, made.desc.points, 3, i / 4, probes[i % 4], at);
            worst = fmax(worst, fabs(hypot(hypot(at[0], at[1]) - ring, at[2]) - radius));
        }
        assert_at_most(worst, tolerance);
        assert_at_most(tolerance / 10, worst);
        assert_true(made.border == 0);
        assert_near(made.volume, run < 4 ? 4 * KWI_PI / 3 : 2 * KWI_PI * KWI_PI * ring * 0.09,
                    made.area * tolerance);
        for (size_t i = 0; i < made.desc.vertex_count; i++) {
            const double *uv = made.desc.parameters + 2 * i;
            double normal[3];
            assert_ok(kw_surface_evaluate(surface, uv[0], uv[1], at, normal, &last_error));
            assert_at_most(kwi_distance3(at, made.desc.points + 3 * i), 1e-14);
            assert_at_most(kwi_distance3(normal, made.desc.normals + 3 * i), 1e-6);
        }
        kw_mesh_destroy(made.mesh);
        kw_surface_destroy(surface);
    }
}

TEST(flat_and_ruled_faces_take_few_triangles) {
    assert_int_equal(figures_of(make_square(0), 1e-5).desc.triangle_count, 2);
    kw_surface *kite =
        SURFACE(.point_count = {2, 2}, .dimension = 2, .points = DOUBLES(0, 0, 0, 1, 1, 0, 3, 2));
    assert_int_equal(figures_of(kite, 1e-5).desc.triangle_count, 2);
    /* A circle needs pi / sqrt(2e-3) = 71 chords. */
    const measured tube = figures_of(revolved(POLYGON(1, 0, 1, 50)), 1e-3);
    assert_in_range(tube.desc.triangle_count, 71, 200);
    const measured cone = figures_of(revolved(POLYGON(1, 0, 0, 5)), 1e-3);
    assert_in_range(cone.desc.triangle_count, 71, 100);
    const measured can = figures_of(revolved(POLYGON(0, 0, 1, 0, 1, 2, 0, 2)), 1e-3);
    assert_true(can.border == 0);
    assert_near(can.volume, 2 * KWI_PI, 4e-3 * KWI_PI);
}

TEST(b41_a_hole_may_be_listed_first) {
    const measured made =
        figures_of(with_loop(with_loop(make_face(), BOX(4, 4, 6, 6)), BOX(0, 0, 10, 10)), 0);
    assert_near(made.area, 96, 1e-6);
    assert_near(made.border, 48, 1e-6);
    assert_int_equal(made.desc.triangle_count, 8);
}

TEST(b42_a_hole_on_a_seam_is_whole) {
    kw_surface *tube = with_loop(revolved(POLYGON(1, 0, 1, 1)), BOX(0, 0, 4, 1));
    tube = with_loop(with_loop(tube, BOX(-.5, .2, .5, .7)), BOX(3.5, .2, 4.5, .7));
    const measured made = figures_of(tube, 1e-4);
    assert_near(made.area, 2 * KWI_PI - KWI_PI / 4, 1e-3);
    assert_near(made.border, 4 * KWI_PI + KWI_PI + 1, 1e-3);
    /* With a hole on one side only, the rest of the seam still has no T-junction. */
    tube =
        with_loop(with_loop(revolved(POLYGON(1, 0, 1, 1)), BOX(0, 0, 4, 1)), BOX(-1, .2, .5, .7));
    assert_near(figures_of(tube, 1e-4).border, 4 * KWI_PI + KWI_PI / 2 + 1, 1e-3);
}

TEST(b43_an_arch_and_its_chord_bound_a_face) {
    assert_near(figures_of(with_loop(make_face(), make_arch()), 1e-5).area, 4.2, 1e-4);
}

TEST(loops_may_touch_nest_repeat_and_miss) {
    kw_surface *face = with_loop(with_loop(make_face(), BOX(-5, -5, 15, 15)), make_circle(5, 5, 5));
    face = with_loop(with_loop(face, make_circle(5, 3, 3)), make_circle(5, 2, 1));
    assert_near(figures_of(face, 1e-4).area, 100 - (25 - 9 + 1) * KWI_PI, 60e-4);
    face = with_loop(with_loop(make_face(), make_circle(5, 5, 2)), make_circle(5, 5, 2));
    assert_int_equal(figures_of(face, 1e-3).desc.triangle_count, 0);
    assert_int_equal(figures_of(with_loop(make_face(), BOX(11, 0, 12, 1)), 0).desc.triangle_count,
                     0);
    assert_near(figures_of(with_loop(make_sphere(), BOX(1, 1, 2, 2)), 1e-3).area, KWI_PI / 2, 3e-3);
}

/* Corners on eighths meet each other, the knots and the border. */
static kw_curve *random_loop(random_source *random) {
    double points[14];
    const bool snapped = random_below(random, 2);
    for (int i = 0; i < 14; i++) {
        points[i] =
            snapped ? (random_below(random, 11) - 1) / 8.0 : random_between(random, -.2, 1.2);
    }
    return CURVE(.degree = 1 + random_below(random, 3), .dimension = 2, .points = points,
                 .point_count = 7);
}

static int cover_count(const measured *of, double u, double v) {
    int count = 0;
    for (size_t t = 0; t < of->desc.triangle_count; t++) {
        bool inside = true;
        for (size_t k = 0; inside && k < 3; k++) {
            const double *a = of->desc.parameters + 2 * (size_t)of->desc.triangles[3 * t + k];
            const double *b =
                of->desc.parameters + 2 * (size_t)of->desc.triangles[3 * t + (k + 1) % 3];
            inside = (b[0] - a[0]) * (v - a[1]) > (b[1] - a[1]) * (u - a[0]);
        }
        count += inside;
    }
    return count;
}

TEST(random_trims_keep_what_the_surface_keeps) {
    const double tolerance = 0.01;
    random_source random = {7};
    for (int run = 0; run < 60; run++) {
        kw_surface *surface = run % 3
                                  ? make_square(0)
                                  : random_surface(&random, 1 + run % 4, 2, run % 2 ? RATIONAL : 0);
        for (int loop = 0; loop <= run % 4; loop++) {
            with_loop(surface, random_loop(&random));
        }
        const measured made = mesh_of(surface, tolerance);
        for (int probe = 0; probe < 100; probe++) {
            const double u = random_between(&random, 0, 1), v = random_between(&random, 0, 1);
            const int count = cover_count(&made, u, v);
            bool explained = count == kw_surface_keeps(surface, u, v);
            for (int k = 1; !explained && k <= 400; k++) { /* a loop must then be near */
                const double reach = tolerance / 2 * k / 400;
                explained =
                    count == kw_surface_keeps(surface, u + reach * cos(k), v + reach * sin(k));
            }
            assert_true(explained);
        }
        for (size_t i = 0; run % 2 == 0 && i < 4 * made.desc.triangle_count; i += 3) {
            double flat[3], uv[2], exact[3];
            blend(&made, made.desc.points, 3, i / 4, probes[i % 4], flat);
            blend(&made, made.desc.parameters, 2, i / 4, probes[i % 4], uv);
            assert_ok(kw_surface_evaluate(surface, uv[0], uv[1], exact, NULL, &last_error));
            assert_at_most(kwi_distance3(flat, exact), tolerance);
        }
        kw_mesh_destroy(made.mesh);
        kw_surface_destroy(surface);
    }
}

TEST(closed_shells_face_outward_and_cavities_inward) {
    const double torus = 2 * KWI_PI * KWI_PI * 3, thin = torus / 4;
    kw_scene *scene = with_surface(NULL, revolved(make_circle(-3, 0, 1)), NULL);
    assert_near(volume_of(with_surface(scene, make_sphere(), NULL)), torus + 4 * KWI_PI / 3, 0.3);
    for (int side = -1; side <= 1; side += 2) {
        scene = with_surface(NULL, revolved(make_circle(3 * side, 0, 1)), NULL);
        with_surface(scene, revolved(make_circle(-3 * side, 0, 0.5)), NULL);
        assert_near(volume_of(scene), torus - thin, 0.3);
    }
    scene = with_surface(NULL, revolved(POLYGON(0, 2, 1, 2, 1, 0)), NULL);
    assert_near(volume_of(with_surface(scene, revolved(POLYGON(1, 0, 0, 0)), NULL)), 2 * KWI_PI,
                0.03);
    /* A pot with a loose lid is turned, and an open tube is not. */
    scene = with_surface(NULL, revolved(POLYGON(1, 2, 1, 0, 0, 0)), NULL);
    assert_true(volume_of(with_surface(scene, revolved(POLYGON(0, 2.1, .9, 2)), NULL)) > 5);
    assert_true(volume_of(with_surface(NULL, revolved(POLYGON(1, 2, 1, 0)), NULL)) < -4);
}

/* Each edge must have one opposite, and no twin that runs its own way. Takes the scene over. */
static measured watertight_mesh_of(kw_scene *scene, double tolerance) {
    kw_mesh *mesh = NULL;
    assert_ok(kw_scene_mesh(scene, MESH_OPTIONS(.tolerance = tolerance), &mesh, &last_error));
    const measured made = measure(mesh);
    assert_true(made.border == 0);
    assert_int_equal(made.repeated_edges, 0);
    kw_scene_destroy(scene);
    return made;
}

TEST(faces_with_unlike_borders_share_their_vertices) {
    for (int run = 0; run < 5; run++) {
        const double tolerance = 0.3 / pow(6, run);
        const measured made = watertight_mesh_of(with_peg(NULL), tolerance);
        assert_near(made.volume, 2 * KWI_PI, made.area * tolerance);
        for (size_t i = 0; i < 4 * made.desc.triangle_count; i++) {
            double at[3];
            blend(&made, made.desc.points, 3, i / 4, probes[i % 4], at);
            const double outside =
                fmax(hypot(at[0], at[1]) - 1, fmax(-at[2], (at[2] - 2 - at[0]) / sqrt(2)));
            assert_at_most(fabs(outside), tolerance);
        }
        kw_mesh_destroy(made.mesh);
    }
}

TEST(a_gap_wider_than_the_tolerance_is_closed) {
    kw_scene *scene = with_box(NULL, DOUBLES(-1, -1, 0), DOUBLES(1, 1, 2));
    assert_ok(kw_scene_remove_surface(scene, 5, &last_error));
    const measured made = watertight_mesh_of(with_surface(scene, make_square(2.001), NULL), 1e-5);
    assert_near(made.volume, 8.002, 0.002);
    kw_mesh_destroy(made.mesh);
}

TEST(placed_solids_face_outward_and_hold_the_tolerance) {
    kw_scene *scene = NULL;
    assert_ok(kw_scene_create(&scene, &last_error));
    const kw_scene *peg = with_peg(add_part(scene, "peg"));
    add_object(scene, OBJECT(peg, SHIFT(0, 90, 0)));
    add_object(scene, OBJECT(peg, .hidden = true));
    add_object(scene, OBJECT(peg, .matrix = {-20, 0, 0, 0, 0, 20, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1}));
    const measured made = watertight_mesh_of(scene, 0.01);
    assert_near(made.volume, 2 * KWI_PI * 401, 80 * KWI_PI * 0.02);
    const size_t *ends = made.desc.surface_ends;
    assert_int_equal(made.desc.surface_count, 9);
    assert_int_equal(ends[5], ends[2]);
    for (size_t i = 4 * ends[5]; i < 4 * ends[6]; i++) {
        double at[3], normal[3];
        blend(&made, made.desc.points, 3, i / 4, probes[i % 4], at);
        blend(&made, made.desc.normals, 3, i / 4, probes[i % 4], normal);
        assert_near(hypot(at[0], at[1]), 20, 0.01);
        assert_near(normal[0] * at[0] + normal[1] * at[1], 20, 0.03);
    }
    kw_mesh_destroy(made.mesh);
}

TEST(ranges_count_and_bad_options_are_refused) {
    kw_surface *sphere = make_sphere();
    kw_mesh *mesh = NULL;
    assert_ok(kw_surface_mesh(sphere, MESH_OPTIONS(.has_range = true, .range = {{0, 2}, {1, 2}}),
                              &mesh, &last_error));
    assert_near(measure(mesh).area, KWI_PI, 0.01);
    kw_mesh_destroy(mesh);
    assert_refused(kw_surface_mesh(sphere, MESH_OPTIONS(.tolerance = 5e-7), &mesh, &last_error),
                   KW_ERROR_LIMIT, "triangles");
    assert_refused(kw_surface_mesh(sphere, MESH_OPTIONS(.tolerance = 1e-30), &mesh, &last_error),
                   KW_ERROR_LIMIT, "too fine");
    assert_refused(kw_surface_mesh(sphere, MESH_OPTIONS(.tolerance = NAN), &mesh, &last_error),
                   KW_ERROR_ARGUMENT, "not a distance");
    assert_refused(kw_surface_mesh(sphere,
                                   MESH_OPTIONS(.has_range = true, .range = {{2, 1}, {0, 1}}),
                                   &mesh, &last_error),
                   KW_ERROR_ARGUMENT, "falls");
    kw_surface_destroy(sphere);
}

static void collect(void *user, const char *message) {
    kwi_buffer_add_text(user, message);
}

TEST(files_hold_the_triangles_and_warn_of_the_rest) {
    kw_scene *scene =
        with_surface(NULL, make_square(100000.1), SURFACE_STYLE(.name = "solid\nv 1"));
    scene_take(scene, POLYGON(0, 0, 3, 4), NULL);
    kwi_buffer warnings = {0}, file = {0};
    kw_save_options options = {
        .size = sizeof options, .on_warning = collect, .user = &warnings, .tolerance = 1e-3};
    assert_ok(kw_scene_save(scene, "a.stl", &options, &last_error));
    assert_contains(warnings.bytes, "cannot hold the tolerance");
    assert_contains(warnings.bytes, "curves are left out (1 curve)");
    assert_ok(kwi_system_read("a.stl", &file, &last_error));
    assert_int_equal(file.size, 84 + 2 * 50);
    assert_memory_equal(file.bytes, "Binary", 6);
    assert_memory_equal(file.bytes + 80, "\2\0\0\0\0\0\0\0\0\0\0\0\0\0\x80\x3f", 16);
    kwi_buffer_free(&file);
    options.mesh = true;
    assert_ok(kw_scene_save(scene, "a.obj", &options, &last_error));
    assert_ok(kwi_system_read("a.obj", &file, &last_error));
    assert_contains(file.bytes, "vn 0 0 1\no solid_v 1\nf 1//1 2//2 3//3\nf 1//1 3//3 4//4\n");
    assert_contains(file.bytes, "v 0 0 0\nv 3 4 0\nl 5 6\n");
    assert_refused(kw_scene_save(scene, "a.svg", &options, &last_error), KW_ERROR_ARGUMENT,
                   "OBJ or STL");
    kwi_buffer_free(&file);
    kwi_buffer_free(&warnings);
    kw_scene_destroy(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(spheres_and_tori_are_watertight_and_within_the_tolerance),
        cmocka_unit_test(flat_and_ruled_faces_take_few_triangles),
        cmocka_unit_test(b41_a_hole_may_be_listed_first),
        cmocka_unit_test(b42_a_hole_on_a_seam_is_whole),
        cmocka_unit_test(b43_an_arch_and_its_chord_bound_a_face),
        cmocka_unit_test(loops_may_touch_nest_repeat_and_miss),
        cmocka_unit_test(random_trims_keep_what_the_surface_keeps),
        cmocka_unit_test(closed_shells_face_outward_and_cavities_inward),
        cmocka_unit_test(faces_with_unlike_borders_share_their_vertices),
        cmocka_unit_test(a_gap_wider_than_the_tolerance_is_closed),
        cmocka_unit_test(placed_solids_face_outward_and_hold_the_tolerance),
        cmocka_unit_test(ranges_count_and_bad_options_are_refused),
        cmocka_unit_test(files_hold_the_triangles_and_warn_of_the_rest),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
