#include "cpu/tessellate/tessellation.h"

#include "cpu/tessellate/curves/plan.h"

enum {
    /* Fewer dead texels than this (64 KiB) are not worth a new start. */
    SPARE_TEXELS = 4096
};

/* Adds a part's tables to the totals, or with `sign` -1 takes them off. */
static void count_tables(kwi_tessellation *tessellation, const kwi_part_tables *tables, int sign) {
    tessellation->live_texels +=
        (size_t)sign *
        (tables->surfaces.live_texels + tables->curves.live_texels + tables->fills.live_texels);
    tessellation->segment_count += (size_t)sign * tables->curves.live_segments;
    tessellation->patch_count += (size_t)sign * tables->surfaces.patch_count;
}

static kw_status update_part(void *user, size_t serial, const kw_scene *part, kwi_box *box,
                             kw_error *error) {
    kwi_tessellation *tessellation = user;
    while (tessellation->parts.count <= serial) {
        if (!KWI_PUSH(tessellation->parts, NULL)) { /* NOLINT(bugprone-sizeof-expression) */
            return KWI_NO_MEMORY(error);
        }
    }
    kwi_part_tables *tables = tessellation->parts.items[serial];
    tables = tessellation->parts.items[serial] = tables ? tables : calloc(1, sizeof *tables);
    if (!tables) {
        return KWI_NO_MEMORY(error);
    }
    count_tables(tessellation, tables, -1);
    if (!part) {
        kwi_part_tables_clear(tables);
        free(tables);
        tessellation->parts.items[serial] = NULL;
        return KW_OK;
    }
    tables->part = part;
    KWI_TRY(kwi_part_tables_update(tables, tessellation->stores, error));
    count_tables(tessellation, tables, 1);
    tessellation->widest_curve =
        kwi_max(tessellation->widest_curve, kwi_cull_tree_root(&tables->curves)->widest);
    tessellation->widest_curve = kwi_max(tessellation->widest_curve, tables->fills.widest);
    *box = kwi_part_tables_box(tables);
    return KW_OK;
}

kw_status kwi_tessellation_follow(kwi_tessellation *tessellation, kw_error *error) {
    if (tessellation->stores[KW_CURVE].texels.count +
            tessellation->stores[KW_SURFACE].texels.count >
        2 * tessellation->live_texels + SPARE_TEXELS) {
        kwi_tessellation_free(tessellation);
    }
    const kw_status status = kwi_placements_follow(&tessellation->placements, tessellation->scene,
                                                   update_part, tessellation, error);
    if (status != KW_OK) {
        kwi_tessellation_free(tessellation);
    }
    return status;
}

static void start_instance(const kwi_tessellation *tessellation, const kwi_frame *frame,
                           const kwi_frustum *image, uint32_t placement, kwi_instance *instance) {
    const kwi_box *box = &tessellation->placements.boxes.boxes.items[placement];
    instance->placement = &tessellation->placements.list.items[placement];
    const kwi_part_tables *tables = instance->tables =
        tessellation->parts.items[instance->placement->part->serial];
    const bool in_image = kwi_frustum_test_box(image, box->low, box->high) == KWI_INSIDE;
    instance->cut = kwi_sections_test_box(&tessellation->sections, box) != KWI_INSIDE;
    instance->inside = in_image && !instance->cut;
    kwi_relative_make(&tessellation->projection, &instance->placement->map, &tables->space,
                      &instance->relative);
    double focus[3] = {0};
    if (in_image && placement != 0) {
        kwi_relative_center(&instance->relative, focus); /* the part's middle is in view */
        return;
    }
    const kwi_frustum around = kwi_relative_frustum(
        &instance->relative, kwi_curve_margin(kwi_cull_tree_root(&tables->curves)->widest, frame));
    if (!kwi_curve_table_focus(&tables->curves, &tessellation->stores[KW_CURVE], &around, focus)) {
        const kwi_frustum frustum = kwi_relative_frustum(&instance->relative, KWI_SURFACE_MARGIN);
        kwi_surface_table_focus(&tables->surfaces, &frustum, focus);
    }
    kwi_relative_focus(&instance->relative, focus);
}

kw_status kwi_tessellation_find_instances(kwi_tessellation *tessellation, const kwi_frame *frame,
                                          kw_error *error) {
    const kwi_box bounds = kwi_box_index_bounds(&tessellation->placements.boxes);
    const double size = tessellation->scene->held.count
                            ? kwi_record_space_of_box(&bounds).scale
                            : tessellation->parts.items[tessellation->scene->serial]->space.scale;
    tessellation->projection = kwi_projection_for_floats(&frame->projection, size);
    tessellation->sections = kwi_sections_in_scene(tessellation->scene, &frame->projection);
    tessellation->widest =
        kwi_max(tessellation->widest_curve, kwi_contour_width(tessellation, frame));
    const double margin =
        kwi_stroke_radius(tessellation->widest * frame->pixel_ratio) + KWI_SURFACE_MARGIN;
    const kwi_frustum around = kwi_projection_world_frustum(&tessellation->projection, margin);
    const kwi_frustum image = kwi_projection_world_frustum(&tessellation->projection, 0);
    tessellation->instances.count = 0;
    if (!kwi_box_index_search(&tessellation->placements.boxes, &around, &tessellation->in_view) ||
        !KWI_RESERVE(tessellation->instances, tessellation->in_view.count)) {
        return KWI_NO_MEMORY(error);
    }
    for (size_t i = 0; i < tessellation->in_view.count; i++) {
        const uint32_t placement = tessellation->in_view.items[i];
        if (kwi_sections_test_box(&tessellation->sections,
                                  &tessellation->placements.boxes.boxes.items[placement]) !=
            KWI_OUTSIDE) {
            start_instance(tessellation, frame, &image, placement,
                           &tessellation->instances.items[tessellation->instances.count++]);
        }
    }
    if (tessellation->instances.count && !tessellation->projection.perspective) {
        kwi_tessellation_move_depth(tessellation,
                                    tessellation->instances.items[0].relative.base[2]);
    }
    return KW_OK;
}

kwi_sections kwi_instance_sections(const kwi_tessellation *tessellation,
                                   const kwi_instance *instance) {
    if (!instance->cut) {
        return (kwi_sections){0};
    }
    const double *origin = instance->tables->space.origin, scale = instance->tables->space.scale;
    const kwi_affine to_part = {
        {{scale, 0, 0, origin[0]}, {0, scale, 0, origin[1]}, {0, 0, scale, origin[2]}}};
    const kwi_sections in_part =
        kwi_sections_before_map(&tessellation->sections, &instance->placement->map);
    return kwi_sections_before_map(&in_part, &to_part);
}

/* Planning the surfaces has refused a view that cannot have them. */
kwi_sections kwi_image_sections(const kwi_tessellation *tessellation) {
    kwi_sections sections;
    (void)kwi_sections_in_image(tessellation->scene, &tessellation->projection, &sections, NULL);
    return sections;
}

void kwi_tessellation_move_depth(kwi_tessellation *tessellation, double origin) {
    kwi_projection_move_depth(&tessellation->projection, origin, 1);
    for (size_t i = 0; i < tessellation->instances.count; i++) {
        kwi_relative_move_depth(&tessellation->instances.items[i].relative, origin);
    }
}

kw_status kwi_tessellation_write_instances(kwi_tessellation *tessellation, const kwi_frame *frame,
                                           kw_error *error) {
    if (!KWI_RESERVE(tessellation->instance_records,
                     KWI_INSTANCE_TEXELS * tessellation->instances.count)) {
        return KWI_NO_MEMORY(error);
    }
    tessellation->instance_records.count = KWI_INSTANCE_TEXELS * tessellation->instances.count;
    for (size_t i = 0; i < tessellation->instances.count; i++) {
        kwi_instance_write(&tessellation->instances.items[i], frame,
                           tessellation->instance_records.items + KWI_INSTANCE_TEXELS * i);
    }
    return KW_OK;
}

void kwi_tessellation_free(kwi_tessellation *tessellation) {
    for (size_t i = 0; i < tessellation->parts.count; i++) {
        if (tessellation->parts.items[i]) {
            kwi_part_tables_clear(tessellation->parts.items[i]);
            free(tessellation->parts.items[i]);
        }
    }
    KWI_RELEASE(tessellation->parts);
    kwi_placements_free(&tessellation->placements);
    kwi_store_free(&tessellation->stores[KW_CURVE]);
    kwi_store_free(&tessellation->stores[KW_SURFACE]);
    KWI_RELEASE(tessellation->instances);
    KWI_RELEASE(tessellation->instance_records);
    KWI_RELEASE(tessellation->in_view);
    kwi_contours_free(&tessellation->contours);
    *tessellation = (kwi_tessellation){.scene = tessellation->scene,
                                       .pool = tessellation->pool,
                                       .placements = tessellation->placements};
}
