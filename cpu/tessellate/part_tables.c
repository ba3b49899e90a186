#include "cpu/tessellate/part_tables.h"

#include <float.h>

/* It looks only at the surfaces that were edited, unless the last translucent one may have gone. */
static void follow_translucency(kwi_part_tables *tables) {
    const kw_scene *part = tables->part;
    const kwi_journal *journal = &part->journals[KW_SURFACE];
    if (kwi_journal_only_moved(journal, tables->surfaces.revision)) {
        return;
    }
    kwi_index_range edited = {0, part->surfaces.count};
    if (!tables->has_translucent && journal->revision == tables->surfaces.revision + 1 &&
        journal->edits.count > 0) {
        edited.first = kwi_journal_edit(journal, journal->revision).index;
        edited.end = kwi_min_size(edited.first + 1, edited.end);
    }
    tables->has_translucent = false;
    for (size_t i = edited.first; i < edited.end && !tables->has_translucent; i++) {
        tables->has_translucent = part->surfaces.items[i].translucent;
    }
}

static kw_status update_all(kwi_part_tables *tables, kwi_record_store stores[2], kw_error *error) {
    follow_translucency(tables);
    KWI_TRY(kwi_surface_table_update(&tables->surfaces, tables->part, &tables->space,
                                     &stores[KW_SURFACE], error));
    KWI_TRY(kwi_curve_table_update(&tables->curves, tables->part, &tables->space, &stores[KW_CURVE],
                                   error));
    KWI_TRY(kwi_fill_table_update(&tables->fills, tables->part, &tables->space, &stores[KW_CURVE],
                                  error));
    tables->box = kwi_box_index_bounds(&tables->surfaces.boxes);
    kwi_box_absorb(&tables->box, tables->fills.box.low, tables->fills.box.high);
    const kwi_box *curves = &kwi_cull_tree_root(&tables->curves)->box;
    kwi_box_absorb(&tables->box, curves->low, curves->high);
    return KW_OK;
}

kwi_box kwi_part_tables_box(const kwi_part_tables *tables) {
    kwi_box box = tables->box;
    for (int c = 0; c < 3 && !kwi_box_is_empty(&tables->box); c++) {
        const double origin = tables->space.origin[c], scale = tables->space.scale;
        const double rounding = 4 * DBL_EPSILON * (fabs(origin) + scale);
        box.low[c] = kwi_max(origin + scale * box.low[c] - rounding, -KW_MAX_COORDINATE);
        box.high[c] = kwi_min(origin + scale * box.high[c] + rounding, KW_MAX_COORDINATE);
    }
    return box;
}

/* The tables' own box tells at no cost that the space still serves. Only if it does not are the
 * splines measured, since that box is loose. */
kw_status kwi_part_tables_update(kwi_part_tables *tables, kwi_record_store stores[2],
                                 kw_error *error) {
    const bool had_splines = tables->space.scale > 0 && !kwi_box_is_empty(&tables->box);
    if (had_splines) {
        KWI_TRY(update_all(tables, stores, error));
        const kwi_box box = kwi_part_tables_box(tables);
        const kwi_record_space likely = kwi_record_space_of_box(&box);
        if (kwi_box_is_empty(&box) || kwi_record_space_serves(&tables->space, &likely)) {
            return KW_OK;
        }
    }
    const kwi_record_space best = kwi_record_space_of(tables->part);
    if (had_splines && kwi_record_space_serves(&tables->space, &best)) {
        return KW_OK;
    }
    kwi_part_tables_clear(tables);
    tables->space = best;
    return update_all(tables, stores, error);
}

void kwi_part_tables_clear(kwi_part_tables *tables) {
    kwi_curve_table_free(&tables->curves);
    kwi_fill_table_free(&tables->fills);
    kwi_surface_table_free(&tables->surfaces);
    KWI_RELEASE(tables->notes.solids.faces);
    *tables = (kwi_part_tables){.part = tables->part};
}
