#include "gpu/passes/fill_atlas.h"

enum {
    SMALLEST_SIDE = 1024, /* so that a small image with many layers of fills still has few pages */
    CELL = 8,             /* in pixels. Shapes that share a cell count as touching */
    SHELF_CLASSES = 17,   /* by the logarithm of the height */
    ROUNDED_HEIGHT = 32,  /* a shelf up to this height is a power of two, to fit all of its class */
    MOST_SLOTS = 30,      /* with the end's bit, all that a positive int has */
    MOST_LEVEL = 64       /* that every driver tessellates to */
};
#define NO_SHAPE UINT32_MAX

_Static_assert(MOST_SLOTS - KWI_LONGEST_CHAIN > 0, "each segment takes a slot");

typedef struct shelf {
    int x, y, height;
} shelf;

/* Fills shelves from left to right, with one open for each class of heights. */
typedef struct packer {
    shelf open[SHELF_CLASSES];
    int rows;
} packer;

static bool find_room(packer *page, const int page_size[2], int width, int height, int corner[2]) {
    int size_class = 0;
    while (1 << size_class < height) {
        size_class++;
    }
    shelf *own = &page->open[size_class];
    if (own->height < height || own->x + width > page_size[0]) {
        const int rounded = height <= ROUNDED_HEIGHT ? 1 << size_class : height;
        if (page->rows + rounded > page_size[1]) {
            return false;
        }
        *own = (shelf){0, page->rows, rounded};
        page->rows += rounded;
    }
    corner[0] = own->x;
    corner[1] = own->y;
    own->x += width;
    return true;
}

typedef struct atlas_maker {
    kwi_fill_atlas *atlas;
    kwi_curve_plan *plan;
    const kwi_tessellation *tessellation;
    packer windings, coverages;
    uint32_t coverage_page;
    int columns; /* of cells */
} atlas_maker;

/* Union-find with path halving. A set's leader is its first shape. */
static uint32_t leader_of(uint32_t *leaders, uint32_t shape) {
    while (leaders[shape] != shape) {
        shape = leaders[shape] = leaders[leaders[shape]];
    }
    return shape;
}

/* A cell has the latest shape that met it, plus one, so those of earlier runs are too small. */
static void join_touching(const atlas_maker *work, const kwi_curve_run *run) {
    uint32_t *leaders = work->atlas->leaders.items, *next = work->atlas->next_members.items;
    for (uint32_t i = run->first; i < run->first + run->count; i++) {
        const kwi_fill_shape *shape = &work->plan->shapes.list.items[i];
        leaders[i] = i;
        next[i] = NO_SHAPE;
        for (int y = shape->low[1] / CELL; run->count > 1 && y * CELL < shape->high[1]; y++) {
            for (int x = shape->low[0] / CELL; x * CELL < shape->high[0]; x++) {
                uint32_t *cell = &work->atlas->cells.items[y * work->columns + x];
                if (*cell > run->first) {
                    const uint32_t one = leader_of(leaders, *cell - 1),
                                   other = leader_of(leaders, i);
                    leaders[one > other ? one : other] = one > other ? other : one;
                }
                *cell = i + 1;
            }
        }
    }
    for (uint32_t i = run->first + run->count; i-- > run->first;) {
        const uint32_t leader = leader_of(leaders, i);
        if (leader != i) {
            next[i] = next[leader];
            next[leader] = i;
        }
    }
}

static bool start_winding_page(atlas_maker *work) {
    const size_t patches = work->atlas->patches.count, rectangles = work->atlas->rectangles.count;
    work->windings = (packer){0};
    return KWI_PUSH(work->atlas->pages, (kwi_winding_page){{patches, patches},
                                                           {rectangles, rectangles},
                                                           .coverage_page = work->coverage_page});
}

kwi_segment_step kwi_patch_step(const kwi_outline_patch *patch, int step) {
    for (int slot = 1, first = 0, segment = 0; step >= 0 && slot <= MOST_SLOTS; slot++) {
        if (patch->starts >> slot & 1) {
            const int end = slot * patch->slot_steps;
            if (step < end) {
                return (kwi_segment_step){segment, step - first, end - first};
            }
            first = end;
            segment++;
        }
    }
    return (kwi_segment_step){0};
}

/* Rounding up wastes less than a slot for each segment. */
static void divide_chain(const atlas_maker *work, const kwi_fill_shape *shape,
                         const kwi_chain *chain, kwi_outline_patch *patch) {
    const kwi_texels *stored = &work->tessellation->stores[KW_CURVE].texels;
    const kwi_texel *record =
        shape->outline ? stored->items + chain->record
                       : work->plan->piece_texels.items + (chain->record - stored->count);
    const int count = (int)chain->count, spare = MOST_SLOTS - count;
    int steps[KWI_LONGEST_CHAIN], total = 0, slots = 0;
    for (int i = 0; i < count; i++, record += chain->degree + 2) {
        total += steps[i] = kwi_outline_steps(shape, record->v[0]);
    }
    const int each = patch->slot_steps = total <= MOST_SLOTS ? 1 : (total + spare - 1) / spare;
    patch->starts = 1;
    for (int i = 0; i < count; i++) {
        slots += each > 1 ? (steps[i] + each - 1) / each : steps[i];
        patch->starts |= 1 << slots;
    }
    const int groups = (slots * each + 3) / 4, lines = 1 + (groups - 1) / MOST_LEVEL;
    const int groups_a_line = (groups + lines - 1) / lines;
    patch->record = (int32_t)chain->record;
    patch->degree = chain->degree;
    patch->lines = (float)lines;
    patch->groups = (float)groups_a_line;
}

static bool add_shape(atlas_maker *work, const kwi_cover *cover, uint32_t number) {
    kwi_fill_atlas *atlas = work->atlas;
    const kwi_fill_shape *shape = &work->plan->shapes.list.items[number];
    const kwi_projection *image = &work->tessellation->projection;
    const int width = shape->high[0] - shape->low[0], height = shape->high[1] - shape->low[1];
    int corner[2];
    while (!find_room(&work->windings, atlas->size, width, height, corner)) {
        if (!start_winding_page(work)) {
            return false;
        }
    }
    kwi_outline_patch patch = {
        .rectangle = {(float)corner[0], (float)corner[1], (float)width, (float)height},
        .center = {(float)image->width / 2 - (float)shape->low[0],
                   (float)image->height / 2 - (float)shape->low[1]},
        .shape = number};
    memcpy(patch.rows, shape->rows, sizeof patch.rows);
    const kwi_fill_rectangle rectangle = {
        {(float)shape->low[0], (float)shape->low[1], (float)width, (float)height},
        {(float)corner[0], (float)corner[1]},
        {(float)(cover->corner[0] + shape->low[0] - cover->low[0]),
         (float)(cover->corner[1] + shape->low[1] - cover->low[1])},
        {shape->depths[0], shape->depths[1], shape->depths[2]},
        shape->strength,
        shape->even_odd};
    bool added = KWI_PUSH(atlas->rectangles, rectangle);
    const kwi_chain *chains = kwi_shape_chains(&work->plan->shapes, shape);
    for (const kwi_chain *chain = chains; added && chain < chains + shape->chain_count; chain++) {
        divide_chain(work, shape, chain, &patch);
        patch.chain = (uint32_t)(chain - chains);
        added = KWI_PUSH(atlas->patches, patch);
    }
    kwi_winding_page *page = &atlas->pages.items[atlas->pages.count - 1];
    page->patches.end = atlas->patches.count;
    page->rectangles.end = atlas->rectangles.count;
    page->rows[0] = work->windings.rows;
    page->rows[1] = work->coverages.rows;
    return added;
}

/* As a piece's: an anchor and a radius, and then four control points. */
static bool add_record(const atlas_maker *work, kwi_cover *cover) {
    const kwi_projection *image = &work->tessellation->projection;
    kwi_texels *texels = &work->plan->piece_texels;
    const size_t number = work->tessellation->stores[KW_CURVE].texels.count + texels->count;
    const kwi_texel anchor = {{(float)cover->low[0] - (float)image->width / 2,
                               (float)cover->low[1] - (float)image->height / 2,
                               kwi_to_float(kwi_clamp(0, image->nearest, image->farthest))}};
    const kwi_texel end = {
        {(float)(cover->high[0] - cover->low[0]), (float)(cover->high[1] - cover->low[1]), 0, 1}};
    const kwi_texel start = {{0, 0, 0, 1}};
    cover->record = (uint32_t)number;
    return number < INT32_MAX && KWI_PUSH(*texels, anchor) && KWI_PUSH(*texels, start) &&
           KWI_PUSH(*texels, start) && KWI_PUSH(*texels, end) && KWI_PUSH(*texels, end);
}

static bool add_cover(atlas_maker *work, uint32_t run, uint32_t leader) {
    kwi_fill_atlas *atlas = work->atlas;
    const uint32_t *next = atlas->next_members.items;
    kwi_cover cover = {.low = {atlas->size[0], atlas->size[1]}, .run = run};
    for (uint32_t i = leader; i != NO_SHAPE; i = next[i]) {
        const kwi_fill_shape *shape = &work->plan->shapes.list.items[i];
        for (int c = 0; c < 2; c++) {
            cover.low[c] = (int)kwi_min(cover.low[c], shape->low[c]);
            cover.high[c] = (int)kwi_max(cover.high[c], shape->high[c]);
        }
    }
    bool added = true;
    while (added && !find_room(&work->coverages, atlas->size, cover.high[0] - cover.low[0],
                               cover.high[1] - cover.low[1], cover.corner)) {
        work->coverages = (packer){0};
        work->coverage_page++;
        added = start_winding_page(work);
    }
    cover.page = work->coverage_page;
    for (uint32_t i = leader; added && i != NO_SHAPE; i = next[i]) {
        added = add_shape(work, &cover, i);
    }
    return added && add_record(work, &cover) && KWI_PUSH(atlas->covers, cover);
}

bool kwi_fill_atlas_pack(kwi_fill_atlas *atlas, kwi_curve_plan *plan,
                         const kwi_tessellation *tessellation) {
    const kwi_projection *image = &tessellation->projection;
    const size_t count = plan->shapes.list.count;
    atlas->covers.count = atlas->pages.count = atlas->patches.count = atlas->rectangles.count = 0;
    if (count == 0) {
        return true;
    }
    atlas->size[0] = (int)kwi_max(image->width, SMALLEST_SIDE);
    atlas->size[1] = (int)kwi_max(image->height, SMALLEST_SIDE);
    atlas_maker work = {atlas, plan, tessellation, .columns = (image->width + CELL - 1) / CELL};
    const size_t cells = (size_t)work.columns * (size_t)((image->height + CELL - 1) / CELL);
    bool made = KWI_RESERVE(atlas->cells, cells) && KWI_RESERVE(atlas->leaders, count) &&
                KWI_RESERVE(atlas->next_members, count) && start_winding_page(&work);
    if (made) {
        memset(atlas->cells.items, 0, cells * sizeof *atlas->cells.items);
    }
    for (uint32_t r = 0; made && r < plan->runs.count; r++) {
        const kwi_curve_run *run = &plan->runs.items[r];
        if (run->of_fills) {
            join_touching(&work, run);
        }
        for (uint32_t i = run->first; made && run->of_fills && i < run->first + run->count; i++) {
            made = atlas->leaders.items[i] != i || add_cover(&work, r, i);
        }
    }
    return made;
}

void kwi_fill_atlas_free(kwi_fill_atlas *atlas) {
    KWI_RELEASE(atlas->covers);
    KWI_RELEASE(atlas->pages);
    KWI_RELEASE(atlas->patches);
    KWI_RELEASE(atlas->rectangles);
    KWI_RELEASE(atlas->cells);
    KWI_RELEASE(atlas->leaders);
    KWI_RELEASE(atlas->next_members);
}
