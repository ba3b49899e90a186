/* Making features, and their lengths and areas. */
#include "cpu/surface/feature/feature.h"

#include "cpu/base/sized.h"
#include "cpu/spline/map.h"
#include "cpu/surface/solid/boundary.h"
#include "cpu/surface/solid/integrals.h"

#include <knotwork/measure.h>
#include <knotwork/reshape.h>
#include <knotwork/surface_ops.h>

static kw_status start(const double matrix[16], kw_feature **feature, kw_error *error) {
    *feature = NULL;
    if (matrix && !kwi_is_affine(matrix)) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the matrix is not affine");
    }
    *feature = calloc(1, sizeof **feature);
    return *feature ? KW_OK : KWI_NO_MEMORY(error);
}

static kw_status give_up(kw_status status, kw_feature **feature) {
    kw_feature_destroy(*feature);
    *feature = NULL;
    return status;
}

kw_status kw_feature_from_point(const double point[3], kw_feature **feature, kw_error *error) {
    *feature = NULL;
    for (int c = 0; c < 3; c++) {
        if (!(fabs(point[c]) <= KW_MAX_COORDINATE)) {
            return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                            "the point has the coordinate %s, which is not a number within 1e150",
                            KWI_NUMBER(point[c]));
        }
    }
    KWI_TRY(start(NULL, feature, error));
    (*feature)->desc =
        (kw_feature_desc){.shape = KW_SHAPE_POINT, .center = {point[0], point[1], point[2]}};
    return KW_OK;
}

kw_status kw_feature_from_curve(const kw_curve *curve, const double matrix[16],
                                kw_feature **feature, kw_error *error) {
    KWI_TRY(start(matrix, feature, error));
    kw_feature *made = *feature;
    kw_status status = kw_curve_copy(curve, &made->curve, error);
    if (status == KW_OK && matrix) {
        status = kw_curve_transform(made->curve, matrix, error);
    }
    if (status != KW_OK) {
        return give_up(status, feature);
    }
    double domain[2];
    kw_curve_domain(curve, domain);
    made->desc = kwi_recognize_curve(made->curve, domain, &KWI_IDENTITY);
    made->desc.curve = made->curve;
    return KW_OK;
}

kw_status kw_feature_from_surface(const kw_surface *surface, const double matrix[16],
                                  kw_feature **feature, kw_error *error) {
    KWI_TRY(start(matrix, feature, error));
    kw_feature *made = *feature;
    kw_status status = kw_surface_copy(surface, &made->surface, error);
    if (status == KW_OK && matrix) {
        status = kw_surface_transform(made->surface, matrix, error);
    }
    if (status != KW_OK) {
        return give_up(status, feature);
    }
    made->desc = kwi_recognize_surface(made->surface);
    made->desc.surface = made->surface;
    return KW_OK;
}

void kw_feature_destroy(kw_feature *feature) {
    if (feature) {
        kw_curve_destroy(feature->curve);
        kw_surface_destroy(feature->surface);
        free(feature);
    }
}

void kw_feature_describe(const kw_feature *feature, kw_feature_desc *desc) {
    KWI_WRITE_SIZED(desc, &feature->desc);
}

kw_status kwi_feature_boundary(const kw_feature *face, kwi_topology *topology, kw_error *error) {
    *topology = (kwi_topology){0};
    const kwi_face only = {.surface = face->surface, .range = kwi_surface_domain(face->surface)};
    if (!KWI_PUSH(topology->faces, only) || !KWI_PUSH(topology->shell_faces, 0) ||
        !kwi_trace_boundary(topology, 0)) {
        return KWI_NO_MEMORY(error);
    }
    return topology->faces.items[0].irregular
               ? KWI_FAIL(error, KW_ERROR_ARGUMENT,
                          "the face is torn, or its trim loops do not bound a region")
               : KW_OK;
}

static kw_status measure_area(const kw_feature *face, double *area, kw_error *error) {
    kwi_topology topology;
    kwi_shell_measures found = {0};
    kw_status status = kwi_feature_boundary(face, &topology, error);
    if (status == KW_OK &&
        !kwi_shell_measure(&topology, &(kwi_shell){.face_count = 1}, NULL, &found)) {
        status = KWI_NO_MEMORY(error);
    }
    kwi_topology_free(&topology);
    KWI_TRY(status);
    if (!isfinite(found.area)) {
        return KWI_FAIL(error, KW_ERROR_LIMIT, "the face's area is too large for a double");
    }
    *area = fabs(found.area);
    return KW_OK;
}

kw_status kw_feature_measure(const kw_feature *feature, double *measure, kw_error *error) {
    if (feature->surface) {
        return measure_area(feature, measure, error);
    }
    if (feature->curve) {
        return kw_curve_length(feature->curve, NULL, measure, error);
    }
    *measure = 0;
    return KW_OK;
}
