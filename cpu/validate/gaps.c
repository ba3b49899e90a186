/* Finds the parts of a surface that the GPU made no triangle for. */
#include "cpu/reference/surface_sampler.h"
#include "cpu/reference/trim.h"
#include "cpu/validate/surface_check.h"

#include <string.h>

enum {
    SAMPLE_STRIDE = 6
}; /* in pixels */

/* A patch that is thinner than half of this, in pixels, need not be drawn. */
#define THINNEST 0.02

typedef struct search {
    const kwi_surface_check *check;
    const double *at;
    const kwi_facet *found;
    double shares[3], least_share;
} search;

static double share_of_range(const kwi_surface_check *check, int direction, double parameter) {
    const double *range = check->scene->surfaces.items[check->surface].style.range[direction];
    return (parameter - range[0]) / (range[1] - range[0]);
}

static bool build_tree(kwi_surface_check *check) {
    kwi_box *boxes = kwi_allocate(check->count, sizeof *boxes);
    for (size_t i = 0; boxes && i < check->count; i++) {
        boxes[i] = KWI_EMPTY_BOX;
        for (int k = 0; k < 3; k++) {
            const double *at = check->facets[i].corners[k].at;
            const double point[3] = {share_of_range(check, KW_U, at[0]),
                                     share_of_range(check, KW_V, at[1])};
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
    const double turn = kwi_facet_turn(facet), *at = task->at;
    double shares[3];
    for (int i = 0; i < 3; i++) {
        const double *a = facet->corners[(i + 1) % 3].at, *b = facet->corners[(i + 2) % 3].at;
        shares[i] = ((b[0] - a[0]) * (at[1] - a[1]) - (b[1] - a[1]) * (at[0] - a[0])) / turn;
        if (turn == 0 || !(shares[i] > task->least_share)) {
            return;
        }
    }
    task->found = facet;
    task->least_share = kwi_min(shares[0], kwi_min(shares[1], shares[2]));
    memcpy(task->shares, shares, sizeof shares);
}

/* The facet that holds the parameters best, if any does. */
static search locate(const kwi_surface_check *check, const double at[2]) {
    const double u = share_of_range(check, KW_U, at[0]), v = share_of_range(check, KW_V, at[1]);
    const kwi_frustum point = {{{1, 0, 0, -u}, {-1, 0, 0, u}, {0, 1, 0, -v}, {0, -1, 0, v}}};
    search task = {.check = check, .at = at, .least_share = -KWI_FACET_SLACK};
    kwi_box_tree_search(&check->tree, &point, try_facet, &task);
    return task;
}

const kwi_facet *kwi_facet_at(const kwi_surface_check *check, const double at[2]) {
    return locate(check, at).found;
}

typedef struct survey {
    kwi_surface_check *check;
    kwi_sieve sieve;
} survey;

static void judge_spot(survey *work, const kwi_raster *raster, const kwi_spot *spot) {
    kwi_surface_check *check = work->check;
    const search place = locate(check, spot->at);
    if (place.found) {
        kwi_check_facet_point(check, place.found, place.shares);
        return;
    }
    const kwi_true_point truth = kwi_true_point_at(check, raster->facet->spans, spot->at);
    if (truth.in_image && kwi_sieve_judge(&work->sieve, raster, spot) == KWI_KEPT &&
        check->report->samples_missing++ == 0) {
        check->report->first_missing = truth.place;
    }
}

static void judge_fragment(void *user, const kwi_raster *raster, const kwi_fragment *fragment) {
    if (fragment->inside) {
        const kwi_spot spot = kwi_fragment_spot(raster, fragment, fragment->inside);
        judge_spot(user, raster, &spot);
    }
}

/* These samples owe nothing to the GPU's choices: the middle of each of the reference's facets, and
 * a grid of pixels across it. */
static void judge_reference_facet(void *user, const kwi_raster *raster) {
    survey *work = user;
    if (raster->thickness < THINNEST || kwi_facet_turn(raster->facet) == 0) {
        return;
    }
    const size_t missing = work->check->report->samples_missing;
    double middle[2] = {0};
    for (int i = 0; i < 6; i++) {
        middle[i % 2] += raster->facet->corners[i / 2].pixel[i % 2] / 3;
    }
    const kwi_spot spot = kwi_raster_spot(raster, middle);
    judge_spot(work, raster, &spot);
    kwi_raster_scan(raster, 0, SAMPLE_STRIDE, judge_fragment, work);
    if (work->check->report->samples_missing > missing) {
        work->sieve.out_of_memory |= !KWI_PUSH(*work->check->stand_ins, *raster->facet);
    }
}

static bool find_missing(kwi_surface_check *check) {
    const kwi_frame *frame = &check->tile->frame;
    survey work = {check,
                   {check->scene, frame->surface_tolerance, .on_facet = judge_reference_facet,
                    .user = &work}};
    const kwi_surface_sampler sampler = {
        .scene = check->scene,
        .frame = frame,
        .area.high = {frame->projection.width, frame->projection.height},
        .tolerance = 0.5,
        .on_facet = kwi_sieve_add,
        .user = &work.sieve};
    kwi_sample_surface(&sampler, check->surface);
    return kwi_sieve_finish(&work.sieve);
}

bool kwi_check_gaps(kwi_surface_check *check) {
    const bool judged = build_tree(check) && find_missing(check) && kwi_find_cracks(check);
    kwi_box_tree_free(&check->tree);
    return judged;
}
