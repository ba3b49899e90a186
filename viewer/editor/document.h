/* The scene that is being edited. Every change goes through here, and so into the history. */
#ifndef KNOTWORK_VIEWER_EDITOR_DOCUMENT_H
#define KNOTWORK_VIEWER_EDITOR_DOCUMENT_H

#include "viewer/editor/history.h"

#include <knotwork/pick.h>

typedef struct document {
    kw_scene *scene;
    /* Surfaces hide only the curves of their own scene, and a part's guides must follow its
     * objects. So a scene that has either is drawn from a copy, which follows each change. There
     * each holder takes its guides after its curves. Otherwise NULL. */
    kw_scene *display;
    bool display_is_stale; /* a change to it ran out of memory */
    spline_id tinted; /* the surface that has another colour there; its index is SIZE_MAX if none */
    kw_object_id highlighted; /* there; or 0 */
    kw_picker *picker;        /* made when it is first needed */
    history undo;
    bool step_open;           /* further changes belong to the last step */
    size_t segments, patches; /* Bezier, in all that is drawn */
    /* Counts that only grow, so that what is derived from the scene can tell that it is stale: */
    uint64_t changes;
    uint64_t replacements; /* the changes that do more than move a point */
    uint64_t edit_runs;    /* runs of changes that each touch only the spline `edited` */
    bool has_edited;       /* the latest change left a spline, which is `edited` */
    spline_id edited;
} document;

/* Takes the scene over, and forgets the one before with its history. */
void document_open(document *doc, kw_scene *scene);
void document_close(document *doc);

/* Makes `display` good again, without guides, if it is stale. */
kw_status document_fill_display(document *doc, kw_error *error);

/* Appends a holder's curves and surfaces, but not its objects, to another. */
kw_status copy_own_splines(const kw_scene *from, kw_scene *to, kw_error *error);

/* The `holder` of a spline_id, for the scene or one of its parts. */
size_t document_holder_index(const document *doc, const kw_scene *holder);

/* How many times a holder is drawn. */
size_t document_copies(const document *doc, size_t holder);

bool document_unsaved(const document *doc);
void document_mark_saved(document *doc);

/* Changes join into one step of the history until this is called. */
void document_end_step(document *doc);

/* The spline as it was before the open step, of which there must be one. */
const history_step *document_open_step(const document *doc);

/* These three take the spline over, even if they fail. A new one joins the scene's own. A replaced
 * one's style stays. */
kw_status document_add(document *doc, kw_curve *curve, const kw_curve_style *style,
                       kw_error *error);
kw_status document_replace(document *doc, spline_id spline, kw_curve *curve, kw_error *error);
kw_status document_replace_surface(document *doc, spline_id spline, kw_surface *surface,
                                   kw_error *error);
kw_status document_remove(document *doc, spline_id spline, kw_error *error);
kw_status document_move_point(document *doc, spline_id spline, size_t point,
                              const double coordinates[3], kw_error *error);

/* There must be a step to take. `edited` then tells what it changed. */
kw_status document_undo(document *doc, kw_error *error);
kw_status document_redo(document *doc, kw_error *error);

/* Takes back the open step, if there is one, and leaves nothing to redo. */
kw_status document_cancel_step(document *doc, kw_error *error);

kw_status document_pick(document *doc, const kw_view *view, const double pixel[2], double radius,
                        kw_pick *pick, kw_error *error);

#endif
