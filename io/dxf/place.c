/* From one item to the scene. */
#include "cpu/base/vector.h"
#include "io/dxf/expand.h"

#include <knotwork/reshape.h>

#define HATCH_WIDTH 1.0 /* in pixels: finer than the outline, as on paper */

/* A copy may be moved past the range of numbers, and a style may be past it too. */
static kw_status tolerate_copy(dxf_drawing *drawing, const dxf_item *item, kw_status status) {
    return status == KW_ERROR_ARGUMENT || status == KW_ERROR_DOMAIN
               ? kwi_dxf_tolerate_in(drawing, item, "a copy of it is skipped")
               : status;
}

/* The dashes of the item's line type, or NULL. */
static const dxf_dashes *dashes_of(dxf_expansion *work, const dxf_context *context) {
    if (context->properties.line_type < 0) {
        return NULL;
    }
    const dxf_line_type *type =
        &work->drawing->line_types.list.items[context->properties.line_type];
    work->omitted[DXF_NO_LINE_TYPE] += !type->is_defined;
    work->omitted[DXF_NO_LINE_SYMBOLS] += type->has_symbols;
    return type->dashes.count > 0 ? &type->dashes : NULL;
}

static kw_status add_curve(dxf_drawing *drawing, dxf_item *item, const dxf_context *context,
                           const kw_curve_style *style) {
    if (!context->transform) { /* its only use, so the next curve can have its memory */
        KWI_TRY(kw_scene_add_curve(context->target, item->curve, style, drawing->error));
        kwi_dxf_free_item(item);
        return KW_OK;
    }
    kw_curve *copy = NULL;
    KWI_TRY(kw_curve_copy(item->curve, &copy, drawing->error));
    kw_status status = kw_curve_transform(copy, context->transform->m, drawing->error);
    if (status == KW_OK) {
        status = kw_scene_add_curve(context->target, copy, style, drawing->error);
    }
    kw_curve_destroy(copy);
    return status;
}

kw_status kwi_dxf_place_curve(dxf_expansion *work, dxf_item *item, const dxf_context *context,
                              size_t number) {
    dxf_drawing *drawing = work->drawing;
    kw_curve_style style = kwi_dxf_style(context->properties);
    style.layer = drawing->layers.items[context->layer].name;
    style.source_number = number;
    style.unbounded = item->is_unbounded;
    double lengths[KW_MAX_DASH_LENGTHS];
    const dxf_dashes *dashes = dashes_of(work, context);
    if (dashes) {
        for (size_t i = 0; i < dashes->count; i++) {
            lengths[i] = dashes->lengths[i] * context->dash_scale * item->dash_scale;
        }
        style.dash = lengths;
        style.dash_count = dashes->count;
        style.dash_fitted = !item->dashes_run_on;
    }
    char *name = NULL;
    if (item->name.length > 0) {
        KWI_TRY(kwi_dxf_decode_name(item->name, drawing->encoding, &name, drawing->error));
    }
    style.name = name;
    const kw_status status = add_curve(drawing, item, context, &style);
    free(name);
    return tolerate_copy(drawing, item, status);
}

/* Fills the expansion's lists with the fill's curves, loops and hatches, as they are placed. */
static kw_status move_fill(dxf_expansion *work, const dxf_fill *fill,
                           const dxf_transform *transform) {
    kw_error *error = work->drawing->error;
    if (!KWI_RESERVE(work->moved, fill->curves.count) || /* NOLINT(bugprone-sizeof-expression) */
        !KWI_RESERVE(work->loops, fill->loop_sizes.count) ||
        !KWI_RESERVE(work->hatches, fill->hatches.count)) {
        return KWI_NO_MEMORY(error);
    }
    for (size_t i = 0; transform && i < fill->curves.count; i++) {
        KWI_TRY(kw_curve_copy(fill->curves.items[i], &work->moved.items[i], error));
        work->moved.count++;
        KWI_TRY(kw_curve_transform(work->moved.items[i], transform->m, error));
    }
    kw_curve *const *curves = transform ? work->moved.items : fill->curves.items;
    for (size_t i = 0; i < fill->loop_sizes.count; i++) {
        work->loops.items[i] =
            (kw_loop){(const kw_curve *const *)curves, fill->loop_sizes.items[i]};
        curves += fill->loop_sizes.items[i];
    }
    work->hatches.count = 0;
    for (size_t i = 0; i < fill->hatches.count; i++) {
        kw_hatch hatch = fill->hatches.items[i];
        if (transform) {
            kwi_dxf_move_hatch(transform, &hatch);
        }
        if (kwi_length3(hatch.direction) != 0) { /* a viewport may look along the lines */
            work->hatches.items[work->hatches.count++] = hatch;
        }
    }
    return KW_OK;
}

/* White lines are meant to stand out, as index 7 is, but a white area is meant to cover. */
static kw_fill styled_fill(const dxf_fill *fill, const dxf_context *context) {
    const dxf_properties properties = context->properties;
    const kw_curve_style style = kwi_dxf_style(properties);
    const uint8_t alpha = properties.alpha >= 0 ? (uint8_t)properties.alpha : 255;
    kw_fill styled = {.size = sizeof styled,
                      .rule = fill->rule,
                      .has_color = style.has_color,
                      .color = style.color,
                      .is_mask = fill->kind == DXF_MASK,
                      .is_ink = fill->kind == DXF_INK ||
                                (fill->kind == DXF_SOLID && context->is_annotation)};
    if (fill->hatches.count > 0) {
        styled.width = style.width > 0 ? style.width : HATCH_WIDTH;
    } else if (!styled.is_ink && (properties.color == 0xffffff || alpha < 255) &&
               !style.has_color) {
        const uint8_t level = properties.color == 0xffffff ? 255 : 0;
        styled.has_color = true;
        styled.color = (kw_color){level, level, level, alpha};
    }
    return styled;
}

kw_status kwi_dxf_place_fill(dxf_expansion *work, const dxf_item *item,
                             const dxf_context *context) {
    const dxf_fill *fill = item->fill;
    const int line_type = context->properties.line_type;
    if (line_type >= 0 && work->drawing->line_types.list.items[line_type].dashes.count > 0) {
        work->omitted[DXF_NO_LINE_TYPE]++; /* only a band that could not be dashed has one */
    }
    kw_status status = move_fill(work, fill, context->transform);
    if (status == KW_OK && fill->loop_sizes.count > 0 &&
        (work->hatches.count > 0 || fill->hatches.count == 0)) {
        kw_fill placed = styled_fill(fill, context);
        placed.layer = work->drawing->layers.items[context->layer].name;
        placed.before = kw_scene_curve_count(context->target);
        placed.loops = work->loops.items;
        placed.loop_count = fill->loop_sizes.count;
        placed.hatches = work->hatches.items;
        placed.hatch_count = work->hatches.count;
        status = kw_scene_add_fill(context->target, &placed, work->drawing->error);
    }
    while (work->moved.count > 0) {
        kw_curve_destroy(work->moved.items[--work->moved.count]);
    }
    return tolerate_copy(work->drawing, item, status);
}

static bool is_in_range(const dxf_transform *transform) {
    const double *m = transform->m;
    return kwi_length3(m) + kwi_length3(m + 4) + kwi_length3(m + 12) < KW_MAX_COORDINATE / 1e3;
}

kw_status kwi_dxf_place_glyphs(dxf_expansion *work, const dxf_item *item,
                               const dxf_context *context) {
    dxf_drawing *drawing = work->drawing;
    const dxf_glyphs *glyphs = item->glyphs;
    const dxf_transform plane =
        context->transform ? kwi_dxf_compose(context->transform, &glyphs->plane) : glyphs->plane;
    const kw_curve_style style = kwi_dxf_style(context->properties);
    kw_object object = {.size = sizeof object,
                        .layer = drawing->layers.items[context->layer].name,
                        .has_color = style.has_color,
                        .color = style.color,
                        .has_order = true,
                        .before = kw_scene_curve_count(context->target),
                        .before_fill = kw_scene_fill_count(context->target)};
    for (const dxf_glyph *glyph = glyphs->items; glyph < glyphs->items + glyphs->count; glyph++) {
        KWI_TRY(kwi_fonts_part(&drawing->fonts, glyph->glyph, &object.part));
        const dxf_transform in_plane = {{glyph->x_axis[0], glyph->x_axis[1], 0, 0, glyph->y_axis[0],
                                         glyph->y_axis[1], 0, 0, 0, 0, 1, 0, glyph->origin[0],
                                         glyph->origin[1], 0, 1}};
        const dxf_transform placed = kwi_dxf_compose(&plane, &in_plane);
        if (!is_in_range(&placed)) {
            kwi_error_set(drawing->error, KW_ERROR_FORMAT, "its text is too large, or too far out");
            return tolerate_copy(drawing, item, KW_ERROR_ARGUMENT);
        }
        memcpy(object.matrix, placed.m, sizeof placed.m);
        const kw_status status =
            object.part ? kw_scene_add_object(context->target, &object, NULL, drawing->error)
                        : KW_OK;
        if (status != KW_OK) {
            return tolerate_copy(drawing, item, status);
        }
    }
    return KW_OK;
}
