/* A back end: one of knotwork's renderers, as the workloads drive it. To add one, fill this struct
 * and list it in main.c. Every workload that draws then runs on it too. */
#ifndef KNOTWORK_BENCH_BACKEND_H
#define KNOTWORK_BENCH_BACKEND_H

#include <knotwork/validate.h>

typedef struct backend {
    const char *name; /* as the command's --backend takes it */
    bool uses_gl;
    void *(*open)(const kw_scene *scene);
    void (*close)(void *drawing);
    /* Clears the target to white, as a host does before a frame. */
    void (*clear)(void *drawing);
    /* Draws over the target, and returns when the pixels are there. */
    void (*draw)(void *drawing, const kw_view *view, const kw_draw_options *options);
    kw_image (*picture)(void *drawing); /* a copy of the target */
    void (*count)(const void *drawing, kw_counters *counters);
    void (*validate)(void *drawing, const kw_view *view, const kw_draw_options *options,
                     kw_report *report);
} backend;

extern const backend gpu_backend, cpu_backend;

#endif
