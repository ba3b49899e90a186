/* A workspace: the buffers in which one thread draws a tile. Between tiles, the coverage and the
 * ranks are 0 and the depths KWI_NO_DEPTH, so that a tile clears only what it touched. */
#ifndef KNOTWORK_RASTER_WORKSPACE_H
#define KNOTWORK_RASTER_WORKSPACE_H

#include "cpu/raster/job.h"

#define KWI_NO_DEPTH 1e37F /* of a sample that no surface covers */

enum {
    KWI_RASTER_SAMPLES = 4, /* a pixel */
    KWI_MOST_LANES = 16,
    KWI_WIDEST_SPAN = 8, /* in pixels */
    KWI_BIN_PIXELS = KWI_BIN_WIDTH * KWI_BIN_HEIGHT,
    /* With rows a power of two apart, a column would fall in a few sets of the cache. */
    KWI_COLOR_STRIDE = KWI_BIN_WIDTH + 16
};

/* The samples of a tile and its apron. Each row of pixels has a plane of depths for each sample,
 * and then a plane of colours for each; a colour counts only where there is a depth, and an opaque
 * one has its face's tag for alpha. */
typedef struct kwi_sample_buffer {
    float *origin; /* the first depth of the tile's top left pixel */
    /* Strides, in floats. The last leads to a buffer of the same form for each translucent layer.
     */
    ptrdiff_t plane, row, layer;
} kwi_sample_buffer;

typedef struct kwi_placed_meshlet {
    const kwi_chunk *chunk;
    const kwi_bin_item *item;
} kwi_placed_meshlet;

typedef struct kwi_workspace {
    uint32_t colors[KWI_BIN_HEIGHT * KWI_COLOR_STRIDE]; /* premultiplied, in kw_color's bytes */
    /* Of the stroke in hand, in columns that are one span wide. The last two are for a curve
     * whose points have colours: how near its nearest point is, and that point's colour. */
    float coverage[KWI_BIN_PIXELS], ranks[KWI_BIN_PIXELS];
    uint32_t inks[KWI_BIN_PIXELS];
    float windings[KWI_BIN_PIXELS]; /* of the fill in hand, as differences from the span above; else
                                       0 */

    /* Of the pixels of the widest spans. Loading them is faster than converting and spreading. */
    float column_numbers[KWI_BIN_WIDTH / KWI_WIDEST_SPAN][KWI_MOST_LANES],
        row_numbers[KWI_BIN_HEIGHT][KWI_WIDEST_SPAN];

    kwi_sample_buffer samples;
    int apron, layers;                      /* that the samples have room for */
    int layers_used;                        /* by the tile in hand */
    KWI_ARRAY(kwi_placed_meshlet) meshlets; /* the tile's, from near to far */
    bool samples_are_clear;     /* new ones are cleared by the thread that first needs them */
    void *block, *sample_block; /* what was allocated, before aligning */
} kwi_workspace;

/* NULL if memory runs out. Destroying accepts NULL. */
kwi_workspace *kwi_workspace_create(void);
void kwi_workspace_destroy(kwi_workspace *workspace);

/* Takes all the memory that the job's tiles need, so that a failure leaves the target as it was.
 * `most_meshlets` are in the fullest tile. False if memory runs out. */
bool kwi_workspace_prepare(kwi_workspace *workspace, const kwi_raster_job *job,
                           size_t most_meshlets);

/* Lists the meshlets of a tile from near to far, which lets the depth test spare what is hidden its
 * trimming and its shading. False if there are none. */
bool kwi_workspace_take_meshlets(kwi_workspace *workspace, const kwi_chunks *chunks, size_t tile);

#endif
