/* knotwork make: an exact conic. */
#include "cli/arguments/values.h"
#include "cli/files.h"

#include <knotwork/make.h>

/* In the order of the flags. */
enum {
    CENTER,
    RADIUS,
    AXIS_A,
    AXIS_B,
    RANGE,
    START,
    THROUGH,
    APEX,
    END,
    RHO,
    VALUE_COUNT
};
enum {
    CIRCLE,
    ARC,
    ELLIPSE,
    PARABOLA,
    HYPERBOLA,
    CONIC,
    ARC_THROUGH
};

typedef struct value {
    bool given;
    double numbers[3];
} value;

typedef struct make_settings {
    value values[VALUE_COUNT];
    const char *output;
} make_settings;

/* The flag's `low` and `high` are how many numbers it takes. */
static outcome read_value(const flag *self, const char *text, void *field) {
    value *read = field;
    read->given = true;
    return read_numbers(self, text, (size_t)self->low, (size_t)self->high, read->numbers);
}

#define VALUE(index, least, most)                                                                  \
    read_value, .offset = (index) * sizeof(value), .low = (least), .high = (most)

static const flag flags[] = {
    {"--center", "X,Y[,Z]", "The centre, or a parabola's vertex. Default: the origin.",
     VALUE(CENTER, 2, 3)},
    {"--radius", "R", "Of a circle or an arc.", VALUE(RADIUS, 1, 1)},
    {"--axis-a", "X,Y[,Z]", "The vector a.", VALUE(AXIS_A, 2, 3)},
    {"--axis-b", "X,Y[,Z]", "The vector b.", VALUE(AXIS_B, 2, 3)},
    {"--range", "FROM,TO", "Of s: degrees for an arc or an ellipse. Default for an ellipse: 0,360.",
     VALUE(RANGE, 2, 2)},
    {"--start", "X,Y[,Z]", "The first point of a conic or an arc-through.", VALUE(START, 2, 3)},
    {"--through", "X,Y[,Z]", "A point on the way of an arc-through.", VALUE(THROUGH, 2, 3)},
    {"--apex", "X,Y[,Z]", "Where a conic's end tangents meet.", VALUE(APEX, 2, 3)},
    {"--end", "X,Y[,Z]", "The last point.", VALUE(END, 2, 3)},
    {"--rho", "RHO", "Between 0 and 1: an ellipse below 0.5, a hyperbola above.", VALUE(RHO, 1, 1)},
    {"--output", "PATH",
     "The file to write, or - for standard output. Its extension gives the format.", read_text,
     .offset = offsetof(make_settings, output), .letter = 'o'},
    {0},
};

#define BIT(index) (1U << (index))

static const struct {
    unsigned needed, optional;
} shapes[] = {
    [CIRCLE] = {BIT(RADIUS), BIT(CENTER)},
    [ARC] = {BIT(RADIUS) | BIT(RANGE), BIT(CENTER)},
    [ELLIPSE] = {BIT(AXIS_A) | BIT(AXIS_B), BIT(CENTER) | BIT(RANGE)},
    [PARABOLA] = {BIT(AXIS_A) | BIT(AXIS_B) | BIT(RANGE), BIT(CENTER)},
    [HYPERBOLA] = {BIT(AXIS_A) | BIT(AXIS_B) | BIT(RANGE), BIT(CENTER)},
    [CONIC] = {BIT(START) | BIT(APEX) | BIT(END) | BIT(RHO), 0},
    [ARC_THROUGH] = {BIT(START) | BIT(THROUGH) | BIT(END), 0},
};

static kw_status make(int shape, const value *v, kw_curve **curve, kw_error *error) {
    const double *center = v[CENTER].numbers, *a = v[AXIS_A].numbers, *b = v[AXIS_B].numbers;
    const double from = v[RANGE].numbers[0], to = v[RANGE].given ? v[RANGE].numbers[1] : 360;
    switch (shape) {
    case CIRCLE:
    case ARC:
        return kw_curve_make_arc(center, v[RADIUS].numbers[0], from, to - from, curve, error);
    case ELLIPSE:
        return kw_curve_make_elliptic_arc(center, a, b, from, to - from, curve, error);
    case PARABOLA:
        return kw_curve_make_parabola(center, a, b, from, to, curve, error);
    case HYPERBOLA:
        return kw_curve_make_hyperbola(center, a, b, from, to, curve, error);
    case CONIC:
        return kw_curve_make_conic(v[START].numbers, v[APEX].numbers, v[END].numbers,
                                   v[RHO].numbers[0], curve, error);
    default:
        return kw_curve_make_arc_through(v[START].numbers, v[THROUGH].numbers, v[END].numbers,
                                         curve, error);
    }
}

static outcome run(const void *given, operands words) {
    static const flag shape_word = {
        .name = "make", .value = "circle|arc|ellipse|parabola|hyperbola|conic|arc-through"};
    const make_settings *settings = given;
    int shape = 0;
    TRY(read_choice(&shape_word, words.items[0], &shape));
    for (unsigned i = 0; i < VALUE_COUNT; i++) {
        const bool needed = shapes[shape].needed & BIT(i), present = settings->values[i].given;
        if (needed != present && !(shapes[shape].optional & BIT(i))) {
            return REFUSE("make %s %s %s", words.items[0], needed ? "needs" : "takes no",
                          flags[i].name);
        }
    }
    if (!settings->output) {
        return REFUSE("make needs a file to write: add -o OUT.json");
    }
    kw_curve *curve = NULL;
    kw_error error;
    TRY(check(make(shape, settings->values, &curve, &error), &error));
    const outcome result = save_curve(curve, settings->output);
    kw_curve_destroy(curve);
    return result;
}

static const example examples[] = {
    {"make circle --radius 2 -o circle.json", "An exact circle."},
    {"make conic --start 0,0 --apex 1,2 --end 2,0 --rho 0.7 -o conic.json", "Part of a hyperbola."},
    {0},
};

const command make_command = {
    .name = "make",
    .usage = "SHAPE -o OUT.json",
    .summary = "Make an exact circle, arc, ellipse or other conic",
    .description = "SHAPE is circle, arc, ellipse (centre + a cos s + b sin s), parabola (vertex + "
                   "a s^2 + b s), hyperbola (centre + a cosh s + b sinh s), conic (from its ends, "
                   "apex and rho) or arc-through (three points).",
    .min_operands = 1,
    .max_operands = 1,
    .groups = (const flag_group[]){{"Flags", flags, 0}, {0}},
    .examples = examples,
    .settings_size = sizeof(make_settings),
    .run = run,
};
