#include "cpu/tessellate/contours/contours.h"

#include "cpu/tessellate/contours/tangent_planes.h"
#include "cpu/tessellate/surfaces/back_faces.h"
#include "cpu/tessellate/tessellation.h"

/* In radians: a patch whose normals are all this close together is flat, and has no outline. */
#define FLAT 1e-6F

typedef struct finder {
    kwi_tessellation *tessellation;
    const kwi_frame *frame;
    kwi_tracings *tracings;
    bool out_of_memory;
    /* The instance in hand. */
    const kwi_instance *instance;
    kwi_part_tables *tables;
    kwi_sections sections; /* in its record space; none if it is not cut */
    kwi_pixel_gauge gauge;
} finder;

static bool is_clear(const finder *work, const kwi_patch_grid *grid) {
    const kwi_surface_item *item = &work->tables->part->surfaces.items[grid->links.surface];
    return !kwi_placed_has_contours(item, work->instance->placement->appearance);
}

static bool may_show(const finder *work, const kwi_box *box) {
    return work->instance->inside ||
           (kwi_frustum_test_box(&work->gauge.frustum, box->low, box->high) != KWI_OUTSIDE &&
            kwi_sections_test_box(&work->sections, box) != KWI_OUTSIDE);
}

static void add_source(finder *work, int section, const double given[4]) {
    const kwi_contour_source source = {
        work->gauge, section, {given[0], given[1], given[2], given[3]}};
    work->out_of_memory |= !KWI_PUSH(work->tracings->sources, source);
}

/* For the latest source. */
static void add_tracing(finder *work, const kwi_patch_grid *grid, size_t patch) {
    const kwi_tracing tracing = {.grid = grid,
                                 .patch = (uint32_t)patch,
                                 .source = (uint32_t)work->tracings->sources.count - 1};
    work->out_of_memory |= !KWI_PUSH(work->tracings->list, tracing);
}

static void outline_patch(finder *work, kwi_patch_grid *grid, size_t index) {
    kwi_patch *patch = &grid->patches[index];
    if (!patch->tangent_planes) {
        const kwi_basis *bases =
            work->tables->part->surfaces.items[grid->links.surface].surface.bases;
        patch->tangent_planes =
            kwi_tangent_planes_make(grid->degrees, (const int[2]){bases[0].degree, bases[1].degree},
                                    kwi_grid_net(grid, index));
    }
    work->out_of_memory |= !patch->tangent_planes;
    add_tracing(work, grid, index);
}

static void outline_grid(finder *work, kwi_patch_grid *grid, const kwi_viewpoint *viewpoint) {
    for (size_t i = 0; i < kwi_grid_patch_count(grid); i++) {
        const kwi_patch_bound *bound = &grid->patches[i].bound;
        if (grid->patches[i].state != KWI_CUT_AWAY &&
            !(bound->normals.cosine > 0 && bound->normals.sine < FLAT) &&
            !kwi_patch_faces_away(bound, false, viewpoint) &&
            !kwi_patch_faces_away(bound, true, viewpoint) && may_show(work, &bound->box)) {
            outline_patch(work, grid, i);
        }
    }
}

static void cut_grid(finder *work, const kwi_patch_grid *grid) {
    for (size_t i = 0; i < kwi_grid_patch_count(grid); i++) {
        if (grid->patches[i].state != KWI_CUT_AWAY) {
            add_tracing(work, grid, i);
        }
    }
}

static void add_run(finder *work, kwi_index_range tracings, int section, double width) {
    const uint32_t instance = (uint32_t)(work->instance - work->tessellation->instances.items);
    work->out_of_memory |= tracings.first < tracings.end &&
                           !KWI_PUSH(work->tessellation->contours.runs,
                                     (kwi_contour_run){instance, tracings, section, width});
}

static bool is_made_clear(kwi_appearance appearance) {
    return kwi_appearance_recolors(appearance) && kwi_appearance_color(appearance).a == 0;
}

/* Without perspective, a shift changes no outline. */
static bool is_seen_alike(const kwi_instance *one, const kwi_instance *other) {
    bool alike =
        one && one->inside && other->inside && !one->relative.stored.perspective &&
        is_made_clear(one->placement->appearance) == is_made_clear(other->placement->appearance) &&
        kwi_appearance_recolors(one->placement->appearance) ==
            kwi_appearance_recolors(other->placement->appearance);
    for (int i = 0; alike && i < 9; i++) {
        alike = one->placement->map.rows[i / 3][i % 3] == other->placement->map.rows[i / 3][i % 3];
    }
    return alike;
}

static void find_outlines(finder *work, double width) {
    kwi_part_notes *notes = &work->tables->notes;
    const kwi_surface_table *table = &work->tables->surfaces;
    if (!is_seen_alike(notes->outlined, work->instance)) {
        const kwi_viewpoint viewpoint = kwi_viewpoint_of(work->instance, work->frame);
        add_source(work, KWI_OUTLINE, viewpoint.eye);
        notes->outlines.first = work->tracings->list.count;
        for (size_t i = 0; i < table->slots.count && isfinite(kwi_length3(viewpoint.eye)); i++) {
            kwi_patch_grid *grid = &table->grids.items[table->slots.items[i]];
            if (may_show(work, &grid->box) && !is_clear(work, grid)) {
                outline_grid(work, grid, &viewpoint);
            }
        }
        notes->outlines.end = work->tracings->list.count;
        notes->outlined = work->instance;
    }
    add_run(work, notes->outlines, KWI_OUTLINE, width);
}

/* A solid's cut must close, so its faces are cut wherever they are. */
static void find_cuts(finder *work, int section, double width) {
    const kwi_surface_table *table = &work->tables->surfaces;
    const double *plane = work->sections.planes[section];
    const size_t first = work->tracings->list.count;
    add_source(work, section, plane);
    for (size_t i = 0; i < table->slots.count; i++) {
        const kwi_patch_grid *grid = &table->grids.items[table->slots.items[i]];
        if (!(kwi_box_least(&grid->box, plane) > 0 || kwi_box_most(&grid->box, plane) < 0)) {
            cut_grid(work, grid);
        }
    }
    add_run(work, (kwi_index_range){first, work->tracings->list.count}, section, width);
}

static void update_notes(kwi_part_notes *notes, const kw_scene *part) {
    /* Dragging a point hardly changes it, and must not cost as much as the whole part. */
    if (!kwi_journal_only_moved(&part->journals[KW_SURFACE], notes->revision)) {
        notes->spacing = kwi_edge_spacing_of(part);
    }
    notes->revision = part->journals[KW_SURFACE].revision;
}

static void find_in_instance(finder *work, const kwi_instance *instance) {
    const kwi_frame *frame = work->frame;
    const kwi_placement *placement = instance->placement;
    kwi_part_notes *notes = &work->tables->notes;
    update_notes(notes, placement->part);
    const double width =
        frame->edge_width *
        kwi_edge_scale(&notes->spacing, &placement->map, placement->appearance.transparency, frame);
    const bool outlined =
        width > 0 && kwi_part_is_outlined(placement->part, &notes->spacing, &placement->map, frame);
    if (!outlined && !instance->cut) {
        return;
    }
    work->instance = instance;
    work->sections = kwi_instance_sections(work->tessellation, instance);
    work->gauge = kwi_pixel_gauge_of(
        instance, kwi_stroke_radius(frame->edge_width * frame->pixel_ratio) + KWI_SURFACE_MARGIN);
    if (outlined) {
        find_outlines(work, width);
    }
    for (int i = 0; i < work->sections.count; i++) {
        find_cuts(work, i, frame->cut_edges ? width : 0);
    }
}

static kwi_part_tables *tables_of(const kwi_tessellation *tessellation, size_t instance) {
    return tessellation->parts
        .items[tessellation->instances.items[instance].placement->part->serial];
}

/* Gives each run the cubics of its tracings, and drops those that have none. */
static void settle_runs(kwi_contours *contours) {
    const kwi_tracing *tracings = contours->tracings.list.items;
    size_t kept = 0;
    for (size_t i = 0; i < contours->runs.count; i++) {
        kwi_contour_run run = contours->runs.items[i];
        run.contours = (kwi_index_range){tracings[run.contours.first].cubics.first,
                                         tracings[run.contours.end - 1].cubics.end};
        contours->runs.items[kept] = run;
        kept += run.contours.first < run.contours.end;
    }
    contours->runs.count = kept;
}

bool kwi_contours_find(kwi_tessellation *tessellation, const kwi_frame *frame) {
    kwi_contours *contours = &tessellation->contours;
    contours->list.count = contours->runs.count = 0;
    if (!kwi_frame_outlines(frame, tessellation->scene) && tessellation->sections.count == 0) {
        return true;
    }
    finder work = {tessellation, frame, .tracings = &contours->tracings};
    work.tracings->list.count = work.tracings->sources.count = 0;
    for (size_t i = 0; i < tessellation->instances.count; i++) {
        tables_of(tessellation, i)->notes.outlined = NULL;
    }
    for (size_t i = 0; i < tessellation->instances.count && !work.out_of_memory; i++) {
        work.tables = tables_of(tessellation, i);
        if (work.tables->surfaces.patch_count) {
            find_in_instance(&work, &tessellation->instances.items[i]);
        }
    }
    /* A cap's border is a surface's, so it stays fine under a coarse tolerance for curves. */
    const double tolerance = KWI_CONTOUR_FIT_SHARE * kwi_min(frame->curve_tolerance, 0.25);
    if (work.out_of_memory || !kwi_tracings_run(work.tracings, tolerance, tessellation->pool,
                                                frame->threads, &contours->list)) {
        contours->runs.count = 0;
        return false;
    }
    settle_runs(contours);
    return true;
}

kw_color kwi_contour_color(const kwi_instance *instance, const kwi_contour_cubic *contour) {
    const kwi_placement *placement = instance->placement;
    const kwi_surface_item *item = &placement->part->surfaces.items[contour->surface];
    return kwi_placed_has_contours(item, placement->appearance)
               ? kwi_edge_color(kwi_placed_color(item, placement->appearance))
               : (kw_color){0};
}

void kwi_contours_free(kwi_contours *contours) {
    KWI_RELEASE(contours->list);
    KWI_RELEASE(contours->runs);
    kwi_tracings_free(&contours->tracings);
}
