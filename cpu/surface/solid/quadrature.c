#include "cpu/surface/solid/quadrature.h"

#include <math.h>

enum {
    DEEPEST_HALVING = 14 /* only a singularity gets so far, and integrals are nested */
};

/* On [-1, 1]. Each node but 0, which is the last, counts with both signs. */
typedef struct node {
    double x, kronrod, gauss;
} node;

static const node five[] = {
    {0.92582009977255146, 98.0 / 495, 0}, {0.57735026918962576, 27.0 / 55, 1}, {0, 28.0 / 45, 0}};
static const node seven[] = {{0.96049126870802028, 0.10465622602646727, 0},
                             {0.77459666924148338, 0.26848808986833344, 5.0 / 9},
                             {0.43424374934680256, 0.40139741477596222, 0},
                             {0, 0.45091653865847414, 8.0 / 9}};

static void integrate(kwi_integrand_fn *integrand, const void *user, double from, double to,
                      kwi_precision precision, int depth, kwi_integral *sum) {
    const node *rule = precision.relative > 0 ? seven : five;
    const int count = precision.relative > 0 ? 7 : 5;
    const double half = (to - from) / 2, middle = from + half;
    kwi_integral fine = {0}, coarse = {0};
    for (int i = 0; i < count; i++) {
        const node *at = &rule[i / 2];
        const kwi_integral found = integrand(user, middle + half * (i % 2 ? -at->x : at->x));
        fine.magnitude += half * at->kronrod * found.magnitude;
        fine.value += half * at->kronrod * found.value;
        fine.error += fabs(half) * at->kronrod * found.error;
        coarse.magnitude += half * at->gauss * found.magnitude;
        coarse.value += half * at->gauss * found.value;
    }
    const double error = fabs(fine.value - coarse.value);
    if (precision.relative > 0 && depth < DEEPEST_HALVING &&
        error + fabs(fine.magnitude - coarse.magnitude) >
            precision.relative * fabs(fine.magnitude) + precision.absolute) {
        integrate(integrand, user, from, middle, precision, depth + 1, sum);
        integrate(integrand, user, middle, to, precision, depth + 1, sum);
        return;
    }
    sum->magnitude += fine.magnitude;
    sum->value += fine.value;
    sum->error += fine.error + error;
}

void kwi_integrate(kwi_integrand_fn *integrand, const void *user, double from, double to,
                   kwi_precision precision, kwi_integral *sum) {
    integrate(integrand, user, from, to, precision, 0, sum);
}
