#include "cpu/tessellate/fills/view_outline.h"

#include "cpu/spline/bezier.h"
#include "cpu/tessellate/fills/shapes.h"

/* In pixels. A wider band takes fewer cuts, and leaves floats fewer digits. */
#define GUARD_BAND 256.0
/* A piece that a depth plane or a section crosses is halved down to this radius. */
#define SMALLEST_PIECE 0.002

enum {
    MOST_PLANES = KWI_PLANE_COUNT + KW_MAX_SECTIONS
};

typedef struct outline_cutter {
    kwi_view_outline *memory;
    const kwi_outline_view *view;
    kwi_frustum image;
    double guard[MOST_PLANES][4];
    int plane_count;
    bool out_of_memory;
} outline_cutter;

static void add_corner(outline_cutter *work, const double point[4]) {
    const kwi_outline_corner corner = {.point = {point[0], point[1], point[2], point[3]}};
    work->out_of_memory |= !KWI_PUSH(work->memory->corners, corner);
}

static void add_piece(outline_cutter *work, kwi_outline_segment source, int degree,
                      const double *points) {
    kwi_view_outline *memory = work->memory;
    const size_t size = 4 * ((size_t)degree + 1);
    kwi_outline_corner corner = {
        .source = source, .net = (uint32_t)memory->nets.count, .degree = degree};
    memcpy(corner.point, points + size - 4, sizeof corner.point);
    if (!KWI_RESERVE(memory->nets, memory->nets.count + size) ||
        !KWI_PUSH(memory->corners, corner)) {
        work->out_of_memory = true;
        return;
    }
    memcpy(memory->nets.items + memory->nets.count, points, size * sizeof *points);
    memory->nets.count += size;
}

/* What lies beyond one plane has its chord there too, and so does all between the two. */
static bool is_hidden(const outline_cutter *work, const double *points, size_t count) {
    return kwi_frustum_rejects(&work->image, points, count) ||
           kwi_sections_test_points(work->view->sections, points, count) == KWI_OUTSIDE;
}

static bool is_guarded(const outline_cutter *work, const double *points, size_t count) {
    bool inside = true;
    for (size_t i = 0; inside && i < count; i++) {
        for (int plane = 0; plane < work->plane_count; plane++) {
            inside &= kwi_dot4(work->guard[plane], points + 4 * i) >= 0;
        }
    }
    return inside;
}

static void cut_piece(outline_cutter *work, kwi_outline_segment source, int degree,
                      double *points) {
    const size_t count = (size_t)degree + 1;
    while (!work->out_of_memory && !is_hidden(work, points, count)) {
        const kwi_segment_bound bound = kwi_segment_bound_of(degree, points, 2);
        const bool has_steps = sqrt(bound.sag / work->view->budget) < KWI_MOST_OUTLINE_STEPS;
        const bool falls = source.part[0] > source.part[1];
        double middle, t;
        const bool can_halve =
            kwi_interval_middle((const double[2]){source.part[falls], source.part[!falls]}, &middle,
                                &t) &&
            isfinite(points[0]) && !(bound.radius < SMALLEST_PIECE);
        if (has_steps && (!can_halve || (kwi_net_has_even_weights(degree, points) &&
                                         is_guarded(work, points, count)))) {
            add_piece(work, source, degree, points);
            return;
        }
        if (!can_halve) {
            break;
        }
        double left[4 * KWI_MAX_ORDER];
        kwi_outline_segment before = source;
        before.part[1] = source.part[0] = middle;
        kwi_bezier_split(degree, falls ? 1 - t : t, points, left, 4);
        cut_piece(work, before, degree, left);
    }
    add_corner(work, points + 4 * degree);
}

/* One step of Sutherland and Hodgman's clipping (1974). A piece that the plane crosses is small, or
 * hardly outside it, so it becomes a line. */
static void press_onto(outline_cutter *work, const double plane[4]) {
    kwi_view_outline *memory = work->memory;
    const kwi_outline_corners given = memory->corners;
    memory->corners = memory->spare;
    memory->corners.count = 0;
    memory->spare = given;
    for (size_t i = 0; i < given.count; i++) {
        const double *from = given.items[i ? i - 1 : given.count - 1].point;
        kwi_outline_corner to = given.items[i];
        const double sides[2] = {kwi_dot4(plane, from), kwi_dot4(plane, to.point)};
        if ((sides[0] < 0) != (sides[1] < 0)) {
            const bool leaves = sides[1] < 0;
            const double *in = leaves ? from : to.point, *out = leaves ? to.point : from;
            const double share = sides[!leaves] / (sides[!leaves] - sides[leaves]);
            double crossing[4];
            for (int c = 0; c < 4; c++) {
                crossing[c] = in[c] + share * (out[c] - in[c]);
            }
            add_corner(work, crossing);
            to.degree = 0;
        }
        work->out_of_memory |= sides[1] >= 0 && !KWI_PUSH(memory->corners, to);
    }
}

static bool finish_loop(outline_cutter *work, kwi_outline_piece_fn *keep, void *user) {
    kwi_view_outline *memory = work->memory;
    for (int plane = 0; plane < work->plane_count; plane++) {
        press_onto(work, work->guard[plane]);
    }
    bool going = !work->out_of_memory;
    for (size_t i = 0; going && i < memory->corners.count; i++) {
        const kwi_outline_corner *to = &memory->corners.items[i];
        const double *from = memory->corners.items[i ? i - 1 : memory->corners.count - 1].point;
        if (to->degree > 0) {
            going = keep(user, to->source, to->degree, memory->nets.items + to->net);
        } else if (from[3] > 0 && to->point[3] > 0) {
            double line[16];
            kwi_line_net(from, to->point, line);
            const double length = kwi_length2(line[12] - line[0], line[13] - line[1]);
            going = !(length > work->view->smallest_gap && isfinite(length)) ||
                    keep(user, (kwi_outline_segment){{0, 1}, KWI_NO_CURVE, 0}, 3, line);
        }
    }
    memory->corners.count = memory->nets.count = 0;
    return going && keep(user, (kwi_outline_segment){0}, 0, NULL);
}

static bool is_box_hidden(const outline_cutter *work, const kwi_box *box) {
    double corners[8][4];
    for (int i = 0; i < 8; i++) {
        const double *const ends[2] = {box->low, box->high};
        kwi_project(&work->view->projection,
                    (const double[4]){ends[i & 1][0], ends[i >> 1 & 1][1], ends[i >> 2][2], 1},
                    corners[i]);
    }
    return is_hidden(work, (const double *)corners, 8);
}

bool kwi_view_outline_cut(kwi_view_outline *memory, const kwi_outline *outline,
                          const kwi_outline_view *view, kwi_outline_piece_fn *keep, void *user) {
    const kwi_projection *projection = &view->projection;
    const kwi_frustum guard = kwi_projection_frustum(projection, view->margin + GUARD_BAND);
    outline_cutter work = {memory, view, kwi_projection_frustum(projection, view->margin),
                           .plane_count = KWI_PLANE_COUNT + view->sections->count};
    memcpy(work.guard, guard.planes, sizeof guard.planes);
    memcpy(work.guard + KWI_PLANE_COUNT, view->sections->planes, sizeof view->sections->planes);
    memory->corners.count = memory->nets.count = 0;
    const double *net = outline->nets.items;
    for (size_t c = 0; c < outline->chains.count; c++) {
        const kwi_chain *chain = &outline->chains.items[c];
        const bool hidden = is_box_hidden(&work, &outline->boxes.items[c]);
        for (uint32_t i = 0; i < chain->count; i++, net += 4 * (chain->degree + 1)) {
            double points[4 * KWI_MAX_ORDER];
            if (!hidden || i == 0) {
                kwi_project(projection, net, points);
                add_corner(&work, points);
            }
            for (int k = 1; !hidden && k <= chain->degree; k++) {
                kwi_project(projection, net + 4 * k, points + 4 * k);
            }
            if (!hidden) {
                cut_piece(&work, outline->segments.items[chain->first + i], chain->degree, points);
            } else if (i + 1 == chain->count) {
                kwi_project(projection, net + 4 * chain->degree, points);
                add_corner(&work, points);
            }
        }
        if (chain->ends_loop && !finish_loop(&work, keep, user)) {
            return false;
        }
    }
    return true;
}

void kwi_view_outline_free(kwi_view_outline *memory) {
    KWI_RELEASE(memory->corners);
    KWI_RELEASE(memory->spare);
    KWI_RELEASE(memory->nets);
}
