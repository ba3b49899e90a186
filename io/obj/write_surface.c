/* A surface as `surf`. OBJ wants each outer loop as a `trim`, with its holes after it. */
#include "io/obj/write.h"
#include "io/trim_loop.h"

#include <knotwork/surface_ops.h>

typedef struct loop_nesting {
    size_t first_curve; /* the number of its first `curv2` */
    size_t depth;       /* how many loops it lies in */
    kw_surface *alone;  /* a surface that has only this loop */
    bool written;
} loop_nesting;

static kw_status isolate(const kw_surface *surface, size_t loop, kw_surface **alone,
                         kw_error *error) {
    const double corners[12] = {0, 0, 0, 0, 1, 0, 1, 0, 0, 1, 1, 0};
    const kw_surface_desc square = {
        .size = sizeof square, .point_count = {2, 2}, .points = corners};
    KWI_TRY(kw_surface_create(&square, alone, error));
    kwi_trim_loop curves = {0};
    kw_status status = KW_OK;
    for (size_t i = 0; i < kw_surface_loop_size(surface, loop) && status == KW_OK; i++) {
        status =
            kwi_trim_loop_append(&curves, kw_surface_loop_curve(surface, loop, i), NULL, error);
    }
    status = status == KW_OK ? kwi_trim_loop_finish(&curves, *alone, error) : status;
    kwi_trim_loop_free(&curves);
    return status;
}

/* By a vote of several points, since loops may touch. They are at 0.4 of a step, away from the
 * ends and middles where that is likeliest. */
static bool lies_in(const kw_surface *surface, size_t loop, const loop_nesting *other) {
    const size_t votes = 5, size = kw_surface_loop_size(surface, loop);
    size_t inside = 0;
    for (size_t k = 0; k < votes; k++) {
        const kw_curve *curve = kw_surface_loop_curve(surface, loop, k * size / votes);
        double domain[2], point[3];
        kw_curve_domain(curve, domain);
        const double at = domain[0] + (domain[1] - domain[0]) * ((double)k + 0.4) / (double)votes;
        inside += kw_curve_evaluate(curve, at, point, NULL) == KW_OK &&
                  kw_surface_keeps(other->alone, point[0], point[1]);
    }
    return 2 * inside > votes;
}

static kw_status write_trim_curves(obj_writer *out, const kw_surface *surface,
                                   loop_nesting *loops) {
    const size_t count = kw_surface_loop_count(surface);
    for (size_t i = 0; i < count; i++) {
        loops[i].first_curve = out->trim_curve_count + 1;
        for (size_t k = 0; k < kw_surface_loop_size(surface, i); k++) {
            KWI_TRY(kwi_obj_write_curve(out, kw_surface_loop_curve(surface, i, k), NULL));
        }
        KWI_TRY(isolate(surface, i, &loops[i].alone, out->error));
        for (size_t j = 0; j < count; j++) {
            loops[j].depth += j != i && lies_in(surface, j, &loops[i]);
        }
    }
    return KW_OK;
}

static void write_loop(obj_writer *out, const char *keyword, const kw_surface *surface, size_t loop,
                       loop_nesting *place) {
    kwi_buffer_add_text(out->text, keyword);
    for (size_t k = 0; k < kw_surface_loop_size(surface, loop); k++) {
        double domain[2];
        kw_curve_domain(kw_surface_loop_curve(surface, loop, k), domain);
        kwi_buffer_print(out->text, "%s%s %s %zu", kwi_obj_separator(3 * k), KWI_NUMBER(domain[0]),
                         KWI_NUMBER(domain[1]), place->first_curve + k);
    }
    kwi_buffer_add_text(out->text, "\n");
    place->written = true;
}

static void write_loops(obj_writer *out, const kw_surface *surface, loop_nesting *loops) {
    const size_t count = kw_surface_loop_count(surface);
    for (size_t i = 0; i < count; i++) {
        if (loops[i].depth % 2 != 0) {
            continue;
        }
        write_loop(out, "trim", surface, i, &loops[i]);
        for (size_t j = 0; j < count; j++) {
            if (!loops[j].written && loops[j].depth == loops[i].depth + 1 &&
                lies_in(surface, j, &loops[i])) {
                write_loop(out, "hole", surface, j, &loops[j]);
            }
        }
    }
    for (size_t i = 0; i < count; i++) { /* loops that cross have no proper nesting */
        if (!loops[i].written) {
            write_loop(out, "trim", surface, i, &loops[i]);
        }
    }
}

static void write_control_points(obj_writer *out, const kw_surface_desc *desc,
                                 const kw_surface_style *style) {
    const size_t rows = desc->point_count[KW_U], count = rows * desc->point_count[KW_V];
    for (size_t k = 0; k < count; k++) { /* in OBJ, u runs fastest */
        const size_t i = k % rows * desc->point_count[KW_V] + k / rows;
        kwi_obj_write_vertex(out, "v", desc->points + 3 * i, 3,
                             desc->weights ? desc->weights + i : NULL);
        if (desc->uv) {
            kwi_obj_write_vertex(out, "vt", desc->uv + 2 * i, 2, NULL);
        }
    }
    kwi_buffer_print(out->text, "cstype %sbspline\ndeg %d %d\nsurf", desc->weights ? "rat " : "",
                     desc->degree[KW_U], desc->degree[KW_V]);
    for (int i = 0; i < 4; i++) {
        kwi_buffer_print(out->text, " %s", KWI_NUMBER(style->range[i / 2][i % 2]));
    }
    for (size_t k = 0; k < count; k++) {
        kwi_buffer_print(out->text, "%s%zu", kwi_obj_separator(k), ++out->vertex_count);
        if (desc->uv) {
            kwi_buffer_print(out->text, "/%zu", ++out->texture_vertex_count);
        }
    }
    kwi_buffer_add_text(out->text, "\n");
    kwi_obj_write_knots(out, KW_U, &desc->knots[KW_U]);
    kwi_obj_write_knots(out, KW_V, &desc->knots[KW_V]);
}

/* As for a curve, one direction after the other. */
static kw_status write_without_zero_weights(obj_writer *out, kw_surface *surface,
                                            const kw_surface_style *style) {
    KWI_TRY(kw_surface_clamp(surface, KW_U, out->error));
    KWI_TRY(kw_surface_clamp(surface, KW_V, out->error));
    for (int round = 0; round <= OBJ_MAX_HALVINGS; round++) {
        kw_surface_desc desc = KW_SURFACE_DESC_INIT;
        kw_surface_describe(surface, &desc);
        if (!desc.homogeneous) {
            write_control_points(out, &desc, style);
            return KW_OK;
        }
        KWI_TRY(kw_surface_subdivide(surface, round % 2 ? KW_V : KW_U, 1, out->error));
    }
    return kwi_obj_refuse_zero_weight(out);
}

static kw_status write_shape(obj_writer *out, const kw_surface *surface,
                             const kw_surface_style *style) {
    kw_surface_desc desc = KW_SURFACE_DESC_INIT;
    kw_surface_describe(surface, &desc);
    out->lost[LOST_COLORS] |= style->has_color || desc.colors;
    if (!desc.homogeneous) {
        write_control_points(out, &desc, style);
        return KW_OK;
    }
    out->lost[LOST_ZERO_WEIGHTS] = true;
    kw_surface *copy = NULL;
    KWI_TRY(kw_surface_copy(surface, &copy, out->error));
    const kw_status status = write_without_zero_weights(out, copy, style);
    kw_surface_destroy(copy);
    return status;
}

kw_status kwi_obj_write_surface(obj_writer *out, const kw_scene *scene, size_t index) {
    const kw_surface *surface = kw_scene_surface(scene, index);
    kw_surface_style style = KW_SURFACE_STYLE_INIT;
    kw_scene_surface_style(scene, index, &style);
    if (!style.has_range) {
        kw_surface_domain(surface, KW_U, style.range[KW_U]);
        kw_surface_domain(surface, KW_V, style.range[KW_V]);
    }
    out->lost[LOST_TEXTURES] |= style.texture || style.texture_path;
    out->lost[LOST_EDGES] |= kw_surface_edge_count(surface) > 0;
    kwi_obj_write_names(out, style.name, style.layer);
    const size_t count = kw_surface_loop_count(surface);
    loop_nesting *loops = calloc(count + 1, sizeof *loops);
    if (!loops) {
        return KWI_NO_MEMORY(out->error);
    }
    kw_status status = write_trim_curves(out, surface, loops);
    status = status == KW_OK ? write_shape(out, surface, &style) : status;
    if (status == KW_OK) {
        write_loops(out, surface, loops);
        kwi_buffer_add_text(out->text, "end\n");
    }
    for (size_t i = 0; i < count; i++) {
        kw_surface_destroy(loops[i].alone);
    }
    free(loops);
    return status;
}
