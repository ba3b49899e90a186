/* The scene that is being edited. Every change goes through here, and so into the history. */
#ifndef KNOTWORK_VIEWER_EDITOR_DOCUMENT_H
#define KNOTWORK_VIEWER_EDITOR_DOCUMENT_H

#include "viewer/editor/display_copy.h"

#include <knotwork/features.h>
#include <knotwork/sections.h>

typedef struct scene_box {
    double low[3], high[3];
} scene_box;

typedef struct document {
    kw_scene *scene;
    tree nodes;
    bool has_hidden; /* some node is hidden or ghosted */
    /* Surfaces hide only the curves of their own scene, and a part's guides must follow its
     * objects. So a scene that has either is drawn from a copy, as is one that is not shown just as
     * it is. There each holder takes its guides after its curves. Otherwise its scene is NULL. */
    display_copy display;
    display_colors colors; /* that it was made with */
    bool display_is_stale; /* it could not follow a change, and is to be made anew */
    spline_id tinted; /* the surface that has another colour there; its index is NO_INDEX if none */
    editor_release_fn *release;
    void *user;
    kw_picker *picker; /* made when it is first needed */
    scene_box box;
    uint64_t box_changes; /* `changes` when that was measured, or 0 */
    /* The scene has the window's sections, and lacks `hidden` on the objects that the tree has
     * shown, so that picks find them. A save puts the file's own back for the moment. */
    kw_section file_sections[KW_MAX_SECTIONS];
    size_t file_section_count;
    kw_object_id *revealed;
    size_t revealed_count;
    history undo;
    bool step_open;           /* further changes belong to the last step */
    size_t segments, patches; /* Bezier, in all that is drawn */
    /* Counts that only grow, so that what is derived from the scene can tell that it is stale: */
    uint64_t changes;
    uint64_t restyles;     /* of what is shown, which leave the document as it is */
    uint64_t replacements; /* the changes that do more than move a point */
    uint64_t renumberings; /* those that add or remove a spline */
    uint64_t edit_runs;    /* runs of changes that each touch only the spline `edited` */
    bool has_edited;       /* the latest change left a spline, which is `edited` */
    spline_id edited;
} document;

/* Takes the scene over, and forgets the one before with its history. */
void document_open(document *doc, kw_scene *scene);
void document_close(document *doc);

/* Call it after document_open, and once splines have come or gone. A failure leaves no nodes. */
kw_status document_build_tree(document *doc, const tree_source *source, bool keep_states,
                              kw_error *error);

/* Call it after nodes were hidden, shown or ghosted. */
kw_status document_follow_states(document *doc, kw_error *error);

/* Makes `display` anew, without guides or the states of objects, if it is wanted and stale. */
kw_status document_refresh_display(document *doc, const display_colors *colors, kw_error *error);

/* Gives it the states of objects. */
kw_status document_update_display(document *doc, kw_error *error);

/* A copy that has no guides, and hides what the tree does; or all but `only`, unless that is
 * NO_INDEX. With `colors`, it has those and the ghosts too. */
kw_status document_extract(document *doc, size_t only, const display_colors *colors,
                           display_copy *made, kw_error *error);

/* Where a spline is in `display`, or NO_INDEX. */
size_t document_display_index(const document *doc, spline_id spline);

kw_status document_set_sections(document *doc, const kw_section *planes, size_t count,
                                kw_error *error);

/* Around all that the file shows; all zero if that is nothing. */
const scene_box *document_box(document *doc);

/* As a scene file. */
kw_status document_save(document *doc, const char *path, kw_error *error);

/* The `holder` of a spline_id, for the scene or one of its parts. */
size_t document_holder_index(const document *doc, const kw_scene *holder);

/* Sets `segments` and `patches`. */
void document_count(document *doc);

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

/* These pass over what is hidden or ghosted. */
kw_status document_snap(document *doc, const kw_view *view, const double pixel[2], double radius,
                        kw_snap *snap, kw_feature **feature, kw_error *error);
kw_status document_pick(document *doc, const kw_view *view, const double pixel[2], double radius,
                        kw_pick *pick, kw_error *error);

#endif
