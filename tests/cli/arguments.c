/* Help, the flag parser, and the form of messages. */
#include "cli/arguments/hints.h"
#include "cli/command.h"
#include "tests/cli/shell.h"

TEST(version_is_the_librarys) {
    char expected[64];
    snprintf(expected, sizeof expected, "knotwork %s\n", kw_version());
    assert_clean("knotwork --version");
    assert_string_equal(printed, expected);
}

TEST(help_shows_every_flag_and_example) {
    for (const command *const *each = commands; *each; each++) {
        assert_clean("knotwork --help");
        assert_contains(printed, (*each)->examples[0].arguments);
        char line[128];
        snprintf(line, sizeof line, "knotwork help %s", (*each)->name);
        assert_clean(line);
        for (const flag_group *group = (*each)->groups; group->flags; group++) {
            for (const flag *shown = group->flags; shown->name; shown++) {
                if (takes_flag(*each, shown)) {
                    assert_contains(printed, shown->name);
                }
            }
        }
        for (const char *row = printed; *row; row += strcspn(row, "\n") + 1) {
            assert_at_most((double)strcspn(row, "\n"), 80);
        }
    }
    assert_clean("knotwork render --size nonsense -h");
    assert_contains(printed, "Usage: knotwork render");
}

TEST(every_example_runs) {
    put_file("points.csv", "x,y\n0,0\n1,2\n3,2\n4,0\n5,1\n");
    put_file("drawing.dxf", "0\nSECTION\n2\nENTITIES\n0\nCIRCLE\n10\n0\n20\n0\n40\n1\n"
                            "0\nENDSEC\n0\nEOF\n");
    assert_clean("cp arch.json scene.json; cp drawing.dxf a.dxf; cp drawing.dxf b.dxf");
    assert_clean("cp '" PROJECT_ROOT "/tests/io/pegs.step' part.step");
    assert_clean("knotwork convert arch.json --extrude 0,0,1 -o wall.json");
    for (const command *const *each = commands; *each; each++) {
        for (const example *shown = (*each)->examples; shown->arguments; shown++) {
            if (strcmp(shown->arguments, "validate") == 0) {
                continue; /* it is slow, and validate.c runs it */
            }
            char line[256];
            snprintf(line, sizeof line,
                     "unset DISPLAY WAYLAND_DISPLAY SDL_VIDEODRIVER; knotwork %s%s",
                     shown->arguments, strstr(shown->arguments, "--sweep") ? " --size 64x48" : "");
            if (*each == &view_command) { /* it gets as far as its window */
                assert_says(3, line, "'knotwork render FILE'");
            } else if (!READS_STEP && strstr(line, "part.step")) {
                assert_says(3, line, "install OpenCASCADE");
            } else if (strstr(line, "part.stl")) {
                assert_says(0, line, "STL does not keep");
            } else {
                assert_clean(line);
            }
        }
    }
}

TEST(a_wrong_line_gets_one_message_and_no_output) {
    static const char *const wrong[][2] = {
        {"", "a command is needed"},
        {"rendre arch.json", "did you mean 'render'?"},
        {"--verison", "did you mean '--version'?"},
        {"frobnicate", "unknown command 'frobnicate'; see"},
        {"arch.json", "knotwork render arch.json"},
        {"--json info arch.json", "a command must come before '--json'"},
        {"help nothing", "unknown command 'nothing'"},
        {"render", "render needs a FILE,"},
        {"info arch.json line.json", "unexpected argument 'line.json'"},
        {"render missing.json", "missing.json"},
        {"render arch.json --colour=red", "unknown flag --colour; did you mean --color?"},
        {"render arch.json --szie 4x4", "did you mean --size?"},
        {"render arch.json --tol 1", "did you mean --tolerance?"},
        {"render arch.json -span 1", "did you mean --span?"},
        {"render arch.json --zzz", "unknown flag --zzz; see 'knotwork help render'"},
        {"render arch.json --diff d.png", "--diff is a flag of validate, not of render"},
        {"render arch.json out.png", "out.png is not a file to draw; to write there, give -o out"},
        {"render OUT.PDF arch.json", "give -o OUT.PDF"},
        {"render arch.json line.json .", "give -o ."},
        {"render arch.json picture", "give -o picture"},
        {"convert arch.json out.dxf", "to write it, give -o out.dxf"},
        {"convert arch.json line.json -o out.dxf", "'line.json'; the usage is"},
        {"convert arch.json -o arch.png", "'knotwork render FILE -o OUT.png'"},
        {"convert arch.json --to jpg -o -", "'knotwork render FILE -o OUT.png'"},
        {"make circle --radius 1 -o arch.png", "'knotwork render FILE -o OUT.png'"},
        {"render arch.json --height 600", "--size WxH"},
        {"view arch.json --zoom=2", "--span LENGTH"},
        {"render arch.json --scale 2", "--span LENGTH"},
        {"eval arch.json --zoom 2", "unknown flag --zoom"},
        {"render arch.json -v", "'knotwork --version'"},
        {"info arch.json -v", "--detail reports more"},
        {"-v", "did you mean '--version'?"},
        {"draw arch.json", "did you mean 'render'?"},
        {"render arch.json --view above", "--view takes top|front|side|iso"},
        {"render arch.json --span", "--span needs a value"},
        {"render arch.json --span=", "--span needs a value"},
        {"render arch.json -o --span 2", "-o needs a value"},
        {"info arch.json --json=yes", "--json takes no value"},
        {"render arch.json --span 0", "--span takes a number from"},
        {"render arch.json --span nan", "not 'nan'"},
        {"render arch.json --width 2px", "not '2px'"},
        {"render arch.json --tolerance -1", "from 0.01 to 100, not '-1'"},
        {"render arch.json --perspective 180", "--perspective"},
        {"render arch.json --center 1", "X,Y[,Z], not '1'"},
        {"render arch.json --center 1,2,", "not '1,2,'"},
        {"render arch.json --center 1,2,3,4", "not '1,2,3,4'"},
        {"render arch.json --orbit 1,inf", "not '1,inf'"},
        {"render arch.json --size 640", "WxH, not '640'"},
        {"render arch.json --size -4x4", "WxH, not '-4x4'"},
        {"render arch.json --size 0x4", "sides from 1 to 65535"},
        {"render arch.json --size 4294967300x4", "sides from 1 to 65535"},
        {"render arch.json --size 60000x60000", "60000"},
        {"render arch.json --backend gp", "auto|gpu|cpu|reference, not 'gp'"},
        {"render arch.json --color blurple", "--color: "},
    };
    for (size_t i = 0; i < KWI_COUNT_OF(wrong); i++) {
        char line[128];
        snprintf(line, sizeof line, "knotwork %s", wrong[i][0]);
        assert_says(2, line, wrong[i][1]);
        assert_string_equal(printed, "");
    }
    assert_clean("test ! -e arch.png");
}

TEST(every_hint_needs_a_flag_that_exists) {
    assert_clean("knotwork help render; knotwork help info");
    for (const hint *each = flag_hints; each->words; each++) {
        assert_contains(printed, each->needs ? each->needs : "");
    }
}

TEST(two_dashes_end_the_flags) {
    assert_clean("cp arch.json ./--help && knotwork info -- --help");
    assert_contains(printed, "1 of degree 3");
}

TEST(control_characters_never_reach_the_terminal) {
    /* An escape, a new line, a C1 control, a broken byte and a right-to-left override. */
    assert_says(2, "knotwork \"$(printf 'a\\033b\\nc\\302\\233d\\377e\\342\\200\\256f')\"",
                "'a?b?c??d?e???f'");
    assert_clean("cp arch.json 'é\033.json' && LC_ALL=C knotwork info 'é\033.json'");
    assert_contains(printed, "é?.json\n");
}

TEST(a_failed_write_is_the_systems_fault) {
    assert_says(3, "knotwork --help >/dev/full", "cannot write to standard output");
    assert_says(3, "knotwork info arch.json --json >&-", "cannot write to standard output");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SHELL_TEST(version_is_the_librarys),
        SHELL_TEST(help_shows_every_flag_and_example),
        SHELL_TEST(every_example_runs),
        SHELL_TEST(a_wrong_line_gets_one_message_and_no_output),
        SHELL_TEST(every_hint_needs_a_flag_that_exists),
        SHELL_TEST(two_dashes_end_the_flags),
        SHELL_TEST(control_characters_never_reach_the_terminal),
        SHELL_TEST(a_failed_write_is_the_systems_fault),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
