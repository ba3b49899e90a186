/* A curve plan as few GL draws.
 *
 * A stroke's chords overlap at every joint and crossing, and must blend each pixel once. There are
 * three methods, which give the same picture:
 * - Fetch. The fragment shader reads the framebuffer (EXT_shader_framebuffer_fetch), where each
 *   pixel has its latest stroke, that stroke's best coverage and the colour under it. One pass.
 *   With ARB_fragment_shader_interlock it reads and writes the same buffers as images.
 * - Two passes, with neither extension. The first leaves the stroke's best coverage in the depth
 *   buffer; in the second, only one fragment with that coverage passes the test and is blended.
 * - Coverage, for a long stroke of one colour. One pass keeps the greatest coverage in a buffer of
 *   its own, which is then composited. */
#ifndef KNOTWORK_GPU_PASSES_CURVE_DRAWS_H
#define KNOTWORK_GPU_PASSES_CURVE_DRAWS_H

#include "gpu/passes/curve_entries.h"
#include "gpu/passes/fill_atlas.h"

/* The variants of the curve programs. */
enum {
    KWI_CURVE_ANY_DEGREE = 1,
    KWI_CURVE_COLORS = 2,
    KWI_CURVE_OCCLUSION = 4,
    KWI_CURVE_COVERAGE = 8,
    KWI_CURVE_FETCH = 16,
    KWI_CURVE_FILLS = 32, /* without it, covers are not drawn */
    KWI_CURVE_VEILED = 64
};

/* What an entry adds to an instance's first stroke. The next two also replace its colour. */
typedef enum kwi_stroke_numbering {
    KWI_NUMBER_BY_LABEL,
    KWI_NUMBER_ALIKE,
    KWI_NUMBER_BY_SLOT,
    /* The entry was made for this frame. Its label is its stroke, and its slot is its instance. So
     * one draw holds the strokes, dashes and fills of any number of objects, in order. */
    KWI_NUMBER_COMPLETE
} kwi_stroke_numbering;

/* The attribute of one instance of a GL draw. shaders/curve.vert reads the same fields. */
typedef struct kwi_draw_instance {
    uint32_t instance; /* among the tessellation's */
    uint32_t strokes;  /* the first << KWI_ENTRY_LABEL_SHIFT, and a kwi_stroke_numbering */
    kw_color color;
} kwi_draw_instance;

typedef struct kwi_curve_draw {
    kwi_patch_run entries;
    uint32_t first_instance; /* among the list's */
    size_t vertices;         /* at most, of all its instances */
    /* The buffer that tells strokes apart is cleared when this changes. For coverage it is the
     * stroke, and else the part of the stroke's number that an entry has no bits for. */
    uint32_t epoch;
    uint32_t page;  /* of the fills' coverages */
    kw_color color; /* for coverage */
    uint8_t variant;
} kwi_curve_draw;

/* Starts zeroed. */
typedef struct kwi_curve_draws {
    KWI_ARRAY(kwi_curve_draw) list;
    KWI_ARRAY(kwi_draw_instance) instances;
    KWI_ARRAY(uint32_t) indexes;                   /* the entries of listed draws */
    KWI_ARRAY(kwi_curve_entry) piece_entries;      /* they are numbered from the regions' end */
    KWI_ARRAY(const kwi_segment *) entry_segments; /* of each of those; NULL if it is of no curve */
    KWI_ARRAY(uint64_t) order;                     /* working memory */
} kwi_curve_draws;

/* What a vertex counts for against KWI_WORK_A_DRAW. A wide stroke's is mostly its round ends. */
size_t kwi_curve_vertex_work(const kwi_draw_context *context);

/* The renderer's limits, with no more vertices a draw than that work allows. The least is room for
 * two segments, or one very wide stroke would cost every other a draw of its own. */
kwi_plan_limits kwi_curve_limits(const kwi_draw_context *context);

/* The entries have been sent for the plan. */
kw_status kwi_curve_draws_make(kwi_curve_draws *draws, const kwi_curve_plan *plan,
                               const kwi_curve_entries *entries, const kwi_fill_atlas *atlas,
                               const kwi_draw_context *context, kw_error *error);

void kwi_curve_draws_free(kwi_curve_draws *draws);

#endif
