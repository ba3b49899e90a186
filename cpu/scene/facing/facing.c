#include "cpu/scene/facing/facing.h"

#include "cpu/scene/sections.h"

/* In radians: how far past edge on a face must be, besides the error of its normal. */
#define MARGIN 0.002

bool kwi_facing_applies(const kw_scene *part, const kwi_affine *map, const kwi_frame *frame) {
    return part->guide_spacing.distance > 0 &&
           kwi_edges_are_sparse(&part->guide_spacing, map, frame);
}

void kwi_facing_add(kwi_facing *facing, const kw_scene *part, const kwi_affine *map,
                    kwi_appearance appearance) {
    if (part->surfaces.count && !part->has_moved_surfaces && !appearance.hidden &&
        kwi_appearance_is_opaque(appearance, true)) {
        facing->out_of_memory |= !KWI_PUSH(facing->opaque, (kwi_opaque_placement){part, *map});
        facing->is_sorted = false;
    }
}

typedef struct place_key {
    size_t serial;
    const kwi_affine *map;
} place_key;

static int compare_to_key(const void *given, const void *other) {
    const place_key *key = given;
    const kwi_opaque_placement *placement = other;
    int order = (key->serial > placement->part->serial) - (key->serial < placement->part->serial);
    for (int i = 0; i < 12 && order == 0; i++) {
        order =
            kwi_compare_doubles(&key->map->rows[i / 4][i % 4], &placement->map.rows[i / 4][i % 4]);
    }
    return order;
}

static int compare_placements(const void *one, const void *other) {
    const kwi_opaque_placement *placement = one;
    return compare_to_key(&(place_key){placement->part->serial, &placement->map}, other);
}

/* The part that the guides were made from, if it is drawn opaque in their place. */
static const kw_scene *find_source(kwi_facing *facing, const kw_scene *part,
                                   const kwi_affine *map) {
    const size_t count = facing->opaque.count, size = sizeof *facing->opaque.items;
    if (count == 0) {
        return NULL;
    }
    if (!facing->is_sorted) {
        qsort(facing->opaque.items, count, size, compare_placements);
        facing->is_sorted = true;
    }
    const place_key key = {part->surfaces.count ? part->serial : part->guide_source, map};
    const kwi_opaque_placement *found =
        bsearch(&key, facing->opaque.items, count, size, compare_to_key);
    return found ? found->part : NULL;
}

static void free_edges(kwi_guide_edges *edges) {
    for (size_t i = 0; i < edges->count; i++) {
        KWI_RELEASE(edges->items[i].samples);
    }
    KWI_RELEASE(*edges);
}

/* A change of style keeps the edges. */
static void follow_surfaces(kwi_guide_notes *notes, const kw_scene *source) {
    uint64_t newest = 0;
    notes->is_opaque = true;
    for (size_t i = 0; i < source->surfaces.count; i++) {
        const kwi_surface_item *item = &source->surfaces.items[i];
        newest = item->stamp > newest ? item->stamp : newest;
        notes->is_opaque &= !item->translucent;
    }
    if (notes->source != source->serial || notes->newest_surface != newest ||
        notes->surface_count != source->surfaces.count) {
        free_edges(&notes->edges);
        notes->curve_revision = 0;
        notes->box = KWI_EMPTY_BOX;
        for (size_t i = 0; i < source->surfaces.count; i++) {
            kwi_box_absorb_surface(&notes->box, &source->surfaces.items[i].surface);
        }
    }
    notes->source = source->serial;
    notes->newest_surface = newest;
    notes->surface_count = source->surfaces.count;
    notes->surface_revision = source->journals[KW_SURFACE].revision;
}

static bool is_edge(const kwi_curve_item *item) {
    return !item->dash && kwi_item_is_guide(item) &&
           (memcmp(&item->color, &KWI_DARK_EDGE, sizeof item->color) == 0 ||
            memcmp(&item->color, &KWI_LIGHT_EDGE, sizeof item->color) == 0);
}

/* Curves that have not changed keep their order, and their samples. */
static bool follow_curves(kwi_guide_notes *notes, const kw_scene *part, const kw_scene *source) {
    kwi_guide_edges old = notes->edges;
    kwi_solid_edges solids = {0};
    bool made = true, has_solids = false;
    notes->edges = (kwi_guide_edges){0};
    for (size_t i = 0, next = 0; made && i < part->curves.count; i++) {
        const kwi_curve_item *item = &part->curves.items[i];
        if (!is_edge(item)) {
            continue;
        }
        if (!KWI_PUSH(notes->edges, (kwi_guide_edge){.curve = i, .stamp = item->stamp})) {
            made = false;
            break;
        }
        kwi_edge_samples *samples = &notes->edges.items[notes->edges.count - 1].samples;
        const bool may_be_old = item->stamp <= notes->curve_revision;
        while (may_be_old && next < old.count && old.items[next].stamp != item->stamp) {
            next++;
        }
        if (may_be_old && next < old.count) {
            *samples = old.items[next].samples;
            old.items[next].samples = (kwi_edge_samples){0};
        } else {
            has_solids = has_solids || kwi_solid_edges_find(&solids, source);
            made = has_solids && kwi_edge_sample_curve(&solids, item, samples);
        }
    }
    free_edges(&old);
    kwi_solid_edges_free(&solids);
    notes->curve_revision = made ? part->journals[KW_CURVE].revision : 0;
    return made;
}

/* False unless the eye and the near plane are outside the box, and the sections keep all of it. */
static bool find_eye(const kw_scene *scene, const kwi_box *box, const kwi_affine *map,
                     const kwi_projection *world, double eye[4]) {
    kwi_projection own = *world;
    double near_plane[4];
    for (int row = 0; row < 4; row++) {
        kwi_affine_pull_back(map, world->rows[row], own.rows[row]);
    }
    for (int c = 0; c < 4; c++) {
        near_plane[c] = own.rows[2][c] - own.nearest * own.rows[3][c];
    }
    const kwi_sections in_scene = kwi_sections_in_scene(scene, world),
                       sections = kwi_sections_before_map(&in_scene, map);
    return kwi_projection_eye(&own, eye) && kwi_box_least(box, own.rows[3]) > 0 &&
           kwi_box_least(box, near_plane) > 0 &&
           kwi_sections_test_box(&sections, box) == KWI_INSIDE;
}

kwi_edge_view kwi_facing_view(kwi_facing *facing, const kw_scene *part, const kwi_affine *map,
                              const kwi_frame *frame) {
    kwi_edge_view view = {.part = part, .cuts_spans = kwi_frame_outlines(frame, part)};
    const kw_scene *source = find_source(facing, part, map);
    while (source && facing->notes.count <= part->serial && !facing->out_of_memory) {
        facing->out_of_memory = !KWI_PUSH(facing->notes, (kwi_guide_notes){0});
    }
    if (!source || facing->out_of_memory) {
        return view;
    }
    kwi_guide_notes *notes = &facing->notes.items[part->serial];
    if (notes->source != source->serial ||
        notes->surface_revision != source->journals[KW_SURFACE].revision) {
        follow_surfaces(notes, source);
    }
    if (!notes->is_opaque ||
        !find_eye(part->owner, &notes->box, map, &frame->projection, view.eye)) {
        return view;
    }
    if (notes->curve_revision != part->journals[KW_CURVE].revision) {
        facing->out_of_memory = !follow_curves(notes, part, source);
    }
    view.edges = notes->edges.items;
    view.count = facing->out_of_memory ? 0 : notes->edges.count;
    return view;
}

size_t kwi_edge_view_find(const kwi_edge_view *view, size_t curve) {
    size_t first = 0;
    for (size_t end = view->count; first < end;) {
        const size_t middle = first + (end - first) / 2;
        if (view->edges[middle].curve < curve) {
            first = middle + 1;
        } else {
            end = middle;
        }
    }
    return first;
}

/* Negative if both faces surely turn away. The greater of two linear functions is convex, so
 * interpolating it errs toward showing the edge. */
static double facing_at(const kwi_edge_sample *sample, const double eye[4]) {
    double sight[3], toward[2] = {0};
    for (int c = 0; c < 3; c++) {
        sight[c] = eye[c] - eye[3] * sample->point[c];
        toward[0] += sample->normals[0][c] * sight[c];
        toward[1] += sample->normals[1][c] * sight[c];
    }
    const double distance = eye[3] == 0 ? 1 : kwi_length3(sight);
    return kwi_max(toward[0], toward[1]) + (MARGIN + sample->normal_error) * distance +
           eye[3] * sample->plane_error;
}

/* Widens the stretches from `first` on to whole spans, and joins those that then meet. */
static void widen_to_knots(kwi_basis basis, kwi_stretches *shown, size_t first) {
    size_t kept = first;
    for (size_t i = first; i < shown->count; i += 2) {
        const double start = basis.knots[kwi_find_span(basis, shown->items[i])],
                     end = basis.knots[kwi_find_span_left(basis, shown->items[i + 1]) + 1];
        if (kept == first || shown->items[kept - 1] < start) {
            shown->items[kept] = start;
            kept += 2;
        }
        shown->items[kept - 1] = end;
    }
    shown->count = kept;
}

bool kwi_edge_shown(const kwi_edge_view *view, const kwi_guide_edge *edge, kwi_stretches *shown) {
    const kwi_edge_sample *samples = edge->samples.items;
    const size_t first = shown->count;
    if (!KWI_RESERVE(*shown, first + edge->samples.count + 1)) {
        return false;
    }
    double before = -1;
    for (size_t i = 0; i < edge->samples.count; i++) {
        const double here = facing_at(&samples[i], view->eye);
        if ((here < 0) != (before < 0)) {
            const double from = samples[i ? i - 1 : 0].u;
            const double u = from + (samples[i].u - from) * before / (before - here);
            shown->items[shown->count++] = kwi_clamp(u, from, samples[i].u);
        }
        before = here;
    }
    if (!(before < 0)) {
        shown->items[shown->count++] = samples[edge->samples.count - 1].u;
    }
    if (!view->cuts_spans) {
        widen_to_knots(kwi_curve_basis(&view->part->curves.items[edge->curve].curve), shown, first);
    }
    return true;
}

void kwi_facing_free(kwi_facing *facing) {
    for (size_t i = 0; i < facing->notes.count; i++) {
        free_edges(&facing->notes.items[i].edges);
    }
    KWI_RELEASE(facing->notes);
    KWI_RELEASE(facing->opaque);
}
