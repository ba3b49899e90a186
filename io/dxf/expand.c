/* Walks blocks, figures and viewports in drawing order. */
#include "io/dxf/expand.h"

#include "cpu/base/vector.h"
#include "io/dxf/sheets.h"

#include <knotwork/make.h>

#include <stdio.h>

enum {
    STEPS_BETWEEN_REPORTS = 1 << 16 /* so that a small drawing never calls back */
};

static kw_status expand_block(dxf_expansion *work, dxf_block *block, const dxf_context *outer);
static kw_status expand_item(dxf_expansion *work, dxf_item *item, const dxf_context *outer);

static kw_status count_step(dxf_expansion *work) {
    if (++work->steps % STEPS_BETWEEN_REPORTS != 0) {
        return KW_OK;
    }
    /* A further layout adds steps, which must not turn the progress back. */
    work->progress = kwi_clamp((double)work->steps / work->all_steps, work->progress, 1);
    return kwi_report_progress(work->drawing->reader,
                               DXF_READING_SHARE + (1 - DXF_READING_SHARE) * work->progress);
}

static size_t layer_of(const dxf_item *item, size_t outer_layer) {
    return item->layer == DXF_LAYER_ZERO ? outer_layer : item->layer;
}

static size_t plain_curves_of_item(dxf_drawing *drawing, const dxf_item *item, size_t outer_layer);

static size_t plain_curves_of_items(dxf_drawing *drawing, const dxf_items *items, size_t layer) {
    size_t count = 0;
    for (size_t i = 0; i < items->count; i++) {
        count += plain_curves_of_item(drawing, &items->items[i], layer);
    }
    return count;
}

static size_t plain_curves_of_item(dxf_drawing *drawing, const dxf_item *item, size_t outer_layer) {
    const size_t layer = layer_of(item, outer_layer);
    if (kwi_dxf_hides(&drawing->layers.items[layer], item)) {
        return 0;
    }
    if (item->kind == DXF_FIGURE) {
        return plain_curves_of_items(drawing, &item->figure->content, layer);
    }
    if (item->kind != DXF_INSERT) {
        return item->plain_curves;
    }
    dxf_block *block = &drawing->blocks.items[item->insert->block];
    if (item->insert->is_symbol || !block->measured) {
        return 0;
    }
    size_t *known = &block->plain_curves[drawing->layers.items[layer].off];
    if (*known == 0) {
        *known = plain_curves_of_items(drawing, &block->items, layer) + 1;
    }
    return (*known - 1) * (size_t)item->insert->rows * (size_t)item->insert->columns;
}

size_t kwi_dxf_count_plain_curves(dxf_drawing *drawing, size_t space) {
    return plain_curves_of_items(drawing, &drawing->blocks.items[space].items, DXF_LAYER_ZERO);
}

static kw_status expand_items(dxf_expansion *work, dxf_items *items, const dxf_context *outer) {
    for (size_t i = 0; i < items->count; i++) {
        KWI_TRY(expand_item(work, &items->items[i], outer));
    }
    return KW_OK;
}

/* Source numbers follow the file's order, whatever the drawing order is. */
static kw_status expand_block(dxf_expansion *work, dxf_block *block, const dxf_context *outer) {
    dxf_items *items = &block->items;
    if (!block->order) {
        return expand_items(work, items, outer);
    }
    size_t *numbers = kwi_allocate(items->count + 1, sizeof *numbers);
    if (!numbers) {
        return KWI_NO_MEMORY(work->drawing->error);
    }
    numbers[0] = work->plain_number;
    for (size_t i = 0; i < items->count; i++) {
        numbers[i + 1] = numbers[i];
        if (outer->is_plain) {
            numbers[i + 1] += plain_curves_of_item(work->drawing, &items->items[i], outer->layer);
        }
    }
    kw_status status = KW_OK;
    for (size_t i = 0; i < items->count && status == KW_OK; i++) {
        work->plain_number = numbers[block->order[i]];
        status = expand_item(work, &items->items[block->order[i]], outer);
    }
    work->plain_number = numbers[items->count];
    free(numbers);
    return status;
}

/* Expands the block into a part that lasts only for this, and cuts that into the target. */
static kw_status cut_block(dxf_expansion *work, dxf_block *block, const dxf_context *context,
                           const kw_clip *clip) {
    kw_error *error = work->drawing->error;
    dxf_context uncut = *context;
    char name[32];
    (void)snprintf(name, sizeof name, "uncut %d", work->clip_depth++);
    KWI_TRY(kw_scene_add_part(context->target, name, &uncut.target, error));
    KWI_TRY(expand_block(work, block, &uncut));
    const kw_status status = kw_scene_add_clipped(context->target, uncut.target, clip, error);
    if (status != KW_OK) {
        kwi_error_prefix(error, "block \"%s\", as it is clipped", block->name);
        return status;
    }
    work->clip_depth--;
    return kw_scene_remove_part(work->drawing->reader->scene, uncut.target, error);
}

/* A clip reaches along z, so it cannot stand for a border that is seen edge on. `corners` are in
 * the world's coordinates. */
static kw_status expand_inside(dxf_expansion *work, dxf_block *block, const dxf_context *context,
                               const dxf_numbers *corners, bool inverted) {
    const size_t count = corners->count / 3;
    work->clip_sides += count;
    if (work->clip_sides > KW_MAX_EXPANDED_SEGMENTS) {
        return KWI_FAIL(
            work->drawing->error, KW_ERROR_LIMIT,
            "block \"%s\": the borders of its clips expand past the limit of %d segments",
            block->name, KW_MAX_EXPANDED_SEGMENTS);
    }
    double *points = kwi_allocate(count, 2 * sizeof *points), area = 0, reach = 0;
    if (!points) {
        return KWI_NO_MEMORY(work->drawing->error);
    }
    for (size_t i = 0; i < count; i++) {
        const double *first = corners->items, *a = first + 3 * i,
                     *b = first + 3 * ((i + 1) % count);
        memcpy(points + 2 * i, a, 2 * sizeof *a);
        area += fabs((a[0] - first[0]) * (b[1] - first[1]) - (a[1] - first[1]) * (b[0] - first[0]));
        reach += kwi_length3(a);
    }
    const kw_clip clip = {sizeof clip, points, count, inverted};
    const bool can_cut = area > 0 && reach < KW_MAX_COORDINATE && count <= KW_MAX_CLIP_POINTS;
    work->omitted[DXF_NO_CLIPPING] += !can_cut;
    const kw_status status =
        can_cut ? cut_block(work, block, context, &clip) : expand_block(work, block, context);
    free(points);
    return status;
}

/* Draws the border of a clip or a viewport, as a curve of its entity. */
static kw_status add_frame(dxf_expansion *work, const dxf_item *entity, const dxf_numbers *corners,
                           const dxf_context *outer) {
    const kw_polyline_desc desc = {.size = sizeof desc,
                                   .point_count = corners->count / 3,
                                   .points = corners->items,
                                   .closed = true};
    dxf_item frame = *entity;
    dxf_context placed = *outer;
    placed.transform = NULL;
    placed.is_plain = false;
    frame.kind = DXF_CURVE;
    kw_status status = kw_curve_make_polyline(&desc, &frame.curve, work->drawing->error);
    if (status != KW_OK) {
        return status == KW_ERROR_MEMORY
                   ? status
                   : kwi_dxf_tolerate_in(work->drawing, entity, "its frame is skipped");
    }
    status = expand_item(work, &frame, &placed);
    kwi_dxf_free_item(&frame);
    return status;
}

static kw_status expand_copy(dxf_expansion *work, const dxf_item *item, const dxf_context *inner,
                             const dxf_context *outer) {
    dxf_block *block = &work->drawing->blocks.items[item->insert->block];
    const dxf_clip *clip = kwi_dxf_clip_of(&work->clips, item->handle);
    if (!clip) {
        return expand_block(work, block, inner);
    }
    dxf_numbers corners = {0};
    kw_status status = kwi_dxf_clip_corners(clip, &corners, work->drawing->error);
    for (size_t i = 0; i < corners.count; i += 3) {
        kwi_dxf_apply(inner->transform, corners.items + i, corners.items + i);
    }
    if (status == KW_OK) {
        status = expand_inside(work, block, inner, &corners, !kwi_dxf_is_empty(clip->inverted));
    }
    if (status == KW_OK && work->has_clip_frames) {
        status = add_frame(work, item, &corners, outer);
    }
    KWI_RELEASE(corners);
    return status;
}

static kw_status expand_insert(dxf_expansion *work, const dxf_item *item, const dxf_context *own,
                               const dxf_context *outer) {
    const dxf_insert *insert = item->insert;
    const dxf_block *block = &work->drawing->blocks.items[insert->block];
    if (!block->measured) { /* it is missing, which has been said */
        return KW_OK;
    }
    const dxf_transform grid =
        own->transform ? kwi_dxf_compose(own->transform, &insert->transform) : insert->transform;
    dxf_transform transform;
    dxf_context inner = *own;
    inner.transform = &transform;
    inner.is_plain &= !insert->is_symbol;
    inner.is_annotation |= insert->is_symbol;
    for (int row = 0; row < insert->rows; row++) {
        for (int column = 0; column < insert->columns; column++) {
            KWI_TRY(count_step(work));
            transform = grid;
            kwi_dxf_translate(&transform, column * insert->spacing[0], row * insert->spacing[1], 0);
            kwi_dxf_scale(&transform, insert->scale);
            kwi_dxf_translate(&transform, -block->base[0], -block->base[1], -block->base[2]);
            KWI_TRY(expand_copy(work, item, &inner, outer));
        }
    }
    return KW_OK;
}

/* The marker faces up and keeps its size, whatever the inserts above the point do. */
static kw_status expand_marker(dxf_expansion *work, const dxf_item *item, const dxf_context *own) {
    double point[3];
    KWI_TRY(kw_curve_evaluate(item->curve, 0, point, work->drawing->error));
    if (own->transform) {
        kwi_dxf_apply(own->transform, point, point);
    }
    dxf_transform transform = kwi_dxf_identity();
    kwi_dxf_translate(&transform, point[0], point[1], point[2]);
    kwi_dxf_scale(&transform, (const double[3]){own->marker_scale, own->marker_scale, 1});
    dxf_context inner = *own;
    inner.transform = &transform;
    inner.is_plain = false;
    for (size_t i = 0; i < work->drawing->point_marker.count; i++) {
        dxf_item stroke = work->drawing->point_marker.items[i];
        stroke.type = item->type;
        stroke.place = item->place;
        KWI_TRY(expand_item(work, &stroke, &inner));
    }
    return KW_OK;
}

static size_t next_number(dxf_expansion *work, const dxf_item *item, const dxf_context *own) {
    if (!work->drawing->as_drawn) {
        return 0;
    }
    return own->is_plain && item->plain_curves > 0 ? work->plain_number : ++work->other_number;
}

static kw_status expand_item(dxf_expansion *work, dxf_item *item, const dxf_context *outer) {
    KWI_TRY(count_step(work));
    dxf_context own = *outer;
    own.layer = layer_of(item, outer->layer);
    const dxf_layer *layer = &work->drawing->layers.items[own.layer];
    if (kwi_dxf_hides(layer, item) || layer->frozen_in_viewport ||
        (layer->unplotted && !kwi_dxf_has_layers(item))) {
        work->hidden++;
        work->plain_number +=
            own.is_plain ? plain_curves_of_item(work->drawing, item, outer->layer) : 0;
        return KW_OK;
    }
    own.properties = kwi_dxf_inherit(item->properties, layer->properties, outer->properties);
    work->plain_number += own.is_plain ? item->plain_curves : 0;
    for (unsigned what = 0; item->omitted >> what; what++) {
        work->omitted[what] += (unsigned)item->omitted >> what & 1U;
    }
    switch (item->kind) {
    case DXF_CURVE:
        return kwi_dxf_place_curve(work, item, &own, next_number(work, item, &own));
    case DXF_INSERT:
        return expand_insert(work, item, &own, outer);
    case DXF_POINT:
        return expand_marker(work, item, &own);
    case DXF_FILL:
        return kwi_dxf_place_fill(work, item, &own);
    case DXF_GLYPHS:
        return kwi_dxf_place_glyphs(work, item, &own);
    case DXF_FIGURE:
        own.is_annotation |= item->figure->is_dimension;
        return expand_items(work, &item->figure->content, &own);
    case DXF_UNDRAWN:
        work->skipped[item->type] += item->omitted == 0;
        break;
    }
    return KW_OK;
}

/* With $PSLTSCALE, dashes have one size on the paper in every viewport. */
static kw_status expand_viewport(dxf_expansion *work, const dxf_block *sheet, size_t index,
                                 const dxf_context *paper, dxf_numbers *corners) {
    dxf_drawing *drawing = work->drawing;
    const dxf_item *entity = &sheet->viewports.items[index].entity;
    dxf_model_view view;
    kw_status status = kwi_dxf_open_viewport(drawing, sheet, index, &view, corners);
    if (status == KW_OK) {
        dxf_context model = *paper;
        model.transform = &view.to_paper;
        model.is_plain = false;
        model.marker_scale = view.scale;
        if (kwi_dxf_variable_number(&drawing->catalog, "$PSLTSCALE", 1) == 0) {
            model.dash_scale *= view.scale;
        }
        work->omitted[DXF_NO_PERSPECTIVE] += view.is_perspective;
        status =
            expand_inside(work, &drawing->blocks.items[DXF_MODEL_SPACE], &model, corners, false);
    } else if (status != KW_ERROR_MEMORY) {
        status = kwi_dxf_tolerate_in(drawing, entity, "it is skipped");
    }
    for (size_t i = 0; i < drawing->layers.count; i++) {
        drawing->layers.items[i].frozen_in_viewport = false;
    }
    return status == KW_OK && view.has_own_frame ? add_frame(work, entity, corners, paper) : status;
}

/* The model lies under the sheet's own entities. */
kw_status kwi_dxf_expand_space(dxf_expansion *work, size_t space) {
    dxf_drawing *drawing = work->drawing;
    dxf_block *block = &drawing->blocks.items[space];
    const dxf_context context = {.target = drawing->reader->scene,
                                 .layer = DXF_LAYER_ZERO,
                                 .properties = DXF_DEFAULT_PROPERTIES,
                                 .dash_scale = drawing->settings.dash_scale,
                                 .marker_scale = 1,
                                 .is_plain = drawing->as_drawn};
    work->all_steps += block->size.items + (double)block->items.count;
    work->plain_number = 0;
    work->other_number = drawing->as_drawn ? kwi_dxf_count_plain_curves(drawing, space) : 0;
    dxf_numbers corners = {0};
    kw_status status = KW_OK;
    for (size_t i = 0; drawing->as_drawn && i < block->viewports.count && status == KW_OK; i++) {
        if (kwi_dxf_shows_model(block, i)) {
            status = expand_viewport(work, block, i, &context, &corners);
        }
    }
    KWI_RELEASE(corners);
    return status == KW_OK ? expand_block(work, block, &context) : status;
}
