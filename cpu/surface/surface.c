/* Making, copying and describing surfaces. */
#include "cpu/surface/surface.h"

#include "cpu/base/sized.h"

#include <math.h>

/* Allocates the block for the bases' counts, and points the arrays into it. */
static kw_status lay_out(kw_surface *surface, bool rational, bool colored, bool mapped,
                         kw_error *error) {
    const size_t count = kwi_surface_point_count(surface);
    const size_t knots[2] = {kwi_knot_count(surface->bases[0]), kwi_knot_count(surface->bases[1])};
    surface->data = kwi_allocate(
        knots[0] + knots[1] + count * (3U + rational + 4U * colored + 2U * mapped), sizeof(double));
    if (!surface->data) {
        return KWI_NO_MEMORY(error);
    }
    surface->bases[0].knots = surface->data;
    surface->bases[1].knots = surface->data + knots[0];
    double *points = surface->control.points = surface->data + knots[0] + knots[1];
    surface->control.weights = rational ? points + 3 * count : NULL;
    surface->control.colors = colored ? points + (3U + rational) * count : NULL;
    surface->uv = mapped ? points + (3U + rational + 4U * colored) * count : NULL;
    return KW_OK;
}

kw_status kwi_name_direction(kw_status status, int direction, kw_error *error) {
    if (status != KW_OK) {
        kwi_error_prefix(error, "along %c", "uv"[direction]);
    }
    return status;
}

kw_status kwi_check_direction(kw_direction direction, kw_error *error) {
    return direction == KW_U || direction == KW_V
               ? KW_OK
               : KWI_FAIL(error, KW_ERROR_ARGUMENT, "the direction %d is neither KW_U nor KW_V",
                          (int)direction);
}

/* A periodic direction repeats its first rows. */
static kw_status store_points(const kw_surface_desc *desc, const kw_curve_desc *flat,
                              kw_surface *surface, kw_error *error) {
    const size_t columns = surface->bases[1].count;
    for (size_t to = 0; to < kwi_surface_point_count(surface); to++) {
        const size_t from = to / columns % desc->point_count[0] * desc->point_count[1] +
                            to % columns % desc->point_count[1];
        KWI_TRY(kwi_control_store(flat, from, surface->control, to, error));
        for (size_t c = 0; desc->uv && c < 2; c++) {
            surface->uv[2 * to + c] = desc->uv[2 * from + c];
            if (!(fabs(desc->uv[2 * from + c]) <= KWI_MAX_ATTRIBUTE)) {
                return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                                "point %zu has the texture coordinate %s, which is not within 1e6",
                                from, KWI_NUMBER(desc->uv[2 * from + c]));
            }
        }
    }
    return KW_OK;
}

static kw_status fill(const kw_surface_desc *given, kw_surface *surface, kw_error *error) {
    kw_surface_desc desc;
    KWI_TRY(KWI_READ_SIZED(&desc, given, error));
    kwi_basis *bases = surface->bases;
    for (int d = 0; d < 2; d++) {
        bases[d].degree = desc.degree[d];
        KWI_TRY(kwi_name_direction(kwi_resolve_degree(&desc.knots[d], desc.point_count[d],
                                                      &bases[d].degree, &bases[d].count, error),
                                   d, error));
    }
    if (desc.point_count[0] > KW_MAX_POINTS / desc.point_count[1]) {
        return KWI_FAIL(error, KW_ERROR_LIMIT, "%zu by %zu points are past the limit of %d",
                        desc.point_count[0], desc.point_count[1], KW_MAX_POINTS);
    }
    if (!desc.points) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the surface has no points");
    }
    kw_curve_desc flat = {.dimension = desc.dimension,
                          .point_count = desc.point_count[0] * desc.point_count[1],
                          .points = desc.points,
                          .weights = desc.weights,
                          .homogeneous = desc.homogeneous,
                          .colors = desc.colors};
    bool rational = false;
    KWI_TRY(kwi_control_check(&flat, &rational, &surface->control.homogeneous, error));
    KWI_TRY(lay_out(surface, rational, desc.colors, desc.uv, error));
    for (int d = 0; d < 2; d++) {
        double *knots = surface->data + (bases[d].knots - surface->data);
        KWI_TRY(kwi_name_direction(
            kwi_knots_expand(&desc.knots[d], bases[d].degree, bases[d].count, knots, error), d,
            error));
    }
    KWI_TRY(store_points(&desc, &flat, surface, error));
    return kwi_surface_check_denominator(surface, error);
}

static kw_status hand_over(kw_status status, kw_surface *made, kw_surface **surface) {
    if (status != KW_OK) {
        kw_surface_destroy(made);
        made = NULL;
    }
    *surface = made;
    return status;
}

kw_status kw_surface_create(const kw_surface_desc *desc, kw_surface **surface, kw_error *error) {
    kw_surface *made = calloc(1, sizeof *made);
    return hand_over(made ? fill(desc, made, error) : KWI_NO_MEMORY(error), made, surface);
}

static void copy_values(double *to, const double *from, size_t count) {
    if (to && from) {
        memcpy(to, from, count * sizeof *to);
    }
}

static kw_status copy_content(const kw_surface *surface, kw_surface *copy, kw_error *error) {
    const kwi_control_points *control = &surface->control;
    const size_t count = kwi_surface_point_count(surface);
    KWI_TRY(lay_out(copy, control->weights, control->colors, surface->uv, error));
    copy_values(copy->data, surface->data, (size_t)(control->points - surface->data) + 3 * count);
    copy_values(copy->control.weights, control->weights, count);
    copy_values(copy->control.colors, control->colors, 4 * count);
    copy_values(copy->uv, surface->uv, 2 * count);
    for (size_t i = 0; i < surface->trims.count; i++) {
        KWI_TRY(kwi_curves_append(&copy->trims, &surface->trims.items[i], error));
    }
    for (size_t i = 0; i < surface->edges.count; i++) {
        KWI_TRY(kwi_curves_append(&copy->edges, &surface->edges.items[i], error));
    }
    const kwi_brep_labels *labels = &surface->labels;
    copy->labels =
        (kwi_brep_labels){labels->face, labels->face_count, labels->tolerance, labels->inward, {0}};
    for (size_t i = 0; i < labels->edges.count; i++) {
        if (!KWI_PUSH(copy->labels.edges, labels->edges.items[i])) {
            return KWI_NO_MEMORY(error);
        }
    }
    for (size_t i = 0; i < surface->loop_ends.count; i++) {
        if (!KWI_PUSH(copy->loop_ends, surface->loop_ends.items[i])) {
            return KWI_NO_MEMORY(error);
        }
    }
    return KW_OK;
}

kw_status kwi_surface_copy_into(const kw_surface *surface, kw_surface *copy, kw_error *error) {
    kw_surface made = {.bases = {surface->bases[0], surface->bases[1]},
                       .control = surface->control};
    const kw_status status = copy_content(surface, &made, error);
    if (status != KW_OK) {
        kwi_surface_release(&made);
    } else {
        *copy = made;
    }
    return status;
}

kw_status kw_surface_copy(const kw_surface *surface, kw_surface **copy, kw_error *error) {
    kw_surface *made = calloc(1, sizeof *made);
    return hand_over(made ? kwi_surface_copy_into(surface, made, error) : KWI_NO_MEMORY(error),
                     made, copy);
}

void kwi_surface_release(kw_surface *surface) {
    kwi_curves_truncate(&surface->trims, 0);
    kwi_curves_truncate(&surface->edges, 0);
    KWI_RELEASE(surface->trims);
    KWI_RELEASE(surface->edges);
    KWI_RELEASE(surface->loop_ends);
    KWI_RELEASE(surface->labels.edges);
    free(surface->data);
    surface->data = NULL;
}

void kw_surface_destroy(kw_surface *surface) {
    if (surface) {
        kwi_surface_release(surface);
        free(surface);
    }
}

void kw_surface_describe(const kw_surface *surface, kw_surface_desc *desc) {
    kw_surface_desc own = {.dimension = 3,
                           .points = surface->control.points,
                           .weights = surface->control.weights,
                           .homogeneous = surface->control.homogeneous,
                           .colors = surface->control.colors,
                           .uv = surface->uv};
    for (int d = 0; d < 2; d++) {
        const kwi_basis basis = surface->bases[d];
        own.degree[d] = basis.degree;
        own.point_count[d] = basis.count;
        own.knots[d] = (kw_knots){.values = basis.knots, .count = kwi_knot_count(basis)};
    }
    KWI_WRITE_SIZED(desc, &own);
}

void kw_surface_domain(const kw_surface *surface, kw_direction direction, double domain[2]) {
    const kwi_basis basis = surface->bases[direction != KW_U];
    domain[0] = basis.knots[basis.degree];
    domain[1] = basis.knots[basis.count];
}

size_t kw_surface_patch_count(const kw_surface *surface) {
    return kwi_span_count(surface->bases[0]) * kwi_span_count(surface->bases[1]);
}
