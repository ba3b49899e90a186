#include "cpu/reference/visible_scene.h"

#include <assert.h>

enum {
    SIDE_PLANES = 4, /* the first of a frustum's. What only the depth range cuts is still copied */
    ALL_SIDES = (1 << SIDE_PLANES) - 1
};

typedef struct view_filter {
    const kwi_frame *frame;
    bool stroke_open;      /* the latest curve that was kept is in view */
    bool fill_open;        /* a fill that may be in view was the last thing kept */
    kwi_curve_item latest; /* its style, as it is drawn */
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
    return !sides_outside(filter->frame, placement, surface->control,
                          kwi_surface_point_count(surface), filter->frame->surface_tolerance);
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
    if (scene->held.count == 0) {
        return KW_OK;
    }
    view_filter filter = {.frame = frame};
    visible->flattening = (kwi_flattening){.highlights = true, .filter = keeps, .user = &filter};
    const kw_status status = kwi_scene_flatten(scene, &visible->flattening, &visible->copy, error);
    visible->flattening.user = NULL;
    visible->flat = visible->copy;
    return status == KW_OK ? sort_numbers(visible, error) : status;
}

void kwi_visible_scene_free(kwi_visible_scene *visible) {
    kw_scene_destroy(visible->copy);
    kwi_flattening_release(&visible->flattening);
    for (int kind = 0; kind < KWI_KINDS; kind++) {
        free(visible->by_number[kind]);
    }
    *visible = (kwi_visible_scene){0};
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
