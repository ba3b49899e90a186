/* The operating system's side of the io library, on POSIX. */
#include "io/system/system.h"

#include "cpu/base/array.h"
#include "io/system/read_all.h"
#include "io/text/number.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <locale.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>
#ifdef __APPLE__
#include <xlocale.h>
#endif

enum {
    MAX_LINKS = 40 /* as Linux allows in one path */
};

_Static_assert(sizeof(kwi_system_path) > PATH_MAX, "realpath needs PATH_MAX bytes");

/* In our own words, because strerror's follow the locale. */
static const struct {
    int code;
    kw_status status;
    const char *cause;
} causes[] = {
    {ENOENT, KW_ERROR_FILE, "no such file or folder"},
    {ENOTDIR, KW_ERROR_FILE, "a part of the path is not a folder"},
    {EISDIR, KW_ERROR_FILE, "it is a folder, not a file"},
    {ELOOP, KW_ERROR_FILE, "its symbolic links form a loop"},
    {ENAMETOOLONG, KW_ERROR_FILE, "the name is too long"},
    {ENXIO, KW_ERROR_FILE, "it is not a file"},
    {ENOMEM, KW_ERROR_MEMORY, "out of memory"},
    {EACCES, KW_ERROR_SYSTEM, "permission denied"},
    {EROFS, KW_ERROR_SYSTEM, "the file system is read-only"},
    {ENOSPC, KW_ERROR_SYSTEM, "no space is left, the disk is full"},
    {EDQUOT, KW_ERROR_SYSTEM, "the disk quota is used up"},
    {EFBIG, KW_ERROR_SYSTEM, "the file is too large for the system's limit"},
    {EPIPE, KW_ERROR_SYSTEM, "the pipe's reader has gone"},
};

/* Fails for the errno `code`, as "ACTION: cause". A fault of the path is KW_ERROR_FILE. */
static kw_status fail_errno(kw_error *error, int code, const char *action) {
    for (size_t i = 0; i < KWI_COUNT_OF(causes); i++) {
        if (causes[i].code == code) {
            return KWI_FAIL(error, causes[i].status, "%s: %s", action, causes[i].cause);
        }
    }
    char cause[256] = "unknown error";
    (void)strerror_r(code, cause, sizeof cause);
    return KWI_FAIL(error, KW_ERROR_SYSTEM, "%s: %s", action, cause);
}

static kw_status fail_to_read(kw_error *error) {
    /* An input that we may not read is the caller's to mend, as a missing one is. */
    return errno == EACCES ? KWI_FAIL(error, KW_ERROR_FILE, "cannot be read: permission denied")
                           : fail_errno(error, errno, "cannot be read");
}

static kw_status read_some(void *file, char *bytes, size_t room, size_t *got, kw_error *error) {
    ssize_t count;
    while ((count = read(*(int *)file, bytes, room)) < 0) {
        if (errno != EINTR) {
            return fail_to_read(error);
        }
    }
    *got = (size_t)count;
    return KW_OK;
}

static kw_status read_all(int file, kwi_buffer *content, kw_error *error) {
    struct stat facts;
    if (fstat(file, &facts) != 0) {
        return fail_to_read(error);
    }
    return kwi_read_all(
        &(kwi_open_file){read_some, &file, S_ISREG(facts.st_mode), (uint64_t)facts.st_size},
        content, error);
}

kw_status kwi_system_read(const char *path, kwi_buffer *content, kw_error *error) {
    if (strcmp(path, "-") == 0) {
        return read_all(STDIN_FILENO, content, error);
    }
    const int file = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    if (file < 0) {
        return fail_to_read(error);
    }
    const kw_status status = read_all(file, content, error);
    (void)close(file);
    return status;
}

/* Where a path really leads. */
typedef struct destination {
    int descriptor;       /* for "-", /dev/stdout and their like; otherwise -1 */
    char path[4096];      /* past every symbolic link */
    size_t folder_length; /* up to and with the last slash */
} destination;

/* The open descriptor that a path stands for, or -1. Opening such a path anew would lose the
 * shell's `>>`, and renaming over it would take the file from under the shell. */
static int descriptor_named(const char *path) {
    if (strcmp(path, "/dev/stdout") == 0) {
        return STDOUT_FILENO;
    }
    static const char *const folders[] = {"/dev/fd/", "/proc/self/fd/"};
    const char *end = path + strlen(path);
    for (size_t i = 0; i < KWI_COUNT_OF(folders); i++) {
        const size_t length = strlen(folders[i]);
        int64_t number = -1;
        if (strncmp(path, folders[i], length) == 0 &&
            kwi_parse_integer(path + length, end, &number) == end && number >= 0 &&
            number <= INT_MAX) {
            return (int)number;
        }
    }
    return -1;
}

/* Returns 0 or an errno code. Not realpath, which fails on a link to a file that is yet to be made.
 */
static int find_destination(const char *path, destination *to) {
    char target[sizeof to->path];
    *to = (destination){.descriptor = STDOUT_FILENO};
    if (strcmp(path, "-") == 0) {
        return 0;
    }
    for (int links = 0; links < MAX_LINKS; links++) {
        const size_t kept = path[0] == '/' ? 0 : to->folder_length, size = strlen(path) + 1;
        if (kept + size > sizeof to->path) {
            return ENAMETOOLONG;
        }
        memcpy(to->path + kept, path, size);
        const char *slash = strrchr(to->path, '/');
        to->folder_length = slash ? (size_t)(slash - to->path) + 1 : 0;
        to->descriptor = descriptor_named(to->path);
        const ssize_t length = readlink(to->path, target, sizeof target - 1);
        if (to->descriptor >= 0 || length < 0) {
            return 0;
        }
        target[length] = '\0';
        path = target;
    }
    return ELOOP;
}

/* A write in progress. The functions that take one return 0 or an errno code. */
typedef struct output {
    const char *bytes;
    size_t size;
    destination to;
    bool exists;
    struct stat earlier; /* of the file that is replaced, if it exists */
    char temporary[sizeof(destination) + 64];
} output;

static int code_of(int result) {
    return result < 0 ? errno : 0;
}

static int write_all(int file, const char *bytes, size_t size) {
    while (size > 0) {
        const ssize_t written = write(file, bytes, size);
        if (written >= 0) {
            bytes += written;
            size -= (size_t)written;
        } else if (errno == EAGAIN) {
            (void)poll(&(struct pollfd){.fd = file, .events = POLLOUT}, 1, -1);
        } else if (errno != EINTR) {
            return errno;
        }
    }
    return 0;
}

/* A closed pipe or a limit on file size raises a signal that would end the host program. */
static int write_without_signals(int file, const output *out) {
    sigset_t signals, before, pending;
    sigemptyset(&signals);
    sigaddset(&signals, SIGPIPE);
    sigaddset(&signals, SIGXFSZ);
    pthread_sigmask(SIG_BLOCK, &signals, &before);
    const int code = write_all(file, out->bytes, out->size);
    int raised = code == EPIPE ? SIGPIPE : SIGXFSZ;
    if (code != 0 && sigpending(&pending) == 0 && sigismember(&pending, raised) == 1) {
        (void)sigwait(&signals, &raised);
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return code;
}

static int close_after(int code, int file) {
    const int closed = code_of(close(file));
    return code ? code : closed;
}

static int fill(int file, const output *out) {
    if (!out->exists) {
        return write_without_signals(file, out);
    }
    /* Both may be refused, by a file system with no owners or to a user who is not root. */
    if (fchown(file, out->earlier.st_uid, out->earlier.st_gid) != 0) {
        (void)!fchown(file, (uid_t)-1, out->earlier.st_gid);
    }
    (void)fchmod(file, out->earlier.st_mode & 0777);
    const int code = write_without_signals(file, out);
    /* The new content must be on the disk before the old is given up. */
    return code == 0 && fsync(file) != 0 && errno != EINVAL ? errno : code;
}

static mode_t first_mode(const output *out) {
    return out->exists ? out->earlier.st_mode & 0700 : 0666;
}

/* A hidden name beside the destination, new to this process, thread and moment. */
static void name_temporary(output *out) {
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_REALTIME, &now);
    (void)snprintf(out->temporary, sizeof out->temporary, "%.*s.knotwork-%lx-%lx-%x",
                   (int)out->to.folder_length, out->to.path, (unsigned long)getpid(),
                   (unsigned long)now.tv_nsec, (unsigned)(uintptr_t)out);
}

/* Linux can fill a file before it has a name, and then even SIGKILL leaves nothing. -1 if not. */
static int open_unnamed(const output *out) {
#ifdef O_TMPFILE
    char folder[sizeof out->temporary];
    (void)snprintf(folder, sizeof folder, "%.*s.", (int)out->to.folder_length, out->to.path);
    return open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, first_mode(out));
#else
    (void)out;
    return -1;
#endif
}

static bool link_unnamed(int file, const output *out) {
    char handle[48];
    (void)snprintf(handle, sizeof handle, "/proc/self/fd/%d", file);
    return linkat(AT_FDCWD, handle, AT_FDCWD, out->temporary, AT_SYMLINK_FOLLOW) == 0;
}

/* Closes `unnamed`, which is filled, or -1. */
static int rename_into_place(int unnamed, output *out) {
    name_temporary(out);
    int code = 0;
    if (unnamed >= 0 && link_unnamed(unnamed, out)) {
        code = close_after(0, unnamed);
    } else {
        if (unnamed >= 0) {
            (void)close(unnamed);
        }
        const int file =
            open(out->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, first_mode(out));
        if (file < 0) {
            return errno;
        }
        code = close_after(fill(file, out), file);
    }
    code = code ? code : code_of(rename(out->temporary, out->to.path));
    if (code != 0) {
        (void)unlink(out->temporary);
    }
    return code;
}

static int replace(output *out) {
    if (out->exists && access(out->to.path, W_OK) != 0) {
        return errno; /* a rename would get past the file's own protection */
    }
    const int unnamed = open_unnamed(out);
    int code = unnamed >= 0 ? fill(unnamed, out) : 0;
    if (code != 0) {
        return close_after(code, unnamed);
    }
    /* Ctrl+C waits for as long as the temporary name exists. */
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    code = rename_into_place(unnamed, out);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return code;
}

static int save(const char *path, output *out) {
    const int code = find_destination(path, &out->to);
    if (code != 0) {
        return code;
    }
    if (out->to.descriptor >= 0) {
        return write_without_signals(out->to.descriptor, out);
    }
    out->exists = stat(path, &out->earlier) == 0;
    if (!out->exists || S_ISREG(out->earlier.st_mode)) {
        return replace(out);
    }
    const int file = open(path, O_WRONLY | O_CLOEXEC | O_NOCTTY); /* a pipe or a device */
    return file < 0 ? errno : close_after(write_without_signals(file, out), file);
}

kw_status kwi_system_write(const char *path, const void *bytes, size_t size, kw_error *error) {
    output out = {.bytes = bytes, .size = size};
    const int code = save(path, &out);
    if (code == ENOENT) {
        return KWI_FAIL(error, KW_ERROR_FILE, "cannot be written: its folder does not exist");
    }
    return code == 0 ? KW_OK : fail_errno(error, code, "cannot be written");
}

kwi_file_kind kwi_system_file_kind(const char *path, bool follows_links) {
    struct stat facts;
    if ((follows_links ? stat(path, &facts) : lstat(path, &facts)) != 0) {
        return KWI_NO_FILE;
    }
    if (S_ISLNK(facts.st_mode)) {
        return KWI_SYMBOLIC_LINK;
    }
    return S_ISREG(facts.st_mode) ? KWI_REGULAR_FILE : KWI_SPECIAL_FILE;
}

bool kwi_system_is_absolute(const char *path) {
    return path[0] == '/';
}

const char *kwi_system_file_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

bool kwi_system_folder_of(const char *file, kwi_system_path *folder) {
    destination place;
    if (find_destination(file, &place) != 0 || place.descriptor >= 0) {
        return false;
    }
    place.path[place.folder_length] = '\0';
    if (!realpath(place.folder_length ? place.path : ".", folder->text)) {
        return false;
    }
    if (folder->text[1]) {
        memcpy(folder->text + strlen(folder->text), "/", 2);
    }
    return true;
}

static bool is_in_folder(const char *folder, size_t length, const char *below, const char *name,
                         kwi_system_path *path) {
    const int size =
        snprintf(path->text, sizeof path->text, "%.*s/%s/%s", (int)length, folder, below, name);
    return length > 0 && (size_t)size < sizeof path->text && access(path->text, F_OK) == 0;
}

/* In the folder of `file`, or in `below` as seen from there. */
static bool is_near_file(const char *file, const char *below, const char *name,
                         kwi_system_path *path) {
    char real[PATH_MAX];
    if (!realpath(file, real)) {
        return false;
    }
    const size_t length = (size_t)(strrchr(real, '/') - real);
    return is_in_folder(real, length, ".", name, path) ||
           is_in_folder(real, length, below, name, path);
}

/* Beside the executable, as in the build tree, or where it is installed as seen from there. */
static bool is_near_executable(const char *name, kwi_system_path *path) {
#ifdef __APPLE__
    const char *self = "@executable_path";
    is_in_folder(self, strlen(self), ".", name, path);
    if (!dlopen_preflight(path->text)) {
        is_in_folder(self, strlen(self), MODULE_FOLDER, name, path);
    }
    return dlopen_preflight(path->text);
#else
    return is_near_file("/proc/self/exe", MODULE_FOLDER, name, path);
#endif
}

bool kwi_system_find_module(const char *name, kwi_system_path *path) {
    for (const char *at = getenv("KNOTWORK_MODULE_PATH"); at && *at; at += *at == ':') {
        const size_t length = strcspn(at, ":");
        if (is_in_folder(at, length, ".", name, path)) {
            return true;
        }
        at += length;
    }
    Dl_info library; /* the one that holds our own data */
    return is_near_executable(name, path) ||
           (dladdr(causes, &library) && strchr(library.dli_fname, '/') &&
            is_near_file(library.dli_fname, "knotwork", name, path)) ||
           is_in_folder(FULL_MODULE_FOLDER, strlen(FULL_MODULE_FOLDER), ".", name, path);
}

kw_status kwi_system_load_module(const kwi_system_path *path, const char *function, void **address,
                                 kw_error *error) {
    void *module = dlopen(path->text, RTLD_NOW | RTLD_LOCAL);
    *address = module ? dlsym(module, function) : NULL;
    return *address ? KW_OK : KWI_FAIL(error, KW_ERROR_SYSTEM, "%s", dlerror());
}

bool kwi_system_in_c_locale(void (*work)(void *user), void *user) {
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain) {
        return false;
    }
    const locale_t before = uselocale(plain);
    work(user);
    uselocale(before);
    freelocale(plain);
    return true;
}
