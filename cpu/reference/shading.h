/* The colour of a surface at a spot, from its true normals, colours and texture. */
#ifndef KNOTWORK_REFERENCE_SHADING_H
#define KNOTWORK_REFERENCE_SHADING_H

#include "cpu/reference/facet.h"
#include "cpu/reference/mipmap.h"
#include "cpu/reference/spans.h"
#include "cpu/scene/frame.h"

/* Set the first three fields, and leave the rest zero. */
typedef struct kwi_shader {
    const kw_scene *scene;
    const kwi_frame *frame;
    const kwi_mipmaps *mipmaps;

    /* Of the spans in hand: their points about one of them, in units of their size, and looks. */
    kwi_projected_spans shape;
    double looks[KWI_ATTRIBUTE_DIMENSION * KWI_MOST_PATCH_POINTS];

    /* Of the facet in hand. Clear `ready` for each new one. */
    bool ready;
    double normals[3][3]; /* in the eye's axes */
    double doubts[3];     /* how far off each could be if worked out in floats */
} kwi_shader;

/* Colours are premultiplied, blended with the background, and from 0 to 255. */
kw_color kwi_shade(kwi_shader *shader, const kwi_raster *raster, const kwi_spot *spot);

typedef struct kwi_color_range {
    float low[4], high[4];
} kwi_color_range;

/* Bounds on the colour of a right drawing that shades the facet within `play` pixels of the spot.
 */
kwi_color_range kwi_shade_range(kwi_shader *shader, const kwi_raster *raster, const kwi_spot *spot,
                                double play);

#endif
