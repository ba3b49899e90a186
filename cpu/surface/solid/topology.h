/* The topology of a list of surfaces, as in a boundary representation (B-rep).
 *
 * A face is a surface, trimmed and cut to its range. Its boundary is made of coedges, each a piece
 * of a trim curve or of the range's border. Two coedges that run together in space are partners,
 * and make an edge. Faces that edges join make a shell. A closed shell has no coedge without a
 * partner, has two sides, and holds a volume. A solid is a closed shell with those that are its
 * cavities. See Mantyla, An Introduction to Solid Modeling, 1988.
 *
 * It is all derived from the surfaces, and from the labels that a CAD file left on them. So only
 * those are saved, and an edit has nothing to bring up to date. */
#ifndef KNOTWORK_SURFACE_SOLID_TOPOLOGY_H
#define KNOTWORK_SURFACE_SOLID_TOPOLOGY_H

#include "cpu/base/box.h"
#include "cpu/surface/surface.h"

#define KWI_NO_SHELL UINT32_MAX
#define KWI_NO_COEDGE UINT32_MAX

typedef struct kwi_face {
    const kw_surface *surface;
    kwi_region range;
    uint32_t shell;        /* the closed one that has it, or KWI_NO_SHELL */
    bool reversed;         /* in a closed shell: Su x Sv points into the material */
    bool irregular;        /* it is torn, or its boundary could not be traced: it has no coedges */
    uint32_t first_coedge; /* of a chain through kwi_coedge.next, in no order */
    kwi_box box;           /* around some points of its boundary */
    double gap;            /* the widest between a coedge of its own and the partner */
} kwi_face;

/* Where coedges of one face meet. */
typedef struct kwi_corner {
    double at[2];
} kwi_corner;

typedef struct kwi_coedge {
    const kw_curve *curve; /* in (u, v); or NULL for `line`, from t = 0 to 1 */
    double line[2][2];
    double range[2];     /* of t, rising */
    double points[4][3]; /* in space, at each third of the range */
    uint32_t corners[2]; /* at range[0] and range[1] */
    uint32_t face, next;
    uint32_t partner; /* or KWI_NO_COEDGE */
    uint32_t label;   /* the CAD file's number for its edge, or 0 */
    bool backward;    /* as t rises, the face is on its right in (u, v) */
    bool same_way;    /* its t and its partner's rise together */
    bool collapsed;   /* it is one point in space, as at a pole, and needs no partner */
    bool bridge;      /* it closes a gap between two trim curves */
} kwi_coedge;

/* A closed shell. */
typedef struct kwi_shell {
    size_t first_face, face_count; /* in the topology's `shell_faces` */
    uint32_t outer;                /* the shell that it is a cavity in, or else its own number */
    double gap;                    /* the widest found between two of its faces, in world units */
} kwi_shell;

/* Starts zeroed. It points into the surfaces, but the shells and each face's `shell` and `reversed`
 * stay true until one of that shell's surfaces changes. */
typedef struct kwi_topology {
    KWI_ARRAY(kwi_face) faces;
    KWI_ARRAY(kwi_corner) corners;
    KWI_ARRAY(kwi_coedge) coedges;
    KWI_ARRAY(kwi_shell) shells;     /* in the order of their first faces */
    KWI_ARRAY(uint32_t) shell_faces; /* shell by shell, and rising in each */
} kwi_topology;

/* Finds all the rest from each face's `surface` and `range`. False if memory runs out. */
bool kwi_topology_build(kwi_topology *topology);
void kwi_topology_free(kwi_topology *topology);

static inline kwi_face *kwi_shell_face(const kwi_topology *topology, const kwi_shell *shell,
                                       size_t index) {
    return &topology->faces.items[topology->shell_faces.items[shell->first_face + index]];
}

static inline double kwi_box_diagonal(const kwi_box *box) {
    return box->low[0] <= box->high[0] ? kwi_distance3(box->low, box->high) : 0;
}

#endif
