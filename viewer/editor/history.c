#include "viewer/editor/history.h"

#include "viewer/failure.h"

#include <assert.h>
#include <stdlib.h>

kw_status history_step_make(kw_scene *scene, spline_id spline, bool exists, history_step *step,
                            kw_error *error) {
    *step = (history_step){.spline = spline,
                           .in_scene = true,
                           .style = KW_CURVE_STYLE_INIT,
                           .surface_style = KW_SURFACE_STYLE_INIT};
    if (!exists) {
        return KW_OK;
    }
    scene = holder_of(scene, spline.holder);
    if (spline.kind == KW_SURFACE) {
        kw_scene_surface_style(scene, spline.index, &step->surface_style);
        return kw_surface_copy(kw_scene_surface(scene, spline.index), &step->surface, error);
    }
    kw_scene_curve_style(scene, spline.index, &step->style);
    return kw_curve_copy(kw_scene_curve(scene, spline.index), &step->curve, error);
}

void history_step_free(history_step *step) {
    kw_curve_destroy(step->curve);
    kw_surface_destroy(step->surface);
}

static kw_status apply(const history_step *step, kw_scene *scene, kw_error *error) {
    const size_t index = step->spline.index;
    scene = holder_of(scene, step->spline.holder);
    if (step->surface) {
        return (step->in_scene ? kw_scene_replace_surface : kw_scene_insert_surface)(
            scene, index, step->surface, &step->surface_style, error);
    }
    if (!step->curve) {
        return step->spline.kind == KW_SURFACE ? kw_scene_remove_surface(scene, index, error)
                                               : kw_scene_remove_curve(scene, index, error);
    }
    return step->in_scene ? kw_scene_replace_curve(scene, index, step->curve, &step->style, error)
                          : kw_scene_insert_curve(scene, index, step->curve, &step->style, error);
}

kw_status history_step_swap(history_step *step, kw_scene *scene, kw_error *error) {
    history_step back;
    TRY_STATUS(history_step_make(scene, step->spline, step->in_scene, &back, error));
    back.in_scene = history_step_has_spline(step);
    const kw_status status = apply(step, scene, error);
    history_step_free(status == KW_OK ? step : &back);
    if (status == KW_OK) {
        *step = back;
    }
    return status;
}

kw_status history_reserve(history *undo, kw_error *error) {
    if (undo->done < undo->capacity) {
        return KW_OK;
    }
    const size_t capacity = 2 * undo->capacity + 16;
    history_step *steps = realloc(undo->steps, capacity * sizeof *steps);
    if (!steps) {
        return OUT_OF_MEMORY(error);
    }
    undo->steps = steps;
    undo->capacity = capacity;
    return KW_OK;
}

void history_drop_undone(history *undo) {
    while (undo->count > undo->done) {
        history_step_free(&undo->steps[--undo->count]);
    }
    if (undo->saved > undo->done) {
        undo->saved = SIZE_MAX;
    }
}

void history_push(history *undo, history_step step) {
    history_drop_undone(undo);
    assert(undo->count < undo->capacity);
    undo->steps[undo->count++] = step;
    undo->done = undo->count;
}

void history_free(history *undo) {
    undo->done = 0;
    history_drop_undone(undo);
    free(undo->steps);
    *undo = (history){0};
}
