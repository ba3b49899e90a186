#include "viewer/editor/document.h"

#include "viewer/failure.h"

#include <assert.h>
#include <stdlib.h>

static size_t segments_of(const kw_curve *curve) {
    return curve ? kw_curve_segment_count(curve) : 0;
}

static size_t patches_of(const kw_surface *surface) {
    return surface ? kw_surface_patch_count(surface) : 0;
}

static void close_scene(document *doc) {
    history_free(&doc->undo);
    kw_picker_destroy(doc->picker);
    if (doc->release) {
        doc->release(doc->user, doc->scene);
        doc->release(doc->user, doc->display.scene);
    }
    kw_scene_destroy(doc->scene);
    display_copy_free(&doc->display);
    free(doc->revealed);
}

void document_close(document *doc) {
    close_scene(doc);
    tree_free(&doc->nodes);
}

typedef struct census {
    const kw_scene *part;     /* the one that is counted, or was counted last */
    size_t segments, patches; /* in it */
    size_t copies;
    document *doc;
} census;

static bool count_pieces(void *user, const kw_placement *placement) {
    census *last = user;
    if (placement->hidden) {
        return false;
    }
    if (placement->part != last->part) {
        *last = (census){.part = placement->part, .doc = last->doc};
        for (size_t i = 0; i < kw_scene_curve_count(last->part); i++) {
            last->segments += segments_of(kw_scene_curve(last->part, i));
        }
        for (size_t i = 0; i < kw_scene_surface_count(last->part); i++) {
            last->patches += patches_of(kw_scene_surface(last->part, i));
        }
    }
    last->doc->segments += last->segments;
    last->doc->patches += last->patches;
    return true;
}

static bool count_copies(void *user, const kw_placement *placement) {
    census *count = user;
    count->copies += !placement->hidden && placement->part == count->part;
    return !placement->hidden && placement->part != count->part;
}

size_t document_copies(const document *doc, size_t holder) {
    census count = {.part = holder_of(doc->scene, holder)};
    kw_scene_visit(doc->scene, count_copies, &count);
    return count.copies;
}

size_t document_holder_index(const document *doc, const kw_scene *holder) {
    size_t index = holder == doc->scene ? 0 : kw_scene_part_count(doc->scene);
    while (index > 0 && kw_scene_part(doc->scene, index - 1) != holder) {
        index--;
    }
    return index;
}

void document_count(document *doc) {
    doc->segments = doc->patches = 0;
    kw_scene_visit(doc->scene, count_pieces, &(census){.doc = doc});
}

void document_open(document *doc, kw_scene *scene) {
    close_scene(doc);
    *doc = (document){.scene = scene,
                      .nodes = doc->nodes,
                      .display_is_stale = true,
                      .tinted = {KW_SURFACE, NO_INDEX, 0},
                      .release = doc->release,
                      .user = doc->user,
                      .changes = doc->changes + 1,
                      .restyles = doc->restyles,
                      .replacements = doc->replacements + 1,
                      .edit_runs = doc->edit_runs + 1};
    doc->file_section_count = kw_scene_sections(scene, doc->file_sections);
    document_count(doc);
}

bool document_unsaved(const document *doc) {
    return doc->undo.done != doc->undo.saved;
}

void document_mark_saved(document *doc) {
    document_end_step(doc);
    doc->undo.saved = doc->undo.done;
}

void document_end_step(document *doc) {
    doc->step_open = false;
}

const history_step *document_open_step(const document *doc) {
    assert(doc->step_open && doc->undo.done > 0);
    return &doc->undo.steps[doc->undo.done - 1];
}

static void note_change(document *doc, spline_id spline, bool renumbers, bool exists) {
    doc->changes++;
    doc->edit_runs += renumbers || !doc->has_edited || !same_spline(doc->edited, spline);
    doc->has_edited = exists;
    doc->edited = spline;
}

/* The spline's place in the display copy, if a change can be made there too. */
static bool find_in_display(document *doc, spline_id *spline) {
    if (!doc->display.scene || doc->display_is_stale) {
        return false;
    }
    spline->index = document_display_index(doc, *spline);
    doc->display_is_stale = spline->index == NO_INDEX || doc->display.has_cloned_splines;
    return !doc->display_is_stale;
}

/* A spline that was replaced keeps the style that it is shown in, but for a surface's tint. */
static void replace_in_display(document *doc, spline_id spline) {
    spline_id shown = spline;
    if (!find_in_display(doc, &shown)) {
        return;
    }
    const kw_scene *source = holder_of(doc->scene, spline.holder);
    kw_scene *target = holder_of(doc->display.scene, spline.holder);
    kw_status status = KW_OK;
    if (spline.kind == KW_SURFACE) {
        kw_surface_style style = KW_SURFACE_STYLE_INIT;
        display_copy_surface_style(&doc->display, doc->scene, &doc->nodes, spline, &style);
        status = kw_scene_replace_surface(target, shown.index,
                                          kw_scene_surface(source, spline.index), &style, NULL);
        doc->tinted.index = same_spline(doc->tinted, spline) ? NO_INDEX : doc->tinted.index;
    } else {
        kw_curve_style style = KW_CURVE_STYLE_INIT;
        kw_scene_curve_style(target, shown.index, &style);
        status = kw_scene_replace_curve(target, shown.index, kw_scene_curve(source, spline.index),
                                        &style, NULL);
    }
    doc->display_is_stale = status != KW_OK;
}

static kw_status swap_step(document *doc, history_step *step, kw_error *error) {
    const size_t segments = segments_of(step->curve), patches = patches_of(step->surface);
    TRY_STATUS(history_step_swap(step, doc->scene, error));
    if (step->in_scene && history_step_has_spline(step)) {
        replace_in_display(doc, step->spline);
    } else {
        doc->display_is_stale = true;
        doc->renumberings++;
    }
    const size_t copies = document_copies(doc, step->spline.holder);
    doc->segments += copies * (segments - segments_of(step->curve));
    doc->patches += copies * (patches - patches_of(step->surface));
    doc->replacements++;
    note_change(doc, step->spline, !step->in_scene || !history_step_has_spline(step),
                step->in_scene);
    return KW_OK;
}

/* An edit is a step that is taken for the first time. */
static kw_status edit(document *doc, history_step step, kw_error *error) {
    kw_status status = history_reserve(&doc->undo, error);
    if (status == KW_OK) {
        status = swap_step(doc, &step, error);
    }
    const bool replaced = step.in_scene && history_step_has_spline(&step);
    if (status != KW_OK || (replaced && doc->step_open)) {
        history_step_free(&step);
        return status;
    }
    history_push(&doc->undo, step);
    doc->step_open = replaced;
    return KW_OK;
}

kw_status document_add(document *doc, kw_curve *curve, const kw_curve_style *style,
                       kw_error *error) {
    const spline_id spline = {KW_CURVE, kw_scene_curve_count(doc->scene), 0};
    return edit(doc, (history_step){.spline = spline, .curve = curve, .style = *style}, error);
}

kw_status document_replace(document *doc, spline_id spline, kw_curve *curve, kw_error *error) {
    history_step step = {spline, true, .curve = curve, .style = KW_CURVE_STYLE_INIT};
    kw_scene_curve_style(holder_of(doc->scene, spline.holder), spline.index, &step.style);
    return edit(doc, step, error);
}

kw_status document_replace_surface(document *doc, spline_id spline, kw_surface *surface,
                                   kw_error *error) {
    history_step step = {spline, true, .surface = surface, .surface_style = KW_SURFACE_STYLE_INIT};
    kw_scene_surface_style(holder_of(doc->scene, spline.holder), spline.index, &step.surface_style);
    return edit(doc, step, error);
}

kw_status document_remove(document *doc, spline_id spline, kw_error *error) {
    return edit(doc, (history_step){.spline = spline, .in_scene = true}, error);
}

static kw_status move_in(kw_scene *scene, spline_id spline, size_t point,
                         const double coordinates[3], kw_error *error) {
    scene = holder_of(scene, spline.holder);
    return spline.kind == KW_SURFACE
               ? kw_scene_move_surface_point(scene, spline.index, point, coordinates, error)
               : kw_scene_move_curve_point(scene, spline.index, point, coordinates, error);
}

kw_status document_move_point(document *doc, spline_id spline, size_t point,
                              const double coordinates[3], kw_error *error) {
    history_step before = {.spline = spline};
    if (!doc->step_open) {
        TRY_STATUS(history_reserve(&doc->undo, error));
        TRY_STATUS(history_step_make(doc->scene, spline, true, &before, error));
    }
    const kw_status status = move_in(doc->scene, spline, point, coordinates, error);
    if (status != KW_OK) {
        history_step_free(&before);
        return status;
    }
    if (!doc->step_open) {
        history_push(&doc->undo, before);
    }
    spline_id shown = spline;
    if (find_in_display(doc, &shown)) {
        doc->display_is_stale =
            move_in(doc->display.scene, shown, point, coordinates, NULL) != KW_OK;
    }
    doc->step_open = true;
    note_change(doc, spline, false, true);
    return KW_OK;
}

kw_status document_undo(document *doc, kw_error *error) {
    assert(doc->undo.done > 0);
    document_end_step(doc);
    TRY_STATUS(swap_step(doc, &doc->undo.steps[doc->undo.done - 1], error));
    doc->undo.done--;
    return KW_OK;
}

kw_status document_redo(document *doc, kw_error *error) {
    assert(doc->undo.done < doc->undo.count);
    document_end_step(doc);
    TRY_STATUS(swap_step(doc, &doc->undo.steps[doc->undo.done], error));
    doc->undo.done++;
    return KW_OK;
}

kw_status document_cancel_step(document *doc, kw_error *error) {
    if (doc->step_open) {
        TRY_STATUS(document_undo(doc, error));
        history_drop_undone(&doc->undo);
    }
    return KW_OK;
}
