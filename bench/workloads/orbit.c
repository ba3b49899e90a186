/* Orbiting CAD parts and an assembly, beside a ready-made mesh. */
#include "bench/parts.h"
#include "bench/peers/peers.h"
#include "bench/pictures.h"
#include "bench/process.h"
#include "bench/workloads/workloads.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    TURNS = 11,
    ASSEMBLY_SCREWS = 2000
};

static const char *const samples[] = {
    OCCT_SAMPLES "step/linkrods.step", OCCT_SAMPLES "step/screw.step",
    OCCT_SAMPLES "iges/bearing.iges", OCCT_SAMPLES "iges/hammer.iges"};

void probe_idle_part(const char *path) {
    kw_scene *scene = load_part(path);
    const kw_camera camera = whole_view(scene);
    ours us = ours_open(scene, SURFACE_TOLERANCE, orbit_camera, &camera);
    side frames = {.run = ours_frame, .user = &us};
    if (stage_draws_nothing()) {
        race(&frames, 1, TURNS);
    }
    printf("%g\n", frames.thread_seconds);
    ours_close(&us);
    kw_scene_destroy(scene);
}

/* The figures that do not depend on how fast the driver is. */
static void report_gpu_work(const char *name, const char *path, const side sides[2]) {
    report_figure(name, "Bytes uploaded a frame", "%zu",
                  ours_counters(sides[0].user).bytes_uploaded);
    const gpu_work our_work = stage_count_work(&sides[0]), their_work = stage_count_work(&sides[1]);
    if (their_work.primitives > 0) {
        report_figure(name, "Triangles and lines a frame", "%zu; `mesh` %zu", our_work.primitives,
                      their_work.primitives);
        report_figure(name, "Fragments shaded a frame", "%zu; `mesh` %zu", our_work.fragments,
                      their_work.fragments);
    }
    double idle = 0;
    run_probe(IDLE_DRIVER, "idle-part", path, &idle, 1);
    if (idle > 0) {
        report_figure(name, "CPU time a frame when the driver draws nothing", "%.2f ms",
                      1e3 * idle);
    }
}

enum {
    US,
    MESH,
    OUTLINED, /* us, as the command draws a part. The mesh has no outlines */
    SIDES
};

static void report_outlined(const char *name, const double seconds[SIDES]) {
    report_figure(name, "With outlines too", "%.3g ms, a ratio of %.2f", 1e3 * seconds[OUTLINED],
                  seconds[MESH] / seconds[OUTLINED]);
}

/* Reports one file under `name`, and gives each side's time. */
static void orbit(const char *name, const char *path, double goal, double seconds[SIDES]) {
    kw_scene *scene = load_part(path);
    const kw_camera camera = whole_view(scene);
    ours us = ours_open(scene, SURFACE_TOLERANCE, orbit_camera, &camera);
    matched match;
    mesh_peer *mesh = mesh_open(path, scene, &us, &match);
    ours outlined = us;
    outlined.outlines = KW_OUTLINES_CAD;
    side sides[] = {{.run = ours_frame, .user = &us},
                    {.run = mesh_frame, .user = mesh},
                    {.run = ours_frame, .user = &outlined}};
    race(sides, SIDES, TURNS);
    ours_frame(&us, 0); /* for its counters */
    if (settings.backend->uses_gl) {
        report_gpu_work(name, path, sides);
    }
    kw_image our_picture = ours_picture(&us);
    mesh_frame(mesh, 0);
    kw_image their_picture = stage_picture();
    for (int i = 0; i < SIDES; i++) {
        seconds[i] = sides[i].seconds;
    }
    report_ratio(name, "mesh", seconds[US], seconds[MESH], goal,
                 "%s: %.2f px off by its own measure, %.2f of our contrast", match.setting,
                 match.error, compare_pictures(name, "mesh", &our_picture, &their_picture));
    ours_compare_threads(&us, name);
    ours_validate(&us, name);
    kw_image_free(&our_picture);
    kw_image_free(&their_picture);
    mesh_close(mesh);
    ours_close(&us);
    kw_scene_destroy(scene);
}

void bench_part_orbit(const workload *work) {
    const char *const *paths = settings.file ? &settings.file : samples;
    const size_t count = settings.file ? 1 : sizeof samples / sizeof *samples;
    double means[SIDES] = {1, 1, 1};
    for (size_t i = 0; i < count; i++) {
        const char *slash = strrchr(paths[i], '/');
        char name[NAME_SIZE];
        double seconds[SIDES];
        snprintf(name, sizeof name, "%s:%s", work->name, slash ? slash + 1 : paths[i]);
        orbit(name, paths[i], 0, seconds);
        for (int k = 0; k < SIDES; k++) {
            means[k] *= pow(seconds[k], 1 / (double)count);
        }
    }
    report_ratio(work->name, "mesh", means[US], means[MESH], goal_of(work),
                 "the geometric mean of the %zu above", count);
    report_outlined(work->name, means);
}

void bench_assembly_orbit(const workload *work) {
    double seconds[SIDES];
    orbit(work->name, screws_file(ASSEMBLY_SCREWS), goal_of(work), seconds);
    report_outlined(work->name, seconds);
}
