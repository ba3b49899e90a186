/* knotwork render. */
#include "tests/cli/shell.h"

#include <knotwork/io.h>

#define NO_TESSELLATION "LIBGL_ALWAYS_SOFTWARE=1 GALLIUM_DRIVER=softpipe "
#define QUICK " --backend cpu --size 40x30"

/* As 0xrrggbbaa. The image must be 40 by 30. */
static uint32_t pixel(const char *path, int x, int y) {
    kw_image image = {0};
    assert_ok(kw_image_load(path, &image, &last_error));
    assert_int_equal(image.width, 40);
    assert_int_equal(image.height, 30);
    const kw_color found = image.pixels[y * image.width + x];
    kw_image_free(&image);
    return (uint32_t)found.r << 24 | (uint32_t)found.g << 16 | (uint32_t)found.b << 8 | found.a;
}

/* At 10 px a unit, the line runs from (20, 10) to (40, 10). */
TEST(all_back_ends_follow_the_flags) {
    assert_clean("for backend in gpu cpu reference; do knotwork render line.json -o $backend.png"
                 " --backend=$backend --size 40x30 --center -1,-0.5 --span=4 --width 4"
                 " --color blue --color '#f00' || exit; done");
    assert_string_equal(printed, "");
    const char *const images[] = {"gpu.png", "cpu.png", "reference.png"};
    for (size_t i = 0; i < KWI_COUNT_OF(images); i++) {
        assert_int_equal(pixel(images[i], 30, 8), 0xff0000ff);
        assert_int_equal(pixel(images[i], 30, 13), 0xffffffff);
        assert_int_equal(pixel(images[i], 15, 10), 0xffffffff);
    }
}

/* The plate's left edge is at x = 10 px. */
TEST(a_width_reaches_the_edges_of_surfaces) {
    assert_clean("knotwork convert line.json --extrude 0,1 -o plate.json && for width in 1 8; do"
                 " knotwork render plate.json --show edges --center 0,0.5 --span 4 --orbit 0,90"
                 " --width $width -o $width.png" QUICK " || exit; done");
    assert_int_equal(pixel("1.png", 7, 15), 0xffffffff);
    assert_true(pixel("8.png", 7, 15) >> 24 < 0x80);
}

/* The line runs from (10, 15) to (30, 15). */
TEST(sections_add_up_and_replace_the_files) {
    put_file("cut.json",
             "{\"sections\": [[0,0,1,-1]], \"curves\": [{\"points\": [[-1,0], [1,0]],"
             " \"width\": 2}], \"view\": {\"size\": [40,30], \"center\": [0,0,0], \"span\": 4}}");
    assert_clean(
        "knotwork render cut.json --section 1,0,0,0.5 --section -2,0,0,0 -o two.png &&"
        " knotwork render cut.json --section none -o none.png && knotwork render cut.json");
    assert_int_equal(pixel("two.png", 22, 15), 0x000000ff);
    assert_int_equal(pixel("two.png", 17, 15) & pixel("two.png", 28, 15), 0xffffffff);
    assert_int_equal(pixel("none.png", 28, 15), 0x000000ff);
    assert_int_equal(pixel("cut.png", 22, 15), 0xffffffff);
}

TEST(flags_win_over_the_files_view) {
    put_file("view.json", "{\"knotwork\": 1, \"curves\": [{\"points\": [[-1,0], [1,0]],"
                          " \"width\": 4, \"color\": \"#00f\"}], \"view\": {\"size\": [40,30],"
                          " \"center\": [0,1,0], \"span\": 4, \"background\": \"#0f0\"}}");
    assert_clean("knotwork render view.json --backend cpu");
    assert_int_equal(pixel("view.png", 20, 25), 0x0000ffff);
    assert_int_equal(pixel("view.png", 20, 15), 0x00ff00ff);
    assert_clean("knotwork render view.json --backend cpu --center 0,0 --orbit 90,90"
                 " --background none");
    assert_int_equal(pixel("view.png", 20, 7), 0x0000ffff);
    assert_int_equal(pixel("view.png", 12, 15) & 0xff, 0);
}

/* A dot at (1, 0.5, 0.25), at 10 px a unit. Isometric axes are shortened by sqrt(2/3), so it is at
 * 1.5 / sqrt 2 to the right and (0.5 - 1 + 2 * 0.25) / sqrt 6 up. */
TEST(standard_views_look_along_the_axes) {
    put_file("dot.json",
             "{\"curves\": [{\"points\": [[1,0.5,0.25], [1,0.5,0.25]], \"width\": 4}]}");
    static const struct {
        const char *name;
        int x, y;
    } views[] = {{"top", 30, 10},    {"front", 30, 12}, {"side", 25, 12}, {"iso", 30, 15},
                 {"bottom", 30, 20}, {"back", 10, 12},  {"left", 15, 12}, {"right", 25, 12}};
    for (size_t i = 0; i < KWI_COUNT_OF(views); i++) {
        char line[128];
        snprintf(line, sizeof line,
                 "knotwork render dot.json --center 0,0 --span 4 --view %s" QUICK, views[i].name);
        assert_clean(line);
        assert_int_equal(pixel("dot.png", views[i].x, views[i].y), 0x000000ff);
    }
}

TEST(names_the_image_after_the_input) {
    assert_clean("mkdir in && mv line.json in/v1.2.json && knotwork render in/v1.2.json" QUICK);
    assert_string_equal(printed, "v1.2.png\n");
    assert_int_equal(pixel("v1.2.png", 0, 0), 0xffffffff);
    assert_says(2, "knotwork render - <arch.json", "add -o");
}

TEST(goes_on_past_a_bad_file) {
    assert_says(2, "mkdir out && knotwork render arch.json missing.json line.json -o out" QUICK,
                "missing.json");
    assert_string_equal(printed, "out/arch.png\nout/line.png\n");
    assert_clean("test -s out/arch.png && test -s out/line.png");
}

TEST(overwrites_nothing_by_accident) {
    assert_says(2, "cp arch.json scene.png && knotwork render scene.png", "overwrite the input");
    assert_says(2, "knotwork render arch.json -o line.json", "not .json; 'knotwork convert'");
    assert_says(2, "knotwork render arch.json line.json -o one.png", "must name a folder");
    assert_says(2, "knotwork render arch.json old/arch.dxf", "both be drawn to arch.png");
    assert_says(2, "cp line.json line.png && knotwork render line.json out.png", "-o out.png");
    assert_clean("cmp arch.json scene.png && cmp line.json line.png");
}

TEST(a_failed_write_keeps_the_old_image) {
    put_file("arch.png", "old");
    assert_says(3, "ulimit -f 1; knotwork render arch.json --backend cpu", "arch.png");
    assert_clean("cat arch.png");
    assert_string_equal(printed, "old");
}

TEST(warns_of_a_picture_that_may_surprise) {
    assert_says(0, "knotwork render empty.json" QUICK, "empty.json has nothing to draw");
    assert_clean("knotwork render line.json --span 5e-11" QUICK);
    assert_says(0, "knotwork render line.json --span 3e-11" QUICK, "down to a span of 4e-11");
}

TEST(only_the_shaders_need_opengl) {
    assert_says(3, NO_TESSELLATION "knotwork render arch.json --backend gpu", "4.1");
    assert_says(3, NO_TESSELLATION "knotwork validate arch.json", "4.1");
    assert_clean("test ! -e arch.png");
    assert_clean(NO_TESSELLATION "LIBGL_ALWAYS_SOFTWARE=1 knotwork render arch.json --size 40x30");
    assert_clean(NO_TESSELLATION "knotwork validate arch.json" QUICK);
    assert_clean("knotwork render arch.json -o cpu.png" QUICK " && cmp arch.png cpu.png");
}

TEST(a_file_that_is_read_while_the_driver_loads_fares_as_any_other) {
    assert_clean(
        "{ cat arch.json; printf %200000s; } > large.json && knotwork render arch.json"
        " --backend gpu && knotwork render large.json --backend gpu && cmp arch.png large.png");
    assert_says(3, NO_TESSELLATION "knotwork render large.json --backend gpu", "4.1");
    assert_says(2, "echo ] >> large.json && knotwork render large.json --backend gpu",
                "broken JSON");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SHELL_TEST(all_back_ends_follow_the_flags),
        SHELL_TEST(a_width_reaches_the_edges_of_surfaces),
        SHELL_TEST(sections_add_up_and_replace_the_files),
        SHELL_TEST(flags_win_over_the_files_view),
        SHELL_TEST(standard_views_look_along_the_axes),
        SHELL_TEST(names_the_image_after_the_input),
        SHELL_TEST(goes_on_past_a_bad_file),
        SHELL_TEST(overwrites_nothing_by_accident),
        SHELL_TEST(a_failed_write_keeps_the_old_image),
        SHELL_TEST(warns_of_a_picture_that_may_surprise),
        SHELL_TEST(only_the_shaders_need_opengl),
        SHELL_TEST(a_file_that_is_read_while_the_driver_loads_fares_as_any_other),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
