/* Runs knotwork and its peers in turns. docs/performance.md gives the method. */
#include "bench/ours.h"
#include "bench/pictures.h"
#include "bench/workloads/workloads.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

bench_settings settings = {.most_turns = MOST_TURNS};

static const backend *const backends[] = {&gpu_backend, &cpu_backend};

static const workload workloads[] = {
    {"curves-short", bench_curves, {1, 12}, "100,000 cubic segments of about 12 px", true},
    {"curves-long", bench_curves, {1, 8}, "10,000 of about 100 px", true},
    {"curves-colours", bench_curves, {0.9, 10}, "curves-short with a colour for each curve", true},
    {"curves-zoomed", bench_zoomed, {30, 30}, "1,000,000 segments, 1% in view", true},
    {"curves-scattered", bench_zoomed, {0}, "the same in ten times as many curves", true},
    {"drawing-frame",
     bench_drawing,
     {0.7, 4},
     "20,000 glyphs, 500 hatches and 5,000 dashed curves",
     true},
    {"surfaces", bench_surfaces, {1, 3}, "1,600 bicubic patches, lit", true},
    {"part-orbit",
     bench_part_orbit,
     {0.7, 2.5},
     "four CAD parts with their edges, beside a mesh",
     true},
    {"assembly-orbit",
     bench_assembly_orbit,
     {0.7, 2.5},
     "2,000 screws, beside an instanced mesh",
     true},
    {"part-zoom", bench_part, {100}, "a frame of linkrods.step after zooming 100 times", true},
    {"small-draw", bench_small_draw, {10}, "a drawing that covers 1% of the viewport", true},
    {"objects-moving", bench_objects_moving, {0.85}, "200 screws, each moved every frame", true},
    {"surface-edit", bench_surface_edit, {0.6}, "two edits, among 5,000 surfaces and 50", true},
    {"assembly-memory", bench_assembly_memory, {0.75}, "peak memory at 2,000 screws and 200", true},
    {"eval-sorted",
     bench_points,
     {5},
     "a million points on a cubic of 1,000 control points",
     false},
    {"eval-shuffled", bench_points, {4}, "the same, in random order", false},
    {"to-bezier", bench_beziers, {3}, "the Bezier segments of that curve", false},
    {"dxf-to-png", bench_dxf, {50, 200}, "a drawing of 10,000 splines, the whole process", true},
    {"small-scene", bench_start, {0, 3}, "a small scene to PNG, the whole process", true},
    {"memory", bench_memory, {0}, "peak memory at a million segments", true},
    {"move-point", bench_edit, {0}, "one edit, at a thousand segments and at a million", true},
    {"growth", bench_growth, {0}, "loading and drawing, from 100,000 segments to a million", true},
};

static const struct {
    const char *name;
    void (*run)(const char *argument);
} probes[] = {{"idle-driver", probe_idle_driver},
              {"idle-part", probe_idle_part},
              {"memory", probe_memory},
              {"part-memory", probe_part_memory}};

enum {
    BACKENDS = sizeof backends / sizeof(const backend *),
    WORKLOADS = sizeof workloads / sizeof *workloads,
    PROBES = sizeof probes / sizeof *probes
};

double goal_of(const workload *work) {
    return work->goals[settings.backend == &cpu_backend];
}

static void print_help(void) {
    puts("Usage: scripts/bench [OPTION...] [WORKLOAD...]\n\n"
         "  --file PART     give part-orbit this STEP or IGES file\n"
         "  --backend NAME  draw only with this back end: gpu or cpu\n"
         "  --quick         for tuning: processor time, few frames, one peer, no validation\n"
         "  --json          print only a list of {workload, backend, peer, ratio}\n"
         "  --markdown      print the tables of docs/performance.md\n"
         "  --turns N       time each side at most N times\n"
         "  --pictures DIR  save what each side drew in this folder\n\n"
         "A ratio above 1 means that knotwork is faster. The workloads, by default all:\n");
    for (int i = 0; i < WORKLOADS; i++) {
        printf("  %-17s %s\n", workloads[i].name, workloads[i].summary);
    }
}

static int find_workload(const char *name) {
    for (int i = 0; i < WORKLOADS; i++) {
        if (strcmp(name, workloads[i].name) == 0) {
            return i;
        }
    }
    give_up("\"%s\" is not a workload or a whole option; see --help", name);
}

static const backend *find_backend(const char *name) {
    for (int i = 0; i < BACKENDS; i++) {
        if (strcmp(name, backends[i]->name) == 0) {
            return backends[i];
        }
    }
    give_up("\"%s\" is not a back end", name);
}

static void run_workload(const workload *work, const backend *only) {
    for (int i = 0; i < (work->draws ? BACKENDS : 1); i++) {
        settings.backend = work->draws ? backends[i] : NULL;
        if (!work->draws || !only || only == backends[i]) {
            fprintf(stderr, "Running %s\n", work->name);
            stage_renderer(); /* the peers draw on it */
            work->run(work);
        }
    }
}

static int read_turns(const char *text) {
    char *end;
    const long turns = strtol(text, &end, 10);
    if (*end || turns < 1 || turns > MOST_TURNS) {
        give_up("--turns takes a number from 1 to %d, not \"%s\"", MOST_TURNS, text);
    }
    return (int)turns;
}

static void print_machine(FILE *stream) {
    kw_driver driver = KW_DRIVER_INIT;
    kw_renderer_driver(stage_renderer(), &driver);
    fprintf(stream, "%s, OpenGL %s, %ld cores.%s\n", driver.renderer, driver.version,
            sysconf(_SC_NPROCESSORS_ONLN), driver.software ? " This is a software driver." : "");
}

int main(int argc, char **argv) {
    for (int i = 0; argc == 5 && strcmp(argv[1], "--probe") == 0 && i < PROBES; i++) {
        if (strcmp(argv[2], probes[i].name) == 0) {
            settings.backend = find_backend(argv[3]);
            probes[i].run(argv[4]);
            return 0;
        }
    }
    const backend *only = NULL;
    report_style style = REPORT_TEXT;
    bool wanted[WORKLOADS] = {false}, all = true;
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--help") == 0) {
            print_help();
            return 0;
        }
        if (strcmp(argv[i], "--json") == 0) {
            style = REPORT_JSON;
        } else if (strcmp(argv[i], "--markdown") == 0) {
            style = REPORT_MARKDOWN;
        } else if (strcmp(argv[i], "--turns") == 0 && i + 1 < argc) {
            settings.most_turns = read_turns(argv[++i]);
        } else if (strcmp(argv[i], "--quick") == 0) {
            settings.quick = true;
        } else if (strcmp(argv[i], "--file") == 0 && i + 1 < argc) {
            settings.file = argv[++i];
        } else if (strcmp(argv[i], "--backend") == 0 && i + 1 < argc) {
            only = find_backend(argv[++i]);
        } else if (strcmp(argv[i], "--pictures") == 0 && i + 1 < argc) {
            settings.picture_folder = argv[++i];
        } else {
            wanted[find_workload(argv[i])] = true;
            all = false;
        }
    }
    if (settings.file && !wanted[find_workload("part-orbit")]) {
        give_up("--file is for part-orbit: scripts/bench part-orbit --file PART");
    }
    for (int i = 0; i < WORKLOADS; i++) {
        if (all || wanted[i]) {
            run_workload(&workloads[i], only);
        }
    }
    print_machine(style == REPORT_JSON ? stderr : stdout);
    report_print(style);
    return 0;
}
