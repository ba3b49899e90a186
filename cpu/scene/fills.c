/* The fills of a scene: checking, adding, reading and changing them. */
#include "cpu/base/sized.h"
#include "cpu/scene/dashes.h"
#include "cpu/scene/parts.h"

#include <knotwork/reshape.h>

/* As a part of the fill's size: files round their coordinates to six digits or so. */
#define FLATNESS 1e-4

static kw_status check_hatch(const kw_hatch *hatch, kw_error *error) {
    const double *vectors[3] = {hatch->origin, hatch->direction, hatch->offset};
    for (int i = 0; i < 9; i++) {
        if (!(fabs(vectors[i / 3][i % 3]) <= KW_MAX_COORDINATE)) {
            return KWI_FAIL(error, KW_ERROR_ARGUMENT, "%s is not a number within 1e150",
                            KWI_NUMBER(vectors[i / 3][i % 3]));
        }
    }
    if (!(kwi_length3(hatch->direction) > 0)) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "its direction has no length");
    }
    return kwi_check_dash(hatch->dash, hatch->dash_count, 0, error);
}

static kw_status check_fill(const kw_fill *fill, kw_error *error) {
    if (!fill->loops || fill->loop_count == 0) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "a fill needs a loop");
    }
    for (size_t i = 0; i < fill->loop_count; i++) {
        bool whole = fill->loops[i].curves && fill->loops[i].count > 0;
        for (size_t j = 0; whole && j < fill->loops[i].count; j++) {
            whole = fill->loops[i].curves[j] != NULL;
        }
        if (!whole) {
            return KWI_FAIL(error, KW_ERROR_ARGUMENT, "loop %zu lacks a curve", i);
        }
    }
    if (fill->rule != KW_EVEN_ODD && fill->rule != KW_NONZERO) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "there is no fill rule %d", (int)fill->rule);
    }
    if (fill->hatch_count > KW_MAX_HATCHES) {
        return KWI_FAIL(error, KW_ERROR_LIMIT, "a fill has up to %d hatches, not %zu",
                        KW_MAX_HATCHES, fill->hatch_count);
    }
    if (fill->hatch_count && (fill->is_mask || !fill->hatches)) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "%s",
                        fill->is_mask ? "a mask cannot be hatched" : "the hatches are NULL");
    }
    for (size_t i = 0; i < fill->hatch_count; i++) {
        const kw_status status = check_hatch(&fill->hatches[i], error);
        if (status != KW_OK) {
            kwi_error_prefix(error, "hatch %zu", i);
            return status;
        }
    }
    return kwi_check_width(fill->width, error);
}

/* Of the control points' offsets from the origin, less their parts along the first `axes` axes,
 * finds the longest and returns its length. A weight of 0 makes a point a direction. */
static double furthest_offset(const kwi_fill_item *item, int axes, double furthest[3]) {
    double most = 0;
    memset(furthest, 0, 3 * sizeof *furthest);
    for (const kw_curve *curve = item->curves; curve < item->curves + item->curve_count; curve++) {
        for (size_t i = 0; i < curve->count; i++) {
            double offset[4];
            kwi_curve_homogeneous_point(curve, i, item->origin, offset);
            for (int c = 0; c < 3 && offset[3] != 0; c++) {
                offset[c] /= offset[3];
            }
            for (int axis = 0; axis < axes; axis++) {
                const double along = kwi_dot3(offset, item->axes[axis]);
                for (int c = 0; c < 3; c++) {
                    offset[c] -= along * item->axes[axis][c];
                }
            }
            if (kwi_dot3(offset, offset) > most) {
                most = kwi_dot3(offset, offset);
                memcpy(furthest, offset, 3 * sizeof *furthest);
            }
        }
    }
    return sqrt(most);
}

/* Sets the plane, and returns how far the points leave it, as a part of what is allowed. Loops with
 * no area lie in many planes, of which any will do. */
static double find_plane(kwi_fill_item *item) {
    double domain[2], normal[3];
    kwi_settle_range(kwi_curve_basis(item->curves), false, domain, NULL);
    kw_curve_evaluate(item->curves, domain[0], item->origin, NULL);
    const double size = furthest_offset(item, 0, item->axes[0]);
    const double rounding = 1e-13 * (size + kwi_length3(item->origin));
    if (!(size > 0 && kwi_normalize3(item->axes[0]) > 0)) {
        memcpy(item->axes[0], (const double[3]){1, 0, 0}, sizeof item->axes[0]);
    }
    if (!(furthest_offset(item, 1, item->axes[1]) > rounding)) {
        const bool along_y = fabs(item->axes[0][1]) > 0.5;
        memcpy(item->axes[1], (const double[3]){along_y, !along_y, 0}, sizeof item->axes[1]);
    }
    kwi_cross3(item->axes[0], item->axes[1], normal);
    kwi_normalize3(normal);
    kwi_cross3(normal, item->axes[0], item->axes[1]);
    return size > 0 ? furthest_offset(item, 2, normal) / (FLATNESS * size + rounding) : 0;
}

void kwi_fill_item_release(kwi_fill_item *item) {
    for (size_t i = 0; i < item->curve_count; i++) {
        free(item->curves[i].data);
    }
    free(item->curves);
}

/* Gives the item copies of all that its fill points to. Release it even after a failure. */
static kw_status copy_geometry(kwi_fill_item *item, kw_error *error) {
    const kw_fill given = item->fill;
    size_t count = 0, lengths = 0;
    for (size_t i = 0; i < given.loop_count; i++) {
        count += given.loops[i].count;
    }
    for (size_t i = 0; i < given.hatch_count; i++) {
        lengths += given.hatches[i].dash_count;
    }
    const size_t size = count * (sizeof(kw_curve) + sizeof(void *)) + lengths * sizeof(double) +
                        given.hatch_count * sizeof(kw_hatch) + given.loop_count * sizeof(kw_loop);
    /* NOLINTNEXTLINE(clang-analyzer-optin.portability.UnixAPI): a fill has a loop */
    item->curves = calloc(size, 1);
    if (!item->curves) {
        return KWI_NO_MEMORY(error);
    }
    double *dash = (double *)(item->curves + count);
    kw_hatch *hatches = (kw_hatch *)(dash + lengths);
    kw_loop *loops = (kw_loop *)(hatches + given.hatch_count);
    const kw_curve **handles = (const kw_curve **)(loops + given.loop_count);
    for (size_t i = 0; i < given.hatch_count; i++) {
        hatches[i] = given.hatches[i];
        hatches[i].dash = hatches[i].dash_count ? dash : NULL;
        for (size_t j = 0; j < hatches[i].dash_count; j++) {
            *dash++ = given.hatches[i].dash[j];
        }
    }
    item->fill.hatches = given.hatch_count ? hatches : NULL;
    item->fill.loops = loops;
    for (size_t i = 0; i < given.loop_count; i++) {
        loops[i] = (kw_loop){handles + item->curve_count, given.loops[i].count};
        for (size_t j = 0; j < given.loops[i].count; j++) {
            kw_curve *copy = &item->curves[item->curve_count];
            KWI_TRY(kwi_curve_copy_into(given.loops[i].curves[j], copy, error));
            copy->colored = false;
            handles[item->curve_count++] = copy;
        }
    }
    return KW_OK;
}

static kw_status move_geometry(kwi_fill_item *item, const double matrix[16], kw_error *error) {
    const kwi_affine map = kwi_affine_of_matrix(matrix);
    for (size_t i = 0; i < item->curve_count; i++) {
        KWI_TRY(kw_curve_transform(&item->curves[i], matrix, error));
    }
    for (size_t i = 0; i < item->fill.hatch_count; i++) {
        const kw_hatch was = item->fill.hatches[i];
        kw_hatch *hatch = (kw_hatch *)&item->fill.hatches[i]; /* in the item's own block */
        kwi_affine_apply(&map, was.origin, hatch->origin);
        for (int c = 0; c < 3; c++) {
            hatch->direction[c] = kwi_dot3(map.rows[c], was.direction);
            hatch->offset[c] = kwi_dot3(map.rows[c], was.offset);
        }
    }
    return KW_OK;
}

/* What is in the plane but for rounding keeps its digits. */
static void flatten_hatch(const kwi_fill_item *item, kw_hatch *hatch) {
    kw_hatch flat = *hatch;
    double *vectors[3] = {flat.origin, flat.direction, flat.offset}, normal[3];
    kwi_cross3(item->axes[0], item->axes[1], normal);
    for (int i = 0; i < 3; i++) {
        const double base = i == 0 ? kwi_dot3(normal, item->origin) : 0;
        const double height = kwi_dot3(normal, vectors[i]) - base;
        const double size = kwi_length3(vectors[i]) + (i == 0 ? kwi_length3(item->origin) : 0);
        for (int c = 0; c < 3 && fabs(height) > 1e-9 * size; c++) {
            vectors[i][c] -= height * normal[c];
        }
        /* Of a vector along the normal only rounding is left, which points anywhere. */
        if (size > 1e6 * (kwi_length3(vectors[i]) + (i == 0 ? kwi_length3(item->origin) : 0))) {
            memcpy(vectors[i], i == 0 ? item->origin : (const double[3]){0}, sizeof flat.origin);
        }
    }
    if (check_hatch(&flat, NULL) == KW_OK) {
        *hatch = flat;
    }
}

/* `matrix` may be NULL. A fill that is not `trusted` is checked. */
static kw_status make_item(kw_scene *scene, const kw_fill *given, bool trusted,
                           const double *matrix, kwi_fill_item *item, kw_error *error) {
    *item = (kwi_fill_item){0};
    kw_fill *fill = &item->fill;
    KWI_TRY(KWI_READ_SIZED(fill, given, error));
    KWI_TRY(trusted ? KW_OK : check_fill(fill, error));
    KWI_TRY(kwi_scene_keep_string(scene, &fill->name, NULL, error));
    KWI_TRY(kwi_scene_keep_string(scene, &fill->layer, NULL, error));
    fill->has_color &= !fill->is_mask;
    fill->color = fill->has_color ? fill->color : (kw_color){0, 0, 0, 255};
    kw_status status = copy_geometry(item, error);
    if (status == KW_OK && matrix) {
        status = move_geometry(item, matrix, error);
    }
    if (status == KW_OK && !(find_plane(item) <= 1) && !trusted) {
        status = KWI_FAIL(error, KW_ERROR_ARGUMENT, "the loops do not lie in one plane");
    }
    for (size_t i = 0; status == KW_OK && !trusted && i < fill->hatch_count; i++) {
        flatten_hatch(item, (kw_hatch *)&fill->hatches[i]); /* in the item's own block */
    }
    if (status != KW_OK) {
        kwi_fill_item_release(item);
    }
    return status;
}

kw_status kwi_fill_item_move(kw_scene *scene, const kw_fill *fill, const double matrix[16],
                             kwi_fill_item *item, kw_error *error) {
    return make_item(scene, fill, true, matrix, item, error);
}

static kw_status insert_item(kw_scene *scene, size_t index, kwi_fill_item item, kw_error *error) {
    const kw_status status = KWI_RESERVE(scene->fills, scene->fills.count + 1)
                                 ? kwi_parts_count_spline(scene, KW_FILL, error)
                                 : KWI_NO_MEMORY(error);
    if (status != KW_OK) {
        kwi_fill_item_release(&item);
        return status;
    }
    scene->owner->has_drawing_order = true;
    item.stamp = kwi_scene_note(scene, KW_FILL, (kwi_edit){KWI_EDIT_INSERT, 0, index});
    kwi_fill_item *place = scene->fills.items + index;
    memmove(place + 1, place, (scene->fills.count++ - index) * sizeof *place);
    *place = item;
    return KW_OK;
}

size_t kw_scene_fill_count(const kw_scene *scene) {
    return scene->fills.count;
}

bool kw_scene_fill(const kw_scene *scene, size_t index, kw_fill *fill) {
    const kw_fill none = KW_FILL_INIT;
    KWI_WRITE_SIZED(fill, index < scene->fills.count ? &scene->fills.items[index].fill : &none);
    return index < scene->fills.count;
}

kw_status kw_scene_add_fill(kw_scene *scene, const kw_fill *fill, kw_error *error) {
    return kw_scene_insert_fill(scene, scene->fills.count, fill, error);
}

kw_status kw_scene_insert_fill(kw_scene *scene, size_t index, const kw_fill *fill,
                               kw_error *error) {
    if (index != scene->fills.count) {
        KWI_TRY(kwi_check_index("fill", index, scene->fills.count, error));
    }
    kwi_fill_item item;
    KWI_TRY(make_item(scene, fill, false, NULL, &item, error));
    return insert_item(scene, index, item, error);
}

kw_status kwi_scene_copy_fill(kw_scene *scene, const kw_fill *fill, kw_error *error) {
    kwi_fill_item item;
    KWI_TRY(make_item(scene, fill, true, NULL, &item, error));
    return insert_item(scene, scene->fills.count, item, error);
}

kw_status kwi_scene_add_moved_fill(kw_scene *scene, const kw_fill *fill, const double matrix[16],
                                   kw_error *error) {
    kwi_fill_item item;
    KWI_TRY(make_item(scene, fill, true, matrix, &item, error));
    item.fill.before = scene->curves.count;
    return insert_item(scene, scene->fills.count, item, error);
}

kw_status kw_scene_replace_fill(kw_scene *scene, size_t index, const kw_fill *fill,
                                kw_error *error) {
    KWI_TRY(kwi_check_index("fill", index, scene->fills.count, error));
    kwi_fill_item item, *old = &scene->fills.items[index];
    KWI_TRY(make_item(scene, fill, false, NULL, &item, error));
    item.stamp = kwi_scene_note(scene, KW_FILL, (kwi_edit){KWI_EDIT_SHAPE, 0, index});
    scene->order_revision += item.fill.before != old->fill.before;
    kwi_fill_item_release(old);
    *old = item;
    return KW_OK;
}

kw_status kw_scene_remove_fill(kw_scene *scene, size_t index, kw_error *error) {
    KWI_TRY(kwi_check_index("fill", index, scene->fills.count, error));
    kwi_fill_item *place = scene->fills.items + index;
    kwi_fill_item_release(place);
    memmove(place, place + 1, (--scene->fills.count - index) * sizeof *place);
    kwi_parts_discount_spline(scene, KW_FILL);
    kwi_scene_note(scene, KW_FILL, (kwi_edit){KWI_EDIT_REMOVE, 0, index});
    return KW_OK;
}
