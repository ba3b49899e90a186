/* A fill as a scene holds it. */
#ifndef KNOTWORK_SCENE_FILLS_H
#define KNOTWORK_SCENE_FILLS_H

#include "cpu/base/affine.h"
#include "cpu/base/error.h"
#include "cpu/curve/curve.h"
#include "cpu/scene/frame.h"

#include <knotwork/fills.h>

typedef struct kwi_fill_item {
    /* As kw_scene_fill gives it. Without has_color, its colour is opaque black. */
    kw_fill fill;
    /* The curves of all its loops. This block also has the loops, the hatches and their dashes. */
    kw_curve *curves;
    size_t curve_count;
    /* Its plane: a point, and two unit vectors at right angles. */
    double origin[3], axes[2][3];
    uint64_t stamp; /* as a curve's */
} kwi_fill_item;

static inline void kwi_fill_item_recolor(kwi_fill_item *item, kw_color color) {
    if (!item->fill.is_mask) {
        item->fill.has_color = true;
        item->fill.color = color;
    }
}

/* Neighbours of one opaque colour add their coverages, so that no seam shows between them. */
static inline bool kwi_fills_add_up(const kw_fill *earlier, const kw_fill *later) {
    return !earlier->hatches && !later->hatches && earlier->is_mask == later->is_mask &&
           earlier->has_color == later->has_color && later->color.a == 255 &&
           memcmp(&earlier->color, &later->color, sizeof later->color) == 0;
}

/* A mask's is the background, and replaces what is under it even if it is translucent. */
static inline kw_color kwi_fill_color(const kw_fill *fill, const kwi_frame *frame) {
    return fill->is_mask ? frame->background : fill->has_color ? fill->color : frame->stroke_color;
}

static inline double kwi_hatch_width(const kw_fill *fill) {
    return fill->width > 0 ? fill->width : KW_DEFAULT_WIDTH;
}

/* Makes a moved copy of a fill that has been checked already, with names that `scene` keeps. */
kw_status kwi_fill_item_move(kw_scene *scene, const kw_fill *fill, const double matrix[16],
                             kwi_fill_item *item, kw_error *error);

/* Appends a moved copy of a fill, to be drawn after all that the scene has so far. */
kw_status kwi_scene_add_moved_fill(kw_scene *scene, const kw_fill *fill, const double matrix[16],
                                   kw_error *error);

/* Appends a copy, of a fill that has been checked already. */
kw_status kwi_scene_copy_fill(kw_scene *scene, const kw_fill *fill, kw_error *error);

void kwi_fill_item_release(kwi_fill_item *item);

#endif
