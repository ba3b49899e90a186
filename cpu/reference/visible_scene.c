#include "cpu/reference/visible_scene.h"

#include "cpu/reference/visible_faces.h"
#include "cpu/scene/sections.h"

#include <assert.h>

enum {
    SIDE_PLANES = 4, /* the first of a frustum's. What only the depth range cuts is still copied */
    ALL_SIDES = (1 << SIDE_PLANES) - 1
};

#define NO_WIDTH 1e-9 /* since 0 is the default */

typedef struct view_filter {
    const kwi_frame *frame;
    bool stroke_open;              /* the latest curve that was kept is in view */
    bool fill_open;                /* a fill that may be in view was the last thing kept */
    kwi_curve_item latest;         /* its style, as it is drawn */
    KWI_ARRAY(float) width_scales; /* of each curve that was kept */
    kwi_face_notes notes;
    kwi_facing facing;
    bool has_contours, out_of_memory;
} view_filter;

/* A bit for each side of the view that a spline is wholly beyond. A homogeneous spline lies in the
 * convex hull of its control points, whatever their weights. */
static unsigned sides_outside(const kwi_frame *frame, const kw_placement *placement,
                              kwi_control_points control, size_t count, double margin) {
    /* One pixel more covers rounding. */
    const kwi_frustum frustum = kwi_projection_world_frustum(&frame->projection, margin + 1);
    const kwi_affine map = kwi_affine_of_matrix(placement->matrix);
    unsigned sides = 0;
    for (int i = 0; i < SIDE_PLANES; i++) {
        double plane[4], point[4];
        kwi_affine_pull_back(&map, frustum.planes[i], plane);
        bool outside = true;
        for (size_t k = 0; outside && k < count; k++) {
            kwi_control_homogeneous(control, k, (const double[3]){0}, point);
            outside = kwi_dot4(plane, point) < 0;
        }
        sides |= (unsigned)outside << i;
    }
    return sides;
}

static bool note_placement(void *facing, const kw_placement *placement) {
    const kwi_affine map = kwi_affine_of_matrix(placement->matrix);
    kwi_facing_add(facing, placement->part, &map, kwi_placement_appearance(placement));
    return !placement->hidden;
}

/* All of the curve, unless it is an edge that faces away. */
static bool note_stretches(view_filter *filter, const kw_scene *part, const kwi_affine *map,
                           size_t curve) {
    kwi_visible_scene *visible = filter->notes.visible;
    const kwi_edge_view view = kwi_facing_applies(part, map, filter->frame)
                                   ? kwi_facing_view(&filter->facing, part, map, filter->frame)
                                   : (kwi_edge_view){0};
    const size_t place = kwi_edge_view_find(&view, curve);
    const bool noted =
        place < view.count && view.edges[place].curve == curve
            ? kwi_edge_shown(&view, &view.edges[place], &visible->stretches)
            : KWI_PUSH(visible->stretches, -INFINITY) && KWI_PUSH(visible->stretches, INFINITY);
    return noted && KWI_PUSH(visible->stretch_ends, visible->stretches.count);
}

/* A curve that is out of view is kept too if it ends the stroke of one that is in view. */
static bool keeps_curve(view_filter *filter, const kw_placement *placement, size_t index) {
    const kwi_frame *frame = filter->frame;
    kwi_curve_item item = placement->part->curves.items[index];
    const double reach = kwi_stroke_radius(kwi_item_width(&item) * frame->pixel_ratio);
    const bool shows = !sides_outside(frame, placement, kwi_curve_control(&item.curve),
                                      item.curve.count, reach + 2 * frame->curve_tolerance);
    const kwi_appearance appearance = kwi_placement_appearance(placement);
    if (kwi_appearance_recolors(appearance) && !kwi_item_is_guide(&item)) {
        kwi_curve_item_recolor(&item, kwi_appearance_color(appearance));
    }
    if (!shows && !filter->fill_open &&
        (!filter->stroke_open || kwi_items_share_stroke(&filter->latest, &item))) {
        return false;
    }
    filter->fill_open = false;
    filter->stroke_open = shows;
    filter->latest = item;
    const kwi_affine map = kwi_affine_of_matrix(placement->matrix);
    const double scale =
        kwi_item_is_guide(&item)
            ? kwi_edge_scale(&placement->part->guide_spacing, &map, placement->transparency, frame)
            : 1;
    filter->out_of_memory |= !KWI_PUSH(filter->width_scales, (float)scale) ||
                             !note_stretches(filter, placement->part, &map, index);
    return true;
}

/* Likewise a fill, which ends any stroke, and may part two fills that would add their shares. */
static bool keeps_fill(view_filter *filter, const kw_placement *placement, size_t index) {
    const kwi_fill_item *item = &placement->part->fills.items[index];
    const kwi_frame *frame = filter->frame;
    const double reach = kwi_stroke_radius(kwi_hatch_width(&item->fill) * frame->pixel_ratio);
    unsigned outside = ALL_SIDES;
    for (size_t i = 0; i < item->curve_count; i++) {
        outside &= sides_outside(frame, placement, kwi_curve_control(&item->curves[i]),
                                 item->curves[i].count, reach + 2 * frame->curve_tolerance);
    }
    if (outside && !filter->stroke_open && !filter->fill_open) {
        return false;
    }
    filter->stroke_open = false;
    filter->fill_open |= !outside;
    return true;
}

static bool keeps(void *user, const kw_placement *placement, kw_spline_kind kind, size_t index) {
    view_filter *filter = user;
    if (kind == KW_CURVE) {
        return keeps_curve(filter, placement, index);
    }
    if (kind == KW_FILL) {
        return keeps_fill(filter, placement, index);
    }
    const kw_surface *surface = &placement->part->surfaces.items[index].surface;
    const kwi_frame *frame = filter->frame;
    const double reach =
        filter->has_contours ? kwi_stroke_radius(frame->edge_width * frame->pixel_ratio) : 0;
    if (sides_outside(frame, placement, surface->control, kwi_surface_point_count(surface),
                      reach + frame->surface_tolerance)) {
        return false;
    }
    if (filter->has_contours) {
        kwi_face_notes_add(&filter->notes, placement, index);
    }
    filter->out_of_memory |=
        !KWI_PUSH(filter->notes.visible->is_flat, kwi_surface_is_flat(surface));
    return true;
}

static int compare_keys(const void *one, const void *other) {
    const uint64_t a = *(const uint64_t *)one, b = *(const uint64_t *)other;
    return (a > b) - (a < b);
}

static kw_status sort_numbers(kwi_visible_scene *visible, kw_error *error) {
    for (int kind = 0; kind < KWI_KINDS; kind++) {
        const size_t count = visible->flattening.numbers[kind].count;
        uint64_t *keys = visible->by_number[kind] = kwi_allocate(count, sizeof *keys);
        if (!keys) {
            return KWI_NO_MEMORY(error);
        }
        for (size_t i = 0; i < count; i++) {
            keys[i] = (uint64_t)visible->flattening.numbers[kind].items[i] << 32 | i;
        }
        qsort(keys, count, sizeof *keys, compare_keys);
    }
    return KW_OK;
}

kw_status kwi_visible_scene_make(const kw_scene *scene, const kwi_frame *frame,
                                 kwi_visible_scene *visible, kw_error *error) {
    *visible = (kwi_visible_scene){.source = scene, .flat = scene};
    KWI_TRY(kwi_sections_in_image(scene, &frame->projection, &(kwi_sections){0}, error));
    view_filter filter = {.frame = frame,
                          .notes = {.visible = visible, .frame = frame},
                          .has_contours =
                              kw_scene_placed_count(scene, KW_SURFACE) > 0 &&
                              (scene->section_count > 0 || kwi_frame_outlines(frame, scene))};
    if (scene->held.count == 0 && !filter.has_contours && scene->guide_spacing.distance == 0) {
        for (size_t i = 0; i < scene->surfaces.count; i++) {
            if (!KWI_PUSH(visible->is_flat,
                          kwi_surface_is_flat(&scene->surfaces.items[i].surface))) {
                return KWI_NO_MEMORY(error);
            }
        }
        return KW_OK;
    }
    visible->flattening = (kwi_flattening){.highlights = true, .filter = keeps, .user = &filter};
    kw_scene_visit(scene, note_placement, &filter.facing);
    kw_status status = kwi_scene_flatten(scene, &visible->flattening, &visible->copy, error);
    filter.out_of_memory |= filter.facing.out_of_memory;
    kwi_facing_free(&filter.facing);
    visible->flattening.user = NULL;
    visible->flat = visible->copy;
    if ((!kwi_face_notes_finish(&filter.notes) || filter.out_of_memory) && status == KW_OK) {
        status = KWI_NO_MEMORY(error);
    }
    for (size_t i = 0; status == KW_OK && i < filter.width_scales.count; i++) {
        kwi_curve_item *item = &visible->copy->curves.items[i];
        item->width = kwi_max(kwi_item_width(item) * filter.width_scales.items[i], NO_WIDTH);
    }
    KWI_RELEASE(filter.width_scales);
    return status == KW_OK ? sort_numbers(visible, error) : status;
}

static kw_status add_contour(kwi_visible_scene *visible, const kwi_contour_cubic *cubic,
                             kw_error *error) {
    const kwi_visible_face *face = &visible->faces.items[cubic->surface];
    const kw_curve_desc desc = {.size = sizeof desc,
                                .degree = 3,
                                .point_count = 4,
                                .points = (const double *)cubic->points};
    const kw_curve_style style = {.size = sizeof style,
                                  .has_color = true,
                                  .color = face->edge_color,
                                  .width = face->edge_width};
    kw_curve *curve = NULL;
    if (!KWI_RESERVE(visible->contour_sections, visible->contour_sections.count + 1)) {
        return KWI_NO_MEMORY(error);
    }
    KWI_TRY(kw_curve_create(&desc, &curve, error));
    const kw_status status = kw_scene_add_curve(visible->copy, curve, &style, error);
    kw_curve_destroy(curve);
    if (status == KW_OK) {
        visible->contour_sections.items[visible->contour_sections.count++] = cubic->section;
    }
    return status;
}

/* The dark ones go first. */
kw_status kwi_visible_set_contours(kwi_visible_scene *visible, const kwi_contour_cubics *cubics,
                                   kw_error *error) {
    for (; visible->contour_sections.count > 0; visible->contour_sections.count--) {
        KWI_TRY(kw_scene_remove_curve(visible->copy, visible->copy->curves.count - 1, error));
    }
    for (size_t i = 0; i < 2 * cubics->count; i++) {
        const kwi_contour_cubic *cubic = &cubics->items[i < cubics->count ? i : i - cubics->count];
        const kwi_visible_face *face = &visible->faces.items[cubic->surface];
        if (face->edge_width > 0 && (cubic->section != KWI_OUTLINE || face->is_outlined) &&
            (face->edge_color.r == KWI_DARK_EDGE.r) == (i < cubics->count)) {
            KWI_TRY(add_contour(visible, cubic, error));
        }
    }
    return KW_OK;
}

void kwi_visible_scene_free(kwi_visible_scene *visible) {
    KWI_RELEASE(visible->is_flat);
    KWI_RELEASE(visible->stretches);
    KWI_RELEASE(visible->stretch_ends);
    KWI_RELEASE(visible->faces);
    KWI_RELEASE(visible->solids);
    KWI_RELEASE(visible->contour_sections);
    kw_scene_destroy(visible->copy);
    kwi_flattening_release(&visible->flattening);
    for (int kind = 0; kind < KWI_KINDS; kind++) {
        free(visible->by_number[kind]);
    }
    *visible = (kwi_visible_scene){0};
}

size_t kwi_visible_stretches(const kwi_visible_scene *visible, size_t curve,
                             const double **values) {
    static const double all[2] = {-INFINITY, INFINITY};
    *values = all;
    if (curve >= visible->stretch_ends.count) {
        return KWI_COUNT_OF(all);
    }
    const size_t first = curve ? visible->stretch_ends.items[curve - 1] : 0;
    *values = visible->stretches.items + first;
    return visible->stretch_ends.items[curve] - first;
}

size_t kwi_visible_number(const kwi_visible_scene *visible, kw_spline_kind kind, size_t index) {
    assert(!visible->copy || index < visible->flattening.numbers[kind].count);
    return visible->copy ? visible->flattening.numbers[kind].items[index] : index;
}

bool kwi_visible_index(const kwi_visible_scene *visible, kw_spline_kind kind, size_t number,
                       size_t *index) {
    const size_t count = kw_scene_placed_count(visible->flat, kind);
    const uint64_t *keys = visible->by_number[kind];
    if (!visible->copy) {
        *index = number;
        return number < count;
    }
    size_t low = 0;
    for (size_t high = count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (keys[middle] >> 32 < number) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    *index = low < count ? (uint32_t)keys[low] : 0;
    return low < count && keys[low] >> 32 == number;
}
