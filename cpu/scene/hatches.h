/* How a hatched fill looks in a view: as lines, or as an even tint where those would be too dense
 * to tell apart. This is part of the picture's definition, so every renderer asks here. */
#ifndef KNOTWORK_SCENE_HATCHES_H
#define KNOTWORK_SCENE_HATCHES_H

#include "cpu/scene/fills.h"
#include "cpu/scene/frame.h"

/* In pixels. An edge that is this near to a hatch line counts as just to one side of it, so that
 * rounding does not decide whether a line along an edge is drawn. Nor is a shorter line drawn. */
#define KWI_HATCH_BIAS 1e-3

typedef struct kwi_hatch_look {
    /* Lines are drawn up to this depth, and the tint beyond it. Infinite, with either sign, unless
     * the view has perspective. */
    double cut_depth;
    double tint; /* multiplies the colour's alpha */
} kwi_hatch_look;

/* Whether the lines from one number to another are worth counting through. The load keeps those in
 * view far fewer, so only a plane that rounding has turned edge-on fails this. */
static inline bool kwi_hatch_can_count(double first, double last) {
    return last - first < 1e7 && fabs(first) < 1e15;
}

/* `projection` is the frame's, but for the scale of W and of the depth. `map` places the fill. */
kwi_hatch_look kwi_hatch_look_of(const kwi_fill_item *item, const kwi_affine *map,
                                 const kwi_projection *projection, const kwi_frame *frame);

#endif
