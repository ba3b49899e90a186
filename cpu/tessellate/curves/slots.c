/* What is in a curve's slot: its Bezier segments, their records, and its style. */
#include "cpu/base/parallel.h"
#include "cpu/base/vector.h"
#include "cpu/spline/bezier.h"
#include "cpu/tessellate/curves/update.h"

#include <assert.h>
#include <string.h>

static bool weights_are_even(const kw_curve *curve, const kwi_segment *segment) {
    double weights[KWI_MAX_ORDER], least = INFINITY, most = 0;
    for (int i = 0; i <= curve->degree; i++) {
        weights[i] = kwi_curve_weight(curve, segment->span - (size_t)(curve->degree - i));
    }
    kwi_span_to_bezier(curve->degree, kwi_span_knots(kwi_curve_basis(curve), segment->span),
                       segment->part, weights, 1);
    for (int i = 0; i <= curve->degree; i++) {
        least = kwi_min(least, weights[i]);
        most = kwi_max(most, weights[i]);
    }
    return least > 0 && most <= KWI_EVEN_WEIGHTS * least;
}

/* No view makes zero, negative or far-apart weights drawable, so they are halved away here. */
static bool append_segment(kwi_curve_update *update, const kw_curve *curve, kwi_segment segment) {
    double middle, t;
    if (curve->rational && !weights_are_even(curve, &segment) &&
        kwi_interval_middle(segment.part, &middle, &t)) {
        kwi_segment left = segment;
        left.part[1] = segment.part[0] = middle;
        return append_segment(update, curve, left) && append_segment(update, curve, segment);
    }
    kwi_texels *texels = &update->store->texels;
    const size_t end = texels->count + kwi_record_size(curve);
    if (end > INT32_MAX || !KWI_RESERVE(*texels, end)) { /* shaders number texels with an int */
        return false;
    }
    segment.record = (uint32_t)texels->count;
    if (!update->defers_records) {
        kwi_record_write(curve, update->space, &segment, texels->items + texels->count);
    }
    texels->count = end;
    return KWI_PUSH(update->table->segments, segment);
}

static bool append_segments(kwi_curve_update *update, const kwi_curve_item *item, uint32_t slot) {
    const kwi_basis basis = kwi_curve_basis(&item->curve);
    for (size_t span = (size_t)basis.degree; span < basis.count; span++) {
        kwi_segment segment = {.slot = slot, .span = (uint32_t)span};
        if (kwi_span_part(basis, span, item->range, segment.part) &&
            !append_segment(update, &item->curve, segment)) {
            return false;
        }
    }
    return true;
}

/* The segments of a changed curve have just been appended. They take over the records of the curve
 * that it replaces, wherever the two match up, so that only real differences are uploaded. */
static void reuse_records(kwi_curve_update *update, kwi_index_range old, kwi_index_range appended,
                          size_t size) {
    kwi_record_store *store = update->store;
    kwi_texel *texels = store->texels.items;
    const kwi_segment *was = update->table->segments.items + old.first;
    kwi_segment *is = update->table->segments.items + appended.first;
    const size_t old_count = old.end - old.first, count = appended.end - appended.first;
    const size_t bytes = size * sizeof *texels;

    size_t same_at_end = 0;
    while (same_at_end < kwi_min_size(count, old_count) &&
           memcmp((const void *)(texels + was[old_count - 1 - same_at_end].record),
                  (const void *)(texels + is[count - 1 - same_at_end].record), bytes) == 0) {
        same_at_end++;
    }
    store->texels.count -= count * size;
    for (size_t i = 0; i < count; i++) {
        size_t record = store->texels.count;
        if (i >= count - same_at_end) {
            record = was[i + old_count - count].record;
        } else if (i < old_count - same_at_end) {
            record = was[i].record;
        } else {
            store->texels.count += size;
        }
        if (memcmp((void *)(texels + record), (void *)(texels + is[i].record), bytes) != 0) {
            memcpy(texels + record, texels + is[i].record, bytes);
            kwi_store_touch(store, record, size);
        }
        is[i].record = (uint32_t)record;
    }
}

/* All of a slot but its place. */
static kwi_curve_slot slot_of_item(const kwi_curve_item *item) {
    return (kwi_curve_slot){.stamp = item->stamp,
                            .width = (float)kwi_item_width(item),
                            .color = item->color,
                            .degree = (uint8_t)kwi_stored_degree(&item->curve),
                            .record_size = (uint8_t)kwi_record_size(&item->curve),
                            .has_color = item->has_color,
                            .colored = item->curve.colored,
                            .is_guide = kwi_item_is_guide(item)};
}

static bool look_alike(const kwi_curve_slot *a, const kwi_curve_slot *b) {
    return a->width == b->width && memcmp(&a->color, &b->color, sizeof a->color) == 0 &&
           a->degree == b->degree && a->has_color == b->has_color && a->colored == b->colored;
}

static void note_restyled(kwi_curve_table *table, kwi_index_range segments) {
    const size_t count = table->restyled.count;
    if (segments.first >= table->copied) {
        return;
    }
    if (count && table->restyled.items[count - 1].end == segments.first) {
        table->restyled.items[count - 1].end = segments.end;
    } else if (count >= table->copied || !KWI_PUSH(table->restyled, segments)) {
        table->copied = table->restyled.count = 0; /* copying everything again is always right */
    }
}

static void update_in_place(kwi_curve_update *update, uint32_t index, kwi_curve_slot fresh) {
    kwi_curve_table *table = update->table;
    kwi_curve_slot *slot = &table->slots.items[index];
    const kwi_index_range segments = kwi_slot_segments(table, index, 1);
    const bool restyled = !look_alike(slot, &fresh);
    const bool needs_refit = slot->stamp != fresh.stamp || slot->width != fresh.width;
    table->guide_count = table->guide_count - slot->is_guide + fresh.is_guide;
    fresh.first = slot->first;
    fresh.label = slot->label;
    *slot = fresh;
    if (restyled) {
        note_restyled(table, segments);
    }
    if (needs_refit) {
        kwi_cull_tree_touch(update, segments);
    }
}

/* Gives a slot to the segments that have none, and ends the slots and the labels after them. */
static bool append_slot(kwi_curve_table *table, kwi_curve_slot slot, bool same_label) {
    const uint32_t end = (uint32_t)table->segments.count;
    if (!KWI_PUSH(table->slots, (kwi_curve_slot){.first = end}) ||
        (!same_label && !KWI_PUSH(table->labels, end))) {
        return false;
    }
    kwi_curve_slot *place = &table->slots.items[table->slots.count - 2];
    slot.first = place->first;
    slot.label = (uint32_t)table->labels.count - 2;
    *place = slot;
    table->labels.items[slot.label + 1] = end;
    return true;
}

static bool start_slots(kwi_curve_table *table) {
    table->labels.count = 0;
    return KWI_PUSH(table->slots, (kwi_curve_slot){0}) && KWI_PUSH(table->labels, 0);
}

void kwi_slots_reserve(kwi_curve_update *update, kwi_index_range curves) {
    kwi_curve_table *table = update->table;
    size_t segments = table->segments.count, texels = update->store->texels.count;
    /* This refits any other range now, and not while records are deferred. */
    kwi_cull_tree_touch(update, (kwi_index_range){segments, segments});
    for (size_t i = curves.first; i < curves.end; i++) {
        const kw_curve *curve = &update->part->curves.items[i].curve;
        const size_t count = kwi_span_count(kwi_curve_basis(curve));
        segments += count;
        texels += count * kwi_record_size(curve);
    }
    update->out_of_memory |=
        !KWI_RESERVE(table->segments, segments) || !KWI_RESERVE(update->store->texels, texels) ||
        !KWI_RESERVE(table->slots, table->slots.count + curves.end - curves.first + 1) ||
        (table->slots.count == 0 && !start_slots(table));
}

enum {
    SEGMENTS_A_TASK = 4096 /* some tenths of a millisecond, which is worth a thread */
};

typedef struct record_writer {
    const kwi_curve_update *update;
    const kwi_curve_item *items; /* of the slots from the first on */
    size_t first_slot, first_segment;
} record_writer;

static void write_records(void *shared, size_t task) {
    const record_writer *writer = shared;
    const kwi_curve_update *update = writer->update;
    const size_t first = writer->first_segment + task * SEGMENTS_A_TASK;
    const size_t end = kwi_min_size(first + SEGMENTS_A_TASK, update->table->segments.count);
    for (size_t i = first; i < end; i++) {
        kwi_segment *segment = &update->table->segments.items[i];
        kwi_record_write(&writer->items[segment->slot - writer->first_slot].curve, update->space,
                         segment, update->store->texels.items + segment->record);
    }
}

void kwi_slots_write_records(kwi_curve_update *update, kwi_index_range curves) {
    const kwi_curve_table *table = update->table;
    const size_t slot = table->slots.count - 1 - (curves.end - curves.first);
    record_writer writer = {update, update->part->curves.items + curves.first, slot,
                            table->slots.items[slot].first};
    const size_t count = table->segments.count - writer.first_segment;
    kwi_parallel_for((count + SEGMENTS_A_TASK - 1) / SEGMENTS_A_TASK, 0, write_records, &writer);
}

void kwi_slot_remove(kwi_curve_update *update, uint32_t slot) {
    kwi_curve_table *table = update->table;
    kwi_curve_slot *removed = &table->slots.items[slot];
    const kwi_index_range segments = kwi_slot_segments(table, slot, 1);
    assert(!removed->is_dead);
    removed->is_dead = true;
    table->live_segments -= segments.end - segments.first;
    table->live_texels -= (segments.end - segments.first) * removed->record_size;
    table->guide_count -= removed->is_guide;
    kwi_cull_tree_touch(update, segments);
}

/* A curve that comes out with as many segments as it had, and as large, keeps its slot. */
static bool fits_old_slot(kwi_curve_update *update, uint32_t slot, kwi_index_range appended,
                          size_t record_size) {
    kwi_curve_table *table = update->table;
    if (slot == KWI_NO_SLOT || table->slots.items[slot].record_size != record_size) {
        return false;
    }
    const kwi_index_range old = kwi_slot_segments(table, slot, 1);
    reuse_records(update, old, appended, record_size);
    if (old.end - old.first != appended.end - appended.first) {
        return false;
    }
    for (size_t i = old.first; i < old.end; i++) {
        kwi_segment segment = table->segments.items[appended.first + i - old.first];
        assert(segment.record == table->segments.items[i].record);
        segment.slot = slot;
        table->segments.items[i] = segment;
    }
    table->segments.count = appended.first;
    return true;
}

uint32_t kwi_slot_update(kwi_curve_update *update, size_t curve, uint32_t slot) {
    kwi_curve_table *table = update->table;
    const kwi_curve_item *item = &update->part->curves.items[curve];
    const kwi_curve_slot fresh = slot_of_item(item);
    if (slot != KWI_NO_SLOT && table->slots.items[slot].stamp == item->stamp) {
        update_in_place(update, slot, fresh);
        return slot;
    }
    const uint32_t last = (uint32_t)table->slots.count - 1;
    if (!append_segments(update, item, last)) {
        update->out_of_memory = true;
        return slot;
    }
    const kwi_index_range appended = {table->slots.items[last].first, table->segments.count};
    if (fits_old_slot(update, slot, appended, fresh.record_size)) {
        update_in_place(update, slot, fresh);
        return slot;
    }
    const bool same_label =
        curve > 0 && update->last_appended == curve - 1 && kwi_items_share_stroke(item - 1, item);
    if (!append_slot(table, fresh, same_label)) {
        update->out_of_memory = true;
        return slot;
    }
    update->last_appended = curve;
    table->live_segments += appended.end - appended.first;
    table->live_texels += (appended.end - appended.first) * fresh.record_size;
    table->guide_count += fresh.is_guide;
    kwi_cull_tree_touch(update, appended);
    if (slot != KWI_NO_SLOT) {
        kwi_slot_remove(update, slot);
    }
    return last;
}

/* Point i shapes the spans i to i+p, and leaves the weights, and so the parts, as they are. */
void kwi_slot_follow_point(kwi_curve_update *update, size_t curve, uint32_t slot, size_t point) {
    const kwi_curve_item *item = &update->part->curves.items[curve];
    kwi_segment *segments = update->table->segments.items;
    const kwi_index_range all = kwi_slot_segments(update->table, slot, 1);
    size_t first = all.first, end = all.end;
    while (first < end) {
        const size_t middle = first + (end - first) / 2;
        if (segments[middle].span < point) {
            first = middle + 1;
        } else {
            end = middle;
        }
    }
    for (; end < all.end && segments[end].span <= point + (size_t)item->curve.degree; end++) {
        kwi_record_write(&item->curve, update->space, &segments[end],
                         update->store->texels.items + segments[end].record);
        kwi_store_touch(update->store, segments[end].record, kwi_record_size(&item->curve));
    }
    update->table->slots.items[slot].stamp = item->stamp;
    kwi_cull_tree_touch(update, (kwi_index_range){first, end});
}

void kwi_slots_compact(kwi_curve_update *update) {
    kwi_curve_table *table = update->table, old = *table;
    const kwi_curve_item *items = update->part->curves.items;
    table->segments = (kwi_segments){0};
    table->slots = (kwi_curve_slots){0};
    bool done = KWI_RESERVE(table->segments, table->live_segments) &&
                KWI_RESERVE(table->slots, update->part->curves.count + 1) && start_slots(table);
    for (size_t b = 0; done && b < table->blocks.count; b++) {
        const kwi_curve_block block = table->blocks.items[b];
        for (uint32_t i = 0; done && i < block.count; i++) {
            const uint32_t curve = block.curve + i;
            const kwi_index_range segments = kwi_slot_segments(&old, block.slot + i, 1);
            for (size_t s = segments.first; s < segments.end; s++) {
                table->segments.items[table->segments.count] = old.segments.items[s];
                table->segments.items[table->segments.count++].slot = curve;
            }
            done =
                append_slot(table, old.slots.items[block.slot + i],
                            curve > 0 && kwi_items_share_stroke(items + curve - 1, items + curve));
        }
    }
    KWI_RELEASE(old.segments);
    KWI_RELEASE(old.slots);
    update->out_of_memory |= !done;
    if (table->blocks.count) {
        table->blocks.items[0] = (kwi_curve_block){.count = (uint32_t)update->part->curves.count};
        table->blocks.count = 1;
    }
    table->copied = table->restyled.count = 0;
    table->level_count = 0;
    table->unindexed_leaves = 0;
    kwi_clusters_free(&table->index);
    update->unfitted = (kwi_index_range){0, table->segments.count};
}
