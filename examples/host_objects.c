/* One part, placed by six objects that go round in a ring. The one under the cursor is highlighted,
 * and a click hides it. `host_objects FRAMES` works the mouse itself, and says what shows. */
#include <knotwork/knotwork.h>

#include <SDL.h>
#include <SDL_opengl.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    BALLS = 6,
    SIDE = 400
};

typedef struct host {
    kw_scene *scene;
    kw_object_id balls[BALLS];
    kw_drawing *drawing;
    kw_picker *picker;
    kw_view view;
} host;

typedef struct mouse {
    double at[2];
    bool clicked;
} mouse;

/* A half circle, turned about its diameter. */
static bool add_ball(kw_scene *part, kw_error *error) {
    const double origin[3] = {0, 0, 0}, axis[3] = {0, 1, 0};
    kw_curve *arc = NULL;
    kw_surface *ball = NULL;
    const bool failed = kw_curve_make_arc(origin, 0.2, -90, 180, &arc, error) ||
                        kw_surface_make_revolution(arc, origin, axis, 360, &ball, error) ||
                        kw_scene_add_surface(part, ball, NULL, error);
    kw_surface_destroy(ball);
    kw_curve_destroy(arc);
    return !failed;
}

static bool build_scene(host *app, kw_error *error) {
    kw_scene *part = NULL;
    bool failed = kw_scene_create(&app->scene, error) ||
                  kw_scene_add_part(app->scene, "ball", &part, error) ||
                  !add_ball(part, error);
    kw_object object = KW_OBJECT_INIT;
    object.part = part;
    for (int i = 0; i < BALLS && !failed; i++) {
        failed = kw_scene_add_object(app->scene, &object, &app->balls[i], error);
    }
    return !failed;
}

static void centre_of(int ball, long frame, double centre[3]) {
    const double angle = 2 * acos(-1) * (ball + 0.05 * (double)frame) / BALLS;
    centre[0] = 0.7 * cos(angle);
    centre[1] = 0.7 * sin(angle);
    centre[2] = 0;
}

static void pixel_of(const host *app, int ball, long frame, double pixel[2]) {
    double centre[3];
    centre_of(ball, frame, centre);
    kw_view_project(&app->view, centre, pixel);
}

static mouse read_mouse(void) {
    mouse now = {0};
    SDL_Event event;
    while (SDL_PeepEvents(&event, 1, SDL_GETEVENT, SDL_QUIT + 1, SDL_LASTEVENT) > 0) {
        now.clicked |= event.type == SDL_MOUSEBUTTONDOWN;
    }
    int x = 0, y = 0;
    SDL_GetMouseState(&x, &y);
    now.at[0] = x + 0.5;
    now.at[1] = y + 0.5;
    return now;
}

/* Clicks on ball 4 in the second frame, and otherwise points at ball 2. */
static mouse script_mouse(const host *app, long frame) {
    mouse now = {.clicked = frame == 2};
    pixel_of(app, now.clicked ? 4 : 2, frame - 1, now.at);
    return now;
}

/* Picks in the frame that the user saw, and then sets each object for the next. */
static bool update(host *app, mouse now, long frame, kw_error *error) {
    kw_pick pick = KW_PICK_INIT;
    bool failed = kw_picker_pick(app->picker, &app->view, now.at[0], now.at[1], 0, &pick, error);
    for (int i = 0; i < BALLS && !failed; i++) {
        kw_object object = KW_OBJECT_INIT;
        kw_scene_object(app->scene, app->balls[i], &object);
        centre_of(i, frame, &object.matrix[12]);
        object.highlighted = pick.found && pick.object == app->balls[i];
        object.hidden |= object.highlighted && now.clicked;
        failed = kw_scene_set_object(app->scene, app->balls[i], &object, error);
    }
    return !failed;
}

/* The background is black, a ball blue and a highlight orange. */
static void report(const host *app, long frame) {
    for (int i = 0; i < BALLS; i++) {
        double at[2] = {0, 0};
        pixel_of(app, i, frame, at);
        kw_color seen;
        glReadPixels((int)at[0], SIDE - 1 - (int)at[1], 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &seen);
        printf("ball %d %s\n", i,
               seen.r > seen.b ? "is highlighted" : seen.b > 0 ? "shows"
                                                               : "is hidden");
    }
    kw_counters counters = KW_COUNTERS_INIT;
    kw_drawing_counters(app->drawing, &counters);
    printf("%zu bytes of control points uploaded\n", counters.control_point_bytes);
}

static bool run(host *app, SDL_Window *window, long frames, kw_error *error) {
    for (long frame = 1; (frames == 0 || frame <= frames) && !SDL_QuitRequested(); frame++) {
        glClear(GL_COLOR_BUFFER_BIT);
        if (!update(app, frames ? script_mouse(app, frame) : read_mouse(), frame, error) ||
            kw_drawing_draw(app->drawing, &app->view, NULL, error)) {
            return false;
        }
        if (frame == frames) {
            report(app, frame);
        }
        SDL_GL_SwapWindow(window);
    }
    return true;
}

int main(int argc, char **argv) {
    const long frames = argc > 1 ? strtol(argv[1], NULL, 10) : 0;
    SDL_Init(SDL_INIT_VIDEO);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 4);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 1);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
    SDL_Window *window = SDL_CreateWindow("knotwork's objects", SDL_WINDOWPOS_CENTERED,
                                          SDL_WINDOWPOS_CENTERED, SIDE, SIDE, SDL_WINDOW_OPENGL);
    SDL_GLContext context = window ? SDL_GL_CreateContext(window) : NULL;
    if (!context) {
        fprintf(stderr, "%s\n", SDL_GetError());
        return 1;
    }
    SDL_GL_SetSwapInterval(1);

    kw_error error;
    kw_renderer *renderer = NULL;
    host app = {.view = KW_VIEW_INIT}; /* its matrices are the identity */
    app.view.width = app.view.height = SIDE;
    const bool failed = !build_scene(&app, &error) ||
                        kw_renderer_create(&renderer, &error) ||
                        kw_drawing_create(renderer, app.scene, &app.drawing, &error) ||
                        kw_picker_create(app.scene, &app.picker, &error) ||
                        !run(&app, window, frames, &error);
    if (failed) {
        fprintf(stderr, "%s\n", error.message);
    }
    kw_picker_destroy(app.picker);
    kw_drawing_destroy(app.drawing);
    kw_renderer_destroy(renderer);
    kw_scene_destroy(app.scene);
    SDL_GL_DeleteContext(context);
    SDL_DestroyWindow(window);
    return failed;
}
