/* Making, copying and describing curves. */
#include "cpu/curve/curve.h"

#include "cpu/base/array.h"
#include "cpu/base/sized.h"

static size_t value_count(const kw_curve *curve) {
    return kwi_knot_count(kwi_curve_basis(curve)) +
           curve->count * (3U + curve->rational + 4U * curve->colored);
}

static kw_status fill(const kw_curve_desc *given, kw_curve *curve, kw_error *error) {
    kw_curve_desc desc;
    KWI_TRY(KWI_READ_SIZED(&desc, given, error));
    curve->degree = desc.degree;
    KWI_TRY(
        kwi_resolve_degree(&desc.knots, desc.point_count, &curve->degree, &curve->count, error));
    if (!desc.points) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the curve has no points");
    }
    KWI_TRY(kwi_control_check(&desc, &curve->rational, &curve->homogeneous, error));
    curve->colored = desc.colors != NULL;
    curve->data = kwi_allocate(value_count(curve), sizeof *curve->data);
    if (!curve->data) {
        return KWI_NO_MEMORY(error);
    }
    KWI_TRY(kwi_knots_expand(&desc.knots, curve->degree, curve->count, curve->data, error));
    for (size_t i = 0, from = 0; i < curve->count; i++, from++) {
        from = from < desc.point_count ? from : 0; /* a periodic curve repeats its first points */
        KWI_TRY(kwi_control_store(&desc, from, kwi_curve_control(curve), i, error));
    }
    return kwi_curve_check_denominator(curve, error);
}

/* Hands over a curve that was made well, and frees one that was not. */
static kw_status hand_over(kw_status status, kw_curve *made, kw_curve **curve) {
    if (status != KW_OK) {
        kw_curve_destroy(made);
        made = NULL;
    }
    *curve = made;
    return status;
}

kw_status kw_curve_create(const kw_curve_desc *desc, kw_curve **curve, kw_error *error) {
    kw_curve *made = calloc(1, sizeof *made);
    return hand_over(made ? fill(desc, made, error) : KWI_NO_MEMORY(error), made, curve);
}

kw_status kwi_curve_copy_into(const kw_curve *curve, kw_curve *copy, kw_error *error) {
    double *data = kwi_allocate(value_count(curve), sizeof *data);
    if (!data) {
        return KWI_NO_MEMORY(error);
    }
    memcpy(data, curve->data, value_count(curve) * sizeof *data);
    *copy = *curve;
    copy->data = data;
    return KW_OK;
}

kw_status kw_curve_copy(const kw_curve *curve, kw_curve **copy, kw_error *error) {
    kw_curve *made = calloc(1, sizeof *made);
    return hand_over(made ? kwi_curve_copy_into(curve, made, error) : KWI_NO_MEMORY(error), made,
                     copy);
}

void kwi_curve_replace(kw_curve *curve, kw_curve *made) {
    free(curve->data);
    *curve = *made;
    free(made);
}

void kw_curve_destroy(kw_curve *curve) {
    if (curve) {
        free(curve->data);
        free(curve);
    }
}

void kw_curve_describe(const kw_curve *curve, kw_curve_desc *desc) {
    const kw_curve_desc own = {
        .degree = curve->degree,
        .dimension = 3,
        .point_count = curve->count,
        .points = kwi_curve_points(curve),
        .weights = kwi_curve_weights(curve),
        .homogeneous = curve->homogeneous,
        .knots = {.values = curve->data, .count = kwi_knot_count(kwi_curve_basis(curve))},
        .colors = kwi_curve_colors(curve),
    };
    KWI_WRITE_SIZED(desc, &own);
}

int kw_curve_degree(const kw_curve *curve) {
    return curve->degree;
}

size_t kw_curve_point_count(const kw_curve *curve) {
    return curve->count;
}

void kw_curve_domain(const kw_curve *curve, double domain[2]) {
    domain[0] = curve->data[curve->degree];
    domain[1] = curve->data[curve->count];
}

size_t kw_curve_segment_count(const kw_curve *curve) {
    return kwi_span_count(kwi_curve_basis(curve));
}

size_t kw_curve_overlap(const kw_curve *curve) {
    const kwi_basis basis = kwi_curve_basis(curve);
    const bool weights_repeat =
        !curve->rational || kwi_periodic_overlap(basis, kwi_curve_weights(curve), 1);
    return weights_repeat ? kwi_periodic_overlap(basis, kwi_curve_points(curve), 3) : 0;
}

void kwi_curve_span_colors(const kw_curve *curve, size_t span, double *controls) {
    for (size_t i = span - (size_t)curve->degree; i <= span; i++, controls += KWI_COLOR_DIMENSION) {
        controls[4] = kwi_curve_weight(curve, i);
        for (size_t c = 0; c < 4; c++) {
            controls[c] = controls[4] * kwi_curve_colors(curve)[4 * i + c];
        }
    }
}

/* The control point that counts most: one with a tiny weight may be far from the curve. */
void kwi_curve_span_origin(const kw_curve *curve, size_t span, double origin[3]) {
    size_t heaviest = span;
    for (size_t i = span - (size_t)curve->degree; curve->rational && i < span; i++) {
        if (kwi_curve_weight(curve, i) > kwi_curve_weight(curve, heaviest)) {
            heaviest = i;
        }
    }
    origin[0] = origin[1] = origin[2] = 0;
    kwi_control_position(kwi_curve_control(curve), heaviest, origin);
}

kw_basis kw_curve_basis(const kw_curve *curve) {
    return (kw_basis){curve->degree, kwi_knot_count(kwi_curve_basis(curve)), curve->data};
}
