/* The changes that alter, cut or join curves. */
#include "cli/changes/pass.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static kw_status give_new_knots(change_pass *work, kw_curve **curve) {
    kw_curve_desc desc = KW_CURVE_DESC_INIT;
    kw_curve_describe(*curve, &desc);
    desc.point_count -= kw_curve_overlap(*curve);
    desc.knots = (kw_knots){.kind = (kw_knot_kind)work->change->count};
    kw_curve *old = *curve;
    const kw_status status = kw_curve_create(&desc, curve, &work->error);
    kw_curve_destroy(old);
    return status;
}

static kw_status change_in_place(change_pass *work, kw_curve **changed, kw_removal *measured) {
    kw_curve *curve = *changed;
    const double *numbers = work->change->numbers,
                 tolerance = work->list->tolerance / work->stretch;
    const int count = work->change->count;
    kw_error *error = &work->error;
    switch (work->change->kind) {
    case INSERT_KNOT:
        return kw_curve_insert_knot(curve, numbers[0], count, error);
    case INSERT_KNOTS:
        return kw_curve_refine(curve, work->knots, work->knot_count, error);
    case REFINE:
        return kw_curve_subdivide(curve, count, error);
    case REMOVE_KNOT:
        return kw_curve_remove_knot(curve, numbers[0], count, tolerance, measured, error);
    case SIMPLIFY:
        return kw_curve_simplify(curve, tolerance, measured, error);
    case NEW_KNOTS:
        return give_new_knots(work, changed);
    case NEW_DOMAIN:
        return kw_curve_set_domain(curve, numbers[0], numbers[1], error);
    case BEZIER:
        return kw_curve_to_bezier(curve, error);
    case CLAMP:
        return kw_curve_clamp(curve, error);
    case ELEVATE:
        return kw_curve_elevate(curve, count, error);
    case REDUCE:
        return kw_curve_reduce(curve, count, &measured->deviation, error);
    case TRANSFORM:
        return kw_curve_transform(curve, numbers, error);
    default:
        kw_curve_reverse(curve);
        return KW_OK;
    }
}

/* The range that is drawn keeps its place in the domain. */
static void map_range(kw_curve_style *style, const kw_curve *old, const kw_curve *made,
                      bool reversed) {
    double from[2], to[2];
    kw_curve_domain(old, from);
    kw_curve_domain(made, to);
    const double range[2] = {style->range[0], style->range[1]};
    for (int end = 0; end < 2 && (reversed || from[0] != to[0] || from[1] != to[1]); end++) {
        const double fraction = (range[end ^ reversed] - from[0]) / (from[1] - from[0]);
        style->range[end] =
            fmin(to[0] + (reversed ? 1 - fraction : fraction) * (to[1] - to[0]), to[1]);
    }
}

static kw_status alter_curve(change_pass *work, const kw_curve *old, kw_curve_style *style) {
    kw_curve *curve = NULL;
    kw_removal measured = {0};
    kw_status status = kw_curve_copy(old, &curve, &work->error);
    if (status == KW_OK) {
        status = change_in_place(work, &curve, &measured);
    }
    if (status == KW_OK) {
        work->measured.knots += measured.knots;
        work->measured.deviation =
            fmax(work->measured.deviation, measured.deviation * work->stretch);
        map_range(style, old, curve, work->change->kind == REVERSE);
        status = put_curve(work, curve, style);
    }
    kw_curve_destroy(curve);
    return status;
}

static kw_status add_piece(change_pass *work, const kw_curve *piece, kw_curve_style style) {
    double domain[2];
    kw_curve_domain(piece, domain);
    if (style.has_range && !cut_range(work, domain, style.range)) {
        return KW_OK;
    }
    return put_curve(work, piece, &style);
}

static kw_status cut_curve(change_pass *work, const kw_curve *curve, const kw_curve_style *style) {
    const double *at = work->change->numbers;
    kw_curve *pieces[2] = {0};
    kw_status status = work->change->kind == SPLIT
                           ? kw_curve_split(curve, at[0], &pieces[0], &pieces[1], &work->error)
                           : kw_curve_extract(curve, at[0], at[1], &pieces[0], &work->error);
    for (int i = 0; i < 2 && pieces[i]; i++) {
        status = status == KW_OK ? add_piece(work, pieces[i], *style) : status;
        kw_curve_destroy(pieces[i]);
    }
    return status;
}

static const char *layer_of(const kw_curve_style *style) {
    return style->layer ? style->layer : "";
}

static bool joins_next(const change_pass *work, size_t index, const kw_join_options *options) {
    const kw_curve *pair[2] = {kw_scene_curve(work->from, index),
                               kw_scene_curve(work->from, index + 1)};
    kw_curve_style styles[2] = {KW_CURVE_STYLE_INIT, KW_CURVE_STYLE_INIT};
    kw_scene_curve_style(work->from, index, &styles[0]);
    kw_scene_curve_style(work->from, index + 1, &styles[1]);
    kw_curve *joined = NULL;
    const bool meets = pair[1] && !styles[0].has_range && !styles[1].has_range &&
                       strcmp(layer_of(&styles[0]), layer_of(&styles[1])) == 0 &&
                       kw_curve_join(pair, 2, options, &joined, NULL) != KW_ERROR_ARGUMENT;
    kw_curve_destroy(joined);
    return meets;
}

/* Joins the run of curves that starts at `index`, and steps to its last. */
static kw_status join_run(change_pass *work, size_t *index, const kw_curve_style *style) {
    kw_join_options options = {.size = sizeof options,
                               .tolerance = work->list->tolerance / work->stretch};
    const size_t first = *index;
    while (joins_next(work, *index, &options)) {
        ++*index;
    }
    const size_t count = *index + 1 - first;
    options.fewest_knots = work->change->kind == MERGE;
    if (count == 1 && !options.fewest_knots) {
        return put_curve(work, kw_scene_curve(work->from, first), style);
    }
    const kw_curve **curves = calloc(count, sizeof(kw_curve *));
    if (!curves) {
        work->error = (kw_error){KW_ERROR_MEMORY, "out of memory"};
        return KW_ERROR_MEMORY;
    }
    for (size_t i = 0; i < count; i++) {
        curves[i] = kw_scene_curve(work->from, first + i);
    }
    kw_curve *joined = NULL;
    kw_status status = kw_curve_join(curves, count, &options, &joined, &work->error);
    status = status == KW_OK ? put_curve(work, joined, style) : status;
    kw_curve_destroy(joined);
    free((void *)curves);
    return status;
}

bool changes_curves(change_kind kind) {
    return kind != TRANSPOSE && kind != ISOCURVE;
}

kw_status change_curve(change_pass *work, size_t *index) {
    const kw_curve *curve = kw_scene_curve(work->from, *index);
    kw_curve_style style = KW_CURVE_STYLE_INIT;
    kw_scene_curve_style(work->from, *index, &style);
    double domain[2];
    kw_curve_domain(curve, domain);
    if (misses_piece(work, domain)) {
        return put_curve(work, curve, &style);
    }
    switch (work->change->kind) {
    case JOIN:
    case MERGE:
        return join_run(work, index, &style);
    case SPLIT:
    case EXTRACT:
        return cut_curve(work, curve, &style);
    case EXTRUDE:
    case REVOLVE:
        return sweep_curve(work, curve, &style);
    default:
        return changes_curves(work->change->kind) ? alter_curve(work, curve, &style)
                                                  : put_curve(work, curve, &style);
    }
}
