/* The nearest kept point of a scene's surfaces and caps on the ray through one place of the image.
 */
#ifndef KNOTWORK_PICK_RAY_H
#define KNOTWORK_PICK_RAY_H

#include "cpu/pick/scene_index.h"
#include "cpu/scene/sections.h"

#define KWI_RAY_MARGIN 0.008 /* pixels; a patch that is further from the ray has no hit */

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
    bool on_cap;            /* then `patch` and `at` are where the ray leaves the solid */
} kwi_ray_hit;

/* What stops a ray. Each takes in those before it. */
typedef enum kwi_ray_target {
    KWI_RAY_OPAQUE,
    KWI_RAY_UNGHOSTED,
    KWI_RAY_VISIBLE
} kwi_ray_target;

typedef struct kwi_ray {
    kwi_scene_index *index;
    kwi_ray_nets *nets;
    kwi_projection projection; /* the ray goes through the centre of its image, which has no size */
    kwi_sections sections;     /* in the scene */
    kwi_ray_target target;
    size_t patches_tested;
} kwi_ray;

bool kwi_ray_stops_at(const kwi_ray *ray, const kwi_placement *placement, size_t surface);

/* Replaces `hit` if the patch has a nearer one. The projection is for the patch's part. */
void kwi_ray_meet_patch(kwi_ray *ray, const kwi_placed_span *patch,
                        const kwi_projection *projection, kwi_ray_hit *hit);

/* Of the surfaces alone. */
kwi_ray_hit kwi_cast_ray(kwi_ray *ray);

#endif
