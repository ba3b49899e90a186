/* A journal: the latest edits to a list, from which whoever keeps something made of that list (a
 * Bezier table, a tree of boxes) catches up without looking at the rest of it. */
#ifndef KNOTWORK_SCENE_JOURNAL_H
#define KNOTWORK_SCENE_JOURNAL_H

#include "cpu/base/array.h"

#include <stdint.h>

typedef enum kwi_edit_kind {
    KWI_EDIT_INSERT,
    KWI_EDIT_REMOVE,
    KWI_EDIT_SHAPE, /* anything about the item may have changed */
    KWI_EDIT_POINT, /* one control point moved */
    KWI_EDIT_STYLE  /* nothing changed that its Bezier form depends on */
} kwi_edit_kind;

typedef struct kwi_edit {
    kwi_edit_kind kind;
    uint32_t detail; /* the control point that moved; for an object, its generation */
    size_t index;    /* in the list as it was at the time */
} kwi_edit;

typedef struct kwi_journal {
    uint64_t revision;         /* rises with each edit, and is never 0 in a scene */
    KWI_ARRAY(kwi_edit) edits; /* the last of them led to `revision` */
} kwi_journal;

/* Notes an edit to a list of `length` items, and returns the new revision. Old edits are forgotten
 * once starting anew would cost about as much as following them, or if memory runs out. */
uint64_t kwi_journal_note(kwi_journal *journal, kwi_edit edit, size_t length);

/* Notes a change to the whole list, which nobody can follow. */
static inline uint64_t kwi_journal_restart(kwi_journal *journal) {
    journal->edits.count = 0;
    return ++journal->revision;
}

/* Whether the journal has every edit after `revision`. It never has for revision 0. */
static inline bool kwi_journal_reaches(const kwi_journal *journal, uint64_t revision) {
    return journal->revision - revision <= journal->edits.count;
}

/* The edit that led to `revision`. */
static inline kwi_edit kwi_journal_edit(const kwi_journal *journal, uint64_t revision) {
    return journal->edits.items[journal->edits.count - 1 - (journal->revision - revision)];
}

/* Whether the edits after `revision` are known, and all moved a point. */
static inline bool kwi_journal_only_moved(const kwi_journal *journal, uint64_t revision) {
    bool moved = kwi_journal_reaches(journal, revision);
    while (moved && revision < journal->revision) {
        moved = kwi_journal_edit(journal, ++revision).kind == KWI_EDIT_POINT;
    }
    return moved;
}

#endif
