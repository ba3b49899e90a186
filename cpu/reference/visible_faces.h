/* What the flat copy of a scene loses of its parts and objects, and sections and edges need: each
 * surface's solid, and how wide and of which colour its outlines and cut edges are. */
#ifndef KNOTWORK_REFERENCE_VISIBLE_FACES_H
#define KNOTWORK_REFERENCE_VISIBLE_FACES_H

#include "cpu/reference/visible_scene.h"

/* Of one part. */
typedef struct kwi_part_faces {
    bool is_known;
    kwi_edge_spacing spacing;
    kwi_solid_faces solids;
} kwi_part_faces;

/* Starts zeroed but for the first two. */
typedef struct kwi_face_notes {
    kwi_visible_scene *visible;
    const kwi_frame *frame;
    KWI_ARRAY(kwi_part_faces) parts; /* by serial */
    /* The placement in hand, by the number of its first surface; and by the face that each of its
     * solids is known by, that solid's place among the visible scene's, or KWI_NO_SOLID. */
    size_t placement;
    KWI_ARRAY(uint32_t) solid_places;
    bool out_of_memory;
} kwi_face_notes;

/* Notes a surface that is about to be copied. */
void kwi_face_notes_add(kwi_face_notes *notes, const kw_placement *placement, size_t index);

/* Puts the solids in order, and frees the notes. False if memory ran out. */
bool kwi_face_notes_finish(kwi_face_notes *notes);

#endif
