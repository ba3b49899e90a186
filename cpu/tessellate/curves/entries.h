/* An entry is the one vertex of a patch: it names a record and says how to draw it.
 *
 * A stroke must cover a pixel once, however often its segments overlap there. So each segment has
 * two entries. The first pass leaves the stroke's best coverage in the depth buffer; in the second,
 * only one fragment with that coverage passes the depth test and is blended. A stroke of the
 * segments [a, b) has its first pass at the entries [2a, a+b) and its second at [a+b, 2b). */
#ifndef KNOTWORK_TESSELLATE_CURVES_ENTRIES_H
#define KNOTWORK_TESSELLATE_CURVES_ENTRIES_H

#include "cpu/tessellate/curves/table.h"

/* shaders/curve_entry.glsl reads the same fields. */
typedef struct kwi_curve_entry {
    uint32_t record;
    uint32_t bits;
    kw_color color;
    float width;
} kwi_curve_entry;

enum {
    KWI_ENTRY_DEGREE = 31,
    KWI_ENTRY_PIECE = 1 << 5, /* the record is in pixels already */
    KWI_ENTRY_COLORED = 1 << 6,
    KWI_ENTRY_DEFAULT_COLOR = 1 << 7, /* it has no colour of its own */
    KWI_ENTRY_SECOND_PASS = 1 << 8,
    KWI_ENTRY_STROKE_SHIFT = 14,
    KWI_STROKES_AN_EPOCH = 1 << 18, /* as many as the depth buffer can tell apart */
};

static inline kwi_curve_entry kwi_entry_of(const kwi_curve_table *table, const kwi_segment *segment,
                                     uint32_t flags) {
    const kwi_curve_slot *slot = &table->slots.items[segment->curve];
    flags |= (slot->colored ? KWI_ENTRY_COLORED : 0U) | (slot->has_color ? 0U : KWI_ENTRY_DEFAULT_COLOR);
    return (kwi_curve_entry){segment->record,
                       slot->degree | flags | slot->stroke << KWI_ENTRY_STROKE_SHIFT, slot->color,
                       slot->width};
}

static inline uint32_t kwi_stroke_of(const kwi_curve_table *table, size_t segment) {
    return table->slots.items[table->segments.items[segment].curve].stroke;
}

/* The segment that one of the table's entries draws, and in which pass. */
static inline const kwi_segment *kwi_entry_segment(const kwi_curve_table *table, size_t entry,
                                                   bool *second_pass) {
    const uint32_t *stroke = table->strokes.items + kwi_stroke_of(table, entry / 2);
    *second_pass = entry >= (size_t)stroke[0] + stroke[1];
    return &table->segments.items[entry - stroke[*second_pass]];
}

#endif
