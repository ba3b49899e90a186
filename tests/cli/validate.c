/* knotwork validate. */
#include "cli/drawing/job.h"
#include "cli/reports/validation.h"
#include "tests/cli/shell.h"

#include <knotwork/io.h>

#include <fcntl.h>
#include <unistd.h>

#define VALIDATE_ARCH "knotwork validate arch.json --size 200x100 --center 2,1 --span 5"

TEST(reports_the_worst_place) {
    assert_clean(VALIDATE_ARCH);
    assert_contains(printed, "arch.json: passed\n");
    assert_contains(printed, "worst on curve 0 \"arch\" at u = ");
}

TEST(json_follows_the_tolerance) {
    assert_clean(VALIDATE_ARCH " --json");
    const json_t *report = parse_json(printed);
    assert_true(json_is_true(json_object_get(report, "passed")));
    assert_true(json_is_string(json_object_get(report, "renderer")));
    assert_at_most(number_at(report, "max_point_error_px"), 0.02);
    assert_at_most(number_at(report, "max_chord_error_px"), 0.1);
    assert_near(number_at(report, "pixels_differing"), 0, 0);
    assert_near(number_at(json_object_get(report, "worst_chord"), "index"), 0, 0);
    const double fine = number_at(report, "vertices");
    assert_clean(VALIDATE_ARCH " --json --tolerance 2");
    assert_at_most(number_at(parse_json(printed), "vertices"), fine / 2);
}

/* The arch is x = 3u + 3u^2 - 2u^3, y = 6u(1 - u), here at 40 px a unit. */
TEST(writes_vertices_and_a_heat_map) {
    assert_clean(VALIDATE_ARCH " --points p.csv --diff d.png >/dev/null && cat p.csv");
    assert_string_equal(strtok(printed, "\n"), "kind,index,u,v,px,py");
    int rows = 0;
    for (char *row = NULL; (row = strtok(NULL, "\n")); rows++) {
        assert_memory_equal(row, "curve,0,", 8);
        const double u = strtod(row + 8, &row);
        assert_memory_equal(row, ",,", 2);
        const double x = strtod(row + 2, &row), y = strtod(row + 1, NULL);
        assert_near(x, 20 + 40 * u * (3 + 3 * u - 2 * u * u), 0.02);
        assert_near(y, 90 - 240 * u * (1 - u), 0.02);
    }
    assert_true(rows > 10);
    kw_image map = {0};
    assert_ok(kw_image_load("d.png", &map, &last_error));
    assert_int_equal(map.width, 200);
    kw_image_free(&map);
}

TEST(a_pass_with_nothing_checked_says_so) {
    assert_says(0, VALIDATE_ARCH " --center 100,100", "nothing of arch.json is in view");
    assert_says(0, "knotwork validate empty.json --size 8x8", "nothing to draw");
}

TEST(outputs_land_on_nothing_else) {
    assert_says(2, VALIDATE_ARCH " --points arch.json", "would overwrite the input");
    assert_says(2, VALIDATE_ARCH " --points out --diff out", "both name out");
}

TEST(with_no_file_it_tests_the_driver) {
    assert_clean("knotwork validate");
    assert_contains(printed, "tessellation level ");
    assert_contains(printed, "self-test: passed");
    /* A row is a name of 41 columns, and then the count of vertices. */
    int views = 0;
    for (const char *row = strchr(strstr(printed, "vertex (px)"), '\n') + 1; *row == ' ';
         row = strchr(row, '\n') + 1, views++) {
        assert_true(strtol(row + 41, NULL, 10) > 0);
    }
    assert_true(views >= 25);
    assert_says(2, "knotwork validate --span 3", "need a FILE");
}

TEST(the_rasterizer_is_validated_and_named) {
    assert_clean("knotwork validate arch.json --backend cpu --size 64x48");
    assert_contains(printed, "arch.json: passed");
    assert_contains(printed, "knotwork's rasteriser, with ");
    assert_clean("knotwork validate arch.json --backend cpu --size 64x48 --sweep --json");
    assert_contains(printed, "\"opengl\": null");
    assert_says(2, "knotwork validate arch.json --backend auto", "gpu|cpu");
}

TEST(a_sweep_lists_every_view) {
    assert_clean("knotwork validate arch.json --size 160x120 --sweep --json --show polygon,knots");
    const json_t *report = parse_json(printed), *trials = json_object_get(report, "trials");
    assert_true(json_is_true(json_object_get(report, "passed")));
    assert_int_equal(json_array_size(trials), 28);
    assert_near(number_at(json_object_get(json_array_get(trials, 0), "view"), "span") /
                    number_at(json_object_get(json_array_get(trials, 9), "view"), "span"),
                1e9, 1);
    assert_says(2, "knotwork validate arch.json --sweep --diff d.png", "one view");
    assert_says(2, "knotwork validate arch.json --show knots,hul", "not 'hul'");
}

/* No sound driver fails, so the report is made here. */
TEST(a_failure_is_reported_in_both_forms) {
    render_job job = {.scene = scene_of(make_arch(), STYLE(.name = "a\"\033b"))};
    const validation result = {
        .name = "arch.json",
        .scene = job.scene,
        .camera = &job.camera,
        .driver = {.renderer = "broken \xff", .version = "4.1"},
        .report = {.max_point_error = INFINITY,
                   .worst_point = {.u = 0.25, .x = NAN},
                   .samples_missing = 2,
                   .first_missing = {.u = 0.5, .x = 3, .y = 4}},
    };
    fflush(stdout);
    const int saved = dup(STDOUT_FILENO), file = creat("both.txt", 0600);
    dup2(file, STDOUT_FILENO);
    print_report(&result);
    const outcome printing = print_json(report_json(&result, "file"));
    fflush(stdout);
    dup2(saved, STDOUT_FILENO);
    close(saved);
    close(file);
    render_job_close(&job);

    assert_int_equal(printing, DONE);
    assert_clean("cat both.txt");
    assert_contains(printed, "arch.json: FAILED\n");
    assert_contains(printed, "first on curve 0 \"a\"?b\" at u = 0.5, pixel (3.00, 4.00)");
    const json_t *report = parse_json(strchr(printed, '{'));
    assert_true(json_is_false(json_object_get(report, "passed")));
    assert_true(json_is_null(json_object_get(report, "max_point_error_px")));
    assert_near(number_at(json_object_get(report, "worst_point"), "u"), 0.25, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SHELL_TEST(with_no_file_it_tests_the_driver),
        SHELL_TEST(the_rasterizer_is_validated_and_named),
        SHELL_TEST(a_sweep_lists_every_view),
        SHELL_TEST(reports_the_worst_place),
        SHELL_TEST(json_follows_the_tolerance),
        SHELL_TEST(writes_vertices_and_a_heat_map),
        SHELL_TEST(a_pass_with_nothing_checked_says_so),
        SHELL_TEST(outputs_land_on_nothing_else),
        SHELL_TEST(a_failure_is_reported_in_both_forms),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
