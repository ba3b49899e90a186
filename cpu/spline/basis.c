#include "cpu/spline/basis.h"

#include "cpu/base/error.h"
#include "cpu/base/vector.h"
#include "cpu/spline/knots.h"

kw_status kwi_check_basis_degree(int degree, kw_error *error) {
    if (degree < 0 || degree > KW_MAX_DEGREE) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "degree %d is outside 0 to %d", degree,
                        KW_MAX_DEGREE);
    }
    return KW_OK;
}

kw_status kwi_check_derivative(int derivative, kw_error *error) {
    if (derivative < 0) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "there is no derivative of order %d", derivative);
    }
    return KW_OK;
}

kw_status kwi_basis_locate(kwi_basis basis, double *u, kw_side side, size_t *span,
                           kw_error *error) {
    KWI_TRY(kwi_accept_parameter(basis, u, error));
    *span = side == KW_FROM_LEFT ? kwi_find_span_left(basis, *u) : kwi_find_span(basis, *u);
    return KW_OK;
}

/* With no branch, for an even count. */
static inline bool are_inside(kwi_basis basis, const double *parameters, size_t count) {
    const double start = basis.knots[basis.degree], end = basis.knots[basis.count];
    typedef int lanes __attribute__((vector_size(sizeof(kwi_pair))));
    lanes inside = {-1, -1, -1, -1};
    for (size_t i = 0; i < count; i += 2) {
        const kwi_pair u = kwi_pair_at(parameters + i);
        inside &= (lanes)(u >= start) & (lanes)(u <= end);
    }
    return inside[0] & inside[2];
}

kw_status kwi_accept_parameters(kwi_basis basis, const double *parameters, size_t count,
                                kw_error *error) {
    enum {
        BLOCK = 16
    };
    for (size_t i = 0; i < count; i++) {
        while (count - i > BLOCK && are_inside(basis, parameters + i, BLOCK)) {
            i += BLOCK;
        }
        double u = parameters[i];
        if (kwi_accept_parameter(basis, &u, error) != KW_OK) {
            kwi_error_prefix(error, "index %zu", i);
            return KW_ERROR_DOMAIN;
        }
    }
    return KW_OK;
}

kw_status kwi_basis_read(const kw_basis *given, kwi_basis *basis, kw_error *error) {
    KWI_TRY(kwi_check_basis_degree(given->degree, error));
    const size_t order = (size_t)given->degree + 1, count = given->knots ? given->knot_count : 0;
    if (count < 2 * order) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "degree %d needs at least %zu knots, not %zu",
                        given->degree, 2 * order, count);
    }
    *basis = (kwi_basis){given->degree, count - order, given->knots};
    return kwi_basis_check(*basis, error);
}

kw_status kw_basis_greville(const kw_basis *given, double *abscissae, kw_error *error) {
    kwi_basis basis;
    KWI_TRY(kwi_basis_read(given, &basis, error));
    for (size_t i = 0; i < basis.count; i++) {
        abscissae[i] = kwi_greville(basis, i);
    }
    return KW_OK;
}
