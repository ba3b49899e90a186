/* One entry of a scene file's "fills", and the places of fills and objects in the drawing order. */
#include "cpu/scene/scene.h"
#include "io/json/values.h"

#include <limits.h>

/* Holders are read in the order of their serials, and their curves first, so these keys rise. */
static uint64_t key_of(const kw_scene *holder, kw_spline_kind kind, size_t index) {
    return (uint64_t)holder->serial << 33 | (uint64_t)(kind == KW_FILL) << 32 | index;
}

kw_status kwi_json_leave_out(const kwi_node *node, const kw_scene *holder, kw_spline_kind kind) {
    return KWI_PUSH(node->document->left_out, key_of(holder, kind, node->index))
               ? KW_OK
               : KWI_NO_MEMORY(kwi_node_error(node));
}

static size_t left_out_before(const kwi_document *document, uint64_t key) {
    size_t low = 0;
    for (size_t high = document->left_out.count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (document->left_out.items[middle] < key) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

kw_status kwi_json_read_before(const kwi_node *node, const kw_scene *holder, kw_spline_kind kind,
                               size_t *before) {
    int number = 0;
    KWI_TRY(kwi_get_whole(node, 0, INT_MAX, &number));
    *before = (size_t)number + left_out_before(node->document, key_of(holder, kind, 0)) -
              left_out_before(node->document, key_of(holder, kind, (size_t)number));
    return KW_OK;
}

kw_status kwi_json_read_dash(const kwi_node *node, double lengths[KW_MAX_DASH_LENGTHS],
                             size_t *count) {
    KWI_TRY(kwi_expect_list(node));
    *count = json_array_size(node->value);
    if (*count > KW_MAX_DASH_LENGTHS) {
        return kwi_at_node(node, kwi_check_dash(NULL, *count, 0, kwi_node_error(node)));
    }
    for (size_t i = 0; i < *count; i++) {
        const kwi_node item = kwi_item(node, i);
        KWI_TRY(kwi_get_number(&item, &lengths[i]));
    }
    return KW_OK;
}

/* What a fill points to while it is read. */
typedef struct fill_parts {
    kwi_trim_loop curves;
    KWI_ARRAY(kw_loop) loops;
    KWI_ARRAY(kw_hatch) hatches;
    KWI_ARRAY(double) lengths;
} fill_parts;

static kw_status read_loops(const kwi_node *node, fill_parts *parts) {
    const kwi_node loops = kwi_member(node, "loops");
    if (!json_is_array(loops.value)) {
        return KWI_EXPECTED(&loops, "a list of loops, each a list of curves");
    }
    for (size_t i = 0; i < json_array_size(loops.value); i++) {
        const kwi_node loop = kwi_item(&loops, i);
        KWI_TRY(kwi_json_read_bare_curves(&loop, &parts->curves));
        if (!KWI_PUSH(parts->loops, (kw_loop){.count = json_array_size(loop.value)})) {
            return KWI_NO_MEMORY(kwi_node_error(node));
        }
    }
    for (size_t i = 0, first = 0; first < parts->curves.count;
         first += parts->loops.items[i++].count) {
        parts->loops.items[i].curves = (const kw_curve *const *)parts->curves.items + first;
    }
    return KW_OK;
}

static kw_status read_hatch(const kwi_node *node, fill_parts *parts) {
    static const char *const keys[] = {"origin", "direction", "offset", "dash", NULL};
    const kwi_node origin = kwi_member(node, "origin"), direction = kwi_member(node, "direction");
    const kwi_node offset = kwi_member(node, "offset"), dash = kwi_member(node, "dash");
    kw_hatch hatch = {0};
    KWI_TRY(kwi_expect_object(node, keys));
    KWI_TRY(origin.value ? kwi_get_numbers(&origin, 2, 3, hatch.origin) : KW_OK);
    KWI_TRY(kwi_get_numbers(&direction, 2, 3, hatch.direction));
    KWI_TRY(kwi_get_numbers(&offset, 2, 3, hatch.offset));
    if (!KWI_RESERVE(parts->lengths, parts->lengths.count + KW_MAX_DASH_LENGTHS)) {
        return KWI_NO_MEMORY(kwi_node_error(node));
    }
    KWI_TRY(
        kwi_json_read_dash(&dash, parts->lengths.items + parts->lengths.count, &hatch.dash_count));
    parts->lengths.count += hatch.dash_count;
    return KWI_PUSH(parts->hatches, hatch) ? KW_OK : KWI_NO_MEMORY(kwi_node_error(node));
}

static kw_status read_hatches(const kwi_node *node, fill_parts *parts) {
    const kwi_node list = kwi_member(node, "hatches");
    KWI_TRY(kwi_expect_list(&list));
    for (size_t i = 0; i < json_array_size(list.value); i++) {
        const kwi_node item = kwi_item(&list, i);
        KWI_TRY(read_hatch(&item, parts));
    }
    const double *lengths = parts->lengths.items;
    for (size_t i = 0; i < parts->hatches.count; lengths += parts->hatches.items[i++].dash_count) {
        parts->hatches.items[i].dash = lengths;
    }
    return KW_OK;
}

static kw_status read_style(const kwi_node *node, const kw_scene *holder, kw_fill *fill) {
    const kwi_node name = kwi_member(node, "name"), layer = kwi_member(node, "layer");
    const kwi_node color = kwi_member(node, "color"), width = kwi_member(node, "width");
    const kwi_node mask = kwi_member(node, "mask"), ink = kwi_member(node, "ink");
    const kwi_node rule = kwi_member(node, "rule"), before = kwi_member(node, "before");
    const char *rule_name = "evenodd";
    KWI_TRY(kwi_get_text(&name, &fill->name));
    KWI_TRY(kwi_get_text(&layer, &fill->layer));
    KWI_TRY(kwi_get_color(&color, &fill->color));
    KWI_TRY(kwi_get_positive(&width, &fill->width));
    KWI_TRY(kwi_get_flag(&mask, &fill->is_mask));
    KWI_TRY(kwi_get_flag(&ink, &fill->is_ink));
    KWI_TRY(kwi_get_text(&rule, &rule_name));
    fill->has_color = color.value != NULL;
    fill->rule = strcmp(rule_name, "nonzero") == 0 ? KW_NONZERO : KW_EVEN_ODD;
    if (fill->rule == KW_EVEN_ODD && strcmp(rule_name, "evenodd") != 0) {
        return KWI_EXPECTED(&rule, "\"evenodd\" or \"nonzero\"");
    }
    return kwi_json_read_before(&before, holder, KW_CURVE, &fill->before);
}

static kw_status add_fill(const kwi_node *node, kw_scene *holder, kw_fill *fill,
                          fill_parts *parts) {
    KWI_TRY(read_loops(node, parts));
    KWI_TRY(read_hatches(node, parts));
    fill->loops = parts->loops.items;
    fill->loop_count = parts->loops.count;
    fill->hatches = parts->hatches.items;
    fill->hatch_count = parts->hatches.count;
    return kwi_at_node(node, kw_scene_add_fill(holder, fill, kwi_node_error(node)));
}

kw_status kwi_json_read_fill(const kwi_node *node, kw_scene *holder) {
    static const char *const keys[] = {"loops", "rule",  "color",  "name",    "layer", "mask",
                                       "ink",   "width", "before", "hatches", NULL};
    kw_fill fill = KW_FILL_INIT;
    KWI_TRY(kwi_expect_object(node, keys));
    KWI_TRY(read_style(node, holder, &fill));
    if (!kwi_layer_choose(&node->document->layers, fill.layer)) {
        return kwi_json_leave_out(node, holder, KW_FILL);
    }
    fill_parts parts = {0};
    const kw_status status = add_fill(node, holder, &fill, &parts);
    kwi_trim_loop_free(&parts.curves);
    KWI_RELEASE(parts.loops);
    KWI_RELEASE(parts.hatches);
    KWI_RELEASE(parts.lengths);
    return status;
}
