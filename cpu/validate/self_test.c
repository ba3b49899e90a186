/* Built-in scenes that reach each path through the shaders and each known fault of a driver. */
#include "cpu/scene/scene.h"
#include "cpu/validate/validate.h"

typedef struct test_scene {
    const char *name;
    int degree, curves;
    size_t points;
    double weight_spread; /* the natural logarithm of the largest weight */
    double size, offset, depth;
    double width, zoom, perspective;
    uint8_t alpha;
    bool colored;
    bool surface, trimmed, textured; /* the surface lies among the curves */
    bool placed; /* the splines are a part, which objects place around `offset` */
    bool glazed; /* the surface is translucent, and the scene is cut by two sections and lit */
    bool filled; /* each curve is dashed, and lies over a fill that it bounds; every second is
                    hatched */
} test_scene;

/* A field left out takes its default. */
static const test_scene test_scenes[] = {
    {.name = "straight lines", .degree = 1},
    {.name = "cubics in several colours", .degree = 3, .curves = 5},
    {.name = "rational quadratics", .degree = 2, .weight_spread = 1.5},
    {.name = "degree 7", .degree = 7, .weight_spread = 1},
    {.name = "degree 25", .degree = 25, .points = 28},
    {.name = "weights from 1e-6 to 1e6", .degree = 3, .weight_spread = 13.8},
    {.name = "more steps than one level holds", .degree = 12, .points = 13, .zoom = 3},
    {.name = "over 65,535 vertices", .degree = 3, .points = 4000, .width = 0.3},
    {.name = "wide translucent strokes", .degree = 3, .curves = 3, .width = 40, .alpha = 100},
    {.name = "hairlines", .degree = 3, .width = 0.25},
    {.name = "a colour for each point", .degree = 4, .width = 12, .colored = true},
    {.name = "a thousandfold zoom", .degree = 3, .zoom = 1e3},
    {.name = "a billionfold zoom", .degree = 5, .weight_spread = 1, .zoom = 1e9},
    {.name = "survey coordinates", .degree = 3, .offset = 1e7},
    {.name = "a drawing 1e-30 wide", .degree = 3, .size = 1e-30},
    {.name = "a drawing 1e30 wide", .degree = 3, .size = 1e30},
    {.name = "perspective", .degree = 3, .depth = 1, .perspective = 60},
    {.name = "perspective past the eye", .degree = 3, .depth = 9, .perspective = 70, .points = 40},
    {.name = "fills, hatches and dashes", .degree = 3, .curves = 3, .alpha = 150, .filled = true},
    {.name = "fills of degree 7 in perspective",
     .degree = 7,
     .curves = 2,
     .weight_spread = 1,
     .perspective = 100,
     .filled = true},
    {.name = "a fill's edge at a billionfold zoom",
     .degree = 2,
     .weight_spread = 1,
     .zoom = 1e9,
     .filled = true},
    {.name = "placed fills among surfaces",
     .degree = 3,
     .curves = 2,
     .depth = 0.5,
     .surface = true,
     .placed = true,
     .filled = true},
    {.name = "a bicubic surface among curves", .degree = 3, .depth = 0.5, .surface = true},
    {.name = "a trimmed rational surface",
     .degree = 2,
     .weight_spread = 0.7,
     .depth = 0.5,
     .surface = true,
     .trimmed = true},
    {.name = "a surface of degree 4", .degree = 4, .depth = 0.5, .surface = true},
    {.name = "a surface of degree 9", .degree = 9, .depth = 0.5, .surface = true},
    {.name = "a surface with colours and texture",
     .degree = 2,
     .depth = 0.3,
     .colored = true,
     .surface = true,
     .textured = true},
    {.name = "a hole at a millionfold zoom",
     .degree = 3,
     .depth = 0.5,
     .zoom = 1e6,
     .surface = true,
     .trimmed = true},
    {.name = "a surface past the eye", .degree = 2, .depth = 4, .perspective = 70, .surface = true},
    {.name = "nested, mirrored and stretched curves", .degree = 3, .curves = 2, .placed = true},
    {.name = "nested, mirrored and stretched surfaces",
     .degree = 3,
     .depth = 0.5,
     .perspective = 40,
     .colored = true,
     .surface = true,
     .placed = true},
    {.name = "objects at survey coordinates",
     .degree = 2,
     .weight_spread = 0.7,
     .offset = 1e7,
     .depth = 0.5,
     .surface = true,
     .trimmed = true,
     .placed = true},
    {.name = "sections through translucent surfaces",
     .degree = 3,
     .depth = 0.8,
     .perspective = 30,
     .surface = true,
     .placed = true,
     .glazed = true},
    {.name = "an object's curve at a billionfold zoom", .degree = 3, .zoom = 1e9, .placed = true},
    {.name = "an object's hole at a millionfold zoom",
     .degree = 3,
     .depth = 0.5,
     .zoom = 1e6,
     .surface = true,
     .trimmed = true,
     .placed = true},
};

static double or_default(double value, double plain) {
    return value != 0 ? value : plain;
}

/* From -1 to 1, with no pattern that lines up with the pixels. */
static double scatter(size_t index, int channel) {
    const double i = (double)index;
    return sin(i * i * (1.37 + 0.71 * channel) + i * 2.3 + channel);
}

static kw_status add_fill(kw_scene *scene, const kw_curve *curve, const kw_curve_style *style,
                          size_t number, kw_error *error) {
    const kw_hatch hatches[] = {{{0}, {0.8, 0.6}, {0, 0.11}, NULL, 0},
                                {{0}, {0.6, -0.8}, {0.13, 0.05}, style->dash, style->dash_count}};
    const kw_fill fill = {.size = sizeof fill,
                          .loops = &(kw_loop){&curve, 1},
                          .loop_count = 1,
                          .rule = number == 2 ? KW_NONZERO : KW_EVEN_ODD,
                          .has_color = true,
                          .color = {style->color.g, 160, style->color.r, style->color.a},
                          .before = number,
                          .hatches = hatches,
                          .hatch_count = number % 2 * KWI_COUNT_OF(hatches)};
    return kw_scene_add_fill(scene, &fill, error);
}

static kw_status add_curve(kw_scene *scene, const test_scene *spec, size_t number,
                           kw_error *error) {
    const size_t count = spec->points ? spec->points : 14;
    double *points = kwi_allocate(count, sizeof(double[3 + 1 + 4]));
    if (!points) {
        return KWI_NO_MEMORY(error);
    }
    double *weights = points + 3 * count, *colors = weights + count;
    const double size = or_default(spec->size, 1), offset = spec->placed ? 0 : spec->offset;
    for (size_t i = 0; i < count; i++) {
        const size_t index = number * count + i;
        points[3 * i] = offset + size * scatter(index, 0);
        points[3 * i + 1] = offset + size * scatter(index, 1);
        points[3 * i + 2] = spec->filled ? 0 : spec->depth * scatter(index, 2);
        weights[i] = exp(spec->weight_spread * scatter(index, 3));
        for (int c = 0; c < 4; c++) {
            colors[4 * i + (size_t)c] = c < 3 ? (1 + scatter(index, 4 + c)) / 2 : 1;
        }
    }
    const kw_curve_desc desc = {.size = sizeof desc,
                                .degree = spec->degree,
                                .point_count = count,
                                .points = points,
                                .weights = weights,
                                .colors = spec->colored ? colors : NULL};
    const kw_curve_style style = {.size = sizeof style,
                                  .width = spec->width,
                                  .dash = (const double[]){0.1, 0.04, 0, 0.04},
                                  .dash_count = spec->filled ? 4 : 0,
                                  .has_color = true,
                                  .color = {(uint8_t)(number * 110), (uint8_t)(number * 70), 60,
                                            spec->alpha ? spec->alpha : 255}};
    kw_curve *curve = NULL;
    kw_status status = kw_curve_create(&desc, &curve, error);
    free(points);
    if (status == KW_OK) {
        status = kw_scene_add_curve(scene, curve, &style, error);
    }
    if (status == KW_OK && spec->filled) {
        status = add_fill(scene, curve, &style, number, error);
    }
    kw_curve_destroy(curve);
    return status;
}

/* Keeps the region between two arches. It starts at (0.1, 0.5). */
static kw_status add_loop(kw_surface *surface, kw_error *error) {
    static const double points[] = {0.1, 0.5, 0.5, -0.2, 0.9, 0.5, 0.4, 1.3, 0.1, 0.5};
    const kw_curve_desc desc = {
        .size = sizeof desc, .degree = 2, .dimension = 2, .point_count = 5, .points = points};
    kw_curve *loop = NULL;
    KWI_TRY(kw_curve_create(&desc, &loop, error));
    const kw_status status = kw_surface_add_loop(surface, (const kw_curve *[]){loop}, 1, error);
    kw_curve_destroy(loop);
    return status;
}

static kw_status add_surface(kw_scene *scene, const test_scene *spec, kw_error *error) {
    enum {
        MOST_POINTS = 12 * 12,
        TEXELS = 8 * 8
    };
    const size_t side = (size_t)spec->degree + 3;
    double points[MOST_POINTS][3], weights[MOST_POINTS], colors[MOST_POINTS][4];
    for (size_t i = 0; i < side * side; i++) {
        const size_t row = i / side;
        points[i][0] = 2 * (double)row / (double)(side - 1) - 1;
        points[i][1] = 2 * (double)(i % side) / (double)(side - 1) - 1;
        points[i][2] = spec->depth * scatter(i, 2);
        weights[i] = exp(spec->weight_spread * scatter(i, 3));
        for (int c = 0; c < 4; c++) {
            colors[i][c] = c < 3 ? (1 + scatter(i, 4 + c)) / 2 : 1;
        }
    }
    kw_color texels[TEXELS];
    for (size_t i = 0; i < TEXELS; i++) {
        texels[i] = (kw_color){(uint8_t)(255 - 3 * i), (uint8_t)(i % 3 ? 255 : 90), 255, 255};
    }
    const kw_image texture = {.width = 8, .height = 8, .pixels = texels};
    const kw_surface_desc desc = {.size = sizeof desc,
                                  .degree = {spec->degree, spec->degree},
                                  .point_count = {side, side},
                                  .points = (double *)points,
                                  .weights = weights,
                                  .colors = spec->colored ? (double *)colors : NULL};
    const kw_surface_style style = {.size = sizeof style,
                                    .has_color = spec->glazed,
                                    .color = {60, 140, 220, 150},
                                    .texture = spec->textured ? &texture : NULL};
    kw_surface *surface = NULL;
    KWI_TRY(kw_surface_create(&desc, &surface, error));
    kw_status status = spec->trimmed ? add_loop(surface, error) : KW_OK;
    if (status == KW_OK) {
        status = kw_scene_add_surface(scene, surface, &style, error);
    }
    kw_surface_destroy(surface);
    return status;
}

/* A pair of the part, placed four times: plain, coloured, hidden, and last mirrored and sheared. */
static kw_status add_objects(kw_scene *scene, const kw_scene *part, double offset,
                             kw_error *error) {
    static const kw_object inner[] = {
        {.matrix = {0.5, 0, 0, 0, 0, 0.5, 0, 0, 0, 0, 0.5, 0, -0.6, 0, 0, 1}},
        {.matrix = {0.3, 0.4, 0, 0, -0.2, 0.15, 0.1, 0, 0, -0.1, 0.7, 0, 0.6, 0, 0, 1}}};
    static const kw_object outer[] = {
        {.matrix = {0.6, 0, 0, 0, 0, 0.6, 0, 0, 0, 0, 0.6, 0, -0.7, 0.6, 0, 1}},
        {.matrix = {0, 0.6, 0, 0, -0.9, 0, 0, 0, 0, 0, 0.3, 0, 0.7, 0.5, 0, 1},
         .has_color = true,
         .color = {200, 60, 40, 255}},
        {.matrix = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 1, 1}, .hidden = true},
        {.matrix = {-1.1, 0, 0, 0, 0.3, 0.7, 0, 0, 0, 0, 1, 0, 0, -0.6, 0, 1}}};
    kw_scene *pair = NULL;
    KWI_TRY(kw_scene_add_part(scene, "pair", &pair, error));
    for (size_t i = 0; i < KWI_COUNT_OF(inner) + KWI_COUNT_OF(outer); i++) {
        const bool in_pair = i < KWI_COUNT_OF(inner);
        kw_object object = in_pair ? inner[i] : outer[i - KWI_COUNT_OF(inner)];
        object.size = sizeof object;
        object.part = in_pair ? part : pair;
        object.matrix[12] += in_pair ? 0 : offset;
        object.matrix[13] += in_pair ? 0 : offset;
        KWI_TRY(kw_scene_add_object(in_pair ? pair : scene, &object, NULL, error));
    }
    return KW_OK;
}

/* Zooms are on the first curve, or on the surface's loop, of the last placement. */
static kw_status find_target(const kw_scene *scene, double point[3], kw_error *error) {
    kw_placement last = KW_PLACEMENT_INIT;
    kw_scene_locate(scene, KW_CURVE, kw_scene_placed_count(scene, KW_CURVE) - 1, &last, NULL);
    const kw_surface *surface = kw_scene_surface(last.part, 0);
    const kw_curve *curve =
        surface ? kw_surface_loop_curve(surface, 0, 0) : kw_scene_curve(last.part, 0);
    KWI_TRY(kw_curve_evaluate(curve, 0.382, point, error)); /* the golden section is at no knot */
    if (surface) {
        KWI_TRY(kw_surface_evaluate(surface, point[0], point[1], point, NULL, error));
    }
    const kwi_affine map = kwi_affine_of_matrix(last.matrix);
    kwi_affine_apply(&map, point, point);
    return KW_OK;
}

static kw_status cut_and_light(kw_scene *scene, kw_error *error) {
    static const kw_section sections[] = {{{1, 0.3, 0.5}, 0.8}, {{0, -1, 0.4}, 0.7}};
    static const kw_light light = {{1, -1, 2}, true, {0.8, 0.7, 0.6}, {2, 2, 2}};
    const kw_lighting lighting = {sizeof lighting, {0.3, 0.3, 0.3}, 1, &light};
    KWI_TRY(kw_scene_set_sections(scene, sections, KWI_COUNT_OF(sections), error));
    return kw_scene_set_lighting(scene, &lighting, error);
}

static kw_status build_scene(kw_scene *scene, const test_scene *spec, kw_camera *camera,
                             kw_error *error) {
    kw_scene *part = scene;
    if (spec->placed) {
        KWI_TRY(kw_scene_add_part(scene, "splines", &part, error));
        KWI_TRY(add_objects(scene, part, spec->offset, error));
    }
    for (int i = 0; i == 0 || i < spec->curves; i++) {
        KWI_TRY(add_curve(part, spec, (size_t)i, error));
    }
    if (spec->surface) {
        KWI_TRY(add_surface(part, spec, error));
    }
    if (spec->glazed) {
        KWI_TRY(cut_and_light(scene, error));
    }
    *camera = (kw_camera){.size = sizeof *camera,
                          .width = 640,
                          .height = 480,
                          .has_center = true,
                          .center = {spec->offset, spec->offset, 0},
                          .span = 3 * or_default(spec->size, 1) / or_default(spec->zoom, 1),
                          .has_orbit = true,
                          .elevation = spec->surface || spec->filled ? 55 : 90,
                          .perspective = spec->perspective};
    return spec->zoom == 0 ? KW_OK : find_target(scene, camera->center, error);
}

kw_status kwi_self_test(kwi_self_test_fn *run, void *user, kw_error *error) {
    kw_status status = KW_OK;
    for (size_t i = 0; status == KW_OK && i < KWI_COUNT_OF(test_scenes); i++) {
        kw_scene *scene = NULL;

        kw_camera camera;
        KWI_TRY(kw_scene_create(&scene, error));
        status = build_scene(scene, &test_scenes[i], &camera, error);
        if (status == KW_OK) {
            status = run(user, &(kw_trial){test_scenes[i].name, scene, &camera, NULL}, error);
        }
        kw_scene_destroy(scene);
    }
    return status;
}
