/* What one frame draws of the surfaces. Neighbours must agree on their tessellation levels, so
 * those are chosen here, and not by each patch's control shader. */
#ifndef KNOTWORK_TESSELLATE_SURFACES_PLAN_H
#define KNOTWORK_TESSELLATE_SURFACES_PLAN_H

#include "cpu/tessellate/contours/caps.h"
#include "cpu/tessellate/surfaces/back_faces.h"
#include "cpu/tessellate/surfaces/strips.h"
#include "cpu/tessellate/tessellation.h"

/* An entry is the one vertex that stands for a patch in a draw. shaders/surface_entry.glsl reads
 * the same fields. */
typedef struct kwi_patch_entry {
    uint32_t record, trim, attributes; /* texels of the store */
    uint32_t bits;  /* from the lowest: 5 for each degree, 7 for each level, 3 for the trim grid's
                       power, and KWI_ENTRY_FLIPPED */
    kw_color color; /* if it is opaque, with its face's tag in place of alpha */
    uint32_t instance; /* to which each of its draw's instances is added */
    uint8_t first[2],
        counts[2]; /* the block of cells that it draws, of those that its levels give */
} kwi_patch_entry;

enum {
    /* Su x Sv points into its solid. Its triangles are wound the other way, and its normals
     * negated. */
    KWI_ENTRY_FLIPPED = 1 << 27
};

/* An opaque sample keeps a tag in place of its alpha, by which strokes know that one flat face has
 * all of a pixel. 0 is for no surface, and this for a curved one or a cap. */
enum {
    KWI_NOT_FLAT = 255
};

/* The faces of two instances that meet should differ too. shaders/surface.vert does the same. */
static inline uint8_t kwi_face_tag(const kwi_patch_entry *entry, uint32_t instance) {
    return (uint8_t)(entry->color.a == KWI_NOT_FLAT
                         ? KWI_NOT_FLAT
                         : 1 + (entry->color.a + 97 * instance) % (KWI_NOT_FLAT - 1));
}

static inline int kwi_entry_degree(const kwi_patch_entry *entry, int direction) {
    return (int)(entry->bits >> 5 * direction & 31U);
}

static inline int kwi_entry_grid_power(const kwi_patch_entry *entry) {
    return (int)(entry->bits >> 24 & 7U);
}

static inline uint32_t kwi_entry_level(const kwi_patch_entry *entry, int direction) {
    return entry->bits >> (10 + 7 * direction) & 127U;
}

/* The features that the program for a draw must have. */
enum {
    KWI_PATCH_ANY_DEGREE = 1,
    /* The record is the piece's (u, v, du, dv) in its patch; its net in homogeneous pixels; and its
     * net about its own middle, for the normals. */
    KWI_PATCH_PIECE = 2,
    KWI_PATCH_TRIMMED = 4,
    KWI_PATCH_ATTRIBUTES = 8,
    KWI_PATCH_MESH = 16,
    /* No feature of the program: its triangles that face away are hidden, and may be dropped. */
    KWI_PATCH_CULLS = 32,
    KWI_PATCH_CUT = 64, /* the sections clip its triangles */
    /* It is drawn in layers. Such draws come after all the others. */
    KWI_PATCH_TRANSLUCENT = 128,
};

/* A patch, or a piece of one. */
typedef struct kwi_patch_piece {
    const kwi_patch_grid *grid;
    uint32_t patch;
    uint32_t strips[2]; /* the roots of their trees */
    double step_scale;  /* of a stored patch: sqrt(magnification / tolerance) */
    kwi_dyadic dyadics[2];
} kwi_patch_piece;

typedef struct kwi_planned_patch {
    kwi_patch_piece piece;
    kwi_patch_entry entry;
    float depth; /* of its nearest point */
    uint8_t features;
    bool faces_away; /* all of it, so it is only there for a capture */
    bool is_cap;     /* its grid only gives it a colour and a material */
    kw_material material;
    uint32_t batch;
} kwi_planned_patch;

/* A batch is one instance, or several of one part that are wholly in view at about one size. Those
 * share one choice of patches and levels, and are drawn by instancing. */
typedef struct kwi_patch_batch {
    kwi_index_range members;        /* among the plan's instance numbers */
    double step_scale;              /* the most that any of several members needs */
    kwi_viewpoint viewpoint;        /* which holds for every member */
    kwi_index_range stored, leaves; /* among the plan's */
} kwi_patch_batch;

typedef struct kwi_patch_draw {
    uint32_t first, count;     /* of the entries */
    kwi_index_range instances; /* among the plan's instance numbers */
    size_t vertices, work;     /* of one instance, at most; see KWI_WORK_A_DRAW */
    const kw_image *texture;
    kw_material material; /* zero for the default */
    uint8_t features;
} kwi_patch_draw;

typedef struct kwi_batch_member {
    uint64_t key, look; /* equal for those that may share a batch */
    uint32_t instance;
    double step_scale;
    kwi_viewpoint viewpoint;
} kwi_batch_member;

typedef KWI_ARRAY(kwi_patch_piece) kwi_patch_pieces;

/* Starts zeroed, and serves for any number of frames. */
typedef struct kwi_surface_plan {
    KWI_ARRAY(kwi_planned_patch) planned;
    KWI_ARRAY(kwi_patch_entry) entries; /* those of `planned`, in drawing order */
    kwi_indexes origins;                /* where each of them is in `planned` */
    kwi_indexes instance_numbers; /* a 0, for entries that name their own; then each batch's */
    KWI_ARRAY(kwi_patch_draw) draws;
    kwi_texels piece_texels;  /* they go after the store's, and are numbered so */
    double nearest, farthest; /* the depths of all that is drawn */
    size_t patches_drawn, patches_split, pieces_drawn;
    /* Working memory. */
    KWI_ARRAY(kwi_batch_member) members;
    KWI_ARRAY(kwi_patch_batch) batches;
    kwi_strips strips;
    kwi_indexes grids_in_view;
    kwi_patch_pieces stored, leaves; /* patches to draw as they are; and pieces that can be drawn */
    KWI_ARRAY(uint64_t)
    split_rounds; /* by weld group: the strips' round in which it went in pieces */
    KWI_ARRAY(double) nets;
    kwi_trimmer trimmer;
    kwi_caps caps;
} kwi_surface_plan;

static inline bool kwi_plan_has_translucent(const kwi_surface_plan *plan) {
    return plan->draws.count &&
           plan->draws.items[plan->draws.count - 1].features & KWI_PATCH_TRANSLUCENT;
}

/* Plans the tessellation's instances, and finds their contours.  Without perspective, it also moves
 * their zero of depth to the nearest thing that is drawn, since floats are finest there. */
kw_status kwi_surface_plan_make(kwi_surface_plan *plan, kwi_tessellation *tessellation,
                                const kwi_frame *frame, kwi_plan_limits limits, kw_error *error);
void kwi_surface_plan_free(kwi_surface_plan *plan);

#endif
