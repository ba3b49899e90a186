/* The zero set of a polynomial in Bernstein form on the unit square, as branches.
 *
 * The square is halved until the polynomial is monotone one way in each cell. There the zero set is
 * a graph over the other parameter, which can end only on the cell's border, so no closed loop is
 * missed (Sederberg and Meyers, "Loop detection in surface patch intersections", 1988). Zero counts
 * as negative, which leaves a curve along a border to just one of the two sides. */
#ifndef KNOTWORK_TESSELLATE_CONTOURS_ZERO_SET_H
#define KNOTWORK_TESSELLATE_CONTOURS_ZERO_SET_H

#include "cpu/surface/surface.h"

enum {
    KWI_MOST_ZERO_SET_ORDER = 3 * KW_MAX_DEGREE /* that of a patch's tangent planes */
};

/* It lasts as long as the call that gave it. */
typedef struct kwi_branch {
    int degrees[2];
    const double *values; /* over the cell, row by row, each times its two binomial coefficients */
    kwi_region cell;      /* in the unit square */
    int along;      /* the direction whose parameter t runs along it, from 0 to 1 in the cell */
    double ends[2]; /* of t */
    /* In the cell around a singular point, a straight line between two places stands for it. */
    bool is_straight;
    double line[2][2];
} kwi_branch;

typedef void kwi_branch_fn(void *user, const kwi_branch *branch);
typedef KWI_ARRAY(double) kwi_zero_set_memory;

/* `values` are the Bernstein coefficients, row by row. False if memory runs out. */
bool kwi_zero_set_find(const int degrees[2], const double *values, kwi_zero_set_memory *memory,
                       kwi_branch_fn *visit, void *user);

/* The place in the unit square at t. */
void kwi_branch_place(const kwi_branch *branch, double t, double place[2]);

/* The polynomial at the point of the cell that is nearest to a place of the unit square. `t` gets
 * that point's. */
double kwi_branch_value(const kwi_branch *branch, const double place[2], double *t);

/* n choose 0 to n choose n. */
void kwi_binomials(int degree, double *binomials);

/* A root between two places whose values differ in sign, by regula falsi as Anderson and
 * Bjorck amended it (1973). */
typedef double kwi_scalar_fn(const void *user, double x);
double kwi_bracketed_root(kwi_scalar_fn *function, const void *user, const double places[2],
                          const double values[2]);

#endif
