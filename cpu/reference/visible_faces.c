#include "cpu/reference/visible_faces.h"

static const kwi_part_faces *part_faces(kwi_face_notes *notes, const kw_scene *part) {
    while (notes->parts.count <= part->serial) {
        if (!KWI_PUSH(notes->parts, (kwi_part_faces){0})) {
            return NULL;
        }
    }
    kwi_part_faces *known = &notes->parts.items[part->serial];
    if (!known->is_known) {
        known->spacing = kwi_edge_spacing_of(part);
        known->is_known = notes->visible->source->section_count == 0 ||
                          kwi_solid_faces_update(&known->solids, part, NULL) == KW_OK;
    }
    return known->is_known ? known : NULL;
}

static bool enter_placement(kwi_face_notes *notes, const kw_placement *placement) {
    const size_t count = placement->part->surfaces.count;
    if (notes->solid_places.count > 0 && notes->placement == placement->first[KW_SURFACE]) {
        return true;
    }
    notes->placement = placement->first[KW_SURFACE];
    notes->solid_places.count = 0;
    bool made = true;
    while (made && notes->solid_places.count < count) {
        made = KWI_PUSH(notes->solid_places, KWI_NO_SOLID);
    }
    return made;
}

static bool join_solid(kwi_face_notes *notes, const kw_placement *placement,
                       const kwi_solid_face *all, size_t index, kwi_visible_face *face) {
    kwi_visible_scene *visible = notes->visible;
    const kwi_affine map = kwi_affine_of_matrix(placement->matrix);
    if (!enter_placement(notes, placement)) {
        return false;
    }
    uint32_t *place = &notes->solid_places.items[all[index].solid];
    if (*place == KWI_NO_SOLID) {
        const kwi_surface_item *typical = &placement->part->surfaces.items[all[index].solid];
        const kwi_appearance appearance = kwi_placement_appearance(placement);
        const kwi_visible_solid solid = {
            KWI_NO_SOLID, kwi_affine_box(&map, &all[all[index].solid].box),
            kwi_placed_color(typical, appearance), kwi_placed_material(typical, appearance)};
        if (!KWI_PUSH(visible->solids, solid)) {
            return false;
        }
        *place = (uint32_t)visible->solids.count - 1;
    }
    face->reversed = all[index].reversed != kwi_affine_mirrors(&map);
    face->earlier = visible->solids.items[*place].last_face;
    visible->solids.items[*place].last_face = (uint32_t)visible->faces.count;
    return true;
}

void kwi_face_notes_add(kwi_face_notes *notes, const kw_placement *placement, size_t index) {
    const kwi_part_faces *part = notes->out_of_memory ? NULL : part_faces(notes, placement->part);
    if (!part) {
        notes->out_of_memory = true;
        return;
    }
    const kwi_surface_item *item = &placement->part->surfaces.items[index];
    const kwi_appearance appearance = kwi_placement_appearance(placement);
    const kwi_affine map = kwi_affine_of_matrix(placement->matrix);
    const double scale =
        kwi_edge_scale(&part->spacing, &map, placement->transparency, notes->frame);
    kwi_visible_face face = {
        .edge_width =
            kwi_placed_has_contours(item, appearance) ? notes->frame->edge_width * scale : 0,
        .edge_color = kwi_edge_color(kwi_placed_color(item, appearance)),
        .is_outlined = kwi_part_is_outlined(placement->part, &part->spacing, &map, notes->frame)};
    const kwi_solid_face *solids = part->solids.faces.items;
    notes->out_of_memory = (solids && solids[index].solid != KWI_NO_SOLID &&
                            !join_solid(notes, placement, solids, index, &face)) ||
                           !KWI_PUSH(notes->visible->faces, face);
}

static int compare_sizes(const void *one, const void *other) {
    const kwi_visible_solid *a = one, *b = other;
    const double sizes[2] = {kwi_distance3(a->box.low, a->box.high),
                             kwi_distance3(b->box.low, b->box.high)};
    return sizes[0] != sizes[1] ? kwi_compare_doubles(sizes + 1, sizes)
                                : (a->last_face > b->last_face) - (a->last_face < b->last_face);
}

bool kwi_face_notes_finish(kwi_face_notes *notes) {
    kwi_visible_scene *visible = notes->visible;
    if (visible->solids.count > 1) {
        qsort(visible->solids.items, visible->solids.count, sizeof(kwi_visible_solid),
              compare_sizes);
    }
    for (size_t i = 0; i < notes->parts.count; i++) {
        KWI_RELEASE(notes->parts.items[i].solids.faces);
    }
    KWI_RELEASE(notes->parts);
    KWI_RELEASE(notes->solid_places);
    return !notes->out_of_memory;
}
