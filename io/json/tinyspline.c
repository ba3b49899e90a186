/* The JSON of tinyspline's ts_bspline_to_json: one curve, with its points in one flat list. */
#include "io/json/foreign.h"
#include "io/json/json.h"

/* tinyspline keeps a plane NURBS as (wx, wy, w), and nothing tells that from a curve in space. */
static bool third_looks_like_weight(const kwi_numbers *points) {
    bool varies = false;
    for (size_t i = 2; i < points->count; i += 3) {
        if (points->items[i] <= 0) {
            return false;
        }
        varies |= points->items[i] != 1;
    }
    return varies && points->items[2] == 1 && points->items[points->count - 1] == 1;
}

/* Moves each point's last coordinate to the weights. */
static bool split_weights(kwi_spline_arrays *arrays) {
    const size_t width = (size_t)arrays->desc.dimension--;
    size_t kept = 0;
    for (size_t i = 0; i < arrays->points.count; i++) {
        if ((i + 1) % width != 0) {
            arrays->points.items[kept++] = arrays->points.items[i];
        } else if (!KWI_PUSH(arrays->weights, arrays->points.items[i])) {
            return false;
        }
    }
    arrays->points.count = kept;
    return true;
}

static kw_status fill_curve(const kwi_node *root, kwi_spline_arrays *arrays) {
    const kwi_node degree = kwi_member(root, "degree"), dimension = kwi_member(root, "dimension");
    const kwi_node points = kwi_member(root, "control_points"), knots = kwi_member(root, "knots");
    const kwi_node homogeneous = kwi_member(root, "homogeneous");
    kw_curve_desc *desc = &arrays->desc;
    KWI_TRY(kwi_require_count(&degree, KW_MAX_DEGREE, &desc->degree));
    KWI_TRY(kwi_get_whole(&dimension, 2, 4, &desc->dimension));
    if (desc->dimension == 0) {
        return KWI_NODE_FAIL(&dimension, "it is missing");
    }
    KWI_TRY(kwi_append_numbers(&points, &arrays->points));
    KWI_TRY(kwi_append_numbers(&knots, &arrays->knots));
    if (arrays->points.count % (size_t)desc->dimension != 0) {
        return KWI_NODE_FAIL(&points, "%zu numbers are not whole points of dimension %d",
                             arrays->points.count, desc->dimension);
    }
    desc->point_count = arrays->points.count / (size_t)desc->dimension;
    desc->homogeneous = desc->dimension == 4;
    KWI_TRY(kwi_get_flag(&homogeneous, &desc->homogeneous));
    if (!homogeneous.value && desc->dimension == 3 && third_looks_like_weight(&arrays->points)) {
        kwi_warn(root->document->reader,
                 "the third coordinates are read as z, but may be weights: "
                 "add \"homogeneous\": true to the file if they are, or false if not");
    }
    return !desc->homogeneous || split_weights(arrays) ? KW_OK
                                                       : KWI_NO_MEMORY(kwi_node_error(root));
}

static kw_status read_root(const kwi_node *root) {
    static const char *const keys[] = {"degree", "dimension",   "control_points",
                                       "knots",  "homogeneous", NULL};
    KWI_TRY(kwi_expect_object(root, keys));
    return kwi_add_foreign_curve(root, fill_curve);
}

kw_status kwi_tinyspline_read(kwi_reader *reader) {
    return kwi_json_read_document(reader, read_root);
}
