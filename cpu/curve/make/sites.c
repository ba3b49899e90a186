#include "cpu/curve/make/sites.h"

#include "cpu/base/array.h"
#include "cpu/base/vector.h"
#include "cpu/curve/make/points.h"

static double chord_before(const kwi_site *site) {
    return kwi_distance3(site[-1].point, site->point);
}

/* Keeps the first of each run of equal points. */
static void merge_repeats(kwi_sites *sites, double near) {
    size_t kept = 1;
    for (size_t i = 1; i < sites->count; i++) {
        sites->items[kept] = sites->items[i];
        kept += chord_before(&sites->items[kept]) > near;
    }
    sites->count = kept;
}

static void close_loop(kwi_sites *sites, double near) {
    const kwi_site *first = sites->items;
    while (sites->count > 1 && kwi_distance3(first[sites->count - 1].point, first->point) <= near) {
        sites->count--;
    }
    sites->items[sites->count++] = *first;
}

static void measure(kwi_sites *sites, kw_spacing spacing) {
    sites->length = sites->items[0].u = 0;
    for (kwi_site *site = sites->items + 1; site < sites->items + sites->count; site++) {
        const double chord = chord_before(site);
        const double step = spacing == KW_SPACING_CENTRIPETAL ? sqrt(chord) : chord;
        site->u = site[-1].u + (spacing == KW_SPACING_UNIFORM ? 1 : step);
        sites->length += chord;
    }
}

static void warn_of_repeats(const kw_fit_desc *desc, size_t merged) {
    if (merged > 0 && desc->on_warning) {
        kw_error note;
        kwi_error_set(&note, KW_OK, "merged %zu repeated point%s with the one before", merged,
                      merged == 1 ? "" : "s");
        desc->on_warning(desc->user, note.message);
    }
}

kw_status kwi_sites_make(const kw_fit_desc *desc, kwi_sites *sites, kw_error *error) {
    const kwi_point_list list = {desc->dimension, desc->point_count, desc->points};
    *sites = (kwi_sites){.count = list.count};
    KWI_TRY(kwi_point_list_check(list, error));
    if ((unsigned)desc->spacing > KW_SPACING_CENTRIPETAL) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "%d is no kind of spacing", (int)desc->spacing);
    }
    sites->items = calloc(list.count + 1, sizeof *sites->items);
    if (!sites->items) {
        return KWI_NO_MEMORY(error);
    }
    for (size_t i = 0; i < list.count; i++) {
        kwi_point_list_get(list, i, sites->items[i].point);
    }
    measure(sites, KW_SPACING_CHORD);
    /* A nearer pair would get parameters that differ in their last four digits only. */
    const double near = 1e-12 * sites->length;
    if (desc->method != KW_FIT_POLYGON &&
        !desc->knots.values) { /* where each point has its place */
        merge_repeats(sites, near);
    }
    warn_of_repeats(desc, list.count - sites->count);
    if (desc->closed) {
        close_loop(sites, near);
    }
    if (sites->count < (desc->closed ? 4 : 2)) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "%s different points, not %zu",
                        desc->closed ? "a closed curve needs at least 3"
                                     : "a curve needs at least 2",
                        sites->count - desc->closed);
    }
    const bool even = desc->method == KW_FIT_POLYGON || desc->method == KW_FIT_GREVILLE;
    measure(sites, even ? KW_SPACING_UNIFORM : desc->spacing);
    for (size_t i = 0; !desc->unscaled && i < sites->count; i++) {
        sites->items[i].u /= sites->items[sites->count - 1].u;
    }
    return KW_OK;
}
