/* system.h for Linux, macOS and other POSIX systems. */
#include "cli/system/system.h"

#include <dlfcn.h>
#include <glob.h>
#include <locale.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <wchar.h>
#include <wctype.h>
#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

void system_set_up_process(void) {
    /* LC_CTYPE alone, so that numbers keep their decimal point. */
    if (!setlocale(LC_CTYPE, "C.UTF-8")) {
        setlocale(LC_CTYPE, "en_US.UTF-8");
    }
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

/* Under zink, Mesa's device-selection layer looks for a Wayland session, and prints an error where
 * there can be none. It has no display to choose a device by, so it is turned off. */
void system_silence_drivers(void) {
    if (!getenv("XDG_RUNTIME_DIR")) {
        setenv("NODEVICE_SELECT", "1", 0);
    }
}

/* A driver reaches its GPU through a device file: the kernel's own render nodes, NVIDIA's, or that
 * of the Windows Subsystem for Linux. LIBGL_ALWAYS_SOFTWARE asks for none of them. */
bool system_has_gpu(void) {
#ifdef __APPLE__
    return true;
#else
    static const char *const devices[] = {"/dev/dri/renderD*", "/dev/nvidia[0-9]*", "/dev/dxg"};
    const char *forced = getenv("LIBGL_ALWAYS_SOFTWARE");
    if (forced && forced[0] && strchr("1tTyY", forced[0])) {
        return false;
    }
    bool has_gpu = false;
    for (size_t i = 0; !has_gpu && i < sizeof devices / sizeof *devices; i++) {
        glob_t found = {0};
        const bool listed = glob(devices[i], GLOB_NOSORT, NULL, &found) == 0;
        for (size_t k = 0; listed && k < found.gl_pathc; k++) {
            has_gpu |= access(found.gl_pathv[k], R_OK | W_OK) == 0;
        }
        globfree(&found);
    }
    return has_gpu;
#endif
}

bool system_stderr_is_terminal(void) {
    return isatty(STDERR_FILENO);
}

size_t system_printable_length(const char *text, size_t size, uint32_t *character) {
    wchar_t wide = 0;
    const size_t length = mbrtowc(&wide, text, size, &(mbstate_t){0});
    *character = (uint32_t)wide;
    return length <= size && iswprint((wint_t)wide) ? length : 0;
}

const char *system_file_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

file_info system_file_info(const char *path) {
    struct stat found;
    if (stat(path, &found) != 0) {
        return (file_info){0};
    }
    return (file_info){.exists = true,
                       .is_folder = S_ISDIR(found.st_mode),
                       .is_readable = access(path, R_OK) == 0,
                       .size = (uint64_t)found.st_size};
}

bool system_is_same_file(const char *input, const char *output) {
    struct stat source, target;
    return stat(output, &target) == 0 && S_ISREG(target.st_mode) &&
           (input ? stat(input, &source) : fstat(STDIN_FILENO, &source)) == 0 &&
           source.st_dev == target.st_dev && source.st_ino == target.st_ino;
}

FILE *system_open_memory_stream(char **bytes, size_t *size) {
    return open_memstream(bytes, size);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the stream itself writes them */
bool system_flush_memory_stream(FILE *stream, char **bytes, size_t *size) {
    (void)bytes;
    (void)size;
    return fflush(stream) == 0;
}

typedef struct task {
    task_fn *run;
    void *user;
} task;

static void *run_task(void *argument) {
    const task *work = argument;
    work->run(work->user);
    return NULL;
}

bool system_run_together(task_fn *background, task_fn *foreground, void *user) {
    task work = {background, user};
    pthread_t thread;
    if (pthread_create(&thread, NULL, run_task, &work) != 0) {
        return false;
    }
    foreground(user);
    pthread_join(thread, NULL);
    return true;
}

bool system_command_path(char path[PATH_SIZE]) {
#ifdef __APPLE__
    char given[PATH_SIZE];
    return _NSGetExecutablePath(given, &(uint32_t){PATH_SIZE}) == 0 && realpath(given, path);
#else
    return realpath("/proc/self/exe", path) != NULL;
#endif
}

const char system_path_list_separator[] = ":";

void *system_load_symbol(const char *path, const char *symbol, const char **cause) {
    void *module = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    void *address = module ? dlsym(module, symbol) : NULL;
    *cause = address ? NULL : dlerror();
    return address;
}
