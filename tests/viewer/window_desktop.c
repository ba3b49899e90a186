#include "tests/viewer/window_desktop.h"

#include <X11/Xlib.h>
#include <X11/Xutil.h>

#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum {
    PATIENCE_SECONDS = 30
};

static pid_t server, viewer;
static Display *connection;
static Window window;
static int rows_above; /* of the window, off the screen */

/* The child ends with this program, however that ends. */
static pid_t spawn(const char *line) {
    const pid_t child = fork();
    if (child == 0) {
        prctl(PR_SET_PDEATHSIG, SIGTERM);
        execlp("sh", "sh", "-c", "PATH=$COMMAND_FOLDER:$PATH; eval \"$1\"", "sh", line, NULL);
        _exit(127);
    }
    assert_true(child > 0);
    return child;
}

static void stop(pid_t *child) {
    if (*child > 0) {
        kill(*child, SIGTERM);
        waitpid(*child, NULL, 0);
        *child = 0;
    }
}

/* A window may go between our finding it and our asking about it. */
static int ignore_error(__attribute__((unused)) Display *display,
                        __attribute__((unused)) XErrorEvent *event) {
    return 0;
}

int start_desktop(__attribute__((unused)) void **state) {
    int ready[2];
    char line[128], name[16] = ":";
    assert_int_equal(pipe(ready), 0);
    snprintf(line, sizeof line,
             "exec Xvfb -displayfd %d -screen 0 1024x768x24 -nolisten tcp -noreset 2>/dev/null",
             ready[1]);
    server = spawn(line);
    close(ready[1]);
    FILE *told = fdopen(ready[0], "r");
    const bool started = told && fgets(name + 1, sizeof name - 1, told);
    if (told) {
        fclose(told);
    }
    name[strcspn(name, "\n")] = '\0';
    connection = started ? XOpenDisplay(name) : NULL;
    if (!connection) {
        print_error("cannot start Xvfb\n");
        return -1;
    }
    XSetErrorHandler(ignore_error);
    const char *const unwanted[] = {"WAYLAND_DISPLAY", "SDL_VIDEODRIVER", "XMODIFIERS",
                                    "KNOTWORK_SCALE",  "GDK_SCALE",       "QT_SCALE_FACTOR"};
    for (size_t i = 0; i < KWI_COUNT_OF(unwanted); i++) {
        unsetenv(unwanted[i]);
    }
    setenv("DBUS_SESSION_BUS_ADDRESS", "disabled:", 1);
    setenv("DBUS_SYSTEM_BUS_ADDRESS", "disabled:", 1);
    setenv("LSAN_OPTIONS",
           "print_suppressions=0:suppressions='" PROJECT_ROOT "/tests/viewer/window.supp'", 1);
    return setenv("DISPLAY", name, 1);
}

int stop_desktop(__attribute__((unused)) void **state) {
    if (connection) {
        XCloseDisplay(connection);
    }
    stop(&server);
    return 0;
}

int leave_window(void **state) {
    stop(&viewer);
    return leave_scratch(state);
}

double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static const char *read_text(const char *path) {
    static char text[8192];
    text[0] = '\0';
    FILE *file = fopen(path, "rb");
    if (file) {
        text[fread(text, 1, sizeof text - 1, file)] = '\0';
        fclose(file);
    }
    return text;
}

void keep_waiting(double since, const char *condition, const char *file, int line) {
    if (seconds_now() - since > PATIENCE_SECONDS) {
        print_error("never true: %s\n%s", condition, read_text("viewer.err"));
        _fail(file, line);
    }
    nanosleep(&(struct timespec){.tv_nsec = 15000000}, NULL);
}

static bool find_window(void) {
    Window root = 0, parent = 0, *children = NULL;
    unsigned count = 0;
    window = 0;
    XQueryTree(connection, DefaultRootWindow(connection), &root, &parent, &children, &count);
    for (unsigned i = 0; i < count; i++) {
        XWindowAttributes facts;
        if (XGetWindowAttributes(connection, children[i], &facts) &&
            facts.map_state == IsViewable) {
            window = children[i];
        }
    }
    XFree(children);
    return window != 0;
}

void place_window(int top_row) {
    rows_above = top_row;
    XMoveWindow(connection, window, 0, -top_row);
    XSync(connection, False);
}

void open_window(const char *line) {
    char whole[512];
    snprintf(whole, sizeof whole, "exec >viewer.out 2>viewer.err; %s", line);
    WAIT_UNTIL(!find_window());
    /* Into the far corner, where it hovers over nothing. */
    XWarpPointer(connection, None, DefaultRootWindow(connection), 0, 0, 0, 0, 1023, 767);
    viewer = spawn(whole);
    WAIT_UNTIL(find_window());
    place_window(TOP_BAR);
    XSetInputFocus(connection, window, RevertToPointerRoot, CurrentTime);
    XSync(connection, False);
}

void xdotool(const char *arguments) {
    char line[512];
    snprintf(line, sizeof line, "xdotool %s", arguments);
    assert_exits(0, line);
}

int window_width(void) {
    XWindowAttributes facts;
    assert_true(XGetWindowAttributes(connection, window, &facts));
    return facts.width;
}

void resize_window(int width, int height) {
    XResizeWindow(connection, window, (unsigned)width, (unsigned)height);
    XSync(connection, False);
}

static Atom atom(const char *name) {
    return XInternAtom(connection, name, False);
}

static void send_message(const char *type, const long data[5]) {
    XEvent event = {
        .xclient = {
            .type = ClientMessage, .window = window, .message_type = atom(type), .format = 32}};
    memcpy(event.xclient.data.l, data, sizeof event.xclient.data.l);
    XSendEvent(connection, window, False, NoEventMask, &event);
    XSync(connection, False);
}

void press_close_button(void) {
    send_message("WM_PROTOCOLS", (const long[5]){(long)atom("WM_DELETE_WINDOW")});
}

void drop_file(const char *uri) {
    const Window source =
        XCreateSimpleWindow(connection, DefaultRootWindow(connection), 0, 0, 1, 1, 0, 0, 0);
    const long from = (long)source, version = 5L << 24;
    XSetSelectionOwner(connection, atom("XdndSelection"), source, CurrentTime);
    send_message("XdndEnter", (const long[5]){from, version, (long)atom("text/uri-list")});
    send_message("XdndPosition", (const long[5]){from, 0, 0, 0, (long)atom("XdndActionCopy")});
    send_message("XdndDrop", (const long[5]){from});
    XEvent event;
    WAIT_UNTIL(XCheckTypedEvent(connection, SelectionRequest, &event));
    const XSelectionRequestEvent asked = event.xselectionrequest;
    XChangeProperty(connection, asked.requestor, asked.property, asked.target, 8, PropModeReplace,
                    (const unsigned char *)uri, (int)strlen(uri));
    event.xselection = (XSelectionEvent){.type = SelectionNotify,
                                         .requestor = asked.requestor,
                                         .selection = asked.selection,
                                         .target = asked.target,
                                         .property = asked.property,
                                         .time = asked.time};
    XSendEvent(connection, asked.requestor, False, NoEventMask, &event);
    XSync(connection, False);
}

const char *clipboard(void) {
    static char text[1024];
    const Window reader =
        XCreateSimpleWindow(connection, DefaultRootWindow(connection), 0, 0, 1, 1, 0, 0, 0);
    XConvertSelection(connection, atom("CLIPBOARD"), atom("UTF8_STRING"), atom("PASTED"), reader,
                      CurrentTime);
    XEvent event;
    WAIT_UNTIL(XCheckTypedWindowEvent(connection, reader, SelectionNotify, &event));
    XTextProperty pasted = {0};
    XGetTextProperty(connection, reader, &pasted, atom("PASTED"));
    snprintf(text, sizeof text, "%s", pasted.value ? (const char *)pasted.value : "");
    XFree(pasted.value);
    XDestroyWindow(connection, reader);
    return text;
}

bool title_has(const char *words) {
    XTextProperty title = {0};
    XGetTextProperty(connection, window, &title, XInternAtom(connection, "_NET_WM_NAME", False));
    const bool found = title.value && strstr((const char *)title.value, words);
    XFree(title.value);
    return found;
}

bool file_has(const char *path, const char *words) {
    return strstr(read_text(path), words) != NULL;
}

kw_image screenshot(int x, int y, int width, int height) {
    kw_image image;
    XImage *taken = XGetImage(connection, window, x, y + rows_above, (unsigned)width,
                              (unsigned)height, AllPlanes, ZPixmap);
    if (!taken) {
        fail_msg("the window is gone\n%s", read_text("viewer.err"));
        abort();
    }
    assert_ok(kw_image_allocate(width, height, &image, &last_error));
    for (int i = 0; i < width * height; i++) {
        const unsigned long pixel = XGetPixel(taken, i % width, i / width);
        image.pixels[i] =
            (kw_color){(uint8_t)(pixel >> 16), (uint8_t)(pixel >> 8), (uint8_t)pixel, 255};
    }
    XDestroyImage(taken);
    return image;
}

/* How often the viewer's main thread has gone to sleep, or -1 if it is awake. */
static long count_sleeps(void) {
    static const char key[] = "\nvoluntary_ctxt_switches:";
    char path[64];
    snprintf(path, sizeof path, "/proc/%d/status", (int)viewer);
    const char *status = read_text(path), *count = strstr(status, key);
    return count && strstr(status, "State:\tS") ? strtol(count + strlen(key), NULL, 10) : -1;
}

bool viewer_sleeps(void) {
    const long before = count_sleeps();
    return before >= 0 && nanosleep(&(struct timespec){.tv_nsec = 250000000}, NULL) == 0 &&
           count_sleeps() == before;
}

bool viewer_has_loaded(const char *words) {
    char line[512];
    snprintf(line, sizeof line, "/proc/%d/maps", (int)viewer);
    FILE *maps = fopen(line, "r");
    bool found = false;
    assert_non_null(maps);
    while (!found && fgets(line, sizeof line, maps)) {
        found = strstr(line, words) != NULL;
    }
    fclose(maps);
    return found;
}

int viewer_status(void) {
    int ended = 0;
    WAIT_UNTIL(waitpid(viewer, &ended, WNOHANG) == viewer);
    viewer = 0;
    assert_true(WIFEXITED(ended));
    return WEXITSTATUS(ended);
}
