/* From sewn faces to closed shells. */
#include "cpu/surface/solid/topology.h"

#include "cpu/surface/solid/boundary.h"
#include "cpu/surface/solid/cavities.h"
#include "cpu/surface/solid/integrals.h"

#include <assert.h>

/* Counts the faces under each root, unless a coedge there is open or the faces have one side. */
static void count_closed(const kwi_topology *topology, kwi_sewn_face *sewn, size_t *counts) {
    for (uint32_t i = 0; i < topology->faces.count; i++) {
        const uint32_t root = kwi_sewn_root(sewn, i);
        counts[root] +=
            !sewn[root].one_sided && topology->faces.items[i].first_coedge != KWI_NO_COEDGE;
    }
    for (size_t i = 0; i < topology->coedges.count; i++) {
        const kwi_coedge *coedge = &topology->coedges.items[i];
        assert(coedge->partner == KWI_NO_COEDGE ||
               topology->coedges.items[coedge->partner].partner == i);
        if (coedge->partner == KWI_NO_COEDGE && !coedge->collapsed) {
            counts[sewn[coedge->face].parent] = 0;
        }
    }
}

/* Makes a shell of each closed tree, with its faces agreeing with the first. */
static bool gather_shells(kwi_topology *topology, kwi_sewn_face *sewn) {
    const size_t count = topology->faces.count;
    size_t *counts = calloc(count, sizeof *counts);
    bool fine = counts && KWI_RESERVE(topology->shell_faces, count);
    if (fine) {
        count_closed(topology, sewn, counts);
    }
    for (uint32_t i = 0; fine && i < count; i++) {
        kwi_face *face = &topology->faces.items[i];
        const uint32_t root = sewn[i].parent;
        assert(root <= i);
        if (root == i && counts[i] > 0) {
            face->shell = (uint32_t)topology->shells.count;
            fine =
                KWI_PUSH(topology->shells, (kwi_shell){.first_face = topology->shell_faces.count});
            topology->shell_faces.count += counts[i];
        }
        face->shell = topology->faces.items[root].shell;
        if (fine && face->shell != KWI_NO_SHELL) {
            kwi_shell *shell = &topology->shells.items[face->shell];
            topology->shell_faces.items[shell->first_face + shell->face_count++] = i;
            shell->gap = kwi_max(shell->gap, face->gap);
            face->reversed = sewn[i].flipped;
        }
    }
    free(counts);
    return fine;
}

/* The sign of a shell's volume, if it is the outer shell of a CAD file's solid and all its faces'
 * labels agree on that. Otherwise 0. */
static int labelled_sign(const kwi_topology *topology, const kwi_sewn_face *sewn,
                         const kwi_shell *shell) {
    const uint32_t *faces = topology->shell_faces.items + shell->first_face;
    size_t outward = 0;
    for (size_t i = 0; i < shell->face_count; i++) {
        if (sewn[faces[i]].file_solid != faces[0] + 1) {
            return 0;
        }
        const kwi_face *face = kwi_shell_face(topology, shell, i);
        outward += face->reversed == face->surface->labels.inward;
    }
    return (outward == shell->face_count) - (outward == 0);
}

/* Turns each shell to face outward, and drops those that hold no volume. */
static bool orient_shells(kwi_topology *topology, const kwi_sewn_face *sewn, double *volumes) {
    uint32_t kept = 0;
    for (size_t i = 0; i < topology->shells.count; i++) {
        kwi_shell shell = topology->shells.items[i];
        double volume = 0;
        if (!kwi_shell_rough_volume(topology, &shell, labelled_sign(topology, sewn, &shell),
                                    &volume)) {
            return false;
        }
        for (size_t k = 0; k < shell.face_count; k++) {
            kwi_face *face = kwi_shell_face(topology, &shell, k);
            face->shell = volume != 0 ? kept : KWI_NO_SHELL;
            face->reversed = volume != 0 && face->reversed != (volume < 0);
        }
        if (volume != 0) {
            shell.outer = kept;
            volumes[kept] = fabs(volume);
            topology->shells.items[kept++] = shell;
        }
    }
    topology->shells.count = kept;
    return true;
}

bool kwi_topology_build(kwi_topology *topology) {
    const size_t count = topology->faces.count;
    for (uint32_t i = 0; i < count; i++) {
        topology->faces.items[i].shell = KWI_NO_SHELL;
        if (!kwi_trace_boundary(topology, i)) {
            return false;
        }
    }
    if (count == 0) {
        return true;
    }
    kwi_sewn_face *sewn = kwi_allocate(count, sizeof *sewn);
    double *volumes = calloc(count, sizeof *volumes);
    const bool fine = sewn && volumes && kwi_sew(topology, sewn) && gather_shells(topology, sewn) &&
                      orient_shells(topology, sewn, volumes) &&
                      kwi_find_cavities(topology, sewn, volumes);
    free(sewn);
    free(volumes);
    return fine;
}

void kwi_topology_free(kwi_topology *topology) {
    KWI_RELEASE(topology->faces);
    KWI_RELEASE(topology->corners);
    KWI_RELEASE(topology->coedges);
    KWI_RELEASE(topology->shells);
    KWI_RELEASE(topology->shell_faces);
}
