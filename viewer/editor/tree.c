/* Finding nodes, and reading their states. */
#include "viewer/editor/tree.h"

#include "viewer/editor/names.h"

#include <stdlib.h>

size_t tree_find_object(const tree *self, const kw_object_id *path, size_t depth) {
    size_t found = NO_INDEX;
    index_range children = self->objects;
    for (size_t level = 0; level < depth; level++) {
        size_t node = children.first;
        while (node < children.end && self->nodes[node].object != path[level]) {
            node = self->nodes[node].end;
        }
        if (node >= children.end) {
            break;
        }
        found = node;
        children = (index_range){node + 1, self->nodes[node].end};
    }
    return found;
}

static int compare_with_node(const void *name, const void *node) {
    return names_compare(name, ((const tree_node *)node)->name);
}

static size_t find_sorted(const tree *self, index_range among, const char *name) {
    const tree_node *found = name && among.end > among.first
                                 ? bsearch(name, self->nodes + among.first, among.end - among.first,
                                           sizeof *found, compare_with_node)
                                 : NULL;
    return found ? (size_t)(found - self->nodes) : NO_INDEX;
}

size_t tree_find_layer(const tree *self, const char *layer) {
    return find_sorted(self, self->layers, layer);
}

size_t tree_find_group(const tree *self, const kw_scene *holder, bool by_name, kw_spline_kind kind,
                       size_t index) {
    const spline_labels labels = names_of_spline(holder, kind, index);
    return labels.layer ? tree_find_layer(self, labels.layer)
                        : find_sorted(self, self->names, by_name ? labels.name : NULL);
}

static size_t layer_of_object(const tree *self, const kw_pick *pick, size_t level) {
    kw_object object = KW_OBJECT_INIT;
    kw_scene_object(pick->part, pick->path[level], &object);
    return tree_find_layer(self, object.layer);
}

size_t tree_find_picked_group(const tree *self, const kw_pick *pick) {
    size_t group = tree_find_group(self, pick->part, pick->part == self->named, pick->place.kind,
                                   pick->index_in_part);
    for (size_t level = pick->depth; group == NO_INDEX && level-- > 0;) {
        group = layer_of_object(self, pick, level);
    }
    return group;
}

node_state tree_inherited_state(const tree *self, size_t node) {
    node_state state = 0;
    for (; node != NO_INDEX; node = self->nodes[node].parent) {
        state |= self->states[node];
    }
    return state;
}

node_state tree_picked_state(const tree *self, const kw_pick *pick) {
    node_state state = tree_inherited_state(self, tree_find_object(self, pick->path, pick->depth));
    for (size_t level = 0; level < pick->depth; level++) {
        state |= tree_state(self->states, layer_of_object(self, pick, level));
    }
    return state | tree_state(self->states, tree_find_picked_group(self, pick));
}

bool tree_mark_others(const tree *self, node_state *states, size_t node, node_state bit) {
    bool changed = false;
    for (; self->nodes[node].parent != NO_INDEX; node = self->nodes[node].parent) {
        const size_t parent = self->nodes[node].parent;
        for (size_t i = parent + 1; i < self->nodes[parent].end; i = self->nodes[i].end) {
            const node_state wanted = (node_state)(i == node ? states[i] & ~bit : states[i] | bit);
            changed |= states[i] != wanted;
            states[i] = wanted;
        }
    }
    return changed;
}
