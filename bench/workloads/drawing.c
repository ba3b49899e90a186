/* A frame of a technical drawing, with text, hatches and dashes, beside Cairo. */
#include "bench/peers/peers.h"
#include "bench/pictures.h"
#include "bench/scenes.h"
#include "bench/workloads/workloads.h"

#include <stdlib.h>

enum {
    NOTES = 5000,
    VALIDATED_NOTES = 500
};
static const double whole = 1;

static void validate_sample(const char *name) {
    sheet *plan = sheet_create(VALIDATED_NOTES);
    kw_scene *scene = sheet_scene(plan);
    const ours us = ours_open(scene, CURVE_TOLERANCE, flat_camera, &whole);
    ours_validate(&us, name);
    ours_close(&us);
    kw_scene_destroy(scene);
    free(plan);
}

void bench_drawing(const workload *work) {
    sheet *plan = sheet_create(NOTES);
    kw_scene *scene = sheet_scene(plan);
    ours us = ours_open(scene, CURVE_TOLERANCE, flat_camera, &whole);
    matched match;
    outlines shapes = outlines_open(scene, &us);
    stroker *cairo = stroker_open(&shapes, &match);
    sheet_painter painter = {cairo, plan};
    side sides[] = {{.run = ours_frame, .user = &us},
                    {.run = sheet_painter_frame, .user = &painter}};
    race(sides, 2, 7);
    validate_sample(work->name);

    sheet_painter_frame(&painter, 0);
    kw_image pictures[] = {ours_picture(&us), stroker_picture(cairo)};
    report_ratio(work->name, "cairo", sides[0].seconds, sides[1].seconds, goal_of(work),
                 "%s: %.2f px off, %.2f of our contrast", match.setting, match.error,
                 compare_pictures(work->name, "cairo", &pictures[0], &pictures[1]));
    if (settings.backend->uses_gl) {
        const kw_counters counters = ours_counters(&us);
        report_figure(work->name, "Draws and bytes uploaded a frame", "%zu; %zu", counters.draws,
                      counters.bytes_uploaded);
    }
    kw_image_free(&pictures[0]);
    kw_image_free(&pictures[1]);
    stroker_close(cairo);
    outlines_close(&shapes);
    ours_close(&us);
    kw_scene_destroy(scene);
    free(plan);
}
