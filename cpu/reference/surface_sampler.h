/* Covers the visible part of a surface with small facets, from de Boor's algorithm alone. */
#ifndef KNOTWORK_REFERENCE_SURFACE_SAMPLER_H
#define KNOTWORK_REFERENCE_SURFACE_SAMPLER_H

#include "cpu/reference/facet.h"
#include "cpu/scene/frame.h"
#include "cpu/scene/scene.h"

typedef struct kwi_surface_sampler {
    const kw_scene *scene;
    const kwi_frame *frame;
    kwi_area area;
    double tolerance; /* in pixels, across the image and in depth */
    void (*on_facet)(void *user, const kwi_facet *facet);
    void *user;
} kwi_surface_sampler;

/* Reports facets that cover all of the surface's range that is in the area, trimmed away or not.
 * Among them are slivers with no area in the parameters, which close the gaps between large facets
 * and small ones. */
void kwi_sample_surface(const kwi_surface_sampler *sampler, size_t index);

#endif
