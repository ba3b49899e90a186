/* Hatch lines, by a scan of the fill's outline on the page. A projection keeps lines straight, so
 * the outline's chords are taken back to the pattern's coordinates, in which line k is at height k
 * and t runs along it. */
#include "cpu/scene/hatches.h"
#include "cpu/spline/bezier.h"
#include "io/page/trace.h"

typedef struct chord {
    double ends[2][2];
} chord;

typedef struct crossing {
    double k, t;
    int winding;
} crossing;

typedef struct hatcher {
    const kwi_tracer *tracer;
    kw_fill_rule rule;
    KWI_ARRAY(chord) chords;
    KWI_ARRAY(crossing) crossings;
    double to_page[3][3]; /* the X, Y and W of the direction, the offset and the origin */
    kwi_path *path;
    kw_status status; /* if a step fails while this is KW_OK, memory has run out */
} hatcher;

static bool add_chord(hatcher *work, const double from[2], const double to[2]) {
    return KWI_PUSH(work->chords, (chord){{{from[0], from[1]}, {to[0], to[1]}}});
}

/* In Wang's number of equal steps. */
static bool flatten_segment(hatcher *work, const double from[2], const kwi_path_segment *segment) {
    const int p = segment->degree;
    double points[4][2] = {{from[0], from[1]}}, bend = 0;
    memcpy(points[1], segment->points, sizeof segment->points);
    for (int i = 0; i + 2 <= p; i++) {
        bend = kwi_max(bend, kwi_length2(points[i][0] - 2 * points[i + 1][0] + points[i + 2][0],
                                         points[i][1] - 2 * points[i + 1][1] + points[i + 2][1]));
    }
    bool added = true;
    for (int left = 1 + (int)sqrt(p * (p - 1) * bend / (8 * work->tracer->tolerance));
         added && left > 0; left--) {
        double passed[4][2];
        kwi_bezier_split(p, 1.0 / left, (double *)points, (double *)passed, 2);
        added = add_chord(work, passed[0], left > 1 ? points[0] : kwi_path_segment_end(segment));
    }
    return added;
}

static bool flatten(hatcher *work, const kwi_path *outline) {
    bool added = true;
    for (size_t i = 1, first = 0; added && i <= outline->count; i++) {
        const double *pen = kwi_path_segment_end(&outline->items[i - 1]);
        if (i < outline->count && outline->items[i].degree > 0) {
            added = flatten_segment(work, pen, &outline->items[i]);
        } else {
            added = add_chord(work, pen, outline->items[first].points[0]);
            first = i;
        }
    }
    return added;
}

static void set_pattern(hatcher *work, const kw_hatch *hatch) {
    const kwi_tracer *tracer = work->tracer;
    const double *vectors[2] = {hatch->direction, hatch->offset};
    double offset[3];
    for (int i = 0; i < 2; i++) {
        for (int c = 0; c < 3; c++) {
            offset[c] = kwi_dot3(tracer->map.rows[c], vectors[i]);
        }
        for (int row = 0; row < 3; row++) {
            work->to_page[i][row] = kwi_dot3(tracer->rows[row], offset);
        }
    }
    kwi_affine_apply(&tracer->map, hatch->origin, offset);
    kwi_tracer_project(tracer, offset, work->to_page[2]);
}

static void to_page(const hatcher *work, double t, double k, double point[2]) {
    double projected[3];
    for (int row = 0; row < 3; row++) {
        projected[row] =
            t * work->to_page[0][row] + k * work->to_page[1][row] + work->to_page[2][row];
    }
    point[0] = projected[0] / projected[2];
    point[1] = projected[1] / projected[2];
}

/* The inverse of the map to the page has the cross products of its columns as rows, up to a factor.
 * A vertex just short of a line counts as on it, and one on it as past it. */
static bool find_crossings(hatcher *work) {
    double inverse[3][3];
    for (int i = 0; i < 3; i++) {
        kwi_cross3(work->to_page[(i + 1) % 3], work->to_page[(i + 2) % 3], inverse[i]);
    }
    work->crossings.count = 0;
    for (size_t i = 0; i < work->chords.count; i++) {
        double t[2], k[2], biased[2];
        for (int end = 0; end < 2; end++) {
            const double *at = work->chords.items[i].ends[end], point[3] = {at[0], at[1], 1};
            const double w = kwi_dot3(inverse[2], point);
            t[end] = kwi_dot3(inverse[0], point) / w;
            k[end] = kwi_dot3(inverse[1], point) / w;
            const double lines_per_pixel = kwi_length2(inverse[1][0] - k[end] * inverse[2][0],
                                                       inverse[1][1] - k[end] * inverse[2][1]) /
                                           fabs(w);
            biased[end] = k[end] - KWI_HATCH_BIAS * lines_per_pixel;
        }
        const double first = ceil(kwi_min(biased[0], biased[1]));
        const double count = ceil(kwi_max(biased[0], biased[1])) - first;
        if (!isfinite(count)) {
            work->crossings.count = 0; /* the plane is seen edge on */
            return true;
        }
        work->status = kwi_check_page_size(work->tracer, work->crossings.count +
                                                             (size_t)kwi_min(count, INT32_MAX));
        if (work->status != KW_OK) {
            return false;
        }
        for (size_t line = 0; (double)line < count; line++) {
            const double height = first + (double)line;
            const double along = kwi_clamp((height - k[0]) / (k[1] - k[0]), 0, 1);
            if (!KWI_PUSH(work->crossings, (crossing){height, t[0] + along * (t[1] - t[0]),
                                                      biased[1] > biased[0] ? 1 : -1})) {
                return false;
            }
        }
    }
    return true;
}

static int compare_crossings(const void *one, const void *other) {
    const crossing *a = one, *b = other;
    return a->k != b->k ? kwi_compare_doubles(&a->k, &b->k) : kwi_compare_doubles(&a->t, &b->t);
}

static bool add_line(hatcher *work, double k, const double t[2]) {
    kwi_path_segment move = {0}, line = {.degree = 1};
    to_page(work, t[0], k, move.points[0]);
    to_page(work, t[1], k, line.points[0]);
    work->status = kwi_check_page_size(work->tracer, work->path->count);
    return work->status == KW_OK && KWI_PUSH(*work->path, move) && KWI_PUSH(*work->path, line);
}

static bool add_dashes(hatcher *work, const kw_hatch *hatch, double k, const double t[2]) {
    double ends[2][2], longest_gap = 0;
    to_page(work, t[0], k, ends[0]);
    to_page(work, t[1], k, ends[1]);
    const double pixels = kwi_length2(ends[1][0] - ends[0][0], ends[1][1] - ends[0][1]);
    if (!(pixels > KWI_HATCH_BIAS)) {
        return true;
    }
    for (size_t i = 1; i < 2 * hatch->dash_count; i += 2) {
        longest_gap = kwi_max(longest_gap, hatch->dash[i % hatch->dash_count]);
    }
    const double shortest_gap = KWI_SHORTEST_GAP * (t[1] - t[0]) / pixels;
    if (!(longest_gap > shortest_gap)) {
        return add_line(work, k, t);
    }
    const kwi_dash_layout layout = kwi_dash_layout_plain(hatch->dash, hatch->dash_count, 0);
    kwi_dash_cursor cursor = kwi_dash_cursor_start(&layout, t[0], t[1], shortest_gap);
    bool added = true;
    for (double dash[2]; added && kwi_dash_next(&cursor, dash);) {
        added = add_line(work, k, dash);
    }
    return added;
}

static bool add_family(hatcher *work, const kw_hatch *hatch) {
    set_pattern(work, hatch);
    bool added = find_crossings(work);
    if (added && work->crossings.count > 0) {
        qsort(work->crossings.items, work->crossings.count, sizeof(crossing), compare_crossings);
    }
    double inside[2] = {0};
    long winding = 0; /* the loops are closed, so it is 0 again at the end of each line */
    for (size_t i = 0; added && i < work->crossings.count; i++) {
        const crossing *at = &work->crossings.items[i];
        inside[winding != 0] = at->t;
        winding = work->rule == KW_NONZERO ? winding + at->winding : !winding;
        added = winding != 0 || add_dashes(work, hatch, at->k, inside);
    }
    return added;
}

kw_status kwi_trace_hatches(const kwi_tracer *given, const kw_fill *fill, kwi_path *path) {
    /* There may be many more lines around the picture than in it, so they are never kept. */
    kwi_tracer tracer = *given;
    const double width = kwi_hatch_width(fill);
    tracer.keeps_surroundings = false;
    tracer.half_size[0] += width;
    tracer.half_size[1] += width;
    tracer.guard = 1.25 * kwi_max(tracer.half_size[0], tracer.half_size[1]) + 2;
    hatcher work = {.tracer = &tracer, .rule = fill->rule, .path = path};
    kwi_path outline = {0};
    work.status = kwi_trace_outline(&tracer, fill, &outline);
    bool added = work.status == KW_OK && flatten(&work, &outline);
    for (size_t i = 0; added && i < fill->hatch_count; i++) {
        added = add_family(&work, &fill->hatches[i]);
    }
    KWI_RELEASE(outline);
    KWI_RELEASE(work.chords);
    KWI_RELEASE(work.crossings);
    return added || work.status != KW_OK ? work.status : KWI_NO_MEMORY(tracer.error);
}
