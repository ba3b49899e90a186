/* A fill's loops. A piece that is dropped becomes its chord, which lies outside the same plane and
 * so changes no winding number in the picture. Only straight edges then cross the guard and the
 * cuts, and they are clipped as by Sutherland and Hodgman. */
#include "io/page/trace.h"

enum {
    MOST_SIMPLE_POINTS = 64 /* each pair of edges is tried */
};

typedef struct loop_vertex {
    double offset[3];
    kwi_path_segment
        edge; /* that ends here. One of degree 0 is a line that is yet to be projected */
} loop_vertex;

typedef KWI_ARRAY(loop_vertex) vertex_list;

typedef struct loop_tracer {
    const kwi_tracer *tracer;
    vertex_list vertices, clipped;
    kwi_path cubics; /* of one piece */
    kw_status status;
} loop_tracer;

static bool add_vertex(vertex_list *list, const double offset[3], kwi_path_segment edge) {
    return KWI_PUSH(*list, (loop_vertex){{offset[0], offset[1], offset[2]}, edge});
}

static kwi_walk_action trace_edge(void *user, const kwi_piece *piece) {
    loop_tracer *work = user;
    kwi_traced_piece traced;
    kwi_place_piece(work->tracer, piece, 1, &traced);
    if (traced.place == KWI_PIECE_UNSURE && piece->degree > 1) {
        return KWI_HALVE;
    }
    const kwi_path_segment line = {0};
    const double *end = traced.offsets[piece->degree];
    bool added = add_vertex(&work->vertices, traced.offsets[0], line);
    if (traced.place == KWI_PIECE_KEPT && piece->degree > 1) {
        work->cubics.count = 0;
        work->status = kwi_trace_piece(work->tracer, &traced, 0, 1, &work->cubics);
        /* No plane cuts them, so the piece's end can stand for each of theirs. */
        for (size_t i = 1; added && i < work->cubics.count; i++) {
            added = add_vertex(&work->vertices, end, work->cubics.items[i]);
        }
    } else {
        added = added && add_vertex(&work->vertices, end, line);
    }
    work->status = added ? work->status : KWI_NO_MEMORY(work->tracer->error);
    return work->status == KW_OK ? KWI_NEXT : KWI_STOP;
}

static bool clip(loop_tracer *work, const double plane[4]) {
    const vertex_list given = work->vertices;
    bool added = true;
    work->clipped.count = 0;
    for (size_t i = 0; added && i < given.count; i++) {
        const loop_vertex *ends[2] = {&given.items[(i > 0 ? i : given.count) - 1], &given.items[i]};
        const double heights[2] = {kwi_dot3(plane, ends[0]->offset) + plane[3],
                                   kwi_dot3(plane, ends[1]->offset) + plane[3]};
        if ((heights[0] >= 0) != (heights[1] >= 0)) {
            const int nearer = fabs(heights[1]) < fabs(heights[0]);
            const double t = heights[nearer] / (heights[nearer] - heights[!nearer]);
            double crossing[3];
            for (int c = 0; c < 3; c++) {
                crossing[c] = ends[nearer]->offset[c] +
                              t * (ends[!nearer]->offset[c] - ends[nearer]->offset[c]);
            }
            added = add_vertex(&work->clipped, crossing, (kwi_path_segment){0});
        }
        added = added && (heights[1] < 0 || KWI_PUSH(work->clipped, *ends[1]));
    }
    work->vertices = work->clipped;
    work->clipped = given;
    return added;
}

/* The planes lie a little outside those that pieces are kept within. */
static bool clip_to_guard(loop_tracer *work) {
    const kwi_tracer *tracer = work->tracer;
    const double *w = tracer->rows[2];
    bool added = clip(work, (const double[4]){w[0], w[1], w[2], w[3] - KWI_NEAREST_W / 2});
    for (int side = 0; added && side < 4; side++) {
        double plane[4];
        for (int c = 0; c < 4; c++) {
            plane[c] = (tracer->guard + 1) * w[c] + (side % 2 ? 1 : -1) * tracer->rows[side / 2][c];
        }
        added = clip(work, plane);
    }
    for (int i = 0; added && i < tracer->cut_count; i++) {
        added = clip(work, tracer->cuts[i]);
    }
    return added;
}

static bool is_off_page(const kwi_tracer *tracer, const kwi_path_segment *segments, size_t count) {
    kwi_box box = KWI_EMPTY_BOX;
    for (const kwi_path_segment *segment = segments; segment < segments + count; segment++) {
        for (int k = 0; k < kwi_path_segment_point_count(segment); k++) {
            const double point[3] = {segment->points[k][0], segment->points[k][1]};
            kwi_box_absorb(&box, point, point);
        }
    }
    const double *half = tracer->half_size;
    return box.low[0] > half[0] || box.high[0] < -half[0] || box.low[1] > half[1] ||
           box.high[1] < -half[1];
}

static bool add_loop(const loop_tracer *work, kwi_path *path) {
    const size_t start = path->count;
    for (size_t i = 0; i < work->vertices.count; i++) {
        kwi_path_segment segment = work->vertices.items[i].edge;
        if (segment.degree == 0) {
            double point[3];
            kwi_tracer_project(work->tracer, work->vertices.items[i].offset, point);
            segment = (kwi_path_segment){i > 0, {{point[0] / point[2], point[1] / point[2]}}};
            const double *pen = i > 0 ? kwi_path_segment_end(&path->items[path->count - 1]) : NULL;
            if (pen && kwi_length2(pen[0] - segment.points[0][0], pen[1] - segment.points[0][1]) <=
                           kwi_min(KWI_JOINED, work->tracer->tolerance)) {
                continue;
            }
        }
        if (!KWI_PUSH(*path, segment)) {
            return false;
        }
    }
    const size_t count = path->count - start;
    if (count < 2 || (!work->tracer->keeps_surroundings &&
                      is_off_page(work->tracer, path->items + start, count))) {
        path->count = start;
    }
    return true;
}

kw_status kwi_trace_outline(const kwi_tracer *tracer, const kw_fill *fill, kwi_path *path) {
    loop_tracer work = {.tracer = tracer};
    for (size_t i = 0; i < fill->loop_count && work.status == KW_OK; i++) {
        work.vertices.count = 0;
        for (size_t j = 0; j < fill->loops[i].count && work.status == KW_OK; j++) {
            double domain[2];
            kw_curve_domain(fill->loops[i].curves[j], domain);
            kwi_walk_pieces(fill->loops[i].curves[j], domain, trace_edge, &work);
        }
        if (work.status == KW_OK && !(clip_to_guard(&work) && add_loop(&work, path))) {
            work.status = KWI_NO_MEMORY(tracer->error);
        }
    }
    KWI_RELEASE(work.vertices);
    KWI_RELEASE(work.clipped);
    KWI_RELEASE(work.cubics);
    return work.status;
}

static double turn(const double a[2], const double b[2], const double c[2]) {
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

/* Edges that only touch do not cross, whichever way they were rounded. */
static bool straddles(const double a[2], const double b[2], const double c[2], const double d[2]) {
    const double slack = KWI_JOINED * kwi_length2(b[0] - a[0], b[1] - a[1]);
    const double one = turn(a, b, c), other = turn(a, b, d);
    return kwi_min(one, other) < -slack && kwi_max(one, other) > slack;
}

/* It goes by the control polygon, which a curve follows closely enough here. */
bool kwi_orient_simple_loop(kwi_path_segment *segments, size_t count) {
    double points[MOST_SIMPLE_POINTS + 1][2], area = 0;
    int degrees[MOST_SIMPLE_POINTS];
    size_t total = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t added = (size_t)kwi_path_segment_point_count(&segments[i]);
        if ((i > 0 && segments[i].degree == 0) || total + added > MOST_SIMPLE_POINTS) {
            return false;
        }
        memcpy(points[total], segments[i].points, added * sizeof *points);
        degrees[i] = segments[i].degree;
        total += added;
    }
    if (total == 0) {
        return false;
    }
    memcpy(points[total], points[0], sizeof *points);
    for (size_t i = 0; i < total; i++) {
        area += turn(points[0], points[i], points[i + 1]);
        for (size_t j = i + 2; j < total; j++) {
            if (straddles(points[i], points[i + 1], points[j], points[j + 1]) &&
                straddles(points[j], points[j + 1], points[i], points[i + 1])) {
                return false;
            }
        }
    }
    for (size_t i = 0; area < 0 && i < count; i++) {
        segments[i].degree = i > 0 ? degrees[count - i] : 0;
        for (int k = 0; k < kwi_path_segment_point_count(&segments[i]); k++) {
            memcpy(segments[i].points[k], points[--total], sizeof *points);
        }
    }
    return true;
}
