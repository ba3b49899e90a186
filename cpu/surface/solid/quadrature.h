/* Adaptive Gauss-Kronrod quadrature of two integrands at once (Piessens and others, QUADPACK,
 * 1983). The first is never negative, and sets the scale that both are held to. */
#ifndef KNOTWORK_SURFACE_SOLID_QUADRATURE_H
#define KNOTWORK_SURFACE_SOLID_QUADRATURE_H

typedef struct kwi_integral {
    double magnitude, value;
    double error; /* an estimate for `value`: that of the Gauss rule, so far above the true one */
} kwi_integral;

typedef kwi_integral kwi_integrand_fn(const void *user, double x);

/* An interval is halved until its error is under relative * |magnitude| + absolute. With a
 * `relative` of 0 none is, and the rule has 5 points in place of 7. */
typedef struct kwi_precision {
    double relative, absolute;
} kwi_precision;

/* Adds the integral from `from` to `to` to `sum`. */
void kwi_integrate(kwi_integrand_fn *integrand, const void *user, double from, double to,
                   kwi_precision precision, kwi_integral *sum);

#endif
