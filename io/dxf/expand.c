/* Puts a drawing's curves in the scene, in the world's coordinates and with their final styles. */
#include "cpu/base/vector.h"
#include "io/dxf/drawing.h"
#include "io/text/buffer.h"

#include <knotwork/reshape.h>

#include <string.h>

enum {
    STEPS_BETWEEN_REPORTS = 1 << 16 /* so that a small drawing never calls back */
};

typedef struct expansion {
    dxf_drawing *drawing;
    size_t *skipped; /* how many of each type of entity */
    size_t hidden, wide, thick;
    size_t steps; /* items and copies of blocks, as dxf_expanded_size counts them */
    double all_steps, progress;
} expansion;

/* What an insert hands down to its block. */
typedef struct inherited {
    const dxf_transform *transform; /* NULL outside all blocks */
    size_t layer;
    dxf_properties properties;
} inherited;

static kw_status expand_block(expansion *work, const dxf_block *block, const inherited *outer);

static kw_status count_step(expansion *work) {
    if (++work->steps % STEPS_BETWEEN_REPORTS != 0) {
        return KW_OK;
    }
    /* A further layout adds steps, which must not turn the progress back. */
    work->progress = kwi_clamp((double)work->steps / work->all_steps, work->progress, 1);
    return kwi_report_progress(work->drawing->reader,
                               DXF_READING_SHARE + (1 - DXF_READING_SHARE) * work->progress);
}

static kw_status place_named(dxf_drawing *drawing, dxf_item *item, const inherited *own,
                             const char *name) {
    kw_scene *scene = drawing->reader->scene;
    kw_curve_style style = kwi_dxf_style(own->properties);
    style.name = name;
    style.layer = drawing->layers.items[own->layer].name;
    if (!own->transform) { /* its only use, so the next curve can have its memory */
        KWI_TRY(kw_scene_add_curve(scene, item->curve, &style, drawing->error));
        kw_curve_destroy(item->curve);
        item->curve = NULL;
        return KW_OK;
    }
    kw_curve *copy = NULL;
    KWI_TRY(kw_curve_copy(item->curve, &copy, drawing->error));
    const kw_status status = kw_curve_transform(copy, own->transform->m, drawing->error) == KW_OK
                                 ? kw_scene_add_curve(scene, copy, &style, drawing->error)
                                 : kwi_dxf_tolerate_in(drawing, item, "a copy of it is skipped");
    kw_curve_destroy(copy);
    return status;
}

static kw_status place_curve(dxf_drawing *drawing, dxf_item *item, const inherited *own) {
    char *name = NULL;
    if (item->name.length > 0) {
        KWI_TRY(kwi_dxf_decode_name(item->name, drawing->encoding, &name, drawing->error));
    }
    const kw_status status = place_named(drawing, item, own, name);
    free(name);
    return status;
}

static kw_status place_copies(expansion *work, const dxf_insert *insert, const inherited *own) {
    const dxf_block *block = &work->drawing->blocks.items[insert->block];
    if (!block->measured) { /* it is missing, which has been said */
        return KW_OK;
    }
    const dxf_transform grid =
        own->transform ? kwi_dxf_compose(own->transform, &insert->transform) : insert->transform;
    for (int row = 0; row < insert->rows; row++) {
        for (int column = 0; column < insert->columns; column++) {
            KWI_TRY(count_step(work));
            dxf_transform transform = grid;
            kwi_dxf_translate(&transform, column * insert->spacing[0], row * insert->spacing[1], 0);
            kwi_dxf_scale(&transform, insert->scale);
            kwi_dxf_translate(&transform, -block->base[0], -block->base[1], -block->base[2]);
            KWI_TRY(
                expand_block(work, block, &(inherited){&transform, own->layer, own->properties}));
        }
    }
    return KW_OK;
}

static kw_status expand_block(expansion *work, const dxf_block *block, const inherited *outer) {
    for (size_t i = 0; i < block->items.count; i++) {
        KWI_TRY(count_step(work));
        dxf_item *item = &block->items.items[i];
        const size_t index = item->layer == DXF_LAYER_ZERO ? outer->layer : item->layer;
        const dxf_layer *layer = &work->drawing->layers.items[index];
        const inherited own = {
            outer->transform, index,
            kwi_dxf_inherit(item->properties, layer->properties, outer->properties)};
        if (kwi_dxf_hides(layer, item)) {
            work->hidden++;
        } else if (item->insert) {
            KWI_TRY(place_copies(work, item->insert, &own));
        } else if (item->curve) {
            work->wide += item->wide;
            work->thick += item->thick;
            KWI_TRY(place_curve(work->drawing, item, &own));
        } else {
            work->skipped[item->type]++;
        }
    }
    return KW_OK;
}

static kw_status expand_space(expansion *work, size_t space) {
    KWI_TRY(kwi_dxf_check_limits(work->drawing, space));
    const dxf_block *block = &work->drawing->blocks.items[space];
    work->all_steps += block->size.items + (double)block->items.count;
    return expand_block(work, block, &(inherited){NULL, DXF_LAYER_ZERO, DXF_DEFAULT_PROPERTIES});
}

/* Further layouts are *Paper_Space0, *Paper_Space1 and so on. */
static bool is_paper_space(dxf_text name) {
    const size_t length = strlen("*Paper_Space");
    return name.length >= length && kwi_dxf_is((dxf_text){name.start, length}, "*Paper_Space");
}

/* Model space or, if that has no curves, the first layout that has. */
static kw_status expand_spaces(expansion *work) {
    const dxf_drawing *drawing = work->drawing;
    const kwi_reader *reader = drawing->reader;
    KWI_TRY(expand_space(work, DXF_MODEL_SPACE));
    if (kw_scene_curve_count(reader->scene) > 0) {
        return KW_OK;
    }
    for (size_t i = 0; i < drawing->blocks.count; i++) {
        if (is_paper_space(drawing->block_names.list.items[i])) {
            KWI_TRY(expand_space(work, i));
        }
        if (kw_scene_curve_count(reader->scene) > 0) {
            kwi_warn(reader, "model space has no curves, so paper space is drawn");
            return KW_OK;
        }
    }
    if (work->hidden > 0) {
        kwi_warn(reader, "the only entities that may have curves are on hidden layers");
    }
    return KW_OK;
}

static void list_part(kwi_buffer *list, const char *part, size_t count, const char *owner) {
    if (count > 0) {
        kwi_buffer_print(list, "%sthe %s of %zu %s%s", list->size ? ", " : "", part, count, owner,
                         count == 1 ? "" : "s");
    }
}

static kw_status report_skipped(const expansion *work) {
    const dxf_names *types = &work->drawing->type_names;
    kwi_buffer list = {0};
    for (size_t i = 0; i < types->list.count; i++) {
        if (work->skipped[i] > 0) {
            kwi_buffer_print(&list, "%s%zu %.*s", list.size ? ", " : "", work->skipped[i],
                             DXF_SHOW(types->list.items[i]));
        }
    }
    list_part(&list, "width", work->wide, "polyline");
    list_part(&list, "thickness", work->thick, "curve");
    list_part(&list, "clipping", work->drawing->clip_count, "insert");
    const kw_status status = kwi_buffer_status(&list, work->drawing->error);
    if (status == KW_OK && list.size > 0) {
        kwi_warn(work->drawing->reader, "skipped what knotwork does not draw: %s", list.bytes);
    }
    kwi_buffer_free(&list);
    return status;
}

kw_status kwi_dxf_expand(dxf_drawing *drawing) {
    expansion work = {.drawing = drawing,
                      .skipped = calloc(drawing->type_names.list.count + 1, sizeof(size_t))};
    kw_status status = work.skipped ? expand_spaces(&work) : KWI_NO_MEMORY(drawing->error);
    if (status == KW_OK) {
        status = kwi_dxf_sum_up_faults(drawing);
    }
    if (status == KW_OK) {
        status = report_skipped(&work);
    }
    free(work.skipped);
    return status;
}
