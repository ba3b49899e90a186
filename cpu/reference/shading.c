#include "cpu/reference/shading.h"

#include <string.h>

static const kwi_surface_item *item_of(const kwi_facet_shader *shader,
                                       const kwi_facet_setup *setup) {
    return &shader->scene->surfaces.items[setup->facet->surface];
}

static void load_spans(kwi_facet_shader *shader, const kw_surface *surface,
                       const uint32_t spans[2]) {
    kwi_projected_spans *shape = &shader->shape;
    if (shape->surface == surface && shape->spans[0] == spans[0] && shape->spans[1] == spans[1]) {
        return;
    }
    shape->surface = surface;
    shape->spans[0] = spans[0];
    shape->spans[1] = spans[1];
    double origin[3], size = 1e-300, heaviest = 0;
    kwi_surface_span_origin(surface, shape->spans, origin);
    kwi_surface_span_net(surface, shape->spans, origin, shape->net);
    kwi_surface_span_attributes(surface, shape->spans, shader->attributes);
    const size_t count = 4 * kwi_order_of(surface, KW_U) * kwi_order_of(surface, KW_V);
    for (size_t i = 0; i < count; i++) {
        double *most = i % 4 == 3 ? &heaviest : &size;
        *most = kwi_max(*most, fabs(shape->net[i]));
    }
    for (size_t i = 0; i < count; i++) {
        shape->net[i] /= i % 4 == 3 ? heaviest : size;
    }
}

/* With A = w S, a tangent is along A' - S w'. Returns how far floats could turn the normal. */
static double find_normal(const kwi_projected_spans *shape, const double at[2], double normal[3]) {
    const kw_surface *surface = shape->surface;
    double rows[2][4 * KWI_MAX_ORDER], basis_values[2][KWI_MAX_ORDER], point[4], tangents[2][4];
    for (int order = 0; order < 2; order++) {
        kwi_spans_row(shape, at[0], order, rows[order]);
        kwi_spans_basis(shape, KW_V, at[1], order, basis_values[order]);
    }
    kwi_weighted_sum(basis_values[0], kwi_order_of(surface, KW_V), rows[0], 4, point);
    for (int d = 0; d < 2; d++) {
        const double *knots = surface->bases[d].knots + shape->spans[d];
        kwi_weighted_sum(basis_values[d], kwi_order_of(surface, KW_V), rows[!d], 4, tangents[d]);
        for (int c = 0; c < 3; c++) {
            tangents[d][c] = (tangents[d][c] - point[c] / point[3] * tangents[d][3]) *
                             (knots[1] - knots[0]) / point[3];
        }
    }
    kwi_cross3(tangents[0], tangents[1], normal);
    /* Floats round each tangent by some 64 times 2^-24 of the net's size, which is 1. */
    const double noise = 4e-6 * (kwi_length3(tangents[0]) + kwi_length3(tangents[1]) + 1e-3);
    const double normal_error = noise / kwi_normalize3(normal);
    if (!(normal_error < 100)) {
        kwi_surface_span_point(surface, shape->spans, at, point, normal);
    }
    return normal_error < 0.01 ? normal_error : 2; /* at a pole any nearby normal is as right */
}

static void prepare(kwi_facet_shader *shader, const kwi_facet_setup *setup) {
    if (shader->ready) {
        return;
    }
    shader->ready = true;
    const kwi_facet *facet = setup->facet;
    const double(*axes)[3] = shader->frame->normal_rows;
    load_spans(shader, &item_of(shader, setup)->surface, facet->spans);
    for (int i = 0; i < 3; i++) {
        double normal[3];
        shader->normal_errors[i] = find_normal(&shader->shape, facet->corners[i].at, normal);
        for (int c = 0; c < 3; c++) {
            shader->normals[i][c] = kwi_dot3(axes[c], normal);
        }
    }
    /* Su x Sv faces the eye where u turns to v anticlockwise, unless the view is a mirror's. */
    double third[3];
    kwi_cross3(axes[0], axes[1], third);
    const double uv_area = kwi_facet_uv_area(facet) * kwi_dot3(third, axes[2]);
    const bool away = uv_area != 0 ? (uv_area > 0) == setup->clockwise : shader->normals[1][2] < 0;
    for (int i = 0; away && i < 9; i++) {
        shader->normals[i / 3][i % 3] *= -1;
    }
}

/* The least (end 0) or the most (1) cosine between a direction and a normal that is within an angle
 * of `n`. `turn` is the cosine and the sine of that angle. */
static double extreme_cosine(const double n[3], const double direction[3], const double turn[2],
                             int end) {
    const double sign = end ? 1 : -1, cosine = sign * kwi_dot3(n, direction);
    return sign * (cosine >= turn[0]
                       ? 1
                       : cosine * turn[0] + sqrt(kwi_max(1 - cosine * cosine, 0)) * turn[1]);
}

static double whole_power(double base, unsigned exponent) {
    double power = 1;
    for (; exponent; exponent /= 2) {
        power *= exponent % 2 ? base : 1;
        base *= base;
    }
    return power;
}

/* `base` has the least and the most of the unlit colour, from 0 to 1. */
static kwi_color_range lit_range(const kwi_eye_lighting *lighting, kw_material material,
                                 double base[2][4], const double n[3], const double turn[2]) {
    material = kwi_material_or_default(material);
    const double specular[3] = {material.specular.r, material.specular.g, material.specular.b};
    kwi_color_range range;
    for (int end = 0; end < 2; end++) {
        const double sky = lighting->sky * extreme_cosine(n, (const double[3]){0, 1, 0}, turn, end);
        double sums[3];
        for (int c = 0; c < 3; c++) {
            sums[c] = 255 * base[end][c] * (lighting->ambient[c] + sky);
        }
        for (const kwi_eye_light *light = lighting->lights;
             light < lighting->lights + lighting->count; light++) {
            const double diffuse = kwi_max(extreme_cosine(n, light->direction, turn, end), 0);
            const double shine = whole_power(
                kwi_max(extreme_cosine(n, light->halfway, turn, end), 0), material.shininess);
            for (int c = 0; c < 3; c++) {
                sums[c] += 255 * base[end][c] * light->diffuse[c] * diffuse +
                           specular[c] * light->specular[c] * shine;
            }
        }
        for (int c = 0; c < 4; c++) {
            (end ? range.high : range.low)[c] =
                (float)kwi_clamp(c < 3 ? sums[c] : 255 * base[end][3], 0, 255);
        }
    }
    return range;
}

static void start_base(const kw_scene *scene, kw_color color, double base[2][4]) {
    color = scene->lighting ? color : kwi_color_lifted(color);
    const double plain[4] = {color.r / 255.0, color.g / 255.0, color.b / 255.0, color.a / 255.0};
    memcpy(base[0], plain, sizeof plain);
    memcpy(base[1], plain, sizeof plain);
}

kwi_color_range kwi_flat_color(const kw_scene *scene, const kwi_frame *frame, kw_color color,
                               kw_material material, const double normal[3]) {
    const kwi_eye_lighting lighting = kwi_eye_lighting_of(scene, frame);
    double base[2][4];
    start_base(scene, color, base);
    return lit_range(&lighting, material, base, normal, (const double[2]){1, 0});
}

typedef struct attribute_sample {
    double color[4], texel[2];
} attribute_sample;

/* The colour and texture coordinates `step` pixels along an axis from the point. */
static attribute_sample attributes_near(const kwi_facet_shader *shader,
                                        const kwi_facet_setup *setup, const kwi_facet_point *point,
                                        int axis, double step) {
    const kwi_surface_item *item = item_of(shader, setup);
    const kw_surface *surface = &item->surface;
    const kwi_facet_corner *corners = setup->facet->corners;
    const kwi_region domain = kwi_surface_domain(surface);
    double at[2], basis_values[2][KWI_MAX_ORDER], row[KWI_ATTRIBUTE_DIMENSION * KWI_MAX_ORDER];
    double value[KWI_ATTRIBUTE_DIMENSION] = {1, 1, 1, 1, 0, 0, 1};
    for (int d = 0; d < 2; d++) {
        double gradient[2];
        kwi_facet_gradient(point, corners[0].at[d], corners[1].at[d], corners[2].at[d], gradient);
        at[d] = point->at[d] + step * gradient[axis];
    }
    if (surface->uv || surface->control.colors) {
        kwi_spans_basis(&shader->shape, KW_U, at[0], 0, basis_values[0]);
        kwi_spans_basis(&shader->shape, KW_V, at[1], 0, basis_values[1]);
        kwi_weighted_sum(basis_values[0], kwi_order_of(surface, KW_U), shader->attributes,
                         KWI_ATTRIBUTE_DIMENSION * kwi_order_of(surface, KW_V), row);
        kwi_weighted_sum(basis_values[1], kwi_order_of(surface, KW_V), row, KWI_ATTRIBUTE_DIMENSION,
                         value);
    }
    attribute_sample found = {0};
    for (int c = 0; c < 4; c++) {
        found.color[c] = kwi_clamp(value[c] / value[6], 0, 1);
    }
    for (int d = 0; item->style.texture && d < 2; d++) {
        const double *side = domain.sides[d];
        const double fraction =
            surface->uv ? value[4 + d] / value[6] : (at[d] - side[0]) / (side[1] - side[0]);
        found.texel[d] = d ? (1 - fraction) * item->style.texture->height
                           : fraction * item->style.texture->width;
    }
    return found;
}

/* Multiplies the bounds by the texture's. A trilinear filter's coarser level has texels of up to
 * two footprints, and reads 1.5 of those away; OpenGL lets the level be estimated a little high
 * (4.6, section 8.14.1), which makes it 5 footprints. */
static void apply_texture(const kwi_mipmap *mipmap, const attribute_sample *here, double footprint,
                          double radius, double bounds[2][4]) {
    double color[4], low[4], high[4];
    kwi_mipmap_sample(mipmap, here->texel, footprint, color);
    if (radius > 0) {
        kwi_mipmap_range(mipmap, here->texel, 1 + (5 + 2 * radius) * footprint, low, high);
    }
    for (int c = 0; c < 4; c++) {
        if (radius == 0) {
            low[c] = high[c] = color[c];
        } else if (footprint < 0.5) { /* magnified, and so bilinear on any driver */
            const double slack = (high[c] - low[c]) * (4 * radius * footprint + 0.02);
            low[c] = kwi_max(low[c], color[c] - slack);
            high[c] = kwi_min(high[c], color[c] + slack);
        }
        bounds[0][c] *= low[c];
        bounds[1][c] *= high[c];
    }
}

/* The least and the most that the unlit colour is within `radius` pixels. */
static void find_base(const kwi_facet_shader *shader, const kwi_facet_setup *setup,
                      const kwi_facet_point *point, double radius, double bounds[2][4]) {
    const kwi_surface_item *item = item_of(shader, setup);
    start_base(shader->scene, kwi_item_base_color(item), bounds);
    if (!item->style.texture && !item->surface.control.colors) {
        return;
    }
    const attribute_sample here = attributes_near(shader, setup, point, 0, 0);
    double footprint = 0, changes[4] = {0};
    for (int i = 0; i < (radius > 0 ? 4 : item->style.texture ? 2 : 0); i++) {
        const attribute_sample next = attributes_near(shader, setup, point, i % 2, i < 2 ? 1 : -1);
        footprint = kwi_max(
            footprint, kwi_length2(next.texel[0] - here.texel[0], next.texel[1] - here.texel[1]));
        for (int c = 0; c < 4; c++) {
            changes[c] += radius * fabs(next.color[c] - here.color[c]);
        }
    }
    for (int c = 0; c < 4; c++) {
        bounds[0][c] *= kwi_max(here.color[c] - changes[c], 0);
        bounds[1][c] *= kwi_min(here.color[c] + changes[c], 1);
    }
    if (item->style.texture) {
        apply_texture(kwi_mipmap_of(shader->mipmaps, item->style.texture), &here, footprint, radius,
                      bounds);
    }
}

/* How far the interpolated normal can move within `radius` pixels. */
static double normal_change(const kwi_facet_shader *shader, const kwi_facet_point *point,
                            double radius) {
    const double(*normals)[3] = shader->normals;
    double squares = 0, normal_error = 0;
    for (int i = 0; i < 3; i++) {
        double gradient[2];
        kwi_facet_gradient(point, normals[0][i], normals[1][i], normals[2][i], gradient);
        squares += gradient[0] * gradient[0] + gradient[1] * gradient[1];
        normal_error += shader->normal_errors[i] *
                        (point->barycentric[i] +
                         radius * kwi_length2(point->slopes[0][i], point->slopes[1][i]));
    }
    return radius * sqrt(squares) + normal_error;
}

kwi_color_range kwi_facet_color_range(kwi_facet_shader *shader, const kwi_facet_setup *setup,
                                      const kwi_facet_point *point, double radius) {
    double base[2][4], n[3] = {0};
    prepare(shader, setup);
    find_base(shader, setup, point, radius, base);
    for (int i = 0; i < 9; i++) {
        n[i % 3] += point->barycentric[i / 3] * shader->normals[i / 3][i % 3];
    }
    const double length = kwi_normalize3(n);
    const double sine = radius > 0 ? normal_change(shader, point, radius) / length : 0;
    /* Rounding can turn a sliver over, and so can a w that is taken from past its horizon. */
    const bool steady = radius == 0 || (sine < 1 && setup->thickness > 0.04 &&
                                        radius * point->foreshortening < 0.5);
    const double turn[2] = {steady ? sqrt(1 - sine * sine) : -1, steady ? sine : 0};
    return lit_range(&shader->lighting, item_of(shader, setup)->style.material, base, n, turn);
}
