#include "cpu/surface/solid/cavities.h"

#include "cpu/surface/solid/integrals.h"

#define BOX_PRECISION 1e-2 /* boxes only spare work */

enum {
    OUTWARD = 1,
    INWARD = 2,
    PROBES = 3 /* shells may cross, as the parts of an assembly do */
};

typedef struct nested_shell {
    uint32_t number, file_solid;
    unsigned facings; /* the ways that Su x Sv points, over its faces */
    double volume;
    kwi_box inner, outer; /* of points on it, and around all of it */
} nested_shell;

static int by_falling_volume(const void *one, const void *other) {
    const nested_shell *a = one, *b = other;
    return a->volume != b->volume ? (a->volume < b->volume) - (a->volume > b->volume)
                                  : (a->number > b->number) - (a->number < b->number);
}

static kwi_face *face_of(const kwi_topology *topology, const kwi_shell *shell, size_t index) {
    return &topology->faces.items[topology->shell_faces.items[shell->first_face + index]];
}

static bool may_be_cavity_of(const nested_shell *own, const nested_shell *other) {
    return (own->facings | other->facings) == (OUTWARD | INWARD) &&
           (own->file_solid == other->file_solid || !own->file_solid || !other->file_solid);
}

static bool box_holds(const kwi_topology *topology, nested_shell *outer, const nested_shell *own) {
    const kwi_shell *shell = &topology->shells.items[outer->number];
    if (outer->outer.low[0] > outer->outer.high[0]) {
        kwi_extent extent = kwi_extent_start(BOX_PRECISION);
        for (size_t i = 0; i < shell->face_count; i++) {
            const kwi_face *face = face_of(topology, shell, i);
            kwi_extent_add_surface(&extent, face->surface, face->range);
        }
        const double margin = BOX_PRECISION * kwi_distance3(extent.low, extent.high);
        for (int c = 0; c < 3; c++) {
            outer->outer.low[c] = extent.low[c] - margin;
            outer->outer.high[c] = extent.high[c] + margin;
        }
    }
    bool held = true;
    for (int c = 0; c < 3; c++) {
        held &=
            own->inner.low[c] >= outer->outer.low[c] && own->inner.high[c] <= outer->outer.high[c];
    }
    return held;
}

/* Probes from points of the first, the middle and the last face. */
static bool test_inside(const kwi_topology *topology, const nested_shell *outer,
                        const nested_shell *own, bool *inside) {
    const kwi_shell *shell = &topology->shells.items[own->number];
    *inside = true;
    for (size_t i = 0; *inside && i < PROBES; i++) {
        const kwi_face *face = face_of(topology, shell, i * (shell->face_count - 1) / (PROBES - 1));
        double winding = 0;
        if (!kwi_shell_winding(topology, &topology->shells.items[outer->number],
                               topology->coedges.items[face->first_coedge].points[i], &winding)) {
            return false;
        }
        *inside = winding > 0.75; /* it is a half on the shell itself */
    }
    return true;
}

/* `shells` fall in volume, so the last before `own` that encloses it is the innermost. */
static bool find_outer(kwi_topology *topology, nested_shell *shells, const nested_shell *own) {
    bool possible = false, inside = false;
    for (nested_shell *other = shells; other < own && !possible; other++) {
        possible = may_be_cavity_of(own, other) && box_holds(topology, other, own);
    }
    for (size_t i = (size_t)(own - shells); possible && !inside && i-- > 0;) {
        if (box_holds(topology, &shells[i], own) &&
            !test_inside(topology, &shells[i], own, &inside)) {
            return false;
        }
        const uint32_t outer = shells[i].number;
        if (inside && may_be_cavity_of(own, &shells[i]) &&
            topology->shells.items[outer].outer == outer) {
            topology->shells.items[own->number].outer = outer;
        }
    }
    return true;
}

bool kwi_find_cavities(kwi_topology *topology, const kwi_sewn_face *sewn, const double *volumes) {
    const size_t count = topology->shells.count;
    nested_shell *shells = kwi_allocate(count, sizeof *shells);
    if (!shells) {
        return false;
    }
    unsigned facings = 0;
    for (uint32_t i = 0; i < count; i++) {
        const kwi_shell *shell = &topology->shells.items[i];
        shells[i] = (nested_shell){i,
                                   sewn[topology->shell_faces.items[shell->first_face]].file_solid,
                                   0,
                                   volumes[i],
                                   KWI_EMPTY_BOX,
                                   KWI_EMPTY_BOX};
        for (size_t k = 0; k < shell->face_count; k++) {
            const kwi_face *face = face_of(topology, shell, k);
            shells[i].facings |= face->reversed ? INWARD : OUTWARD;
            kwi_box_absorb(&shells[i].inner, face->box.low, face->box.high);
        }
        facings |= shells[i].facings;
    }
    qsort(shells, count, sizeof *shells, by_falling_volume);
    bool fine = true;
    for (size_t i = 1; fine && facings == (OUTWARD | INWARD) && i < count; i++) {
        fine = find_outer(topology, shells, &shells[i]);
    }
    for (size_t i = 0; i < count; i++) {
        const kwi_shell *shell = &topology->shells.items[i];
        for (size_t k = 0; shell->outer != i && k < shell->face_count; k++) {
            face_of(topology, shell, k)->reversed ^= true;
        }
    }
    free(shells);
    return fine;
}
