/* The Cox-de Boor recursion on one span, whose 2p knots are `knots` (kwi_span_knots). Piegl and
 * Tiller, The NURBS Book, algorithm A2.2 and equation 2.7. */
#ifndef KNOTWORK_SPLINE_COX_DE_BOOR_H
#define KNOTWORK_SPLINE_COX_DE_BOOR_H

/* From the k values of degree k-1 to the k+1 of degree k. With a different u in each step they are
 * the control points' coefficients in the blossom. */
static inline void kwi_cox_de_boor_step(int degree, const double *knots, int k, double u,
                                        double *coefficients) {
    double carried = 0;
    for (int j = 0; j < k; j++) {
        const double left = knots[degree - k + j], right = knots[degree + j],
                     lower = coefficients[j];
        coefficients[j] = carried + lower * ((right - u) / (right - left));
        carried = lower * ((u - left) / (right - left));
    }
    coefficients[k] = carried;
}

/* The p+1 basis functions that can be non-zero on the span, or their derivatives of one order. */
static inline void kwi_basis_values(int degree, const double *knots, double u, int derivative,
                                    double *values) {
    values[0] = derivative <= degree;
    for (int k = 1; k <= degree; k++) {
        if (k <= degree - derivative) {
            kwi_cox_de_boor_step(degree, knots, k, u, values);
            continue;
        }
        double carried = 0; /* N' = k (N[j-1] / its support - N[j] / its support) */
        for (int j = 0; j < k; j++) {
            const double slope = k * values[j] / (knots[degree + j] - knots[degree - k + j]);
            values[j] = carried - slope;
            carried = slope;
        }
        values[k] = carried;
    }
}

#endif
