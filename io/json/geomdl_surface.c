/* geomdl's surfaces, and their trims. */
#include "cpu/base/vector.h"
#include "io/json/geomdl.h"
#include "io/trim_loop.h"

#include <knotwork/reshape.h>

#include <limits.h>

/* A direction has a key of its own, or in some versions an item of a pair. */
static kwi_node along(const kwi_node *node, const char *key, const kwi_node *pair,
                      size_t direction) {
    return json_array_size(pair->value) == 2 ? kwi_item(pair, direction) : kwi_member(node, key);
}

static kw_status read_shape(const kwi_node *node, kwi_spline_arrays *control, kwi_numbers knots[2],
                            kw_surface **made) {
    static const char *const keys[2][3] = {{"degree_u", "size_u", "knotvector_u"},
                                           {"degree_v", "size_v", "knotvector_v"}};
    const kwi_node degrees = kwi_member(node, "degree"), sizes = kwi_member(node, "size");
    const kwi_node vectors = kwi_member(node, "knotvector");
    kw_surface_desc desc = KW_SURFACE_DESC_INIT;
    for (size_t d = 0; d < 2; d++) {
        const kwi_node degree = along(node, keys[d][0], &degrees, d);
        const kwi_node size = along(node, keys[d][1], &sizes, d);
        const kwi_node vector = along(node, keys[d][2], &vectors, d);
        int count = 0;
        KWI_TRY(kwi_require_count(&degree, KW_MAX_DEGREE, &desc.degree[d]));
        KWI_TRY(kwi_require_count(&size, INT_MAX, &count));
        KWI_TRY(kwi_append_numbers(&vector, &knots[d]));
        desc.point_count[d] = (size_t)count;
        desc.knots[d] = (kw_knots){.values = knots[d].items, .count = knots[d].count};
    }
    KWI_TRY(kwi_geomdl_read_control_points(node, control));
    if (control->desc.point_count != (uint64_t)desc.point_count[KW_U] * desc.point_count[KW_V]) {
        return KWI_NODE_FAIL(node, "its size is %zu by %zu, but it has %zu points",
                             desc.point_count[KW_U], desc.point_count[KW_V],
                             control->desc.point_count);
    }
    desc.points = control->points.items;
    desc.weights = control->weights.items;
    return kwi_at_node(node, kw_surface_create(&desc, made, kwi_node_error(node)));
}

static double gap(const kw_curve *a, int a_end, const kw_curve *b, int b_end) {
    double domain[2], p[3] = {0}, q[3] = {0};
    kw_curve_domain(a, domain);
    (void)kw_curve_evaluate(a, domain[a_end], p, NULL);
    kw_curve_domain(b, domain);
    (void)kw_curve_evaluate(b, domain[b_end], q, NULL);
    return hypot(p[0] - q[0], p[1] - q[1]);
}

/* A container's curves are in order, but each may run either way. */
static void chain(const kwi_trim_loop *loop) {
    kw_curve *const *curves = loop->items;
    if (loop->count > 2 &&
        kwi_min(gap(curves[0], 0, curves[1], 0), gap(curves[0], 0, curves[1], 1)) <
            kwi_min(gap(curves[0], 1, curves[1], 0), gap(curves[0], 1, curves[1], 1)) / 2) {
        kw_curve_reverse(curves[0]);
    }
    for (size_t i = 1; i < loop->count; i++) {
        if (gap(curves[i - 1], 1, curves[i], 1) < gap(curves[i - 1], 1, curves[i], 0) / 2) {
            kw_curve_reverse(curves[i]);
        }
    }
}

static kw_status read_loop(const kwi_node *trim, kwi_trim_loop *loop, kw_surface *surface) {
    const kwi_node data = kwi_member(trim, "data");
    const bool several = kwi_geomdl_has_type(trim, "container");
    KWI_TRY(several ? kwi_expect_items(&data) : KW_OK);
    for (size_t i = 0; i < (several ? json_array_size(data.value) : 1); i++) {
        const kwi_node item = several ? kwi_item(&data, i) : *trim;
        kw_curve *curve = NULL;
        const char *name = NULL;
        KWI_TRY(kwi_make_foreign_curve(&item, kwi_geomdl_fill_curve, &curve, &name));
        const kw_status status = kwi_trim_loop_append(loop, curve, NULL, kwi_node_error(trim));
        kw_curve_destroy(curve);
        KWI_TRY(status);
    }
    chain(loop);
    return kwi_at_node(trim, kwi_trim_loop_finish(loop, surface, kwi_node_error(trim)));
}

static bool is_set(const kwi_node *node, const char *key) {
    const json_t *value = kwi_member(node, key).value;
    return json_is_true(value) || json_number_value(value) == 1;
}

/* A trim is a hole unless it is "reversed", once "sense". Rhino's exporter adds the loop's type. */
static bool keeps_inside(const kwi_node *trim) {
    return kwi_member(trim, "loop_type").value ? is_set(trim, "loop_type")
                                               : is_set(trim, "reversed") || is_set(trim, "sense");
}

static kw_status read_trims(const kwi_node *node, kwi_trim_loop *loop, kw_surface *surface) {
    const kwi_node trims = kwi_member(node, "trims");
    const kwi_node list = json_is_object(trims.value) ? kwi_member(&trims, "data") : trims;
    if (list.value && !json_is_array(list.value)) {
        return KWI_EXPECTED(&list, "a list of trims");
    }
    bool bounded = json_array_size(list.value) == 0;
    for (size_t i = 0; i < json_array_size(list.value); i++) {
        const kwi_node trim = kwi_item(&list, i);
        KWI_TRY(read_loop(&trim, loop, surface));
        bounded |= keeps_inside(&trim);
    }
    return bounded ? KW_OK : kwi_add_domain_loop(surface, kwi_node_error(node));
}

kw_status kwi_geomdl_add_surface(const kwi_node *node) {
    const kwi_reader *reader = node->document->reader;
    const kwi_node name = kwi_member(node, "name");
    kw_surface_style style = KW_SURFACE_STYLE_INIT;
    KWI_TRY(kwi_get_text(&name, &style.name));
    kwi_spline_arrays control = {0};
    kwi_numbers knots[2] = {{0}};
    kwi_trim_loop loop = {0};
    kw_surface *surface = NULL;
    kw_status status = read_shape(node, &control, knots, &surface);
    if (status == KW_OK) {
        status = read_trims(node, &loop, surface);
    }
    if (status == KW_OK) {
        status =
            kwi_at_node(node, kw_scene_add_surface(reader->scene, surface, &style, reader->error));
    }
    kw_surface_destroy(surface);
    kwi_trim_loop_free(&loop);
    kwi_spline_arrays_free(&control);
    KWI_RELEASE(knots[KW_U]);
    KWI_RELEASE(knots[KW_V]);
    return status;
}
