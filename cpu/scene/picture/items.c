#include "cpu/scene/picture/items.h"

typedef struct item_walk {
    kwi_item_fn *visit;
    void *user;
    bool ended;
} item_walk;

static bool visit_placement(void *user, const kw_placement *placement) {
    item_walk *walk = user;
    const kwi_affine map = kwi_affine_of_matrix(placement->matrix);
    const kw_scene *part = placement->part;
    for (kw_spline_kind kind = KW_CURVE; kind <= KW_FILL && !placement->hidden; kind++) {
        for (size_t i = 0; i < kwi_own_count(part, kind) && !walk->ended; i++) {
            if (kind != KW_CURVE || !part->curves.items[i].unbounded) {
                walk->ended = !walk->visit(walk->user, &(kwi_item){placement, &map, kind, i});
            }
        }
    }
    return !placement->hidden && !walk->ended;
}

void kwi_scene_visit_items(const kw_scene *scene, kwi_item_fn *visit, void *user) {
    kw_scene_visit(scene, visit_placement, &(item_walk){.visit = visit, .user = user});
}

const kw_curve *kwi_item_curves(const kwi_item *item, size_t *count) {
    const kw_scene *part = item->placement->part;
    if (item->kind == KW_FILL) {
        *count = part->fills.items[item->index].curve_count;
        return part->fills.items[item->index].curves;
    }
    *count = item->kind == KW_CURVE;
    return *count ? &part->curves.items[item->index].curve : NULL;
}

kwi_box kwi_item_box(const kwi_item *item) {
    const kw_scene *part = item->placement->part;
    kwi_extent extent = kwi_extent_start(0.01);
    for (int c = 0; c < 3; c++) {
        memcpy(extent.axes[c], item->map->rows[c], sizeof extent.axes[c]);
    }
    if (item->kind == KW_SURFACE) {
        const kwi_surface_item *surface = &part->surfaces.items[item->index];
        kwi_extent_add_surface(&extent, &surface->surface, kwi_item_range(surface));
    }
    size_t count = 0;
    const kw_curve *curves = kwi_item_curves(item, &count);
    for (size_t i = 0; i < count; i++) {
        double domain[2];
        kw_curve_domain(&curves[i], domain);
        kwi_extent_add_curve(&extent, &curves[i],
                             item->kind == KW_CURVE ? part->curves.items[item->index].range
                                                    : domain);
    }
    kwi_box box;
    for (int c = 0; c < 3; c++) {
        box.low[c] = extent.low[c] + item->map->rows[c][3];
        box.high[c] = extent.high[c] + item->map->rows[c][3];
    }
    return box;
}
