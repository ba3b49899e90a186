/* A chunk is a stretch of one of the frame's plans, and the primitives that one thread makes of it:
 * chords with their pens, or meshlets. A tile reads the chunks' bins in order, so where the plans
 * are cut changes no pixel. */
#ifndef KNOTWORK_RASTER_CHUNKS_H
#define KNOTWORK_RASTER_CHUNKS_H

#include "cpu/raster/bins.h"
#include "cpu/raster/mipmaps.h"
#include "cpu/tessellate/curves/plan.h"
#include "cpu/tessellate/surfaces/plan.h"

/* A straight piece of a stroke, in pixels from the image's top left corner. Its ends are read as
 * one texel. */
typedef struct kwi_raster_chord {
    float x[2], y[2], depths[2];
} kwi_raster_chord;

/* How chords are inked. */
typedef struct kwi_pen {
    uint32_t stroke; /* pens with the same number blend each pixel once between them */
    float radius;    /* where coverage falls to 0, in pixels */
    float fade;      /* the greatest coverage, which is under 1 for a hairline */
    kw_color color;
    /* If the control points have the colours: those, in the record. The pen then has one chord. */
    const kwi_texel *colors;
    const kwi_fill_shape *shape; /* if the chords are its outline; else NULL */
    int degree;
    float parameters[2], inverse_w[2]; /* t/W and 1/W at its ends */
} kwi_pen;

enum {
    KWI_MESHLET_VERTICES = 64
};

/* A block of a patch's cells, small enough to be projected anew in each tile that it meets. All
 * the instances that draw it share its vertices. Vertex i (counts[1] + 1) + j is i steps along u
 * and j along v. */
typedef struct kwi_meshlet {
    const kwi_patch_entry *entry;
    const kwi_texel *record;
    const kwi_raster_mipmap *texture; /* or NULL */
    /* Among the chunk's floats: rows of the normals' x, y and z; of the points', from the anchor;
     * and for a piece, whose points are in pixels, of W. */
    size_t vertices;
    uint8_t first[2], counts[2]; /* of the cells */
    uint8_t features;            /* of the entry's draw */
    kw_material material;
    bool flat; /* it has one normal */
} kwi_meshlet;

static inline int kwi_meshlet_vertex_count(const kwi_meshlet *meshlet) {
    return (meshlet->counts[0] + 1) * (meshlet->counts[1] + 1);
}

/* A place in a plan: a segment of a run, or an entry of a draw. */
typedef struct kwi_plan_cursor {
    uint32_t group, member;
} kwi_plan_cursor;

typedef struct kwi_chunk {
    kwi_plan_cursor start, end;
    kwi_bins bins;
    KWI_ARRAY(kwi_raster_chord) chords;
    KWI_ARRAY(kwi_pen) pens;
    KWI_ARRAY(kwi_meshlet) meshlets;
    KWI_ARRAY(float) vertices;
    bool out_of_memory;
    char padding[128]; /* keeps two threads' counts out of one cache line */
} kwi_chunk;

/* Starts zeroed. Those past `count` keep their memory for later frames. */
typedef struct kwi_chunks {
    KWI_ARRAY(kwi_chunk) all;
    size_t of_surfaces, count; /* the surfaces' come first */
} kwi_chunks;

/* Cuts the plans into chunks of about equal work. They are empty but for their bins, which the
 * thread that fills them resets. False if memory runs out. */
bool kwi_chunks_divide(kwi_chunks *chunks, const kwi_surface_plan *surfaces,
                       const kwi_curve_plan *curves, int threads);
void kwi_chunks_free(kwi_chunks *chunks);

/* In any one tile. */
size_t kwi_chunks_most_meshlets(const kwi_chunks *chunks, size_t tile_count);

/* The members that the chunk has of a run or a draw with so many. */
static inline kwi_index_range kwi_chunk_members(const kwi_chunk *chunk, size_t group,
                                                size_t count) {
    return (kwi_index_range){group == chunk->start.group ? chunk->start.member : 0,
                             group == chunk->end.group ? chunk->end.member : count};
}

#endif
