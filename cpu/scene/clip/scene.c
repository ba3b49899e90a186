/* Copies what one scene draws inside a clip region to another. */
#include "cpu/scene/clip/region.h"
#include "cpu/scene/order.h"

#include <knotwork/reshape.h>
#include <knotwork/surface_ops.h>

typedef struct known_box {
    bool known;
    kwi_box box;
} known_box;

typedef struct scene_clipper {
    kwi_clip_region region;
    kw_scene *target;
    known_box *boxes; /* around all that each part draws, by its serial */
    kwi_clip_stretches stretches;
    size_t points; /* copied so far */
    kw_error *error;
} scene_clipper;

static kwi_box box_of_part(scene_clipper *work, const kw_scene *part) {
    known_box *memo = &work->boxes[part->serial];
    if (!memo->known) {
        kwi_extent extent = kwi_extent_start(1e-12);
        kwi_extent_add_own_splines(&extent, part);
        kwi_extent_add_unbounded(&extent, part);
        *memo = (known_box){true, KWI_EMPTY_BOX};
        kwi_box_absorb(&memo->box, extent.low, extent.high);
        for (size_t i = 0; i < part->held.count; i++) {
            const kwi_object *object = kwi_held_object(part, i);
            const kwi_box inner = box_of_part(work, object->part);
            const kwi_box placed = kwi_affine_box(&object->map, &inner);
            kwi_box_absorb(&memo->box, placed.low, placed.high);
        }
    }
    return memo->box;
}

static kwi_visibility test_extent(const scene_clipper *work, const kw_placement *placement,
                                  const kwi_extent *extent) {
    const kwi_affine map = kwi_affine_of_matrix(placement->matrix);
    kwi_box box = KWI_EMPTY_BOX;
    kwi_box_absorb(&box, extent->low, extent->high);
    box = kwi_affine_box(&map, &box);
    return kwi_clip_test_box(&work->region, &box);
}

static kw_status count_points(scene_clipper *work, size_t points) {
    work->points += points;
    return work->points <= KW_MAX_FLAT_POINTS
               ? KW_OK
               : KWI_FAIL(work->error, KW_ERROR_LIMIT,
                          "the clip copies past the limit of %d control points",
                          KW_MAX_FLAT_POINTS);
}

/* A dashed curve stays whole under a range, since its dashes are measured from its start. */
static kw_status add_stretch(scene_clipper *work, const kw_curve *curve, kw_curve_style style,
                             const double range[2]) {
    const bool is_whole = range[0] == style.range[0] && range[1] == style.range[1];
    kw_curve *part = NULL;
    if (!is_whole) {
        style.has_range = style.dash_count > 0;
        memcpy(style.range, range, sizeof style.range);
        KWI_TRY(style.has_range ? KW_OK : kwi_clip_extract(curve, range, &part, work->error));
    }
    style.unbounded &= work->region.inverted;
    kw_status status = count_points(work, (part ? part : curve)->count);
    if (status == KW_OK) {
        status = kw_scene_add_curve(work->target, part ? part : curve, &style, work->error);
    }
    kw_curve_destroy(part);
    return status;
}

static kw_status clip_curve(scene_clipper *work, const kw_placement *placement, size_t index) {
    kwi_curve_item item = placement->part->curves.items[index];
    kw_curve_style style = KW_CURVE_STYLE_INIT;
    kw_scene_curve_style(placement->part, index, &style);
    if (placement->has_color && !kwi_item_is_guide(&item)) {
        kwi_curve_item_recolor(&item, placement->color);
        style.has_color = true;
        style.color = placement->color;
    }
    kw_curve *moved = NULL;
    KWI_TRY(kw_curve_copy(&item.curve, &moved, work->error));
    kw_status status = kw_curve_transform(moved, placement->matrix, work->error);
    if (status == KW_OK && !kwi_clip_curve(&work->region, moved, item.range, &work->stretches)) {
        status = KWI_NO_MEMORY(work->error);
    }
    for (size_t i = 0; status == KW_OK && i < work->stretches.count; i++) {
        const kwi_clip_stretch *stretch = &work->stretches.items[i];
        status = stretch->kept ? add_stretch(work, moved, style, stretch->range) : KW_OK;
    }
    kw_curve_destroy(moved);
    return status;
}

static kw_status clip_fill(scene_clipper *work, const kw_placement *placement, size_t index) {
    kwi_fill_item item = placement->part->fills.items[index], moved;
    kwi_extent extent = kwi_extent_start(1e-12);
    kwi_extent_add_fill(&extent, &item);
    const kwi_visibility visibility = test_extent(work, placement, &extent);
    if (visibility == KWI_OUTSIDE) {
        /* The border lies outside the box, so no loop can wind around it. */
        return KW_OK;
    }
    for (size_t i = 0; i < item.curve_count; i++) {
        KWI_TRY(count_points(work, item.curves[i].count));
    }
    if (placement->has_color) {
        kwi_fill_item_recolor(&item, placement->color);
    }
    if (visibility == KWI_INSIDE) {
        return kwi_scene_add_moved_fill(work->target, &item.fill, placement->matrix, work->error);
    }
    KWI_TRY(kwi_fill_item_move(work->target, &item.fill, placement->matrix, &moved, work->error));
    const kw_status status = kwi_clip_fill(&work->region, &moved, work->target, work->error);
    kwi_fill_item_release(&moved);
    return status;
}

static kw_status clip_surface(scene_clipper *work, const kw_placement *placement, size_t index) {
    const kwi_surface_item *item = &placement->part->surfaces.items[index];
    kwi_extent extent = kwi_extent_start(1e-3);
    kwi_extent_add_surface(&extent, &item->surface, kwi_item_range(item));
    if (test_extent(work, placement, &extent) == KWI_OUTSIDE) {
        return KW_OK;
    }
    KWI_TRY(count_points(work, kwi_surface_point_count(&item->surface)));
    KWI_TRY(kw_scene_add_surface(work->target, &item->surface, &item->style, work->error));
    kwi_surface_item *copy = &work->target->surfaces.items[work->target->surfaces.count - 1];
    if (placement->has_color) {
        kwi_surface_item_recolor(copy, placement->color);
    }
    return kw_surface_transform(&copy->surface, placement->matrix, work->error);
}

static kw_status keep_object(const scene_clipper *work, const kw_placement *placement) {
    kw_object object = KW_OBJECT_INIT;
    kw_scene_object(placement->part, placement->path[placement->depth - 1], &object);
    memcpy(object.matrix, placement->matrix, sizeof object.matrix);
    object.has_color = placement->has_color;
    object.color = placement->color;
    object.transparency = placement->transparency;
    object.material = placement->material;
    object.has_order = true;
    object.before = work->target->curves.count;
    object.before_fill = work->target->fills.count;
    return kw_scene_add_object(work->target, &object, NULL, work->error);
}

static kw_status enter(scene_clipper *work, const kw_placement *placement, bool *skip) {
    if (placement->depth > 0) {
        const kwi_affine map = kwi_affine_of_matrix(placement->matrix);
        const kwi_box own = box_of_part(work, placement->part), box = kwi_affine_box(&map, &own);
        const kwi_visibility visibility = kwi_clip_test_box(&work->region, &box);
        const bool stays =
            visibility == KWI_INSIDE && placement->part->owner == work->target->owner;
        *skip = stays || visibility == KWI_OUTSIDE;
        if (*skip) {
            return stays ? keep_object(work, placement) : KW_OK;
        }
    }
    for (size_t i = 0; i < placement->part->surfaces.count; i++) {
        KWI_TRY(clip_surface(work, placement, i));
    }
    return KW_OK;
}

static kw_status clip_step(void *user, const kw_placement *placement, kwi_step step, bool *skip) {
    *skip = false;
    if (step.kind == KWI_STEP_OBJECT) {
        return enter(user, placement, skip);
    }
    for (size_t i = step.first; i < step.first + step.count; i++) {
        KWI_TRY((step.kind == KWI_STEP_FILL ? clip_fill : clip_curve)(user, placement, i));
    }
    return KW_OK;
}

static bool is_under(const kw_scene *part, const kw_scene *top) {
    bool found = part == top;
    for (size_t i = 0; !found && i < part->holders.count; i++) {
        found = is_under(part->holders.items[i].holder, top);
    }
    return found;
}

kw_status kw_scene_add_clipped(kw_scene *target, const kw_scene *source, const kw_clip *clip,
                               kw_error *error) {
    scene_clipper work = {.target = target, .error = error};
    KWI_TRY(kwi_clip_region_read(clip, &work.region, error));
    if (is_under(target, source)) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the source of a clip draws its target");
    }
    const size_t curves = target->curves.count, surfaces = target->surfaces.count;
    const size_t fills = target->fills.count, objects = target->held.count;
    work.boxes = calloc(source->owner->last_serial + 1, sizeof *work.boxes);
    const kw_status status =
        work.boxes ? kwi_scene_visit_steps(source, clip_step, &work, error) : KWI_NO_MEMORY(error);
    free(work.boxes);
    KWI_RELEASE(work.stretches);
    while (status != KW_OK && target->held.count > objects) {
        kw_scene_remove_object(target, kw_scene_object_id(target, target->held.count - 1), NULL);
    }
    while (status != KW_OK && target->fills.count > fills) {
        kw_scene_remove_fill(target, target->fills.count - 1, NULL);
    }
    while (status != KW_OK && target->curves.count > curves) {
        kw_scene_remove_curve(target, target->curves.count - 1, NULL);
    }
    while (status != KW_OK && target->surfaces.count > surfaces) {
        kw_scene_remove_surface(target, target->surfaces.count - 1, NULL);
    }
    return status;
}
