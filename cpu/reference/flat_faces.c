#include "cpu/reference/flat_faces.h"

/* The place that has the surface, or else a free one, or NULL. */
static kwi_flat_face *place_for(kwi_pixel_faces *faces, uint32_t surface) {
    kwi_flat_face *free_place = NULL;
    for (kwi_flat_face *face = faces->flat; face < faces->flat + KWI_COUNT_OF(faces->flat);
         face++) {
        if (face->samples && face->surface == surface) {
            return face;
        }
        free_place = face->samples ? free_place : face;
    }
    return free_place;
}

void kwi_pixel_faces_add(kwi_pixel_faces *faces, const kwi_facet_setup *setup, int x, int y,
                         unsigned samples) {
    kwi_flat_face *face = setup ? place_for(faces, setup->facet->surface) : NULL;
    if (!face) {
        faces->overflows |= setup != NULL;
        faces->others |= (uint8_t)samples;
        return;
    }
    if (!face->samples || setup->thickness > face->thickness) {
        const kwi_facet_corner *corner = setup->facet->corners;
        double slopes[2];
        kwi_facet_depth_gradient(setup, slopes);
        face->surface = setup->facet->surface;
        face->depth = corner->depth + slopes[0] * (x + 0.5 - corner->pixel[0]) +
                      slopes[1] * (y + 0.5 - corner->pixel[1]);
        face->slopes[0] = (float)kwi_clamp(slopes[0], -1e30, 1e30);
        face->slopes[1] = (float)kwi_clamp(slopes[1], -1e30, 1e30);
        face->thickness = (float)kwi_min(setup->thickness, 1e30);
    }
    face->samples |= samples;
}

void kwi_pixel_faces_cover(kwi_pixel_faces *faces, unsigned samples) {
    for (size_t i = 0; i < KWI_COUNT_OF(faces->flat); i++) {
        faces->flat[i].samples &= ~samples;
    }
    faces->others &= (uint8_t)~samples;
}
