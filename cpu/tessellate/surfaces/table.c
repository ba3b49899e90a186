#include "cpu/tessellate/surfaces/table.h"

#include <string.h>

/* Of the largest coordinate: a few roundings, and 0.002 px at the deepest zoom. */
#define WELD_TOLERANCE 2e-15

static void free_grids(kwi_patch_grids *grids) {
    for (size_t i = 0; i < grids->count; i++) {
        kwi_patch_grid_free(&grids->items[i]);
    }
    KWI_RELEASE(*grids);
}

/* Unchanged surfaces keep their order, and their sheets. */
static bool update_grids(kwi_surface_table *table, const kw_scene *scene,
                         const kwi_record_space *space) {
    kwi_patch_grids old = table->grids;
    table->grids = (kwi_patch_grids){0};
    bool made = KWI_RESERVE(table->grids, scene->surfaces.count);
    for (size_t i = 0, next_old = 0; made && i < scene->surfaces.count; i++) {
        const kwi_surface_item *item = &scene->surfaces.items[i];
        kwi_patch_grid *grid = &table->grids.items[table->grids.count++];
        while (item->stamp <= table->revision && next_old < old.count &&
               old.items[next_old].stamp != item->stamp) {
            next_old++;
        }
        if (item->stamp <= table->revision && next_old < old.count) {
            *grid = old.items[next_old];
            old.items[next_old] = (kwi_patch_grid){0};
        } else {
            made = kwi_patch_grid_make(grid, item, space);
        }
    }
    free_grids(&old);
    return made;
}

/* An anchor is a round number near the middle, so that it seldom moves with an edit. */
static bool place_anchors(kwi_surface_table *table) {
    if (!KWI_RESERVE(table->weld_groups, table->grids.count)) {
        return false;
    }
    table->weld_groups.count = table->grids.count;
    for (size_t i = 0; i < table->weld_groups.count; i++) {
        table->weld_groups.items[i].box = KWI_EMPTY_BOX;
    }
    for (size_t i = 0; i < table->grids.count; i++) {
        const kwi_patch_grid *grid = &table->grids.items[i];
        kwi_box_absorb(&table->weld_groups.items[grid->weld_group].box, grid->box.low,
                       grid->box.high);
    }
    for (size_t i = 0; i < table->weld_groups.count; i++) {
        kwi_weld_group *weld_group = &table->weld_groups.items[i];
        if (table->grids.items[i].weld_group == i) {
            const double step = ldexp(
                1, ilogb(kwi_distance3(weld_group->box.low, weld_group->box.high) + 1e-30) - 2);
            for (int c = 0; c < 3; c++) {
                const double middle = (weld_group->box.low[c] + weld_group->box.high[c]) / 2;
                weld_group->anchor[c] =
                    (float)kwi_clamp(step * round(middle / step), -1e30, 1e30) + 0.0;
            }
            kwi_box_absorb(&weld_group->box, weld_group->anchor, weld_group->anchor);
        }
    }
    return true;
}

/* Only what differs from the texels that were there is marked for upload. */
static void put(kwi_record_store *store, size_t *at, const kwi_texel *texels, size_t count) {
    kwi_texel *place = store->texels.items + *at;
    if (count && (*at + count > store->texels.count ||
                  memcmp((const void *)place, (const void *)texels, count * sizeof *texels) != 0)) {
        memcpy(place, texels, count * sizeof *texels);
        kwi_store_touch(store, *at, count);
    }
    *at += count;
}

static bool write_records(kwi_surface_table *table) {
    size_t total = 0, at = 0;
    table->patch_count = 0;
    for (size_t i = 0; i < table->grids.count; i++) {
        kwi_patch_grid *grid = &table->grids.items[i];
        grid->first_record = total;
        grid->first_texel = kwi_grid_record(grid, kwi_grid_patch_count(grid));
        total = grid->first_texel + grid->texels.count;
        table->patch_count += kwi_grid_patch_count(grid);
    }
    if (total > INT32_MAX || !KWI_RESERVE(table->store.texels, total)) {
        return false;
    }
    for (size_t i = 0; i < table->grids.count; i++) {
        const kwi_patch_grid *grid = &table->grids.items[i];
        const double *anchor = table->weld_groups.items[grid->weld_group].anchor;
        const size_t count = kwi_patch_point_count(grid->degrees);
        for (size_t patch = 0; patch < kwi_grid_patch_count(grid); patch++) {
            kwi_texel record[1 + KWI_MOST_PATCH_POINTS];
            record[0] = (kwi_texel){{(float)anchor[0], (float)anchor[1], (float)anchor[2]}};
            kwi_write_points(kwi_grid_net(grid, patch), count, anchor, 1, record + 1);
            put(&table->store, &at, record, 1 + count);
        }
        put(&table->store, &at, grid->texels.items, grid->texels.count);
    }
    table->store.texels.count = total;
    table->store.sent = kwi_min_size(table->store.sent, total);
    return true;
}

kw_status kwi_surface_table_update(kwi_surface_table *table, const kw_scene *scene,
                                   const kwi_record_space *space, kw_error *error) {
    if (table->revision == scene->journals[KW_SURFACE].revision) {
        return KW_OK;
    }
    const double largest = 1 + kwi_length3(space->origin) / space->scale;
    if (table->store.changed.count) { /* never sent, and perhaps no longer inside the store */
        table->store.changed.count = table->store.sent = 0;
    }
    if (!update_grids(table, scene, space) || !kwi_weld(table, WELD_TOLERANCE * largest) ||
        !place_anchors(table) || !write_records(table)) {
        kwi_surface_table_free(table);
        return KWI_NO_MEMORY(error);
    }
    table->revision = scene->journals[KW_SURFACE].revision;
    return KW_OK;
}

void kwi_surface_table_free(kwi_surface_table *table) {
    kwi_store_free(&table->store);
    free_grids(&table->grids);
    KWI_RELEASE(table->weld_groups);
    KWI_RELEASE(table->twisted);
    *table = (kwi_surface_table){0};
}
