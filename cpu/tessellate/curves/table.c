/* Follows a part's edits in two steps. The first only rearranges the blocks, and marks those that
 * are stale. The second, when each curve has its final number, brings those up to date. */
#include "cpu/tessellate/curves/update.h"

#include <assert.h>
#include <string.h>

/* Each block may cost a draw, which is worth some hundreds of segments. So many edits also pay for
 * a pass over the whole table, at a constant cost each. */
static size_t most_blocks(const kwi_curve_table *table) {
    return 64 + table->live_segments / 512;
}

/* The place of the block that has the curve, or of the last block. */
static size_t block_of_curve(const kwi_curve_blocks *blocks, size_t curve) {
    size_t first = 0, end = blocks->count;
    while (end - first > 1) {
        const size_t middle = first + (end - first) / 2;
        *(blocks->items[middle].curve <= curve ? &first : &end) = middle;
    }
    return first;
}

const kwi_curve_block *kwi_block_of_curve(const kwi_curve_table *table, size_t curve) {
    return &table->blocks.items[block_of_curve(&table->blocks, curve)];
}

/* There is room for it. */
static void insert_block(kwi_curve_blocks *blocks, size_t place, kwi_curve_block block) {
    assert(blocks->count < blocks->capacity);
    memmove(blocks->items + place + 1, blocks->items + place,
            (blocks->count++ - place) * sizeof block);
    blocks->items[place] = block;
}

/* Makes a block start at the curve, and returns its place: the blocks' count past the last curve.
 */
static size_t cut_before(kwi_curve_blocks *blocks, size_t curve) {
    const size_t place = block_of_curve(blocks, curve);
    if (blocks->count == 0 || blocks->items[place].curve == curve) {
        return place;
    }
    kwi_curve_block *head = &blocks->items[place], tail = *head;
    const uint32_t kept = (uint32_t)curve - head->curve;
    if (kept < head->count) {
        head->count = kept;
        tail.count -= kept;
        tail.curve += kept;
        tail.slot += tail.slot == KWI_NO_SLOT ? 0 : kept;
        insert_block(blocks, place + 1, tail);
    }
    return place + 1;
}

static void mark_edit(kwi_curve_update *update, kwi_edit edit) {
    kwi_curve_blocks *blocks = &update->table->blocks;
    if (!KWI_RESERVE(*blocks, blocks->count + 2)) {
        update->out_of_memory = true;
        return;
    }
    const size_t place = cut_before(blocks, edit.index);
    if (edit.kind == KWI_EDIT_INSERT) {
        insert_block(blocks, place,
                     (kwi_curve_block){KWI_NO_SLOT, 1, (uint32_t)edit.index, 0, true});
        for (size_t i = place + 1; i < blocks->count; i++) {
            blocks->items[i].curve++;
        }
        return;
    }
    cut_before(blocks, edit.index + 1);
    blocks->items[place].is_stale = true;
    if (edit.kind == KWI_EDIT_REMOVE) {
        if (blocks->items[place].slot != KWI_NO_SLOT) {
            kwi_slot_remove(update, blocks->items[place].slot);
        }
        blocks->count--;
        for (size_t i = place; i < blocks->count; i++) {
            blocks->items[i] = blocks->items[i + 1];
            blocks->items[i].curve--;
        }
    }
}

/* Marks the journal's edits, and gives the revision after which moved points are left to be
 * followed one by one: by then their curves have their final numbers. False if it has not the
 * edits, or so many that a look at every curve is cheaper. */
static bool mark_from_journal(kwi_curve_update *update, uint64_t *renumbered) {
    const kwi_journal *journal = &update->part->journals[KW_CURVE];
    const uint64_t since = update->table->revision;
    if (!kwi_journal_reaches(journal, since)) {
        return false;
    }
    uint64_t last = since;
    size_t marks = 0;
    for (uint64_t revision = since + 1; revision <= journal->revision; revision++) {
        const kwi_edit_kind kind = kwi_journal_edit(journal, revision).kind;
        last = kind == KWI_EDIT_INSERT || kind == KWI_EDIT_REMOVE ? revision : last;
        marks += kind != KWI_EDIT_POINT;
    }
    if (kwi_max((double)marks, (double)(last - since)) > (double)most_blocks(update->table)) {
        return false;
    }
    for (uint64_t revision = since + 1; revision <= journal->revision && !update->out_of_memory;
         revision++) {
        const kwi_edit edit = kwi_journal_edit(journal, revision);
        if (edit.kind != KWI_EDIT_POINT || revision <= last) {
            mark_edit(update, edit);
        }
    }
    *renumbered = last;
    return true;
}

/* The live slots in drawing order, one at a time. */
typedef struct slot_walk {
    const kwi_curve_blocks *blocks;
    size_t block;
    uint32_t offset;
} slot_walk;

static uint32_t peek_slot(const slot_walk *walk) {
    return walk->block < walk->blocks->count ? walk->blocks->items[walk->block].slot + walk->offset
                                             : KWI_NO_SLOT;
}

static uint32_t take_slot(slot_walk *walk) {
    const uint32_t slot = peek_slot(walk);
    if (slot != KWI_NO_SLOT && ++walk->offset == walk->blocks->items[walk->block].count) {
        walk->block++;
        walk->offset = 0;
    }
    return slot;
}

static void push_stale(kwi_curve_update *update, size_t curve, uint32_t slot) {
    kwi_curve_blocks *blocks = &update->table->blocks;
    if (blocks->count) {
        kwi_curve_block *last = &blocks->items[blocks->count - 1];
        if (slot == (last->slot == KWI_NO_SLOT ? KWI_NO_SLOT : last->slot + last->count)) {
            last->count++;
            return;
        }
    }
    update->out_of_memory |=
        !KWI_PUSH(*blocks, (kwi_curve_block){slot, 1, (uint32_t)curve, 0, true});
}

/* With no journal, every curve is stale, and finds its slot by its stamp. Unchanged curves keep
 * their order, so the slots before the next of them belong to curves that were replaced or
 * removed. */
static void mark_by_stamps(kwi_curve_update *update) {
    kwi_curve_table *table = update->table;
    const kwi_curve_item *items = update->part->curves.items;
    const size_t count = update->part->curves.count;
    kwi_curve_blocks old = table->blocks;
    table->blocks = (kwi_curve_blocks){0};
    slot_walk walk = {&old, 0, 0};
    for (size_t curve = 0; curve <= count; curve++) {
        size_t unchanged = curve;
        while (unchanged < count && (old.count == 0 || items[unchanged].stamp > table->revision)) {
            unchanged++;
        }
        while (peek_slot(&walk) != KWI_NO_SLOT &&
               (unchanged == count ||
                table->slots.items[peek_slot(&walk)].stamp != items[unchanged].stamp)) {
            if (curve < unchanged) {
                push_stale(update, curve++, take_slot(&walk));
            } else {
                kwi_slot_remove(update, take_slot(&walk));
            }
        }
        while (curve < unchanged) {
            push_stale(update, curve++, KWI_NO_SLOT);
        }
        if (curve < count) {
            push_stale(update, curve, take_slot(&walk));
        }
    }
    KWI_RELEASE(old);
}

/* Appends curves that are up to date, and numbers their strokes. */
static void push_block(kwi_curve_update *update, kwi_curve_block block) {
    kwi_curve_table *table = update->table;
    const kwi_curve_item *item = &update->part->curves.items[block.curve];
    const kwi_curve_slot *slots = table->slots.items + block.slot;
    const bool continues = block.curve > 0 && kwi_items_share_stroke(item - 1, item);
    block.stroke = (uint32_t)table->stroke_count - continues;
    table->stroke_count = (size_t)block.stroke + slots[block.count - 1].label - slots->label + 1;
    if (table->blocks.count) {
        kwi_curve_block *last = &table->blocks.items[table->blocks.count - 1];
        if (last->slot + last->count == block.slot &&
            continues == (slots[-1].label == slots->label)) {
            last->count += block.count;
            return;
        }
    }
    update->out_of_memory |= !KWI_PUSH(table->blocks, block);
}

static void update_stale_blocks(kwi_curve_update *update) {
    kwi_curve_table *table = update->table;
    kwi_curve_blocks marked = table->blocks;
    table->blocks = (kwi_curve_blocks){0};
    table->stroke_count = 0;
    for (size_t b = 0; b < marked.count && !update->out_of_memory; b++) {
        const kwi_curve_block block = marked.items[b];
        if (!block.is_stale) {
            push_block(update, block);
            continue;
        }
        const kwi_index_range curves = {block.curve, block.curve + block.count};
        const bool is_new = update->defers_records = block.slot == KWI_NO_SLOT;
        if (is_new) {
            kwi_slots_reserve(update, curves);
        }
        for (uint32_t i = 0; i < block.count && !update->out_of_memory; i++) {
            const uint32_t slot =
                kwi_slot_update(update, block.curve + i, is_new ? KWI_NO_SLOT : block.slot + i);
            if (!update->out_of_memory) {
                push_block(update, (kwi_curve_block){slot, 1, block.curve + i, 0, false});
            }
        }
        if (is_new && !update->out_of_memory) {
            kwi_slots_write_records(update, curves);
        }
    }
    KWI_RELEASE(marked);
}

static void follow_points(kwi_curve_update *update, uint64_t since) {
    const kwi_journal *journal = &update->part->journals[KW_CURVE];
    const kwi_curve_blocks *blocks = &update->table->blocks;
    for (uint64_t revision = since + 1; revision <= journal->revision && !update->out_of_memory;
         revision++) {
        const kwi_edit edit = kwi_journal_edit(journal, revision);
        if (edit.kind == KWI_EDIT_POINT) {
            const kwi_curve_block *block = &blocks->items[block_of_curve(blocks, edit.index)];
            /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): the edited curve has a block */
            const uint32_t slot = block->slot + (uint32_t)edit.index - block->curve;
            kwi_slot_follow_point(update, edit.index, slot, edit.detail);
        }
    }
}

kw_status kwi_curve_table_update(kwi_curve_table *table, const kw_scene *part,
                                 const kwi_record_space *space, kwi_record_store *store,
                                 kw_error *error) {
    const uint64_t revision = part->journals[KW_CURVE].revision;
    if (table->revision == revision) {
        return KW_OK;
    }
    kwi_curve_update update = {table, part, space, store, .last_appended = SIZE_MAX};
    uint64_t renumbered = revision;
    if (!mark_from_journal(&update, &renumbered)) {
        mark_by_stamps(&update);
    }
    update_stale_blocks(&update);
    follow_points(&update, renumbered);
    const bool mostly_dead = table->segments.count > 2 * table->live_segments + KWI_CULL_FAN_OUT;
    if (!update.out_of_memory && (mostly_dead || table->blocks.count > most_blocks(table))) {
        kwi_slots_compact(&update);
    }
    kwi_cull_tree_finish(&update);
    if (update.out_of_memory) {
        kwi_curve_table_free(table);
        return KWI_NO_MEMORY(error);
    }
    table->revision = revision;
    return KW_OK;
}

size_t kwi_curve_of_slot(const kwi_curve_table *table, size_t slot) {
    assert(!table->slots.items[slot].is_dead);
    const kwi_curve_block *block = table->blocks.items;
    while (slot - block->slot >= block->count) {
        block++;
    }
    return block->curve + slot - block->slot;
}

void kwi_curve_table_free(kwi_curve_table *table) {
    KWI_RELEASE(table->segments);
    KWI_RELEASE(table->slots);
    KWI_RELEASE(table->labels);
    KWI_RELEASE(table->blocks);
    KWI_RELEASE(table->restyled);
    kwi_clusters_free(&table->index);
    for (int level = 0; level < KWI_CULL_LEVELS; level++) {
        KWI_RELEASE(table->levels[level]);
    }
    *table = (kwi_curve_table){0};
}
