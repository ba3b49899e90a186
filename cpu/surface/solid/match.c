/* Whether two coedges run together, and which to choose where several do. */
#include "cpu/surface/solid/sewing.h"

enum {
    MOST_LABELLED_STEPS = 6 /* a fitted trim curve has dozens of pieces, which all err alike */
};

/* The larger of the distances between the ends, if their t rise together or not. */
static double end_gap(const kwi_coedge *a, const kwi_coedge *b, bool same_way) {
    return kwi_max(kwi_distance3(a->points[0], b->points[same_way ? 0 : 3]),
                   kwi_distance3(a->points[3], b->points[same_way ? 3 : 0]));
}

static bool seem_same_way(const kwi_coedge *a, const kwi_coedge *b) {
    double excess = 0;
    for (int i = 0; i < 4; i++) {
        excess += kwi_distance3(a->points[i], b->points[i]) -
                  kwi_distance3(a->points[i], b->points[3 - i]);
    }
    return excess < 0;
}

/* Two faces agree on which side is out if they run along their edge in opposite directions. */
static bool faces_disagree(const kwi_coedge *a, const kwi_coedge *b, bool same_way) {
    return same_way == (a->backward == b->backward);
}

typedef struct comparison {
    double tolerance, gap;
    double agreement; /* the sum of the cosines between the tangents */
    bool same_way;    /* as it seems */
} comparison;

/* Projects a point from between each two of `stops` onto the other coedge. */
static void compare(kwi_sewing *sewing, const kwi_coedge *from, const kwi_coedge *onto,
                    const double *stops, size_t count, comparison *result) {
    const kwi_face *faces = sewing->topology->faces.items, *face = &faces[onto->face];
    const double *range = onto->range;
    kwi_parameters *breaks = &sewing->breaks[1];
    breaks->count = 0;
    double drift = 0; /* of the two parameters, at the point before */
    for (size_t i = 0; i + 1 < count && result->gap <= result->tolerance; i++) {
        const double t = kwi_between(stops + i, KWI_OFF_CENTRE);
        const double place = (t - from->range[0]) / (from->range[1] - from->range[0]);
        const double guess = kwi_between(range, result->same_way ? place : 1 - place);
        double point[3], tangent[3];
        kwi_coedge_point(&faces[from->face], from, t, point, tangent);
        kwi_foot foot = kwi_coedge_project(face, onto, range, guess + drift, point);
        /* A foot within a hundredth of the length is the right one, whether or not it will do. */
        if (foot.distance > result->tolerance && foot.distance > kwi_coedge_length(onto) / 100) {
            sewing->failed |= breaks->count == 0 && !kwi_coedge_breaks(face, onto, breaks);
            foot = kwi_coedge_search(face, onto, range, breaks, point);
        }
        drift = foot.t - guess;
        kwi_normalize3(tangent);
        kwi_normalize3(foot.tangent);
        result->agreement += kwi_dot3(tangent, foot.tangent);
        result->gap = foot.distance <= result->gap ? result->gap : foot.distance;
    }
}

static void join_faces(kwi_sewing *sewing, const kwi_coedge *a, const kwi_coedge *b) {
    kwi_sewn_face *faces = sewing->faces;
    const uint32_t one = kwi_sewn_root(faces, a->face), other = kwi_sewn_root(faces, b->face);
    const bool flipped =
        faces_disagree(a, b, a->same_way) != (faces[a->face].flipped != faces[b->face].flipped);
    kwi_sewn_face *root = &faces[one < other ? one : other];
    kwi_sewn_face *child = &faces[one < other ? other : one];
    if (one == other) {
        root->one_sided |= flipped;
        return;
    }
    child->parent = root->parent;
    child->flipped = flipped;
    root->one_sided |= child->one_sided;
    kwi_box_absorb(&root->box, child->box.low, child->box.high);
}

/* Even steps along a coedge, about as many as it may have smooth pieces, up to a limit. */
static bool list_few_stops(const kwi_face *face, const kwi_coedge *coedge, kwi_parameters *stops) {
    const kwi_basis *bases = face->surface->bases;
    const kw_curve *curve = coedge->curve;
    size_t steps = curve ? (curve->count - 1) / (size_t)curve->degree : 1;
    for (int d = 0; d < 2; d++) {
        const size_t spans = (bases[d].count - 1) / (size_t)bases[d].degree;
        steps = spans > steps ? spans : steps;
    }
    steps = kwi_min_size(steps, MOST_LABELLED_STEPS);
    stops->count = 0;
    bool fine = true;
    for (size_t i = 0; fine && i <= steps; i++) {
        fine = KWI_PUSH(*stops, kwi_between(coedge->range, (double)i / (double)steps));
    }
    return fine;
}

bool kwi_try_partners(kwi_sewing *sewing, uint32_t one, uint32_t other, double tolerance,
                      bool labelled) {
    kwi_coedge *a = &sewing->topology->coedges.items[one];
    kwi_coedge *b = &sewing->topology->coedges.items[other];
    kwi_face *faces = sewing->topology->faces.items;
    comparison found = {.tolerance = tolerance, .same_way = seem_same_way(a, b)};
    for (int turn = 0; turn < 2; turn++) {
        const kwi_coedge *from = turn ? b : a;
        kwi_parameters *stops = &sewing->breaks[0];
        sewing->failed |=
            !(labelled ? list_few_stops : kwi_coedge_breaks)(&faces[from->face], from, stops);
        compare(sewing, from, turn ? a : b, stops->items, stops->count, &found);
    }
    const bool same_way = found.agreement != 0 ? found.agreement > 0 : found.same_way;
    const double gap = kwi_max(end_gap(a, b, same_way), found.gap);
    if (!(gap <= tolerance)) {
        return false;
    }
    faces[a->face].gap = kwi_max(faces[a->face].gap, gap);
    faces[b->face].gap = kwi_max(faces[b->face].gap, gap);
    if (kwi_max(kwi_coedge_length(a), kwi_coedge_length(b)) <= 2 * gap) { /* it has no direction */
        a->collapsed = b->collapsed = true;
        return true;
    }
    a->partner = other;
    b->partner = one;
    a->same_way = b->same_way = same_way;
    join_faces(sewing, a, b);
    return true;
}

typedef struct ranked {
    double key;
    uint32_t face, coedge;
} ranked;

typedef KWI_ARRAY(ranked) ranking;

static int by_key(const void *one, const void *other) {
    const ranked *a = one, *b = other;
    if (a->key != b->key) {
        return a->key > b->key ? 1 : -1;
    }
    return a->face != b->face ? (a->face > b->face) - (a->face < b->face)
                              : (a->coedge > b->coedge) - (a->coedge < b->coedge);
}

/* The same for a coedge and its reverse. */
static double height_of(const kwi_coedge *coedge) {
    return (kwi_dot3(KWI_OBLIQUE, coedge->points[0]) + kwi_dot3(KWI_OBLIQUE, coedge->points[3])) /
           2;
}

static size_t first_above(const ranking *heights, double height) {
    size_t low = 0, high = heights->count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (heights->items[middle].key < height) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static bool may_match(const kwi_coedge *coedge, double tolerance) {
    return coedge->partner == KWI_NO_COEDGE && !coedge->collapsed &&
           kwi_coedge_length(coedge) > 2 * tolerance;
}

/* Where solids touch, four faces meet at an edge. The best partner is already in the same shell,
 * then agrees on which side is out, and then comes first, since files list a solid's faces
 * together.
 */
static void list_candidates(kwi_sewing *sewing, const ranking *heights, uint32_t index,
                            double tolerance, ranking *candidates) {
    const kwi_coedge *coedges = sewing->topology->coedges.items, *own = &coedges[index];
    const uint32_t root = kwi_sewn_root(sewing->faces, own->face);
    const double height = height_of(own);
    candidates->count = 0;
    for (size_t i = first_above(heights, height - tolerance);
         i < heights->count && heights->items[i].key <= height + tolerance; i++) {
        ranked candidate = heights->items[i];
        const kwi_coedge *other = &coedges[candidate.coedge];
        if (other == own || other->partner != KWI_NO_COEDGE ||
            kwi_min(end_gap(own, other, true), end_gap(own, other, false)) > tolerance ||
            !may_match(other, tolerance)) {
            continue;
        }
        const bool disagree = faces_disagree(own, other, seem_same_way(own, other));
        const bool joined = kwi_sewn_root(sewing->faces, other->face) == root;
        const bool flipped = sewing->faces[own->face].flipped != sewing->faces[other->face].flipped;
        candidate.key = joined ? (disagree == flipped ? 0 : 3) : (disagree ? 2 : 1);
        sewing->failed |= !KWI_PUSH(*candidates, candidate);
    }
    if (candidates->count > 1) {
        qsort(candidates->items, candidates->count, sizeof *candidates->items, by_key);
    }
}

void kwi_match_coedges(kwi_sewing *sewing, double fraction) {
    const kwi_coedge *coedges = sewing->topology->coedges.items;
    uint32_t *open = sewing->open.items;
    ranking heights = {0}, candidates = {0};
    for (size_t i = 0; i < sewing->open.count; i++) {
        const kwi_coedge *own = &coedges[open[i]];
        sewing->failed |= own->partner == KWI_NO_COEDGE && !own->collapsed &&
                          !KWI_PUSH(heights, (ranked){height_of(own), own->face, open[i]});
    }
    if (heights.count > 1) {
        qsort(heights.items, heights.count, sizeof *heights.items, by_key);
    }
    /* Those with one candidate go first, so that shells have formed when a choice is made. */
    for (int choosing = 0; choosing < 2 && !sewing->failed; choosing++) {
        size_t left = 0;
        for (size_t i = 0; i < sewing->open.count; i++) {
            const kwi_coedge *own = &coedges[open[i]];
            const double tolerance = kwi_sewing_tolerance(sewing, own, fraction);
            candidates.count = 0;
            if (may_match(own, tolerance)) {
                list_candidates(sewing, &heights, open[i], tolerance, &candidates);
            }
            for (size_t k = 0; k < candidates.count && (choosing || candidates.count == 1); k++) {
                if (kwi_try_partners(sewing, open[i], candidates.items[k].coedge, tolerance,
                                     false)) {
                    break;
                }
            }
            if (own->partner == KWI_NO_COEDGE && !own->collapsed) {
                open[left++] = open[i];
            }
        }
        sewing->open.count = left;
    }
    KWI_RELEASE(heights);
    KWI_RELEASE(candidates);
}
