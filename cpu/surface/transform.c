/* Maps of a surface in space, and of its parameters. Each works on a copy, so that a failure
 * changes nothing. */
#include "cpu/base/error.h"
#include "cpu/base/svd.h"
#include "cpu/spline/map.h"
#include "cpu/surface/spline_form.h"

#include <knotwork/reshape.h>
#include <knotwork/surface_ops.h>

#include <string.h>

static kw_status commit(kw_status status, kw_surface *copy, kw_surface *surface) {
    kwi_surface_release(status == KW_OK ? surface : copy);
    if (status == KW_OK) {
        *surface = *copy;
    }
    return status;
}

static kw_status map_curves(kwi_curves *curves, const char *kind, const double matrix[16],
                            kw_error *error) {
    for (size_t i = 0; i < curves->count; i++) {
        const kw_status status = kw_curve_transform(&curves->items[i], matrix, error);
        if (status != KW_OK) {
            kwi_error_prefix(error, "%s %zu", kind, i);
            return status;
        }
    }
    return KW_OK;
}

static kw_status map_points(kw_surface *surface, const double matrix[16], kw_error *error) {
    const size_t count = kwi_surface_point_count(surface);
    if (kwi_is_affine(matrix)) {
        const kwi_affine map = kwi_affine_of_matrix(matrix);
        surface->labels.tolerance *= surface->labels.face_count ? kwi_affine_stretch(&map) : 0;
        surface->labels.inward ^= kwi_affine_determinant(&map) < 0;
        return kwi_control_map_affine(surface->control, count, matrix, error);
    }
    double *points = kwi_control_map_projective(surface->control, count, matrix);
    if (!points) {
        return KWI_NO_MEMORY(error);
    }
    kw_surface_desc desc = KW_SURFACE_DESC_INIT;
    kw_surface_describe(surface, &desc);
    desc.points = points;
    desc.weights = points + 3 * count;
    desc.homogeneous = true;
    kw_surface *mapped = NULL;
    const kw_status status = kw_surface_create(&desc, &mapped, error);
    free(points);
    KWI_TRY(status);
    kwi_surface_take_shape(surface, mapped);
    surface->labels.face_count = 0; /* no one tolerance holds for its image */
    return KW_OK;
}

kw_status kw_surface_transform(kw_surface *surface, const double matrix[16], kw_error *error) {
    kw_surface copy;
    KWI_TRY(kwi_surface_copy_into(surface, &copy, error));
    kw_status status = map_points(&copy, matrix, error);
    if (status == KW_OK) {
        status = map_curves(&copy.edges, "edge", matrix, error);
    }
    return commit(status, &copy, surface);
}

static void transpose_values(const kw_surface *surface, const double *from, size_t width,
                             double *to) {
    const size_t rows = surface->bases[0].count, columns = surface->bases[1].count;
    for (size_t i = 0; from && to && i < rows * columns; i++) {
        memcpy(to + (i % columns * rows + i / columns) * width, from + i * width,
               width * sizeof *to);
    }
}

static void swap_side_labels(kw_surface *surface, size_t one, size_t other) {
    if (surface->trims.count == 0 && surface->labels.edges.count == 4) {
        uint32_t *sides = surface->labels.edges.items;
        const uint32_t first = sides[one];
        sides[one] = sides[other];
        sides[other] = first;
    }
}

kw_status kw_surface_transpose(kw_surface *surface, kw_error *error) {
    static const double swap[16] = {[1] = 1, [4] = 1, [10] = 1, [15] = 1};
    kw_surface copy;
    KWI_TRY(kwi_surface_copy_into(surface, &copy, error));
    double *knots = copy.data;
    for (int d = 0; d < 2; d++) {
        const kwi_basis basis = surface->bases[!d];
        memcpy(knots, basis.knots, kwi_knot_count(basis) * sizeof *knots);
        copy.bases[d] = (kwi_basis){basis.degree, basis.count, knots};
        knots += kwi_knot_count(basis);
    }
    transpose_values(surface, surface->control.points, 3, copy.control.points);
    transpose_values(surface, surface->control.weights, 1, copy.control.weights);
    transpose_values(surface, surface->control.colors, 4, copy.control.colors);
    transpose_values(surface, surface->uv, 2, copy.uv);
    copy.labels.inward ^= true;
    swap_side_labels(&copy, 0, 3);
    swap_side_labels(&copy, 1, 2);
    return commit(map_curves(&copy.trims, "trim curve", swap, error), &copy, surface);
}

static void reverse_values(const kw_surface *surface, kw_direction direction, double *values,
                           size_t width) {
    const size_t rows = surface->bases[0].count, columns = surface->bases[1].count;
    if (values && direction == KW_U) {
        kwi_reverse_rows(values, rows, columns * width);
    }
    for (size_t i = 0; values && direction == KW_V && i < rows; i++) {
        kwi_reverse_rows(values + i * columns * width, columns, width);
    }
}

kw_status kw_surface_reverse(kw_surface *surface, kw_direction direction, kw_error *error) {
    KWI_TRY(kwi_check_direction(direction, error));
    kw_surface copy;
    KWI_TRY(kwi_surface_copy_into(surface, &copy, error));
    const kwi_basis basis = copy.bases[direction];
    double mirror[16] = {[0] = 1, [5] = 1, [10] = 1, [15] = 1};
    mirror[direction == KW_U ? 0 : 5] = -1;
    mirror[12 + direction] = basis.knots[basis.degree] + basis.knots[basis.count];
    kwi_knots_reverse(copy.data + (basis.knots - copy.data), basis.degree, basis.count);
    reverse_values(&copy, direction, copy.control.points, 3);
    reverse_values(&copy, direction, copy.control.weights, 1);
    reverse_values(&copy, direction, copy.control.colors, 4);
    reverse_values(&copy, direction, copy.uv, 2);
    copy.labels.inward ^= true;
    swap_side_labels(&copy, direction == KW_U ? 1 : 0, direction == KW_U ? 3 : 2);
    return commit(map_curves(&copy.trims, "trim curve", mirror, error), &copy, surface);
}
