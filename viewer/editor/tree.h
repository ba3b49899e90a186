/* The tree: what a file is made of, as things that can be hidden, ghosted and selected.
 *
 * An object has a node for each of its placements, so one bolt can be hidden where a subassembly
 * repeats. A group is the splines of one layer; or, of those that have no layer and are not in an
 * assembly's parts, those of one name. None of this is saved. */
#ifndef KNOTWORK_VIEWER_EDITOR_TREE_H
#define KNOTWORK_VIEWER_EDITOR_TREE_H

#include "viewer/editor/control_points.h"
#include "viewer/editor/editor.h"

#include <knotwork/pick.h>

/* The bits of a node_state. Each reaches all that is under the node. */
enum {
    NODE_HIDDEN = 1,
    NODE_GHOST = 2,
    NODE_SELECTED = 4,
    NODE_HOVERED = 8,
};
typedef uint8_t node_state;

typedef struct tree_node {
    editor_row_kind kind;
    char *name;
    size_t parent; /* NO_INDEX for a heading */
    size_t end;    /* those under it follow it, up to before this */
    int depth;
    bool open; /* its children have rows */
    bool has_color;
    kw_color color;
    /* Of an object: */
    kw_object_id object;
    size_t position; /* among its holder's */
    const kw_scene *part;
    bool shared; /* its part has objects, and is placed elsewhere too */
} tree_node;

/* Starts zeroed. */
typedef struct tree {
    tree_node *nodes; /* in preorder */
    node_state *states;
    size_t count, capacity;
    index_range objects, names, layers; /* the last two are sorted */
    size_t named_holder;                /* whose splines are grouped by name, as in spline_id */
    const kw_scene *named;
    size_t current_sheet; /* its node, or NO_INDEX */
} tree;

typedef struct tree_source {
    kw_scene *scene;
    bool lists_objects; /* those of a drawing are only its letters and viewports */
    const editor_sheet *sheets;
    size_t sheet_count;
} tree_source;

/* What is hidden, ghosted and open carries over from `before`, which may be NULL. */
kw_status tree_build(tree *made, const tree_source *source, const tree *before, kw_error *error);
void tree_free(tree *self);

/* These give NO_INDEX if there is no such node. */
size_t tree_find_object(const tree *self, const kw_object_id *path, size_t depth);
size_t tree_find_layer(const tree *self, const char *layer);
size_t tree_find_group(const tree *self, const kw_scene *holder, bool by_name, kw_spline_kind kind,
                       size_t index);
size_t tree_find_picked_group(const tree *self, const kw_pick *pick);

static inline node_state tree_state(const node_state *states, size_t node) {
    return node == NO_INDEX ? 0 : states[node];
}

/* With those of the nodes above it. */
node_state tree_inherited_state(const tree *self, size_t node);
node_state tree_picked_state(const tree *self, const kw_pick *pick);

/* Gives `bit` to all that is under the node's heading but the node, and takes it from that. Returns
 * whether anything changed. */
bool tree_mark_others(const tree *self, node_state *states, size_t node, node_state bit);

#endif
