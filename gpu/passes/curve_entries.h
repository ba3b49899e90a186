/* An entry is the one vertex of a GL patch: it names a segment's record and has its style. One
 * buffer holds a region of entries for each part, and after them those of the frame's pieces.
 *
 * Where strokes take two passes (curve_draws.h), each segment has two entries. The segments [a, b)
 * of one label then have their first pass at the entries [2a, a+b) and their second at [a+b, 2b),
 * so that one range draws any number of strokes. */
#ifndef KNOTWORK_GPU_PASSES_CURVE_ENTRIES_H
#define KNOTWORK_GPU_PASSES_CURVE_ENTRIES_H

#include "gpu/passes/draw_context.h"

/* shaders/curve_entry.glsl reads the same fields. */
typedef struct kwi_curve_entry {
    uint32_t record;
    uint32_t bits;
    kw_color color;
    float width;
    uint32_t slot;
} kwi_curve_entry;

enum {
    KWI_ENTRY_DEGREE = 31,
    KWI_ENTRY_PIECE = 1 << 5, /* the record is in pixels already */
    KWI_ENTRY_COLORED = 1 << 6,
    KWI_ENTRY_DEFAULT_COLOR = 1 << 7, /* it has no colour of its own */
    KWI_ENTRY_BLENDS = 1 << 8,        /* all but a first pass do */
    /* It is a rectangle of the fills' atlas. Its width's bits are the way there, as two int16_t. */
    KWI_ENTRY_COVER = 1 << 9,
    KWI_ENTRY_MASK = 1 << 10,  /* its colour is premultiplied, and replaces what is under it */
    KWI_ENTRY_GUIDE = 1 << 13, /* its instance scales its width */
    KWI_ENTRY_LABEL_SHIFT = 14
};

/* Room for so many segments, from this entry on. */
typedef struct kwi_entry_region {
    uint32_t first, capacity;
} kwi_entry_region;

/* Starts zeroed. */
typedef struct kwi_curve_entries {
    kwi_gl_buffer buffer;
    KWI_ARRAY(kwi_entry_region) regions; /* by the part's serial */
    size_t end;                          /* of the last region */
    uint32_t passes;                     /* 1 or 2 */
} kwi_curve_entries;

/* Uploads what has changed of the parts that the plan draws. */
kw_status kwi_curve_entries_send(kwi_curve_entries *entries, const kwi_curve_plan *plan,
                                 const kwi_draw_context *context, kw_error *error);

void kwi_curve_entries_free(kwi_curve_entries *entries);

kwi_curve_entry kwi_entry_of(const kwi_curve_entries *entries, const kwi_curve_slot *slots,
                             const kwi_segment *segment, uint32_t pass);

/* The number of a stored segment's entry, and the segment of such a number. The second is NULL if
 * the number is not among the part's. */
uint32_t kwi_entry_number(const kwi_curve_entries *entries, const kwi_part_tables *tables,
                          size_t segment, uint32_t pass);
const kwi_segment *kwi_entry_segment(const kwi_curve_entries *entries,
                                     const kwi_part_tables *tables, size_t entry);

#endif
