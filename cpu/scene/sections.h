/* A scene's sections as one view applies them: as linear functions that are at least zero on what
 * is kept.
 *
 * Each plane keeps KWI_SECTION_SLACK pixels more than it is asked to. A face or an edge that lies
 * in the plane is then kept whole, whichever way it is rounded, and the cut misses the edges and
 * the vertices that users so often put a plane through. */
#ifndef KNOTWORK_SCENE_SECTIONS_H
#define KNOTWORK_SCENE_SECTIONS_H

#include "cpu/base/affine.h"
#include "cpu/base/error.h"
#include "cpu/scene/projection.h"

#include <knotwork/sections.h>

/* Several times what floats move a vertex by, in a view of ordinary depth. */
#define KWI_SECTION_SLACK 0.015

typedef struct kwi_sections {
    int count;
    double planes[KW_MAX_SECTIONS][4];
} kwi_sections;

/* For homogeneous points of the scene. The values are distances in its units. */
kwi_sections kwi_sections_in_scene(const kw_scene *scene, const kwi_projection *projection);

/* For the projection's homogeneous pixels. Divided by W, the values are distances in pixels. It
 * fails for a projection that loses the depth. */
kw_status kwi_sections_in_image(const kw_scene *scene, const kwi_projection *projection,
                                kwi_sections *sections, kw_error *error);

/* For the points that a map, or a projection, takes to those of `sections`. */
kwi_sections kwi_sections_before_map(const kwi_sections *sections, const kwi_affine *map);
kwi_sections kwi_sections_before_projection(const kwi_sections *sections,
                                            const kwi_projection *projection);

/* KWI_INSIDE if all is kept, and KWI_OUTSIDE if one plane takes all away. The points are
 * homogeneous, and stand for their convex hull. */
kwi_visibility kwi_sections_test_box(const kwi_sections *sections, const kwi_box *box);
kwi_visibility kwi_sections_test_points(const kwi_sections *sections, const double *points,
                                        size_t count);

/* The least of the functions at a homogeneous point. Infinite if there are none. */
static inline double kwi_sections_margin(const kwi_sections *sections, const double point[4]) {
    double least = INFINITY;
    for (int i = 0; i < sections->count; i++) {
        least = kwi_min(kwi_dot4(sections->planes[i], point), least);
    }
    return least;
}

#endif
