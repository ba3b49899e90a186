/* A copy of the document as the tree asks it to be shown, so that the document itself stays as it
 * is to be saved. Its holders have the document's numbers, and its objects their positions.
 *
 * A group's state is built in: hidden splines are left out, and the others recoloured. An object's
 * can change afterwards. Where a subassembly is placed several times, one whose objects are to
 * differ gets a clone of its part. */
#ifndef KNOTWORK_VIEWER_EDITOR_DISPLAY_COPY_H
#define KNOTWORK_VIEWER_EDITOR_DISPLAY_COPY_H

#include "viewer/editor/history.h"
#include "viewer/editor/tree.h"

typedef struct display_colors {
    bool adapts, monochrome; /* as kw_scene_adapt_colors does, to the background */
    kw_color background, ink;
} display_colors;

/* Starts zeroed. */
typedef struct display_copy {
    kw_scene *scene;
    size_t *own_curves;  /* by holder: how many of its curves are the document's. Guides follow */
    node_state *applied; /* by node */
    bool *cloned;        /* by node */
    size_t clones;
    bool has_cloned_splines; /* which follow no change to their originals */
} display_copy;

/* Applies the states of the groups. */
kw_status display_copy_make(display_copy *made, kw_scene *source, const tree *nodes,
                            const node_state *states, const display_colors *colors,
                            kw_error *error);
void display_copy_free(display_copy *self);

/* Applies the states of the objects. `changed` is set if any was new. */
kw_status display_copy_update(display_copy *self, const kw_scene *source, const tree *nodes,
                              const node_state *states, bool *changed, kw_error *error);

/* Whether the copy has the groups in these states. */
bool display_copy_has_groups(const display_copy *self, const tree *nodes, const node_state *states);

/* Where a spline of the document is in the copy, or NO_INDEX if it is left out. */
size_t display_copy_index(const display_copy *self, kw_scene *source, const tree *nodes,
                          spline_id spline);

/* Appends a holder's own curves and surfaces to another, but for those that are left out and for
 * `except`, which may be NULL. */
kw_status display_copy_splines(const display_copy *self, kw_scene *source, const tree *nodes,
                               size_t holder, const spline_id *except, kw_scene *target,
                               kw_error *error);

/* Gives a surface of the document the style that it has in the copy. */
void display_copy_surface_style(const display_copy *self, kw_scene *source, const tree *nodes,
                                spline_id spline, kw_surface_style *style);

#endif
