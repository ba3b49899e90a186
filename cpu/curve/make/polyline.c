/* Lines, and chains of lines and arcs. */
#include "cpu/base/array.h"
#include "cpu/base/sized.h"
#include "cpu/base/vector.h"
#include "cpu/curve/make/points.h"

#include <knotwork/make.h>

/* A curve that is being written, with room for all of it. Its knots are the lean list. */
typedef struct chain {
    double *points, *weights, *knots;
    size_t count, knot_count;
} chain;

kw_status kw_curve_make_line(const double start[3], const double end[3], kw_curve **curve,
                             kw_error *error) {
    const double points[6] = {start[0], start[1], start[2], end[0], end[1], end[2]};
    const kw_curve_desc desc = {.size = sizeof desc, .point_count = 2, .points = points};
    return kw_curve_create(&desc, curve, error);
}

static void add_point(chain *made, const double point[3], double weight) {
    memcpy(made->points + 3 * made->count, point, 3 * sizeof *point);
    made->weights[made->count++] = weight;
}

static void add_joint(chain *made, const double point[3], double u, int degree) {
    add_point(made, point, 1);
    for (int repeat = 0; repeat < degree; repeat++) {
        made->knots[made->knot_count++] = u;
    }
}

/* The point beside the middle of a chord, `offset` half chords to its right. */
static void beside(const double from[3], const double to[3], double offset, double point[3]) {
    point[0] = (from[0] + to[0] + offset * (to[1] - from[1])) / 2;
    point[1] = (from[1] + to[1] - offset * (to[0] - from[0])) / 2;
    point[2] = (from[2] + to[2]) / 2;
}

/* An arc on [u, u + span], halved until each piece is within a quarter turn. Working from the chord
 * keeps the digits of a flat arc, whose centre is far away. With b = tan(angle / 4), the arc's
 * middle is b half chords out, and the tangents meet tan(angle / 2) out. */
static void add_arc(chain *made, const double from[3], const double to[3], double bulge, double u,
                    double span) {
    const double square = bulge * bulge;
    double middle[3];
    if (fabs(bulge) > 0.4143) { /* just over tan(90 / 4) */
        const double halved = bulge / (1 + hypot(1, bulge));
        beside(from, to, bulge, middle);
        add_arc(made, from, middle, halved, u, span / 2);
        add_arc(made, middle, to, halved, u + span / 2, span / 2);
        return;
    }
    beside(from, to, 2 * bulge / (1 - square), middle);
    add_point(made, middle, (1 - square) / (1 + square));
    add_joint(made, to, u + span, 2);
}

/* Finds the degree, and how many points are enough. */
static kw_status plan(const double *bulges, size_t sides, int *degree, size_t *room,
                      kw_error *error) {
    size_t arcs = 0;
    for (size_t i = 0; bulges && i < sides; i++) {
        if (!isfinite(bulges[i])) {
            return KWI_FAIL(error, KW_ERROR_ARGUMENT, "bulge %zu is %s", i, KWI_NUMBER(bulges[i]));
        }
        arcs += bulges[i] != 0;
    }
    *degree = arcs > 0 ? 2 : 1;
    *room = (size_t)*degree * (sides + 3 * arcs) + 2;
    return KW_OK;
}

kw_status kw_curve_make_polyline(const kw_polyline_desc *desc, kw_curve **curve, kw_error *error) {
    *curve = NULL;
    kw_polyline_desc own;
    KWI_TRY(KWI_READ_SIZED(&own, desc, error));
    const kwi_point_list list = {own.dimension, own.point_count, own.points};
    KWI_TRY(kwi_point_list_check(list, error));
    const size_t sides = list.count - !own.closed;
    kw_curve_desc result = KW_CURVE_DESC_INIT;
    size_t room = 0;
    KWI_TRY(plan(own.bulges, sides, &result.degree, &room, error));
    double *block = kwi_allocate(room, 5 * sizeof *block);
    if (!block) {
        return KWI_NO_MEMORY(error);
    }
    chain made = {.points = block, .weights = block + 3 * room, .knots = block + 4 * room};
    double from[3], to[3];
    kwi_point_list_get(list, 0, to);
    add_joint(&made, to, 0, result.degree);
    for (size_t side = 0; side < sides; side++) {
        memcpy(from, to, sizeof from);
        kwi_point_list_get(list, side + 1 < list.count ? side + 1 : 0, to);
        if (own.bulges && result.degree == 2) {
            add_arc(&made, from, to, own.bulges[side], (double)side, 1);
        } else {
            add_joint(&made, to, (double)side + 1, 1);
        }
    }
    result.point_count = made.count;
    result.points = made.points;
    result.weights = made.weights;
    result.knots = (kw_knots){.values = made.knots, .count = made.knot_count};
    const kw_status status = kw_curve_create(&result, curve, error);
    free(block);
    return status;
}
