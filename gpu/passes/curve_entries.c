#include "gpu/passes/curve_entries.h"

/* Entries on their way to the buffer. Those in a row go in one write. */
typedef struct entry_writer {
    kwi_curve_entries *entries;
    kw_counters *counters;
    size_t first, count;
    kwi_curve_entry waiting[2048];
} entry_writer;

kwi_curve_entry kwi_entry_of(const kwi_curve_entries *entries, const kwi_curve_slot *slots,
                             const kwi_segment *segment, uint32_t pass) {
    const kwi_curve_slot *slot = &slots[segment->slot];
    const uint32_t flags = (slot->is_guide ? KWI_ENTRY_GUIDE : 0U) |
                           (slot->colored ? KWI_ENTRY_COLORED : 0U) |
                           (slot->has_color ? 0U : KWI_ENTRY_DEFAULT_COLOR) |
                           (pass + 1 == entries->passes ? KWI_ENTRY_BLENDS : 0U);
    return (kwi_curve_entry){segment->record,
                             slot->degree | flags | slot->label << KWI_ENTRY_LABEL_SHIFT,
                             slot->color, slot->width, segment->slot};
}

uint32_t kwi_entry_number(const kwi_curve_entries *entries, const kwi_part_tables *tables,
                          size_t segment, uint32_t pass) {
    const kwi_curve_table *table = &tables->curves;
    const uint32_t shift =
        entries->passes == 2 ? table->labels.items[kwi_slot_of(table, segment)->label + pass] : 0;
    return entries->regions.items[tables->part->serial].first + (uint32_t)segment + shift;
}

const kwi_segment *kwi_entry_segment(const kwi_curve_entries *entries,
                                     const kwi_part_tables *tables, size_t entry) {
    const kwi_curve_table *table = &tables->curves;
    entry -= entries->regions.items[tables->part->serial].first;
    if (entry >= entries->passes * table->segments.count) {
        return NULL;
    }
    if (entries->passes == 2) {
        const uint32_t *label = table->labels.items + kwi_slot_of(table, entry / 2)->label;
        entry -= label[entry >= (size_t)label[0] + label[1]];
    }
    return &table->segments.items[entry];
}

static kw_status flush(entry_writer *writer, kw_error *error) {
    const size_t count = writer->count;
    writer->count = 0;
    return kwi_gl_buffer_write(&writer->entries->buffer, writer->first * sizeof(kwi_curve_entry),
                               writer->waiting, count * sizeof(kwi_curve_entry), writer->counters,
                               error);
}

static kw_status write_entry(entry_writer *writer, size_t number, kwi_curve_entry entry,
                             kw_error *error) {
    if (number != writer->first + writer->count || writer->count == KWI_COUNT_OF(writer->waiting)) {
        KWI_TRY(flush(writer, error));
        writer->first = number;
    }
    writer->waiting[writer->count++] = entry;
    return KW_OK;
}

static kw_status write_segments(entry_writer *writer, const kwi_part_tables *tables,
                                kwi_index_range segments, kw_error *error) {
    const kwi_curve_entries *entries = writer->entries;
    const kwi_curve_table *table = &tables->curves;
    for (size_t first = segments.first, end = 0; first < segments.end; first = end) {
        end = kwi_min_size(segments.end, table->labels.items[kwi_slot_of(table, first)->label + 1]);
        for (uint32_t pass = 0; pass < entries->passes; pass++) {
            const size_t number = kwi_entry_number(entries, tables, first, pass);
            for (size_t i = first; i < end; i++) {
                KWI_TRY(write_entry(
                    writer, number + i - first,
                    kwi_entry_of(entries, table->slots.items, &table->segments.items[i], pass),
                    error));
            }
        }
    }
    return KW_OK;
}

/* A region has an eighth to spare, so a part that grows moves seldom enough to pay for it. The last
 * region grows where it is. */
static kw_status make_room(kwi_curve_entries *entries, kwi_part_tables *tables, kw_error *error) {
    while (entries->regions.count <= tables->part->serial) {
        if (!KWI_PUSH(entries->regions, (kwi_entry_region){0})) {
            return KWI_NO_MEMORY(error);
        }
    }
    kwi_entry_region *region = &entries->regions.items[tables->part->serial];
    const size_t count = tables->curves.segments.count, capacity = count + count / 8;
    if (count <= region->capacity) {
        return KW_OK;
    }
    const bool stays = region->capacity &&
                       region->first + (size_t)entries->passes * region->capacity == entries->end;
    const size_t first = stays ? region->first : entries->end,
                 end = first + entries->passes * capacity;
    KWI_TRY(kwi_gl_buffer_reserve(&entries->buffer, end * sizeof(kwi_curve_entry),
                                  entries->end * sizeof(kwi_curve_entry), error));
    *region = (kwi_entry_region){(uint32_t)first, (uint32_t)capacity};
    entries->end = end;
    if (!stays) {
        tables->curves.copied = tables->curves.restyled.count = 0;
    }
    return KW_OK;
}

static kw_status send_part(entry_writer *writer, kwi_part_tables *tables, kw_error *error) {
    kwi_curve_table *table = &tables->curves;
    KWI_TRY(make_room(writer->entries, tables, error));
    for (size_t i = 0; i < table->restyled.count; i++) {
        KWI_TRY(write_segments(writer, tables, table->restyled.items[i], error));
    }
    KWI_TRY(write_segments(writer, tables, (kwi_index_range){table->copied, table->segments.count},
                           error));
    KWI_TRY(flush(writer, error));
    table->copied = table->segments.count;
    table->restyled.count = 0;
    return KW_OK;
}

kw_status kwi_curve_entries_send(kwi_curve_entries *entries, const kwi_curve_plan *plan,
                                 const kwi_draw_context *context, kw_error *error) {
    const kwi_tessellation *tessellation = context->tessellation;
    /* Live regions hold under 3 entries a pass for each live segment and a leaf a part, since a
     * table drops its dead segments at about half. Past twice that, most regions are left over. */
    const size_t live =
        3 * (tessellation->segment_count + KWI_CULL_FAN_OUT * entries->regions.count);
    const uint32_t passes = context->renderer->features.pixel_access == KWI_ACCESS_NONE ? 2 : 1;
    if (entries->passes != passes || entries->end > 2 * live * passes) {
        entries->regions.count = entries->end = 0;
        entries->passes = passes;
    }
    entry_writer writer;
    writer.entries = entries;
    writer.counters = context->counters;
    writer.first = writer.count = 0;
    const kw_scene *sent = NULL;
    for (size_t i = 0; i < plan->runs.count; i++) {
        const kw_scene *part =
            tessellation->instances.items[plan->runs.items[i].instance].placement->part;
        if (part != sent && part->curves.count && !plan->runs.items[i].has_own_style) {
            KWI_TRY(send_part(&writer, tessellation->parts.items[part->serial], error));
            sent = part;
        }
    }
    return KW_OK;
}

void kwi_curve_entries_free(kwi_curve_entries *entries) {
    kwi_gl_buffer_free(&entries->buffer);
    KWI_RELEASE(entries->regions);
}
