/* The least distance between two features. Their trees of boxes are descended together, nearest
 * first. On each pair of cells that may hold the answer, half the squared distance is minimised by
 * Newton's method with Levenberg's damping, inside the cells' bounds (Nocedal and Wright, Numerical
 * Optimization, 3.4 and 16.7). */
#include "cpu/base/error.h"
#include "cpu/surface/feature/cells.h"

#define DIFFERENCE 1e-6 /* the step that the Hessian is taken over */
#define SETTLED 1e-12   /* a step of the parameters that is not worth taking */

enum {
    MAX_UNKNOWNS = 4,
    SEEDS = 3, /* for each pair of cells, which may have several local minima */
    MAX_STEPS = 80
};

typedef struct cell_pair {
    const kwi_cells *owners[2];
    const kwi_cell *cells[2];
    int unknowns; /* the first cell's parameters, and then the second's */
} cell_pair;

typedef struct trial {
    double at[MAX_UNKNOWNS], gradient[MAX_UNKNOWNS];
    double points[2][3], distance;
} trial;

static void evaluate(const cell_pair *pair, trial *now) {
    const int split = pair->cells[0]->dimension;
    double tangents[MAX_UNKNOWNS][3], apart[3];
    for (int k = 0; k < 2; k++) {
        kwi_cell_evaluate(pair->owners[k], pair->cells[k], now->at + k * split, now->points[k],
                          tangents + k * split);
    }
    kwi_subtract3(now->points[0], now->points[1], apart);
    now->distance = kwi_length3(apart);
    for (int i = 0; i < pair->unknowns; i++) {
        now->gradient[i] = (i < split ? 1 : -1) * kwi_dot3(tangents[i], apart);
    }
}

/* Each row ends with the negative gradient. A parameter that is pressed against a bound has a row
 * and a column of zeros. Returns the largest entry on the diagonal. */
static double newton_system(const cell_pair *pair, const trial *now,
                            double rows[MAX_UNKNOWNS][MAX_UNKNOWNS + 1]) {
    const int n = pair->unknowns;
    bool held[MAX_UNKNOWNS];
    double largest = 0;
    for (int i = 0; i < n; i++) {
        held[i] = now->gradient[i] > 0 ? now->at[i] == 0 : now->at[i] == 1;
    }
    for (int i = 0; i < n; i++) {
        const double step = now->at[i] < 0.5 ? DIFFERENCE : -DIFFERENCE;
        trial beside = *now;
        beside.at[i] += step;
        evaluate(pair, &beside);
        for (int j = 0; j < n; j++) {
            rows[i][j] = held[i] || held[j] ? 0 : (beside.gradient[j] - now->gradient[j]) / step;
        }
        rows[i][n] = held[i] ? 0 : -now->gradient[i];
        largest = kwi_max(largest, kwi_max(fabs(rows[i][i]), fabs(rows[i][n])));
    }
    return largest;
}

/* Gaussian elimination. False unless the damped matrix is positive definite. */
static bool solve(int n, double system[MAX_UNKNOWNS][MAX_UNKNOWNS + 1], double damping,
                  double step[MAX_UNKNOWNS]) {
    double rows[MAX_UNKNOWNS][MAX_UNKNOWNS + 1];
    memcpy(rows, system, sizeof rows);
    for (int i = 0; i < n; i++) {
        rows[i][i] += damping;
        if (!(rows[i][i] > 0)) {
            return false;
        }
        for (int below = i + 1; below < n; below++) {
            const double factor = rows[below][i] / rows[i][i];
            for (int j = i; j <= n; j++) {
                rows[below][j] -= factor * rows[i][j];
            }
        }
    }
    for (int i = n; i-- > 0;) {
        step[i] = rows[i][n];
        for (int j = i + 1; j < n; j++) {
            step[i] -= rows[i][j] * step[j];
        }
        step[i] /= rows[i][i];
    }
    return true;
}

static void descend(const cell_pair *pair, trial *now) {
    double rows[MAX_UNKNOWNS][MAX_UNKNOWNS + 1] = {{0}}, damping = 1e-6;
    evaluate(pair, now);
    double scale = newton_system(pair, now, rows);
    for (int round = 0; round < MAX_STEPS && scale > 0; round++) {
        double step[MAX_UNKNOWNS], longest = 0;
        if (!solve(pair->unknowns, rows, damping * scale, step)) {
            damping *= 10;
            continue;
        }
        trial next = *now;
        for (int i = 0; i < pair->unknowns; i++) {
            next.at[i] = kwi_clamp(now->at[i] + step[i], 0, 1);
            longest = kwi_max(longest, fabs(step[i]));
        }
        if (longest < SETTLED) {
            return;
        }
        evaluate(pair, &next);
        if (next.distance < now->distance) {
            *now = next;
            scale = newton_system(pair, now, rows);
            damping /= 10;
        } else {
            damping *= 100;
        }
    }
}

static void search_cells(const cell_pair *pair, kw_comparison *best) {
    kwi_cell_samples samples[2];
    kwi_cell_sample(pair->owners[0], pair->cells[0], &samples[0]);
    kwi_cell_sample(pair->owners[1], pair->cells[1], &samples[1]);
    const int split = pair->cells[0]->dimension, columns = samples[1].count;
    trial seeds[SEEDS];
    for (int k = 0; k < SEEDS; k++) {
        seeds[k] = (trial){.distance = INFINITY};
    }
    for (int i = 0; i < samples[0].count * columns; i++) {
        trial seed = {.distance = kwi_distance3(samples[0].points[i / columns],
                                                samples[1].points[i % columns])};
        memcpy(seed.at, samples[0].at[i / columns], sizeof(double[2]));
        memcpy(seed.at + split, samples[1].at[i % columns], sizeof(double[2]));
        for (int k = SEEDS; k-- > 0 && seed.distance < seeds[k].distance;) {
            if (k + 1 < SEEDS) {
                seeds[k + 1] = seeds[k];
            }
            seeds[k] = seed;
        }
    }
    for (trial *now = seeds; now < seeds + SEEDS; now++) {
        if (!(now->distance - samples[0].step - samples[1].step < best->distance)) {
            return;
        }
        descend(pair, now);
        if (now->distance < best->distance &&
            kwi_cell_keeps(pair->owners[0], pair->cells[0], now->at) &&
            kwi_cell_keeps(pair->owners[1], pair->cells[1], now->at + split)) {
            best->distance = now->distance;
            memcpy(best->points, now->points, sizeof best->points);
        }
    }
}

typedef struct cell_run {
    const kwi_cell *first;
    size_t count;
    const kwi_box *box;
} cell_run;

static double gap_between(const kwi_box *a, const kwi_box *b) {
    double gaps[3];
    for (int c = 0; c < 3; c++) {
        gaps[c] = kwi_max(0, kwi_max(a->low[c] - b->high[c], b->low[c] - a->high[c]));
    }
    return kwi_length3(gaps);
}

static void search_runs(const kwi_cells owners[2], const cell_run runs[2], kw_comparison *best) {
    if (!(gap_between(runs[0].box, runs[1].box) < best->distance)) {
        return;
    }
    const int k = runs[1].count > runs[0].count;
    const size_t half = runs[k].count / 2;
    if (half == 0) {
        const cell_pair pair = {{&owners[0], &owners[1]},
                                {runs[0].first, runs[1].first},
                                runs[0].first->dimension + runs[1].first->dimension};
        search_cells(&pair, best);
        return;
    }
    const cell_run halves[2] = {
        {runs[k].first, half, runs[k].box + 1},
        {runs[k].first + half, runs[k].count - half, runs[k].box + 2 * half}};
    const int nearer =
        gap_between(halves[1].box, runs[!k].box) < gap_between(halves[0].box, runs[!k].box);
    for (int i = 0; i < 2; i++) {
        cell_run next[2] = {runs[0], runs[1]};
        next[k] = halves[i ^ nearer];
        search_runs(owners, next, best);
    }
}

kw_status kwi_least_distance(const kw_feature *first, const kw_feature *second,
                             kw_comparison *comparison, kw_error *error) {
    kwi_cells owners[2] = {{0}};
    kw_status status = kwi_cells_make(first, &owners[0], error);
    status = status == KW_OK ? kwi_cells_make(second, &owners[1], error) : status;
    comparison->distance = INFINITY;
    if (status == KW_OK && owners[0].list.count > 0 && owners[1].list.count > 0) {
        const cell_run all[2] = {{owners[0].list.items, owners[0].list.count, owners[0].boxes},
                                 {owners[1].list.items, owners[1].list.count, owners[1].boxes}};
        search_runs(owners, all, comparison);
    }
    kwi_cells_free(&owners[0]);
    kwi_cells_free(&owners[1]);
    KWI_TRY(status);
    return comparison->distance < INFINITY
               ? KW_OK
               : KWI_FAIL(error, KW_ERROR_ARGUMENT, "the trim loops keep nothing of a face");
}
