#include "cpu/spline/knots.h"

#include "cpu/base/error.h"
#include "cpu/base/vector.h"

#include <assert.h>
#include <float.h>
#include <string.h>

kw_status kwi_resolve_degree(const kw_knots *knots, size_t given_points, int *degree,
                             size_t *stored_points, kw_error *error) {
    if (given_points < 2) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "a spline needs at least 2 points, not %zu",
                        given_points);
    }
    if (given_points > KW_MAX_POINTS) {
        return KWI_FAIL(error, KW_ERROR_LIMIT, "%zu points are past the limit of %d", given_points,
                        KW_MAX_POINTS);
    }
    if (*degree == 0) {
        *degree = (int)kwi_min_size(3, given_points - 1);
    }
    if (*degree < 1 || *degree > KW_MAX_DEGREE) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "degree %d is outside 1 to %d", *degree,
                        KW_MAX_DEGREE);
    }
    const bool wraps = !knots->values && knots->kind == KW_KNOTS_PERIODIC;
    *stored_points = given_points + (wraps ? (size_t)*degree : 0);
    if (*stored_points <= (size_t)*degree) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "degree %d needs at least %d points, not %zu",
                        *degree, *degree + 1, given_points);
    }
    return KW_OK;
}

static kw_status generate(kw_knot_kind kind, size_t p, size_t count, double *full,
                          kw_error *error) {
    if ((unsigned)kind > KW_KNOTS_BEZIER) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "%d is no kind of knots", (int)kind);
    }
    if (kind == KW_KNOTS_BEZIER && (p == 0 || (count - 1) % p != 0)) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                        "Bezier knots of degree %zu need a multiple of %zu points and one more, "
                        "not %zu",
                        p, p, count);
    }
    for (size_t i = 0; i <= count + p; i++) {
        if (kind == KW_KNOTS_BEZIER) {
            const size_t joint = i == 0 ? 0 : (i - 1) / p, segments = (count - 1) / p;
            full[i] = kwi_min((double)joint / (double)segments, 1);
        } else {
            const double even = ((double)i - (double)p) / (double)(count - p);
            full[i] = kind == KW_KNOTS_CLAMPED ? kwi_clamp(even, 0, 1) : even;
        }
    }
    return KW_OK;
}

static kw_status count_with_repeats(const kw_knots *knots, size_t *total, kw_error *error) {
    *total = knots->multiplicities ? 0 : knots->count;
    for (size_t i = 0; knots->multiplicities && i < knots->count; i++) {
        if (knots->multiplicities[i] < 1) {
            return KWI_FAIL(error, KW_ERROR_ARGUMENT, "knot %zu has multiplicity %d, below 1", i,
                            knots->multiplicities[i]);
        }
        *total += (size_t)knots->multiplicities[i];
    }
    return KW_OK;
}

kw_status kwi_knots_expand(const kw_knots *knots, int degree, size_t count, double *full,
                           kw_error *error) {
    if (!knots->values) {
        return generate(knots->kind, (size_t)degree, count, full, error);
    }
    const size_t needed = count + (size_t)degree + 1;
    size_t total = 0;
    KWI_TRY(count_with_repeats(knots, &total, error));
    const bool lean = total + 2 == needed && degree > 0;
    if (total != needed && !lean) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                        "%zu knots for %zu points of degree %d, which need %zu (or %zu without "
                        "the outer two)",
                        total, count, degree, needed, needed - 2);
    }
    double *next = full + lean;
    for (size_t i = 0; i < knots->count; i++) {
        for (int repeat = knots->multiplicities ? knots->multiplicities[i] : 1; repeat--;) {
            *next++ = knots->values[i];
        }
    }
    if (lean) {
        full[0] = full[1];
        full[needed - 1] = full[needed - 2];
    }
    return kwi_basis_check((kwi_basis){degree, count, full}, error);
}

kw_status kwi_basis_check(kwi_basis basis, kw_error *error) {
    const double *t = basis.knots;
    for (size_t i = 0; i < kwi_knot_count(basis); i++) {
        if (!(fabs(t[i]) <= KW_MAX_COORDINATE)) {
            return KWI_FAIL(error, KW_ERROR_ARGUMENT, "knot %zu (%s) is not a number within 1e150",
                            i, KWI_NUMBER(t[i]));
        }
        if (i > 0 && t[i] < t[i - 1]) {
            return KWI_FAIL(error, KW_ERROR_ARGUMENT, "knot %zu (%s) is below knot %zu (%s)", i,
                            KWI_NUMBER(t[i]), i - 1, KWI_NUMBER(t[i - 1]));
        }
    }
    if (t[basis.degree] == t[basis.count]) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                        "the domain is empty: knots %d and %zu are both %s", basis.degree,
                        basis.count, KWI_NUMBER(t[basis.count]));
    }
    return KW_OK;
}

kw_status kwi_accept_parameter(kwi_basis basis, double *u, kw_error *error) {
    const double start = basis.knots[basis.degree], end = basis.knots[basis.count];
    /* What start + i (end - start) / n can round to. */
    const double slack = 4 * DBL_EPSILON * kwi_max(fabs(start), fabs(end));
    if (!(*u >= start - slack && *u <= end + slack)) {
        return KWI_FAIL(error, KW_ERROR_DOMAIN, "parameter %s is outside the domain [%s, %s]",
                        KWI_NUMBER(*u), KWI_NUMBER(start), KWI_NUMBER(end));
    }
    *u = kwi_clamp(*u, start, end);
    return KW_OK;
}

/* The last span of the domain that starts below u, or at it too. */
static size_t last_span_before(kwi_basis basis, double u, bool or_at) {
    size_t low = (size_t)basis.degree, high = basis.count;
    assert(low < high);
    while (high - low > 1) {
        const size_t middle = low + (high - low) / 2;
        if (or_at ? basis.knots[middle] <= u : basis.knots[middle] < u) {
            low = middle;
        } else {
            high = middle;
        }
    }
    return low;
}

size_t kwi_find_span(kwi_basis basis, double u) {
    return last_span_before(basis, u, u < basis.knots[basis.count]);
}

size_t kwi_find_span_left(kwi_basis basis, double u) {
    return last_span_before(basis, u, u <= basis.knots[basis.degree]);
}

size_t kwi_span_count(kwi_basis basis) {
    size_t count = 0;
    for (size_t span = (size_t)basis.degree; span < basis.count; span++) {
        count += basis.knots[span] < basis.knots[span + 1];
    }
    return count;
}

double kwi_greville(kwi_basis basis, size_t index) {
    const double *t = basis.knots + index;
    double offset = 0; /* from the first, so that equal knots give exactly their value */
    for (int i = 2; i <= basis.degree; i++) {
        offset += t[i] - t[1];
    }
    return basis.degree ? t[1] + offset / basis.degree : (t[0] + t[1]) / 2;
}

size_t kwi_periodic_overlap(kwi_basis basis, const double *values, size_t dimension) {
    const size_t p = (size_t)basis.degree, n = basis.count;
    const double *t = basis.knots, period = t[n] - t[p];
    size_t overlap = p;
    while (overlap > 0 && t[overlap - 1] == t[p]) {
        overlap--;
    }
    if (overlap == 0 || t[p + 1] == t[p] || t[n - 1] == t[n]) {
        return 0;
    }
    const size_t shift = n - overlap;
    /* Four knots take part in each comparison, and each may be a few ulps off. */
    const double slack = 16 * DBL_EPSILON * kwi_max(fabs(t[0]), fabs(t[n + p]));
    for (size_t i = 1; i < overlap + p; i++) {
        if (fabs(t[i + shift] - t[i] - period) > slack) {
            return 0;
        }
    }
    for (size_t i = 0; i < overlap * dimension; i++) {
        if (values[i] != values[i + shift * dimension]) {
            return 0;
        }
    }
    return overlap;
}

void kwi_reverse_rows(double *values, size_t count, size_t width) {
    for (size_t i = 0; i < count / 2 * width; i++) {
        double *mirror = values + (count - 1 - i / width) * width + i % width;
        const double kept = values[i];
        values[i] = *mirror;
        *mirror = kept;
    }
}

void kwi_knots_reverse(double *knots, int degree, size_t count) {
    const double start = knots[degree], end = knots[count];
    const size_t total = count + (size_t)degree + 1;
    kwi_reverse_rows(knots, total, 1);
    for (size_t i = 0; i < total; i++) {
        const double t = knots[i], mirrored = start + (end - t);
        knots[i] = t == start ? end : t > start ? kwi_min(mirrored, end) : kwi_max(mirrored, end);
    }
}
