/* system.h for Linux, macOS and the BSDs. */
/* NOLINTBEGIN(bugprone-reserved-identifier): POSIX has no way to count cores */
#define _GNU_SOURCE
#define _DARWIN_C_SOURCE
/* NOLINTEND(bugprone-reserved-identifier) */
#include "cpu/base/system/system.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

_Static_assert(sizeof(pthread_t) <= sizeof(uint64_t), "kwi_thread has room for the handle");

void kwi_prefer_large_pages(void *block, size_t size) {
#ifdef MADV_HUGEPAGE
    /* Advice for a part of a mapping would split it, and realloc could then no longer move it. */
    if (size >= (size_t)2 << 20) {
        const size_t before = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
        (void)madvise((char *)block - before, before + size, MADV_HUGEPAGE);
    }
#else
    (void)block;
    (void)size;
#endif
}

int kwi_core_count(void) {
#ifdef CPU_COUNT
    cpu_set_t allowed; /* a container often has only a few of the machine's */
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
        return CPU_COUNT(&allowed);
    }
#endif
    const long count = sysconf(_SC_NPROCESSORS_ONLN);
    return count > 1 ? (int)count : 1;
}

static void *run_thread(void *argument) {
    const kwi_thread *thread = argument;
    thread->run(thread->user);
    return NULL;
}

/* A thread inherits the mask. Faults stay unblocked, for a host's crash handler. */
bool kwi_thread_start(kwi_thread *thread) {
    static const int faults[] = {SIGBUS, SIGFPE, SIGILL, SIGSEGV};
    sigset_t blocked, before;
    sigfillset(&blocked);
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++) {
        sigdelset(&blocked, faults[i]);
    }
    pthread_t handle;
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) {
        return false;
    }
    /* What Windows gives, and the code is tried with. macOS would give 512 KiB, and musl 128. */
    (void)pthread_attr_setstacksize(&attributes, (size_t)2 << 20);
    pthread_sigmask(SIG_BLOCK, &blocked, &before);
    const bool started = pthread_create(&handle, &attributes, run_thread, thread) == 0;
    pthread_attr_destroy(&attributes);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (started) {
        memcpy(&thread->handle, &handle, sizeof handle);
    }
    return started;
}

void kwi_thread_join(kwi_thread *thread) {
    pthread_t handle;
    memcpy(&handle, &thread->handle, sizeof handle);
    pthread_join(handle, NULL);
}

void kwi_thread_yield(void) {
    sched_yield();
}

struct kwi_monitor {
    pthread_mutex_t lock;
    pthread_cond_t condition;
};

kwi_monitor *kwi_monitor_create(void) {
    kwi_monitor *monitor = malloc(sizeof *monitor);
    if (monitor && pthread_mutex_init(&monitor->lock, NULL) == 0) {
        if (pthread_cond_init(&monitor->condition, NULL) == 0) {
            return monitor;
        }
        pthread_mutex_destroy(&monitor->lock);
    }
    free(monitor);
    return NULL;
}

void kwi_monitor_destroy(kwi_monitor *monitor) {
    if (monitor) {
        pthread_cond_destroy(&monitor->condition);
        pthread_mutex_destroy(&monitor->lock);
        free(monitor);
    }
}

void kwi_monitor_lock(kwi_monitor *monitor) {
    pthread_mutex_lock(&monitor->lock);
}

void kwi_monitor_unlock(kwi_monitor *monitor) {
    pthread_mutex_unlock(&monitor->lock);
}

void kwi_monitor_wait(kwi_monitor *monitor) {
    pthread_cond_wait(&monitor->condition, &monitor->lock);
}

void kwi_monitor_wake_all(kwi_monitor *monitor) {
    pthread_cond_broadcast(&monitor->condition);
}
