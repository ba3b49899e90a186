/* Arrowheads: the drawing's own block of that name, or else one of AutoCAD's standard shapes. */
#include "cpu/base/vector.h"
#include "io/dxf/figures/dimension_style.h"
#include "io/dxf/figures/fills.h"

typedef enum shape {
    FILLED_PATH,
    CLOSED_PATH,
    OPEN_PATH,
    FILLED_CIRCLE, /* of the radius in the first number */
    OPEN_CIRCLE,
    NO_SHAPE,
} shape;

/* With the tip at the origin, and 1 long. The first is the default. */
static const struct {
    const char *name;
    shape shape;
    size_t count;
    double points[8];
} standard[] = {
    {"ClosedFilled", FILLED_PATH, 3, {-1, 1.0 / 6, 0, 0, -1, -1.0 / 6}},
    {"ClosedBlank", CLOSED_PATH, 3, {-1, 1.0 / 6, 0, 0, -1, -1.0 / 6}},
    {"Closed", CLOSED_PATH, 3, {-1, 1.0 / 6, 0, 0, -1, -1.0 / 6}},
    {"Open", OPEN_PATH, 3, {-1, 1.0 / 6, 0, 0, -1, -1.0 / 6}},
    {"Open30", OPEN_PATH, 3, {-1, 0.26795, 0, 0, -1, -0.26795}},
    {"Open90", OPEN_PATH, 3, {-0.5, 0.5, 0, 0, -0.5, -0.5}},
    {"Oblique", OPEN_PATH, 2, {-0.5, -0.5, 0.5, 0.5}},
    {"ArchTick", FILLED_PATH, 4, {-0.447, -0.553, 0.553, 0.447, 0.447, 0.553, -0.553, -0.447}},
    {"BoxFilled", FILLED_PATH, 4, {-0.5, -0.5, 0.5, -0.5, 0.5, 0.5, -0.5, 0.5}},
    {"BoxBlank", CLOSED_PATH, 4, {-0.5, -0.5, 0.5, -0.5, 0.5, 0.5, -0.5, 0.5}},
    {"DatumFilled", FILLED_PATH, 3, {0, 0.57735, -1, 0, 0, -0.57735}},
    {"DatumBlank", CLOSED_PATH, 3, {0, 0.57735, -1, 0, 0, -0.57735}},
    {"Dot", FILLED_CIRCLE, 0, {0.5}},
    {"DotSmall", FILLED_CIRCLE, 0, {0.125}},
    {"DotBlank", OPEN_CIRCLE, 0, {0.5}},
    {"Origin", OPEN_CIRCLE, 0, {0.5}},
    {"Small", OPEN_CIRCLE, 0, {0.25}},
    {"None", NO_SHAPE, 0, {0}},
};

static kw_status add_standard(dxf_drawing *drawing, dxf_text name, const dxf_transform *plane) {
    if (name.length > 0 && name.start[0] == '_') {
        name = (dxf_text){name.start + 1, name.length - 1};
    }
    size_t i = KWI_COUNT_OF(standard) - 1;
    while (i > 0 && !kwi_dxf_is(name, standard[i].name)) {
        i--;
    }
    const shape kind = standard[i].shape;
    const bool is_filled = kind == FILLED_PATH || kind == FILLED_CIRCLE;
    dxf_fill *fill = NULL;
    KWI_TRY(is_filled ? kwi_dxf_start_fill(drawing, DXF_INK, &fill) : KW_OK);
    if (kind == FILLED_CIRCLE || kind == OPEN_CIRCLE) {
        KWI_TRY(kwi_dxf_add_circle(drawing, standard[i].points[0], plane));
    } else if (kind != NO_SHAPE) {
        KWI_TRY(kwi_dxf_add_flat_path(drawing, standard[i].points, NULL, standard[i].count,
                                      kind != OPEN_PATH, plane));
    }
    return is_filled ? kwi_dxf_close_loop(drawing) : KW_OK;
}

kw_status kwi_dxf_add_arrowhead(dxf_drawing *drawing, dxf_text name, double size,
                                const dxf_transform *tip) {
    if (!(size > 0)) {
        return KW_OK;
    }
    dxf_transform plane = *tip;
    kwi_dxf_scale(&plane, (const double[3]){size, size, size});
    const int line_type = drawing->entity.properties.line_type;
    drawing->entity.properties.line_type = DXF_DEFAULT;
    size_t block = 0;
    const kw_status status = kwi_dxf_find_drawn_block(drawing, name, &block)
                                 ? kwi_dxf_add_symbol(drawing, block, &plane)
                                 : add_standard(drawing, name, &plane);
    drawing->entity.properties.line_type = line_type;
    return status;
}

kw_status kwi_dxf_add_arrowhead_at(dxf_drawing *drawing, dxf_text name, double size,
                                   const dxf_transform *plane, const kw_curve *leader) {
    double domain[2], start[3], next[3], direction[3];
    kw_curve_domain(leader, domain);
    KWI_TRY(kw_curve_evaluate(leader, domain[0], start, drawing->error));
    KWI_TRY(kw_curve_evaluate(leader, domain[0] + 1e-4 * (domain[1] - domain[0]), next,
                              drawing->error));
    kwi_subtract3(start, next, direction);
    dxf_transform tip = *plane;
    memcpy(tip.m + 12, start, sizeof start);
    return kwi_dxf_turn_to(&tip, direction) ? kwi_dxf_add_arrowhead(drawing, name, size, &tip)
                                            : KW_OK;
}
