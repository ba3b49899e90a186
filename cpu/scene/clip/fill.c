/* Clips a fill loop by loop, as Sutherland and Hodgman (1974) clip a polygon: each stretch that is
 * cut away is replaced by a walk along the border. The walk turns as far around a point inside the
 * polygon as the stretch did, so every point that is kept keeps its winding number, under either
 * rule and for a polygon of any shape. */
#include "cpu/curve/measure/pieces.h"
#include "cpu/scene/clip/region.h"
#include "cpu/scene/winding.h"

/* A stretch of a loop. */
typedef struct arc {
    kw_curve *curve;
    double ends[2][3];
    double angle; /* that it turns around the pivot */
    bool kept;
} arc;

typedef struct fill_clipper {
    const kwi_clip_region *region;
    const kwi_fill_item *item;
    double pivot[2];     /* inside the polygon */
    double full_turn;    /* the angle of one round of the border, in the order of its corners */
    double normal[3];    /* of the fill */
    KWI_ARRAY(arc) arcs; /* of the loop in hand */
    KWI_ARRAY(double) corners;
    KWI_ARRAY(kw_curve *) curves; /* of the result, loop after loop */
    KWI_ARRAY(kw_loop) loops;
    long rounds; /* of the whole border, for the loops that leave nothing else */
    kw_error *error;
} fill_clipper;

static double angle_between(const double pivot[2], const double a[2], const double b[2]) {
    const double ax = a[0] - pivot[0], ay = a[1] - pivot[1];
    const double bx = b[0] - pivot[0], by = b[1] - pivot[1];
    return atan2(ax * by - ay * bx, ax * bx + ay * by);
}

/* A piece whose box leaves out the pivot turns as far as its chord. */
static kwi_walk_action add_angle(void *user, const kwi_piece *piece) {
    fill_clipper *work = user;
    double pivot[2];
    bool around = true;
    for (int c = 0; c < 2; c++) {
        pivot[c] = (work->pivot[c] - piece->origin[c]) / piece->scale;
        bool below = false, above = false;
        for (int i = 0; i <= piece->degree; i++) {
            below |= piece->points[i][c] < pivot[c] - piece->noise;
            above |= piece->points[i][c] > pivot[c] + piece->noise;
        }
        around &= below && above;
    }
    if (around && !piece->final) {
        return KWI_HALVE;
    }
    work->arcs.items[work->arcs.count - 1].angle +=
        angle_between(pivot, piece->points[0], piece->points[piece->degree]);
    return KWI_NEXT;
}

static kw_status make_polyline(const double *points, size_t count, kw_curve **curve,
                               kw_error *error) {
    const kw_curve_desc desc = {
        .size = sizeof desc, .degree = 1, .point_count = count, .points = points};
    return kw_curve_create(&desc, curve, error);
}

static kw_status add_arc(fill_clipper *work, const kw_curve *curve, kwi_clip_stretch stretch) {
    if (!KWI_PUSH(work->arcs, (arc){.kept = stretch.kept})) {
        return KWI_NO_MEMORY(work->error);
    }
    arc *made = &work->arcs.items[work->arcs.count - 1];
    kwi_curve_range_ends(curve, stretch.range, made->ends);
    kwi_walk_pieces(curve, stretch.range, add_angle, work);
    return stretch.kept ? kwi_clip_extract(curve, stretch.range, &made->curve, work->error) : KW_OK;
}

static kw_status add_arcs(fill_clipper *work, const kw_curve *curve, bool closes_gap);

/* A gap of rounding is no line: it might count as kept, on the border, between two that are not. */
static kw_status close_gap(fill_clipper *work, const double to[3]) {
    double ends[2][3];
    memcpy(ends[0], work->arcs.items[work->arcs.count - 1].ends[1], sizeof ends[0]);
    memcpy(ends[1], to, sizeof ends[1]);
    if (kwi_distance3(ends[0], ends[1]) <= work->region->rounding) {
        return KW_OK;
    }
    kw_curve *line = NULL;
    KWI_TRY(make_polyline((const double *)ends, 2, &line, work->error));
    const kw_status status = add_arcs(work, line, true);
    kw_curve_destroy(line);
    return status;
}

static kw_status add_arcs(fill_clipper *work, const kw_curve *curve, bool closes_gap) {
    kwi_clip_stretches stretches = {0};
    double domain[2], ends[2][3];
    kw_curve_domain(curve, domain);
    kw_status status = kwi_clip_curve(work->region, curve, domain, &stretches)
                           ? KW_OK
                           : KWI_NO_MEMORY(work->error);
    for (size_t i = 0; status == KW_OK && i < stretches.count; i++) {
        kwi_curve_range_ends(curve, stretches.items[i].range, ends);
        status = work->arcs.count && !closes_gap ? close_gap(work, ends[0]) : KW_OK;
        status = status == KW_OK ? add_arc(work, curve, stretches.items[i]) : status;
    }
    KWI_RELEASE(stretches);
    return status;
}

/* Takes the curve over. */
static kw_status keep_curve(fill_clipper *work, kw_curve *curve) {
    if (!KWI_PUSH(work->curves, curve)) { /* NOLINT(bugprone-sizeof-expression) */
        kw_curve_destroy(curve);
        return KWI_NO_MEMORY(work->error);
    }
    work->loops.items[work->loops.count - 1].count++;
    return KW_OK;
}

static const double *corner_at(const kwi_clip_region *region, long place) {
    const long count = (long)region->count;
    return region->corners[(place % count + count) % count];
}

static bool push_point(fill_clipper *work, const double point[3]) {
    return KWI_PUSH(work->corners, point[0]) && KWI_PUSH(work->corners, point[1]) &&
           KWI_PUSH(work->corners, point[2]);
}

/* A fill that stands upright meets the border only in upright lines, and needs none of its corners.
 */
static bool push_corner(fill_clipper *work, long place) {
    const double *at = corner_at(work->region, place), *origin = work->item->origin;
    const double *normal = work->normal;
    const double rise = normal[0] * (origin[0] - at[0]) + normal[1] * (origin[1] - at[1]);
    return fabs(normal[2]) < 1e-9 ||
           push_point(work, (const double[3]){at[0], at[1], origin[2] + rise / normal[2]});
}

static kw_status keep_corners(fill_clipper *work) {
    kw_curve *walk = NULL;
    KWI_TRY(make_polyline(work->corners.items, work->corners.count / 3, &walk, work->error));
    return keep_curve(work, walk);
}

static kw_status walk_border(fill_clipper *work, const double from[3], const double to[3],
                             double angle) {
    const kwi_clip_region *region = work->region;
    double distance = 0;
    const long first = (long)kwi_clip_border_place(region, from, &distance);
    long last = (long)kwi_clip_border_place(region, to, &distance);
    last += last < first ? (long)region->count : 0;
    const double *at = from;
    for (long place = first + 1; place <= last + 1; place++) {
        const double *next = place <= last ? corner_at(region, place) : to;
        angle -= angle_between(work->pivot, at, next);
        at = next;
    }
    last += lround(angle / work->full_turn) * (long)region->count;
    work->corners.count = 0;
    bool made = push_point(work, from);
    for (long side = first; made && side != last; side += last > first ? 1 : -1) {
        made = push_corner(work, last > first ? side + 1 : side);
    }
    return made && push_point(work, to) ? keep_corners(work) : KWI_NO_MEMORY(work->error);
}

static kw_status join_arcs(fill_clipper *work, bool reversed) {
    arc *arcs = work->arcs.items;
    const size_t count = work->arcs.count;
    size_t first = count;
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        total += arcs[i].angle;
        first = first == count && arcs[i].kept ? i : first;
    }
    /* Outside the polygon, the result must not wind around the pivot at all. */
    double excess = work->region->inverted ? total : 0;
    if (first < count && !KWI_PUSH(work->loops, (kw_loop){0})) {
        return KWI_NO_MEMORY(work->error);
    }
    for (size_t i = first, next = 0; first < count && i < first + count; i = next) {
        arc *kept = &arcs[i % count];
        double angle = 0;
        for (next = i + 1; !arcs[next % count].kept; next++) {
            angle += arcs[next % count].angle;
        }
        kw_curve *curve = kept->curve;
        kept->curve = NULL;
        KWI_TRY(keep_curve(work, curve));
        if (next > i + 1) {
            KWI_TRY(walk_border(work, kept->ends[1], arcs[next % count].ends[0], angle - excess));
            excess = 0;
        }
    }
    const double turns = ((first < count ? 0 : total) - excess) / work->full_turn;
    if (!isfinite(turns)) {
        return KWI_FAIL(work->error, KW_ERROR_ARGUMENT, "the clip is too thin to cut a fill");
    }
    const long rounds = lround(turns);
    work->rounds += reversed ? -rounds : rounds;
    return KW_OK;
}

static kw_status clip_loop(fill_clipper *work, const kw_loop *loop, bool reversed) {
    kw_status status = KW_OK;
    work->arcs.count = 0;
    for (size_t i = 0; status == KW_OK && i < loop->count; i++) {
        status = add_arcs(work, loop->curves[i], false);
    }
    status = status == KW_OK ? close_gap(work, work->arcs.items->ends[0]) : status;
    status = status == KW_OK ? join_arcs(work, reversed) : status;
    for (size_t i = 0; i < work->arcs.count; i++) {
        kw_curve_destroy(work->arcs.items[i].curve);
    }
    return status;
}

static kw_status add_rounds(fill_clipper *work) {
    const long count = (long)work->region->count, step = work->rounds > 0 ? 1 : -1;
    const long rounds = work->item->fill.rule == KW_EVEN_ODD ? work->rounds % 2 : work->rounds;
    work->corners.count = 0;
    for (long i = 0; rounds != 0 && i <= labs(rounds) * count; i++) {
        if (!push_corner(work, step * i)) {
            return KWI_NO_MEMORY(work->error);
        }
    }
    if (work->corners.count == 0) {
        return KW_OK;
    }
    return KWI_PUSH(work->loops, (kw_loop){0}) ? keep_corners(work) : KWI_NO_MEMORY(work->error);
}

static kw_status clip_loops(fill_clipper *work, const bool *reversed, kw_scene *target) {
    kw_fill fill = work->item->fill;
    for (size_t i = 0; i < fill.loop_count; i++) {
        KWI_TRY(clip_loop(work, &fill.loops[i], reversed[i]));
    }
    KWI_TRY(add_rounds(work));
    for (size_t i = 0, first = 0; i < work->loops.count; first += work->loops.items[i++].count) {
        work->loops.items[i].curves = (const kw_curve *const *)work->curves.items + first;
    }
    fill.loops = work->loops.items;
    fill.loop_count = work->loops.count;
    return fill.loop_count ? kwi_scene_add_moved_fill(target, &fill, NULL, work->error) : KW_OK;
}

kw_status kwi_clip_fill(const kwi_clip_region *region, const kwi_fill_item *item, kw_scene *target,
                        kw_error *error) {
    fill_clipper work = {.region = region, .item = item, .error = error};
    kwi_cross3(item->axes[0], item->axes[1], work.normal);
    kwi_polygon_inner_point(region->corners, region->count, work.pivot);
    for (long i = 0; i < (long)region->count; i++) {
        work.full_turn += angle_between(work.pivot, corner_at(region, i), corner_at(region, i + 1));
    }
    if (!(fabs(work.full_turn) > KWI_PI)) { /* the polygon has no inside */
        return region->inverted ? kwi_scene_add_moved_fill(target, &item->fill, NULL, error)
                                : KW_OK;
    }
    bool *reversed = kwi_fill_reversed_loops(item);
    const kw_status status = reversed ? clip_loops(&work, reversed, target) : KWI_NO_MEMORY(error);
    for (size_t i = 0; i < work.curves.count; i++) {
        kw_curve_destroy(work.curves.items[i]);
    }
    free(reversed);
    KWI_RELEASE(work.arcs);
    KWI_RELEASE(work.corners);
    KWI_RELEASE(work.curves);
    KWI_RELEASE(work.loops);
    return status;
}
