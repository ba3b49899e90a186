/* Fills. Each row of pixels is crossed by scanlines, along which the rule is applied exactly.
 *
 * A renderer applies the rule to a pixel's mean winding number instead. The two differ only where
 * loops cross or overlap, and there a correct drawing may have either. */
#include "cpu/reference/outline.h"
#include "cpu/scene/hatches.h"

enum {
    SCANLINES = 32 /* a row. They misplace an edge by half their spacing at most */
};

typedef struct crossing {
    double x; /* first, to sort by */
    int rise;
} crossing;

/* Sums over a row's scanlines, as differences from the pixel before. */
typedef struct cell {
    double coverage, winding, slack;
} cell;

typedef struct fill_scan {
    kwi_marks *marks;
    kw_fill_rule rule;
    kwi_outline edges; /* in pixels from the top left corner, and by their tops */
    KWI_ARRAY(const kwi_outline_edge *) active;
    crossing *crossings;
    cell *cells;
    int first, end; /* the columns of those */
} fill_scan;

static double top_of(const kwi_outline_edge *edge) {
    return kwi_min(edge->ends[0][1], edge->ends[1][1]) - edge->tolerance;
}

static int compare_tops(const void *one, const void *other) {
    return kwi_compare_doubles(&(double){top_of(one)}, &(double){top_of(other)});
}

static bool is_inside(const fill_scan *scan, int winding) {
    return scan->rule == KW_EVEN_ODD ? winding % 2 != 0 : winding != 0;
}

static void add_scanline(fill_scan *scan, double y) {
    size_t count = 0;
    for (size_t i = 0; i < scan->active.count; i++) {
        const double *a = scan->active.items[i]->ends[0], *b = scan->active.items[i]->ends[1];
        const int rise = (b[1] > y) - (a[1] > y);
        if (rise != 0) {
            const double x = a[0] + (b[0] - a[0]) * ((y - a[1]) / (b[1] - a[1]));
            scan->crossings[count++] = (crossing){kwi_clamp(x, scan->first, scan->end), rise};
        }
    }
    qsort(scan->crossings, count, sizeof *scan->crossings, kwi_compare_doubles);
    int winding = 0;
    for (const crossing *at = scan->crossings; at < scan->crossings + count; at++) {
        const int change = is_inside(scan, winding + at->rise) - is_inside(scan, winding);
        const double past = at->x - floor(at->x);
        cell *own = scan->cells + ((int)at->x - scan->first);
        winding += at->rise;
        own[0].coverage += change * (1 - past) / SCANLINES;
        own[1].coverage += change * past / SCANLINES;
        own[0].winding += at->rise * (1 - past) / SCANLINES;
        own[1].winding += at->rise * past / SCANLINES;
    }
}

/* Narrows `shares` of the edge to those whose coordinate is near the unit interval from `low`. */
static void narrow(const kwi_outline_edge *edge, int axis, double low, double shares[2]) {
    const double from = edge->ends[0][axis], way = edge->ends[1][axis] - from;
    const double one = low - edge->tolerance - from, other = low + 1 + edge->tolerance - from;
    if (way != 0) {
        shares[0] = kwi_max(shares[0], kwi_min(one / way, other / way));
        shares[1] = kwi_min(shares[1], kwi_max(one / way, other / way));
    } else if (one > 0 || other < 0) {
        shares[1] = -1;
    }
}

/* An edge that moves by d sweeps d times its length. */
static void add_slack(fill_scan *scan, const kwi_outline_edge *edge, int row) {
    const double *a = edge->ends[0], *b = edge->ends[1];
    const double sweep = kwi_length2(b[0] - a[0], b[1] - a[1]) * edge->tolerance +
                         fabs(b[0] - a[0]) * 0.5 / SCANLINES;
    double in_row[2] = {0, 1};
    narrow(edge, 1, row, in_row);
    const double one = a[0] + in_row[0] * (b[0] - a[0]), other = a[0] + in_row[1] * (b[0] - a[0]);
    const int first = (int)kwi_clamp(kwi_min(one, other) - edge->tolerance, scan->first, scan->end);
    const int end =
        (int)kwi_clamp(kwi_max(one, other) + edge->tolerance + 1, scan->first, scan->end);
    for (int x = first; x < end && in_row[0] < in_row[1]; x++) {
        double shares[2] = {in_row[0], in_row[1]};
        narrow(edge, 0, x, shares);
        scan->cells[x - scan->first].slack += sweep * kwi_max(shares[1] - shares[0], 0);
    }
}

static void keep_runs(fill_scan *scan, int row) {
    kwi_marks *marks = scan->marks;
    double coverage = 0, winding = 0;
    kwi_fill_run *last = NULL;
    for (int x = scan->first; x < scan->end; x++) {
        const cell *own = &scan->cells[x - scan->first];
        coverage += own->coverage;
        winding += own->winding;
        const double by_mean =
            scan->rule == KW_EVEN_ODD ? fabs(remainder(winding, 2)) : kwi_min(fabs(winding), 1);
        const kwi_fill_run run = {(uint32_t)marks->paints.count - 1,
                                  row,
                                  x,
                                  x + 1,
                                  (float)coverage,
                                  (float)kwi_max(kwi_min(coverage, by_mean) - own->slack, 0),
                                  (float)kwi_min(kwi_max(coverage, by_mean) + own->slack, 1)};
        if (last && last->coverage == run.coverage && last->least == run.least &&
            last->most == run.most) {
            last->end++;
        } else if (run.most < 1e-6F) { /* the rounding of sums that cancel */
            last = NULL;
        } else if (KWI_PUSH(marks->runs, run)) {
            last = &marks->runs.items[marks->runs.count - 1];
        } else {
            marks->out_of_memory = true;
            return;
        }
    }
}

static void scan_rows(fill_scan *scan) {
    const int height = scan->marks->canvas->frame->projection.height;
    const kwi_outline_edge *next = scan->edges.items, *end = next + scan->edges.count;
    for (int row = (int)kwi_clamp(top_of(next), 0, height);
         row < height && (next < end || scan->active.count); row++) {
        while (next < end && top_of(next) < row + 1) {
            scan->active.items[scan->active.count++] = next++;
        }
        memset(scan->cells, 0, (size_t)(scan->end - scan->first + 2) * sizeof *scan->cells);
        for (int line = 0; line < SCANLINES; line++) {
            add_scanline(scan, row + (line + 0.5) / SCANLINES);
        }
        size_t kept = 0;
        for (size_t i = 0; i < scan->active.count; i++) {
            const kwi_outline_edge *edge = scan->active.items[kept] = scan->active.items[i];
            if (edge->tolerance > 0) {
                add_slack(scan, edge, row);
            }
            kept += kwi_max(edge->ends[0][1], edge->ends[1][1]) + edge->tolerance > row + 1;
        }
        scan->active.count = kept;
        keep_runs(scan, row);
    }
}

/* A point of the plane is a A + b B + c O, in its axes and its origin as they are projected. Its
 * depth is then linear in the pixel, by Cramer's rule. */
static void find_depths(const kwi_projection *projection, const kwi_fill_item *item,
                        double depths[3]) {
    const double *given[3] = {item->axes[0], item->axes[1], item->origin};
    double pixels[3][3], own[3], minor[3], volume = 0;
    for (int i = 0; i < 3; i++) {
        double point[4] = {given[i][0], given[i][1], given[i][2], i == 2};
        kwi_project(projection, point, point);
        memcpy(pixels[i], (const double[3]){point[0], point[1], point[3]}, sizeof pixels[i]);
        own[i] = point[2];
    }
    memset(depths, 0, sizeof(double[3]));
    for (int i = 0; i < 3; i++) {
        kwi_cross3(pixels[(i + 1) % 3], pixels[(i + 2) % 3], minor);
        volume = kwi_dot3(minor, pixels[i]);
        for (int c = 0; c < 3 && volume != 0; c++) {
            depths[c] += own[i] * minor[c] / volume;
        }
    }
    depths[2] -= (depths[0] * projection->width + depths[1] * projection->height) / 2;
}

static void add_area(kwi_marks *marks, const kwi_fill_item *item, const kwi_frustum *frustum,
                     kwi_fill_paint paint) {
    const kwi_projection *projection = &marks->canvas->frame->projection;
    fill_scan scan = {.marks = marks, .rule = item->fill.rule, .first = projection->width};
    find_depths(projection, item, paint.depths);
    bool made = kwi_outline_make(&scan.edges, marks->canvas, item, frustum);
    for (size_t i = 0; i < 2 * scan.edges.count; i++) {
        double *point = scan.edges.items[i / 2].ends[i % 2];
        const double reach = marks->canvas->tolerance + 1;
        point[0] += projection->width / 2.0;
        point[1] += projection->height / 2.0;
        scan.first = (int)kwi_clamp(point[0] - reach, 0, scan.first);
        scan.end = (int)kwi_clamp(point[0] + reach, scan.end, projection->width);
    }
    if (made && scan.edges.count && scan.first < scan.end) {
        qsort(scan.edges.items, scan.edges.count, sizeof *scan.edges.items, compare_tops);
        scan.crossings = kwi_allocate(scan.edges.count, sizeof *scan.crossings);
        scan.cells = kwi_allocate((size_t)(scan.end - scan.first) + 2, sizeof *scan.cells);
        made = scan.crossings && scan.cells && KWI_PUSH(marks->paints, paint) &&
               KWI_RESERVE(scan.active, scan.edges.count); /* NOLINT(bugprone-sizeof-expression) */
        if (made) {
            scan_rows(&scan);
        }
    }
    marks->out_of_memory |= !made;
    free(scan.crossings);
    free(scan.cells);
    KWI_RELEASE(scan.active);
    KWI_RELEASE(scan.edges);
}

static void add_lines(kwi_marks *marks, const kwi_fill_item *item, double farthest,
                      uint32_t stroke) {
    const kw_fill *fill = &item->fill;
    marks->hatch_item =
        (kwi_curve_item){.width = fill->width, .color = fill->color, .has_color = fill->has_color};
    marks->style = (kwi_chord){.item = &marks->hatch_item, .stroke = stroke};
    kwi_projection front = marks->canvas->frame->projection;
    front.farthest = farthest;
    const kwi_frustum frustum =
        kwi_projection_frustum(&front, kwi_marks_radius(marks) + marks->canvas->tolerance + 1);
    kwi_outline outline = {0};
    marks->out_of_memory |= !kwi_outline_make(&outline, marks->canvas, item, &frustum);
    for (size_t i = 0; outline.count && i < fill->hatch_count && !marks->out_of_memory; i++) {
        kwi_marks_add_hatch(marks, &outline, &fill->hatches[i], fill->rule);
    }
    KWI_RELEASE(outline);
}

void kwi_marks_add_fill(kwi_marks *marks, const kwi_fill_item *item, uint32_t stroke) {
    const kwi_frame *frame = marks->canvas->frame;
    const kwi_hatch_look look =
        item->fill.hatches ? kwi_hatch_look_of(item, &KWI_IDENTITY, &frame->projection, frame)
                           : (kwi_hatch_look){-INFINITY, 1};
    kwi_projection back = frame->projection;
    if (look.cut_depth < back.farthest) {
        back.nearest = kwi_max(back.nearest, look.cut_depth);
        const kwi_frustum frustum = kwi_projection_frustum(&back, marks->canvas->tolerance + 1);
        add_area(marks, item, &frustum,
                 (kwi_fill_paint){.stroke = stroke,
                                  .color = kwi_fill_color(&item->fill, frame),
                                  .is_mask = item->fill.is_mask,
                                  .strength = look.tint});
    }
    if (look.cut_depth > frame->projection.nearest) {
        add_lines(marks, item, kwi_min(look.cut_depth, frame->projection.farthest), stroke + 1);
    }
}
