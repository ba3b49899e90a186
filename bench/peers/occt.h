/* OpenCASCADE's evaluator and mesher, for C. */
#ifndef KNOTWORK_BENCH_PEERS_OCCT_H
#define KNOTWORK_BENCH_PEERS_OCCT_H

#include <knotwork/curve.h>

KW_BEGIN_DECLS

/* A clamped polynomial curve with no other repeated knot, behind the adaptor that caches a span. */
typedef struct occt_curve occt_curve;
occt_curve *occt_curve_open(const kw_curve_desc *desc);
void occt_curve_evaluate(const occt_curve *self, const double *parameters, size_t count,
                         double *points);
void occt_curve_close(occt_curve *self);

/* NULL if the STEP or IGES file cannot be read. */
typedef struct occt_part occt_part;
occt_part *occt_part_open(const char *path);
void occt_part_close(occt_part *self);

/* BRepMesh, on every core. */
void occt_part_mesh(occt_part *self, double deflection);

typedef struct occt_mesh {
    size_t faces, bare_faces, triangles;
    double deflection; /* the worst that BRepMesh measured on any face */
    double diagonal;   /* of the box around the vertices */
} occt_mesh;
occt_mesh occt_part_survey(const occt_part *self);

typedef struct mesh_vertex {
    float position[3], normal[3];
} mesh_vertex;

/* What one instanced draw of faces and one of edges need. */
typedef struct mesh_batch {
    const mesh_vertex *vertices;
    const uint32_t *triangles, *lines;
    const float *matrices; /* three rows of four for each instance */
    size_t vertex_count, triangle_count, line_count, instance_count;
    bool closed; /* it holds only closed solids */
} mesh_batch;

/* Hands over the mesh, which lasts only as long as each call. */
typedef void mesh_batch_fn(void *user, const mesh_batch *batch);
void occt_part_batches(const occt_part *self, mesh_batch_fn *take, void *user);

KW_END_DECLS
#endif
