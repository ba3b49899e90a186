/* Whole processes, from a file to a PNG. */
#include "bench/pictures.h"
#include "bench/process.h"
#include "bench/scenes.h"
#include "bench/workloads/workloads.h"

#include <knotwork/io.h>

#include <stdio.h>

static void command(void *arguments, int turn) {
    (void)turn;
    run_command(arguments);
}

void bench_dxf(const workload *work) {
    const char *drawing = scratch_path("drawing.dxf");
    const char *our_path = scratch_path("ours.png"), *their_path = scratch_path("theirs.png");
    kw_scene *scene = scribble_scene(&(scribble){10000, 5, 12, 1, false});
    MUST(kw_scene_save, scene, drawing, NULL);
    kw_scene_destroy(scene);

    /* Loads Python's modules and fills Matplotlib's font cache, as the warm-up. */
    run_command((const char *[]){"/usr/bin/ezdxf", "draw", "--formats", NULL});
    const char *ezdxf[] = {"/usr/bin/ezdxf", "draw",  "--dpi", "225", "-o",
                           their_path,       drawing, NULL};
    const double seconds = time_once(&(side){.run = command, .user = ezdxf}, 0);

    /* ezdxf picks the size and the style, so knotwork follows. */
    kw_image our_picture, their_picture;
    MUST(kw_image_load, their_path, &their_picture);
    char size[32];
    snprintf(size, sizeof size, "%dx%d", their_picture.width, their_picture.height);
    const char *knotwork[] = {KNOTWORK_COMMAND,
                              "render",
                              drawing,
                              "-o",
                              our_path,
                              "--size",
                              size,
                              "--background",
                              "#212830",
                              "--backend",
                              settings.backend->name,
                              "--width",
                              "2.25",
                              NULL};
    side us = {.run = command, .user = knotwork};
    race(&us, 1, 21);
    MUST(kw_image_load, our_path, &our_picture);
    report_ratio(work->name, "ezdxf", us.seconds, seconds, goal_of(work),
                 "%s pixels, %.2f of our contrast", size,
                 compare_pictures(work->name, "ezdxf", &our_picture, &their_picture));
    kw_image_free(&our_picture);
    kw_image_free(&their_picture);
}

static void encode(void *picture, int turn) {
    (void)turn;
    MUST(kw_image_save, picture, scratch_path("encoded.png"));
}

static void race_with_shaders(const workload *work, const char **knotwork) {
    const char *their_path = scratch_path("theirs.png"), *scene = SMALL_SCENE;
    const char *shaders[] = {KNOTWORK_COMMAND, "render",    scene, "-o",
                             their_path,       "--backend", "gpu", NULL};
    side sides[] = {{.run = command, .user = knotwork}, {.run = command, .user = shaders}};
    race(sides, 2, 15);
    kw_image our_picture, their_picture;
    MUST(kw_image_load, scratch_path("ours.png"), &our_picture);
    MUST(kw_image_load, their_path, &their_picture);
    report_ratio(work->name, "gpu", sides[0].seconds, sides[1].seconds, goal_of(work),
                 "with a warm shader cache: %.2f of our contrast",
                 compare_pictures(work->name, "gpu", &our_picture, &their_picture));
    kw_image_free(&our_picture);
    kw_image_free(&their_picture);
}

void bench_start(const workload *work) {
    const char *path = scratch_path("ours.png"), *scene = SMALL_SCENE;
    const char *knotwork[] = {KNOTWORK_COMMAND,       "render", scene, "-o", path, "--backend",
                              settings.backend->name, NULL};
    if (!settings.backend->uses_gl) {
        race_with_shaders(work, knotwork);
        return;
    }
    const char *empty[] = {EMPTY_CONTEXT_PROGRAM, NULL};
    run_command(knotwork);
    kw_image picture;
    MUST(kw_image_load, path, &picture);
    side sides[] = {{.run = command, .user = knotwork},
                    {.run = command, .user = empty},
                    {.run = encode, .user = &picture}};
    race(sides, 3, 15);
    report_figure(work->name, "File to PNG, over an empty context plus encoding (goal: under 2)",
                  "%.2f: %.0f ms, over %.0f + %.0f ms",
                  sides[0].seconds / (sides[1].seconds + sides[2].seconds), 1e3 * sides[0].seconds,
                  1e3 * sides[1].seconds, 1e3 * sides[2].seconds);
    kw_image_free(&picture);
}
