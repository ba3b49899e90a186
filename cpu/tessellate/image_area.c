#include "cpu/tessellate/image_area.h"

#include "cpu/tessellate/curves/plan.h"

enum {
    /* A part's one box is loose when it is seen at an angle, so its smaller boxes are taken where
     * all the instances come to no more than this: about a tenth of a millisecond. */
    MOST_BOXES = 4096,
    SPARE_PIXELS = 3 /* the two that are promised, and one for floats and snapping */
};

/* Pixels from the image's centre, by axis. */
typedef struct pixel_bounds {
    double low[2], high[2];
} pixel_bounds;

static void range_in_box(const kwi_box *box, const double row[4], double range[2]) {
    range[0] = kwi_box_least(box, row);
    range[1] = -kwi_box_least(box, (const double[4]){-row[0], -row[1], -row[2], -row[3]});
}

/* Interval arithmetic on X / W and Y / W. A box that reaches the eye's plane may be anywhere. */
static void absorb_box(pixel_bounds *bounds, const kwi_projection *projection, const kwi_box *box,
                       double margin) {
    if (kwi_box_is_empty(box)) {
        return;
    }
    double w[2];
    range_in_box(box, projection->rows[3], w);
    for (int axis = 0; axis < 2; axis++) {
        double range[2];
        range_in_box(box, projection->rows[axis], range);
        const bool known = w[0] > 0 && isfinite(range[1] - range[0]) && isfinite(w[1]);
        const double low = known ? range[0] / w[range[0] > 0] - margin : -INFINITY;
        const double high = known ? range[1] / w[range[1] < 0] + margin : INFINITY;
        bounds->low[axis] = kwi_min(bounds->low[axis], low);
        bounds->high[axis] = kwi_max(bounds->high[axis], high);
    }
}

static void absorb_instance(pixel_bounds *bounds, const kwi_instance *instance,
                            const kwi_frame *frame, size_t most_boxes) {
    const kwi_projection *projection = &instance->relative.stored;
    const kwi_curve_table *curves = &instance->tables->curves;
    int level = curves->level_count - 1;
    while (level > 0 && curves->levels[level - 1].count <= most_boxes) {
        level--;
    }
    for (size_t i = 0; level >= 0 && i < curves->levels[level].count; i++) {
        const kwi_cull_node *node = &curves->levels[level].items[i];
        absorb_box(bounds, projection, &node->box, kwi_curve_margin(node->widest, frame));
    }
    const kwi_box_index *surfaces = &instance->tables->surfaces.boxes;
    if (surfaces->boxes.count > most_boxes) {
        const kwi_box all = kwi_box_index_bounds(surfaces);
        absorb_box(bounds, projection, &all, 0);
        return;
    }
    for (size_t i = 0; i < surfaces->boxes.count; i++) {
        absorb_box(bounds, projection, &surfaces->boxes.items[i], 0);
    }
}

kwi_image_area kwi_image_area_of(const kwi_tessellation *tessellation, const kwi_frame *frame) {
    pixel_bounds bounds = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    const size_t count = tessellation->instances.count;
    for (size_t i = 0; i < count; i++) {
        absorb_instance(&bounds, &tessellation->instances.items[i], frame, MOST_BOXES / count);
    }
    const int sizes[2] = {frame->projection.width, frame->projection.height};
    int first[2], end[2];
    for (int axis = 0; axis < 2; axis++) {
        const double size = sizes[axis];
        first[axis] = (int)kwi_clamp(floor(bounds.low[axis] + size / 2) - SPARE_PIXELS, 0, size);
        end[axis] = (int)kwi_clamp(ceil(bounds.high[axis] + size / 2) + SPARE_PIXELS, 0, size);
        if (first[axis] >= end[axis]) {
            return (kwi_image_area){0};
        }
    }
    return (kwi_image_area){first[0], first[1], end[0] - first[0], end[1] - first[1]};
}
