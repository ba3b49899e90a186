/* The nearest kept point of a scene's surfaces on the ray through one place of the image. */
#ifndef KNOTWORK_PICK_RAY_H
#define KNOTWORK_PICK_RAY_H

#include "cpu/pick/scene_index.h"

enum {
    /* Two for each bit of a parameter, and some to spare. */
    KWI_RAY_HALVINGS = 120
};

/* Room for a patch, and for one half at each halving. */
typedef struct kwi_ray_nets {
    double at[KWI_RAY_HALVINGS + 1][4 * KWI_MOST_PATCH_POINTS];
} kwi_ray_nets;

typedef struct kwi_ray_hit {
    kwi_placed_span patch;
    double at[2], point[3]; /* u and v, and the point in the scene */
    double depth;           /* as the projection gives it; infinite if nothing was hit */
    size_t patches_tested;
} kwi_ray_hit;

/* The ray goes through the centre of the projection's image, which has no size. */
kwi_ray_hit kwi_cast_ray(kwi_scene_index *index, const kwi_projection *projection,
                         kwi_ray_nets *nets);

#endif
