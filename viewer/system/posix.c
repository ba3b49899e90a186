/* system.h for Linux, macOS and other POSIX systems. */
#include "viewer/system/system.h"

#include "viewer/failure.h"

#include <errno.h>
#include <libgen.h>

#include <poll.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/inotify.h>
#endif

file_stamp system_file_stamp(const char *path) {
    struct stat found;
    if (stat(path, &found) != 0 || !S_ISREG(found.st_mode)) {
        return (file_stamp){0};
    }
#ifdef __APPLE__
    const int64_t nanoseconds = found.st_mtimespec.tv_nsec;
#else
    const int64_t nanoseconds = found.st_mtim.tv_nsec;
#endif
    return (file_stamp){true, found.st_ino, (uint64_t)found.st_size, found.st_mtime, nanoseconds};
}

name_state system_name_state(const char *path) {
    struct stat found;
    return lstat(path, &found) == 0 ? NAME_USED : errno == ENOENT ? NAME_UNUSED : NAME_UNKNOWN;
}

enum {
    QUIET_MS = 80, /* a file that has not changed for this long is taken to be whole */
    POLL_MS = 500  /* without inotify: prompt to a person, and seldom enough to cost nothing */
};

struct file_watch {
    char path[PATH_SIZE];
    void (*wake)(void);
    int stop[2];  /* a pipe, closed to end the thread */
    int notifier; /* -1 where the file has to be polled */
    atomic_bool fired;
    pthread_t thread;
};

/* Watches folders, since an editor that saves by renaming leaves a watch on the file behind. A
 * link has two: its own and its target's. False if the file has to be polled instead. */
static bool watch_folders(const file_watch *watcher) {
#ifdef __linux__
    const uint32_t changes =
        IN_MODIFY | IN_ATTRIB | IN_CREATE | IN_DELETE | IN_MOVED_TO | IN_MOVED_FROM | IN_MOVE_SELF;
    char path[PATH_SIZE];
    if (realpath(watcher->path, path) &&
        inotify_add_watch(watcher->notifier, dirname(path), changes) < 0) {
        return false;
    }
    memcpy(path, watcher->path, sizeof path);
    return inotify_add_watch(watcher->notifier, dirname(path), changes) >= 0;
#else
    (void)watcher;
    return false;
#endif
}

/* False once the watch is stopped. A `notifier` of -1 is not waited for. */
static bool sleep_for(const file_watch *watcher, int notifier, int milliseconds) {
    struct pollfd waited[] = {{watcher->stop[0], POLLIN, 0}, {notifier, POLLIN, 0}};
    poll(waited, 2, milliseconds);
    char events[4096];
    if (waited[1].revents && read(notifier, events, sizeof events) < 0) {
        poll(waited, 1, POLL_MS);
    }
    return !waited[0].revents;
}

static void *keep_watch(void *user) {
    file_watch *watcher = user;
    /* The first round always reports, for a change between the file's reading and this start. */
    bool first = true;
    file_stamp reported = {0}, seen = system_file_stamp(watcher->path);
    while (sleep_for(watcher, -1, QUIET_MS)) {
        const bool notified = watch_folders(watcher);
        const file_stamp now = system_file_stamp(watcher->path);
        if (file_stamps_match(&now, &seen)) {
            if (first || !file_stamps_match(&now, &reported)) {
                first = false;
                reported = now;
                atomic_store(&watcher->fired, true);
                watcher->wake();
            }
            sleep_for(watcher, watcher->notifier, notified ? -1 : POLL_MS);
        }
        seen = system_file_stamp(watcher->path);
    }
    return NULL;
}

static void release(file_watch *watcher) {
    close(watcher->stop[0]);
    if (watcher->notifier >= 0) {
        close(watcher->notifier);
    }
    free(watcher);
}

kw_status system_watch_start(const char *path, void (*wake)(void), file_watch **started,
                             kw_error *error) {
    *started = NULL;
    file_watch *watcher = calloc(1, sizeof *watcher);
    if (!watcher || pipe(watcher->stop) != 0) {
        const int cause = errno;
        free(watcher);
        return FAIL_WITH(error, KW_ERROR_SYSTEM, "cannot watch the file: %s", strerror(cause));
    }
    snprintf(watcher->path, sizeof watcher->path, "%s", path);
    watcher->wake = wake;
#ifdef __linux__
    watcher->notifier = inotify_init1(IN_CLOEXEC);
#else
    watcher->notifier = -1;
#endif
    const int cause = pthread_create(&watcher->thread, NULL, keep_watch, watcher);
    if (cause != 0) {
        close(watcher->stop[1]);
        release(watcher);
        return FAIL_WITH(error, KW_ERROR_SYSTEM, "cannot watch the file: %s", strerror(cause));
    }
    *started = watcher;
    return KW_OK;
}

bool system_watch_fired(file_watch *watcher) {
    return watcher && atomic_exchange(&watcher->fired, false);
}

void system_watch_stop(file_watch *watcher) {
    if (watcher) {
        close(watcher->stop[1]);
        pthread_join(watcher->thread, NULL);
        release(watcher);
    }
}
