#include "cpu/tessellate/curves/sequence.h"

#include "cpu/tessellate/curves/planner.h"

typedef struct sequencer {
    kwi_sequence *sequence;
    const kwi_tessellation *tessellation;
    kwi_order *orders;    /* by the part's serial */
    kwi_indexes children; /* the placements under each that is being listed */
    uint32_t stroke;

    /* What was listed last, as it is drawn. */
    kwi_step_kind kind; /* KWI_STEP_OBJECT at the start */
    kwi_curve_item curve;
    kw_fill fill;
} sequencer;

static bool list_fill(sequencer *work, uint32_t index, kwi_step step) {
    const kwi_placement *placement = &work->tessellation->placements.list.items[index];
    const kw_fill fill =
        kwi_fill_as_drawn(&placement->part->fills.items[step.first], placement->appearance);
    work->stroke += work->kind != KWI_STEP_FILL || !kwi_fills_add_up(&work->fill, &fill);
    work->kind = KWI_STEP_FILL;
    work->fill = fill;
    const kwi_sequence_entry entry = {index, step, .stroke = work->stroke};
    work->stroke += fill.hatches != NULL;
    return KWI_PUSH(work->sequence->entries, entry);
}

static bool list_curves(sequencer *work, uint32_t index, kwi_step step) {
    const kwi_placement *placement = &work->tessellation->placements.list.items[index];
    const kwi_curve_table *table =
        &work->tessellation->parts.items[placement->part->serial]->curves;
    const kwi_coloring coloring = kwi_coloring_of(placement, table);
    bool listed = true;
    for (uint32_t first = step.first, count = 0; listed && first < step.first + step.count;
         first += count) {
        const kwi_curve_block *block = kwi_block_of_curve(table, first);
        const uint32_t slot = block->slot + first - block->curve;
        const kwi_curve_slot *slots = table->slots.items + slot;
        const kwi_curve_item item = kwi_item_as_drawn(placement, first);
        count = coloring == KWI_CURVE_BY_CURVE
                    ? 1
                    : (uint32_t)kwi_min_size(block->curve + block->count, step.first + step.count) -
                          first;
        work->stroke +=
            work->kind != KWI_STEP_CURVES || !kwi_items_share_stroke(&work->curve, &item);
        kwi_sequence_entry entry = {index,
                                    {step.kind, first, count},
                                    slot,
                                    work->stroke,
                                    coloring == KWI_OWN_COLORS,
                                    coloring != KWI_OWN_COLORS && !slots->is_guide};
        if (entry.by_label) {
            entry.stroke -= slots->label;
            work->stroke = entry.stroke + slots[count - 1].label;
        }
        work->kind = KWI_STEP_CURVES;
        work->curve = kwi_item_as_drawn(placement, first + count - 1);
        listed = KWI_PUSH(work->sequence->entries, entry);
    }
    return listed;
}

static bool list_placement(sequencer *work, uint32_t index) {
    const kwi_placement *all = work->tessellation->placements.list.items;
    kwi_order *order = &work->orders[all[index].part->serial];
    const size_t first_child = work->children.count;
    if (all[index].appearance.hidden) {
        return true;
    }
    bool listed = kwi_order_update(order, all[index].part);
    for (uint32_t child = index + 1; listed && child < all[index].end; child = all[child].end) {
        listed = !all[child].part || KWI_PUSH(work->children, child);
    }
    for (size_t i = 0; listed && i < order->steps.count; i++) {
        const kwi_step step = order->steps.items[i];
        if (step.kind == KWI_STEP_OBJECT) {
            /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): the step's object is a child */
            listed = list_placement(work, work->children.items[first_child + step.first]);
        } else {
            listed = (step.kind == KWI_STEP_FILL ? list_fill : list_curves)(work, index, step);
        }
    }
    work->children.count = first_child;
    return listed;
}

bool kwi_sequence_update(kwi_sequence *sequence, const kwi_tessellation *tessellation) {
    const kw_scene *owner = tessellation->scene->owner;
    const uint64_t revision = tessellation->placements.revision + owner->reorderings;
    if (sequence->revision == revision) {
        return true;
    }
    sequencer work = {sequence, tessellation, calloc(owner->last_serial + 1, sizeof(kwi_order)),
                      .kind = KWI_STEP_OBJECT};
    sequence->entries.count = 0;
    const bool listed = work.orders && list_placement(&work, 0);
    for (size_t i = 0; work.orders && i <= owner->last_serial; i++) {
        KWI_RELEASE(work.orders[i].steps);
    }
    free(work.orders);
    KWI_RELEASE(work.children);
    sequence->last_stroke = work.stroke;
    sequence->ends_with_curve = work.kind == KWI_STEP_CURVES;
    sequence->last_curve = work.curve;
    sequence->revision = listed ? revision : 0;
    return listed;
}
