/* The JSON of geomdl's exchange.export_json: {"shape": {"type": ..., "data": [...]}}. */
#include "io/json/geomdl.h"

#include "io/json/json.h"

#include <string.h>

typedef struct skip_counts {
    size_t volumes, broken;
    kw_error first_fault;
} skip_counts;

bool kwi_geomdl_has_type(const kwi_node *node, const char *type) {
    const char *text = json_string_value(kwi_member(node, "type").value);
    return text && strcmp(text, type) == 0;
}

static kw_status read_points(const kwi_node *list, kwi_spline_arrays *arrays) {
    KWI_TRY(kwi_expect_items(list));
    arrays->desc.point_count = json_array_size(list->value);
    for (size_t i = 0; i < arrays->desc.point_count; i++) {
        const kwi_node item = kwi_item(list, i);
        double point[3] = {0};
        KWI_TRY(kwi_get_numbers(&item, 2, 3, point));
        for (int c = 0; c < 3; c++) {
            if (!KWI_PUSH(arrays->points, point[c])) {
                return KWI_NO_MEMORY(kwi_node_error(list));
            }
        }
    }
    return KW_OK;
}

/* Some versions wrap a curve's degree and knots in a list with one item for each direction. */
static kwi_node unwrapped(const kwi_node *node) {
    return json_array_size(node->value) == 1 ? kwi_item(node, 0) : *node;
}

/* The points are not multiplied by the weights, although geomdl holds them so in memory. */
kw_status kwi_geomdl_read_control_points(const kwi_node *node, kwi_spline_arrays *arrays) {
    const kwi_node control = kwi_member(node, "control_points");
    const kwi_node points = kwi_member(&control, "points"),
                   weights = kwi_member(&control, "weights");
    KWI_TRY(read_points(&points, arrays));
    if (weights.value && json_array_size(weights.value) != arrays->desc.point_count) {
        return KWI_NODE_FAIL(&weights, "expected one for each of the %zu points, not %s",
                             arrays->desc.point_count, kwi_describe_node(&weights).text);
    }
    return weights.value ? kwi_append_numbers(&weights, &arrays->weights) : KW_OK;
}

kw_status kwi_geomdl_fill_curve(const kwi_node *node, kwi_spline_arrays *arrays) {
    if (!json_is_object(node->value)) {
        return KWI_EXPECTED(node, "an object");
    }
    const kwi_node name = kwi_member(node, "name");
    KWI_TRY(kwi_get_text(&name, &arrays->name));
    if (kwi_geomdl_has_type(node, "freeform")) {
        const kwi_node corners = kwi_member(node, "points");
        arrays->desc.degree = 1;
        return read_points(&corners, arrays);
    }
    const kwi_node degrees = kwi_member(node, "degree"), vectors = kwi_member(node, "knotvector");
    const kwi_node degree = unwrapped(&degrees), knots = unwrapped(&vectors);
    KWI_TRY(kwi_require_count(&degree, KW_MAX_DEGREE, &arrays->desc.degree));
    KWI_TRY(kwi_geomdl_read_control_points(node, arrays));
    return kwi_append_numbers(&knots, &arrays->knots);
}

static kw_status read_item(const kwi_node *item, skip_counts *skipped) {
    const kwi_reader *reader = item->document->reader;
    const size_t directions = json_array_size(kwi_member(item, "degree").value);
    if (kwi_member(item, "degree_w").value || directions > 2) {
        skipped->volumes++;
        return KW_OK;
    }
    const bool is_surface = kwi_member(item, "degree_u").value || directions == 2;
    const kw_status status = is_surface ? kwi_geomdl_add_surface(item)
                                        : kwi_add_foreign_curve(item, kwi_geomdl_fill_curve);
    if (status == KW_OK || status == KW_ERROR_MEMORY || reader->options.strict) {
        return status;
    }
    if (skipped->broken++ == 0) {
        skipped->first_fault = *reader->error;
    }
    if (skipped->broken <= KWI_MAX_WARNINGS) {
        kwi_warn(reader, "%s; the %s is skipped", reader->error->message,
                 is_surface ? "surface" : "curve");
    }
    return KW_OK;
}

static kw_status read_data(const kwi_node *owner, skip_counts *skipped,
                           kw_status (*read)(const kwi_node *, skip_counts *)) {
    const kwi_node data = kwi_member(owner, "data");
    KWI_TRY(kwi_expect_items(&data));
    for (size_t i = 0; i < json_array_size(data.value); i++) {
        const kwi_node item = kwi_item(&data, i);
        KWI_TRY(read(&item, skipped));
    }
    return KW_OK;
}

static kw_status read_item_or_container(const kwi_node *item, skip_counts *skipped) {
    return kwi_geomdl_has_type(item, "container") ? read_data(item, skipped, read_item)
                                                  : read_item(item, skipped);
}

static kw_status read_root(const kwi_node *root) {
    const kwi_reader *reader = root->document->reader;
    const kwi_node shape = kwi_member(root, "shape");
    skip_counts skipped = {0};
    KWI_TRY(read_data(&shape, &skipped, read_item_or_container));
    if (kwi_has_read_nothing(reader)) {
        return skipped.broken
                   ? KWI_NODE_FAIL(root, "no curve or surface can be read: %s",
                                   skipped.first_fault.message)
                   : KWI_NODE_FAIL(root, "there are no curves or surfaces, only volumes (%zu)",
                                   skipped.volumes);
    }
    if (skipped.broken > KWI_MAX_WARNINGS) {
        kwi_warn(reader, "%zu broken splines are skipped in all", skipped.broken);
    }
    if (skipped.volumes) {
        kwi_warn(reader, "not drawn: volumes (%zu)", skipped.volumes);
    }
    return KW_OK;
}

kw_status kwi_geomdl_read(kwi_reader *reader) {
    return kwi_json_read_document(reader, read_root);
}
