/* One entry of a scene file's "curves". */
#include "io/json/control_points.h"

static kw_status read_shape(const kwi_node *node, kwi_json_control_points *control,
                            kw_curve **made) {
    const kwi_node degree = kwi_member(node, "degree"), knots = kwi_member(node, "knots");
    const kwi_node multiplicities = kwi_member(node, "multiplicities");
    kw_curve_desc desc = KW_CURVE_DESC_INIT;
    KWI_TRY(kwi_get_whole(&degree, 1, KW_MAX_DEGREE, &desc.degree));
    KWI_TRY(kwi_json_read_control_points(node, control));
    KWI_TRY(kwi_json_read_knots(&knots, &multiplicities, control, 0, &desc.knots));
    desc.point_count = control->columns;
    desc.points = control->points;
    desc.weights = control->weights;
    desc.homogeneous = control->homogeneous;
    desc.colors = control->colors;
    return kwi_at_node(node, kw_curve_create(&desc, made, kwi_node_error(node)));
}

kw_status kwi_json_make_curve(const kwi_node *node, kw_curve **curve) {
    kwi_json_control_points control = {0};
    const kw_status status = read_shape(node, &control, curve);
    kwi_json_control_points_free(&control);
    return status;
}

static kw_status read_style(const kwi_node *node, kw_curve_style *style) {
    const kwi_node name = kwi_member(node, "name"), layer = kwi_member(node, "layer");
    const kwi_node color = kwi_member(node, "color"), width = kwi_member(node, "width");
    const kwi_node range = kwi_member(node, "range");
    KWI_TRY(kwi_get_text(&name, &style->name));
    KWI_TRY(kwi_get_text(&layer, &style->layer));
    KWI_TRY(kwi_get_color(&color, &style->color));
    KWI_TRY(kwi_get_positive(&width, &style->width));
    style->has_color = color.value != NULL;
    style->has_range = range.value != NULL;
    return range.value ? kwi_get_numbers(&range, 2, 2, style->range) : KW_OK;
}

static kw_status read_line_type(const kwi_node *node, double *lengths, kw_curve_style *style) {
    const kwi_node dash = kwi_member(node, "dash"), offset = kwi_member(node, "dash_offset");
    const kwi_node fitted = kwi_member(node, "dash_fitted");
    const kwi_node unbounded = kwi_member(node, "unbounded");
    style->dash = lengths;
    KWI_TRY(kwi_json_read_dash(&dash, lengths, &style->dash_count));
    KWI_TRY(kwi_get_number(&offset, &style->dash_offset));
    KWI_TRY(kwi_get_flag(&fitted, &style->dash_fitted));
    return kwi_get_flag(&unbounded, &style->unbounded);
}

kw_status kwi_json_read_curve(const kwi_node *node, kw_scene *holder) {
    static const char *const keys[] = {
        "dash",   "dash_offset", "dash_fitted", "unbounded", /* from version 2 */
        "points", "degree",      "knots",       "weights",        "color",       "width", "name",
        "layer",  "range",       "colors",      "multiplicities", "homogeneous", NULL};
    const size_t later_keys = 4;
    const bool is_first_version = node->document->version == 1;
    KWI_TRY(kwi_expect_object(node, is_first_version ? keys + later_keys : keys));
    kw_curve_style style = KW_CURVE_STYLE_INIT;
    double lengths[KW_MAX_DASH_LENGTHS];
    KWI_TRY(read_style(node, &style));
    KWI_TRY(is_first_version ? KW_OK : read_line_type(node, lengths, &style));
    if (!kwi_layer_choose(&node->document->layers, style.layer)) {
        return kwi_json_leave_out(node, holder, KW_CURVE);
    }
    kw_curve *made = NULL;
    KWI_TRY(kwi_json_make_curve(node, &made));
    const kw_status status = kw_scene_add_curve(holder, made, &style, kwi_node_error(node));
    kw_curve_destroy(made);
    return kwi_at_node(node, status);
}
