/* Expansion: putting a block's items in the scene, in the world's coordinates and with their final
 * styles. Inserts are copied out, and only glyphs become objects. */
#ifndef KNOTWORK_IO_DXF_EXPAND_H
#define KNOTWORK_IO_DXF_EXPAND_H

#include "io/dxf/clips.h"

typedef struct dxf_expansion {
    dxf_drawing *drawing;
    dxf_clips clips;
    bool has_clip_frames;
    size_t *skipped; /* how many of each type of entity */
    size_t omitted[DXF_OMISSIONS];
    size_t hidden;
    /* The last source numbers that were given: to a curve of the plain reading, and to another. */
    size_t plain_number, other_number;
    size_t steps; /* items and copies of blocks, as dxf_expanded_size counts them */
    double all_steps, progress;
    int clip_depth;
    size_t clip_sides;           /* of every copy of a clip so far */
    KWI_ARRAY(kw_curve *) moved; /* room for the curves of a fill, */
    KWI_ARRAY(kw_loop) loops;    /* its loops */
    KWI_ARRAY(kw_hatch) hatches; /* and its hatches */
} dxf_expansion;

/* What an insert, a figure or a viewport hands down to what is in it. */
typedef struct dxf_context {
    kw_scene *target;
    const dxf_transform *transform; /* NULL for what is placed only once, and as it is */
    size_t layer;
    dxf_properties properties;
    double dash_scale, marker_scale;
    bool is_annotation; /* in a dimension, or a leader's symbol */
    bool is_plain;      /* a plain reading comes here too */
} dxf_context;

/* expand.c. The space must have passed kwi_dxf_check_limits. */
kw_status kwi_dxf_expand_space(dxf_expansion *work, size_t space);
size_t kwi_dxf_count_plain_curves(dxf_drawing *drawing, size_t space);

/* place.c: adds one curve, fill or run of glyphs, whose own layer and properties `context` has. An
 * item that is placed only once is used up. `number` is a curve's source number. */
kw_status kwi_dxf_place_curve(dxf_expansion *work, dxf_item *item, const dxf_context *context,
                              size_t number);
kw_status kwi_dxf_place_fill(dxf_expansion *work, const dxf_item *item, const dxf_context *context);
kw_status kwi_dxf_place_glyphs(dxf_expansion *work, const dxf_item *item,
                               const dxf_context *context);

/* omissions.c: one warning for all that is not drawn. */
kw_status kwi_dxf_report_omissions(const dxf_expansion *work);

#endif
