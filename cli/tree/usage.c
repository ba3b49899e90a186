#include "cli/tree/usage.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

/* Below the ten digits to which lengths are printed. */
#define RIGID_TOLERANCE 1e-12

/* Entry (i, j) of A^T A, where A is the matrix's linear part. */
static double gram(const double matrix[16], size_t i, size_t j) {
    const double *a = matrix + 4 * i, *b = matrix + 4 * j;
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

bool is_rigid(const double matrix[16]) {
    for (size_t i = 0; i < 3; i++) {
        for (size_t j = 0; j <= i; j++) {
            if (!(fabs(gram(matrix, i, j) - (i == j)) <= RIGID_TOLERANCE)) {
                return false;
            }
        }
    }
    return true;
}

/* By Gershgorin's theorem, no eigenvalue of A^T A is above its largest absolute row sum. The bound
 * is exact for a rotation after a scaling along the axes. */
static double stretch_bound(const double matrix[16]) {
    double largest = 0;
    for (size_t i = 0; i < 3; i++) {
        largest = fmax(largest, fabs(gram(matrix, i, 0)) + fabs(gram(matrix, i, 1)) +
                                    fabs(gram(matrix, i, 2)));
    }
    return sqrt(largest);
}

static int compare_holders(const void *one, const void *other) {
    const uintptr_t a = (uintptr_t)((const holder_usage *)one)->holder;
    const uintptr_t b = (uintptr_t)((const holder_usage *)other)->holder;
    return (a > b) - (a < b);
}

holder_usage *usage_of(const usage_table *table, const kw_scene *holder) {
    holder_usage *found = bsearch(&(holder_usage){.holder = holder}, table->entries, table->count,
                                  sizeof *found, compare_holders);
    assert(found);
    return found;
}

static bool count_placement(void *table, const kw_placement *placement) {
    holder_usage *usage = usage_of(table, placement->part);
    usage->placements++;
    usage->visible += !placement->hidden;
    usage->rigid += !placement->hidden && is_rigid(placement->matrix);
    usage->stretch = fmax(usage->stretch, stretch_bound(placement->matrix));
    return true;
}

bool usage_table_make(const kw_scene *scene, usage_table *table) {
    table->count = holder_count(scene);
    table->entries = calloc(table->count, sizeof *table->entries);
    if (!table->entries) {
        return false;
    }
    for (size_t i = 0; i < table->count; i++) {
        table->entries[i] = (holder_usage){.holder = holder_at(scene, i), .index = i};
    }
    qsort(table->entries, table->count, sizeof *table->entries, compare_holders);
    kw_scene_visit(scene, count_placement, table);
    return true;
}

void usage_table_free(usage_table *table) {
    free(table->entries);
    *table = (usage_table){0};
}
