#include "cpu/base/parallel.h"

#include <assert.h>

enum {
    MOST_POLLS = 1000 /* a few tenths of a millisecond */
};

int kwi_thread_count(int threads) {
    threads = threads > 0 ? threads : kwi_core_count();
    return threads < KWI_MOST_THREADS ? threads : KWI_MOST_THREADS;
}

static int threads_for(size_t count, int threads) {
    return count < (size_t)threads ? (int)count : threads;
}

typedef struct queue {
    atomic_size_t next;
    size_t count;
    kwi_task_fn *run;
    void *shared;
} queue;

static void empty_queue(void *user) {
    queue *tasks = user;
    for (size_t task = tasks->next++; task < tasks->count; task = tasks->next++) {
        tasks->run(tasks->shared, task);
    }
}

void kwi_parallel_for(size_t count, int threads, kwi_task_fn *run, void *shared) {
    queue tasks = {.count = count, .run = run, .shared = shared};
    const int wanted = count > 1 ? threads_for(count, kwi_thread_count(threads)) : 1;
    kwi_thread helpers[KWI_MOST_THREADS];
    int started = 0;
    for (; started + 1 < wanted; started++) {
        helpers[started] = (kwi_thread){.run = empty_queue, .user = &tasks};
        if (!kwi_thread_start(&helpers[started])) {
            break;
        }
    }
    empty_queue(&tasks);
    while (started > 0) {
        kwi_thread_join(&helpers[--started]);
    }
}

/* Tasks in a row, in a cache line of their own. */
typedef struct task_share {
    _Alignas(KWI_CACHE_LINE) atomic_size_t next;
    size_t end;
} task_share;

typedef struct kwi_pool_job {
    task_share *shares; /* one for each worker */
    kwi_pool_task_fn *run;
    void *shared;
    int workers, most_workers; /* under the pool's lock */
} pool_job;

/* A worker starts with its own share, whose memory its cache may have from the last frame, and then
 * helps with the others. */
static void take_tasks(const pool_job *job, int worker) {
    for (int i = 0; i < job->most_workers; i++) {
        task_share *share = &job->shares[(worker + i) % job->most_workers];
        for (size_t task = share->next++; task < share->end; task = share->next++) {
            job->run(job->shared, task, worker);
        }
    }
}

/* Gives up the lock meanwhile, and may return with no cause. */
static void wait_for_job(kwi_pool *pool) {
    if (pool->expects_job && !pool->job) {
        kwi_monitor_unlock(pool->monitor);
        for (int i = 0; i < MOST_POLLS && pool->expects_job && !pool->job; i++) {
            kwi_thread_yield();
        }
        kwi_monitor_lock(pool->monitor);
        if (pool->job || pool->stopping) {
            return;
        }
    }
    kwi_monitor_wait(pool->monitor);
}

/* A helper that wakes too late for a job never joins it, so the caller does not wait for it. */
static void help(void *user) {
    kwi_pool *pool = user;
    kwi_monitor_lock(pool->monitor);
    while (!pool->stopping) {
        pool_job *job = pool->job;
        if (!job || job->workers == job->most_workers) {
            wait_for_job(pool);
            continue;
        }
        const int worker = job->workers++;
        pool->busy++;
        kwi_monitor_unlock(pool->monitor);
        take_tasks(job, worker);
        kwi_monitor_lock(pool->monitor);
        pool->job = NULL;
        if (--pool->busy == 0) {
            kwi_monitor_wake_all(pool->monitor);
        }
    }
    kwi_monitor_unlock(pool->monitor);
}

static void start_helpers(kwi_pool *pool, int wanted) {
    if (!pool->monitor) {
        pool->monitor = kwi_monitor_create();
    }
    for (; pool->monitor && pool->started < wanted; pool->started++) {
        pool->helpers[pool->started] = (kwi_thread){.run = help, .user = pool};
        if (!kwi_thread_start(&pool->helpers[pool->started])) {
            break;
        }
    }
}

int kwi_pool_thread_count(kwi_pool *pool, int threads) {
    if (threads <= 0 && pool->cores == 0) {
        pool->cores = kwi_core_count();
    }
    return kwi_thread_count(threads > 0 ? threads : pool->cores);
}

void kwi_pool_run(kwi_pool *pool, size_t count, int threads, kwi_pool_task_fn *run, void *shared) {
    assert(threads >= 1 && threads <= KWI_MOST_THREADS);
    task_share shares[KWI_MOST_THREADS];
    pool_job job = {.shares = shares,
                    .run = run,
                    .shared = shared,
                    .workers = 1,
                    .most_workers = threads_for(count, threads)};
    for (size_t i = 0, workers = (size_t)job.most_workers; i < workers; i++) {
        atomic_init(&shares[i].next, count * i / workers);
        shares[i].end = count * (i + 1) / workers;
    }
    if (job.most_workers > 1) {
        start_helpers(pool, job.most_workers - 1);
    }
    if (job.most_workers <= 1 || pool->started == 0) {
        take_tasks(&job, 0);
        return;
    }
    kwi_monitor_lock(pool->monitor);
    pool->job = &job;
    kwi_monitor_unlock(pool->monitor);
    kwi_monitor_wake_all(pool->monitor);
    take_tasks(&job, 0);
    for (int i = 0; i < MOST_POLLS && pool->busy > 0; i++) {
        kwi_thread_yield();
    }
    kwi_monitor_lock(pool->monitor);
    pool->job = NULL;
    while (pool->busy > 0) {
        kwi_monitor_wait(pool->monitor);
    }
    kwi_monitor_unlock(pool->monitor);
}

void kwi_pool_expect(kwi_pool *pool, bool expects_job) {
    pool->expects_job = expects_job;
    if (expects_job && pool->started > 0) {
        kwi_monitor_wake_all(pool->monitor);
    }
}

void kwi_pool_free(kwi_pool *pool) {
    if (pool->monitor) {
        kwi_monitor_lock(pool->monitor);
        pool->stopping = true;
        kwi_monitor_wake_all(pool->monitor);
        kwi_monitor_unlock(pool->monitor);
    }
    for (int i = 0; i < pool->started; i++) {
        kwi_thread_join(&pool->helpers[i]);
    }
    kwi_monitor_destroy(pool->monitor);
    *pool = (kwi_pool){0};
}
