/* The real window, under Xvfb. What it shows is held against `knotwork render` of a view that is
 * worked out here, and what it saves against the numbers that the mouse asked for. */
#include "tests/viewer/window_desktop.h"

#include "viewer/viewer.h"

#include <dlfcn.h>
#include <unistd.h>

/* A picture of 400x300 between the bars, with 50 pixels to the unit and (2, 1) at (200, 150). */
#define VIEW_ARCH "exec knotwork view arch.json --size 400x386 --center 2,1 --span 8"
#define FIRST_VIEW "--size 400x300 --center 2,1 --span 8"

#define NOTCH 1.25 /* the zoom of a click of the wheel */
#define UNSAVED "*"

enum {
    BANNER_ROWS = 90,
    TRIAD_SIDE = 100, /* of the square in the bottom left corner that has it */
};

/* Whether the rows from `top` down are those of the image, but for rounding and the triad. */
static bool window_matches(const char *path, int top) {
    kw_image expected;
    assert_ok(kw_image_load(path, &expected, &last_error));
    kw_image seen = screenshot(window_width() - expected.width, 0, expected.width, expected.height);
    bool same = true;
    for (int i = top * seen.width; i < seen.width * seen.height; i++) {
        const kw_color a = seen.pixels[i], b = expected.pixels[i];
        const bool on_triad =
            i % seen.width < TRIAD_SIDE && i / seen.width >= seen.height - TRIAD_SIDE;
        same = same &&
               (on_triad || (abs(a.r - b.r) <= 2 && abs(a.g - b.g) <= 2 && abs(a.b - b.b) <= 2));
    }
    kw_image_free(&seen);
    kw_image_free(&expected);
    return same;
}

static void render(const char *arguments) {
    char line[512];
    snprintf(line, sizeof line, "knotwork render %s -o expected.png", arguments);
    assert_clean(line);
}

static void wait_for_picture(const char *arguments, int top) {
    render(arguments);
    WAIT_UNTIL(window_matches("expected.png", top));
}

/* The scenes here are black on white, so red at the top is the banner of an error. */
static bool error_shows(void) {
    kw_image seen = screenshot(0, 0, 400, BANNER_ROWS);
    int red = 0;
    for (int i = 0; i < seen.width * seen.height; i++) {
        red += seen.pixels[i].r > seen.pixels[i].g + 90;
    }
    kw_image_free(&seen);
    return red > 200;
}

static bool saved_point_is(double x, double y) {
    json_t *scene = json_load_file("arch.json", 0, NULL);
    double p[4][3] = {{0}};
    const int failed = json_unpack(scene, "{s[{s[[FFF][FFF][FFF][FFF]]}]}", "curves", "points",
                                   &p[0][0], &p[0][1], &p[0][2], &p[1][0], &p[1][1], &p[1][2],
                                   &p[2][0], &p[2][1], &p[2][2], &p[3][0], &p[3][1], &p[3][2]);
    json_decref(scene);
    const bool rest_kept = p[0][0] == 0 && p[0][1] == 0 && p[2][0] == 3 && p[2][1] == 2 &&
                           p[3][0] == 4 && p[3][1] == 0;
    return !failed && rest_kept && hypot(p[1][0] - x, p[1][1] - y) < 1e-9 && p[1][2] == 0;
}

static void assert_ends_cleanly(void) {
    const int status = viewer_status();
    assert_clean("cat viewer.err >&2");
    assert_int_equal(status, 0);
}

TEST(it_zooms_pans_resizes_and_rests) {
    open_window(VIEW_ARCH);
    wait_for_picture("arch.json " FIRST_VIEW, 0);
    assert_clean("xdotool search --name arch.json");

    /* The centre of pixel (250, 100) is (3.01, 1.99), and stays there. */
    xdotool("mousemove 250 100 click --repeat 3 --delay 1 4");
    const double shrink = pow(NOTCH, -3), pixel = 0.02 * shrink;
    const double x = 3.01 - 1.01 * shrink, y = 1.99 - 0.99 * shrink;
    char view[256];
    snprintf(view, sizeof view, "arch.json --size 400x300 --center %.17g,%.17g --span %.17g", x, y,
             8 * shrink);
    wait_for_picture(view, 0);

    xdotool("mousemove 300 20 mousedown 1 mousemove 320 30 mousemove 340 45 mouseup 1");
    snprintf(view, sizeof view, "arch.json --size 400x300 --center %.17g,%.17g --span %.17g",
             x - 40 * pixel, y + 25 * pixel, 8 * shrink);
    wait_for_picture(view, 0);
    WAIT_UNTIL(viewer_sleeps());

    resize_window(500, 486);
    xdotool("key r");
    WAIT_UNTIL(file_has("viewer.out", "--size 500x400"));
    wait_for_picture("arch.json $(cat viewer.out)", BANNER_ROWS);

    xdotool("key s key v key q");
    assert_ends_cleanly();
    kw_image saved, expected;
    assert_clean("mv arch*.png saved.png");
    assert_ok(kw_image_load("saved.png", &saved, &last_error));
    assert_ok(kw_image_load("expected.png", &expected, &last_error));
    assert_int_equal(saved.width, 500);
    assert_int_equal(saved.height, 400);
    assert_memory_equal(saved.pixels, expected.pixels, sizeof(kw_color) * 500 * 400);
    kw_image_free(&saved);
    kw_image_free(&expected);
}

TEST(it_edits_undoes_saves_and_asks) {
    put_file("moved.json", "{\"curves\": [{\"points\": [[0,0], [0.2,2.6], [3,2], [4,0]]}]}");
    open_window(VIEW_ARCH);
    /* A click on the arch's top, then a drag of its point (1, 2). */
    xdotool("mousemove 200 125 click 1");
    xdotool("mousemove 150 100 mousedown 1 mousemove 130 90 mousemove 110 70 mouseup 1");
    WAIT_UNTIL(title_has(UNSAVED));
    xdotool("key ctrl+z");
    WAIT_UNTIL(!title_has(UNSAVED));
    xdotool("key ctrl+shift+z");
    WAIT_UNTIL(title_has(UNSAVED));

    /* The question keeps the window, and Escape withdraws it. */
    press_close_button();
    WAIT_UNTIL(viewer_sleeps());
    xdotool("key Escape key ctrl+s");
    WAIT_UNTIL(saved_point_is(0.2, 2.6));
    WAIT_UNTIL(!title_has(UNSAVED));
    xdotool("key Escape key Escape mousemove 390 10");
    wait_for_picture("moved.json " FIRST_VIEW, 0);

    xdotool("key ctrl+z key Escape key Escape key p");
    put_file("first.json", "{\"curves\": [{\"points\": [[0,0], [1,2], [3,2], [4,0]]}]}");
    wait_for_picture("first.json --show polygon " FIRST_VIEW, 0);
    xdotool("key ctrl+y key Escape key Escape");
    wait_for_picture("moved.json --show polygon " FIRST_VIEW, 0);

    xdotool("key ctrl+z key q key d");
    assert_ends_cleanly();
    assert_true(saved_point_is(0.2, 2.6));
}

TEST(it_reloads_and_outlasts_a_broken_file) {
    assert_clean("cp arch.json first.json");
    open_window(VIEW_ARCH);
    wait_for_picture("first.json " FIRST_VIEW, 0);

    assert_clean("cp line.json next.tmp; mv next.tmp arch.json");
    wait_for_picture("line.json " FIRST_VIEW, BANNER_ROWS);
    assert_false(error_shows());

    put_file("arch.json", "{\"curves\": [");
    WAIT_UNTIL(error_shows());
    assert_true(window_matches("expected.png", BANNER_ROWS));

    assert_clean("cat first.json >arch.json");
    wait_for_picture("first.json " FIRST_VIEW, BANNER_ROWS);
    WAIT_UNTIL(!error_shows());
    press_close_button();
    assert_ends_cleanly();
}

/* A plate with one corner as given, over a lower one whose isolines it hides. */
#define PLATES(corner)                                                                             \
    "{\"surfaces\": [{\"points\": [[[0,0,1], [0,2,1]], [[3,0,1], " corner "]]},"                   \
    "{\"points\": [[[1,-1,0], [1,1,0]], [[5,-1,0], [5,1,0]]]}]}"

TEST(it_edits_a_surface_and_hides_guides_behind_it) {
    put_file("plates.json", PLATES("[3,2,1]"));
    put_file("moved.json", PLATES("[4.02,2.94,1]"));
    open_window("exec knotwork view plates.json --size 400x386 --center 2,1 --span 8 --orbit 0,90");
    wait_for_picture("plates.json --orbit 0,90 " FIRST_VIEW, 0);
    xdotool("key o mousemove 130 130 click 1");
    xdotool("mousemove 250 100 mousedown 1 mousemove 270 70 mousemove 301 53 mouseup 1");
    WAIT_UNTIL(title_has(UNSAVED));
    xdotool("key ctrl+s key Escape key Escape mousemove 390 290");
    WAIT_UNTIL(!title_has(UNSAVED));
    wait_for_picture("moved.json --show isolines --orbit 0,90 " FIRST_VIEW, 0);
    wait_for_picture("plates.json --show isolines --orbit 0,90 " FIRST_VIEW, 0);
    xdotool("key q");
    assert_ends_cleanly();
}

/* Three unit squares in a row, from x = 0, 1.5 and 3. */
#define SQUARES(middle)                                                                            \
    "{\"knotwork\": 2, \"parts\": [{\"name\": \"square\","                                         \
    " \"surfaces\": [{\"points\": [[[0,0], [0,1]], [[1,0], [1,1]]]}]}], \"objects\": ["            \
    "{\"part\": \"square\"}, {\"part\": \"square\", " middle                                       \
    " \"matrix\": [1,0,0,1.5, 0,1,0,0, 0,0,1,0, 0,0,0,1]}, {\"part\": \"square\","                 \
    " \"name\": \"last\", \"matrix\": [1,0,0,3, 0,1,0,0, 0,0,1,0, 0,0,0,1]}]}"

static bool is_orange_at(int x, int y) {
    kw_image seen = screenshot(x, y, 1, 1);
    const bool orange = seen.pixels[0].r > seen.pixels[0].b + 60;
    kw_image_free(&seen);
    return orange;
}

static bool is_white_at(int x, int y) {
    kw_image seen = screenshot(x, y, 1, 1);
    const bool white = seen.pixels[0].r == 255;
    kw_image_free(&seen);
    return white;
}

TEST(it_highlights_an_object_and_never_saves_over_what_it_left_out) {
    put_file("row.json", SQUARES(""));
    open_window("exec knotwork view row.json --hide last --show edges --size 400x386 --center 2,1 "
                "--span 8");
    wait_for_picture("row.json --hide last --show edges " FIRST_VIEW, 0);
    xdotool("mousemove 200 175 click 1");
    WAIT_UNTIL(is_orange_at(200, 175));
    assert_false(is_orange_at(125, 175));
    xdotool("mousemove 390 290");
    put_file("row.json", SQUARES("\"color\": \"green\","));
    wait_for_picture("row.json --hide last --show edges " FIRST_VIEW, BANNER_ROWS);
    xdotool("key ctrl+s key q");
    assert_ends_cleanly();
    assert_true(file_has("row.json", "last"));
    assert_true(file_has("row-2.json", "square"));
    assert_says(2, "knotwork view row.json --part lsat", "did you mean \"last\"?");
}

TEST(the_tree_hides_the_part_that_a_search_finds) {
    put_file("row.json", SQUARES(""));
    open_window("exec knotwork view row.json --size 760x386 --center 2,1 --span 10");
    wait_for_picture("row.json --size 500x300 --center 2,1 --span 10", 0);
    /* Its name has an s, which must not save a picture. Its row is then the second. */
    xdotool("key ctrl+f type last");
    xdotool("key Return mousemove 244 75 click 1 mousemove 750 290");
    wait_for_picture("row.json --hide last --size 500x300 --center 2,1 --span 10", BANNER_ROWS);
    xdotool("key shift+a");
    wait_for_picture("row.json --size 500x300 --center 2,1 --span 10", BANNER_ROWS);
    xdotool("key q");
    assert_ends_cleanly();
    assert_clean("test ! -e row.png");
}

TEST(it_measures_a_length_and_a_radius) {
    open_window("exec knotwork view '" PROJECT_ROOT "'/scenes/spindle.json --section none "
                "--orbit 90,0 --center 0,0,39 --span 60 --size 600x486 --part 'Nut M5'");
    /* From its end, with 10 pixels to the millimetre: the nut's bore, and a flat of its hexagon. */
    xdotool("key d mousemove 282 217 click 1 key ctrl+c");
    WAIT_UNTIL(strstr(clipboard(), "Circle\nRadius: 2.5 mm\n"));
    xdotool("key Escape mousemove 260 200 click 1 key ctrl+c");
    WAIT_UNTIL(strstr(clipboard(), "Line\nLength: 4.618802 mm\n")); /* 8 / sqrt 3 */
}

/* A rod along x, from 0 to 4. */
#define ROD                                                                                        \
    "{\"surfaces\": [{\"knots\": [\"clamped\", \"periodic\"], \"points\": "                        \
    "[[[0,1,1], [0,-1,1], [0,-1,-1], [0,1,-1]], [[4,1,1], [4,-1,1], [4,-1,-1], [4,1,-1]]]}]}"
#define ROD_VIEW "rod.json --orbit 0,0 --center 6,0,0 --span 12"

TEST(it_drags_a_section) {
    put_file("rod.json", ROD);
    open_window("exec knotwork view " ROD_VIEW " --size 600x386 --section 1,0,0,3");
    WAIT_UNTIL(!is_white_at(100, 130));
    /* The handle points right from x = 3, and 75 pixels are 1.5. */
    xdotool("mousemove 180 150 mousedown 1 mousemove 140 170 mousemove 105 120 mouseup 1 key r");
    WAIT_UNTIL(file_has("viewer.out", "--section=1,0,0,1.5\n"));
    WAIT_UNTIL(is_white_at(100, 130));
    assert_false(is_white_at(50, 130));
    xdotool("key x key Escape mousemove 590 290");
    wait_for_picture(ROD_VIEW " --size 600x300", 0);
}

TEST(its_menu_and_dialogs_open_and_export) {
    open_window(VIEW_ARCH);
    place_window(0);
    xdotool("mousemove 25 12 click 1 mousemove 40 42 click 1 type line.json");
    xdotool("key Return");
    WAIT_UNTIL(title_has("line.json"));
    xdotool("key ctrl+e type out.svg");
    xdotool("key Return");
    WAIT_UNTIL(file_has("out.svg", "<path"));
    xdotool("key q");
    assert_ends_cleanly();
}

static bool top_bar_matches(const kw_image *other) {
    kw_image seen = screenshot(0, 0, other->width, other->height);
    int differing = 0, ink = 0;
    for (int i = 0; i < seen.width * seen.height; i++) {
        differing += abs(seen.pixels[i].g - other->pixels[i].g) > 4;
        ink += seen.pixels[i].g < 128;
    }
    kw_image_free(&seen);
    return ink > 200 && differing < 20; /* a driver may round the corners' pixels otherwise */
}

TEST(each_back_end_draws_its_own_picture_under_the_same_panels) {
    const char *const backends[] = {"cpu", "gpu", "reference"};
    kw_image bar = {0};
    for (size_t i = 0; i < KWI_COUNT_OF(backends); i++) {
        char line[256];
        snprintf(line, sizeof line, VIEW_ARCH " --backend %s", backends[i]);
        open_window(line);
        snprintf(line, sizeof line, "arch.json " FIRST_VIEW " --backend %s", backends[i]);
        wait_for_picture(line, 0);
        place_window(0);
        WAIT_UNTIL(viewer_sleeps());
        bar = i == 0 ? screenshot(0, 0, 400, TOP_BAR) : bar;
        WAIT_UNTIL(top_bar_matches(&bar));
        assert_true(viewer_has_loaded("_dri.so") || viewer_has_loaded("libgallium") ? i == 1
                                                                                    : i != 1);
        press_close_button();
        assert_ends_cleanly();
    }
    kw_image_free(&bar);
}

/* Where there is no GPU's device, the command never lets the viewer try OpenGL. So this program
 * stands in for it, and shows the built-in scene. */
static bool keep_camera(__attribute__((unused)) const void *user,
                        __attribute__((unused)) kw_camera *camera) {
    return false;
}

static int run_viewer(const char *module) {
    void *library = dlopen(module, RTLD_NOW),
         *entry = library ? dlsym(library, VIEWER_ENTRY) : NULL;
    viewer_fn *viewer = NULL;
    memcpy(&viewer, &entry, sizeof entry);
    const viewer_request request = {.width = 400, .height = 386, .apply_camera_flags = keep_camera};
    return viewer && viewer(&request, &last_error) == KW_OK ? 0 : 1;
}

static bool status_bar_matches(const kw_image *other) {
    kw_image seen = screenshot(400 - other->width, 300, other->width, other->height);
    const bool same =
        !memcmp(seen.pixels, other->pixels, sizeof(kw_color) * (size_t)(seen.width * seen.height));
    kw_image_free(&seen);
    return same;
}

TEST(it_names_the_rasteriser_if_opengl_is_software_or_old) {
    const char *const drivers[] = {"LIBGL_ALWAYS_SOFTWARE=1", "MESA_GL_VERSION_OVERRIDE=3.3"};
    open_window("exec knotwork view --size 400x386 --backend cpu");
    WAIT_UNTIL(viewer_sleeps());
    kw_image name = screenshot(280, 300, 120, 24);
    for (size_t i = 0; i < KWI_COUNT_OF(drivers); i++) {
        char line[256];
        press_close_button();
        assert_ends_cleanly();
        snprintf(line, sizeof line,
                 "export %s; exec /proc/$PPID/exe \"$COMMAND_FOLDER/knotwork-viewer.so\"",
                 drivers[i]);
        open_window(line);
        WAIT_UNTIL(status_bar_matches(&name));
    }
    kw_image_free(&name);
}

TEST(it_opens_a_dropped_file) {
    char folder[1024], uri[1100];
    assert_non_null(getcwd(folder, sizeof folder));
    snprintf(uri, sizeof uri, "file://%s/a%%20line.json\r\n", folder);
    assert_clean("cp line.json 'a line.json'");
    open_window(VIEW_ARCH);
    wait_for_picture("arch.json " FIRST_VIEW, 0);
    drop_file(uri);
    WAIT_UNTIL(title_has("a line.json"));
    wait_for_picture("line.json --size 400x300", 0);
}

TEST(it_can_be_quit_while_a_file_loads) {
    assert_clean("mkfifo slow.json");
    open_window("exec knotwork view slow.json --size 400x386");
    xdotool("key q");
    assert_ends_cleanly();
}

TEST(a_dense_screen_gets_wider_strokes) {
    open_window("export KNOTWORK_SCALE=2; "
                "exec knotwork view arch.json --size 400x472 --center 2,1 --span 8");
    place_window(2 * TOP_BAR);
    wait_for_picture("arch.json --width 3 " FIRST_VIEW, 0);
}

TEST(it_refuses_with_one_message) {
    put_file("broken.json", "{\"curves\": [");
    assert_says(2, "knotwork view broken.json", "broken.json");
    assert_says(2, "DISPLAY= knotwork view missing.json", "missing.json");
    assert_says(2, "knotwork view --background red", "a flag of render, not of view");
    assert_says(2, "knotwork view -", "standard input");
    assert_says(3, "MESA_GL_VERSION_OVERRIDE=3.3 knotwork view --backend gpu", "--backend cpu");
    assert_says(3, "DISPLAY= knotwork view", "'knotwork render FILE'");
    assert_says(3, "SDL_VIDEODRIVER=dummy knotwork view arch.json", "'knotwork render FILE'");
}

int main(int count, char **arguments) {
    if (count > 1) {
        return run_viewer(arguments[1]);
    }
    const struct CMUnitTest tests[] = {
        WINDOW_TEST(it_zooms_pans_resizes_and_rests),
        WINDOW_TEST(it_edits_undoes_saves_and_asks),
        WINDOW_TEST(it_reloads_and_outlasts_a_broken_file),
        WINDOW_TEST(it_edits_a_surface_and_hides_guides_behind_it),
        WINDOW_TEST(it_highlights_an_object_and_never_saves_over_what_it_left_out),
        WINDOW_TEST(the_tree_hides_the_part_that_a_search_finds),
        WINDOW_TEST(it_measures_a_length_and_a_radius),
        WINDOW_TEST(it_drags_a_section),
        WINDOW_TEST(its_menu_and_dialogs_open_and_export),
        WINDOW_TEST(each_back_end_draws_its_own_picture_under_the_same_panels),
        WINDOW_TEST(it_names_the_rasteriser_if_opengl_is_software_or_old),
        WINDOW_TEST(it_opens_a_dropped_file),
        WINDOW_TEST(it_can_be_quit_while_a_file_loads),
        WINDOW_TEST(a_dense_screen_gets_wider_strokes),
        WINDOW_TEST(it_refuses_with_one_message),
    };
    return cmocka_run_group_tests(tests, start_desktop, stop_desktop);
}
