/* A meshlet in a tile, one of its triangles, and that triangle's fragments: what trimming and
 * shading are given. */
#ifndef KNOTWORK_RASTER_KERNELS_FRAGMENTS_H
#define KNOTWORK_RASTER_KERNELS_FRAGMENTS_H

#include "cpu/raster/kernels/projection.h"
#include "cpu/raster/kernels/tile.h"

/* Triangles that are set up together, one to a lane: one half of each of some cells in a row.
 *
 * Edge i faces corner i. Its function (Pineda, "A parallel algorithm for polygon rasterization",
 * 1988) is a x + b y + c, which is positive inside, and is that corner's barycentric coordinate
 * times twice the area. */
typedef struct triangle_group {
    floats side; /* 1 if the normal is toward the eye, and else -1 */
    floats a[3], b[3], c[3];
    floats thresholds[3][SAMPLES];  /* a sample is inside where the pixel's centre has more */
    floats depth_x, depth_y, depth; /* a plane, as the edges are */
    floats sample_depths[2];        /* what the first two add, and the last two take away */
    floats nearest, farthest;
    floats normals[3][3]; /* by axis and corner; not if the mesh is uniform and plain */
    /* Only if the mesh is trimmed or not plain: 1/W, and u and v in its patch. */
    floats inverse_w[3], parameters[2][3];
} triangle_group;

/* One instance of a meshlet. */
typedef struct placed_mesh {
    const kwi_meshlet *meshlet;
    const kwi_texel *instance;
    projected_meshlet vertices;    /* in the tile's pixels; 1/W is scaled to be about 1 */
    float normals[3][VERTEX_ROOM]; /* unit vectors in the eye's axes, times 1/W */
    kw_color color;
    uint32_t
        tag; /* if it is opaque: the bits that put its face's tag in place of an alpha of 255 */
    bool clipped;   /* it reaches past the depths that the view keeps */
    bool own_light; /* the scene has lights of its own, or it has a material */
    bool varies;    /* it has attributes, or shows its cells */
    bool plain;     /* it needs nothing but trimming, the depth test and light */
    /* If it is flat and does not vary, its one colour: of the side that its normal is on, and of
     * the other. */
    bool uniform;
    uint32_t side_colors[2];
    triangle_group groups[2 * KWI_MESHLET_VERTICES / LANES]; /* those that may cover a sample */
} placed_mesh;

/* One lane of a group. */
typedef struct triangle {
    const placed_mesh *mesh;
    const triangle_group *group;
    int lane;
} triangle;

/* A triangle's own value of one of its group's fields, in every lane. */
#define OWN(shape, field) splat((shape)->group->field[(shape)->lane])

/* A span's pixels, and their samples that a triangle wins. */
typedef struct fragments {
    int x, y;        /* of the first */
    floats edges[3]; /* at their centres */
    floats depths[SAMPLES];
    ints won[SAMPLES];
} fragments;

INLINE ints pixels_won(const fragments *found) {
    return (found->won[0] | found->won[1]) | (found->won[2] | found->won[3]);
}

/* The edge functions at the centroid of the samples that were won, which is inside the triangle. */
INLINE void edges_at_centroid(const triangle *shape, const fragments *found, floats edges[3]) {
    const ints *won = found->won;
    const floats share = 1 / to_floats((won[0] + won[1]) + (won[2] + won[3]));
    const floats first = to_floats(won[3] - won[0]) * share,
                 second = to_floats(won[2] - won[1]) * share;
    UNROLL
    for (int i = 0; i < 3; i++) {
        edges[i] =
            multiply_add(first, OWN(shape, thresholds[i][0]),
                         multiply_add(second, OWN(shape, thresholds[i][1]), found->edges[i]));
    }
}

/* Of any length. */
INLINE void normal_at(const triangle *shape, const floats edges[3], floats normal[3]) {
    UNROLL
    for (int c = 0; c < 3; c++) {
        const floats corners[3] = {OWN(shape, normals[c][0]), OWN(shape, normals[c][1]),
                                   OWN(shape, normals[c][2])};
        normal[c] = dot3(edges, corners);
    }
}

/* The patch's u and v where the edge functions are these, with perspective. Returns the sum of
 * those functions, each over its corner's W. */
INLINE floats parameters_at(const triangle *shape, const floats edges[3], floats parameters[2]) {
    const floats second = edges[1] * OWN(shape, inverse_w[1]),
                 third = edges[2] * OWN(shape, inverse_w[2]);
    const floats sum = multiply_add(edges[0], OWN(shape, inverse_w[0]), second + third);
    const floats scale = 1 / sum;
    UNROLL
    for (int d = 0; d < 2; d++) {
        const floats start = OWN(shape, parameters[d][0]);
        const floats rise = multiply_add(second, OWN(shape, parameters[d][1]) - start,
                                         third * (OWN(shape, parameters[d][2]) - start));
        parameters[d] = multiply_add(rise, scale, start);
    }
    return sum;
}

#endif
