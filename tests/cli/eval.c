/* knotwork eval and basis, and the measurements of info. */
#include "tests/cli/shell.h"

#define QUADRATIC "knotwork basis --degree 2 --knots 0,0,0,1,2,2,2 "

TEST(results_are_those_worked_by_hand) {
    put_file("gap.json", "{\"knotwork\": 1, \"curves\": [{\"degree\": 1, \"knots\": [0,0,1,1,2,2], "
                         "\"points\": [[0,0], [4,0], [5,0], [9,0]]}]}");
    put_file("far.json", "{\"knotwork\": 1, \"curves\": [{\"knots\": [5,5,5,5,9,9,9,9], "
                         "\"points\": [[10,10], [11,12], [13,12], [14,10]]}]}");
    const char *const cases[][2] = {
        {"knotwork eval far.json --at 7", "curve,u,x,y,z\n0,7,12,11.5,0\n"},
        {"knotwork eval arch.json --samples 2 --derivative 1", "0,0,3,6,0\n0,1,3,-6,0\n"},
        {"knotwork eval arch.json --at 0 --blossom 1,0,1", "0,0,3,2,0,1\n"},
        {"knotwork eval arch.json --nearest 2,3", "0,0.5,2,1.5,0,1.5\n"},
        {"knotwork eval gap.json --at 1 --side left", "0,1,4,0,0\n"},
        {"knotwork eval gap.json --at-length 6 --at-length 1", "0,1.5,7,0,0\n0,0.25,1,0,0\n"},
        {"knotwork eval gap.json --polyline", "0,1,4,0,0,0\n0,1,5,0,0,1\n"},
        {"knotwork info gap.json --detail", "at 1: a gap of 1; the knots guarantee nothing"},
        {"knotwork info gap.json --json", "\"length\": 8.0"},
        {QUADRATIC "--at 2", "u,N0,N1,N2,N3\n2,0,0,0,1\n"},
        {QUADRATIC "--greville", "0,0\n1,0.5\n2,1.5\n3,2\n"},
        {QUADRATIC "--ordinates 0,0,2,4 -o f.json && knotwork eval f.json --at 1.5", "1.5,2.25,0"},
        {QUADRATIC "--ordinates 0,0,2,4 --derivative 2 -o f.json && knotwork eval f.json --at 1.5",
         "1.5,2,0"},
        {"knotwork basis --degree 2 --matrix", "0,0.5,0.5,0\n1,-1,1,0\n2,0.5,-1,0.5\n"},
        {"knotwork basis --degree 2 --mask", "0,0.25\n1,0.75\n2,0.75\n3,0.25\n"},
        {"knotwork basis --degree 0 --knots 0,1,1,3 -o p.png && head -c 4 p.png", "PNG"},
    };
    for (size_t i = 0; i < KWI_COUNT_OF(cases); i++) {
        assert_clean(cases[i][0]);
        assert_contains(printed, cases[i][1]);
    }
}

TEST(a_refusal_gives_the_values_and_no_rows) {
    const char *const cases[][2] = {
        {"knotwork eval arch.json --at 0 --at 1.5", "curve 0: parameter 1.5 is outside"},
        {"knotwork eval arch.json --at 0 --curve 1", "no curve 1"},
        {"knotwork eval arch.json --at 0,5", "give --at 0 --at 5, and write decimals with a point"},
        {"knotwork eval arch.json --at 0 --derivative 1,0", "a curve's derivative has one order"},
        {"knotwork eval line.json --at-length 3", "length 3 is outside"},
        {"knotwork eval arch.json --at 0 --blossom 1", "takes 3 arguments, not 1"},
        {"knotwork eval arch.json --polyline --tolerance 1e-20", "1e-20"},
        {"knotwork basis --degree 1 --knots 0,2,1,3 --at 1", "knot 2 (1) is below"},
        {QUADRATIC "--ordinates 1,2 -o f.json", "need 4 ordinates, not 2"},
    };
    for (size_t i = 0; i < KWI_COUNT_OF(cases); i++) {
        assert_says(2, cases[i][0], cases[i][1]);
        assert_string_equal(printed, "");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SHELL_TEST(results_are_those_worked_by_hand),
        SHELL_TEST(a_refusal_gives_the_values_and_no_rows),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
