/* Gaussian elimination with row exchanges, which can double the band above the diagonal. */
#include "cpu/curve/make/banded.h"

#include "cpu/base/error.h"
#include "cpu/base/vector.h"

#include <stdlib.h>

kw_status kwi_banded_start(kwi_banded *system, size_t count, size_t half_bandwidth, bool cyclic,
                           kw_error *error) {
    *system = (kwi_banded){.count = count,
                           .half_bandwidth = cyclic ? 2 * half_bandwidth : half_bandwidth,
                           .cyclic = cyclic};
    system->entries = calloc(count, (3 * system->half_bandwidth + 1) * sizeof(double));
    system->right_sides = calloc(count, 3 * sizeof(double));
    return system->entries && system->right_sides ? KW_OK : KWI_NO_MEMORY(error);
}

void kwi_banded_free(kwi_banded *system) {
    free(system->entries);
    free(system->right_sides);
}

/* In the order 0, n-1, 1, n-2, ... a cyclic band is a plain one of twice the width. */
static size_t place_of(const kwi_banded *system, size_t index) {
    if (!system->cyclic) {
        return index;
    }
    return 2 * index < system->count ? 2 * index : 2 * (system->count - index) - 1;
}

/* A stored row, to be indexed by column. */
static double *row_at(const kwi_banded *system, size_t place) {
    return system->entries + (3 * place + 1) * system->half_bandwidth;
}

double *kwi_banded_entry(const kwi_banded *system, size_t row, size_t column) {
    return row_at(system, place_of(system, row)) + place_of(system, column);
}

double *kwi_banded_point(const kwi_banded *system, size_t row) {
    return system->right_sides + 3 * place_of(system, row);
}

static void exchange(double *a, double *b, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const double kept = a[i];
        a[i] = b[i];
        b[i] = kept;
    }
}

static void subtract_multiple(double *from, double factor, const double *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        from[i] -= factor * values[i];
    }
}

/* How many columns row k can have, from the diagonal on. */
static size_t width_at(const kwi_banded *system, size_t k) {
    return kwi_min_size(2 * system->half_bandwidth + 1, system->count - k);
}

/* Clears column k below the diagonal. False if it has no pivot. */
static bool eliminate(kwi_banded *system, size_t k) {
    const size_t end = kwi_min_size(k + system->half_bandwidth + 1, system->count);
    size_t best = k;
    for (size_t row = k + 1; row < end; row++) {
        best = fabs(row_at(system, row)[k]) > fabs(row_at(system, best)[k]) ? row : best;
    }
    double *pivot = row_at(system, k) + k;
    exchange(pivot, row_at(system, best) + k, width_at(system, k));
    exchange(system->right_sides + 3 * k, system->right_sides + 3 * best, 3);
    if (!(fabs(*pivot) > 0)) {
        return false;
    }
    for (size_t row = k + 1; row < end; row++) {
        const double factor = row_at(system, row)[k] / *pivot;
        subtract_multiple(row_at(system, row) + k, factor, pivot, width_at(system, k));
        subtract_multiple(system->right_sides + 3 * row, factor, system->right_sides + 3 * k, 3);
    }
    return true;
}

kw_status kwi_banded_solve(kwi_banded *system, kw_error *error) {
    for (size_t k = 0; k < system->count; k++) {
        if (!eliminate(system, k)) {
            return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the points do not determine one curve");
        }
    }
    for (size_t k = system->count; k--;) {
        const double *row = row_at(system, k) + k;
        double *point = system->right_sides + 3 * k;
        for (size_t ahead = 1; ahead < width_at(system, k); ahead++) {
            subtract_multiple(point, row[ahead], point + 3 * ahead, 3);
        }
        for (int c = 0; c < 3; c++) {
            point[c] /= row[0];
        }
    }
    return KW_OK;
}
