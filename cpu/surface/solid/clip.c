/* Clips trim loops to a face's range, as after a split, or where a hole crosses a seam. */
#include "cpu/surface/solid/boundary.h"

/* Of a side of the range: how far beside a coedge the trim is tested. It is clear of a loop that
 * runs along the border. */
#define BESIDE (4 * KWI_SAME_PLACE)

enum {
    STEPS = 8 /* of a span, between which a curve is taken to cross a border once at most */
};

typedef struct clipping {
    const kwi_face *face;
    KWI_ARRAY(kwi_coedge) kept;
    kwi_parameters cuts;       /* of the coedge at hand */
    kwi_parameters borders[4]; /* where the kept coedges end on each */
    bool failed;
} clipping;

/* How far a place is inside side 0 to 3 of kwi_border_coedge, as a part of the range. */
static double depth_inside(const kwi_face *face, int side, const double at[2]) {
    const double *ends = face->range.sides[side % 2 == 0];
    const double place = (at[side % 2 == 0] - ends[0]) / (ends[1] - ends[0]);
    return side == 1 || side == 2 ? 1 - place : place;
}

/* 1 inside a border, 0 on it and -1 beyond. */
static int state_of(const kwi_face *face, int side, const double at[2]) {
    const double depth = depth_inside(face, side, at);
    return (depth > KWI_SAME_PLACE) - (depth < -KWI_SAME_PLACE);
}

/* Notes where one step of a coedge crosses a border, meets it or leaves it. */
static void cut_step(clipping *clip, const kwi_coedge *coedge, const double step[2]) {
    double at[2][2], velocity[2];
    for (int end = 0; end < 2; end++) {
        kwi_coedge_trace(coedge, step[end], at[end], velocity);
    }
    for (int side = 0; side < 4; side++) {
        const int before = state_of(clip->face, side, at[0]), d = side % 2 == 0;
        const int after = state_of(clip->face, side, at[1]);
        const double border = clip->face->range.sides[d][side == 1 || side == 2];
        if (before != after) {
            const double t = before * after == 0 ? step[after == 0]
                                                 : kwi_coedge_crossing(coedge, step, d, border);
            clip->failed |= !KWI_PUSH(clip->cuts, t);
        }
    }
}

static bool keeps_left_of(const kwi_face *face, const kwi_coedge *coedge, double t) {
    const double(*sides)[2] = face->range.sides;
    const double width = sides[0][1] - sides[0][0], height = sides[1][1] - sides[1][0];
    double at[2], velocity[2];
    kwi_coedge_trace(coedge, t, at, velocity);
    const double left[2] = {-velocity[1] / height, velocity[0] / width};
    const double step = BESIDE / kwi_max(kwi_length2(left[0], left[1]), 1e-300);
    return kw_surface_keeps(face->surface, at[0] + step * left[0] * width,
                            at[1] + step * left[1] * height);
}

static void note_end(clipping *clip, const double at[2]) {
    for (int side = 0; side < 4; side++) {
        if (state_of(clip->face, side, at) == 0) { /* each side starts at the one before it */
            const double t = kwi_clamp(depth_inside(clip->face, (side + 3) % 4, at), 0, 1);
            clip->failed |= !KWI_PUSH(clip->borders[side], t);
        }
    }
}

/* Keeps the parts of a coedge between `cuts` that bound the face. */
static void keep_parts(clipping *clip, const kwi_coedge *whole, kwi_parameters *cuts,
                       bool is_border) {
    clip->failed |= !KWI_PUSH(*cuts, whole->range[0]) || !KWI_PUSH(*cuts, whole->range[1]);
    if (clip->failed) {
        return;
    }
    qsort(cuts->items, cuts->count, sizeof *cuts->items, kwi_compare_doubles);
    for (size_t i = 0; i + 1 < cuts->count; i++) {
        kwi_coedge part = *whole;
        memcpy(part.range, cuts->items + i, sizeof part.range);
        const double t = kwi_between(part.range, KWI_OFF_CENTRE);
        double ends[2][2], middle[2], velocity[2];
        kwi_coedge_trace(&part, part.range[0], ends[0], velocity);
        kwi_coedge_trace(&part, part.range[1], ends[1], velocity);
        kwi_coedge_trace(&part, t, middle, velocity);
        bool inside = kwi_place_distance(clip->face, ends[0], middle) > KWI_SAME_PLACE ||
                      kwi_place_distance(clip->face, ends[0], ends[1]) > KWI_SAME_PLACE;
        for (int side = 0; side < 4 && !is_border; side++) {
            inside &= state_of(clip->face, side, middle) > 0;
        }
        part.backward = inside && !keeps_left_of(clip->face, &part, t);
        part.label = 0;
        if (inside && !(is_border && part.backward)) {
            clip->failed |= !KWI_PUSH(clip->kept, part);
        }
        for (int end = 0; inside && !is_border && end < 2; end++) {
            note_end(clip, ends[end]);
        }
    }
}

static void clip_coedge(clipping *clip, const kwi_coedge *coedge) {
    const kw_curve *curve = coedge->curve;
    const double *knots = curve ? curve->data + curve->degree : coedge->range;
    const size_t spans = curve ? curve->count - (size_t)curve->degree : 1;
    clip->cuts.count = 0;
    for (size_t i = 0; i < spans; i++) {
        for (int k = 0; knots[i] < knots[i + 1] && k < STEPS; k++) {
            cut_step(clip, coedge,
                     (const double[2]){kwi_between(knots + i, 1.0 * k / STEPS),
                                       kwi_between(knots + i, (k + 1.0) / STEPS)});
        }
    }
    keep_parts(clip, coedge, &clip->cuts, false);
}

/* Gives each coedge's end a corner of its own, with the nearest start that is still free. */
static bool join_nearest(kwi_topology *topology, kwi_face *face, kwi_coedge *coedges,
                         size_t count) {
    const size_t base = topology->corners.count;
    if (!KWI_RESERVE(topology->corners, base + count)) {
        return false;
    }
    kwi_corner *starts = topology->corners.items + base;
    topology->corners.count += count;
    bool *taken = calloc(count + 1, sizeof *taken);
    double at[2], velocity[2];
    for (size_t i = 0; taken && i < count; i++) {
        const bool start = coedges[i].backward;
        kwi_coedge_at(face, &coedges[i], coedges[i].range[start], starts[i].at, velocity);
        coedges[i].corners[start] = (uint32_t)(base + i);
    }
    for (size_t i = 0; taken && i < count; i++) {
        const bool end = !coedges[i].backward;
        kwi_coedge_at(face, &coedges[i], coedges[i].range[end], at, velocity);
        double least = INFINITY;
        size_t nearest = 0;
        for (size_t k = 0; k < count; k++) {
            const double distance = kwi_place_distance(face, at, starts[k].at);
            if (!taken[k] && distance < least) {
                least = distance;
                nearest = k;
            }
        }
        taken[nearest] = true;
        coedges[i].corners[end] = (uint32_t)(base + nearest);
        face->irregular |= least > BESIDE;
    }
    const bool fine = taken != NULL;
    free(taken);
    return fine;
}

bool kwi_clip_boundary(kwi_topology *topology, uint32_t index, size_t first) {
    kwi_face *face = &topology->faces.items[index];
    clipping clip = {.face = face};
    for (size_t i = first; i < topology->coedges.count; i++) {
        clip_coedge(&clip, &topology->coedges.items[i]);
    }
    for (int side = 0; side < 4; side++) {
        const kwi_coedge border = kwi_border_coedge(face, side);
        keep_parts(&clip, &border, &clip.borders[side], true);
        KWI_RELEASE(clip.borders[side]);
    }
    bool fine = !clip.failed && join_nearest(topology, face, clip.kept.items, clip.kept.count);
    topology->coedges.count = first;
    for (size_t i = 0; fine && i < clip.kept.count; i++) {
        fine = KWI_PUSH(topology->coedges, clip.kept.items[i]);
    }
    KWI_RELEASE(clip.kept);
    KWI_RELEASE(clip.cuts);
    return fine;
}
