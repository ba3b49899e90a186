/* Draws triangles at four samples a pixel, a span at a time. Samples are tested against the edges,
 * then for depth, and only then trimmed and shaded.
 *
 * The spans of many triangles go through one loop, which has next to no branch to mispredict. */
#ifndef KNOTWORK_RASTER_KERNELS_TRIANGLES_H
#define KNOTWORK_RASTER_KERNELS_TRIANGLES_H

#include "cpu/raster/kernels/layers.h"
#include "cpu/raster/kernels/shading.h"
#include "cpu/raster/kernels/trim.h"

/* A span is one word. From the lowest bits: its triangle's number among the mesh's lanes, and the
 * column and the row of its first pixel, each plus SPAN_OFFSET. */
enum {
    SPAN_X_SHIFT = 8,
    SPAN_Y_SHIFT = 20,
    SPAN_OFFSET = 256,            /* more than any apron */
    MOST_SPANS = 96 / SPAN_HEIGHT /* with what waits to be lit, they stay in the first cache */
};

typedef struct span_list {
    int count;
    int32_t spans[MOST_SPANS + LANES]; /* a whole vector may be written at the end */
} span_list;

INLINE int32_t span_at(int number, int x, int y) {
    return number | (x + SPAN_OFFSET) << SPAN_X_SHIFT | (y + SPAN_OFFSET) << SPAN_Y_SHIFT;
}

INLINE triangle triangle_of(const placed_mesh *mesh, int32_t span) {
    const unsigned number = (unsigned)span % (1U << SPAN_X_SHIFT);
    return (triangle){mesh, &mesh->groups[number / LANES], (int)(number % LANES)};
}

/* Finds the samples that are inside the triangle. An edge's function is never stepped from pixel to
 * pixel, so the triangle on its other side gets exactly the negative, and no sample falls between.
 */
INLINE void cover_samples(const triangle *shape, int32_t span, fragments *found) {
    const int mask = (1 << (SPAN_Y_SHIFT - SPAN_X_SHIFT)) - 1;
    const ints word = span + (ints){0};
    found->x = (span >> SPAN_X_SHIFT & mask) - SPAN_OFFSET;
    found->y = (span >> SPAN_Y_SHIFT) - SPAN_OFFSET;
    const floats across =
                     to_floats(word >> SPAN_X_SHIFT & mask) + span_columns(splat(-SPAN_OFFSET)),
                 down = to_floats(word >> SPAN_Y_SHIFT) + span_rows(splat(-SPAN_OFFSET));
    UNROLL
    for (int i = 0; i < 3; i++) {
        found->edges[i] = multiply_add(OWN(shape, a[i]), across,
                                       multiply_add(OWN(shape, b[i]), down, OWN(shape, c[i])));
    }
    const floats depth = multiply_add(OWN(shape, depth_x), across,
                                      multiply_add(OWN(shape, depth_y), down, OWN(shape, depth)));
    UNROLL
    for (int s = 0; s < SAMPLES; s++) {
        const floats own = s < 2 ? depth + OWN(shape, sample_depths[s])
                                 : depth - OWN(shape, sample_depths[SAMPLES - 1 - s]);
        /* The plane of a sliver is steep, and rounding may take it past the corners. */
        found->depths[s] = lesser(greater(own, OWN(shape, nearest)), OWN(shape, farthest));
        found->won[s] = (found->edges[0] > OWN(shape, thresholds[0][s])) &
                        (found->edges[1] > OWN(shape, thresholds[1][s])) &
                        (found->edges[2] > OWN(shape, thresholds[2][s]));
    }
}

INLINE void test_depths(const float *depths, kwi_sample_buffer samples, fragments *found) {
    UNROLL
    for (int s = 0; s < SAMPLES; s++) {
        found->won[s] &= found->depths[s] < load_span(depths + s * samples.plane, samples.row);
    }
}

INLINE void write_depths(float *depths, kwi_sample_buffer samples, const fragments *found) {
    UNROLL
    for (int s = 0; s < SAMPLES; s++) {
        update_span(depths + s * samples.plane, samples.row, found->won[s], found->depths[s]);
    }
}

INLINE void write_colors(float *depths, kwi_sample_buffer samples, const ints won[SAMPLES],
                         pixels colors) {
    UNROLL
    for (int s = 0; s < SAMPLES; s++) {
        update_span(depths + (SAMPLES + s) * samples.plane, samples.row, won[s], (floats)colors);
    }
}

INLINE void apply_sections(const tile *at, fragments *found) {
    const kwi_raster_job *job = at->job;
    const double x = at->x + found->x - (job->width - 1) / 2.0,
                 y = at->y + found->y - (job->height - 1) / 2.0;
    for (int i = 0; i < job->sections.count; i++) {
        const double *plane = job->sections.planes[i];
        const floats rise =
            span_columns(splat(0)) * (float)plane[0] + span_rows(splat(0)) * (float)plane[1];
        for (int s = 0; s < SAMPLES; s++) {
            const float first = kwi_to_float(plane[0] * (x + sample_x[s]) +
                                             plane[1] * (y + sample_y[s]) + plane[3]);
            found->won[s] &=
                multiply_add(found->depths[s], splat(kwi_to_float(plane[2])), rise + first) >= 0;
        }
    }
}

/* Takes out of `won` the samples that the view's planes, the sections or the trim loops cut away.
 */
INLINE void drop_cut_samples(const tile *at, const triangle *shape, fragments *found) {
    for (int s = 0; s < SAMPLES && shape->mesh->clipped; s++) {
        found->won[s] &=
            (found->depths[s] >= at->job->nearest) & (found->depths[s] <= at->job->farthest);
    }
    if (shape->mesh->meshlet->features & KWI_PATCH_CUT) {
        apply_sections(at, found);
    }
    if (shape->mesh->meshlet->features & KWI_PATCH_TRIMMED && any(pixels_won(found))) {
        trim_samples(at, shape, found);
    }
}

NOT_INLINE void draw_translucent(const tile *at, const placed_mesh *mesh, const span_list *list) {
    for (int i = 0; i < list->count; i++) {
        const triangle shape = triangle_of(mesh, list->spans[i]);
        fragments found;
        cover_samples(&shape, list->spans[i], &found);
        test_layer_depths(at, &shape, &found);
        drop_cut_samples(at, &shape, &found);
        if (any(pixels_won(&found))) {
            insert_layer(at, &shape, &found, shade(at, &shape, &found));
        }
    }
}

/* For any opaque mesh. */
NOT_INLINE void draw_in_general(const tile *at, const placed_mesh *mesh, const span_list *list) {
    const kwi_sample_buffer samples = at->samples;
    for (int i = 0; i < list->count; i++) {
        const triangle shape = triangle_of(mesh, list->spans[i]);
        fragments found;
        cover_samples(&shape, list->spans[i], &found);
        float *depths = depths_at(at, found.x, found.y);
        test_depths(depths, samples, &found);
        if (any(pixels_won(&found))) {
            drop_cut_samples(at, &shape, &found);
            write_depths(depths, samples, &found);
            write_colors(depths, samples, found.won, shade(at, &shape, &found) & mesh->tag);
        }
    }
}

/* A span that has won some samples, and is yet to be lit. */
typedef struct unlit_span {
    ints won[SAMPLES];
    floats normal[3];
    float *depths;
    float side;
} unlit_span;

/* Light is one long chain of operations, each waiting for the last. In a loop of its own, the
 * processor overlaps those of several spans. */
INLINE void draw_plain(const tile *at, const placed_mesh *mesh, const span_list *list, bool trimmed,
                       bool uniform) {
    const kwi_sample_buffer samples = at->samples;
    const uint32_t tag = mesh->tag;
    unlit_span waiting[MOST_SPANS + LANES], *end = waiting;
    for (int i = 0, count = list->count; i < count; i++) {
        const triangle shape = triangle_of(mesh, list->spans[i]);
        fragments found;
        cover_samples(&shape, list->spans[i], &found);
        float *depths = samples.origin + found.y * samples.row + found.x;
        test_depths(depths, samples, &found);
        if (trimmed) {
            if (!any(pixels_won(&found))) {
                continue;
            }
            trim_samples(at, &shape, &found);
        }
        write_depths(depths, samples, &found);
        if (uniform) {
            write_colors(depths, samples, found.won, uniform_color(&shape) & tag);
            continue;
        }
        floats edges[3];
        edges_at_centroid(&shape, &found, edges);
        normal_at(&shape, edges, end->normal);
        UNROLL
        for (int s = 0; s < SAMPLES; s++) {
            end->won[s] = found.won[s];
        }
        end->depths = depths;
        end->side = shape.group->side[shape.lane];
        end += any(pixels_won(&found));
    }
    floats base[4];
    base_channels(mesh, base);
    const unlit_span *span = waiting;
    for (; span < end && mesh->own_light; span++) {
        write_colors(span->depths, samples, span->won,
                     shade_plain(at, mesh, span->normal, splat(span->side)) & tag);
    }
    for (; span < end; span++) {
        floats channels[4] = {base[0], base[1], base[2], splat(255)};
        apply_light(span->normal, splat(span->side), channels);
        write_colors(span->depths, samples, span->won, pack_channels(channels) & tag);
    }
}

/* Empties the list. */
NOT_INLINE void draw_spans(const tile *at, const placed_mesh *mesh, span_list *list) {
    if (mesh->meshlet->features & KWI_PATCH_TRANSLUCENT) {
        draw_translucent(at, mesh, list);
    } else if (!mesh->plain) {
        draw_in_general(at, mesh, list);
    } else if (mesh->meshlet->features & KWI_PATCH_TRIMMED) {
        draw_plain(at, mesh, list, true, mesh->uniform);
    } else if (mesh->uniform) {
        draw_plain(at, mesh, list, false, true);
    } else {
        draw_plain(at, mesh, list, false, false);
    }
    list->count = 0;
}

#endif
