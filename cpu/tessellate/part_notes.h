/* What sections and outlines need to know of a part's surfaces. Each note is made when a frame
 * first needs it, and again after an edit. */
#ifndef KNOTWORK_TESSELLATE_PART_NOTES_H
#define KNOTWORK_TESSELLATE_PART_NOTES_H

#include "cpu/scene/edges.h"
#include "cpu/scene/solids.h"
#include "cpu/tessellate/record_store.h"

/* Starts zeroed. */
typedef struct kwi_part_notes {
    uint64_t revision; /* of the part's surfaces, for the spacing */
    kwi_edge_spacing spacing;
    kwi_solid_faces solids;
    /* In the frame in hand: the latest instance that was outlined, or NULL; and its tracings. */
    const struct kwi_instance *outlined;
    kwi_index_range outlines;
} kwi_part_notes;

#endif
