/* From the flags of `convert` to a list of changes. */
#include "cli/changes/changes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_COUNT = 1000 /* far past what any change can use; it keeps the number in an int */
};

/* A flag's `low` says which change it asks for. */
static outcome start(const flag *self, const char *text, change_list *list, change **next) {
    if (list->count == MAX_CHANGES) {
        return REFUSE("one command makes at most %d changes", MAX_CHANGES);
    }
    list->direction_is_last = false;
    *next = &list->items[list->count++];
    **next = (change){.kind = (change_kind)self->low,
                      .flag = self,
                      .text = text,
                      .count = 1,
                      .directed = list->direction > 0,
                      .direction = list->direction == 2 ? KW_V : KW_U};
    return DONE;
}

static outcome read_plain(const flag *self, const char *text, void *list) {
    change *next = NULL;
    return start(self, text, list, &next);
}

static bool scan_count(const char *text, long most, long *count) {
    char *end = NULL;
    *count = strtol(text, &end, 10);
    return end != text && !*end && *count >= 0 && *count <= most;
}

static outcome read_count(const flag *self, const char *text, void *list) {
    change *next = NULL;
    long count = 0;
    TRY(start(self, text, list, &next));
    if (!scan_count(text, MAX_COUNT, &count)) {
        return refuse_value(self, text);
    }
    next->count = (int)count;
    return DONE;
}

static outcome read_knot(const flag *self, const char *text, void *list) {
    change *next = NULL;
    TRY(start(self, text, list, &next));
    char *end = NULL;
    long times = 1;
    next->numbers[0] = strtod(text, &end);
    if (end == text || !isfinite(next->numbers[0]) ||
        (*end && !(*end == ':' && scan_count(end + 1, MAX_COUNT, &times)))) {
        return refuse_value(self, text);
    }
    next->count = (int)times;
    return DONE;
}

/* As many numbers as the flag's `high`. */
static outcome read_fixed(const flag *self, const char *text, void *list) {
    change *next = NULL;
    TRY(start(self, text, list, &next));
    return read_numbers(self, text, (size_t)self->high, (size_t)self->high, next->numbers);
}

static outcome read_kind(const flag *self, const char *text, void *list) {
    change *next = NULL;
    TRY(start(self, text, list, &next));
    return read_choice(self, text, &next->count);
}

static outcome read_direction(const flag *self, const char *text, void *field) {
    change_list *list = field;
    list->direction_is_last = true;
    return read_choice(self, text, &list->direction);
}

static outcome read_extrusion(const flag *self, const char *text, void *list) {
    change *next = NULL;
    TRY(start(self, text, list, &next));
    return read_numbers(self, text, 2, 3, next->numbers);
}

static outcome start_matrix(const flag *self, const char *text, void *list, double **matrix) {
    change *next = NULL;
    TRY(start(self, text, list, &next));
    *matrix = next->numbers;
    for (size_t i = 0; i < 16; i += 5) {
        next->numbers[i] = 1;
    }
    return DONE;
}

static outcome read_translation(const flag *self, const char *text, void *list) {
    double *matrix = NULL;
    TRY(start_matrix(self, text, list, &matrix));
    return read_numbers(self, text, 2, 3, matrix + 12);
}

static outcome read_scale(const flag *self, const char *text, void *list) {
    double *matrix = NULL, factors[3];
    TRY(start_matrix(self, text, list, &matrix));
    TRY(read_numbers(self, text, 1, 3, factors));
    const char *first = strchr(text, ','), *last = strrchr(text, ',');
    matrix[0] = factors[0];
    matrix[5] = first ? factors[1] : factors[0];
    matrix[10] = first != last ? factors[2] : first ? 1 : factors[0];
    return DONE;
}

/* A camera's axes are exact at the multiples of 90 degrees. */
static outcome read_rotation(const flag *self, const char *text, void *list) {
    double *matrix = NULL;
    kw_camera turned = {.size = sizeof turned, .has_orbit = true, .elevation = 90};
    TRY(start_matrix(self, text, list, &matrix));
    TRY(read_numbers(self, text, 1, 1, &turned.azimuth));
    kw_camera_axes(&turned, matrix, matrix + 4, matrix + 8);
    return DONE;
}

static outcome read_matrix(const flag *self, const char *text, void *list) {
    double *matrix = NULL, rows[16];
    TRY(start_matrix(self, text, list, &matrix));
    TRY(read_numbers(self, text, 16, 16, rows));
    for (size_t i = 0; i < 16; i++) {
        matrix[i] = rows[i % 4 * 4 + i / 4];
    }
    return DONE;
}

/* The angle, the axis and a point on it. */
static outcome read_revolution(const flag *self, const char *text, void *list) {
    change *next = NULL;
    TRY(start(self, text, list, &next));
    size_t count = 1;
    for (const char *letter = text; *letter; letter++) {
        count += *letter == ',';
    }
    if (count != 1 && count != 4 && count != 7) {
        return refuse_value(self, text);
    }
    next->numbers[3] = 1;
    return read_numbers(self, text, count, count, next->numbers);
}

const flag change_flags[] = {
    {"--insert-knot", "U[:TIMES]", "Insert a knot.", read_knot, .low = INSERT_KNOT},
    {"--insert-knots", "A,B,...", "Insert many knots at once.", read_plain, .low = INSERT_KNOTS},
    {"--refine", "N", "Halve every span N times.", read_count, .low = REFINE},
    {"--remove-knot", "U[:TIMES]", "Remove a knot, if the tolerance allows.", read_knot,
     .low = REMOVE_KNOT},
    {"--simplify", NULL, "Remove every knot that the tolerance allows.", read_plain,
     .low = SIMPLIFY},
    {"--knots", "clamped|uniform|periodic|bezier",
     "Give the same points new knots, which changes the shape.", read_kind, .low = NEW_KNOTS},
    {"--domain", "A,B", "Move and scale the knots to this domain.", read_fixed, .low = NEW_DOMAIN,
     .high = 2},
    {"--bezier", NULL, "Repeat the knots until each span is a Bezier.", read_plain, .low = BEZIER},
    {"--clamp", NULL, "Put the end points on the curve.", read_plain, .low = CLAMP},
    {"--elevate", "BY", "Raise the degree.", read_count, .low = ELEVATE},
    {"--reduce", "BY", "Lower the degree by least squares, and print the error.", read_count,
     .low = REDUCE},
    {"--reverse", NULL, "Run the other way.", read_plain, .low = REVERSE},
    {"--split", "U", "Cut in two.", read_fixed, .low = SPLIT, .high = 1},
    {"--extract", "A,B", "Keep the piece from A to B.", read_fixed, .low = EXTRACT, .high = 2},
    {"--join", NULL, "Make one curve of each run of curves on a layer that meet end to start.",
     read_plain, .low = JOIN},
    {"--merge", NULL, "Join with the fewest knots, as for Beziers that were one B-spline.",
     read_plain, .low = MERGE},
    {"--translate", "X,Y[,Z]", "Move.", read_translation, .low = TRANSFORM},
    {"--scale", "S|X,Y[,Z]", "Scale about the origin.", read_scale, .low = TRANSFORM},
    {"--rotate", "DEGREES", "Turn anticlockwise about the z axis.", read_rotation,
     .low = TRANSFORM},
    {"--matrix", "M1,...,M16", "Map by a 4x4 matrix, given row by row.", read_matrix,
     .low = TRANSFORM},
    {"--direction", "both|u|v",
     "Where the changes after it work on surfaces. Default: both for --refine, --bezier, --clamp "
     "and --elevate, and u for the rest.",
     read_direction, .offset = 0},
    {"--transpose", NULL, "Swap a surface's u and v, which turns its normal.", read_plain,
     .low = TRANSPOSE},
    {"--isocurve", "T",
     "Replace each surface by its untrimmed curve at u = T, or v = T after --direction v.",
     read_fixed, .low = ISOCURVE, .high = 1},
    {"--extrude", "X,Y[,Z]", "Replace each curve by the surface that it sweeps along this vector.",
     read_extrusion, .low = EXTRUDE},
    {"--revolve", "DEGREES[,AXIS[,POINT]]",
     "Replace each curve by the surface that it sweeps about an axis. AXIS and POINT are X,Y,Z. "
     "Default: the z axis.",
     read_revolution, .low = REVOLVE},
    {"--curve", "INDEX", "Keep only this curve, before any change.", read_index,
     .offset = offsetof(change_list, curve), .high = 1e15},
    {"--surface", "INDEX", "Keep only this surface, before any change.", read_index,
     .offset = offsetof(change_list, surface), .high = 1e15},
    {"--tolerance", "LENGTH",
     "In world units: how far removing knots may move a curve, and how wide a gap joining may "
     "close (default: 1e-10 of the curve's size); how far SVG, PDF and EPS may be from it (0.01 "
     "pixel), and CSV and meshes (0.001 of the size).",
     read_number, .offset = offsetof(change_list, tolerance), .low = 1e-300, .high = 1e150},
    {0},
};
