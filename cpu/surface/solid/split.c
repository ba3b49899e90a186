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
    KWI_ARRAY(kwi_foot) samples, feet; /* along it, and of the ends that lie on it */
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
    for (size_t i = 0; is_new && i + 1 < job->samples.count; i++) {
        const kwi_foot *ends = job->samples.items + i;
        const double before = kwi_distance3(point, ends[0].point);
        const double after = kwi_distance3(point, ends[1].point);
        /* An ellipsoid with its foci at the step's ends holds an arc of up to 100 degrees. */
        if (before + after <=
            1.1 * kwi_distance3(ends[0].point, ends[1].point) + 2 * job->tolerance) {
            const double step[2] = {ends[0].t, ends[1].t};
            const kwi_foot foot =
                kwi_coedge_project(&job->sewing->topology->faces.items[coedge->face], coedge, step,
                                   kwi_between(step, before / (before + after)), point);
            is_new = foot.distance > job->tolerance;
            job->sewing->failed |= !is_new && !KWI_PUSH(job->feet, foot);
        }
    }
}

/* Sets the samples, and a box that holds the ellipsoids round the steps between them. */
static void sample_coedge(splitting *job) {
    const kwi_face *face = &job->sewing->topology->faces.items[job->coedge->face];
    kwi_parameters *breaks = job->sewing->breaks;
    bool fine = kwi_coedge_breaks(face, job->coedge, breaks);
    const size_t steps = breaks->count > 8 ? 1 : 4; /* few breaks may be a whole turn apart */
    double longest = 0;
    job->box = KWI_EMPTY_BOX;
    job->samples.count = 0;
    for (size_t i = 0; fine && i + steps <= steps * breaks->count; i++) {
        const double *part = breaks->items + i / steps;
        kwi_foot sample = {.t = i % steps ? kwi_between(part, (double)(i % steps) / (double)steps)
                                          : *part};
        kwi_coedge_point(face, job->coedge, sample.t, sample.point, sample.tangent);
        kwi_box_absorb(&job->box, sample.point, sample.point);
        longest =
            kwi_max(longest, i ? kwi_distance3(sample.point, job->samples.items[i - 1].point) : 0);
        fine = KWI_PUSH(job->samples, sample);
    }
    for (int c = 0; c < 3; c++) {
        job->box.low[c] -= longest / 4 + job->tolerance;
        job->box.high[c] += longest / 4 + job->tolerance;
    }
    job->sewing->failed |= !fine;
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
    sample_coedge(job);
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
    KWI_RELEASE(job.samples);
    KWI_RELEASE(job.feet);
    free(ends);
    return sewing->open.count > count;
}
