/* All that the command asks of the operating system. Each system has one file that defines these
 * functions, and the rest of cli/ is plain C. */
#ifndef KNOTWORK_CLI_SYSTEM_SYSTEM_H
#define KNOTWORK_CLI_SYSTEM_SYSTEM_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum {
    PATH_SIZE = 4096 /* Linux's PATH_MAX, the largest among the usual systems */
};

/* Makes text UTF-8 whatever the user's locale, and makes a write to a closed pipe or past the limit
 * on file size an error that can be cleaned up after, where it would end the process. */
void system_set_up_process(void);

/* Before work that will take some tens of megabytes, gives the heap large pages where it can. Page
 * faults are otherwise a seventh of the time to draw a file. Only what is used takes memory. */
void system_grow_heap(void);

/* Keeps graphics drivers from printing errors that are none. It sets the environment, so call it
 * before starting a thread. */
void system_silence_drivers(void);

/* Whether this process can reach a graphics processor. It loads no driver. */
bool system_has_gpu(void);

bool system_stderr_is_terminal(void);

/* The bytes of the UTF-8 character that starts the text, or 0 if it is broken or not printable. */
size_t system_printable_length(const char *text, size_t size, uint32_t *character);

/* What follows the path's folders. */
const char *system_file_name(const char *path);

/* What a path names, after links. All is zero if it names nothing. */
typedef struct file_info {
    bool exists, is_folder, is_readable;
    uint64_t size; /* in bytes */
} file_info;

file_info system_file_info(const char *path);

/* Whether `output` is a regular file, and is `input` under any name. NULL is standard input. */
bool system_is_same_file(const char *input, const char *output);

/* A stream that grows in memory, or NULL. The second function brings `bytes` and `size` up to date.
 * The caller frees `bytes` after closing it. */
FILE *system_open_memory_stream(char **bytes, size_t *size);
bool system_flush_memory_stream(FILE *stream, char **bytes, size_t *size);

/* Runs `background` on a new thread and `foreground` on this one, and waits for both. False, with
 * neither run, if there is no thread to be had. */
typedef void task_fn(void *user);
bool system_run_together(task_fn *background, task_fn *foreground, void *user);

/* Of the running command, past any link to it. It has a folder. */
bool system_command_path(char path[PATH_SIZE]);

/* Between the folders of a variable such as PATH. */
extern const char system_path_list_separator[];

/* The address of a module's symbol; or NULL, and `cause` says why. The module is never unloaded,
 * since its threads and the libraries that it brings may outlast the call. */
void *system_load_symbol(const char *path, const char *symbol, const char **cause);

#endif
