/* MLINE: parallel lines, with the caps, joints and fill of their style. Each vertex says, for each
 * line, how far along its mitre that starts, and then where it has ink on the way to the next. */
#include "cpu/base/vector.h"
#include "io/dxf/figures/figures.h"
#include "io/dxf/figures/fills.h"

#include <knotwork/make.h>

enum {
    MAX_LINES = 16 /* as in AutoCAD */
};

/* The entity's group 71. */
enum {
    CLOSED = 2,
    NO_START_CAP = 4,
    NO_END_CAP = 8,
};

/* The style's group 70. The three for the end are four bits higher than those for the start. */
enum {
    FILLED = 1,
    JOINTS = 2,
    SQUARE_CAP = 16,
    INNER_ARCS = 32,
    ROUND_CAP = 64,
};

typedef struct vertex {
    double direction[3];
    double points[MAX_LINES][3];
    dxf_fields lines[MAX_LINES];
} vertex;

typedef struct mline {
    dxf_drawing *drawing;
    KWI_ARRAY(vertex) vertices;
    size_t line_count, side_count;
    size_t by_offset[MAX_LINES]; /* the lines, from one outer one to the other */
    dxf_fields style;
} mline;

static kw_status read_vertices(mline *work, dxf_fields entity) {
    work->line_count = MAX_LINES;
    for (dxf_fields part; kwi_dxf_next_part(&entity, 11, &part);) {
        vertex made;
        double position[3], mitre[3];
        kwi_dxf_point(part, 11, position);
        kwi_dxf_point(part, 12, made.direction);
        kwi_dxf_point(part, 13, mitre);
        size_t count = 0;
        for (; count < MAX_LINES && kwi_dxf_next_part(&part, 74, &made.lines[count]); count++) {
            made.lines[count].end = kwi_dxf_find(made.lines[count], 75);
            for (int c = 0; c < 3; c++) {
                made.points[count][c] =
                    position[c] + kwi_dxf_number(made.lines[count], 41, 0) * mitre[c];
            }
        }
        work->line_count = kwi_min_size(work->line_count, count);
        if (!KWI_PUSH(work->vertices, made)) {
            return KWI_NO_MEMORY(work->drawing->error);
        }
    }
    return work->vertices.count > 1 && work->line_count > 0
               ? KW_OK
               : KWI_FAIL(work->drawing->error, KW_ERROR_FORMAT,
                          "it needs two vertices, each with its lines (group 74)");
}

static void sort_lines(mline *work) {
    const dxf_fields *lines = work->vertices.items[0].lines;
    for (size_t i = 0; i < work->line_count; i++) {
        size_t place = i;
        for (; place > 0 && kwi_dxf_number(lines[work->by_offset[place - 1]], 41, 0) >
                                kwi_dxf_number(lines[i], 41, 0);
             place--) {
            work->by_offset[place] = work->by_offset[place - 1];
        }
        work->by_offset[place] = i;
    }
}

static const double *point_at(const mline *work, size_t index, size_t rank) {
    return work->vertices.items[index < work->vertices.count ? index : 0]
        .points[work->by_offset[rank]];
}

static kw_status add_fill(mline *work) {
    dxf_drawing *drawing = work->drawing;
    dxf_fill *fill = NULL;
    KWI_TRY(kwi_dxf_start_fill(drawing, DXF_AREA, &fill));
    fill->rule = KW_NONZERO;
    for (size_t i = 0; i < work->side_count; i++) {
        drawing->points.count = 0;
        for (size_t corner = 0; corner < 4; corner++) {
            const double *point = point_at(work, i + (corner == 1 || corner == 2),
                                           corner < 2 ? 0 : work->line_count - 1);
            KWI_TRY(kwi_dxf_push_point(&drawing->points, point, drawing->error));
        }
        KWI_TRY(kwi_dxf_add_path(drawing, true, NULL));
        KWI_TRY(kwi_dxf_close_loop(drawing));
    }
    return KW_OK;
}

/* After the offset, the distances say by turns where ink starts and where it stops. */
static kw_status add_side(mline *work, size_t index, size_t line) {
    const vertex *at = &work->vertices.items[index];
    const double *next = work->vertices.items[(index + 1) % work->vertices.count].points[line];
    dxf_numbers *distances = &work->drawing->knots;
    KWI_TRY(kwi_dxf_gather_numbers(at->lines[line], 41, distances, work->drawing->error));
    for (size_t i = 1; i < distances->count; i += 2) {
        const bool stops = i + 1 < distances->count;
        double from[3], to[3];
        for (int c = 0; c < 3; c++) {
            from[c] = at->points[line][c] + distances->items[i] * at->direction[c];
            to[c] =
                stops ? at->points[line][c] + distances->items[i + 1] * at->direction[c] : next[c];
        }
        KWI_TRY(kwi_dxf_add_line(work->drawing, from, to, NULL));
    }
    return KW_OK;
}

/* A half circle from a line to its mirror among the lines, on the side of `outward`. */
static kw_status add_round_cap(mline *work, size_t index, size_t rank, const double outward[3]) {
    const double *one = point_at(work, index, rank);
    const double *other = point_at(work, index, work->line_count - 1 - rank);
    double center[3], a[3], normal[3], b[3];
    for (int c = 0; c < 3; c++) {
        center[c] = (one[c] + other[c]) / 2;
        a[c] = one[c] - center[c];
    }
    kwi_cross3(a, outward, normal);
    if (kwi_normalize3(normal) == 0) {
        return KW_OK;
    }
    kwi_cross3(normal, a, b);
    kw_curve *curve = NULL;
    KWI_TRY(kw_curve_make_elliptic_arc(center, a, b, 0, 180, &curve, work->drawing->error));
    return kwi_dxf_add_curve(work->drawing, curve, NULL);
}

static kw_status add_joint(mline *work, size_t index) {
    return kwi_dxf_add_line(work->drawing, point_at(work, index, 0),
                            point_at(work, index, work->line_count - 1), NULL);
}

static kw_status add_cap(mline *work, bool at_end) {
    const unsigned flags = kwi_dxf_flags(work->style) >> (at_end ? 4U : 0U);
    const size_t index = at_end ? work->vertices.count - 1 : 0;
    double outward[3];
    for (int c = 0; c < 3; c++) {
        outward[c] = work->vertices.items[index - at_end].direction[c] * (at_end ? 1 : -1);
    }
    KWI_TRY(flags & SQUARE_CAP ? add_joint(work, index) : KW_OK);
    for (size_t rank = 0; 2 * rank + 1 < work->line_count; rank++) {
        if (flags & (rank == 0 ? ROUND_CAP : INNER_ARCS)) {
            KWI_TRY(add_round_cap(work, index, rank, outward));
        }
    }
    return KW_OK;
}

/* A style's BYLAYER, like its BYBLOCK, leaves the entity's own value. */
static kw_status take_style(dxf_drawing *drawing, dxf_fields fields, dxf_properties own) {
    dxf_properties *properties = &drawing->entity.properties;
    *properties = own;
    const int color = kwi_dxf_color(fields, 62, 420);
    int line_type = DXF_BY_LAYER;
    KWI_TRY(kwi_dxf_line_type_index(&drawing->line_types, kwi_dxf_text(fields, 6, ""), &line_type,
                                    drawing->error));
    properties->color = color == DXF_BY_LAYER ? own.color : color;
    properties->line_type = line_type == DXF_BY_LAYER ? own.line_type : line_type;
    return KW_OK;
}

static kw_status add_mline(mline *work, dxf_fields entity) {
    dxf_drawing *drawing = work->drawing;
    const dxf_properties own = drawing->entity.properties;
    const unsigned flags = (unsigned)kwi_dxf_integer(entity, 71, 0);
    KWI_TRY(read_vertices(work, entity));
    sort_lines(work);
    work->side_count = work->vertices.count - !(flags & CLOSED);
    if (kwi_dxf_flags(work->style) & FILLED) {
        KWI_TRY(take_style(drawing, (dxf_fields){work->style.begin, kwi_dxf_find(work->style, 49)},
                           own));
        KWI_TRY(add_fill(work));
    }
    dxf_fields styles = work->style;
    for (size_t line = 0; line < work->line_count; line++) {
        dxf_fields style = kwi_dxf_no_fields();
        (void)kwi_dxf_next_part(&styles, 49, &style);
        KWI_TRY(take_style(drawing, style, own));
        for (size_t i = 0; i < work->side_count; i++) {
            KWI_TRY(add_side(work, i, line));
        }
    }
    drawing->entity.properties = own;
    for (size_t i = !(flags & CLOSED); i < work->side_count; i++) {
        KWI_TRY(kwi_dxf_flags(work->style) & JOINTS ? add_joint(work, i) : KW_OK);
    }
    KWI_TRY(flags & (CLOSED | NO_START_CAP) ? KW_OK : add_cap(work, false));
    return flags & (CLOSED | NO_END_CAP) ? KW_OK : add_cap(work, true);
}

kw_status kwi_dxf_build_mline(dxf_drawing *drawing, dxf_record entity) {
    mline work = {
        .drawing = drawing,
        .style = kwi_dxf_style_of(&drawing->catalog, DXF_MLINE_STYLE, entity.fields, 2).fields};
    const kw_status status = add_mline(&work, entity.fields);
    free(work.vertices.items);
    return status;
}
