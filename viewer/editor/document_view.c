/* How the document is seen and picked, none of which is saved. */
#include "viewer/editor/document.h"

#include "viewer/failure.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

kw_status document_build_tree(document *doc, const tree_source *source, bool keep_states,
                              kw_error *error) {
    tree made;
    const kw_status status = tree_build(&made, source, keep_states ? &doc->nodes : NULL, error);
    tree_free(&doc->nodes);
    doc->nodes = made;
    doc->display_is_stale = true;
    doc->has_hidden = false;
    TRY_STATUS(status);
    return document_follow_states(doc, error);
}

static kw_status set_hidden(document *doc, kw_object_id id, bool hidden, kw_error *error) {
    kw_object object = KW_OBJECT_INIT;
    kw_scene_object(doc->scene, id, &object);
    object.hidden = hidden;
    return kw_scene_set_object(doc->scene, id, &object, error);
}

static kw_status reveal(document *doc, kw_object_id id, kw_error *error) {
    kw_object_id *revealed = realloc(doc->revealed, (doc->revealed_count + 1) * sizeof *revealed);
    if (!revealed) {
        return OUT_OF_MEMORY(error);
    }
    doc->revealed = revealed;
    doc->revealed[doc->revealed_count++] = id;
    doc->box_changes = 0;
    return set_hidden(doc, id, false, error);
}

kw_status document_follow_states(document *doc, kw_error *error) {
    const tree *nodes = &doc->nodes;
    const size_t revealed = doc->revealed_count;
    kw_status status = KW_OK;
    doc->has_hidden = false;
    for (size_t i = 0; i < nodes->count; i++) {
        kw_object object = KW_OBJECT_INIT;
        doc->has_hidden |= (nodes->states[i] & (NODE_HIDDEN | NODE_GHOST)) != 0;
        if (status == KW_OK && !(nodes->states[i] & NODE_HIDDEN) &&
            kw_scene_object(doc->scene, nodes->nodes[i].object, &object) && object.hidden) {
            status = reveal(doc, nodes->nodes[i].object, error);
        }
    }
    if (doc->revealed_count > revealed) {
        document_count(doc);
    }
    return status;
}

static bool same_colors(const display_colors *a, const display_colors *b) {
    return a->adapts == b->adapts && a->monochrome == b->monochrome &&
           memcmp(&a->background, &b->background, sizeof(kw_color)) == 0;
}

kw_status document_refresh_display(document *doc, const display_colors *colors, kw_error *error) {
    const tree *nodes = &doc->nodes;
    if (!doc->display.scene) {
        doc->display_is_stale = doc->patches > 0 || kw_scene_object_count(doc->scene) > 0 ||
                                colors->adapts ||
                                !display_copy_has_groups(&doc->display, nodes, nodes->states);
    }
    if (!doc->display_is_stale &&
        (!doc->display.scene || (same_colors(colors, &doc->colors) &&
                                 display_copy_has_groups(&doc->display, nodes, nodes->states)))) {
        return KW_OK;
    }
    if (doc->release) {
        doc->release(doc->user, doc->display.scene);
    }
    display_copy_free(&doc->display); /* without it, the scene itself is drawn */
    doc->colors = *colors;
    doc->display_is_stale = false;
    doc->tinted.index = NO_INDEX;
    doc->edit_runs++;
    doc->restyles++;
    return display_copy_make(&doc->display, doc->scene, nodes, nodes->states, colors, error);
}

kw_status document_update_display(document *doc, kw_error *error) {
    bool changed = false;
    const kw_status status = doc->display.scene
                                 ? display_copy_update(&doc->display, doc->scene, &doc->nodes,
                                                       doc->nodes.states, &changed, error)
                                 : KW_OK;
    doc->restyles += changed;
    return status;
}

kw_status document_extract(document *doc, size_t only, const display_colors *colors,
                           display_copy *made, kw_error *error) {
    const tree *nodes = &doc->nodes;
    node_state *states = calloc(nodes->count + 1, sizeof *states);
    if (!states) {
        return OUT_OF_MEMORY(error);
    }
    for (size_t i = 0; i < nodes->count; i++) {
        states[i] = nodes->states[i] & (colors ? NODE_HIDDEN | NODE_GHOST : NODE_HIDDEN);
    }
    if (only != NO_INDEX) {
        tree_mark_others(nodes, states, only, NODE_HIDDEN);
    }
    bool changed = false;
    kw_status status = display_copy_make(made, doc->scene, nodes, states,
                                         colors ? colors : &(display_colors){0}, error);
    if (status == KW_OK) {
        status = display_copy_update(made, doc->scene, nodes, states, &changed, error);
    }
    if (status != KW_OK) {
        display_copy_free(made);
    }
    free(states);
    return status;
}

size_t document_display_index(const document *doc, spline_id spline) {
    assert(doc->display.scene && !doc->display_is_stale);
    return display_copy_index(&doc->display, doc->scene, &doc->nodes, spline);
}

kw_status document_set_sections(document *doc, const kw_section *planes, size_t count,
                                kw_error *error) {
    doc->restyles++;
    TRY_STATUS(kw_scene_set_sections(doc->scene, planes, count, error));
    return doc->display.scene ? kw_scene_set_sections(doc->display.scene, planes, count, error)
                              : KW_OK;
}

const scene_box *document_box(document *doc) {
    /* A drag would measure the scene at each step. */
    if (doc->box_changes == 0 || (doc->box_changes != doc->changes && !doc->step_open)) {
        doc->box_changes = doc->changes;
        if (!kw_scene_bounds(doc->scene, doc->box.low, doc->box.high)) {
            doc->box = (scene_box){0};
        }
    }
    return &doc->box;
}

kw_status document_save(document *doc, const char *path, kw_error *error) {
    const kw_save_options options = {.size = sizeof options, .format = KW_FORMAT_SCENE};
    kw_section shown[KW_MAX_SECTIONS];
    const size_t count = kw_scene_sections(doc->scene, shown);
    kw_status status =
        kw_scene_set_sections(doc->scene, doc->file_sections, doc->file_section_count, error);
    for (size_t i = 0; status == KW_OK && i < doc->revealed_count; i++) {
        status = set_hidden(doc, doc->revealed[i], true, error);
    }
    status = status == KW_OK ? kw_scene_save(doc->scene, path, &options, error) : status;
    for (size_t i = 0; i < doc->revealed_count; i++) {
        set_hidden(doc, doc->revealed[i], false, NULL);
    }
    kw_scene_set_sections(doc->scene, shown, count, NULL);
    return status;
}

static bool is_pickable(void *nodes, const kw_pick *spline) {
    return !(tree_picked_state(nodes, spline) & (NODE_HIDDEN | NODE_GHOST));
}

static kw_status prepare_picker(document *doc, kw_error *error) {
    if (!doc->picker) {
        TRY_STATUS(kw_picker_create(doc->scene, &doc->picker, error));
    }
    kw_picker_set_filter(doc->picker, doc->has_hidden ? is_pickable : NULL, &doc->nodes);
    return KW_OK;
}

kw_status document_pick(document *doc, const kw_view *view, const double pixel[2], double radius,
                        kw_pick *pick, kw_error *error) {
    *pick = (kw_pick)KW_PICK_INIT;
    TRY_STATUS(prepare_picker(doc, error));
    return kw_picker_pick(doc->picker, view, pixel[0], pixel[1], radius, pick, error);
}

kw_status document_snap(document *doc, const kw_view *view, const double pixel[2], double radius,
                        kw_snap *snap, kw_feature **feature, kw_error *error) {
    TRY_STATUS(prepare_picker(doc, error));
    return kw_picker_snap(doc->picker, view, pixel[0], pixel[1], radius, snap, feature, error);
}
