/* What entities become: the items of a block, in the block's own coordinates. */
#ifndef KNOTWORK_IO_DXF_ITEMS_H
#define KNOTWORK_IO_DXF_ITEMS_H

#include "io/dxf/properties.h"
#include "io/dxf/transform.h"
#include "io/font/fonts.h"

#include <knotwork/fills.h>

/* A grid of copies of a block. */
typedef struct dxf_insert {
    size_t block;            /* an index into the drawing's blocks */
    dxf_transform transform; /* of the grid, which the scale does not stretch */
    double scale[3];         /* of each copy */
    double spacing[2];       /* between columns, and between rows */
    int columns, rows;
    bool is_symbol;   /* an arrowhead or a leader's label, which a plain reading lacks */
    bool is_reported; /* its block is missing, and that has been said */
} dxf_insert;

typedef enum dxf_fill_kind {
    DXF_AREA,  /* a hatch, or the background of text */
    DXF_SOLID, /* an area, but in a dimension or a leader an arrowhead */
    DXF_INK,   /* an arrowhead, or the band of a wide line */
    DXF_MASK,  /* it shows the background */
} dxf_fill_kind;

typedef struct dxf_fill {
    dxf_fill_kind kind;
    kw_fill_rule rule;
    KWI_ARRAY(kw_curve *) curves;
    KWI_ARRAY(size_t) loop_sizes; /* how many of the curves each loop takes */
    KWI_ARRAY(kw_hatch) hatches;  /* each owns its dashes */
} dxf_fill;

/* Its outline, in ems, has these x and y axes and this origin in the plane of its text. */
typedef struct dxf_glyph {
    kwi_glyph glyph;
    double x_axis[2], y_axis[2], origin[2];
} dxf_glyph;

/* Letters of one colour. */
typedef struct dxf_glyphs {
    dxf_transform plane;
    size_t count;
    dxf_glyph items[];
} dxf_glyphs;

typedef struct dxf_figure dxf_figure;

typedef enum dxf_item_kind {
    DXF_UNDRAWN, /* an entity that is only counted */
    DXF_CURVE,
    DXF_INSERT,
    /* A plain reading has none of these. */
    DXF_POINT, /* a curve of no length, where the drawing's point marker goes */
    DXF_FILL,
    DXF_GLYPHS,
    DXF_FIGURE,
} dxf_item_kind;

/* What is left out of an entity that is drawn otherwise. */
typedef enum dxf_omission {
    DXF_NO_WIDTH,
    DXF_NO_THICKNESS,
    DXF_NO_CLIPPING,
    DXF_NO_GRADIENT,
    DXF_NO_PATTERN,
    DXF_NO_LINE_TYPE,
    DXF_NO_LINE_SYMBOLS,
    DXF_NO_PERSPECTIVE,
    DXF_NO_TEXT,
    DXF_OMISSIONS,
} dxf_omission;

typedef struct dxf_item {
    union { /* by its kind, and owned */
        void *content;
        kw_curve *curve;
        dxf_insert *insert;
        dxf_fill *fill;
        dxf_glyphs *glyphs;
        dxf_figure *figure;
    };
    size_t type, layer; /* indexes into the drawing's type names and layers */
    size_t place;       /* as a group's */
    dxf_text name;      /* from knotwork's extended data */
    dxf_properties properties;
    dxf_item_kind kind;
    uint32_t plain_curves; /* how many curves a plain reading has in its place */
    uint16_t omitted;      /* a bit for each dxf_omission */
    bool dashes_run_on;    /* through its corners */
    bool is_unbounded;     /* it stands for a line with no end */
    uint64_t handle;       /* of its entity; 0 for none, and in a plain reading */
    double dash_scale;
} dxf_item;

static inline void kwi_dxf_omit(dxf_item *item, dxf_omission what) {
    item->omitted |= (uint16_t)(1U << what);
}

typedef KWI_ARRAY(dxf_item) dxf_items;

typedef struct dxf_drawing dxf_drawing;
typedef kw_status dxf_figure_fn(dxf_drawing *drawing, dxf_record entity);

/* An entity as it is drawn, where that is more than its bare curves. Its content is built when the
 * whole file is read, and only if it shows. That content is like a block's: layer 0 and BYBLOCK
 * stand for the figure's own. */
struct dxf_figure {
    dxf_record *record; /* NULL once it is built */
    dxf_figure_fn *build;
    dxf_item entity; /* what the items of its content start from */
    dxf_items content;
    bool is_dimension;
    bool has_layers; /* as with an insert, its content may show while its own layer is off */
};

/* Frees the items from `first` on. */
void kwi_dxf_drop_items(dxf_items *items, size_t first);
void kwi_dxf_free_item(dxf_item *item);

#endif
