/* The colour of a surface at a point of a facet, from its true normals, colours and texture. */
#ifndef KNOTWORK_REFERENCE_SHADING_H
#define KNOTWORK_REFERENCE_SHADING_H

#include "cpu/reference/facet.h"
#include "cpu/reference/mipmap.h"
#include "cpu/reference/spans.h"
#include "cpu/scene/lighting.h"

/* Set the first four fields, and leave the rest zero. */
typedef struct kwi_facet_shader {
    const kw_scene *scene;
    const kwi_frame *frame;
    const kwi_mipmaps *mipmaps;
    kwi_eye_lighting lighting;

    /* Of the current spans: their control points about one of them, in units of their size; and
     * their colours and texture coordinates. */
    kwi_projected_spans shape;
    double attributes[KWI_ATTRIBUTE_DIMENSION * KWI_MOST_PATCH_POINTS];

    /* Of the facet being processed. Clear `ready` for each new one. */
    bool ready;
    double normals[3][3];    /* in the eye's axes */
    double normal_errors[3]; /* how far off each could be if worked out in floats */
} kwi_facet_shader;

/* Channels from 0 to 255. */
typedef struct kwi_color_range {
    float low[4], high[4];
} kwi_color_range;

static inline void kwi_color_range_widen(kwi_color_range *range, const kwi_color_range *more) {
    for (int c = 0; c < 4; c++) {
        range->low[c] = more->low[c] < range->low[c] ? more->low[c] : range->low[c];
        range->high[c] = more->high[c] > range->high[c] ? more->high[c] : range->high[c];
    }
}

static inline kwi_color_range kwi_color_range_of(kw_color color) {
    return (kwi_color_range){{color.r, color.g, color.b, color.a},
                             {color.r, color.g, color.b, color.a}};
}

/* Bounds on the colour of a correct drawing that shades the facet within `radius` pixels of the
 * point. They are equal for a radius of 0, and are not premultiplied. */
kwi_color_range kwi_facet_color_range(kwi_facet_shader *shader, const kwi_facet_setup *setup,
                                      const kwi_facet_point *point, double radius);

/* The colour of a plain surface with this unit normal, in the eye's axes. */
kwi_color_range kwi_flat_color(const kw_scene *scene, const kwi_frame *frame, kw_color color,
                               kw_material material, const double normal[3]);

#endif
