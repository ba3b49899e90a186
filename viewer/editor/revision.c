#include "viewer/editor/revision.h"

#include "viewer/editor/state.h"

uint64_t editor_revision(const editor *self) {
    return 2 * (self->doc.changes + self->doc.restyles) +
           (self->guides != 0 && self->cache.partial ? 1 : 0);
}
