/* Measuring, sections, the triad, drags, commands and export, through the editor's events. */
#include "tests/io/scratch.h"
#include "tests/viewer/editor_support.h"

/* The gallery's spindle is turned about the x axis. Its housing's flange has the radius 56, is 10
 * thick, and has four holes of diameter 9 on a radius of 45. */
static editor *on_spindle(void) {
    editor *e = editor_on(PROJECT_ROOT "/scenes/spindle.json");
    type(e, "x");
    return e;
}

static const char *measured(editor *e) {
    editor_compose(e);
    return editor_measurement_text(e);
}

TEST(a_hole_and_the_pitch_of_two_are_measured) {
    editor *e = on_spindle();
    type(e, "d");
    click(e, DOUBLES(10, -45, 4.5));
    assert_string_equal(measured(e), "Circle\nRadius: 4.5 mm\nDiameter: 9 mm\nLength: 28.27433 mm\n"
                                     "Centre: 10, -45, 0\n");
    click(e, DOUBLES(10, 0, 49.5));
    /* 45 sqrt 2, and 9 less. */
    assert_contains(measured(e), "Distance: 54.63961 mm\nOn centres: 63.63961 mm\n"
                                 "ΔX, ΔY, ΔZ: 0, 45, 45\n");
    click(e, DOUBLES(10, -45, 0));
    assert_string_equal(measured(e), "Centre\nAt: 10, -45, 0\n");
    editor_key(e, EDITOR_KEY_ESCAPE, 0);
    assert_true(editor_compose(e)->readout.visible && !*measured(e));
    editor_key(e, EDITOR_KEY_ESCAPE, 0);
    assert_false(editor_compose(e)->readout.visible);
    editor_destroy(e);
}

TEST(faces_give_their_area_distance_and_angle) {
    editor *e = on_spindle();
    type(e, "d");
    click(e, DOUBLES(10, -32, 32));
    assert_contains(measured(e), "Plane\nArea: 5400.398 mm²"); /* pi (55^2 - 35^2 - 4 4.5^2) */
    click(e, DOUBLES(72, 0, 12));
    assert_contains(measured(e), "Perpendicular: 62 mm\n");
    assert_contains(measured(e), "Angle: 0°");
    click(e, DOUBLES(30, -32, 0));
    assert_contains(measured(e), "Cylinder\nRadius: 32 mm");
    click(e, DOUBLES(72, 0, 12));
    assert_contains(measured(e), "Angle: 90°");
    editor_destroy(e);
}

TEST(the_corners_of_a_cut_are_measured_and_its_cap_gives_points) {
    editor *e = editor_on(PROJECT_ROOT "/scenes/spindle.json");
    type(e, "d");
    click(e, DOUBLES(44, 0, 12.5));
    click(e, DOUBLES(44, 0, -12.5));
    assert_contains(measured(e), "End\nAt: 44, 0, -12.5\nBetween them\nDistance: 25 mm\n");
    click(e, DOUBLES(-30, 0, 3));
    assert_contains(measured(e), "Point\nAt: -");
    type(e, "d");
    click(e, DOUBLES(-30, 0, 3));
    click(e, DOUBLES(-30, 0, 3));
    assert_false(editor_compose(e)->passes[EDITOR_PASS_BASIS].visible); /* a cap is not edited */
    editor_destroy(e);
}

TEST(a_wide_line_is_measured_by_its_outline) {
    editor *e = editor_on_text("{\"knotwork\": 2, \"fills\": [{\"ink\": true, \"loops\": [["
                               "{\"points\": [[0,0], [4,0]]}, {\"points\": [[4,0], [4,3]]}, "
                               "{\"points\": [[4,3], [0,0]]}]]}]}",
                               "ink.json");
    type(e, "d");
    click(e, XY(2, 1.5));
    assert_string_equal(measured(e), "Line\nLength: 5\n");
    editor_destroy(e);
}

TEST(an_isolated_part_is_exported_alone) {
    editor *e = on_spindle();
    click(e, DOUBLES(72, 0, 12));
    editor_key(e, 'i', EDITOR_SHIFT);
    editor_export(e, "cover.obj");
    FILE *file = fopen("cover.obj", "r");
    double low = INFINITY, high = -INFINITY;
    assert_non_null(file);
    for (char line[256]; fgets(line, sizeof line, file);) {
        if (strncmp(line, "v ", 2) == 0) {
            low = fmin(low, strtod(line + 2, NULL));
            high = fmax(high, strtod(line + 2, NULL));
        }
    }
    fclose(file);
    assert_near(low, 59, 1e-6);
    assert_near(high, 72, 1e-6);
    editor_destroy(e);
}

TEST(a_corner_of_a_drawing_gives_its_angle_and_an_edit_ends_the_measurement) {
    editor *e = editor_on_text(
        "{\"curves\": [{\"degree\": 1, \"points\": [[3,0], [0,0], [-3,4]]}]}", "corner.json");
    click(e, XY(1.5, 0));
    type(e, "ed");
    click(e, XY(-1.5, 2));
    assert_string_equal(measured(e), "Line\nLength: 5\n");
    click(e, XY(1.5, 0));
    assert_contains(measured(e), "Distance: 0\nAngle: 126.8699°"); /* acos -0.6 */
    double at[2];
    click(e, XY(-3, 4));
    point_at(e, XY(1, 0), at);
    editor_press(e, EDITOR_LEFT, at[0], at[1], EDITOR_SHIFT);
    editor_release(e, EDITOR_LEFT, at[0], at[1], EDITOR_SHIFT);
    assert_contains(measured(e), "End\nAt: -3, 4, 0\nPoint\nAt: 1");
    assert_contains(measured(e), "Distance: 5.656"); /* 4 sqrt 2 */
    editor_key(e, 'z', EDITOR_CTRL);
    assert_string_equal(measured(e), "");
    editor_destroy(e);
}

static kw_section only_plane(editor *e) {
    kw_section planes[KW_MAX_SECTIONS];
    assert_int_equal(kw_scene_sections(scene_pass(e)->scene, planes), 1);
    return planes[0];
}

TEST(a_new_section_is_at_0_if_the_middle_misses_that_by_rounding) {
    kw_scene *box = with_box(NULL, DOUBLES(-1, -1, -1), DOUBLES(1 + 1e-7, 1 + 1e-7, 1 + 1e-7));
    assert_ok(kw_scene_save(box, "box.json", NULL, &last_error));
    kw_scene_destroy(box);
    editor *e = editor_on("box.json");
    type(e, "x");
    assert_near(only_plane(e).offset, 0, 0);
    editor_destroy(e);
}

TEST(a_section_follows_its_handle_and_stays_in_the_scene) {
    editor *e = on_spindle();
    assert_int_equal(kw_scene_sections(scene_pass(e)->scene, NULL), 0);
    type(e, "x");
    const double middle = (72.5 - 46) / 2;
    drag(e, DOUBLES(middle, 0, 0), DOUBLES(middle, 20, 0));
    assert_near(only_plane(e).normal[1], -1, 0);
    assert_near(only_plane(e).offset, -20, 1e-6);
    assert_near(editor_compose(e)->section.position, 20, 1e-6);
    double at[2];
    point_at(e, DOUBLES(middle, 20, 0), at);
    editor_press(e, EDITOR_LEFT, at[0], at[1], 0);
    editor_move(e, at[0] + 5000, at[1], 0);
    assert_near(only_plane(e).offset, -56, 1e-3);
    editor_key(e, EDITOR_KEY_ESCAPE, 0);
    editor_key(e, 'x', EDITOR_SHIFT);
    assert_near(only_plane(e).normal[1], 1, 0);
    assert_near(only_plane(e).offset, 20, 1e-6);

    editor_section_act(e, EDITOR_SECTION_ADD, 0);
    assert_int_equal(editor_compose(e)->section.axis, 0);
    editor_section_act(e, EDITOR_SECTION_MOVE, 30);
    editor_section_act(e, EDITOR_SECTION_CHOOSE, 0);
    editor_section_act(e, EDITOR_SECTION_REMOVE, 0);
    assert_near(only_plane(e).normal[0], 1, 0);
    assert_near(only_plane(e).offset, 30, 0);
    assert_false(unsaved(e));
    editor_destroy(e);
}

static void click_tip(editor *e, int axis) {
    const editor_triad triad = editor_compose(e)->triad;
    for (const editor_tip *tip = triad.tips; tip < triad.tips + 6; tip++) {
        if (tip->axis == axis && tip->positive) {
            drag_pixels(e, EDITOR_LEFT, DOUBLES(tip->x, tip->y), DOUBLES(tip->x, tip->y));
        }
    }
}

TEST(the_triad_looks_along_each_axis_and_then_back) {
    editor *e = on_spindle();
    for (int i = 0; i < 6; i++) {
        double right[3], up[3], toward[3];
        type(e, i % 2 ? "" : "4");
        click_tip(e, i / 2);
        kw_camera_axes(&editor_compose(e)->camera, right, up, toward);
        assert_near(toward[i / 2], i % 2 ? -1 : 1, 0);
    }
    editor_destroy(e);
}

TEST(a_left_drag_orbits_a_solid_and_a_right_one_pans_it) {
    editor *e = on_spindle();
    drag_pixels(e, EDITOR_LEFT, DOUBLES(20, 20), DOUBLES(70, 45));
    assert_near(editor_compose(e)->camera.azimuth, 24 - 20, 1e-9);
    assert_near(editor_compose(e)->camera.elevation, 22 + 10, 1e-9);
    double before[2], after[2];
    point_at(e, XY(0, 0), before);
    drag_pixels(e, EDITOR_RIGHT, DOUBLES(20, 20), DOUBLES(70, 45));
    point_at(e, XY(0, 0), after);
    assert_near(hypot(after[0] - before[0] - 50, after[1] - before[1] - 25), 0, 1e-9);
    editor_destroy(e);
}

TEST(the_basis_shows_only_with_a_spline_and_moves_nothing) {
    editor *e = editor_on_text("{\"curves\": [{\"points\": [[0,0], [4,4]]}]}", "line.json");
    const kw_view before = scene_pass(e)->view;
    assert_false(editor_compose(e)->passes[EDITOR_PASS_BASIS].visible);
    click(e, XY(2, 2));
    const editor_pass basis = editor_compose(e)->passes[EDITOR_PASS_BASIS];
    assert_true(basis.visible);
    assert_memory_equal(&before, &scene_pass(e)->view, sizeof before);
    double lowest[2];
    type(e, "f");
    point_at(e, XY(0, 0), lowest);
    assert_in_range(lowest[1], basis.rect.y - 40, basis.rect.y - 1);
    editor_destroy(e);
}

static editor_command command_named(editor *e, const char *label, size_t *index) {
    for (*index = 0; *index < editor_command_count(); ++*index) {
        const editor_command command = editor_describe_command(e, *index);
        if (command.label && strcmp(command.label, label) == 0) {
            return command;
        }
    }
    fail_msg("there is no command %s", label);
    return (editor_command){0};
}

TEST(the_menu_tells_and_changes_the_state_that_the_keys_do) {
    editor *e = on_spindle();
    size_t index = 0;
    assert_false(command_named(e, "Isolate", &index).enabled);
    click(e, DOUBLES(30, -32, 0));
    assert_true(command_named(e, "Isolate", &index).enabled);
    assert_false(command_named(e, "Perspective", &index).checked);
    editor_run_command(e, index);
    assert_true(command_named(e, "Perspective", &index).checked);
    type(e, "5");
    assert_near(editor_compose(e)->camera.perspective, 0, 0);
    editor_destroy(e);
}

TEST(an_export_asks_before_it_overwrites_and_spares_the_open_file) {
    static const char line[] = "{\"curves\": [{\"points\": [[0,0], [4,4]]}]}";
    editor *e = editor_on_text(line, "own.json");
    assert_ok(save_text("mine", "out.svg"));
    editor_export(e, "out.svg");
    editor_key(e, EDITOR_KEY_ESCAPE, 0);
    assert_file_holds("out.svg", "mine");
    editor_export(e, "out.svg");
    editor_key(e, editor_compose(e)->choices[0].key, 0);
    assert_contains(banner(e), "Exported out.svg");
    editor_export(e, "./own.json");
    assert_contains(banner(e), "the file that is open");
    assert_file_holds("own.json", line);
    editor_export(e, "out.doc");
    assert_contains(banner(e), "Not exported");
    editor_export(e, "out.PNG");
    assert_true(editor_take_requests(e) & EDITOR_SAVE_PNG);
    assert_string_equal(editor_png_path(e), "out.PNG");
    editor_destroy(e);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_hole_and_the_pitch_of_two_are_measured),
        cmocka_unit_test(faces_give_their_area_distance_and_angle),
        cmocka_unit_test(the_corners_of_a_cut_are_measured_and_its_cap_gives_points),
        cmocka_unit_test(a_wide_line_is_measured_by_its_outline),
        cmocka_unit_test(an_isolated_part_is_exported_alone),
        cmocka_unit_test(a_corner_of_a_drawing_gives_its_angle_and_an_edit_ends_the_measurement),
        cmocka_unit_test(a_new_section_is_at_0_if_the_middle_misses_that_by_rounding),
        cmocka_unit_test(a_section_follows_its_handle_and_stays_in_the_scene),
        cmocka_unit_test(the_triad_looks_along_each_axis_and_then_back),
        cmocka_unit_test(a_left_drag_orbits_a_solid_and_a_right_one_pans_it),
        cmocka_unit_test(the_basis_shows_only_with_a_spline_and_moves_nothing),
        cmocka_unit_test(the_menu_tells_and_changes_the_state_that_the_keys_do),
        cmocka_unit_test(an_export_asks_before_it_overwrites_and_spares_the_open_file),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
