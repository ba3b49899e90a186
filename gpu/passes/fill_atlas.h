/* The layout of a frame's fills in two atlases, as plain arrays.
 *
 * Each shape gets a rectangle of its own among the windings, so one draw sums the outlines of all.
 * A second draw turns those into coverages. There the shapes of a run that touch share a rectangle,
 * a cover, in which their coverages add up. The curve program then draws each cover in its place
 * among the strokes. When an atlas is full its contents are used, and it starts a new page. */
#ifndef KNOTWORK_GPU_PASSES_FILL_ATLAS_H
#define KNOTWORK_GPU_PASSES_FILL_ATLAS_H

#include "cpu/tessellate/curves/plan.h"

/* The attributes of shaders/outline.vert. A chain is divided into up to 30 slots of equally many
 * steps, and each of its segments takes whole slots. */
typedef struct kwi_outline_patch {
    int32_t record, degree;
    int32_t starts; /* a bit for the first slot of each segment, and one for the end of the last */
    int32_t slot_steps;
    float rows[3][4];
    float rectangle[4]; /* among the windings: x, y, width and height */
    float center[2];
    float lines, groups;   /* isolines, and groups of four steps in each */
    uint32_t shape, chain; /* for a capture; the second among the shape's */
} kwi_outline_patch;

static inline size_t kwi_patch_vertices(const kwi_outline_patch *patch) {
    return (size_t)(patch->lines * (patch->groups + 1));
}

typedef struct kwi_segment_step {
    int segment, step, steps; /* in the chain, and of that segment */
} kwi_segment_step;

/* What a step along a patch's chain stands for. It has no steps if the chain is shorter. */
kwi_segment_step kwi_patch_step(const kwi_outline_patch *patch, int step);

/* The attributes of shaders/fill.vert. */
typedef struct kwi_fill_rectangle {
    float rectangle[4];
    float winding_corner[2], coverage_corner[2];
    float depths[3], strength;
    float even_odd;
} kwi_fill_rectangle;

typedef struct kwi_cover {
    int low[2], high[2]; /* in the image */
    int corner[2];       /* among the coverages */
    uint32_t page;       /* of those */
    uint32_t record;     /* a line from one corner to the other, among the plan's pieces */
    uint32_t run;
} kwi_cover;

typedef struct kwi_winding_page {
    kwi_index_range patches, rectangles;
    uint32_t coverage_page;
    int rows[2]; /* in use: of its own, and of the coverages by the time it is done */
} kwi_winding_page;

/* Starts zeroed. */
typedef struct kwi_fill_atlas {
    int size[2];
    KWI_ARRAY(kwi_cover) covers; /* in the order of their runs */
    KWI_ARRAY(kwi_winding_page) pages;
    KWI_ARRAY(kwi_outline_patch) patches;
    KWI_ARRAY(kwi_fill_rectangle) rectangles;
    kwi_indexes cells, leaders, next_members; /* working memory */
} kwi_fill_atlas;

/* Adds the covers' records to the plan. False if memory runs out. */
bool kwi_fill_atlas_pack(kwi_fill_atlas *atlas, kwi_curve_plan *plan,
                         const kwi_tessellation *tessellation);

void kwi_fill_atlas_free(kwi_fill_atlas *atlas);

#endif
