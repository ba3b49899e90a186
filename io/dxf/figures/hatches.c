/* HATCH as a fill: which of its loops count, and its pattern or its colour. */
#include "cpu/base/vector.h"
#include "io/dxf/figures/figures.h"
#include "io/dxf/figures/fills.h"

#include <knotwork/reshape.h>

/* Group 92. */
enum {
    EXTERNAL = 1,
    TEXT_BOX = 8,
    OUTERMOST = 16,
};

enum {
    MAX_EDGES_SEARCHED = 256 /* for one that goes on from the last; it bounds the time */
};

static unsigned flags_of(dxf_fields boundary) {
    return (unsigned)kwi_dxf_integer(boundary, 92, 0);
}

/* The flags that a loop needs one of, by the hatch's style; or 0 if every loop counts. Some
 * writers flag none. */
static unsigned needed_flags(dxf_fields entity) {
    const int style = kwi_dxf_integer(entity, 75, 0);
    const unsigned needed = style == 2 ? EXTERNAL : EXTERNAL | OUTERMOST;
    bool has_external = false;
    dxf_fields boundaries = kwi_dxf_hatch_boundaries(entity);
    for (dxf_fields boundary; kwi_dxf_next_part(&boundaries, 92, &boundary);) {
        has_external |= (flags_of(boundary) & (EXTERNAL | TEXT_BOX)) == EXTERNAL;
    }
    return has_external && (style == 1 || style == 2) ? needed : 0;
}

static void find_end(const kw_curve *curve, int end, double point[3]) {
    double domain[2];
    kw_curve_domain(curve, domain);
    kw_curve_evaluate(curve, domain[end], point, NULL);
}

/* How near an edge's nearer end is to a point, and whether that is its last. */
static double gap_to(const kw_curve *edge, const double point[3], bool *is_backward) {
    double start[3], end[3];
    find_end(edge, 0, start);
    find_end(edge, 1, end);
    *is_backward = kwi_distance3(end, point) < kwi_distance3(start, point);
    return kwi_distance3(*is_backward ? end : start, point);
}

/* Some writers list a loop's edges in any order and direction. An edge stays next unless another
 * is far nearer. */
static void chain_edges(kw_curve **edges, size_t count) {
    for (size_t i = 1; i < count; i++) {
        double start[3], end[3];
        bool is_backward = false, other_is_backward = false;
        find_end(edges[i - 1], 0, start);
        find_end(edges[i - 1], 1, end);
        double gap = gap_to(edges[i], end, &is_backward);
        const double slack = 1e-4 * kwi_distance3(start, end);
        for (size_t j = i + 1; gap > slack && j < count && j < i + MAX_EDGES_SEARCHED; j++) {
            const double other_gap = gap_to(edges[j], end, &other_is_backward);
            if (other_gap < gap / 100) {
                kw_curve *nearer = edges[j];
                memmove((void *)(edges + i + 1), (void *)(edges + i), (j - i) * sizeof(kw_curve *));
                edges[i] = nearer;
                gap = other_gap;
                is_backward = other_is_backward;
            }
        }
        if (is_backward) {
            kw_curve_reverse(edges[i]);
        }
    }
}

/* `is_plain` if a plain reading has the loops for this fill. */
static kw_status add_loops(dxf_drawing *drawing, dxf_fields entity, const dxf_transform *plane,
                           dxf_fill *fill, bool is_plain) {
    const unsigned needed = needed_flags(entity);
    dxf_fields boundaries = kwi_dxf_hatch_boundaries(entity);
    for (dxf_fields boundary; kwi_dxf_next_part(&boundaries, 92, &boundary);) {
        drawing->entity.plain_curves = 1;
        KWI_TRY(kwi_dxf_add_boundary(drawing, boundary, plane));
        is_plain &= drawing->entity.plain_curves > 0; /* a loop of one vertex loses it the hatch */
        drawing->entity.plain_curves = 0;
        const unsigned flags = flags_of(boundary);
        if ((needed && !(flags & needed)) || (needed == EXTERNAL && (flags & TEXT_BOX))) {
            kwi_dxf_drop_loop(drawing);
            continue;
        }
        const size_t first = fill->curves.count;
        KWI_TRY(kwi_dxf_close_loop(drawing));
        if (fill->curves.count > first) {
            chain_edges(fill->curves.items + first, fill->curves.count - first);
        }
    }
    dxf_items *items = kwi_dxf_current_items(drawing);
    items->items[items->count - 1].plain_curves *= is_plain;
    return KW_OK;
}

/* The file's lines are already turned and scaled. */
static kw_status add_pattern(dxf_drawing *drawing, dxf_fields entity, const dxf_transform *plane,
                             dxf_fill *fill) {
    dxf_fields pattern = {kwi_dxf_find(entity, 78), entity.end};
    for (dxf_fields line; kwi_dxf_next_part(&pattern, 53, &line);) {
        dxf_dashes dashes;
        KWI_TRY(kwi_dxf_read_dashes(line, &dashes, drawing->error));
        kw_hatch hatch = {.offset = {kwi_dxf_number(line, 45, 0), kwi_dxf_number(line, 46, 0)},
                          .dash = dashes.lengths,
                          .dash_count = dashes.count};
        kwi_sincos_degrees(line.begin->number, &hatch.direction[1], &hatch.direction[0]);
        for (int c = 0; c < 2; c++) {
            hatch.origin[c] = kwi_dxf_number(line, 43 + c, 0) + dashes.start * hatch.direction[c];
        }
        kwi_dxf_move_hatch(plane, &hatch);
        if (!dashes.is_blank && !KWI_PUSH(fill->hatches, hatch)) {
            free(dashes.lengths);
            return KWI_NO_MEMORY(drawing->error);
        }
    }
    return fill->hatches.count <= KW_MAX_HATCHES
               ? KW_OK
               : KWI_FAIL(drawing->error, KW_ERROR_FORMAT,
                          "its pattern has %zu lines, past the limit of %d", fill->hatches.count,
                          KW_MAX_HATCHES);
}

/* The mean of a gradient's colours, or `otherwise`. */
static int mean_color(dxf_fields entity, int otherwise) {
    unsigned sums[3] = {0}, count = 0;
    for (dxf_fields stop; count < 2 && kwi_dxf_next_part(&entity, 463, &stop); count++) {
        const int color = kwi_dxf_color(stop, 63, 421);
        for (unsigned c = 0; c < 3; c++) {
            sums[c] += color >= 0 ? (unsigned)color >> 8 * c & 0xffU : 0xffU;
        }
    }
    return count ? (int)(sums[2] / count << 16 | sums[1] / count << 8 | sums[0] / count)
                 : otherwise;
}

/* A pattern may have a colour behind it. */
static kw_status add_background(dxf_drawing *drawing, dxf_record entity,
                                const dxf_transform *plane) {
    const dxf_fields data = kwi_dxf_section(entity.extras, 1001, "HATCHBACKGROUNDCOLOR");
    const int color = kwi_dxf_packed_color(data, 1071, DXF_DEFAULT);
    if (color < 0) {
        return KW_OK;
    }
    const int own = drawing->entity.properties.color;
    dxf_fill *fill = NULL;
    drawing->entity.properties.color = color;
    KWI_TRY(kwi_dxf_start_fill(drawing, DXF_AREA, &fill));
    drawing->entity.properties.color = own;
    return add_loops(drawing, entity.fields, plane, fill, false);
}

kw_status kwi_dxf_build_hatch(dxf_drawing *drawing, dxf_record entity) {
    const dxf_fields fields = entity.fields;
    const dxf_transform plane = kwi_dxf_hatch_plane(fields);
    const bool is_gradient = kwi_dxf_integer(fields, 450, 0) == 1;
    const bool is_solid = is_gradient || (kwi_dxf_flags(fields) & 1U) ||
                          kwi_dxf_is(kwi_dxf_text(fields, 2, ""), "SOLID");
    if (is_gradient) {
        drawing->entity.properties.color = mean_color(fields, drawing->entity.properties.color);
        kwi_dxf_omit(&drawing->entity, DXF_NO_GRADIENT);
    }
    if (!is_solid && !kwi_dxf_has(fields, 53)) { /* it only names its pattern */
        KWI_TRY(kwi_dxf_add_omission(drawing, DXF_NO_PATTERN));
    }
    dxf_fill *fill = NULL;
    KWI_TRY(is_solid ? KW_OK : add_background(drawing, entity, &plane));
    KWI_TRY(kwi_dxf_start_fill(drawing, DXF_AREA, &fill));
    KWI_TRY(add_loops(drawing, fields, &plane, fill, true));
    KWI_TRY(is_solid ? KW_OK : add_pattern(drawing, fields, &plane, fill));
    if (!is_solid && fill->hatches.count == 0) {
        fill->loop_sizes.count = 0;
    }
    return KW_OK;
}
