/* Only the parity of crossings counts, so a border is a heap of segments that is never put in
 * order. It is closed as soon as the loose ends are joined two by two. */
#include "cpu/tessellate/contours/caps.h"

#include "cpu/spline/bezier.h"
#include "cpu/tessellate/contours/tracer.h"
#include "cpu/tessellate/tessellation.h"

enum {
    DEEPEST_HALVING = 48
};

#define THINNEST 0.01 /* pixels: within the rounding budget, so nothing thinner need be drawn */

typedef struct builder {
    kwi_caps *caps;
    kwi_tessellation *tessellation;
    const kwi_frame *frame;
    kwi_sections sections; /* for homogeneous pixels */
    bool out_of_memory;
    /* The cap in hand. Its segments are the last. */
    const kwi_instance *instance;
    kwi_pixel_gauge gauge;
    kwi_cap cap;
} builder;

static void add_segment(builder *work, const double start[3], const double end[3]) {
    const kwi_cap_segment segment = {
        {{start[0], start[1], start[2], 1}, {end[0], end[1], end[2], 1}}};
    work->out_of_memory |= !KWI_PUSH(work->caps->segments, segment);
}

/* A cubic is within 3/4 of its largest second difference of its chord. */
static void flatten(builder *work, double points[12], int depth) {
    double bend = 0;
    for (const double *point = points; point < points + 6; point += 3) {
        const double second[3] = {point[0] - 2 * point[3] + point[6],
                                  point[1] - 2 * point[4] + point[7],
                                  point[2] - 2 * point[5] + point[8]};
        bend = kwi_max(bend, 0.75 * kwi_length3(second));
    }
    const double tolerance = kwi_min(work->frame->curve_tolerance, 0.25);
    if (!(bend > kwi_gauge_length(&work->gauge, points, tolerance)) || depth == DEEPEST_HALVING ||
        kwi_gauge_rejects(&work->gauge, points, 0)) {
        add_segment(work, points, points + 9);
        return;
    }
    double first[12];
    kwi_bezier_split(3, 0.5, points, first, 3);
    flatten(work, first, depth + 1);
    flatten(work, points, depth + 1);
}

static int compare_ends(const void *one, const void *other) {
    return kwi_compare_doubles(&((const kwi_loose_end *)one)->height,
                               &((const kwi_loose_end *)other)->height);
}

/* Joins each end to the nearest within `reach`, and drops those from the list. */
static void join_within(builder *work, double reach) {
    kwi_loose_end *ends = work->caps->ends.items;
    const size_t count = work->caps->ends.count;
    work->caps->ends.count = 0;
    for (size_t i = 0; i < count; i++) {
        size_t nearest = i;
        double least = reach;
        for (size_t k = i + 1;
             ends[i].point && k < count && least > 0 && ends[k].height - ends[i].height <= least;
             k++) {
            const double distance =
                ends[k].point ? kwi_distance3(ends[i].point, ends[k].point) : INFINITY;
            nearest = distance <= least ? k : nearest;
            least = kwi_min(distance, least);
        }
        if (nearest != i) {
            if (least > 0) {
                add_segment(work, ends[i].point, ends[nearest].point);
            }
            ends[nearest].point = NULL;
        } else if (ends[i].point) {
            ends[work->caps->ends.count++] = ends[i];
        }
    }
}

/* Faces meet only to their file's tolerance. The nearest ends go first, from what rounding leaves
 * between two patches up to the size of record space. */
static void join_ends(builder *work) {
    qsort(work->caps->ends.items, work->caps->ends.count, sizeof(kwi_loose_end), compare_ends);
    for (int power = -48; work->caps->ends.count > 0 && power <= 8; power += 2) {
        join_within(work, ldexp(1, power));
    }
}

/* What the plane takes away is replaced by segments along it. Those are all on one line, so they
 * close the border whichever two ends each joins. */
static void clip(builder *work, const double plane[4]) {
    kwi_caps *caps = work->caps;
    const size_t first = work->cap.segments.first, count = caps->segments.count;
    if (!KWI_RESERVE(caps->segments, count + (count - first) / 2 + 1)) {
        work->out_of_memory = true;
        return;
    }
    kwi_cap_segment *items = caps->segments.items;
    size_t kept = first, crossings = 0;
    for (size_t i = first; i < count; i++) {
        kwi_cap_segment segment = items[i];
        const double sides[2] = {kwi_dot4(plane, segment.ends[0]),
                                 kwi_dot4(plane, segment.ends[1])};
        if ((sides[0] >= 0) != (sides[1] >= 0)) {
            const int out = sides[0] >= 0, nearer = fabs(sides[1]) < fabs(sides[0]);
            const double t = sides[nearer] / (sides[nearer] - sides[!nearer]);
            for (int c = 0; c < 4; c++) {
                items[count + crossings / 2].ends[crossings % 2][c] = segment.ends[out][c] =
                    items[i].ends[nearer][c] +
                    t * (items[i].ends[!nearer][c] - items[i].ends[nearer][c]);
            }
            crossings++;
        }
        if (sides[0] >= 0 || sides[1] >= 0) {
            items[kept++] = segment;
        }
    }
    memmove(items + kept, items + count, crossings / 2 * sizeof *items);
    caps->segments.count = kept + crossings / 2;
}

static void project_and_clip(builder *work) {
    kwi_caps *caps = work->caps;
    for (size_t i = 2 * work->cap.segments.first; i < 2 * caps->segments.count; i++) {
        double *end = caps->segments.items[i / 2].ends[i % 2];
        kwi_project(work->gauge.stored, end, end);
    }
    const kwi_frustum image =
        kwi_projection_frustum(&work->tessellation->projection, KWI_SURFACE_MARGIN);
    for (int i = KWI_PLANE_COUNT - 1; i >= 0; i--) {
        clip(work, image.planes[i]);
    }
    for (int i = 0; i < work->sections.count; i++) {
        if (i != work->cap.section) {
            clip(work, work->sections.planes[i]);
        }
    }
    work->cap.segments.end = caps->segments.count;
}

/* With u along the way that the depth changes, the rectangle reaches no depth that the cap does
 * not. False if the cap is too thin to draw. */
static bool fit_rectangle(builder *work) {
    kwi_cap *cap = &work->cap;
    const double *plane = work->sections.planes[cap->section], slope = hypot(plane[0], plane[1]);
    const double x = slope > 0 ? plane[0] / slope : 1, y = slope > 0 ? plane[1] / slope : 0;
    double low[2] = {INFINITY, INFINITY}, high[2] = {-INFINITY, -INFINITY}, depths[2] = {0};
    for (size_t i = 2 * cap->segments.first; i < 2 * cap->segments.end; i++) {
        double *end = work->caps->segments.items[i / 2].ends[i % 2];
        const double place[2] = {(x * end[0] + y * end[1]) / end[3],
                                 (x * end[1] - y * end[0]) / end[3]};
        depths[0] = place[0] < low[0] ? end[2] / end[3] : depths[0];
        depths[1] = place[0] > high[0] ? end[2] / end[3] : depths[1];
        for (int d = 0; d < 2; d++) {
            end[d] = place[d];
            low[d] = kwi_min(place[d], low[d]);
            high[d] = kwi_max(place[d], high[d]);
        }
    }
    const double sizes[2] = {high[0] - low[0], high[1] - low[1]};
    for (size_t i = 4 * cap->segments.first; i < 4 * cap->segments.end; i++) {
        double *place = &work->caps->segments.items[i / 4].ends[i / 2 % 2][i % 2];
        *place = (*place - low[i % 2]) / sizes[i % 2];
    }
    memcpy(cap->origin, (double[3]){x * low[0] - y * low[1], y * low[0] + x * low[1], depths[0]},
           sizeof cap->origin);
    memcpy(cap->sides,
           (double[6]){x * sizes[0], y * sizes[0], depths[1] - depths[0], -y * sizes[1],
                       x * sizes[1], 0},
           sizeof cap->sides);
    return sizes[0] > THINNEST && sizes[1] > THINNEST &&
           isfinite(sizes[0] + sizes[1] + cap->sides[0][2]);
}

/* The rectangle's sides turn from x toward y. The tangents do where the determinant of their X, Y
 * and W, with those of a point of the plane, is positive. */
static void find_tangents(builder *work, const double point[3]) {
    const kwi_sections sections = kwi_instance_sections(work->tessellation, work->instance);
    const double *plane = sections.planes[work->cap.section];
    const double largest = kwi_max(fabs(plane[0]), kwi_max(fabs(plane[1]), fabs(plane[2])));
    const double normal[3] = {plane[0] / largest, plane[1] / largest, plane[2] / largest};
    double(*tangents)[3] = work->cap.tangents, seen[3][3], product[3];
    const bool upright = fabs(normal[2]) < 1;
    kwi_cross3(normal, (const double[3]){!upright, 0, upright}, tangents[0]);
    kwi_cross3(normal, tangents[0], tangents[1]);
    for (int i = 0; i < 9; i++) {
        const double *row = work->gauge.stored->rows[i % 3 < 2 ? i % 3 : 3];
        seen[i / 3][i % 3] = i < 6 ? kwi_dot3(row, tangents[i / 3]) : kwi_dot3(row, point) + row[3];
    }
    kwi_cross3(seen[0], seen[1], product);
    for (int c = 0; c < 3 && kwi_dot3(product, seen[2]) < 0; c++) {
        tangents[1][c] = -tangents[1][c];
    }
}

/* `order` has the numbers of the solid's cuts in its low halves. */
static void build_cap(builder *work, const uint64_t *order, size_t count) {
    kwi_caps *caps = work->caps;
    const kwi_contour_cubic *contours = work->tessellation->contours.list.items;
    work->cap.segments.first = caps->segments.count;
    caps->ends.count = 0;
    for (size_t i = 0; i < count && !work->out_of_memory; i++) {
        const kwi_contour_cubic *cut = &contours[(uint32_t)order[i]];
        double points[12];
        flatten(work, memcpy(points, cut->points, sizeof points), 0);
        for (size_t end = 0; end < 4; end += 3) {
            const double *point = cut->points[end];
            work->out_of_memory |=
                !KWI_PUSH(caps->ends, (kwi_loose_end){kwi_dot3(point, KWI_OBLIQUE), point});
        }
    }
    if (work->out_of_memory) {
        return;
    }
    join_ends(work);
    project_and_clip(work);
    if (!work->out_of_memory && fit_rectangle(work)) {
        find_tangents(work, contours[(uint32_t)order[0]].points[0]);
        work->out_of_memory |= !KWI_PUSH(caps->list, work->cap);
    } else {
        caps->segments.count = work->cap.segments.first;
    }
}

static int compare_keys(const void *one, const void *other) {
    const uint64_t a = *(const uint64_t *)one, b = *(const uint64_t *)other;
    return (a > b) - (a < b);
}

static void build_run(builder *work, const kwi_contour_run *run, const kwi_solid_faces *solids) {
    kwi_caps *caps = work->caps;
    caps->order.count = 0;
    for (size_t i = run->contours.first; i < run->contours.end; i++) {
        const uint64_t solid =
            solids->faces.items[work->tessellation->contours.list.items[i].surface].solid;
        work->out_of_memory |= solid != KWI_NO_SOLID && !KWI_PUSH(caps->order, solid << 32 | i);
    }
    const uint64_t *order = caps->order.items;
    if (caps->order.count > 1) {
        qsort(caps->order.items, caps->order.count, sizeof *order, compare_keys);
    }
    work->gauge = kwi_pixel_gauge_of(work->instance, 2 * KWI_SURFACE_MARGIN);
    for (size_t first = 0, end = 0; first < caps->order.count && !work->out_of_memory;
         first = end) {
        const uint32_t solid = (uint32_t)(order[first] >> 32);
        while (end < caps->order.count && order[end] >> 32 == solid) {
            end++;
        }
        work->cap = (kwi_cap){run->instance, solid, run->section,
                              .solid_size = kwi_solid_size(&solids->faces.items[solid],
                                                           &work->instance->placement->map)};
        build_cap(work, order + first, end - first);
    }
}

static int compare_sizes(const void *one, const void *other) {
    const kwi_cap *a = one, *b = other;
    return a->solid_size != b->solid_size
               ? kwi_compare_doubles(&b->solid_size, &a->solid_size)
               : (a->segments.first > b->segments.first) - (a->segments.first < b->segments.first);
}

/* The rectangles of one section have parallel sides. */
static bool may_overlap(const kwi_cap *a, const kwi_cap *b) {
    bool overlap = a->section == b->section;
    for (int d = 0; overlap && d < 2; d++) {
        const double *side = a->sides[d];
        const double start =
            side[0] * (b->origin[0] - a->origin[0]) + side[1] * (b->origin[1] - a->origin[1]);
        overlap = start < side[0] * side[0] + side[1] * side[1] &&
                  start + side[0] * b->sides[d][0] + side[1] * b->sides[d][1] > 0;
    }
    return overlap;
}

/* Solids that run into each other, as a screw and its hole often do, have caps in the same place.
 * The smaller one's is lifted toward the eye. */
static void stack_caps(kwi_caps *caps, const kwi_frame *frame) {
    if (caps->list.count > 1) {
        qsort(caps->list.items, caps->list.count, sizeof(kwi_cap), compare_sizes);
    }
    for (kwi_cap *cap = caps->list.items; cap && cap < caps->list.items + caps->list.count; cap++) {
        for (const kwi_cap *under = caps->list.items;
             under < cap && cap->level < KWI_MOST_CAP_LEVELS; under++) {
            if (under->level >= cap->level && may_overlap(under, cap)) {
                cap->level = under->level + (under->level < KWI_MOST_CAP_LEVELS);
            }
        }
        const double slope = fabs(cap->sides[0][2]) / hypot(cap->sides[0][0], cap->sides[0][1]);
        cap->origin[2] -=
            KWI_CAP_LIFT * cap->level * (kwi_depth_of_pixel(frame, cap->origin[2]) + slope);
    }
}

kw_status kwi_caps_find(kwi_caps *caps, kwi_tessellation *tessellation, const kwi_frame *frame,
                        kw_error *error) {
    caps->list.count = caps->segments.count = 0;
    builder work = {.caps = caps, .tessellation = tessellation, .frame = frame};
    KWI_TRY(kwi_sections_in_image(tessellation->scene, &tessellation->projection, &work.sections,
                                  error));
    for (size_t i = 0; work.sections.count && i < tessellation->contours.runs.count; i++) {
        const kwi_contour_run *run = &tessellation->contours.runs.items[i];
        if (run->section != KWI_OUTLINE && !work.out_of_memory) {
            work.instance = &tessellation->instances.items[run->instance];
            const kw_scene *part = work.instance->placement->part;
            kwi_solid_faces *solids = &tessellation->parts.items[part->serial]->notes.solids;
            KWI_TRY(kwi_solid_faces_update(solids, part, error));
            build_run(&work, run, solids);
        }
    }
    stack_caps(caps, frame);
    return work.out_of_memory ? KWI_NO_MEMORY(error) : KW_OK;
}

bool kwi_cap_trim_cell(kwi_caps *caps, const kwi_cap *cap) {
    kwi_trim_cell *cell = &caps->cell;
    cell->arcs.count = cell->values.count = 0;
    bool made = true;
    for (size_t i = cap->segments.first; made && i < cap->segments.end; i++) {
        made = kwi_trim_cell_add_line(cell, caps->segments.items[i].ends[0],
                                      caps->segments.items[i].ends[1]);
    }
    return made;
}

void kwi_caps_free(kwi_caps *caps) {
    KWI_RELEASE(caps->list);
    KWI_RELEASE(caps->segments);
    KWI_RELEASE(caps->order);
    KWI_RELEASE(caps->ends);
    kwi_trim_cell_free(&caps->cell);
}
