/* knotwork fit: a curve from a list of points. */
#include "cli/arguments/values.h"
#include "cli/files.h"

#include <knotwork/make.h>

#include <math.h>
#include <stdlib.h>

typedef struct fit_settings {
    const char *output, *knots;
    int method, spacing, ends; /* in the order of their enums */
    double degree, control_points, tolerance, start_tangent[3], end_tangent[3];
    bool closed, strict;
} fit_settings;

static const flag knots_flag = {.name = "--knots", .value = "A,B,..."};

static void warn_of_file(void *path, const char *message) {
    char line[2048];
    (void)snprintf(line, sizeof line, "%s: %s", input_name(*(const char **)path), message);
    print_warning(NULL, line);
}

static outcome fit(const fit_settings *settings, const char *path, const kw_points *points,
                   kw_knots knots) {
    double reached = 0;
    kw_fit_desc desc = {.size = sizeof desc,
                        .dimension = kw_points_dimension(points),
                        .point_count = kw_points_count(points),
                        .points = kw_points_values(points),
                        .spacing = (kw_spacing)settings->spacing,
                        .closed = settings->closed,
                        .on_warning = warn_of_file,
                        .user = (void *)&path,
                        .method = (kw_fit_method)settings->method,
                        .degree = (int)settings->degree,
                        .ends = (kw_ends)settings->ends,
                        .control_points = (size_t)settings->control_points,
                        .tolerance = settings->tolerance,
                        .error_reached = &reached,
                        .knots = knots};
    for (int c = 0; c < 3; c++) {
        desc.start_tangent[c] = settings->start_tangent[c];
        desc.end_tangent[c] = settings->end_tangent[c];
    }
    kw_curve *curve = NULL;
    kw_error error;
    const kw_status status = kw_curve_fit(&desc, &curve, &error);
    if (status != KW_OK) {
        say("%s: %s", input_name(path), error.message);
        return status == KW_ERROR_MEMORY ? SYSTEM_FAILED : BAD_INPUT;
    }
    const outcome result = save_curve(curve, settings->output);
    if (result == DONE && desc.method == KW_FIT_LEAST_SQUARES &&
        !is_standard_input(settings->output)) {
        print_line("%zu control points, largest error %.3g",
                   kw_curve_point_count(curve) - kw_curve_overlap(curve), reached);
    }
    kw_curve_destroy(curve);
    return result;
}

static outcome run(const void *given, operands inputs) {
    const fit_settings *settings = given;
    if (!settings->output) {
        return REFUSE("fit needs a file to write: add -o OUT.json");
    }
    TRY(check_output(is_standard_input(settings->output) ? NULL : settings->output, NULL, inputs));
    const kw_load_options options = {
        .size = sizeof options, .on_warning = print_warning, .strict = settings->strict};
    kw_points *points = NULL;
    kw_error error;
    TRY(check(kw_points_load(inputs.items[0], &options, &points, &error), &error));
    double *knots = NULL;
    size_t count = 0;
    outcome result =
        settings->knots ? read_number_list(&knots_flag, settings->knots, &knots, &count) : DONE;
    if (result == DONE) {
        result =
            fit(settings, inputs.items[0], points, (kw_knots){.values = knots, .count = count});
    }
    free(knots);
    kw_points_destroy(points);
    return result;
}

static outcome read_whole(const flag *self, const char *text, void *field) {
    TRY(read_number(self, text, field));
    const double *number = field;
    return *number == floor(*number)
               ? DONE
               : REFUSE("%s takes a whole number, not '%s'", self->name, text);
}

static outcome read_direction(const flag *self, const char *text, void *field) {
    double *way = field;
    TRY(read_numbers(self, text, 2, 3, way));
    return way[0] != 0 || way[1] != 0 || way[2] != 0
               ? DONE
               : REFUSE("%s takes a direction, not '%s'", self->name, text);
}

#define FIELD(name) .offset = offsetof(fit_settings, name)

static const flag flags[] = {
    {"--output", "PATH",
     "The file to write, or - for standard output. Its extension gives the format.", read_text,
     FIELD(output), .letter = 'o'},
    {"--method", "interpolate|catmull-rom|least-squares|greville|polygon",
     "Through the points (default); through them with local control; near them; through them at "
     "the Greville abscissae; or with them as control points.",
     read_choice, FIELD(method)},
    {"--degree", "P", "From 1 to 25. Default: 3.", read_whole, FIELD(degree), .low = 1,
     .high = KW_MAX_DEGREE},
    {"--parameters", "chord|uniform|centripetal", "The step from point to point. Default: chord.",
     read_choice, FIELD(spacing)},
    {"--closed", NULL, "Make a smooth, periodic loop.", read_switch, FIELD(closed)},
    {"--start-tangent", "X,Y[,Z]", "The direction at the start. Default: a natural end.",
     read_direction, FIELD(start_tangent)},
    {"--end-tangent", "X,Y[,Z]", "The direction at the end.", read_direction, FIELD(end_tangent)},
    {"--ends", "default|phantom|repeated",
     "For catmull-rom (default: phantom) and polygon (default: clamped knots).", read_choice,
     FIELD(ends)},
    {"--control-points", "N", "For least-squares: use this many.", read_whole,
     FIELD(control_points), .low = 2, .high = 1e9},
    {"--tolerance", "DISTANCE", "For least-squares: add knots until every point is this near.",
     read_number, FIELD(tolerance), .low = 1e-300, .high = KW_MAX_COORDINATE},
    {"--knots", "A,B,...", "For greville. Default: clamped, with even spans.", read_text,
     FIELD(knots)},
    {"--strict", NULL, "Refuse a row that would be left out, or rows of several curves.",
     read_switch, FIELD(strict)},
    {0},
};

static const example examples[] = {
    {"fit points.csv -o curve.json", "The natural cubic through the points."},
    {"fit points.csv --method least-squares --tolerance 0.01 -o curve.json",
     "A light curve within 0.01 of every point."},
    {0},
};

const command fit_command = {
    .name = "fit",
    .usage = "POINTS -o OUT.json",
    .summary = "Make a curve through or near a list of points",
    .description = "Makes a curve on [0,1] from a table of points or an airfoil file. Least "
                   "squares prints the error that it reached.",
    .min_operands = 1,
    .max_operands = 1,
    .groups = (const flag_group[]){{"Flags", flags, 0}, {0}},
    .examples = examples,
    .settings_size = sizeof(fit_settings),
    .run = run,
};
