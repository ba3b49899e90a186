/* Other processes, and the files that they share with this one. */
#ifndef KNOTWORK_BENCH_PROCESS_H
#define KNOTWORK_BENCH_PROCESS_H

/* A path in a temporary folder, which is removed at exit. It lasts as long as the program. */
const char *scratch_path(const char *name);

/* Runs a command, given as a list that ends in NULL, and gives up if it fails. */
void run_command(const char *const *arguments);

typedef enum probe_driver {
    REAL_DRIVER,
    IDLE_DRIVER /* Mesa accepts each call, and draws nothing */
} probe_driver;

/* Runs one of this program's probes in a new process, and reads the numbers that it prints. */
void run_probe(probe_driver driver, const char *probe, const char *argument, double *numbers,
               int count);

#endif
