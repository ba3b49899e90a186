/* Knot removal (Piegl and Tiller, The NURBS Book, section 5.4). Undoing Boehm's insertion has one
 * equation too many. If that one is missed by d, the curve moves by d times one basis function, so
 * each span keeps a sum of the residuals that reach it. */
#include "cpu/base/array.h"
#include "cpu/base/error.h"
#include "cpu/base/vector.h"
#include "cpu/curve/reshape/tolerance.h"
#include "cpu/curve/spline_form.h"
#include "cpu/spline/de_boor.h"

#include <knotwork/knots.h>

#include <string.h>

enum {
    WIDEST_VALUE = 8 /* a homogeneous point and a colour */
};
#define COLOR_TOLERANCE (1.0 / 512) /* half a step of 8 bits */

/* During a sweep, the entries from `shifted` on still lie `gap` places too far along, so that a
 * removal costs O(p) and not O(n). */
typedef struct remover {
    kwi_spline spline;
    double *residuals; /* for each span */
    size_t shifted, gap;
    double middle[3], radius, least_weight, tolerance;
    const double *only; /* the one knot that may go, or NULL */
    size_t most, removed;
} remover;

static void move_entry(remover *work, size_t to, size_t from, bool with_value) {
    work->spline.knots[to] = work->spline.knots[from];
    work->residuals[to] = work->residuals[from];
    if (with_value) {
        memmove(kwi_spline_value(&work->spline, to), kwi_spline_value(&work->spline, from),
                work->spline.dimension * sizeof(double));
    }
}

static void shift_entries(remover *work, size_t end) {
    for (end = kwi_min_size(end, kwi_knot_count(kwi_spline_basis(&work->spline)));
         work->shifted < end; work->shifted++) {
        move_entry(work, work->shifted, work->shifted + work->gap,
                   work->shifted < work->spline.count);
    }
}

/* With A = w C, the curve moves by (dA - C dw) / w. */
static double length_of_residual(const remover *work, const double *residual) {
    double offset[3], length = 0;
    for (int c = 0; c < 3; c++) {
        offset[c] = residual[c] - work->middle[c] * residual[3];
    }
    for (size_t c = 4; c < work->spline.dimension; c++) {
        length = kwi_max(length, fabs(residual[c]) * work->tolerance / COLOR_TOLERANCE);
    }
    return kwi_max(length, kwi_length3(offset) + work->radius * fabs(residual[3])) /
           work->least_weight;
}

/* The values without knot r, which is the last of its `run`: `fresh` gets those from r-p-1 to
 * r-run. Old value i is a P[i] + (1-a) P[i-1]. Solving forward while a >= 1/2, and backward for the
 * rest, divides by nothing small. Returns the index of the equation that is left over. */
static size_t solve(const kwi_spline *spline, size_t r, size_t run, double fresh[][WIDEST_VALUE],
                    double *residual) {
    const size_t p = (size_t)spline->degree, base = r - p - 1, count = run > p ? 1 : p + 1 - run;
    double coefficients[KWI_MAX_ORDER + 1] = {0};
    size_t left_over = 1;
    for (size_t i = 1; run <= p && i <= count; i++) {
        const double *t = spline->knots + base + i;
        coefficients[i] = (spline->knots[r] - t[0]) / (t[p + 1] - t[0]);
        left_over += i < count && coefficients[i] >= 0.5;
    }
    for (size_t c = 0; c < spline->dimension; c++) {
        const double *old = kwi_spline_value(spline, base) + c;
        fresh[0][c] = old[0];
        fresh[count][c] = run > p ? 0 : old[(count + 1) * spline->dimension];
        for (size_t i = 1; i < left_over; i++) {
            fresh[i][c] =
                fresh[i - 1][c] + (old[i * spline->dimension] - fresh[i - 1][c]) / coefficients[i];
        }
        for (size_t i = count; i > left_over; i--) {
            fresh[i - 1][c] =
                fresh[i][c] + (old[i * spline->dimension] - fresh[i][c]) / (1 - coefficients[i]);
        }
        const double before = fresh[left_over - 1][c], step = fresh[left_over][c] - before;
        residual[c] =
            old[left_over * spline->dimension] - (before + coefficients[left_over] * step);
    }
    return base + left_over;
}

static double raise_residuals(double *residuals, size_t count, double by) {
    double most = 0;
    for (size_t i = 0; i < count; i++) {
        most = kwi_max(most, residuals[i] += by);
    }
    return most;
}

/* `floor` is the sum of residuals on spans that the change reaches across a seam. */
static bool try_removal(remover *work, size_t r, double limit, double floor) {
    kwi_spline *spline = &work->spline;
    const size_t p = (size_t)spline->degree;
    shift_entries(work, r + p + 2);
    const double *t = spline->knots;
    if (t[r + 1] == t[r] || t[r] == t[p] || work->removed == work->most ||
        (work->only && t[r] != *work->only)) {
        return false;
    }
    size_t run = 1;
    while (run <= p + 1 && t[r - run] == t[r]) {
        run++;
    }
    size_t dropped = r - p - 1; /* past p+1 repeats, this value is not used at all */
    if (run <= p + 1) {
        double fresh[KWI_MAX_ORDER + 1][WIDEST_VALUE], residual[WIDEST_VALUE] = {0};
        const size_t moved = solve(spline, r, run, fresh, residual);
        const double length = length_of_residual(work, residual);
        if (!(kwi_max(floor, raise_residuals(work->residuals + moved, p + 1, 0)) + length <=
              limit)) {
            return false;
        }
        raise_residuals(work->residuals + moved, p + 1, length);
        for (dropped++; dropped + run < r; dropped++) {
            memcpy(kwi_spline_value(spline, dropped), fresh[dropped + p + 1 - r],
                   spline->dimension * sizeof(double));
        }
    }
    memmove(kwi_spline_value(spline, dropped), kwi_spline_value(spline, dropped + 1),
            (kwi_min_size(work->shifted, spline->count) - dropped - 1) * spline->dimension *
                sizeof(double));
    work->residuals[r - 1] = kwi_max(work->residuals[r - 1], work->residuals[r]);
    for (size_t i = r; i + 1 < work->shifted; i++) {
        move_entry(work, i, i + 1, false);
    }
    work->shifted--;
    work->gap++;
    work->removed++;
    spline->count--;
    return true;
}

static void close_gap(remover *work) {
    shift_entries(work, SIZE_MAX);
    work->shifted = work->gap = 0;
}

/* Tries the knots that are more than `margin` places from the domain's ends. */
static void sweep(remover *work, size_t margin, double limit) {
    const size_t first = (size_t)work->spline.degree + 1 + margin;
    for (size_t r = first; r + margin < work->spline.count; r++) {
        while (r >= first && r + margin < work->spline.count && try_removal(work, r, limit, 0)) {
            r--;
        }
    }
    close_gap(work);
}

/* Near a seam, one copy of the repeated values has changed. A period that holds all the changes is
 * repeated over the rest, and the outer knots follow the inner ones. */
static void restore_period(remover *work, size_t r, size_t overlap) {
    kwi_spline *spline = &work->spline;
    const size_t p = (size_t)spline->degree, n = spline->count, period = n - overlap;
    const size_t first = kwi_min_size(r - p - 1, overlap);
    for (size_t i = 0; i < n; i++) {
        if (i < first || i >= first + period) {
            memcpy(kwi_spline_value(spline, i),
                   kwi_spline_value(spline, i < first ? i + period : i - period),
                   spline->dimension * sizeof(double));
        }
    }
    double *t = spline->knots;
    for (size_t i = overlap; i-- > 0;) {
        t[i] = t[i + period] - (t[n] - t[p]);
    }
    for (size_t i = period + p + 1; i <= n + p; i++) {
        t[i] = t[i - period] + (t[n] - t[p]);
    }
}

static void sweep_seam(remover *work, size_t overlap, size_t margin, double limit) {
    const size_t p = (size_t)work->spline.degree;
    for (size_t r = p + 1; overlap && r < work->spline.count;) {
        const size_t n = work->spline.count;
        const double worst = raise_residuals(work->residuals, n + p, 0);
        const bool removed = n > overlap + p + 2 && try_removal(work, r, limit, worst);
        close_gap(work);
        if (removed) {
            restore_period(work, r, overlap);
            /* Spans outside the domain stand for those a period away. */
            for (size_t i = 0; i < 2 * p; i++) {
                const size_t span = i < p ? i : n - 1 + i - p, period = n - 1 - overlap;
                work->residuals[i < p ? span + period : span - period] += work->residuals[span];
                work->residuals[span] = 0;
            }
            r -= r > p + 1;
        } else {
            r = r == p + margin && n > r + 1 + margin ? n - margin : r + 1;
        }
    }
}

/* With a weight that is not positive, the least is found from samples, with room to spare. */
static double least_denominator(const kwi_spline *spline) {
    const size_t p = (size_t)spline->degree;
    double least = INFINITY;
    for (size_t i = 0; i < spline->count; i++) {
        least = kwi_min(least, kwi_spline_value(spline, i)[3]);
    }
    if (least > 0) {
        return least;
    }
    least = INFINITY;
    for (size_t span = p; span < spline->count; span++) {
        const double *t = spline->knots + span;
        for (size_t step = 0; t[0] < t[1] && step <= 16 * p; step++) {
            double weights[KWI_MAX_ORDER];
            for (size_t i = 0; i <= p; i++) {
                weights[i] = kwi_spline_value(spline, span - p + i)[3];
            }
            kwi_de_boor(spline->degree, t + 1 - p,
                        t[0] + (t[1] - t[0]) * (double)step / (double)(16 * p), weights, 1);
            least = kwi_min(least, weights[0] / 2);
        }
    }
    return least;
}

/* The knots that cost least go first, so that the first few do not spend the whole tolerance. */
static kw_status remove_knots(kw_curve *curve, remover work, kw_removal *removal, kw_error *error) {
    work.radius = kwi_curve_bounding_sphere(curve, work.middle);
    KWI_TRY(kwi_resolve_tolerance(&work.tolerance, 2 * work.radius, work.middle, error));
    KWI_TRY(kwi_curve_to_spline(curve, &work.spline, error));
    work.least_weight = least_denominator(&work.spline);
    if (curve->rational) { /* the residuals can lower the denominator by tolerance / radius */
        work.radius = kwi_max(work.radius, work.tolerance);
        work.least_weight /= 1 + work.tolerance / work.radius;
    }
    const size_t overlap = kwi_spline_overlap(&work.spline), p = (size_t)curve->degree;
    const size_t margin = overlap ? p + 1 : 0;
    work.residuals = calloc(curve->count + p + 1, sizeof *work.residuals);
    static const double parts[] = {0x1p-36, 0x1p-24, 0x1p-14, 0x1p-8, 0x1p-4, 0x1p-2, 0x1p-1, 1};
    for (size_t i = 0; work.residuals && i < KWI_COUNT_OF(parts); i++) {
        sweep(&work, margin, parts[i] * work.tolerance);
        sweep_seam(&work, overlap, margin, parts[i] * work.tolerance);
    }
    const kw_status status = work.residuals ? KW_OK : KWI_NO_MEMORY(error);
    if (removal && work.residuals) {
        *removal = (kw_removal){work.removed,
                                raise_residuals(work.residuals + p, work.spline.count - p, 0)};
    }
    free(work.residuals);
    if (work.removed == 0) {
        kwi_spline_free(&work.spline);
        return status;
    }
    return kwi_curve_take_spline(status, &work.spline, curve, error);
}

kw_status kw_curve_simplify(kw_curve *curve, double tolerance, kw_removal *removal,
                            kw_error *error) {
    return remove_knots(curve, (remover){.tolerance = tolerance, .most = SIZE_MAX}, removal, error);
}

kw_status kw_curve_remove_knot(kw_curve *curve, double u, int times, double tolerance,
                               kw_removal *removal, kw_error *error) {
    const kwi_basis basis = kwi_curve_basis(curve);
    KWI_TRY(kwi_accept_parameter(basis, &u, error));
    const double *span = basis.knots + kwi_find_span(basis, u);
    if (span[0] != u || u == basis.knots[basis.degree]) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "%s is not an inner knot: its span is [%s, %s]",
                        KWI_NUMBER(u), KWI_NUMBER(span[0]), KWI_NUMBER(span[1]));
    }
    if (times < 0) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "cannot remove a knot %d times", times);
    }
    return remove_knots(curve, (remover){.tolerance = tolerance, .only = &u, .most = (size_t)times},
                        removal, error);
}
