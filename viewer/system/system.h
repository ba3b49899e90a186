/* What the viewer asks of the operating system, beyond what SDL gives: the state of a file on disk.
 * Each system has one file that defines these functions. */
#ifndef KNOTWORK_VIEWER_SYSTEM_SYSTEM_H
#define KNOTWORK_VIEWER_SYSTEM_SYSTEM_H

#include <knotwork/core.h>

enum {
    PATH_SIZE = 4096 /* Linux's PATH_MAX, the largest among the usual systems */
};

#ifdef _WIN32
#define PATH_SEPARATORS "/\\:"
#else
#define PATH_SEPARATORS "/"
#endif

/* Tells one version of a file from another. All is zero unless the path names a regular file. */
typedef struct file_stamp {
    bool exists;
    uint64_t inode; /* changes when a program saves by renaming */
    uint64_t size;
    int64_t seconds, nanoseconds; /* the time of the last write */
} file_stamp;

file_stamp system_file_stamp(const char *path);

static inline bool file_stamps_match(const file_stamp *a, const file_stamp *b) {
    return a->exists == b->exists && a->inode == b->inode && a->size == b->size &&
           a->seconds == b->seconds && a->nanoseconds == b->nanoseconds;
}

typedef enum name_state {
    NAME_UNUSED,
    NAME_USED,   /* even by a link that leads nowhere */
    NAME_UNKNOWN /* its folder cannot be searched */
} name_state;

name_state system_name_state(const char *path);

typedef struct file_watch file_watch;

/* Calls `wake`, on a thread of its own, when the file has changed and then been left alone for a
 * moment. The file need not exist yet. */
kw_status system_watch_start(const char *path, void (*wake)(void), file_watch **started,
                             kw_error *error);

/* These accept NULL. The first tells whether `wake` was called since it last asked. */
bool system_watch_fired(file_watch *watcher);
void system_watch_stop(file_watch *watcher);

#endif
