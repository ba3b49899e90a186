/* SPLINE in all its forms, HELIX and LEADER. */
#include "cpu/base/vector.h"
#include "io/dxf/entities.h"

#include <knotwork/make.h>

#include <string.h>

/* Group 70. Only the first two are documented. */
enum {
    CLOSED = 1,
    PERIODIC = 2,
    CENTRIPETAL = 64,
    UNIFORM = 128,
    MADE_BY_FITTING = 1024,
    SMOOTH_SEAM = 2048,
};

/* Whether two points are one, but for rounding, by the size of the list's points. Many writers
 * print six decimals. */
static bool coincide(const double a[3], const double b[3], const dxf_numbers *points) {
    double size = 0;
    for (size_t i = 3; i < points->count; i += 3) {
        size = kwi_max(size, kwi_distance3(points->items, points->items + i));
    }
    return kwi_distance3(a, b) <= 1e-6 * size;
}

static kw_spacing spacing_of(unsigned flags) {
    if (flags & CENTRIPETAL) {
        return KW_SPACING_CENTRIPETAL;
    }
    return flags & UNIFORM ? KW_SPACING_UNIFORM : KW_SPACING_CHORD;
}

/* A cubic through the drawing's points, whatever degree is stated. A closed one is smooth at its
 * seam, unless it has tangents or is of the older form: the first point repeated, no high flags. */
static kw_status fit(dxf_drawing *drawing, dxf_fields fields, unsigned flags, kw_curve **curve) {
    dxf_numbers *points = &drawing->points;
    kw_fit_desc desc = {.size = sizeof desc, .spacing = spacing_of(flags), .unscaled = true};
    kwi_dxf_point(fields, 12, desc.start_tangent);
    kwi_dxf_point(fields, 13, desc.end_tangent);
    if ((flags & (CLOSED | PERIODIC)) && points->count >= 9) {
        const double first[3] = {points->items[0], points->items[1], points->items[2]};
        const bool repeated = coincide(first, points->items + points->count - 3, points);
        const bool has_tangent =
            kwi_length3(desc.start_tangent) > 0 || kwi_length3(desc.end_tangent) > 0;
        desc.closed = !has_tangent && (!repeated || (flags & (MADE_BY_FITTING | SMOOTH_SEAM)));
        points->count -= repeated ? 3 : 0;
        KWI_TRY(kwi_dxf_push_point(points, first, drawing->error));
    }
    desc.point_count = points->count / 3;
    desc.points = points->items;
    return kw_curve_fit(&desc, curve, drawing->error);
}

/* Knots that should be equal sometimes fall by a rounding error: in the tenth digit of the range,
 * as text has them, or by a few units in the last place. */
static void repair_knots(dxf_numbers *knots) {
    double *t = knots->items;
    for (size_t i = 1; i < knots->count; i++) {
        const double slack = 1e-10 * (t[knots->count - 1] - t[0]) + 1e-15 * fabs(t[i]);
        if (t[i] < t[i - 1] && t[i - 1] - t[i] <= slack) {
            t[i] = t[i - 1];
        }
    }
}

/* Repeats the first `more` values, if there are any, at the end. */
static bool wrap(dxf_numbers *list, size_t more) {
    bool pushed = true;
    for (size_t i = 0; pushed && list->count > 0 && i < more; i++) {
        pushed = KWI_PUSH(*list, list->items[i]);
    }
    return pushed;
}

/* A periodic spline of n points may give just the n+1 knots of one period. */
static kw_status unroll_period(dxf_drawing *drawing, size_t p) {
    dxf_numbers *knots = &drawing->knots;
    const size_t n = knots->count - 1;
    if (!wrap(&drawing->points, 3 * p) || !wrap(&drawing->weights, p) ||
        !KWI_RESERVE(*knots, n + 1 + 2 * p)) {
        return KWI_NO_MEMORY(drawing->error);
    }
    double *t = memmove(knots->items + p, knots->items, (n + 1) * sizeof *t);
    const double start = t[0], end = t[n];
    for (size_t k = 1; k <= p; k++) {
        *(t - k) = start - (end - *(t + n - k));
        t[n + k] = end + (t[k] - start);
    }
    knots->count += 2 * p;
    return KW_OK;
}

/* At degree 2 a lean list is as long as one period; its repeated first knot tells it apart. */
static bool has_one_period(const dxf_drawing *drawing, dxf_spline_form form) {
    const dxf_numbers *knots = &drawing->knots;
    return (form.flags & (CLOSED | PERIODIC)) && form.degree > 0 && form.degree <= KW_MAX_DEGREE &&
           knots->count == drawing->points.count / 3 + 1 &&
           (form.degree != 2 || knots->items[0] < knots->items[1]);
}

static kw_status build(dxf_drawing *drawing, dxf_fields fields, dxf_spline_form form,
                       kw_curve **curve) {
    dxf_numbers *knots = &drawing->knots, *weights = &drawing->weights;
    KWI_TRY(kwi_dxf_gather_numbers(fields, 40, knots, drawing->error));
    KWI_TRY(kwi_dxf_gather_numbers(fields, form.weight_code, weights, drawing->error));
    const size_t count = drawing->points.count / 3;
    if (weights->count > 0 && weights->count != count) {
        return KWI_FAIL(drawing->error, KW_ERROR_FORMAT, "%zu weights for %zu points",
                        weights->count, count);
    }
    repair_knots(knots);
    if (has_one_period(drawing, form)) {
        KWI_TRY(unroll_period(drawing, (size_t)form.degree));
    } else if (form.degree == 0 && knots->count > count + 1) {
        form.degree = (int)kwi_min_size(knots->count - count - 1, INT32_MAX);
    }
    const kw_curve_desc desc = {.size = sizeof desc,
                                .degree = form.degree,
                                .point_count = drawing->points.count / 3,
                                .points = drawing->points.items,
                                .weights = weights->count ? weights->items : NULL,
                                .knots.values = knots->count ? knots->items : NULL,
                                .knots.count = knots->count};
    return kw_curve_create(&desc, curve, drawing->error);
}

static bool ends_meet(const kw_curve *curve, const dxf_numbers *points) {
    double domain[2], start[3], end[3];
    kw_curve_domain(curve, domain);
    return kw_curve_evaluate(curve, domain[0], start, NULL) == KW_OK &&
           kw_curve_evaluate(curve, domain[1], end, NULL) == KW_OK && coincide(start, end, points);
}

/* Control points win over fit points, and are drawn as they are stored whatever the flags say. */
kw_status kwi_dxf_add_spline(dxf_drawing *drawing, dxf_fields fields, dxf_spline_form form,
                             const dxf_transform *transform) {
    const bool fitted = kwi_dxf_find(fields, 10) == fields.end;
    KWI_TRY(kwi_dxf_gather_points(fields, fitted ? 11 : 10, &drawing->points, drawing->error));
    kw_curve *curve = NULL;
    KWI_TRY(fitted ? fit(drawing, fields, form.flags, &curve)
                   : build(drawing, fields, form, &curve));
    const bool falsely_closed = (form.flags & CLOSED) && !ends_meet(curve, &drawing->points);
    KWI_TRY(kwi_dxf_add_curve(drawing, curve, transform));
    if (falsely_closed) {
        kwi_error_set(drawing->error, KW_ERROR_FORMAT,
                      "it is flagged as closed, but its ends do not meet");
        return kwi_dxf_tolerate_in(drawing, &drawing->entity, "it is drawn open, as stored");
    }
    return KW_OK;
}

kw_status kwi_dxf_read_spline(dxf_drawing *drawing, dxf_fields entity) {
    const dxf_spline_form form = {kwi_dxf_integer(entity, 71, 0), 41, kwi_dxf_flags(entity)};
    return kwi_dxf_add_spline(drawing, entity, form, NULL);
}

/* A spline, and then groups of its own that use the same codes. */
kw_status kwi_dxf_read_helix(dxf_drawing *drawing, dxf_fields entity) {
    dxf_fields rest = entity;
    for (dxf_fields part; kwi_dxf_next_part(&rest, 100, &part);) {
        if (kwi_dxf_is(part.begin->text, "AcDbHelix")) {
            return kwi_dxf_read_spline(drawing, (dxf_fields){entity.begin, part.begin});
        }
    }
    return kwi_dxf_read_spline(drawing, entity);
}

kw_status kwi_dxf_read_leader(dxf_drawing *drawing, dxf_fields entity) {
    KWI_TRY(kwi_dxf_gather_points(entity, 10, &drawing->points, drawing->error));
    if (kwi_dxf_integer(entity, 72, 0) != 1) {
        return kwi_dxf_add_path(drawing, false, NULL);
    }
    kw_curve *curve = NULL;
    KWI_TRY(fit(drawing, entity, 0, &curve));
    return kwi_dxf_add_curve(drawing, curve, NULL);
}
