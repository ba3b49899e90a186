/* Sewing: finding each coedge's partner. Where a CAD file says which coedges make an edge, that is
 * checked and kept. The rest are matched by their shape, at ever looser tolerances, so that a close
 * match always wins; one that runs along several others is first split where they end. */
#ifndef KNOTWORK_SURFACE_SOLID_SEWING_H
#define KNOTWORK_SURFACE_SOLID_SEWING_H

#include "cpu/surface/solid/coedge.h"

/* A face's place among those that are sewn together, as a tree of a disjoint-set forest. */
typedef struct kwi_sewn_face {
    uint32_t parent;     /* its own number at a root */
    bool flipped;        /* it faces the other way from its parent */
    bool one_sided;      /* at a root: the faces cannot all be made to agree */
    uint32_t file_solid; /* for a solid of a CAD file, its first face plus one; or else 0 */
    double rounding;     /* of its coordinates */
    kwi_box box;         /* at a root: around all the faces' boxes */
} kwi_sewn_face;

typedef struct kwi_sewing {
    kwi_topology *topology;
    kwi_sewn_face *faces;
    KWI_ARRAY(uint32_t) open; /* the coedges that are being sewn, and still need a partner */
    double least_size;        /* that tolerances are a part of, whatever is sewn so far */
    size_t splits_left;
    kwi_parameters breaks[2];
    bool failed; /* memory ran out */
} kwi_sewing;

/* Sets `partner`, `same_way` and `collapsed`, and each face's `gap`. `faces` gets one for each. */
bool kwi_sew(kwi_topology *topology, kwi_sewn_face *faces);

/* The root of a face's tree. The face's `flipped` is then from that. */
uint32_t kwi_sewn_root(kwi_sewn_face *faces, uint32_t face);

/* A distance for a coedge: `fraction` of the size of all that its face is sewn to. */
double kwi_sewing_tolerance(kwi_sewing *sewing, const kwi_coedge *coedge, double fraction);

/* Makes two coedges partners if they are within the tolerance of each other: at their ends, and in
 * each smooth piece of either. If a file has `labelled` them as one edge, a few pieces will do. */
bool kwi_try_partners(kwi_sewing *sewing, uint32_t one, uint32_t other, double tolerance,
                      bool labelled);

/* Finds partners among the open coedges, and drops those from the list. */
void kwi_match_coedges(kwi_sewing *sewing, double fraction);

/* Splits open coedges where others end on them. False if none was. */
bool kwi_split_coedges(kwi_sewing *sewing, double fraction);

#endif
