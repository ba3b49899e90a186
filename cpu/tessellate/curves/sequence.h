/* A sequence: all that a scene draws but its surfaces, in drawing order and with the number of each
 * stroke. A scene needs one once it has fills, dashes, or objects among its curves. It does not
 * depend on the view, so what is out of view still ends the stroke before it. */
#ifndef KNOTWORK_TESSELLATE_CURVES_SEQUENCE_H
#define KNOTWORK_TESSELLATE_CURVES_SEQUENCE_H

#include "cpu/scene/order.h"
#include "cpu/tessellate/tessellation.h"

typedef struct kwi_sequence_entry {
    uint32_t placement;
    kwi_step step; /* of solid curves in one block of the table, or one dashed curve, or one fill */
    uint32_t slot; /* of the first curve */
    /* With `by_label`, what is added to a slot's label. A fill's hatch lines have the next number.
     */
    uint32_t stroke;
    bool by_label, recolored;
} kwi_sequence_entry;

/* Starts zeroed. */
typedef struct kwi_sequence {
    KWI_ARRAY(kwi_sequence_entry) entries;
    uint32_t last_stroke;
    bool ends_with_curve;
    kwi_curve_item last_curve; /* as it is drawn */
    uint64_t revision;         /* rises with the placements' and with the owner's reorderings */
} kwi_sequence;

/* False if memory runs out. */
bool kwi_sequence_update(kwi_sequence *sequence, const kwi_tessellation *tessellation);

#endif
