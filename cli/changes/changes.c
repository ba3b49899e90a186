/* Each change reads one scene and fills the next. */
#include "cli/changes/pass.h"

#include <math.h>
#include <stdlib.h>

bool misses_piece(change_pass *work, const double domain[2]) {
    const change_kind kind = work->change->kind;
    const double at = work->change->numbers[0];
    if (!work->follows_split || (kind != SPLIT && kind != INSERT_KNOT && kind != REMOVE_KNOT)) {
        return false;
    }
    const bool holds = at > domain[0] && at < domain[1];
    work->pieces_hit += holds;
    work->pieces_missed += !holds;
    return !holds;
}

/* --extract names its piece, so that is drawn whole if it has none of the range. */
bool cut_range(change_pass *work, const double domain[2], double range[2]) {
    const bool overlaps = range[0] < domain[1] && range[1] > domain[0];
    range[0] = overlaps ? fmax(range[0], domain[0]) : domain[0];
    range[1] = overlaps ? fmin(range[1], domain[1]) : domain[1];
    const bool stays = overlaps || work->change->kind == EXTRACT;
    work->pieces_left_out += !stays;
    return stays;
}

static outcome change_splines(change_pass *work, const char *name, kw_spline_kind splines) {
    const change *step = work->change;
    const bool curves = splines == KW_CURVE;
    const char *noun = curves ? "curve" : "surface";
    const size_t count =
        curves ? kw_scene_curve_count(work->from) : kw_scene_surface_count(work->from);
    for (size_t i = 0; i < count; i++) {
        const kw_status status = curves ? change_curve(work, &i) : change_surface(work, i);
        if (status != KW_OK) {
            const optional_index chosen = curves ? work->list->curve : work->list->surface;
            say("%s: %s %zu: %s: %s", name, noun, chosen.given ? chosen.value : i, step->flag->name,
                work->error.message);
            return status == KW_ERROR_MEMORY ? SYSTEM_FAILED : BAD_INPUT;
        }
    }
    if (count > 0 && !(curves ? changes_curves(step->kind) : changes_surfaces(step->kind))) {
        say("warning: %s: %s does not apply to %ss; kept %zu unchanged", name, step->flag->name,
            noun, count);
    }
    return DONE;
}

/* An empty scene with the same view and settings. */
static outcome create_empty_like(const kw_scene *scene, kw_scene **made) {
    kw_error error;
    kw_camera camera = KW_CAMERA_INIT;
    kw_scene_settings settings = KW_SCENE_SETTINGS_INIT;
    kw_scene_camera(scene, &camera);
    kw_scene_get_settings(scene, &settings);
    TRY(check(kw_scene_create(made, &error), &error));
    TRY(check(kw_scene_set_camera(*made, &camera, &error), &error));
    return check(kw_scene_set_settings(*made, &settings, &error), &error);
}

static outcome run_pass(change_pass *work, const char *name, bool quiet) {
    const change *step = work->change;
    if (step->kind == INSERT_KNOTS) {
        TRY(read_number_list(step->flag, step->text, &work->knots, &work->knot_count));
    }
    TRY(create_empty_like(work->from, &work->to));
    if (step->kind == TRANSFORM) {
        work->keeps_outward = turns_faces_inside_out(work->from, step->numbers);
    }
    /* The splines that there were keep their numbers, and new ones follow them. */
    const bool sweeps = step->kind == EXTRUDE || step->kind == REVOLVE;
    TRY(change_splines(work, name, sweeps ? KW_SURFACE : KW_CURVE));
    TRY(change_splines(work, name, sweeps ? KW_CURVE : KW_SURFACE));
    if (step->kind == TRANSFORM) {
        transform_camera(work->to, step->numbers);
    }
    if (work->pieces_missed > 0 && work->pieces_hit == 0) {
        return REFUSE("%s: %s: %s is inside none of the parts", name, step->flag->name, step->text);
    }
    if (work->pieces_left_out > 0) {
        say("warning: %s: %s: left out %zu part%s beyond the range that is drawn", name,
            step->flag->name, work->pieces_left_out, plural(work->pieces_left_out));
    }
    const kw_removal *measured = &work->measured;
    if (!quiet && step->kind == REDUCE) {
        print_line("--reduce: the largest error is %.3g", measured->deviation);
    } else if (!quiet && (step->kind == REMOVE_KNOT || step->kind == SIMPLIFY)) {
        print_line("%s: removed %zu knot%s, with an error of at most %.3g", step->flag->name,
                   measured->knots, plural(measured->knots), measured->deviation);
    }
    return DONE;
}

static outcome check_index(optional_index index, size_t count, const char *name, const char *noun) {
    return index.given && index.value >= count
               ? REFUSE("%s: there is no %s %zu among %zu", name, noun, index.value, count)
               : DONE;
}

static outcome keep_chosen(const change_list *changes, const kw_scene *scene, const char *name,
                           kw_scene **made) {
    TRY(check_index(changes->curve, kw_scene_curve_count(scene), name, "curve"));
    TRY(check_index(changes->surface, kw_scene_surface_count(scene), name, "surface"));
    TRY(create_empty_like(scene, made));
    kw_error error;
    if (changes->curve.given) {
        const size_t index = changes->curve.value;
        kw_curve_style style = KW_CURVE_STYLE_INIT;
        kw_scene_curve_style(scene, index, &style);
        TRY(check(kw_scene_add_curve(*made, kw_scene_curve(scene, index), &style, &error), &error));
    }
    if (changes->surface.given) {
        const size_t index = changes->surface.value;
        kw_surface_style style = KW_SURFACE_STYLE_INIT;
        kw_scene_surface_style(scene, index, &style);
        TRY(check(kw_scene_add_surface(*made, kw_scene_surface(scene, index), &style, &error),
                  &error));
    }
    return DONE;
}

outcome apply_changes(const change_list *changes, const char *name, bool quiet, kw_scene **scene) {
    outcome result = DONE;
    if (changes->curve.given || changes->surface.given) {
        kw_scene *kept = NULL;
        result = keep_chosen(changes, *scene, name, &kept);
        kw_scene_destroy(*scene);
        *scene = kept;
    }
    bool was_split = false;
    for (size_t i = 0; result == DONE && i < changes->count; i++) {
        change_pass work = {.list = changes,
                            .change = &changes->items[i],
                            .from = *scene,
                            .follows_split = was_split};
        was_split |= work.change->kind == SPLIT;
        result = run_pass(&work, name, quiet);
        free(work.knots);
        kw_scene_destroy(*scene);
        *scene = work.to;
    }
    return result;
}
