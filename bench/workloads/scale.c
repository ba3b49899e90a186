/* How memory, loading and drawing grow with the size of a scene. */
#include "bench/parts.h"
#include "bench/process.h"
#include "bench/scenes.h"
#include "bench/workloads/workloads.h"

#include <knotwork/io.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MILLION = 1000000
};
static const double far_zoom = 0.1;

static kw_scene *large_scene(size_t segments, size_t a_curve) {
    return scribble_scene(&(scribble){segments / a_curve, a_curve, 12, 1 / far_zoom, false});
}

static void draw_once(const kw_scene *scene) {
    ours us = ours_open(scene, CURVE_TOLERANCE, flat_camera, &far_zoom);
    ours_frame(&us, 0);
    ours_close(&us);
}

/* getrusage would not do: its peak includes the parent's. */
static double status_bytes(const char *key) {
    char line[256];
    double bytes = NAN;
    FILE *status = fopen("/proc/self/status", "r");
    if (!status) {
        give_up("cannot read /proc/self/status");
    }
    while (fgets(line, sizeof line, status)) {
        if (strncmp(line, key, strlen(key)) == 0) {
            bytes = 1024 * strtod(line + strlen(key), NULL);
        }
    }
    fclose(status);
    return bytes;
}

/* A software driver's buffers are in this process. Another's hold what was uploaded. */
static double peak_bytes(const ours *us) {
    kw_driver driver = {.size = sizeof driver, .software = true};
    if (settings.backend->uses_gl) {
        kw_renderer_driver(stage_renderer(), &driver);
    }
    return status_bytes("VmHWM:") +
           (driver.software ? 0 : (double)ours_counters(us).bytes_uploaded);
}

void probe_part_memory(const char *path) {
    kw_scene *scene = load_part(path);
    const kw_camera camera = whole_view(scene);
    ours us = ours_open(scene, SURFACE_TOLERANCE, orbit_camera, &camera);
    ours_frame(&us, 0);
    printf("%g\n", peak_bytes(&us));
    ours_close(&us);
    kw_scene_destroy(scene);
}

void bench_assembly_memory(const workload *work) {
    double whole = 0, tenth = 0;
    run_probe(REAL_DRIVER, "part-memory", screws_file(2000), &whole, 1);
    run_probe(REAL_DRIVER, "part-memory", screws_file(200), &tenth, 1);
    report_memory_ratio(work->name, "tenth", whole, tenth, goal_of(work),
                        "the whole process: reading STEP, and the first frame");
}

void probe_memory(const char *source) {
    kw_scene *scene = large_scene(1000, 100);
    draw_once(scene); /* the driver, the shaders and the framebuffers are not the segments' */
    kw_scene_destroy(scene);
    const double before = status_bytes("VmRSS:");
    char *end;
    const size_t a_curve = strtoul(source, &end, 10);
    if (*end || a_curve == 0) {
        MUST(kw_scene_load, source, NULL, &scene);
    } else {
        scene = large_scene(MILLION, a_curve);
    }
    ours us = ours_open(scene, CURVE_TOLERANCE, flat_camera, &far_zoom);
    ours_frame(&us, 0);
    printf("%g\n", (peak_bytes(&us) - before) / MILLION);
    ours_close(&us);
    kw_scene_destroy(scene);
}

static const char *large_file(const char *name, size_t segments) {
    kw_scene *scene = large_scene(segments, 100);
    MUST(kw_scene_save, scene, scratch_path(name), NULL);
    kw_scene_destroy(scene);
    return scratch_path(name);
}

void bench_memory(const workload *work) {
    const char *sources[] = {"100", "10", large_file("large.dxf", MILLION)};
    double bytes[3];
    for (int i = 0; i < 3; i++) {
        run_probe(REAL_DRIVER, "memory", sources[i], &bytes[i], 1);
    }
    report_figure(work->name, "Peak bytes a segment at a million (goal: at most 400)",
                  "%.0f with 100 segments a curve; %.0f with 10; %.0f with 100, read from DXF",
                  bytes[0], bytes[1], bytes[2]);
}

typedef struct loading {
    const char *path;
    kw_scene *scene;
} loading;

static void load(void *user, int turn) {
    (void)turn;
    loading *self = user;
    kw_scene_destroy(self->scene);
    MUST(kw_scene_load, self->path, NULL, &self->scene);
}

static void draw_loaded(void *user, int turn) {
    (void)turn;
    draw_once(((const loading *)user)->scene);
}

void bench_growth(const workload *work) {
    loading small = {large_file("small.dxf", MILLION / 10), NULL};
    loading large = {large_file("large.dxf", MILLION), NULL};
    side sides[] = {{.run = load, .user = &small},
                    {.run = load, .user = &large},
                    {.run = draw_loaded, .user = &small},
                    {.run = draw_loaded, .user = &large}};
    race(sides, 4, 3);
    static const char *const figures[] = {
        "Loading DXF, a million over 100,000 (goal: at most 12)",
        "Upload and first frame, a million over 100,000 (goal: at most 12)"};
    for (int i = 0; i < 2; i++) {
        const double less = sides[2 * i].seconds, more = sides[2 * i + 1].seconds;
        report_figure(work->name, figures[i], "%.1f: %.0f ms over %.0f ms", more / less, 1e3 * more,
                      1e3 * less);
    }
    kw_scene_destroy(small.scene);
    kw_scene_destroy(large.scene);
}
