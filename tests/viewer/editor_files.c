/* Saving, reloading and quitting lose nothing. */
#include "tests/io/scratch.h"
#include "tests/viewer/editor_support.h"

#define LINE(end) "{\"curves\": [{\"points\": [[0, 0], [" #end ", 4]]}]}"

static void serve_load(editor *e) {
    assert_true(editor_take_requests(e) & EDITOR_LOAD);
    kw_format format = KW_FORMAT_AUTO;
    const kw_load_options options = {.size = sizeof options, .format_found = &format};
    kw_scene *scene = NULL;
    if (kw_scene_load(editor_load_path(e), &options, &scene, &last_error) == KW_OK) {
        editor_loaded(e, (editor_file){scene, .format = format});
    } else {
        editor_load_failed(e, last_error.message);
    }
}

static editor *opened(const char *text, const char *path) {
    editor *e = NULL;
    assert_ok(save_text(text, path));
    assert_ok(editor_create(path, &e, &last_error));
    editor_resize(e, 800, 600, 1);
    serve_load(e);
    return e;
}

static void make_an_edit(editor *e) {
    click(e, XY(0, 0));
    type(e, "e");
    assert_true(unsaved(e));
}

static void change_on_disk(editor *e, const char *text) {
    assert_ok(save_text(text, editor_path(e)));
    editor_file_changed(e);
}

static int degree_in(const char *path) {
    kw_scene *scene = NULL;
    assert_ok(kw_scene_load(path, NULL, &scene, &last_error));
    const int degree = kw_curve_degree(kw_scene_curve(scene, 0));
    kw_scene_destroy(scene);
    return degree;
}

TEST(a_save_is_not_reloaded_and_moves_the_saved_place) {
    editor *e = opened(LINE(4), "own.txt");
    make_an_edit(e);
    assert_string_equal(editor_title(e), "*own.txt - knotwork");
    editor_key(e, 's', EDITOR_CTRL);
    assert_int_equal(degree_in("own.txt"), 2);
    editor_file_changed(e);
    assert_false(editor_take_requests(e) & EDITOR_LOAD);
    assert_false(unsaved(e));
    editor_key(e, 'z', EDITOR_CTRL);
    assert_true(unsaved(e));
    drag(e, XY(0, 0), XY(1, 0)); /* as many steps as were saved, but others */
    assert_true(unsaved(e));
    editor_destroy(e);
}

TEST(a_foreign_file_is_never_overwritten) {
    static const char dxf[] = "0\nSECTION\n2\nENTITIES\n0\nLINE\n10\n0\n20\n0\n11\n4\n21\n4\n"
                              "0\nENDSEC\n0\nEOF\n";
    assert_ok(save_text("mine", "plan-2.json"));
    assert_ok(save_text("mine", "plan-3.png"));
    editor *e = opened(dxf, "plan.json");
    make_an_edit(e);
    editor_key(e, 's', EDITOR_CTRL);
    assert_file_holds("plan.json", dxf);
    assert_file_holds("plan-2.json", "mine");
    assert_string_equal(editor_path(e), "plan-3.json");
    assert_int_equal(degree_in("plan-3.json"), 2);
    type(e, "s");
    assert_string_equal(editor_png_path(e), "plan-3-2.png");
    editor_destroy(e);

    assert_ok(editor_create(NULL, &e, &last_error));
    editor_resize(e, 800, 600, 1);
    editor_key(e, 's', EDITOR_CTRL);
    assert_int_equal(degree_in("untitled.json"), 3);
    editor_destroy(e);
}

TEST(a_reload_keeps_the_camera_and_a_broken_one_the_scene) {
    editor *e = opened(LINE(4), "live.json");
    type(e, "-");
    const double span = editor_compose(e)->camera.span;
    change_on_disk(e, LINE(40));
    serve_load(e);
    assert_near(editor_compose(e)->camera.span, span, 0);
    change_on_disk(e, "{\"curves\": [");
    serve_load(e);
    assert_contains(banner(e), "live.json");
    assert_near(first_curve(e).points[3], 40, 0);
    assert_false(editor_take_requests(e) & EDITOR_LOAD);
    change_on_disk(e, LINE(400));
    make_an_edit(e); /* while it loads */
    serve_load(e);
    assert_int_equal(first_curve(e).degree, 2);
    assert_contains(banner(e), "changed on disk");
    editor_destroy(e);
}

TEST(quitting_asks_and_so_does_saving_over_a_newer_file) {
    editor *e = opened(LINE(4), "both.json");
    make_an_edit(e);
    change_on_disk(e, LINE(40));
    editor_close(e);
    editor_key(e, EDITOR_KEY_ESCAPE, 0);
    type(e, "qs");
    assert_false(editor_take_requests(e) & (EDITOR_LOAD | EDITOR_QUIT));
    assert_string_equal(editor_compose(e)->choices[0].label, "Overwrite");
    type(e, "c");
    assert_true(editor_take_requests(e) & EDITOR_QUIT);
    assert_file_holds("both.json", LINE(40));
    assert_int_equal(degree_in("both-2.json"), 2);
    editor_destroy(e);
}

TEST(a_failed_save_does_not_quit) {
    assert_int_equal(mkdir("gone", 0700), 0);
    editor *e = opened(LINE(4), "gone/a.json");
    make_an_edit(e);
    assert_int_equal(remove("gone/a.json") | remove("gone"), 0);
    type(e, "qs");
    assert_contains(banner(e), "Not saved");
    assert_false(editor_take_requests(e) & EDITOR_QUIT);
    editor_destroy(e);
}

TEST(a_drop_asks_first) {
    editor *e = opened(LINE(4), "first.json");
    assert_ok(save_text(LINE(7), "second.json"));
    make_an_edit(e);
    editor_open(e, "second.json");
    assert_false(editor_take_requests(e) & EDITOR_LOAD);
    type(e, "d");
    serve_load(e);
    assert_string_equal(editor_title(e), "second.json - knotwork");
    assert_file_holds("first.json", LINE(4));
    editor_open(e, "missing.json");
    serve_load(e);
    assert_string_equal(editor_path(e), "second.json");
    assert_near(first_curve(e).points[3], 7, 0);
    editor_destroy(e);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_save_is_not_reloaded_and_moves_the_saved_place),
        cmocka_unit_test(a_foreign_file_is_never_overwritten),
        cmocka_unit_test(a_reload_keeps_the_camera_and_a_broken_one_the_scene),
        cmocka_unit_test(quitting_asks_and_so_does_saving_over_a_newer_file),
        cmocka_unit_test(a_failed_save_does_not_quit),
        cmocka_unit_test(a_drop_asks_first),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
