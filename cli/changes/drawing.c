/* What a change does to the rest of a drawing: its fills, dashes, drawing order and paper. */
#include "cli/changes/pass.h"

#include <knotwork/fills.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

static kw_status out_of_memory(kw_error *error) {
    *error = (kw_error){KW_ERROR_MEMORY, "out of memory"};
    return KW_ERROR_MEMORY;
}

/* `weight` is 1 for a point and 0 for a vector. */
static void map_vector(const double matrix[16], double weight, double vector[3]) {
    const double given[3] = {vector[0], vector[1], vector[2]};
    for (size_t c = 0; c < 3; c++) {
        vector[c] = matrix[c] * given[0] + matrix[4 + c] * given[1] + matrix[8 + c] * given[2] +
                    matrix[12 + c] * weight;
    }
}

/* The arrays have room for all that the fill points to, and the caller destroys the curves. */
static kw_status move_fill(kw_fill *fill, const double matrix[16], kw_loop *loops,
                           kw_curve **curves, kw_hatch *hatches, kw_error *error) {
    if (fill->hatch_count > 0 && !is_affine(matrix)) {
        *error = (kw_error){KW_ERROR_ARGUMENT, "a projective matrix cannot keep its hatch even"};
        return KW_ERROR_ARGUMENT;
    }
    for (size_t i = 0; i < fill->hatch_count; i++) {
        hatches[i] = fill->hatches[i];
        map_vector(matrix, 1, hatches[i].origin);
        map_vector(matrix, 0, hatches[i].direction);
        map_vector(matrix, 0, hatches[i].offset);
    }
    kw_status status = KW_OK;
    for (size_t i = 0; i < fill->loop_count; i++) {
        loops[i] = (kw_loop){(const kw_curve *const *)curves, fill->loops[i].count};
        for (size_t k = 0; status == KW_OK && k < loops[i].count; k++, curves++) {
            status = kw_curve_copy(fill->loops[i].curves[k], curves, error);
            status = status == KW_OK ? kw_curve_transform(*curves, matrix, error) : status;
        }
    }
    fill->loops = loops;
    fill->hatches = hatches;
    return status;
}

static kw_status replace_by_moved(change_pass *work, size_t index, kw_fill fill) {
    size_t count = 0;
    for (size_t i = 0; i < fill.loop_count; i++) {
        count += fill.loops[i].count;
    }
    kw_loop *loops = calloc(fill.loop_count + 1, sizeof *loops);
    kw_curve **curves = calloc(count + 1, sizeof(kw_curve *));
    kw_hatch *hatches = calloc(fill.hatch_count + 1, sizeof *hatches);
    kw_status status = loops && curves && hatches ? move_fill(&fill, work->change->numbers, loops,
                                                              curves, hatches, &work->error)
                                                  : out_of_memory(&work->error);
    status = status == KW_OK ? kw_scene_replace_fill(work->to, index, &fill, &work->error) : status;
    for (size_t i = 0; curves && i < count; i++) {
        kw_curve_destroy(curves[i]);
    }
    free(loops);
    free((void *)curves);
    free(hatches);
    return status;
}

static size_t new_number(const change_pass *work, const size_t *numbers, size_t before) {
    const size_t count = kw_scene_curve_count(work->from);
    return numbers[before < count ? before : count];
}

kw_status change_fill(change_pass *work, const size_t *numbers, size_t index) {
    kw_fill fill = KW_FILL_INIT, now = KW_FILL_INIT;
    kw_scene_fill(work->from, index, &fill);
    kw_scene_fill(work->to, index, &now);
    fill.before = new_number(work, numbers, fill.before);
    if (work->change->kind == TRANSFORM) {
        return replace_by_moved(work, index, fill);
    }
    return fill.before == now.before ? KW_OK
                                     : kw_scene_replace_fill(work->to, index, &fill, &work->error);
}

kw_status keep_objects_in_order(change_pass *work, const size_t *numbers) {
    kw_status status = KW_OK;
    for (size_t i = 0; status == KW_OK && i < kw_scene_object_count(work->to); i++) {
        kw_object object = object_at(work->to, i);
        if (object.has_order) {
            object.before = new_number(work, numbers, object_at(work->from, i).before);
            status = kw_scene_set_object(work->to, kw_scene_object_id(work->to, i), &object,
                                         &work->error);
        }
    }
    return status;
}

/* What the matrix multiplies every length in x and y by, or 0 if there is no one factor. */
static double plane_scale(const double matrix[16]) {
    const double *x = matrix, *y = matrix + 4;
    const double scale = hypot(hypot(x[0], x[1]), x[2]), rounding = 1e-12;
    const bool is_even = fabs(hypot(hypot(y[0], y[1]), y[2]) - scale) <= rounding * scale &&
                         fabs(x[0] * y[0] + x[1] * y[1] + x[2] * y[2]) <= rounding * scale * scale;
    return is_affine(matrix) && is_even ? scale : 0;
}

/* Dashes are in the scene's units, so those of every part are scaled. */
outcome change_dashes(const change *step, const char *name, kw_scene *scene) {
    const change_kind kind = step->kind;
    const double scale = kind == TRANSFORM ? plane_scale(step->numbers) : 1;
    const bool moves_starts =
        kind == REVERSE || kind == SPLIT || kind == EXTRACT || kind == JOIN || kind == MERGE;
    size_t count = 0;
    for (size_t h = 0; (scale != 1 || moves_starts) && h < holder_count(scene); h++) {
        kw_scene *holder = mutable_holder_at(scene, h);
        for (size_t i = 0; i < kw_scene_curve_count(holder); i++) {
            kw_curve_style style = KW_CURVE_STYLE_INIT;
            kw_scene_curve_style(holder, i, &style);
            count += style.dash_count > 0;
            if (style.dash_count == 0 || moves_starts || scale == 0) {
                continue;
            }
            double lengths[KW_MAX_DASH_LENGTHS];
            for (size_t k = 0; k < style.dash_count; k++) {
                lengths[k] = scale * style.dash[k];
            }
            style.dash = lengths;
            style.dash_offset *= scale;
            kw_error error;
            TRY(check(kw_scene_set_curve_style(holder, i, &style, &error), &error));
        }
    }
    if (count > 0 && (moves_starts || scale == 0)) {
        say("warning: %s: %s: dashes keep their lengths, but not their places (%zu curve%s)", name,
            step->flag->name, count, plural(count));
    }
    return DONE;
}

outcome transform_paper(const change *step, const char *name, kw_scene *scene) {
    const double *matrix = step->numbers, scale = plane_scale(matrix);
    kw_scene_settings settings = KW_SCENE_SETTINGS_INIT;
    kw_scene_get_settings(scene, &settings);
    if (settings.paper_size[0] == 0) {
        return DONE;
    }
    if (scale > 0 && matrix[0] == scale && matrix[5] == scale) {
        settings.paper_scale = (settings.paper_scale > 0 ? settings.paper_scale : 1) / scale;
        for (int c = 0; c < 2; c++) {
            settings.paper_corner[c] = scale * settings.paper_corner[c] + matrix[12 + c];
        }
    } else {
        memset(settings.paper_size, 0, sizeof settings.paper_size);
        say("warning: %s: %s: the sheet's paper cannot turn or stretch, and is left out", name,
            step->flag->name);
    }
    kw_error error;
    return check(kw_scene_set_settings(scene, &settings, &error), &error);
}
