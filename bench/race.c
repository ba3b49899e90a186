#include "bench/bench.h"

#include <stdlib.h>
#include <time.h>

/* A quick run stops a race once it has three turns and has taken this long. */
#define QUICK_SECONDS 1.0

static double now(clockid_t clock) {
    struct timespec time;
    clock_gettime(clock, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static int by_value(const void *first, const void *second) {
    const double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

static double median(double *values, int count) {
    qsort(values, (size_t)count, sizeof *values, by_value);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

double time_once(const side *runner, int turn) {
    const clockid_t clock = settings.quick ? CLOCK_PROCESS_CPUTIME_ID : CLOCK_MONOTONIC;
    const double start = now(clock);
    runner->run(runner->user, turn);
    return now(clock) - start;
}

void race(side *sides, int count, int turns) {
    double wall[MOST_SIDES][MOST_TURNS], thread[MOST_SIDES][MOST_TURNS];
    turns = turns < settings.most_turns ? turns : settings.most_turns;
    for (int i = 0; i < count; i++) {
        sides[i].run(sides[i].user, 0);
    }
    const double began = now(CLOCK_MONOTONIC);
    for (int turn = 0; turn < turns; turn++) {
        if (settings.quick && turn >= 3 && now(CLOCK_MONOTONIC) - began > QUICK_SECONDS) {
            turns = turn;
            break;
        }
        for (int i = 0; i < count; i++) {
            const double start = now(CLOCK_THREAD_CPUTIME_ID);
            wall[i][turn] = time_once(&sides[i], turn + 1);
            thread[i][turn] = now(CLOCK_THREAD_CPUTIME_ID) - start;
        }
    }
    for (int i = 0; i < count; i++) {
        sides[i].seconds = median(wall[i], turns);
        sides[i].thread_seconds = median(thread[i], turns);
    }
}
