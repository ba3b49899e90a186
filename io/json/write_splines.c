/* A scene file's "curves", "surfaces" and "fills". */
#include "cpu/base/array.h"
#include "cpu/base/vector.h"
#include "io/json/display.h"
#include "io/json/solid_labels.h"
#include "io/texture.h"

#include <knotwork/fills.h>
#include <knotwork/knots.h>

/* The control points of a curve, which has one row and one direction, or of a surface. */
typedef struct control_net {
    int directions;
    size_t rows, columns;
    const double *points, *weights, *colors, *uv;
    bool homogeneous;
    const kw_knots *knots;
} control_net;

typedef void entry_writer(kwi_json_printer *out, const control_net *from, size_t index);

static void put_point(kwi_json_printer *out, const control_net *from, size_t index) {
    const double *point = from->points + 3 * index;
    const double values[4] = {point[0], point[1], point[2],
                              from->homogeneous ? from->weights[index] : 1};
    kwi_json_put_list(out, values, from->homogeneous ? 4 : 3);
}

static void put_rgba(kwi_json_printer *out, const control_net *from, size_t index) {
    kwi_json_put_point_color(out, from->colors + 4 * index);
}

static void put_uv(kwi_json_printer *out, const control_net *from, size_t index) {
    kwi_json_put_list(out, from->uv + 2 * index, 2);
}

static void put_row(kwi_json_printer *out, const control_net *from, size_t row, entry_writer *put) {
    if (!put) {
        kwi_json_put_list(out, from->weights + row * from->columns, from->columns);
        return;
    }
    kwi_json_open_bracket(out, "[");
    for (size_t j = 0; j < from->columns; j++) {
        kwi_json_next_item(out);
        put(out, from, row * from->columns + j);
    }
    kwi_json_close_bracket(out, "]");
}

/* With no `put` the entries are the weights, a row to a line. */
static void write_entries(kwi_json_printer *out, const char *key, const control_net *from,
                          entry_writer *put) {
    kwi_json_put_key(out, key);
    if (from->directions == 1) {
        put_row(out, from, 0, put);
        return;
    }
    kwi_json_open_bracket(out, "[");
    for (size_t i = 0; i < from->rows; i++) {
        kwi_json_next_item(out);
        put_row(out, from, i, put);
    }
    kwi_json_close_bracket(out, "]");
}

static void put_knots(kwi_json_printer *out, const kw_knots *knots, bool as_multiplicities) {
    const kw_knot_form form = out->writer->options.knot_form;
    if (form != KW_KNOT_FORM_MULTIPLICITIES) {
        const size_t lean = form == KW_KNOT_FORM_LEAN;
        kwi_json_put_list(out, knots->values + lean, knots->count - 2 * lean);
        return;
    }
    double *values = kwi_allocate(knots->count, sizeof *values);
    int *multiplicities = kwi_allocate(knots->count, sizeof *multiplicities);
    if (values && multiplicities) {
        const size_t count = kw_knots_compact(knots->values, knots->count, values, multiplicities);
        for (size_t i = 0; i < count && as_multiplicities; i++) {
            values[i] = multiplicities[i];
        }
        kwi_json_put_list(out, values, count);
    }
    out->text->failed |= !values || !multiplicities;
    free(values);
    free(multiplicities);
}

static void write_knots(kwi_json_printer *out, const control_net *from, bool as_multiplicities) {
    kwi_json_put_key(out, as_multiplicities ? "multiplicities" : "knots");
    if (from->directions == 1) {
        put_knots(out, from->knots, as_multiplicities);
        return;
    }
    kwi_json_open_bracket(out, "[");
    for (int d = 0; d < 2; d++) {
        kwi_json_next_item(out);
        put_knots(out, &from->knots[d], as_multiplicities);
    }
    kwi_json_close_bracket(out, "]");
}

static void write_control_points(kwi_json_printer *out, const control_net *from) {
    kwi_json_member_flag(out, "homogeneous", from->homogeneous);
    write_entries(out, "points", from, put_point);
    if (from->weights && !from->homogeneous) {
        write_entries(out, "weights", from, NULL);
    }
    write_knots(out, from, false);
    if (out->writer->options.knot_form == KW_KNOT_FORM_MULTIPLICITIES) {
        write_knots(out, from, true);
    }
}

static void write_colors(kwi_json_printer *out, const control_net *from, const kw_color *color) {
    if (color) {
        kwi_json_put_key(out, "color");
        kwi_json_put_color(out, *color);
    }
    if (from->colors) {
        write_entries(out, "colors", from, put_rgba);
    }
}

/* A trim curve or an edge has no style, and no colours. */
static void write_curve(kwi_json_printer *out, const kw_curve *curve, const kw_curve_style *style) {
    kw_curve_desc desc = KW_CURVE_DESC_INIT;
    kw_curve_describe(curve, &desc);
    const control_net from = {1,           1,    desc.point_count, desc.points, desc.weights,
                              desc.colors, NULL, desc.homogeneous, &desc.knots};
    kwi_json_next_item(out);
    kwi_json_open_bracket(out, "{");
    kwi_json_member_text(out, "name", style ? style->name : NULL);
    kwi_json_member_text(out, "layer", style ? style->layer : NULL);
    kwi_json_member_number(out, "degree", desc.degree);
    write_control_points(out, &from);
    if (style) {
        if (style->has_range) {
            kwi_json_member_list(out, "range", style->range, 2);
        }
        write_colors(out, &from, style->has_color ? &style->color : NULL);
        kwi_json_member_number(out, "width", style->width);
        if (style->dash_count) {
            kwi_json_member_list(out, "dash", style->dash, style->dash_count);
            kwi_json_member_number(out, "dash_offset", style->dash_offset);
            kwi_json_member_flag(out, "dash_fitted", style->dash_fitted);
        }
        kwi_json_member_flag(out, "unbounded", style->unbounded);
    }
    kwi_json_close_bracket(out, "}");
}

static void write_trim_and_edges(kwi_json_printer *out, const kw_surface *surface) {
    if (kw_surface_loop_count(surface) > 0) {
        kwi_json_put_key(out, "trim");
        kwi_json_open_bracket(out, "[");
        for (size_t loop = 0; loop < kw_surface_loop_count(surface); loop++) {
            kwi_json_next_item(out);
            kwi_json_open_bracket(out, "[");
            for (size_t i = 0; i < kw_surface_loop_size(surface, loop); i++) {
                write_curve(out, kw_surface_loop_curve(surface, loop, i), NULL);
            }
            kwi_json_close_bracket(out, "]");
        }
        kwi_json_close_bracket(out, "]");
    }
    if (kw_surface_edge_count(surface) > 0) {
        kwi_json_put_key(out, "edges");
        kwi_json_open_bracket(out, "[");
        for (size_t i = 0; i < kw_surface_edge_count(surface); i++) {
            write_curve(out, kw_surface_edge(surface, i), NULL);
        }
        kwi_json_close_bracket(out, "]");
    }
}

static void write_texture(kwi_json_printer *out, const kw_surface_style *style, size_t index) {
    if (style->texture_path) {
        kwi_buffer relative = {0};
        kwi_texture_path_from(out->writer, style->texture_path, &relative);
        kwi_json_member_text(out, "texture", relative.bytes);
        out->text->failed |= relative.failed;
        kwi_buffer_free(&relative);
    } else if (style->texture) {
        kwi_writer_warn(out->writer, "the texture of surface %zu has no path, and is left out",
                        index);
    }
}

static void write_surface(kwi_json_printer *out, const kw_scene *holder, size_t index) {
    const kw_surface *surface = kw_scene_surface(holder, index);
    kw_surface_desc desc = KW_SURFACE_DESC_INIT;
    kw_surface_style style = KW_SURFACE_STYLE_INIT;
    kw_surface_describe(surface, &desc);
    kw_scene_surface_style(holder, index, &style);
    const control_net from = {2,           desc.point_count[KW_U], desc.point_count[KW_V],
                              desc.points, desc.weights,           desc.colors,
                              desc.uv,     desc.homogeneous,       desc.knots};
    kwi_json_next_item(out);
    kwi_json_open_bracket(out, "{");
    kwi_json_member_text(out, "name", style.name);
    kwi_json_member_text(out, "layer", style.layer);
    kwi_json_member_list(out, "degree", (const double[]){desc.degree[KW_U], desc.degree[KW_V]}, 2);
    write_control_points(out, &from);
    if (style.has_range) {
        kwi_json_put_key(out, "range");
        kwi_json_open_bracket(out, "[");
        for (int d = 0; d < 2; d++) {
            kwi_json_next_item(out);
            kwi_json_put_list(out, style.range[d], 2);
        }
        kwi_json_close_bracket(out, "]");
    }
    write_colors(out, &from, style.has_color ? &style.color : NULL);
    if (desc.uv) {
        write_entries(out, "uv", &from, put_uv);
    }
    write_texture(out, &style, index);
    kwi_json_write_material(out, style.material);
    write_trim_and_edges(out, surface);
    kwi_json_write_solid_labels(out, surface);
    kwi_json_close_bracket(out, "}");
}

static void write_hatches(kwi_json_printer *out, const kw_fill *fill) {
    kwi_json_put_key(out, "hatches");
    kwi_json_open_bracket(out, "[");
    for (const kw_hatch *hatch = fill->hatches; hatch < fill->hatches + fill->hatch_count;
         hatch++) {
        kwi_json_next_item(out);
        kwi_json_open_bracket(out, "{");
        kwi_json_member_list(out, "origin", hatch->origin, 3);
        kwi_json_member_list(out, "direction", hatch->direction, 3);
        kwi_json_member_list(out, "offset", hatch->offset, 3);
        if (hatch->dash_count) {
            kwi_json_member_list(out, "dash", hatch->dash, hatch->dash_count);
        }
        kwi_json_close_bracket(out, "}");
    }
    kwi_json_close_bracket(out, "]");
}

static void write_fill(kwi_json_printer *out, const kw_scene *holder, size_t index) {
    kw_fill fill = KW_FILL_INIT;
    kw_scene_fill(holder, index, &fill);
    kwi_json_next_item(out);
    kwi_json_open_bracket(out, "{");
    kwi_json_member_text(out, "name", fill.name);
    kwi_json_member_text(out, "layer", fill.layer);
    kwi_json_put_key(out, "loops");
    kwi_json_open_bracket(out, "[");
    for (const kw_loop *loop = fill.loops; loop < fill.loops + fill.loop_count; loop++) {
        kwi_json_next_item(out);
        kwi_json_open_bracket(out, "[");
        for (size_t i = 0; i < loop->count; i++) {
            write_curve(out, loop->curves[i], NULL);
        }
        kwi_json_close_bracket(out, "]");
    }
    kwi_json_close_bracket(out, "]");
    kwi_json_member_text(out, "rule", fill.rule == KW_NONZERO ? "nonzero" : NULL);
    write_colors(out, &(control_net){0}, fill.has_color ? &fill.color : NULL);
    kwi_json_member_flag(out, "mask", fill.is_mask);
    kwi_json_member_flag(out, "ink", fill.is_ink);
    kwi_json_member_number(out, "before",
                           (double)kwi_min_size(fill.before, kw_scene_curve_count(holder)));
    if (fill.hatch_count) {
        write_hatches(out, &fill);
    }
    kwi_json_member_number(out, "width", fill.width);
    kwi_json_close_bracket(out, "}");
}

void kwi_json_write_splines(kwi_json_printer *out, const kw_scene *holder, bool always_curves) {
    if (always_curves || kw_scene_curve_count(holder) > 0) {
        kwi_json_put_key(out, "curves");
        kwi_json_open_bracket(out, "[");
        for (size_t i = 0; i < kw_scene_curve_count(holder); i++) {
            kw_curve_style style = KW_CURVE_STYLE_INIT;
            kw_scene_curve_style(holder, i, &style);
            write_curve(out, kw_scene_curve(holder, i), &style);
        }
        kwi_json_close_bracket(out, "]");
    }
    if (kw_scene_fill_count(holder) > 0) {
        kwi_json_put_key(out, "fills");
        kwi_json_open_bracket(out, "[");
        for (size_t i = 0; i < kw_scene_fill_count(holder); i++) {
            write_fill(out, holder, i);
        }
        kwi_json_close_bracket(out, "]");
    }
    if (kw_scene_surface_count(holder) > 0) {
        kwi_json_put_key(out, "surfaces");
        kwi_json_open_bracket(out, "[");
        for (size_t i = 0; i < kw_scene_surface_count(holder); i++) {
            write_surface(out, holder, i);
        }
        kwi_json_close_bracket(out, "]");
    }
}
