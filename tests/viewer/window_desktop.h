/* A private X server with one viewer on it, worked as a user would work it. Each wait is for a
 * condition, and fails the test if that has not come about after a generous time. */
#ifndef KNOTWORK_TESTS_VIEWER_WINDOW_DESKTOP_H
#define KNOTWORK_TESTS_VIEWER_WINDOW_DESKTOP_H

#include "tests/cli/shell.h"

#include <knotwork/io.h>

int start_desktop(void **state);
int stop_desktop(void **state);

#define WINDOW_TEST(name) cmocka_unit_test_setup_teardown(name, enter_scratch, leave_window)
int leave_window(void **state);

#define WAIT_UNTIL(condition)                                                                      \
    for (const double since = seconds_now(); !(condition);) {                                      \
        keep_waiting(since, #condition, __FILE__, __LINE__);                                       \
    }
double seconds_now(void);
void keep_waiting(double since, const char *condition, const char *file, int line);

/* Runs a shell line that execs the viewer, with its output in viewer.out and viewer.err, and waits
 * for its window. That then has the keyboard's focus, and is placed so that what lies under its top
 * bar starts at the screen's top left corner. */
void open_window(const char *line);

enum {
    TOP_BAR = 62 /* its height */
};

/* Puts this row of the window at the top of the screen instead. */
void place_window(int top_row);

void xdotool(const char *arguments);
int window_width(void);
void resize_window(int width, int height);
void press_close_button(void);

/* As a file manager would, by the XDND protocol. */
void drop_file(const char *uri);

bool title_has(const char *words);
bool file_has(const char *path, const char *words);

/* What the viewer has put on the clipboard. It lasts until the next call. */
const char *clipboard(void);

/* A part of the window, in the coordinates of the screen. The caller frees it. */
kw_image screenshot(int x, int y, int width, int height);

/* Watches the viewer's main thread for a quarter of a second. True if it never woke. */
bool viewer_sleeps(void);

/* Whether its process has a library with these words in its name. */
bool viewer_has_loaded(const char *words);

/* Waits for the viewer to end. */
int viewer_status(void);

#endif
