#include "cpu/reference/spans.h"

#include "cpu/spline/cox_de_boor.h"
#include "cpu/spline/de_boor.h"

#include <assert.h>
#include <string.h>

void kwi_project_spans(const kwi_projection *projection, const kw_surface *surface,
                       const size_t spans[2], kwi_projected_spans *projected) {
    if (projected->surface == surface && projected->spans[0] == spans[0] &&
        projected->spans[1] == spans[1]) {
        return;
    }
    projected->surface = surface;
    memcpy(projected->spans, spans, sizeof projected->spans);
    kwi_surface_span_net(surface, spans, (const double[3]){0}, projected->net);
    for (size_t i = 0; i < kwi_order_of(surface, KW_U) * kwi_order_of(surface, KW_V); i++) {
        kwi_project(projection, projected->net + 4 * i, projected->net + 4 * i);
    }
}

void kwi_spans_basis(const kwi_projected_spans *projected, int direction, double parameter,
                     int derivative, double *basis_values) {
    const kwi_basis basis = projected->surface->bases[direction];
    kwi_basis_values(basis.degree, kwi_span_knots(basis, projected->spans[direction]), parameter,
                     derivative, basis_values);
}

void kwi_weighted_sum(const double *basis_values, size_t count, const double *values, size_t width,
                      double *sum) {
    assert(width % 4 == 0);
    for (size_t c = 0; c < width; c += 4) {
        double part[4] = {0};
        for (size_t i = 0; i < count; i++) {
            for (size_t k = 0; k < 4; k++) {
                part[k] += basis_values[i] * values[i * width + c + k];
            }
        }
        memcpy(sum + c, part, sizeof part);
    }
}

void kwi_spans_row(const kwi_projected_spans *projected, double u, int derivative, double *row) {
    double basis_values[KWI_MAX_ORDER];
    kwi_spans_basis(projected, KW_U, u, derivative, basis_values);
    kwi_weighted_sum(basis_values, kwi_order_of(projected->surface, KW_U), projected->net,
                     4 * kwi_order_of(projected->surface, KW_V), row);
}

/* In pixels, and with depth at the same scale. False if it is lost in rounding, as at a pole. */
static bool find_normal(const kwi_projected_spans *projected, const kwi_frame *frame,
                        const double at[2], double normal[3]) {
    const size_t order = kwi_order_of(projected->surface, KW_V);
    double rows[2][4 * KWI_MAX_ORDER], basis_values[2][KWI_MAX_ORDER], point[4], tangents[2][4];
    for (int derivative = 0; derivative < 2; derivative++) {
        kwi_spans_row(projected, at[0], derivative, rows[derivative]);
        kwi_spans_basis(projected, KW_V, at[1], derivative, basis_values[derivative]);
    }
    kwi_weighted_sum(basis_values[0], order, rows[0], 4, point);
    const double unit = kwi_depth_of_pixel(frame, point[2] / point[3]);
    double longest = 0;
    for (int d = 0; d < 2; d++) {
        const double *knots = projected->surface->bases[d].knots + projected->spans[d];
        kwi_weighted_sum(basis_values[d], order, rows[!d], 4, tangents[d]);
        for (int c = 0; c < 3; c++) {
            tangents[d][c] = (tangents[d][c] - point[c] / point[3] * tangents[d][3]) *
                             (knots[1] - knots[0]) / (point[3] * (c == 2 ? unit : 1));
        }
        longest = kwi_max(longest, kwi_dot3(tangents[d], tangents[d]));
    }
    kwi_cross3(tangents[0], tangents[1], normal);
    return kwi_normalize3(normal) > 1e-7 * longest;
}

double kwi_spans_facing(const kwi_projected_spans *projected, const kwi_frame *frame,
                        const double at[2]) {
    double normal[3], inside[2];
    if (!find_normal(projected, frame, at, normal)) {
        for (int d = 0; d < 2; d++) {
            const double *knots = projected->surface->bases[d].knots + projected->spans[d];
            inside[d] = at[d] + 1e-5 * ((knots[0] + knots[1]) / 2 - at[d]);
        }
        (void)find_normal(projected, frame, inside, normal);
    }
    return normal[2];
}

void kwi_spans_sample(const kwi_projected_spans *projected, const double at[2], double point[4]) {
    const kwi_basis along = projected->surface->bases[KW_V];
    double row[4 * KWI_MAX_ORDER];
    kwi_spans_row(projected, at[0], 0, row);
    kwi_de_boor(along.degree, kwi_span_knots(along, projected->spans[1]), at[1], row, 4);
    memcpy(point, row, sizeof(double[4]));
}
