/* Finds the parts of a surface that the renderer made no triangle for. */
#include "cpu/reference/surface_sampler.h"
#include "cpu/reference/trim.h"
#include "cpu/validate/surface_check.h"

#include <string.h>

enum {
    SAMPLE_STRIDE = 6
}; /* in pixels; a smaller gap shows in the image, or as a crack */

/* A patch that is thinner than half of this, in pixels, need not be drawn. */
#define THINNEST 0.02

typedef struct search {
    const kwi_surface_check *check;
    const double *at;
    const kwi_facet *found;
    double barycentric[3], least_barycentric;
} search;

static double fraction_of_range(const kwi_surface_check *check, int direction, double parameter) {
    const double *range = check->scene->surfaces.items[check->surface].style.range[direction];
    return (parameter - range[0]) / (range[1] - range[0]);
}

static bool build_tree(kwi_surface_check *check) {
    kwi_box *boxes = kwi_allocate(check->count, sizeof *boxes);
    for (size_t i = 0; boxes && i < check->count; i++) {
        boxes[i] = KWI_EMPTY_BOX;
        for (int k = 0; k < 3; k++) {
            const double *at = check->facets[i].corners[k].at;
            const double point[3] = {fraction_of_range(check, KW_U, at[0]),
                                     fraction_of_range(check, KW_V, at[1])};
            kwi_box_absorb(&boxes[i], point, point);
        }
        for (int d = 0; d < 2; d++) {
            const double slack = KWI_FACET_SLACK * (boxes[i].high[d] - boxes[i].low[d]);
            boxes[i].low[d] -= slack;
            boxes[i].high[d] += slack;
        }
    }
    const bool built = boxes && kwi_box_tree_build(&check->tree, boxes, check->count);
    free(boxes);
    return built;
}

static void try_facet(void *user, size_t number) {
    search *task = user;
    const kwi_facet *facet = &task->check->facets[number];
    const double uv_area = kwi_facet_uv_area(facet), *at = task->at;
    double barycentric[3];
    for (int i = 0; i < 3; i++) {
        const double *a = facet->corners[(i + 1) % 3].at, *b = facet->corners[(i + 2) % 3].at;
        barycentric[i] =
            ((b[0] - a[0]) * (at[1] - a[1]) - (b[1] - a[1]) * (at[0] - a[0])) / uv_area;
        if (uv_area == 0 || !(barycentric[i] > task->least_barycentric)) {
            return;
        }
    }
    task->found = facet;
    task->least_barycentric = kwi_min(barycentric[0], kwi_min(barycentric[1], barycentric[2]));
    memcpy(task->barycentric, barycentric, sizeof barycentric);
}

/* The facet that holds the parameters best, if any does. */
static search locate(const kwi_surface_check *check, const double at[2]) {
    const double u = fraction_of_range(check, KW_U, at[0]),
                 v = fraction_of_range(check, KW_V, at[1]);
    const kwi_frustum point = {{{1, 0, 0, -u}, {-1, 0, 0, u}, {0, 1, 0, -v}, {0, -1, 0, v}}};
    search task = {.check = check, .at = at, .least_barycentric = -KWI_FACET_SLACK};
    kwi_box_tree_search(&check->tree, &point, try_facet, &task);
    return task;
}

const kwi_facet *kwi_facet_at(const kwi_surface_check *check, const double at[2]) {
    return locate(check, at).found;
}

typedef struct gap_search {
    kwi_surface_check *check;
    kwi_trim_classifier classifier;
} gap_search;

static void check_point(gap_search *work, const kwi_facet_setup *setup,
                        const kwi_facet_point *point) {
    kwi_surface_check *check = work->check;
    const search place = locate(check, point->at);
    if (place.found) {
        kwi_check_facet_point(check, place.found, place.barycentric);
        return;
    }
    const kwi_true_point truth = kwi_true_point_at(check, setup->facet->spans, point->at);
    if (truth.in_image && kwi_trim_classify(&work->classifier, setup, point) == KWI_KEPT &&
        check->report->samples_missing++ == 0) {
        check->report->first_missing = truth.place;
    }
}

static void check_fragment(void *user, const kwi_facet_setup *setup,
                           const kwi_facet_fragment *fragment) {
    if (fragment->inside) {
        const kwi_facet_point point =
            kwi_facet_fragment_centroid(setup, fragment, fragment->inside);
        check_point(user, setup, &point);
    }
}

/* These samples owe nothing to the renderer's choices: the middle of each of the reference's
 * facets, and a grid of pixels across it. */
static void check_reference_facet(void *user, const kwi_facet_setup *setup) {
    gap_search *work = user;
    if (setup->thickness < THINNEST || kwi_facet_uv_area(setup->facet) == 0) {
        return;
    }
    const size_t missing = work->check->report->samples_missing;
    double middle[2] = {0};
    for (int i = 0; i < 6; i++) {
        middle[i % 2] += setup->facet->corners[i / 2].pixel[i % 2] / 3;
    }
    const kwi_facet_point point = kwi_facet_point_at(setup, middle);
    check_point(work, setup, &point);
    kwi_facet_scan(setup, 0, SAMPLE_STRIDE, check_fragment, work);
    if (work->check->report->samples_missing > missing) {
        work->classifier.out_of_memory |= !KWI_PUSH(*work->check->substitutes, *setup->facet);
    }
}

static bool find_missing(kwi_surface_check *check) {
    const kwi_frame *frame = &check->tile->frame;
    gap_search work = {
        check,
        {check->scene, frame->surface_tolerance, .on_facet = check_reference_facet, .user = &work}};
    const kwi_surface_sampler sampler = {
        .scene = check->scene,
        .frame = frame,
        .area.high = {frame->projection.width, frame->projection.height},
        .tolerance = 0.5, /* the facets only choose parameters, so they may be coarse */
        .on_facet = kwi_trim_classifier_add,
        .user = &work.classifier};
    kwi_sample_surface(&sampler, check->surface);
    return kwi_trim_classifier_finish(&work.classifier);
}

bool kwi_check_gaps(kwi_surface_check *check) {
    const bool checked = build_tree(check) && find_missing(check) && kwi_find_cracks(check);
    kwi_box_tree_free(&check->tree);
    return checked;
}
