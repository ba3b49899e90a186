/* The state that the steps of updating a curve table share. table.c keeps the order of the slots,
 * slots.c what is in them, and cull_tree.c the boxes. They note in it when memory runs out. */
#ifndef KNOTWORK_TESSELLATE_CURVES_UPDATE_H
#define KNOTWORK_TESSELLATE_CURVES_UPDATE_H

#include "cpu/tessellate/curves/table.h"

#define KWI_NO_SLOT UINT32_MAX

typedef struct kwi_curve_update {
    kwi_curve_table *table;
    const kw_scene *part;
    const kwi_record_space *space;
    kwi_record_store *store;
    size_t last_appended;     /* the curve in the last slot if this update made it, else SIZE_MAX */
    kwi_index_range unfitted; /* segments whose nodes are yet to be refitted */
    bool defers_records;      /* of the segments that are appended */
    bool out_of_memory;
} kwi_curve_update;

/* Makes exact room for new curves, where growing by steps would briefly hold the table twice. */
void kwi_slots_reserve(kwi_curve_update *update, kwi_index_range curves);

/* Brings a curve up to date, and returns the slot that it is then in. `slot` has an earlier state
 * of it, or any curve that it replaces, or is KWI_NO_SLOT. */
uint32_t kwi_slot_update(kwi_curve_update *update, size_t curve, uint32_t slot);

/* Writes the deferred records of these curves, which have the last slots. */
void kwi_slots_write_records(kwi_curve_update *update, kwi_index_range curves);

void kwi_slot_remove(kwi_curve_update *update, uint32_t slot);

/* Rewrites the records that one control point shapes. */
void kwi_slot_follow_point(kwi_curve_update *update, size_t curve, uint32_t slot, size_t point);

/* Puts the live slots in drawing order, as one block. Their records stay where they are. */
void kwi_slots_compact(kwi_curve_update *update);

/* Notes that segments are new or have changed. Neighbouring ranges are refitted together. */
void kwi_cull_tree_touch(kwi_curve_update *update, kwi_index_range segments);

/* Refits all that was noted, and builds the index anew if that is due. */
void kwi_cull_tree_finish(kwi_curve_update *update);

#endif
