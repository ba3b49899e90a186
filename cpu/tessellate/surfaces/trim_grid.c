#include "cpu/tessellate/surfaces/trim_grid.h"

#include "cpu/base/vector.h"
#include "cpu/spline/bezier.h"

#include <string.h>

#define BORDER 1e-6 /* of the region: 0.01 px of the largest patch that is drawn as stored */

kwi_trim_state kwi_trimmer_classify(kwi_trimmer *trimmer, const kwi_trim_cell *wider,
                                    kwi_region region) {
    if (wider->arcs.count == 0) {
        return wider->odd ? KWI_WHOLLY_KEPT : KWI_CUT_AWAY;
    }
    trimmer->region = region;
    for (int d = 0; d < 2; d++) {
        const double border = BORDER * (region.sides[d][1] - region.sides[d][0]);
        region.sides[d][0] += border;
        region.sides[d][1] -= border;
    }
    trimmer->out_of_memory |= !kwi_trim_cell_narrow(wider, region, &trimmer->cell);
    const kwi_trim_cell *cell = &trimmer->cell;
    return cell->arcs.count ? KWI_PARTLY_KEPT : cell->odd ? KWI_WHOLLY_KEPT : KWI_CUT_AWAY;
}

static double local(const kwi_trimmer *trimmer, int d, double value) {
    const double *side = trimmer->region.sides[d];
    return (value - side[0]) / (side[1] - side[0]);
}

static void keep_monotone(kwi_trimmer *trimmer, const double *points) {
    const bool rises = points[5] > points[1];
    kwi_rising_arc arc;
    for (int i = 0; i < 3; i++) {
        arc.x[rises ? i : 2 - i] = (float)points[2 * i];
        arc.y[rises ? i : 2 - i] = (float)points[2 * i + 1];
    }
    arc.y[1] = (float)kwi_clamp(arc.y[1], arc.y[0], arc.y[2]);
    trimmer->out_of_memory |= !KWI_PUSH(trimmer->arcs, arc);
}

static void keep_quadratic(kwi_trimmer *trimmer, double *points) {
    const double turn = (points[1] - points[3]) / (points[1] - 2 * points[3] + points[5]);
    if (turn > 0 && turn < 1) {
        double first[6];
        kwi_bezier_split(2, turn, points, first, 2);
        keep_monotone(trimmer, first);
    }
    keep_monotone(trimmer, points);
}

static void place_on_arc(const kwi_trimmer *trimmer, int degree, const double *points, double t,
                         double place[2]) {
    double work[3 * KWI_MAX_ORDER], unused[3 * KWI_MAX_ORDER];
    memcpy(work, points, 3 * ((size_t)degree + 1) * sizeof *work);
    kwi_bezier_split(degree, t, work, unused, 3);
    place[0] = local(trimmer, 0, work[0] / work[2]);
    place[1] = local(trimmer, 1, work[1] / work[2]);
}

/* Fits the quadratic through the arc's ends and middle. True if the arc keeps close to it: sideways
 * within the tolerance, and lengthwise within a tenth of the parameter, where the bend that is
 * counted is all that adds to it. */
static bool fit_quadratic(const kwi_trimmer *trimmer, const kwi_trim_arc *arc, const double *points,
                          double fitted[6]) {
    double place[2];
    place_on_arc(trimmer, arc->degree, points, 0.5, place);
    for (int d = 0; d < 2; d++) {
        fitted[d] = local(trimmer, d, arc->ends[0][d]);
        fitted[4 + d] = local(trimmer, d, arc->ends[1][d]);
        fitted[2 + d] = 2 * place[d] - (fitted[d] + fitted[4 + d]) / 2;
    }
    const int samples = arc->degree > 1 ? 2 * arc->degree : 0;
    for (int i = 0; i < samples; i++) {
        const double t = (i + 0.5) / samples;
        double miss[2], way[2], bend[2];
        place_on_arc(trimmer, arc->degree, points, t, place);
        for (int d = 0; d < 2; d++) {
            bend[d] = fitted[d] - 2 * fitted[2 + d] + fitted[4 + d];
            way[d] = 2 * (fitted[2 + d] - fitted[d] + t * bend[d]);
            miss[d] = place[d] - (fitted[d] + t * (way[d] - t * bend[d]));
        }
        const double speed = kwi_length2(way[0], way[1]), off = kwi_length2(miss[0], miss[1]);
        const double slide = off / speed;
        const double sideways = (fabs(miss[0] * way[1] - miss[1] * way[0]) +
                                 slide * slide * fabs(bend[0] * way[1] - bend[1] * way[0])) /
                                speed;
        if (off > trimmer->tolerance && !(sideways <= trimmer->tolerance && slide < 0.1)) {
            return false;
        }
    }
    return true;
}

/* Slanting arcs are also cut to one and a half cells of the coarsest grid, or their boxes would
 * take in many. */
static void approximate(kwi_trimmer *trimmer, kwi_trim_arc arc, double *points, int depth) {
    double fitted[6];
    for (; !fit_quadratic(trimmer, &arc, points, fitted) ||
           kwi_min(fabs(fitted[4] - fitted[0]), fabs(fitted[5] - fitted[1])) * trimmer->side > 1.5;
         depth++) {
        if (depth == 12) { /* a quadratic's error falls eightfold with each halving, so this is past
                              a float's */
            break;
        }
        double first_points[3 * KWI_MAX_ORDER];
        kwi_trim_arc first;
        kwi_trim_arc_halve(&arc, points, &first, first_points);
        approximate(trimmer, first, first_points, depth + 1);
    }
    keep_quadratic(trimmer, fitted);
}

static void write_arc(kwi_trimmer *trimmer, kwi_rising_arc arc, kwi_texels *texels) {
    trimmer->out_of_memory |=
        !KWI_PUSH(*texels, (kwi_texel){{arc.x[0], arc.y[0], arc.x[1], arc.y[1]}}) ||
        !KWI_PUSH(*texels, (kwi_texel){{arc.x[2], arc.y[2]}});
}

/* A flip is written as an upright arc to the right of the patch. Returns the cell's parity. */
static bool write_cell(kwi_trimmer *trimmer, const double u[2], const double v[2],
                       kwi_texels *texels) {
    kwi_flips *flips = &trimmer->flips;
    flips->count = 0;
    for (size_t i = 0; i < trimmer->cell.flips.count; i++) {
        trimmer->out_of_memory |=
            !KWI_PUSH(*flips, (float)local(trimmer, 1, trimmer->cell.flips.items[i]));
    }
    for (size_t i = 0; i < trimmer->row.count; i++) {
        const kwi_rising_arc *arc = &trimmer->row.items[i];
        if (kwi_min(kwi_min(arc->x[0], arc->x[1]), arc->x[2]) >= u[1]) {
            trimmer->out_of_memory |= !KWI_PUSH(*flips, arc->y[0]) || !KWI_PUSH(*flips, arc->y[2]);
        } else if (kwi_max(kwi_max(arc->x[0], arc->x[1]), arc->x[2]) > u[0]) {
            write_arc(trimmer, *arc, texels);
        }
    }
    const bool odd = trimmer->cell.odd ^ kwi_flips_settle(flips, v);
    for (size_t i = 0; i < flips->count; i++) {
        write_arc(trimmer, (kwi_rising_arc){{2, 2, 2}, {(float)flips->items[i], 2, 3}}, texels);
    }
    return odd;
}

static void write_row(kwi_trimmer *trimmer, size_t row, size_t start, kwi_texels *texels) {
    const size_t side = (size_t)trimmer->side;
    const double step = 1.0 / trimmer->side, v[2] = {(double)row * step, (double)(row + 1) * step};
    trimmer->row.count = 0;
    for (size_t i = 0; i < trimmer->arcs.count; i++) {
        const kwi_rising_arc *arc = &trimmer->arcs.items[i];
        const bool rises = arc->y[0] < arc->y[2]; /* a level arc is never crossed */
        trimmer->out_of_memory |=
            rises && arc->y[2] > v[0] && arc->y[0] < v[1] && !KWI_PUSH(trimmer->row, *arc);
    }
    for (size_t column = 0; column < side; column++) {
        const size_t first = texels->count, cell = row * side + column;
        const double u[2] = {(double)column * step, (double)(column + 1) * step};
        const bool odd = write_cell(trimmer, u, v, texels);
        float *header = texels->items[start + cell / 2].v + 2 * (cell % 2);
        header[0] = (float)(first - start);
        header[1] = (float)(texels->count - first + odd);
    }
}

uint32_t kwi_trimmer_write(kwi_trimmer *trimmer, double tolerance, kwi_texels *texels) {
    const kwi_trim_cell *cell = &trimmer->cell;
    trimmer->tolerance = tolerance;
    trimmer->side = 8;
    trimmer->arcs.count = 0;
    for (size_t i = 0; i < cell->arcs.count; i++) {
        const kwi_trim_arc *arc = &cell->arcs.items[i];
        double points[3 * KWI_MAX_ORDER];
        memcpy(points, cell->values.items + arc->first,
               3 * ((size_t)arc->degree + 1) * sizeof *points);
        approximate(trimmer, *arc, points, 0);
    }
    uint32_t power = 3; /* a loop of n arcs then has one or two in each cell that it passes */
    while (power < 7 && trimmer->arcs.count > 3U << power) {
        power++;
    }
    trimmer->side = 1 << power;
    const size_t start = texels->count, end = start + ((size_t)1 << (2 * power - 1));
    trimmer->out_of_memory |= !KWI_RESERVE(*texels, end);
    texels->count = trimmer->out_of_memory ? start : end;
    for (size_t row = 0; row < (size_t)trimmer->side && !trimmer->out_of_memory; row++) {
        write_row(trimmer, row, start, texels);
    }
    return power;
}

void kwi_trimmer_free(kwi_trimmer *trimmer) {
    kwi_trim_cell_free(&trimmer->cell);
    KWI_RELEASE(trimmer->arcs);
    KWI_RELEASE(trimmer->row);
    KWI_RELEASE(trimmer->flips);
}
