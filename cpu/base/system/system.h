/* All that the cpu library asks of the operating system: threads and pages. Each system has one
 * file that defines these functions, and the rest of cpu/ is plain C. */
#ifndef KNOTWORK_BASE_SYSTEM_SYSTEM_H
#define KNOTWORK_BASE_SYSTEM_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Says that most of a new block is about to be written. Mapping it in small pages, a fault at a
 * time, can take longer than drawing or copying an image into it. A small block is left alone. */
void kwi_prefer_large_pages(void *block, size_t size);

/* The cores that this process may run on. At least 1. */
int kwi_core_count(void);

/* It must stay where it is until it is joined. */
typedef struct kwi_thread {
    void (*run)(void *user);
    void *user;
    uint64_t handle; /* the bytes of the system's own */
} kwi_thread;

/* False if there is no thread to be had. It takes none of the signals that are sent to the process.
 */
bool kwi_thread_start(kwi_thread *thread);
void kwi_thread_join(kwi_thread *thread);

/* Lets any thread that waits for this core have it. */
void kwi_thread_yield(void);

/* A lock with one condition to wait for (Hoare's monitor). */
typedef struct kwi_monitor kwi_monitor;

/* NULL if there is none to be had. Destroying accepts NULL. */
kwi_monitor *kwi_monitor_create(void);
void kwi_monitor_destroy(kwi_monitor *monitor);

void kwi_monitor_lock(kwi_monitor *monitor);
void kwi_monitor_unlock(kwi_monitor *monitor);

/* Gives up the lock while it sleeps. It may wake with no cause. */
void kwi_monitor_wait(kwi_monitor *monitor);
void kwi_monitor_wake_all(kwi_monitor *monitor);

#endif
