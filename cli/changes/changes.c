/* Each change reads one scene and fills the next. */
#include "cli/changes/pass.h"
#include "cli/tree/spline_list.h"

#include <knotwork/fills.h>

#include <math.h>
#include <stdlib.h>

/* Replacing a curve costs less than removing it, which renumbers what is drawn among the rest. */
kw_status put_curve(change_pass *work, const kw_curve *curve, const kw_curve_style *style) {
    const size_t index = work->curves_put++;
    return index < kw_scene_curve_count(work->to)
               ? kw_scene_replace_curve(work->to, index, curve, style, &work->error)
               : kw_scene_add_curve(work->to, curve, style, &work->error);
}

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

/* Fills `numbers`, as change_fill takes them, for curves. */
static outcome change_splines(change_pass *work, const char *name, kw_spline_kind kind,
                              size_t *numbers) {
    static const char *const nouns[] = {"curve", "surface", "fill"};
    for (size_t i = 0; i < own_spline_count(work->from, kind); i++) {
        const size_t first = i, number = work->curves_put;
        const kw_status status = kind == KW_CURVE     ? change_curve(work, &i)
                                 : kind == KW_SURFACE ? change_surface(work, i)
                                                      : change_fill(work, numbers, i);
        if (status != KW_OK) {
            const optional_index chosen =
                kind == KW_CURVE ? work->list->curve : work->list->surface;
            const char *part = kw_part_name(work->from);
            say("%s: %s%s%s%s %zu: %s: %s", name, part ? "part \"" : "", part ? part : "",
                part ? "\": " : "", nouns[kind], chosen.given ? chosen.value : i,
                work->change->flag->name, work->error.message);
            return status == KW_ERROR_MEMORY ? SYSTEM_FAILED : BAD_INPUT;
        }
        for (size_t k = first; kind == KW_CURVE && k <= i; k++) {
            numbers[k] = number;
            numbers[k + 1] = work->curves_put;
        }
    }
    return DONE;
}

static outcome change_content(change_pass *work, const char *name, size_t *numbers) {
    const change *step = work->change;
    remove_own_splines(work->to, KW_SURFACE);
    work->curves_put = 0;
    work->keeps_outward =
        step->kind == TRANSFORM && turns_faces_inside_out(work->from, step->numbers);
    /* The splines that there were keep their numbers, and new ones follow them. */
    const bool sweeps = step->kind == EXTRUDE || step->kind == REVOLVE;
    TRY(change_splines(work, name, sweeps ? KW_SURFACE : KW_CURVE, numbers));
    TRY(change_splines(work, name, sweeps ? KW_CURVE : KW_SURFACE, numbers));
    for (size_t i = kw_scene_curve_count(work->to); i-- > work->curves_put;) {
        kw_scene_remove_curve(work->to, i, NULL);
    }
    TRY(change_splines(work, name, KW_FILL, numbers));
    return check(keep_objects_in_order(work, numbers), &work->error);
}

static outcome change_holder(change_pass *work, const char *name) {
    size_t *numbers = calloc(kw_scene_curve_count(work->from) + 1, sizeof *numbers);
    const outcome result = numbers ? change_content(work, name, numbers) : NO_MEMORY();
    free(numbers);
    return result;
}

/* A change in world coordinates leaves the parts as they are. Any other changes each part once. */
static outcome change_holders(change_pass *work, const char *name, const kw_scene *scene,
                              kw_scene *made) {
    const change_kind kind = work->change->kind;
    const bool in_world = kind == TRANSFORM || kind == EXTRUDE || kind == REVOLVE;
    usage_table usage;
    outcome result = usage_table_make(scene, &usage) ? DONE : NO_MEMORY();
    for (size_t h = 0; result == DONE && h < (in_world ? 1 : holder_count(scene)); h++) {
        work->from = holder_at(scene, h);
        work->to = mutable_holder_at(made, h);
        const double stretch = usage_of(&usage, work->from)->stretch;
        work->stretch = stretch > 0 ? stretch : 1;
        result = change_holder(work, name);
    }
    usage_table_free(&usage);
    return result;
}

static void warn_of_unchanged(const change *step, const char *name, const kw_scene *scene) {
    const bool curves = !changes_curves(step->kind);
    const size_t count = curves || !changes_surfaces(step->kind)
                             ? kw_scene_placed_count(scene, curves ? KW_CURVE : KW_SURFACE)
                             : 0;
    if (count > 0) {
        say("warning: %s: %s does not apply to %ss; kept %zu unchanged", name, step->flag->name,
            curves ? "curve" : "surface", count);
    }
    const size_t fills = step->kind == TRANSFORM ? 0 : kw_scene_placed_count(scene, KW_FILL);
    if (fills > 0) {
        say("warning: %s: %s does not apply to fills; kept %zu unchanged", name, step->flag->name,
            fills);
    }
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

static outcome run_pass(change_pass *work, const char *name, bool quiet, const kw_scene *scene,
                        kw_scene **made) {
    const change *step = work->change;
    if (step->kind == INSERT_KNOTS) {
        TRY(read_number_list(step->flag, step->text, &work->knots, &work->knot_count));
    }
    TRY(check(kw_scene_copy(scene, made, &work->error), &work->error));
    TRY(change_holders(work, name, scene, *made));
    warn_of_unchanged(step, name, scene);
    if (step->kind == TRANSFORM) {
        if (transform_objects(*made, step->numbers, &work->error) != KW_OK) {
            say("%s: %s: %s", name, step->flag->name, work->error.message);
            return work->error.status == KW_ERROR_MEMORY ? SYSTEM_FAILED : BAD_INPUT;
        }
        transform_camera(*made, step->numbers);
        TRY(transform_paper(step, name, *made));
    }
    TRY(change_dashes(step, name, *made));
    if (work->pieces_missed > 0 && work->pieces_hit == 0) {
        return REFUSE("%s: %s: %s is inside none of the pieces", name, step->flag->name,
                      step->text);
    }
    if (work->pieces_left_out > 0) {
        say("warning: %s: %s: left out %zu piece%s beyond the range that is drawn", name,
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

static outcome flatten_for(const change *step, const char *name, kw_scene **scene) {
    if (!needs_flat_scene(step, *scene)) {
        return DONE;
    }
    say("warning: %s: %s cannot be applied to a shared part, so each visible object becomes a copy "
        "of its splines, and the tree is lost",
        name, step->flag->name);
    return flatten_in_place(scene);
}

outcome apply_changes(const change_list *changes, const char *name, bool quiet, kw_scene **scene) {
    outcome result = DONE;
    if (changes->curve.given || changes->surface.given) {
        kw_scene *kept = NULL;
        spline_list list;
        result = spline_list_open(*scene, &list);
        result = result == DONE ? keep_chosen(changes, list.splines, name, &kept) : result;
        spline_list_close(&list);
        kw_scene_destroy(*scene);
        *scene = kept;
    }
    bool was_split = false;
    for (size_t i = 0; result == DONE && i < changes->count; i++) {
        change_pass work = {.list = changes,
                            .change = &changes->items[i],

                            .follows_split = was_split};
        was_split |= work.change->kind == SPLIT;
        kw_scene *made = NULL;
        result = flatten_for(work.change, name, scene);
        result = result == DONE ? run_pass(&work, name, quiet, *scene, &made) : result;
        free(work.knots);
        kw_scene_destroy(*scene);
        *scene = made;
    }
    return result;
}
