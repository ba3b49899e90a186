/* What the tree does to the picture: selecting, hovering, hiding, isolating and ghosting. */
#include "viewer/editor/state.h"

#include <string.h>

static size_t selected_object(const editor *self) {
    return tree_find_object(&self->doc.nodes, self->instance.path, self->instance.depth);
}

size_t tree_current(const editor *self) {
    const tree *nodes = &self->doc.nodes;
    const spline_id spline = self->selected.spline;
    if (self->rows.group != NO_INDEX) {
        return self->rows.group;
    }
    const size_t object = selected_object(self);
    const size_t group =
        editor_has_spline(self)
            ? tree_find_group(nodes, editor_holder(self), spline.holder == nodes->named_holder,
                              spline.kind, spline.index)
            : NO_INDEX;
    return object == NO_INDEX || (group != NO_INDEX && objects_is_only(self)) ? group : object;
}

static void move_bit(editor *self, size_t *from, size_t to, node_state bit) {
    node_state *states = self->doc.nodes.states;
    if (*from != NO_INDEX) {
        states[*from] &= (node_state)~bit;
    }
    if (to != NO_INDEX) {
        states[to] |= bit;
    }
    *from = to;
}

/* Whether a node's object is all that the scene has, so that a tint would tell nothing. */
static bool is_everything(const editor *self, size_t node) {
    const kw_scene *scene = self->doc.scene, *part = self->doc.nodes.nodes[node].part;
    return kw_scene_placed_count(scene, KW_CURVE) == kw_scene_placed_count(part, KW_CURVE) &&
           kw_scene_placed_count(scene, KW_SURFACE) == kw_scene_placed_count(part, KW_SURFACE);
}

/* A highlight would cover the tint of a selected surface, so it ends when a spline is selected. */
void tree_follow(editor *self) {
    tree_view *view = &self->rows;
    const tree *nodes = &self->doc.nodes;
    const size_t current = tree_current(self), object = selected_object(self);
    if (current != view->current) {
        view->current = current;
        tree_rows_reveal(self, current);
    }
    const kw_pick *pick = &self->pointer.pick;
    size_t tinted = view->hovered = view->pointed;
    if (view->pointed == NO_INDEX && pick->found && !self->measuring.active) {
        tinted = tree_find_object(nodes, pick->path, pick->depth);
        tinted = tinted == NO_INDEX || is_everything(self, tinted) ? NO_INDEX : tinted;
        view->hovered = tinted == NO_INDEX ? tree_find_picked_group(nodes, pick) : tinted;
    }
    if (tinted != NO_INDEX &&
        (tinted == object || tinted == view->group || nodes->states[tinted] & NODE_HIDDEN)) {
        tinted = NO_INDEX;
    }
    move_bit(self, &view->tinted, tinted, NODE_HOVERED);
    move_bit(self, &view->highlighted, editor_has_spline(self) ? NO_INDEX : current, NODE_SELECTED);
}

void tree_rebuild(editor *self, bool keep_states) {
    const tree_source source = {self->doc.scene, self->file.format != KW_FORMAT_DXF,
                                self->file.sheets, self->file.sheet_count};
    editor_check(self, document_build_tree(&self->doc, &source, keep_states, &self->error),
                 "Cannot list the parts");
    tree_view *view = &self->rows;
    view->current = view->group = view->pointed = NO_INDEX;
    view->hovered = view->tinted = view->highlighted = NO_INDEX;
    view->renumberings = self->doc.renumberings;
    tree_rows_list(self);
}

void editor_tree_hover(editor *self, size_t node) {
    const tree *nodes = &self->doc.nodes;
    const bool is_drawn = node < nodes->count && (nodes->nodes[node].kind == EDITOR_ROW_OBJECT ||
                                                  nodes->nodes[node].kind == EDITOR_ROW_GROUP);
    node = is_drawn ? node : NO_INDEX;
    self->requests |= node != self->rows.pointed ? EDITOR_REDRAW : 0U;
    self->rows.pointed = node;
}

static void select_node(editor *self, size_t node) {
    const tree_node *nodes = self->doc.nodes.nodes;
    objects_deselect(self);
    if (nodes[node].kind == EDITOR_ROW_GROUP) {
        self->rows.group = node;
        return;
    }
    kw_object_id path[KW_MAX_PART_DEPTH];
    for (size_t at = node; nodes[at].kind == EDITOR_ROW_OBJECT; at = nodes[at].parent) {
        path[nodes[at].depth - 1] = nodes[at].object;
    }
    objects_select_path(self, path, (size_t)nodes[node].depth);
}

/* The selected spline's handles must not stay where it no longer shows. */
static void follow_states(editor *self) {
    const size_t current = tree_current(self);
    editor_check(self, document_follow_states(&self->doc, &self->error), "Cannot show it");
    if (editor_has_spline(self) && current != NO_INDEX &&
        tree_inherited_state(&self->doc.nodes, current) & (NODE_HIDDEN | NODE_GHOST)) {
        select_node(self, current);
    }
}

static void clear_under(tree *nodes, size_t first, size_t end, node_state bits) {
    for (size_t i = first; i < end; i++) {
        nodes->states[i] &= (node_state)~bits;
    }
}

/* A second time, it undoes that. */
static void mark_others(tree *nodes, size_t node, node_state bit) {
    if (tree_mark_others(nodes, nodes->states, node, bit)) {
        return;
    }
    for (; nodes->nodes[node].parent != NO_INDEX; node = nodes->nodes[node].parent) {
        const size_t parent = nodes->nodes[node].parent;
        for (size_t i = parent + 1; i < nodes->nodes[parent].end; i = nodes->nodes[i].end) {
            nodes->states[i] &= (node_state)~bit;
        }
    }
}

void tree_show_all(editor *self) {
    clear_under(&self->doc.nodes, 0, self->doc.nodes.count, NODE_HIDDEN | NODE_GHOST);
    follow_states(self);
}

static void zoom_to(editor *self, size_t node) {
    display_copy alone;
    if (editor_check(self, document_extract(&self->doc, node, NULL, &alone, &self->error),
                     "Cannot zoom to it")) {
        navigation_frame(&self->nav, alone.scene);
        display_copy_free(&alone);
    }
}

static void act_on_drawn(editor *self, size_t node, editor_tree_action action) {
    tree *nodes = &self->doc.nodes;
    if (action == EDITOR_TREE_SELECT) {
        select_node(self, node);
    } else if (action == EDITOR_TREE_ZOOM) {
        zoom_to(self, node);
    } else if (action == EDITOR_TREE_HIDE || action == EDITOR_TREE_GHOST) {
        nodes->states[node] ^= action == EDITOR_TREE_HIDE ? NODE_HIDDEN : NODE_GHOST;
        follow_states(self);
    } else {
        mark_others(nodes, node, action == EDITOR_TREE_ISOLATE ? NODE_HIDDEN : NODE_GHOST);
        follow_states(self);
    }
}

void editor_tree_act(editor *self, size_t node, editor_tree_action action) {
    tree *nodes = &self->doc.nodes;
    if (self->asking != ASK_NOTHING || node >= nodes->count) {
        return;
    }
    editor_begin_input(self);
    tree_node *chosen = &nodes->nodes[node];
    if (action == EDITOR_TREE_OPEN || chosen->kind == EDITOR_ROW_HEADING) {
        chosen->open = !chosen->open;
        tree_rows_list(self);
    } else if (chosen->kind != EDITOR_ROW_SHEET) {
        act_on_drawn(self, node, action);
    } else if (node != nodes->current_sheet) {
        files_open_sheet(self, chosen->name);
    }
}
