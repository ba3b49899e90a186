/* Collects the results, and prints them as text, JSON or Markdown. */
#include "bench/backend.h"
#include "bench/bench.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct row {
    const char *subject; /* the peer, or what a figure is of */
    bool is_ratio, in_bytes;
    double ours, theirs, goal;
    const char *backend;
    char workload[NAME_SIZE], text[240];
} row;

static row rows[512];
static size_t row_count;

void give_up(const char *format, ...) {
    va_list values;
    va_start(values, format);
    fputs("bench: ", stderr);
    vfprintf(stderr, format, values);
    fputc('\n', stderr);
    va_end(values);
    exit(1);
}

void *allocate(size_t count, size_t size) {
    void *memory = calloc(count ? count : 1, size);
    if (!memory) {
        give_up("out of memory");
    }
    return memory;
}

static row *add_row(const char *workload, const row *given) {
    if (row_count == sizeof rows / sizeof *rows) {
        give_up("too many results");
    }
    row *made = &rows[row_count++];
    *made = *given;
    made->backend = settings.backend ? settings.backend->name : "none";
    /* A user's file name must not break out of a JSON string or a table, or steer a terminal. */
    snprintf(made->workload, sizeof made->workload, "%s", workload);
    for (char *c = made->workload; *c; c++) {
        *c = *c >= ' ' && *c <= '~' && !strchr("\"\\|`", *c) ? *c : '_';
    }
    return made;
}

void report_ratio(const char *workload, const char *peer, double ours, double theirs, double goal,
                  const char *note, ...) {
    row *made = add_row(
        workload, &(row){peer, .is_ratio = true, .ours = ours, .theirs = theirs, .goal = goal});
    va_list values;
    va_start(values, note);
    vsnprintf(made->text, sizeof made->text, note, values);
    va_end(values);
}

void report_memory_ratio(const char *workload, const char *peer, double our_bytes,
                         double their_bytes, double goal, const char *note) {
    report_ratio(workload, peer, our_bytes, their_bytes, goal, "%s", note);
    rows[row_count - 1].in_bytes = true;
}

void report_figure(const char *workload, const char *what, const char *value, ...) {
    row *made = add_row(workload, &(row){.subject = what});
    va_list values;
    va_start(values, value);
    vsnprintf(made->text, sizeof made->text, value, values);
    va_end(values);
}

typedef struct cell {
    char text[32];
} cell;

static cell duration(double seconds) {
    static const char *const units[] = {"s", "ms", "us", "ns"};
    int unit = 0;
    for (; seconds < 0.9995 && unit < 3; unit++) {
        seconds *= 1000;
    }
    cell made;
    snprintf(made.text, sizeof made.text, "%.3g %s", seconds, units[unit]);
    return made;
}

static cell megabytes(double bytes) {
    cell made;
    snprintf(made.text, sizeof made.text, "%.0f MB", bytes / 1e6);
    return made;
}

static void print_ratio(const row *result, bool markdown) {
    const double ratio = result->theirs / result->ours;
    cell goal = {""};
    if (result->goal > 0) {
        snprintf(goal.text, sizeof goal.text, "%g%s", result->goal,
                 ratio < result->goal ? ", missed" : "");
    }
    cell (*const amount)(double) = result->in_bytes ? megabytes : duration;
    printf(markdown ? "| `%s` | %s | `%s` | %s | %s | %.*f | %s | %s |\n"
                    : "%-25s %-8s %-11s %9s %9s %7.*f  %-12s %s\n",
           result->workload, result->backend, result->subject, amount(result->ours).text,
           amount(result->theirs).text, ratio < 10 ? 2 : 0, ratio, goal.text, result->text);
}

static void print_tables(bool markdown) {
    static const char *const headings[2][2] = {
        {"\nworkload                  back end peer         knotwork      peer   ratio  goal       "
         "  match",
         "\nFurther figures"},
        {"\n| Workload | Back end | Peer | knotwork | The peer | Ratio | Goal | Match |\n"
         "|---|---|---|--:|--:|--:|---|---|",
         "\n| Workload | Back end | Figure | Value |\n|---|---|---|---|"}};
    for (int figures = 0; figures < 2; figures++) {
        bool headed = false;
        for (const row *result = rows; result < rows + row_count; result++) {
            if (result->is_ratio == figures) {
                continue;
            }
            if (!headed) {
                puts(headings[markdown][figures]);
                headed = true;
            }
            if (figures) {
                printf(markdown ? "| `%s` | %s | %s | %s |\n" : "%-25s %-4s %s: %s\n",
                       result->workload, result->backend, result->subject, result->text);
            } else {
                print_ratio(result, markdown);
            }
        }
    }
}

static void print_json(void) {
    const char *separator = "";
    putchar('[');
    for (const row *result = rows; result < rows + row_count; result++) {
        if (result->is_ratio) {
            printf("%s\n  {\"workload\": \"%s\", \"backend\": \"%s\", \"peer\": \"%s\", \"ratio\": "
                   "%.3f}",
                   separator, result->workload, result->backend, result->subject,
                   result->theirs / result->ours);
            separator = ",";
        }
    }
    puts("\n]");
}

void report_print(report_style style) {
    if (style == REPORT_JSON) {
        print_json();
    } else {
        print_tables(style == REPORT_MARKDOWN);
    }
}
