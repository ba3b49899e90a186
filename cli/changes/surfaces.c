/* The changes that make, alter or take from surfaces. */
#include "cli/changes/pass.h"

#include <knotwork/surface_ops.h>

#include <math.h>
#include <string.h>

bool changes_surfaces(change_kind kind) {
    return kind != REMOVE_KNOT && kind != SIMPLIFY && kind != NEW_KNOTS && kind != NEW_DOMAIN &&
           kind != REDUCE && kind != JOIN && kind != MERGE && kind != EXTRUDE && kind != REVOLVE;
}

static kw_status refine_along(change_pass *work, kw_surface *surface, kw_direction direction) {
    const change *step = work->change;
    kw_error *error = &work->error;
    switch (step->kind) {
    case INSERT_KNOT:
        return kw_surface_insert_knot(surface, direction, step->numbers[0], step->count, error);
    case INSERT_KNOTS:
        return kw_surface_refine(surface, direction, work->knots, work->knot_count, error);
    case REFINE:
        return kw_surface_subdivide(surface, direction, step->count, error);
    case BEZIER:
        return kw_surface_to_bezier(surface, direction, error);
    case CLAMP:
        return kw_surface_clamp(surface, direction, error);
    default:
        return kw_surface_elevate(surface, direction, step->count, error);
    }
}

static kw_status reverse(change_pass *work, kw_surface *surface, kw_surface_style *style) {
    const kw_direction direction = work->change->direction;
    double domain[2], *range = style->range[direction];
    kw_surface_domain(surface, direction, domain);
    const double start = fmax(domain[0] + (domain[1] - range[1]), domain[0]);
    range[1] = fmin(domain[1] - (range[0] - domain[0]), domain[1]);
    range[0] = start;
    return kw_surface_reverse(surface, direction, &work->error);
}

static kw_status change_in_place(change_pass *work, kw_surface *surface, kw_surface_style *style) {
    const change *step = work->change;
    if (step->kind == TRANSFORM) {
        const kw_status status = kw_surface_transform(surface, step->numbers, &work->error);
        return status == KW_OK && work->keeps_outward ? reverse(work, surface, style) : status;
    }
    if (step->kind == REVERSE) {
        return reverse(work, surface, style);
    }
    if (step->kind == TRANSPOSE) {
        const kw_surface_style old = *style;
        memcpy(style->range[0], old.range[1], sizeof old.range[1]);
        memcpy(style->range[1], old.range[0], sizeof old.range[0]);
        return kw_surface_transpose(surface, &work->error);
    }
    const bool both = !step->directed && step->kind != INSERT_KNOT && step->kind != INSERT_KNOTS;
    const kw_status status = refine_along(work, surface, step->direction);
    return status == KW_OK && both ? refine_along(work, surface, KW_V) : status;
}

static kw_status add_piece(change_pass *work, const kw_surface *piece, kw_surface_style style) {
    double domain[2], *range = style.range[work->change->direction];
    kw_surface_domain(piece, work->change->direction, domain);
    if (style.has_range && !cut_range(work, domain, range)) {
        return KW_OK;
    }
    return kw_scene_add_surface(work->to, piece, &style, &work->error);
}

static kw_status cut_surface(change_pass *work, const kw_surface *surface,
                             const kw_surface_style *style) {
    const double *at = work->change->numbers;
    const kw_direction direction = work->change->direction;
    kw_surface *pieces[2] = {0};
    kw_status status =
        work->change->kind == SPLIT
            ? kw_surface_split(surface, direction, at[0], &pieces[0], &pieces[1], &work->error)
            : kw_surface_extract(surface, direction, at[0], at[1], &pieces[0], &work->error);
    for (int i = 0; i < 2 && pieces[i]; i++) {
        status = status == KW_OK ? add_piece(work, pieces[i], *style) : status;
        kw_surface_destroy(pieces[i]);
    }
    return status;
}

static kw_status take_isocurve(change_pass *work, const kw_surface *surface,
                               const kw_surface_style *source) {
    const kw_direction fixed = work->change->direction;
    const kw_curve_style style = {.size = sizeof style,
                                  .name = source->name,
                                  .layer = source->layer,
                                  .has_color = source->has_color,
                                  .color = source->color,
                                  .has_range = source->has_range,
                                  .range = {source->range[!fixed][0], source->range[!fixed][1]}};
    kw_curve *curve = NULL;
    kw_status status =
        kw_surface_isocurve(surface, fixed, work->change->numbers[0], &curve, &work->error);
    status = status == KW_OK ? put_curve(work, curve, &style) : status;
    kw_curve_destroy(curve);
    return status;
}

kw_status change_surface(change_pass *work, size_t index) {
    const change_kind kind = work->change->kind;
    const kw_surface *old = kw_scene_surface(work->from, index);
    kw_surface_style style = KW_SURFACE_STYLE_INIT;
    kw_scene_surface_style(work->from, index, &style);
    double domain[2];
    kw_surface_domain(old, work->change->direction, domain);
    if (!changes_surfaces(kind) || misses_piece(work, domain)) {
        return kw_scene_add_surface(work->to, old, &style, &work->error);
    }
    if (kind == SPLIT || kind == EXTRACT) {
        return cut_surface(work, old, &style);
    }
    if (kind == ISOCURVE) {
        return take_isocurve(work, old, &style);
    }
    kw_surface *surface = NULL;
    kw_status status = kw_surface_copy(old, &surface, &work->error);
    status = status == KW_OK ? change_in_place(work, surface, &style) : status;
    status =
        status == KW_OK ? kw_scene_add_surface(work->to, surface, &style, &work->error) : status;
    kw_surface_destroy(surface);
    return status;
}

kw_status sweep_curve(change_pass *work, const kw_curve *curve, const kw_curve_style *source) {
    const double *numbers = work->change->numbers;
    const bool extruded = work->change->kind == EXTRUDE;
    kw_surface_style style = {.size = sizeof style,
                              .name = source->name,
                              .layer = source->layer,
                              .has_color = source->has_color,
                              .color = source->color,
                              .has_range = source->has_range,
                              .range = {{0, 1}, {0, 1}}};
    memcpy(style.range[extruded ? KW_U : KW_V], source->range, sizeof source->range);
    kw_surface *surface = NULL;
    kw_status status = extruded ? kw_surface_make_extrusion(curve, numbers, &surface, &work->error)
                                : kw_surface_make_revolution(curve, numbers + 4, numbers + 1,
                                                             numbers[0], &surface, &work->error);
    status =
        status == KW_OK ? kw_scene_add_surface(work->to, surface, &style, &work->error) : status;
    kw_surface_destroy(surface);
    return status;
}
