#include "cpu/pick/span_index.h"

#include "cpu/surface/patch.h"

#define ROUGH_BOX 0.01 /* of its size */

/* With positive weights a span lies in the box of its control points. */
static kwi_box box_of_span(const kw_curve *curve, size_t span, const double part[2]) {
    kwi_box box = KWI_EMPTY_BOX;
    for (size_t i = span - (size_t)curve->degree; i <= span; i++) {
        if (curve->homogeneous || kwi_curve_weight(curve, i) <= 0) {
            kwi_extent extent = kwi_extent_start(1e-14);
            kwi_extent_add_span(&extent, curve, span, part);
            kwi_box_absorb(&box, extent.low, extent.high);
            break;
        }
        kwi_box_absorb(&box, kwi_curve_points(curve) + 3 * i, kwi_curve_points(curve) + 3 * i);
    }
    return box;
}

static kwi_box box_of_patch(const kw_surface *surface, const size_t spans[2], kwi_region part) {
    const size_t row = (size_t)surface->bases[1].degree + 1;
    kwi_box box = KWI_EMPTY_BOX;
    for (size_t i = 0; i < row * ((size_t)surface->bases[0].degree + 1); i++) {
        const size_t index = kwi_surface_span_index(surface, spans, i / row, i % row);
        double point[3] = {0};
        if (kwi_control_weight(surface->control, index) <= 0 ||
            !kwi_control_position(surface->control, index, point)) {
            kwi_extent extent = kwi_extent_start(ROUGH_BOX);
            kwi_extent_add_surface(&extent, surface, part);
            const double margin = 2 * ROUGH_BOX * kwi_distance3(extent.low, extent.high);
            for (int c = 0; isfinite(margin) && c < 3; c++) {
                box.low[c] = extent.low[c] - margin;
                box.high[c] = extent.high[c] + margin;
            }
            break;
        }
        kwi_box_absorb(&box, point, point);
    }
    return box;
}

typedef KWI_ARRAY(kwi_box) box_list;

static bool add_span(kwi_span_tree *tree, box_list *boxes, kwi_box box, size_t span) {
    const kwi_indexed_span entry = {(uint32_t)tree->owners.count - 1, (uint32_t)span};
    return box.low[0] > box.high[0] || (KWI_PUSH(*boxes, box) && KWI_PUSH(tree->spans, entry));
}

static bool add_curve(kwi_span_tree *tree, box_list *boxes, const kwi_curve_item *item) {
    const kwi_basis basis = kwi_curve_basis(&item->curve);
    bool made = true;
    for (size_t span = (size_t)basis.degree; made && span < basis.count; span++) {
        double part[2];
        made = !kwi_span_part(basis, span, item->range, part) ||
               add_span(tree, boxes, box_of_span(&item->curve, span, part), span);
    }
    return made;
}

static bool add_surface(kwi_span_tree *tree, box_list *boxes, const kwi_surface_item *item) {
    const kw_surface *surface = &item->surface;
    const kwi_region range = kwi_item_range(item);
    kwi_region part;
    bool made = true;
    for (size_t spans[2] = {0}; made && kwi_next_spans(surface, &range, spans, &part);) {
        made = add_span(tree, boxes, box_of_patch(surface, spans, part),
                        spans[0] * surface->bases[1].count + spans[1]);
    }
    return made;
}

static size_t count_of(const kw_scene *scene, kw_spline_kind kind) {
    return kind == KW_CURVE ? scene->curves.count : scene->surfaces.count;
}

static uint64_t stamp_of(const kw_scene *scene, kw_spline_kind kind, size_t i) {
    return kind == KW_CURVE ? scene->curves.items[i].stamp : scene->surfaces.items[i].stamp;
}

/* Builds a tree of the splines that changed after the revision `since`. */
static bool build(kwi_span_tree *tree, const kw_scene *scene, kw_spline_kind kind, uint64_t since) {
    box_list boxes = {0};
    tree->spans.count = tree->owners.count = 0;
    bool made = true;
    for (size_t i = 0; made && i < count_of(scene, kind); i++) {
        const uint64_t stamp = stamp_of(scene, kind, i);
        made = stamp <= since ||
               (KWI_PUSH(tree->owners, (kwi_span_owner){stamp, i}) &&
                (kind == KW_CURVE ? add_curve(tree, &boxes, &scene->curves.items[i])
                                  : add_surface(tree, &boxes, &scene->surfaces.items[i])));
    }
    made = made && kwi_box_tree_build(&tree->boxes, boxes.items, boxes.count);
    KWI_RELEASE(boxes);
    return made;
}

/* Unchanged splines keep their order. False if a new tree is due. */
static bool match_splines(kwi_span_index *index, const kw_scene *scene) {
    kwi_span_owner *owners = index->settled.owners.items;
    size_t owner = 0, changed_spans = 0;
    for (size_t i = 0; i < count_of(scene, index->kind); i++) {
        const uint64_t stamp = stamp_of(scene, index->kind, i);
        if (stamp <= index->built) {
            while (owners[owner].stamp != stamp) {
                owners[owner++].spline = SIZE_MAX;
            }
            owners[owner++].spline = i;
        } else if (index->kind == KW_CURVE) {
            const kw_curve *curve = &scene->curves.items[i].curve;
            changed_spans += curve->count - (size_t)curve->degree;
        } else {
            changed_spans += kw_surface_patch_count(&scene->surfaces.items[i].surface);
        }
    }
    while (owner < index->settled.owners.count) {
        owners[owner++].spline = SIZE_MAX;
    }
    return changed_spans <= index->settled.spans.count / 4;
}

kw_status kwi_span_index_follow(kwi_span_index *index, const kw_scene *scene, kw_error *error) {
    const uint64_t revision = scene->journals[index->kind].revision;
    if (index->followed == revision) {
        return KW_OK;
    }
    if (!(index->built && match_splines(index, scene))) {
        index->built = build(&index->settled, scene, index->kind, 0) ? revision : 0;
    }
    if (!index->built || !build(&index->changed, scene, index->kind, index->built)) {
        return KWI_NO_MEMORY(error);
    }
    index->followed = revision;
    return KW_OK;
}

typedef struct search {
    const kwi_span_tree *tree;
    kwi_span_fn *visit;
    void *user;
} search;

static void visit_indexed(void *user, size_t thing) {
    const search *task = user;
    const kwi_indexed_span *span = &task->tree->spans.items[thing];
    const size_t spline = task->tree->owners.items[span->owner].spline;
    if (spline != SIZE_MAX) {
        task->visit(task->user, spline, span->span);
    }
}

void kwi_span_index_search(const kwi_span_index *index, const kwi_frustum *frustum,
                           kwi_span_fn *visit, void *user) {
    for (int i = 0; i < 2; i++) {
        const kwi_span_tree *tree = i ? &index->changed : &index->settled;
        kwi_box_tree_search(&tree->boxes, frustum, visit_indexed, &(search){tree, visit, user});
    }
}

void kwi_span_index_free(kwi_span_index *index) {
    for (int i = 0; i < 2; i++) {
        kwi_span_tree *tree = i ? &index->changed : &index->settled;
        kwi_box_tree_free(&tree->boxes);
        KWI_RELEASE(tree->spans);
        KWI_RELEASE(tree->owners);
    }
}
