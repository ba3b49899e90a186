/* Each run extends the last draw if it can. A draw that is complete becomes one more instance of
 * the draw before it, if both have the same entries. */
#include "gpu/passes/curve_draws.h"

#include "cpu/base/image.h"

#include <string.h>

enum {
    /* Listing more entries than this costs more than a draw of their own. */
    LONGEST_LISTED_RUN = 256,
    /* Clearing and compositing so many pixels costs what coverage saves on one vertex, against one
     * pass and against two (llvmpipe). */
    PIXELS_A_VERTEX = 64,
    PIXELS_A_VERTEX_DRAWN_TWICE = 200,
    EPOCH_BITS = 32 - KWI_ENTRY_LABEL_SHIFT
};

typedef struct draw_builder {
    kwi_curve_draws *draws;
    const kwi_curve_plan *plan;
    const kwi_curve_entries *entries;
    const kwi_draw_context *context;
    size_t most_vertices; /* of a draw */
    bool out_of_memory;
    const kwi_fill_atlas *atlas;
    size_t next_cover;
    kwi_curve_draw common; /* the variant and the page of the draws from here on */
} draw_builder;

size_t kwi_curve_vertex_work(const kwi_draw_context *context) {
    const double width = context->tessellation->widest * context->frame->pixel_ratio;
    return KWI_WORK_A_DRAW / context->renderer->curve_vertices + (size_t)(width * width / 4);
}

kwi_plan_limits kwi_curve_limits(const kwi_draw_context *context) {
    kwi_plan_limits limits = context->renderer->limits;
    const double affordable = KWI_WORK_A_DRAW / (double)kwi_curve_vertex_work(context);
    limits.vertices = (size_t)kwi_max(affordable, 2 * limits.steps);
    return limits;
}

static bool may_share_draw(const draw_builder *builder, const kwi_curve_draw *last,
                           const kwi_curve_draw *next) {
    return last->variant == next->variant && last->epoch == next->epoch &&
           last->page == next->page && last->vertices + next->vertices <= builder->most_vertices;
}

static void list_entries(draw_builder *builder, kwi_patch_run entries) {
    for (uint32_t i = 0; i < entries.count; i++) {
        builder->out_of_memory |= !KWI_PUSH(builder->draws->indexes, entries.first + i);
    }
}

/* Short runs that lie apart, as in a zoomed view of a scattered file, go in a list of indexes. */
static bool extend(draw_builder *builder, kwi_patch_run *last, kwi_patch_run next) {
    if (last->listed || last->first + last->count != next.first) {
        if (next.count > LONGEST_LISTED_RUN ||
            (!last->listed && last->count > LONGEST_LISTED_RUN)) {
            return false;
        }
        if (!last->listed) {
            list_entries(builder, *last);
            last->first = (uint32_t)builder->draws->indexes.count - last->count;
            last->listed = true;
        }
        list_entries(builder, next);
    }
    last->count += next.count;
    return true;
}

static bool same_entries(const kwi_curve_draws *draws, kwi_patch_run a, kwi_patch_run b) {
    if (a.count != b.count || a.listed != b.listed) {
        return false;
    }
    return a.listed ? memcmp(draws->indexes.items + a.first, draws->indexes.items + b.first,
                             a.count * sizeof(uint32_t)) == 0
                    : a.first == b.first;
}

static void complete_last_draw(draw_builder *builder) {
    kwi_curve_draws *draws = builder->draws;
    if (draws->list.count < 2 || builder->out_of_memory) {
        return;
    }
    kwi_curve_draw *last = &draws->list.items[draws->list.count - 1], *before = last - 1;
    if (may_share_draw(builder, before, last) &&
        same_entries(draws, before->entries, last->entries)) {
        before->entries.instances++;
        before->vertices += last->vertices;
        draws->indexes.count -= last->entries.listed ? last->entries.count : 0;
        draws->list.count--;
    }
}

static void add_draw(draw_builder *builder, kwi_curve_draw draw, kwi_draw_instance instance) {
    kwi_curve_draws *draws = builder->draws;
    if (draws->list.count) {
        kwi_curve_draw *last = &draws->list.items[draws->list.count - 1];
        if (memcmp(&draws->instances.items[last->first_instance], &instance, sizeof instance) ==
                0 &&
            may_share_draw(builder, last, &draw) && extend(builder, &last->entries, draw.entries)) {
            last->vertices += draw.vertices;
            return;
        }
    }
    complete_last_draw(builder);
    draw.first_instance = (uint32_t)draws->instances.count;
    builder->out_of_memory |= !KWI_PUSH(draws->instances, instance) || !KWI_PUSH(draws->list, draw);
}

/* Returns its number. */
static uint32_t add_entry(draw_builder *builder, kwi_curve_entry entry,
                          const kwi_segment *segment) {
    kwi_curve_draws *draws = builder->draws;
    const size_t number = builder->entries->end + draws->piece_entries.count;
    builder->out_of_memory |=
        !KWI_PUSH(draws->piece_entries, entry) ||
        !KWI_PUSH(draws->entry_segments, segment); /* NOLINT(bugprone-sizeof-expression) */
    return (uint32_t)number;
}

/* Among fills, a short run would else need a draw of its own for its stroke's number. */
static bool takes_complete_entries(const draw_builder *builder, const kwi_curve_run *run) {
    return run->has_own_style || (builder->context->scene->owner->has_drawing_order &&
                                  (run->of_pieces || run->count <= LONGEST_LISTED_RUN));
}

/* Makes entries for a run in this frame, and returns the number of the first. */
static uint32_t add_frame_entries(draw_builder *builder, const kwi_curve_run *run, uint32_t pass) {
    const kwi_draw_context *context = builder->context;
    const kwi_curve_slot *slots = kwi_run_slots(builder->plan, context->tessellation, run);
    const kwi_segment *segments = kwi_run_segments(builder->plan, context->tessellation, run);
    const size_t first = builder->entries->end + builder->draws->piece_entries.count;
    const bool completes = takes_complete_entries(builder, run);
    kw_color color;
    const bool has_one_color =
        kwi_run_color(builder->plan, context->tessellation, context->frame, run, &color);
    const uint32_t kept = KWI_ENTRY_DEGREE | KWI_ENTRY_BLENDS | KWI_ENTRY_GUIDE |
                          (has_one_color ? 0 : KWI_ENTRY_COLORED);
    for (const kwi_segment *segment = segments; segment < segments + run->count; segment++) {
        kwi_curve_entry entry = kwi_entry_of(builder->entries, slots, segment, pass);
        if (completes) {
            entry.bits = (entry.bits & kept) | run->stroke << KWI_ENTRY_LABEL_SHIFT;
            entry.color = color;
            entry.slot = run->instance;
        }
        entry.bits |= run->of_pieces ? KWI_ENTRY_PIECE : 0;
        add_entry(builder, entry, run->has_own_style ? NULL : segment);
    }
    return (uint32_t)first;
}

/* No pixel is in two covers of a run, so they need no first pass. */
static void add_covers(draw_builder *builder, size_t number) {
    const kwi_curve_run *run = &builder->plan->runs.items[number];
    const kwi_fill_shape *shape = &builder->plan->shapes.list.items[run->first];
    const kwi_fill_atlas *atlas = builder->atlas;
    kwi_curve_entry entry = {
        .bits = 3 | KWI_ENTRY_PIECE | KWI_ENTRY_BLENDS | KWI_ENTRY_COVER |
                (shape->is_mask ? KWI_ENTRY_MASK : 0U) | run->stroke << KWI_ENTRY_LABEL_SHIFT,
        .color = shape->is_mask ? kwi_premultiply(shape->color) : shape->color};
    for (; builder->next_cover < atlas->covers.count &&
           atlas->covers.items[builder->next_cover].run == number;
         builder->next_cover++) {
        const kwi_cover *cover = &atlas->covers.items[builder->next_cover];
        const uint32_t way = (uint32_t)(cover->corner[1] - cover->low[1]) << 16 |
                             (uint16_t)(cover->corner[0] - cover->low[0]);
        entry.record = cover->record;
        memcpy(&entry.width, &way, sizeof way);
        builder->common.page = cover->page;
        kwi_curve_draw draw = builder->common;
        draw.entries = (kwi_patch_run){add_entry(builder, entry, NULL), 1, false, 1};
        draw.vertices = 2;
        draw.epoch = run->stroke >> EPOCH_BITS;
        add_draw(builder, draw, (kwi_draw_instance){.strokes = KWI_NUMBER_COMPLETE});
    }
}

/* Runs whose strokes rise as their entries' numbers do come out equal, and can share a draw. */
static kwi_draw_instance instance_of(const draw_builder *builder, const kwi_curve_run *run) {
    const kwi_tessellation *tessellation = builder->context->tessellation;
    const uint32_t slot = kwi_run_segments(builder->plan, tessellation, run)->slot;
    kwi_draw_instance instance = {.instance = run->instance};
    uint32_t numbering = KWI_NUMBER_BY_LABEL,
             added = kwi_run_slots(builder->plan, tessellation, run)[slot].label;
    if (run->recolored) {
        kwi_run_color(builder->plan, tessellation, builder->context->frame, run, &instance.color);
        numbering = instance.color.a == 255 ? KWI_NUMBER_ALIKE : KWI_NUMBER_BY_SLOT;
        added = instance.color.a == 255 ? 0 : slot;
    }
    instance.strokes = (run->stroke - added) << KWI_ENTRY_LABEL_SHIFT | numbering;
    return instance;
}

/* `draw` has what all of the stroke's have in common. */
static void add_run(draw_builder *builder, const kwi_curve_run *run, uint32_t pass,
                    kwi_curve_draw draw) {
    const kwi_part_tables *tables =
        builder->context->tessellation->instances.items[run->instance].tables;
    const bool completes = takes_complete_entries(builder, run);
    const kwi_draw_instance complete = {.strokes = KWI_NUMBER_COMPLETE};
    draw.entries =
        (kwi_patch_run){.first = run->of_pieces || completes
                                     ? add_frame_entries(builder, run, pass)
                                     : kwi_entry_number(builder->entries, tables, run->first, pass),
                        .count = run->count,
                        .instances = 1};
    draw.vertices = run->vertices;
    draw.variant |= run->most_degree > 3 ? KWI_CURVE_ANY_DEGREE : 0;
    if (draw.variant & KWI_CURVE_COVERAGE) {
        add_draw(builder, draw,
                 completes ? complete : (kwi_draw_instance){.instance = run->instance});
    } else {
        draw.variant |= run->colored ? KWI_CURVE_COLORS : 0;
        add_draw(builder, draw, completes ? complete : instance_of(builder, run));
    }
}

static int compare_keys(const void *one, const void *other) {
    const uint64_t a = *(const uint64_t *)one, b = *(const uint64_t *)other;
    return (a > b) - (a < b);
}

/* The order inside a stroke does not show, so the instances of each part are brought together. A
 * key has the part's serial above the run's number. */
static bool order_by_part(draw_builder *builder, kwi_index_range runs) {
    kwi_curve_draws *draws = builder->draws;
    const size_t count = runs.end - runs.first;
    if (!KWI_RESERVE(draws->order, count)) {
        return false;
    }
    bool sorted = true;
    for (size_t i = 0; i < count; i++) {
        const uint32_t instance = builder->plan->runs.items[runs.first + i].instance;
        const uint64_t serial =
            builder->context->tessellation->instances.items[instance].placement->part->serial;
        draws->order.items[i] = serial << 32 | (runs.first + i);
        sorted &= i == 0 || draws->order.items[i - 1] < draws->order.items[i];
    }
    if (!sorted) {
        qsort(draws->order.items, count, sizeof(uint64_t), compare_keys);
    }
    return true;
}

/* A frame's only stroke is composited by a pass that it needs anyway. */
static void add_stroke(draw_builder *builder, kwi_index_range runs, size_t vertices) {
    const kwi_draw_context *context = builder->context;
    const kwi_curve_run *all = builder->plan->runs.items, *first = all + runs.first;
    kwi_curve_draw draw = builder->common;
    draw.epoch = first->stroke >> EPOCH_BITS;
    const bool is_long = runs.end - runs.first == builder->plan->runs.count ||
                         vertices > context->area.pixels / (builder->entries->passes == 1
                                                                ? PIXELS_A_VERTEX
                                                                : PIXELS_A_VERTEX_DRAWN_TWICE);
    uint32_t pass = 0;
    if (is_long &&
        kwi_run_color(builder->plan, context->tessellation, context->frame, first, &draw.color)) {
        draw.epoch = first->stroke;
        draw.variant = KWI_CURVE_COVERAGE;
        pass = builder->entries->passes - 1;
    }
    builder->out_of_memory |= !order_by_part(builder, runs);
    for (; pass < builder->entries->passes; pass++) {
        for (size_t i = 0; i < runs.end - runs.first && !builder->out_of_memory; i++) {
            add_run(builder, all + (uint32_t)builder->draws->order.items[i], pass, draw);
        }
    }
}

kw_status kwi_curve_draws_make(kwi_curve_draws *draws, const kwi_curve_plan *plan,
                               const kwi_curve_entries *entries, const kwi_fill_atlas *atlas,
                               const kwi_draw_context *context, kw_error *error) {
    draws->list.count = draws->instances.count = draws->indexes.count = 0;
    draws->piece_entries.count = draws->entry_segments.count = 0;
    draw_builder builder = {
        draws, plan, entries, context, kwi_curve_limits(context).vertices, .atlas = atlas};
    builder.common.variant =
        (entries->passes == 1 ? KWI_CURVE_FETCH : 0) | (atlas->covers.count ? KWI_CURVE_FILLS : 0);
    const kwi_curve_run *runs = plan->runs.items;
    for (size_t first = 0, end = 0; first < plan->runs.count && !builder.out_of_memory;
         first = end) {
        size_t vertices = 0;
        for (; end < plan->runs.count && runs[end].stroke == runs[first].stroke; end++) {
            vertices += runs[end].vertices;
        }
        if (runs[first].of_fills) {
            add_covers(&builder, first);
        } else {
            add_stroke(&builder, (kwi_index_range){first, end}, vertices);
        }
    }
    complete_last_draw(&builder);
    return builder.out_of_memory ? KWI_NO_MEMORY(error) : KW_OK;
}

void kwi_curve_draws_free(kwi_curve_draws *draws) {
    KWI_RELEASE(draws->list);
    KWI_RELEASE(draws->instances);
    KWI_RELEASE(draws->indexes);
    KWI_RELEASE(draws->piece_entries);
    KWI_RELEASE(draws->entry_segments);
    KWI_RELEASE(draws->order);
}
