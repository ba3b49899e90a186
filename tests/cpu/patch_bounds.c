/* The bounds on a stored patch, against its triangles' measured distance from de Boor. */
#include "tests/support/support.h"

#include "cpu/tessellate/surfaces/patch_bound.h"

typedef struct patch {
    kw_surface *surface;
    kwi_patch_bound bound;
} patch;

/* Takes homogeneous points. */
static patch make_patch(const int degrees[2], const double *net) {
    double points[3 * 100], weights[100];
    const size_t counts[2] = {(size_t)degrees[0] + 1, (size_t)degrees[1] + 1};
    for (size_t i = 0; i < 3 * counts[0] * counts[1]; i++) {
        weights[i / 3] = net[4 * (i / 3) + 3];
        points[i] = net[4 * (i / 3) + i % 3] / weights[i / 3];
    }
    return (patch){SURFACE(.degree = {degrees[0], degrees[1]},
                           .point_count = {counts[0], counts[1]}, .points = points,
                           .weights = weights),
                   kwi_patch_bound_of(degrees, net)};
}

static patch random_patch(random_source *random, int trial) {
    const int degrees[2] = {1 + trial % 9, 1 + random_below(random, 9)};
    double net[4 * 100], *point = net;
    for (int i = 0; i <= degrees[0]; i++) {
        for (int j = 0; j <= degrees[1]; j++, point += 4) {
            point[3] = trial % 2 ? random_between(random, 0.6, 1.6) : 1;
            point[0] = point[3] * (i + random_between(random, -0.2, 0.2));
            point[1] = point[3] * (j + random_between(random, -0.2, 0.2));
            point[2] = point[3] * random_between(random, -0.5, 0.5);
        }
    }
    return make_patch(degrees, net);
}

/* At the middles of each cell's sides and of both its diagonals, where a triangle is furthest. */
static double measured_error(const kw_surface *surface, const double levels[2]) {
    static const int ends[6][4] = {{0, 0, 1, 0}, {0, 0, 0, 1}, {1, 0, 1, 1},
                                   {0, 1, 1, 1}, {0, 0, 1, 1}, {1, 0, 0, 1}};
    double worst = 0;
    for (int cell = 0; cell < 6 * (int)(levels[0] * levels[1]); cell++) {
        const int *end = ends[cell % 6], i = cell / 6 % (int)levels[0],
                  j = cell / 6 / (int)levels[0];
        double points[3][3];
        for (int k = 0; k < 3; k++) {
            assert_ok(kw_surface_evaluate(surface,
                                          (i + (end[0] * (2 - k) + end[2] * k) / 2.0) / levels[0],
                                          (j + (end[1] * (2 - k) + end[3] * k) / 2.0) / levels[1],
                                          points[k], NULL, &last_error));
        }
        for (int c = 0; c < 3; c++) {
            points[0][c] = (points[0][c] + points[2][c]) / 2;
        }
        worst = fmax(worst, kwi_distance3(points[0], points[1]));
    }
    return worst;
}

TEST(the_levels_keep_to_the_tolerance_and_use_much_of_it) {
    const double tolerance = 0.05, scale = sqrt(1 / tolerance);
    random_source random = {5};
    double total = 0;
    for (int trial = 0; trial < 36; trial++) {
        const patch made = random_patch(&random, trial);
        double levels[2];
        kwi_patch_steps(&made.bound, scale, levels);
        levels[KW_V] = ceil(levels[KW_V]);
        levels[KW_U] = ceil(levels[KW_U]);
        assert_at_most(measured_error(made.surface, levels), tolerance);
        levels[KW_U] = ceil(kwi_patch_steps_beside(&made.bound, scale, KW_U, levels[KW_V]));
        const double error = measured_error(made.surface, levels);
        assert_at_most(error, tolerance);
        total += error;
        kw_surface_destroy(made.surface);
    }
    assert_at_most(0.4 * tolerance, total / 36);
}

TEST(a_cylinder_takes_one_step_along_any_length) {
    const double w = sqrt(0.5), length = 1e4;
    const patch quarter =
        make_patch((const int[2]){2, 1}, DOUBLES(1, 0, 0, 1, 1, 0, length, 1, w, w, 0, w, w, w,
                                                 w * length, w, 0, 1, 0, 1, 0, 1, length, 1));
    double levels[2];
    kwi_patch_steps(&quarter.bound, sqrt(1 / 1e-3), levels);
    assert_at_most(levels[KW_V], 1);
    /* A chord of the angle a is a^2 / 8 from the unit circle, so no fewer than 17.6 would do. */
    assert_in_range(ceil(kwi_patch_steps_beside(&quarter.bound, sqrt(1 / 1e-3), KW_U, 1)), 18, 21);
    kw_surface_destroy(quarter.surface);
}

TEST(the_cone_holds_every_normal) {
    random_source random = {6};
    int cones = 0;
    for (int trial = 0; trial < 90; trial++) {
        const patch made = random_patch(&random, trial);
        const kwi_cone *cone = &made.bound.normals;
        cones += cone->cosine > 0;
        for (int i = 0; i < 100 && cone->cosine > 0; i++) {
            double point[3], normal[3];
            assert_ok(kw_surface_evaluate(made.surface, i % 10 / 9.0, floor(i / 10.0) / 9, point,
                                          normal, &last_error));
            assert_at_most(cone->cosine,
                           kwi_dot3(normal, DOUBLES(cone->axis[0], cone->axis[1], cone->axis[2])));
        }
        kw_surface_destroy(made.surface);
    }
    assert_true(cones > 20);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_levels_keep_to_the_tolerance_and_use_much_of_it),
        cmocka_unit_test(a_cylinder_takes_one_step_along_any_length),
        cmocka_unit_test(the_cone_holds_every_normal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
