#include "cpu/raster/workspace.h"

#include <assert.h>

enum {
    DEPTH_BINS = 256 /* of the counting sort */
};

static void *aligned(void *block) {
    return (char *)block + (KWI_CACHE_LINE - (uintptr_t)block % KWI_CACHE_LINE);
}

kwi_workspace *kwi_workspace_create(void) {
    void *block = calloc(1, sizeof(kwi_workspace) + KWI_CACHE_LINE);
    kwi_workspace *workspace = block ? aligned(block) : NULL;
    if (!workspace) {
        return NULL;
    }
    workspace->block = block;
    for (int x = 0; x < KWI_BIN_WIDTH; x += KWI_WIDEST_SPAN) {
        for (int lane = 0; lane < KWI_MOST_LANES; lane++) {
            workspace->column_numbers[x / KWI_WIDEST_SPAN][lane] =
                (float)(x + lane % KWI_WIDEST_SPAN);
        }
    }
    for (int y = 0; y < KWI_BIN_HEIGHT; y++) {
        for (int lane = 0; lane < KWI_WIDEST_SPAN; lane++) {
            workspace->row_numbers[y][lane] = (float)y;
        }
    }
    return workspace;
}

void kwi_workspace_destroy(kwi_workspace *workspace) {
    if (workspace) {
        KWI_RELEASE(workspace->meshlets);
        free(workspace->sample_block);
        free(workspace->block);
    }
}

/* A span that starts in the apron may end past it, either way. The tile's own stay aligned. */
static bool make_room_for_samples(kwi_workspace *workspace, int apron, int layers) {
    if (workspace->sample_block && workspace->apron >= apron && workspace->layers >= layers) {
        return true;
    }
    const ptrdiff_t side =
        (ptrdiff_t)(apron + KWI_MOST_LANES - 1) / KWI_MOST_LANES * KWI_MOST_LANES;
    const ptrdiff_t plane = KWI_BIN_WIDTH + 2 * side + KWI_MOST_LANES,
                    row = plane * 2 * KWI_RASTER_SAMPLES;
    const ptrdiff_t layer =
        row * (KWI_BIN_HEIGHT + 2 * apron + KWI_MOST_LANES / KWI_WIDEST_SPAN - 1);
    const size_t count = (size_t)(layer * (1 + layers));
    free(workspace->sample_block);
    workspace->sample_block = malloc(count * sizeof(float) + KWI_CACHE_LINE);
    if (!workspace->sample_block) {
        return false;
    }
    float *first = aligned(workspace->sample_block);
    workspace->samples_are_clear = false;
    workspace->samples = (kwi_sample_buffer){first + apron * row + side, plane, row, layer};
    workspace->layers = layers;
    workspace->apron = apron;
    return true;
}

bool kwi_workspace_prepare(kwi_workspace *workspace, const kwi_raster_job *job,
                           size_t most_meshlets) {
    return most_meshlets == 0 ||
           (KWI_RESERVE(workspace->meshlets, 2 * most_meshlets) &&
            make_room_for_samples(workspace, job->apron,
                                  job->has_translucent ? KW_TRANSLUCENT_LAYERS : 0));
}

static void clear_samples(kwi_workspace *workspace) {
    float *first = aligned(workspace->sample_block);
    for (ptrdiff_t i = 0; i < workspace->samples.layer * (1 + workspace->layers); i++) {
        first[i] = KWI_NO_DEPTH;
    }
    workspace->samples_are_clear = true;
}

static size_t bin_of(const kwi_placed_meshlet *meshlet, double nearest, double scale) {
    return (size_t)kwi_clamp((meshlet->item->meshlet.depth - nearest) * scale, 0, DEPTH_BINS - 1);
}

/* The list is sorted from its second half into its first. Equal depths keep their order. */
static void sort_by_depth(kwi_placed_meshlet *sorted, size_t count) {
    const kwi_placed_meshlet *given = memcpy(sorted + count, sorted, count * sizeof *sorted);
    double nearest = INFINITY, farthest = -INFINITY;
    for (size_t i = 0; i < count; i++) {
        nearest = kwi_min(given[i].item->meshlet.depth, nearest);
        farthest = kwi_max(given[i].item->meshlet.depth, farthest);
    }
    const double scale = farthest > nearest ? DEPTH_BINS / (farthest - nearest) : 0;
    size_t starts[DEPTH_BINS + 1] = {0};
    for (size_t i = 0; i < count; i++) {
        starts[bin_of(&given[i], nearest, scale) + 1]++;
    }
    for (size_t bin = 1; bin < DEPTH_BINS; bin++) {
        starts[bin] += starts[bin - 1];
    }
    for (size_t i = 0; i < count; i++) {
        sorted[starts[bin_of(&given[i], nearest, scale)]++] = given[i];
    }
}

bool kwi_workspace_take_meshlets(kwi_workspace *workspace, const kwi_chunks *chunks, size_t tile) {
    size_t count = 0;
    for (size_t i = 0; i < chunks->of_surfaces; i++) {
        const kwi_chunk *chunk = &chunks->all.items[i];
        const kwi_bin_item *items = chunk->bins.items.items;
        for (uint32_t next = chunk->bins.tiles.items[tile].first; next; next = items[next].next) {
            assert(2 * count < workspace->meshlets.capacity);
            workspace->meshlets.items[count++] = (kwi_placed_meshlet){chunk, &items[next]};
        }
    }
    workspace->meshlets.count = count;
    if (count == 0) {
        return false;
    }
    sort_by_depth(workspace->meshlets.items, count);
    if (!workspace->samples_are_clear) {
        clear_samples(workspace);
    }
    return true;
}
