#include "io/json/solid_labels.h"

#include "cpu/scene/scene.h"

#include <limits.h>

static kw_status read_edges(const kwi_node *list, kw_surface *surface) {
    const size_t count = json_array_size(list->value);
    const size_t wanted = surface->trims.count > 0 ? surface->trims.count : 4;
    KWI_TRY(kwi_expect_list(list));
    if (count != 0 && count != wanted) {
        return KWI_NODE_FAIL(list, "expected a number for each of the %zu %s, and there are %zu",
                             wanted, surface->trims.count > 0 ? "trim curves" : "sides", count);
    }
    for (size_t i = 0; i < count; i++) {
        const kwi_node item = kwi_item(list, i);
        int number = 0;
        KWI_TRY(kwi_get_whole(&item, 0, INT_MAX, &number));
        if (!KWI_PUSH(surface->labels.edges, (uint32_t)number)) {
            return KWI_NO_MEMORY(kwi_node_error(list));
        }
    }
    return KW_OK;
}

kw_status kwi_json_read_solid_labels(const kwi_node *node, kw_surface *surface) {
    static const char *const keys[] = {"face", "faces", "tolerance", "inward", "edges", NULL};
    KWI_TRY(kwi_expect_object(node, keys));
    const kwi_node face = kwi_member(node, "face"), faces = kwi_member(node, "faces");
    const kwi_node tolerance = kwi_member(node, "tolerance"), edges = kwi_member(node, "edges");
    const kwi_node inward = kwi_member(node, "inward");
    int number = 0, count = 1;
    KWI_TRY(kwi_get_flag(&inward, &surface->labels.inward));
    KWI_TRY(kwi_get_whole(&faces, 1, INT_MAX, &count));
    KWI_TRY(kwi_get_whole(&face, 0, count - 1, &number));
    KWI_TRY(kwi_get_positive(&tolerance, &surface->labels.tolerance));
    surface->labels.face = (uint32_t)number;
    surface->labels.face_count = (uint32_t)count;
    return read_edges(&edges, surface);
}

void kwi_json_write_solid_labels(kwi_json_printer *out, const kw_surface *surface) {
    const kwi_brep_labels *labels = &surface->labels;
    if (labels->face_count == 0) {
        return;
    }
    kwi_json_put_key(out, "solid");
    kwi_buffer_print(out->text, "{\"face\": %u, \"faces\": %u", (unsigned)labels->face,
                     (unsigned)labels->face_count);
    if (labels->tolerance > 0 && isfinite(labels->tolerance)) {
        kwi_buffer_print(out->text, ", \"tolerance\": %s", KWI_NUMBER(labels->tolerance));
    }
    kwi_buffer_add_text(out->text, labels->inward ? ", \"inward\": true" : "");
    for (size_t i = 0; i < labels->edges.count; i++) {
        kwi_buffer_print(out->text, "%s%u", i ? ", " : ", \"edges\": [",
                         (unsigned)labels->edges.items[i]);
    }
    kwi_buffer_add_text(out->text, labels->edges.count > 0 ? "]}" : "}");
}

bool kwi_has_solid_labels(const kw_scene *holder) {
    for (size_t i = 0; i < holder->surfaces.count; i++) {
        if (holder->surfaces.items[i].surface.labels.face_count > 0) {
            return true;
        }
    }
    return false;
}
