/* A drawing as its file has it: layers, and blocks of curves and of references to other blocks.
 * It is read whole, then measured, and only then expanded into the scene. */
#ifndef KNOTWORK_IO_DXF_DRAWING_H
#define KNOTWORK_IO_DXF_DRAWING_H

#include "io/dxf/names.h"
#include "io/dxf/properties.h"
#include "io/dxf/transform.h"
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
} dxf_layer;

/* A grid of copies of a block. */
typedef struct dxf_insert {
    size_t block;            /* an index into the drawing's blocks */
    dxf_transform transform; /* of the grid, which the scale does not stretch */
    double scale[3];         /* of each copy */
    double spacing[2];       /* between columns, and between rows */
    int columns, rows;
} dxf_insert;

/* The part of the progress that reading the records stands for. Expanding them is the rest. It
 * only paces the progress line. */
#define DXF_READING_SHARE 0.8

/* A curve, an insert, or with neither an entity that is not drawn. */
typedef struct dxf_item {
    kw_curve *curve;
    dxf_insert *insert;
    size_t type, layer; /* indexes into the drawing's type names and layers */
    size_t place;       /* as a group's */
    dxf_properties properties;
    dxf_text name;    /* from knotwork's extended data */
    bool wide, thick; /* the entity has a width or a thickness, which its curve lacks */
} dxf_item;

static inline bool kwi_dxf_hides(const dxf_layer *layer, const dxf_item *item) {
    return layer->frozen || (layer->off && !item->insert);
}

/* What a block comes to when it is expanded. Doubles, as the counts may be astronomical. */
typedef struct dxf_expanded_size {
    double segments, points, items;
    int depth;
} dxf_expanded_size;

/* A block definition. Model space and each layout's paper space are blocks too. */
typedef struct dxf_block {
    char *name; /* UTF-8 */
    KWI_ARRAY(dxf_item) items;
    double base[3];           /* the point that an insert puts at its own position */
    bool defined, external;   /* the file has its BLOCK record; it is an XREF */
    bool measuring, measured; /* its size is being added up; `size` is known */
    dxf_expanded_size size;
} dxf_block;

typedef struct dxf_drawing {
    kwi_reader *reader;
    kw_error *error;
    dxf_stream stream;
    char encoding[16];                              /* iconv's name for $DWGCODEPAGE */
    dxf_names layer_names, block_names, type_names; /* the first two number the lists below */
    KWI_ARRAY(dxf_layer) layers;
    KWI_ARRAY(dxf_block) blocks;
    size_t clip_count; /* of inserts that should show only in part */
    size_t fault_count;
    kw_error first_fault;

    /* The entity that is being read: its block, what its items share, and room for its lists. */
    size_t block;
    dxf_item entity;
    dxf_numbers points, weights, knots, bulges;
} dxf_drawing;

/* Free the drawing even after a failure. */
kw_status kwi_dxf_drawing_start(dxf_drawing *drawing, kwi_reader *reader);
void kwi_dxf_drawing_free(dxf_drawing *drawing);

/* These add what they do not find, which moves the others. */
kw_status kwi_dxf_layer_index(dxf_drawing *drawing, dxf_text name, size_t *index);
kw_status kwi_dxf_block_index(dxf_drawing *drawing, dxf_text name, size_t *index);

/* Adds an item of the entity that is being read, and takes over the curve or the insert. */
kw_status kwi_dxf_add_item(dxf_drawing *drawing, kw_curve *curve, dxf_insert *insert);

/* Drops the items of a block from `first` on. */
void kwi_dxf_drop_items(dxf_block *block, size_t first);

/* Makes the error's message a warning, which ends with the `outcome`; or, if reading is strict,
 * a failure. */
kw_status kwi_dxf_tolerate(dxf_drawing *drawing, const char *outcome);

/* The same, with the entity's place and type in front. */
kw_status kwi_dxf_tolerate_in(dxf_drawing *drawing, const dxf_item *entity, const char *outcome);

/* Fails with the first fault if no curve is left, and counts those that were too many to list. */
kw_status kwi_dxf_sum_up_faults(const dxf_drawing *drawing);

/* tables.c */
kw_status kwi_dxf_read_header(dxf_drawing *drawing, dxf_fields header);
kw_status kwi_dxf_read_layer(dxf_drawing *drawing, dxf_fields record);
kw_status kwi_dxf_choose_layers(dxf_drawing *drawing);

/* limits.c: refuses a block that contains itself, or is past a limit. */
kw_status kwi_dxf_check_limits(dxf_drawing *drawing, size_t space);

/* expand.c: fills the scene. */
kw_status kwi_dxf_expand(dxf_drawing *drawing);

#endif
