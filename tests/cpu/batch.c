/* Batch evaluation, with each set of loops, against de Boor at one parameter at a time. */
#include "tests/support/support.h"

#include "cpu/curve/batch.h"

#include <float.h>

enum {
    POINTS = 40,
    PARAMETERS = 600
};

typedef struct recipe {
    int degree;
    double knot_start, knot_scale;
    double knot_spread;    /* the widths of spans differ by up to this many powers of ten */
    double weight_spread;  /* likewise; 0 for no weights */
    double offset, extent; /* of the coordinates */
    bool negative_weight;
} recipe;

/* Knots repeat, up to gaps and beyond. */
static kw_curve *curve_of(random_source *random, recipe how) {
    double points[3 * POINTS], weights[POINTS], knots[POINTS + KWI_MAX_ORDER], knot = 0;
    const int knot_count = POINTS + how.degree + 1;
    for (int i = 0; i < knot_count; i++) {
        const bool repeats = random_below(random, 4) == 0 && i != POINTS - 1;
        knot += repeats ? 0 : pow(10, random_between(random, -how.knot_spread, 0));
        knots[i] = how.knot_start + how.knot_scale * (how.negative_weight ? i : knot);
    }
    for (int i = 0; i < 3 * POINTS; i++) {
        points[i] = how.offset + how.extent * random_between(random, -1, 1);
        weights[i / 3] = pow(10, how.weight_spread * random_between(random, -0.5, 0.5));
    }
    if (how.negative_weight) {
        weights[POINTS / 2] = -0.05;
    }
    return CURVE(.degree = how.degree, .point_count = POINTS, .points = points,
                 .weights = how.weight_spread > 0 ? weights : NULL,
                 .knots = {.values = knots, .count = (size_t)knot_count});
}

/* Every span gets some however narrow it is: its knots, their neighbours and places between. */
static void choose_parameters(random_source *random, const kw_curve *curve, double *parameters) {
    const kwi_basis basis = kwi_curve_basis(curve);
    for (int i = 0; i < PARAMETERS; i++) {
        const double *t = basis.knots + basis.degree + random_below(random, POINTS - basis.degree);
        const double special[] = {t[0], t[1], nextafter(t[0], t[1]), nextafter(t[1], t[0])};
        const double between = kwi_min(t[0] + random_between(random, 0, 1) * (t[1] - t[0]), t[1]);
        parameters[i] = i % 3 ? between : special[random_below(random, 4)];
    }
}

/* Returns how many coordinates differ at all, which shows that de Boor did not do the work. */
static int compare(const kw_curve *curve, const double *parameters) {
    double expected[3 * PARAMETERS], got[3 * PARAMETERS], size = 0;
    for (size_t i = 0; i < PARAMETERS; i++) {
        assert_ok(kw_curve_evaluate(curve, parameters[i], expected + 3 * i, &last_error));
        size = kwi_max(size, fabs(expected[3 * i] - expected[0]));
    }
    int differing = 0;
    for (int tuned = 0; tuned < 2; tuned++) {
        memset(got, 0xff, sizeof got);
        kwi_curve_evaluate_batch(curve, tuned ? kwi_fastest_loops() : kwi_portable_loops(),
                                 parameters, PARAMETERS, got);
        for (int i = 0; i < 3 * PARAMETERS; i++) {
            assert_near(got[i], expected[i], 1e-12 * size);
            differing += got[i] != expected[i];
        }
    }
    return differing;
}

/* The lesser of those counts, for shuffled parameters and for sorted ones. */
static int compare_both_orders(random_source *random, recipe how) {
    kw_curve *curve = curve_of(random, how);
    double parameters[PARAMETERS];
    choose_parameters(random, curve, parameters);
    const int shuffled = compare(curve, parameters);
    qsort(parameters, PARAMETERS, sizeof *parameters, kwi_compare_doubles);
    const int sorted = compare(curve, parameters);
    kw_curve_destroy(curve);
    return shuffled < sorted ? shuffled : sorted;
}

TEST(ordinary_curves_of_every_degree_take_the_fast_form_and_agree) {
    random_source random = {1};
    for (int degree = 1; degree <= KW_MAX_DEGREE; degree++) {
        for (int rational = 0; rational < 2; rational++) {
            const recipe how = {degree, 0, 1, 1, rational, 0, 1, false};
            assert_true(compare_both_orders(&random, how) > 0);
        }
    }
}

TEST(extreme_knots_weights_and_coordinates_agree) {
    static const double knots[][2] = {{0, 1}, {0, 1e-9}, {1e9, 1}, {-1e140, 1e139}, {0, 1e-310}};
    static const double places[][2] = {{0, 1}, {20, 1}, {100, 1}, {1e9, 1}, {0, 1e-200}, {0, 1e40}};
    static const double weight_spreads[] = {0, 0, 2, 12, 100};
    random_source random = {2};
    for (int trial = 0; trial < 300; trial++) {
        const double *knot = knots[random_below(&random, trial % 8 ? 4 : 5)];
        const double *place = places[random_below(&random, 6)];
        const int degree = 1 + random_below(&random, trial % 4 ? 4 : KW_MAX_DEGREE);
        const double knot_spread = trial % 3 * 3, weight_spread = weight_spreads[trial % 5];
        compare_both_orders(&random, (recipe){degree, knot[0], knot[1], knot_spread, weight_spread,
                                              place[0], place[1], false});
    }
    compare_both_orders(&random, (recipe){3, 0, 1, 0, 0.1, 0, 1, true});
}

TEST(the_ends_are_exact_and_take_parameters_just_past_them) {
    kw_curve *arch = make_arch();
    double parameters[PARAMETERS], points[PARAMETERS][3];
    for (int i = 0; i < PARAMETERS; i++) {
        parameters[i] = DOUBLES(-DBL_EPSILON, 0.5, 1, 1 + DBL_EPSILON)[i % 4];
    }
    assert_ok(kw_curve_evaluate_many(arch, parameters, PARAMETERS, points[0], &last_error));
    for (int i = 0; i < PARAMETERS; i++) {
        assert_near(points[i][0], DOUBLES(0, 2, 4, 4)[i % 4], 0);
    }
    kw_curve_destroy(arch);
}

TEST(a_bad_parameter_is_found_at_any_index_and_nothing_is_written) {
    kw_curve *arch = make_arch();
    for (int bad = 0; bad < 70; bad++) {
        double parameters[70] = {0}, points[3 * 70] = {7};
        char words[32];
        (void)snprintf(words, sizeof words, "index %d:", bad);
        parameters[bad] = DOUBLES(NAN, -0.1, 1.1)[bad % 3];
        assert_refused(kw_curve_evaluate_many(arch, parameters, 70, points, &last_error),
                       KW_ERROR_DOMAIN, words);
        assert_near(points[0], 7, 0);
    }
    kw_curve_destroy(arch);
}

#ifdef __x86_64__
#define MAY_FUSE __attribute__((target("fma")))
#define CAN_RUN_FUSED __builtin_cpu_supports("fma")
#else
#define MAY_FUSE
#define CAN_RUN_FUSED true
#endif

MAY_FUSE static double square_less_one(double x) {
    return x * x - 1;
}

/* This file has the library's flags. The square's last term, 2^-60, survives only if it fuses. */
TEST(only_the_batch_loops_fuse_a_product_and_a_sum) {
    const volatile double x = 1 + 0x1p-30;
    assert_near(CAN_RUN_FUSED ? square_less_one(x) : x * x - 1, 0x1p-29, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_the_batch_loops_fuse_a_product_and_a_sum),
        cmocka_unit_test(ordinary_curves_of_every_degree_take_the_fast_form_and_agree),
        cmocka_unit_test(extreme_knots_weights_and_coordinates_agree),
        cmocka_unit_test(the_ends_are_exact_and_take_parameters_just_past_them),
        cmocka_unit_test(a_bad_parameter_is_found_at_any_index_and_nothing_is_written),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
