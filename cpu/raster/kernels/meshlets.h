/* Draws a meshlet in a tile. Triangles are culled and set up a lane of cells at a time. */
#ifndef KNOTWORK_RASTER_KERNELS_MESHLETS_H
#define KNOTWORK_RASTER_KERNELS_MESHLETS_H

#include "cpu/raster/kernels/spans.h"

#define SAMPLE_MARGIN (SAMPLE_REACH + 0x1p-10F) /* a sample on a box itself may be inside */

/* The corners of a group's triangles, and the pixels that may have a sample in each. */
typedef struct triangle_corners {
    int vertices[3]; /* of the first lane; they turn from u toward v */
    floats x[3], y[3], area;
    ints left, top, right, bottom;
} triangle_corners;

/* The first pixel past a place, from `first` to `end`. */
INLINE ints pixels_after(floats places, int first, int end) {
    return to_ints(clamp(places + (float)(1 - first), 0, (float)(end - first))) + first;
}

/* The lanes whose triangles may cover a sample, and are not the backs of closed shells. */
INLINE unsigned cull_triangles(const tile *at, const placed_mesh *mesh, triangle_corners *corners) {
    floats *x = corners->x, *y = corners->y;
    UNROLL
    for (int i = 0; i < 3; i++) {
        x[i] = load(mesh->vertices.x + corners->vertices[i]);
        y[i] = load(mesh->vertices.y + corners->vertices[i]);
    }
    corners->area = (x[1] - x[0]) * (y[2] - y[0]) - (y[1] - y[0]) * (x[2] - x[0]);
    const float outward =
        mesh->meshlet->entry->bits & KWI_ENTRY_FLIPPED ? -at->job->front_sign : at->job->front_sign;
    const floats facing = mesh->meshlet->features & KWI_PATCH_CULLS ? corners->area * outward
                                                                    : magnitude(corners->area);
    const kwi_rectangle area = at->sampled;
    const float reach = SAMPLE_MARGIN;
    corners->left = pixels_after(lesser(lesser(x[0], x[1]), x[2]) - reach, area.left, area.right);
    corners->right =
        pixels_after(greater(greater(x[0], x[1]), x[2]) + reach, area.left, area.right);
    corners->top = pixels_after(lesser(lesser(y[0], y[1]), y[2]) - reach, area.top, area.bottom);
    corners->bottom =
        pixels_after(greater(greater(y[0], y[1]), y[2]) + reach, area.top, area.bottom);
    return lanes_of((facing > 0) & (corners->left < corners->right) &
                    (corners->top < corners->bottom));
}

/* Each number of an edge is exactly negated when its ends are swapped. A sample that is on an edge
 * belongs to the triangle on its right, or if it is level, below it. */
INLINE void set_up_edges(const tile *at, const triangle_corners *corners, triangle_group *group) {
    const floats *x = corners->x, *y = corners->y;
    const floats sign = choose(corners->area > 0, splat(1), splat(-1));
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

INLINE void set_up_depths(const placed_mesh *mesh, const triangle_corners *corners,
                          triangle_group *group) {
    floats z[3];
    for (int i = 0; i < 3; i++) {
        z[i] = load(mesh->vertices.depths + corners->vertices[i]);
    }
    const floats inverse = 1 / magnitude(corners->area);
    const floats second = (z[1] - z[0]) * inverse, third = (z[2] - z[0]) * inverse;
    group->depth_x = multiply_add(group->a[1], second, group->a[2] * third);
    group->depth_y = multiply_add(group->b[1], second, group->b[2] * third);
    group->depth =
        z[0] - multiply_add(group->depth_x, corners->x[0], group->depth_y * corners->y[0]);
    for (int s = 0; s < 2; s++) {
        group->sample_depths[s] =
            multiply_add(group->depth_x, splat(sample_x[s]), group->depth_y * sample_y[s]);
    }
    group->nearest = lesser(lesser(z[0], z[1]), z[2]);
    group->farthest = greater(greater(z[0], z[1]), z[2]);
}

INLINE void set_up_attributes(const placed_mesh *mesh, const triangle_corners *corners,
                              triangle_group *group) {
    const kwi_meshlet *meshlet = mesh->meshlet;
    for (int i = 0; i < 3 && !(mesh->uniform && mesh->plain); i++) {
        for (int c = 0; c < 3; c++) {
            group->normals[c][i] = load(mesh->normals[c] + corners->vertices[i]);
        }
    }
    for (int i = 0; i < 3 && (!mesh->plain || meshlet->features & KWI_PATCH_TRIMMED); i++) {
        floats steps[2];
        steps_of(meshlet, lane_numbers() + (float)corners->vertices[i], steps);
        group->inverse_w[i] = load(mesh->vertices.inverse_w + corners->vertices[i]);
        for (int d = 0; d < 2; d++) {
            group->parameters[d][i] =
                (steps[d] + (float)meshlet->first[d]) / (float)kwi_entry_level(meshlet->entry, d);
        }
    }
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
    mesh->color.a = meshlet->features & KWI_PATCH_TRANSLUCENT ? mesh->color.a : 255;
    mesh->clipped =
        mesh->vertices.nearest < at->job->nearest || mesh->vertices.farthest > at->job->farthest;
    mesh->varies = at->job->frame->mesh || meshlet->features & KWI_PATCH_ATTRIBUTES;
    mesh->own_light = meshlet->material.shininess || at->job->tessellation->scene->owner->lighting;
    mesh->plain = !mesh->clipped && !mesh->varies &&
                  !(meshlet->features & (KWI_PATCH_CUT | KWI_PATCH_TRANSLUCENT));
    mesh->uniform = meshlet->flat && !mesh->varies;
    if (mesh->uniform) {
        const floats normal[3] = {splat(mesh->normals[0][0]), splat(mesh->normals[1][0]),
                                  splat(mesh->normals[2][0])};
        const pixels colors = shade_plain(at, mesh, normal, clamp(1 - 2 * lane_numbers(), -1, 1));
        mesh->side_colors[0] = colors[0];
        mesh->side_colors[1] = colors[1];
    }
}

/* The pixels that may have a sample inside the box of the vertices. */
INLINE kwi_rectangle pixels_around(const tile *at, const projected_meshlet *vertices) {
    const kwi_rectangle area = at->sampled;
    const floats across = {vertices->left - SAMPLE_MARGIN, vertices->right + SAMPLE_MARGIN},
                 down = {vertices->top - SAMPLE_MARGIN, vertices->bottom + SAMPLE_MARGIN};
    const ints x = pixels_after(across, area.left, area.right),
               y = pixels_after(down, area.top, area.bottom);
    return (kwi_rectangle){x[0], y[0], x[1], y[1]};
}

/* Whether every sample of the box is nearer than a depth. Meshlets come from near to far, so the
 * inside of an assembly is dropped here. The middle row is the likeliest to be open. */
INLINE bool is_hidden(const tile *at, kwi_rectangle box, float depth) {
    const int rows = divide_up(box.bottom - box.top, SPAN_HEIGHT);
    for (int i = 0, y = box.top + rows / 2 * SPAN_HEIGHT; i < rows;
         i++, y = y + SPAN_HEIGHT < box.bottom ? y + SPAN_HEIGHT : box.top) {
        ints open = {0};
        for (int x = box.left; x < box.right; x += SPAN_WIDTH) {
            floats depths[SAMPLES];
            load_depths(at, x, y, depths);
            const floats farthest =
                greater(greater(depths[0], depths[1]), greater(depths[2], depths[3]));
            open |= (farthest > depth) & (span_columns(splat(0)) < (float)(box.right - x));
        }
        if (any(open & (span_rows(splat(0)) < (float)(box.bottom - y)))) {
            return false;
        }
    }
    return true;
}

/* A span that starts in a box may end past it. */
INLINE void note_covered(tile *at, kwi_rectangle box) {
    at->covered = (kwi_rectangle){lesser_int(at->covered.left, box.left),
                                  lesser_int(at->covered.top, box.top),
                                  greater_int(at->covered.right, box.right + SPAN_WIDTH - 1),
                                  greater_int(at->covered.bottom, box.bottom + SPAN_HEIGHT - 1)};
}

/* `mesh` is working memory, in which what lies past the vertices is some number or other. */
static void draw_meshlet(tile *at, kwi_placed_meshlet placed, placed_mesh *mesh) {
    const kwi_raster_job *job = at->job;
    const kwi_meshlet *meshlet = &placed.chunk->meshlets.items[placed.item->meshlet.number];
    const float shift[2] = {0.5F * (float)(job->width - 1) - (float)at->x,
                            0.5F * (float)(job->height - 1) - (float)at->y};
    mesh->meshlet = meshlet;
    mesh->instance = kwi_job_instance(job, placed.item->meshlet.instance);
    mesh->tag =
        ~CHANNEL_BITS(3) | (uint32_t)kwi_face_tag(meshlet->entry, placed.item->meshlet.instance)
                               << CHANNEL_SHIFT(3);
    project_meshlet(job, placed.chunk, meshlet, placed.item->meshlet.instance, shift,
                    &mesh->vertices);
    const kwi_rectangle box = pixels_around(at, &mesh->vertices);
    const float nearest = mesh->vertices.nearest;
    const bool shows_on_a_tie = meshlet->features & KWI_PATCH_TRANSLUCENT;
    if (is_hidden(at, box,
                  shows_on_a_tie ? nearest - depth_slack(at, splat(nearest))[0] : nearest)) {
        return;
    }
    const int stride = meshlet->counts[1] + 1, cells = meshlet->counts[0] * stride - 1;
    span_list spans;
    spans.count = 0;
    int groups = 0;
    for (int cell = 0; cell < cells; cell += LANES) {
        floats steps[2];
        steps_of(meshlet, lane_numbers() + (float)cell, steps);
        const unsigned real = lanes_of((steps[0] < (float)meshlet->counts[0]) &
                                       (steps[1] < (float)meshlet->counts[1]));
        for (int half = 0; half < 2; half++) {
            triangle_corners corners;
            corners.vertices[0] = cell;
            corners.vertices[1] = cell + stride + half;
            corners.vertices[2] = half ? cell + 1 : cell + stride + 1;
            uint64_t lanes = cull_triangles(at, mesh, &corners) & real;
            if (!lanes) {
                continue;
            }
            if (groups == 0) {
                prepare_shading(at, placed.chunk, mesh);
                note_covered(at, box);
            }
            triangle_group *group = &mesh->groups[groups];
            set_up_edges(at, &corners, group);
            set_up_depths(mesh, &corners, group);
            set_up_attributes(mesh, &corners, group);
            while (lanes) {
                const int lane = take_lowest(&lanes);
                list_spans(at, mesh, groups * LANES + lane,
                           (kwi_rectangle){corners.left[lane], corners.top[lane],
                                           corners.right[lane], corners.bottom[lane]},
                           &spans);
            }
            groups++;
        }
    }
    if (spans.count) {
        draw_spans(at, mesh, &spans);
    }
}

#endif
