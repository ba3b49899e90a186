/* knotwork info. */
#include "tests/cli/shell.h"

static void put_mixed_scene(void) {
    put_file("mixed.json", "{\"knotwork\": 1, \"curves\": ["
                           "{\"points\": [[0,0], [1,2], [3,2], [4,0]], \"flavour\": 1},"
                           "{\"points\": [[0,0], [1,1], [2,0,-3]], \"degree\": 1,"
                           " \"weights\": [1, 2, 1]}]}");
}

TEST(reports_counts_bounds_and_warnings) {
    put_mixed_scene();
    assert_clean("knotwork info mixed.json");
    assert_contains(printed, "2 (1 rational)");
    assert_contains(printed, "1 of degree 1");
    assert_contains(printed, "y from 0 to 1.5\n");
    assert_contains(printed, "flavour");
}

TEST(reports_the_same_in_json) {
    put_mixed_scene();
    assert_clean("knotwork info --json mixed.json");
    const json_t *report = parse_json(printed);
    assert_near(number_at(report, "curves"), 2, 0);
    assert_near(number_at(report, "control_points"), 7, 0);
    assert_near(number_at(report, "segments"), 3, 0);
    assert_near(number_at(json_object_get(report, "degrees"), "3"), 1, 0);
    const json_t *low = json_object_get(json_object_get(report, "bounds"), "min");
    assert_near(json_number_value(json_array_get(low, 2)), -3, 1e-9);
    assert_contains(json_string_value(json_array_get(json_object_get(report, "warnings"), 0)),
                    "flavour");
}

TEST(json_is_valid_for_an_empty_scene_of_any_name) {
    assert_clean("cp empty.json '\"\\\xff' && knotwork info '\"\\\xff' --json");
    const json_t *report = parse_json(printed);
    assert_true(json_is_null(json_object_get(report, "bounds")));
    assert_contains(json_string_value(json_object_get(report, "file")), "\"\\?");
}

/* A tube of radius 1 and 2, and height 3, placed as it is, doubled, stretched and hidden. */
TEST(reports_each_solid_and_the_totals) {
    put_file("profile.json", "{\"curves\": [{\"degree\": 1, \"name\": \"tube\","
                             " \"points\": [[1,0,0], [2,0,0], [2,0,3], [1,0,3], [1,0,0]]}]}");
    assert_clean("knotwork convert profile.json --revolve 360 -o tube.json && knotwork info "
                 "tube.json");
    assert_contains(printed, "tube: volume 28.274334, area 75.398224 (1 face)"); /* 9 pi, 24 pi */
    put_file("head", "{\"objects\": [{\"part\": \"p\"}, {\"part\": \"p\", \"visible\": false},"
                     "{\"part\": \"p\", \"matrix\": [-2,0,0,9, 0,2,0,0, 0,0,2,0, 0,0,0,1]},"
                     "{\"part\": \"p\", \"matrix\": [1,0,0,0, 0,1,0,9, 0,0,2,0, 0,0,0,1]}],"
                     "\"surfaces\": [{\"points\": [[[0,0], [0,1]], [[1,0], [1,1]]]}],"
                     "\"parts\": [{\"name\": \"p\",");
    assert_clean(
        "(cat head; sed '1,/\"knotwork\"/d' tube.json; echo ']}') | knotwork info - --json");
    const json_t *report = parse_json(printed);
    assert_near(number_at(report, "solids"), 3, 0);
    assert_near(number_at(report, "loose_surfaces"), 1, 0);
    assert_near(number_at(report, "volume"), (9 + 72 + 18) * KWI_PI, 1e-6);
    assert_near(number_at(report, "area"), (24 + 96 + 42) * KWI_PI, 1e-6);
    const json_t *solid = json_array_get(json_object_get(report, "solid_details"), 0);
    assert_near(number_at(solid, "placements"), 3, 0);
    assert_near(number_at(solid, "volume"), 9 * KWI_PI, 1e-7);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SHELL_TEST(reports_counts_bounds_and_warnings),
        SHELL_TEST(reports_the_same_in_json),
        SHELL_TEST(reports_each_solid_and_the_totals),
        SHELL_TEST(json_is_valid_for_an_empty_scene_of_any_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
