/* The selected object: naming it, highlighting it, and the way between its part and the world. */
#include "viewer/editor/state.h"

#include <assert.h>
#include <math.h>
#include <string.h>

static void select_placement(editor *self, const kw_placement *placement,
                             const kw_object_id *path) {
    instance *chosen = &self->instance;
    chosen->holder = document_holder_index(&self->doc, placement->part);
    chosen->depth = placement->depth;
    for (size_t i = 0; i < placement->depth; i++) {
        chosen->path[i] = path[i];
    }
    memcpy(chosen->matrix, placement->matrix, sizeof chosen->matrix);
    self->hidden.surface = NO_INDEX;
}

void objects_deselect(editor *self) {
    self->selected.any = false;
    self->instance.holder = self->instance.depth = 0;
    self->hidden.surface = NO_INDEX;
}

spline_id objects_spline_at(const editor *self, const kw_place *place) {
    kw_placement placement = KW_PLACEMENT_INIT;
    kw_scene_locate(self->doc.scene, place->kind, place->index, &placement, NULL);
    return (spline_id){place->kind, place->index - placement.first[place->kind],
                       document_holder_index(&self->doc, placement.part)};
}

/* Returns whether that placement was selected already. */
static bool select_placement_at(editor *self, const kw_place *place) {
    kw_placement placement = KW_PLACEMENT_INIT;
    kw_object_id path[KW_MAX_PART_DEPTH];
    kw_scene_locate(self->doc.scene, place->kind, place->index, &placement, path);
    const bool same = placement.depth == self->instance.depth &&
                      memcmp(path, self->instance.path, placement.depth * sizeof *path) == 0;
    select_placement(self, &placement, path);
    return same;
}

void objects_select_spline(editor *self, const kw_place *place) {
    select_placement_at(self, place);
    editor_select(self, objects_spline_at(self, place));
}

typedef struct search {
    editor *self;
    const kw_scene *part;
    bool found;
} search;

static bool select_first(void *user, const kw_placement *placement) {
    search *wanted = user;
    if (!wanted->found && !placement->hidden && placement->part == wanted->part) {
        select_placement(wanted->self, placement, placement->path);
        wanted->found = true;
    }
    return !wanted->found && !placement->hidden;
}

void objects_select_holder(editor *self, size_t holder) {
    if (self->instance.holder != holder) {
        search wanted = {self, holder_of(self->doc.scene, holder), false};
        kw_scene_visit(self->doc.scene, select_first, &wanted);
        assert(wanted.found); /* only what is visible can have been edited */
    }
}

/* Whether the selected object has all the scene's splines, as in the file of a single part. */
static bool is_only_object(const editor *self) {
    const kw_scene *scene = self->doc.scene,
                   *part = holder_of(self->doc.scene, self->instance.holder);
    return kw_scene_placed_count(scene, KW_CURVE) == kw_scene_curve_count(part) &&
           kw_scene_placed_count(scene, KW_SURFACE) == kw_scene_surface_count(part);
}

void objects_name(const editor *self, char name[OBJECT_NAME_SIZE]) {
    const instance *chosen = &self->instance;
    assert(chosen->depth > 0);
    /* The last three levels, of up to 60 bytes each, fit on a line. */
    size_t length = (size_t)snprintf(name, OBJECT_NAME_SIZE, "%s", chosen->depth > 3 ? "… / " : "");
    for (size_t i = chosen->depth > 3 ? chosen->depth - 3 : 0; i < chosen->depth; i++) {
        kw_object object = KW_OBJECT_INIT;
        kw_scene_object(self->doc.scene, chosen->path[i], &object);
        length += (size_t)snprintf(name + length, OBJECT_NAME_SIZE - length, "%.60s%s",
                                   object.name ? object.name : kw_part_name(object.part),
                                   i + 1 < chosen->depth ? " / " : "");
    }
}

void objects_click(editor *self, const kw_place *place) {
    const bool again = select_placement_at(self, place);
    const bool edits = again || self->instance.depth == 0 || is_only_object(self);
    if (edits) {
        editor_select(self, objects_spline_at(self, place));
    } else {
        self->selected.any = false;
    }
    if (self->instance.depth == 0) {
        return;
    }
    char name[OBJECT_NAME_SIZE];
    objects_name(self, name);
    const kw_scene *part = holder_of(self->doc.scene, self->instance.holder);
    const size_t copies = document_copies(&self->doc, self->instance.holder);
    if (!edits) {
        editor_say(self, EDITOR_NOTE, "%s, of the part “%.60s”. Click it again to edit a spline.",
                   name, kw_part_name(part));
    } else if (copies > 1) {
        editor_say(self, EDITOR_NOTE, "%s. An edit changes all %zu placements of the part “%.60s”.",
                   name, copies, kw_part_name(part));
    } else {
        editor_say(self, EDITOR_NOTE, "%s, of the part “%.60s”.", name, kw_part_name(part));
    }
}

void objects_escape(editor *self) {
    if (editor_has_spline(self) && !is_only_object(self)) {
        self->selected.any = false;
    } else {
        objects_deselect(self);
    }
}

static kw_status set_highlight(editor *self, kw_object_id id, bool highlighted) {
    kw_object object = KW_OBJECT_INIT;
    if (!kw_scene_object(self->doc.display, id, &object)) {
        return KW_OK;
    }
    object.highlighted = highlighted;
    self->cache.tints++;
    return kw_scene_set_object(self->doc.display, id, &object, &self->error);
}

/* A highlight would cover the tint of a selected surface, so it ends when a spline is selected. */
kw_status objects_highlight(editor *self) {
    const instance *chosen = &self->instance;
    document *doc = &self->doc;
    const kw_object_id wanted =
        chosen->depth > 0 && !editor_has_spline(self) ? chosen->path[chosen->depth - 1] : 0;
    if (!doc->display || doc->highlighted == wanted) {
        return KW_OK;
    }
    TRY_STATUS(set_highlight(self, doc->highlighted, false));
    doc->highlighted = wanted;
    return set_highlight(self, wanted, true);
}

void objects_to_world(const editor *self, double point[3]) {
    const double *m = self->instance.matrix, x = point[0], y = point[1], z = point[2];
    for (size_t c = 0; c < 3 && self->instance.depth > 0; c++) {
        point[c] = m[c] * x + m[4 + c] * y + m[8 + c] * z + m[12 + c];
    }
}

static double determinant(const double a[3], const double b[3], const double c[3]) {
    return a[0] * (b[1] * c[2] - b[2] * c[1]) + a[1] * (b[2] * c[0] - b[0] * c[2]) +
           a[2] * (b[0] * c[1] - b[1] * c[0]);
}

static double length_of(const double a[3]) {
    return hypot(hypot(a[0], a[1]), a[2]);
}

/* By Cramer's rule. Axes within 1e-9 radians of one plane would turn a pixel into a leap. */
kw_status objects_to_part(editor *self, const double world[3], double point[3]) {
    if (self->instance.depth == 0) {
        memcpy(point, world, sizeof(double[3]));
        return KW_OK;
    }
    const double *x = self->instance.matrix, *y = x + 4, *z = x + 8, *origin = x + 12;
    const double offset[3] = {world[0] - origin[0], world[1] - origin[1], world[2] - origin[2]};
    const double volume = determinant(x, y, z);
    if (!(fabs(volume) > 1e-9 * length_of(x) * length_of(y) * length_of(z))) {
        return FAIL_WITH(&self->error, KW_ERROR_ARGUMENT, "this object's matrix flattens its part");
    }
    point[0] = determinant(offset, y, z) / volume;
    point[1] = determinant(x, offset, z) / volume;
    point[2] = determinant(x, y, offset) / volume;
    return KW_OK;
}
