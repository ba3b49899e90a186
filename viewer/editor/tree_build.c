/* Making the tree from a scene. */
#include "viewer/editor/history.h"
#include "viewer/editor/names.h"
#include "viewer/editor/tree.h"
#include "viewer/failure.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_NESTED_NODES = 500000, /* past this, subassemblies are listed without their insides */
    OPEN_NODES = 40            /* a tree of no more, which fits a window, starts all open */
};

/* The new node, or NULL if memory runs out. It lasts until the next is added. */
static tree_node *add_node(tree *self, editor_row_kind kind, const char *name, size_t parent) {
    if (self->count == self->capacity) {
        const size_t capacity = 2 * self->capacity + 64;
        tree_node *nodes = realloc(self->nodes, capacity * sizeof *nodes);
        self->nodes = nodes ? nodes : self->nodes;
        node_state *states = nodes ? realloc(self->states, capacity * sizeof *states) : NULL;
        if (!states) {
            return NULL;
        }
        self->states = states;
        self->capacity = capacity;
    }
    const size_t size = strlen(name) + 1;
    char *copy = malloc(size);
    if (!copy) {
        return NULL;
    }
    tree_node *node = &self->nodes[self->count];
    self->states[self->count++] = 0;
    *node = (tree_node){kind, memcpy(copy, name, size), parent, self->count,
                        .depth = parent == NO_INDEX ? 0 : self->nodes[parent].depth + 1};
    for (; parent != NO_INDEX; parent = self->nodes[parent].parent) {
        self->nodes[parent].end = self->count;
    }
    return node;
}

/* A heading that has nothing under it makes way for the next. */
static void drop_empty_heading(tree *self) {
    if (self->count > 0 && self->nodes[self->count - 1].kind == EDITOR_ROW_HEADING) {
        free(self->nodes[--self->count].name);
    }
}

static bool add_heading(tree *self, const char *name, size_t *heading) {
    drop_empty_heading(self);
    *heading = self->count;
    return add_node(self, EDITOR_ROW_HEADING, name, NO_INDEX) != NULL;
}

static bool add_sheets(tree *self, const tree_source *source) {
    size_t heading = 0;
    if (source->sheet_count == 0) {
        return true;
    }
    bool added = add_heading(self, "Sheets", &heading);
    self->current_sheet = self->count;
    added = added && add_node(self, EDITOR_ROW_SHEET, "Model", heading);
    for (size_t i = 0; added && i < source->sheet_count; i++) {
        self->current_sheet = source->sheets[i].is_read ? self->count : self->current_sheet;
        added = add_node(self, EDITOR_ROW_SHEET, source->sheets[i].name, heading) != NULL;
    }
    return added;
}

static bool add_objects(tree *self, const kw_scene *holder, size_t parent) {
    for (size_t i = 0; i < kw_scene_object_count(holder); i++) {
        kw_object object = KW_OBJECT_INIT;
        kw_scene_object(holder, kw_scene_object_id(holder, i), &object);
        if (object.layer) {
            continue;
        }
        tree_node *node = add_node(self, EDITOR_ROW_OBJECT, names_of_object(&object), parent);
        if (!node) {
            return false;
        }
        const spline_labels first = names_of_spline(
            object.part, kw_scene_surface_count(object.part) > 0 ? KW_SURFACE : KW_CURVE, 0);
        node->has_color = object.has_color || first.has_color;
        node->color = object.has_color ? object.color : first.color;
        node->object = kw_scene_object_id(holder, i);
        node->position = i;
        node->part = object.part;
        self->states[self->count - 1] = object.hidden ? NODE_HIDDEN : 0;
        if (self->count < MAX_NESTED_NODES && !add_objects(self, object.part, self->count - 1)) {
            return false;
        }
    }
    return true;
}

static int compare_parts(const void *one, const void *other) {
    const uintptr_t a = (uintptr_t)(*(tree_node *const *)one)->part,
                    b = (uintptr_t)(*(tree_node *const *)other)->part;
    return (a > b) - (a < b);
}

static bool find_shared(tree *self) {
    tree_node **holders = (tree_node **)calloc(self->count, sizeof(tree_node *));
    size_t count = 0;
    if (!holders) {
        return false;
    }
    for (size_t i = self->objects.first; i < self->objects.end; i++) {
        if (kw_scene_object_count(self->nodes[i].part) > 0) {
            holders[count++] = &self->nodes[i];
        }
    }
    qsort((void *)holders, count, sizeof(tree_node *), compare_parts);
    for (size_t i = 1; i < count; i++) {
        if (holders[i]->part == holders[i - 1]->part) {
            holders[i]->shared = holders[i - 1]->shared = true;
        }
    }
    free((void *)holders);
    return true;
}

/* The labels of splines and objects, with the group's name as `name`. */
typedef struct group_list {
    spline_labels *items;
    size_t count, capacity;
} group_list;

static bool note_group(group_list *list, const char *name, spline_labels labels) {
    if (!name || (list->count > 0 && list->items[list->count - 1].name == name)) {
        return true;
    }
    if (list->count == list->capacity) {
        spline_labels *items = realloc(list->items, (2 * list->capacity + 64) * sizeof *items);
        if (!items) {
            return false;
        }
        list->items = items;
        list->capacity = 2 * list->capacity + 64;
    }
    labels.name = name;
    list->items[list->count++] = labels;
    return true;
}

static bool list_groups(const kw_scene *holder, group_list *layers, group_list *names) {
    bool listed = true;
    for (kw_spline_kind kind = KW_CURVE; kind <= KW_FILL; kind++) {
        for (size_t i = 0; listed && i < names_spline_count(holder, kind); i++) {
            const spline_labels labels = names_of_spline(holder, kind, i);
            listed = labels.layer ? note_group(layers, labels.layer, labels)
                                  : !names || note_group(names, labels.name, labels);
        }
    }
    for (size_t i = 0; listed && i < kw_scene_object_count(holder); i++) {
        kw_object object = KW_OBJECT_INIT;
        kw_scene_object(holder, kw_scene_object_id(holder, i), &object);
        listed = note_group(layers, object.layer,
                            (spline_labels){.has_color = object.has_color, .color = object.color});
    }
    return listed;
}

static int compare_groups(const void *one, const void *other) {
    return names_compare(((const spline_labels *)one)->name, ((const spline_labels *)other)->name);
}

static void keep_distinct(group_list *list) {
    size_t kept = 0;
    if (list->count > 0) {
        qsort(list->items, list->count, sizeof *list->items, compare_groups);
    }
    for (size_t i = 0; i < list->count; i++) {
        if (kept == 0 || strcmp(list->items[kept - 1].name, list->items[i].name) != 0) {
            list->items[kept++] = list->items[i];
        }
    }
    list->count = kept;
}

static bool add_groups(tree *self, const group_list *list, size_t heading, index_range *range) {
    range->first = range->end = self->count;
    for (size_t i = 0; i < list->count; i++) {
        const spline_labels *group = &list->items[i];
        tree_node *node = add_node(self, EDITOR_ROW_GROUP, group->name, heading);
        if (!node) {
            return false;
        }
        node->has_color = group->has_color;
        node->color = group->color;
        range->end++;
    }
    return true;
}

/* The one part that has splines, as in the file of a single part with several bodies; or else 0. */
static size_t choose_named_holder(kw_scene *scene) {
    for (size_t i = 0; i < kw_scene_part_count(scene); i++) {
        const size_t surfaces = kw_scene_surface_count(kw_scene_part(scene, i));
        if (surfaces > 0 && surfaces == kw_scene_placed_count(scene, KW_SURFACE) &&
            kw_scene_curve_count(scene) + kw_scene_surface_count(scene) == 0) {
            return i + 1;
        }
    }
    return 0;
}

static bool fill(tree *self, const tree_source *source, group_list *layers, group_list *names) {
    kw_scene *scene = source->scene;
    self->named_holder = choose_named_holder(scene);
    self->named = holder_of(scene, self->named_holder);
    for (size_t h = 0; h <= kw_scene_part_count(scene); h++) {
        if (!list_groups(holder_of(scene, h), layers, h == self->named_holder ? names : NULL)) {
            return false;
        }
    }
    keep_distinct(layers);
    keep_distinct(names);
    const bool has_objects = source->lists_objects && kw_scene_object_count(scene) > 0;
    size_t heading = 0;
    if (!add_sheets(self, source) ||
        !add_heading(self, has_objects ? "Parts" : "Splines", &heading)) {
        return false;
    }
    self->objects.first = self->count;
    if (has_objects && !add_objects(self, scene, heading)) {
        return false;
    }
    self->objects.end = self->count;
    if (self->named_holder > 0) {
        names->count = names->count > 1 ? names->count : 0;
    }
    return find_shared(self) &&
           (self->named_holder == 0 || add_heading(self, "Bodies", &heading)) &&
           add_groups(self, names, heading, &self->names) &&
           add_heading(self, "Layers", &heading) &&
           add_groups(self, layers, heading, &self->layers);
}

/* Objects are matched by their place, and so only while the tree up to there is the same. */
static void carry_over(tree *self, const tree *before) {
    const node_state kept = NODE_HIDDEN | NODE_GHOST;
    for (size_t i = self->objects.first, old = before->objects.first;
         i < self->objects.end && old < before->objects.end &&
         self->nodes[i].depth == before->nodes[old].depth &&
         strcmp(self->nodes[i].name, before->nodes[old].name) == 0;
         i++, old++) {
        self->nodes[i].open = before->nodes[old].open;
        self->states[i] |= before->states[old] & kept;
    }
    for (size_t i = self->names.first, old = before->names.first; i < self->names.end; i++) {
        int order = 1;
        while (old < before->names.end &&
               (order = names_compare(self->nodes[i].name, before->nodes[old].name)) > 0) {
            old++;
        }
        self->states[i] = order == 0 ? before->states[old] & kept : 0;
    }
    for (size_t i = self->layers.first; i < self->layers.end; i++) {
        self->states[i] =
            tree_state(before->states, tree_find_layer(before, self->nodes[i].name)) & kept;
    }
}

kw_status tree_build(tree *made, const tree_source *source, const tree *before, kw_error *error) {
    group_list layers = {0}, names = {0};
    *made = (tree){.current_sheet = NO_INDEX};
    const bool filled = fill(made, source, &layers, &names);
    free(layers.items);
    free(names.items);
    if (!filled) {
        tree_free(made);
        return OUT_OF_MEMORY(error);
    }
    drop_empty_heading(made);
    for (size_t i = 0; i < made->count; i++) {
        tree_node *node = &made->nodes[i];
        const bool is_all = node->parent == NO_INDEX ||
                            (node->parent + 1 == i && made->nodes[node->parent].end == node->end &&
                             made->nodes[node->parent].open);
        node->open = is_all || made->count <= OPEN_NODES;
    }
    if (before) {
        carry_over(made, before);
    }
    return KW_OK;
}

void tree_free(tree *self) {
    for (size_t i = 0; i < self->count; i++) {
        free(self->nodes[i].name);
    }
    free(self->nodes);
    free(self->states);
    *self = (tree){.current_sheet = NO_INDEX};
}
