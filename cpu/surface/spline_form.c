#include "cpu/surface/spline_form.h"

#include "cpu/base/error.h"
#include "cpu/base/vector.h"
#include "cpu/spline/de_boor.h"

#include <string.h>

static size_t point_width(const kw_surface *surface) {
    return 4U + (surface->control.colors ? 4U : 0U) + (surface->uv ? 2U : 0U);
}

/* The first `width` values of a point. */
static void write_point(const kw_surface *surface, size_t index, size_t width, double *value) {
    const size_t uv_start = surface->control.colors ? 8 : 4;
    kwi_control_homogeneous(surface->control, index, (const double[3]){0}, value);
    for (size_t c = 4; surface->control.colors && c < 8 && c < width; c++) {
        value[c] = value[3] * surface->control.colors[4 * index + c - 4];
    }
    for (size_t c = uv_start; surface->uv && c < width; c++) {
        value[c] = value[3] * surface->uv[2 * index + c - uv_start];
    }
}

kw_status kwi_surface_to_spline(const kw_surface *surface, kw_direction direction,
                                kwi_spline *spline, kw_error *error) {
    KWI_TRY(kwi_check_direction(direction, error));
    const kwi_basis basis = surface->bases[direction];
    const size_t counts[2] = {surface->bases[0].count, surface->bases[1].count};
    const size_t across = counts[!direction], width = point_width(surface);
    KWI_TRY(kwi_spline_allocate(spline, basis.degree, basis.count, across * width, error));
    memcpy(spline->knots, basis.knots, kwi_knot_count(basis) * sizeof *spline->knots);
    for (size_t i = 0; i < basis.count * across; i++) {
        write_point(surface, kwi_grid_index(counts, (int)direction, i / across, i % across), width,
                    spline->values + i * width);
    }
    return KW_OK;
}

static void unweight(const double *values, size_t count, double weight, double *plain) {
    for (size_t c = 0; c < count; c++) {
        plain[c] =
            weight != 0 ? kwi_clamp(values[c] / weight, -KWI_MAX_ATTRIBUTE, KWI_MAX_ATTRIBUTE) : 0;
    }
}

static kw_status surface_of_spline(const kwi_spline *spline, const kw_surface *source,
                                   int direction, kw_surface **surface, kw_error *error) {
    const size_t across = source->bases[!direction].count, count = spline->count * across;
    const size_t width = point_width(source);
    double *points = kwi_allocate(count, width * sizeof *points);
    if (!points) {
        return KWI_NO_MEMORY(error);
    }
    double *weights = points + 3 * count, *colors = weights + count;
    double *uv = colors + (source->control.colors ? 4 * count : 0);
    kw_surface_desc desc = KW_SURFACE_DESC_INIT;
    kw_surface_describe(source, &desc);
    desc.degree[direction] = spline->degree;
    desc.point_count[direction] = spline->count;
    desc.knots[direction] =
        (kw_knots){.values = spline->knots, .count = kwi_knot_count(kwi_spline_basis(spline))};
    desc.points = points;
    desc.weights = weights;
    desc.homogeneous = true;
    desc.colors = source->control.colors ? colors : NULL;
    desc.uv = source->uv ? uv : NULL;
    for (size_t i = 0; i < count; i++) {
        const double *value = spline->values + i * width;
        const size_t to = kwi_grid_index(desc.point_count, direction, i / across, i % across);
        memcpy(points + 3 * to, value, 3 * sizeof *value);
        weights[to] = value[3];
        if (desc.colors) {
            unweight(value + 4, 4, value[3], colors + 4 * to);
        }
        if (desc.uv) {
            unweight(value + width - 2, 2, value[3], uv + 2 * to);
        }
    }
    const kw_status status = kw_surface_create(&desc, surface, error);
    free(points);
    return status;
}

kw_status kwi_surface_from_spline(kw_status status, kwi_spline *spline, const kw_surface *source,
                                  kw_direction direction, kw_surface **surface, kw_error *error) {
    *surface = NULL;
    status = kwi_name_direction(status, (int)direction, error);
    if (status == KW_OK) {
        status = surface_of_spline(spline, source, (int)direction, surface, error);
    }
    kwi_spline_free(spline);
    return status;
}

void kwi_surface_take_shape(kw_surface *surface, kw_surface *made) {
    free(surface->data);
    made->trims = surface->trims;
    made->edges = surface->edges;
    made->loop_ends = surface->loop_ends;
    made->labels = surface->labels;
    *surface = *made;
    free(made);
}

kw_status kwi_surface_take_spline(kw_status status, kwi_spline *spline, kw_surface *surface,
                                  kw_direction direction, kw_error *error) {
    kw_surface *made = NULL;
    KWI_TRY(kwi_surface_from_spline(status, spline, surface, direction, &made, error));
    kwi_surface_take_shape(surface, made);
    return KW_OK;
}

kw_status kwi_surface_iso_spline(const kw_surface *surface, int fixed, size_t span, double at,
                                 bool colored, kwi_spline *spline, kw_error *error) {
    const kwi_basis across = surface->bases[fixed], along = surface->bases[!fixed];
    const size_t counts[2] = {surface->bases[0].count, surface->bases[1].count};
    const size_t width = colored && surface->control.colors ? 8 : 4, p = (size_t)across.degree;
    KWI_TRY(kwi_spline_allocate(spline, along.degree, along.count, width, error));
    memcpy(spline->knots, along.knots, kwi_knot_count(along) * sizeof *spline->knots);
    for (size_t j = 0; j < along.count; j++) {
        double values[8 * KWI_MAX_ORDER];
        for (size_t i = 0; i <= p; i++) {
            write_point(surface, kwi_grid_index(counts, fixed, span - p + i, j), width,
                        values + i * width);
        }
        kwi_de_boor(across.degree, kwi_span_knots(across, span), at, values, width);
        values[3] = surface->control.weights ? values[3] : 1;
        memcpy(kwi_spline_value(spline, j), values, width * sizeof *values);
    }
    return KW_OK;
}
