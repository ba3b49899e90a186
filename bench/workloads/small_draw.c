/* Whether the cost of a draw follows the area that it covers. The host's clear is not timed. */
#include "bench/parts.h"
#include "bench/pictures.h"
#include "bench/scenes.h"
#include "bench/workloads/workloads.h"

#include <stdio.h>

static void race_sizes(const char *name, double goal, ours *whole, const void *small_camera) {
    ours small = *whole;
    small.camera_user = small_camera;
    side sides[] = {{.run = ours_draw, .user = &small}, {.run = ours_draw, .user = whole}};
    ours_frame(whole, 0);
    race(sides, 2, 21);
    kw_image picture = ours_picture(&small);
    keep_picture(name, "knotwork", &picture);
    const double covered = covered_fraction(&picture);
    if (!(covered > 0)) {
        give_up("%s: knotwork drew nothing", name);
    }
    report_ratio(name, "whole-view", sides[0].seconds, sides[1].seconds, goal,
                 "its box is %.1f%% of the viewport", 100 * covered);
    kw_image_free(&picture);
    ours_close(whole);
}

void bench_small_draw(const workload *work) {
    kw_scene *scene = scribble_scene(&(scribble){100, 10, 100, 1, true});
    ours us = ours_open(scene, CURVE_TOLERANCE, flat_camera, &(const double){1});
    race_sizes(work->name, goal_of(work), &us, &(const double){0.1});
    kw_scene_destroy(scene);

    scene = load_part(screws_file(1));
    const kw_camera near = whole_view(scene);
    kw_camera far = near;
    far.span *= 10;
    us = ours_open(scene, SURFACE_TOLERANCE, orbit_camera, &near);
    char name[NAME_SIZE];
    snprintf(name, sizeof name, "%s:screw", work->name);
    race_sizes(name, 0, &us, &far);
    kw_scene_destroy(scene);
}
