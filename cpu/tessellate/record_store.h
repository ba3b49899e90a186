/* The floats that the GPU reads control points from, and which of them it has yet to be sent. */
#ifndef KNOTWORK_TESSELLATE_RECORD_STORE_H
#define KNOTWORK_TESSELLATE_RECORD_STORE_H

#include "cpu/scene/scene.h"

typedef struct kwi_texel {
    float v[4];
} kwi_texel;
typedef KWI_ARRAY(kwi_texel) kwi_texels;

typedef struct kwi_index_range {
    size_t first, end;
} kwi_index_range;

/* The coordinates of a scene's records: world = origin + scale * stored. The scale is a power of
 * two near the scene's size, so that floats neither overflow nor vanish. */
typedef struct kwi_record_space {
    double origin[3], scale;
} kwi_record_space;

kwi_record_space kwi_record_space_of(const kw_scene *scene);

/* Whether a space that was chosen before some edits is still about as precise as `best`. Rounding
 * in double goes with its largest coordinate, and so do welds: 8 times their 0.002 px is in bounds.
 */
bool kwi_record_space_serves(const kwi_record_space *space, const kwi_record_space *best);

typedef struct kwi_record_store {
    kwi_texels texels;
    size_t sent;                     /* the GPU has the texels before this one ... */
    KWI_ARRAY(kwi_index_range) changed; /* ... except for these */
} kwi_record_store;

/* Notes that texels were overwritten. */
void kwi_store_touch(kwi_record_store *store, size_t first, size_t count);

void kwi_store_free(kwi_record_store *store);

#endif
