/* Branch and bound on the span's Bezier form in homogeneous pixels. A piece is dropped if the box
 * of its control points is too far, and is otherwise halved until its chord can stand for it (Lane
 * and Riesenfeld 1980). */
#include "cpu/pick/nearest.h"

#include "cpu/spline/bezier.h"

#include <assert.h>

enum {
    MAX_HALVINGS = 128 /* a parameter's 53 bits, and as many again for spans that start at zero */
};

typedef struct span_search {
    kwi_nearest_search *search;
    kwi_frustum frustum;
    int degree;
} span_search;

/* By the convex hull property, no point of the piece is nearer. 0 if a weight is not positive. */
static double least_distance(int degree, const double *net) {
    kwi_box box = KWI_EMPTY_BOX;
    for (const double *p = net; p <= net + 4 * degree; p += 4) {
        if (!(p[3] > 0)) {
            return 0;
        }
        const double pixel[3] = {p[0] / p[3], p[1] / p[3]};
        kwi_box_absorb(&box, pixel, pixel);
    }
    return kwi_length2(kwi_clamp(0, box.low[0], box.high[0]),
                       kwi_clamp(0, box.low[1], box.high[1]));
}

/* How far the piece can be from its chord at the same parameter. The control values e of their
 * homogeneous difference bound it: the curve is (e.xy - l e.w) / W from the chord's point l. */
static double chord_error(int degree, const double *net) {
    const double *ends[2] = {net, net + 4 * degree};
    double least_w = INFINITY, most = 0;
    for (int i = 0; i <= degree; i++) {
        const double t = (double)i / degree;
        double e[4];
        for (int c = 0; c < 4; c++) {
            e[c] = net[4 * i + c] - ((1 - t) * ends[0][c] + t * ends[1][c]);
        }
        least_w = kwi_min(least_w, net[4 * i + 3]);
        for (int k = 0; k < 2; k++) {
            const double *l = ends[k];
            most = kwi_max(most, kwi_length2(e[0] - l[0] / l[3] * e[3], e[1] - l[1] / l[3] * e[3]));
        }
    }
    return least_w > 0 ? most / least_w : INFINITY;
}

static double chord_length(const double a[4], const double b[4]) {
    return kwi_length2(b[0] / b[3] - a[0] / a[3], b[1] / b[3] - a[1] / a[3]);
}

static void offer_chord(kwi_nearest_search *search, const double a[4], const double b[4],
                        const double part[2]) {
    double along = 0;
    const double distance =
        kwi_chord_distance((const double[2]){0}, (const double[2]){a[0] / a[3], a[1] / a[3]},
                           (const double[2]){b[0] / b[3], b[1] / b[3]}, &along);
    /* Pixels are linear in the parameter only after division by W. */
    const double t = along * a[3] / (along * a[3] + (1 - along) * b[3]);
    if (distance <= search->radius && distance < search->limit &&
        search->accept(search->user, kwi_min(part[0] + t * (part[1] - part[0]), part[1]),
                       distance)) {
        search->limit = distance;
    }
}

static void search_piece(const span_search *task, double *net, const double part[2], int halvings) {
    kwi_nearest_search *search = task->search;
    const int degree = task->degree;
    if (kwi_frustum_rejects(&task->frustum, net, (size_t)degree + 1) ||
        !(least_distance(degree, net) < search->limit)) {
        return;
    }
    const double *last = net + 4 * degree;
    double middle = 0, t = 0;
    if ((chord_error(degree, net) <= KWI_NEAREST_TOLERANCE &&
         chord_length(net, last) <= kwi_max(1, search->radius / 16)) ||
        halvings == MAX_HALVINGS || !kwi_interval_middle(part, &middle, &t)) {
        if (net[3] > 0 && last[3] > 0) {
            offer_chord(search, net, last, part);
        }
        return;
    }
    double first[4 * KWI_MAX_ORDER];
    kwi_bezier_split(degree, t, net, first, 4);
    double *halves[2] = {first, net};
    const double parts[2][2] = {{part[0], middle}, {middle, part[1]}};
    const int nearer = least_distance(degree, net) < least_distance(degree, first);
    search_piece(task, halves[nearer], parts[nearer], halvings + 1);
    search_piece(task, halves[!nearer], parts[!nearer], halvings + 1);
}

void kwi_find_nearest(kwi_nearest_search *search, const kw_curve *curve, size_t span,
                      const double part[2]) {
    assert(part[0] < part[1] && search->projection->width == 0 && search->projection->height == 0);
    double net[4 * KWI_MAX_ORDER];
    kwi_curve_span_controls(curve, span, (const double[3]){0}, net);
    for (int i = 0; i <= curve->degree; i++) {
        kwi_project(search->projection, net + 4 * i, net + 4 * i);
    }
    kwi_span_to_bezier(curve->degree, kwi_span_knots(kwi_curve_basis(curve), span), part, net, 4);
    const span_search task = {search, kwi_projection_frustum(search->projection, search->radius),
                              curve->degree};
    search_piece(&task, net, part, 0);
}
