#include "cpu/scene/journal.h"

#include <string.h>

enum {
    FEWEST_KEPT = 64 /* a short list can hold a long spline, of which a few points are dragged */
};

uint64_t kwi_journal_note(kwi_journal *journal, kwi_edit edit, size_t length) {
    const size_t kept = FEWEST_KEPT + length / 8, count = journal->edits.count;
    if (count >= 2 * kept) {
        memmove(journal->edits.items, journal->edits.items + count - kept, kept * sizeof edit);
        journal->edits.count = kept;
    }
    return KWI_PUSH(journal->edits, edit) ? ++journal->revision : kwi_journal_restart(journal);
}
