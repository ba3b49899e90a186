#include "cpu/scene/flatten.h"

#include "cpu/scene/order.h"

#include <knotwork/reshape.h>
#include <knotwork/surface_ops.h>

typedef struct flattener {
    kwi_flattening *options;
    kw_scene *flat;
    size_t points;
    kw_error *error;
} flattener;

static size_t count_points(const kwi_curves *curves) {
    size_t count = 0;
    for (size_t i = 0; i < curves->count; i++) {
        count += curves->items[i].count;
    }
    return count;
}

static size_t surface_points(const kw_surface *surface) {
    return kwi_surface_point_count(surface) + count_points(&surface->trims) +
           count_points(&surface->edges);
}

static size_t fill_points(const kwi_fill_item *item) {
    return count_points(&(kwi_curves){item->curves, item->curve_count, item->curve_count});
}

static kw_status too_many_points(kw_error *error) {
    return KWI_FAIL(error, KW_ERROR_LIMIT,
                    "the scene's objects expand past the limit of %d control points",
                    KW_MAX_FLAT_POINTS);
}

/* The scene's own splines are there already, so they do not count toward the limit. */
static kw_status admit(flattener *work, const kw_placement *placement, kw_spline_kind kind,
                       size_t index, size_t points) {
    work->points += placement->depth ? points : 0;
    if (work->points > KW_MAX_FLAT_POINTS) {
        return too_many_points(work->error);
    }
    return KWI_PUSH(work->options->numbers[kind], (uint32_t)(placement->first[kind] + index))
               ? KW_OK
               : KWI_NO_MEMORY(work->error);
}

static kw_status add_curve(flattener *work, const kw_placement *placement, size_t index,
                           kwi_appearance appearance) {
    const kwi_curve_item *item = &placement->part->curves.items[index];
    kw_curve_style style = KW_CURVE_STYLE_INIT;
    kw_scene_curve_style(placement->part, index, &style);
    style.layer = kwi_placed_layer(placement, style.layer);
    KWI_TRY(admit(work, placement, KW_CURVE, index, item->curve.count));
    KWI_TRY(kw_scene_add_curve(work->flat, &item->curve, &style, work->error));
    kwi_curve_item *copy = &work->flat->curves.items[work->flat->curves.count - 1];
    if (kwi_appearance_recolors(appearance) && !kwi_item_is_guide(item)) {
        kwi_curve_item_recolor(copy, kwi_appearance_color(appearance));
    }
    return placement->depth ? kw_curve_transform(&copy->curve, placement->matrix, work->error)
                            : KW_OK;
}

static void ghost(kwi_surface_item *item, uint8_t transparency) {
    if (transparency == 0) {
        return;
    }
    double *colors = item->surface.control.colors;
    for (size_t i = 0; colors && i < kwi_surface_point_count(&item->surface); i++) {
        colors[4 * i + 3] *= 1 - transparency / 255.0;
    }
    if (!colors) {
        item->style.color = kwi_color_ghosted(kwi_item_base_color(item), transparency);
        item->style.has_color = true;
    }
    item->translucent = true;
}

static kw_status add_surface(flattener *work, const kw_placement *placement, size_t index,
                             kwi_appearance appearance) {
    const kwi_surface_item *item = &placement->part->surfaces.items[index];
    KWI_TRY(admit(work, placement, KW_SURFACE, index, surface_points(&item->surface)));
    KWI_TRY(kw_scene_add_surface(work->flat, &item->surface, &item->style, work->error));
    kwi_surface_item *copy = &work->flat->surfaces.items[work->flat->surfaces.count - 1];
    if (kwi_appearance_recolors(appearance)) {
        kwi_surface_item_recolor(copy, kwi_appearance_color(appearance));
    }
    copy->style.material = kwi_placed_material(item, appearance);
    ghost(copy, appearance.transparency);
    return placement->depth ? kw_surface_transform(&copy->surface, placement->matrix, work->error)
                            : KW_OK;
}

static kw_status add_fill(flattener *work, const kw_placement *placement, size_t index,
                          kwi_appearance appearance) {
    kwi_fill_item item = placement->part->fills.items[index];
    item.fill.layer = kwi_placed_layer(placement, item.fill.layer);
    KWI_TRY(admit(work, placement, KW_FILL, index, fill_points(&item)));
    if (kwi_appearance_recolors(appearance)) {
        kwi_fill_item_recolor(&item, kwi_appearance_color(appearance));
    }
    return kwi_scene_add_moved_fill(work->flat, &item.fill,
                                    placement->depth ? placement->matrix : NULL, work->error);
}

/* Surfaces have no order, so a placement's come as it is entered. */
static kw_status add_step(void *user, const kw_placement *placement, kwi_step step, bool *skip) {
    flattener *work = user;
    const kwi_flattening *options = work->options;
    const kw_spline_kind kind = step.kind == KWI_STEP_OBJECT ? KW_SURFACE
                                : step.kind == KWI_STEP_FILL ? KW_FILL
                                                             : KW_CURVE;
    const size_t first = kind == KW_SURFACE ? 0 : step.first;
    const size_t end = kind == KW_SURFACE ? placement->part->surfaces.count : first + step.count;
    kwi_appearance appearance = kwi_placement_appearance(placement);
    appearance.highlighted &= options->highlights;
    kw_status status = KW_OK;
    *skip = false;
    for (size_t i = first; i < end && status == KW_OK; i++) {
        if (!options->filter || options->filter(options->user, placement, kind, i)) {
            status = (kind == KW_CURVE  ? add_curve
                      : kind == KW_FILL ? add_fill
                                        : add_surface)(work, placement, i, appearance);
        }
    }
    if (status == KW_ERROR_ARGUMENT && placement->depth) {
        kwi_error_prefix(work->error, "the part \"%s\", as it is placed", placement->part->name);
    }
    return status;
}

/* `known` has one more than the count for each part that has been counted, by its serial. */
static double shown_points(const kw_scene *part, bool own, double *known) {
    if (known[part->serial] == 0) {
        double points = 0;
        for (size_t i = 0; own && i < part->curves.count; i++) {
            points += (double)part->curves.items[i].curve.count;
        }
        for (size_t i = 0; own && i < part->surfaces.count; i++) {
            points += (double)surface_points(&part->surfaces.items[i].surface);
        }
        for (size_t i = 0; own && i < part->fills.count; i++) {
            points += (double)fill_points(&part->fills.items[i]);
        }
        for (size_t i = 0; i < part->held.count; i++) {
            const kwi_object *object = kwi_held_object(part, i);
            points += object->appearance.hidden ? 0 : shown_points(object->part, true, known);
        }
        known[part->serial] = points + 1;
    }
    return known[part->serial] - 1;
}

/* Refuses before the work. */
static kw_status check_size(const kw_scene *scene, kw_error *error) {
    double *known = calloc(scene->owner->last_serial + 1, sizeof *known);
    if (!known) {
        return KWI_NO_MEMORY(error);
    }
    const double points = shown_points(scene, false, known);
    free(known);
    return points <= KW_MAX_FLAT_POINTS ? KW_OK : too_many_points(error);
}

kw_status kwi_scene_flatten(const kw_scene *scene, kwi_flattening *flattening, kw_scene **flat,
                            kw_error *error) {
    *flat = NULL;
    if (!flattening->filter) {
        KWI_TRY(check_size(scene, error));
    }
    flattener work = {.options = flattening, .error = error};
    KWI_TRY(kw_scene_create(&work.flat, error));
    work.flat->camera = scene->camera;
    kw_status status = kw_scene_set_settings(work.flat, &scene->settings, error);
    status = status == KW_OK ? kwi_scene_copy_display(work.flat, scene, error) : status;
    if (status == KW_OK) {
        status = kwi_scene_visit_steps(scene, add_step, &work, error);
    }
    if (status == KW_OK) {
        *flat = work.flat;
    } else {
        kw_scene_destroy(work.flat);
    }
    return status;
}

kw_status kw_scene_flatten(const kw_scene *scene, kw_scene **flat, kw_error *error) {
    kwi_flattening whole = {0};
    const kw_status status = kwi_scene_flatten(scene, &whole, flat, error);
    kwi_flattening_release(&whole);
    return status;
}
