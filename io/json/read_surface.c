/* One entry of a scene file's "surfaces". */
#include "io/json/control_points.h"
#include "io/json/display.h"
#include "io/json/solid_labels.h"
#include "io/texture.h"
#include "io/trim_loop.h"

/* One direction's part of a pair. What is not a list stands for both. */
static kw_status item_for_direction(const kwi_node *pair, int direction, kwi_node *item) {
    *item = *pair;
    if (!json_is_array(pair->value)) {
        return KW_OK;
    }
    if (json_array_size(pair->value) != 2) {
        return KWI_EXPECTED(pair, "a pair: one entry for u and one for v");
    }
    *item = kwi_item(pair, (size_t)direction);
    item->value = json_is_null(item->value) ? NULL : item->value;
    return KW_OK;
}

static kw_status read_shape(const kwi_node *node, kwi_json_control_points *control,
                            kw_surface **made) {
    const kwi_node degrees = kwi_member(node, "degree"), vectors = kwi_member(node, "knots");
    const kwi_node counts = kwi_member(node, "multiplicities");
    KWI_TRY(kwi_json_read_control_points(node, control));
    kw_surface_desc desc = {.size = sizeof desc,
                            .point_count = {control->rows, control->columns},
                            .points = control->points,
                            .weights = control->weights,
                            .homogeneous = control->homogeneous,
                            .colors = control->colors,
                            .uv = control->uv};
    for (int d = 0; d < 2; d++) {
        kwi_node degree, knots, multiplicities;
        KWI_TRY(item_for_direction(&degrees, d, &degree));
        KWI_TRY(item_for_direction(&vectors, d, &knots));
        KWI_TRY(item_for_direction(&counts, d, &multiplicities));
        KWI_TRY(kwi_get_whole(&degree, 1, KW_MAX_DEGREE, &desc.degree[d]));
        KWI_TRY(kwi_json_read_knots(&knots, &multiplicities, control, d, &desc.knots[d]));
    }
    return kwi_at_node(node, kw_surface_create(&desc, made, kwi_node_error(node)));
}

/* A curve with no style. Its "range" cuts it. */
static kw_status read_bare_curve(const kwi_node *node, kwi_trim_loop *curves) {
    static const char *const keys[] = {"points", "degree",         "knots",       "weights",
                                       "range",  "multiplicities", "homogeneous", NULL};
    KWI_TRY(kwi_expect_object(node, keys));
    const kwi_node range = kwi_member(node, "range");
    double ends[2];
    if (range.value) {
        KWI_TRY(kwi_get_numbers(&range, 2, 2, ends));
    }
    kw_curve *curve = NULL;
    KWI_TRY(kwi_json_make_curve(node, &curve));
    const kw_status status =
        kwi_trim_loop_append(curves, curve, range.value ? ends : NULL, kwi_node_error(node));
    kw_curve_destroy(curve);
    return kwi_at_node(node, status);
}

kw_status kwi_json_read_bare_curves(const kwi_node *list, kwi_trim_loop *curves) {
    if (list->value && !json_is_array(list->value)) {
        return KWI_EXPECTED(list, "a list of curves");
    }
    for (size_t i = 0; i < json_array_size(list->value); i++) {
        const kwi_node item = kwi_item(list, i);
        KWI_TRY(read_bare_curve(&item, curves));
    }
    return KW_OK;
}

static kw_status read_trim(const kwi_node *node, kw_surface *surface, kwi_trim_loop *curves) {
    const kwi_node trim = kwi_member(node, "trim"), edges = kwi_member(node, "edges");
    kw_error *error = kwi_node_error(node);
    if (trim.value && !json_is_array(trim.value)) {
        return KWI_EXPECTED(&trim, "a list of loops, each a list of curves");
    }
    for (size_t i = 0; i < json_array_size(trim.value); i++) {
        const kwi_node loop = kwi_item(&trim, i);
        KWI_TRY(kwi_json_read_bare_curves(&loop, curves));
        KWI_TRY(kwi_at_node(&loop, kwi_trim_loop_finish(curves, surface, error)));
    }
    KWI_TRY(kwi_json_read_bare_curves(&edges, curves));
    for (size_t i = 0; i < curves->count; i++) {
        KWI_TRY(kwi_at_node(&edges, kw_surface_add_edge(surface, curves->items[i], error)));
    }
    return KW_OK;
}

static kw_status read_style(const kwi_node *node, kw_surface_style *style) {
    const kwi_node name = kwi_member(node, "name"), layer = kwi_member(node, "layer");
    const kwi_node color = kwi_member(node, "color"), range = kwi_member(node, "range");
    const kwi_node texture = kwi_member(node, "texture");
    KWI_TRY(kwi_get_text(&name, &style->name));
    KWI_TRY(kwi_get_text(&layer, &style->layer));
    KWI_TRY(kwi_get_text(&texture, &style->texture_path));
    KWI_TRY(kwi_get_color(&color, &style->color));
    style->has_color = color.value != NULL;
    style->has_range = range.value != NULL;
    if (range.value && json_array_size(range.value) != 2) {
        return KWI_EXPECTED(&range, "[[u0, u1], [v0, v1]]");
    }
    for (size_t d = 0; d < 2 && range.value; d++) {
        const kwi_node ends = kwi_item(&range, d);
        KWI_TRY(kwi_get_numbers(&ends, 2, 2, style->range[d]));
    }
    return KW_OK;
}

static kw_status add_surface(const kwi_node *node, kw_scene *holder, const kw_surface *surface,
                             kw_surface_style *style) {
    const kwi_reader *reader = node->document->reader;
    const kwi_node key = kwi_member(node, "texture");
    kwi_texture texture = {0};
    kw_status status = kwi_texture_load(reader, kwi_path_of(&key).text, style, &texture);
    if (status == KW_OK) {
        status = kwi_at_node(node, kw_scene_add_surface(holder, surface, style, reader->error));
    }
    kwi_texture_free(&texture);
    return status;
}

kw_status kwi_json_read_surface(const kwi_node *node, kw_scene *holder) {
    static const char *const keys[] = {
        "material", "solid", /* from version 2 */
        "points",   "degree",         "knots",       "weights", "color",   "name",
        "layer",    "range",          "colors",      "uv",      "texture", "trim",
        "edges",    "multiplicities", "homogeneous", NULL};
    const bool is_first_version = node->document->version == 1;
    KWI_TRY(kwi_expect_object(node, is_first_version ? keys + 2 : keys));
    kw_surface_style style = KW_SURFACE_STYLE_INIT;
    KWI_TRY(is_first_version ? KW_OK : kwi_json_read_material(node, &style.material));
    KWI_TRY(read_style(node, &style));
    if (!kwi_layer_choose(&node->document->layers, style.layer)) {
        return KW_OK;
    }
    kwi_json_control_points control = {.is_grid = true};
    kwi_trim_loop curves = {0};
    kw_surface *made = NULL;
    kw_status status = read_shape(node, &control, &made);
    if (status == KW_OK) {
        status = read_trim(node, made, &curves);
    }
    const kwi_node solid = kwi_member(node, "solid");
    if (status == KW_OK && !is_first_version && solid.value) {
        status = kwi_json_read_solid_labels(&solid, made);
    }
    if (status == KW_OK) {
        status = add_surface(node, holder, made, &style);
    }
    kw_surface_destroy(made);
    kwi_trim_loop_free(&curves);
    kwi_json_control_points_free(&control);
    return status;
}
