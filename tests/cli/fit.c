/* knotwork fit and make, and the point lists that fit reads. */
#include "tests/cli/shell.h"

TEST(a_list_reads_the_same_however_it_was_saved) {
    const char *const forms[] = {
        "\xef\xbb\xbfX;Y\r\n0,5;1\r\n;\r\n2;-3,5\r\n4;0\r\n\x1a",
        "Profile 12\n\nid,y (mm),x (mm)\n1,1,0.5\n2,-3.5,2\n3,0,4\n",
        "# y x\r1 .5\r-3.5D0\t2\r0 4\r",
        "\"0,5\",\"1\",\n\"2\",\"\u22123,5\",\n4,0,\n",
    };
    assert_clean("printf '0.5,1\\n2,-3.5\\n4,0\\n' | knotwork fit - -o clean.json");
    for (size_t i = 0; i < KWI_COUNT_OF(forms); i++) {
        put_file("p.txt", forms[i]);
        assert_clean("knotwork fit p.txt -o a.json && cmp a.json clean.json");
        assert_clean("knotwork convert p.txt -o a.json && cmp a.json clean.json");
    }
}

TEST(both_airfoil_forms_give_one_outline) {
    put_file("s.dat", "FOIL 12\n1 .01\n.5 .1\n0 0\n.5 -.1\n1 -.01\n");
    put_file("l.dat", "FOIL 12\n3. 3.\n\n0 0\n.5 .1\n1 .01\n\n0 0\n.5 -.1\n1 -.01\n");
    assert_clean(
        "knotwork fit s.dat -o s.json && knotwork fit l.dat -o l.json && cmp s.json l.json");
}

TEST(bad_rows_are_named) {
    put_file("sheet.csv", "0,0\n#DIV/0!,1\n2,0\n");
    assert_says(0, "knotwork fit sheet.csv -o a.json", "line 2: left out");
    assert_says(2, "knotwork fit sheet.csv --strict -o a.json", "line 2");
    assert_says(2, "printf '0,0\\n1,nan\\n2,0\\n' | knotwork fit - -o a.json",
                "line 2: y is \"nan\"");
    assert_says(0, "printf '0 0\\n1 ...\\n2 0\\n' | knotwork fit - -o a.json", "line 2: left out");
    assert_says(0, "printf '0,0\\n0,0\\n2,0\\n' | knotwork fit - -o a.json", "merged 1");
    assert_says(2, "printf '0,5,1,5\\n2,5,3,5\\n' | knotwork fit - -o a.json", "decimal commas");
    assert_says(2, "printf '1,2\\n' | knotwork fit - -o a.json", "2 points, not 1");
}

TEST(least_squares_reports_its_error) {
    put_file("p.csv", "0,0\n3,4\n6,0\n");
    assert_clean("knotwork fit p.csv --method least-squares --control-points 2 -o a.json");
    assert_string_equal(printed, "2 control points, largest error 4\n");
    assert_says(2, "knotwork fit p.csv --tolerance 1 -o a.json", "least squares does");
}

TEST(make_takes_the_flags_of_its_shape) {
    assert_clean("knotwork make circle --radius 2 -o a.json && knotwork make ellipse --axis-a 2,0 "
                 "--axis-b 0,2 -o b.json && cmp a.json b.json");
    assert_says(2, "knotwork make arc --radius 2 -o a.json", "needs --range");
    assert_says(2, "knotwork make arc-through --start 0,0 --through 1,1 --end 2,2 -o a.json",
                "one line");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SHELL_TEST(a_list_reads_the_same_however_it_was_saved),
        SHELL_TEST(both_airfoil_forms_give_one_outline),
        SHELL_TEST(bad_rows_are_named),
        SHELL_TEST(least_squares_reports_its_error),
        SHELL_TEST(make_takes_the_flags_of_its_shape),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
