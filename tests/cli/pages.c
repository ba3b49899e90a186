/* The default picture, SVG and PDF pages, and what convert makes of fills and dashes. librsvg and
 * Poppler draw the pages, to be compared with the reference's image. */
#include "cpu/base/error.h"
#include "tests/cli/shell.h"

#include <knotwork/io.h>

#define PLAN "'" PROJECT_ROOT "/tests/cli/plan.json'"

KWI_PRINTF(1, 2) static const char *shell_line(const char *format, ...) {
    static char line[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    return line;
}

/* How far a channel of one image's pixel is outside the values that the other has within `reach`.
 */
static int worst_excess(const kw_image *one, const kw_image *other, int reach) {
    int worst = 0;
    for (int i = 0; i < 3 * one->width * one->height; i++) {
        const int x = i / 3 % one->width, y = i / 3 / one->width, side = 2 * reach + 1;
        if (x < reach || y < reach || x + reach >= one->width || y + reach >= one->height) {
            continue;
        }
        int least = 255, most = 0;
        for (int k = 0; k < side * side; k++) {
            const kw_color *pixel =
                &other->pixels[(y + k / side - reach) * one->width + x + k % side - reach];
            const int value = ((const uint8_t *)pixel)[i % 3];
            least = value < least ? value : least;
            most = value > most ? value : most;
        }
        const int value = ((const uint8_t *)&one->pixels[i / 3])[i % 3];
        worst = (int)fmax(worst, fmax(least - value, value - most));
    }
    return worst;
}

static int excess(const char *one, const char *other, int reach) {
    kw_image images[2] = {{0}};
    assert_ok(kw_image_load(one, &images[0], &last_error));
    assert_ok(kw_image_load(other, &images[1], &last_error));
    assert_true(images[0].width == images[1].width && images[0].height == images[1].height);
    const int worst = worst_excess(&images[0], &images[1], reach);
    kw_image_free(&images[0]);
    kw_image_free(&images[1]);
    return worst;
}

static int difference(const char *one, const char *other, int reach) {
    return (int)fmax(excess(one, other, reach), excess(other, one, reach));
}

/* Where two strokes each cover half of a pixel, a viewer adds the shares and the reference takes
 * the larger, which is half the ink apart. Poppler also moves thin strokes onto whole pixels. With
 * a `reach` of 1, edges may be a pixel apart. The viewers must not complain. */
static void expect_same_picture(const char *arguments, int reach) {
    assert_exits(0, shell_line("for out in a.png a.svg a.pdf; do knotwork render %s --size 320x240"
                               " --backend reference -o $out || exit; done",
                               arguments));
    assert_clean("rsvg-convert -w 320 -h 240 a.svg -o svg.png &&"
                 " pdftoppm -png -singlefile -scale-to-x 320 -scale-to-y 240 a.pdf pdf");
    assert_at_most(difference("a.png", "svg.png", reach), 127);
    assert_at_most(excess("svg.png", "a.png", reach + 1), 63); /* so it adds no new colour */
    assert_at_most(difference("a.png", "pdf.png", 1), 127);
}

TEST(a_page_shows_what_the_png_shows) {
    expect_same_picture(PLAN, 0);
    expect_same_picture(PLAN " --orbit 20,70 --perspective 60 --background navy", 0);
    expect_same_picture(PLAN " --center 20,10 --span 30 --orbit 0,15 --perspective 120", 1);
    expect_same_picture(PLAN " --center 9,31 --span 14 --monochrome", 0);
    expect_same_picture(PLAN " --section 1,1,0,75", 1);
    put_file("fade.json", "{\"curves\": [{\"points\": [[0,0], [2,1], [3,-1], [5,0]], \"width\": 9,"
                          " \"colors\": [\"#f00\", \"#f00\", \"#00f\", \"#0ff\"]}]}");
    expect_same_picture("fade.json", 1);
}

/* The arc's first dash has 3 of its length 5 left, and so ends 3/20 radians from (60, 30). */
TEST(a_deep_zoom_stays_exact_and_small) {
    char arguments[1024];
    snprintf(arguments, sizeof arguments, PLAN " --center %.17g,%.17g --span 1e-6",
             80 - 20 * cos(0.15), 30 + 20 * sin(0.15));
    expect_same_picture(arguments, 0);
    assert_clean("grep -c '<path' a.svg; test $(wc -c <a.svg) -lt 2000");
    assert_string_equal(printed, "1\n");
    expect_same_picture(PLAN " --center 49,14 --span 1e-6", 0);
}

TEST(a_glyph_is_stored_once_and_names_stay_text) {
    assert_clean("knotwork render " PLAN
                 " -o a.svg && grep -c '<path id' a.svg; grep -c '<use' a.svg");
    assert_string_equal(printed, "2\n5\n"); /* the stretched flag's stroke must not stretch */
    assert_clean("grep -e title -e data-layer a.svg | cut -c 1-200");
    assert_contains(printed, "<use fill=\"#cc0000\" data-layer=\"text\"");
    assert_contains(printed, "<g><title>&#60;first&#62;</title>");
    assert_contains(printed, "data-layer=\"Fr\xc3\xa4se\"");
    assert_clean("knotwork render " PLAN
                 " -o a.pdf && grep -ac /Form a.pdf; grep -a '/OCG ' a.pdf");
    assert_contains(printed, "2\n<< /Type /OCG /Name <FEFF0046007200E400730065> >>\n");
    put_file("name.json", "{\"curves\": [{\"points\": [[0,0], [1,1]], \"name\": \") Q (\\\\\","
                          " \"layer\": \"\\ud83d\\ude00>\\u0007\"}]}");
    assert_says(0, "knotwork render name.json -o a.pdf", "unprintable characters");
    assert_clean("pdftoppm -r 5 a.pdf a && grep -a '/OCG ' a.pdf");
    assert_contains(printed, "<FEFFD83DDE00003E003F>");
}

TEST(abutting_fills_show_no_seam) {
    assert_clean("knotwork render " PLAN " --center 14,14 --span 5 --size 40x30 -o a.svg &&"
                 " rsvg-convert -w 40 -h 30 a.svg -o svg.png && knotwork render empty.json"
                 " --background '#fa0' --size 40x30 --backend cpu -o flat.png 2>/dev/null");
    assert_int_equal(difference("flat.png", "svg.png", 0), 0);
}

/* From above, a square of side 2 hides the middle half of a line of length 4 that is under it. */
TEST(surfaces_are_an_image_and_hide_what_is_behind_them) {
    static const char *const scene =
        "{\"knotwork\": 2, \"curves\": [{\"points\": [[-2,0,-1], [2,0,-1]], \"width\": 3}],"
        " \"surfaces\": [{\"points\": [[[-1,-1,0], [-1,1,0]], [[1,-1,0], [1,1,0]]]%s}]}";
    char text[512];
    snprintf(text, sizeof text, scene, "");
    put_file("a.json", text);
    assert_says(0, "knotwork render a.json --view top --span 8 --size 80x60 -o a.svg",
                "shaded surfaces are an image of 160x120 pixels");
    assert_clean(
        "tr -d '\\n' <a.svg | sed 's/.* d=.M 20 30L \\(.*\\) 30M \\(.*\\) 30L 60 30.*/\\1 \\2/'");
    char *rest = NULL;
    assert_near(strtod(printed, &rest), 30, 0.1);
    assert_near(strtod(rest, NULL), 50, 0.1);
    expect_same_picture("a.json --orbit 30,50 --perspective 40", 1);
    expect_same_picture("a.json --view top --section 0,0,1,-0.5", 1); /* cuts the square away */
    assert_exits(0, "knotwork render a.json --size 80x60 --background none -o a.pdf");
    assert_clean("pdfimages -list a.pdf | grep smask");
    snprintf(text, sizeof text, scene, ", \"color\": \"#00f8\"");
    put_file("a.json", text);
    assert_says(0, "knotwork render a.json --size 80x60 -o a.pdf", "and so is all else");
    assert_says(0, "knotwork convert a.json -o a.pdf", "1 surface is left out");
}

static void expect_page(const char *arguments, const char *svg, const char *pdf) {
    assert_exits(0,
                 shell_line("knotwork %s -o a.svg && knotwork %s -o a.pdf", arguments, arguments));
    assert_clean("grep '<svg' a.svg; pdfinfo a.pdf | grep 'Page size'");
    assert_contains(printed, svg);
    assert_contains(printed, pdf);
}

TEST(a_page_has_its_true_size_or_says_why_not) {
    expect_page("render line.json --units in --span 4", "width=\"101.6mm\" height=\"76.2mm\"",
                " 288 x 216 pts");
    expect_page("render line.json --units m --span 30", "width=\"300mm\"", " 850.394 x ");
    assert_says(0, "knotwork render line.json --units m --span 30 -o a.pdf", "the scale 1:100,");
    put_file("sheet.json",
             "{\"knotwork\": 2, \"curves\": [{\"points\": [[0,0], [7,9]]}],"
             " \"paper\": {\"size\": [215.9, 279.4], \"corner\": [-1,-1], \"scale\": 25.4}}");
    const char *letter = "width=\"215.9mm\" height=\"279.4mm\"", *points = " 612 x 792 pts";
    expect_page("render sheet.json", letter, points);
    expect_page("render sheet.json --size 300x200", letter, points);
    assert_clean("knotwork convert sheet.json --scale 3 --translate 5,5 -o moved.json");
    expect_page("convert moved.json", letter, points);
    assert_says(0, "knotwork convert sheet.json --rotate 10 -o a.json", "paper cannot turn");
    assert_says(0, "knotwork convert arch.json --units mm --view iso -o a.svg", "seen at an angle");
    assert_says(0, "knotwork convert arch.json --units mm --perspective 30 -o a.eps",
                "perspective");
    assert_says(2, "knotwork convert arch.json --view iso -o a.dxf", "DXF keeps no view");
}

#define LINE(x0, y0, x1, y1, z1)                                                                   \
    "0\nLINE\n62\n254\n420\n16711422\n10\n" #x0 "\n20\n" #y0 "\n11\n" #x1 "\n21\n" #y1             \
    "\n31\n" #z1 "\n"
#define DXF(entities) "0\nSECTION\n2\nENTITIES\n" entities "0\nENDSEC\n0\nEOF\n"

/* 100 by 60, in #fefefe, with one end 0.05 high. */
#define PLATE                                                                                      \
    LINE(0, 0, 100, 0, 0) LINE(100, 0, 100, 60, 0.05) LINE(100, 60, 0, 60, 0) LINE(0, 60, 0, 0, 0)

TEST(a_drawing_gets_the_picture_that_is_expected) {
    put_file("plate.dxf", DXF(PLATE));
    put_file("stray.dxf", DXF(PLATE LINE(9e5, 0, 9e5, 1, 0)));
    assert_clean("knotwork render plate.dxf --view top --color black --size 80x60 -o top.png");
    assert_says(0, "knotwork render stray.dxf --size 80x60", "900000,0,0; --fit all shows");
    assert_clean("cmp top.png stray.png");
    assert_clean("knotwork render stray.dxf --size 80x60 --fit all && ! cmp -s top.png stray.png");
    assert_clean("knotwork render plate.dxf --size 80x60 --contrast off");
    assert_true(difference("top.png", "plate.png", 0) > 200);

    assert_says(0, "knotwork convert plate.dxf -o a.svg", "names no unit");
    assert_clean("knotwork convert plate.dxf --units mm -o a.svg &&"
                 " sed -n 's/.*width=.\\(.*\\)mm. height=.\\(.*\\)mm.*/\\1 \\2/p' a.svg");
    char *rest = NULL;
    const double width = strtod(printed, &rest);
    assert_near(width - strtod(rest, NULL), 40, 0.1); /* the margins are whole pixels */
}

TEST(nothing_to_draw_is_an_error_under_strict) {
    assert_says(2, "knotwork render empty.json --strict", "empty.json has nothing to draw");
    assert_says(2, "knotwork convert empty.json --strict -o a.svg", "nothing to draw");
    assert_clean("test ! -e empty.png && test ! -e a.svg");
    put_file(
        "fill.json",
        "{\"knotwork\": 2, \"fills\": [{\"loops\": [[{\"points\": [[0,0], [1,0], [0,1]]}]]}]}");
    assert_clean("knotwork render fill.json --strict -o a.svg");
}

TEST(each_format_keeps_fills_and_dashes_or_warns) {
    static const char *const cases[][3] = {
        {"a.dxf", "as outlines (9 fills)", "as solid strokes (4 curves)"},
        {"a.obj", "as outlines (9 fills)", "masks are left out"},
        {"a.csv", "as outlines (9 fills)", "as solid strokes (4 curves)"},
        {"a.glb", "left out (10 fills)", "as solid strokes (4 curves)"},
        {"a.obj --mesh", "left out (10 fills)", "as solid strokes (4 curves)"},
        {"a.svg", "masks are painted", "1 hidden object"},
        {"a.eps", "masks are painted", "each object is written as a copy"}};
    for (size_t i = 0; i < KWI_COUNT_OF(cases); i++) {
        assert_exits(0, shell_line("knotwork convert " PLAN " -o %s", cases[i][0]));
        assert_contains(said, cases[i][1]);
        assert_contains(said, cases[i][2]);
    }
    assert_clean("grep -q '\"text\"' a.csv"); /* the layer of a glyph's object */
    assert_clean("grep -c -x -e eofill -e fill a.eps");
    assert_string_equal(printed, "8\n"); /* less the hatch, and with two triangles as one */
    put_file("fill.json", "{\"knotwork\": 2, \"fills\": [{\"loops\": [[{\"degree\": 1, \"points\": "
                          "[[0,0], [3,0], [3,4]]}]]}]}");
    assert_says(0, "knotwork convert fill.json -o a.dxf", "as outlines (1 fill)");
    assert_clean("knotwork info a.dxf --json");
    assert_near(number_at(parse_json(printed), "length"), 12, 1e-12);
}

#define LOOK " --size 320x240 --backend reference"

TEST(changes_carry_fills_dashes_and_their_order) {
    assert_clean("knotwork render " PLAN " --center 50,35 --span 110 -o plan.png" LOOK);
    assert_clean("knotwork convert " PLAN " --scale 3 --rotate 90 --translate 5,0 -o moved.json &&"
                 " knotwork render moved.json --center -100,150 --span 330 --orbit 90,90" LOOK);
    assert_at_most(difference("plan.png", "moved.png", 0), 8);
    assert_says(0, "knotwork convert " PLAN " --scale 1,2 -o a.json",
                "not their places (4 curves)");
    assert_exits(2, "knotwork convert " PLAN " --matrix 1,0,0,0,0,1,0,0,0,0,1,0,0.001,0,0,1 -o -");
    assert_contains(said, "cannot keep its hatch even");

    put_file("order.json", "{\"knotwork\": 2, \"curves\": [{\"points\": [[0,0], [2,0]]},"
                           " {\"points\": [[0,1], [2,1]]}], \"fills\": [{\"before\": 1,"
                           " \"loops\": [[{\"points\": [[0,0], [1,0], [0,1]]}]]}]}");
    assert_says(0, "knotwork convert order.json --split 0.5 -o -", "fills; kept 1 unchanged");
    assert_contains(printed, "\"before\": 2");
    assert_clean("knotwork convert " PLAN " --part flag -o -");
    assert_null(strstr(printed, "\"fills\""));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SHELL_TEST(a_page_shows_what_the_png_shows),
        SHELL_TEST(a_deep_zoom_stays_exact_and_small),
        SHELL_TEST(a_glyph_is_stored_once_and_names_stay_text),
        SHELL_TEST(abutting_fills_show_no_seam),
        SHELL_TEST(surfaces_are_an_image_and_hide_what_is_behind_them),
        SHELL_TEST(a_page_has_its_true_size_or_says_why_not),
        SHELL_TEST(a_drawing_gets_the_picture_that_is_expected),
        SHELL_TEST(nothing_to_draw_is_an_error_under_strict),
        SHELL_TEST(each_format_keeps_fills_and_dashes_or_warns),
        SHELL_TEST(changes_carry_fills_dashes_and_their_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
