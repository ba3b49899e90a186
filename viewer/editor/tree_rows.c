/* The tree as a panel shows it: a row for each node that is open to view, or that a search finds.
 */
#include "viewer/editor/names.h"
#include "viewer/editor/state.h"

#include <stdlib.h>
#include <string.h>

static bool matches(const tree_node *node, const char *words) {
    return node->kind != EDITOR_ROW_HEADING &&
           (names_contain(node->name, words) ||
            (node->part && names_contain(kw_part_name(node->part), words)));
}

/* Lists a node that a search has found, after those above it that are not listed yet. */
static void list_with_parents(tree_view *view, const tree *nodes, size_t node) {
    if (node != NO_INDEX && (view->count == 0 || view->rows[view->count - 1] < node)) {
        list_with_parents(view, nodes, nodes->nodes[node].parent);
        view->rows[view->count++] = node;
    }
}

void tree_rows_list(editor *self) {
    tree_view *view = &self->rows;
    const tree *nodes = &self->doc.nodes;
    size_t *rows = realloc(view->rows, (nodes->count + 1) * sizeof *rows);
    view->count = 0;
    view->rows = rows ? rows : view->rows;
    self->requests |= EDITOR_REDRAW;
    if (!editor_check(self, rows ? KW_OK : OUT_OF_MEMORY(&self->error), "Cannot list the tree")) {
        return;
    }
    for (size_t i = 0; i < nodes->count;) {
        const tree_node *node = &nodes->nodes[i];
        if (!view->search[0] || matches(node, view->search)) {
            list_with_parents(view, nodes, i);
        }
        i = node->open || view->search[0] ? i + 1 : node->end;
    }
}

void editor_tree_search(editor *self, const char *words) {
    snprintf(self->rows.search, sizeof self->rows.search, "%s", words);
    tree_rows_list(self);
}

void tree_rows_reveal(editor *self, size_t node) {
    tree_node *nodes = self->doc.nodes.nodes;
    if (node == NO_INDEX) {
        return;
    }
    for (size_t above = nodes[node].parent; above != NO_INDEX; above = nodes[above].parent) {
        nodes[above].open = true;
    }
    tree_rows_list(self);
    for (size_t row = 0; row < self->rows.count; row++) {
        if (self->rows.rows[row] == node) {
            self->rows.revealed = row;
            self->rows.reveals++;
        }
    }
}

editor_row editor_tree_row(const editor *self, size_t row) {
    const tree *nodes = &self->doc.nodes;
    const size_t index = self->rows.rows[row], hovered = self->rows.hovered;
    const tree_node *node = &nodes->nodes[index];
    const node_state own = nodes->states[index], all = tree_inherited_state(nodes, index);
    const bool open = node->open || self->rows.search[0];
    return (editor_row){.node = index,
                        .kind = node->kind,
                        .name = node->name,
                        .part = node->part ? kw_part_name(node->part) : NULL,
                        .depth = node->depth,
                        .has_children = node->end > index + 1,
                        .open = open,
                        .hidden = own & NODE_HIDDEN,
                        .ghost = own & NODE_GHOST,
                        .faint = all & (NODE_HIDDEN | NODE_GHOST),
                        .selected = index == self->rows.current || index == nodes->current_sheet,
                        .hovered =
                            hovered == index || (!open && hovered > index && hovered < node->end),
                        .color = node->has_color ? node->color : self->frame.theme.faint_text};
}
