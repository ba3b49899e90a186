/* kw_mesh: indexed triangles, surface by surface, and the steps that fill it. Each surface gets a
 * grid in (u, v), its loops cut the grid's triangles, and those that are kept are mapped into
 * space. */
#ifndef KNOTWORK_MESH_MESH_H
#define KNOTWORK_MESH_MESH_H

#include "cpu/mesh/edges.h"
#include "cpu/mesh/triangulation.h"

#include <knotwork/mesh.h>

struct kw_mesh {
    double tolerance;
    double gap; /* the widest between two faces that it has closed */
    /* The rest are as in kw_mesh_desc. */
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

/* The new vertex's number, or KWI_NONE if memory runs out. */
uint32_t kwi_mesh_add_vertex(kw_mesh *mesh, const double point[3], const double normal[3],
                             const double at[2]);

/* The sizes that tolerances are held to. */
typedef struct kwi_mesh_size {
    kwi_box box;
    double widest, largest; /* of the surfaces' diagonals, and of the coordinates */
} kwi_mesh_size;

void kwi_mesh_size_add(kwi_mesh_size *size, const kw_surface *surface, kwi_region range);

/* Puts the default in place of 0, and refuses a tolerance that rounding would swamp. */
kw_status kwi_mesh_resolve_tolerance(const kwi_mesh_size *size, double *tolerance, kw_error *error);

kw_status kwi_mesh_check_count(double triangles, double tolerance, kw_error *error);

/* The surfaces that a scene or a part holds itself, with its solids watertight. */
kw_status kwi_mesh_own_surfaces(const kw_scene *scene, const kwi_mesh_size *size, double tolerance,
                                kw_mesh **mesh, kw_error *error);

/* The steps, in order. Those that return a bool are false if memory runs out. */

/* Cuts the grid's triangles along the surface's own loops, or along the face's stitched edges. */
kw_status kwi_mesh_trim(const kwi_grid *grid, kwi_triangulation *plane, kw_error *error);
kw_status kwi_mesh_trim_to_edges(kwi_edge_mesh *edges, uint32_t face, kwi_triangulation *plane,
                                 kw_error *error);

/* For each vertex of a mesh, the number of its kwi_shared_vertex, or KWI_NONE. */
typedef KWI_ARRAY(uint32_t) kwi_shared_numbers;

/* Appends the triangles that the loops keep, as points of the surface. */
bool kwi_mesh_add_kept_triangles(kw_mesh *mesh, const kwi_triangulation *plane,
                                 kwi_shared_numbers *shared);

/* Gives vertices that are within `radius` the same point. `representatives` gets, for each vertex,
 * the one whose point it has. Triangles with no area are dropped; but on a `stitched` surface only
 * if two corners are the same, since its neighbours need their edges. `stitched` may be NULL. */
bool kwi_mesh_weld(kw_mesh *mesh, double radius, const bool *stitched, uint32_t *representatives);

bool kwi_mesh_face_outward(kw_mesh *mesh, const kwi_topology *topology,
                           const uint32_t *representatives);

/* Fills any hole that is left in a closed shell. */
bool kwi_mesh_seal(kw_mesh *mesh, const kwi_topology *topology, const uint32_t *representatives);

/* Twice the triangle's area, and its unit normal. */
double kwi_triangle_normal(const double a[3], const double b[3], const double c[3],
                           double normal[3]);

#endif
