#include "cpu/scene/edges.h"

#include "cpu/scene/scene.h"

/* In pixels between edges. At the first they have their whole width, and at the second none, so
 * they never cover much over a sixth of the faces. */
#define SPARSE 16.0
#define DENSE 2.0
/* Below this the default outlines would be under half as wide, and are left out: unlike edges, they
 * take time and memory for each placement. */
#define OUTLINED 8.0

/* What a wholly clear object leaves of its edges' width. */
#define GHOST_WIDTH 0.25

kwi_edge_spacing kwi_edge_spacing_of(const kw_scene *part) {
    kwi_extent extent = kwi_extent_start(0.05);
    for (size_t i = 0; i < part->surfaces.count; i++) {
        const kwi_surface_item *item = &part->surfaces.items[i];
        kwi_extent_add_surface(&extent, &item->surface, kwi_item_range(item));
    }
    kwi_edge_spacing made = {0};
    if (extent.low[0] <= extent.high[0]) {
        made.distance = kwi_distance3(extent.low, extent.high) / sqrt((double)part->surfaces.count);
        for (int c = 0; c < 3; c++) {
            made.center[c] = extent.low[c] / 2 + extent.high[c] / 2;
        }
    }
    return made;
}

/* The size in the image is taken from the most that a step along one of the part's axes can be. */
static double pixels_apart(const kwi_edge_spacing *spacing, const kwi_affine *map,
                           const kwi_frame *frame) {
    if (spacing->distance == 0) {
        return INFINITY;
    }
    const kwi_projection *projection = &frame->projection;
    double stretch = 0, center[4] = {0, 0, 0, 1};
    for (int c = 0; c < 3; c++) {
        stretch = kwi_max(stretch, kwi_length3((const double[3]){map->rows[0][c], map->rows[1][c],
                                                                 map->rows[2][c]}));
    }
    kwi_affine_apply(map, spacing->center, center);
    const double w = kwi_dot4(projection->rows[3], center);
    const double zoom = projection->perspective
                            ? frame->focal_length * kwi_length3(projection->rows[3])
                            : kwi_length3(projection->rows[0]);
    return w > 0 ? spacing->distance * stretch * zoom / w / frame->pixel_ratio : INFINITY;
}

double kwi_edge_scale(const kwi_edge_spacing *spacing, const kwi_affine *map, uint8_t transparency,
                      const kwi_frame *frame) {
    const double ghost = 1 - (1 - GHOST_WIDTH) * transparency / 255;
    const double apart = pixels_apart(spacing, map, frame);
    return ghost * kwi_clamp((apart - DENSE) / (SPARSE - DENSE), 0, 1);
}

bool kwi_edges_are_sparse(const kwi_edge_spacing *spacing, const kwi_affine *map,
                          const kwi_frame *frame) {
    return pixels_apart(spacing, map, frame) >= OUTLINED;
}

bool kwi_frame_outlines(const kwi_frame *frame, const kw_scene *scene) {
    return frame->outlines == KW_OUTLINES_ALL ||
           (frame->outlines == KW_OUTLINES_CAD && scene->owner->has_stored_edges);
}

bool kwi_part_is_outlined(const kw_scene *part, const kwi_edge_spacing *spacing,
                          const kwi_affine *map, const kwi_frame *frame) {
    return kwi_frame_outlines(frame, part) &&
           (frame->outlines == KW_OUTLINES_ALL || kwi_edges_are_sparse(spacing, map, frame));
}
