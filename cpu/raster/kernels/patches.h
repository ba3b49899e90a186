/* From the surface plan's entries to binned meshlets. It does what shaders/surface.tese does, for a
 * lane of vertices at once. */
#ifndef KNOTWORK_RASTER_KERNELS_PATCHES_H
#define KNOTWORK_RASTER_KERNELS_PATCHES_H

#include "cpu/raster/capture.h"
#include "cpu/raster/kernels/binning.h"
#include "cpu/raster/kernels/projection.h"

/* Normals that differ by less, in each coordinate, are lit alike to a fifth of a level of 255. */
#define SAME_NORMAL 5e-4F

enum {
    SHORT_SIDE = 7, /* cells: with as many along the other, a meshlet has all its vertices */
    LONG_SIDE = 15  /* a longer meshlet would meet more tiles */
};

/* Bernstein polynomials and their derivatives. Swapping s with t gives the same values, to the last
 * bit, in the other order. */
typedef struct basis {
    floats values[KWI_MAX_ORDER], slopes[KWI_MAX_ORDER];
} basis;

INLINE void basis_at(int degree, floats s, floats t, basis *found) {
    floats s_powers[KWI_MAX_ORDER], t_powers[KWI_MAX_ORDER];
    s_powers[0] = t_powers[0] = splat(1);
    for (int i = 1; i <= degree; i++) {
        s_powers[i] = s_powers[i - 1] * s;
        t_powers[i] = t_powers[i - 1] * t;
    }
    double binomial = 1;
    for (int i = 0; i <= degree; i++) {
        const int rest = degree - i;
        const floats rising = i ? (float)i * (s_powers[rest] * t_powers[i - 1]) : splat(0);
        const floats falling = rest ? (float)rest * (s_powers[rest - 1] * t_powers[i]) : splat(0);
        found->values[i] = (float)binomial * (s_powers[rest] * t_powers[i]);
        found->slopes[i] = (float)binomial * (rising - falling);
        binomial = binomial * rest / (i + 1);
    }
}

/* A homogeneous point, and its derivatives in u and in v. */
typedef struct patch_point {
    floats value[4], along_u[4], along_v[4];
} patch_point;

/* Points i and p-i are added as a pair, from the middle outward, so a border comes to the same bits
 * from either end. There every other row is multiplied by 0. */
INLINE void row_at(const kwi_texel *row, int degree, const basis *v, int c, floats *value,
                   floats *slope) {
    *value = *slope = splat(0);
    for (int j = degree / 2; j >= 0; j--) {
        const int other = degree - j;
        const floats first = splat(row[j].v[c]), second = splat(other > j ? row[other].v[c] : 0);
        *value += v->values[j] * first + v->values[other] * second;
        *slope = multiply_add(v->slopes[j], first, multiply_add(v->slopes[other], second, *slope));
    }
}

INLINE void evaluate_net(const kwi_texel *net, int degree_u, int degree_v, const floats s[2],
                         const floats t[2], patch_point *point) {
    basis u, v;
    basis_at(degree_u, s[0], t[0], &u);
    basis_at(degree_v, s[1], t[1], &v);
    const ptrdiff_t stride = degree_v + 1;
    for (int c = 0; c < 4; c++) {
        floats value = {0}, along_u = {0}, along_v = {0};
        for (int i = degree_u / 2; i >= 0; i--) {
            const int other = degree_u - i;
            floats first, first_slope, second = {0}, second_slope = {0};
            row_at(net + i * stride, degree_v, &v, c, &first, &first_slope);
            if (other > i) {
                row_at(net + other * stride, degree_v, &v, c, &second, &second_slope);
            }
            value += u.values[i] * first + u.values[other] * second;
            along_u =
                multiply_add(u.slopes[i], first, multiply_add(u.slopes[other], second, along_u));
            along_v = multiply_add(u.values[i], first_slope,
                                   multiply_add(u.values[other], second_slope, along_v));
        }
        point->value[c] = value;
        point->along_u[c] = along_u;
        point->along_v[c] = along_v;
    }
}

/* s is 1 - t, each way. */
NOT_INLINE void patch_at(const kwi_patch_entry *entry, const kwi_texel *net, const floats s[2],
                         const floats t[2], patch_point *point) {
    const int degree_u = kwi_entry_degree(entry, KW_U), degree_v = kwi_entry_degree(entry, KW_V);
    if (degree_u == 3 && degree_v == 3) {
        evaluate_net(net, 3, 3, s, t, point);
    } else {
        evaluate_net(net, degree_u, degree_v, s, t, point);
    }
}

/* Su x Sv as a unit vector. It is zero, and left out of the mask, where that is lost in rounding.
 */
INLINE ints normal_of(const patch_point *at, floats normal[3]) {
    const floats inverse = 1 / at->value[3];
    floats u[3], v[3];
    for (int c = 0; c < 3; c++) {
        const floats back = -at->value[c] * inverse;
        u[c] = multiply_add(back, at->along_u[3], at->along_u[c]);
        v[c] = multiply_add(back, at->along_v[3], at->along_v[c]);
    }
    const floats size = square_root(greater(dot3(u, u), dot3(v, v)));
    const floats unit = 1 / greater(size, splat(1e-30F));
    for (int c = 0; c < 3; c++) {
        u[c] *= unit;
        v[c] *= unit;
    }
    for (int c = 0; c < 3; c++) {
        normal[c] = u[(c + 1) % 3] * v[(c + 2) % 3] - u[(c + 2) % 3] * v[(c + 1) % 3];
    }
    const floats length = square_root(dot3(normal, normal)), scale = 1 / length;
    const ints found = length * size > 1e-5F * (square_root(dot3(at->value, at->value)) + size);
    for (int c = 0; c < 3; c++) {
        normal[c] = only(found, normal[c] * scale);
    }
    return found;
}

/* At a pole the normal is taken from a little inside: a twentieth of a cell, or else 0.4 of one. */
NOT_INLINE void mend_normals(const kwi_patch_entry *entry, const kwi_texel *net, const floats t[2],
                             ints found, floats normal[3]) {
    for (int attempt = 0; attempt < 2 && any(~found); attempt++) {
        floats inside[2], rest[2], other[3];
        for (int d = 0; d < 2; d++) {
            const float inset =
                (attempt ? 0.4F : 0.05F) * (d ? 1.1F : 1) / (float)kwi_entry_level(entry, d);
            inside[d] = t[d] + choose(t[d] < 0.5F, splat(inset), splat(-inset));
            rest[d] = 1 - inside[d];
        }
        patch_point point;
        patch_at(entry, net, rest, inside, &point);
        const ints now = normal_of(&point, other);
        for (int c = 0; c < 3; c++) {
            normal[c] = choose(found, normal[c], other[c]);
        }
        found |= now;
    }
}

static void evaluate_meshlet(kwi_meshlet *meshlet, float *vertices) {
    const kwi_patch_entry *entry = meshlet->entry;
    const ptrdiff_t length = row_length_of(meshlet);
    const bool piece = meshlet->features & KWI_PATCH_PIECE;
    const int degrees[2] = {kwi_entry_degree(entry, KW_U), kwi_entry_degree(entry, KW_V)};
    const kwi_texel *net = meshlet->record + 1,
                    *normal_net = piece ? net + kwi_patch_point_count(degrees) : net;
    const floats last = splat((float)(kwi_meshlet_vertex_count(meshlet) - 1));
    ints bent = {0};
    for (ptrdiff_t i = 0; i < length; i += LANES) {
        floats done[2], s[2], t[2], normal[3];
        steps_of(meshlet, lesser(lane_numbers() + (float)i, last), done);
        for (int d = 0; d < 2; d++) {
            const float steps = (float)kwi_entry_level(entry, d);
            done[d] += (float)meshlet->first[d];
            t[d] = done[d] / steps;
            s[d] = (steps - done[d]) / steps;
        }
        patch_point point;
        patch_at(entry, net, s, t, &point);
        const floats inverse = piece ? splat(1) : 1 / point.value[3];
        for (int c = 0; c < 3; c++) {
            store(vertices + (POINT_ROWS + c) * length + i, point.value[c] * inverse);
        }
        if (piece) {
            store(vertices + PIECE_W_ROW * length + i, point.value[3]);
            patch_at(entry, normal_net, s, t, &point);
        }
        const ints found = normal_of(&point, normal);
        if (any(~found)) {
            mend_normals(entry, normal_net, t, found, normal);
        }
        for (int c = 0; c < 3; c++) {
            float *row = vertices + (NORMAL_ROWS + c) * length;
            store(row + i, normal[c]);
            bent |= magnitude(normal[c] - row[0]) > SAME_NORMAL;
        }
    }
    meshlet->flat = !any(bent);
}

static void bin_meshlet(const kwi_raster_job *job, kwi_chunk *chunk, uint32_t instance) {
    const size_t number = chunk->meshlets.count - 1;
    const kwi_meshlet *meshlet = &chunk->meshlets.items[number];
    projected_meshlet projected;
    project_meshlet(job, chunk, meshlet, instance, (const float[2]){0, 0}, &projected);
    if (job->capture) {
        chunk->out_of_memory |= !kwi_raster_capture_meshlet(job, meshlet, instance, projected.x,
                                                            projected.y, projected.inverse_w);
        return;
    }
    const float x = 0.5F * (float)job->width, y = 0.5F * (float)job->height,
                apron = (float)job->apron;
    const kwi_rectangle tiles = {
        tile_at(projected.left + x - apron, KWI_BIN_WIDTH, job->columns),
        tile_at(projected.top + y - apron, KWI_BIN_HEIGHT, job->rows),
        tile_after(projected.right + x + apron, KWI_BIN_WIDTH, job->columns),
        tile_after(projected.bottom + y + apron, KWI_BIN_HEIGHT, job->rows)};
    const kwi_bin_item item = {.kind = KWI_ITEM_MESHLET,
                               .meshlet = {(uint32_t)number, instance, projected.nearest}};
    for (int row = tiles.top; row < tiles.bottom; row++) {
        for (int column = tiles.left; column < tiles.right; column++) {
            chunk->out_of_memory |=
                !kwi_bins_add(&chunk->bins, tile_number(job, column, row), item);
        }
    }
}

static void add_meshlet(const kwi_raster_job *job, kwi_chunk *chunk, const kwi_patch_draw *draw,
                        kwi_meshlet meshlet) {
    const size_t rows = meshlet.features & KWI_PATCH_PIECE ? PIECE_W_ROW + 1 : PIECE_W_ROW;
    meshlet.vertices = chunk->vertices.count;
    const size_t end = meshlet.vertices + rows * (size_t)row_length_of(&meshlet);
    if (!KWI_RESERVE(chunk->vertices, end) ||
        !KWI_RESERVE(chunk->meshlets, chunk->meshlets.count + 1)) {
        chunk->out_of_memory = true;
        return;
    }
    evaluate_meshlet(&meshlet, chunk->vertices.items + meshlet.vertices);
    chunk->vertices.count = end;
    chunk->meshlets.items[chunk->meshlets.count++] = meshlet;
    for (size_t i = draw->instances.first; i < draw->instances.end; i++) {
        bin_meshlet(job, chunk, meshlet.entry->instance + job->surfaces->instance_numbers.items[i]);
    }
}

/* Cuts the entry's block of cells into meshlets of about one size. */
static void add_entry(const kwi_raster_job *job, kwi_chunk *chunk, const kwi_patch_draw *draw,
                      const kwi_patch_entry *entry, const kwi_raster_mipmap *texture) {
    const uint8_t *counts = entry->counts;
    const int shorter = counts[1] < counts[0];
    int parts[2];
    parts[shorter] = divide_up(counts[shorter], SHORT_SIDE);
    const int longest = KWI_MESHLET_VERTICES / (divide_up(counts[shorter], parts[shorter]) + 1) - 1;
    parts[!shorter] = divide_up(counts[!shorter], lesser_int(longest, LONG_SIDE));
    kwi_meshlet meshlet = {entry, kwi_job_texels(job, KW_SURFACE, entry->record), texture,
                           .features = draw->features, .material = draw->material};
    for (int n = 0; n < parts[0] * parts[1]; n++) {
        for (int d = 0; d < 2; d++) {
            const int part = d ? n % parts[1] : n / parts[1], first = counts[d] * part / parts[d];
            meshlet.first[d] = (uint8_t)(entry->first[d] + first);
            meshlet.counts[d] = (uint8_t)(counts[d] * (part + 1) / parts[d] - first);
        }
        assert(kwi_meshlet_vertex_count(&meshlet) <= KWI_MESHLET_VERTICES);
        add_meshlet(job, chunk, draw, meshlet);
    }
}

static void tessellate_surfaces(const kwi_raster_job *job, kwi_chunk *chunk) {
    const kwi_surface_plan *plan = job->surfaces;
    for (size_t i = chunk->start.group; i <= chunk->end.group; i++) {
        const kwi_patch_draw *draw = &plan->draws.items[i];
        const kwi_raster_mipmap *texture =
            draw->texture ? kwi_raster_mipmap_of(job->mipmaps, draw->texture) : NULL;
        const kwi_index_range members = kwi_chunk_members(chunk, i, draw->count);
        for (size_t k = members.first; k < members.end && !chunk->out_of_memory; k++) {
            add_entry(job, chunk, draw, &plan->entries.items[draw->first + k], texture);
        }
    }
}

#endif
