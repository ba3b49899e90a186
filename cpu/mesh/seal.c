/* The last guarantee that a closed shell's mesh is closed. Where a face is thinner than its file's
 * own gaps, its polygons can still cross or touch, and it gets a vertex that its neighbour lacks.
 * The edges that then have no opposite always form closed loops, and each is filled with slivers.
 */
#include "cpu/base/vector.h"
#include "cpu/mesh/mesh.h"

#include <assert.h>

/* An edge of a triangle. `from` and `to` are representatives. */
typedef struct border {
    uint32_t from, to;
    uint32_t vertex, surface; /* the triangle's own vertex at `from`, and its surface */
    bool done;
} border;

typedef struct sliver {
    uint32_t surface, corners[3];
} sliver;

typedef struct sealing {
    kw_mesh *mesh;
    KWI_ARRAY(border) borders, loop;
    KWI_ARRAY(sliver) slivers;
} sealing;

static int compare(uint32_t a, uint32_t b) {
    return (a > b) - (a < b);
}

static int by_ends(const void *one, const void *other) {
    const border *a = one, *b = other;
    return a->from != b->from ? compare(a->from, b->from)
           : a->to != b->to   ? compare(a->to, b->to)
                              : compare(a->vertex, b->vertex);
}

static int by_surface(const void *one, const void *other) {
    const sliver *a = one, *b = other;
    return a->surface != b->surface ? compare(a->surface, b->surface)
                                    : compare(a->corners[0], b->corners[0]);
}

/* The finaliser of SplitMix64 (Steele, Lea and Flood, 2014). */
static uint64_t hash(uint64_t value) {
    value = ((value + 1) ^ (value + 1) >> 30U) * 0xbf58476d1ce4e5b9U;
    value = (value ^ value >> 27U) * 0x94d049bb133111ebU;
    return value ^ value >> 31U;
}

/* Round a vertex whose edges all have opposites, each neighbour is once ahead and once behind. So a
 * sum of their hashes tells the few vertices whose edges need to be listed. */
static bool list_borders(sealing *job, const kwi_topology *topology, const uint32_t *points) {
    const kw_mesh *mesh = job->mesh;
    uint64_t *sums = calloc(mesh->points.count / 3 + 1, sizeof *sums);
    bool fine = sums != NULL;
    for (size_t pass = 0; pass < 2 * topology->faces.count; pass++) {
        const size_t surface = pass % topology->faces.count;
        for (size_t i = 3 * kwi_mesh_surface_start(mesh, surface);
             fine && topology->faces.items[surface].shell != KWI_NO_SHELL &&
             i < 3 * mesh->surface_ends.items[surface];
             i++) {
            const uint32_t vertex = mesh->corners.items[i], from = points[vertex];
            const uint32_t to = points[mesh->corners.items[kwi_next_edge((uint32_t)i)]];
            if (pass == surface) {
                sums[from] += hash(to);
                sums[to] -= hash(from);
            } else if (sums[from] && sums[to]) {
                fine = KWI_PUSH(job->borders, (border){from, to, vertex, (uint32_t)surface, false});
            }
        }
    }
    free(sums);
    return fine;
}

/* A border that is not done, from a point and, unless that is KWI_NONE, to another. */
static border *find_border(const sealing *job, uint32_t from, uint32_t to) {
    border *first = job->borders.items, *const end = first + job->borders.count;
    for (border *last = end; first < last;) {
        border *middle = first + (last - first) / 2;
        if (middle->from < from) {
            first = middle + 1;
        } else {
            last = middle;
        }
    }
    for (; first < end && first->from == from; first++) {
        if (!first->done && (to == KWI_NONE || first->to == to)) {
            return first;
        }
    }
    return NULL;
}

/* The sliver gets vertices of its own, with the normal and (u, v) of a face beside it. */
static bool add_sliver(sealing *job, const border *beside, const uint32_t points[3]) {
    kw_mesh *mesh = job->mesh;
    sliver made = {.surface = beside->surface};
    for (size_t k = 0; k < 3; k++) {
        double point[3], normal[3], at[2];
        memcpy(point, mesh->points.items + 3 * (size_t)points[k], sizeof point);
        memcpy(normal, mesh->normals.items + 3 * (size_t)beside->vertex, sizeof normal);
        memcpy(at, mesh->parameters.items + 2 * (size_t)beside->vertex, sizeof at);
        made.corners[k] = kwi_mesh_add_vertex(mesh, point, normal, at);
        if (made.corners[k] == KWI_NONE) {
            return false;
        }
    }
    return KWI_PUSH(job->slivers, made);
}

/* Cuts off the corner with the shortest diagonal, again and again, which zips a thin loop shut. */
static bool fill_loop(sealing *job, size_t first) {
    const double *points = job->mesh->points.items;
    border *loop = job->loop.items + first;
    for (size_t count = job->loop.count - first; count > 2; count--) {
        double least = INFINITY;
        size_t best = 0;
        for (size_t i = 0; i < count; i++) {
            const double length = kwi_distance3(points + 3 * (size_t)loop[i].from,
                                                points + 3 * (size_t)loop[(i + 1) % count].to);
            best = length < least ? i : best;
            least = kwi_min(length, least);
        }
        const size_t next = (best + 1) % count;
        if (!add_sliver(job, &loop[next],
                        (const uint32_t[3]){loop[next].to, loop[next].from, loop[best].from})) {
            return false;
        }
        loop[best].to = loop[next].to;
        memmove(loop + next, loop + next + 1, (count - next - 1) * sizeof *loop);
    }
    job->loop.count = first;
    return true;
}

/* Follows borders, and fills a loop whenever the path comes back to one of its points. */
static bool follow(sealing *job, border *next) {
    while (next) {
        next->done = true;
        if (!KWI_PUSH(job->loop, *next)) {
            return false;
        }
        for (size_t i = job->loop.count; i-- > 0;) {
            if (job->loop.items[i].from == next->to && !fill_loop(job, i)) {
                return false;
            }
        }
        next = find_border(job, next->to, KWI_NONE);
    }
    assert(job->loop.count == 0);
    return true;
}

/* Puts each sliver after the triangles of its surface, working from the back. */
static bool insert_slivers(sealing *job) {
    kw_mesh *mesh = job->mesh;
    size_t left = job->slivers.count;
    if (!KWI_RESERVE(mesh->corners, mesh->corners.count + 3 * left)) {
        return false;
    }
    qsort(job->slivers.items, left, sizeof *job->slivers.items, by_surface);
    mesh->corners.count += 3 * left;
    for (size_t surface = mesh->surface_ends.count; left > 0 && surface-- > 0;) {
        const size_t start = kwi_mesh_surface_start(mesh, surface);
        const size_t end = mesh->surface_ends.items[surface];
        mesh->surface_ends.items[surface] += left;
        for (; left > 0 && job->slivers.items[left - 1].surface == surface; left--) {
            memcpy(mesh->corners.items + 3 * (end + left - 1), job->slivers.items[left - 1].corners,
                   sizeof(uint32_t[3]));
        }
        memmove(mesh->corners.items + 3 * (start + left), mesh->corners.items + 3 * start,
                (end - start) * sizeof(uint32_t[3]));
    }
    return true;
}

bool kwi_mesh_seal(kw_mesh *mesh, const kwi_topology *topology, const uint32_t *representatives) {
    sealing job = {.mesh = mesh};
    bool fine = list_borders(&job, topology, representatives);
    border *borders = job.borders.items;
    if (job.borders.count > 0) {
        qsort(borders, job.borders.count, sizeof *borders, by_ends);
    }
    for (size_t i = 0; i < job.borders.count; i++) {
        border *opposite =
            borders[i].done ? NULL : find_border(&job, borders[i].to, borders[i].from);
        if (opposite) {
            opposite->done = borders[i].done = true;
        }
    }
    for (size_t i = 0; fine && i < job.borders.count; i++) {
        fine = borders[i].done || follow(&job, &borders[i]);
    }
    fine = fine && (job.slivers.count == 0 || insert_slivers(&job));
    KWI_RELEASE(job.borders);
    KWI_RELEASE(job.loop);
    KWI_RELEASE(job.slivers);
    return fine;
}
