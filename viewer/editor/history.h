/* Undo and redo. A step keeps the other version of one spline, and is taken either way by trading
 * that for the scene's. */
#ifndef KNOTWORK_VIEWER_EDITOR_HISTORY_H
#define KNOTWORK_VIEWER_EDITOR_HISTORY_H

#include <knotwork/objects.h>

typedef struct spline_id {
    kw_spline_kind kind;
    size_t index;  /* among its holder's own */
    size_t holder; /* 0 for the scene, or 1 + the index of a part */
} spline_id;

static inline bool same_spline(spline_id a, spline_id b) {
    return a.kind == b.kind && a.index == b.index && a.holder == b.holder;
}

/* A copy of a scene has the same holders under the same numbers. */
static inline kw_scene *holder_of(kw_scene *scene, size_t holder) {
    return holder == 0 ? scene
                       : kw_scene_find_part(scene, kw_part_name(kw_scene_part(scene, holder - 1)));
}

typedef struct history_step {
    spline_id spline;
    bool in_scene; /* false if the scene's version is that there is no such spline */
    /* Both are NULL if the other version is that. */
    kw_curve *curve;
    kw_surface *surface;
    kw_curve_style style;
    kw_surface_style surface_style;
} history_step;

static inline bool history_step_has_spline(const history_step *step) {
    return step->curve || step->surface;
}

typedef struct history {
    history_step *steps;
    size_t count, capacity;
    size_t done;  /* the steps from here on have been undone */
    size_t saved; /* `done` at the last save, or SIZE_MAX if no undo or redo leads there */
} history;

/* The scene's version of a spline, which it may lack, as a step. */
kw_status history_step_make(kw_scene *scene, spline_id spline, bool exists, history_step *step,
                            kw_error *error);
void history_step_free(history_step *step);

/* Trades the step's version for the scene's. */
kw_status history_step_swap(history_step *step, kw_scene *scene, kw_error *error);

/* Makes room first, so that nothing can fail between an edit and history_push. */
kw_status history_reserve(history *undo, kw_error *error);
void history_push(history *undo, history_step step);
void history_drop_undone(history *undo);
void history_free(history *undo);

#endif
