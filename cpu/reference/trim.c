#include "cpu/reference/trim.h"

#include "cpu/reference/curve_sampler.h"

#include <string.h>

enum {
    MOST_WAITING = 512,
    MOST_ROWS = 256
};

/* In the window's units. */
#define WIDEST_WINDOW 8192.0
#define CHORD_TOLERANCE 0.005

/* The most pixels that a unit of each parameter takes in the facet. */
static void find_scales(const kwi_facet *facet, const kwi_region *range, double scales[2]) {
    const kwi_facet_corner *corners = facet->corners;
    const double turn = fabs(kwi_facet_turn(facet));
    for (int d = 0; d < 2; d++) {
        const double length = range->sides[d][1] - range->sides[d][0];
        scales[d] = 16 / length;
        for (int k = 0; k < 3; k++) {
            double move[2] = {0};
            for (int i = 0; i < 3; i++) {
                const double share = corners[(i + 1) % 3].at[!d] - corners[(i + 2) % 3].at[!d];
                for (int axis = 0; axis < 2; axis++) {
                    move[axis] += share * corners[i].w / corners[k].w *
                                  (corners[i].pixel[axis] - corners[k].pixel[axis]);
                }
            }
            if (turn > 0) {
                scales[d] = kwi_max(kwi_length2(move[0], move[1]) / turn, scales[d]);
            }
        }
    }
    if (turn == 0) { /* a sliver along one parameter: the other is taken to be like it */
        const double *a = corners[0].at, *b = corners[2].at, (*sides)[2] = range->sides;
        const double share = fabs(b[0] - a[0]) / (sides[0][1] - sides[0][0]) +
                             fabs(b[1] - a[1]) / (sides[1][1] - sides[1][0]);
        const double pixels = kwi_length2(corners[2].pixel[0] - corners[0].pixel[0],
                                          corners[2].pixel[1] - corners[0].pixel[1]);
        for (int d = 0; d < 2 && share > 0; d++) {
            scales[d] = kwi_max(pixels / share / (sides[d][1] - sides[d][0]), scales[d]);
        }
    }
}

static double in_window(const kwi_sieve *sieve, int direction, double parameter) {
    return (parameter - sieve->window.sides[direction][0]) * sieve->scales[direction];
}

static double window_size(const kwi_sieve *sieve, int direction) {
    return in_window(sieve, direction, sieve->window.sides[direction][1]);
}

static void keep_chord(void *user, const kwi_sample *start, const kwi_sample *end) {
    kwi_sieve *sieve = user;
    const double *p = start->point, *q = end->point;
    const kwi_trim_chord chord = {{{p[0] / p[3], p[1] / p[3]}, {q[0] / q[3], q[1] / q[3]}}};
    const double *a = chord.ends[0], *b = chord.ends[1];
    if (kwi_max(a[0], b[0]) >= 0 && kwi_max(a[1], b[1]) >= 0 &&
        kwi_min(a[1], b[1]) <= window_size(sieve, KW_V) && (a[0] != b[0] || a[1] != b[1])) {
        sieve->out_of_memory |= !KWI_PUSH(sieve->chords, chord);
    }
}

/* Finds the chords that a ray toward +u from inside the window can cross. */
static void follow_loops(kwi_sieve *sieve, const kw_surface *surface) {
    const kwi_projection to_window = {.rows = {{sieve->scales[0], 0, 0, in_window(sieve, 0, 0)},
                                               {0, sieve->scales[1], 0, in_window(sieve, 1, 0)},
                                               {0},
                                               {0, 0, 0, 1}}};
    const kwi_sampler sampler = {
        .frustum = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, -1, 0, window_size(sieve, KW_V)}}},
        .tolerance = CHORD_TOLERANCE,
        .longest_chord = INFINITY,
        .on_chord = keep_chord,
        .user = sieve};
    kwi_sample first = {0}, last = {0};
    bool started = false;
    sieve->chords.count = 0;
    for (size_t i = 0, loop = 0; i < surface->trims.count; i++) {
        const kw_curve *curve = &surface->trims.items[i];
        for (size_t span = (size_t)curve->degree; span < curve->count; span++) {
            const double *part = kwi_curve_basis(curve).knots + span;
            if (part[0] < part[1]) {
                kwi_projected_span projected;
                kwi_project_span(&to_window, curve, span, &projected);
                const kwi_sample start = kwi_span_sample(&projected, part[0]);
                if (started) {
                    keep_chord(sieve, &last, &start);
                } else {
                    first = start;
                }
                started = true;
                kwi_sample_span(&sampler, &projected, part);
                last = kwi_span_sample(&projected, part[1]);
            }
        }
        if (i + 1 == surface->loop_ends.items[loop]) {
            keep_chord(sieve, &last, &first);
            started = false;
            loop++;
        }
    }
}

static size_t row_of(const kwi_sieve *sieve, double y) {
    return (size_t)kwi_clamp(y * sieve->rows_a_unit, 0, (double)sieve->row_ends.count - 1);
}

static bool list_by_rows(kwi_sieve *sieve) {
    const size_t rows = kwi_min_size(sieve->chords.count / 2 + 1, MOST_ROWS);
    if (!KWI_RESERVE(sieve->row_ends, rows)) {
        return false;
    }
    size_t *ends = memset(sieve->row_ends.items, 0, rows * sizeof *ends), total = 0;
    sieve->row_ends.count = rows;
    sieve->rows_a_unit = (double)rows / window_size(sieve, KW_V);
    for (int filling = 0; filling < 2; filling++) {
        for (size_t i = 0; i < sieve->chords.count; i++) {
            const kwi_trim_chord *chord = &sieve->chords.items[i];
            const size_t last = row_of(sieve, kwi_max(chord->ends[0][1], chord->ends[1][1]));
            for (size_t row = row_of(sieve, kwi_min(chord->ends[0][1], chord->ends[1][1]));
                 row <= last; ends[row++]++) {
                if (filling) {
                    sieve->listed.items[ends[row]] = i;
                }
            }
        }
        for (size_t row = 0; !filling && row < rows; row++) {
            total += ends[row];
            ends[row] = total - ends[row];
        }
        if (!KWI_RESERVE(sieve->listed, total)) {
            return false;
        }
    }
    return true;
}

static void hand_on(const kwi_sieve *sieve, const kwi_facet *facet) {
    const kwi_raster raster = kwi_raster_of(facet);
    sieve->on_facet(sieve->user, &raster);
}

void kwi_sieve_flush(kwi_sieve *sieve) {
    if (sieve->waiting.count == 0) {
        return;
    }
    for (int d = 0; d < 2; d++) {
        double *side = sieve->window.sides[d];
        const double margin = (side[1] - side[0]) / 8 + (1 + 8 * sieve->play) / sieve->scales[d];
        side[0] -= margin;
        side[1] += margin;
    }
    follow_loops(sieve, &sieve->scene->surfaces.items[sieve->waiting.items->surface].surface);
    sieve->out_of_memory |= !list_by_rows(sieve);
    for (size_t i = 0; !sieve->out_of_memory && i < sieve->waiting.count; i++) {
        hand_on(sieve, &sieve->waiting.items[i]);
    }
    sieve->waiting.count = 0;
}

/* Widens the window to the facet. False, with no change, if it would grow too large. */
static bool admit(kwi_sieve *sieve, const kwi_facet *facet, const double own_scales[2]) {
    const bool first = sieve->waiting.count == 0;
    kwi_region window = sieve->window;
    double scales[2];
    for (int d = 0; d < 2; d++) {
        double *side = window.sides[d];
        for (int i = 0; i < 3; i++) {
            const double parameter = facet->corners[i].at[d];
            side[0] = first && i == 0 ? parameter : kwi_min(side[0], parameter);
            side[1] = first && i == 0 ? parameter : kwi_max(side[1], parameter);
        }
        scales[d] = first ? own_scales[d] : kwi_max(own_scales[d], sieve->scales[d]);
        if (!first && (side[1] - side[0]) * scales[d] > WIDEST_WINDOW) {
            return false;
        }
        /* Doubles resolve no more than this. */
        scales[d] = kwi_min(scales[d], 1e15 / (fabs(side[0]) + fabs(side[1])));
    }
    sieve->window = window;
    memcpy(sieve->scales, scales, sizeof scales);
    return true;
}

void kwi_sieve_add(void *given, const kwi_facet *facet) {
    kwi_sieve *sieve = given;
    const kwi_surface_item *item = &sieve->scene->surfaces.items[facet->surface];
    kwi_area reach;
    if (!kwi_facet_reach(facet, 0.125, &reach)) {
        return;
    }
    if (sieve->waiting.count == MOST_WAITING ||
        (sieve->waiting.count > 0 && sieve->waiting.items->surface != facet->surface)) {
        kwi_sieve_flush(sieve);
    }
    if (item->surface.trims.count == 0) {
        hand_on(sieve, facet);
        return;
    }
    const kwi_region range = kwi_item_range(item);
    double scales[2];
    find_scales(facet, &range, scales);
    while (!admit(sieve, facet, scales)) {
        kwi_sieve_flush(sieve);
    }
    sieve->out_of_memory |= !KWI_PUSH(sieve->waiting, *facet);
}

bool kwi_sieve_finish(kwi_sieve *sieve) {
    kwi_sieve_flush(sieve);
    KWI_RELEASE(sieve->waiting);
    KWI_RELEASE(sieve->chords);
    KWI_RELEASE(sieve->row_ends);
    KWI_RELEASE(sieve->listed);
    return !sieve->out_of_memory;
}

static size_t row_start(const kwi_sieve *sieve, size_t row) {
    return row ? sieve->row_ends.items[row - 1] : 0;
}

/* Whether a loop may pass through the ellipse around the box that `play` pixels span. */
static bool near_a_loop(const kwi_sieve *sieve, const kwi_raster *raster, const kwi_spot *spot,
                        const double place[2]) {
    const kwi_facet_corner *corners = raster->facet->corners;
    double radii[2];
    for (int d = 0; d < 2; d++) {
        double gradient[2];
        kwi_spot_gradient(spot, corners[0].at[d], corners[1].at[d], corners[2].at[d], gradient);
        const double units_a_pixel = hypot(gradient[0], gradient[1]) * sieve->scales[d];
        radii[d] = sqrt(2) * (sieve->play * units_a_pixel + CHORD_TOLERANCE);
        if (!(place[d] - radii[d] >= 0 && place[d] + radii[d] <= window_size(sieve, d))) {
            return true;
        }
    }
    const size_t end = sieve->row_ends.items[row_of(sieve, place[1] + radii[1])];
    for (size_t i = row_start(sieve, row_of(sieve, place[1] - radii[1])); i < end; i++) {
        const kwi_trim_chord *chord = &sieve->chords.items[sieve->listed.items[i]];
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

kwi_verdict kwi_sieve_judge(const kwi_sieve *sieve, const kwi_raster *raster,
                            const kwi_spot *spot) {
    if (kwi_sieve_keeps_all(sieve)) {
        return KWI_KEPT;
    }
    const double(*range)[2] = sieve->scene->surfaces.items[raster->facet->surface].style.range;
    double place[2];
    for (int d = 0; d < 2; d++) { /* a loop that runs along a seam must not open it */
        place[d] = kwi_clamp(in_window(sieve, d, spot->at[d]),
                             in_window(sieve, d, range[d][0]) + 2 * CHORD_TOLERANCE,
                             in_window(sieve, d, range[d][1]) - 2 * CHORD_TOLERANCE);
    }
    if (sieve->play > 0 && near_a_loop(sieve, raster, spot, place)) {
        return KWI_IN_DOUBT;
    }
    const size_t row = row_of(sieve, place[1]);
    bool odd = false;
    for (size_t i = row_start(sieve, row); i < sieve->row_ends.items[row]; i++) {
        const kwi_trim_chord *chord = &sieve->chords.items[sieve->listed.items[i]];
        const double *a = chord->ends[0], *b = chord->ends[1];
        if ((a[1] > place[1]) != (b[1] > place[1])) {
            odd ^= a[0] + (b[0] - a[0]) * ((place[1] - a[1]) / (b[1] - a[1])) > place[0];
        }
    }
    return odd ? KWI_KEPT : KWI_TRIMMED;
}
