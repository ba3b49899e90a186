#include "cpu/tessellate/image_area.h"

#include "cpu/base/bits.h"
#include "cpu/tessellate/curves/plan.h"

enum {
    /* A part's one box is loose when it is seen at an angle, so smaller boxes, or control nets, are
     * taken where all the instances come to no more than this: under half a millisecond. */
    MOST_SHAPES = 2048,
    SPARE_PIXELS = 3 /* the two that are promised, and one for floats and snapping */
};

/* The range of x, y, x + y and x - y, in pixels from the image's top left corner. It holds the
 * convex hull of the points that it was made from. */
typedef struct octagon {
    double low[4], high[4];
} octagon;

#define EMPTY_OCTAGON                                                                              \
    ((octagon){{INFINITY, INFINITY, INFINITY, INFINITY},                                           \
               {-INFINITY, -INFINITY, -INFINITY, -INFINITY}})

typedef struct area_marker {
    kwi_image_area area;
    double low[2], high[2];           /* of what is marked */
    const kwi_projection *projection; /* from the record space in hand */
} area_marker;

/* A point at or behind the eye's plane, or so far out that its digits mean nothing, may put the
 * shape anywhere. */
static void add_point(octagon *shape, const kwi_projection *projection, const double point[4]) {
    const double w = kwi_dot4(projection->rows[3], point),
                 x = kwi_dot4(projection->rows[0], point) / w + projection->width / 2.0,
                 y = kwi_dot4(projection->rows[1], point) / w + projection->height / 2.0;
    const bool known = w > 0 && point[3] > 0 && fabs(x) + fabs(y) < 1e12;
    const double values[4] = {x, y, x + y, x - y};
    for (int i = 0; i < 4; i++) {
        shape->low[i] = known ? kwi_min(shape->low[i], values[i]) : -INFINITY;
        shape->high[i] = known ? kwi_max(shape->high[i], values[i]) : INFINITY;
    }
}

static int cell_at(const area_marker *marker, int axis, double pixel) {
    return (int)kwi_clamp(pixel / marker->area.cell_size[axis], 0,
                          (axis ? KWI_AREA_ROWS : KWI_AREA_COLUMNS) - 1);
}

static void mark_octagon(area_marker *marker, octagon shape, double margin) {
    for (int i = 0; i < 4; i++) {
        const double reach = (margin + SPARE_PIXELS) * (i < 2 ? 1 : 2);
        shape.low[i] -= reach;
        shape.high[i] += reach;
    }
    if (!(shape.high[0] > 0 && shape.low[0] < marker->projection->width && shape.high[1] > 0 &&
          shape.low[1] < marker->projection->height)) {
        return;
    }
    for (int axis = 0; axis < 2; axis++) {
        marker->low[axis] = kwi_min(marker->low[axis], shape.low[axis]);
        marker->high[axis] = kwi_max(marker->high[axis], shape.high[axis]);
    }
    const int last_row = cell_at(marker, 1, shape.high[1]);
    for (int row = cell_at(marker, 1, shape.low[1]); row <= last_row; row++) {
        const double top = row * marker->area.cell_size[1],
                     bottom = top + marker->area.cell_size[1];
        const double left = kwi_max(shape.low[2] - bottom, shape.low[3] + top),
                     right = kwi_min(shape.high[2] - top, shape.high[3] + bottom);
        marker->area.rows[row] |=
            kwi_bits_between(cell_at(marker, 0, kwi_max(shape.low[0], left)),
                             cell_at(marker, 0, kwi_min(shape.high[0], right)));
    }
}

static void mark_box(area_marker *marker, const kwi_box *box, double margin) {
    const double *const ends[2] = {box->low, box->high};
    octagon shape = EMPTY_OCTAGON;
    for (int i = 0; i < 8 && !kwi_box_is_empty(box); i++) {
        add_point(&shape, marker->projection,
                  (const double[4]){ends[i & 1][0], ends[i >> 1 & 1][1], ends[i >> 2][2], 1});
    }
    mark_octagon(marker, shape, margin);
}

static void mark_segments(area_marker *marker, const kwi_curve_table *curves,
                          const kwi_record_store *store, const kwi_frame *frame) {
    for (size_t i = 0; i < curves->segments.count; i++) {
        const kwi_curve_slot *slot = kwi_slot_of(curves, i);
        const kwi_texel *record = store->texels.items + curves->segments.items[i].record;
        octagon shape = EMPTY_OCTAGON;
        for (int k = 1; k <= slot->degree + 1 && !slot->is_dead; k++) {
            double point[4] = {[3] = record[k].v[3]};
            for (int c = 0; c < 3; c++) {
                point[c] = record[k].v[c] + record->v[c] * point[3];
            }
            add_point(&shape, marker->projection, point);
        }
        mark_octagon(marker, shape, kwi_curve_margin(slot->width, frame));
    }
}

/* A record's floats place a control point to 2^-24 of its segment's radius. */
static void mark_curves(area_marker *marker, const kwi_instance *instance,
                        const kwi_record_store *store, const kwi_frame *frame, size_t most_shapes) {
    const kwi_curve_table *curves = &instance->tables->curves;
    const kwi_cull_node *root = kwi_cull_tree_root(curves);
    if (curves->segments.count <= most_shapes &&
        8 * KWI_FLOAT_ROUNDING * root->most_radius * instance->relative.spatial_magnification <
            kwi_box_least(&root->box, marker->projection->rows[3]) / 8) {
        mark_segments(marker, curves, store, frame);
        return;
    }
    int level = curves->level_count - 1;
    while (level > 0 && curves->levels[level - 1].count <= most_shapes) {
        level--;
    }
    for (size_t i = 0; level >= 0 && i < curves->levels[level].count; i++) {
        const kwi_cull_node *node = &curves->levels[level].items[i];
        mark_box(marker, &node->box, kwi_curve_margin(node->widest, frame));
    }
}

static void mark_patches(area_marker *marker, const kwi_patch_grid *grid, double margin) {
    for (size_t i = 0; i < kwi_grid_patch_count(grid); i++) {
        const bool is_drawn = grid->patches[i].state != KWI_CUT_AWAY || grid->patches[i].cell;
        octagon shape = EMPTY_OCTAGON;
        for (size_t k = 0; k < kwi_patch_point_count(grid->degrees) && is_drawn; k++) {
            add_point(&shape, marker->projection, kwi_grid_net(grid, i) + 4 * k);
        }
        mark_octagon(marker, shape, margin);
    }
}

/* The margin is for their outlines and cut edges. */
static void mark_surfaces(area_marker *marker, const kwi_surface_table *table, double margin,
                          size_t most_shapes) {
    if (table->slots.count > most_shapes) {
        const kwi_box all = kwi_box_index_bounds(&table->boxes);
        mark_box(marker, &all, margin);
        return;
    }
    for (size_t i = 0; i < table->slots.count; i++) {
        const kwi_patch_grid *grid = &table->grids.items[table->slots.items[i]];
        if (table->patch_count > most_shapes) {
            mark_box(marker, &grid->box, margin);
        } else {
            mark_patches(marker, grid, margin);
        }
    }
}

kwi_image_area kwi_image_area_of(const kwi_tessellation *tessellation, const kwi_frame *frame) {
    const int sizes[2] = {frame->projection.width, frame->projection.height};
    area_marker marker = {.area.cell_size = {(sizes[0] + KWI_AREA_COLUMNS - 1) / KWI_AREA_COLUMNS,
                                             (sizes[1] + KWI_AREA_ROWS - 1) / KWI_AREA_ROWS},
                          .low = {INFINITY, INFINITY},
                          .high = {-INFINITY, -INFINITY}};
    const size_t count = tessellation->instances.count;
    const double contour_width = kwi_contour_width(tessellation, frame);
    const double margin = contour_width > 0 ? kwi_curve_margin(contour_width, frame) : 0;
    for (size_t i = 0; i < count; i++) {
        const kwi_instance *instance = &tessellation->instances.items[i];
        marker.projection = &instance->relative.stored;
        mark_surfaces(&marker, &instance->tables->surfaces, margin, MOST_SHAPES / count);
        const kwi_fill_table *fills = &instance->tables->fills;
        if (fills->outlines.count) {
            mark_box(&marker, &fills->box, kwi_curve_margin(fills->widest, frame));
        }
        mark_curves(&marker, instance, &tessellation->stores[KW_CURVE], frame, MOST_SHAPES / count);
    }
    int first[2], end[2];
    for (int axis = 0; axis < 2; axis++) {
        first[axis] = (int)kwi_clamp(floor(marker.low[axis]), 0, sizes[axis]);
        end[axis] = (int)kwi_clamp(ceil(marker.high[axis]), 0, sizes[axis]);
        if (first[axis] >= end[axis]) {
            return (kwi_image_area){0};
        }
    }
    marker.area.hull =
        (kwi_image_rectangle){first[0], first[1], end[0] - first[0], end[1] - first[1]};
    kwi_image_area rest = marker.area;
    for (kwi_image_rectangle next; kwi_image_area_take(&rest, &next);) {
        marker.area.pixels += (size_t)next.width * (size_t)next.height;
    }
    return marker.area;
}

kwi_image_area kwi_image_area_inverse(const kwi_image_area *area) {
    kwi_image_area inverse = *area;
    for (int row = 0; row < KWI_AREA_ROWS; row++) {
        inverse.rows[row] = ~area->rows[row];
    }
    inverse.pixels = (size_t)area->hull.width * (size_t)area->hull.height - area->pixels;
    return inverse;
}

/* Takes a row's first run of cells, with the same run in the rows below. */
static kwi_image_rectangle take_run(kwi_image_area *area, int row) {
    int first = 0, last, end_row = row;
    while (!(area->rows[row] >> first & 1)) {
        first++;
    }
    for (last = first; last + 1 < KWI_AREA_COLUMNS && area->rows[row] >> (last + 1) & 1;) {
        last++;
    }
    const uint64_t run = kwi_bits_between(first, last), with_ends = run | run << 1 | run >> 1;
    while (end_row < KWI_AREA_ROWS && (area->rows[end_row] & with_ends) == run) {
        area->rows[end_row++] &= ~run;
    }
    const kwi_image_rectangle *hull = &area->hull;
    const int *cell = area->cell_size;
    const int left = (int)kwi_max(first * cell[0], hull->x),
              top = (int)kwi_max(row * cell[1], hull->y);
    return (kwi_image_rectangle){left, top,
                                 (int)kwi_min((last + 1) * cell[0], hull->x + hull->width) - left,
                                 (int)kwi_min(end_row * cell[1], hull->y + hull->height) - top};
}

bool kwi_image_area_take(kwi_image_area *area, kwi_image_rectangle *rectangle) {
    for (int row = 0; row < KWI_AREA_ROWS; row++) {
        while (area->rows[row]) {
            *rectangle = take_run(area, row);
            if (rectangle->width > 0 && rectangle->height > 0) {
                return true;
            }
        }
    }
    return false;
}
