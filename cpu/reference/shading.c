#include "cpu/reference/shading.h"

#include "cpu/base/image.h"

#include <string.h>

/* The unit vectors along (-0.35, 0.55, 0.76) and (0.7, -0.2, 0.68), and that halfway between the
 * first and the eye. */
static const double key_light[3] = {-0.349546, 0.549286, 0.759014};
static const double fill_light[3] = {0.702675, -0.200764, 0.682599};
static const double halfway[3] = {-0.186361, 0.292853, 0.937820};

/* Over all normals: the least and most light, and the fastest that light and gloss change. */
#define DARKEST 0.2
#define BRIGHTEST 1.0
#define LIGHT_SLOPE 0.7
#define GLOSS 0.16
#define GLOSS_SLOPE 0.56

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

/* Returns the length that the interpolated normal had. */
static double find_light(const kwi_facet_shader *shader, const kwi_facet_point *point,
                         double *light, double *gloss) {
    double n[3] = {0};
    for (int i = 0; i < 9; i++) {
        n[i % 3] += point->barycentric[i / 3] * shader->normals[i / 3][i % 3];
    }
    const double length = kwi_normalize3(n);
    *light = 0.30 + 0.10 * n[1] + 0.52 * kwi_max(kwi_dot3(n, key_light), 0) +
             0.20 * kwi_max(kwi_dot3(n, fill_light), 0);
    double power = kwi_max(kwi_dot3(n, halfway), 0);
    for (int i = 0; i < 5; i++) {
        power *= power;
    }
    *gloss = GLOSS * power;
    return length;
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
    const kw_color base = kwi_item_base_color(item);
    const double plain[4] = {base.r / 255.0, base.g / 255.0, base.b / 255.0, base.a / 255.0};
    memcpy(bounds[0], plain, sizeof plain);
    memcpy(bounds[1], plain, sizeof plain);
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

static void over_background(const kwi_facet_shader *shader, const double base[3], double alpha,
                            double light, double gloss, double color[4]) {
    const kw_color under = alpha < 1 ? kwi_premultiply(shader->frame->background) : (kw_color){0};
    const double behind[4] = {under.r, under.g, under.b, under.a};
    for (int c = 0; c < 4; c++) {
        const double lit = c < 3 ? kwi_clamp(base[c] * light + gloss, 0, 1) : 1;
        color[c] = 255 * lit * alpha + behind[c] * (1 - alpha);
    }
}

kw_color kwi_facet_color(kwi_facet_shader *shader, const kwi_facet_setup *setup,
                         const kwi_facet_point *point) {
    double base[2][4], light = 0, gloss = 0, color[4];
    prepare(shader, setup);
    find_base(shader, setup, point, 0, base);
    find_light(shader, point, &light, &gloss);
    over_background(shader, base[0], base[0][3], light, gloss, color);
    return (kw_color){(uint8_t)(color[0] + 0.5), (uint8_t)(color[1] + 0.5),
                      (uint8_t)(color[2] + 0.5), (uint8_t)(color[3] + 0.5)};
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
    double base[2][4], light = 0, gloss = 0;
    prepare(shader, setup);
    find_base(shader, setup, point, radius, base);
    const double length = find_light(shader, point, &light, &gloss);
    const double sine = normal_change(shader, point, radius) / length;
    /* Rounding can turn a sliver over, and so can a w that is taken from past its horizon. */
    const bool steady = setup->thickness > 0.04 && radius * point->foreshortening < 0.5;
    const double angle = sine < 1 && steady ? asin(sine) : KWI_PI;
    kwi_color_range range = {{255, 255, 255, 255}, {0}};
    for (int i = 0; i < 4; i++) {
        const double turn = i % 2 ? angle : -angle;
        double color[4];
        over_background(shader, base[i % 2], base[i / 2][3],
                        kwi_clamp(light + LIGHT_SLOPE * turn, DARKEST, BRIGHTEST),
                        kwi_clamp(gloss + GLOSS_SLOPE * turn, 0, GLOSS), color);
        for (int c = 0; c < 4; c++) {
            range.low[c] = (float)kwi_min(range.low[c], color[c]);
            range.high[c] = (float)kwi_max(range.high[c], color[c]);
        }
    }
    return range;
}
