/* Parts and objects, through the editor's events. */
#include "tests/io/scratch.h"
#include "tests/viewer/editor_support.h"

#include "viewer/editor/revision.h"

/* The part has the unit square, and a line from (0,2) to (1,2). "turned" takes (x,y) to
 * (5 - y, 2x), and "flat" to (x + 7, y) with no height. */
static const char assembly[] =
    "{\"knotwork\": 2, \"view\": {\"orbit\": [0, 90]}, \"parts\": [{\"name\": \"idle\"},"
    " {\"name\": \"plate\", \"curves\": [{\"points\": [[0,2], [1,2]]}],"
    "  \"surfaces\": [{\"points\": [[[0,0], [0,1]], [[1,0], [1,1]]]}]},"
    " {\"name\": \"rack\", \"objects\": [{\"part\": \"plate\", \"name\": \"turned\","
    "  \"matrix\": [0,-1,0,0, 2,0,0,0, 0,0,1,0, 0,0,0,1]}]}],"
    "\"objects\": [{\"part\": \"plate\", \"visible\": false}, {\"part\": \"plate\", \"name\": "
    "\"home\"},"
    " {\"part\": \"rack\", \"name\": \"right\", \"matrix\": [1,0,0,5, 0,1,0,0, 0,0,1,0, 0,0,0,1]},"
    " {\"part\": \"plate\", \"name\": \"flat\", \"matrix\": [1,0,0,7, 0,1,0,0, 0,0,0,0, "
    "0,0,0,1]}]}";

#define ON_TURNED XY(4.5, 1)

static editor *opened(const char *text) {
    editor *e = editor_on_text(text, "asm.json");
    type(e, "-");
    return e;
}

static const kw_scene *shown_plate(editor *e) {
    return kw_scene_part(scene_pass(e)->scene, 1);
}

static void assert_corner(const kw_scene *plate, double x, double y) {
    double point[3];
    assert_ok(kw_surface_evaluate(kw_scene_surface(plate, 0), 1, 1, point, NULL, &last_error));
    assert_near(hypot(point[0] - x, point[1] - y), 0, 1e-9);
}

static bool turned_is_highlighted(editor *e) {
    const kw_scene *rack = kw_scene_part(scene_pass(e)->scene, 2);
    kw_object object = KW_OBJECT_INIT;
    assert_true(kw_scene_object(rack, kw_scene_object_id(rack, 0), &object));
    return object.highlighted;
}

static const char *selected_row(editor *e) {
    for (size_t i = 0; i < editor_compose(e)->tree.row_count; i++) {
        if (editor_tree_row(e, i).selected) {
            return editor_tree_row(e, i).name;
        }
    }
    return "";
}

TEST(a_click_names_and_highlights_the_object) {
    editor *e = opened(assembly);
    assert_int_equal(editor_compose(e)->status.patches, 3);
    const uint64_t revision = editor_revision(e);
    click(e, ON_TURNED);
    assert_string_equal(selected_row(e), "turned");
    assert_true(turned_is_highlighted(e));
    assert_true(editor_revision(e) != revision);
    editor_key(e, EDITOR_KEY_DELETE, 0);
    assert_false(unsaved(e));

    click(e, ON_TURNED);
    assert_contains(banner(e), "all 3 placements");
    assert_false(turned_is_highlighted(e));
    editor_key(e, EDITOR_KEY_ESCAPE, 0);
    assert_true(turned_is_highlighted(e));
    click(e, XY(0.5, 0.5));
    assert_string_equal(selected_row(e), "home");
    assert_false(turned_is_highlighted(e));
    editor_destroy(e);
}

TEST(an_edit_goes_through_the_matrix_and_a_save_keeps_the_tree) {
    editor *e = opened(assembly);
    click(e, ON_TURNED);
    click(e, ON_TURNED);
    drag(e, XY(4, 2), XY(3.5, 2.5));
    assert_corner(shown_plate(e), 1.25, 1.5);
    editor_key(e, 's', EDITOR_CTRL);
    kw_scene *saved = file_at("asm.json").scene;
    assert_int_equal(kw_scene_part_count(saved), 3);
    assert_int_equal(kw_scene_object_count(saved), 4);
    assert_int_equal(kw_scene_placed_count(saved, KW_CURVE), 4);
    assert_corner(kw_scene_part(saved, 1), 1.25, 1.5);
    kw_scene_destroy(saved);

    /* With nothing selected, an undo selects the first visible placement, "home". */
    click(e, XY(2, 0));
    editor_key(e, 'z', EDITOR_CTRL);
    assert_corner(shown_plate(e), 1, 1);
    drag(e, XY(1, 1), XY(1.5, 1));
    assert_corner(shown_plate(e), 1.5, 1);

    click(e, XY(7.5, 0.5));
    click(e, XY(7.5, 0.5));
    drag(e, XY(7, 0), XY(6, 0));
    assert_contains(banner(e), "flattens");
    editor_destroy(e);
}

TEST(guides_are_kept_once_in_the_part_through_edits) {
    editor *e = opened(assembly);
    type(e, "l");
    const size_t with_edges = kw_scene_curve_count(shown_plate(e));
    assert_true(with_edges > 1);
    click(e, XY(3, 1));
    click(e, XY(3, 1));
    type(e, "e");
    assert_int_equal(kw_curve_degree(kw_scene_curve(shown_plate(e), 0)), 2);
    const kw_view *halo = &editor_compose(e)->passes[EDITOR_PASS_SELECTION].view;
    assert_near(halo->model[12], 5, 0);
    editor_leave(e);
    editor_key(e, EDITOR_KEY_DELETE, 0);
    assert_int_equal(kw_scene_curve_count(shown_plate(e)), with_edges - 1);
    assert_int_equal(editor_compose(e)->status.segments, 0);
    editor_key(e, 'z', EDITOR_CTRL);
    assert_int_equal(kw_scene_curve_count(shown_plate(e)), with_edges);
    assert_int_equal(editor_compose(e)->status.segments, 3);
    type(e, "l");
    assert_int_equal(kw_scene_curve_count(shown_plate(e)), 1);
    assert_int_equal(kw_scene_curve_count(scene_pass(e)->scene), 0);
    assert_int_equal(kw_scene_part_count(scene_pass(e)->scene), 3);
    editor_destroy(e);
}

TEST(a_lone_object_is_edited_at_the_first_click_and_a_reload_may_drop_it) {
    editor *e = opened("{\"knotwork\": 2, \"objects\": [{\"part\": \"rod\"}], \"parts\":"
                       " [{\"name\": \"rod\", \"curves\": [{\"points\": [[0,0], [4,4]]}]}]}");
    click(e, XY(2, 2));
    type(e, "e");
    assert_true(unsaved(e));
    editor_key(e, 'z', EDITOR_CTRL);
    assert_ok(save_text("{\"curves\": [{\"points\": [[0,0], [4,0]]}]}", "asm.json"));
    editor_file_changed(e);
    editor_loaded(e, file_at("asm.json"));
    type(e, "e");
    assert_contains(banner(e), "Click a curve first");
    editor_destroy(e);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_click_names_and_highlights_the_object),
        cmocka_unit_test(an_edit_goes_through_the_matrix_and_a_save_keeps_the_tree),
        cmocka_unit_test(guides_are_kept_once_in_the_part_through_edits),
        cmocka_unit_test(a_lone_object_is_edited_at_the_first_click_and_a_reload_may_drop_it),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
