/* Tells cavities from solids that lie in other solids. */
#ifndef KNOTWORK_SURFACE_SOLID_CAVITIES_H
#define KNOTWORK_SURFACE_SOLID_CAVITIES_H

#include "cpu/surface/solid/sewing.h"

/* The shells come facing away from what they enclose. One is a cavity if it lies in the material of
 * another, unless its surfaces face as that one's do, all inward or all outward, or a CAD file has
 * them in different solids. It then gets its `outer`, and its faces are turned. False if memory
 * runs out. */
bool kwi_find_cavities(kwi_topology *topology, const kwi_sewn_face *sewn, const double *volumes);

#endif
