/* Holds a renderer's outlines and cuts to de Boor: each of its cubics must follow a true contour,
 * and each point that the reference finds of one must have a cubic. */
#include "cpu/reference/contours.h"
#include "cpu/base/parallel.h"
#include "cpu/spline/bezier.h"
#include "cpu/validate/checks.h"

/* An outline's normals are within this cosine of edge on. How far it is in pixels is measured from
 * the reference's points. */
#define LARGEST_COSINE 1e-3
/* Of a knot span. A contour that is this near a trim loop, a border or its own end may be drawn or
 * not. */
#define DOUBT 1e-3
/* In pixels: distances are found to this. */
#define GRAIN 0.002

enum {
    DEEPEST_HALVING = 64,
    PROBES_A_CHORD = 8
};

typedef struct surface_task {
    const kwi_contour_cubic *cubics; /* the surface's */
    size_t count;
    kw_report report;
    bool out_of_memory;
} surface_task;

typedef struct job {
    const kwi_visible_scene *visible;
    const kwi_tile *tile;
    kwi_sections sections;
    kwi_frustum image;
    surface_task *tasks;
} job;

typedef struct check {
    const job *whole;
    size_t surface;
    surface_task *task;
    kwi_contour_function function;
} check;

/* Lowers `least` to the distance from a pixel to a cubic in homogeneous pixels. */
static void approach(double net[16], const double pixel[2], int depth, double *least) {
    kwi_box box = KWI_EMPTY_BOX;
    int before_eye = 0;
    for (const double *point = net; point < net + 16; point += 4) {
        const double offset[3] = {point[0] / point[3] - pixel[0], point[1] / point[3] - pixel[1]};
        kwi_box_absorb(&box, offset, offset);
        before_eye += point[3] > 0;
        if (point[3] > 0 && (point == net || point == net + 12)) {
            *least = kwi_min(kwi_length3(offset), *least);
        }
    }
    const double nearest =
        kwi_length2(kwi_clamp(0, box.low[0], box.high[0]), kwi_clamp(0, box.low[1], box.high[1]));
    if (before_eye == 0 || (before_eye == 4 && !(nearest < *least - GRAIN)) ||
        depth == DEEPEST_HALVING) {
        return;
    }
    double first[16];
    kwi_bezier_split(3, 0.5, net, first, 4);
    approach(first, pixel, depth + 1, least);
    approach(net, pixel, depth + 1, least);
}

static void project_cubic(const check *work, const kwi_contour_cubic *cubic, double net[16]) {
    for (size_t i = 0; i < 4; i++) {
        const double *point = cubic->points[i];
        kwi_project(&work->function.frame->projection,
                    (const double[4]){point[0], point[1], point[2], 1}, net + 4 * i);
    }
}

/* No more than `limit`. */
static double distance_to(const check *work, const kwi_contour_cubic *cubic, const double point[4],
                          double limit) {
    double net[16];
    project_cubic(work, cubic, net);
    approach(net, (const double[2]){point[0] / point[3], point[1] / point[3]}, 0, &limit);
    return limit;
}

static kw_place place_of(const check *work, const double at[2], const double point[4]) {
    return kwi_place_in_tile(work->whole->tile,
                             (kw_place){KW_SURFACE, work->surface, at[0], at[1],
                                        point[0] / point[3], point[1] / point[3]});
}

static double value_at(check *work, const double at[2], double point[4]) {
    const kwi_basis *bases = work->function.surface->bases;
    const size_t spans[2] = {kwi_find_span(bases[0], at[0]), kwi_find_span(bases[1], at[1])};
    return kwi_contour_value(&work->function, spans, at, point);
}

/* What is found at four places around one. */
typedef struct surroundings {
    int kept, in_range;
    double least, most; /* of the function */
} surroundings;

static surroundings look_around(check *work, const double at[2]) {
    const kwi_surface_item *item = &work->whole->visible->flat->surfaces.items[work->surface];
    surroundings found = {.least = INFINITY, .most = -INFINITY};
    for (int i = 0; i < 4; i++) {
        double beside[2];
        bool in_range = true;
        for (int d = 0; d < 2; d++) {
            const kwi_basis basis = item->surface.bases[d];
            const double *knots = basis.knots + kwi_find_span(basis, at[d]);
            beside[d] = at[d] + (i >> d & 1 ? DOUBT : -DOUBT) * (knots[1] - knots[0]);
            in_range &= beside[d] > item->style.range[d][0] && beside[d] < item->style.range[d][1];
        }
        if (in_range) {
            const double value = value_at(work, beside, (double[4]){0});
            found.in_range++;
            found.kept += kw_surface_keeps(&item->surface, beside[0], beside[1]);
            found.least = kwi_min(value, found.least);
            found.most = kwi_max(value, found.most);
        }
    }
    return found;
}

static bool in_image(const check *work, const double point[4]) {
    return !kwi_frustum_rejects(&work->whole->image, point, 1);
}

static void note_point_error(check *work, double error, const double at[2], const double point[4]) {
    kw_report *report = &work->task->report;
    if (!(error <= report->max_point_error)) {
        report->max_point_error = isnan(error) ? INFINITY : error;
        report->worst_point = place_of(work, at, point);
    }
}

static void note_chord_error(check *work, double error, const double at[2], const double point[4]) {
    kw_report *report = &work->task->report;
    if (error > report->max_chord_error) {
        report->max_chord_error = error;
        report->worst_chord = place_of(work, at, point);
    }
}

static void check_cubic(check *work, const kwi_contour_cubic *cubic) {
    double net[16], point[4];
    project_cubic(work, cubic, net);
    for (size_t i = 0; i < 3; i++) {
        const double value = value_at(work, cubic->at[i], point), *end = net + 6 * i;
        if (!in_image(work, point)) {
            continue;
        }
        if (cubic->section != KWI_OUTLINE) {
            note_point_error(work, fabs(value), cubic->at[i], point);
        }
        if (i != 1) {
            note_point_error(work,
                             kwi_length2(end[0] / end[3] - point[0] / point[3],
                                         end[1] / end[3] - point[1] / point[3]),
                             cubic->at[i], point);
            continue;
        }
        note_chord_error(work, distance_to(work, cubic, point, INFINITY), cubic->at[1], point);
        const bool is_off = cubic->section == KWI_OUTLINE && fabs(value) > LARGEST_COSINE;
        if (is_off || !kw_surface_keeps(work->function.surface, cubic->at[1][0], cubic->at[1][1])) {
            const surroundings around = look_around(work, cubic->at[1]);
            if (around.in_range == 4 &&
                (around.kept == 0 || (is_off && around.least * around.most > 0))) {
                note_point_error(work, INFINITY, cubic->at[1], point);
            }
        }
    }
}

static void check_true_point(check *work, const double at[2], const double point[4]) {
    kw_report *report = &work->task->report;
    double distance = report->chord_tolerance;
    for (size_t i = 0; i < work->task->count; i++) {
        if (work->task->cubics[i].section == work->function.section) {
            distance = distance_to(work, &work->task->cubics[i], point, distance);
        }
    }
    if (distance <= report->max_chord_error) {
        return;
    }
    const surroundings around = look_around(work, at);
    const double clearly = 1e-6; /* ten times what the renderers turn the eye by */
    if (around.kept < 4 || around.least > -clearly || around.most < clearly) {
        return;
    }
    if (distance < report->chord_tolerance) {
        note_chord_error(work, distance, at, point);
    } else if (report->samples_missing++ == 0) {
        report->first_missing = place_of(work, at, point);
    }
}

/* A chord's start is on the contour. Where that is straight in u and v, so is all the rest. */
static void check_chord(void *user, const size_t spans[2], const double start[2],
                        const double end[2]) {
    check *work = user;
    const double on_contour = work->function.section == KWI_OUTLINE ? 1e-10 : 1e-6;
    for (int i = 0; i < PROBES_A_CHORD; i++) {
        const double at[2] = {start[0] + (end[0] - start[0]) * i / PROBES_A_CHORD,
                              start[1] + (end[1] - start[1]) * i / PROBES_A_CHORD};
        double point[4];
        const double value = kwi_contour_value(&work->function, spans, at, point);
        const double rounding = work->function.section == KWI_OUTLINE || i > 0 ? 0 : GRAIN;
        if (fabs(value) <= on_contour + rounding && in_image(work, point) &&
            kwi_sections_margin(&work->whole->sections, point) > -GRAIN * point[3]) {
            check_true_point(work, at, point);
        }
    }
}

static void check_surface(void *shared, size_t surface) {
    const job *whole = shared;
    const kwi_frame *frame = &whole->tile->frame;
    const kw_scene *flat = whole->visible->flat;
    check work = {whole,
                  surface,
                  &whole->tasks[surface],
                  {frame, &whole->sections, .surface = &flat->surfaces.items[surface].surface}};
    /* The other half of the 1.5 times that is promised is the chords', which the pixels hold. */
    work.task->report.chord_tolerance = frame->curve_tolerance / 2 + 2 * GRAIN;
    for (size_t i = 0; i < work.task->count; i++) {
        work.function.section = work.task->cubics[i].section;
        check_cubic(&work, &work.task->cubics[i]);
    }
    for (int section = KWI_OUTLINE; section < whole->sections.count; section++) {
        work.function.section = section;
        work.task->out_of_memory |=
            kwi_has_contour(whole->visible, frame, surface, section) &&
            !kwi_sample_contour(flat, surface, &work.function, 0, check_chord, &work);
    }
}

static int compare_surfaces(const void *one, const void *other) {
    const kwi_contour_cubic *a = one, *b = other;
    return (a->surface > b->surface) - (a->surface < b->surface);
}

kw_status kwi_check_contours(const kwi_visible_scene *visible, const kwi_tile *tile,
                             const kwi_contour_cubics *captured, kwi_contour_cubics *all,
                             kw_report *report, kw_error *error) {
    const size_t first = all->count, count = visible->faces.count;
    for (size_t i = 0, index = 0; count > 0 && i < captured->count; i++) {
        if (kwi_visible_index(visible, KW_SURFACE, captured->items[i].surface, &index)) {
            if (!KWI_PUSH(*all, captured->items[i])) {
                return KWI_NO_MEMORY(error);
            }
            all->items[all->count - 1].surface = (uint32_t)index;
        }
    }
    job whole = {visible, tile, .image = kwi_projection_frustum(&tile->frame.projection, 0)};
    KWI_TRY(kwi_sections_in_image(visible->flat, &tile->frame.projection, &whole.sections, error));
    whole.tasks = calloc(count + 1, sizeof *whole.tasks);
    if (!whole.tasks) {
        return KWI_NO_MEMORY(error);
    }
    if (all->count > first) {
        qsort(all->items + first, all->count - first, sizeof *all->items, compare_surfaces);
    }
    for (size_t i = all->count; i-- > first;) {
        whole.tasks[all->items[i].surface].cubics = &all->items[i];
        whole.tasks[all->items[i].surface].count++;
    }
    kwi_parallel_for(count, tile->frame.threads, check_surface, &whole);
    bool out_of_memory = false;
    for (const surface_task *task = whole.tasks; task < whole.tasks + count; task++) {
        kwi_report_merge(report, &task->report);
        out_of_memory |= task->out_of_memory;
    }
    free(whole.tasks);
    return out_of_memory ? KWI_NO_MEMORY(error) : KW_OK;
}
