#include "cpu/surface/tangents.h"

#include "cpu/spline/cox_de_boor.h"

/* The basis functions at one parameter. */
typedef struct basis_row {
    size_t first; /* the number of the first that can be non-zero */
    double values[KWI_MAX_ORDER], slopes[KWI_MAX_ORDER];
} basis_row;

/* Values and slopes both come from the functions of one degree less. Piegl and Tiller, The NURBS
 * Book, equations 2.5 and 2.7. */
static void evaluate_basis(kwi_basis basis, double u, basis_row *row) {
    const int p = basis.degree;
    const size_t span = kwi_find_span(basis, u);
    const double *knots = kwi_span_knots(basis, span);
    row->first = span - (size_t)p;
    row->values[0] = 1;
    for (int k = 1; k < p; k++) {
        kwi_cox_de_boor_step(p, knots, k, u, row->values);
    }
    double value = 0, slope = 0;
    for (int j = 0; j < p; j++) {
        const double lower = row->values[j] / (knots[p + j] - knots[j]);
        row->values[j] = value + lower * (knots[p + j] - u);
        row->slopes[j] = slope - p * lower;
        value = lower * (u - knots[j]);
        slope = p * lower;
    }
    row->values[p] = value;
    row->slopes[p] = slope;
}

/* The homogeneous value and slope of a row of control points. */
static inline void blend_row(kwi_control_points control, size_t first, int degree,
                             const basis_row *row, const double origin[3], double value[4],
                             double slope[4]) {
    kwi_pair sums[4] = {{0}};
    for (int j = 0; j <= degree; j++) {
        double point[4];
        kwi_control_homogeneous(control, first + (size_t)j, origin, point);
        const kwi_pair xy = {point[0], point[1]}, zw = {point[2], point[3]};
        sums[0] += row->values[j] * xy;
        sums[1] += row->values[j] * zw;
        sums[2] += row->slopes[j] * xy;
        sums[3] += row->slopes[j] * zw;
    }
    for (int half = 0; half < 2; half++) {
        kwi_pair_put(value + 2 * half, sums[half]);
        kwi_pair_put(slope + 2 * half, sums[2 + half]);
    }
}

/* With A = w S, S' = (A' - w' S) / w. */
kwi_tangents kwi_surface_tangents(const kw_surface *surface, const double at[2],
                                  const double origin[3]) {
    const kwi_basis *bases = surface->bases;
    basis_row u, v;
    evaluate_basis(bases[0], at[0], &u);
    evaluate_basis(bases[1], at[1], &v);
    double a[4] = {0}, au[4] = {0}, av[4] = {0};
    for (int i = 0; i <= bases[0].degree; i++) {
        double value[4], slope[4];
        blend_row(surface->control, (u.first + (size_t)i) * bases[1].count + v.first,
                  bases[1].degree, &v, origin, value, slope);
        for (int c = 0; c < 4; c++) {
            a[c] += u.values[i] * value[c];
            au[c] += u.slopes[i] * value[c];
            av[c] += u.values[i] * slope[c];
        }
    }
    kwi_tangents found;
    const double inverse = 1 / a[3];
    for (int c = 0; c < 3; c++) {
        found.point[c] = a[c] * inverse;
        found.su[c] = (au[c] - au[3] * found.point[c]) * inverse;
        found.sv[c] = (av[c] - av[3] * found.point[c]) * inverse;
    }
    return found;
}

void kwi_trim_tangent(const kw_curve *curve, double t, double at[2], double velocity[2]) {
    basis_row row;
    evaluate_basis(kwi_curve_basis(curve), t, &row);
    /* From one of the span's points, so that a coordinate that is constant comes out exactly. */
    const kwi_control_points control = kwi_curve_control(curve);
    double origin[3] = {0}, value[4], slope[4];
    kwi_control_position(control, row.first, origin);
    blend_row(control, row.first, curve->degree, &row, origin, value, slope);
    for (int d = 0; d < 2; d++) {
        const double offset = value[d] / value[3];
        at[d] = origin[d] + offset;
        velocity[d] = (slope[d] - slope[3] * offset) / value[3];
    }
}
