#include "viewer/editor/display_copy.h"

#include "viewer/editor/names.h"
#include "viewer/failure.h"

#include <knotwork/fills.h>
#include <knotwork/lighting.h>
#include <knotwork/picture.h>
#include <knotwork/sections.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define HIGHLIGHT_WIDTH 2.5

enum {
    GHOST_ALPHA = 56
};

static const kw_color selected_color = {255, 160, 32, 255}; /* as a highlighted object's */
/* Lighting darkens a surface, and a stroke has to show on white. */
static const kw_color hovered_surface = {128, 200, 255, 255}, hovered_stroke = {30, 130, 255, 255};
static const kw_color surface_color = {196, 210, 228, 255}; /* the library's default */

/* `ink` is the default colour of what is not a surface, or NULL for a surface. */
static void recolor(node_state state, const kw_color *ink, bool *has_color, kw_color *color) {
    const kw_color usual = ink ? *ink : surface_color,
                   hovered_color = ink ? hovered_stroke : hovered_surface;
    if (state & (NODE_SELECTED | NODE_HOVERED | NODE_GHOST)) {
        *color = state & NODE_SELECTED  ? selected_color
                 : state & NODE_HOVERED ? hovered_color
                 : *has_color           ? *color
                                        : usual;
        *has_color = true;
        color->a = state & NODE_GHOST && color->a > GHOST_ALPHA ? GHOST_ALPHA : color->a;
    }
}

/* One holder, with what tells the state of each of its splines. */
typedef struct grouped {
    const kw_scene *holder;
    const tree *nodes;
    const node_state *states; /* NULL if no group has any */
    bool by_name;
} grouped;

static grouped grouped_holder(kw_scene *scene, size_t holder, const tree *nodes,
                              const node_state *states) {
    return (grouped){holder_of(scene, holder), nodes, states, holder == nodes->named_holder};
}

static node_state state_of(const grouped *in, kw_spline_kind kind, size_t index) {
    return in->states ? tree_state(in->states,
                                   tree_find_group(in->nodes, in->holder, in->by_name, kind, index))
                      : 0;
}

static node_state groups_state(const tree *nodes, const node_state *states) {
    node_state any = 0;
    for (size_t i = nodes->objects.end; states && i < nodes->count; i++) {
        any |= states[i];
    }
    return any;
}

/* `kept`, if not NULL, gets for each index up to the count how many before it were copied. */
static kw_status copy_splines(const grouped *from, kw_spline_kind kind, size_t except,
                              const size_t *kept_curves, size_t *kept, kw_scene *to,
                              kw_error *error) {
    const size_t count = names_spline_count(from->holder, kind);
    for (size_t i = 0; i <= count; i++) {
        if (kept) {
            kept[i] = names_spline_count(to, kind);
        }
        if (i == count || i == except || state_of(from, kind, i) & NODE_HIDDEN) {
            continue;
        }
        if (kind == KW_CURVE) {
            kw_curve_style style = KW_CURVE_STYLE_INIT;
            kw_scene_curve_style(from->holder, i, &style);
            TRY_STATUS(kw_scene_add_curve(to, kw_scene_curve(from->holder, i), &style, error));
        } else if (kind == KW_SURFACE) {
            kw_surface_style style = KW_SURFACE_STYLE_INIT;
            kw_scene_surface_style(from->holder, i, &style);
            TRY_STATUS(kw_scene_add_surface(to, kw_scene_surface(from->holder, i), &style, error));
        } else {
            kw_fill fill = KW_FILL_INIT;
            kw_scene_fill(from->holder, i, &fill);
            const size_t curves = kw_scene_curve_count(from->holder);
            fill.before = kept_curves[fill.before < curves ? fill.before : curves];
            TRY_STATUS(kw_scene_add_fill(to, &fill, error));
        }
    }
    return KW_OK;
}

/* All that a holder has, in its drawing order. The parts of its objects are found by name. */
static kw_status copy_holder(const grouped *from, kw_scene *to, kw_error *error) {
    const size_t curves = kw_scene_curve_count(from->holder),
                 fills = kw_scene_fill_count(from->holder);
    size_t *kept_curves = calloc(curves + fills + 2, sizeof *kept_curves);
    if (!kept_curves) {
        return OUT_OF_MEMORY(error);
    }
    size_t *const kept[] = {kept_curves, NULL, kept_curves + curves + 1};
    kw_status status = KW_OK;
    for (kw_spline_kind kind = KW_CURVE; status == KW_OK && kind <= KW_FILL; kind++) {
        status = copy_splines(from, kind, NO_INDEX, kept_curves, kept[kind], to, error);
    }
    for (size_t i = 0; status == KW_OK && i < kw_scene_object_count(from->holder); i++) {
        kw_object object = KW_OBJECT_INIT;
        kw_scene_object(from->holder, kw_scene_object_id(from->holder, i), &object);
        object.part = kw_scene_find_part(to, kw_part_name(object.part));
        object.before = kept[KW_CURVE][object.before < curves ? object.before : curves];
        object.before_fill = kept[KW_FILL][object.before_fill < fills ? object.before_fill : fills];
        status = kw_scene_add_object(to, &object, NULL, error);
    }
    free(kept_curves);
    return status;
}

static kw_status copy_staging(const kw_scene *source, kw_scene *target, kw_error *error) {
    kw_scene_settings settings = KW_SCENE_SETTINGS_INIT;
    kw_lighting lighting = KW_LIGHTING_INIT;
    kw_section sections[KW_MAX_SECTIONS];
    kw_scene_get_settings(source, &settings);
    TRY_STATUS(kw_scene_set_settings(target, &settings, error));
    if (kw_scene_lighting(source, &lighting)) {
        TRY_STATUS(kw_scene_set_lighting(target, &lighting, error));
    }
    return kw_scene_set_sections(target, sections, kw_scene_sections(source, sections), error);
}

static kw_status copy_unhidden(kw_scene *source, const tree *nodes, const node_state *states,
                               kw_scene **copy, kw_error *error) {
    TRY_STATUS(kw_scene_create(copy, error));
    for (size_t i = 0; i < kw_scene_part_count(source); i++) {
        kw_scene *part = NULL;
        TRY_STATUS(kw_scene_add_part(*copy, kw_part_name(kw_scene_part(source, i)), &part, error));
    }
    for (size_t h = kw_scene_part_count(source) + 1; h-- > 0;) {
        const grouped from = grouped_holder(source, h, nodes, states);
        TRY_STATUS(copy_holder(&from, holder_of(*copy, h), error));
    }
    return copy_staging(source, *copy, error);
}

static kw_status recolor_spline(kw_scene *holder, kw_spline_kind kind, size_t index,
                                node_state state, kw_color ink, kw_error *error) {
    if (kind == KW_CURVE) {
        kw_curve_style style = KW_CURVE_STYLE_INIT;
        kw_scene_curve_style(holder, index, &style);
        recolor(state, &ink, &style.has_color, &style.color);
        if (state & (NODE_SELECTED | NODE_HOVERED)) {
            style.width = fmax(style.width, HIGHLIGHT_WIDTH);
        }
        return kw_scene_set_curve_style(holder, index, &style, error);
    }
    if (kind == KW_SURFACE) {
        kw_surface_style style = KW_SURFACE_STYLE_INIT;
        kw_scene_surface_style(holder, index, &style);
        recolor(state, NULL, &style.has_color, &style.color);
        return kw_scene_set_surface_style(holder, index, &style, error);
    }
    kw_fill fill = KW_FILL_INIT;
    kw_scene_fill(holder, index, &fill);
    recolor(state, &ink, &fill.has_color, &fill.color);
    return kw_scene_replace_fill(holder, index, &fill, error);
}

static kw_status recolor_groups(const grouped *in, kw_scene *holder, kw_color ink,
                                kw_error *error) {
    for (kw_spline_kind kind = KW_CURVE; kind <= KW_FILL; kind++) {
        for (size_t i = 0; i < names_spline_count(holder, kind); i++) {
            const node_state state = state_of(in, kind, i);
            TRY_STATUS(state ? recolor_spline(holder, kind, i, state, ink, error) : KW_OK);
        }
    }
    for (size_t i = 0; i < kw_scene_object_count(holder); i++) {
        kw_object object = KW_OBJECT_INIT;
        kw_scene_object(holder, kw_scene_object_id(holder, i), &object);
        const node_state state = tree_state(in->states, tree_find_layer(in->nodes, object.layer));
        if (state) {
            object.hidden |= (state & NODE_HIDDEN) != 0;
            recolor(state, &ink, &object.has_color, &object.color);
            TRY_STATUS(kw_scene_set_object(holder, kw_scene_object_id(holder, i), &object, error));
        }
    }
    return KW_OK;
}

static kw_status fill(display_copy *made, kw_scene *source, const tree *nodes,
                      const node_state *states, const display_colors *colors, kw_error *error) {
    const node_state groups = groups_state(nodes, states);
    TRY_STATUS(groups & NODE_HIDDEN ? copy_unhidden(source, nodes, states, &made->scene, error)
                                    : kw_scene_copy(source, &made->scene, error));
    const kw_color_options contrast = {sizeof contrast, colors->background, colors->monochrome};
    TRY_STATUS(colors->adapts ? kw_scene_adapt_colors(made->scene, &contrast, error) : KW_OK);
    for (size_t h = 0; h <= kw_scene_part_count(source); h++) {
        const grouped in = grouped_holder(made->scene, h, nodes, states);
        made->own_curves[h] = kw_scene_curve_count(in.holder);
        TRY_STATUS(groups ? recolor_groups(&in, holder_of(made->scene, h), colors->ink, error)
                          : KW_OK);
    }
    for (size_t i = nodes->objects.first; i < nodes->count; i++) {
        kw_object object = KW_OBJECT_INIT;
        made->applied[i] = !kw_scene_object(source, nodes->nodes[i].object, &object) ? states[i]
                           : object.hidden                                           ? NODE_HIDDEN
                                                                                     : 0;
    }
    return KW_OK;
}

kw_status display_copy_make(display_copy *made, kw_scene *source, const tree *nodes,
                            const node_state *states, const display_colors *colors,
                            kw_error *error) {
    *made = (display_copy){.own_curves = calloc(kw_scene_part_count(source) + 1, sizeof(size_t)),
                           .applied = calloc(nodes->count + 1, sizeof(node_state)),
                           .cloned = calloc(nodes->count + 1, sizeof(bool))};
    const kw_status status = made->own_curves && made->applied && made->cloned
                                 ? fill(made, source, nodes, states, colors, error)
                                 : OUT_OF_MEMORY(error);
    if (status != KW_OK) {
        display_copy_free(made);
    }
    return status;
}

void display_copy_free(display_copy *self) {
    kw_scene_destroy(self->scene);
    free(self->own_curves);
    free(self->applied);
    free(self->cloned);
    *self = (display_copy){0};
}

static kw_status clone_part(display_copy *self, kw_object_id id, kw_object *object,
                            kw_error *error) {
    char name[256];
    do {
        snprintf(name, sizeof name, "%zu: %.200s", ++self->clones, kw_part_name(object->part));
    } while (kw_scene_find_part(self->scene, name));
    kw_scene *clone = NULL;
    TRY_STATUS(kw_scene_add_part(self->scene, name, &clone, error));
    TRY_STATUS(copy_holder(&(grouped){.holder = object->part}, clone, error));
    self->has_cloned_splines |= kw_scene_curve_count(clone) + kw_scene_surface_count(clone) > 0;
    object->part = clone;
    return kw_scene_set_object(self->scene, id, object, error);
}

/* The copy's object for a node, which then places that node alone. */
static kw_status own_object(display_copy *self, const tree *nodes, size_t node, kw_object_id *id,
                            kw_error *error) {
    const size_t parent = nodes->nodes[node].parent;
    kw_object above = {.size = sizeof above, .part = self->scene};
    if (nodes->nodes[parent].kind == EDITOR_ROW_OBJECT) {
        TRY_STATUS(own_object(self, nodes, parent, id, error));
        kw_scene_object(self->scene, *id, &above);
        if (nodes->nodes[parent].shared && !self->cloned[parent]) {
            TRY_STATUS(clone_part(self, *id, &above, error));
            self->cloned[parent] = true;
        }
    }
    *id = kw_scene_object_id(above.part, nodes->nodes[node].position);
    return KW_OK;
}

kw_status display_copy_update(display_copy *self, const kw_scene *source, const tree *nodes,
                              const node_state *states, bool *changed, kw_error *error) {
    for (size_t i = nodes->objects.first; i < nodes->objects.end; i++) {
        if (self->applied[i] == states[i]) {
            continue;
        }
        kw_object_id id = 0;
        kw_object object = KW_OBJECT_INIT, original = KW_OBJECT_INIT;
        *changed = true;
        TRY_STATUS(own_object(self, nodes, i, &id, error));
        kw_scene_object(self->scene, id, &object);
        kw_scene_object(source, nodes->nodes[i].object, &original);
        object.hidden = states[i] & NODE_HIDDEN;
        object.transparency = states[i] & NODE_GHOST ? 255 - GHOST_ALPHA : original.transparency;
        object.highlighted = states[i] & NODE_SELECTED;
        object.has_color = states[i] & NODE_HOVERED || original.has_color;
        object.color = states[i] & NODE_HOVERED ? hovered_surface : original.color;
        TRY_STATUS(kw_scene_set_object(self->scene, id, &object, error));
        self->applied[i] = states[i];
    }
    return KW_OK;
}

bool display_copy_has_groups(const display_copy *self, const tree *nodes,
                             const node_state *states) {
    const size_t first = nodes->objects.end;
    return self->scene && first < nodes->count
               ? memcmp(self->applied + first, states + first, nodes->count - first) == 0
               : groups_state(nodes, states) == 0;
}

static grouped as_applied(const display_copy *self, kw_scene *source, const tree *nodes,
                          size_t holder) {
    return grouped_holder(source, holder, nodes,
                          groups_state(nodes, self->applied) ? self->applied : NULL);
}

size_t display_copy_index(const display_copy *self, kw_scene *source, const tree *nodes,
                          spline_id spline) {
    const grouped in = as_applied(self, source, nodes, spline.holder);
    size_t index = spline.index;
    for (size_t i = 0; in.states && i < spline.index; i++) {
        index -= state_of(&in, spline.kind, i) & NODE_HIDDEN ? 1 : 0;
    }
    return state_of(&in, spline.kind, spline.index) & NODE_HIDDEN ? NO_INDEX : index;
}

kw_status display_copy_splines(const display_copy *self, kw_scene *source, const tree *nodes,
                               size_t holder, const spline_id *except, kw_scene *target,
                               kw_error *error) {
    const grouped from = as_applied(self, source, nodes, holder);
    for (kw_spline_kind kind = KW_CURVE; kind <= KW_SURFACE; kind++) {
        const size_t left_out = except && except->kind == kind ? except->index : NO_INDEX;
        TRY_STATUS(copy_splines(&from, kind, left_out, NULL, NULL, target, error));
    }
    return KW_OK;
}

void display_copy_surface_style(const display_copy *self, kw_scene *source, const tree *nodes,
                                spline_id spline, kw_surface_style *style) {
    const grouped in = as_applied(self, source, nodes, spline.holder);
    kw_scene_surface_style(in.holder, spline.index, style);
    recolor(state_of(&in, KW_SURFACE, spline.index), NULL, &style->has_color, &style->color);
}
