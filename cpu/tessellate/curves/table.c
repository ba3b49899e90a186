#include "cpu/tessellate/curves/table.h"

#include "cpu/base/error.h"
#include "cpu/base/vector.h"
#include "cpu/spline/bezier.h"

#include <string.h>

/* The table as it was, while a new one is built from it. */
typedef struct rebuild {
    kwi_curve_table *table;
    const kw_scene *scene;
    const kwi_record_space *space;
    kwi_segments old_segments;
    kwi_curve_slots old_slots;
    size_t next_old;       /* the first old slot that no curve has claimed or passed */
    size_t next_unchanged; /* the first curve from here on that the table already has */
    size_t live_texels;
} rebuild;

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
static bool append_segment(rebuild *work, const kw_curve *curve, kwi_segment segment) {
    double middle, t;
    if (curve->rational && !weights_are_even(curve, &segment) &&
        kwi_interval_middle(segment.part, &middle, &t)) {
        kwi_segment left = segment;
        left.part[1] = segment.part[0] = middle;
        return append_segment(work, curve, left) && append_segment(work, curve, segment);
    }
    kwi_texels *texels = &work->table->store.texels;
    const size_t end = texels->count + kwi_record_size(curve);
    if (end > INT32_MAX || !KWI_RESERVE(*texels, end)) {
        return false;
    }
    segment.record = (uint32_t)texels->count;
    kwi_record_write(curve, work->space, &segment, texels->items + texels->count);
    texels->count = end;
    return KWI_PUSH(work->table->segments, segment);
}

static bool append_curve(rebuild *work, size_t index) {
    const kwi_curve_item *item = &work->scene->curves.items[index];
    const kwi_basis basis = kwi_curve_basis(&item->curve);
    for (size_t span = (size_t)basis.degree; span < basis.count; span++) {
        kwi_segment segment = {.curve = (uint32_t)index, .span = (uint32_t)span};
        if (kwi_span_part(basis, span, item->range, segment.part) &&
            !append_segment(work, &item->curve, segment)) {
            return false;
        }
    }
    return true;
}

/* A changed curve has just been appended. Its segments take over the records of the curve that it
 * replaces, wherever the two match up, so that only real differences are uploaded. */
static void reuse_records(rebuild *work, const kwi_curve_slot *old, const kwi_curve_slot *slot) {
    kwi_record_store *store = &work->table->store;
    kwi_texel *texels = store->texels.items;
    const kwi_segment *was = work->old_segments.items + old->first;
    kwi_segment *is = work->table->segments.items + slot->first;
    const size_t old_count = old[1].first - old->first, size = slot->record_size;
    const size_t count = work->table->segments.count - slot->first, bytes = size * sizeof *texels;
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

static bool keep_curve(rebuild *work, size_t index, const kwi_curve_slot *old) {
    for (size_t i = old->first; i < old[1].first; i++) {
        kwi_segment segment = work->old_segments.items[i];
        segment.curve = (uint32_t)index;
        if (!KWI_PUSH(work->table->segments, segment)) {
            return false;
        }
    }
    return true;
}

/* Unchanged curves keep their order, so old slots that come before the next of them belong to
 * curves that were replaced or removed. */
static bool add_segments(rebuild *work, size_t index, const kwi_curve_slot *slot) {
    const kwi_curve_item *items = work->scene->curves.items;
    const kwi_curve_slot *old = work->old_slots.items;
    const size_t count = work->scene->curves.count;
    while (work->next_unchanged < count &&
           (work->next_unchanged < index ||
            items[work->next_unchanged].stamp > work->table->revision)) {
        work->next_unchanged++;
    }
    while (work->next_unchanged == index && work->next_old + 1 < work->old_slots.count) {
        if (old[work->next_old++].stamp == slot->stamp) {
            return keep_curve(work, index, &old[work->next_old - 1]);
        }
    }
    if (!append_curve(work, index)) {
        return false;
    }
    if (work->next_old + 1 < work->old_slots.count &&
        (work->next_unchanged == count ||
         old[work->next_old].stamp != items[work->next_unchanged].stamp) &&
        old[work->next_old++].record_size == slot->record_size) {
        reuse_records(work, &old[work->next_old - 1], slot);
    }
    return true;
}

static bool add_curve(rebuild *work, size_t index) {
    kwi_curve_table *table = work->table;
    const kwi_curve_item *item = &work->scene->curves.items[index];
    const uint32_t first = (uint32_t)table->segments.count;
    if ((index == 0 || !kwi_items_share_stroke(item - 1, item)) &&
        !KWI_PUSH(table->strokes, first)) {
        return false;
    }
    const kwi_curve_slot slot = {.stamp = item->stamp,
                                 .first = first,
                                 .stroke = (uint32_t)table->strokes.count - 1,
                                 .width = (float)kwi_item_width(item),
                                 .color = item->color,
                                 .degree = (uint8_t)kwi_stored_degree(&item->curve),
                                 .record_size = (uint8_t)kwi_record_size(&item->curve),
                                 .has_color = item->has_color,
                                 .colored = item->curve.colored};
    table->widest = kwi_max(table->widest, slot.width);
    const bool added = KWI_PUSH(table->slots, slot) && add_segments(work, index, &slot);
    work->live_texels += (table->segments.count - first) * slot.record_size;
    return added;
}

static bool same_entries(const rebuild *work) {
    const kwi_curve_table *table = work->table;
    bool same = work->old_slots.count == table->slots.count &&
                work->old_segments.count == table->segments.count;
    for (size_t i = 0; same && i < table->slots.count; i++) {
        const kwi_curve_slot *a = &work->old_slots.items[i], *b = &table->slots.items[i];
        same = a->first == b->first && a->stroke == b->stroke && a->width == b->width &&
               memcmp(&a->color, &b->color, sizeof a->color) == 0 && a->degree == b->degree &&
               a->has_color == b->has_color && a->colored == b->colored;
    }
    for (size_t i = 0; same && i < table->segments.count; i++) {
        same = work->old_segments.items[i].record == table->segments.items[i].record;
    }
    return same;
}

/* Exact room, where growing by steps would briefly hold the table twice. */
static bool reserve_room(kwi_curve_table *table, const kw_scene *scene) {
    size_t segments = 0, texels = 0;
    for (size_t i = 0; i < scene->curves.count; i++) {
        const kw_curve *curve = &scene->curves.items[i].curve;
        const size_t count = kwi_span_count(kwi_curve_basis(curve));
        segments += count;
        texels += count * kwi_record_size(curve);
    }
    return KWI_RESERVE(table->segments, segments) && KWI_RESERVE(table->store.texels, texels) &&
           KWI_RESERVE(table->slots, scene->curves.count + 1);
}

static bool rebuild_table(kwi_curve_table *table, const kw_scene *scene,
                          const kwi_record_space *space) {
    rebuild work = {table, scene, space, table->segments, table->slots, 0, 0, 0};
    table->segments = (kwi_segments){0};
    table->slots = (kwi_curve_slots){0};
    table->strokes.count = 0;
    table->widest = 0;
    bool built = reserve_room(table, scene);
    for (size_t i = 0; built && i < scene->curves.count; i++) {
        built = add_curve(&work, i);
    }
    const uint32_t end = (uint32_t)table->segments.count;
    built = built && KWI_PUSH(table->slots, (kwi_curve_slot){.first = end}) &&
            KWI_PUSH(table->strokes, end) && kwi_cull_tree_build(table);
    table->entries_stale |= !same_entries(&work);
    KWI_RELEASE(work.old_segments);
    KWI_RELEASE(work.old_slots);
    if (built && table->store.texels.count > 2 * work.live_texels + 4096) { /* mostly dead */
        kwi_curve_table_free(table);
        return rebuild_table(table, scene, space);
    }
    return built;
}

/* Point i shapes the spans i to i+p, and leaves the weights, and so the parts, as they are. */
static void follow_move(kwi_curve_table *table, const kw_scene *scene,
                        const kwi_record_space *space, kwi_edit move) {
    const kwi_curve_item *item = &scene->curves.items[move.index];
    kwi_curve_slot *slot = &table->slots.items[move.index];
    kwi_segment *segments = table->segments.items;
    size_t first = slot->first, end = slot[1].first;
    while (first < end) {
        const size_t middle = first + (end - first) / 2;
        if (segments[middle].span < move.detail) {
            first = middle + 1;
        } else {
            end = middle;
        }
    }
    const size_t last_span = move.detail + (size_t)item->curve.degree;
    for (; end < slot[1].first && segments[end].span <= last_span; end++) {
        kwi_record_write(&item->curve, space, &segments[end],
                         table->store.texels.items + segments[end].record);
        kwi_store_touch(&table->store, segments[end].record, slot->record_size);
    }
    slot->stamp = item->stamp;
    kwi_cull_tree_refit(table, (kwi_index_range){first, end});
}

kw_status kwi_curve_table_update(kwi_curve_table *table, const kw_scene *scene,
                                 const kwi_record_space *space, kw_error *error) {
    if (kwi_journal_only_moved(&scene->journals[KW_CURVE], table->revision)) {
        for (uint64_t revision = table->revision + 1;
             revision <= scene->journals[KW_CURVE].revision; revision++) {
            follow_move(table, scene, space,
                        kwi_journal_edit(&scene->journals[KW_CURVE], revision));
        }
    } else if (!rebuild_table(table, scene, space)) {
        kwi_curve_table_free(table);
        return KWI_NO_MEMORY(error);
    }
    table->revision = scene->journals[KW_CURVE].revision;
    return KW_OK;
}

void kwi_curve_table_free(kwi_curve_table *table) {
    kwi_store_free(&table->store);
    KWI_RELEASE(table->segments);
    KWI_RELEASE(table->slots);
    KWI_RELEASE(table->strokes);
    KWI_RELEASE(table->leaves);
    KWI_RELEASE(table->branches);
    *table = (kwi_curve_table){0};
}
