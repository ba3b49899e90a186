/* system.h for Windows 7 and later. */
#include "cpu/base/system/system.h"

#define WIN32_LEAN_AND_MEAN
#include <process.h>
#include <stdlib.h>
#include <windows.h>

/* Large pages need a privilege here. */
void kwi_prefer_large_pages(void *block, size_t size) {
    (void)block;
    (void)size;
}

int kwi_core_count(void) {
    DWORD_PTR allowed = 0, all = 0;
    const bool known = GetProcessAffinityMask(GetCurrentProcess(), &allowed, &all) && allowed;
    const int count =
        known ? __builtin_popcountll(allowed) : (int)GetActiveProcessorCount(ALL_PROCESSOR_GROUPS);
    return count > 1 ? count : 1;
}

static unsigned __stdcall run_thread(void *argument) {
    const kwi_thread *thread = argument;
    thread->run(thread->user);
    return 0;
}

bool kwi_thread_start(kwi_thread *thread) {
    thread->handle = _beginthreadex(NULL, 0, run_thread, thread, 0, NULL);
    return thread->handle != 0;
}

void kwi_thread_join(kwi_thread *thread) {
    HANDLE handle = (HANDLE)(uintptr_t)thread->handle;
    WaitForSingleObject(handle, INFINITE);
    CloseHandle(handle);
}

void kwi_thread_yield(void) {
    SwitchToThread();
}

struct kwi_monitor {
    SRWLOCK lock;
    CONDITION_VARIABLE condition;
};

kwi_monitor *kwi_monitor_create(void) {
    kwi_monitor *monitor = malloc(sizeof *monitor);
    if (monitor) {
        InitializeSRWLock(&monitor->lock);
        InitializeConditionVariable(&monitor->condition);
    }
    return monitor;
}

void kwi_monitor_destroy(kwi_monitor *monitor) {
    free(monitor);
}

void kwi_monitor_lock(kwi_monitor *monitor) {
    AcquireSRWLockExclusive(&monitor->lock);
}

void kwi_monitor_unlock(kwi_monitor *monitor) {
    ReleaseSRWLockExclusive(&monitor->lock);
}

void kwi_monitor_wait(kwi_monitor *monitor) {
    SleepConditionVariableSRW(&monitor->condition, &monitor->lock, INFINITE, 0);
}

void kwi_monitor_wake_all(kwi_monitor *monitor) {
    WakeAllConditionVariable(&monitor->condition);
}
