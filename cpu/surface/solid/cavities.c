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
    bool is_close;        /* to another in its box and volume */
} nested_shell;

static int by_falling_volume(const void *one, const void *other) {
    const nested_shell *a = one, *b = other;
    return a->volume != b->volume ? (a->volume < b->volume) - (a->volume > b->volume)
                                  : (a->number > b->number) - (a->number < b->number);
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
            const kwi_face *face = kwi_shell_face(topology, shell, i);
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

/* Probes from points of the first, the middle and the last face. One that is on the outer shell, or
 * too near it to tell, has a winding number of a half, and decides nothing. */
static bool test_inside(const kwi_topology *topology, const nested_shell *outer,
                        const nested_shell *own, bool *inside) {
    const kwi_shell *shell = &topology->shells.items[own->number];
    bool outside = false;
    *inside = false;
    for (size_t i = 0; !outside && i < PROBES; i++) {
        const kwi_face *face =
            kwi_shell_face(topology, shell, i * (shell->face_count - 1) / (PROBES - 1));
        const kwi_coedge *coedge = &topology->coedges.items[face->first_coedge];
        while (coedge->collapsed && coedge->next != KWI_NO_COEDGE) {
            coedge = &topology->coedges.items[coedge->next];
        }
        double winding = 0;
        if (!kwi_shell_winding(topology, &topology->shells.items[outer->number], coedge->points[i],
                               &winding)) {
            return false;
        }
        outside = winding < 0.25;
        *inside = !outside && (*inside || winding > 0.75);
    }
    return true;
}

/* A CAD file lists a solid's outer shell first, and its word needs no probes. `shells` are still in
 * the order of their numbers. */
static void take_labelled_cavity(kwi_topology *topology, nested_shell *shells, size_t number) {
    const nested_shell *own = &shells[number];
    const uint32_t outer =
        own->file_solid ? topology->faces.items[own->file_solid - 1].shell : KWI_NO_SHELL;
    if (outer < number && shells[outer].file_solid == own->file_solid &&
        (own->facings ^ shells[outer].facings) == (OUTWARD | INWARD) &&
        box_holds(topology, &shells[outer], own)) {
        topology->shells.items[number].outer = outer;
    }
}

/* A rough volume may be a quarter off, and a thin wall's two shells are nearer than that. `shells`
 * fall in volume, before and after. */
static bool settle_close_volumes(const kwi_topology *topology, nested_shell *shells) {
    const size_t count = topology->shells.count;
    for (size_t i = 1; i < count; i++) {
        for (size_t k = i; k-- > 0 && shells[k].volume < 2 * shells[i].volume;) {
            if (may_be_cavity_of(&shells[i], &shells[k]) &&
                box_holds(topology, &shells[k], &shells[i]) &&
                box_holds(topology, &shells[i], &shells[k])) {
                shells[i].is_close = shells[k].is_close = true;
            }
        }
    }
    for (nested_shell *own = shells; own < shells + count; own++) {
        kwi_shell_measures exact = {.volume = own->volume};
        if (own->is_close &&
            !kwi_shell_measure(topology, &topology->shells.items[own->number], NULL, &exact)) {
            return false;
        }
        own->volume = exact.volume;
    }
    qsort(shells, count, sizeof *shells, by_falling_volume);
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
                                   KWI_EMPTY_BOX,
                                   false};
        for (size_t k = 0; k < shell->face_count; k++) {
            const kwi_face *face = kwi_shell_face(topology, shell, k);
            shells[i].facings |= face->reversed ? INWARD : OUTWARD;
            kwi_box_absorb(&shells[i].inner, face->box.low, face->box.high);
        }
        facings |= shells[i].facings;
        take_labelled_cavity(topology, shells, i);
    }
    qsort(shells, count, sizeof *shells, by_falling_volume);
    const bool mixed = facings == (OUTWARD | INWARD);
    bool fine = !mixed || settle_close_volumes(topology, shells);
    for (size_t i = 1; fine && mixed && i < count; i++) {
        const uint32_t number = shells[i].number;
        fine = topology->shells.items[number].outer != number ||
               find_outer(topology, shells, &shells[i]);
    }
    for (size_t i = 0; i < count; i++) {
        const kwi_shell *shell = &topology->shells.items[i];
        for (size_t k = 0; shell->outer != i && k < shell->face_count; k++) {
            kwi_shell_face(topology, shell, k)->reversed ^= true;
        }
    }
    free(shells);
    return fine;
}
