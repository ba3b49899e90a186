#include <knotwork/guides.h>

#include "cpu/base/error.h"
#include "cpu/scene/guides/comb.h"
#include "cpu/scene/guides/face.h"
#include "cpu/scene/guides/hull.h"
#include "cpu/scene/parts.h"

enum {
    COMBS,
    HULLS,
    POLYGONS,
    POINTS,
    KNOTS,
    SKETCH_COUNT
};

/* In drawing order. The colours show on light and on dark backgrounds. */
static const struct {
    kw_color color;
    double width;
} styles[SKETCH_COUNT] = {
    [COMBS] = {{205, 85, 170, 255}, 0.8},   [HULLS] = {{46, 160, 67, 255}, 0.6},
    [POLYGONS] = {{128, 134, 145, 255}, 1}, [POINTS] = {{31, 119, 220, 255}, 7},
    [KNOTS] = {{240, 110, 20, 255}, 5},
};

/* Between points i-1 and i there is a gap if the p+1 knots from i on are equal. */
static void sketch_polygon(kwi_sketch *sketches, const kw_curve *curve) {
    double point[3], previous[3];
    for (size_t i = 0; i < curve->count; i++) {
        if (kwi_control_position(kwi_curve_control(curve), i, point)) {
            kwi_sketch_dot(&sketches[POINTS], point);
            if (i > 0 && curve->data[i] < curve->data[i + (size_t)curve->degree] &&
                kwi_control_position(kwi_curve_control(curve), i - 1, previous)) {
                kwi_sketch_line(&sketches[POLYGONS], previous, point);
            }
        }
    }
}

static void sketch_net(kwi_sketch *sketches, const kw_surface *surface) {
    const size_t columns = surface->bases[1].count;
    double point[3], previous[3];
    for (size_t i = 0; i < kwi_surface_point_count(surface); i++) {
        if (!kwi_control_position(surface->control, i, point)) {
            continue;
        }
        kwi_sketch_dot(&sketches[POINTS], point);
        for (int d = 0; d < 2; d++) {
            const size_t place = d ? i % columns : i / columns;
            const double *knots = surface->bases[d].knots + place;
            if (place > 0 && knots[0] < knots[surface->bases[d].degree] &&
                kwi_control_position(surface->control, i - (d ? 1 : columns), previous)) {
                kwi_sketch_line(&sketches[POLYGONS], previous, point);
            }
        }
    }
}

static void sketch_span_hull(kwi_sketch *sketch, const kw_curve *curve, size_t span) {
    double points[3 * KWI_MAX_ORDER];
    size_t count = 0;
    for (size_t i = span - (size_t)curve->degree; i <= span; i++) {
        count += kwi_control_position(kwi_curve_control(curve), i, points + 3 * count);
    }
    kwi_sketch_hull(sketch, points, count);
}

static void sketch_knot(kwi_sketch *sketch, const kwi_curve_item *item, size_t span, double u) {
    if (u >= item->range[0] && u <= item->range[1]) {
        double point[3];
        kwi_curve_span_point(&item->curve, span, u, point);
        kwi_sketch_dot(sketch, point);
    }
}

static void sketch_curve(kwi_sketch *sketches, const kwi_curve_item *item, unsigned guides) {
    const kwi_basis basis = kwi_curve_basis(&item->curve);
    if (guides & KW_GUIDE_COMB) {
        kwi_sketch_comb(&sketches[COMBS], item);
    }
    if (guides & KW_GUIDE_POLYGON) {
        sketch_polygon(sketches, &item->curve);
    }
    for (size_t span = (size_t)basis.degree; span < basis.count; span++) {
        double part[2];
        if (!kwi_span_part(basis, span, item->range, part)) {
            continue;
        }
        if (guides & KW_GUIDE_HULL) {
            sketch_span_hull(&sketches[HULLS], &item->curve, span);
        }
        if (guides & KW_GUIDE_KNOTS) {
            const double end = basis.knots[span + 1];
            sketch_knot(&sketches[KNOTS], item, span, basis.knots[span]);
            if (end == item->range[1] || end == basis.knots[span + 1 + (size_t)basis.degree]) {
                sketch_knot(&sketches[KNOTS], item, span, end); /* no later span starts there */
            }
        }
    }
}

static void drop_curves(kw_scene *target, size_t kept) {
    while (target->curves.count > kept) {
        kw_scene_remove_curve(target, target->curves.count - 1, NULL);
    }
}

/* Adds the guides of some surfaces, and then all the sketches, which lie over them. */
static kw_status add_sketches(kw_scene *target, kwi_sketch *sketches,
                              const kwi_surface_item *surfaces, size_t count, unsigned guides,
                              kw_error *error) {
    const size_t before = target->curves.count;
    kw_status status = KW_OK;
    for (size_t i = 0; guides && status == KW_OK && i < count; i++) {
        if (guides & KW_GUIDE_POLYGON) {
            sketch_net(sketches, &surfaces[i].surface);
        }
        status = kwi_add_face_guides(target, &surfaces[i], guides, error);
    }
    for (size_t i = 0; i < SKETCH_COUNT; i++) {
        if (status == KW_OK) {
            status = kwi_sketch_add(&sketches[i], target, styles[i].color, styles[i].width, error);
        }
        KWI_RELEASE(sketches[i].coordinates);
    }
    if (status != KW_OK) {
        drop_curves(target, before);
    }
    return status;
}

static kw_status add_own_guides(void *chosen, kw_scene *target, const kw_scene *scene,
                                kw_error *error) {
    const unsigned guides = *(const unsigned *)chosen;
    kwi_sketch sketches[SKETCH_COUNT] = {0};
    for (size_t i = 0; guides && i < scene->curves.count; i++) {
        sketch_curve(sketches, &scene->curves.items[i], guides);
    }
    const size_t before = target->curves.count;
    KWI_TRY(add_sketches(target, sketches, scene->surfaces.items, scene->surfaces.count, guides,
                         error));
    if (guides & (KW_GUIDE_EDGES | KW_GUIDE_STORED_EDGES) && target->curves.count > before) {
        target->guide_spacing = kwi_edge_spacing_of(scene);
        target->guide_source = scene->serial;
    }
    return KW_OK;
}

kw_status kw_scene_add_guides(kw_scene *target, const kw_scene *scene, unsigned guides,
                              kw_error *error) {
    const size_t before = target->curves.count;
    KWI_TRY(add_own_guides(&guides, target, scene, error));
    const kw_status status =
        guides ? kwi_parts_mirror(target, scene, " (guides)", add_own_guides, &guides, error)
               : KW_OK;
    if (status != KW_OK) {
        drop_curves(target, before);
    }
    return status;
}

kw_status kw_scene_add_curve_guides(kw_scene *target, const kw_scene *scene, size_t index,
                                    unsigned guides, kw_error *error) {
    KWI_TRY(kwi_check_index("curve", index, scene->curves.count, error));
    kwi_sketch sketches[SKETCH_COUNT] = {0};
    sketch_curve(sketches, &scene->curves.items[index], guides);
    return add_sketches(target, sketches, NULL, 0, guides, error);
}

kw_status kw_scene_add_surface_guides(kw_scene *target, const kw_scene *scene, size_t index,
                                      unsigned guides, kw_error *error) {
    KWI_TRY(kwi_check_index("surface", index, scene->surfaces.count, error));
    kwi_sketch sketches[SKETCH_COUNT] = {0};
    return add_sketches(target, sketches, &scene->surfaces.items[index], 1, guides, error);
}
