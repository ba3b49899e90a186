#include "cpu/tessellate/contours/zero_set.h"

#include "cpu/base/vector.h"
#include "cpu/spline/bezier.h"

#include <assert.h>

enum {
    /* Halvings of the two directions together. A cell this small is around a singular point. */
    DEEPEST_CELL = 64,
    /* Only a plane that touches a patch along a whole curve uses these up. */
    HALVINGS_A_PATCH = 4096,
    DEEPEST_ROOT = 40,
    MOST_ITERATIONS = 64,
    ORDER = KWI_MOST_ZERO_SET_ORDER
};

/* A graph that is any steeper would lose digits, and take many cubics to follow. */
#define STEEPEST_GRAPH 16.0

typedef struct search {
    int degrees[2];
    size_t count, strides[2];
    double binomials[2][ORDER];
    double *scaled; /* room for a branch's values */
    int halvings_left;
    kwi_branch_fn *visit;
    void *user;
} search;

/* A polynomial in one variable, whose coefficients are times their binomials. */
typedef struct scaled_polynomial {
    int degree;
    double values[ORDER];
} scaled_polynomial;

typedef struct root_list {
    int count;
    double items[4 * ORDER];
} root_list;

void kwi_binomials(int degree, double *binomials) {
    binomials[0] = 1;
    for (int i = 1; i <= degree; i++) {
        binomials[i] = binomials[i - 1] * (degree - i + 1) / i;
    }
}

static inline double find_root(kwi_scalar_fn *function, const void *user, const double places[2],
                               const double values[2]) {
    double a = places[0], b = places[1], at_a = values[0], at_b = values[1];
    for (int i = 0; i < MOST_ITERATIONS && at_b != 0; i++) {
        const double step = (a - b) * (at_b / (at_b - at_a));
        if (fabs(step) < 2e-16) {
            break;
        }
        const double value = function(user, b + step);
        if ((value > 0) != (at_b > 0)) {
            a = b;
            at_a = at_b;
        } else { /* Anderson and Bjorck's factor where it is positive, and else the Illinois one */
            at_a *= value / at_b < 1 ? 1 - value / at_b : 0.5;
        }
        b += step;
        at_b = value;
    }
    return b;
}

double kwi_bracketed_root(kwi_scalar_fn *function, const void *user, const double places[2],
                          const double values[2]) {
    return find_root(function, user, places, values);
}

static double polynomial_at(const void *user, double t) {
    const scaled_polynomial *given = user;
    double sum = given->values[0], power = 1;
    for (int i = 1; i <= given->degree; i++) {
        power *= t;
        sum = sum * (1 - t) + given->values[i] * power;
    }
    return sum;
}

/* Its one root, or the end that is nearer to being one. */
static double only_root(const scaled_polynomial *given) {
    const double values[2] = {given->values[0], given->values[given->degree]};
    if ((values[0] > 0) == (values[1] > 0)) {
        return fabs(values[1]) < fabs(values[0]);
    }
    return find_root(polynomial_at, given, (const double[2]){0, 1}, values);
}

/* Fixes the parameter of one direction. */
static void restrict_to(const kwi_branch *branch, int direction, double t,
                        scaled_polynomial *rest) {
    const size_t row = (size_t)branch->degrees[1] + 1;
    const size_t step = direction ? 1 : row, other_step = direction ? row : 1;
    const double *values = branch->values;
    rest->degree = branch->degrees[!direction];
    for (size_t k = 0; k <= (size_t)rest->degree; k++) {
        rest->values[k] = values[k * other_step];
    }
    double power = 1;
    for (int i = 1; i <= branch->degrees[direction]; i++) {
        power *= t;
        values += step;
        for (size_t k = 0; k <= (size_t)rest->degree; k++) {
            rest->values[k] = rest->values[k] * (1 - t) + values[k * other_step] * power;
        }
    }
}

void kwi_branch_place(const kwi_branch *branch, double t, double place[2]) {
    if (branch->is_straight) {
        for (int d = 0; d < 2; d++) {
            place[d] = branch->line[0][d] + t * (branch->line[1][d] - branch->line[0][d]);
        }
    } else {
        scaled_polynomial across;
        restrict_to(branch, branch->along, t, &across);
        place[branch->along] = t;
        place[!branch->along] = only_root(&across);
    }
    for (int d = 0; d < 2; d++) {
        const double *side = branch->cell.sides[d];
        place[d] = side[0] + place[d] * (side[1] - side[0]);
    }
}

/* t^i (1-t)^(degree-i). Unlike Horner's rule, sums with these do not wait on each other. */
static void power_terms(int degree, double t, double *terms) {
    double power = 1;
    for (int i = 0; i <= degree; i++) {
        terms[i] = power;
        power *= t;
    }
    power = 1;
    for (int i = degree; i >= 0; i--) {
        terms[i] *= power;
        power *= 1 - t;
    }
}

double kwi_branch_value(const kwi_branch *branch, const double place[2], double *t) {
    double local[2];
    for (int d = 0; d < 2; d++) {
        const double *side = branch->cell.sides[d];
        local[d] = kwi_clamp((place[d] - side[0]) / (side[1] - side[0]), 0, 1);
    }
    double terms[2][ORDER], sum = 0;
    power_terms(branch->degrees[KW_U], local[KW_U], terms[KW_U]);
    power_terms(branch->degrees[KW_V], local[KW_V], terms[KW_V]);
    const double *value = branch->values;
    for (int i = 0; i <= branch->degrees[KW_U]; i++) {
        double row = 0;
        for (int j = 0; j <= branch->degrees[KW_V]; j++) {
            row += *value++ * terms[KW_V][j];
        }
        sum += row * terms[KW_U][i];
    }
    *t = local[branch->along];
    return sum;
}

/* A polynomial has no more roots than its Bezier values change sign. */
static void add_roots(const search *work, int direction, double *values, double start, int depth,
                      root_list *roots) {
    const int degree = work->degrees[direction];
    int changes = 0;
    for (int i = 0; i < degree; i++) {
        changes += (values[i] > 0) != (values[i + 1] > 0);
    }
    if (changes > 1 && depth < DEEPEST_ROOT) {
        double first[ORDER];
        kwi_bezier_split(degree, 0.5, values, first, 1);
        add_roots(work, direction, first, start, depth + 1, roots);
        add_roots(work, direction, values, start + ldexp(0.5, -depth), depth + 1, roots);
    } else if (changes % 2 == 1 && roots->count < (int)KWI_COUNT_OF(roots->items)) {
        scaled_polynomial scaled;
        scaled.degree = degree;
        for (int i = 0; i <= degree; i++) {
            scaled.values[i] = values[i] * work->binomials[direction][i];
        }
        roots->items[roots->count++] = start + ldexp(only_root(&scaled), -depth);
    }
}

/* Appends, in rising order, the roots on the border that runs in `direction` at one end of the
 * other. Returns whether it starts positive. */
static bool add_border_roots(const search *work, const double *values, int direction, int end,
                             root_list *roots) {
    double border[ORDER];
    values += (size_t)(end * work->degrees[!direction]) * work->strides[!direction];
    for (size_t i = 0; i <= (size_t)work->degrees[direction]; i++) {
        border[i] = values[i * work->strides[direction]];
    }
    add_roots(work, direction, border, 0, 0, roots);
    return values[0] > 0;
}

static kwi_branch start_branch(const search *work, const double *values, kwi_region cell) {
    double *scaled = work->scaled;
    for (int i = 0; i <= work->degrees[0]; i++) {
        for (int j = 0; j <= work->degrees[1]; j++) {
            *scaled++ = *values++ * work->binomials[0][i] * work->binomials[1][j];
        }
    }
    return (kwi_branch){{work->degrees[0], work->degrees[1]}, work->scaled, .cell = cell};
}

/* The graph is there wherever the two borders that it runs between differ in sign. */
static void report_graphs(const search *work, const double *values, kwi_region cell, int along) {
    root_list roots;
    roots.count = 0;
    bool is_there = add_border_roots(work, values, along, 0, &roots);
    is_there ^= add_border_roots(work, values, along, 1, &roots);
    if (roots.count > 1) {
        qsort(roots.items, (size_t)roots.count, sizeof *roots.items, kwi_compare_doubles);
    }
    kwi_branch branch = start_branch(work, values, cell);
    branch.along = along;
    for (int i = 0; i <= roots.count; i++, is_there = !is_there) {
        branch.ends[0] = i > 0 ? roots.items[i - 1] : 0;
        branch.ends[1] = i < roots.count ? roots.items[i] : 1;
        if (is_there && branch.ends[0] < branch.ends[1]) {
            work->visit(work->user, &branch);
        }
    }
}

/* Joins the roots two by two, in their order around the cell. */
static void report_lines(const search *work, const double *values, kwi_region cell) {
    kwi_branch branch = start_branch(work, values, cell);
    branch.is_straight = true;
    branch.ends[1] = 1;
    for (int side = 0, found = 0; side < 4; side++) {
        const int direction = side % 2, end = side == 1 || side == 2;
        root_list roots;
        roots.count = 0;
        add_border_roots(work, values, direction, end, &roots);
        for (int i = 0; i < roots.count; i++) {
            branch.line[found % 2][direction] = roots.items[side < 2 ? i : roots.count - 1 - i];
            branch.line[found % 2][!direction] = end;
            if (found++ % 2 == 1) {
                work->visit(work->user, &branch);
            }
        }
    }
}

/* Bounds on the size of a derivative. The least is not positive if it may change sign. */
static void bound_slope(const search *work, const double *values, int direction, double slope[2]) {
    const size_t row = work->strides[0], step = work->strides[direction];
    double low = INFINITY, high = -INFINITY;
    for (size_t i = 0; i + !direction <= (size_t)work->degrees[0]; i++) {
        for (size_t j = 0; j + (size_t)direction < row; j++) {
            const double rise = values[i * row + j + step] - values[i * row + j];
            low = kwi_min(rise, low);
            high = kwi_max(rise, high);
        }
    }
    slope[0] = work->degrees[direction] * kwi_max(low, -high);
    slope[1] = work->degrees[direction] * kwi_max(high, -low);
}

static bool changes_sign(const double *values, size_t count) {
    size_t positive = 0;
    for (size_t i = 0; i < count; i++) {
        positive += values[i] > 0;
    }
    return positive > 0 && positive < count;
}

static void halve(const search *work, int direction, double *values, double *first) {
    const size_t row = work->strides[0];
    if (direction == KW_U) {
        kwi_bezier_split(work->degrees[0], 0.5, values, first, row);
        return;
    }
    /* De Casteljau's rounds, for all the rows at once. */
    for (size_t round = 0; round < row; round++) {
        for (size_t start = 0; start < work->count; start += row) {
            double *line = values + start;
            first[start + round] = line[0];
            for (size_t i = 0; i + round + 1 < row; i++) {
                line[i] = 0.5 * (line[i] + line[i + 1]);
            }
        }
    }
}

/* The memory after `values` is free for the halves. */
static void search_cell(search *work, double *values, kwi_region cell, int depth) {
    for (; changes_sign(values, work->count); depth++) {
        double slopes[2][2];
        bound_slope(work, values, KW_U, slopes[KW_U]);
        bound_slope(work, values, KW_V, slopes[KW_V]);
        const int across = slopes[KW_V][0] * slopes[KW_V][1] > slopes[KW_U][0] * slopes[KW_U][1];
        if (slopes[across][0] > 0 && STEEPEST_GRAPH * slopes[across][0] >= slopes[!across][1]) {
            report_graphs(work, values, cell, !across);
            return;
        }
        if (depth == DEEPEST_CELL || work->halvings_left-- <= 0) {
            report_lines(work, values, cell);
            return;
        }
        const int direction = slopes[KW_V][1] > slopes[KW_U][1];
        kwi_region first = cell;
        first.sides[direction][1] = cell.sides[direction][0] =
            (cell.sides[direction][0] + cell.sides[direction][1]) / 2;
        halve(work, direction, values, values + work->count);
        search_cell(work, values + work->count, first, depth + 1);
    }
}

bool kwi_zero_set_find(const int degrees[2], const double *values, kwi_zero_set_memory *memory,
                       kwi_branch_fn *visit, void *user) {
    assert(degrees[0] >= 1 && degrees[0] < ORDER && degrees[1] >= 1 && degrees[1] < ORDER);
    const size_t count = kwi_patch_point_count(degrees);
    if (!changes_sign(values, count)) {
        return true;
    }
    if (!KWI_RESERVE(*memory, count * (DEEPEST_CELL + 2))) {
        return false;
    }
    search work;
    work.count = count;
    work.strides[0] = (size_t)degrees[1] + 1;
    work.strides[1] = 1;
    work.scaled = memory->items;
    work.halvings_left = HALVINGS_A_PATCH;
    work.visit = visit;
    work.user = user;
    for (int d = 0; d < 2; d++) {
        work.degrees[d] = degrees[d];
        kwi_binomials(degrees[d], work.binomials[d]);
    }
    search_cell(&work, memcpy(memory->items + count, values, count * sizeof *values),
                (kwi_region){{{0, 1}, {0, 1}}}, 0);
    return true;
}
