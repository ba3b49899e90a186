/* Linear systems whose entries lie near the diagonal, solved in linear time. */
#ifndef KNOTWORK_CURVE_MAKE_BANDED_H
#define KNOTWORK_CURVE_MAKE_BANDED_H

#include <knotwork/core.h>

/* A X = B, where each row of X and of B is a point of 3 coordinates. */
typedef struct kwi_banded {
    size_t count, half_bandwidth; /* the unknowns, and the entries to each side of the diagonal */
    bool cyclic;                  /* the band wraps round the corners, as for a closed curve */
    double *entries;              /* of A: 3 half_bandwidth + 1 a row, with room for pivoting */
    double *right_sides;          /* B, and then X */
} kwi_banded;

/* Makes a system of zeros. Entries may lie up to `half_bandwidth` columns from the diagonal; in a
 * cyclic system the columns wrap around. Free it even after a failure. */
kw_status kwi_banded_start(kwi_banded *system, size_t count, size_t half_bandwidth, bool cyclic,
                           kw_error *error);
void kwi_banded_free(kwi_banded *system);

double *kwi_banded_entry(const kwi_banded *system, size_t row, size_t column);

/* A row of B and, once the system is solved, of X. */
double *kwi_banded_point(const kwi_banded *system, size_t row);

kw_status kwi_banded_solve(kwi_banded *system, kw_error *error);

#endif
