/* Colours and lights a surface, once for each pixel, as shaders/surface.frag does. Channels are
 * from 0 to 255 here. */
#ifndef KNOTWORK_RASTER_KERNELS_SHADING_H
#define KNOTWORK_RASTER_KERNELS_SHADING_H

#include "cpu/raster/kernels/fragments.h"

/* Unit vectors in the eye's axes: a key light, a fill light, and half way from the key to the eye.
 */
static const float key_light[3] = {-0.349546F, 0.549286F, 0.759014F};
static const float fill_light[3] = {0.702675F, -0.200764F, 0.682599F};
static const float half_way[3] = {-0.186361F, 0.292853F, 0.937820F};

/* With the default lights and material. The normal may have any length. `side` turns it toward the
 * eye. */
INLINE void apply_light(const floats normal[3], floats side, floats channels[3]) {
    const floats scale = side / square_root(dot3(normal, normal) + 1e-36F), none = {0};
    const floats n[3] = {normal[0] * scale, normal[1] * scale, normal[2] * scale};
    floats light = multiply_add(greater(n[1], splat(-1)), splat(0.10F), splat(0.30F));
    light = multiply_add(greater(dot_constant(n, key_light), none), splat(0.52F), light);
    light = multiply_add(greater(dot_constant(n, fill_light), none), splat(0.20F), light);
    /* Under the bound, the 32nd power would be a denormal number, which is slow. */
    floats shine = greater(dot_constant(n, half_way), splat(0.1F));
    for (int squaring = 0; squaring < 5; squaring++) {
        shine *= shine;
    }
    shine *= 41;
    for (int c = 0; c < 3; c++) {
        channels[c] = lesser(multiply_add(channels[c], light, shine), splat(255));
    }
}

/* By squaring. What would become a denormal number, which is slow, is 0. */
INLINE floats whole_power(floats base, unsigned exponent) {
    floats power = splat(1);
    for (; exponent; exponent /= 2, base *= base) {
        base = only(base > 1e-9F, base);
        power = exponent % 2 ? only(power > 1e-9F, power) * base : power;
    }
    return power;
}

INLINE floats along_direction(const floats n[3], const double direction[3]) {
    const float axis[3] = {(float)direction[0], (float)direction[1], (float)direction[2]};
    return greater(dot_constant(n, axis), splat(0));
}

/* The same with any. */
NOT_INLINE void apply_own_light(const kwi_eye_lighting *lighting, kw_material material,
                                const floats normal[3], floats side, floats channels[3]) {
    const floats scale = side / square_root(dot3(normal, normal) + 1e-36F);
    const floats n[3] = {normal[0] * scale, normal[1] * scale, normal[2] * scale};
    const float specular[3] = {material.specular.r, material.specular.g, material.specular.b};
    floats sums[3];
    for (int c = 0; c < 3; c++) {
        sums[c] = channels[c] *
                  ((float)lighting->ambient[c] + (float)lighting->sky * greater(n[1], splat(-1)));
    }
    for (const kwi_eye_light *light = lighting->lights; light < lighting->lights + lighting->count;
         light++) {
        const floats diffuse = along_direction(n, light->direction),
                     shine = whole_power(along_direction(n, light->halfway), material.shininess);
        for (int c = 0; c < 3; c++) {
            sums[c] += channels[c] * diffuse * (float)light->diffuse[c] +
                       shine * (specular[c] * (float)light->specular[c]);
        }
    }
    for (int c = 0; c < 3; c++) {
        channels[c] = lesser(sums[c], splat(255));
    }
}

INLINE void light_mesh(const tile *at, const placed_mesh *mesh, const floats normal[3], floats side,
                       floats channels[3]) {
    if (mesh->own_light) {
        apply_own_light(&at->job->lighting, kwi_material_or_default(mesh->meshlet->material),
                        normal, side, channels);
    } else {
        apply_light(normal, side, channels);
    }
}

INLINE void base_channels(const placed_mesh *mesh, floats channels[4]) {
    const kw_color color = mesh->color;
    channels[0] = splat(color.r);
    channels[1] = splat(color.g);
    channels[2] = splat(color.b);
    channels[3] = splat(color.a);
}

INLINE pixels premultiplied(const placed_mesh *mesh, const floats channels[4]) {
    const bool opaque = !(mesh->meshlet->features & KWI_PATCH_TRANSLUCENT);
    const floats alpha = opaque ? splat(255) : channels[3], share = alpha * (1.0F / 255);
    return pack_channels(
        (const floats[4]){channels[0] * share, channels[1] * share, channels[2] * share, alpha});
}

/* The tensor product of every other texel of a net. */
INLINE void net_of_texels(const kwi_patch_entry *entry, const kwi_texel *first,
                          const floats place[2], floats sums[4]) {
    const int degree_u = kwi_entry_degree(entry, KW_U), degree_v = kwi_entry_degree(entry, KW_V);
    floats factor = splat(1);
    memset(sums, 0, 4 * sizeof *sums);
    for (int i = 0; i <= degree_u; i++) {
        floats row[4];
        bezier_of_texels(first + (ptrdiff_t)2 * i * (degree_v + 1), 2, degree_v, place[1], row);
        for (int c = 0; c < 4; c++) {
            sums[c] = multiply_add(sums[c], 1 - place[0], factor * row[c]);
        }
        factor *= place[0] * ((float)(degree_u - i) / (float)(i + 1));
    }
}

/* The texture's s and t at a place of the whole patch, and the weight there. */
NOT_INLINE floats texture_place(const kwi_patch_entry *entry, const kwi_texel *attributes,
                                const floats place[2], floats found[2]) {
    floats mapped[4];
    net_of_texels(entry, attributes + 2, place, mapped);
    for (int d = 0; d < 2; d++) {
        found[d] = attributes->v[d] + place[d] * attributes->v[2 + d] + mapped[d] / mapped[2];
    }
    return mapped[2];
}

/* The parameters at each pixel, and how they change along the row and down the column. */
typedef struct pixel_places {
    floats here[2], slopes[2][2];
} pixel_places;

/* The derivatives of (sum e q u) / (sum e q), with q = 1/W. */
INLINE pixel_places places_of(const triangle *shape, const floats edges[3]) {
    pixel_places places = {0};
    const floats scale = 1 / parameters_at(shape, edges, places.here);
    for (int d = 0; d < 2; d++) {
        for (int i = 0; i < 3; i++) {
            const floats rise =
                OWN(shape, inverse_w[i]) * (OWN(shape, parameters[d][i]) - places.here[d]) * scale;
            places.slopes[0][d] += OWN(shape, a[i]) * rise;
            places.slopes[1][d] += OWN(shape, b[i]) * rise;
        }
    }
    return places;
}

/* The texels that a pixel spans. Differences are taken over a pixel, and toward the patch's middle;
 * or over less, where the patch is too small for that. */
INLINE floats footprint_of(const kwi_meshlet *meshlet, const kwi_texel *attributes,
                           const pixel_places *places, const floats centre[2]) {
    const kw_image *image = meshlet->texture->image;
    floats most = {0};
    for (int axis = 0; axis < 2; axis++) {
        const floats *slopes = places->slopes[axis];
        const floats step =
            lesser(0.01F / greater(magnitude(slopes[0]), magnitude(slopes[1])), splat(1));
        const floats moved[2] = {places->here[0] + step * slopes[0],
                                 places->here[1] + step * slopes[1]};
        floats other[2];
        texture_place(meshlet->entry, attributes, moved, other);
        const floats square = squared_length((other[0] - centre[0]) * (float)image->width,
                                             (other[1] - centre[1]) * (float)image->height);
        most = greater(square_root(square) / step, most);
    }
    return most;
}

/* The points' colours and the texture, evaluated at these very pixels. */
INLINE void apply_attributes(const tile *at, const kwi_meshlet *meshlet, pixel_places places,
                             uint64_t lanes, floats channels[4]) {
    const kwi_texel *attributes = kwi_job_texels(at->job, KW_SURFACE, meshlet->entry->attributes);
    for (int d = 0; d < 2; d++) {
        const bool piece = meshlet->features & KWI_PATCH_PIECE;
        const float start = piece ? meshlet->record->v[d] : 0,
                    size = piece ? meshlet->record->v[2 + d] : 1;
        places.here[d] = clamp(start + size * places.here[d], 0, 1);
        places.slopes[0][d] *= size;
        places.slopes[1][d] *= size;
    }
    floats colors[4], mapped[2];
    const floats weight = texture_place(meshlet->entry, attributes, places.here, mapped);
    net_of_texels(meshlet->entry, attributes + 1, places.here, colors);
    for (int c = 0; c < 4; c++) {
        channels[c] *= clamp(colors[c] / weight, 0, 1);
    }
    if (!meshlet->texture) {
        return;
    }
    const floats footprint = footprint_of(meshlet, attributes, &places, mapped);
    while (lanes) {
        const int lane = take_lowest(&lanes);
        float texel[4];
        kwi_raster_mipmap_sample(meshlet->texture,
                                 (const float[2]){mapped[0][lane], 1 - mapped[1][lane]},
                                 footprint[lane], texel);
        for (int c = 0; c < 4; c++) {
            channels[c][lane] *= lesser1(texel[c], 1);
        }
    }
}

/* Darkens the pixel beside each side of a cell. */
INLINE floats cell_outline(const kwi_patch_entry *entry, const pixel_places *places) {
    floats nearest = splat(1);
    for (int d = 0; d < 2; d++) {
        const float level = (float)kwi_entry_level(entry, d);
        const floats cells = clamp(places->here[d], 0, 1) * level;
        const floats gap = magnitude(cells - to_floats(to_ints(cells + 0.5F)));
        const floats pixel = magnitude(places->slopes[0][d]) + magnitude(places->slopes[1][d]);
        nearest = lesser(gap / (pixel * level + 1e-20F), nearest);
    }
    return 0.35F + 0.65F * nearest;
}

NOT_INLINE pixels shade_varying(const tile *at, const triangle *shape, const fragments *found) {
    const kwi_meshlet *meshlet = shape->mesh->meshlet;
    floats edges[3], normal[3], channels[4];
    edges_at_centroid(shape, found, edges);
    const pixel_places places = places_of(shape, edges);
    base_channels(shape->mesh, channels);
    if (meshlet->features & KWI_PATCH_ATTRIBUTES) {
        apply_attributes(at, meshlet, places, lanes_of(pixels_won(found)), channels);
    }
    normal_at(shape, edges, normal);
    light_mesh(at, shape->mesh, normal, OWN(shape, side), channels);
    const floats outline = at->job->frame->mesh ? cell_outline(meshlet->entry, &places) : splat(1);
    for (int c = 0; c < 3; c++) {
        channels[c] *= outline;
    }
    return premultiplied(shape->mesh, channels);
}

INLINE pixels shade_plain(const tile *at, const placed_mesh *mesh, const floats normal[3],
                          floats side) {
    floats channels[4];
    base_channels(mesh, channels);
    light_mesh(at, mesh, normal, side, channels);
    return premultiplied(mesh, channels);
}

INLINE pixels uniform_color(const triangle *shape) {
    return shape->mesh->side_colors[shape->group->side[shape->lane] < 0] + (pixels){0};
}

/* Premultiplied. Only the pixels that were won count. */
INLINE pixels shade(const tile *at, const triangle *shape, const fragments *found) {
    const placed_mesh *mesh = shape->mesh;
    if (mesh->uniform) {
        return uniform_color(shape);
    }
    if (mesh->varies) {
        return shade_varying(at, shape, found);
    }
    floats edges[3], normal[3];
    edges_at_centroid(shape, found, edges);
    normal_at(shape, edges, normal);
    return shade_plain(at, mesh, normal, OWN(shape, side));
}

#endif
