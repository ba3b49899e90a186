/* A surface check: one surface's captured triangles in one tile, held to the true surface. It
 * measures their error (surfaces.c), and finds what they leave out (gaps.c) and their cracks. */
#ifndef KNOTWORK_CPU_VALIDATE_SURFACE_CHECK_H
#define KNOTWORK_CPU_VALIDATE_SURFACE_CHECK_H

#include "cpu/base/box_tree.h"
#include "cpu/reference/spans.h"
#include "cpu/validate/checks.h"

typedef struct kwi_surface_check {
    const kw_scene *scene;
    const kwi_tile *tile;
    size_t surface; /* in the scene */
    kwi_sections sections;
    kwi_frustum image;                      /* the tile, for homogeneous pixels */
    const kwi_captured_triangle *triangles; /* `count` of them */
    kwi_facet *facets;                      /* one for each triangle, in the tile's pixels */
    size_t count;
    kwi_box_tree tree;         /* over their parameters, as fractions of the range */
    kwi_projected_spans truth; /* the spans that were last evaluated */
    kw_report *report;
    kwi_facets *substitutes; /* the reference's own facets, where the renderer made none */
} kwi_surface_check;

/* A point of the true surface. */
typedef struct kwi_true_point {
    kw_place place;         /* in the whole image's pixels */
    double pixel[2], depth; /* in the tile's */
    bool in_image;
} kwi_true_point;

kwi_true_point kwi_true_point_at(kwi_surface_check *check, const uint32_t spans[2],
                                 const double at[2]);

/* Measures the facet's point with these barycentric coordinates against the true one. */
void kwi_check_facet_point(kwi_surface_check *check, const kwi_facet *facet,
                           const double barycentric[3]);

/* What rounding can put a point outside its triangle by, as a fraction of the triangle. */
#define KWI_FACET_SLACK 1e-4

/* The facet that holds these parameters, or NULL. It needs the tree, as kwi_find_cracks does. */
const kwi_facet *kwi_facet_at(const kwi_surface_check *check, const double at[2]);
bool kwi_find_cracks(kwi_surface_check *check);

/* Finds what is missing and what is cracked. False if memory runs out. */
bool kwi_check_gaps(kwi_surface_check *check);

#endif
