/* Hatch lines, for what is in view. The view outline is flattened, and its corners are taken to a
 * family's coordinates (t, k), where the lines are the whole values of k: a scan conversion. */
#include "cpu/scene/hatches.h"
#include "cpu/spline/bezier.h"
#include "cpu/tessellate/fills/planner.h"

typedef struct edge {
    double ends[2][2]; /* pixels from the image's centre */
} edge;

typedef struct crossing {
    double k, t;
    int winding;
} crossing;

typedef struct hatcher {
    kwi_curve_planner *planner;
    const kwi_fill_item *item;
    KWI_ARRAY(edge) edges;
    KWI_ARRAY(crossing) crossings;

    /* The family in hand. */
    double direction[4], offset[4], origin[4]; /* in homogeneous pixels */
    double inverse[3][3];                      /* takes a pixel to (t, k, 1) / W */
    kwi_dash_layout layout;                    /* with no lengths if the lines are solid */
    double longest_gap;
} hatcher;

static bool flatten_piece(void *user, kwi_outline_segment source, int degree,
                          const double *points) {
    hatcher *work = user;
    if (degree == 0) {
        return true;
    }
    const double sag =
        source.curve == KWI_NO_CURVE ? 0 : kwi_segment_bound_of(degree, points, 2).sag;
    const int steps =
        (int)kwi_clamp(ceil(sqrt(sag / work->planner->budget)), 1, KWI_MOST_OUTLINE_STEPS);
    double rest[4 * KWI_MAX_ORDER], left[4 * KWI_MAX_ORDER];
    memcpy(rest, points, ((size_t)degree + 1) * sizeof(double[4]));
    for (int step = 0; step < steps; step++) {
        kwi_bezier_split(degree, 1.0 / (steps - step), rest, left, 4);
        const edge made = {
            {{left[0] / left[3], left[1] / left[3]}, {rest[0] / rest[3], rest[1] / rest[3]}}};
        if (!KWI_PUSH(work->edges, made)) {
            return false;
        }
    }
    return true;
}

static int compare_crossings(const void *one, const void *other) {
    const crossing *a = one, *b = other;
    return a->k != b->k ? kwi_compare_doubles(&a->k, &b->k) : kwi_compare_doubles(&a->t, &b->t);
}

/* Returns the first line that the pixel is not beyond. */
static double locate(const hatcher *work, const double pixel[2], double place[3]) {
    const double(*inverse)[3] = work->inverse;
    for (int c = 0; c < 3; c++) {
        place[c] = inverse[c][0] * pixel[0] + inverse[c][1] * pixel[1] + inverse[c][2];
    }
    const double k = place[1] / place[2];
    const double rate =
        kwi_length2(inverse[1][0] - k * inverse[2][0], inverse[1][1] - k * inverse[2][1]) /
        place[2];
    return ceil(k - KWI_HATCH_BIAS * rate);
}

static bool cross_edge(hatcher *work, const edge *side) {
    double from[3], to[3];
    const double start = locate(work, side->ends[0], from), end = locate(work, side->ends[1], to);
    const double first = kwi_min(start, end), last = kwi_max(start, end);
    bool made = true;
    for (long i = 0; made && kwi_hatch_can_count(first, last) && first + (double)i < last; i++) {
        const double k = first + (double)i;
        const double heights[2] = {from[1] - k * from[2], to[1] - k * to[2]};
        const double share = kwi_clamp(heights[0] / (heights[0] - heights[1]), 0, 1);
        const double t =
            (from[0] + share * (to[0] - from[0])) / (from[2] + share * (to[2] - from[2]));
        made = KWI_PUSH(work->crossings, (crossing){k, t, end > start ? 1 : -1});
    }
    return made;
}

static void point_at(const hatcher *work, double k, double t, double point[4]) {
    for (int c = 0; c < 4; c++) {
        point[c] = work->origin[c] + k * work->offset[c] + t * work->direction[c];
    }
}

static void add_line(const hatcher *work, double k, double from, double to) {
    double ends[2][4];
    kwi_segment_net net;
    net.degree = 3;
    net.colored = false;
    point_at(work, k, from, ends[0]);
    point_at(work, k, to, ends[1]);
    kwi_line_net(ends[0], ends[1], net.points);
    kwi_planner_add_net(work->planner, (kwi_segment){{0, 1}, .slot = work->planner->own_slot},
                        &net);
}

/* The pixels for a unit of t are greatest at the nearer end, by the ratio of the two W. */
static void add_stretch(const hatcher *work, double k, double from, double to, double shortest) {
    double a[4], b[4];
    point_at(work, k, from, a);
    point_at(work, k, to, b);
    const double pixels = kwi_length2(b[0] / b[3] - a[0] / a[3], b[1] / b[3] - a[1] / a[3]);
    const double ratio = kwi_max(a[3], b[3]) / kwi_min(a[3], b[3]);
    if (!(a[3] > 0 && b[3] > 0 && pixels > shortest)) {
        return;
    }
    const double shortest_gap = KWI_SHORTEST_GAP * (to - from) / (pixels * ratio);
    if (work->longest_gap <= shortest_gap) {
        add_line(work, k, from, to);
    } else if (ratio > 2) {
        add_stretch(work, k, from, from + (to - from) / 2, 0);
        add_stretch(work, k, from + (to - from) / 2, to, 0);
    } else {
        kwi_dash_cursor cursor = kwi_dash_cursor_start(&work->layout, from, to, shortest_gap);
        for (double dash[2]; !work->planner->out_of_memory && kwi_dash_next(&cursor, dash);) {
            add_line(work, k, dash[0], dash[1]);
        }
    }
}

static void start_family(hatcher *work, const kw_hatch *hatch, const kwi_projection *projection) {
    const double *given[3] = {hatch->direction, hatch->offset, hatch->origin};
    double *made[3] = {work->direction, work->offset, work->origin}, columns[3][3];
    for (int i = 0; i < 3; i++) {
        kwi_project(projection, (const double[4]){given[i][0], given[i][1], given[i][2], i == 2},
                    made[i]);
        for (int c = 0; c < 3; c++) {
            columns[i][c] = made[i][c + c / 2];
        }
    }
    for (int i = 0; i < 3; i++) {
        kwi_cross3(columns[(i + 1) % 3], columns[(i + 2) % 3], work->inverse[i]);
    }
    const double determinant = kwi_dot3(work->inverse[2], columns[2]);
    for (int i = 0; i < 9; i++) {
        work->inverse[i / 3][i % 3] /= determinant;
    }
    work->longest_gap = 0;
    if (hatch->dash_count) {
        work->layout = kwi_dash_layout_plain(hatch->dash, hatch->dash_count, 0);
        work->longest_gap = kwi_dash_longest_gap(&work->layout);
    }
}

static bool add_family(hatcher *work) {
    bool made = true;
    work->crossings.count = 0;
    for (size_t i = 0; made && i < work->edges.count; i++) {
        made = cross_edge(work, &work->edges.items[i]);
    }
    const crossing *all = work->crossings.items;
    if (work->crossings.count) {
        qsort(work->crossings.items, work->crossings.count, sizeof *all, compare_crossings);
    }
    int winding = 0;
    for (size_t i = 0, entry = 0; made && i < work->crossings.count; i++) {
        winding = i > 0 && all[i].k == all[i - 1].k ? winding : 0;
        entry = winding == 0 ? i : entry;
        winding = work->item->fill.rule == KW_EVEN_ODD ? !winding : winding + all[i].winding;
        if (winding == 0) {
            add_stretch(work, all[i].k, all[entry].t, all[i].t, KWI_HATCH_BIAS);
        }
    }
    return made;
}

void kwi_planner_add_hatch_lines(kwi_curve_planner *planner, const kwi_fill_item *item,
                                 const kwi_outline *outline, const kwi_outline_view *view) {
    hatcher work = {.planner = planner, .item = item};
    bool made =
        kwi_view_outline_cut(&planner->plan->view_outline, outline, view, flatten_piece, &work);
    for (size_t i = 0; made && !planner->out_of_memory && i < item->fill.hatch_count; i++) {
        start_family(&work, &item->fill.hatches[i], &planner->instance->relative.world);
        made = add_family(&work);
    }
    planner->out_of_memory |= !made;
    KWI_RELEASE(work.edges);
    KWI_RELEASE(work.crossings);
}
