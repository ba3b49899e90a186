/* VIEWPORT: which part of the model a sheet shows, and where. */
#include "cpu/base/vector.h"
#include "io/dxf/sheets.h"

#include <knotwork/measure.h>

/* Group 90. */
enum {
    PERSPECTIVE = 1,
    CLIPPED = 0x10000,
    SWITCHED_OFF = 0x20000,
};

/* A viewport's camera. Its centre is relative to the target, and in the twisted frame. */
typedef struct camera {
    double target[3], direction[3], center[3], height, twist;
    unsigned flags;
} camera;

/* R12 has it in extended data: the target and the direction, and then a list of numbers. */
static camera read_old_camera(dxf_fields data) {
    camera seen = {.direction = {0, 0, 1}};
    double *const points[] = {seen.target, seen.direction};
    double *const numbers[] = {&seen.twist, &seen.height, &seen.center[0], &seen.center[1]};
    dxf_fields rest = data, part;
    for (size_t i = 0; i < KWI_COUNT_OF(points) && kwi_dxf_next_part(&rest, 1010, &part); i++) {
        kwi_dxf_point(part, 1010, points[i]);
    }
    for (size_t i = 0; i < KWI_COUNT_OF(numbers) && kwi_dxf_next_part(&data, 1040, &part); i++) {
        *numbers[i] = part.begin->number;
    }
    return seen;
}

static camera read_camera(const dxf_record *viewport) {
    const dxf_fields fields = viewport->fields;
    if (!kwi_dxf_has(fields, 45)) {
        return read_old_camera(kwi_dxf_section(viewport->extras, 1001, "ACAD"));
    }
    camera seen = {.height = kwi_dxf_number(fields, 45, 0),
                   .twist = kwi_dxf_number(fields, 51, 0),
                   .flags = (unsigned)kwi_dxf_integer(fields, 90, 0)};
    kwi_dxf_point(fields, 17, seen.target);
    kwi_dxf_point(fields, 16, seen.direction);
    kwi_dxf_point(fields, 12, seen.center);
    return seen;
}

/* The sheet's own viewport is as a rule the first, has the id 1, and looks at its own centre at
 * full size. No one of these is certain, so two must hold. A sheet that is not the current one has
 * 0 for every id and status. */
bool kwi_dxf_shows_model(const dxf_block *sheet, size_t viewport) {
    const dxf_record *record = sheet->viewports.items[viewport].record;
    const camera seen = read_camera(record);
    const double height = kwi_dxf_number(record->fields, 41, 0), slack = 1e-6 * height;
    const int id = kwi_dxf_integer(record->fields, 69, 0);
    double center[3];
    kwi_dxf_point(record->fields, 10, center);
    const bool sees_itself =
        kwi_distance3(center, seen.center) <= slack && fabs(seen.height - height) <= slack;
    const bool is_off =
        (seen.flags & SWITCHED_OFF) || (id != 0 && kwi_dxf_integer(record->fields, 68, 1) == 0);
    return !is_off &&
           (viewport == 0) + (id == 1) + (sees_itself && (id < 2 || viewport == 0)) < 2 &&
           height > 0 && seen.height > 0;
}

size_t kwi_dxf_count_viewports(const dxf_block *sheet) {
    size_t count = 0;
    for (size_t i = 0; i < sheet->viewports.count; i++) {
        count += kwi_dxf_shows_model(sheet, i);
    }
    return count;
}

/* From the model to the view's plane, with the world's z upward, or its y if seen along z. */
static dxf_transform flatten_along(const double direction[3]) {
    double toward[3] = {direction[0], direction[1], direction[2]}, up[3];
    if (kwi_normalize3(toward) == 0) {
        toward[2] = 1;
    }
    double right[3] = {-toward[1], toward[0], 0};
    if (kwi_normalize3(right) < 1e-9) {
        memcpy(right, (const double[3]){toward[2] < 0 ? -1 : 1, 0, 0}, sizeof right);
    }
    kwi_cross3(toward, right, up);
    return (dxf_transform){
        {right[0], up[0], 0, 0, right[1], up[1], 0, 0, right[2], up[2], 0, 0, 0, 0, 0, 1}};
}

static void freeze_layer(dxf_drawing *drawing, dxf_text name) {
    size_t index = 0;
    if (kwi_dxf_find_name(&drawing->layer_names, name, &index)) {
        drawing->layers.items[index].frozen_in_viewport = true;
    }
}

/* By handle, in group 331 or in older files 341; or in R12 by name. */
static void freeze_layers(dxf_drawing *drawing, const dxf_record *viewport) {
    for (const dxf_group *group = viewport->fields.begin; group < viewport->fields.end; group++) {
        if (group->code == 331 || group->code == 341) {
            const dxf_record layer =
                kwi_dxf_by_handle(&drawing->catalog, DXF_LAYER_RECORD, group->text);
            freeze_layer(drawing, kwi_dxf_text(layer.fields, 2, ""));
        }
    }
    dxf_fields data = kwi_dxf_section(viewport->extras, 1001, "ACAD");
    for (dxf_fields name; kwi_dxf_next_part(&data, 1003, &name);) {
        freeze_layer(drawing, name.begin->text);
    }
}

static const kw_curve *curve_of_handle(const dxf_items *items, uint64_t handle) {
    for (size_t i = 0; i < items->count; i++) {
        const dxf_item *item = &items->items[i];
        if (item->handle == handle && item->kind == DXF_CURVE) {
            return item->curve;
        }
        if (item->handle == handle && item->kind == DXF_FIGURE && item->figure->content.count) {
            return curve_of_handle(&item->figure->content, handle);
        }
    }
    return NULL;
}

static bool add_corner(void *user, const kw_vertex *vertex) {
    return kwi_dxf_push_point(user, vertex->point, NULL) == KW_OK;
}

/* A clip is a polygon, so a round border gets chords, within a millionth of its size. */
static kw_status follow_border(const kw_curve *border, dxf_numbers *corners, kw_error *error) {
    double low[3], high[3];
    kw_curve_bounds(border, low, high);
    kw_measure_options options = {.size = sizeof options,
                                  .tolerance = 1e-6 * kwi_distance3(low, high)};
    for (int tries = 0; tries < 4; tries++) {
        corners->count = 0;
        const kw_status status = kw_curve_polyline(border, &options, add_corner, corners, error);
        KWI_TRY(status == KW_ERROR_CANCELLED ? KWI_NO_MEMORY(error) : status);
        if (corners->count / 3 <= KW_MAX_CLIP_POINTS) {
            break;
        }
        options.tolerance *= 10;
    }
    return KW_OK;
}

kw_status kwi_dxf_open_viewport(dxf_drawing *drawing, const dxf_block *sheet, size_t viewport,
                                dxf_model_view *view, dxf_numbers *corners) {
    const dxf_record *record = sheet->viewports.items[viewport].record;
    const camera seen = read_camera(record);
    const double width = kwi_dxf_number(record->fields, 40, 0);
    const double height = kwi_dxf_number(record->fields, 41, 0), scale = height / seen.height;
    double center[3];
    kwi_dxf_point(record->fields, 10, center);

    dxf_transform placed = kwi_dxf_identity(), flat = flatten_along(seen.direction);
    kwi_dxf_translate(&placed, center[0], center[1], 0);
    kwi_dxf_scale(&placed, (const double[3]){scale, scale, scale});
    kwi_dxf_translate(&placed, -seen.center[0], -seen.center[1], 0);
    kwi_dxf_rotate(&placed, seen.twist);
    kwi_dxf_translate(&flat, -seen.target[0], -seen.target[1], -seen.target[2]);
    if (!drawing->reader->options.all_layers && drawing->reader->options.layer_count == 0) {
        freeze_layers(drawing, record);
    }
    const uint64_t handle = seen.flags & CLIPPED ? kwi_dxf_handle(record->fields, 340) : 0;
    const kw_curve *border = handle ? curve_of_handle(&sheet->items, handle) : NULL;
    *view =
        (dxf_model_view){kwi_dxf_compose(&placed, &flat), scale, seen.flags & PERSPECTIVE, !border};
    if (border) {
        return follow_border(border, corners, drawing->error);
    }
    corners->count = 0;
    for (int side = -1; side <= 1; side += 2) {
        const double corner[3] = {center[0] + side * width / 2, center[1] + side * height / 2, 0};
        KWI_TRY(kwi_dxf_push_point(corners, corner, drawing->error));
    }
    return kwi_dxf_complete_rectangle(corners, drawing->error);
}
