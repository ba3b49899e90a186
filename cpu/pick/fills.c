#include "cpu/pick/fills.h"

#include "cpu/scene/order.h"
#include "cpu/scene/winding.h"

typedef struct placed_rank {
    const kwi_placement *holder;
    kwi_order_rank rank;
} placed_rank;

static placed_rank rank_of(kw_spline_kind kind, const kwi_placed_span *span) {
    return (placed_rank){span->placement,
                         kind == KW_FILL ? kwi_rank_of_fill(span->placement->part, span->spline)
                                         : kwi_rank_of_curve(span->spline)};
}

/* A placement comes after its parent in the list, and siblings in the order of their objects. */
int kwi_compare_drawing_order(const kwi_scene_index *index, kw_spline_kind kind,
                              const kwi_placed_span *one, kw_spline_kind other_kind,
                              const kwi_placed_span *other) {
    const kwi_placement *list = index->placements.list.items;
    placed_rank a = rank_of(kind, one), b = rank_of(other_kind, other);
    while (a.holder != b.holder) {
        placed_rank *deeper = a.holder > b.holder ? &a : &b;
        const kwi_object *object = &list->part->owner->objects.items[deeper->holder->object];
        *deeper = (placed_rank){list + deeper->holder->parent,
                                kwi_rank_of_object(object, (size_t)(deeper->holder - list))};
    }
    return kwi_compare_ranks(&a.rank, &b.rank);
}

bool kwi_fill_is_hit(const kwi_placed_span *fill, const kwi_projection *projection,
                     double point[3]) {
    const kwi_fill_item *item = &fill->placement->part->fills.items[fill->spline];
    double rows[2][3], solution[3], at[4] = {0, 0, 0, 1}, seen[4];
    for (int row = 0; row < 2; row++) {
        const double *factors = projection->rows[row];
        rows[row][0] = kwi_dot3(factors, item->axes[0]);
        rows[row][1] = kwi_dot3(factors, item->axes[1]);
        rows[row][2] = kwi_dot3(factors, item->origin) + factors[3];
    }
    kwi_cross3(rows[0], rows[1], solution); /* X = Y = 0, along the fill's axes */
    const double place[2] = {solution[0] / solution[2], solution[1] / solution[2]};
    for (int c = 0; c < 3; c++) {
        at[c] = item->origin[c] + place[0] * item->axes[0][c] + place[1] * item->axes[1][c];
    }
    kwi_project(projection, at, seen);
    kwi_affine_apply(&fill->placement->map, at, point);
    return seen[3] > 0 && seen[2] / seen[3] >= projection->nearest &&
           seen[2] / seen[3] <= projection->farthest && kwi_fill_holds(item, place);
}
