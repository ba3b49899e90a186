/* The rows that `knotwork eval` prints for surfaces. */
#include "cli/reports/csv.h"
#include "cli/reports/eval.h"

static outcome check_choices(const eval_settings *settings) {
    if (settings->curve.given ||
        (settings->at.count == 0 && settings->at_pairs.count == 0 && !settings->samples.given) ||
        settings->frame || settings->blossom.count || settings->side) {
        return REFUSE("a surface takes --at U,V or --samples, and --derivative; the other flags "
                      "are for curves");
    }
    if (settings->at.count) {
        return REFUSE("a place on a surface has two parameters: give --at U,V");
    }
    if (settings->derivative.given && !settings->mixed && settings->derivative.value > 0) {
        return REFUSE("a surface's derivative has an order in u and one in v: give --derivative "
                      "K,L, such as 1,0");
    }
    if (settings->derivative.value > KW_MAX_DEGREE || settings->v_order > KW_MAX_DEGREE) {
        return REFUSE("a surface's derivatives go up to the order %d each way", KW_MAX_DEGREE);
    }
    return DONE;
}

/* The point, or its derivative, and the normal. */
static outcome evaluate(const eval_settings *settings, const kw_scene *scene, size_t index,
                        double row[8]) {
    const kw_surface *surface = kw_scene_surface(scene, index);
    const size_t k = settings->derivative.value, l = settings->v_order, highest = k > l ? k : l;
    double values[3 * (KW_MAX_DEGREE + 1) * (KW_MAX_DEGREE + 1)];
    kw_error error;
    if (kw_surface_evaluate(surface, row[0], row[1], row + 2, row + 5, &error) != KW_OK ||
        (highest > 0 &&
         kw_surface_derivatives(surface, row[0], row[1], (int)highest, values, &error) != KW_OK)) {
        return REFUSE("surface %zu: %s", index, error.message);
    }
    for (size_t c = 0; highest > 0 && c < 3; c++) {
        row[2 + c] = values[3 * (k * (highest + 1) + l) + c];
    }
    return DONE;
}

static double sample(const double range[2], size_t index, size_t count) {
    return index + 1 < count
               ? range[0] + (range[1] - range[0]) * (double)index / (double)(count - 1)
               : range[1];
}

/* A loop often runs along the border, so a sample there is tested from just inside:
 * by 1e-9 of the range, well above rounding and below any sample step. */
static bool is_kept_by_loops(const kw_surface *surface, const kw_surface_style *style,
                             const double at[2]) {
    double inside[2];
    for (int d = 0; d < 2; d++) {
        inside[d] = at[d] + 1e-9 * (style->range[d][0] + style->range[d][1] - 2 * at[d]);
    }
    return kw_surface_keeps(surface, inside[0], inside[1]);
}

/* Samples lie on the range that is drawn, so those that are trimmed away get no row. */
static outcome visit_rows(const eval_settings *settings, const spline_list *list, size_t index,
                          bool print) {
    if (!settings->surface.given && is_hidden(list, KW_SURFACE, index)) {
        return DONE;
    }
    const kw_scene *scene = list->splines;
    const kw_surface *surface = kw_scene_surface(scene, index);
    kw_surface_style style = KW_SURFACE_STYLE_INIT;
    kw_scene_surface_style(scene, index, &style);
    for (int d = 0; d < 2 && !style.has_range; d++) {
        kw_surface_domain(surface, (kw_direction)d, style.range[d]);
    }
    const size_t side = print ? settings->samples.value : 0;
    for (size_t i = 0; i < settings->at_pairs.count / 2 + side * side; i++) {
        double row[8];
        for (size_t d = 0; d < 2; d++) {
            row[d] = side ? sample(style.range[d], d ? i % side : i / side, side)
                          : settings->at_pairs.values[2 * i + d];
        }
        if (side && !is_kept_by_loops(surface, &style, row)) {
            continue;
        }
        TRY(evaluate(settings, scene, index, row));
        if (print) {
            printf("%zu,", index);
            print_cells(row, 8);
        }
    }
    return DONE;
}

outcome eval_surfaces(const eval_settings *settings, const spline_list *list) {
    TRY(check_choices(settings));
    const size_t count = kw_scene_surface_count(list->splines), first = settings->surface.value;
    if (first >= count) {
        return REFUSE("there is no surface %zu: the file has %zu surface%s", first, count,
                      plural(count));
    }
    const size_t end = settings->surface.given ? first + 1 : count;
    for (size_t i = first; i < end; i++) { /* a bad parameter leaves no half of a table */
        TRY(visit_rows(settings, list, i, false));
    }
    puts("surface,u,v,x,y,z,nx,ny,nz");
    for (size_t i = first; i < end; i++) {
        TRY(visit_rows(settings, list, i, true));
    }
    return DONE;
}
