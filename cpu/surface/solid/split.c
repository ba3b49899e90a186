/* T-junctions: a coedge that runs along several others is split where they end. */
#include "cpu/base/box_tree.h"
#include "cpu/surface/solid/sewing.h"

typedef struct splitting {
    kwi_sewing *sewing;
    const kwi_box *ends; /* of all the open coedges */
    /* The coedge at hand. */
    const kwi_coedge *coedge;
    kwi_box box;
    double tolerance;
    KWI_ARRAY(kwi_foot) feet;
} splitting;

static void try_end(void *user, size_t end) {
    splitting *job = user;
    const kwi_coedge *coedge = job->coedge;
    const double *point = job->ends[end].low;
    bool is_new = kwi_distance3(point, coedge->points[0]) > job->tolerance &&
                  kwi_distance3(point, coedge->points[3]) > job->tolerance;
    for (int c = 0; c < 3; c++) {
        is_new &= point[c] >= job->box.low[c] && point[c] <= job->box.high[c];
    }
    for (size_t i = 0; is_new && i < job->feet.count; i++) {
        is_new = kwi_distance3(point, job->feet.items[i].point) > job->tolerance;
    }
    if (is_new) {
        const kwi_foot foot = kwi_coedge_search(&job->sewing->topology->faces.items[coedge->face],
                                                coedge, coedge->range, job->sewing->breaks, point);
        job->sewing->failed |= foot.distance <= job->tolerance && !KWI_PUSH(job->feet, foot);
    }
}

/* The box of some points of the coedge, widened by a quarter of the longest step between them,
 * which holds an arc of up to 100 degrees. */
static kwi_box box_of(const kwi_face *face, const kwi_coedge *coedge, const kwi_parameters *breaks,
                      double tolerance) {
    enum {
        STEPS = 4
    };
    kwi_box box = KWI_EMPTY_BOX;
    double point[3], before[3], tangent[3], longest = 0;
    memcpy(before, coedge->points[0], sizeof before);
    kwi_box_absorb(&box, before, before);
    for (size_t i = 0; i + STEPS < STEPS * breaks->count; i++) {
        const double t = kwi_between(breaks->items + i / STEPS, (double)(i % STEPS + 1) / STEPS);
        kwi_coedge_point(face, coedge, t, point, tangent);
        kwi_box_absorb(&box, point, point);
        longest = kwi_max(longest, kwi_distance3(point, before));
        memcpy(before, point, sizeof before);
    }
    for (int c = 0; c < 3; c++) {
        box.low[c] -= longest / 4 + tolerance;
        box.high[c] += longest / 4 + tolerance;
    }
    return box;
}

static int by_falling_parameter(const void *one, const void *other) {
    return kwi_compare_doubles(&((const kwi_foot *)other)->t, &((const kwi_foot *)one)->t);
}

/* The coedge keeps the part before t, and the rest becomes a new, open one. */
static void split_at(kwi_sewing *sewing, uint32_t index, double t) {
    kwi_topology *topology = sewing->topology;
    const uint32_t added = (uint32_t)topology->coedges.count;
    kwi_coedge rest = topology->coedges.items[index];
    const kwi_face *face = &topology->faces.items[rest.face];
    if (!(t > rest.range[0] && t < rest.range[1]) || sewing->splits_left == 0) {
        return;
    }
    kwi_corner corner;
    double velocity[2];
    kwi_coedge_at(face, &rest, t, corner.at, velocity);
    rest.range[0] = t;
    rest.corners[0] = (uint32_t)topology->corners.count;
    kwi_coedge_sample(face, &rest);
    if (!KWI_PUSH(topology->corners, corner) || !KWI_PUSH(topology->coedges, rest) ||
        !KWI_PUSH(sewing->open, added)) {
        sewing->failed = true;
        return;
    }
    kwi_coedge *first = &topology->coedges.items[index];
    first->range[1] = t;
    first->corners[1] = rest.corners[0];
    first->next = added;
    kwi_coedge_sample(face, first);
    sewing->splits_left--;
}

static void split_coedge(splitting *job, const kwi_box_tree *tree, uint32_t index) {
    kwi_sewing *sewing = job->sewing;
    const kwi_face *face = &sewing->topology->faces.items[job->coedge->face];
    sewing->failed |= !kwi_coedge_breaks(face, job->coedge, sewing->breaks);
    job->box = box_of(face, job->coedge, sewing->breaks, job->tolerance);
    kwi_frustum frustum = {0};
    for (int c = 0; c < 3; c++) {
        frustum.planes[c][c] = 1;
        frustum.planes[c][3] = -job->box.low[c];
        frustum.planes[3 + c][c] = -1;
        frustum.planes[3 + c][3] = job->box.high[c];
    }
    job->feet.count = 0;
    kwi_box_tree_search(tree, &frustum, try_end, job);
    if (job->feet.count > 1) {
        qsort(job->feet.items, job->feet.count, sizeof *job->feet.items, by_falling_parameter);
    }
    for (size_t i = 0; i < job->feet.count; i++) {
        split_at(sewing, index, job->feet.items[i].t);
    }
}

bool kwi_split_coedges(kwi_sewing *sewing, double fraction) {
    const size_t count = sewing->open.count;
    if (count < 2) {
        return false;
    }
    kwi_box *ends = kwi_allocate(2 * count, sizeof *ends);
    for (size_t i = 0; ends && i < 2 * count; i++) {
        const kwi_coedge *coedge = &sewing->topology->coedges.items[sewing->open.items[i / 2]];
        ends[i] = KWI_EMPTY_BOX;
        kwi_box_absorb(&ends[i], coedge->points[i % 2 * 3], coedge->points[i % 2 * 3]);
    }
    kwi_box_tree tree = {0};
    splitting job = {.sewing = sewing, .ends = ends};
    sewing->failed |= !ends || !kwi_box_tree_build(&tree, ends, 2 * count);
    for (size_t i = 0; i < count && !sewing->failed && sewing->splits_left > 0; i++) {
        job.coedge = &sewing->topology->coedges.items[sewing->open.items[i]];
        job.tolerance = kwi_sewing_tolerance(sewing, job.coedge, fraction);
        if (job.coedge->partner == KWI_NO_COEDGE) {
            split_coedge(&job, &tree, sewing->open.items[i]);
        }
    }
    kwi_box_tree_free(&tree);
    KWI_RELEASE(job.feet);
    free(ends);
    return sewing->open.count > count;
}
