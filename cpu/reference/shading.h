/* The colour of a surface at a point of a facet, from its true normals, colours and texture. */
#ifndef KNOTWORK_REFERENCE_SHADING_H
#define KNOTWORK_REFERENCE_SHADING_H

#include "cpu/reference/facet.h"
#include "cpu/reference/mipmap.h"
#include "cpu/reference/spans.h"
#include "cpu/scene/frame.h"

/* Set the first three fields, and leave the rest zero. */
typedef struct kwi_facet_shader {
    const kw_scene *scene;
    const kwi_frame *frame;
    const kwi_mipmaps *mipmaps;

    /* Of the current spans: their control points about one of them, in units of their size; and
     * their colours and texture coordinates. */
    kwi_projected_spans shape;
    double attributes[KWI_ATTRIBUTE_DIMENSION * KWI_MOST_PATCH_POINTS];

    /* Of the facet being processed. Clear `ready` for each new one. */
    bool ready;
    double normals[3][3];    /* in the eye's axes */
    double normal_errors[3]; /* how far off each could be if worked out in floats */
} kwi_facet_shader;

/* Colours are premultiplied, blended with the background, and from 0 to 255. */
kw_color kwi_facet_color(kwi_facet_shader *shader, const kwi_facet_setup *setup,
                         const kwi_facet_point *point);

typedef struct kwi_color_range {
    float low[4], high[4];
} kwi_color_range;

/* Bounds on the colour of a correct drawing that shades the facet within `radius` pixels of the
 * point.
 */
kwi_color_range kwi_facet_color_range(kwi_facet_shader *shader, const kwi_facet_setup *setup,
                                      const kwi_facet_point *point, double radius);

#endif
