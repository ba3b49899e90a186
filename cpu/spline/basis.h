/* Checks of what a caller gives to the basis functions: the public kw_basis, which counts knots,
 * becomes a kwi_basis, which counts functions. */
#ifndef KNOTWORK_SPLINE_BASIS_H
#define KNOTWORK_SPLINE_BASIS_H

#include "cpu/spline/knots.h"

#include <knotwork/basis.h>

kw_status kwi_basis_read(const kw_basis *given, kwi_basis *basis, kw_error *error);

kw_status kwi_check_basis_degree(int degree, kw_error *error);
kw_status kwi_check_derivative(int derivative, kw_error *error);

/* Accepts u (kwi_accept_parameter), and finds its span on one side. */
kw_status kwi_basis_locate(kwi_basis basis, double *u, kw_side side, size_t *span, kw_error *error);

/* Refuses the first parameter that is outside the domain, with its index. */
kw_status kwi_accept_parameters(kwi_basis basis, const double *parameters, size_t count,
                                kw_error *error);

#endif
