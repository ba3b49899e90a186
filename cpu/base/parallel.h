/* Runs independent tasks on several threads: on new ones for a long job, or on a pool that stays
 * for frames, which are too short to start threads for. */
#ifndef KNOTWORK_BASE_PARALLEL_H
#define KNOTWORK_BASE_PARALLEL_H

#include "cpu/base/system/system.h"

#include <stdatomic.h>
#include <stddef.h>

enum {
    KWI_CACHE_LINE = 64, /* in bytes, on most processors */
    KWI_MOST_THREADS = 64
};

/* From 1 to KWI_MOST_THREADS. `threads` is 0 for every core. */
int kwi_thread_count(int threads);

typedef void kwi_task_fn(void *shared, size_t task);

/* Calls `run` once for each task below `count`, and returns when all are done. `threads` is 0 for
 * every core. If no thread can be started, the caller's does all the work. */
void kwi_parallel_for(size_t count, int threads, kwi_task_fn *run, void *shared);

/* No two tasks that run at once have the same `worker`, which is below the number of threads. */
typedef void kwi_pool_task_fn(void *shared, size_t task, int worker);

/* Starts zeroed, and must not move. Its helpers start when there is first work for them. */
typedef struct kwi_pool {
    kwi_monitor *monitor; /* guards changes to all that follows; what is atomic may be polled */
    struct kwi_pool_job *_Atomic job; /* NULL once there is no task left to take */
    atomic_int busy;                  /* helpers that are at a job */
    atomic_bool expects_job;
    bool stopping;
    int started;
    int cores; /* or 0 before they are counted; only the owner's thread uses this */
    kwi_thread helpers[KWI_MOST_THREADS - 1];
} kwi_pool;

/* As kwi_thread_count, but it asks the system only once. */
int kwi_pool_thread_count(kwi_pool *pool, int threads);

/* As kwi_parallel_for, with `threads` from one of those two. */
void kwi_pool_run(kwi_pool *pool, size_t count, int threads, kwi_pool_task_fn *run, void *shared);

/* While a job is expected, the helpers poll for it for a moment before they sleep. Waking one takes
 * as long as a stage of a light frame. */
void kwi_pool_expect(kwi_pool *pool, bool expects_job);

void kwi_pool_free(kwi_pool *pool);

#endif
