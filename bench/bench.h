/* What the workloads share: timing in turns, the report, and giving up. */
#ifndef KNOTWORK_BENCH_BENCH_H
#define KNOTWORK_BENCH_BENCH_H

#include <knotwork/core.h>

/* What the command line asks for. Only main.c writes it. */
typedef struct bench_settings {
    const struct backend *backend; /* of the workload that is running; NULL if that draws nothing */
    const char *file;              /* part-orbit's, in place of the samples; or NULL */
    const char *picture_folder;    /* or NULL */
    int most_turns;
    bool quick;
} bench_settings;
extern bench_settings settings;

/* One competitor. `turn` counts from 0, and moves the camera. */
typedef struct side {
    void (*run)(void *user, int turn);
    void *user;
    double seconds;        /* the median, which race sets */
    double thread_seconds; /* the same for the calling thread's CPU time */
} side;

enum {
    MOST_SIDES = 8,
    MOST_TURNS = 301,
    NAME_SIZE = 80 /* of a row's workload, which may have a colon and a file's name */
};

/* Warms each side up, then runs them in turns, so that a change in the load falls on all. A quick
 * run takes the processor time of all threads, which other load disturbs less. */
void race(side *sides, int count, int turns);

double time_once(const side *runner, int turn);

typedef enum report_style {
    REPORT_TEXT,
    REPORT_JSON,
    REPORT_MARKDOWN
} report_style;

/* `goal` is the least ratio aimed at, or 0. The note says how the sides were matched. */
void report_ratio(const char *workload, const char *peer, double ours, double theirs, double goal,
                  const char *note, ...) __attribute__((format(printf, 6, 7)));
void report_memory_ratio(const char *workload, const char *peer, double our_bytes,
                         double their_bytes, double goal, const char *note);
void report_figure(const char *workload, const char *what, const char *value, ...)
    __attribute__((format(printf, 3, 4)));
void report_print(report_style style);

/* A figure from a side that failed would be a lie, so any failure ends the run. */
_Noreturn void give_up(const char *format, ...) __attribute__((format(printf, 1, 2)));
void *allocate(size_t count, size_t size);

/* For calls that take `&error` last. */
#define MUST(function, ...)                                                                        \
    do {                                                                                           \
        kw_error cause;                                                                            \
        if (function(__VA_ARGS__, &cause) != KW_OK) {                                              \
            give_up("%s: %s", #function, cause.message);                                           \
        }                                                                                          \
    } while (0)

#endif
