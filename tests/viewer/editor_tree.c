/* The tree of parts, layers and sheets, through the editor's events. */
#include "tests/io/scratch.h"
#include "tests/viewer/editor_support.h"

#include <knotwork/fills.h>

#define SHIFTED(x, y) "\"matrix\": [1,0,0," #x ", 0,1,0," #y ", 0,0,1,0, 0,0,0,1]"

/* Unit squares at x = 0 and 2, in two rows at y = 0 and 2. The file hides a fifth at x = 4. */
static const char assembly[] =
    "{\"knotwork\": 2, \"view\": {\"orbit\": [0, 90], \"center\": [2.5, 1.5], \"span\": 8},"
    "\"parts\": [{\"name\": \"tile\", \"surfaces\": [{\"points\": [[[0,0], [0,1]], [[1,0], "
    "[1,1]]]}]},"
    " {\"name\": \"row\", \"objects\": [{\"part\": \"tile\", \"name\": \"NAUO1\"},"
    "  {\"part\": \"tile\", \"name\": \"Écrou\", " SHIFTED(
        2, 0) "}]}],"
              "\"objects\": [{\"part\": \"row\", \"name\": \"front\"},"
              " {\"part\": \"row\", \"name\": \"back\", " SHIFTED(
                  0, 2) "},"
                        " {\"part\": \"tile\", \"name\": \"spare\", \"visible\": false, " SHIFTED(
                            4, 0) "}]}";

static const char drawing[] =
    "{\"knotwork\": 2, \"view\": {\"center\": [2, 1], \"span\": 8}, \"curves\": ["
    "{\"layer\": \"wall 10\", \"points\": [[0,0], [4,0]]}, {\"layer\": \"Doors\", \"points\": "
    "[[0,1], [4,1]]},"
    "{\"layer\": \"wall 9\", \"points\": [[0,2], [4,2]]}], \"fills\": [{\"layer\": \"Doors\", "
    "\"before\": 2,"
    " \"loops\": [[{\"degree\": 1, \"points\": [[0,3], [1,3], [1,4]]}]]}]}";

static size_t node_named(editor *e, const char *name, int skipped) {
    for (size_t i = 0; i < editor_compose(e)->tree.row_count; i++) {
        if (strcmp(editor_tree_row(e, i).name, name) == 0 && skipped-- == 0) {
            return editor_tree_row(e, i).node;
        }
    }
    fail_msg("no row is named %s", name);
    return 0;
}

/* The rows' names, with * for one that is selected, ~ hovered and - hidden. */
static const char *rows(editor *e) {
    static char text[512];
    size_t length = 0;
    text[0] = '\0';
    for (size_t i = 0, count = editor_compose(e)->tree.row_count; i < count; i++) {
        const editor_row row = editor_tree_row(e, i);
        length += (size_t)snprintf(text + length, sizeof text - length, "%s%s%s%s%s", i ? "," : "",
                                   row.selected ? "*" : "", row.hovered ? "~" : "",
                                   row.hidden ? "-" : "", row.name);
    }
    return text;
}

static bool note_tile(void *user, const kw_placement *placement) {
    char *text = user;
    if (kw_scene_surface_count(placement->part) > 0) {
        text[strlen(text)] = (char)(placement->hidden         ? '-'
                                    : placement->highlighted  ? '*'
                                    : placement->has_color    ? '~'
                                    : placement->transparency ? 'g'
                                                              : 'o');
    }
    return true;
}

/* How each tile is drawn, marked as the rows are. */
static const char *tiles(editor *e) {
    static char text[8];
    memset(text, 0, sizeof text);
    kw_scene_visit(scene_pass(e)->scene, note_tile, text);
    return text;
}

TEST(selection_and_hovering_show_in_both_the_tree_and_the_picture) {
    editor *e = editor_on_text(assembly, "asm.json");
    assert_string_equal(rows(e), "Parts,front,tile,Écrou,back,tile,Écrou,-spare");
    editor_tree_act(e, node_named(e, "back", 0), EDITOR_TREE_OPEN);
    point_at(e, XY(2.5, 2.5), (double[2]){0});
    assert_string_equal(rows(e), "Parts,front,tile,Écrou,~back,-spare");
    assert_string_equal(tiles(e), "ooo~-");
    click(e, XY(2.5, 2.5));
    editor_leave(e);
    assert_string_equal(rows(e), "Parts,front,tile,Écrou,back,tile,*Écrou,-spare");
    editor_tree_hover(e, node_named(e, "front", 0));
    assert_string_equal(tiles(e), "~~o*-");
    editor_tree_act(e, node_named(e, "front", 0), EDITOR_TREE_SELECT);
    assert_string_equal(tiles(e), "**oo-");
    type(e, "z");
    assert_near(editor_compose(e)->camera.center[0], 1.5, 1e-3);
    assert_near(editor_compose(e)->camera.center[1], 0.5, 1e-3);
    editor_destroy(e);
}

TEST(one_placement_is_hidden_isolated_or_ghosted_and_is_not_picked) {
    editor *e = editor_on_text(assembly, "asm.json");
    click(e, XY(2.5, 0.5));
    type(e, " ");
    assert_string_equal(tiles(e), "o-oo-");
    click(e, XY(2.5, 0.5));
    editor_leave(e);
    assert_null(strchr(rows(e), '*'));
    editor_tree_act(e, node_named(e, "tile", 1), EDITOR_TREE_ISOLATE);
    assert_string_equal(tiles(e), "--o--");
    editor_key(e, 'a', EDITOR_SHIFT);
    assert_string_equal(tiles(e), "ooooo");
    editor_tree_act(e, node_named(e, "spare", 0), EDITOR_TREE_GHOST_OTHERS);
    assert_string_equal(tiles(e), "ggggo");
    click(e, XY(0.5, 0.5));
    assert_null(strchr(rows(e), '*'));
    editor_tree_act(e, node_named(e, "spare", 0), EDITOR_TREE_GHOST_OTHERS);
    click(e, XY(4.5, 0.5));
    assert_string_equal(tiles(e), "oooo*");
    assert_false(unsaved(e));
    editor_destroy(e);
}

TEST(a_fit_shows_what_is_not_hidden_or_else_everything) {
    editor *e = editor_on_text(assembly, "asm.json");
    editor_tree_act(e, node_named(e, "front", 0), EDITOR_TREE_HIDE);
    type(e, "f");
    assert_near(editor_compose(e)->camera.center[1], 2.5, 1e-3);
    editor_tree_act(e, node_named(e, "back", 0), EDITOR_TREE_HIDE);
    type(e, "f");
    assert_near(editor_compose(e)->camera.center[1], 1.5, 1e-3);
    editor_destroy(e);
}

TEST(a_save_keeps_what_the_file_hid_and_an_export_what_the_tree_hides) {
    editor *e = editor_on_text(assembly, "asm.json");
    editor_key(e, 'a', EDITOR_SHIFT);
    editor_tree_act(e, node_named(e, "Écrou", 0), EDITOR_TREE_HIDE);
    type(e, "x");
    editor_key(e, 's', EDITOR_CTRL);
    editor_export(e, "shown.json");
    editor_key(e, 'r', EDITOR_CTRL);
    editor_loaded(e, file_at("asm.json"));
    assert_string_equal(tiles(e), "o-oo-");
    const char *const paths[] = {"asm.json", "shown.json"}, *const drawn[] = {"oooo-", "o-ooo"};
    for (size_t i = 0; i < 2; i++) {
        char text[8] = "";
        kw_scene *saved = file_at(paths[i]).scene;
        kw_scene_visit(saved, note_tile, text);
        assert_string_equal(text, drawn[i]);
        assert_int_equal(kw_scene_sections(saved, NULL), i);
        kw_scene_destroy(saved);
    }
    editor_destroy(e);
}

TEST(a_search_finds_names_and_parts_in_any_case) {
    editor *e = editor_on_text(assembly, "asm.json");
    editor_tree_act(e, node_named(e, "back", 0), EDITOR_TREE_OPEN);
    editor_tree_search(e, "éCR");
    assert_string_equal(rows(e), "Parts,front,Écrou,back,Écrou");
    editor_tree_search(e, "row");
    assert_string_equal(rows(e), "Parts,front,back");
    editor_tree_search(e, "rows");
    assert_string_equal(rows(e), "");
    editor_destroy(e);
}

static double height_of(editor *e, size_t curve, double u) {
    double point[3];
    assert_ok(kw_curve_evaluate(kw_scene_curve(scene_pass(e)->scene, curve), u, point, NULL));
    return point[1];
}

TEST(a_hidden_layer_keeps_the_order_and_the_edits_of_the_rest) {
    editor *e = editor_on_text(drawing, "plan.json");
    assert_string_equal(rows(e), "Layers,Doors,wall 9,wall 10");
    click(e, XY(2, 0));
    type(e, " ");
    editor_leave(e);
    assert_string_equal(rows(e), "Layers,Doors,wall 9,*-wall 10");
    kw_fill fill = KW_FILL_INIT;
    assert_true(kw_scene_fill(scene_pass(e)->scene, 0, &fill));
    assert_int_equal(fill.before, 1);
    click(e, XY(2, 2));
    drag(e, XY(4, 2), XY(4, 2.5));
    assert_int_equal(kw_scene_curve_count(scene_pass(e)->scene), 2);
    assert_near(height_of(e, 0, 1), 1, 0);
    assert_near(height_of(e, 1, 1), 2.5, 1e-12);
    editor_tree_act(e, node_named(e, "wall 10", 0), EDITOR_TREE_ISOLATE);
    assert_int_equal(kw_scene_fill_count(scene_pass(e)->scene), 0);
    assert_near(height_of(e, 0, 1), 0, 0);
    editor_key(e, 'z', EDITOR_CTRL);
    editor_key(e, 'a', EDITOR_SHIFT);
    assert_near(height_of(e, 2, 1), 2, 0);
    editor_tree_act(e, node_named(e, "Doors", 0), EDITOR_TREE_GHOST);
    kw_curve_style style = KW_CURVE_STYLE_INIT;
    kw_scene_curve_style(scene_pass(e)->scene, 1, &style);
    assert_in_range(style.color.a, 1, 100);
    editor_destroy(e);
}

static void load_sheet(editor *e, bool is_read) {
    editor_file file = file_at("plan.json");
    file.format = KW_FORMAT_DXF;
    file.sheets = calloc(1, sizeof *file.sheets);
    assert_non_null(file.sheets);
    file.sheets[file.sheet_count++] = (editor_sheet){"A3", is_read};
    assert_true(editor_take_requests(e) & EDITOR_LOAD);
    editor_loaded(e, file);
}

TEST(a_sheet_is_loaded_and_keeps_the_hidden_layers) {
    editor *e = editor_on_text(drawing, "plan.json");
    editor_key(e, 'r', EDITOR_CTRL);
    assert_null(editor_load_sheet(e));
    load_sheet(e, false);
    editor_tree_act(e, node_named(e, "Doors", 0), EDITOR_TREE_HIDE);
    assert_string_equal(rows(e), "Sheets,*Model,A3,Layers,-Doors,wall 9,wall 10");
    editor_tree_act(e, node_named(e, "A3", 0), EDITOR_TREE_SELECT);
    assert_string_equal(editor_load_sheet(e), "A3");
    load_sheet(e, true);
    assert_string_equal(rows(e), "Sheets,Model,*A3,Layers,-Doors,wall 9,wall 10");
    editor_key(e, 'r', EDITOR_CTRL);
    assert_string_equal(editor_load_sheet(e), "A3");
    editor_destroy(e);
}

TEST(random_input_fails_no_drawing) {
    random_source random = {11};
    for (int file = 0; file < 2; file++) {
        editor *e = editor_on_text(file ? drawing : assembly, "random.json");
        for (int event = 0; event < 500; event++) {
            const int choice = random_below(&random, 8);
            const size_t node = (size_t)random_below(&random, 9);
            const double at[3] = {random_below(&random, 9) / 2.0, random_below(&random, 7) / 2.0};
            const int keys[] = {'d', 'x', 'l', 'p', 'e', 't', ' ', 'a', 'z', EDITOR_KEY_DELETE};
            const int key = keys[random_below(&random, (int)KWI_COUNT_OF(keys))];
            if (choice < 3) {
                drag(e, at, DOUBLES(at[0] + (choice == 0) * 0.1, at[1], 0));
            } else if (choice < 6) {
                editor_key(e, key, key == 'z' ? EDITOR_CTRL : key == 'a' ? EDITOR_SHIFT : 0);
            } else if (choice == 6) {
                editor_tree_hover(e, node);
            } else {
                editor_tree_act(e, node, (editor_tree_action)(2 + random_below(&random, 5)));
            }
            assert_null(strstr(banner(e), "Cannot draw"));
            assert_null(strstr(banner(e), "Cannot show"));
        }
        editor_destroy(e);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(selection_and_hovering_show_in_both_the_tree_and_the_picture),
        cmocka_unit_test(one_placement_is_hidden_isolated_or_ghosted_and_is_not_picked),
        cmocka_unit_test(a_fit_shows_what_is_not_hidden_or_else_everything),
        cmocka_unit_test(a_save_keeps_what_the_file_hid_and_an_export_what_the_tree_hides),
        cmocka_unit_test(a_search_finds_names_and_parts_in_any_case),
        cmocka_unit_test(a_hidden_layer_keeps_the_order_and_the_edits_of_the_rest),
        cmocka_unit_test(a_sheet_is_loaded_and_keeps_the_hidden_layers),
        cmocka_unit_test(random_input_fails_no_drawing),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
