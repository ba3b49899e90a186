#include "io/json/foreign.h"

kw_status kwi_expect_items(const kwi_node *node) {
    if (!node->value) {
        return KWI_NODE_FAIL(node, "it is missing");
    }
    return json_array_size(node->value) ? KW_OK : KWI_EXPECTED(node, "a list with items");
}

kw_status kwi_append_numbers(const kwi_node *node, kwi_numbers *numbers) {
    KWI_TRY(kwi_expect_items(node));
    const size_t count = json_array_size(node->value);
    if (!KWI_RESERVE(*numbers, numbers->count + count)) {
        return KWI_NO_MEMORY(kwi_node_error(node));
    }
    KWI_TRY(kwi_get_numbers(node, count, count, numbers->items + numbers->count));
    numbers->count += count;
    return KW_OK;
}

kw_status kwi_require_count(const kwi_node *node, int most, int *count) {
    return node->value ? kwi_get_whole(node, 1, most, count) : KWI_NODE_FAIL(node, "it is missing");
}

void kwi_spline_arrays_free(kwi_spline_arrays *arrays) {
    KWI_RELEASE(arrays->points);
    KWI_RELEASE(arrays->weights);
    KWI_RELEASE(arrays->knots);
}

kw_status kwi_make_foreign_curve(const kwi_node *node, kwi_curve_filler *fill, kw_curve **curve,
                                 const char **name) {
    kwi_spline_arrays arrays = {.desc = KW_CURVE_DESC_INIT};
    kw_status status = fill(node, &arrays);
    if (status == KW_OK) {
        arrays.desc.points = arrays.points.items;
        arrays.desc.weights = arrays.weights.items;
        arrays.desc.knots = (kw_knots){.values = arrays.knots.items, .count = arrays.knots.count};
        status = kwi_at_node(node, kw_curve_create(&arrays.desc, curve, kwi_node_error(node)));
    }
    *name = arrays.name;
    kwi_spline_arrays_free(&arrays);
    return status;
}

kw_status kwi_add_foreign_curve(const kwi_node *node, kwi_curve_filler *fill) {
    const kwi_reader *reader = node->document->reader;
    kw_curve_style style = KW_CURVE_STYLE_INIT;
    kw_curve *curve = NULL;
    KWI_TRY(kwi_make_foreign_curve(node, fill, &curve, &style.name));
    const kw_status status = kw_scene_add_curve(reader->scene, curve, &style, reader->error);
    kw_curve_destroy(curve);
    return kwi_at_node(node, status);
}
