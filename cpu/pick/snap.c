/* Snapping. Picks in rings about the pixel find the curves and faces that are in sight there, and
 * the ends, centres and nearest points of their edges then compete. */
#include "cpu/base/sized.h"
#include "cpu/pick/nearest.h"
#include "cpu/scene/scene.h"
#include "cpu/scene/sections.h"
#include "cpu/surface/feature/feature.h"

#include <knotwork/guides.h>
#include <knotwork/reshape.h>
#include <knotwork/surface_ops.h>

#include <assert.h>
#include <float.h>

#define POINT_REACH 0.8 /* of the radius, so that a short edge can be had between its ends */
#define HOLE_REACH 32.0 /* in radii: how far from its centre the rim of a hole is looked for */
#define APART 2.0       /* pixels in space at which two candidates are not the same point */
#define MEET 1e-6      /* of a size: ends that are this near meet, as shapes are told to this too */
#define SAME_PLACE 0.5 /* pixels; of candidates this near, the one nearer the eye wins */

enum {
    RING_PICKS = 8,
    MAX_SEEN = 64, /* more than there are picks */
    RIM_PROBES = 8,
    CUT_SAMPLES = 32
};

/* A part of a curve, where an object places it. */
typedef struct placed_edge {
    const kw_curve *curve;
    double range[2];
    kwi_affine map;
} placed_edge;

typedef struct snap_search {
    kw_picker *picker;
    const kw_view *view;
    kwi_projection projection; /* with the pixel at its centre */
    double pixel[2], radius;
    /* Those of the scene, once something is found in it: as it is drawn, and exactly. */
    kwi_sections sections;
    kw_section planes[KW_MAX_SECTIONS];
    size_t plane_count;
    kw_status status; /* of the first call that failed */
    kw_error *error;
    size_t seen[MAX_SEEN]; /* the numbers of the faces that have been tried */
    size_t seen_count;
    placed_edge current;

    kw_snap best;
    double best_distance, best_depth;
    kw_feature *best_edge;
} snap_search;

static kw_pick pick_at(snap_search *task, double dx, double dy, double radius) {
    kw_pick pick = KW_PICK_INIT;
    if (task->status == KW_OK) {
        task->status = kw_picker_pick(task->picker, task->view, task->pixel[0] + dx,
                                      task->pixel[1] + dy, radius, &pick, task->error);
    }
    return pick;
}

static kwi_affine map_of(const kw_pick *pick) {
    kwi_affine map = KWI_IDENTITY;
    for (size_t i = 0; i < pick->depth; i++) {
        kw_object object = KW_OBJECT_INIT;
        kw_scene_object(pick->part, pick->path[i], &object);
        const kwi_affine inner = kwi_affine_of_matrix(object.matrix);
        map = kwi_affine_compose(&map, &inner);
    }
    return map;
}

/* Pixels from the one that was asked for, the depth, and the length of a pixel there. */
static bool project(const snap_search *task, const double point[3], double seen[4]) {
    kwi_project(&task->projection, (double[4]){point[0], point[1], point[2], 1}, seen);
    const double w = seen[3];
    for (int c = 0; c < 3; c++) {
        seen[c] /= w;
    }
    seen[3] = w / kwi_length3(task->projection.rows[0]);
    return w > 0 && isfinite(seen[0] + seen[1]);
}

static bool is_in_sight(snap_search *task, const double point[3]) {
    bool hidden =
        kwi_sections_margin(&task->sections, (double[4]){point[0], point[1], point[2], 1}) < 0;
    if (!hidden && task->status == KW_OK) {
        task->status = kw_picker_is_hidden(task->picker, task->view, point, &hidden, task->error);
    }
    return !hidden;
}

static bool would_win(const snap_search *task, kw_snap_kind kind, const double point[3]) {
    double seen[4];
    if (kind < task->best.kind || !project(task, point, seen)) {
        return false;
    }
    const double distance = kwi_length2(seen[0], seen[1]);
    if (distance > task->radius * (kind == KW_SNAP_EDGE ? 1 : POINT_REACH)) {
        return false;
    }
    if (kind > task->best.kind) {
        return true;
    }
    const double nearer = task->best_distance - distance;
    return fabs(nearer) < SAME_PLACE && kwi_distance3(point, task->best.point) > APART * seen[3]
               ? seen[2] < task->best_depth
               : nearer > 0;
}

static void take(snap_search *task, kw_snap_kind kind, const double point[3]) {
    double seen[4];
    project(task, point, seen);
    task->best = (kw_snap){sizeof(kw_snap), kind, {point[0], point[1], point[2]}};
    task->best_distance = kwi_length2(seen[0], seen[1]);
    task->best_depth = seen[2];
}

static void edge_point(const placed_edge *edge, double u, double point[3]) {
    const kwi_basis basis = kwi_curve_basis(edge->curve);
    kwi_curve_span_point(
        edge->curve, u < edge->range[1] ? kwi_find_span(basis, u) : kwi_find_span_left(basis, u), u,
        point);
    kwi_affine_apply(&edge->map, point, point);
}

static void edge_point_along(const placed_edge *edge, double fraction, double point[3]) {
    edge_point(edge, edge->range[0] + fraction * (edge->range[1] - edge->range[0]), point);
}

static void try_end(snap_search *task, const double point[3]) {
    if (would_win(task, KW_SNAP_END, point) && is_in_sight(task, point)) {
        take(task, KW_SNAP_END, point);
    }
}

static bool is_beyond(const placed_edge *edge, double fraction, const kw_section *plane,
                      double point[3]) {
    edge_point_along(edge, fraction, point);
    return kwi_dot3(plane->normal, point) > plane->offset;
}

/* An edge ends, too, where a section cuts it. Each crossing between samples is bisected. */
static void try_cuts(snap_search *task, const placed_edge *edge, const kw_section *plane) {
    double point[3];
    bool was_beyond = is_beyond(edge, 0, plane, point);
    for (int i = 1; i <= CUT_SAMPLES; i++) {
        double ends[2] = {(i - 1.0) / CUT_SAMPLES, (double)i / CUT_SAMPLES};
        if (is_beyond(edge, ends[1], plane, point) == was_beyond) {
            continue;
        }
        for (int step = 0; step < DBL_MANT_DIG; step++) {
            const double middle = (ends[0] + ends[1]) / 2;
            ends[is_beyond(edge, middle, plane, point) != was_beyond] = middle;
        }
        try_end(task, point);
        was_beyond = !was_beyond;
    }
}

static void try_ends(snap_search *task, const placed_edge *edge) {
    double ends[2][3], middle[3];
    edge_point(edge, edge->range[0], ends[0]);
    edge_point(edge, edge->range[1], ends[1]);
    edge_point_along(edge, 0.5, middle);
    const bool closed = kwi_distance3(ends[0], ends[1]) < MEET * kwi_distance3(ends[0], middle);
    for (int i = 0; i < 2 && !closed; i++) {
        try_end(task, ends[i]);
    }
    for (size_t i = 0; i < task->plane_count; i++) {
        try_cuts(task, edge, &task->planes[i]);
    }
}

/* A centre counts if some of its circle is in sight. */
static void try_center(snap_search *task, const placed_edge *edge) {
    if (edge->curve->degree < 2 || task->best.kind > KW_SNAP_CENTER) {
        return;
    }
    const kw_feature_desc shape = kwi_recognize_curve(edge->curve, edge->range, &edge->map);
    if (shape.shape != KW_SHAPE_CIRCLE || !would_win(task, KW_SNAP_CENTER, shape.center)) {
        return;
    }
    for (int i = 0; i < RIM_PROBES; i++) {
        double rim[3];
        edge_point_along(edge, (i + 0.5) / RIM_PROBES, rim);
        if (is_in_sight(task, rim)) {
            take(task, KW_SNAP_CENTER, shape.center);
            return;
        }
    }
}

static bool accept_point(void *user, double u, double distance) {
    (void)distance;
    snap_search *task = user;
    double point[3];
    edge_point(&task->current, u, point);
    if (!would_win(task, KW_SNAP_EDGE, point) || !is_in_sight(task, point)) {
        return false;
    }
    take(task, KW_SNAP_EDGE, point);
    return true;
}

static kw_status make_edge(const placed_edge *edge, kw_feature **feature, kw_error *error) {
    kw_curve *part = NULL;
    double matrix[16];
    kwi_affine_to_matrix(&edge->map, matrix);
    KWI_TRY(kw_curve_extract(edge->curve, edge->range[0], edge->range[1], &part, error));
    const kw_status status = kw_feature_from_curve(part, matrix, feature, error);
    kw_curve_destroy(part);
    return status;
}

static void try_nearest(snap_search *task, const placed_edge *edge) {
    if (task->best.kind > KW_SNAP_EDGE) {
        return;
    }
    kwi_projection from_part = task->projection;
    for (int row = 0; row < 4; row++) {
        kwi_affine_pull_back(&edge->map, task->projection.rows[row], from_part.rows[row]);
    }
    task->current = *edge;
    kwi_nearest_search search = {&from_part, task->radius, INFINITY, accept_point, task};
    const kwi_basis basis = kwi_curve_basis(edge->curve);
    const size_t last = kwi_find_span_left(basis, edge->range[1]);
    for (size_t span = kwi_find_span(basis, edge->range[0]); span <= last; span++) {
        double part[2];
        if (kwi_span_part(basis, span, edge->range, part)) {
            kwi_find_nearest(&search, edge->curve, span, part);
        }
    }
    if (search.limit < INFINITY && task->status == KW_OK) {
        kw_feature_destroy(task->best_edge);
        task->best_edge = NULL;
        task->status = make_edge(edge, &task->best_edge, task->error);
    }
}

static void try_edge(snap_search *task, const placed_edge *edge) {
    try_ends(task, edge);
    try_center(task, edge);
    try_nearest(task, edge);
}

static placed_edge whole_curve(const kw_curve *curve, const kwi_affine *map) {
    placed_edge edge = {curve, .map = *map};
    kw_curve_domain(curve, edge.range);
    return edge;
}

static void try_each_edge(snap_search *task, placed_edge whole) {
    placed_edge edge = whole;
    edge.range[1] = whole.range[0];
    while (edge.range[1] < whole.range[1]) {
        kwi_edge_around(whole.curve, whole.range, &whole.map, edge.range[1], edge.range);
        try_edge(task, &edge);
    }
}

/* Borders come span by span, so those that run on from each other are joined first. */
static kw_status try_borders(snap_search *task, const kw_scene *borders, const kwi_affine *map) {
    const size_t count = kw_scene_curve_count(borders);
    const kw_curve **curves = (const kw_curve **)kwi_allocate(count, sizeof(const kw_curve *));
    double low[3], high[3];
    kw_join_options joining = KW_JOIN_OPTIONS_INIT;
    joining.tolerance = kw_scene_bounds(borders, low, high) ? MEET * kwi_distance3(low, high) : 0;
    kw_status status = curves ? KW_OK : KWI_NO_MEMORY(task->error);
    for (size_t first = 0, i = 0; status == KW_OK && i < count; i++) {
        curves[i] = kw_scene_curve(borders, i);
        const placed_edge now = whole_curve(curves[i], &KWI_IDENTITY);
        const placed_edge next = whole_curve(kw_scene_curve(borders, (i + 1) % count), &now.map);
        double end[3], start[3];
        edge_point(&now, now.range[1], end);
        edge_point(&next, next.range[0], start);
        if (i + 1 < count && kwi_distance3(end, start) < joining.tolerance / 2) {
            continue;
        }
        kw_curve *joined = NULL;
        status = kw_curve_join(curves + first, i + 1 - first, &joining, &joined, task->error);
        if (status == KW_OK) {
            try_each_edge(task, whole_curve(joined, map));
        }
        kw_curve_destroy(joined);
        first = i + 1;
    }
    free((void *)curves);
    return status;
}

static void try_face(snap_search *task, const kw_pick *pick) {
    for (size_t i = 0; i < task->seen_count; i++) {
        if (task->seen[i] == pick->place.index) {
            return;
        }
    }
    assert(task->seen_count < MAX_SEEN);
    task->seen[task->seen_count++] = pick->place.index;
    const kwi_affine map = map_of(pick);
    const kw_surface *surface = kw_scene_surface(pick->part, pick->index_in_part);
    for (size_t i = 0; i < surface->edges.count; i++) {
        const placed_edge edge = whole_curve(&surface->edges.items[i], &map);
        try_edge(task, &edge);
    }
    if (surface->edges.count > 0) {
        return;
    }
    kw_scene *borders = NULL;
    kw_status status = kw_scene_create(&borders, task->error);
    if (status == KW_OK) {
        status = kw_scene_add_surface_guides(borders, pick->part, pick->index_in_part,
                                             KW_GUIDE_EDGES, task->error);
    }
    status = status == KW_OK ? try_borders(task, borders, &map) : status;
    task->status = task->status == KW_OK ? status : task->status;
    kw_scene_destroy(borders);
}

static void try_curve(snap_search *task, const kw_pick *pick, const kw_curve *curve,
                      const double range[2]) {
    placed_edge edge = {curve, .map = map_of(pick)};
    kwi_edge_around(curve, range, &edge.map, kwi_clamp(pick->place.u, range[0], range[1]),
                    edge.range);
    try_edge(task, &edge);
}

/* A wide line is a fill of ink. So is a letter, which is placed by an object, and has no edges that
 * anyone measures. */
static void try_fill(snap_search *task, const kw_pick *pick) {
    const kw_fill *fill = &pick->part->fills.items[pick->index_in_part].fill;
    size_t number = (size_t)pick->place.v, loop = 0;
    if (!fill->is_ink || pick->depth > 0) {
        return;
    }
    for (; number >= fill->loops[loop].count; loop++) {
        number -= fill->loops[loop].count;
    }
    const placed_edge whole = whole_curve(fill->loops[loop].curves[number], &KWI_IDENTITY);
    try_curve(task, pick, whole.curve, whole.range);
}

static void try_pick(snap_search *task, kw_pick pick) {
    if (!pick.found) {
        return;
    }
    task->sections = kwi_sections_in_scene(pick.part->owner, &task->projection);
    task->plane_count = kw_scene_sections(pick.part->owner, task->planes);
    if (pick.place.kind == KW_SURFACE) {
        try_face(task, &pick);
    } else if (pick.place.kind == KW_FILL) {
        try_fill(task, &pick);
    } else {
        const kwi_curve_item *item = &pick.part->curves.items[pick.index_in_part];
        try_curve(task, &pick, &item->curve, item->range);
    }
}

/* Curves are looked for `reach` pixels about each pick. */
static void try_ring(snap_search *task, double radius, double reach) {
    for (int i = 0; i < RING_PICKS; i++) {
        const double angle = 2 * KWI_PI * (i + 0.5) / RING_PICKS;
        try_pick(task, pick_at(task, radius * cos(angle), radius * sin(angle), reach));
    }
}

static kw_status make_face(const kw_pick *pick, kw_feature **feature, kw_error *error) {
    const kwi_surface_item *item = &pick->part->surfaces.items[pick->index_in_part];
    const kwi_affine map = map_of(pick);
    double matrix[16];
    kwi_affine_to_matrix(&map, matrix);
    const kw_surface *surface = &item->surface;
    kw_surface *cuts[2] = {NULL, NULL};
    kw_status status = KW_OK;
    for (int d = 0; d < 2 && item->style.has_range && status == KW_OK; d++) {
        status = kw_surface_extract(surface, (kw_direction)d, item->style.range[d][0],
                                    item->style.range[d][1], &cuts[d], error);
        surface = cuts[d];
    }
    if (status == KW_OK) {
        status = kw_feature_from_surface(surface, matrix, feature, error);
    }
    kw_surface_destroy(cuts[0]);
    kw_surface_destroy(cuts[1]);
    return status;
}

static kw_status search(snap_search *task, kw_feature **feature) {
    try_pick(task, pick_at(task, 0, 0, 0));
    try_pick(task, pick_at(task, 0, 0, task->radius));
    try_ring(task, task->radius / 2, task->radius / 2);
    try_ring(task, task->radius, 0);
    if (task->best.kind < KW_SNAP_CENTER) { /* the pixel may be over a hole */
        const double reach = kwi_min(HOLE_REACH * task->radius, KW_MAX_IMAGE_SIDE);
        try_pick(task, pick_at(task, 0, 0, reach));
        for (int ring = 0; ring < 4; ring++) {
            try_ring(task, ldexp(reach, -ring), 0);
        }
    }
    const kw_pick under = pick_at(task, 0, 0, 0);
    KWI_TRY(task->status);
    if (task->best.kind > KW_SNAP_EDGE) {
        return kw_feature_from_point(task->best.point, feature, task->error);
    }
    if (task->best.kind == KW_SNAP_EDGE) {
        *feature = task->best_edge;
        task->best_edge = NULL;
    } else if (under.found && under.place.kind == KW_SURFACE) {
        take(task, KW_SNAP_FACE, under.point);
        return under.on_cap ? kw_feature_from_point(under.point, feature, task->error)
                            : make_face(&under, feature, task->error);
    }
    return KW_OK;
}

kw_status kw_picker_snap(kw_picker *picker, const kw_view *view, double x, double y, double radius,
                         kw_snap *snap, kw_feature **feature, kw_error *error) {
    *feature = NULL;
    KWI_TRY(kwi_check_size(snap->size, error));
    KWI_TRY(kw_picker_pick(picker, view, x, y, radius, &(kw_pick)KW_PICK_INIT, error));
    kwi_projection whole;
    KWI_TRY(kwi_projection_from_view(view, &whole, error));
    snap_search task = {picker, view,   kwi_projection_tile(&whole, x, y, 0, 0),
                        {x, y}, radius, .error = error};
    const kw_status status = search(&task, feature);
    kw_feature_destroy(task.best_edge);
    KWI_TRY(status);
    KWI_WRITE_SIZED(snap, &task.best);
    return KW_OK;
}
