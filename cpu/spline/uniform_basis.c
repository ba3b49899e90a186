/* What is special to evenly spaced knots. */
#include "cpu/base/error.h"
#include "cpu/spline/basis.h"
#include "cpu/spline/cox_de_boor.h"

#include <math.h>

/* Row k has the Taylor coefficients at the span's start: the k-th derivatives over k!. */
kw_status kw_uniform_matrix(int degree, double *matrix, kw_error *error) {
    KWI_TRY(kwi_check_basis_degree(degree, error));
    double knots[2 * KW_MAX_DEGREE], factorial = 1;
    for (int i = 0; i < 2 * KW_MAX_DEGREE; i++) {
        knots[i] = i + 1 - degree;
    }
    for (int k = 0; k <= degree; k++, matrix += degree + 1) {
        kwi_basis_values(degree, knots, 0, k, matrix);
        for (int j = 0; j <= degree; j++) {
            matrix[j] /= factorial;
        }
        factorial *= k + 1;
    }
    return KW_OK;
}

/* mask[k] = (p+1 choose k) / 2^p */
kw_status kw_two_scale_mask(int degree, double *mask, kw_error *error) {
    KWI_TRY(kwi_check_basis_degree(degree, error));
    mask[0] = ldexp(1, -degree);
    for (int k = 1; k <= degree + 1; k++) {
        mask[k] = mask[k - 1] * (degree + 2 - k) / k;
    }
    return KW_OK;
}
