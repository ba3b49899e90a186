#include "cpu/reference/trim.h"

#include "cpu/reference/curve_sampler.h"

#include <assert.h>
#include <string.h>

enum {
    MAX_QUEUED = 512, /* the facets of one full grid, which share one flattening of the loops */
    MOST_ROWS = 256   /* a chord is listed in each row that it meets, so this bounds the lists */
};

/* In the window's units. The width bounds the chords that one window needs, and their tolerance is
 * half of KW_MIN_TOLERANCE. */
#define WIDEST_WINDOW 8192.0
#define CHORD_TOLERANCE 0.005

/* The most pixels that a unit of each parameter takes in the facet. */
static void find_scales(const kwi_facet *facet, const kwi_region *range, double scales[2]) {
    const kwi_facet_corner *corners = facet->corners;
    const double uv_area = fabs(kwi_facet_uv_area(facet));
    for (int d = 0; d < 2; d++) {
        const double length = range->sides[d][1] - range->sides[d][0];
        scales[d] = 16 / length; /* the loops keep their shape on a surface that is a dot */
        for (int k = 0; k < 3; k++) {
            double move[2] = {0};
            for (int i = 0; i < 3; i++) {
                const double across = corners[(i + 1) % 3].at[!d] - corners[(i + 2) % 3].at[!d];
                for (int axis = 0; axis < 2; axis++) {
                    move[axis] += across * corners[i].w / corners[k].w *
                                  (corners[i].pixel[axis] - corners[k].pixel[axis]);
                }
            }
            if (uv_area > 0) {
                scales[d] = kwi_max(kwi_length2(move[0], move[1]) / uv_area, scales[d]);
            }
        }
    }
    if (uv_area == 0) { /* a sliver along one parameter: the other is taken to be like it */
        const double *a = corners[0].at, *b = corners[2].at, (*sides)[2] = range->sides;
        const double fraction = fabs(b[0] - a[0]) / (sides[0][1] - sides[0][0]) +
                                fabs(b[1] - a[1]) / (sides[1][1] - sides[1][0]);
        const double pixels = kwi_length2(corners[2].pixel[0] - corners[0].pixel[0],
                                          corners[2].pixel[1] - corners[0].pixel[1]);
        for (int d = 0; d < 2 && fraction > 0; d++) {
            scales[d] = kwi_max(pixels / fraction / (sides[d][1] - sides[d][0]), scales[d]);
        }
    }
}

static double in_window(const kwi_trim_classifier *classifier, int direction, double parameter) {
    return (parameter - classifier->window.sides[direction][0]) * classifier->scales[direction];
}

static double window_size(const kwi_trim_classifier *classifier, int direction) {
    return in_window(classifier, direction, classifier->window.sides[direction][1]);
}

static void keep_chord(void *user, const kwi_sample *start, const kwi_sample *end) {
    kwi_trim_classifier *classifier = user;
    const double *p = start->point, *q = end->point;
    const kwi_trim_chord chord = {{{p[0] / p[3], p[1] / p[3]}, {q[0] / q[3], q[1] / q[3]}}};
    const double *a = chord.ends[0], *b = chord.ends[1];
    if (kwi_max(a[0], b[0]) >= 0 && kwi_max(a[1], b[1]) >= 0 &&
        kwi_min(a[1], b[1]) <= window_size(classifier, KW_V) && (a[0] != b[0] || a[1] != b[1])) {
        classifier->out_of_memory |= !KWI_PUSH(classifier->chords, chord);
    }
}

/* Finds the chords that a ray toward +u from inside the window can cross. */
static void flatten_loops(kwi_trim_classifier *classifier, const kw_surface *surface) {
    const kwi_projection to_window = {
        .rows = {{classifier->scales[0], 0, 0, in_window(classifier, 0, 0)},
                 {0, classifier->scales[1], 0, in_window(classifier, 1, 0)},
                 {0},
                 {0, 0, 0, 1}}};
    const kwi_sampler sampler = {
        .frustum = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, -1, 0, window_size(classifier, KW_V)}}},
        .tolerance = CHORD_TOLERANCE,
        .longest_chord = INFINITY,
        .on_chord = keep_chord,
        .user = classifier};
    kwi_sample first = {0}, last = {0};
    bool started = false;
    classifier->chords.count = 0;
    for (size_t i = 0, loop = 0; i < surface->trims.count; i++) {
        const kw_curve *curve = &surface->trims.items[i];
        for (size_t span = (size_t)curve->degree; span < curve->count; span++) {
            const double *part = kwi_curve_basis(curve).knots + span;
            if (part[0] < part[1]) {
                kwi_projected_span projected;
                kwi_project_span(&to_window, curve, span, &projected);
                const kwi_sample start = kwi_span_sample(&projected, part[0]);
                if (started) {
                    keep_chord(classifier, &last, &start);
                } else {
                    first = start;
                }
                started = true;
                kwi_sample_span(&sampler, &projected, part);
                last = kwi_span_sample(&projected, part[1]);
            }
        }
        if (i + 1 == surface->loop_ends.items[loop]) {
            keep_chord(classifier, &last, &first);
            started = false;
            loop++;
        }
    }
}

static size_t row_of(const kwi_trim_classifier *classifier, double y) {
    return (size_t)kwi_clamp(y * classifier->rows_a_unit, 0,
                             (double)classifier->row_ends.count - 1);
}

static bool list_by_rows(kwi_trim_classifier *classifier) {
    const size_t rows = kwi_min_size(classifier->chords.count / 2 + 1, MOST_ROWS);
    if (!KWI_RESERVE(classifier->row_ends, rows)) {
        return false;
    }
    size_t *ends = memset(classifier->row_ends.items, 0, rows * sizeof *ends), total = 0;
    classifier->row_ends.count = rows;
    classifier->rows_a_unit = (double)rows / window_size(classifier, KW_V);
    for (int filling = 0; filling < 2; filling++) {
        for (size_t i = 0; i < classifier->chords.count; i++) {
            const kwi_trim_chord *chord = &classifier->chords.items[i];
            const size_t last = row_of(classifier, kwi_max(chord->ends[0][1], chord->ends[1][1]));
            for (size_t row = row_of(classifier, kwi_min(chord->ends[0][1], chord->ends[1][1]));
                 row <= last; ends[row++]++) {
                if (filling) {
                    classifier->listed.items[ends[row]] = i;
                }
            }
        }
        for (size_t row = 0; !filling && row < rows; row++) {
            total += ends[row];
            ends[row] = total - ends[row];
        }
        if (!KWI_RESERVE(classifier->listed, total)) {
            return false;
        }
    }
    return true;
}

static void emit_facet(const kwi_trim_classifier *classifier, const kwi_facet *facet) {
    const kwi_facet_setup setup = kwi_facet_set_up(facet);
    classifier->on_facet(classifier->user, &setup);
}

void kwi_trim_classifier_flush(kwi_trim_classifier *classifier) {
    if (classifier->queue.count == 0) {
        return;
    }
    for (int d = 0; d < 2; d++) {
        double *side = classifier->window.sides[d];
        /* Room for the tolerance around a point, where the facet is foreshortened 8 times. */
        const double margin =
            (side[1] - side[0]) / 8 + (1 + 8 * classifier->tolerance) / classifier->scales[d];
        side[0] -= margin;
        side[1] += margin;
    }
    flatten_loops(classifier,
                  &classifier->scene->surfaces.items[classifier->queue.items->surface].surface);
    classifier->out_of_memory |= !list_by_rows(classifier);
    for (size_t i = 0; !classifier->out_of_memory && i < classifier->queue.count; i++) {
        emit_facet(classifier, &classifier->queue.items[i]);
    }
    classifier->queue.count = 0;
}

/* Widens the window to the facet. False, with no change, if it would grow too large. */
static bool grow_window(kwi_trim_classifier *classifier, const kwi_facet *facet,
                        const double own_scales[2]) {
    const bool first = classifier->queue.count == 0;
    kwi_region window = classifier->window;
    double scales[2];
    for (int d = 0; d < 2; d++) {
        double *side = window.sides[d];
        for (int i = 0; i < 3; i++) {
            const double parameter = facet->corners[i].at[d];
            side[0] = first && i == 0 ? parameter : kwi_min(side[0], parameter);
            side[1] = first && i == 0 ? parameter : kwi_max(side[1], parameter);
        }
        scales[d] = first ? own_scales[d] : kwi_max(own_scales[d], classifier->scales[d]);
        if (!first && (side[1] - side[0]) * scales[d] > WIDEST_WINDOW) {
            return false;
        }
        /* Doubles resolve no more than this. */
        scales[d] = kwi_min(scales[d], 1e15 / (fabs(side[0]) + fabs(side[1])));
    }
    classifier->window = window;
    memcpy(classifier->scales, scales, sizeof scales);
    return true;
}

void kwi_trim_classifier_add(void *given, const kwi_facet *facet) {
    kwi_trim_classifier *classifier = given;
    const kwi_surface_item *item = &classifier->scene->surfaces.items[facet->surface];
    kwi_area reach;
    if (!kwi_facet_reach(facet, 0.125, &reach)) {
        return;
    }
    if (classifier->queue.count == MAX_QUEUED ||
        (classifier->queue.count > 0 && classifier->queue.items->surface != facet->surface)) {
        kwi_trim_classifier_flush(classifier);
    }
    if (item->surface.trims.count == 0) {
        emit_facet(classifier, facet);
        return;
    }
    const kwi_region range = kwi_item_range(item);
    double scales[2];
    find_scales(facet, &range, scales);
    while (!grow_window(classifier, facet, scales)) {
        kwi_trim_classifier_flush(classifier);
    }
    classifier->out_of_memory |= !KWI_PUSH(classifier->queue, *facet);
}

bool kwi_trim_classifier_finish(kwi_trim_classifier *classifier) {
    kwi_trim_classifier_flush(classifier);
    KWI_RELEASE(classifier->queue);
    KWI_RELEASE(classifier->chords);
    KWI_RELEASE(classifier->row_ends);
    KWI_RELEASE(classifier->listed);
    return !classifier->out_of_memory;
}

static size_t row_start(const kwi_trim_classifier *classifier, size_t row) {
    return row ? classifier->row_ends.items[row - 1] : 0;
}

/* Whether a loop may pass through the ellipse around the box that `tolerance` pixels span. */
static bool near_a_loop(const kwi_trim_classifier *classifier, const kwi_facet_setup *setup,
                        const kwi_facet_point *point, const double place[2]) {
    const kwi_facet_corner *corners = setup->facet->corners;
    double radii[2];
    for (int d = 0; d < 2; d++) {
        double gradient[2];
        kwi_facet_gradient(point, corners[0].at[d], corners[1].at[d], corners[2].at[d], gradient);
        const double units_a_pixel = hypot(gradient[0], gradient[1]) * classifier->scales[d];
        radii[d] = sqrt(2) * (classifier->tolerance * units_a_pixel + CHORD_TOLERANCE);
        if (!(place[d] - radii[d] >= 0 && place[d] + radii[d] <= window_size(classifier, d))) {
            return true;
        }
    }
    const size_t end = classifier->row_ends.items[row_of(classifier, place[1] + radii[1])];
    for (size_t i = row_start(classifier, row_of(classifier, place[1] - radii[1])); i < end; i++) {
        const kwi_trim_chord *chord = &classifier->chords.items[classifier->listed.items[i]];
        if (kwi_min(chord->ends[0][0], chord->ends[1][0]) > place[0] + radii[0] ||
            kwi_max(chord->ends[0][0], chord->ends[1][0]) < place[0] - radii[0]) {
            continue;
        }
        double ends[2][2], along = 0;
        for (int k = 0; k < 4; k++) {
            ends[k / 2][k % 2] = (chord->ends[k / 2][k % 2] - place[k % 2]) / radii[k % 2];
        }
        if (kwi_chord_distance((const double[2]){0}, ends[0], ends[1], &along) <= 1) {
            return true;
        }
    }
    return false;
}

kwi_trim_class kwi_trim_classify(const kwi_trim_classifier *classifier,
                                 const kwi_facet_setup *setup, const kwi_facet_point *point) {
    if (kwi_trim_classifier_keeps_all(classifier)) {
        return KWI_KEPT;
    }
    assert(setup->facet->surface == classifier->queue.items->surface);
    const double(*range)[2] = classifier->scene->surfaces.items[setup->facet->surface].style.range;
    double place[2];
    for (int d = 0; d < 2; d++) { /* a loop that runs along a seam must not open it */
        place[d] = kwi_clamp(in_window(classifier, d, point->at[d]),
                             in_window(classifier, d, range[d][0]) + 2 * CHORD_TOLERANCE,
                             in_window(classifier, d, range[d][1]) - 2 * CHORD_TOLERANCE);
    }
    if (classifier->tolerance > 0 && near_a_loop(classifier, setup, point, place)) {
        return KWI_NEAR_LOOP;
    }
    const size_t row = row_of(classifier, place[1]);
    bool odd = false;
    for (size_t i = row_start(classifier, row); i < classifier->row_ends.items[row]; i++) {
        const kwi_trim_chord *chord = &classifier->chords.items[classifier->listed.items[i]];
        const double *a = chord->ends[0], *b = chord->ends[1];
        if ((a[1] > place[1]) != (b[1] > place[1])) {
            odd ^= a[0] + (b[0] - a[0]) * ((place[1] - a[1]) / (b[1] - a[1])) > place[0];
        }
    }
    return odd ? KWI_KEPT : KWI_TRIMMED;
}
