#include "cpu/surface/solid/sewing.h"

#include <float.h>

/* Tolerances, as parts of a shell's size. The first is what the CAD reader's trim curves keep to,
 * and each is ten times the last. With no word from a file, a crack of the loosest is about a pixel
 * when the shell fills the screen. */
#define TIGHTEST 1e-6
#define LOOSEST 1e-3
#define LOOSEST_IN_FILE 1e-2
#define NO_LENGTH 1e-7 /* a coedge that is shorter is a pole */

uint32_t kwi_sewn_root(kwi_sewn_face *faces, uint32_t face) {
    uint32_t root = face;
    bool flipped = false;
    for (; faces[root].parent != root; root = faces[root].parent) {
        flipped ^= faces[root].flipped;
    }
    while (face != root) {
        const kwi_sewn_face old = faces[face];
        faces[face].parent = root;
        faces[face].flipped = flipped;
        flipped ^= old.flipped;
        face = old.parent;
    }
    return root;
}

double kwi_sewing_tolerance(kwi_sewing *sewing, const kwi_coedge *coedge, double fraction) {
    const kwi_box *box = &sewing->faces[kwi_sewn_root(sewing->faces, coedge->face)].box;
    return kwi_max(fraction * kwi_max(kwi_box_diagonal(box), sewing->least_size),
                   sewing->faces[coedge->face].rounding);
}

static bool is_open(const kwi_coedge *coedge) {
    return coedge->partner == KWI_NO_COEDGE && !coedge->collapsed;
}

/* Lists the open coedges of the faces from `first` to before `end`. */
static void list_open(kwi_sewing *sewing, size_t first, size_t end) {
    const kwi_topology *topology = sewing->topology;
    const kwi_coedge *coedges = topology->coedges.items;
    sewing->open.count = 0;
    for (const kwi_face *face = topology->faces.items + first; face < topology->faces.items + end;
         face++) {
        for (uint32_t i = face->first_coedge; i != KWI_NO_COEDGE; i = coedges[i].next) {
            sewing->failed |= is_open(&coedges[i]) && !KWI_PUSH(sewing->open, i);
        }
    }
}

static void try_collapse(kwi_sewing *sewing, kwi_coedge *coedge, double tolerance) {
    kwi_face *face = &sewing->topology->faces.items[coedge->face];
    kwi_parameters *breaks = &sewing->breaks[0];
    double width = kwi_coedge_length(coedge);
    if (!is_open(coedge) || width > tolerance) {
        return;
    }
    sewing->failed |= !kwi_coedge_breaks(face, coedge, breaks);
    for (size_t i = 0; i + 1 < breaks->count; i++) {
        double point[3], tangent[3];
        kwi_coedge_point(face, coedge, kwi_between(breaks->items + i, KWI_OFF_CENTRE), point,
                         tangent);
        width = kwi_max(width, kwi_distance3(point, coedge->points[0]));
    }
    coedge->collapsed = width <= tolerance;
}

static void sew_by_shape(kwi_sewing *sewing, double loosest) {
    for (size_t i = 0; i < sewing->open.count; i++) {
        kwi_coedge *coedge = &sewing->topology->coedges.items[sewing->open.items[i]];
        try_collapse(sewing, coedge, kwi_sewing_tolerance(sewing, coedge, NO_LENGTH));
    }
    const int rounds = 1 + (int)lround(log10(loosest / TIGHTEST));
    for (int round = 0; round < rounds && sewing->open.count > 0 && !sewing->failed; round++) {
        const double fraction = TIGHTEST * pow(10, round);
        kwi_match_coedges(sewing, fraction);
        /* Splitting costs more, and most of what the first round leaves is matched in the next. */
        if (round > 0 && kwi_split_coedges(sewing, fraction)) {
            kwi_match_coedges(sewing, fraction);
        }
    }
}

/* What is left may be too short to match. It is taken for a point only if it is no longer than the
 * face's gaps explain, so that a missing face is not sewn over, however thin. */
static void collapse_leftovers(kwi_sewing *sewing, double file_tolerance) {
    for (size_t i = 0; i < sewing->open.count; i++) {
        kwi_coedge *coedge = &sewing->topology->coedges.items[sewing->open.items[i]];
        kwi_face *face = &sewing->topology->faces.items[coedge->face];
        const double own =
            kwi_sewing_tolerance(sewing, coedge, coedge->bridge ? LOOSEST : 4 * TIGHTEST);
        /* Each of its ends may be a gap, and half as much again, from its neighbour's partner's. */
        try_collapse(sewing, coedge, kwi_max(own, 3 * kwi_max(face->gap, file_tolerance)));
    }
}

typedef struct labelled {
    uint32_t label, coedge;
} labelled;

static int by_label(const void *one, const void *other) {
    const labelled *a = one, *b = other;
    return a->label != b->label ? (a->label > b->label) - (a->label < b->label)
                                : (a->coedge > b->coedge) - (a->coedge < b->coedge);
}

static void sew_by_label(kwi_sewing *sewing, double tolerance) {
    kwi_coedge *coedges = sewing->topology->coedges.items;
    const size_t count = sewing->open.count;
    labelled *uses = kwi_allocate(count, sizeof *uses);
    if (!uses) {
        sewing->failed = true;
        return;
    }
    for (size_t i = 0; i < count; i++) {
        uses[i] = (labelled){coedges[sewing->open.items[i]].label, sewing->open.items[i]};
    }
    qsort(uses, count, sizeof *uses, by_label);
    for (size_t i = 0, end = 0; i < count; i = end) {
        while (end < count && uses[end].label == uses[i].label) {
            end++;
        }
        if (uses[i].label != 0 && end - i == 2) {
            kwi_try_partners(sewing, uses[i].coedge, uses[i + 1].coedge, tolerance, true);
        }
    }
    free(uses);
}

/* How many faces from `first` on are, whole and in order, a solid of a CAD file. */
static size_t count_labelled(const kwi_topology *topology, size_t first) {
    const size_t count = topology->faces.items[first].surface->labels.face_count;
    for (size_t i = 0; i < count; i++) {
        if (first + i >= topology->faces.count) {
            return 0;
        }
        const kwi_brep_labels *labels = &topology->faces.items[first + i].surface->labels;
        if (labels->face != i || labels->face_count != count) {
            return 0;
        }
    }
    return count;
}

/* A file's solid is sewn alone, so that it takes nothing of another that it touches. */
static void sew_labelled(kwi_sewing *sewing, size_t first, size_t count) {
    kwi_box box = KWI_EMPTY_BOX;
    double tolerance = 0;
    for (size_t i = first; i < first + count; i++) {
        const kwi_face *face = &sewing->topology->faces.items[i];
        kwi_box_absorb(&box, face->box.low, face->box.high);
        tolerance = kwi_max(tolerance, face->surface->labels.tolerance);
        sewing->faces[i].file_solid = (uint32_t)first + 1;
    }
    const double size = sewing->least_size = kwi_box_diagonal(&box);
    tolerance = kwi_min(tolerance, LOOSEST_IN_FILE * size);
    /* Each of two partners may be the file's tolerance from their edge. */
    const double loosest = 2 * tolerance > LOOSEST * size ? LOOSEST_IN_FILE : LOOSEST;
    list_open(sewing, first, first + count);
    sew_by_label(sewing, loosest * size);
    sew_by_shape(sewing, loosest);
    collapse_leftovers(sewing, tolerance);
    sewing->least_size = 0;
}

bool kwi_sew(kwi_topology *topology, kwi_sewn_face *faces) {
    const size_t count = topology->faces.count;
    /* n coedges that overlap could otherwise split each other n^2 times. */
    kwi_sewing sewing = {topology, faces, .splits_left = 8 * topology->coedges.count};
    for (uint32_t i = 0; i < count; i++) {
        const kwi_face *face = &topology->faces.items[i];
        faces[i] = (kwi_sewn_face){.parent = i, .box = face->box};
        if (face->first_coedge != KWI_NO_COEDGE) { /* a few ulps for each of two degrees of 25 */
            faces[i].rounding = 64 * DBL_EPSILON * kwi_length3(face->box.high);
        }
    }
    for (size_t first = 0; first < count && !sewing.failed;) {
        const size_t labelled_count = count_labelled(topology, first);
        if (labelled_count > 0) {
            sew_labelled(&sewing, first, labelled_count);
        }
        first += labelled_count > 0 ? labelled_count : 1;
    }
    list_open(&sewing, 0, count);
    sew_by_shape(&sewing, LOOSEST);
    collapse_leftovers(&sewing, 0);
    KWI_RELEASE(sewing.open);
    KWI_RELEASE(sewing.breaks[0]);
    KWI_RELEASE(sewing.breaks[1]);
    return !sewing.failed;
}
