/* Knot removal. Undoing Boehm's insertion has one equation too many. If that one is missed by d,
 * the curve moves by d times one basis function, so each span keeps a sum of the misses that reach
 * it. */
#include "cpu/base/array.h"
#include "cpu/base/error.h"
#include "cpu/base/vector.h"
#include "cpu/curve/spline_form.h"
#include "cpu/curve/reshape/tolerance.h"
#include "cpu/spline/de_boor.h"

#include <knotwork/knots.h>

#include <string.h>

enum {
    WIDEST_VALUE = 8
};
#define COLOR_TOLERANCE (1.0 / 512)

/* During a sweep, the entries from `settled` on still lie `gap` places too far along, so that a
 * removal costs O(p) and not O(n). */
typedef struct remover {
    kwi_spline net;
    double *misses; /* for each span */
    size_t settled, gap;
    double middle[3], radius, least_weight, tolerance;
    const double *only; /* the one knot that may go, or NULL */
    size_t most, removed;
} remover;

static void move_entry(remover *work, size_t to, size_t from, bool with_value) {
    work->net.knots[to] = work->net.knots[from];
    work->misses[to] = work->misses[from];
    if (with_value) {
        memmove(kwi_spline_value(&work->net, to), kwi_spline_value(&work->net, from),
                work->net.dimension * sizeof(double));
    }
}

static void settle(remover *work, size_t end) {
    for (end = kwi_min_size(end, kwi_knot_count(kwi_spline_basis(&work->net))); work->settled < end;
         work->settled++) {
        move_entry(work, work->settled, work->settled + work->gap, work->settled < work->net.count);
    }
}

/* With A = w C, the curve moves by (dA - C dw) / w. */
static double length_of_miss(const remover *work, const double *miss) {
    double offset[3], length = 0;
    for (int c = 0; c < 3; c++) {
        offset[c] = miss[c] - work->middle[c] * miss[3];
    }
    for (size_t c = 4; c < work->net.dimension; c++) {
        length = kwi_max(length, fabs(miss[c]) * work->tolerance / COLOR_TOLERANCE);
    }
    return kwi_max(length, kwi_length3(offset) + work->radius * fabs(miss[3])) / work->least_weight;
}

/* The values without knot r, which is the last of its `run`: `fresh` gets those from r-p-1 to
 * r-run. Old value i is a P[i] + (1-a) P[i-1]. Solving forward while a >= 1/2, and backward for the
 * rest, divides by nothing small. Returns the index of the equation that is left over. */
static size_t solve(const kwi_spline *net, size_t r, size_t run, double fresh[][WIDEST_VALUE],
                    double *miss) {
    const size_t p = (size_t)net->degree, base = r - p - 1, count = run > p ? 1 : p + 1 - run;
    double shares[KWI_MAX_ORDER + 1] = {0};
    size_t left_over = 1;
    for (size_t i = 1; run <= p && i <= count; i++) {
        const double *t = net->knots + base + i;
        shares[i] = (net->knots[r] - t[0]) / (t[p + 1] - t[0]);
        left_over += i < count && shares[i] >= 0.5;
    }
    for (size_t c = 0; c < net->dimension; c++) {
        const double *old = kwi_spline_value(net, base) + c;
        fresh[0][c] = old[0];
        fresh[count][c] = run > p ? 0 : old[(count + 1) * net->dimension];
        for (size_t i = 1; i < left_over; i++) {
            fresh[i][c] = fresh[i - 1][c] + (old[i * net->dimension] - fresh[i - 1][c]) / shares[i];
        }
        for (size_t i = count; i > left_over; i--) {
            fresh[i - 1][c] =
                fresh[i][c] + (old[i * net->dimension] - fresh[i][c]) / (1 - shares[i]);
        }
        const double before = fresh[left_over - 1][c], step = fresh[left_over][c] - before;
        miss[c] = old[left_over * net->dimension] - (before + shares[left_over] * step);
    }
    return base + left_over;
}

static double raise_misses(double *misses, size_t count, double by) {
    double most = 0;
    for (size_t i = 0; i < count; i++) {
        most = kwi_max(most, misses[i] += by);
    }
    return most;
}

/* `floor` is the sum of misses on spans that the change reaches across a seam. */
static bool try_removal(remover *work, size_t r, double limit, double floor) {
    kwi_spline *net = &work->net;
    const size_t p = (size_t)net->degree;
    settle(work, r + p + 2);
    const double *t = net->knots;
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
        double fresh[KWI_MAX_ORDER + 1][WIDEST_VALUE], miss[WIDEST_VALUE] = {0};
        const size_t moved = solve(net, r, run, fresh, miss);
        const double length = length_of_miss(work, miss);
        if (!(kwi_max(floor, raise_misses(work->misses + moved, p + 1, 0)) + length <= limit)) {
            return false;
        }
        raise_misses(work->misses + moved, p + 1, length);
        for (dropped++; dropped + run < r; dropped++) {
            memcpy(kwi_spline_value(net, dropped), fresh[dropped + p + 1 - r],
                   net->dimension * sizeof(double));
        }
    }
    memmove(kwi_spline_value(net, dropped), kwi_spline_value(net, dropped + 1),
            (kwi_min_size(work->settled, net->count) - dropped - 1) * net->dimension *
                sizeof(double));
    work->misses[r - 1] = kwi_max(work->misses[r - 1], work->misses[r]);
    for (size_t i = r; i + 1 < work->settled; i++) {
        move_entry(work, i, i + 1, false);
    }
    work->settled--;
    work->gap++;
    work->removed++;
    net->count--;
    return true;
}

static void close_gap(remover *work) {
    settle(work, SIZE_MAX);
    work->settled = work->gap = 0;
}

/* Tries the knots that are more than `margin` places from the domain's ends. */
static void sweep(remover *work, size_t margin, double limit) {
    const size_t first = (size_t)work->net.degree + 1 + margin;
    for (size_t r = first; r + margin < work->net.count; r++) {
        while (r >= first && r + margin < work->net.count && try_removal(work, r, limit, 0)) {
            r--;
        }
    }
    close_gap(work);
}

/* Near a seam, one copy of the repeated values has changed. A period that holds all the changes is
 * repeated over the rest, and the outer knots follow the inner ones. */
static void mend_seam(remover *work, size_t r, size_t overlap) {
    kwi_spline *net = &work->net;
    const size_t p = (size_t)net->degree, n = net->count, period = n - overlap;
    const size_t first = kwi_min_size(r - p - 1, overlap);
    for (size_t i = 0; i < n; i++) {
        if (i < first || i >= first + period) {
            memcpy(kwi_spline_value(net, i), kwi_spline_value(net, i < first ? i + period : i - period),
                   net->dimension * sizeof(double));
        }
    }
    double *t = net->knots;
    for (size_t i = overlap; i-- > 0;) {
        t[i] = t[i + period] - (t[n] - t[p]);
    }
    for (size_t i = period + p + 1; i <= n + p; i++) {
        t[i] = t[i - period] + (t[n] - t[p]);
    }
}

static void sweep_seam(remover *work, size_t overlap, size_t margin, double limit) {
    const size_t p = (size_t)work->net.degree;
    for (size_t r = p + 1; overlap && r < work->net.count;) {
        const size_t n = work->net.count;
        const double worst = raise_misses(work->misses, n + p, 0);
        const bool removed = n > overlap + p + 2 && try_removal(work, r, limit, worst);
        close_gap(work);
        if (removed) {
            mend_seam(work, r, overlap);
            /* Spans outside the domain stand for those a period away. */
            for (size_t i = 0; i < 2 * p; i++) {
                const size_t span = i < p ? i : n - 1 + i - p, period = n - 1 - overlap;
                work->misses[i < p ? span + period : span - period] += work->misses[span];
                work->misses[span] = 0;
            }
            r -= r > p + 1;
        } else {
            r = r == p + margin && n > r + 1 + margin ? n - margin : r + 1;
        }
    }
}

/* With a weight that is not positive, the least is found from samples, with room to spare. */
static double least_denominator(const kwi_spline *net) {
    const size_t p = (size_t)net->degree;
    double least = INFINITY;
    for (size_t i = 0; i < net->count; i++) {
        least = kwi_min(least, kwi_spline_value(net, i)[3]);
    }
    if (least > 0) {
        return least;
    }
    least = INFINITY;
    for (size_t span = p; span < net->count; span++) {
        const double *t = net->knots + span;
        for (size_t step = 0; t[0] < t[1] && step <= 16 * p; step++) {
            double weights[KWI_MAX_ORDER];
            for (size_t i = 0; i <= p; i++) {
                weights[i] = kwi_spline_value(net, span - p + i)[3];
            }
            kwi_de_boor(net->degree, t + 1 - p,
                        t[0] + (t[1] - t[0]) * (double)step / (double)(16 * p), weights, 1);
            least = kwi_min(least, weights[0] / 2);
        }
    }
    return least;
}

/* The knots that cost least go first, so that the first few do not spend the whole tolerance. */
static kw_status remove_knots(kw_curve *curve, remover work, kw_removal *removal, kw_error *error) {
    work.radius = kwi_curve_ball(curve, work.middle);
    KWI_TRY(kwi_settle_tolerance(&work.tolerance, 2 * work.radius, work.middle, error));
    KWI_TRY(kwi_curve_to_spline(curve, &work.net, error));
    work.least_weight = least_denominator(&work.net);
    if (curve->rational) { /* the misses can lower the denominator by tolerance / radius */
        work.radius = kwi_max(work.radius, work.tolerance);
        work.least_weight /= 1 + work.tolerance / work.radius;
    }
    const size_t overlap = kwi_spline_overlap(&work.net), p = (size_t)curve->degree;
    const size_t margin = overlap ? p + 1 : 0;
    work.misses = calloc(curve->count + p + 1, sizeof *work.misses);
    static const double parts[] = {0x1p-36, 0x1p-24, 0x1p-14, 0x1p-8, 0x1p-4, 0x1p-2, 0x1p-1, 1};
    for (size_t i = 0; work.misses && i < KWI_COUNT_OF(parts); i++) {
        sweep(&work, margin, parts[i] * work.tolerance);
        sweep_seam(&work, overlap, margin, parts[i] * work.tolerance);
    }
    const kw_status status = work.misses ? KW_OK : KWI_NO_MEMORY(error);
    if (removal && work.misses) {
        *removal = (kw_removal){work.removed, raise_misses(work.misses + p, work.net.count - p, 0)};
    }
    free(work.misses);
    if (work.removed == 0) {
        kwi_spline_free(&work.net);
        return status;
    }
    return kwi_curve_take_spline(status, &work.net, curve, error);
}

kw_status kw_curve_simplify(kw_curve *curve, double tolerance, kw_removal *removal,
                            kw_error *error) {
    return remove_knots(curve, (remover){.tolerance = tolerance, .most = SIZE_MAX}, removal, error);
}

kw_status kw_curve_remove_knot(kw_curve *curve, double u, int times, double tolerance,
                               kw_removal *removal, kw_error *error) {
    const kwi_basis basis = kwi_curve_basis(curve);
    KWI_TRY(kwi_basis_admit(basis, &u, error));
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
