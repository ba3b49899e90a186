/* Whether the cost of an edit follows what changed, and not the size of the scene. The views are
 * tiny, so that filling pixels does not hide it. */
#include "bench/ours.h"
#include "bench/workloads/workloads.h"

#include <math.h>
#include <stdlib.h>

typedef struct edited {
    kw_scene *scene;
    ours us;
    size_t point; /* the one that moves */
} edited;

/* 64 pixels and 64 units a side, about the origin. */
static kw_view tiny_camera(const void *unused, int turn) {
    (void)unused;
    (void)turn;
    const kw_camera camera = {
        .size = sizeof camera, .width = 64, .height = 64, .span = 64, .has_center = true};
    kw_view view = KW_VIEW_INIT;
    MUST(kw_camera_view, &camera, &view);
    return view;
}

/* Races the two, and destroys them. */
static void race_edits(edited scenes[2], void (*edit)(void *user, int turn), side sides[2],
                       size_t uploaded[2]) {
    for (int i = 0; i < 2; i++) {
        scenes[i].us = ours_open(scenes[i].scene, 0, tiny_camera, NULL);
        ours_frame(&scenes[i].us, 0);
        sides[i] = (side){.run = edit, .user = &scenes[i]};
    }
    race(sides, 2, MOST_TURNS);
    for (int i = 0; i < 2; i++) {
        uploaded[i] = ours_counters(&scenes[i].us).bytes_uploaded;
        ours_close(&scenes[i].us);
        kw_scene_destroy(scenes[i].scene);
    }
}

/* One long wave along x, whose middle point is at the origin. */
static edited wave(size_t segments) {
    edited made = {.point = segments / 2};
    double *points = allocate(2 * (segments + 3), sizeof *points);
    for (size_t i = 0; i < segments + 3; i++) {
        points[2 * i] = 12 * ((double)i - (double)made.point);
        points[2 * i + 1] = 10 * sin(points[2 * i]);
    }
    const kw_curve_desc desc = {
        .size = sizeof desc, .dimension = 2, .point_count = segments + 3, .points = points};
    kw_curve *curve;
    MUST(kw_curve_create, &desc, &curve);
    MUST(kw_scene_create, &made.scene);
    MUST(kw_scene_add_curve, made.scene, curve, NULL);
    kw_curve_destroy(curve);
    free(points);
    return made;
}

static void edit_wave(void *user, int turn) {
    edited *self = user;
    MUST(kw_scene_move_curve_point, self->scene, 0, self->point, (double[]){0, 20 * sin(turn), 0});
    ours_draw(&self->us, turn);
}

void bench_edit(const workload *work) {
    side sides[2];
    size_t uploaded[2];
    race_edits((edited[]){wave(1000000), wave(1000)}, edit_wave, sides, uploaded);
    report_figure(work->name, "Moving a point and drawing, a million over a thousand (goal: 1)",
                  "%.2f: %.0f us over %.0f us; %zu and %zu bytes uploaded",
                  sides[0].seconds / sides[1].seconds, 1e6 * sides[0].seconds,
                  1e6 * sides[1].seconds, uploaded[0], uploaded[1]);
}

/* Bicubic tiles 30 units wide, in rows of 25. The view shows tiles 0, 1, 25 and 26. */
static edited tiles(int count) {
    edited made = {.point = 5};
    MUST(kw_scene_create, &made.scene);
    for (int i = 0; i < count; i++) {
        const int row = i / 25, column = i % 25;
        double points[4][4][3];
        for (int k = 0; k < 16; k++) {
            const int u = k / 4, v = k % 4;
            points[u][v][0] = 40 * column - 35 + 10 * u;
            points[u][v][1] = 40 * row - 35 + 10 * v;
            points[u][v][2] = 4 * sin(i + k * k);
        }
        const kw_surface_desc desc = {
            .size = sizeof desc, .point_count = {4, 4}, .points = (double *)points};
        kw_surface *surface;
        MUST(kw_surface_create, &desc, &surface);
        MUST(kw_scene_add_surface, made.scene, surface, NULL);
        kw_surface_destroy(surface);
    }
    return made;
}

static void edit_tiles(void *user, int turn) {
    edited *self = user;
    const kw_surface_style style = {
        .size = sizeof style, .has_color = true, .color = {(uint8_t)turn, 120, 200, 255}};
    MUST(kw_scene_set_surface_style, self->scene, 1, &style);
    MUST(kw_scene_move_surface_point, self->scene, 0, self->point,
         (double[]){-25, -25, 4 * sin(turn)});
    ours_draw(&self->us, turn);
}

void bench_surface_edit(const workload *work) {
    side sides[2];
    size_t uploaded[2];
    race_edits((edited[]){tiles(5000), tiles(50)}, edit_tiles, sides, uploaded);
    report_ratio(work->name, "small-scene", sides[0].seconds, sides[1].seconds, goal_of(work),
                 "%zu and %zu bytes uploaded", uploaded[0], uploaded[1]);
}
