/* A drawing as its file has it: layers, and blocks of items. It is read whole, its figures are
 * built, it is measured, and only then is it expanded into the scene. */
#ifndef KNOTWORK_IO_DXF_DRAWING_H
#define KNOTWORK_IO_DXF_DRAWING_H

#include "io/dxf/catalog.h"
#include "io/dxf/items.h"
#include "io/dxf/line_types.h"
#include "io/reader.h"

/* The layer and the blocks that every drawing has. */
enum {
    DXF_LAYER_ZERO = 0,
    DXF_MODEL_SPACE = 0,
    DXF_PAPER_SPACE = 1,
};

typedef struct dxf_layer {
    char *name; /* UTF-8 */
    dxf_properties properties;
    bool off;    /* hides what is on it */
    bool frozen; /* also hides all that is in the blocks inserted on it */
    /* These act as the two above, but the curves that they hide keep their source numbers. */
    bool unplotted, frozen_in_viewport;
} dxf_layer;

/* The part of the progress that reading the records stands for. Expanding them is the rest. It
 * only paces the progress line. */
#define DXF_READING_SHARE 0.8

static inline bool kwi_dxf_has_layers(const dxf_item *item) {
    return item->kind == DXF_INSERT || (item->kind == DXF_FIGURE && item->figure->has_layers);
}

static inline bool kwi_dxf_hides(const dxf_layer *layer, const dxf_item *item) {
    return layer->frozen || (layer->off && !kwi_dxf_has_layers(item));
}

/* What a block comes to when it is expanded. Doubles, as the counts may be astronomical. */
typedef struct dxf_expanded_size {
    double segments, points, items, glyphs;
    int depth;
} dxf_expanded_size;

/* A window on a sheet that shows the model. */
typedef struct dxf_viewport {
    dxf_record *record;
    dxf_item entity; /* with nothing in it */
} dxf_viewport;

/* A block definition. Model space and each layout's paper space are blocks too. */
typedef struct dxf_block {
    char *name; /* UTF-8 */
    dxf_items items;
    KWI_ARRAY(dxf_viewport) viewports;
    size_t *order;            /* the items' indexes in drawing order, or NULL for their own */
    size_t entity_count;      /* apart from viewports */
    double base[3];           /* the point that an insert puts at its own position */
    bool defined, external;   /* the file has its BLOCK record; it is an XREF */
    bool is_built;            /* its figures are, or are about to be */
    bool measuring, measured; /* its size is being added up; `size` is known */
    dxf_expanded_size size;
    /* One more than its curves in a plain reading, once that is known: inserted on a layer that
     * is on, and on one that is off. */
    size_t plain_curves[2];
} dxf_block;

/* The header's variables that every entity may need. */
typedef struct dxf_settings {
    double dash_scale;  /* $LTSCALE */
    int attribute_mode; /* $ATTMODE: 0 hides all attributes, and 2 shows all */
} dxf_settings;

struct dxf_drawing {
    kwi_reader *reader;
    kw_error *error;
    dxf_stream stream; /* at the file's start */
    bool as_drawn;
    bool has_catalog;                               /* as drawn, or the sheets are wanted */
    char encoding[16];                              /* iconv's name for $DWGCODEPAGE */
    dxf_names layer_names, block_names, type_names; /* the first two number the lists below */
    KWI_ARRAY(dxf_layer) layers;
    KWI_ARRAY(dxf_block) blocks;
    dxf_catalog catalog;
    dxf_settings settings;
    dxf_line_types line_types;
    kwi_fonts fonts;
    bool has_points, has_extent;
    dxf_items point_marker; /* what a POINT at the origin draws */
    double extent[2][3];    /* a rough box around the model and the sheet, for what has no size */
    size_t clip_count;      /* of inserts that should show only in part */
    double band_dashes;     /* that wide polylines have been cut into */
    size_t fault_count;
    kw_error first_fault;

    /* The entity that is being read: its block or figure, what its items share, and room for its
     * lists. */
    size_t block;
    const dxf_item *figure; /* or NULL */
    dxf_item entity;
    dxf_item owner; /* the INSERT just before, whose any ATTRIB is */
    bool has_owner, owner_is_invisible;
    dxf_numbers points, weights, knots, bulges;
};

/* Free the drawing even after a failure. */
kw_status kwi_dxf_drawing_start(dxf_drawing *drawing, kwi_reader *reader);
void kwi_dxf_drawing_free(dxf_drawing *drawing);

/* These add what they do not find, which moves the others. */
kw_status kwi_dxf_layer_index(dxf_drawing *drawing, dxf_text name, size_t *index);
kw_status kwi_dxf_block_index(dxf_drawing *drawing, dxf_text name, size_t *index);

/* The block of a BLOCK_RECORD's handle. False if there is none. */
bool kwi_dxf_block_of_handle(const dxf_drawing *drawing, dxf_text handle, size_t *index);

/* The block of this name, if it has any entity. */
bool kwi_dxf_find_drawn_block(const dxf_drawing *drawing, dxf_text name, size_t *index);

bool kwi_dxf_is_paper_space(const dxf_drawing *drawing, size_t block);

/* Whether frames show with this value of $XCLIPFRAME or WIPEOUTFRAME: 2 is only on the screen. */
static inline bool kwi_dxf_shows_frames(const dxf_drawing *drawing, double mode) {
    return mode == 1 || (mode == 2 && !drawing->reader->options.plotted_only);
}

/* The list that the entity that is being read adds to. */
dxf_items *kwi_dxf_current_items(dxf_drawing *drawing);

/* Adds an item of that entity, and takes over its `content`, which is of that kind. */
kw_status kwi_dxf_add_item(dxf_drawing *drawing, dxf_item_kind kind, void *content);

/* Adds an item that only counts what is left out. */
kw_status kwi_dxf_add_omission(dxf_drawing *drawing, dxf_omission what);

/* Makes the error's message a warning, which ends with the `outcome`; or, if reading is strict,
 * a failure. */
kw_status kwi_dxf_tolerate(dxf_drawing *drawing, const char *outcome);

/* The same, with the entity's place and type in front. */
kw_status kwi_dxf_tolerate_in(dxf_drawing *drawing, const dxf_item *entity, const char *outcome);

/* Fails with the first fault if nothing is drawn, and counts those that were too many to list. */
kw_status kwi_dxf_sum_up_faults(const dxf_drawing *drawing);

static inline bool kwi_dxf_has_drawn(const dxf_drawing *drawing) {
    const kw_scene *scene = drawing->reader->scene;
    return kw_scene_curve_count(scene) > 0 || kw_scene_placed_count(scene, KW_FILL) > 0;
}

/* tables.c */
kw_status kwi_dxf_read_header(dxf_drawing *drawing, dxf_record header);
kw_status kwi_dxf_read_layer(dxf_drawing *drawing, dxf_record record);
kw_status kwi_dxf_keep_record(dxf_drawing *drawing, dxf_record record);
kw_status kwi_dxf_choose_layers(dxf_drawing *drawing);

/* limits.c: refuses a block that contains itself, or is past a limit. The space shows the model
 * that many times besides. */
kw_status kwi_dxf_check_limits(dxf_drawing *drawing, size_t space, size_t viewports);

/* order.c: gives an `order` to each block that is not drawn in the file's. */
kw_status kwi_dxf_sort_blocks(dxf_drawing *drawing);

/* spaces.c: fills the scene. */
kw_status kwi_dxf_fill_scene(dxf_drawing *drawing);

#endif
