#include "cpu/tessellate/surfaces/table.h"

#include "cpu/scene/solids.h"
#include "cpu/tessellate/surfaces/weld.h"

#include <assert.h>

/* Of the largest coordinate: a few roundings, and 0.002 px at the deepest zoom. */
#define WELD_TOLERANCE 2e-15
#define NO_SURFACE UINT32_MAX

typedef struct update {
    kwi_surface_table *table;
    const kw_scene *part;
    const kwi_record_space *space;
    kwi_record_store *store;
    double tolerance;
    KWI_ARRAY(kwi_edit) edits; /* to shapes and points, with slots for their indexes */
    kwi_indexes remade;        /* the slots whose borders are new */
    kwi_indexes loose, found;
    size_t first_shifted; /* surfaces from this index on may have changed theirs */
} update;

static kwi_patch_grid *grid_at(const update *work, size_t slot) {
    return &work->table->grids.items[slot];
}

static void open_shell(const update *work, kwi_patch_grid *grid) {
    if (grid->links.shell != KWI_NO_SHELL) {
        work->table->shell_gaps.items[grid->links.shell] = INFINITY;
    }
    grid->links.shell = KWI_NO_SHELL;
    work->table->edits_since_shells++;
}

/* Finding the shells looks at every surface, so it waits until a quarter of them could have
 * changed. */
static bool find_shells(const update *work) {
    kwi_surface_table *table = work->table;
    kwi_topology topology = {0};
    if (4 * table->edits_since_shells < table->slots.count || table->edits_since_shells == 0 ||
        table->slots.count < 2) {
        return true;
    }
    bool made = kwi_scene_topology(work->part, &topology, NULL) == KW_OK;
    table->edits_since_shells = table->shell_gaps.count = 0;
    for (size_t i = 0; made && i < topology.shells.count; i++) {
        made = KWI_PUSH(table->shell_gaps, topology.shells.items[i].gap / work->space->scale);
    }
    for (size_t i = 0; made && i < table->slots.count; i++) {
        grid_at(work, table->slots.items[i])->links.shell = topology.faces.items[i].shell;
        grid_at(work, table->slots.items[i])->links.reversed = topology.faces.items[i].reversed;
    }
    kwi_topology_free(&topology);
    return made;
}

/* Breaks up a grid's weld group. */
static bool loosen(update *work, uint32_t slot) {
    for (; !grid_at(work, slot)->links.loose; slot = grid_at(work, slot)->links.next_in_group) {
        grid_at(work, slot)->links.loose = true;
        if (!KWI_PUSH(work->loose, slot)) {
            return false;
        }
    }
    return true;
}

static bool add_slot(update *work, uint32_t *slot) {
    kwi_surface_table *table = work->table;
    if (!table->free_slots.count && !KWI_PUSH(table->grids, (kwi_patch_grid){0})) {
        return false;
    }
    *slot = table->free_slots.count ? table->free_slots.items[--table->free_slots.count]
                                    : (uint32_t)table->grids.count - 1;
    grid_at(work, *slot)->links = (kwi_grid_links){.shell = KWI_NO_SHELL, .loose = true};
    return KWI_PUSH(work->loose, *slot) &&
           KWI_PUSH(work->edits, (kwi_edit){KWI_EDIT_SHAPE, 0, *slot});
}

static bool drop_slot(update *work, uint32_t slot) {
    kwi_surface_table *table = work->table;
    kwi_patch_grid *grid = grid_at(work, slot);
    if (!loosen(work, slot)) {
        return false;
    }
    open_shell(work, grid);
    table->patch_count -= kwi_grid_patch_count(grid);
    table->live_texels -= grid->links.texel_count;
    kwi_patch_grid_free(grid);
    grid->links = (kwi_grid_links){.surface = NO_SURFACE, .loose = true};
    return KWI_PUSH(table->free_slots, slot) &&
           kwi_box_index_set(&table->boxes, slot, &KWI_EMPTY_BOX);
}

static bool replay(update *work, kwi_edit edit) {
    kwi_indexes *slots = &work->table->slots;
    if (edit.kind == KWI_EDIT_STYLE) {
        return true;
    }
    if (edit.kind == KWI_EDIT_SHAPE || edit.kind == KWI_EDIT_POINT) {
        return KWI_PUSH(work->edits, (kwi_edit){edit.kind, edit.detail, slots->items[edit.index]});
    }
    if (!KWI_RESERVE(*slots, slots->count + 1)) {
        return false;
    }
    uint32_t *place = slots->items + edit.index;
    work->first_shifted = kwi_min_size(work->first_shifted, edit.index);
    if (edit.kind == KWI_EDIT_INSERT) {
        memmove(place + 1, place, (slots->count++ - edit.index) * sizeof *place);
        return add_slot(work, place);
    }
    const uint32_t slot = *place;
    memmove(place, place + 1, (--slots->count - edit.index) * sizeof *place);
    return drop_slot(work, slot);
}

/* With no journal to go by. Surfaces whose stamps are old have kept their order. */
static bool match_stamps(update *work) {
    kwi_surface_table *table = work->table;
    kwi_indexes old = table->slots;
    table->slots = (kwi_indexes){0};
    work->first_shifted = 0;
    bool made = KWI_RESERVE(table->slots, work->part->surfaces.count);
    size_t next = 0;
    for (size_t i = 0; made && i < work->part->surfaces.count; i++) {
        const uint64_t stamp = work->part->surfaces.items[i].stamp;
        while (made && stamp <= table->revision && grid_at(work, old.items[next])->stamp != stamp) {
            made = drop_slot(work, old.items[next++]);
        }
        uint32_t slot = made && stamp <= table->revision ? old.items[next++] : 0;
        made = made && (stamp <= table->revision || add_slot(work, &slot)) &&
               KWI_PUSH(table->slots, slot);
    }
    while (made && next < old.count) {
        made = drop_slot(work, old.items[next++]);
    }
    KWI_RELEASE(old);
    return made;
}

static bool follow_list(update *work) {
    kwi_surface_table *table = work->table;
    const kwi_journal *journal = &work->part->journals[KW_SURFACE];
    const bool reaches = kwi_journal_reaches(journal, table->revision);
    bool made = reaches || match_stamps(work);
    for (uint64_t revision = table->revision + 1; made && reaches && revision <= journal->revision;
         revision++) {
        made = replay(work, kwi_journal_edit(journal, revision));
    }
    assert(!made || table->slots.count == work->part->surfaces.count);
    for (size_t i = work->first_shifted; made && i < table->slots.count; i++) {
        grid_at(work, table->slots.items[i])->links.surface = (uint32_t)i;
    }
    return made;
}

static void write_record(const update *work, const kwi_patch_grid *grid, size_t patch) {
    const double *anchor = kwi_grid_group(work->table, grid)->anchor;
    const size_t count = kwi_patch_point_count(grid->degrees);
    kwi_surface_table *table = work->table;
    double unit_steps[2];
    kwi_patch_steps(&grid->patches[patch].bound, 1, unit_steps);
    table->most_unit_steps = kwi_max(table->most_unit_steps, kwi_max(unit_steps[0], unit_steps[1]));
    table->most_degree_sum =
        (int)kwi_max(table->most_degree_sum, grid->degrees[0] + grid->degrees[1]);
    table->has_attributes |= grid->has_attributes;
    kwi_box_absorb(&table->anchor_box, anchor, anchor);
    kwi_texel record[1 + KWI_MOST_PATCH_POINTS];
    record[0] = (kwi_texel){{(float)anchor[0], (float)anchor[1], (float)anchor[2]}};
    kwi_write_points(kwi_grid_net(grid, patch), count, anchor, 1, record + 1);
    kwi_store_put(work->store, kwi_grid_record(grid, patch), record, 1 + count);
}

static bool write_records(const update *work, kwi_patch_grid *grid) {
    const size_t size = kwi_grid_first_texel(grid) - grid->links.first_record + grid->texels.count;
    if (size != grid->links.texel_count) {
        work->table->live_texels += size - grid->links.texel_count;
        grid->links.texel_count = size;
        if (!kwi_store_extend(work->store, size, &grid->links.first_record)) {
            return false;
        }
    }
    for (size_t patch = 0; patch < kwi_grid_patch_count(grid); patch++) {
        write_record(work, grid, patch);
    }
    kwi_store_put(work->store, kwi_grid_first_texel(grid), grid->texels.items, grid->texels.count);
    return true;
}

static bool note_box(const update *work, size_t slot) {
    kwi_patch_grid *grid = grid_at(work, slot);
    open_shell(work, grid);
    if (!grid->links.loose) {
        kwi_box_absorb(&grid_at(work, grid->links.group)->links.group_box, grid->box.low,
                       grid->box.high);
    }
    return kwi_box_index_set(&work->table->boxes, slot, &grid->box);
}

static bool remake(update *work, uint32_t slot, const kwi_surface_item *item) {
    kwi_patch_grid *grid = grid_at(work, slot), old = *grid;
    bool made = kwi_patch_grid_make(grid, item, work->space);
    grid->links = old.links;
    work->table->patch_count += kwi_grid_patch_count(grid) - kwi_grid_patch_count(&old);
    if (made && !grid->links.loose && kwi_weld_inherit(grid, &old, work->tolerance)) {
        made = write_records(work, grid);
    } else {
        made = made && loosen(work, slot) && KWI_PUSH(work->remade, slot);
    }
    kwi_patch_grid_free(&old);
    return made && note_box(work, slot);
}

static bool move_point(update *work, uint32_t slot, const kwi_surface_item *item, size_t point) {
    kwi_patch_grid *grid = grid_at(work, slot);
    kwi_index_range changed[2];
    if (grid->links.loose ||
        !kwi_patch_grid_move_point(grid, &item->surface, work->space, point, changed)) {
        return remake(work, slot, item);
    }
    for (size_t i = changed[0].first; i < changed[0].end; i++) {
        for (size_t j = changed[1].first; j < changed[1].end; j++) {
            write_record(work, grid, i * grid->counts[1] + j);
        }
    }
    return note_box(work, slot);
}

/* New shapes go first, so that a moved point is one of the grid as it stands. Stamps are set last.
 */
static bool follow_shapes(update *work) {
    bool made = true;
    for (size_t i = 0; made && i < 3 * work->edits.count; i++) {
        const size_t round = i / work->edits.count;
        const kwi_edit edit = work->edits.items[i % work->edits.count];
        kwi_patch_grid *grid = grid_at(work, edit.index);
        const kwi_surface_item *item = grid->links.surface == NO_SURFACE
                                           ? NULL
                                           : &work->part->surfaces.items[grid->links.surface];
        if (!item || grid->stamp == item->stamp) {
            continue;
        }
        if (round == 0 && edit.kind == KWI_EDIT_SHAPE) {
            made = remake(work, (uint32_t)edit.index, item);
        } else if (round == 1) {
            made = move_point(work, (uint32_t)edit.index, item, edit.detail);
        } else if (round == 2) {
            grid->stamp = item->stamp;
        }
    }
    return made && kwi_box_index_settle(&work->table->boxes);
}

static bool loosen_neighbours(update *work, uint32_t slot) {
    const kwi_box *box = &grid_at(work, slot)->box;
    kwi_frustum around = {{{0}}};
    for (int c = 0; c < 3; c++) {
        around.planes[c][c] = 1;
        around.planes[c][3] = 2 * work->tolerance - box->low[c];
        around.planes[3 + c][c] = -1;
        around.planes[3 + c][3] = 2 * work->tolerance + box->high[c];
    }
    bool made = kwi_box_index_search(&work->table->boxes, &around, &work->found);
    for (size_t i = 0; made && i < work->found.count; i++) {
        made = loosen(work, work->found.items[i]);
    }
    return made;
}

/* An anchor is a round number near the middle, a multiple of an eighth to a quarter of the group's
 * size, so that it seldom moves with an edit. */
static void place_anchor(const update *work, uint32_t group) {
    kwi_grid_links *links = &grid_at(work, group)->links;
    kwi_box box = KWI_EMPTY_BOX;
    uint32_t slot = group;
    do {
        kwi_box_absorb(&box, grid_at(work, slot)->box.low, grid_at(work, slot)->box.high);
        slot = grid_at(work, slot)->links.next_in_group;
    } while (slot != group);
    const double step =
        ldexp(1, ilogb(kwi_distance3(box.low, box.high) + 1 / KWI_LARGEST_STORED) - 2);
    for (int c = 0; c < 3; c++) {
        const double middle = (box.low[c] + box.high[c]) / 2;
        links->anchor[c] =
            (float)kwi_clamp(step * round(middle / step), -KWI_LARGEST_STORED, KWI_LARGEST_STORED) +
            0.0;
    }
    kwi_box_absorb(&box, links->anchor, links->anchor);
    links->group_box = box;
}

static bool weld_loose(update *work) {
    bool made = true;
    const bool all_new = work->remade.count == work->table->slots.count;
    for (size_t i = 0; made && !all_new && i < work->remade.count; i++) {
        made = loosen_neighbours(work, work->remade.items[i]);
    }
    size_t count = 0;
    for (size_t i = 0; i < work->loose.count; i++) { /* a slot may be free, or listed twice */
        kwi_grid_links *links = &grid_at(work, work->loose.items[i])->links;
        work->loose.items[count] = work->loose.items[i];
        count += links->loose && links->surface != NO_SURFACE;
        links->loose = false;
    }
    work->loose.count = count;
    made = made && (count == 0 || kwi_weld(work->table, &work->loose, work->tolerance));
    for (size_t i = 0; made && i < count; i++) {
        if (grid_at(work, work->loose.items[i])->links.group == work->loose.items[i]) {
            place_anchor(work, work->loose.items[i]);
        }
    }
    for (size_t i = 0; made && i < count; i++) {
        made = write_records(work, grid_at(work, work->loose.items[i]));
    }
    return made;
}

kw_status kwi_surface_table_update(kwi_surface_table *table, const kw_scene *part,
                                   const kwi_record_space *space, kwi_record_store *store,
                                   kw_error *error) {
    update work = {table,
                   part,
                   space,
                   store,
                   .first_shifted = SIZE_MAX,
                   .tolerance = WELD_TOLERANCE * (1 + kwi_length3(space->origin) / space->scale)};
    const bool made =
        follow_list(&work) && follow_shapes(&work) && weld_loose(&work) && find_shells(&work);
    KWI_RELEASE(work.edits);
    KWI_RELEASE(work.remade);
    KWI_RELEASE(work.loose);
    KWI_RELEASE(work.found);
    if (!made) {
        kwi_surface_table_free(table);
        return KWI_NO_MEMORY(error);
    }
    table->revision = part->journals[KW_SURFACE].revision;
    return KW_OK;
}

void kwi_surface_table_focus(const kwi_surface_table *table, const kwi_frustum *frustum,
                             double focus[3]) {
    const size_t slot = kwi_box_index_first(&table->boxes, frustum);
    if (slot != SIZE_MAX) {
        memcpy(focus, kwi_grid_group(table, &table->grids.items[slot])->anchor, sizeof(double[3]));
    }
}

void kwi_surface_table_free(kwi_surface_table *table) {
    for (size_t i = 0; i < table->grids.count; i++) {
        kwi_patch_grid_free(&table->grids.items[i]);
    }
    KWI_RELEASE(table->grids);
    KWI_RELEASE(table->slots);
    KWI_RELEASE(table->shell_gaps);
    KWI_RELEASE(table->free_slots);
    kwi_box_index_free(&table->boxes);
    *table = (kwi_surface_table){0};
}
