#include "cpu/tessellate/surfaces/bernstein.h"

#include <assert.h>

/* Multiplies each coefficient by its two binomial factors, or divides it. */
static void apply_binomials(kwi_polynomial *polynomial, bool divides) {
    const int *degrees = polynomial->degrees;
    double *value = polynomial->values, row_factor = 1;
    for (int i = 0; i <= degrees[0]; i++) {
        double factor = row_factor;
        for (int j = 0; j <= degrees[1]; j++, value++) {
            *value = divides ? *value / factor : *value * factor;
            factor = factor * (degrees[1] - j) / (j + 1);
        }
        row_factor = row_factor * (degrees[0] - i) / (i + 1);
    }
}

void kwi_polynomial_of_net(const int degrees[2], const double *net, int axis, double origin,
                           kwi_polynomial *made) {
    memcpy(made->degrees, degrees, sizeof made->degrees);
    for (size_t i = 0; i < kwi_patch_point_count(degrees); i++, net += 4) {
        made->values[i] = net[axis] - origin * net[3];
    }
    apply_binomials(made, false);
}

void kwi_polynomial_unscale(kwi_polynomial *polynomial) {
    apply_binomials(polynomial, true);
}

/* At degree n-1 the coefficients are (i+1) a[i+1] - (n-i) a[i]. Times t + (1-t), each is added to
 * the next. */
void kwi_polynomial_derive(const kwi_polynomial *given, int direction, kwi_polynomial *derivative) {
    const int n = given->degrees[direction], stride = direction == KW_U ? given->degrees[1] + 1 : 1;
    const double *a = given->values;
    double *value = derivative->values;
    memcpy(derivative->degrees, given->degrees, sizeof given->degrees);
    for (int row = 0; row <= given->degrees[0]; row++) {
        for (int column = 0; column <= given->degrees[1]; column++, a++) {
            const int i = direction == KW_U ? row : column;
            *value++ = (i < n ? (i + 1) * a[stride] : 0) + (2 * i - n) * a[0] -
                       (i > 0 ? (n - i + 1) * a[-stride] : 0);
        }
    }
}

void kwi_polynomial_cross(const kwi_polynomial *a, const kwi_polynomial *b, double factor,
                          const kwi_polynomial *c, const kwi_polynomial *d,
                          kwi_polynomial *result) {
    const int row = a->degrees[1] + 1, short_row = b->degrees[1] + 1,
              long_row = row + short_row - 1;
    result->degrees[0] = a->degrees[0] + b->degrees[0];
    result->degrees[1] = long_row - 1;
    assert(kwi_patch_point_count(result->degrees) <= KWI_MOST_COEFFICIENTS);
    memset(result->values, 0, kwi_patch_point_count(result->degrees) * sizeof(double));
    for (int k = 0; k <= b->degrees[0]; k++) {
        for (int l = 0; l < short_row; l++) {
            const double one = b->values[k * short_row + l],
                         other = factor * d->values[k * short_row + l];
            for (int i = 0; i <= a->degrees[0]; i++) {
                double *sum = result->values + (i + k) * long_row + l;
                for (int j = 0; j < row; j++) {
                    sum[j] += one * a->values[i * row + j] - other * c->values[i * row + j];
                }
            }
        }
    }
}
