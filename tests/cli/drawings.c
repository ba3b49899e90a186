/* Which commands read a DXF file as drawn, and which plainly. */
#include "tests/cli/shell.h"

/* A SOLID, a POINT, a line on a layer that does not plot, and another line. */
static void put_drawing(void) {
    put_file("words", "0 SECTION 2 TABLES 0 LAYER 2 aid 290 0 0 ENDSEC 0 SECTION 2 ENTITIES "
                      "0 SOLID 11 4 22 4 0 POINT 10 7 0 LINE 8 aid 10 0 11 9 21 9 "
                      "0 LINE 10 5 11 5 21 5 0 ENDSEC 0 EOF ");
    assert_clean("tr ' ' '\\n' <words >a.dxf");
}

TEST(a_mesh_gets_the_bare_curves) {
    put_drawing();
    assert_says(0, "knotwork convert a.dxf --mesh -o a.obj", "1 POINT");
    assert_clean("grep -c '^l ' a.obj");
    assert_string_equal(printed, "5\n"); /* three sides and two lines */
}

TEST(only_render_leaves_out_what_does_not_plot) {
    put_drawing();
    assert_clean("knotwork convert a.dxf --as-drawn -o a.json && grep -c '\"aid\"' a.json");
    assert_string_equal(printed, "1\n");
    assert_clean("knotwork render a.dxf --size 40x30 -o a.png && "
                 "knotwork render a.dxf --size 40x30 --layer 0 -o b.png && cmp a.png b.png");
    assert_exits(1, "knotwork render a.dxf --size 40x30 --all-layers -o b.png && cmp a.png b.png");
}

TEST(validate_keeps_the_plain_indexes) {
    put_drawing();
    assert_clean("knotwork validate a.dxf --backend cpu --size 40x30 --points p.csv >/dev/null && "
                 "grep ^curve p.csv | cut -d, -f2 | sort -u");
    assert_string_equal(printed, "1\n2\n3\n");
}

TEST(info_lists_the_sheets) {
    assert_clean("knotwork info '" PROJECT_ROOT "/scenes/flange.dxf'");
    assert_contains(printed, "A4: 297 x 210 mm, 18 entities, 2 viewports\n");
    assert_clean("knotwork info - --layout a4 --json <'" PROJECT_ROOT "/scenes/flange.dxf'");
    const json_t *sheet = json_array_get(json_object_get(parse_json(printed), "sheets"), 0);
    assert_true(json_is_true(json_object_get(sheet, "read")));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SHELL_TEST(a_mesh_gets_the_bare_curves),
        SHELL_TEST(only_render_leaves_out_what_does_not_plot),
        SHELL_TEST(validate_keeps_the_plain_indexes),
        SHELL_TEST(info_lists_the_sheets),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
