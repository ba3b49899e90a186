/* The flags that say how a file is read, and a host program's locale. */
#include "tests/cli/shell.h"

#include <knotwork/io.h>

#include <locale.h>
#include <stdlib.h>

#define LINE_ON(layer) "0\nLINE\n8\n" layer "\n10\n0.25\n11\n1.5\n"
#define DRAWING(entities)                                                                          \
    "0\nSECTION\n2\nTABLES\n0\nLAYER\n2\noff\n62\n-"                                               \
    "1\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n" entities "0\nENDSEC\n0\nEOF\n"

static void assert_curves(const char *line, double count) {
    assert_clean(line);
    assert_near(number_at(parse_json(printed), "curves"), count, 0);
}

TEST(layers_are_picked) {
    put_file("a.dxf", DRAWING(LINE_ON("a") LINE_ON("b") LINE_ON("b") LINE_ON("off")));
    assert_curves("knotwork info a.dxf --json", 3);
    assert_curves("knotwork info a.dxf --json --all-layers", 4);
    assert_curves("knotwork info a.dxf --json --layer A --layer off", 2);
    assert_says(2, "knotwork render a.dxf --layer c", "there is no layer \"c\"");
    assert_says(2, "knotwork render arch.json --layer c", "the scene has none");
}

TEST(every_subcommand_can_be_strict) {
    put_file("a.dxf", DRAWING(LINE_ON("a") "0\nLINE\n"));
    assert_says(0, "knotwork convert a.dxf -o a.json", "it is skipped");
    assert_says(2, "knotwork convert a.dxf -o a.json --strict", "line 26: LINE");
    assert_says(2, "knotwork eval a.dxf --at 0 --strict", "line 26: LINE");
    assert_says(2, "knotwork info a.dxf --strict", "line 26: LINE");
    assert_says(2, "knotwork render a.dxf --strict", "line 26: LINE");
    assert_says(2, "knotwork validate a.dxf --strict", "line 26: LINE");
}

TEST(a_given_format_wins_over_the_content) {
    put_file("a.dxf", DRAWING(LINE_ON("a")));
    assert_curves("knotwork info - --json --format dxf < a.dxf", 1);
    put_file("a.csv", "v 0 0 0\nv 1 0 0\nl 1 2\n");
    assert_curves("knotwork info a.csv --json --format obj", 1);
    assert_says(2, "knotwork info a.dxf --format scene", "broken JSON");
}

TEST(validate_goes_on_past_a_bad_file) {
    assert_says(2, "knotwork validate arch.json gone.json line.json --size 64x64", "gone.json");
    assert_contains(printed, "arch.json");
    assert_contains(printed, "line.json");
}

TEST(progress_shows_only_on_a_terminal) {
    put_file(
        "a.dxf",
        "0\nSECTION\n2\nBLOCKS\n0\nBLOCK\n2\na\n0\nENDBLK\n0\nENDSEC\n0\nSECTION\n2\nENTITIES"
        "\n" LINE_ON("a") "0\nINSERT\n2\na\n70\n300\n71\n300\n44\n1\n45\n1\n0\nENDSEC\n0\nEOF\n");
    assert_clean("knotwork convert a.dxf -o a.json");
    assert_clean("script -qec 'knotwork convert a.dxf -o a.json' /dev/null < /dev/null");
    assert_contains(printed, "\rknotwork: reading, 94%\r ");
}

static void assert_line_loads(const char *path, const char *copy) {
    kw_scene *scene = NULL;
    assert_ok(kw_scene_load(path, NULL, &scene, &last_error));
    assert_point(kw_scene_curve(scene, 0), 0, 0.25, 0, 0, 0);
    assert_ok(kw_scene_save(scene, copy, NULL, &last_error));
    kw_scene_destroy(scene);
}

TEST(a_comma_decimal_locale_changes_nothing) {
    put_file("a.dxf", DRAWING(LINE_ON("a")));
    put_file("a.csv", "0.25,0\n1.5,0\n");
    assert_line_loads("a.dxf", "plain.json");
    assert_exits(0, "localedef -i de_DE -f ISO-8859-1 ./comma");
    assert_int_equal(setenv("LOCPATH", ".", 1), 0);
    assert_non_null(setlocale(LC_NUMERIC, "comma"));
    assert_string_equal(localeconv()->decimal_point, ",");
    assert_line_loads("a.dxf", "first.json");
    assert_line_loads("first.json", "second.json");
    assert_line_loads("a.csv", "third.json");
    assert_non_null(setlocale(LC_NUMERIC, "C"));
    assert_int_equal(unsetenv("LOCPATH"), 0);
    assert_clean("cmp plain.json first.json && cmp plain.json second.json && rm -r comma");
}

TEST(a_null_character_in_json_is_refused_in_plain_words) {
    put_file("name.json", "{\"curves\": [{\"name\": \"a\\u0000\", \"points\": [[0,0], [1,1]]}]}");
    assert_says(2, "knotwork info name.json", "line 1, column 30: a string has \\u0000, which no");
    put_file("key.json", "{\"a\\u0000\": 1, \"curves\": []}");
    assert_says(2, "knotwork info key.json", "a string has \\u0000");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SHELL_TEST(a_null_character_in_json_is_refused_in_plain_words),
        SHELL_TEST(layers_are_picked),
        SHELL_TEST(every_subcommand_can_be_strict),
        SHELL_TEST(a_given_format_wins_over_the_content),
        SHELL_TEST(validate_goes_on_past_a_bad_file),
        SHELL_TEST(progress_shows_only_on_a_terminal),
        SHELL_TEST(a_comma_decimal_locale_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
