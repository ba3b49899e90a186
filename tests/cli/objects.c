/* Every subcommand, on a scene with parts and objects. */
#include "tests/cli/shell.h"

#include <knotwork/io.h>

#define MOVED(x, y) "\"matrix\": [1,0,0," #x ", 0,1,0," #y ", 0,0,1,0, 0,0,0,1]"

/* A rod is a line from (0,0) to (1,0), and a plate the unit square. A pair has rods at y = 0 and 1,
 * and a plate at y = 2. The pair "left" is at x = 10, "right" is stretched threefold along x from
 * x = 20, and "spare" is hidden. The scene's own line is 5 long. */
static void put_assembly(void) {
    put_file(
        "asm.json",
        "{\"knotwork\": 2, \"curves\": [{\"points\": [[0,0], [5,0]], \"layer\": \"datum\"}],"
        "\"parts\": [{\"name\": \"rod\", \"curves\": [{\"points\": [[0,0], [1,0]],"
        "  \"name\": \"axis\", \"layer\": \"steel\"}]},"
        " {\"name\": \"plate\", \"surfaces\": [{\"points\": [[[0,0], [0,1]], [[1,0], [1,1]]],"
        "  \"color\": \"#00ff00\"}]},"
        " {\"name\": \"pair\", \"objects\": [{\"part\": \"rod\", \"name\": \"lower\"},"
        "  {\"part\": \"rod\", " MOVED(0, 1) "}, {\"part\": \"plate\", " MOVED(
            0, 2) "}]}],"
                  "\"objects\": [{\"part\": \"pair\", \"name\": \"spare\", \"visible\": false},"
                  " {\"part\": \"pair\", \"name\": \"left\", \"color\": \"#cc3333\", " MOVED(
                      10, 0) "},"
                             " {\"part\": \"pair\", \"name\": \"right\","
                             "  \"matrix\": [3,0,0,20, 0,1,0,0, 0,0,1,0, 0,0,0,1]}]}");
}

static void assert_totals(const char *line, double curves, double surfaces, double length) {
    assert_exits(0, line);
    const json_t *report = parse_json(printed);
    assert_near(number_at(report, "curves"), curves, 0);
    assert_near(number_at(report, "surfaces"), surfaces, 0);
    assert_near(number_at(report, "length"), length, 1e-9);
}

#define THEN_INFO " -o - | knotwork info - --json"

TEST(info_counts_visible_placements_and_prints_the_tree) {
    put_assembly();
    assert_totals("knotwork info asm.json --json", 5, 2, 5 + 2 + 2 * 3);
    const json_t *report = parse_json(printed);
    const json_t *pairs = json_array_get(json_object_get(report, "objects"), 0);
    assert_near(number_at(pairs, "count"), 3, 0);
    assert_near(number_at(pairs, "hidden"), 1, 0);
    assert_near(number_at(json_array_get(json_object_get(report, "parts"), 0), "placements"), 6, 0);
    assert_near(number_at(json_array_get(json_object_get(report, "layers"), 1), "curves"), 4, 0);

    assert_clean("knotwork info asm.json --detail");
    assert_contains(printed, " 3 x pair as \"spare\", \"left\", \"right\": #cc3333, 1 hidden\n");
    assert_contains(printed, "   2 x rod as \"lower\": 1 curve\n");
    assert_contains(printed, "   1 x plate: 1 surface, #00ff00\n");
    assert_contains(printed, " steel: 4 curves\n");
    assert_contains(printed, "x from 0 to 23\n");
    assert_contains(printed, "curve 2: axis\n  object           spare / rod#1 (hidden)\n");
}

TEST(info_counts_placed_fills_and_lists_their_layers) {
    assert_clean("echo '{\"parts\": [{\"name\": \"a\", \"fills\": [{\"layer\": \"text\", \"loops\":"
                 " [[{\"points\": [[0,0], [1,0], [1,1]]}]]}]}],"
                 " \"objects\": [{\"part\": \"a\"}, {\"part\": \"a\"}]}' | knotwork info -");
    assert_contains(printed, " fills            2\n");
    assert_contains(printed, " text: 2 fills\n");
}

TEST(info_sums_up_repeats_and_keeps_names_as_text) {
    assert_clean("(printf '{\"knotwork\": 2, \"parts\": [{\"name\": \"a\\\\u001b[2Jb\"},"
                 " {\"name\": \"idle\"}], \"objects\": [';"
                 " seq -s, -f '{\"part\": \"a\\u001b[2Jb\", \"name\": \"s%g\"}' 2000; echo ']}')"
                 " >many.json && knotwork info many.json");
    assert_contains(printed, "2000 x a?[2Jb as \"s1\", \"s2\" ... \"s2000\"\n");
    assert_contains(printed, "never placed     idle\n");
    assert_true(strlen(printed) < 1000);
    assert_clean("knotwork info many.json --detail | grep -c -e '- s[0-9]'");
    assert_string_equal(printed, "2000\n");
}

TEST(part_and_hide_choose_from_the_tree) {
    put_assembly();
    assert_totals("knotwork info asm.json --json --part right", 2, 1, 6);
    assert_totals("knotwork info asm.json --json --part rod", 4, 0, 8);
    assert_totals("knotwork info asm.json --json --part spare", 2, 1, 2);
    assert_totals("knotwork info asm.json --json --hide lower --hide plate", 3, 0, 9);
    assert_totals("knotwork info asm.json --json --part pair --hide left", 2, 1, 6);
    /* The pair is wanted whole on the left, and for one rod on the right. */
    assert_totals("knotwork convert asm.json --part left --part lower" THEN_INFO, 3, 1, 5);
    assert_totals("knotwork convert asm.json --part right --alone" THEN_INFO, 2, 1, 2);
    assert_clean("knotwork convert asm.json --hide plate -o out.json && ! grep plate out.json");

    assert_says(2, "knotwork render asm.json --part Plat", "\"Plat\"; did you mean \"plate\"?");
    assert_says(2, "knotwork validate asm.json --hide LEFT", "did you mean \"left\"?");
    assert_says(2, "knotwork info asm.json --hide gearbox", "lists them");
    assert_says(2, "knotwork info arch.json --part arch", "the file has none");
    assert_says(2, "knotwork info asm.json --alone", "exactly one --part");
    assert_says(2, "knotwork validate --hide rod", "need a FILE");
    assert_says(2, "knotwork view --hide rod", "need a FILE");
}

TEST(eval_numbers_splines_through_the_objects) {
    put_assembly();
    assert_clean("knotwork eval asm.json --at 1");
    assert_string_equal(printed, "curve,u,x,y,z\n0,1,5,0,0\n3,1,11,0,0\n4,1,11,1,0\n5,1,23,0,0\n"
                                 "6,1,23,1,0\n");
    assert_clean("knotwork eval asm.json --curve 2 --at 1");
    assert_string_equal(printed, "curve,u,x,y,z\n2,1,1,1,0\n");
    assert_clean("knotwork eval asm.json --at 1,1 | cut -d, -f1,4,5");
    assert_string_equal(printed, "surface,x,y\n1,11,3\n2,23,3\n");
    assert_totals("knotwork convert asm.json --curve 5" THEN_INFO, 1, 0, 3);
}

TEST(changes_reach_the_parts_and_keep_the_tree) {
    put_assembly();
    assert_totals("knotwork convert asm.json --split 0.5 --elevate 1" THEN_INFO, 10, 4, 13);
    assert_string_equal(said, "");
    const json_t *report = parse_json(printed);
    assert_near(number_at(json_object_get(report, "degrees"), "2"), 10, 0);
    assert_int_equal(json_array_size(json_object_get(report, "parts")), 3);

    assert_clean("knotwork convert asm.json --rotate 90 --translate 1,0,7 -o moved.json &&"
                 " knotwork eval moved.json --curve 6 --at 1");
    assert_string_equal(printed, "curve,u,x,y,z\n6,1,0,23,7\n");
    assert_says(2, "knotwork convert asm.json --part rod --insert-knot 4 -o out.json",
                "part \"rod\": curve 0: --insert-knot");
    assert_says(0, "knotwork convert asm.json --transpose -o out.json", "kept 7 unchanged");
}

TEST(a_change_that_no_matrix_can_hold_flattens_and_says_so) {
    put_assembly();
    assert_totals("knotwork convert asm.json --extrude 0,0,1" THEN_INFO, 0, 7, 0);
    assert_contains(said, "the tree is lost");
    assert_totals("knotwork convert asm.json --matrix 1,0,0,0,0,1,0,0,0,0,1,0,0,0,0,2" THEN_INFO, 5,
                  2, 6.5);
    assert_contains(said, "the tree is lost");
}

/* Removing the knot moves the part's curve by 0.01, and so the object's by 1. */
TEST(the_tolerance_is_in_world_units) {
    put_file("big.json", "{\"knotwork\": 2, \"parts\": [{\"name\": \"bent\", \"curves\":"
                         " [{\"degree\": 1, \"points\": [[0,0], [1,0.01], [2,0]]}]}], \"objects\":"
                         " [{\"part\": \"bent\","
                         " \"matrix\": [100,0,0,0, 0,100,0,0, 0,0,100,0, 0,0,0,1]}]}");
    assert_clean("knotwork convert big.json --simplify --tolerance 0.5 -o out.json");
    assert_contains(printed, "removed 0 knots");
    assert_clean("knotwork convert big.json --simplify --tolerance 2 -o out.json");
    assert_contains(printed, "removed 1 knot, with an error of at most 1\n");
}

#define SMALL " --size 240x80 --center 12,1.5 --span 24 --orbit 0,90"

/* As 0xrrggbb, at a point of that view. */
static uint32_t color_at(double x, double y) {
    kw_image image = {0};
    assert_ok(kw_image_load("asm.png", &image, &last_error));
    const kw_color found = image.pixels[(int)(55 - 10 * y) * image.width + (int)(10 * x)];
    kw_image_free(&image);
    return (uint32_t)found.r << 16 | (uint32_t)found.g << 8 | found.b;
}

TEST(styles_and_guides_reach_the_parts) {
    put_assembly();
    assert_clean("knotwork render asm.json --color blue --width 6 --show edges" SMALL);
    assert_int_equal(color_at(10.5, 0.15), 0x0000ff); /* a rod, beyond its usual width */
    assert_true(color_at(21.5, 3.15) >> 16 < 0x80);   /* the stretched plate's edge */
    assert_int_equal(color_at(0.5, 2.5), 0xffffff);   /* the hidden plate */
    assert_clean("knotwork render asm.json --hide left" SMALL);
    assert_int_equal(color_at(10.5, 2.5), 0xffffff);

    assert_true(color_at(21.5, 2.5) >> 16 < 0x80);
    assert_says(0, "knotwork render asm.json --part lower --hide left --hide right" SMALL,
                "nothing to draw");
}

TEST(validate_names_objects_and_numbers_guides_last) {
    put_assembly();
    assert_clean("sed -i 's/\"left\"/\"=a,\\\\\"b\"/' asm.json &&"
                 " knotwork validate asm.json --json --show polygon --points p.csv" SMALL);
    assert_true(json_is_true(json_object_get(parse_json(printed), "passed")));
    assert_clean("cut -d, -f1,2,7- p.csv | sort -u");
    assert_contains(printed, "kind,index,object\n");
    assert_contains(printed, "curve,0,\n");
    assert_contains(printed, "curve,3,\"'=a,\"\"b / lower\"\n");
    assert_contains(printed, "curve,6,\"right / rod#1\"\n");
    assert_contains(printed, "curve,7,\"guides\"\n");
    assert_contains(printed, "surface,2,\"right / plate#2\"\n");

    assert_clean("echo '{\"knotwork\": 2, \"objects\": [{\"part\": \"bow\", \"name\": \"front\"}],"
                 " \"parts\": [{\"name\": \"bow\", \"curves\": [{\"name\": \"rim\","
                 " \"points\": [[0,0], [1,2], [2,0]]}]}]}' >bow.json &&"
                 " knotwork validate bow.json --size 80x60");
    assert_contains(printed, "worst on curve 0 \"rim\" of front at u");
    assert_clean("knotwork validate bow.json --size 80x60 --json");
    const json_t *worst = json_object_get(parse_json(printed), "worst_chord");
    assert_string_equal(json_string_value(json_object_get(worst, "object")), "front");
    assert_string_equal(json_string_value(json_object_get(worst, "part")), "bow");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SHELL_TEST(info_counts_visible_placements_and_prints_the_tree),
        SHELL_TEST(info_counts_placed_fills_and_lists_their_layers),
        SHELL_TEST(info_sums_up_repeats_and_keeps_names_as_text),
        SHELL_TEST(part_and_hide_choose_from_the_tree),
        SHELL_TEST(eval_numbers_splines_through_the_objects),
        SHELL_TEST(changes_reach_the_parts_and_keep_the_tree),
        SHELL_TEST(a_change_that_no_matrix_can_hold_flattens_and_says_so),
        SHELL_TEST(the_tolerance_is_in_world_units),
        SHELL_TEST(styles_and_guides_reach_the_parts),
        SHELL_TEST(validate_names_objects_and_numbers_guides_last),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
