/* Derivatives, basis functions and measurements, against closed forms and independent methods. */
#include "tests/support/support.h"

#include <knotwork/basis.h>
#include <knotwork/measure.h>

#define WITHIN(distance)                                                                           \
    (&(kw_measure_options){.size = sizeof(kw_measure_options), .tolerance = (distance)})

static double length_of(const kw_curve *curve, const kw_measure_options *options) {
    double length = 0;
    assert_ok(kw_curve_length(curve, options, &length, &last_error));
    return length;
}

TEST(derivatives_tables_and_blossoms_agree_with_de_boor) {
    random_source random = {1};
    for (int p = 1; p <= KW_MAX_DEGREE; p++) {
        kw_curve *curve = random_curve(&random, p, SPATIAL | (unsigned)p % 4);
        kw_curve_desc desc = KW_CURVE_DESC_INIT;
        kw_curve_describe(curve, &desc);
        const kw_basis basis = kw_curve_basis(curve);
        double domain[2], d[3][12], controls[40][5], blended[5], same[KW_MAX_DEGREE], blossom[4],
            point[3];
        kw_curve_domain(curve, domain);
        const double u = random_between(&random, domain[0], domain[1]);
        for (int i = 0; i < 3; i++) {
            assert_ok(kw_curve_derivatives(curve, u + (i - 1) * 1e-6, 3, KW_FROM_RIGHT, d[i],
                                           &last_error));
        }
        for (int i = 0; i < 9; i++) {
            assert_near((d[2][i] - d[0][i]) / 2e-6, d[1][i + 3], 1e-5 * (1 + fabs(d[1][i + 3])));
        }
        for (size_t i = 0; i < desc.point_count; i++) {
            controls[i][3] = desc.weights ? desc.weights[i] : 1;
            controls[i][4] = 1;
            for (size_t c = 0; c < 3; c++) {
                controls[i][c] = controls[i][3] * desc.points[3 * i + c];
            }
            same[i % KW_MAX_DEGREE] = u;
        }
        kw_basis_table *table = NULL;
        assert_ok(kw_basis_table_create(&basis, &u, 1, 0, KW_FROM_RIGHT, &table, &last_error));
        assert_ok(
            kw_basis_table_apply(table, controls[0], desc.point_count, 5, blended, &last_error));
        assert_ok(kw_curve_blossom(curve, u, KW_FROM_RIGHT, same, (size_t)p, blossom, &last_error));
        assert_ok(kw_curve_evaluate_many(curve, &u, 1, point, &last_error));
        assert_near(blended[4], 1, 1e-14);
        for (int c = 0; c < 3; c++) {
            assert_near(blended[c] / blended[3], point[c], 1e-13);
            assert_near(blossom[c] / blossom[3], point[c], 1e-13);
        }
        assert_refused(kw_curve_evaluate_many(curve, DOUBLES(u, NAN), 2, d[0], &last_error),
                       KW_ERROR_DOMAIN, "index 1: parameter nan");
        kw_basis_table_destroy(table);
        kw_curve_destroy(curve);
    }
}

TEST(a_circle_is_measured_at_any_scale) {
    for (int exponent = -200; exponent <= 100; exponent += 100) {
        const double r = pow(10, exponent);
        kw_curve *circle = make_circle(0, 0, r);
        for (int digits = 1; digits <= 13; digits++) {
            assert_near(length_of(circle, WITHIN(r * pow(10, -digits))) / r, 2 * KWI_PI,
                        pow(10, -digits));
        }
        double u[8];
        assert_ok(kw_curve_divide(circle, NULL, 8, u, &last_error));
        for (int i = 0; i < 8; i++) {
            kw_frenet frame;
            assert_ok(kw_curve_frenet(circle, u[i], KW_FROM_LEFT, &frame, &last_error));
            assert_near(frame.curvature * r, 1, 1e-13);
            assert_near(frame.point[1] / r, sin(2 * KWI_PI * i / 7), 1e-9);
            assert_near(frame.normal[0], -cos(2 * KWI_PI * i / 7), 1e-9);
        }
        kw_nearest found;
        assert_ok(kw_curve_nearest(circle, NULL, DOUBLES(-3 * r, 4 * r, 0), &found, &last_error));
        assert_near(found.point[0] / r, -0.6, 1e-13);
        kw_curve_destroy(circle);
    }
}

TEST(lengths_hold_across_cusps_and_odd_weights) {
    /* (t^2, t^3) for t from -1 to 1, cut so that its cusp comes ever nearer an end. */
    kw_curve *cusp = CURVE(POINTS_2D(1, -1, -1.0 / 3, 1, -1.0 / 3, -1, 1, 1));
    for (int i = 0; i < 20; i++) {
        const double t = ldexp(0.9, -i);
        const kw_measure_options part = {sizeof part, 1e-12, true, {0, (1 + t) / 2}};
        assert_near(length_of(cusp, &part), (pow(13, 1.5) + pow(4 + 9 * t * t, 1.5) - 16) / 27,
                    1e-12);
    }
    kw_curve *half =
        CURVE(.degree = 2, POINTS_2D(1, 0, 0, 1, -1, 0), WEIGHTS(1, 0, 1), .homogeneous = true);
    kw_curve *most = CURVE(.degree = 2, POINTS_2D(1, 0, 1, 1, 0, 1), WEIGHTS(1, -sqrt(0.5), 1));
    kw_curve *sharp = CURVE(.degree = 2, POINTS_2D(1, 0, 1, 1, 0, 1), WEIGHTS(1, 1e30, 1));
    assert_near(length_of(half, NULL), KWI_PI, 1e-10);
    assert_near(length_of(most, NULL), 1.5 * KWI_PI, 1e-10);
    assert_near(length_of(sharp, NULL), 2, 2e-10);
    kw_curve_destroy(cusp);
    kw_curve_destroy(half);
    kw_curve_destroy(most);
    kw_curve_destroy(sharp);
}

TEST(frames_have_torsion_and_a_tangent_on_each_side_of_a_cusp) {
    kw_curve *twisted = CURVE(POINTS_3D(0, 0, 0, 1, 0, 0, 2, 1, 0, 3, 3, 3)); /* 3 (t, t^2, t^3) */
    kw_curve *cusp = CURVE(POINTS_2D(0, 0, 1, 1, 0, 1, 1, 0), KNOTS(0, 0, 0, 0, 1, 1, 1, 1));
    kw_frenet frame;
    assert_ok(kw_curve_frenet(twisted, 0, KW_FROM_RIGHT, &frame, &last_error));
    assert_near(frame.curvature, 2.0 / 3, 1e-14);
    assert_near(frame.torsion, 1, 1e-14);
    assert_ok(kw_curve_frenet(cusp, 0.5, KW_FROM_RIGHT, &frame, &last_error));
    assert_near(frame.tangent[1], -1, 1e-14);
    assert_ok(kw_curve_frenet(cusp, 0.5, KW_FROM_LEFT, &frame, &last_error));
    assert_near(frame.tangent[1], 1, 1e-14);
    kw_curve_destroy(twisted);
    kw_curve_destroy(cusp);
}

typedef struct chords {
    const kw_curve *curve;
    kw_vertex latest;
    double worst;
} chords;

static bool check_chord(void *user, const kw_vertex *vertex) {
    chords *seen = user;
    for (int i = 0; i < 8 && !vertex->starts; i++) {
        double point[3], along = 0;
        assert_ok(kw_curve_evaluate(seen->curve,
                                    seen->latest.u + (vertex->u - seen->latest.u) * i / 8, point,
                                    &last_error));
        seen->worst =
            fmax(seen->worst, kwi_chord_distance(point, seen->latest.point, vertex->point, &along));
    }
    seen->latest = *vertex;
    return true;
}

TEST(no_sample_beats_the_nearest_point_or_leaves_the_polyline) {
    random_source random = {2};
    for (int trial = 0; trial < 40; trial++) {
        kw_curve *curve = random_curve(&random, 1 + trial % 9, (unsigned)trial % 4);
        const double target[3] = {random_between(&random, -1, 1), random_between(&random, -1, 1)};
        kw_nearest found;
        double domain[2], point[3];
        kw_curve_domain(curve, domain);
        assert_ok(kw_curve_nearest(curve, NULL, target, &found, &last_error));
        assert_point(curve, found.u, found.point[0], found.point[1], 0, 1e-12);
        for (int i = 0; i < 1000; i++) {
            assert_ok(kw_curve_evaluate(curve, random_between(&random, domain[0], domain[1]), point,
                                        &last_error));
            assert_at_most(found.distance, kwi_distance3(point, target) + 2e-10);
        }
        chords seen = {.curve = curve};
        assert_ok(kw_curve_polyline(curve, WITHIN(1e-3), check_chord, &seen, &last_error));
        assert_at_most(seen.worst, 1e-3);
        assert_near(seen.latest.u, domain[1], 0);
        kw_curve_destroy(curve);
    }
}

static bool keep_joint(void *user, const kw_joint *joint) {
    *(kw_joint *)user = *joint;
    return true;
}

static void expect_last_joint(kw_curve *curve, double tolerance, int guaranteed, int measured,
                              bool g1) {
    kw_joint joint = {.measured = -2};
    assert_ok(kw_curve_joints(curve, WITHIN(tolerance), keep_joint, &joint, &last_error));
    assert_int_equal(joint.guaranteed, guaranteed);
    assert_int_equal(joint.measured, measured);
    assert_int_equal(joint.g1, g1);
    kw_curve_destroy(curve);
}

#define PAIR(...)                                                                                  \
    CURVE(.degree = 2, POINTS_2D(0, 0, 1, 1, 2, 1, __VA_ARGS__), .knots.kind = KW_KNOTS_BEZIER)

TEST(continuity_comes_from_the_geometry) {
    expect_last_joint(PAIR(3, 1, 4, 0), 0, 0, 2, true);
    expect_last_joint(PAIR(3, 1, 4, 5), 0, 0, 1, true);
    expect_last_joint(PAIR(4, 1, 5, 0), 0, 0, 0, true);
    expect_last_joint(PAIR(3, 1.001, 4, 0), 0, 0, 0, false);
    expect_last_joint(PAIR(3, 1.001, 4, 0), 0.01, 0, 2, true);
    expect_last_joint(make_circle(5e6, 5e6, 1), 0, -1, 1, true);
    expect_last_joint(CURVE(POINTS_2D(0, 0, 6, 0, 6, 6, 0, 6), .knots.kind = KW_KNOTS_PERIODIC), 0,
                      2, 2, true);
    expect_last_joint(CURVE(.degree = 1, POINTS_2D(0, 0, 1, 0, 1, 0, 1, 1)), 0, 0, 0, false);
    expect_last_joint(
        CURVE(.degree = 1, POINTS_2D(0, 0, 1, 0, 2, 0, 3, 0), KNOTS(0, 0, 1, 1, 2, 2)), 0, -1, -1,
        false);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(derivatives_tables_and_blossoms_agree_with_de_boor),
        cmocka_unit_test(a_circle_is_measured_at_any_scale),
        cmocka_unit_test(lengths_hold_across_cusps_and_odd_weights),
        cmocka_unit_test(no_sample_beats_the_nearest_point_or_leaves_the_polyline),
        cmocka_unit_test(frames_have_torsion_and_a_tangent_on_each_side_of_a_cusp),
        cmocka_unit_test(continuity_comes_from_the_geometry),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
