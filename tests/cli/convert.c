/* knotwork convert. */
#include "tests/cli/shell.h"

TEST(writes_the_canonical_form) {
    assert_clean("knotwork convert line.json -o out.json && cat out.json");
    double knots[4], x, y, z;
    assert_int_equal(json_unpack(parse_json(printed), "{s[{s[FFFF!] s[[FFF!]]}!]}", "curves",
                                 "knots", &knots[0], &knots[1], &knots[2], &knots[3], "points", &x,
                                 &y, &z),
                     0);
    assert_memory_equal(knots, DOUBLES(0, 0, 1, 1), sizeof knots);
    assert_true(x == -1 && y == 0 && z == 0);
    assert_clean("knotwork convert - --output=again.json <out.json && cmp out.json again.json");
}

TEST(never_overwrites_its_input) {
    assert_clean("cp arch.json kept.json && ln -s arch.json link.json");
    assert_says(2, "knotwork convert arch.json -o ./arch.json", "would overwrite the input");
    assert_says(2, "knotwork convert arch.json -o link.json", "would overwrite the input");
    assert_says(2, "knotwork convert - -o arch.json <arch.json", "would overwrite the input");
    assert_clean("cmp arch.json kept.json");
}

TEST(needs_an_output_that_it_can_write) {
    assert_says(2, "knotwork convert arch.json", "add -o");
    assert_says(2, "knotwork convert arch.json -o out.xyz", "out.xyz");
    assert_says(2, "knotwork convert arch.json -o missing/out.json", "missing");
}

TEST(writes_any_format_to_standard_output) {
    assert_clean("knotwork convert arch.json --to csv --tolerance 10 -o -");
    assert_string_equal(printed, "curve,part,name,layer,u,x,y,z\n"
                                 "0,0,\"arch\",,0,0,0,0\n0,0,\"arch\",,1,4,0,0\n");
    assert_clean(
        "knotwork convert arch.json --to DXF -o - | knotwork convert - --units mm --to svg -o -");
    assert_contains(printed, "</svg>");
    assert_says(2, "knotwork convert arch.json --to dwg -o -", "SVG (.svg)");
    assert_says(2, "knotwork convert arch.json --tolerance 1e-20 -o out.svg", "tolerance");
}

TEST(names_a_bad_knot_vector) {
    put_file("bad.json", "{\"knotwork\": 1, \"curves\": [{\"degree\": 1,"
                         " \"points\": [[0,0], [1,0]], \"knots\": [0, 2, 1, 3]}]}");
    assert_says(2, "knotwork convert bad.json -o out.json", "knot 2");
    assert_contains(said, "bad.json");
    assert_clean("test ! -e out.json");
}

TEST(changes_come_in_the_order_given) {
    assert_clean("knotwork convert arch.json --domain 0,4 --insert-knots 3,1 --split 2 --reverse"
                 " --scale 2 --rotate 90 --translate 1,0 --knot-form multiplicities -o out.json && "
                 "cat out.json");
    double knots[3], repeats[3], x, y;
    assert_int_equal(json_unpack(parse_json(printed), "{s[{s[FFF!] s[FFF!] s[[FF]]}{}!]}", "curves",
                                 "knots", &knots[0], &knots[1], &knots[2], "multiplicities",
                                 &repeats[0], &repeats[1], &repeats[2], "points", &x, &y),
                     0);
    assert_memory_equal(knots, DOUBLES(0, 1, 2), sizeof knots);
    assert_memory_equal(repeats, DOUBLES(4, 1, 4), sizeof repeats);
    assert_near(x, -2, 1e-14); /* the arch's middle, (2, 1.5) */
    assert_near(y, 4, 1e-14);
}

TEST(merging_undoes_splitting) {
    assert_clean(
        "knotwork convert arch.json --split 0.25 --domain 0,1 --merge -o out.json && cat out.json");
    double x, y;
    assert_int_equal(
        json_unpack(parse_json(printed), "{s[{s[[][FF][][]!]}!]}", "curves", "points", &x, &y), 0);
    assert_near(x, 1, 1e-13);
    assert_near(y, 2, 1e-13);
    assert_clean("knotwork convert arch.json --refine 2 --simplify -o out.json");
    assert_contains(printed, "removed 3 knots");
}

TEST(a_refused_change_names_the_curve_and_writes_nothing) {
    assert_says(2, "knotwork convert arch.json --insert-knot 1.5 -o out.json",
                "arch.json: curve 0: --insert-knot: parameter 1.5 is outside");
    assert_says(2, "knotwork convert arch.json --insert-knot 0.5:x -o out.json", "U[:TIMES]");
    assert_says(2, "knotwork convert arch.json --curve 1 -o out.json", "no curve 1");
    assert_clean("test ! -e out.json");
}

TEST(surfaces_are_made_changed_and_never_dropped) {
    assert_clean("knotwork convert arch.json --extrude 0,0,2 -o wall.json");
    const char *const cases[][3] = {
        {"", "eval out.json --at 0.5,0.5", "nx,ny,nz\n0,0.5,0.5,2,1.5,1,0,-1,0\n"},
        {"", "eval out.json --samples 2 --derivative 0,1", "\n0,1,1,0,0,2,"},
        {"--translate 1,0 --transpose", "eval out.json --at 1,0.5", "0,1,0.5,3,1.5,2,"},
        {"--direction v --reverse", "eval out.json --at 0.5,0", "0,0.5,0,2,1.5,2,"},
        {"--elevate 1 --direction v --elevate 1", "info out.json", "1 of degree 4x3"},
        {"--refine 1 --direction v --split 0.25", "info out.json --json", "\"patches\": 6"},
        {"--direction v --isocurve 0.5", "eval out.json --at 0.5", "0,0.5,2,1.5,1\n"},
        {"--isocurve 1 --revolve 90", "eval out.json --at 1,1", "0,1,1,0,4,2,"},
        {"--surface 0 --extract 0.5,1", "info out.json --detail", "4 points, from 0.5 to 1"},
    };
    for (size_t i = 0; i < KWI_COUNT_OF(cases); i++) {
        char line[256];
        snprintf(line, sizeof line, "knotwork convert wall.json %s -o out.json && knotwork %s",
                 cases[i][0], cases[i][1]);
        assert_clean(line);
        assert_contains(printed, cases[i][2]);
    }
    assert_says(0, "knotwork convert wall.json --join -o out.json && knotwork info out.json",
                "--join does not apply to surfaces");
    assert_contains(printed, "1 of degree 3x1");
    assert_says(2, "knotwork convert wall.json --split 3 -o out.json",
                "surface 0: --split: along u");
    assert_says(2, "knotwork convert wall.json --surface 1 -o out.json", "no surface 1");
    assert_says(2, "knotwork convert arch.json --revolve 90,0,0,0 -o out.json", "no direction");
    assert_says(2, "knotwork eval wall.json --at 0.5", "--at U,V");
    assert_says(2, "knotwork eval wall.json --at 0,0 --at 0,2", "along v");
    assert_string_equal(printed, "");
    assert_says(0, "knotwork render wall.json --size 32x32 --backend reference --show mesh,edges",
                "the reference has none");
}

TEST(later_changes_go_to_the_part_that_holds_their_parameter) {
    assert_clean(
        "knotwork convert arch.json --split 0.25 --split 0.5 --insert-knot 0.75 -o out.json"
        " && knotwork info out.json --detail");
    assert_contains(printed, " 0.25 to 0.5\n");
    assert_contains(printed, "at 0.75: C2");
    assert_clean("knotwork convert arch.json --extrude 0,1 --split 0.25 --split 0.5 -o out.json"
                 " && knotwork eval out.json --surface 2 --at 0.5,1");
    assert_contains(printed, "2,0.5,1,2,2.5,0,");
    assert_says(2, "knotwork convert arch.json --split 0.25 --split 2 -o out.json",
                "--split: 2 is inside none of the pieces");
}

TEST(a_split_draws_no_more_than_was_drawn) {
    put_file("part.json", "{\"curves\": [{\"points\": [[0,0], [10,0]], \"range\": [0.25, 0.5]}]}");
    assert_says(0, "knotwork convert part.json --split 0.75 -o - | knotwork info - --json",
                "left out 1 piece beyond the range");
    assert_near(number_at(parse_json(printed), "length"), 2.5, 1e-12);
    assert_says(
        0, "knotwork convert part.json --extrude 0,1 --split 0.75 -o - | knotwork info - --json",
        "left out 1 piece beyond the range");
    assert_near(number_at(parse_json(printed), "surfaces"), 1, 0);
}

TEST(a_mirrored_part_still_faces_outward) {
    /* The plane x = 1 with a stored edge, facing +x. */
    put_file("part.json", "{\"surfaces\": [{\"points\": [[[1,0,0], [1,0,1]], [[1,1,0], [1,1,1]]],"
                          " \"edges\": [{\"points\": [[1,0,0], [1,1,0]]}]}]}");
    assert_clean("knotwork convert part.json --scale -1,1,1 -o - | knotwork eval - --at 0.5,0.5");
    assert_contains(printed, ",-1,0.5,0.5,-1,0,0\n");
    assert_clean("knotwork convert part.json --rotate 180 -o - | knotwork eval - --at 0.25,0.5");
    assert_contains(printed, ",-1,-0.25,0.5,-1,0,0\n");
}

TEST(the_files_view_follows_a_map) {
    put_file("seen.json", "{\"curves\": [{\"points\": [[0,0], [2,2]]}],"
                          " \"view\": {\"center\": [1,1], \"span\": 4}}");
    assert_clean("knotwork convert seen.json --scale 0.5,0.5 --translate 100,0 -o -");
    double x, y, span;
    assert_int_equal(
        json_unpack(parse_json(printed), "{s{s[FF]sF}}", "view", "center", &x, &y, "span", &span),
        0);
    assert_true(x == 100.5 && y == 0.5 && span == 2);
}

TEST(joining_stays_on_a_layer) {
    put_file("two.json", "{\"curves\": [{\"points\": [[0,0], [1,0]], \"layer\": \"cut\"},"
                         " {\"points\": [[1,0], [1,1]], \"layer\": \"cut\"},"
                         " {\"points\": [[1,1], [2,1]], \"layer\": \"engrave\"}]}");
    assert_clean("knotwork convert two.json --join -o - | knotwork info - --json");
    assert_near(number_at(parse_json(printed), "curves"), 2, 0);
}

TEST(flags_that_would_be_ignored_are_refused) {
    assert_says(2, "knotwork convert arch.json --split 0.5 --direction v -o -", "none follows");
    assert_says(2, "knotwork convert arch.json --curve 0 --curve 0 -o -", "only once");
    assert_says(
        2,
        "knotwork convert arch.json --split 0.5 -o - | knotwork convert - --curve 1 --split 9 -o -",
        "curve 1: --split");
}

TEST(formats_have_the_same_names_in_and_out) {
    assert_clean("printf '0,0\\n1,1\\n' | knotwork fit - --method least-squares --degree 1 "
                 "--control-points 2 -o - |"
                 " knotwork convert - --format json --to scene -o -");
    assert_int_equal(json_array_size(json_object_get(parse_json(printed), "curves")), 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SHELL_TEST(changes_come_in_the_order_given),
        SHELL_TEST(later_changes_go_to_the_part_that_holds_their_parameter),
        SHELL_TEST(a_split_draws_no_more_than_was_drawn),
        SHELL_TEST(a_mirrored_part_still_faces_outward),
        SHELL_TEST(the_files_view_follows_a_map),
        SHELL_TEST(joining_stays_on_a_layer),
        SHELL_TEST(flags_that_would_be_ignored_are_refused),
        SHELL_TEST(formats_have_the_same_names_in_and_out),
        SHELL_TEST(merging_undoes_splitting),
        SHELL_TEST(a_refused_change_names_the_curve_and_writes_nothing),
        SHELL_TEST(writes_the_canonical_form),
        SHELL_TEST(never_overwrites_its_input),
        SHELL_TEST(needs_an_output_that_it_can_write),
        SHELL_TEST(writes_any_format_to_standard_output),
        SHELL_TEST(names_a_bad_knot_vector),
        SHELL_TEST(surfaces_are_made_changed_and_never_dropped),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
