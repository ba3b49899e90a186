#include "cli/reports/eval.h"

#include "cli/reports/csv.h"
#include "cli/reports/curve_summary.h"

#include <stdlib.h>
#include <string.h>

typedef struct table {
    const eval_settings *settings;
    size_t index;
    const kw_curve *curve;
    double *values; /* room for any one row */
    bool begun;
    kw_error error;
} table;

/* The header waits for the first row, so that a refusal prints nothing. */
static void print_values(table *out, const char *columns, double u, const double *values,
                         size_t count) {
    if (!out->begun) {
        printf("curve,u,%s\n", columns);
    }
    out->begun = true;
    printf("%zu,", out->index);
    print_cell(u, ',');
    print_cells(values, count);
}

static kw_status print_frame(table *out, double u, kw_side side) {
    kw_frenet frame;
    const kw_status status = kw_curve_frenet(out->curve, u, side, &frame, &out->error);
    if (status == KW_OK) {
        double row[15] = {[12] = frame.speed, frame.curvature, frame.torsion};
        const double *vectors[4] = {frame.point, frame.tangent, frame.normal, frame.binormal};
        for (size_t i = 0; i < 4; i++) {
            memcpy(row + 3 * i, vectors[i], sizeof frame.point);
        }
        print_values(out, "x,y,z,tx,ty,tz,nx,ny,nz,bx,by,bz,speed,curvature,torsion", u, row, 15);
    }
    return status;
}

static kw_status print_at(table *out, double u) {
    const eval_settings *settings = out->settings;
    const kw_side side = (kw_side)settings->side;
    if (settings->frame) {
        return print_frame(out, u, side);
    }
    const number_list *blossom = &settings->blossom;
    const size_t order = settings->derivative.value;
    const kw_status status =
        blossom->count
            ? kw_curve_blossom(out->curve, u, side, blossom->values, blossom->count, out->values,
                               &out->error)
            : kw_curve_derivatives(out->curve, u, (int)order, side, out->values, &out->error);
    if (status == KW_OK) {
        print_values(out, blossom->count ? "wx,wy,wz,w" : "x,y,z", u, out->values + 3 * order,
                     blossom->count ? 4 : 3);
    }
    return status;
}

static kw_status find_parameters(table *out, const kw_measure_options *options, size_t count,
                                 double *parameters) {
    const eval_settings *settings = out->settings;
    if (settings->equal.given) {
        return kw_curve_divide(out->curve, options, count, parameters, &out->error);
    }
    if (settings->at_length.count) {
        return kw_curve_parameters_at_lengths(out->curve, options, settings->at_length.values,
                                              count, parameters, &out->error);
    }
    const double start = options->range[0], end = options->range[1];
    for (size_t i = 0; i < count; i++) {
        parameters[i] = settings->at.count ? settings->at.values[i]
                        : i + 1 < count    ? start + (end - start) * (double)i / (double)(count - 1)
                                           : end;
    }
    return KW_OK;
}

static kw_status print_parameters(table *out, const kw_measure_options *options) {
    const eval_settings *settings = out->settings;
    const size_t count = settings->at.count + settings->at_length.count + settings->samples.value +
                         settings->equal.value;
    double *parameters = calloc(count + 1, sizeof *parameters);
    if (!parameters) {
        out->error = (kw_error){KW_ERROR_MEMORY, "out of memory"};
        return KW_ERROR_MEMORY;
    }
    kw_status status = find_parameters(out, options, count, parameters);
    for (size_t i = 0; i < count && status == KW_OK; i++) {
        status = print_at(out, parameters[i]);
    }
    free(parameters);
    return status;
}

static bool print_vertex(void *user, const kw_vertex *vertex) {
    const double row[4] = {vertex->point[0], vertex->point[1], vertex->point[2], vertex->starts};
    print_values(user, "x,y,z,starts", vertex->u, row, 4);
    return true;
}

static kw_status print_curve(table *out, const kw_measure_options *options) {
    if (out->settings->polyline) {
        return kw_curve_polyline(out->curve, options, print_vertex, out, &out->error);
    }
    if (out->settings->nearest.count == 0) {
        return print_parameters(out, options);
    }
    kw_nearest found;
    const kw_status status =
        kw_curve_nearest(out->curve, options, out->settings->nearest.values, &found, &out->error);
    if (status == KW_OK) {
        const double row[4] = {found.point[0], found.point[1], found.point[2], found.distance};
        print_values(out, "x,y,z,distance", found.u, row, 4);
    }
    return status;
}

static outcome check_curve(kw_status status, size_t index, const kw_error *error) {
    if (status == KW_OK || status == KW_ERROR_MEMORY) {
        return check(status, error);
    }
    return REFUSE("curve %zu: %s", index, error->message);
}

static bool is_skipped(const eval_settings *settings, const spline_list *list, size_t index) {
    return !settings->curve.given && is_hidden(list, KW_CURVE, index);
}

outcome eval_curves(const eval_settings *settings, const spline_list *list) {
    const kw_scene *scene = list->splines;
    const size_t count = kw_scene_curve_count(scene), first = settings->curve.value;
    if (first >= count) {
        return REFUSE("there is no curve %zu: the file has %zu curve%s", first, count,
                      plural(count));
    }
    const size_t end = settings->curve.given ? first + 1 : count;
    table out = {.settings = settings};
    for (size_t i = first; i < end; i++) { /* a bad parameter leaves no half of a table */
        for (size_t k = 0; k < settings->at.count && !is_skipped(settings, list, i); k++) {
            double point[3];
            TRY(check_curve(kw_curve_evaluate(kw_scene_curve(scene, i), settings->at.values[k],
                                              point, &out.error),
                            i, &out.error));
        }
    }
    out.values = calloc(settings->derivative.value + 2, sizeof(double[3]));
    outcome result = out.values ? DONE : NO_MEMORY();
    for (out.index = first; out.index < end && result == DONE; out.index++) {
        if (is_skipped(settings, list, out.index)) {
            continue;
        }
        const kw_measure_options options = drawn_range(scene, out.index, settings->tolerance);
        out.curve = kw_scene_curve(scene, out.index);
        result = check_curve(print_curve(&out, &options), out.index, &out.error);
    }
    free(out.values);
    return result;
}
