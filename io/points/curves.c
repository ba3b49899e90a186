/* A point list as a scene: a curve through each run of its rows. */
#include "io/points/points.h"
#include "io/text/ascii.h"

#include <knotwork/make.h>

#include <string.h>

enum {
    MAX_WARNINGS = 10
};

typedef struct builder {
    const kwi_reader *reader;
    kw_points points;
    kwi_runs runs;
    kwi_buffer name, layer;
    size_t line; /* where the run at hand starts */
    size_t warnings, dots, first_dot_line;
} builder;

static void pass_warning_on(void *user, const char *message) {
    builder *in = user;
    if (in->runs.list.count == 1) {
        kwi_warn(in->reader, "%s", message);
    } else if (in->warnings++ < MAX_WARNINGS) {
        kwi_warn(in->reader, "the curve from line %zu: %s", in->line, message);
    }
}

/* Undoes the doubling of quotes, and the ' that the CSV writer puts before a formula. */
static const char *read_label(const builder *in, kwi_slice field, kwi_buffer *text) {
    if (in->runs.are_polylines && field.at < field.end && *field.at == '\'') {
        const char *first = kwi_skip_space(field.at + 1, field.end);
        field.at += first < field.end && strchr("=+-@", *first);
    }
    text->size = 0;
    for (const char *at = field.at; at < field.end; at++) {
        kwi_buffer_add(text, at, 1);
        at += *at == '"' && at + 1 < field.end && at[1] == '"';
    }
    return text->size ? text->bytes : NULL;
}

static bool is_one_place(const double *values, size_t count, size_t dimension) {
    for (size_t i = dimension; i < count * dimension; i++) {
        if (values[i] != values[i - dimension]) {
            return false;
        }
    }
    return true;
}

static kw_status make_curve(builder *in, size_t first, size_t count, kw_curve **curve) {
    const size_t dimension = (size_t)in->points.dimension;
    const double *values = in->points.values.items + first * dimension;
    kw_fit_desc desc = {.size = sizeof desc,
                        .dimension = in->points.dimension,
                        .point_count = count,
                        .points = values,
                        .on_warning = pass_warning_on,
                        .user = in};
    const bool is_dot = in->runs.are_polylines
                            ? count == 1
                            : in->runs.list.count > 1 && is_one_place(values, count, dimension);
    double twice[6];
    if (is_dot) {
        memcpy(twice, values, dimension * sizeof *values);
        memcpy(twice + dimension, values, dimension * sizeof *values);
        desc.points = twice;
        desc.point_count = 2;
        if (in->dots++ == 0) {
            in->first_dot_line = in->line;
        }
    }
    /* A cubic through a polyline's vertices would overshoot at its corners. */
    if (is_dot || in->runs.are_polylines) {
        desc.method = KW_FIT_POLYGON;
        desc.degree = 1;
    }
    return kw_curve_fit(&desc, curve, in->reader->error);
}

static kw_status add_run(builder *in, const kwi_run *run, size_t end) {
    kw_error *error = in->reader->error;
    const kw_curve_style style = {.size = sizeof style,
                                  .name = read_label(in, run->name, &in->name),
                                  .layer = read_label(in, run->layer, &in->layer)};
    KWI_TRY(kwi_buffer_status(&in->name, error));
    KWI_TRY(kwi_buffer_status(&in->layer, error));
    in->line = run->line;
    kw_curve *curve = NULL;
    kw_status status = make_curve(in, run->first, end - run->first, &curve);
    if (status == KW_OK) {
        status = kw_scene_add_curve(in->reader->scene, curve, &style, error);
    }
    kw_curve_destroy(curve);
    if (status != KW_OK && in->runs.list.count > 1) {
        kwi_error_prefix(error, "the curve from line %zu", run->line);
    }
    return status;
}

static kw_status add_runs(builder *in) {
    const kwi_run *runs = in->runs.list.items;
    const size_t count = in->runs.list.count;
    for (size_t i = 0; i < count; i++) {
        const size_t end = i + 1 < count ? runs[i + 1].first : kw_points_count(&in->points);
        KWI_TRY(add_run(in, &runs[i], end));
    }
    if (in->warnings > MAX_WARNINGS) {
        kwi_warn(in->reader, "%zu curves in all have repeated points", in->warnings);
    }
    if (in->dots) {
        kwi_warn(in->reader, "curves of a single point are read as dots: %zu, from line %zu",
                 in->dots, in->first_dot_line);
    }
    return KW_OK;
}

kw_status kwi_points_read_curves(kwi_reader *reader) {
    builder in = {.reader = reader};
    kwi_buffer decoded = {0};
    kw_status status = kwi_points_parse(*reader, &decoded, &in.points, &in.runs);
    if (status == KW_OK) {
        status = add_runs(&in);
    }
    KWI_RELEASE(in.points.values);
    KWI_RELEASE(in.runs.list);
    kwi_buffer_free(&in.name);
    kwi_buffer_free(&in.layer);
    kwi_buffer_free(&decoded);
    return status;
}
