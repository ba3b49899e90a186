/* The meshes of a scene with objects. Each part is meshed once, finely enough for the placement
 * that enlarges it most. */
#ifndef KNOTWORK_MESH_PARTS_H
#define KNOTWORK_MESH_PARTS_H

#include "cpu/mesh/mesh.h"
#include "cpu/scene/scene.h"

typedef struct kwi_meshed_part {
    const kw_scene *part; /* NULL unless it has a placement that is not hidden */
    size_t placements;
    double stretch; /* the most that one of those multiplies a length by */
    kwi_mesh_size size;
    kw_mesh *mesh; /* of its own surfaces, in its own coordinates */
} kwi_meshed_part;

typedef struct kwi_part_meshes {
    double tolerance; /* in the scene's units */
    size_t count;
    kwi_meshed_part *parts; /* by serial, the scene itself among them */
} kwi_part_meshes;

/* A tolerance of 0 asks for the default. Release the meshes even after a failure. */
kw_status kwi_mesh_parts(const kw_scene *scene, double tolerance, kwi_part_meshes *meshes,
                         kw_error *error);
void kwi_part_meshes_release(kwi_part_meshes *meshes);

/* One mesh with a moved copy for each placement. It may take a part's own mesh over. */
kw_status kwi_place_meshes(const kw_scene *scene, kwi_part_meshes *meshes, kw_mesh **mesh,
                           kw_error *error);

#endif
