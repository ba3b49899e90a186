/* Graphs of spline functions. With the Greville abscissae for its x values, a curve has x = u. */
#include "cpu/base/array.h"
#include "cpu/base/error.h"
#include "cpu/spline/basis.h"

#include <math.h>

kw_status kw_basis_graph(const kw_basis *given, size_t index, kw_curve **graph, kw_error *error) {
    *graph = NULL;
    kwi_basis basis;
    KWI_TRY(kwi_basis_read(given, &basis, error));
    if (index >= basis.count) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "there is no basis function %zu among %zu", index,
                        basis.count);
    }
    /* The function depends on its own p+2 knots alone. Repeating the outer two clamps it. */
    const int p = basis.degree, degree = p > 0 ? p : 1;
    const double *own = basis.knots + index;
    if (own[0] == own[p + 1]) {
        return KWI_FAIL(error, KW_ERROR_DOMAIN,
                        "basis function %zu is zero everywhere: all its knots are %s", index,
                        KWI_NUMBER(own[0]));
    }
    double knots[3 * KWI_MAX_ORDER], points[2 * KWI_MAX_ORDER][2];
    int count = 0, peak = degree + 1;
    while (count <= degree) {
        knots[count++] = own[0];
    }
    for (int i = 0; i <= p; i++) {
        if (own[i] == own[0]) {
            peak--;
        } else if (own[i] < own[p + 1]) {
            knots[count++] = own[i];
        }
    }
    for (int i = 0; i <= degree; i++) {
        knots[count + i] = own[p + 1];
    }
    for (int i = 0; i < count; i++) {
        points[i][0] = kwi_greville((kwi_basis){degree, (size_t)count, knots}, (size_t)i);
        points[i][1] = i == peak || p == 0;
    }
    const kw_curve_desc desc = {.size = sizeof desc,
                                .degree = degree,
                                .dimension = 2,
                                .point_count = (size_t)count,
                                .points = points[0],
                                .knots = {.values = knots, .count = (size_t)(count + degree + 1)}};
    return kw_curve_create(&desc, graph, error);
}

/* The derivative of the function whose ordinates are the y values of `points`:
 * Q[i] = p (P[i+1] - P[i]) / (t[i+p+1] - t[i+1]), on the knots without the outer two. */
static kwi_basis differentiate(kwi_basis basis, double *points) {
    const size_t p = (size_t)basis.degree;
    for (size_t i = 0; i < basis.count; i++) {
        const double support = basis.knots[i + p + 1] - basis.knots[i + 1];
        double *y = points + 2 * i + 1;
        *y = i + 1 < basis.count && support > 0 ? basis.degree * (y[2] - *y) / support : 0;
    }
    return p > 0 ? (kwi_basis){basis.degree - 1, basis.count - 1, basis.knots + 1} : basis;
}

/* Degree 0 becomes level lines of degree 1, with every knot doubled. */
static kwi_basis make_steps(kwi_basis basis, double *points, double *knots) {
    for (size_t i = 0; i < 2 * basis.count + 2; i++) {
        knots[i] = basis.knots[i / 2];
    }
    for (size_t i = 2 * basis.count; i-- > 0;) {
        points[2 * i + 1] = points[2 * (i / 2) + 1];
    }
    return (kwi_basis){1, 2 * basis.count, knots};
}

kw_status kw_function_graph(const kw_basis *given, const double *ordinates, size_t count,
                            int derivative, kw_curve **graph, kw_error *error) {
    *graph = NULL;
    kwi_basis basis;
    KWI_TRY(kwi_basis_read(given, &basis, error));
    KWI_TRY(kwi_check_derivative(derivative, error));
    if (count != basis.count) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                        "%zu knots at degree %d need %zu ordinates, not %zu", given->knot_count,
                        basis.degree, basis.count, count);
    }
    for (size_t i = 0; i < count; i++) {
        if (!(fabs(ordinates[i]) <= KW_MAX_COORDINATE)) {
            return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                            "ordinate %zu (%s) is not a number within 1e150", i,
                            KWI_NUMBER(ordinates[i]));
        }
    }
    double *points = kwi_allocate(count + 1, sizeof(double[6])); /* with room for the steps */
    if (!points) {
        return KWI_NO_MEMORY(error);
    }
    for (size_t i = 0; i < count; i++) {
        points[2 * i + 1] = ordinates[i];
    }
    for (int k = 0; k < derivative && k <= given->degree; k++) {
        basis = differentiate(basis, points);
    }
    if (basis.degree == 0) {
        basis = make_steps(basis, points, points + 4 * count);
    }
    for (size_t i = 0; i < basis.count; i++) {
        points[2 * i] = kwi_greville(basis, i);
    }
    const kw_curve_desc desc = {.size = sizeof desc,
                                .degree = basis.degree,
                                .dimension = 2,
                                .point_count = basis.count,
                                .points = points,
                                .knots = {.values = basis.knots, .count = kwi_knot_count(basis)}};
    const kw_status status = kw_curve_create(&desc, graph, error);
    free(points);
    return status;
}
