/* The selected object: selecting it, and the way between its part and the world. */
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
    self->hidden.surface = self->rows.group = NO_INDEX;
}

void objects_deselect(editor *self) {
    self->rows.group = NO_INDEX;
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

typedef struct path_search {
    editor *self;
    const kw_object_id *path;
    size_t depth;
} path_search;

static bool select_if_at_end(void *user, const kw_placement *placement) {
    const path_search *wanted = user;
    const size_t depth = placement->depth;
    const bool is_on_path = depth == 0 || placement->path[depth - 1] == wanted->path[depth - 1];
    if (is_on_path && depth == wanted->depth) {
        select_placement(wanted->self, placement, placement->path);
    }
    return is_on_path && depth < wanted->depth;
}

void objects_select_path(editor *self, const kw_object_id *path, size_t depth) {
    kw_scene_visit(self->doc.scene, select_if_at_end, &(path_search){self, path, depth});
}

bool objects_is_only(const editor *self) {
    const kw_scene *scene = self->doc.scene,
                   *part = holder_of(self->doc.scene, self->instance.holder);
    return kw_scene_placed_count(scene, KW_CURVE) == kw_scene_curve_count(part) &&
           kw_scene_placed_count(scene, KW_SURFACE) == kw_scene_surface_count(part);
}

void objects_click(editor *self, const kw_pick *pick) {
    const tree *nodes = &self->doc.nodes;
    const kw_place *place = &pick->place;
    const bool is_listed = tree_find_object(nodes, pick->path, pick->depth) != NO_INDEX;
    const bool is_spline = place->kind != KW_FILL && !pick->on_cap;
    if (!is_spline && !is_listed) {
        objects_deselect(self);
        self->rows.group = tree_find_picked_group(nodes, pick);
        return;
    }
    const bool again = select_placement_at(self, place);
    if (!is_spline || !(again || !is_listed || objects_is_only(self))) {
        self->selected.any = false;
        return;
    }
    editor_select(self, objects_spline_at(self, place));
    const size_t copies = document_copies(&self->doc, self->instance.holder);
    if (copies > 1) {
        editor_say(self, EDITOR_NOTE, "An edit changes all %zu placements of the part “%.60s”.",
                   copies, kw_part_name(pick->part));
    }
}

void objects_escape(editor *self) {
    if (editor_has_spline(self) && !objects_is_only(self)) {
        self->selected.any = false;
    } else {
        objects_deselect(self);
    }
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
