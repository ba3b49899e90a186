/* system.h for Windows. The command's manifest makes the narrow calls take UTF-8. */
#include "viewer/system/system.h"

#include "viewer/failure.h"

#define WIN32_LEAN_AND_MEAN
#include <process.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <windows.h>

file_stamp system_file_stamp(const char *path) {
    HANDLE file = CreateFileA(path, 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                              OPEN_EXISTING, 0, NULL);
    if (file == INVALID_HANDLE_VALUE) {
        return (file_stamp){0};
    }
    BY_HANDLE_FILE_INFORMATION found;
    const bool is_regular =
        GetFileType(file) == FILE_TYPE_DISK && GetFileInformationByHandle(file, &found);
    CloseHandle(file);
    if (!is_regular) {
        return (file_stamp){0};
    }
    /* In ticks of 100 ns. */
    const int64_t ticks =
        (int64_t)found.ftLastWriteTime.dwHighDateTime << 32 | found.ftLastWriteTime.dwLowDateTime;
    return (file_stamp){true, (uint64_t)found.nFileIndexHigh << 32 | found.nFileIndexLow,
                        (uint64_t)found.nFileSizeHigh << 32 | found.nFileSizeLow, ticks / 10000000,
                        ticks % 10000000 * 100};
}

name_state system_name_state(const char *path) {
    if (GetFileAttributesA(path) != INVALID_FILE_ATTRIBUTES) {
        return NAME_USED;
    }
    const DWORD code = GetLastError();
    return code == ERROR_FILE_NOT_FOUND || code == ERROR_PATH_NOT_FOUND ? NAME_UNUSED
                                                                        : NAME_UNKNOWN;
}

enum {
    POLL_MS = 250 /* a file that is the same at two polls is taken to be whole */
};

struct file_watch {
    char path[PATH_SIZE];
    void (*wake)(void);
    atomic_bool fired;
    HANDLE stop, thread;
};

/* The first round always reports, for a change between the file's reading and this start. */
static unsigned __stdcall keep_watch(void *user) {
    file_watch *watcher = user;
    file_stamp reported = {.size = UINT64_MAX}, seen = system_file_stamp(watcher->path);
    while (WaitForSingleObject(watcher->stop, POLL_MS) == WAIT_TIMEOUT) {
        const file_stamp before = seen;
        seen = system_file_stamp(watcher->path);
        if (file_stamps_match(&seen, &before) && !file_stamps_match(&seen, &reported)) {
            reported = seen;
            atomic_store(&watcher->fired, true);
            watcher->wake();
        }
    }
    return 0;
}

kw_status system_watch_start(const char *path, void (*wake)(void), file_watch **started,
                             kw_error *error) {
    file_watch *watcher = *started = calloc(1, sizeof *watcher);
    if (watcher) {
        snprintf(watcher->path, sizeof watcher->path, "%s", path);
        watcher->wake = wake;
        watcher->stop = CreateEventA(NULL, TRUE, FALSE, NULL);
        watcher->thread =
            watcher->stop ? (HANDLE)_beginthreadex(NULL, 0, keep_watch, watcher, 0, NULL) : NULL;
    }
    if (watcher && watcher->thread) {
        return KW_OK;
    }
    system_watch_stop(watcher);
    *started = NULL;
    return FAIL_WITH(error, KW_ERROR_SYSTEM, "cannot watch the file: Windows has no thread for it");
}

bool system_watch_fired(file_watch *watcher) {
    return watcher && atomic_exchange(&watcher->fired, false);
}

void system_watch_stop(file_watch *watcher) {
    if (watcher && watcher->thread) {
        SetEvent(watcher->stop);
        WaitForSingleObject(watcher->thread, INFINITE);
        CloseHandle(watcher->thread);
    }
    if (watcher && watcher->stop) {
        CloseHandle(watcher->stop);
    }
    free(watcher);
}
