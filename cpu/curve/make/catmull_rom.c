/* Catmull-Rom as a cubic with a double knot at each point. The two control points beside a point
 * lie along its derivative, a third of the way into each span. */
#include "cpu/curve/make/methods.h"

/* The derivative at point k: that of the parabola through it and its neighbours (Barry and Goldman,
 * 1988). A phantom neighbour goes on with the end chord, and a repeated one stands still. */
static void velocity_at(const kw_fit_desc *desc, const kwi_sites *sites, size_t k,
                        double velocity[3]) {
    const size_t n = sites->count - 1;
    const bool at_end = !desc->closed && (k == 0 || k == n);
    if (at_end && kwi_fit_end_velocity(desc, sites, k == 0, velocity)) {
        return;
    }
    const kwi_site *in = sites->items + (k > 0 ? k - 1 : at_end ? 0 : n - 1);
    const kwi_site *out = sites->items + (k < n ? k : at_end ? n - 1 : 0);
    const double before = in[1].u - in->u, after = out[1].u - out->u;
    const double scale = at_end && desc->ends == KW_ENDS_REPEATED ? 0.5 : 1;
    for (int c = 0; c < 3; c++) {
        const double slope_in = (in[1].point[c] - in->point[c]) / before;
        const double slope_out = (out[1].point[c] - out->point[c]) / after;
        velocity[c] = scale * (after * slope_in + before * slope_out) / (before + after);
    }
}

kw_status kwi_catmull_rom(const kw_fit_desc *desc, const kwi_sites *sites, kwi_spline *spline,
                          kw_error *error) {
    if (desc->degree != 0 && desc->degree != 3) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "a Catmull-Rom curve has degree 3, not %d",
                        desc->degree);
    }
    const size_t n = sites->count - 1;
    const kwi_site *site = sites->items;
    const double lead_in = desc->closed ? site[n].u - site[n - 1].u : 0;
    const double lead_out = desc->closed ? site[1].u : 0;
    KWI_TRY(kwi_spline_allocate(spline, 3, 2 * n + 2, 3, error));
    double *t = spline->knots;
    t[0] = t[1] = 0 - lead_in;
    t[2 * n + 4] = t[2 * n + 5] = site[n].u + lead_out;
    for (size_t k = 0; k <= n; k++) {
        const double before = k > 0 ? site[k].u - site[k - 1].u : lead_in;
        const double after = k < n ? site[k + 1].u - site[k].u : lead_out;
        double velocity[3];
        velocity_at(desc, sites, k, velocity);
        t[2 * k + 2] = t[2 * k + 3] = site[k].u;
        for (size_t c = 0; c < 3; c++) {
            spline->values[6 * k + c] = site[k].point[c] - before / 3 * velocity[c];
            spline->values[6 * k + 3 + c] = site[k].point[c] + after / 3 * velocity[c];
        }
    }
    return KW_OK;
}
