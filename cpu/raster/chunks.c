#include "cpu/raster/chunks.h"

enum {
    /* Waking a thread costs about as much as making this many vertices. */
    LEAST_VERTICES = 4096,
    /* Enough that a thread which finishes early finds more. Every tile reads every chunk. */
    CHUNKS_A_THREAD = 6,
    MOST_CHUNKS = 96
};

/* A run or a draw, whose members are taken to be alike. */
typedef struct group {
    uint32_t members;
    size_t vertices;
} group;

typedef group group_fn(const void *plan, size_t number);

static group draw_at(const void *plan, size_t number) {
    const kwi_patch_draw *draw = &((const kwi_surface_plan *)plan)->draws.items[number];
    return (group){draw->count, draw->vertices * (1 + draw->instances.end - draw->instances.first)};
}

static group run_at(const void *plan, size_t number) {
    const kwi_curve_run *run = &((const kwi_curve_plan *)plan)->runs.items[number];
    return (group){run->count, run->vertices};
}

static bool add_chunk(kwi_chunks *chunks, kwi_plan_cursor start, kwi_plan_cursor end) {
    if (chunks->count == chunks->all.count && !KWI_PUSH(chunks->all, (kwi_chunk){0})) {
        return false;
    }
    kwi_chunk *chunk = &chunks->all.items[chunks->count++];
    chunk->start = start;
    chunk->end = end;
    chunk->chords.count = chunk->pens.count = chunk->meshlets.count = chunk->vertices.count = 0;
    return true;
}

static bool divide(kwi_chunks *chunks, const void *plan, group_fn *group_at, size_t group_count,
                   int threads) {
    double total = 0;
    for (size_t i = 0; i < group_count; i++) {
        total += (double)group_at(plan, i).vertices;
    }
    const double wanted = threads > 1 ? kwi_min(CHUNKS_A_THREAD * threads, MOST_CHUNKS) : 1;
    const double share = kwi_max(total / wanted, LEAST_VERTICES);
    kwi_plan_cursor start = {0, 0};
    double taken = 0; /* by the chunk in hand */
    for (uint32_t i = 0; i < group_count; i++) {
        const group next = group_at(plan, i);
        const double each = (double)next.vertices / next.members;
        for (uint32_t member = 0; member < next.members;) {
            const uint32_t count =
                (uint32_t)kwi_clamp(ceil((share - taken) / each), 1, next.members - member);
            member += count;
            taken += count * each;
            if (taken >= share || (i + 1 == group_count && member == next.members)) {
                if (!add_chunk(chunks, start, (kwi_plan_cursor){i, member})) {
                    return false;
                }
                start = (kwi_plan_cursor){i, member};
                taken = 0;
            }
        }
    }
    return true;
}

bool kwi_chunks_divide(kwi_chunks *chunks, const kwi_surface_plan *surfaces,
                       const kwi_curve_plan *curves, int threads) {
    chunks->count = 0;
    const bool made = divide(chunks, surfaces, draw_at, surfaces->draws.count, threads);
    chunks->of_surfaces = chunks->count;
    return made && divide(chunks, curves, run_at, curves->runs.count, threads);
}

size_t kwi_chunks_most_meshlets(const kwi_chunks *chunks, size_t tile_count) {
    size_t most = 0;
    for (size_t tile = 0; tile < tile_count; tile++) {
        size_t count = 0;
        for (size_t i = 0; i < chunks->of_surfaces; i++) {
            count += chunks->all.items[i].bins.tiles.items[tile].count;
        }
        most = count > most ? count : most;
    }
    return most;
}

void kwi_chunks_free(kwi_chunks *chunks) {
    for (size_t i = 0; i < chunks->all.count; i++) {
        kwi_chunk *chunk = &chunks->all.items[i];
        kwi_bins_free(&chunk->bins);
        KWI_RELEASE(chunk->chords);
        KWI_RELEASE(chunk->pens);
        KWI_RELEASE(chunk->meshlets);
        KWI_RELEASE(chunk->vertices);
    }
    KWI_RELEASE(chunks->all);
}
