/* Draws a meshlet in a tile. Triangles are culled and set up a lane of cells at a time. */
#ifndef KNOTWORK_RASTER_KERNELS_MESHLETS_H
#define KNOTWORK_RASTER_KERNELS_MESHLETS_H

#include "cpu/raster/kernels/triangles.h"

/* One half of each of a lane of cells. The fields are those of `triangle`. */
typedef struct triangle_group {
    int corners[3]; /* of the first lane */
    floats x[3], y[3], area;
    ints left, top, right, bottom;
    floats a[3], b[3], c[3], thresholds[3][SAMPLES];
    floats depth_x, depth_y, depth, sample_depths[SAMPLES], nearest, farthest, side;
} triangle_group;

/* The first pixel past a place, from `first` to `end`. */
INLINE ints pixels_after(floats places, int first, int end) {
    return to_ints(clamp(places + (float)(1 - first), 0, (float)(end - first))) + first;
}

/* The lanes whose triangles may cover a sample, and are not the backs of closed shells. */
INLINE unsigned cull_triangles(const tile *at, const placed_mesh *mesh, triangle_group *group) {
    floats *x = group->x, *y = group->y;
    UNROLL
    for (int i = 0; i < 3; i++) {
        x[i] = load(mesh->vertices.x + group->corners[i]);
        y[i] = load(mesh->vertices.y + group->corners[i]);
    }
    group->area = (x[1] - x[0]) * (y[2] - y[0]) - (y[1] - y[0]) * (x[2] - x[0]);
    const float outward =
        mesh->meshlet->entry->bits & KWI_ENTRY_FLIPPED ? -at->job->front_sign : at->job->front_sign;
    const floats facing =
        mesh->meshlet->features & KWI_PATCH_CULLS ? group->area * outward : magnitude(group->area);
    const kwi_rectangle area = at->sampled;
    const float reach = SAMPLE_REACH + 0x1p-10F; /* a sample on the box itself may be inside */
    group->left = pixels_after(lesser(lesser(x[0], x[1]), x[2]) - reach, area.left, area.right);
    group->right = pixels_after(greater(greater(x[0], x[1]), x[2]) + reach, area.left, area.right);
    group->top = pixels_after(lesser(lesser(y[0], y[1]), y[2]) - reach, area.top, area.bottom);
    group->bottom = pixels_after(greater(greater(y[0], y[1]), y[2]) + reach, area.top, area.bottom);
    return lanes_of((facing > 0) & (group->left < group->right) & (group->top < group->bottom));
}

/* Each number of an edge is exactly negated when its ends are swapped. A sample that is on an edge
 * belongs to the triangle on its right, or if it is level, below it. */
INLINE void set_up_edges(const tile *at, triangle_group *group) {
    const floats *x = group->x, *y = group->y;
    const floats sign = choose(group->area > 0, splat(1), splat(-1));
    group->side = sign * at->job->front_sign;
    UNROLL
    for (int i = 0; i < 3; i++) {
        const int from = (i + 1) % 3, to = (i + 2) % 3;
        const floats a = (y[from] - y[to]) * sign, b = (x[to] - x[from]) * sign;
        group->a[i] = a;
        group->b[i] = b;
        group->c[i] = -0.5F * multiply_add(a, x[from] + x[to], b * (y[from] + y[to]));
        const ints owns = (a > 0) | ((a == 0) & (b > 0));
        UNROLL
        for (int s = 0; s < 2; s++) {
            const floats rise = multiply_add(a, splat(sample_x[s]), b * sample_y[s]);
            const floats tie =
                only(owns, multiply_add(magnitude(rise), splat(0x1p-23F), splat(1e-30F)));
            group->thresholds[i][s] = -rise - tie;
            group->thresholds[i][SAMPLES - 1 - s] = rise - tie;
        }
    }
}

INLINE void set_up_depths(const placed_mesh *mesh, triangle_group *group) {
    floats z[3];
    for (int i = 0; i < 3; i++) {
        z[i] = load(mesh->vertices.depths + group->corners[i]);
    }
    const floats inverse = 1 / magnitude(group->area);
    const floats second = (z[1] - z[0]) * inverse, third = (z[2] - z[0]) * inverse;
    group->depth_x = multiply_add(group->a[1], second, group->a[2] * third);
    group->depth_y = multiply_add(group->b[1], second, group->b[2] * third);
    group->depth = z[0] - multiply_add(group->depth_x, group->x[0], group->depth_y * group->y[0]);
    for (int s = 0; s < SAMPLES; s++) {
        group->sample_depths[s] =
            multiply_add(group->depth_x, splat(sample_x[s]), group->depth_y * sample_y[s]);
    }
    group->nearest = lesser(lesser(z[0], z[1]), z[2]);
    group->farthest = greater(greater(z[0], z[1]), z[2]);
}

INLINE void set_up_parameters(const placed_mesh *mesh, triangle *shape) {
    const kwi_meshlet *meshlet = mesh->meshlet;
    const int stride = meshlet->counts[1] + 1;
    for (int i = 0; i < 3; i++) {
        const int steps[2] = {shape->corners[i] / stride, shape->corners[i] % stride};
        shape->inverse_w[i] = splat(mesh->vertices.inverse_w[shape->corners[i]]);
        for (int d = 0; d < 2; d++) {
            shape->parameters[d][i] =
                (float)(meshlet->first[d] + steps[d]) / (float)kwi_entry_level(meshlet->entry, d);
        }
    }
}

NOT_INLINE void draw_lane(const tile *at, const placed_mesh *mesh, const triangle_group *group,
                          int lane) {
    triangle shape;
    shape.mesh = mesh;
    shape.side = group->side[lane];
    UNROLL
    for (int i = 0; i < 3; i++) {
        shape.corners[i] = group->corners[i] + lane;
        shape.a[i] = splat(group->a[i][lane]);
        shape.b[i] = splat(group->b[i][lane]);
        shape.c[i] = splat(group->c[i][lane]);
        for (int s = 0; s < SAMPLES; s++) {
            shape.thresholds[i][s] = splat(group->thresholds[i][s][lane]);
        }
        for (int c = 0; c < 3; c++) {
            shape.normals[c][i] = splat(mesh->normals[c][shape.corners[i]]);
        }
    }
    shape.depth_x = splat(group->depth_x[lane]);
    shape.depth_y = splat(group->depth_y[lane]);
    shape.depth = splat(group->depth[lane]);
    for (int s = 0; s < SAMPLES; s++) {
        shape.sample_depths[s] = splat(group->sample_depths[s][lane]);
    }
    shape.nearest = splat(group->nearest[lane]);
    shape.farthest = splat(group->farthest[lane]);
    if (mesh->varies || mesh->meshlet->features & KWI_PATCH_TRIMMED) {
        set_up_parameters(mesh, &shape);
    }
    draw_triangle(at, &shape,
                  (kwi_rectangle){group->left[lane], group->top[lane], group->right[lane],
                                  group->bottom[lane]});
}

static void prepare_shading(const tile *at, const kwi_chunk *chunk, placed_mesh *mesh) {
    const kwi_meshlet *meshlet = mesh->meshlet;
    const kwi_texel *axes = mesh->instance + KWI_INSTANCE_NORMAL;
    const ptrdiff_t length = row_length_of(meshlet);
    const float *stored = chunk->vertices.items + meshlet->vertices + NORMAL_ROWS * length;
    const float unit = 1 / mesh->vertices.inverse_w[0];
    for (ptrdiff_t i = 0; i < length; i += LANES) {
        const floats given[3] = {load(stored + i), load(stored + length + i),
                                 load(stored + 2 * length + i)};
        const floats normal[3] = {dot_constant(given, axes[0].v), dot_constant(given, axes[1].v),
                                  dot_constant(given, axes[2].v)};
        const floats inverse_w = load(mesh->vertices.inverse_w + i) * unit;
        const floats scale = inverse_w / square_root(dot3(normal, normal) + 1e-36F);
        store(mesh->vertices.inverse_w + i, inverse_w);
        for (int c = 0; c < 3; c++) {
            store(mesh->normals[c] + i, normal[c] * scale);
        }
    }
    mesh->color = meshlet->entry->color;
    if (mesh->instance[KWI_INSTANCE_CENTER_HIGH].v[3] > 0) {
        mesh->color =
            (kw_color){(uint8_t)axes[0].v[3], (uint8_t)axes[1].v[3], (uint8_t)axes[2].v[3],
                       (uint8_t)mesh->instance[KWI_INSTANCE_CENTER_LOW].v[3]};
    }
    mesh->clipped =
        mesh->vertices.nearest < at->job->nearest || mesh->vertices.farthest > at->job->farthest;
    mesh->varies = at->job->frame->mesh || meshlet->features & KWI_PATCH_ATTRIBUTES;
    mesh->uniform = meshlet->flat && !mesh->varies;
    if (mesh->uniform) {
        const floats normal[3] = {splat(mesh->normals[0][0]), splat(mesh->normals[1][0]),
                                  splat(mesh->normals[2][0])};
        const pixels colors = shade_plain(at, mesh, normal, clamp(1 - 2 * lane_numbers(), -1, 1));
        mesh->side_colors[0] = colors[0];
        mesh->side_colors[1] = colors[1];
    }
}

/* A vector that starts in a triangle's box may end past it. */
INLINE void note_covered(tile *at, const projected_meshlet *vertices) {
    const kwi_rectangle area = at->sampled;
    const floats across = {vertices->left - 0.5F, vertices->right + 0.5F},
                 down = {vertices->top - 0.5F, vertices->bottom + 0.5F};
    const ints x = pixels_after(across, area.left, area.right),
               y = pixels_after(down, area.top, area.bottom);
    at->covered = (kwi_rectangle){
        lesser_int(at->covered.left, x[0]), lesser_int(at->covered.top, y[0]),
        greater_int(at->covered.right, x[1] + LANES - 1), greater_int(at->covered.bottom, y[1])};
}

/* `mesh` is working memory, in which what lies past the vertices is some number or other. */
static void draw_meshlet(tile *at, kwi_placed_meshlet placed, placed_mesh *mesh) {
    const kwi_raster_job *job = at->job;
    const kwi_meshlet *meshlet = &placed.chunk->meshlets.items[placed.item->meshlet.number];
    const float shift[2] = {0.5F * (float)(job->width - 1) - (float)at->x,
                            0.5F * (float)(job->height - 1) - (float)at->y};
    mesh->meshlet = meshlet;
    mesh->instance = kwi_job_instance(job, placed.item->meshlet.instance);
    project_meshlet(job, placed.chunk, meshlet, placed.item->meshlet.instance, shift,
                    &mesh->vertices);
    const int stride = meshlet->counts[1] + 1, cells = meshlet->counts[0] * stride - 1;
    bool prepared = false;
    for (int cell = 0; cell < cells; cell += LANES) {
        floats steps[2];
        steps_of(meshlet, lane_numbers() + (float)cell, steps);
        const unsigned real = lanes_of((steps[0] < (float)meshlet->counts[0]) &
                                       (steps[1] < (float)meshlet->counts[1]));
        for (int half = 0; half < 2; half++) {
            triangle_group group;
            group.corners[0] = cell; /* they turn from u toward v */
            group.corners[1] = cell + stride + half;
            group.corners[2] = half ? cell + 1 : cell + stride + 1;
            uint64_t lanes = cull_triangles(at, mesh, &group) & real;
            if (!lanes) {
                continue;
            }
            if (!prepared) {
                prepare_shading(at, placed.chunk, mesh);
                note_covered(at, &mesh->vertices);
                prepared = true;
            }
            set_up_edges(at, &group);
            set_up_depths(mesh, &group);
            while (lanes) {
                draw_lane(at, mesh, &group, take_lowest(&lanes));
            }
        }
    }
}

#endif
