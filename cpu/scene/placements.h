/* A scene's graph of parts unrolled into a tree of placements, with a hierarchy of boxes over them.
 * Renderers and the picker each keep one. It follows the scene's journals, so changing an object
 * costs as much as the placements under it. */
#ifndef KNOTWORK_SCENE_PLACEMENTS_H
#define KNOTWORK_SCENE_PLACEMENTS_H

#include "cpu/base/box_index.h"
#include "cpu/scene/scene.h"

/* Links are places in the list. Place 0 is the scene itself, which ends every chain. */
typedef struct kwi_placement {
    const kw_scene *part; /* NULL once it has been removed */
    kwi_affine map;       /* from the part to the scene */
    kwi_appearance appearance;
    uint32_t object;      /* the slot of the one that makes it */
    uint32_t parent, end; /* those under it follow it, up to before `end` */
    uint32_t next_of_object, next_of_part;
    uint32_t first[KWI_KINDS]; /* as kw_placement's; kwi_placements_number sets them */
} kwi_placement;

typedef struct kwi_placed_part {
    const kw_scene *part;     /* NULL if it has not been placed, or is gone */
    uint64_t edits;           /* the sum of its journals' revisions when it was last followed */
    kwi_box box;              /* around its own splines */
    size_t counts[KWI_KINDS]; /* of those, by kind */
    uint32_t latest;          /* the start of the chain of its placements */
} kwi_placed_part;

/* Starts zeroed. */
typedef struct kwi_placements {
    KWI_ARRAY(kwi_placement) list;    /* in drawing order */
    kwi_box_index boxes;              /* of each one's own splines, in the scene; empty if hidden */
    KWI_ARRAY(kwi_placed_part) parts; /* by serial */
    kwi_indexes latest_of_object;     /* by slot: the start of the chain of its placements */
    size_t removed;                   /* of the list */
    uint64_t object_revision, part_revision; /* of the owner's journals */
    /* Rises with each change but those of matrices alone. */
    uint64_t revision;
    bool numbered; /* no placement or spline has come or gone since `first` was set */
} kwi_placements;

/* Brings what the caller keeps for a part up to date, and gives a box around the part's own
 * splines. It is called when a part (or the scene itself) is first placed or has been edited, and
 * with NULL for `part` and `box` when it is gone. */
typedef kw_status kwi_part_update_fn(void *user, size_t serial, const kw_scene *part, kwi_box *box,
                                     kw_error *error);

/* After a failure the placements are empty, and the caller should drop what it keeps too. */
kw_status kwi_placements_follow(kwi_placements *placements, const kw_scene *scene,
                                kwi_part_update_fn *update, void *user, kw_error *error);

void kwi_placements_number(kwi_placements *placements);
void kwi_placements_free(kwi_placements *placements);

#endif
