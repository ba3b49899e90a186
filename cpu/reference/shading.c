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

static const kwi_surface_item *item_of(const kwi_shader *shader, const kwi_raster *raster) {
    return &shader->scene->surfaces.items[raster->facet->surface];
}

static void load_spans(kwi_shader *shader, const kw_surface *surface, const uint32_t spans[2]) {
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
    kwi_surface_span_attributes(surface, shape->spans, shader->looks);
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
    double rows[2][4 * KWI_MAX_ORDER], shares[2][KWI_MAX_ORDER], point[4], tangents[2][4];
    for (int order = 0; order < 2; order++) {
        kwi_spans_row(shape, at[0], order, rows[order]);
        kwi_spans_basis(shape, KW_V, at[1], order, shares[order]);
    }
    kwi_blend(shares[0], kwi_order_of(surface, KW_V), rows[0], 4, point);
    for (int d = 0; d < 2; d++) {
        const double *knots = surface->bases[d].knots + shape->spans[d];
        kwi_blend(shares[d], kwi_order_of(surface, KW_V), rows[!d], 4, tangents[d]);
        for (int c = 0; c < 3; c++) {
            tangents[d][c] = (tangents[d][c] - point[c] / point[3] * tangents[d][3]) *
                             (knots[1] - knots[0]) / point[3];
        }
    }
    kwi_cross3(tangents[0], tangents[1], normal);
    const double noise = 4e-6 * (kwi_length3(tangents[0]) + kwi_length3(tangents[1]) + 1e-3);
    const double doubt = noise / kwi_normalize3(normal);
    if (!(doubt < 100)) {
        kwi_surface_span_point(surface, shape->spans, at, point, normal);
    }
    return doubt < 0.01 ? doubt : 2; /* at a pole any nearby normal is as right */
}

static void prepare(kwi_shader *shader, const kwi_raster *raster) {
    if (shader->ready) {
        return;
    }
    shader->ready = true;
    const kwi_facet *facet = raster->facet;
    const double(*axes)[3] = shader->frame->normal_rows;
    load_spans(shader, &item_of(shader, raster)->surface, facet->spans);
    for (int i = 0; i < 3; i++) {
        double normal[3];
        shader->doubts[i] = find_normal(&shader->shape, facet->corners[i].at, normal);
        for (int c = 0; c < 3; c++) {
            shader->normals[i][c] = kwi_dot3(axes[c], normal);
        }
    }
    /* Su x Sv faces the eye where u turns to v anticlockwise, unless the view is a mirror's. */
    double third[3];
    kwi_cross3(axes[0], axes[1], third);
    const double turn = kwi_facet_turn(facet) * kwi_dot3(third, axes[2]);
    const bool away = turn != 0 ? (turn > 0) == raster->clockwise : shader->normals[1][2] < 0;
    for (int i = 0; away && i < 9; i++) {
        shader->normals[i / 3][i % 3] *= -1;
    }
}

/* Returns the length that the interpolated normal had. */
static double find_light(const kwi_shader *shader, const kwi_spot *spot, double *light,
                         double *gloss) {
    double n[3] = {0};
    for (int i = 0; i < 9; i++) {
        n[i % 3] += spot->shares[i / 3] * shader->normals[i / 3][i % 3];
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

typedef struct look {
    double color[4], texel[2];
} look;

/* The look `step` pixels along an axis from the spot. */
static look look_near(const kwi_shader *shader, const kwi_raster *raster, const kwi_spot *spot,
                      int axis, double step) {
    const kwi_surface_item *item = item_of(shader, raster);
    const kw_surface *surface = &item->surface;
    const kwi_facet_corner *corners = raster->facet->corners;
    const kwi_region domain = kwi_surface_domain(surface);
    double at[2], shares[2][KWI_MAX_ORDER], row[KWI_ATTRIBUTE_DIMENSION * KWI_MAX_ORDER];
    double value[KWI_ATTRIBUTE_DIMENSION] = {1, 1, 1, 1, 0, 0, 1};
    for (int d = 0; d < 2; d++) {
        double gradient[2];
        kwi_spot_gradient(spot, corners[0].at[d], corners[1].at[d], corners[2].at[d], gradient);
        at[d] = spot->at[d] + step * gradient[axis];
    }
    if (surface->uv || surface->control.colors) {
        kwi_spans_basis(&shader->shape, KW_U, at[0], 0, shares[0]);
        kwi_spans_basis(&shader->shape, KW_V, at[1], 0, shares[1]);
        kwi_blend(shares[0], kwi_order_of(surface, KW_U), shader->looks,
                  KWI_ATTRIBUTE_DIMENSION * kwi_order_of(surface, KW_V), row);
        kwi_blend(shares[1], kwi_order_of(surface, KW_V), row, KWI_ATTRIBUTE_DIMENSION, value);
    }
    look found = {0};
    for (int c = 0; c < 4; c++) {
        found.color[c] = kwi_clamp(value[c] / value[6], 0, 1);
    }
    for (int d = 0; item->style.texture && d < 2; d++) {
        const double *side = domain.sides[d];
        const double share =
            surface->uv ? value[4 + d] / value[6] : (at[d] - side[0]) / (side[1] - side[0]);
        found.texel[d] =
            d ? (1 - share) * item->style.texture->height : share * item->style.texture->width;
    }
    return found;
}

/* Multiplies the bounds by the texture's. A mipmap's filter reaches a few footprints away. */
static void apply_texture(const kwi_mipmap *mipmap, const look *here, double footprint, double play,
                          double bounds[2][4]) {
    double color[4], low[4], high[4];
    kwi_mipmap_sample(mipmap, here->texel, footprint, color);
    if (play > 0) {
        kwi_mipmap_range(mipmap, here->texel, 1 + (5 + 2 * play) * footprint, low, high);
    }
    for (int c = 0; c < 4; c++) {
        if (play == 0) {
            low[c] = high[c] = color[c];
        } else if (footprint < 0.5) { /* magnified, and so bilinear on any driver */
            const double slack = (high[c] - low[c]) * (4 * play * footprint + 0.02);
            low[c] = kwi_max(low[c], color[c] - slack);
            high[c] = kwi_min(high[c], color[c] + slack);
        }
        bounds[0][c] *= low[c];
        bounds[1][c] *= high[c];
    }
}

/* The least and the most that the unlit colour is within `play` pixels. */
static void find_base(const kwi_shader *shader, const kwi_raster *raster, const kwi_spot *spot,
                      double play, double bounds[2][4]) {
    const kwi_surface_item *item = item_of(shader, raster);
    const kw_color base = kwi_item_base_color(item);
    const double plain[4] = {base.r / 255.0, base.g / 255.0, base.b / 255.0, base.a / 255.0};
    memcpy(bounds[0], plain, sizeof plain);
    memcpy(bounds[1], plain, sizeof plain);
    if (!item->style.texture && !item->surface.control.colors) {
        return;
    }
    const look here = look_near(shader, raster, spot, 0, 0);
    double footprint = 0, changes[4] = {0};
    for (int i = 0; i < (play > 0 ? 4 : item->style.texture ? 2 : 0); i++) {
        const look next = look_near(shader, raster, spot, i % 2, i < 2 ? 1 : -1);
        footprint = kwi_max(
            footprint, kwi_length2(next.texel[0] - here.texel[0], next.texel[1] - here.texel[1]));
        for (int c = 0; c < 4; c++) {
            changes[c] += play * fabs(next.color[c] - here.color[c]);
        }
    }
    for (int c = 0; c < 4; c++) {
        bounds[0][c] *= kwi_max(here.color[c] - changes[c], 0);
        bounds[1][c] *= kwi_min(here.color[c] + changes[c], 1);
    }
    if (item->style.texture) {
        apply_texture(kwi_mipmap_of(shader->mipmaps, item->style.texture), &here, footprint, play,
                      bounds);
    }
}

static void over_background(const kwi_shader *shader, const double base[3], double alpha,
                            double light, double gloss, double color[4]) {
    const kw_color under = alpha < 1 ? kwi_premultiply(shader->frame->background) : (kw_color){0};
    const double behind[4] = {under.r, under.g, under.b, under.a};
    for (int c = 0; c < 4; c++) {
        const double lit = c < 3 ? kwi_clamp(base[c] * light + gloss, 0, 1) : 1;
        color[c] = 255 * lit * alpha + behind[c] * (1 - alpha);
    }
}

kw_color kwi_shade(kwi_shader *shader, const kwi_raster *raster, const kwi_spot *spot) {
    double base[2][4], light = 0, gloss = 0, color[4];
    prepare(shader, raster);
    find_base(shader, raster, spot, 0, base);
    find_light(shader, spot, &light, &gloss);
    over_background(shader, base[0], base[0][3], light, gloss, color);
    return (kw_color){(uint8_t)(color[0] + 0.5), (uint8_t)(color[1] + 0.5),
                      (uint8_t)(color[2] + 0.5), (uint8_t)(color[3] + 0.5)};
}

/* How far the interpolated normal can move within `play` pixels. */
static double normal_play(const kwi_shader *shader, const kwi_spot *spot, double play) {
    const double(*normals)[3] = shader->normals;
    double squares = 0, doubt = 0;
    for (int i = 0; i < 3; i++) {
        double gradient[2];
        kwi_spot_gradient(spot, normals[0][i], normals[1][i], normals[2][i], gradient);
        squares += gradient[0] * gradient[0] + gradient[1] * gradient[1];
        doubt += shader->doubts[i] *
                 (spot->shares[i] + play * kwi_length2(spot->slopes[0][i], spot->slopes[1][i]));
    }
    return play * sqrt(squares) + doubt;
}

kwi_color_range kwi_shade_range(kwi_shader *shader, const kwi_raster *raster, const kwi_spot *spot,
                                double play) {
    double base[2][4], light = 0, gloss = 0;
    prepare(shader, raster);
    find_base(shader, raster, spot, play, base);
    const double length = find_light(shader, spot, &light, &gloss);
    const double sine = normal_play(shader, spot, play) / length;
    /* Rounding can turn a sliver over, and so can a w that is taken from past its horizon. */
    const bool steady = raster->thickness > 0.04 && play * spot->foreshortening < 0.5;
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
