#include "cpu/tessellate/contours/tracer.h"

enum {
    DEEPEST_FIT = 48,
    /* Only a contour that rounding makes rough uses these up. The deepest zoom takes about 100. */
    FITS_A_PATCH = 4096,
    /* An arc of a trim loop is searched for crossings in so many steps to a cell's side. */
    STEPS_A_CELL = 12
};

/* Of a patch's side. Loops that are this near its border count as on it, as they do in drawing. */
#define TRIM_BORDER 2e-6
/* In record space, whose coordinates are about 1: what rounding leaves of a point on a patch. */
#define ROUNDING 4e-15
/* The error at a few places, times this, is taken to bound the error everywhere. */
#define SAFETY 4.0

typedef struct node {
    double place[2]; /* in the patch's unit square */
    double point[3];
} node;

kwi_pixel_gauge kwi_pixel_gauge_of(const kwi_instance *instance, double margin) {
    const kwi_relative_projection *relative = &instance->relative;
    const double corner = kwi_length2(relative->stored.width, relative->stored.height) / 2 + margin;
    return (kwi_pixel_gauge){&relative->stored,
                             instance->inside ? (kwi_frustum){{{0}}}
                                              : kwi_relative_frustum(relative, margin),
                             relative->spatial_magnification + corner * relative->w_magnification};
}

bool kwi_gauge_rejects(const kwi_pixel_gauge *gauge, const double points[12], double reach) {
    for (int i = 0; i < KWI_PLANE_COUNT; i++) {
        const double *plane = gauge->frustum.planes[i];
        bool outside = true;
        for (const double *point = points; outside && point < points + 12; point += 3) {
            outside = kwi_dot3(plane, point) + plane[3] < -reach;
        }
        if (outside) {
            return true;
        }
    }
    return false;
}

double kwi_gauge_length(const kwi_pixel_gauge *gauge, const double points[12], double pixels) {
    const double *row = gauge->stored->rows[3];
    double least_w = INFINITY;
    for (const double *point = points; point < points + 12; point += 3) {
        least_w = kwi_min(kwi_dot3(row, point) + row[3], least_w);
    }
    return kwi_max(pixels * least_w / gauge->magnification, ROUNDING);
}

static void bernstein_values(int degree, double t, double *values) {
    values[0] = 1;
    for (int order = 1; order <= degree; order++) {
        values[order] = t * values[order - 1];
        for (int i = order - 1; i > 0; i--) {
            values[i] = (1 - t) * values[i] + t * values[i - 1];
        }
        values[0] *= 1 - t;
    }
}

static node node_at(const kwi_tracer *tracer, const kwi_branch *branch, double t) {
    const int *degrees = tracer->grid->degrees;
    const double *net = kwi_grid_net(tracer->grid, tracer->patch);
    double basis[2][KWI_MAX_ORDER], sum[4] = {0};
    node made;
    kwi_branch_place(branch, t, made.place);
    bernstein_values(degrees[0], made.place[0], basis[0]);
    bernstein_values(degrees[1], made.place[1], basis[1]);
    for (int i = 0; i <= degrees[0]; i++) {
        for (int j = 0; j <= degrees[1]; j++, net += 4) {
            for (int c = 0; c < 4; c++) {
                sum[c] += basis[0][i] * basis[1][j] * net[c];
            }
        }
    }
    for (int c = 0; c < 3; c++) {
        made.point[c] = sum[c] / sum[3];
    }
    return made;
}

static void parameters_at(const kwi_tracer *tracer, const double place[2], double at[2]) {
    for (int d = 0; d < 2; d++) {
        at[d] = kwi_interval_parameter(kwi_grid_interval(tracer->grid, tracer->patch, d), place[d]);
    }
}

static void keep(kwi_tracer *tracer, kwi_contour_cubic contour, const node thirds[4],
                 const node *middle) {
    contour.surface = tracer->grid->links.surface;
    contour.section = tracer->section;
    parameters_at(tracer, thirds[0].place, contour.at[0]);
    parameters_at(tracer, middle->place, contour.at[1]);
    parameters_at(tracer, thirds[3].place, contour.at[2]);
    tracer->out_of_memory |= !KWI_PUSH(tracer->cubics, contour);
}

static double distance_to_chord(const double point[3], const double start[3], const double end[3]) {
    double way[3], offset[3];
    kwi_subtract3(end, start, way);
    kwi_subtract3(point, start, offset);
    const double along =
        kwi_clamp(kwi_dot3(offset, way) / kwi_max(kwi_dot3(way, way), 1e-300), 0, 1);
    for (int c = 0; c < 3; c++) {
        offset[c] -= along * way[c];
    }
    return kwi_length3(offset);
}

static kwi_contour_cubic line_through(const node thirds[4]) {
    kwi_contour_cubic line;
    for (int c = 0; c < 3; c++) {
        const double start = line.points[0][c] = thirds[0].point[c],
                     end = line.points[3][c] = thirds[3].point[c];
        line.points[1][c] = start + (end - start) / 3;
        line.points[2][c] = end - (end - start) / 3;
    }
    return line;
}

/* The cubic that passes the nodes at 0, 1/3, 2/3 and 1. */
static kwi_contour_cubic cubic_through(const node thirds[4]) {
    kwi_contour_cubic cubic;
    for (int c = 0; c < 3; c++) {
        const double start = cubic.points[0][c] = thirds[0].point[c];
        const double a = thirds[1].point[c] - start, b = thirds[2].point[c] - start,
                     end = thirds[3].point[c] - start;
        cubic.points[1][c] = start + (18 * a - 9 * b + 2 * end) / 6;
        cubic.points[2][c] = start + (18 * b - 9 * a - 5 * end) / 6;
        cubic.points[3][c] = thirds[3].point[c];
    }
    return cubic;
}

static double distance_at(const kwi_contour_cubic *cubic, double t, const double point[3]) {
    double basis[4], offset[3] = {0};
    bernstein_values(3, t, basis);
    for (int i = 0; i < 12; i++) {
        offset[i % 3] += basis[i / 3] * (cubic->points[i / 3][i % 3] - point[i % 3]);
    }
    return kwi_length3(offset);
}

/* A cubic is tested half way between its nodes, and those places are the nodes of its halves. */
static void fit(kwi_tracer *tracer, const kwi_branch *branch, const double ends[2],
                const node thirds[4], int depth) {
    const double length = ends[1] - ends[0], half = ends[0] + length / 2;
    const node middle = node_at(tracer, branch, half);
    const kwi_contour_cubic cubic = cubic_through(thirds);
    const double *points = (const double *)cubic.points;
    const double allowed = kwi_gauge_length(tracer->gauge, points, tracer->tolerance);
    const double *start = thirds[0].point, *end = thirds[3].point;
    if (distance_to_chord(middle.point, start, end) <= allowed &&
        distance_to_chord(thirds[1].point, start, end) <= allowed / 2 &&
        distance_to_chord(thirds[2].point, start, end) <= allowed / 2) {
        keep(tracer, line_through(thirds), thirds, &middle);
        return;
    }
    const node nodes[7] = {
        thirds[0], node_at(tracer, branch, ends[0] + length / 6), thirds[1], middle,
        thirds[2], node_at(tracer, branch, ends[1] - length / 6), thirds[3]};
    double error = 0;
    for (int i = 1; i < 7; i += 2) {
        error = kwi_max(error, distance_at(&cubic, i / 6.0, nodes[i].point));
    }
    const bool unseen = kwi_gauge_rejects(tracer->gauge, points, SAFETY * error);
    if (unseen && tracer->section == KWI_OUTLINE) {
        return;
    }
    if (unseen || !(error > allowed) || depth == DEEPEST_FIT || tracer->fits_left-- <= 0) {
        keep(tracer, cubic, thirds, &middle);
        return;
    }
    fit(tracer, branch, (const double[2]){ends[0], half}, nodes, depth + 1);
    fit(tracer, branch, (const double[2]){half, ends[1]}, nodes + 3, depth + 1);
}

static void follow(kwi_tracer *tracer, const kwi_branch *branch, const double ends[2]) {
    node thirds[4];
    for (int i = 0; i < 4; i++) {
        thirds[i] =
            node_at(tracer, branch, i < 3 ? ends[0] + i * (ends[1] - ends[0]) / 3 : ends[1]);
    }
    fit(tracer, branch, ends, thirds, 0);
}

/* An arc of a trim loop, where it passes a branch's cell. */
typedef struct arc_search {
    const kwi_branch *branch;
    kwi_region patch; /* in u and v */
    const kwi_trim_arc *arc;
    const double *points;
} arc_search;

static double place_in(const double side[2], double parameter) {
    return (parameter - side[0]) / (side[1] - side[0]);
}

static void place_on_arc(const arc_search *search, double s, double place[2]) {
    double basis[KWI_MAX_ORDER], sum[3] = {0};
    bernstein_values(search->arc->degree, s, basis);
    for (int i = 0; i <= search->arc->degree; i++) {
        for (int c = 0; c < 3; c++) {
            sum[c] += basis[i] * search->points[3 * i + c];
        }
    }
    for (int d = 0; d < 2; d++) {
        place[d] = place_in(search->patch.sides[d], sum[d] / sum[2]);
    }
}

static double value_on_arc(const arc_search *search, double s, double *t) {
    double place[2];
    place_on_arc(search, s, place);
    return kwi_branch_value(search->branch, place, t);
}

static double arc_function(const void *search, double s) {
    return value_on_arc(search, s, &(double){0});
}

/* 0 for an arc that misses the cell, or that runs along the patch's border. */
static int steps_along(const arc_search *search) {
    double longest = 0;
    for (int d = 0; d < 2; d++) {
        const double *cell = search->branch->cell.sides[d], *box = search->arc->box.sides[d];
        const double low = place_in(search->patch.sides[d], box[0]),
                     high = place_in(search->patch.sides[d], box[1]);
        if (high < kwi_max(cell[0], TRIM_BORDER) || low > kwi_min(cell[1], 1 - TRIM_BORDER)) {
            return 0;
        }
        longest = kwi_max(longest, (high - low) / (cell[1] - cell[0]));
    }
    return (int)kwi_clamp(ceil(STEPS_A_CELL * longest), 2, 8 * STEPS_A_CELL);
}

/* Whether a step of an arc stays further from the cell than it is long. */
static bool passes_by(const kwi_region *cell, const double from[2], const double to[2]) {
    const double length = fabs(to[0] - from[0]) + fabs(to[1] - from[1]);
    bool passes = false;
    for (int d = 0; d < 2; d++) {
        passes |= kwi_max(from[d], to[d]) + length < cell->sides[d][0] ||
                  kwi_min(from[d], to[d]) - length > cell->sides[d][1];
    }
    return passes;
}

/* Notes the t of each crossing. One too many does no harm. */
static void cross_arc(kwi_tracer *tracer, const arc_search *search) {
    const int steps = steps_along(search);
    double ends[2][2], values[2] = {NAN, NAN}, t = 0;
    if (steps) {
        place_on_arc(search, 0, ends[1]);
    }
    for (int i = 0; i < steps; i++) {
        const double places[2] = {(double)i / steps, (i + 1.0) / steps};
        memcpy(ends[0], ends[1], sizeof *ends);
        place_on_arc(search, places[1], ends[1]);
        if (passes_by(&search->branch->cell, ends[0], ends[1])) {
            values[1] = NAN;
            continue;
        }
        values[0] = isnan(values[1]) ? kwi_branch_value(search->branch, ends[0], &t) : values[1];
        values[1] = kwi_branch_value(search->branch, ends[1], &t);
        if ((values[0] > 0) != (values[1] > 0)) {
            value_on_arc(search, kwi_bracketed_root(arc_function, search, places, values), &t);
            tracer->out_of_memory |= t > search->branch->ends[0] && t < search->branch->ends[1] &&
                                     !KWI_PUSH(tracer->breaks, t);
        }
    }
}

static bool is_kept(const kwi_tracer *tracer, const kwi_branch *branch, double t) {
    double place[2], at[2];
    kwi_branch_place(branch, t, place);
    for (int d = 0; d < 2; d++) {
        place[d] = kwi_clamp(place[d], TRIM_BORDER, 1 - TRIM_BORDER);
    }
    parameters_at(tracer, place, at);
    return kwi_trim_cell_keeps(tracer->grid->patches[tracer->patch].cell, at);
}

static void trace_branch(void *user, const kwi_branch *branch) {
    kwi_tracer *tracer = user;
    const kwi_patch *patch = &tracer->grid->patches[tracer->patch];
    if (patch->state == KWI_WHOLLY_KEPT) {
        follow(tracer, branch, branch->ends);
        return;
    }
    arc_search search = {.branch = branch};
    for (int d = 0; d < 2; d++) {
        memcpy(search.patch.sides[d], kwi_grid_interval(tracer->grid, tracer->patch, d)->range,
               sizeof search.patch.sides[d]);
    }
    tracer->breaks.count = 0;
    for (size_t i = 0; !branch->is_straight && i < patch->cell->arcs.count; i++) {
        search.arc = &patch->cell->arcs.items[i];
        search.points = patch->cell->values.items + search.arc->first;
        cross_arc(tracer, &search);
    }
    if (!KWI_PUSH(tracer->breaks, branch->ends[1])) {
        tracer->out_of_memory = true;
        return;
    }
    qsort(tracer->breaks.items, tracer->breaks.count, sizeof(double), kwi_compare_doubles);
    double kept[2] = {branch->ends[0], branch->ends[0]};
    for (size_t i = 0; i <= tracer->breaks.count; i++) {
        const double next = i < tracer->breaks.count ? tracer->breaks.items[i] : INFINITY;
        if (next == INFINITY ||
            (next > kept[1] && !is_kept(tracer, branch, (kept[1] + next) / 2))) {
            if (kept[0] < kept[1]) {
                follow(tracer, branch, kept);
            }
            kept[0] = next;
        }
        kept[1] = next;
    }
}

void kwi_trace_patch(kwi_tracer *tracer, const kwi_patch_grid *grid, size_t patch,
                     const int degrees[2]) {
    tracer->grid = grid;
    tracer->patch = patch;
    tracer->fits_left = FITS_A_PATCH;
    const bool found =
        kwi_zero_set_find(degrees, tracer->values.items, &tracer->cells, trace_branch, tracer);
    tracer->out_of_memory |= !found;
}

void kwi_tracer_free(kwi_tracer *tracer) {
    KWI_RELEASE(tracer->cubics);
    KWI_RELEASE(tracer->cells);
    KWI_RELEASE(tracer->values);
    KWI_RELEASE(tracer->breaks);
}
