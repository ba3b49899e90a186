#include "cpu/tessellate/curves/arc_lengths.h"

#include "cpu/spline/bezier.h"
#include "cpu/tessellate/curves/segment.h"

enum {
    DEGREE = 24,         /* of a series. It takes a quarter of a circle to the last digit */
    SPARE_ARCS = 1 << 16 /* some megabytes, which are not worth measuring anew */
};

typedef struct measurer {
    kwi_arc_lengths *lengths;
    double cosines[2 * DEGREE]; /* of pi i / DEGREE */
    double reached, lost;       /* Kahan's sum of the arcs' lengths */
    bool out_of_memory;
} measurer;

/* With (L, l) and (R, r) the last two points of de Casteljau, C' = p (l R - r L) / w^2. */
static double speed_at(int degree, const double *points, double t) {
    double work[4 * KWI_MAX_ORDER], velocity[3];
    memcpy(work, points, ((size_t)degree + 1) * sizeof(double[4]));
    for (int count = 4 * degree; count > 4; count -= 4) {
        for (int i = 0; i < count; i++) {
            work[i] += t * (work[i + 4] - work[i]);
        }
    }
    const double weight = work[3] + t * (work[7] - work[3]);
    for (int c = 0; c < 3; c++) {
        velocity[c] = (work[3] * work[4 + c] - work[7] * work[c]) / weight / weight;
    }
    return degree * kwi_length3(velocity);
}

/* The series of the distance, in x from -1 to 1. The nodes include both ends, so no cusp is missed.
 */
static void integrate(const measurer *work, int degree, const double *points,
                      double terms[DEGREE + 2]) {
    double speeds[DEGREE + 1], series[DEGREE + 3] = {0};
    for (int i = 0; i <= DEGREE; i++) {
        speeds[i] = speed_at(degree, points, (1 + work->cosines[i]) / 2) / (i % DEGREE ? 1 : 2);
    }
    for (int k = 0; k <= DEGREE; k++) {
        for (int i = 0, angle = 0; i <= DEGREE; i++) {
            series[k] += speeds[i] * work->cosines[angle];
            angle += angle + k < 2 * DEGREE ? k : k - 2 * DEGREE;
        }
        series[k] /= k < DEGREE ? DEGREE : 2 * DEGREE;
    }
    for (int k = 1; k <= DEGREE + 1; k++) {
        terms[k] = (series[k - 1] - series[k + 1]) / (2 * k);
    }
}

static void keep_arc(measurer *work, const double part[2], double *terms, uint32_t count) {
    kwi_arc_lengths *lengths = work->lengths;
    double length = -work->lost;
    terms[0] = 0;
    for (uint32_t k = 1; k < count; k++) {
        terms[0] += k % 2 ? terms[k] : -terms[k];
        length += k % 2 ? 2 * terms[k] : 0;
    }
    const kwi_arc arc = {{part[0], part[1]},
                         {work->reached, work->reached + length},
                         .first = (uint32_t)lengths->terms.count,
                         .count = count};
    work->lost = (arc.distances[1] - work->reached) - length;
    work->reached = arc.distances[1];
    if (lengths->terms.count > UINT32_MAX / 2 ||
        !KWI_RESERVE(lengths->terms, lengths->terms.count + count) ||
        !KWI_PUSH(lengths->arcs, arc)) {
        work->out_of_memory = true;
        return;
    }
    memcpy(lengths->terms.items + arc.first, terms, count * sizeof *terms);
    lengths->terms.count += count;
}

static void measure_piece(measurer *work, int degree, double *points, const double part[2]) {
    double terms[DEGREE + 2] = {0}, middle, t, size = 0;
    const bool is_last = !kwi_interval_middle(part, &middle, &t) || work->out_of_memory;
    uint32_t count = DEGREE + 2;
    if (degree == 1 && points[3] == points[7]) {
        terms[1] = speed_at(1, points, 0) / 2;
        count = 2;
    } else if (kwi_net_has_even_weights(degree, points)) {
        for (int i = 0; i <= degree; i++) {
            size = kwi_max(size, kwi_length3(points + 4 * i) / points[4 * i + 3]);
        }
        integrate(work, degree, points, terms);
        /* The points' own rounding puts this much into each term. */
        while (count > 2 && !(fabs(terms[count - 1]) > 1e-16 * (degree + 1) * size)) {
            count--;
        }
    }
    if (count <= DEGREE - 1 || is_last) { /* the last three terms have died away */
        keep_arc(work, part, terms, count);
        return;
    }
    double left[4 * KWI_MAX_ORDER];
    kwi_bezier_split(degree, t, points, left, 4);
    measure_piece(work, degree, left, (const double[2]){part[0], middle});
    measure_piece(work, degree, points, (const double[2]){middle, part[1]});
}

static void end_stretch(kwi_arc_lengths *lengths, size_t first) {
    kwi_arc *arcs = lengths->arcs.items;
    for (size_t i = first; i < lengths->arcs.count; i++) {
        arcs[i].stretch[0] = arcs[first].distances[0];
        arcs[i].stretch[1] = arcs[lengths->arcs.count - 1].distances[1];
    }
}

static bool measure_curve(kwi_arc_lengths *lengths, const kw_curve *curve,
                          const kwi_measured_key *key) {
    measurer work = {.lengths = lengths};
    for (int i = 0; (curve->degree > 1 || curve->rational) && i < 2 * DEGREE; i++) {
        work.cosines[i] = i <= DEGREE ? cos(KWI_PI * i / DEGREE) : work.cosines[2 * DEGREE - i];
    }
    const kwi_basis basis = kwi_curve_basis(curve);
    size_t first = lengths->arcs.count;
    for (size_t span = (size_t)basis.degree; span < basis.count; span++) {
        if (basis.knots[span] == basis.knots[span + 1]) {
            continue;
        }
        if (key->fitted && kwi_dash_restarts(curve, span)) {
            end_stretch(lengths, first);
            first = lengths->arcs.count;
        }
        double origin[3], points[4 * KWI_MAX_ORDER];
        kwi_curve_span_origin(curve, span, origin);
        kwi_curve_span_controls(curve, span, origin, points);
        kwi_span_to_bezier(basis.degree, kwi_span_knots(basis, span), basis.knots + span, points,
                           4);
        for (double *point = points; point <= points + 4 * basis.degree; point += 4) {
            const double given[3] = {point[0], point[1], point[2]};
            for (int c = 0; c < 3; c++) {
                point[c] = kwi_dot3(key->linear[c], given);
            }
        }
        measure_piece(&work, basis.degree, points, basis.knots + span);
    }
    end_stretch(lengths, first);
    return !work.out_of_memory;
}

/* The place that has the key, or the free one where it belongs. The hash is Fibonacci's, word by
 * word (Knuth, volume 3, section 6.4). */
static kwi_measured_curve *place_of(const kwi_arc_lengths *lengths, const kwi_measured_key *key) {
    uint64_t words[sizeof *key / sizeof(uint64_t)], hash = 0;
    memcpy(words, key, sizeof words);
    for (size_t i = 0; i < KWI_COUNT_OF(words); i++) {
        hash = (hash ^ words[i] ^ hash >> 32) * 0x9e3779b97f4a7c15U;
    }
    for (size_t at = (size_t)(hash >> 32);; at++) {
        kwi_measured_curve *place = &lengths->places.items[at & (lengths->places.count - 1)];
        if (place->count == 0 || memcmp((const void *)&place->key, words, sizeof words) == 0) {
            return place;
        }
    }
}

static bool make_room(kwi_arc_lengths *lengths) {
    if (2 * lengths->curve_count < lengths->places.count) {
        return true;
    }
    const size_t old_count = lengths->places.count, count = old_count ? 2 * old_count : 16;
    kwi_measured_curve *old = lengths->places.items, *places = calloc(count, sizeof *places);
    if (!places) {
        return false;
    }
    lengths->places.items = places;
    lengths->places.count = lengths->places.capacity = count;
    for (size_t i = 0; i < old_count; i++) {
        if (old[i].count) {
            *place_of(lengths, &old[i].key) = old[i];
        }
    }
    free(old);
    return true;
}

bool kwi_arc_lengths_find(kwi_arc_lengths *lengths, const kwi_placement *placement, size_t curve,
                          kwi_arc_ruler *ruler) {
    const kwi_curve_item *item = &placement->part->curves.items[curve];
    kwi_measured_key key = {placement->part->serial, item->stamp, .fitted = item->dash_fitted};
    for (int row = 0; row < 3; row++) {
        memcpy(key.linear[row], placement->map.rows[row], sizeof key.linear[row]);
    }
    if (!make_room(lengths)) {
        return false;
    }
    kwi_measured_curve *place = place_of(lengths, &key);
    if (place->count == 0) {
        const size_t first = lengths->arcs.count;
        if (!measure_curve(lengths, &item->curve, &key)) {
            return false;
        }
        *place = (kwi_measured_curve){key, first, lengths->arcs.count - first};
        lengths->curve_count++;
    }
    lengths->arcs_used += place->count;
    *ruler =
        (kwi_arc_ruler){lengths->arcs.items + place->first, place->count, lengths->terms.items, 0};
    return true;
}

void kwi_arc_lengths_start_frame(kwi_arc_lengths *lengths) {
    if (lengths->arcs_used > 0 && lengths->arcs.count > 4 * lengths->arcs_used + SPARE_ARCS) {
        kwi_arc_lengths_free(lengths);
    }
    lengths->arcs_used = 0;
}

void kwi_arc_lengths_free(kwi_arc_lengths *lengths) {
    KWI_RELEASE(lengths->places);
    KWI_RELEASE(lengths->arcs);
    KWI_RELEASE(lengths->terms);
    lengths->curve_count = 0;
}

static const kwi_arc *search(const kwi_arc_ruler *ruler, bool by_distance, double value) {
    const kwi_arc *arc = ruler->arcs;
    for (size_t count = ruler->count; count > 1; count -= count / 2) {
        const kwi_arc *middle = arc + count / 2;
        arc = (by_distance ? middle->distances : middle->part)[0] <= value ? middle : arc;
    }
    return arc;
}

const kwi_arc *kwi_arc_at(const kwi_arc_ruler *ruler, double u) {
    return search(ruler, false, u);
}

/* No T[k] is larger than 1. */
static uint32_t terms_needed(const kwi_arc_ruler *ruler, const kwi_arc *arc) {
    const double *terms = ruler->terms + arc->first;
    uint32_t count = arc->count;
    for (double dropped = 0; count > 2 && (dropped += fabs(terms[count - 1])) < ruler->precision;) {
        count--;
    }
    return count;
}

/* T[k+1] = 2x T[k] - T[k-1], and T'[k] = k U[k-1], where U has the same recurrence. */
static double sum_series(const double *terms, uint32_t count, double x, double *slope) {
    double sum = terms[0], t[2] = {1, x}, u[2] = {0, 1};
    *slope = 0;
    for (uint32_t k = 1; k < count; k++) {
        const double next_t = 2 * x * t[1] - t[0], next_u = 2 * x * u[1] - u[0];
        sum += terms[k] * t[1];
        *slope += terms[k] * k * u[1];
        t[0] = t[1];
        t[1] = next_t;
        u[0] = u[1];
        u[1] = next_u;
    }
    return sum;
}

double kwi_distance_at(const kwi_arc_ruler *ruler, double u) {
    const kwi_arc *arc = search(ruler, false, u);
    if (u == arc->part[0] || u == arc->part[1]) {
        return arc->distances[u == arc->part[1]];
    }
    double slope = 0;
    const double x = 2 * ((u - arc->part[0]) / (arc->part[1] - arc->part[0])) - 1;
    return arc->distances[0] + sum_series(ruler->terms + arc->first, arc->count, x, &slope);
}

/* Newton's method, kept inside a bracket. */
double kwi_parameter_at(const kwi_arc_ruler *ruler, double distance) {
    const kwi_arc *arc = search(ruler, true, distance);
    const double wanted = distance - arc->distances[0];
    const double length = arc->distances[1] - arc->distances[0];
    const uint32_t count = terms_needed(ruler, arc);
    double low = -1, high = 1, x = kwi_clamp(2 * wanted / length - 1, -1, 1);
    for (int round = 0; count > 2 && round < 64; round++) {
        double slope = 0;
        const double excess = sum_series(ruler->terms + arc->first, count, x, &slope) - wanted;
        if (fabs(excess) <= ruler->precision + 1e-16 * length) {
            break;
        }
        *(excess < 0 ? &low : &high) = x;
        const double next = x - excess / slope;
        x = next > low && next < high ? next : (low + high) / 2;
    }
    return arc->part[0] + (arc->part[1] - arc->part[0]) * ((x + 1) / 2);
}
