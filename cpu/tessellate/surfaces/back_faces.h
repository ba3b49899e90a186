/* Back-face culling. Seen from outside, what a closed shell turns away from the eye is hidden by
 * the rest of it. Whole patches are left out here, and the renderer drops single triangles. */
#ifndef KNOTWORK_TESSELLATE_SURFACES_BACK_FACES_H
#define KNOTWORK_TESSELLATE_SURFACES_BACK_FACES_H

#include "cpu/tessellate/instance.h"
#include "cpu/tessellate/surfaces/table.h"

/* Where an instance, or a batch of them, is seen from, in record space. */
typedef struct kwi_viewpoint {
    bool culls;    /* it is opaque and whole, and the eye and the near plane are outside it */
    bool mirrored; /* its matrix turns it inside out */
    /* The eye is at (eye[0], eye[1], eye[2]) / eye[3]. With eye[3] = 0 that is a unit vector toward
     * it, and every line of sight is within an angle of that one. */
    double eye[4];
    double sine, cosine;
    double widest_gap; /* between the faces of a shell that still passes for closed */
} kwi_viewpoint;

kwi_viewpoint kwi_viewpoint_of(const kwi_instance *instance, const kwi_frame *frame);

/* The same as a direction, which holds for all of the part. Only if `culls`. */
kwi_viewpoint kwi_viewpoint_direction(const kwi_viewpoint *viewpoint, const kwi_box *box);

/* Widens a direction's angle until it holds another. */
void kwi_viewpoint_absorb(kwi_viewpoint *viewpoint, const kwi_viewpoint *other);

/* Whether the grid's back faces are hidden. */
static inline bool kwi_grid_culls(const kwi_surface_table *table, const kwi_patch_grid *grid,
                                  const kwi_viewpoint *viewpoint) {
    return viewpoint->culls && grid->links.shell != KWI_NO_SHELL &&
           table->shell_gaps.items[grid->links.shell] <= viewpoint->widest_gap;
}

bool kwi_patch_faces_away(const kwi_patch_bound *bound, bool reversed,
                          const kwi_viewpoint *viewpoint);

#endif
