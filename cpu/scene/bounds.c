/* How far a scene reaches, with all that its objects place. */
#include "cpu/scene/scene.h"

#include <assert.h>

static void add_curves(kwi_extent *extent, const kw_scene *scene, bool unbounded) {
    for (size_t i = 0; i < scene->curves.count; i++) {
        const kwi_curve_item *item = &scene->curves.items[i];
        if (item->unbounded == unbounded) {
            kwi_extent_add_curve(extent, &item->curve, item->range);
        }
    }
}

void kwi_extent_add_unbounded(kwi_extent *extent, const kw_scene *scene) {
    add_curves(extent, scene, true);
}

void kwi_extent_add_fill(kwi_extent *extent, const kwi_fill_item *item) {
    for (const kw_curve *curve = item->curves; curve < item->curves + item->curve_count; curve++) {
        double domain[2];
        kw_curve_domain(curve, domain);
        kwi_extent_add_curve(extent, curve, domain);
    }
}

void kwi_extent_add_own_splines(kwi_extent *extent, const kw_scene *scene) {
    add_curves(extent, scene, false);
    for (size_t i = 0; i < scene->surfaces.count; i++) {
        const kwi_surface_item *item = &scene->surfaces.items[i];
        kwi_extent_add_surface(extent, &item->surface, kwi_item_range(item));
    }
    for (size_t i = 0; i < scene->fills.count; i++) {
        kwi_extent_add_fill(extent, &scene->fills.items[i]);
    }
}

/* What spares most placements of a part from being measured. */
typedef struct part_memo {
    size_t uses;
    kwi_box box;       /* around its splines; made for its second use */
    kwi_extent latest; /* which serves again for a placement that is only shifted */
} part_memo;

typedef struct measurement {
    kwi_extent *extent;
    part_memo *memos; /* by serial; NULL if there was no memory for them */
} measurement;

#define ROUGH_PRECISION 0.01 /* of a box's diagonal */

static kwi_box rough_box(const kw_scene *part) {
    kwi_extent extent = kwi_extent_start(ROUGH_PRECISION);
    kwi_extent_add_own_splines(&extent, part);
    kwi_extent_add_unbounded(&extent, part);
    kwi_box box = KWI_EMPTY_BOX;
    kwi_box_absorb(&box, extent.low, extent.high);
    return box;
}

static kwi_box loose_box(const kw_scene *part) {
    kwi_box box = rough_box(part);
    const double margin =
        kwi_box_is_empty(&box) ? 0 : ROUGH_PRECISION * kwi_distance3(box.low, box.high);
    for (int c = 0; c < 3; c++) {
        box.low[c] -= margin;
        box.high[c] += margin;
    }
    return box;
}

static bool holds_box(const kwi_extent *extent, const kwi_affine *to_axes, const kwi_box *box) {
    const kwi_box image = kwi_affine_box(to_axes, box);
    bool held = true;
    for (int c = 0; c < 3; c++) {
        held &= image.low[c] >= extent->low[c] && image.high[c] <= extent->high[c];
    }
    return held;
}

static bool add_placement(void *user, const kw_placement *placement) {
    const measurement *work = user;
    const kw_scene *part = placement->part;
    kwi_extent *extent = work->extent;
    if (placement->hidden || placement->depth == 0 ||
        part->curves.count + part->surfaces.count + part->fills.count == 0) {
        return !placement->hidden;
    }
    kwi_affine map = kwi_affine_of_matrix(placement->matrix), to_axes;
    for (int c = 0; c < 3; c++) {
        map.rows[c][3] -= extent->origin[c];
    }
    part_memo scratch = {0}, *memo = work->memos ? &work->memos[part->serial] : &scratch;
    kwi_extent local = kwi_extent_start(extent->precision);
    bool only_shifted = memo->uses > 0;
    for (int axis = 0; axis < 3; axis++) {
        const double *along = extent->axes[axis];
        kwi_affine_pull_back(&map, (const double[4]){along[0], along[1], along[2]},
                             to_axes.rows[axis]);
        for (int c = 0; c < 3; c++) {
            local.axes[axis][c] = to_axes.rows[axis][c];
            only_shifted &= local.axes[axis][c] == memo->latest.axes[axis][c];
        }
    }
    if (++memo->uses == 2) {
        memo->box = loose_box(part);
    }
    if (!only_shifted) {
        if (memo->uses > 1 && holds_box(extent, &to_axes, &memo->box)) {
            return true;
        }
        kwi_extent_add_own_splines(&local, part);
        memo->latest = local;
    }
    for (int c = 0; c < 3; c++) {
        extent->low[c] = kwi_min(memo->latest.low[c] + to_axes.rows[c][3], extent->low[c]);
        extent->high[c] = kwi_max(memo->latest.high[c] + to_axes.rows[c][3], extent->high[c]);
    }
    return true;
}

bool kwi_scene_extent(const kw_scene *scene, kwi_extent *extent) {
    assert(extent->precision > 0);
    kwi_extent_add_own_splines(extent, scene);
    if (scene->held.count) {
        measurement work = {extent, calloc(scene->owner->last_serial + 1, sizeof(part_memo))};
        kw_scene_visit(scene, add_placement, &work);
        free(work.memos);
    }
    return extent->low[0] <= extent->high[0];
}

typedef struct term_sizes {
    bool known;
    double along[3];
} term_sizes;

/* The rounding of a sum is a part of the sum of its terms' sizes (Higham, Accuracy and Stability of
 * Numerical Algorithms, section 3.1), so a map (M, t) takes the sizes s to |M| s + |t|. */
static term_sizes sizes_in(const kw_scene *part, term_sizes *memos) {
    if (memos && memos[part->serial].known) {
        return memos[part->serial];
    }
    const kwi_box box = rough_box(part);
    term_sizes sizes = {.known = true};
    for (int c = 0; c < 3 && !kwi_box_is_empty(&box); c++) {
        sizes.along[c] = kwi_max(-box.low[c], box.high[c]);
    }
    for (size_t i = 0; i < part->held.count; i++) {
        const kwi_object *object = kwi_held_object(part, i);
        if (object->appearance.hidden) {
            continue;
        }
        const term_sizes inner = sizes_in(object->part, memos);
        for (int c = 0; c < 3; c++) {
            const double *row = object->map.rows[c];
            const double positive[3] = {fabs(row[0]), fabs(row[1]), fabs(row[2])};
            sizes.along[c] =
                kwi_max(kwi_dot3(positive, inner.along) + fabs(row[3]), sizes.along[c]);
        }
    }
    if (memos) {
        memos[part->serial] = sizes;
    }
    return sizes;
}

double kwi_scene_largest_coordinate(const kw_scene *scene) {
    term_sizes *memos =
        scene->held.count ? calloc(scene->owner->last_serial + 1, sizeof *memos) : NULL;
    const term_sizes sizes = sizes_in(scene, memos);
    free(memos);
    return kwi_max(sizes.along[0], kwi_max(sizes.along[1], sizes.along[2]));
}

bool kw_scene_bounds(const kw_scene *scene, double low[3], double high[3]) {
    kwi_extent extent = kwi_extent_start(1e-12);
    const bool any = kwi_scene_extent(scene, &extent);
    for (int c = 0; c < 3; c++) {
        low[c] = any ? extent.low[c] : 0;
        high[c] = any ? extent.high[c] : 0;
    }
    return any;
}
