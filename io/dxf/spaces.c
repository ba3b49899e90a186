/* Chooses between model space and the sheets, and fills the scene from the one that is chosen. */
#include "cpu/base/vector.h"
#include "io/dxf/expand.h"
#include "io/dxf/figures/figures.h"
#include "io/dxf/sheets.h"

static kw_status prepare_space(dxf_drawing *drawing, size_t space) {
    const size_t viewports =
        drawing->as_drawn ? kwi_dxf_count_viewports(&drawing->blocks.items[space]) : 0;
    if (drawing->as_drawn) {
        KWI_TRY(kwi_dxf_build_figures(drawing, space));
        KWI_TRY(viewports > 0 ? kwi_dxf_build_figures(drawing, DXF_MODEL_SPACE) : KW_OK);
    }
    return kwi_dxf_check_limits(drawing, space, viewports);
}

static bool is_candidate(const dxf_drawing *drawing, size_t block) {
    return block == DXF_MODEL_SPACE ||
           (kwi_dxf_is_paper_space(drawing, block) && drawing->blocks.items[block].items.count > 0);
}

/* The first space that has curves, so that both readings take the same; or else the first that
 * draws anything. The model comes before the sheets. */
static kw_status expand_first_space(dxf_expansion *work, size_t *space) {
    dxf_drawing *drawing = work->drawing;
    size_t first = DXF_MODEL_SPACE;
    for (size_t i = 0; drawing->as_drawn && i < drawing->blocks.count; i++) {
        KWI_TRY(is_candidate(drawing, i) ? prepare_space(drawing, i) : KW_OK);
        if (is_candidate(drawing, i) && kwi_dxf_count_plain_curves(drawing, i) > 0) {
            first = i;
            break;
        }
    }
    for (*space = first; *space < drawing->blocks.count; ++*space) {
        if (is_candidate(drawing, *space)) {
            KWI_TRY(prepare_space(drawing, *space));
            KWI_TRY(kwi_dxf_expand_space(work, *space));
        }
        if (kwi_dxf_has_drawn(drawing)) {
            if (*space != DXF_MODEL_SPACE) {
                kwi_warn(drawing->reader, "model space has no curves, so paper space is drawn");
            }
            return KW_OK;
        }
    }
    *space = DXF_MODEL_SPACE;
    if (work->hidden > 0) {
        kwi_warn(drawing->reader, "the only entities that may have curves are on hidden layers");
    }
    return KW_OK;
}

/* A sheet is seen square on, and the model from the direction of its saved view. */
static kw_status set_view(const dxf_drawing *drawing, size_t space) {
    double toward[3] = {0, 0, 1};
    if (space == DXF_MODEL_SPACE) {
        const dxf_record view =
            kwi_dxf_by_name(&drawing->catalog, DXF_SAVED_VIEW, kwi_dxf_text_of("*Active"));
        kwi_dxf_point(kwi_dxf_has(view.fields, 16)
                          ? view.fields
                          : kwi_dxf_variable(&drawing->catalog, "$VIEWDIR"),
                      kwi_dxf_has(view.fields, 16) ? 16 : 10, toward);
    }
    const double length = kwi_normalize3(toward), across = kwi_length2(toward[0], toward[1]);
    if (!(length > 0 && isfinite(length))) {
        return KW_OK;
    }
    kw_camera camera = {.size = sizeof camera, .has_orbit = true};
    if (across < 1e-9) { /* AutoCAD's view from below keeps y upward */
        camera.azimuth = toward[2] > 0 ? 0 : 180;
        camera.elevation = toward[2] > 0 ? 90 : -90;
    } else {
        camera.azimuth = atan2(toward[0], 0 - toward[1]) / KWI_PI * 180;
        camera.elevation = atan2(toward[2], across) / KWI_PI * 180;
    }
    return kw_scene_set_camera(drawing->reader->scene, &camera, drawing->error);
}

/* A filter whose insert is not found stays among those that are left out. */
static kw_status prepare_clips(dxf_expansion *work) {
    const dxf_drawing *drawing = work->drawing;
    const double frames = kwi_dxf_variable_number(&drawing->catalog, "$XCLIPFRAME", 0);
    work->has_clip_frames = kwi_dxf_shows_frames(drawing, frames);
    KWI_TRY(drawing->as_drawn ? kwi_dxf_gather_clips(drawing, &work->clips) : KW_OK);
    work->omitted[DXF_NO_CLIPPING] =
        drawing->clip_count - kwi_min_size(work->clips.count, drawing->clip_count);
    return KW_OK;
}

static kw_status expand_named_space(dxf_expansion *work, const dxf_sheets *sheets, size_t *space) {
    dxf_drawing *drawing = work->drawing;
    KWI_TRY(kwi_dxf_find_sheet(sheets, drawing->reader->options.layout, space, drawing->error));
    const dxf_block *block = &drawing->blocks.items[*space];
    if (!drawing->as_drawn && block->viewports.count > 0) {
        work->skipped[block->viewports.items[0].entity.type] = kwi_dxf_count_viewports(block);
    }
    KWI_TRY(prepare_space(drawing, *space));
    return kwi_dxf_expand_space(work, *space);
}

static kw_status fill_scene(dxf_expansion *work, dxf_sheets *sheets) {
    dxf_drawing *drawing = work->drawing;
    size_t space = DXF_MODEL_SPACE;
    KWI_TRY(drawing->has_catalog ? kwi_dxf_list_sheets(drawing, sheets) : KW_OK);
    KWI_TRY(prepare_clips(work));
    if (drawing->as_drawn) {
        KWI_TRY(kwi_dxf_sort_blocks(drawing));
        KWI_TRY(kwi_dxf_build_point_marker(drawing));
    }
    KWI_TRY(drawing->reader->options.layout ? expand_named_space(work, sheets, &space)
                                            : expand_first_space(work, &space));
    KWI_TRY(kwi_dxf_sum_up_faults(drawing));
    KWI_TRY(drawing->as_drawn ? set_view(drawing, space) : KW_OK);
    for (size_t i = 0; i < sheets->count; i++) {
        if (sheets->items[i].block == space &&
            (drawing->as_drawn || drawing->reader->options.layout)) {
            KWI_TRY(kwi_dxf_set_paper(drawing, &sheets->items[i]));
        }
    }
    kwi_dxf_report_sheets(drawing, sheets, space);
    return kwi_dxf_report_omissions(work);
}

kw_status kwi_dxf_fill_scene(dxf_drawing *drawing) {
    dxf_expansion work = {.drawing = drawing,
                          .skipped = calloc(drawing->type_names.list.count + 1, sizeof(size_t))};
    dxf_sheets sheets = {0};
    const kw_status status =
        work.skipped ? fill_scene(&work, &sheets) : KWI_NO_MEMORY(drawing->error);
    kwi_dxf_sheets_free(&sheets);
    free(work.skipped);
    free(work.clips.items);
    free((void *)work.moved.items);
    free(work.loops.items);
    free(work.hatches.items);
    return status;
}
