#include "cpu/tessellate/contours/tracings.h"

#include "cpu/tessellate/contours/tangent_planes.h"

enum {
    MOST_TASKS = 256 /* a patch takes from 0.1 to 100 microseconds */
};

/* Sets the tracer's values to the polynomial whose zeros are the contour, and gives its degrees.
 * NULL if there is no contour. */
static const int *find_polynomial(kwi_tracer *tracer, const kwi_tracing *tracing,
                                  const double eye_or_plane[4]) {
    const kwi_patch_grid *grid = tracing->grid;
    const kwi_tangent_planes *planes = grid->patches[tracing->patch].tangent_planes;
    const int *degrees = tracer->section == KWI_OUTLINE ? planes->degrees : grid->degrees;
    const size_t count = kwi_patch_point_count(degrees);
    if (!KWI_RESERVE(tracer->values, count)) {
        tracer->out_of_memory = true;
        return NULL;
    }
    if (tracer->section == KWI_OUTLINE) {
        return kwi_silhouette_function(planes, eye_or_plane, tracer->values.items) ? degrees : NULL;
    }
    for (size_t k = 0; k < count; k++) {
        tracer->values.items[k] =
            kwi_dot4(eye_or_plane, kwi_grid_net(grid, tracing->patch) + 4 * k);
    }
    return degrees;
}

static size_t task_size(const kwi_tracings *tracings) {
    return 1 + tracings->list.count / MOST_TASKS;
}

static void trace_some(void *shared, size_t task, int worker) {
    const kwi_tracings *tracings = shared;
    kwi_tracer *tracer = &tracings->tracers.items[worker];
    const size_t size = task_size(tracings);
    for (size_t i = task * size; i < kwi_min_size((task + 1) * size, tracings->list.count); i++) {
        kwi_tracing *tracing = &tracings->list.items[i];
        const kwi_contour_source *source = &tracings->sources.items[tracing->source];
        tracer->gauge = &source->gauge;
        tracer->section = source->section;
        tracing->worker = worker;
        tracing->cubics.first = tracer->cubics.count;
        const int *degrees = find_polynomial(tracer, tracing, source->eye_or_plane);
        if (degrees) {
            kwi_trace_patch(tracer, tracing->grid, tracing->patch, degrees);
        }
        tracing->cubics.end = tracer->cubics.count;
    }
}

static bool gather(const kwi_tracings *tracings, kwi_contour_cubics *cubics) {
    for (size_t i = 0; i < tracings->list.count; i++) {
        kwi_tracing *tracing = &tracings->list.items[i];
        const kwi_tracer *tracer = &tracings->tracers.items[tracing->worker];
        const size_t first = cubics->count;
        if (tracer->out_of_memory ||
            !KWI_RESERVE(*cubics, first + tracing->cubics.end - tracing->cubics.first)) {
            return false;
        }
        for (size_t k = tracing->cubics.first; k < tracing->cubics.end; k++) {
            cubics->items[cubics->count++] = tracer->cubics.items[k];
        }
        tracing->cubics = (kwi_index_range){first, cubics->count};
    }
    return true;
}

bool kwi_tracings_run(kwi_tracings *tracings, double tolerance, kwi_pool *pool, int threads,
                      kwi_contour_cubics *cubics) {
    threads = pool ? kwi_pool_thread_count(pool, threads) : 1;
    for (size_t i = 0; i < (size_t)threads; i++) {
        if (i == tracings->tracers.count && !KWI_PUSH(tracings->tracers, (kwi_tracer){0})) {
            return false;
        }
        kwi_tracer *tracer = &tracings->tracers.items[i];
        tracer->tolerance = tolerance;
        tracer->cubics.count = 0;
        tracer->out_of_memory = false;
    }
    const size_t size = task_size(tracings), tasks = (tracings->list.count + size - 1) / size;
    kwi_pool_run(pool ? pool : &(kwi_pool){0}, tasks, threads, trace_some, tracings);
    return gather(tracings, cubics);
}

void kwi_tracings_free(kwi_tracings *tracings) {
    for (size_t i = 0; i < tracings->tracers.count; i++) {
        kwi_tracer_free(&tracings->tracers.items[i]);
    }
    KWI_RELEASE(tracings->tracers);
    KWI_RELEASE(tracings->sources);
    KWI_RELEASE(tracings->list);
}
