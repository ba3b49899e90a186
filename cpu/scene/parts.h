/* The graph of parts: each object is an arc from its holder to the part that it places. It has no
 * cycles, and each part keeps the totals of all that is under it. */
#ifndef KNOTWORK_SCENE_PARTS_H
#define KNOTWORK_SCENE_PARTS_H

#include "cpu/scene/scene.h"

/* Frees what a scene or a part holds itself, and the struct. */
void kwi_scene_free(kw_scene *scene);

/* Makes an empty scene, which is its own owner. NULL if memory runs out. */
kw_scene *kwi_scene_allocate(void);

/* Checks for cycles and limits, and notes one more object of `holder` that places `part`. */
kw_status kwi_parts_link(kw_scene *holder, kw_scene *part, kw_error *error);

/* The object has left the holder's list, or places another part, already. */
void kwi_parts_unlink(kw_scene *holder, kw_scene *part);

/* Counts one spline more in the part and in all above it, unless that passes the limit; or one
 * less. */
kw_status kwi_parts_count_spline(kw_scene *part, kw_spline_kind kind, kw_error *error);
void kwi_parts_discount_spline(kw_scene *part, kw_spline_kind kind);

/* Gives `target` a twin of each object of `source`, and of the parts under them. `fill` gives each
 * new part its splines. With a `suffix`, parts take that after their names, and a number if a name
 * is taken; objects then lose their colours. After a failure `target` is as it was. */
typedef kw_status kwi_part_fill_fn(void *user, kw_scene *twin, const kw_scene *part,
                                   kw_error *error);
kw_status kwi_parts_mirror(kw_scene *target, const kw_scene *source, const char *suffix,
                           kwi_part_fill_fn *fill, void *user, kw_error *error);

#endif
