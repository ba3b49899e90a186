#include "io/gltf/nodes.h"

#include "cpu/base/svd.h"
#include "io/units.h"

#include <assert.h>
#include <float.h>

#define ROUNDING 1e-12 /* of a matrix's entries, as a file prints them */

typedef struct node {
    const char *name;
    double translation[3], rotation[4], scale[3];
    size_t mesh;        /* plus one, or 0 */
    size_t first_child; /* its children are the last of the tree's `orphans`, from here on */
} node;

#define PLAIN_NODE(tree)                                                                           \
    ((node){.rotation = {0, 0, 0, 1}, .scale = {1, 1, 1}, .first_child = (tree)->orphans.count})

/* Children are written before their parent, so that it knows their numbers. */
typedef struct node_tree {
    kwi_json_printer *out;
    const gltf_geometry *geometry;
    gltf_keys *meshes;
    KWI_ARRAY(size_t) orphans; /* the nodes that have no parent yet */
    size_t count;
    double largest; /* of the numbers in the nodes */
    bool failed;
} node_tree;

static int compare_keys(const void *one, const void *other) {
    const uint64_t a = *(const uint64_t *)one, b = *(const uint64_t *)other;
    return (a > b) - (a < b);
}

void kwi_gltf_sort_keys(gltf_keys *keys) {
    const size_t count = keys->count;
    if (count > 1) {
        qsort(keys->items, count, sizeof *keys->items, compare_keys);
        keys->count = 1;
    }
    for (size_t i = 1; i < count; i++) {
        if (keys->items[i] != keys->items[keys->count - 1]) {
            keys->items[keys->count++] = keys->items[i];
        }
    }
}

size_t kwi_gltf_find_key(const gltf_keys *keys, uint64_t key) {
    const uint64_t *found = bsearch(&key, keys->items, keys->count, sizeof key, compare_keys);
    assert(found);
    return (size_t)(found - keys->items);
}

void kwi_gltf_put_index(kwi_json_printer *out, const char *key, size_t index) {
    kwi_json_put_key(out, key);
    kwi_buffer_print(out->text, "%zu", index);
}

static uint64_t mesh_key(const kw_scene *part, bool has_color, kw_color color) {
    return (uint64_t)part->serial << GLTF_SERIAL_SHIFT |
           (has_color ? GLTF_RECOLORED | gltf_pack_color(color) : 0);
}

static bool note_mesh(void *user, const kw_placement *placement) {
    node_tree *tree = user;
    if (!placement->hidden && tree->geometry->parts[placement->part->serial].count > 0) {
        tree->failed |= !KWI_PUSH(
            *tree->meshes, mesh_key(placement->part, placement->has_color, placement->color));
    }
    return !placement->hidden;
}

static void put_unless_default(node_tree *tree, const char *key, const double *values,
                               const double *plain, size_t count) {
    bool differs = false;
    for (size_t i = 0; i < count; i++) {
        differs |= values[i] != plain[i];
        tree->largest = fabs(values[i]) <= tree->largest ? tree->largest : fabs(values[i]);
    }
    if (differs) {
        kwi_json_put_key(tree->out, key);
        kwi_json_put_list(tree->out, values, count);
    }
}

static void write_node(node_tree *tree, const node *own) {
    kwi_json_printer *out = tree->out;
    const node plain = PLAIN_NODE(tree);
    kwi_json_next_item(out);
    kwi_json_open_bracket(out, "{");
    kwi_json_member_text(out, "name", own->name);
    put_unless_default(tree, "translation", own->translation, plain.translation, 3);
    put_unless_default(tree, "rotation", own->rotation, plain.rotation, 4);
    put_unless_default(tree, "scale", own->scale, plain.scale, 3);
    if (own->mesh) {
        kwi_gltf_put_index(out, "mesh", own->mesh - 1);
    }
    for (size_t i = own->first_child; i < tree->orphans.count; i++) {
        if (i == own->first_child) {
            kwi_json_put_key(out, "children");
        }
        kwi_buffer_print(out->text, "%s%zu%s", i == own->first_child ? "[" : ", ",
                         tree->orphans.items[i], i + 1 == tree->orphans.count ? "]" : "");
    }
    kwi_json_close_bracket(out, "}");
    tree->orphans.count = own->first_child;
    tree->failed |= !KWI_PUSH(tree->orphans, tree->count);
    tree->count++;
}

/* The unit quaternion (x, y, z, w) of the rotation that takes from[i] to to[i]. It is the longest
 * row of the matrix 4 q q^T, which loses no digits (Shepperd, 1978). */
static void find_rotation(const double from[3][3], const double to[3][3], double rotation[4]) {
    double r[3][3] = {{0}};
    for (int i = 0; i < 27; i++) {
        r[i / 9][i / 3 % 3] += to[i % 3][i / 9] * from[i % 3][i / 3 % 3];
    }
    const double trace = r[0][0] + r[1][1] + r[2][2];
    double products[4][4] = {[3][3] = 1 + trace};
    int best = 3;
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3, k = (i + 2) % 3;
        products[i][i] = 1 + 2 * r[i][i] - trace;
        products[i][j] = products[j][i] = r[i][j] + r[j][i];
        products[i][3] = products[3][i] = r[k][j] - r[j][k];
        best = products[i][i] > products[best][best] ? i : best;
    }
    const double length = sqrt(kwi_dot4(products[best], products[best]));
    for (int i = 0; i < 4; i++) {
        rotation[i] = products[best][i] / length + 0.0;
    }
}

/* A node can only scale along its axes, turn and shift. So a matrix that shears, U S V^T by its
 * singular values, takes two: the inner turns by V^T, and the outer does the rest. False if the
 * outer does all. */
static bool decompose(const double matrix[16], node *outer, node *inner) {
    static const double axes[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    const kwi_affine map = kwi_affine_of_matrix(matrix);
    const kwi_svd svd = kwi_affine_svd(&map);
    bool shears = false;
    for (int i = 0; i < 9; i++) {
        const double entry = fabs(svd.from[i / 3][i % 3]);
        shears |= entry > ROUNDING && entry < 0.9; /* a unit vector off every axis has one */
    }
    find_rotation(shears ? axes : svd.from, svd.to, outer->rotation);
    if (shears) {
        find_rotation(svd.from, axes, inner->rotation);
    }
    for (int c = 0; c < 3; c++) {
        double along_axis = 0;
        for (int i = 0; i < 3; i++) {
            along_axis += svd.scales[i] * svd.from[i][c] * svd.from[i][c];
        }
        const double scale = shears ? svd.scales[c] : along_axis;
        outer->scale[c] = fabs(scale - 1) <= ROUNDING ? 1 : scale;
        outer->translation[c] = map.rows[c][3];
    }
    return shears;
}

static void write_object(node_tree *tree, const kw_object *object, const kw_object *colored);

/* Writes what is under the node that stands for a scene or a part, and gives that its mesh.
 * `colored` is the outermost object above it that has a colour, or NULL. */
static void write_content(node_tree *tree, const kw_scene *holder, const kw_object *colored,
                          node *own) {
    const gltf_part *part = &tree->geometry->parts[holder->serial];
    if (part->count > 0) {
        const uint64_t key = mesh_key(holder, colored, colored ? colored->color : (kw_color){0});
        node shifted = PLAIN_NODE(tree);
        memcpy(shifted.translation, part->origin, sizeof part->origin);
        (kwi_length3(part->origin) > 0 ? &shifted : own)->mesh =
            kwi_gltf_find_key(tree->meshes, key) + 1;
        if (shifted.mesh) {
            write_node(tree, &shifted);
        }
    }
    for (size_t i = 0; i < kw_scene_object_count(holder) && !tree->failed; i++) {
        kw_object object = KW_OBJECT_INIT;
        kw_scene_object(holder, kw_scene_object_id(holder, i), &object);
        if (!object.hidden) {
            write_object(tree, &object, colored || !object.has_color ? colored : &object);
        }
    }
}

static void write_object(node_tree *tree, const kw_object *object, const kw_object *colored) {
    node outer = PLAIN_NODE(tree), inner = outer;
    outer.name = object->name ? object->name : object->part->name;
    const bool shears = decompose(object->matrix, &outer, &inner);
    write_content(tree, object->part, colored, shears ? &inner : &outer);
    if (shears) {
        write_node(tree, &inner);
    }
    write_node(tree, &outer);
}

/* glTF is in metres with y up, so the root scales, and takes z to y by a quarter turn about x. */
static void write_root(node_tree *tree) {
    const kwi_writer *writer = tree->out->writer;
    const char *units = writer->scene->settings.units;
    const kwi_unit unit = kwi_unit_named(units);
    if (units && !unit.name) {
        kwi_writer_warn(writer, "the unit \"%s\" is unknown, and is written as metres; %s", units,
                        KWI_UNITS_HINT);
    }
    const double metres = unit.name ? unit.millimetres / 1000 : 1;
    node root = {.rotation = {-sqrt(0.5), 0, 0, sqrt(0.5)}, .scale = {metres, metres, metres}};
    write_content(tree, writer->scene, NULL, &root);
    write_node(tree, &root);
}

kw_status kwi_gltf_write_nodes(kwi_json_printer *out, const gltf_geometry *geometry,
                               gltf_keys *meshes) {
    node_tree tree = {.out = out, .geometry = geometry, .meshes = meshes};
    kw_scene_visit(out->writer->scene, note_mesh, &tree);
    kwi_gltf_sort_keys(meshes);
    if (!tree.failed) {
        kwi_json_put_key(out, "nodes");
        kwi_json_open_bracket(out, "[");
        write_root(&tree);
        kwi_json_close_bracket(out, "]");
        kwi_json_put_key(out, "scenes");
        kwi_buffer_print(out->text, "[{\"nodes\": [%zu]}]", tree.count - 1);
        kwi_gltf_put_index(out, "scene", 0);
    }
    KWI_RELEASE(tree.orphans);
    if (!(tree.largest <= FLT_MAX)) {
        return KWI_FAIL(out->writer->error, KW_ERROR_LIMIT,
                        "a shift or scale of %s is too large for glTF's floats: write an OBJ mesh",
                        KWI_NUMBER(tree.largest));
    }
    return tree.failed ? KWI_NO_MEMORY(out->writer->error) : KW_OK;
}
