/* Frames of curves and surfaces, beside GLU, Cairo and plain lines. */
#include "bench/match.h"
#include "bench/peers/peers.h"
#include "bench/pictures.h"
#include "bench/process.h"
#include "bench/scenes.h"
#include "bench/workloads/workloads.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    TURNS = 7
};
static const double whole = 1;

/* Compares the latest frames, which have the same camera. Frees their picture. */
static void report_peer(const char *name, const char *peer, const side *us, const side *them,
                        double goal, const matched *match, const kw_image *our_picture,
                        kw_image their_picture) {
    report_ratio(name, peer, us->seconds, them->seconds, goal,
                 "%s: %.2f px off, %.2f of our contrast", match->setting, match->error,
                 compare_pictures(name, peer, our_picture, &their_picture));
    kw_image_free(&their_picture);
}

static kw_image picture_of(const side *drawer) {
    drawer->run(drawer->user, 0);
    return stage_picture();
}

static scribble scribble_of(const char *name) {
    if (strcmp(name, "curves-long") == 0) {
        return (scribble){1000, 10, 100, 1, false};
    }
    return (scribble){10000, 10, 12, 1, strcmp(name, "curves-colours") == 0};
}

static void validate_sample(const char *name, scribble plan) {
    plan.curves = SAMPLE_CURVES;
    kw_scene *scene = scribble_scene(&plan);
    const ours us = ours_open(scene, CURVE_TOLERANCE, flat_camera, &whole);
    ours_validate(&us, name);
    ours_close(&us);
    kw_scene_destroy(scene);
}

void probe_idle_driver(const char *name) {
    const scribble plan = scribble_of(name);
    kw_scene *scene = scribble_scene(&plan);
    ours us = ours_open(scene, CURVE_TOLERANCE, flat_camera, &whole);
    outlines shapes = outlines_open(scene, &us);
    matched match;
    flattener *lines = flattener_open(&shapes, &match);
    side sides[] = {{.run = ours_frame, .user = &us}, {.run = flattener_frame, .user = lines}};
    race(sides, 2, TURNS);
    printf("%g %g\n", stage_draws_nothing() ? sides[0].thread_seconds : NAN,
           sides[1].thread_seconds);
    flattener_close(lines);
    outlines_close(&shapes);
    ours_close(&us);
    kw_scene_destroy(scene);
}

static void report_thread_times(const char *name, const side *us, const side *lines) {
    report_figure(name, "CPU time of the calling thread", "%.1f ms; `cpu-lines` %.1f ms",
                  1e3 * us->thread_seconds, 1e3 * lines->thread_seconds);
    double idle[2];
    run_probe(IDLE_DRIVER, "idle-driver", name, idle, 2);
    if (!isnan(idle[0])) {
        report_figure(name, "The same when the driver draws nothing",
                      "%.2f ms; `cpu-lines` %.2f ms", 1e3 * idle[0], 1e3 * idle[1]);
    }
}

void bench_curves(const workload *work) {
    const char *name = work->name;
    const scribble plan = scribble_of(name);
    kw_scene *scene = scribble_scene(&plan);
    ours us = ours_open(scene, CURVE_TOLERANCE, flat_camera, &whole);
    outlines shapes = outlines_open(scene, &us);
    matched matches[3];
    glu_peer *glu = glu_open(scene, &us, &matches[0]);
    stroker *cairo = stroker_open(&shapes, &matches[1]);
    flattener *lines = flattener_open(&shapes, &matches[2]);

    side sides[] = {{.run = ours_frame, .user = &us},
                    {.run = glu_frame, .user = glu},
                    {.run = stroker_frame, .user = cairo},
                    {.run = flattener_frame, .user = lines}};
    race(sides, settings.quick ? 2 : 4, TURNS);
    validate_sample(name, plan);
    if (settings.backend->uses_gl && !settings.quick) {
        report_figure(name, "Bytes uploaded a frame", "%zu; `cpu-lines` %zu",
                      ours_counters(&us).bytes_uploaded, flattener_bytes(lines));
        report_thread_times(name, &sides[0], &sides[3]);
    }

    kw_image picture = ours_picture(&us);
    report_peer(name, "glu", sides, &sides[1], goal_of(work), &matches[0], &picture,
                picture_of(&sides[1]));
    if (!settings.quick) {
        stroker_frame(cairo, 0);
        report_peer(name, "cairo", sides, &sides[2], 0, &matches[1], &picture,
                    stroker_picture(cairo));
        report_peer(name, "cpu-lines", sides, &sides[3], 0, &matches[2], &picture,
                    picture_of(&sides[3]));
    }
    ours_compare_threads(&us, name);
    kw_image_free(&picture);
    flattener_close(lines);
    stroker_close(cairo);
    glu_close(glu);
    outlines_close(&shapes);
    ours_close(&us);
    kw_scene_destroy(scene);
}

/* Only the curves that can show in the middle frame of the drawing. */
static kw_scene *visible_part(const kw_scene *scene) {
    kw_scene *part;
    MUST(kw_scene_create, &part);
    for (size_t i = 0; i < kw_scene_curve_count(scene); i++) {
        double low[3], high[3];
        kw_curve_bounds(kw_scene_curve(scene, i), low, high);
        if (fmax(low[0], -high[0]) < WIDTH / 2.0 + 2 && fmax(low[1], -high[1]) < HEIGHT / 2.0 + 2) {
            MUST(kw_scene_add_curve, part, kw_scene_curve(scene, i), NULL);
        }
    }
    return part;
}

void bench_zoomed(const workload *work) {
    const size_t segments = strcmp(work->name, "curves-scattered") == 0 ? 10 : 100;
    kw_scene *scene = scribble_scene(&(scribble){1000000 / segments, segments, 12, 10, false});
    ours near = ours_open(scene, CURVE_TOLERANCE, flat_camera, &whole), far = near;
    far.camera_user = &(double){0.1};
    side sides[] = {{.run = ours_frame, .user = &near}, {.run = ours_frame, .user = &far}};
    race(sides, 2, settings.backend->uses_gl ? 3 : 21); /* a frame of a millisecond varies more */
    kw_image picture = ours_picture(&near);
    const kw_counters counters = ours_counters(&near);

    kw_scene *part = visible_part(scene);
    ours alone = ours_open(part, CURVE_TOLERANCE, flat_camera, &whole);
    kw_image expected = ours_picture(&alone);
    report_ratio(work->name, "whole-view", sides[0].seconds, sides[1].seconds, goal_of(work),
                 "%zu segments sent, %.2f of the contrast of the visible curves alone",
                 counters.segments_drawn + counters.segments_split,
                 1 / compare_pictures(work->name, "alone", &picture, &expected));
    kw_image_free(&picture);
    kw_image_free(&expected);
    ours_close(&alone);
    ours_close(&near);
    kw_scene_destroy(part);
    kw_scene_destroy(scene);
}

void bench_surfaces(const workload *work) {
    kw_scene *scene = hills_scene();
    ours us = ours_open(scene, SURFACE_TOLERANCE, hills_camera, NULL);
    matched match;
    glu_peer *glu = glu_open(scene, &us, &match);
    side sides[] = {{.run = ours_frame, .user = &us}, {.run = glu_frame, .user = glu}};
    race(sides, 2, 2 * TURNS + 1);
    kw_image picture = ours_picture(&us);
    report_peer(work->name, "glu", sides, &sides[1], goal_of(work), &match, &picture,
                picture_of(&sides[1]));
    ours_compare_threads(&us, work->name);
    ours_validate(&us, work->name);
    kw_image_free(&picture);
    glu_close(glu);
    ours_close(&us);
    kw_scene_destroy(scene);
}
