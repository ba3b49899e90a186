/* Caps: the flat faces that close a solid where a section cuts it.
 *
 * A cap is the region of the plane that the cuts through the solid's faces go round an odd number
 * of times. It is clipped in double to the view and to the other sections, and is then a rectangle
 * of the image with a trim cell, which the surface plan draws as it does any trimmed piece. */
#ifndef KNOTWORK_TESSELLATE_CONTOURS_CAPS_H
#define KNOTWORK_TESSELLATE_CONTOURS_CAPS_H

#include "cpu/surface/trim_cell.h"
#include "cpu/tessellate/instance.h"

typedef struct kwi_cap {
    uint32_t instance;
    uint32_t face; /* the surface whose colour and material it has, in the part */
    int section;
    /* Its point (u, v) is at origin + u sides[0] + v sides[1], in pixels from the image's centre
     * and in depth. Only u changes the depth. */
    double origin[3], sides[2][3];
    double tangents[2][3]; /* in record space: their product is the normal that goes with those */
    kwi_index_range segments; /* of its border, in no order */
    double solid_size;        /* in the scene */
    int level;                /* how many caps of larger solids it may lie on */
} kwi_cap;

/* A straight piece of a border. Its ends are in record space, then in homogeneous pixels, and at
 * last in (u, v). */
typedef struct kwi_cap_segment {
    double ends[2][4];
} kwi_cap_segment;

typedef struct kwi_loose_end {
    double height; /* along a direction that it is sorted by */
    const double *point;
} kwi_loose_end;

/* Starts zeroed, and serves for any number of frames. */
typedef struct kwi_caps {
    KWI_ARRAY(kwi_cap) list;
    KWI_ARRAY(kwi_cap_segment) segments;
    /* Working memory. */
    KWI_ARRAY(uint64_t) order;
    KWI_ARRAY(kwi_loose_end) ends;
    kwi_trim_cell cell;
} kwi_caps;

struct kwi_tessellation;

/* Replaces the list with the caps that the tessellation's contours bound. Their depths are those of
 * its projection as it is now. */
kw_status kwi_caps_find(kwi_caps *caps, struct kwi_tessellation *tessellation,
                        const kwi_frame *frame, kw_error *error);

/* Fills `caps->cell` with a cap's border. False if memory runs out. */
bool kwi_cap_trim_cell(kwi_caps *caps, const kwi_cap *cap);

void kwi_caps_free(kwi_caps *caps);

#endif
