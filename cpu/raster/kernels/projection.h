/* A meshlet's vertices in the image, for one of its instances. */
#ifndef KNOTWORK_RASTER_KERNELS_PROJECTION_H
#define KNOTWORK_RASTER_KERNELS_PROJECTION_H

#include "cpu/raster/kernels/lanes.h"

/* The rows of a meshlet's floats. */
enum {
    NORMAL_ROWS = 0,
    POINT_ROWS = 3,
    PIECE_W_ROW = 6,
    /* A vector of cells reads its far corners up to this many vertices in. */
    VERTEX_ROOM = KWI_MESHLET_VERTICES + LANES
};

/* Each row is whole vectors, whose spare lanes repeat the last vertex. */
INLINE int row_length_of(const kwi_meshlet *meshlet) {
    return (kwi_meshlet_vertex_count(meshlet) + LANES - 1) / LANES * LANES;
}

/* The steps along u and v, inside the meshlet, of the vertices or cells of these numbers. */
INLINE void steps_of(const kwi_meshlet *meshlet, floats numbers, floats steps[2]) {
    const float stride = (float)(meshlet->counts[1] + 1);
    steps[0] = to_floats(to_ints((numbers + 0.5F) * (1 / stride)));
    steps[1] = numbers - steps[0] * stride;
}

typedef struct projected_meshlet {
    float x[VERTEX_ROOM], y[VERTEX_ROOM], depths[VERTEX_ROOM];
    float inverse_w[VERTEX_ROOM];
    float left, top, right, bottom, nearest, farthest; /* their box */
} projected_meshlet;

/* The pixels are measured from the image's centre, and then moved by `shift`. A point that two
 * meshlets share has the same floats and the same anchor in both, and so the same pixel. */
INLINE void project_meshlet(const kwi_raster_job *job, const kwi_chunk *chunk,
                            const kwi_meshlet *meshlet, size_t number, const float shift[2],
                            projected_meshlet *projected) {
    const kwi_texel *instance = kwi_job_instance(job, number),
                    *linear = instance + KWI_INSTANCE_LINEAR;
    const quad offset =
        (load_quad(meshlet->record) - load_quad(instance + KWI_INSTANCE_CENTER_HIGH)) -
        load_quad(instance + KWI_INSTANCE_CENTER_LOW);
    const quad anchor = load_quad(linear) * offset[0] + load_quad(linear + 1) * offset[1] +
                        load_quad(linear + 2) * offset[2] + load_quad(instance + KWI_INSTANCE_BASE);
    const ptrdiff_t length = row_length_of(meshlet);
    const float *vertices = chunk->vertices.items + meshlet->vertices;
    float *const results[3] = {projected->x, projected->y, projected->depths};
    floats low[4], high[4];
    for (int c = 0; c < 4; c++) {
        low[c] = high[c] = splat(INFINITY); /* `high` is negated */
    }
    for (ptrdiff_t i = 0; i < length; i += LANES) {
        floats point[4];
        for (int c = 0; c < 3; c++) {
            point[c] = load(vertices + (POINT_ROWS + c) * length + i);
        }
        if (meshlet->features & KWI_PATCH_PIECE) {
            point[3] = load(vertices + PIECE_W_ROW * length + i);
        } else {
            const floats given[3] = {point[0], point[1], point[2]};
            for (int row = 0; row < 4; row++) {
                const float axis[3] = {linear[0].v[row], linear[1].v[row], linear[2].v[row]};
                point[row] = dot_constant(given, axis) + anchor[row];
            }
        }
        const floats inverse = 1 / point[3];
        store(projected->inverse_w + i, inverse);
        for (int c = 0; c < 3; c++) {
            const floats place = c < 2 ? point[c] * inverse + shift[c] : point[c] * inverse;
            store(results[c] + i, place);
            low[c] = lesser(place, low[c]);
            high[c] = lesser(-place, high[c]);
        }
    }
    const quad least = least_lanes(low), most = -least_lanes(high);
    projected->left = least[0];
    projected->top = least[1];
    projected->nearest = least[2];
    projected->right = most[0];
    projected->bottom = most[1];
    projected->farthest = most[2];
}

#endif
