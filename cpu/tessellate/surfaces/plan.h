/* What one frame draws of a surface table. Neighbours must agree on their steps, so those are
 * chosen here, and not by each patch's control shader. */
#ifndef KNOTWORK_TESSELLATE_SURFACES_PLAN_H
#define KNOTWORK_TESSELLATE_SURFACES_PLAN_H

#include "cpu/tessellate/relative_projection.h"
#include "cpu/tessellate/surfaces/strips.h"
#include "cpu/scene/frame.h"

/* The one vertex of a patch. shaders/surface_entry.glsl reads the same fields. */
typedef struct kwi_patch_entry {
    uint32_t record, trim, attributes; /* texels */
    uint32_t
        bits; /* from the lowest: 5 for each degree, 7 for each level, 3 for the grid's power */
    kw_color color;
} kwi_patch_entry;

static inline uint32_t kwi_entry_level(const kwi_patch_entry *entry, int direction) {
    return entry->bits >> (10 + 7 * direction) & 127U;
}

/* What the program for a draw must be able to do. */
enum {
    KWI_PATCH_ANY_DEGREE = 1,
    /* The record is the piece's (u, v, du, dv) in its patch; its net in homogeneous pixels; and its
     * net about its own middle, for the normals. */
    KWI_PATCH_PIECE = 2,
    KWI_PATCH_TRIMMED = 4,
    KWI_PATCH_ATTRIBUTES = 8,
    KWI_PATCH_MESH = 16,
};

/* A patch, or a piece of one. */
typedef struct kwi_patch_part {
    uint32_t grid, patch;
    kwi_dyadic dyadics[2];
} kwi_patch_part;

typedef struct kwi_planned_patch {
    kwi_patch_part part;
    kwi_patch_entry entry;
    float depth; /* of its nearest point */
    uint8_t features;
} kwi_planned_patch;

typedef struct kwi_patch_draw {
    uint32_t first, count;
    size_t vertices; /* at most */
    const kw_image *texture;
    uint8_t features;
} kwi_patch_draw;

typedef struct kwi_surface_plan {
    KWI_ARRAY(kwi_planned_patch) planned;
    KWI_ARRAY(kwi_patch_entry) entries; /* those of `planned`, in drawing order */
    KWI_ARRAY(uint32_t) origins;        /* where each of them is in `planned` */
    KWI_ARRAY(kwi_patch_draw) draws;
    kwi_texels piece_texels;  /* they go after the table's, and are numbered so */
    double nearest, farthest; /* the depths of all that is drawn */
    size_t patches_drawn, patches_split, pieces_drawn;

    /* Working memory. */
    kwi_strips strips;
    KWI_ARRAY(kwi_patch_part) seen, leaves;
    KWI_ARRAY(bool) split_groups;
    KWI_ARRAY(double) nets;
    kwi_trimmer trimmer;
} kwi_surface_plan;

/* As kwi_curve_focus. */
bool kwi_surface_focus(const kwi_surface_table *table, const kwi_relative_projection *relative, double focus[3]);

/* Without perspective, it also moves the lens's zero of depth to the nearest thing that is drawn,
 * since floats are finest there. */
kw_status kwi_surface_plan_make(kwi_surface_plan *plan, const kwi_surface_table *table,
                                const kw_scene *scene, const kwi_frame *frame, kwi_relative_projection *relative,
                                kwi_plan_limits limits, kw_error *error);

void kwi_surface_plan_free(kwi_surface_plan *plan);

#endif
