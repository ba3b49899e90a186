/* The shells and edges of a scene's surfaces. */
#ifndef KNOTWORK_SCENE_SOLIDS_H
#define KNOTWORK_SCENE_SOLIDS_H

#include "cpu/scene/scene.h"
#include "cpu/surface/solid/topology.h"

/* Of the surfaces that a scene or a part holds itself: face i is surface i. The caller frees the
 * topology with kwi_topology_free. After a failure it is empty. */
kw_status kwi_scene_topology(const kw_scene *scene, kwi_topology *topology, kw_error *error);

/* Widens a box to the surface's control points, but for those at infinity. */
void kwi_box_absorb_surface(kwi_box *box, const kw_surface *surface);

#define KWI_NO_SOLID UINT32_MAX

/* Caps of solids that run into each other lie in one plane. The smaller solid's is drawn nearer, by
 * so many pixels across and along the line of sight for each cap under it, up to a limit. */
#define KWI_CAP_LIFT 0.02
enum {
    KWI_MOST_CAP_LEVELS = 6
};

typedef struct kwi_solid_face {
    /* Its solid, known by the face whose colour its caps have; or KWI_NO_SOLID. */
    uint32_t solid;
    bool reversed; /* Su x Sv points into the material */
    kwi_box box;   /* in the face that a solid is known by: around that solid's control points */
} kwi_solid_face;

/* The solids of a scene's or a part's own surfaces, as sections need them. Starts zeroed. */
typedef struct kwi_solid_faces {
    KWI_ARRAY(kwi_solid_face) faces; /* by surface */
    uint64_t revision;
} kwi_solid_faces;

/* Does nothing unless the surfaces have changed. */
kw_status kwi_solid_faces_update(kwi_solid_faces *solids, const kw_scene *part, kw_error *error);

/* Of a placed solid, to tell which of two is the smaller. */
static inline double kwi_solid_size(const kwi_solid_face *solid, const kwi_affine *map) {
    const kwi_box box = kwi_affine_box(map, &solid->box);
    return kwi_distance3(box.low, box.high);
}

#endif
