/* Making and evaluating curves, against values worked out from the maths. */
#include "tests/support/support.h"

#define ARCH POINTS_2D(0, 0, 1, 2, 3, 2, 4, 0)
#define CORNER .degree = 2, POINTS_2D(1, 0, 1, 1, 0, 1)

TEST(a_cubic_passes_its_ends_and_its_middle) {
    kw_curve *curve = make_arch();
    assert_point(curve, 0, 0, 0, 0, 0);
    assert_point(curve, 0.5, 2, 1.5, 0, 0);
    assert_point(curve, 1, 4, 0, 0, 0);
    kw_curve_destroy(curve);
}

TEST(a_few_ulps_past_the_end_count_as_the_end) {
    kw_curve *curve = CURVE(ARCH, KNOTS(0, 0, 0, 0, 0.3, 0.3, 0.3, 0.3));
    assert_point(curve, nextafter(0.3, 1), 4, 0, 0, 0);
    double point[3];
    assert_refused(kw_curve_evaluate(curve, -1e-6, point, &last_error), KW_ERROR_DOMAIN,
                   "-1e-06 is outside the domain [0, 0.3]");
    assert_refused(kw_curve_evaluate(curve, NAN, point, &last_error), KW_ERROR_DOMAIN, "nan");
    kw_curve_destroy(curve);
}

TEST(knots_are_compared_exactly) {
    kw_curve *curve = CURVE(.degree = 1, POINTS_2D(0, 0, 1, 0, 1, 1), KNOTS(0, 0, 1e-5, 1, 1));
    assert_point(curve, 5e-6, 0.5, 0, 0, 1e-15);
    kw_curve_destroy(curve);
}

TEST(at_a_gap_the_value_comes_from_the_right) {
    kw_curve *curve = CURVE(POINTS_2D(0, 0, 1, 2, 3, 2, 4, 0, 5, 0, 6, 2, 8, 2, 9, 0),
                            KNOTS(0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2));
    assert_point(curve, 1, 5, 0, 0, 0);
    assert_point(curve, nextafter(1, 0), 4, 0, 0, 1e-14);
    assert_int_equal(kw_curve_segment_count(curve), 2);
    kw_curve_destroy(curve);
}

TEST(surplus_knots_leave_points_unused) {
    kw_curve *curve =
        CURVE(.degree = 2, POINTS_2D(7, 7, 0, 0, 1, 2, 3, 1, 9, 9), KNOTS(0, 0, 0, 0, 1, 1, 1, 1));
    assert_point(curve, 0, 0, 0, 0, 0);
    assert_point(curve, 1, 3, 1, 0, 0);
    kw_curve_destroy(curve);
}

TEST(lean_and_counted_knots_become_the_full_list) {
    kw_curve *lean = CURVE(.degree = 2, POINTS_2D(0, 0, 8, 8, 8, 0), KNOTS(0, 2, 4, 6));
    assert_point(lean, 3, 7, 6, 0, 0);
    kw_curve *counted = CURVE(ARCH, KNOTS(5, 9), .knots.multiplicities = (const int[]){4, 4});
    assert_point(counted, 7, 2, 1.5, 0, 0);
    kw_curve_destroy(lean);
    kw_curve_destroy(counted);
}

TEST(periodic_knots_wrap_the_points) {
    kw_curve *curve = CURVE(POINTS_2D(0, 0, 6, 0, 6, 6, 0, 6), .knots.kind = KW_KNOTS_PERIODIC);
    assert_int_equal(kw_curve_point_count(curve), 7);
    assert_point(curve, 0, 5, 1, 0, 1e-15);
    assert_point(curve, 0.25, 5, 5, 0, 1e-15);
    assert_point(curve, 1, 5, 1, 0, 1e-15);
    kw_curve_destroy(curve);
}

TEST(bezier_knots_pass_every_joint) {
    kw_curve *curve =
        CURVE(.degree = 2, POINTS_2D(0, 0, 1, 2, 2, 0, 3, -2, 4, 5), .knots.kind = KW_KNOTS_BEZIER);
    assert_point(curve, 0.25, 1, 1, 0, 0);
    assert_point(curve, 0.5, 2, 0, 0, 0);
    kw_curve_destroy(curve);
}

TEST(positive_zero_and_negative_weights_all_make_unit_circles) {
    kw_curve *arcs[] = {
        CURVE(CORNER, WEIGHTS(1, sqrt(0.5), 1)),
        CURVE(CORNER, WEIGHTS(1, -sqrt(0.5), 1)),
        CURVE(CORNER, WEIGHTS(-2, -sqrt(2), -2)),
        CURVE(POINTS_2D(1, 0, 0, 1, -1, 0), WEIGHTS(1, 0, 1), .homogeneous = true),
    };
    for (size_t i = 0; i < KWI_COUNT_OF(arcs); i++) {
        for (int step = 0; step <= 16; step++) {
            double point[3];
            assert_ok(kw_curve_evaluate(arcs[i], step / 16.0, point, &last_error));
            assert_near(kwi_length3(point), 1, 1e-14);
        }
        kw_curve_destroy(arcs[i]);
    }
}

TEST(bounds_hug_the_curve_and_not_its_points) {
    double low[3], high[3];
    kw_curve *arch = make_arch();
    kw_curve_bounds(arch, low, high);
    assert_near(high[0], 4, 0);
    assert_near(high[1], 1.5, 1e-11);
    kw_curve *three_quarters = CURVE(CORNER, WEIGHTS(1, -sqrt(0.5), 1));
    kw_curve_bounds(three_quarters, low, high);
    assert_near(low[0], -1, 1e-11);
    assert_near(low[1], -1, 1e-11);
    kw_curve_destroy(arch);
    kw_curve_destroy(three_quarters);
}

static void assert_invalid(const kw_curve_desc *desc, const char *words) {
    kw_curve *curve = NULL;
    assert_refused(kw_curve_create(desc, &curve, &last_error), KW_ERROR_ARGUMENT, words);
    assert_null(curve);
}

TEST(bad_curves_are_refused_with_the_values_at_fault) {
    assert_invalid(CURVE_DESC(CORNER, KNOTS(0, 0, 1, 0.5, 1, 1)), "knot 3 (0.5) is below knot 2");
    assert_invalid(CURVE_DESC(CORNER, KNOTS(0, 0, 0, 1, 1)), "5 knots for 3 points");
    assert_invalid(CURVE_DESC(CORNER, KNOTS(1, 1, 1, 1, 1, 1)), "domain is empty");
    assert_invalid(CURVE_DESC(CORNER, KNOTS(0, 0, 0, NAN, 1, 1)), "knot 3 (nan)");
    assert_invalid(CURVE_DESC(CORNER, WEIGHTS(1, -1, 1)), "pole");
    assert_invalid(CURVE_DESC(CORNER, WEIGHTS(1, -2, 4)), "span [0, 1]");
    assert_invalid(CURVE_DESC(CORNER, WEIGHTS(0, 1, 1)), "pole");
    assert_invalid(CURVE_DESC(.degree = 4, ARCH), "degree 4 needs at least 5 points");
    assert_invalid(CURVE_DESC(.degree = 26, ARCH), "1 to 25");
    assert_invalid(CURVE_DESC(POINTS_2D(0, 0, INFINITY, 1)), "point 1");
    assert_invalid(CURVE_DESC(.degree = 2, ARCH, .knots.kind = KW_KNOTS_BEZIER), "not 4");
    assert_invalid(&(kw_curve_desc){ARCH}, "KW_..._INIT");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_cubic_passes_its_ends_and_its_middle),
        cmocka_unit_test(a_few_ulps_past_the_end_count_as_the_end),
        cmocka_unit_test(knots_are_compared_exactly),
        cmocka_unit_test(at_a_gap_the_value_comes_from_the_right),
        cmocka_unit_test(surplus_knots_leave_points_unused),
        cmocka_unit_test(lean_and_counted_knots_become_the_full_list),
        cmocka_unit_test(periodic_knots_wrap_the_points),
        cmocka_unit_test(bezier_knots_pass_every_joint),
        cmocka_unit_test(positive_zero_and_negative_weights_all_make_unit_circles),
        cmocka_unit_test(bounds_hug_the_curve_and_not_its_points),
        cmocka_unit_test(bad_curves_are_refused_with_the_values_at_fault),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
