/* The drawing order of a scene or a part: its curves, with its fills and objects among them. */
#ifndef KNOTWORK_SCENE_ORDER_H
#define KNOTWORK_SCENE_ORDER_H

#include "cpu/scene/scene.h"

typedef enum kwi_step_kind {
    KWI_STEP_CURVES, /* none of them is dashed */
    KWI_STEP_DASHED,
    KWI_STEP_FILL,
    KWI_STEP_OBJECT
} kwi_step_kind;

/* `first` is an index in the part, and `count` is 1 for all but curves. */
typedef struct kwi_step {
    kwi_step_kind kind;
    uint32_t first, count;
} kwi_step;

/* A place in a part's order. Ranks compare key by key: the curve that it is before, the fill that
 * it is before, objects first, and its number. */
typedef struct kwi_order_rank {
    size_t keys[4];
} kwi_order_rank;

kwi_order_rank kwi_rank_of_curve(size_t index);
kwi_order_rank kwi_rank_of_fill(const kw_scene *part, size_t index);
/* `number` rises with the object's index in its holder. */
kwi_order_rank kwi_rank_of_object(const kwi_object *object, size_t number);
int kwi_compare_ranks(const void *one, const void *other);

/* Starts zeroed. */
typedef struct kwi_order {
    KWI_ARRAY(kwi_step) steps;
    uint64_t revision; /* the part's order_revision when they were listed */
} kwi_order;

/* Lists the steps anew if they have changed. False if memory runs out. */
bool kwi_order_update(kwi_order *order, const kw_scene *part);

/* Keeps fills and objects before the same curve, or fill, when another is inserted or removed. */
void kwi_order_follow_edit(kw_scene *scene, kw_spline_kind kind, kwi_edit edit);

/* Visits all that a scene draws, in order. Each placement that is not hidden is first given as a
 * KWI_STEP_OBJECT, the scene itself too; the visitor may then set `*skip` to leave out all that is
 * in it. The visit ends at the first failure. */
typedef kw_status kwi_step_fn(void *user, const kw_placement *placement, kwi_step step, bool *skip);
kw_status kwi_scene_visit_steps(const kw_scene *scene, kwi_step_fn *visit, void *user,
                                kw_error *error);

#endif
