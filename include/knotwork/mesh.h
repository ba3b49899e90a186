/* Surfaces as indexed triangles, trimmed, within a tolerance.
 *
 * The mesh of a surface has no cracks and no T-junctions. Where it has two vertices for one place,
 * at a seam, a pole or a crease, their points are equal bit for bit. The same holds where
 * two faces of a solid (solids.h) meet in the mesh of a scene, which makes that watertight. */
#ifndef KNOTWORK_MESH_H
#define KNOTWORK_MESH_H

#include <knotwork/scene.h>

KW_BEGIN_DECLS

/* A tolerance that needs over KW_MAX_MESH_TRIANGLES is KW_ERROR_LIMIT. So is one under 1e-7 of a
 * surface's size, or under 1e-12 of its largest coordinate. */
typedef struct kw_mesh kw_mesh;

typedef struct kw_mesh_options {
    size_t size;
    /* In world units: how far the triangles may be from the surface, and their border from its trim
     * loops. Default: 1e-3 of the diagonal of the box around all that is meshed. */
    double tolerance;
    bool has_range;     /* Default: the whole domain. A scene's surfaces have their own. */
    double range[2][2]; /* of u, and of v */
} kw_mesh_options;
#define KW_MESH_OPTIONS_INIT KW_INIT(kw_mesh_options)

/* The triangles are anticlockwise seen from Su x Sv. `options` may be NULL. */
KW_API kw_status kw_surface_mesh(const kw_surface *surface, const kw_mesh_options *options,
                                 kw_mesh **mesh, kw_error *error);

/* All the scene's surfaces, with a copy for each placement of a part, numbered as in objects.h. A
 * hidden one has no triangles. Solids face outward. Of the rest, a shell that is nearly closed and
 * has a negative volume is turned round, and so are open shells that together enclose a space,
 * unless their faces have edges, as those of CAD files do. */
KW_API kw_status kw_scene_mesh(const kw_scene *scene, const kw_mesh_options *options,
                               kw_mesh **mesh, kw_error *error);
KW_API void kw_mesh_destroy(kw_mesh *mesh);

/* The arrays last as long as the mesh. */
typedef struct kw_mesh_desc {
    size_t size;
    double tolerance; /* the one that was used */
    size_t vertex_count, triangle_count, surface_count;
    const double *points;       /* x, y and z of each vertex */
    const double *normals;      /* unit vectors, to the side that the triangles face */
    const double *parameters;   /* u and v of each vertex */
    const uint32_t *triangles;  /* three vertices each */
    const size_t *surface_ends; /* for each surface, the count of triangles up to its last */
} kw_mesh_desc;
#define KW_MESH_DESC_INIT KW_INIT(kw_mesh_desc)

KW_API void kw_mesh_describe(const kw_mesh *mesh, kw_mesh_desc *desc);

KW_END_DECLS
#endif
