/* An element as a B-spline. OBJ's other bases become joined Bezier segments. Each segment is a
 * polynomial over [0,1] of p+1 control points, and the next one starts `step` points further on. */
#include "io/obj/state.h"

#include <assert.h>
#include <math.h>
#include <string.h>

typedef struct conversion {
    size_t order, step;
    /* The share of control point i in Bezier point k is share[k][i]. */
    double share[KW_MAX_DEGREE + 1][KW_MAX_DEGREE + 1];
} conversion;

/* Basis function i is the sum of matrix[i][j] t^j, and t^j has the Bezier coefficients
 * C(k,j) / C(p,j). NULL stands for the identity, which is Taylor's basis. */
static void from_powers(const double *matrix, conversion *to) {
    for (size_t k = 0; k < to->order; k++) {
        for (size_t i = 0; i < to->order; i++) {
            double ratio = 1;
            for (size_t j = 0; j <= k; j++) {
                ratio *= j ? (double)(k + 1 - j) / (double)(to->order - j) : 1;
                to->share[k][i] += ratio * (matrix ? matrix[i * to->order + j] : i == j);
            }
        }
    }
}

static kw_status choose_conversion(const obj_state *state, int d, conversion *to) {
    const obj_direction *along = &state->along[d];
    const size_t order = (size_t)along->degree + 1;
    if (state->basis == OBJ_CARDINAL) { /* Catmull-Rom, and cubic whatever `deg` says */
        *to = (conversion){
            4, 1, {{0, 1}, {-1.0 / 6, 1, 1.0 / 6}, {0, 1.0 / 6, 1, -1.0 / 6}, {0, 0, 1}}};
    } else if (state->basis == OBJ_BEZIER) {
        *to = (conversion){.order = order, .step = order - 1};
    } else if (state->basis == OBJ_TAYLOR) {
        *to = (conversion){.order = order, .step = order};
        from_powers(NULL, to);
    } else if (along->matrix.count == order * order) {
        *to = (conversion){.order = order, .step = (size_t)along->step};
        from_powers(along->matrix.items, to);
    } else {
        return KWI_FAIL(state->error, KW_ERROR_FORMAT,
                        "degree %d needs %zu values in `bmat %c`, not %zu", along->degree,
                        order * order, "uv"[d], along -> matrix.count);
    }
    return to->step ? KW_OK
                    : KWI_FAIL(state->error, KW_ERROR_FORMAT, "no valid `step` comes before it");
}

static bool append(obj_numbers *list, const double *numbers, size_t count) {
    if (!KWI_RESERVE(*list, list->count + count)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        list->items[list->count++] = numbers ? numbers[i] : 0;
    }
    return true;
}

/* From `rows` rows of points to that many columns. */
static bool transpose(obj_numbers *points, size_t rows) {
    const size_t count = points->count / OBJ_POINT_SIZE;
    assert(rows > 0 && count % rows == 0);
    obj_numbers turned = {0};
    bool stored = true;
    for (size_t i = 0; i < count && stored; i++) {
        const size_t from = i % rows * (count / rows) + i / rows;
        stored = append(&turned, points->items + OBJ_POINT_SIZE * from, OBJ_POINT_SIZE);
    }
    free(points->items);
    *points = turned;
    return stored;
}

/* Row k of a segment's Bezier points, added to the zeros in `row`. */
static void blend_rows(const obj_state *state, const conversion *by, const double *segment,
                       size_t k, size_t width, double *row) {
    if (state->basis == OBJ_BEZIER) {
        memcpy(row, segment + k * width, width * sizeof *row);
        return;
    }
    for (size_t c = 0; c < width; c++) {
        for (size_t i = 0; i < by->order; i++) {
            row[c] += by->share[k][i] * segment[i * width + c];
        }
        row[c] = c % OBJ_POINT_SIZE == OBJ_WEIGHT && !state->rational ? 1 : row[c];
    }
}

/* Whether two rows are the same, up to the rounding of a sum of at most 26 products. */
static bool rows_meet(const double *a, const double *b, size_t width) {
    for (size_t at = 0; at < width; at += 3) { /* a position, or a weight and texture coordinates */
        double apart = 0, size = 0;
        for (size_t c = at; c < at + 3; c++) {
            apart += fabs(a[c] - b[c]);
            size += fabs(b[c]);
        }
        if (apart > 1e-14 * size) {
            return false;
        }
    }
    return true;
}

/* Converts along d, which runs slowest in the points. Each row brings one knot, so a shared row
 * leaves a joint and an unshared one a gap. */
static kw_status join_segments(const obj_state *state, int d, obj_spline *spline) {
    conversion by;
    KWI_TRY(choose_conversion(state, d, &by));
    const obj_numbers *breaks = &state->along[d].parameters;
    const size_t count = spline->count[d], width = OBJ_POINT_SIZE * spline->count[1 - d];
    if (count < by.order || (count - by.order) % by.step != 0) {
        return KWI_FAIL(state->error, KW_ERROR_FORMAT,
                        "it has %zu points, but needs %zu, and %zu more for each further segment",
                        count, by.order, by.step);
    }
    const size_t segments = (count - by.order) / by.step + 1;
    if (breaks->count != segments + 1) {
        return KWI_FAIL(state->error, KW_ERROR_FORMAT,
                        "its %zu points need %zu values in `parm %c`, not %zu", count, segments + 1,
                        "uv"[d], breaks -> count);
    }
    obj_numbers joined = {0};
    bool stored = true;
    for (size_t i = 0; i < segments * by.order && stored; i++) {
        const size_t segment = i / by.order, k = i % by.order;
        stored = append(&joined, NULL, width) && joined.items;
        if (stored) {
            double *row = joined.items + joined.count - width;
            blend_rows(state, &by, spline->points.items + segment * by.step * width, k, width, row);
            if (k == 0 && segment > 0 && rows_meet(row - width, row, width)) {
                joined.count -= width;
            } else {
                stored = KWI_PUSH(spline->knots[d], breaks->items[segment]);
            }
        }
    }
    spline->degree[d] = (int)by.order - 1;
    spline->count[d] = spline->knots[d].count;
    for (size_t k = 0; k < by.order; k++) {
        stored = stored && KWI_PUSH(spline->knots[d], breaks->items[segments]);
    }
    free(spline->points.items);
    spline->points = joined;
    return stored ? KW_OK : KWI_NO_MEMORY(state->error);
}

/* A surface's points come as one list, so only the parameters tell how many lie each way. */
static kw_status count_points(const obj_state *state, size_t count[2]) {
    const size_t total = state->points.count / OBJ_POINT_SIZE;
    for (int d = 0; d < 2; d++) {
        const size_t values = state->along[d].parameters.count;
        conversion by = {.order = (size_t)state->along[d].degree + 1};
        if (state->basis == OBJ_BSPLINE) {
            count[d] = values > by.order ? values - by.order : 0;
        } else {
            KWI_TRY(choose_conversion(state, d, &by));
            count[d] = values >= 2 ? (values - 2) * by.step + by.order : 0;
        }
    }
    if (state->basis == OBJ_BSPLINE && (count[0] + 2) * (count[1] + 2) == total) { /* lean lists */
        count[0] += 2;
        count[1] += 2;
    }
    if (count[0] == 0 || total == 0 || total % count[0] != 0 || total / count[0] != count[1]) {
        return KWI_FAIL(state->error, KW_ERROR_FORMAT,
                        "its degrees and `parm` lists need %zu by %zu points, but it has %zu",
                        count[0], count[1], total);
    }
    return KW_OK;
}

/* Segments that overlap in the file each get points of their own: up to 26 times as many each way.
 */
static kw_status count_converted(obj_state *state, int directions) {
    double points = 1;
    for (int d = 0; d < directions; d++) {
        conversion by;
        KWI_TRY(choose_conversion(state, d, &by));
        points *= (double)(state->along[d].parameters.count - 1) * (double)by.order;
    }
    return kwi_obj_count_made(state, points);
}

static void weigh(obj_numbers *points) {
    for (size_t i = 0; i < points->count; i++) {
        const size_t c = i % OBJ_POINT_SIZE;
        points->items[i] *= c == OBJ_WEIGHT ? 1 : points->items[i - c + OBJ_WEIGHT];
    }
}

static void unweigh_uv(obj_numbers *points) {
    for (size_t i = 0; i < points->count; i++) {
        const size_t c = i % OBJ_POINT_SIZE;
        const double weight = points->items[i - c + OBJ_WEIGHT];
        points->items[i] /= c >= OBJ_UV && weight != 0 ? weight : 1;
    }
}

kw_status kwi_obj_make_spline(obj_state *state, int directions, obj_spline *spline) {
    for (int d = 0; d < directions; d++) {
        if (state->along[d].parameters.count == 0) {
            return KWI_FAIL(state->error, KW_ERROR_FORMAT, "it has no `parm %c` values", "uv"[d]);
        }
    }
    spline->count[KW_U] = state->points.count / OBJ_POINT_SIZE;
    spline->count[KW_V] = 1;
    KWI_TRY(directions == 2 ? count_points(state, spline->count) : KW_OK);
    spline->homogeneous = state->basis != OBJ_BSPLINE && state->basis != OBJ_BEZIER;
    KWI_TRY(spline->homogeneous ? count_converted(state, directions) : KW_OK);
    bool stored = append(&spline->points, state->points.items, state->points.count);
    if (spline->homogeneous) {
        weigh(&spline->points);
    }
    for (int d = directions - 1; d >= 0 && stored; d--) { /* in the file, v runs slowest */
        const obj_direction *along = &state->along[d];
        if (state->basis == OBJ_BSPLINE) {
            spline->degree[d] = along->degree;
            stored = append(&spline->knots[d], along->parameters.items, along->parameters.count);
        } else {
            KWI_TRY(join_segments(state, d, spline));
        }
        stored = stored && (d == KW_U || transpose(&spline->points, spline->count[KW_V]));
    }
    if (spline->homogeneous && stored) {
        unweigh_uv(&spline->points);
    }
    return stored ? KW_OK : KWI_NO_MEMORY(state->error);
}
