/* Integrals over a closed shell, on the exact surfaces and trim curves. Normals point out of the
 * material, by each face's `reversed`. These are false if memory runs out. */
#ifndef KNOTWORK_SURFACE_SOLID_INTEGRALS_H
#define KNOTWORK_SURFACE_SOLID_INTEGRALS_H

#include "cpu/base/affine.h"
#include "cpu/surface/solid/topology.h"

typedef struct kwi_shell_measures {
    double area, volume; /* the volume of a cavity is negative */
} kwi_shell_measures;

/* Of the shell's image under `map`, which may be NULL, to about ten digits. A mirror does not
 * change the volume's sign. */
bool kwi_shell_measure(const kwi_topology *topology, const kwi_shell *shell, const kwi_affine *map,
                       kwi_shell_measures *measures);

/* The volume, taken only so far that its sign is sure. It is 0 if that stays in doubt, as for two
 * sheets that lie together. `expected` is the sign that a CAD file gives it, or 0: the first
 * estimate will do if it agrees. */
bool kwi_shell_rough_volume(const kwi_topology *topology, const kwi_shell *shell, int expected,
                            double *volume);

/* The solid angle that the shell fills from a point, over 4 pi: 1 inside it, and 0 outside. */
bool kwi_shell_winding(const kwi_topology *topology, const kwi_shell *shell, const double point[3],
                       double *winding);

#endif
