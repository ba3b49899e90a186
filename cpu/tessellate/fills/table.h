/* A fill table: the outlines of one part's fills, as Bezier segments that run end to end.
 *
 * A segment's record has its unit steps (curves/segment.h) in the first texel, and then its control
 * points as (w P, w). They are measured from the fill's origin, in units of its size, so a glyph's
 * floats are as good as the glyph is small, wherever it is. */
#ifndef KNOTWORK_TESSELLATE_FILLS_TABLE_H
#define KNOTWORK_TESSELLATE_FILLS_TABLE_H

#include "cpu/tessellate/curves/segment.h"

enum {
    KWI_LONGEST_CHAIN =
        16 /* segments. A chain is one GL patch, and two vectors of the rasteriser */
};
#define KWI_NO_CURVE UINT32_MAX

/* What a segment or a piece of an outline stands for. */
typedef struct kwi_outline_segment {
    double part[2]; /* on the original knots; falling if its loop is run backward */
    uint32_t curve; /* among the fill's, or KWI_NO_CURVE for a line that closes a gap */
    uint32_t span;
} kwi_outline_segment;
typedef KWI_ARRAY(kwi_outline_segment) kwi_outline_segments;

/* Segments in a row of one loop and one degree, whose records are in a row too. */
typedef struct kwi_chain {
    uint32_t first, count;
    uint32_t record; /* the first texel */
    int degree;      /* as stored */
    float most_unit_steps;
    bool ends_loop;
} kwi_chain;
typedef KWI_ARRAY(kwi_chain) kwi_chains;

typedef struct kwi_outline {
    uint64_t stamp; /* the fill's */
    double scale;   /* the unit of its records */
    kwi_box box;    /* around its control points, from its origin */
    kwi_outline_segments segments;
    kwi_chains chains;
    KWI_ARRAY(double) nets;   /* the records' points, in double and in the part's units */
    KWI_ARRAY(kwi_box) boxes; /* of the chains, as `box` */
    size_t texel_count;
    float most_unit_steps;
    int most_degree;
} kwi_outline;

/* Starts zeroed. */
typedef struct kwi_fill_table {
    KWI_ARRAY(kwi_outline) outlines; /* by the fill's index */
    kwi_box box;                     /* in the part's record space */
    double widest;                   /* of the hatch lines */
    size_t live_texels;
    uint64_t revision; /* of the part's journal */
} kwi_fill_table;

/* Makes outlines for the fills that are new or have changed. After a failure the table is empty. */
kw_status kwi_fill_table_update(kwi_fill_table *table, const kw_scene *part,
                                const kwi_record_space *space, kwi_record_store *store,
                                kw_error *error);

void kwi_fill_table_free(kwi_fill_table *table);

/* Appends a segment's record to `texels` and the segment to the last chain, or to a new one.
 * `offset` is added to the record's number. False if memory runs out. */
typedef struct kwi_chain_writer {
    kwi_chains *chains;
    kwi_outline_segments *segments;
    kwi_texels *texels;
    size_t offset;
    double scale;
    int axes; /* that the steps are bounded in */
} kwi_chain_writer;
bool kwi_chain_append(const kwi_chain_writer *writer, kwi_outline_segment segment, int degree,
                      const double *points);

static inline void kwi_chains_end_loop(kwi_chains *chains) {
    if (chains->count) {
        chains->items[chains->count - 1].ends_loop = true;
    }
}

/* The cubic that runs evenly from one homogeneous point to another. Their weights are positive. */
void kwi_line_net(const double from[4], const double to[4], double points[16]);

#endif
