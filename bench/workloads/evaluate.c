/* Points and Bezier segments of one long curve, on one thread, beside OpenCASCADE and SISL. */
#include "bench/peers/occt.h"
#include "bench/scenes.h"
#include "bench/workloads/workloads.h"

#include <knotwork/evaluate.h>
#include <knotwork/reshape.h>

#include <math.h>
#include <sisl.h>
#include <stdlib.h>
#include <string.h>

enum {
    CONTROL_POINTS = 1000,
    SEGMENTS = CONTROL_POINTS - 3,
    PARAMETERS = 1000000,
    CONVERSIONS = 200, /* a turn, since one is too short to time */
    TURNS = 15
};

/* The same curve in each library. It fills a unit cube, so errors are relative to its size. */
typedef struct contestants {
    kw_curve *curve;
    SISLCurve *sisl, *sisl_beziers;
    occt_curve *occt;
    double *parameters, *our_points, *their_points;
} contestants;

static contestants open_contestants(void) {
    double points[3 * CONTROL_POINTS], knots[CONTROL_POINTS + 4] = {0};
    uint64_t state = 4;
    for (int i = 0; i < 3 * CONTROL_POINTS; i++) {
        points[i] = random_unit(&state);
    }
    for (int i = 4; i < CONTROL_POINTS + 4; i++) { /* uneven, so that no side can guess a span */
        knots[i] = knots[i - 1] + (i <= CONTROL_POINTS ? 0.5 + random_unit(&state) : 0);
    }
    kw_curve_desc desc = KW_CURVE_DESC_INIT;
    desc.degree = 3;
    desc.point_count = CONTROL_POINTS;
    desc.points = points;
    desc.knots = (kw_knots){.values = knots, .count = CONTROL_POINTS + 4};
    contestants made = {.sisl = newCurve(CONTROL_POINTS, 4, knots, points, 1, 3, 1),
                        .occt = occt_curve_open(&desc),
                        .parameters = allocate(PARAMETERS, sizeof(double)),
                        .our_points = allocate(3 * PARAMETERS, sizeof(double)),
                        .their_points = allocate(3 * PARAMETERS, sizeof(double))};
    MUST(kw_curve_create, &desc, &made.curve);
    for (int i = 0; i < PARAMETERS; i++) {
        made.parameters[i] = knots[CONTROL_POINTS] * (i + 0.5) / PARAMETERS;
    }
    return made;
}

static void close_contestants(contestants *self) {
    kw_curve_destroy(self->curve);
    freeCurve(self->sisl);
    occt_curve_close(self->occt);
    free(self->parameters);
    free(self->our_points);
    free(self->their_points);
}

static void shuffle(double *parameters) {
    uint64_t state = 5;
    for (int i = PARAMETERS - 1; i > 0; i--) {
        const int other = (int)(random_unit(&state) * (i + 1));
        const double kept = parameters[i];
        parameters[i] = parameters[other];
        parameters[other] = kept;
    }
}

static void our_points(void *user, int turn) {
    (void)turn;
    const contestants *self = user;
    MUST(kw_curve_evaluate_many, self->curve, self->parameters, PARAMETERS, self->our_points);
}

static void occt_points(void *user, int turn) {
    (void)turn;
    const contestants *self = user;
    occt_curve_evaluate(self->occt, self->parameters, PARAMETERS, self->their_points);
}

static void sisl_points(void *user, int turn) {
    (void)turn;
    const contestants *self = user;
    int left_knot = 0, status = 0;
    for (int i = 0; i < PARAMETERS; i++) {
        s1221(self->sisl, 0, self->parameters[i], &left_knot, self->their_points + 3 * i, &status);
    }
}

/* How far a point is from de Boor's. Gives up unless it is right. */
static double checked_gap(const kw_curve *curve, double u, const double point[3], const char *who) {
    double truth[3];
    MUST(kw_curve_evaluate, curve, u, truth);
    const double gap =
        fabs(point[0] - truth[0]) + fabs(point[1] - truth[1]) + fabs(point[2] - truth[2]);
    if (!(gap <= 1e-12)) {
        give_up("%s is %g from de Boor's point at u = %.17g", who, gap, u);
    }
    return gap;
}

static double points_error(const contestants *self, const double *points, const char *who) {
    double worst = 0;
    for (int i = 0; i < PARAMETERS; i++) {
        worst = fmax(worst, checked_gap(self->curve, self->parameters[i], points + 3 * i, who));
    }
    return worst;
}

void bench_points(const workload *work) {
    const bool sorted = strcmp(work->name, "eval-sorted") == 0;
    const char *peer = sorted ? "occt" : "sisl";
    contestants self = open_contestants();
    if (!sorted) {
        shuffle(self.parameters);
    }
    side sides[] = {{.run = our_points, .user = &self},
                    {.run = sorted ? occt_points : sisl_points, .user = &self}};
    race(sides, 2, TURNS);
    report_ratio(work->name, peer, sides[0].seconds / PARAMETERS, sides[1].seconds / PARAMETERS,
                 goal_of(work), "a point; %.0e from de Boor, and ours %.0e",
                 points_error(&self, self.their_points, peer),
                 points_error(&self, self.our_points, "knotwork"));
    close_contestants(&self);
}

static void our_beziers(void *user, int turn) {
    (void)turn;
    const contestants *self = user;
    for (int i = 0; i < CONVERSIONS; i++) {
        kw_curve_bezier_segments(self->curve, self->our_points, self->parameters);
    }
}

static void sisl_beziers(void *user, int turn) {
    (void)turn;
    contestants *self = user;
    for (int i = 0, status = 0; i < CONVERSIONS; i++) {
        if (self->sisl_beziers) {
            freeCurve(self->sisl_beziers);
        }
        s1730(self->sisl, &self->sisl_beziers, &status);
        if (status < 0 || self->sisl_beziers->in != 4 * SEGMENTS) {
            give_up("SISL's s1730 failed with status %d", status);
        }
    }
}

/* At a third of each segment, where all four points count and differ in weight. */
static double beziers_error(const contestants *self, const double *points, int stride,
                            const char *who) {
    static const double bernstein[4] = {8 / 27.0, 12 / 27.0, 6 / 27.0, 1 / 27.0};
    const double *breaks = self->parameters;
    double worst = 0;
    for (int i = 0; i < SEGMENTS; i++) {
        double point[3] = {0};
        for (int k = 0; k < 12; k++) {
            point[k % 3] += bernstein[k / 3] * points[(4 * i + k / 3) * stride + k % 3];
        }
        const double u = breaks[i] + (breaks[i + 1] - breaks[i]) / 3;
        worst = fmax(worst, checked_gap(self->curve, u, point, who));
    }
    return worst;
}

void bench_beziers(const workload *work) {
    contestants self = open_contestants();
    side sides[] = {{.run = our_beziers, .user = &self}, {.run = sisl_beziers, .user = &self}};
    race(sides, 2, TURNS);
    const double count = CONVERSIONS * SEGMENTS;
    report_ratio(work->name, "sisl", sides[0].seconds / count, sides[1].seconds / count,
                 goal_of(work), "a segment; %.0e from de Boor, and ours %.0e",
                 beziers_error(&self, self.sisl_beziers->ecoef, 3, "sisl"),
                 beziers_error(&self, self.our_points, 4, "knotwork"));
    freeCurve(self.sisl_beziers);
    close_contestants(&self);
}
