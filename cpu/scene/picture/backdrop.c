#include "cpu/scene/picture/backdrop.h"

#include "cpu/scene/picture/bulk.h"
#include "cpu/scene/picture/items.h"

#include <knotwork/measure.h>

void kwi_backdrops_find(kwi_backdrops *backdrops, const kw_scene *part, const kwi_order *order) {
    for (size_t i = 0; i < order->steps.count && !backdrops->ran_out; i++) {
        const kwi_step step = order->steps.items[i];
        if (step.kind != KWI_STEP_FILL || !kwi_fill_is_area(&part->fills.items[step.first].fill)) {
            continue;
        }
        kwi_box box = kwi_item_box(
            &(kwi_item){&(kw_placement){.part = part}, &KWI_IDENTITY, KW_FILL, step.first});
        const double slack = 0.01 * kwi_box_longest_side(&box); /* gives a flat box some depth */
        for (int c = 0; c < 3; c++) {
            box.low[c] -= slack;
            box.high[c] += slack;
        }
        backdrops->ran_out =
            !KWI_PUSH(backdrops->boxes, box) ||
            !KWI_PUSH(backdrops->list,
                      (kwi_backdrop){.item = &part->fills.items[step.first], .step = i});
    }
    if (!backdrops->ran_out && backdrops->list.count > 0) {
        backdrops->ran_out =
            !kwi_box_tree_build(&backdrops->tree, backdrops->boxes.items, backdrops->list.count);
    }
}

void kwi_backdrops_free(kwi_backdrops *backdrops) {
    for (size_t i = 0; i < backdrops->list.count; i++) {
        KWI_RELEASE(backdrops->list.items[i].chords);
    }
    KWI_RELEASE(backdrops->list);
    KWI_RELEASE(backdrops->boxes);
    kwi_box_tree_free(&backdrops->tree);
}

static void to_plane(const kwi_fill_item *item, const double point[3], double flat[2]) {
    double offset[3];
    kwi_subtract3(point, item->origin, offset);
    flat[0] = kwi_dot3(offset, item->axes[0]);
    flat[1] = kwi_dot3(offset, item->axes[1]);
}

/* A vertex ends the last chord, and starts one that ends where the loop began. */
typedef struct loop_tracer {
    kwi_backdrop *backdrop;
    size_t first; /* of the loop's numbers */
} loop_tracer;

static bool add_vertex(void *user, const kw_vertex *vertex) {
    const loop_tracer *tracer = user;
    kwi_backdrop *backdrop = tracer->backdrop;
    if (!KWI_RESERVE(backdrop->chords, backdrop->chords.count + 4)) {
        return false;
    }
    double *chord = backdrop->chords.items + backdrop->chords.count;
    to_plane(backdrop->item, vertex->point, chord);
    memmove(chord + 2, backdrop->chords.items + tracer->first, 2 * sizeof *chord);
    if (backdrop->chords.count > tracer->first) {
        memcpy(chord - 2, chord, 2 * sizeof *chord);
    }
    backdrop->chords.count += 4;
    return true;
}

static bool trace_loops(kwi_backdrop *backdrop) {
    const kw_fill *fill = &backdrop->item->fill;
    bool traced = true;
    for (const kw_loop *loop = fill->loops; loop < fill->loops + fill->loop_count; loop++) {
        loop_tracer tracer = {backdrop, backdrop->chords.count};
        for (size_t i = 0; traced && i < loop->count; i++) {
            traced = kw_curve_polyline(loop->curves[i], NULL, add_vertex, &tracer, NULL) == KW_OK;
        }
    }
    return traced;
}

static bool is_inside(const kwi_backdrop *backdrop, const double point[3]) {
    double at[2];
    to_plane(backdrop->item, point, at);
    long winding = 0;
    for (size_t i = 0; i < backdrop->chords.count; i += 4) {
        const double *chord = backdrop->chords.items + i;
        if ((chord[1] <= at[1]) != (chord[3] <= at[1]) &&
            chord[0] + (at[1] - chord[1]) / (chord[3] - chord[1]) * (chord[2] - chord[0]) > at[0]) {
            winding += chord[3] > chord[1] ? 1 : -1;
        }
    }
    return backdrop->item->fill.rule == KW_NONZERO ? winding != 0 : winding % 2 != 0;
}

typedef struct backdrop_search {
    kwi_backdrops *backdrops;
    size_t step;
    const double *points;
    size_t count;
    const kwi_backdrop *found;
} backdrop_search;

static void try_backdrop(void *user, size_t index) {
    backdrop_search *search = user;
    kwi_backdrop *backdrop = &search->backdrops->list.items[index];
    const kwi_box *box = &search->backdrops->boxes.items[index];
    bool holds =
        backdrop->step < search->step && (!search->found || backdrop->step > search->found->step);
    for (size_t i = 0; holds && i < 3 * search->count; i++) {
        holds = search->points[i] >= box->low[i % 3] && search->points[i] <= box->high[i % 3];
    }
    if (holds && backdrop->chords.count == 0 && !trace_loops(backdrop)) {
        search->backdrops->ran_out = true;
    }
    for (size_t i = 0; holds && i < search->count; i++) {
        holds = is_inside(backdrop, search->points + 3 * i);
    }
    search->found = holds ? backdrop : search->found;
}

const kw_fill *kwi_backdrop_under(kwi_backdrops *backdrops, size_t step, const double *points,
                                  size_t count) {
    backdrop_search search = {backdrops, step, points, count, NULL};
    kwi_frustum at_point = {{{0}}};
    for (int i = 0; i < KWI_PLANE_COUNT; i++) {
        at_point.planes[i][i / 2] = i % 2 ? -1 : 1;
        at_point.planes[i][3] = i % 2 ? points[i / 2] : -points[i / 2];
    }
    if (backdrops->tree.count > 0) {
        kwi_box_tree_search(&backdrops->tree, &at_point, try_backdrop, &search);
    }
    return search.found ? &search.found->item->fill : NULL;
}
