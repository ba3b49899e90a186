#include "cpu/scene/order.h"

/* A fill or an object, with where it goes. */
typedef struct guest {
    kwi_order_rank rank; /* first, to sort by */
    kwi_step step;
} guest;

kwi_order_rank kwi_rank_of_curve(size_t index) {
    return (kwi_order_rank){{index, SIZE_MAX}};
}

kwi_order_rank kwi_rank_of_fill(const kw_scene *part, size_t index) {
    return (kwi_order_rank){
        {kwi_min_size(part->fills.items[index].fill.before, part->curves.count), index, 1}};
}

kwi_order_rank kwi_rank_of_object(const kwi_object *object, size_t number) {
    const kw_scene *holder = object->holder;
    return (kwi_order_rank){
        {object->has_order ? kwi_min_size(object->before, holder->curves.count) : SIZE_MAX,
         kwi_min_size(object->before_fill, holder->fills.count), 0, number}};
}

int kwi_compare_ranks(const void *one, const void *other) {
    const size_t *a = ((const kwi_order_rank *)one)->keys,
                 *b = ((const kwi_order_rank *)other)->keys;
    int key = 0;
    while (key < 3 && a[key] == b[key]) {
        key++;
    }
    return (a[key] > b[key]) - (a[key] < b[key]);
}

static bool list_curves(kwi_order *order, const kw_scene *part, size_t *next, size_t end) {
    bool listed = true;
    while (listed && *next < kwi_min_size(end, part->curves.count)) {
        const size_t first = (*next)++;
        const bool dashed = part->curves.items[first].dash != NULL;
        while (!dashed && *next < kwi_min_size(end, part->curves.count) &&
               !part->curves.items[*next].dash) {
            ++*next;
        }
        listed = KWI_PUSH(order->steps, (kwi_step){dashed ? KWI_STEP_DASHED : KWI_STEP_CURVES,
                                                   (uint32_t)first, (uint32_t)(*next - first)});
    }
    return listed;
}

bool kwi_order_update(kwi_order *order, const kw_scene *part) {
    if (order->revision == part->order_revision) {
        return true;
    }
    const size_t fills = part->fills.count, count = fills + part->held.count;
    guest *guests = kwi_allocate(count, sizeof *guests);
    order->revision = order->steps.count = 0;
    if (!guests) {
        return false;
    }
    for (uint32_t i = 0; i < fills; i++) {
        guests[i] = (guest){kwi_rank_of_fill(part, i), {KWI_STEP_FILL, i, 1}};
    }
    for (uint32_t i = 0; i < part->held.count; i++) {
        guests[fills + i] =
            (guest){kwi_rank_of_object(kwi_held_object(part, i), i), {KWI_STEP_OBJECT, i, 1}};
    }
    qsort(guests, count, sizeof *guests, kwi_compare_ranks);
    size_t next = 0;
    bool listed = true;
    for (size_t i = 0; listed && i < count; i++) {
        listed = list_curves(order, part, &next, guests[i].rank.keys[0]) &&
                 KWI_PUSH(order->steps, guests[i].step);
    }
    free(guests);
    listed = listed && list_curves(order, part, &next, SIZE_MAX);
    order->revision = listed ? part->order_revision : 0;
    return listed;
}

static void follow(size_t *before, kwi_edit edit) {
    if (*before > edit.index && *before != SIZE_MAX) {
        *before = edit.kind == KWI_EDIT_INSERT ? *before + 1 : *before - 1;
    }
}

void kwi_order_follow_edit(kw_scene *scene, kw_spline_kind kind, kwi_edit edit) {
    if (kind == KW_SURFACE || (edit.kind != KWI_EDIT_INSERT && edit.kind != KWI_EDIT_REMOVE)) {
        return;
    }
    scene->order_revision++;
    const bool appended = edit.kind == KWI_EDIT_INSERT && edit.index == kwi_own_count(scene, kind);
    if (appended || !scene->owner->has_drawing_order) {
        return;
    }
    for (size_t i = 0; kind == KW_CURVE && i < scene->fills.count; i++) {
        follow(&scene->fills.items[i].fill.before, edit);
    }
    for (size_t i = 0; i < scene->held.count; i++) {
        kwi_object *object = kwi_held_object(scene, i);
        follow(kind == KW_CURVE ? &object->before : &object->before_fill, edit);
    }
}
