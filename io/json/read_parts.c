/* A scene file's "parts" and "objects". An object may name a part that comes later in the file, so
 * all parts get their splines first, and then their objects. */
#include "io/json/display.h"

#include "cpu/base/array.h"

#include <assert.h>
#include <string.h>

typedef enum progress {
    NOT_STARTED,
    ON_PATH, /* its objects are being read, so meeting it again closes a cycle */
    FINISHED,
} progress;

typedef struct part_table {
    kwi_node list;
    json_t *indexes;    /* from a name to its place in the list */
    json_t *layered;    /* the set of the names that an object with a layer places */
    progress *progress; /* of each part's objects */
} part_table;

static kw_status read_objects(part_table *parts, const kwi_node *node, kw_scene *holder, int depth);

static kw_status read_part(part_table *parts, size_t index) {
    static const char *const keys[] = {"name", "curves", "surfaces", "fills", "objects", NULL};
    const kwi_node node = kwi_item(&parts->list, index), key = kwi_member(&node, "name");
    kw_error *error = kwi_node_error(&node);
    const char *name = NULL;
    kw_scene *part = NULL;
    KWI_TRY(kwi_expect_object(&node, keys));
    KWI_TRY(kwi_get_text(&key, &name));
    KWI_TRY(
        kwi_at_node(&node, kw_scene_add_part(node.document->reader->scene, name, &part, error)));
    if (json_object_set_new(parts->indexes, name, json_integer((json_int_t)index)) != 0) {
        return KWI_NO_MEMORY(error);
    }
    node.document->layers.keeps_unnamed = json_object_get(parts->layered, name) != NULL;
    KWI_TRY(kwi_json_read_each(&node, "curves", kwi_json_read_curve, part));
    KWI_TRY(kwi_json_read_each(&node, "fills", kwi_json_read_fill, part));
    return kwi_json_read_each(&node, "surfaces", kwi_json_read_surface, part);
}

/* A part gets its objects before anything places it. Then no totals above it need updating. */
static kw_status finish_part(part_table *parts, size_t index, int depth) {
    assert(parts->progress[index] != ON_PATH);
    if (parts->progress[index] == FINISHED) {
        return KW_OK;
    }
    const kwi_node node = kwi_item(&parts->list, index);
    const char *name = json_string_value(kwi_member(&node, "name").value);
    parts->progress[index] = ON_PATH;
    KWI_TRY(
        read_objects(parts, &node, kw_scene_find_part(node.document->reader->scene, name), depth));
    parts->progress[index] = FINISHED;
    return KW_OK;
}

/* The file has it row by row, and kw_object column by column. */
static kw_status read_matrix(const kwi_node *node, double matrix[16]) {
    double rows[16];
    KWI_TRY(kwi_get_numbers(node, 16, 16, rows));
    if (rows[12] != 0 || rows[13] != 0 || rows[14] != 0 || rows[15] != 1) {
        return KWI_NODE_FAIL(node, "the last row must be 0, 0, 0, 1: the matrix is affine, and is "
                                   "written row by row");
    }
    for (size_t i = 0; i < 16; i++) {
        matrix[i] = rows[i % 4 * 4 + i / 4];
    }
    return KW_OK;
}

static kw_status read_placement(const kwi_node *node, kw_object *object) {
    const kwi_node name = kwi_member(node, "name"), matrix = kwi_member(node, "matrix");
    const kwi_node color = kwi_member(node, "color"), visible = kwi_member(node, "visible");
    const kwi_node layer = kwi_member(node, "layer");
    bool is_visible = true;
    KWI_TRY(kwi_get_text(&layer, &object->layer));
    KWI_TRY(kwi_get_text(&name, &object->name));
    KWI_TRY(kwi_get_color(&color, &object->color));
    KWI_TRY(kwi_get_flag(&visible, &is_visible));
    object->has_color = color.value != NULL;
    object->hidden = !is_visible;
    KWI_TRY(kwi_json_read_material(node, &object->material));
    KWI_TRY(kwi_json_read_transparency(node, &object->transparency));
    return matrix.value ? read_matrix(&matrix, object->matrix) : KW_OK;
}

static kw_status read_order(const kwi_node *node, const kw_scene *holder, kw_object *object) {
    const kwi_node curve = kwi_member(node, "before"), fill = kwi_member(node, "before_fill");
    object->has_order = curve.value || fill.value;
    KWI_TRY(kwi_json_read_before(&curve, holder, KW_CURVE, &object->before));
    return kwi_json_read_before(&fill, holder, KW_FILL, &object->before_fill);
}

static kw_status read_object(part_table *parts, const kwi_node *node, kw_scene *holder, int depth) {
    static const char *const keys[] = {
        "name",         "part",   "matrix",      "color", "visible", "material",
        "transparency", "before", "before_fill", "layer", NULL};
    const kwi_node key = kwi_member(node, "part");
    kw_error *error = kwi_node_error(node);
    kw_object object = KW_OBJECT_INIT;
    const char *name = NULL;
    KWI_TRY(kwi_expect_object(node, keys));
    KWI_TRY(read_placement(node, &object));
    KWI_TRY(read_order(node, holder, &object));
    KWI_TRY(kwi_get_text(&key, &name));
    if (!name) {
        return KWI_NODE_FAIL(node, "the key \"part\" is missing");
    }
    const json_t *found = json_object_get(parts->indexes, name);
    if (!found) {
        return KWI_NODE_FAIL(&key, "there is no part named \"%.100s\"", name);
    }
    const size_t index = (size_t)json_integer_value(found);
    if (parts->progress[index] == ON_PATH) {
        return KWI_NODE_FAIL(node, "the part \"%.100s\" holds itself", name);
    }
    if (depth >= KW_MAX_PART_DEPTH) {
        return kwi_at_node(node,
                           KWI_FAIL(error, KW_ERROR_LIMIT,
                                    "the part \"%.100s\" is nested past the limit of %d levels",
                                    name, KW_MAX_PART_DEPTH));
    }
    KWI_TRY(finish_part(parts, index, depth + 1));
    if (object.layer && !kwi_layer_choose(&node->document->layers, object.layer)) {
        return KW_OK;
    }
    object.part = kw_scene_find_part(holder, name);
    return kwi_at_node(node, kw_scene_add_object(holder, &object, NULL, error));
}

static kw_status read_objects(part_table *parts, const kwi_node *node, kw_scene *holder,
                              int depth) {
    const kwi_node list = kwi_member(node, "objects");
    KWI_TRY(kwi_expect_list(&list));
    for (size_t i = 0; i < json_array_size(list.value); i++) {
        const kwi_node item = kwi_item(&list, i);
        KWI_TRY(read_object(parts, &item, holder, depth));
    }
    return KW_OK;
}

static bool note_layered_parts(part_table *parts, const json_t *holder) {
    const json_t *objects = json_object_get(holder, "objects");
    bool has_memory = true;
    for (size_t i = 0; i < json_array_size(objects); i++) {
        const json_t *object = json_array_get(objects, i);
        const char *part = json_string_value(json_object_get(object, "part"));
        if (part && json_object_get(object, "layer")) {
            has_memory &= json_object_set_new(parts->layered, part, json_true()) == 0;
        }
    }
    return has_memory;
}

static kw_status read_tree(part_table *parts, const kwi_node *root) {
    const kwi_reader *reader = root->document->reader;
    const size_t count = json_array_size(parts->list.value);
    for (size_t i = 0; reader->options.layer_count > 0 && i <= count; i++) {
        if (!note_layered_parts(parts,
                                i < count ? json_array_get(parts->list.value, i) : root->value)) {
            return KWI_NO_MEMORY(reader->error);
        }
    }
    for (size_t i = 0; i < count; i++) {
        KWI_TRY(read_part(parts, i));
    }
    for (size_t i = 0; i < count; i++) {
        KWI_TRY(finish_part(parts, i, 0));
    }
    KWI_TRY(read_objects(parts, root, reader->scene, 0));
    if (count > 0 && json_array_size(kwi_member(root, "objects").value) == 0) {
        kwi_warn(reader, "the parts are not drawn, since the top level has no \"objects\"");
    }
    return KW_OK;
}

kw_status kwi_json_read_parts(const kwi_node *root) {
    part_table parts = {.list = kwi_member(root, "parts")};
    KWI_TRY(kwi_expect_list(&parts.list));
    parts.indexes = json_object();
    parts.layered = json_object();
    parts.progress = calloc(json_array_size(parts.list.value) + 1, sizeof *parts.progress);
    const kw_status status = parts.indexes && parts.layered && parts.progress
                                 ? read_tree(&parts, root)
                                 : KWI_NO_MEMORY(kwi_node_error(root));
    json_decref(parts.indexes);
    json_decref(parts.layered);
    free(parts.progress);
    return status;
}
