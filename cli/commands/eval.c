/* knotwork eval: points, derivatives and frames, as CSV. */
#include "cli/reports/eval.h"
#include "cli/files.h"

#include <string.h>

static outcome check_choices(const eval_settings *settings) {
    const int own_columns = settings->polyline + (settings->nearest.count > 0);
    const int along = settings->equal.given + (settings->at_length.count > 0);
    const int values = settings->derivative.given + settings->frame + (settings->blossom.count > 0);
    if (own_columns + along + settings->samples.given +
            (settings->at.count + settings->at_pairs.count > 0) !=
        1) {
        return REFUSE("eval needs exactly one of --at, --samples, --equal, --at-length, --nearest "
                      "and --polyline");
    }
    if (values > 1) {
        return REFUSE("give only one of --derivative, --frame and --blossom");
    }
    if (own_columns && (values || settings->side)) {
        return REFUSE("--nearest and --polyline print points; they take no --derivative, --frame, "
                      "--blossom or --side");
    }
    if (settings->tolerance > 0 && own_columns + along == 0) {
        return REFUSE("--tolerance is for --equal, --at-length, --nearest and --polyline");
    }
    return DONE;
}

/* A pair of numbers asks for a surface, but is as likely a list, or has a decimal comma. */
static outcome check_pairs(const eval_settings *settings, const kw_scene *scene) {
    if (settings->surface.given ||
        (!settings->curve.given && kw_scene_placed_count(scene, KW_SURFACE) > 0)) {
        return DONE;
    }
    const double *pair = settings->at_pairs.values;
    if (settings->at_pairs.count > 0) {
        return REFUSE("--at U,V is a place on a surface, and a curve has one parameter: for two "
                      "places give --at %g --at %g, and write decimals with a point, as in 0.5",
                      pair[0], pair[1]);
    }
    return settings->mixed ? REFUSE("--derivative K,L is for a surface, and a curve's derivative "
                                    "has one order, as in --derivative 1")
                           : DONE;
}

static outcome run(const void *given, operands inputs) {
    const eval_settings *settings = given;
    TRY(check_choices(settings));
    kw_scene *scene = NULL;
    TRY(load_scene(inputs.items[0], &settings->input, LOAD_FLAT, &scene));
    const bool of_surfaces =
        settings->surface.given || settings->at_pairs.count || settings->mixed ||
        (!settings->curve.given && kw_scene_placed_count(scene, KW_CURVE) == 0 &&
         kw_scene_placed_count(scene, KW_SURFACE) > 0);
    spline_list list;
    outcome result = spline_list_open(scene, &list);
    result = result == DONE ? check_pairs(settings, scene) : result;
    if (result == DONE && kw_scene_part_count(scene) > 0) {
        result = check_not_empty(inputs.items[0], scene, settings->input.strict);
    }
    if (result == DONE) {
        result = of_surfaces ? eval_surfaces(settings, &list) : eval_curves(settings, &list);
    }
    spline_list_close(&list);
    kw_scene_destroy(scene);
    return result;
}

static outcome read_target(const flag *self, const char *text, void *field) {
    number_list *target = field;
    if (target->count > 0) {
        return REFUSE("%s can be given only once", self->name);
    }
    target->count = 3;
    return read_numbers(self, text, 2, 3, target->values);
}

static outcome read_place(const flag *self, const char *text, void *field) {
    eval_settings *settings = field;
    number_list *pairs = &settings->at_pairs;
    if (!strchr(text, ',')) {
        return read_repeated(self, text, &settings->at);
    }
    if (pairs->count + 2 > MAX_LIST_LENGTH) {
        return REFUSE("%s U,V can be given at most %d times", self->name, MAX_LIST_LENGTH / 2);
    }
    pairs->count += 2;
    return read_numbers(self, text, 2, 2, pairs->values + pairs->count - 2);
}

static outcome read_orders(const flag *self, const char *text, void *field) {
    eval_settings *settings = field;
    const char *comma = strchr(text, ',');
    char first[32];
    optional_index second = {0};
    snprintf(first, sizeof first, "%.*s", (int)strcspn(text, ","), text);
    TRY(read_index(self, comma ? first : text, &settings->derivative));
    TRY(comma ? read_index(self, comma + 1, &second) : DONE);
    settings->mixed = second.given;
    settings->v_order = second.value;
    return DONE;
}

#define FIELD(name) .offset = offsetof(eval_settings, name)

static const flag where_flags[] = {
    {"--curve", "I", "Only this curve, counted from 0. Default: every curve.", read_index,
     FIELD(curve), .high = 1e15},
    {"--surface", "I",
     "Only this surface. Default: every one, if --at has U,V or there is no curve.", read_index,
     FIELD(surface), .high = 1e15},
    {"--at", "U[,V]", "At this parameter, or these two of a surface. May be repeated.", read_place,
     .offset = 0},
    {"--samples", "N", "At N evenly spaced parameters, from end to end; N by N on a surface.",
     read_index, FIELD(samples), .low = 2, .high = 1e8},
    {"--equal", "N", "At N points at equal distances along the curve.", read_index, FIELD(equal),
     .low = 2, .high = 1e8},
    {"--at-length", "S", "At this arc length from the start. May be repeated.", read_repeated,
     FIELD(at_length)},
    {"--nearest", "X,Y[,Z]", "At the point nearest to this one. Adds the distance.", read_target,
     FIELD(nearest)},
    {"--polyline", NULL,
     "At the vertices of a polyline within the tolerance. Adds 'starts', which is 1 where no line "
     "leads to the vertex.",
     read_switch, FIELD(polyline)},
    {"--tolerance", "D",
     "In the file's units. Default: 1e-3 of the curve's size for a polyline, else 1e-10.",
     read_number, FIELD(tolerance), .low = 1e-300, .high = 1e300},
    {0},
};

static const flag what_flags[] = {
    {"--derivative", "K[,L]",
     "That derivative, in place of the point; on a surface, K times in u and L in v.", read_orders,
     .offset = 0, .high = 1000},
    {"--frame", NULL, "The point, tangent, normal, binormal, speed, curvature and torsion.",
     read_switch, FIELD(frame)},
    {"--blossom", "A,B,...", "The blossom of the span there, at as many arguments as the degree.",
     read_comma_list, FIELD(blossom)},
    {"--side", "right|left", "Which span gives the value at a knot. Default: right.", read_choice,
     FIELD(side)},
    {0},
};

static const example examples[] = {
    {"eval scene.json --at 0.25 --at 0.5", "Two points of every curve."},
    {"eval scene.json --curve 0 --equal 20 --frame", "Frames at equal distances."},
    {"eval drawing.dxf --polyline --tolerance 0.01", "Straight moves for a machine."},
    {"eval wall.json --surface 0 --samples 10", "Points and normals of one surface."},
    {0},
};

const command eval_command = {
    .name = "eval",
    .usage = "FILE --at U [FLAG...]",
    .summary = "Print points, derivatives and frames as CSV",
    .description =
        "Prints CSV rows that start with the curve or surface and its parameters. --at takes any "
        "parameter of the domain; the other places lie on the part that is drawn.",
    .min_operands = 1,
    .max_operands = 1,
    .groups = (const flag_group[]){{"Where", where_flags, 0},
                                   {"What", what_flags, 0},
                                   {"Input", input_flags, offsetof(eval_settings, input)},
                                   {0}},
    .examples = examples,
    .settings_size = sizeof(eval_settings),
    .run = run,
};
