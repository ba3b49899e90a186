/* Splitting and re-basing patches in double, in two steps. First each patch is halved until its
 * visible parts can be drawn, and those tell their strips. Then each is cut wherever its strips
 * are.
 *
 * A piece always comes from its patch by all the halvings of u, and then all those of v. A border
 * depends on nothing but itself, and halving is the same from either end, so the two pieces at a
 * border get the very same numbers for it. */
#include "cpu/surface/patch.h"
#include "cpu/tessellate/surfaces/piece_bound.h"
#include "cpu/tessellate/surfaces/planner.h"

#include <string.h>

enum {
    DEEPEST_HALVING = 50 /* a double has 52 bits for the place in a patch */
};
#define SMALL_PIECE 512.0 /* pixels across: halving it would not bring it nearer the middle */
#define THINNEST 0.01     /* pixels: within the rounding budget, so nothing thinner need be drawn */

typedef struct splitter {
    kwi_surface_planner *planner;
    const kwi_patch_grid *grid;
    const kwi_patch *patch;
    const kwi_patch_piece *leaf;
    size_t count;   /* of points in a net */
    double *pixels; /* the net that was last projected */
} splitter;

/* Returns room for a net at every depth of halving. The first has the patch's. */
static double *start(splitter *work, kwi_surface_planner *planner, const kwi_patch_piece *piece) {
    const kwi_patch_grid *grid = piece->grid;
    const size_t count = kwi_patch_point_count(grid->degrees);
    if (!KWI_RESERVE(planner->plan->nets, 4 * count * (2 * DEEPEST_HALVING + 3))) {
        planner->out_of_memory = true;
        return NULL;
    }
    *work = (splitter){planner, grid,  &grid->patches[piece->patch],
                       piece,   count, planner->plan->nets.items};
    return memcpy(work->pixels + 4 * count, kwi_grid_net(grid, piece->patch),
                  count * sizeof(double[4]));
}

/* A long, slanting piece passes the image's corner without being beyond any one of its sides. So
 * the lines along its own two directions are tried too. */
static bool passes_by(const splitter *work) {
    const kwi_frustum *image = &work->planner->pixel_frustum;
    kwi_frustum slanted = *image;
    for (int d = 0; d < 2; d++) {
        const double *a = work->pixels, *b = a + 4 * kwi_patch_corner(work->grid->degrees, 2 - d);
        const double x = a[1] * b[3] - b[1] * a[3], y = b[0] * a[3] - a[0] * b[3];
        const double reach = fabs(x) * image->planes[0][3] + fabs(y) * image->planes[2][3];
        memcpy(slanted.planes[2 * d], (double[4]){x, y, 0, reach}, sizeof(double[4]));
        memcpy(slanted.planes[2 * d + 1], (double[4]){-x, -y, 0, reach}, sizeof(double[4]));
    }
    return kwi_frustum_rejects(&slanted, work->pixels, work->count);
}

static bool in_view(const splitter *work, const double *net) {
    for (size_t i = 0; i < work->count; i++) {
        kwi_project(&work->planner->relative->stored, net + 4 * i, work->pixels + 4 * i);
    }
    return !kwi_frustum_rejects(&work->planner->pixel_frustum, work->pixels, work->count) &&
           !passes_by(work) &&
           kwi_sections_test_points(&work->planner->sections, net, work->count) != KWI_OUTSIDE;
}

/* The box of the projected net, in pixels and depth. False if the net is not all before the eye. */
static bool measure_pixels(const splitter *work, const double *net, kwi_box *box, double *least_w) {
    *box = KWI_EMPTY_BOX;
    *least_w = INFINITY;
    bool before_eye = true;
    for (size_t i = 0; i < work->count; i++) {
        const double *point = work->pixels + 4 * i;
        const double place[3] = {point[0] / point[3], point[1] / point[3], point[2] / point[3]};
        kwi_box_absorb(box, place, place);
        *least_w = kwi_min(*least_w, point[3] / net[4 * i + 3]);
        before_eye &= point[3] > 0 && net[4 * i + 3] > 0;
    }
    return before_eye;
}

static double screen_size(const kwi_box *box) {
    return kwi_length2(box->high[0] - box->low[0], box->high[1] - box->low[1]);
}

/* A flat patch that is seen edge on covers nothing, and might take any number of pieces. */
static bool is_edge_on(const splitter *work, const double *net) {
    kwi_box box;
    double least_w = 0, ends[2][2] = {{0}}, most = 0, along = 0;
    if (!measure_pixels(work, net, &box, &least_w)) {
        return false;
    }
    const int axis = box.high[1] - box.low[1] > box.high[0] - box.low[0];
    for (size_t i = 0; i < 2 * work->count; i++) {
        const double *point = work->pixels + 4 * (i < work->count ? i : i - work->count);
        const double place[2] = {point[0] / point[3], point[1] / point[3]};
        if (i >= work->count) {
            most = kwi_max(most, kwi_chord_distance(place, ends[0], ends[1], &along));
        } else if (place[axis] == box.low[axis] || place[axis] == box.high[axis]) {
            memcpy(ends[place[axis] != box.low[axis]], place, sizeof place);
        }
    }
    return screen_size(&box) > SMALL_PIECE && most < THINNEST / 2;
}

/* The direction in which neighbours differ most: in the first `axes` coordinates, or for none in
 * their weights. */
static int longer_direction(const splitter *work, const double *points, int axes) {
    const size_t row = (size_t)work->grid->degrees[1] + 1;
    double longest[2] = {0};
    for (size_t i = 0; i < 2 * work->count; i++) {
        const size_t d = i % 2, at = i / 2, next = at + (d ? 1 : row);
        if (next < work->count && (d == 0 || next % row != 0)) {
            const double *a = points + 4 * at, *b = points + 4 * next;
            double length = axes ? 0 : fabs(a[3] - b[3]) / (fabs(a[3]) + fabs(b[3]) + 1e-300);
            for (int c = 0; c < axes; c++) {
                length += fabs(a[c] / a[3] - b[c] / b[3]);
            }
            longest[d] = kwi_max(length * work->grid->degrees[d], longest[d]);
        }
    }
    return longest[1] > longest[0];
}

/* The direction to halve the net in, or -1 if it can be drawn. */
static int choose_split_direction(const splitter *work, const double *net, kwi_box *box,
                                  double steps[2]) {
    const kwi_surface_planner *planner = work->planner;
    const int *degrees = work->grid->degrees;
    double least_w = 0;
    if (!kwi_piece_unit_steps(degrees, net, steps)) {
        return longer_direction(work, net, 0);
    }
    if (!measure_pixels(work, net, box, &least_w)) {
        return longer_direction(work, net, 3);
    }
    steps[0] *= kwi_step_scale(planner, least_w);
    steps[1] *= kwi_step_scale(planner, least_w);
    if (kwi_max(steps[0], steps[1]) > planner->limits.level) {
        /* Twist asks the same of both directions, and halving either one lessens it. */
        const bool alike = steps[0] < 2 * steps[1] && steps[1] < 2 * steps[0];
        return alike ? longer_direction(work, net, 3) : steps[1] > steps[0];
    }
    const double furthest =
        kwi_length2(kwi_max(-box->low[0], box->high[0]), kwi_max(-box->low[1], box->high[1]));
    const bool placed =
        kwi_rounding_error(furthest / 3, furthest, degrees[0] + degrees[1]) <= planner->rounding;
    return placed || screen_size(box) <= SMALL_PIECE ? -1 : longer_direction(work, work->pixels, 2);
}

static kwi_trim_state trim_state_of(const splitter *work, const kwi_patch_piece *piece) {
    kwi_region region;
    for (int i = 0; i < 4; i++) {
        region.sides[i / 2][i % 2] =
            kwi_interval_parameter(kwi_grid_interval(work->grid, piece->patch, i / 2),
                                   kwi_dyadic_place(piece->dyadics[i / 2], i % 2));
    }
    return work->patch->cell
               ? kwi_trimmer_classify(&work->planner->plan->trimmer, work->patch->cell, region)
               : (kwi_trim_state)work->patch->state;
}

static void find_leaves(const splitter *work, kwi_patch_piece piece, double *net) {
    kwi_surface_plan *plan = work->planner->plan;
    while (plan->leaves.count < KW_MAX_SURFACE_PIECES && in_view(work, net)) {
        kwi_box box = KWI_EMPTY_BOX;
        double steps[2];
        int direction = choose_split_direction(work, net, &box, steps);
        const kwi_trim_state state = direction < 0 ? trim_state_of(work, &piece) : KWI_CUT_AWAY;
        if (state == KWI_PARTLY_KEPT && screen_size(&box) > SMALL_PIECE) {
            direction = longer_direction(work, work->pixels, 2); /* spares most pixels the test */
        } else if (state != KWI_CUT_AWAY) {
            kwi_surface_planner_ask(work->planner, &piece, steps);
            kwi_plan_include_depths(plan, box.low[2], box.high[2]);
            work->planner->out_of_memory |= !KWI_PUSH(plan->leaves, piece);
        }
        /* Far past the promised zoom a piece can run out of doubles before it is drawable. */
        if (direction < 0 || piece.dyadics[direction].depth == DEEPEST_HALVING) {
            return;
        }
        kwi_patch_piece first = piece;
        first.dyadics[direction] = kwi_dyadic_half(piece.dyadics[direction], 0);
        piece.dyadics[direction] = kwi_dyadic_half(piece.dyadics[direction], 1);
        kwi_patch_halve(work->grid->degrees, direction, net, net + 4 * work->count, 4);
        find_leaves(work, first, net + 4 * work->count);
    }
}

void kwi_surface_planner_find_leaves(kwi_surface_planner *planner, kwi_patch_piece whole) {
    splitter work;
    const size_t before = planner->plan->leaves.count;
    double *net = start(&work, planner, &whole);
    if (net && in_view(&work, net) && !is_edge_on(&work, net)) {
        find_leaves(&work, whole, net);
    }
    planner->plan->patches_split += planner->plan->leaves.count > before;
}

static void add_piece(const splitter *work, const kwi_patch_piece *piece, const double *net,
                      const double steps[2]) {
    kwi_surface_plan *plan = work->planner->plan;
    kwi_texels *texels = &plan->piece_texels;
    const kwi_trim_state state = trim_state_of(work, piece);
    if (plan->pieces_drawn >= work->planner->most_pieces_stored) {
        plan->pieces_drawn += state != KWI_CUT_AWAY;
        return;
    }
    const size_t first = texels->count,
                 stored = work->planner->tessellation->stores[KW_SURFACE].texels.count;
    work->planner->out_of_memory |= !KWI_RESERVE(*texels, first + 1 + 2 * work->count);
    if (state == KWI_CUT_AWAY || work->planner->out_of_memory) {
        return;
    }
    kwi_box box;
    double least_w = 0, size = 1e-300;
    const double corner[3] = {net[0] / net[3], net[1] / net[3], net[2] / net[3]};
    measure_pixels(work, net, &box, &least_w);
    for (size_t i = 0; i < 4 * work->count; i++) {
        size = i % 4 < 3 ? kwi_max(size, fabs(net[i] / net[i / 4 * 4 + 3] - corner[i % 4])) : size;
    }
    kwi_texel *record = texels->items + first;
    for (int d = 0; d < 2; d++) {
        record->v[d] = (float)kwi_dyadic_place(piece->dyadics[d], 0);
        record->v[2 + d] = (float)ldexp(1, -piece->dyadics[d].depth);
    }
    kwi_write_points(work->pixels, work->count, (const double[3]){0}, 1, record + 1);
    kwi_write_points(net, work->count, corner, 1 / size, record + 1 + work->count);
    texels->count += 1 + 2 * work->count;
    kwi_planned_patch planned = {
        *piece,
        {.record = (uint32_t)(stored + first), .trim = (uint32_t)(stored + texels->count)},
        (float)box.low[2],
        .features = KWI_PATCH_PIECE};
    if (kwi_sections_test_points(&work->planner->sections, net, work->count) != KWI_INSIDE) {
        planned.features |= KWI_PATCH_CUT;
    }
    if (state == KWI_PARTLY_KEPT) {
        planned.features |= KWI_PATCH_TRIMMED;
        const double tolerance = work->planner->rounding / (screen_size(&box) + 1);
        planned.entry.bits = kwi_trimmer_write(&plan->trimmer, kwi_max(tolerance, 1e-7), texels)
                             << 24;
    }
    kwi_surface_planner_add(work->planner, planned, steps, NULL);
    plan->pieces_drawn++;
}

/* Follows the strip of one direction down to the leaf, and from there into every half. A part takes
 * half the steps of the part above it, or its own if those are more. */
static void cut(const splitter *work, kwi_patch_piece piece, int direction, size_t node,
                const double above[2], double *net) {
    const kwi_surface_plan *plan = work->planner->plan;
    const kwi_knot_interval *interval = kwi_grid_interval(work->grid, piece.patch, direction);
    const kwi_dyadic goal = work->leaf->dyadics[direction];
    double steps[2] = {above[0], above[1]};
    for (;;) {
        const kwi_dyadic dyadic = piece.dyadics[direction];
        const uint32_t halves = plan->strips.nodes.items[node].halves;
        steps[direction] = kwi_max(steps[direction], plan->strips.nodes.items[node].steps);
        if (plan->pieces_drawn >= KW_MAX_SURFACE_PIECES ||
            (dyadic.depth >= goal.depth && !in_view(work, net))) {
            return;
        }
        if (!halves) {
            break;
        }
        double *first = net + 4 * work->count;
        const bool both = dyadic.depth >= goal.depth,
                   second = both || kwi_dyadic_turn(goal, dyadic.depth);
        kwi_patch_halve(work->grid->degrees, direction, net, first, 4);
        if (both) {
            double halved[2] = {steps[0], steps[1]};
            halved[direction] /= 2;
            piece.dyadics[direction] = kwi_dyadic_half(dyadic, 0);
            cut(work, piece, direction, halves + interval->reversed, halved, first);
        } else if (!second) {
            memcpy(net, first, work->count * sizeof(double[4]));
        }
        piece.dyadics[direction] = kwi_dyadic_half(dyadic, second);
        node = halves + (second != interval->reversed);
        steps[direction] /= 2;
    }
    if (direction == KW_U) {
        cut(work, piece, KW_V, piece.strips[KW_V], steps, net);
    } else {
        add_piece(work, &piece, net, steps);
    }
}

void kwi_surface_planner_cut_leaf(kwi_surface_planner *planner, const kwi_patch_piece *leaf) {
    splitter work;
    double *net = planner->out_of_memory ? NULL : start(&work, planner, leaf);
    if (net) {
        kwi_patch_piece whole = *leaf;
        whole.dyadics[KW_U] = whole.dyadics[KW_V] = (kwi_dyadic){0};
        cut(&work, whole, KW_U, whole.strips[KW_U], (const double[2]){0}, net);
    }
}
