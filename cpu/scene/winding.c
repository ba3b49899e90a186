#include "cpu/scene/winding.h"

#include "cpu/base/box_tree.h"
#include "cpu/curve/measure/pieces.h"

/* Of a span's size. Loops that are nearer than this to each other may be nested wrongly. */
#define FLATNESS 1e-4
/* Sides to test, a fifth of a second's worth. After that a loop's box stands for the loop. */
#define MOST_TESTS 1e8

/* The least x above `after` at which a side crosses the height y. */
static double next_crossing(const double (*corners)[2], size_t count, double y, double after) {
    double least = INFINITY;
    for (size_t i = 0; i < count; i++) {
        const double *a = corners[i], *b = corners[(i + 1) % count];
        if ((a[1] > y) != (b[1] > y)) {
            const double x = a[0] + (b[0] - a[0]) * ((y - a[1]) / (b[1] - a[1]));
            least = x > after && x < least ? x : least;
        }
    }
    return least;
}

/* The first two crossings of any height have the inside between them, unless they are a spike's. */
void kwi_polygon_inner_point(const double (*corners)[2], size_t count, double point[2]) {
    double low = INFINITY, high = -INFINITY, widest = 0;
    for (size_t i = 0; i < count; i++) {
        low = kwi_min(low, corners[i][1]);
        high = kwi_max(high, corners[i][1]);
    }
    memcpy(point, corners[0], sizeof corners[0]);
    for (int attempt = 1; attempt <= 5; attempt++) {
        const double y = low + (high - low) * fmod(0.6180339887498949 * attempt, 1);
        const double left = next_crossing(corners, count, y, -INFINITY);
        const double right = next_crossing(corners, count, y, left);
        const double found[2] = {left + 0.4142135623730951 * (right - left), y};
        int winding = 0;
        for (size_t i = 0; right < INFINITY && i < count; i++) {
            winding += kwi_ray_crossing(found, corners[i], corners[(i + 1) % count]);
        }
        if (winding != 0 && right - left > widest) {
            widest = right - left;
            memcpy(point, found, sizeof found);
        }
    }
}

static void place_in_plane(const kwi_fill_item *item, const kwi_piece *piece, int index,
                           double place[2]) {
    double offset[3];
    for (int c = 0; c < 3; c++) {
        offset[c] = piece->origin[c] - item->origin[c] + piece->scale * piece->points[index][c];
    }
    place[0] = kwi_dot3(offset, item->axes[0]);
    place[1] = kwi_dot3(offset, item->axes[1]);
}

static void walk_loop(const kw_loop *loop, kwi_piece_fn *visit, void *user) {
    for (size_t i = 0; i < loop->count; i++) {
        double domain[2];
        kw_curve_domain(loop->curves[i], domain);
        kwi_walk_pieces(loop->curves[i], domain, visit, user);
    }
}

typedef struct winding_count {
    const kwi_fill_item *item;
    const double *point;
    double first[2], latest[2]; /* corners of the loop in hand; NaN before it has any */
    int winding;
} winding_count;

static void go_to(winding_count *count, const double corner[2]) {
    if (isnan(count->first[0])) {
        memcpy(count->first, corner, sizeof count->first);
    } else {
        count->winding += kwi_ray_crossing(count->point, count->latest, corner);
    }
    memcpy(count->latest, corner, sizeof count->latest);
}

/* A piece whose box leaves out the point winds around it as its chord does. */
static kwi_walk_action count_piece(void *user, const kwi_piece *piece) {
    winding_count *count = user;
    double places[KWI_MAX_ORDER][3] = {{0}};
    kwi_box box = KWI_EMPTY_BOX;
    for (int i = 0; i <= piece->degree; i++) {
        place_in_plane(count->item, piece, i, places[i]);
        kwi_box_absorb(&box, places[i], places[i]);
    }
    const double *point = count->point, noise = piece->noise * piece->scale;
    if (!piece->final && point[0] > box.low[0] + noise && point[0] < box.high[0] - noise &&
        point[1] > box.low[1] + noise && point[1] < box.high[1] - noise) {
        return KWI_HALVE;
    }
    go_to(count, places[0]);
    go_to(count, places[piece->degree]);
    return KWI_NEXT;
}

bool kwi_fill_holds(const kwi_fill_item *item, const double point[2]) {
    winding_count count = {.item = item, .point = point};
    for (size_t i = 0; i < item->fill.loop_count; i++) {
        count.first[0] = NAN;
        walk_loop(&item->fill.loops[i], count_piece, &count);
        go_to(&count, (const double[2]){count.first[0], count.first[1]});
    }
    return (item->fill.rule == KW_EVEN_ODD ? count.winding % 2 : count.winding) != 0;
}

typedef struct flat_loop {
    size_t first, count; /* of its corners */
    double area;         /* twice the signed area */
} flat_loop;

typedef struct nesting {
    const kwi_fill_item *item;
    KWI_ARRAY(double) corners; /* pairs, along the fill's axes */
    flat_loop *loops;
    kwi_box *boxes;
    bool mirrored, out_of_memory;
    double tests;

    size_t loop; /* in hand */
    double point[2];
    bool is_hole;
} nesting;

static void add_corner(nesting *work, const kwi_piece *piece, int index) {
    double corner[3] = {0};
    place_in_plane(work->item, piece, index, corner);
    kwi_box_absorb(&work->boxes[work->loop], corner, corner);
    work->out_of_memory |=
        !KWI_PUSH(work->corners, corner[0]) || !KWI_PUSH(work->corners, corner[1]);
}

static kwi_walk_action flatten_piece(void *user, const kwi_piece *piece) {
    for (int i = 1; i < piece->degree && !piece->final; i++) {
        double offset[3];
        kwi_piece_chord_offset(piece, piece->points[i], offset);
        if (kwi_length3(offset) > FLATNESS + piece->noise) {
            return KWI_HALVE;
        }
    }
    if (piece->first) {
        add_corner(user, piece, 0);
    }
    add_corner(user, piece, piece->degree);
    return KWI_NEXT;
}

static const double *corner_of(const nesting *work, const flat_loop *loop, size_t index) {
    return work->corners.items + 2 * (loop->first + (index < loop->count ? index : 0));
}

static void flatten_loop(nesting *work) {
    const kw_loop *given = &work->item->fill.loops[work->loop];
    flat_loop *loop = &work->loops[work->loop];
    work->boxes[work->loop] = KWI_EMPTY_BOX;
    *loop = (flat_loop){.first = work->corners.count / 2};
    walk_loop(given, flatten_piece, work);
    loop->count = work->corners.count / 2 - loop->first;
    for (size_t i = 0; i < loop->count; i++) {
        const double *a = corner_of(work, loop, i), *b = corner_of(work, loop, i + 1);
        loop->area += (a[0] - b[0]) * (a[1] + b[1]);
    }
}

/* Loops often touch, so it is a point of the inside that is tested. A smaller loop around that
 * point lies in this one, and not the other way. */
static void test_loop(void *user, size_t other) {
    nesting *work = user;
    const flat_loop *loop = &work->loops[other];
    const double own = fabs(work->loops[work->loop].area), *point = work->point;
    const kwi_box *box = &work->boxes[other];
    if (fabs(loop->area) < own || (fabs(loop->area) == own && other >= work->loop) ||
        point[0] < box->low[0] || point[0] > box->high[0] || point[1] < box->low[1] ||
        point[1] > box->high[1]) {
        return;
    }
    work->tests += (double)loop->count;
    work->is_hole ^= work->tests > MOST_TESTS;
    for (size_t i = 0; work->tests <= MOST_TESTS && i < loop->count; i++) {
        work->is_hole ^=
            kwi_ray_crossing(point, corner_of(work, loop, i), corner_of(work, loop, i + 1)) != 0;
    }
}

static bool nest_loops(nesting *work, bool *reversed) {
    const size_t count = work->item->fill.loop_count;
    for (work->loop = 0; work->loop < count; work->loop++) {
        flatten_loop(work);
    }
    kwi_box_tree tree = {0};
    const bool built = !work->out_of_memory && kwi_box_tree_build(&tree, work->boxes, count);
    for (work->loop = 0; built && work->loop < count; work->loop++) {
        const flat_loop *loop = &work->loops[work->loop];
        if (loop->count > 0) {
            kwi_polygon_inner_point((const double(*)[2])corner_of(work, loop, 0), loop->count,
                                    work->point);
            const double x = work->point[0], y = work->point[1];
            const kwi_frustum at = {{{1, 0, 0, -x}, {-1, 0, 0, x}, {0, 1, 0, -y}, {0, -1, 0, y}}};
            work->is_hole = false;
            kwi_box_tree_search(&tree, &at, test_loop, work);
            reversed[work->loop] = work->is_hole == ((loop->area > 0) != work->mirrored);
        }
    }
    kwi_box_tree_free(&tree);
    return built;
}

/* Which of two loops that cross is the hole depends on the axes. These are dual to two sums of the
 * control points, which any affine map carries along, so a part's fill and its placed copy agree.
 * Returns whether they turn the other way from the fill's own. */
static bool take_carried_axes(kwi_fill_item *item) {
    double sums[2][3] = {{0}}, normal[3], own[3], share = 0;
    for (const kw_curve *curve = item->curves; curve < item->curves + item->curve_count; curve++) {
        for (size_t i = 0; i < curve->count; i++) {
            double offset[4];
            kwi_curve_homogeneous_point(curve, i, item->origin, offset);
            share = fmod(share + 0.6180339887498949, 1);
            for (int c = 0; c < 3; c++) {
                sums[0][c] += (share - 0.5) * offset[c];
                sums[1][c] += (fabs(share - 0.5) - 0.25) * offset[c];
            }
        }
    }
    kwi_normalize3(sums[0]);
    kwi_normalize3(sums[1]);
    kwi_cross3(sums[0], sums[1], normal);
    if (!(kwi_normalize3(normal) > 1e-4)) {
        return false;
    }
    kwi_cross3(item->axes[0], item->axes[1], own);
    kwi_cross3(sums[1], normal, item->axes[0]);
    kwi_cross3(normal, sums[0], item->axes[1]);
    return kwi_dot3(normal, own) < 0;
}

bool *kwi_fill_reversed_loops(const kwi_fill_item *item) {
    const size_t count = item->fill.loop_count;
    bool *reversed = calloc(count, sizeof *reversed);
    if (!reversed || count == 1 || item->fill.rule != KW_EVEN_ODD) {
        return reversed;
    }
    kwi_fill_item slanted = *item;
    const bool mirrored = take_carried_axes(&slanted);
    nesting work = {.item = &slanted,
                    .mirrored = mirrored,
                    .loops = kwi_allocate(count, sizeof *work.loops),
                    .boxes = kwi_allocate(count, sizeof *work.boxes)};
    if (!work.loops || !work.boxes || !nest_loops(&work, reversed)) {
        free(reversed);
        reversed = NULL;
    }
    free(work.loops);
    free(work.boxes);
    KWI_RELEASE(work.corners);
    return reversed;
}
