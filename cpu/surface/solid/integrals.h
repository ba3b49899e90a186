/* Integrals over a closed shell, on the exact surfaces and trim curves. Normals point out of the
 * material, by each face's `reversed`. These are false if memory runs out. */
#ifndef KNOTWORK_SURFACE_SOLID_INTEGRALS_H
#define KNOTWORK_SURFACE_SOLID_INTEGRALS_H

#include "cpu/base/affine.h"
#include "cpu/surface/solid/topology.h"

typedef struct kwi_shell_measures {
    double area, volume; /* the volume of a cavity is negative */
    double volume_error; /* a generous estimate, of the quadrature alone */
    double gap_volume;   /* what moving each face by its gap would sweep */
} kwi_shell_measures;

/* Of the shell's image under `map`, which may be NULL; a mirror does not change the volume's sign.
 * Unless they are to be `precise`, to about ten digits, one low rule is applied once. */
bool kwi_shell_measure(const kwi_topology *topology, const kwi_shell *shell, const kwi_affine *map,
                       bool precise, kwi_shell_measures *measures);

/* The solid angle that the shell fills from a point, over 4 pi: 1 inside it, and 0 outside. */
bool kwi_shell_winding(const kwi_topology *topology, const kwi_shell *shell, const double point[3],
                       double *winding);

#endif
