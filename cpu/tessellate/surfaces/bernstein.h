/* Polynomials in two variables, in the scaled Bernstein form: coefficient (i, j) multiplies
 * u^i (1-u)^(p-i) v^j (1-v)^(q-j), with no binomial factor. A product is then a convolution
 * (Farouki and Rajan, 1988), and where a denominator's coefficients are positive, a quotient of two
 * of one degree lies between the quotients of their coefficients. */
#ifndef KNOTWORK_TESSELLATE_SURFACES_BERNSTEIN_H
#define KNOTWORK_TESSELLATE_SURFACES_BERNSTEIN_H

#include "cpu/surface/surface.h"

enum {
    /* The patches whose products are taken: their cost goes with the square of this. */
    KWI_MOST_MULTIPLIED_POINTS = 64,
    /* A product of four such has under 16 times as many coefficients; any one patch fits too. */
    KWI_MOST_COEFFICIENTS = 16 * KWI_MOST_MULTIPLIED_POINTS
};

typedef struct kwi_polynomial {
    int degrees[2];
    double values[KWI_MOST_COEFFICIENTS]; /* row by row, as a net */
} kwi_polynomial;

/* Coordinate `axis` of a homogeneous net, less `origin` times the weight. */
void kwi_polynomial_of_net(const int degrees[2], const double *net, int axis, double origin,
                           kwi_polynomial *made);

/* Divides the binomial factors out, which leaves the Bezier control values. */
void kwi_polynomial_unscale(kwi_polynomial *polynomial);

/* The derivative, written at the same degrees. */
void kwi_polynomial_derive(const kwi_polynomial *given, int direction, kwi_polynomial *derivative);

/* a b - factor c d. The two products have the same degrees. */
void kwi_polynomial_cross(const kwi_polynomial *a, const kwi_polynomial *b, double factor,
                          const kwi_polynomial *c, const kwi_polynomial *d, kwi_polynomial *result);

#endif
