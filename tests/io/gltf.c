/* Binary glTF, read back by the rules of its specification. */
#include "tests/io/scratch.h"

#include <jansson.h>

static kwi_buffer file, warnings;
static json_t *root;
static const char *chunk;

static uint32_t word_at(const char *bytes) {
    uint32_t word = 0;
    for (int i = 3; i >= 0; i--) {
        word = word << 8U | (uint8_t)bytes[i];
    }
    return word;
}

static void collect(void *user, const char *message) {
    kwi_buffer_add_text(user, message);
}

/* Takes the scene over. */
static void save_and_parse(kw_scene *scene) {
    const kw_save_options options = {sizeof options, .on_warning = collect, .user = &warnings,
                                     .tolerance = 1e-3};
    kwi_buffer_add_text(&warnings, "");
    assert_ok(kw_scene_save(scene, "a.glb", &options, &last_error));
    kw_scene_destroy(scene);
    assert_ok(kwi_system_read("a.glb", &file, &last_error));
    assert_memory_equal(file.bytes, "glTF\2\0\0\0", 8);
    assert_int_equal(word_at(file.bytes + 8), file.size);
    const size_t length = word_at(file.bytes + 12);
    assert_int_equal(length % 4, 0);
    root = json_loadb(file.bytes + 20, length, 0, NULL);
    assert_non_null(root);
    chunk = file.bytes + 28 + length;
    assert_memory_equal(chunk - 4, "BIN", 4);
    assert_int_equal(word_at(chunk - 8), file.size - 28 - length);
}

static int release(__attribute__((unused)) void **state) {
    kwi_buffer_free(&file);
    kwi_buffer_free(&warnings);
    json_decref(root);
    root = NULL;
    return 0;
}

static size_t count_at(const json_t *object, const char *key) {
    assert_true(json_is_integer(json_object_get(object, key)));
    return (size_t)json_integer_value(json_object_get(object, key));
}

static const json_t *item_of(const char *list, size_t index) {
    const json_t *item = json_array_get(json_object_get(root, list), index);
    assert_non_null(item);
    return item;
}

static double component(const json_t *object, const char *key, size_t index, double otherwise) {
    const json_t *value = json_array_get(json_object_get(object, key), index);
    return value ? json_number_value(value) : otherwise;
}

static uint32_t accessor_word(size_t accessor, size_t index) {
    const json_t *view =
        item_of("bufferViews", count_at(item_of("accessors", accessor), "bufferView"));
    assert_true(4 * index < count_at(view, "byteLength"));
    return word_at(chunk + count_at(view, "byteOffset") + 4 * index);
}

/* An attribute of the vertex that a primitive's index numbered `corner` names. */
static void read_corner(const json_t *primitive, const char *name, size_t corner, double value[3]) {
    const size_t vertex = accessor_word(count_at(primitive, "indices"), corner);
    const size_t accessor = count_at(json_object_get(primitive, "attributes"), name);
    for (size_t c = 0; c < 3; c++) {
        const uint32_t word = accessor_word(accessor, 3 * vertex + c);
        float single = 0;
        memcpy(&single, &word, sizeof single);
        value[c] = single;
    }
}

typedef struct ancestry {
    const json_t *node;
    const struct ancestry *parent;
} ancestry;

/* Each node scales, turns by p + 2 q x (q x p + w p), and shifts. True if the result is mirrored.
 */
static bool to_world(const ancestry *at, double point[3]) {
    bool mirrored = false;
    for (; at; at = at->parent) {
        double axis[3], inner[3], outer[3];
        for (size_t c = 0; c < 3; c++) {
            point[c] *= component(at->node, "scale", c, 1);
            mirrored ^= component(at->node, "scale", c, 1) < 0;
            axis[c] = component(at->node, "rotation", c, 0);
        }
        kwi_cross3(axis, point, inner);
        for (size_t c = 0; c < 3; c++) {
            inner[c] += component(at->node, "rotation", 3, 1) * point[c];
        }
        kwi_cross3(axis, inner, outer);
        for (size_t c = 0; c < 3; c++) {
            point[c] += 2 * outer[c] + component(at->node, "translation", c, 0);
        }
    }
    return mirrored;
}

/* Of all the triangles under a node, in the world. The volume is taken from the first vertex. */
typedef struct totals {
    double volume, origin[3], low[3], high[3];
    size_t triangles, lines;
} totals;

static void add_primitive(const ancestry *at, const json_t *primitive, totals *sum) {
    const size_t count = count_at(item_of("accessors", count_at(primitive, "indices")), "count");
    if (json_object_get(primitive, "mode")) {
        assert_int_equal(count_at(primitive, "mode"), 1);
        sum->lines += count / 2;
        return;
    }
    for (size_t i = 0; i < count; i += 3, sum->triangles++) {
        double corners[3][3], sides[2][3], normal[3], product[3];
        for (size_t k = 0; k < 3; k++) {
            read_corner(primitive, "POSITION", i + k, corners[k]);
        }
        read_corner(primitive, "NORMAL", i, normal);
        kwi_subtract3(corners[1], corners[0], sides[0]);
        kwi_subtract3(corners[2], corners[0], sides[1]);
        kwi_cross3(sides[0], sides[1], product);
        assert_near(kwi_length3(normal), 1, 1e-6);
        assert_true(kwi_dot3(normal, product) > 0);
        bool mirrored = false;
        for (size_t k = 0; k < 3; k++) {
            mirrored = to_world(at, corners[k]);
            for (size_t c = 0; c < 3; c++) {
                const bool first = sum->triangles == 0 && k == 0;
                sum->origin[c] = first ? corners[k][c] : sum->origin[c];
                sum->low[c] = first ? corners[k][c] : fmin(sum->low[c], corners[k][c]);
                sum->high[c] = first ? corners[k][c] : fmax(sum->high[c], corners[k][c]);
                corners[k][c] -= sum->origin[c];
            }
        }
        kwi_cross3(corners[0], corners[1], product);
        sum->volume += kwi_dot3(product, corners[2]) / (mirrored ? -6 : 6);
    }
}

/* Only what is under a node of this name counts, or all for NULL. */
static void add_node(size_t index, const ancestry *parent, const char *name, totals *sum) {
    const ancestry at = {item_of("nodes", index), parent};
    const char *own = json_string_value(json_object_get(at.node, "name"));
    name = name && own && strcmp(name, own) == 0 ? NULL : name;
    if (!name && json_object_get(at.node, "mesh")) {
        const json_t *list =
            json_object_get(item_of("meshes", count_at(at.node, "mesh")), "primitives");
        for (size_t i = 0; i < json_array_size(list); i++) {
            add_primitive(&at, json_array_get(list, i), sum);
        }
    }
    for (size_t i = 0; i < json_array_size(json_object_get(at.node, "children")); i++) {
        add_node((size_t)component(at.node, "children", i, 0), &at, name, sum);
    }
}

static totals totals_of(const char *name) {
    totals sum = {0};
    add_node((size_t)component(item_of("scenes", 0), "nodes", 0, 0), NULL, name, &sum);
    return sum;
}

TEST(instances_share_their_arrays_and_keep_any_matrix) {
    kw_scene *scene = scene_of(make_arch(), NULL);
    const kw_scene *box = with_box(add_part(scene, "box"), DOUBLES(0, 0, 0), DOUBLES(1, 1, 1));
    random_source random = {5};
    kw_object objects[12];
    for (int i = 0; i < 12; i++) {
        objects[i] = *OBJECT(box, .name = &"\"\\<ä>abcdefghijkl"[i ? 6 + i : 0], .matrix[15] = 1);
        for (int k = 0; k < 15; k++) { /* the first few do not shear */
            const bool zero = k % 4 == 3 || (i < 4 && k < 12 && k % 4 != (k / 4 + i) % 3);
            objects[i].matrix[k] = zero ? 0 : random_between(&random, -2, 2);
        }
        add_object(scene, &objects[i]);
    }
    add_object(scene, OBJECT(box, .hidden = true));
    save_and_parse(scene);
    assert_contains(warnings.bytes, "1 hidden object is left out");
    assert_int_equal(json_array_size(json_object_get(root, "meshes")), 2);
    assert_int_equal(totals_of(NULL).triangles, 12 * 12);
    assert_true(totals_of(NULL).lines > 8);
    for (int i = 0; i < 12; i++) {
        const double *m = objects[i].matrix;
        const totals found = totals_of(objects[i].name);
        double product[3];
        kwi_cross3(m, m + 4, product);
        assert_near(found.volume, fabs(kwi_dot3(product, m + 8)), 1e-9);
        for (int c = 0; c < 3; c++) { /* glTF's x, y and z are our x, z and -y */
            const double high = m[12 + c] + fmax(m[c], 0) + fmax(m[4 + c], 0) + fmax(m[8 + c], 0);
            assert_near(c == 1 ? -found.low[2] : found.high[c / 2], high, 1e-9);
        }
    }
}

TEST(lengths_are_metres_and_a_far_part_keeps_its_digits) {
    kw_scene *scene = with_box(NULL, DOUBLES(1e8, 0, 0), DOUBLES(1e8 + 0.1, 2, 3));
    const kw_scene_settings settings = {sizeof settings, .units = "cm"};
    assert_ok(kw_scene_set_settings(scene, &settings, &last_error));
    save_and_parse(scene);
    assert_string_equal(warnings.bytes, "");
    assert_near(totals_of(NULL).low[0], 1e6, 1e-8);
    assert_near(totals_of(NULL).volume, 0.6e-6, 1e-11);
}

TEST(an_objects_colour_makes_a_mesh_of_the_same_arrays) {
    kw_scene *scene = NULL;
    assert_ok(kw_scene_create(&scene, &last_error));
    kw_scene *ball = with_surface(add_part(scene, "ball"), make_sphere(),
                                  SURFACE_STYLE(.has_color = true, .color = {0, 0, 255, 51}));
    kw_scene *holder = add_part(scene, "holder");
    add_object(holder, OBJECT(ball, COLORED(0, 255, 0)));
    add_object(scene, OBJECT(ball));
    add_object(scene, OBJECT(holder, COLORED(128, 0, 0)));
    save_and_parse(scene);
    assert_near(totals_of("holder").volume, 4 * KWI_PI / 3, 4 * KWI_PI * 1e-3);
    assert_int_equal(json_array_size(json_object_get(root, "accessors")), 3);
    assert_int_equal(json_array_size(json_object_get(root, "materials")), 2);
    const double colors[2][4] = {{0, 0, 1, 0.2}, {0.2158605, 0, 0, 1}}; /* linear */
    for (size_t i = 0; i < 2; i++) {
        const json_t *primitive =
            json_array_get(json_object_get(item_of("meshes", i), "primitives"), 0);
        const json_t *material = item_of("materials", count_at(primitive, "material"));
        assert_int_equal(json_object_get(material, "alphaMode") != NULL, i == 0);
        for (size_t c = 0; c < 4; c++) {
            assert_near(component(json_object_get(material, "pbrMetallicRoughness"),
                                  "baseColorFactor", c, NAN),
                        colors[i][c], 1e-7);
        }
    }
}

TEST(what_gltf_cannot_hold_is_refused) {
    kw_scene *scene = NULL;
    assert_ok(kw_scene_create(&scene, &last_error));
    assert_refused(kw_scene_save(scene, "b.glb", NULL, &last_error), KW_ERROR_ARGUMENT, "none");
    with_box(scene, DOUBLES(0, 0, 0), DOUBLES(1e40, 1e40, 1e40));
    assert_refused(kw_scene_save(scene, "b.glb", NULL, &last_error), KW_ERROR_LIMIT, "too large");
    assert_int_equal(access("b.glb", F_OK), -1);
    kw_scene_destroy(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(instances_share_their_arrays_and_keep_any_matrix, release),
        cmocka_unit_test_teardown(lengths_are_metres_and_a_far_part_keeps_its_digits, release),
        cmocka_unit_test_teardown(an_objects_colour_makes_a_mesh_of_the_same_arrays, release),
        cmocka_unit_test(what_gltf_cannot_hold_is_refused),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
