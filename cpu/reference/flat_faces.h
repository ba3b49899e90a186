/* The flat faces in a pixel. Their triangles have no error, so one that covers the whole pixel
 * hides a curve that is only just behind its plane, where any other surface needs a depth bias. */
#ifndef KNOTWORK_REFERENCE_FLAT_FACES_H
#define KNOTWORK_REFERENCE_FLAT_FACES_H

#include "cpu/reference/facet.h"

typedef struct kwi_flat_face {
    uint32_t surface;
    unsigned samples; /* a bit for each that it may have; 0 for no face */
    double depth;     /* of its plane, at the pixel's centre */
    float slopes[2];
    float thickness; /* of the facet that gave those: the thickest */
} kwi_flat_face;

/* Starts zeroed. */
typedef struct kwi_pixel_faces {
    kwi_flat_face flat[3];
    bool overflows; /* there may be more flat faces */
    uint8_t others; /* the samples that a curved surface or a cap may have */
} kwi_pixel_faces;

/* A facet may have these samples. `setup` is NULL if it is not of a flat face. */
void kwi_pixel_faces_add(kwi_pixel_faces *faces, const kwi_facet_setup *setup, int x, int y,
                         unsigned samples);

/* In a picture: what had these samples has lost them. */
void kwi_pixel_faces_cover(kwi_pixel_faces *faces, unsigned samples);

#endif
