#include "bench/process.h"

#include "bench/backend.h"
#include "bench/bench.h"

#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

enum {
    MOST_FILES = 16
};
static char folder[1024], paths[MOST_FILES][1100];
static int path_count;

static void remove_scratch(void) {
    for (int i = 0; i < path_count; i++) {
        remove(paths[i]);
    }
    rmdir(folder);
}

const char *scratch_path(const char *name) {
    if (!folder[0]) {
        const char *parent = getenv("TMPDIR");
        snprintf(folder, sizeof folder, "%s/knotwork-bench-XXXXXX", parent ? parent : "/tmp");
        if (!mkdtemp(folder) || atexit(remove_scratch) != 0) {
            give_up("cannot make the folder %s", folder);
        }
    }
    for (int i = 0; i < path_count; i++) {
        if (strcmp(paths[i] + strlen(folder) + 1, name) == 0) {
            return paths[i];
        }
    }
    if (path_count == MOST_FILES) {
        give_up("too many temporary files");
    }
    snprintf(paths[path_count], sizeof *paths, "%s/%s", folder, name);
    return paths[path_count++];
}

void run_command(const char *const *arguments) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, scratch_path("output"),
                                     O_WRONLY | O_CREAT | O_TRUNC, 0600);
    pid_t child;
    int status = 0;
    const int fault =
        posix_spawnp(&child, arguments[0], &actions, NULL, (char *const *)arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (fault != 0) {
        give_up("cannot run %s: %s", arguments[0], strerror(fault));
    }
    if (waitpid(child, &status, 0) != child || status != 0) {
        give_up("%s failed", arguments[0]);
    }
}

void run_probe(probe_driver driver, const char *probe, const char *argument, double *numbers,
               int count) {
    /* With its worker thread, Mesa 22.3's idle driver crashes in glBufferSubData. */
    const char *const command[] = {
        "env", "GALLIUM_NOOP=1",       "GALLIUM_THREAD=0", BENCH_PROGRAM, "--probe",
        probe, settings.backend->name, argument,           NULL};
    run_command(driver == IDLE_DRIVER ? command : command + 3);
    char line[256], *next = line;
    FILE *output = fopen(scratch_path("output"), "r");
    if (!output || !fgets(line, sizeof line, output)) {
        give_up("the probe %s printed nothing", probe);
    }
    fclose(output);
    for (int i = 0; i < count; i++) {
        numbers[i] = strtod(next, &next);
    }
}
