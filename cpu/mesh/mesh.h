/* kw_mesh: indexed triangles, surface by surface, and the steps that fill it. Each surface gets a
 * grid in (u, v), its loops cut the grid's triangles, and those that are kept are mapped into
 * space. */
#ifndef KNOTWORK_MESH_MESH_H
#define KNOTWORK_MESH_MESH_H

#include "cpu/mesh/grid.h"
#include "cpu/mesh/triangulation.h"

#include <knotwork/mesh.h>

struct kw_mesh {
    double tolerance;
    KWI_ARRAY(double) points, normals, parameters;
    KWI_ARRAY(uint32_t) corners;
    KWI_ARRAY(size_t) surface_ends;
};

static inline double *kwi_mesh_corner(const kw_mesh *mesh, size_t triangle, size_t corner) {
    return mesh->points.items + 3 * (size_t)mesh->corners.items[3 * triangle + corner];
}

static inline size_t kwi_mesh_surface_start(const kw_mesh *mesh, size_t surface) {
    return surface ? mesh->surface_ends.items[surface - 1] : 0;
}

/* Cuts the grid's triangles along the surface's loops. */
kw_status kwi_mesh_trim(const kwi_grid *grid, kwi_triangulation *plane, kw_error *error);

/* Appends the triangles that the loops keep, as points of the surface. False without memory, as are
 * the next two. */
bool kwi_mesh_add_kept_triangles(kw_mesh *mesh, const kwi_grid *grid,
                                 const kwi_triangulation *plane);

/* Gives vertices that are within `radius` the same point, and drops the triangles that have no
 * area. `representatives` gets, for each vertex, the one whose point it has. */
bool kwi_mesh_weld(kw_mesh *mesh, double radius, uint32_t *representatives);

bool kwi_mesh_face_outward(kw_mesh *mesh, const kw_scene *scene, const uint32_t *representatives);

/* Twice the triangle's area, and its unit normal. */
double kwi_triangle_normal(const double a[3], const double b[3], const double c[3],
                           double normal[3]);

#endif
