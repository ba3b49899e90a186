/* Tests points and boxes against a clip region, and finds where a curve crosses its border. */
#include "cpu/scene/clip/region.h"

#include "cpu/base/sized.h"
#include "cpu/curve/measure/pieces.h"
#include "cpu/spline/bezier.h"

#include <knotwork/reshape.h>

kw_status kwi_clip_region_read(const kw_clip *given, kwi_clip_region *region, kw_error *error) {
    kw_clip clip;
    KWI_TRY(KWI_READ_SIZED(&clip, given, error));
    if (!clip.points || clip.count < 3 || clip.count > KW_MAX_CLIP_POINTS) {
        return KWI_FAIL(error, clip.count > KW_MAX_CLIP_POINTS ? KW_ERROR_LIMIT : KW_ERROR_ARGUMENT,
                        "a clip has 3 to %d corners, not %zu", KW_MAX_CLIP_POINTS,
                        clip.points ? clip.count : 0);
    }
    *region = (kwi_clip_region){(const double(*)[2])clip.points, clip.count, clip.inverted, 0};
    for (size_t i = 0; i < clip.count; i++) {
        KWI_TRY(kwi_check_point(region->corners[i], 2, i, error));
        const double size = fabs(region->corners[i][0]) + fabs(region->corners[i][1]);
        region->rounding = kwi_max(region->rounding, 1e-14 * size); /* some fifty ulps */
    }
    return KW_OK;
}

static const double *next_corner(const kwi_clip_region *region, size_t corner) {
    return region->corners[corner + 1 < region->count ? corner + 1 : 0];
}

double kwi_clip_border_place(const kwi_clip_region *region, const double point[2],
                             double *distance) {
    double place = 0;
    *distance = INFINITY;
    for (size_t i = 0; i < region->count; i++) {
        double along = 0;
        const double found =
            kwi_chord_distance(point, region->corners[i], next_corner(region, i), &along);
        if (found < *distance) {
            *distance = found;
            place = (double)i + along;
        }
    }
    return place;
}

static bool keeps_point(const kwi_clip_region *region, const double point[2]) {
    bool kept = region->inverted;
    for (size_t i = 0; i < region->count; i++) {
        kept ^= kwi_ray_crossing(point, region->corners[i], next_corner(region, i)) != 0;
    }
    double distance = 0;
    if (!kept) {
        kwi_clip_border_place(region, point, &distance);
    }
    return distance <= region->rounding;
}

/* By their separating axes: x, y and the side's normal. */
static bool side_meets_box(const kwi_clip_region *region, size_t side, const kwi_box *box) {
    const double *a = region->corners[side], *b = next_corner(region, side);
    double half[2], middle[2];
    for (int c = 0; c < 2; c++) {
        if (kwi_min(a[c], b[c]) > box->high[c] + region->rounding ||
            kwi_max(a[c], b[c]) < box->low[c] - region->rounding) {
            return false;
        }
        half[c] = (box->high[c] - box->low[c]) / 2 + region->rounding;
        middle[c] = (box->high[c] + box->low[c]) / 2 - a[c];
    }
    const double dx = b[0] - a[0], dy = b[1] - a[1];
    return fabs(dx * middle[1] - dy * middle[0]) <= fabs(dx) * half[1] + fabs(dy) * half[0];
}

kwi_visibility kwi_clip_test_box(const kwi_clip_region *region, const kwi_box *box) {
    if (kwi_box_is_empty(box)) {
        return KWI_OUTSIDE;
    }
    for (size_t side = 0; side < region->count; side++) {
        if (side_meets_box(region, side, box)) {
            return KWI_PARTLY_INSIDE;
        }
    }
    return keeps_point(region, box->low) ? KWI_INSIDE : KWI_OUTSIDE;
}

typedef struct crossing_search {
    const kwi_clip_region *region;
    KWI_ARRAY(double) cuts; /* more than the crossings do no harm */
    bool out_of_memory;
} crossing_search;

static void add_cut(crossing_search *search, const kwi_piece *piece, double t) {
    const double *part = piece->part;
    search->out_of_memory |= !KWI_PUSH(
        search->cuts, t < 1 ? kwi_min(part[0] + t * (part[1] - part[0]), part[1]) : part[1]);
}

/* Of a polynomial whose Bernstein coefficients change sign once. */
static double only_root(int degree, const double *coefficients, bool rises) {
    double low = 0, high = 1;
    for (int bit = 0; bit < 54; bit++) {
        double right[KWI_MAX_ORDER], left[KWI_MAX_ORDER];
        const double t = (low + high) / 2;
        memcpy(right, coefficients, ((size_t)degree + 1) * sizeof *right);
        kwi_bezier_split(degree, t, right, left, 1);
        if (right[0] == 0) {
            return t;
        }
        *((right[0] < 0) == rises ? &low : &high) = t;
    }
    return high;
}

/* A piece crosses a line no more often than its control polygon does. False if that leaves the
 * crossings open. */
static bool cut_at_side(crossing_search *search, const kwi_piece *piece, size_t side) {
    const double *a = search->region->corners[side], *b = next_corner(search->region, side);
    double normal[3] = {a[1] - b[1], b[0] - a[0], 0}, heights[KWI_MAX_ORDER];
    kwi_normalize3(normal);
    const double base =
        normal[0] * (piece->origin[0] - a[0]) + normal[1] * (piece->origin[1] - a[1]);
    const double noise = search->region->rounding / 4 + piece->noise * piece->scale;
    int changes = 0, sign = 0;
    for (int i = 0; i <= piece->degree; i++) {
        const double height = base + piece->scale * kwi_dot3(normal, piece->points[i]);
        const int own = (height > noise) - (height < -noise);
        heights[i] = own ? height * piece->homogeneous[i][3] : 0;
        changes += own * sign < 0;
        sign = own ? own : sign;
        if (!own && (i == 0 || i == piece->degree)) {
            add_cut(search, piece, i > 0);
        }
    }
    if (changes == 1) {
        add_cut(search, piece, only_root(piece->degree, heights, sign > 0));
    }
    return changes <= 1;
}

static kwi_walk_action cut_piece(void *user, const kwi_piece *piece) {
    crossing_search *search = user;
    kwi_box box = KWI_EMPTY_BOX;
    for (int i = 0; i <= piece->degree; i++) {
        double point[3];
        for (int c = 0; c < 3; c++) {
            point[c] = piece->origin[c] + piece->scale * piece->points[i][c];
        }
        kwi_box_absorb(&box, point, point);
    }
    for (size_t side = 0; side < search->region->count; side++) {
        if (side_meets_box(search->region, side, &box) && !cut_at_side(search, piece, side)) {
            return KWI_HALVE;
        }
    }
    return KWI_NEXT;
}

static bool is_gap(const kw_curve *curve, double u) {
    const kwi_basis basis = kwi_curve_basis(curve);
    return kwi_find_span(basis, u) - kwi_find_span_left(basis, u) > (size_t)curve->degree;
}

/* A stretch may touch the border where it is tested, so it is kept only if two points are. */
static bool keeps_stretch(const kwi_clip_region *region, const kw_curve *curve, double from,
                          double to) {
    bool kept = true;
    for (int i = 0; kept && i < 2; i++) {
        double point[3];
        const double u = kwi_min(from + (to - from) * (i ? 0.382 : 0.577), to);
        kwi_curve_span_point(curve, kwi_find_span(kwi_curve_basis(curve), u), u, point);
        kept = keeps_point(region, point);
    }
    return kept;
}

bool kwi_clip_curve(const kwi_clip_region *region, const kw_curve *curve, const double range[2],
                    kwi_clip_stretches *stretches) {
    crossing_search search = {.region = region};
    kwi_walk_pieces(curve, range, cut_piece, &search);
    bool made = !search.out_of_memory && KWI_PUSH(search.cuts, range[1]);
    const double *knots = curve->data;
    for (size_t i = 1; made && i < curve->count; i++) {
        made = knots[i] != knots[i + (size_t)curve->degree] || knots[i] >= range[1] ||
               KWI_PUSH(search.cuts, knots[i]);
    }
    if (made) {
        qsort(search.cuts.items, search.cuts.count, sizeof(double), kwi_compare_doubles);
    }
    /* Cuts that only rounding parts, as at a corner of the border, are one. */
    const double least = 1e-14 * (range[1] - range[0]) + 1e-15 * fabs(range[0]);
    double from = range[0];
    stretches->count = 0;
    for (size_t i = 0; made && i < search.cuts.count && from < range[1]; i++) {
        const double cut = search.cuts.items[i], to = range[1] - cut > least ? cut : range[1];
        if (to - from <= least && to < range[1]) {
            continue;
        }
        const bool kept = keeps_stretch(region, curve, from, to);
        if (stretches->count && stretches->items[stretches->count - 1].kept == kept &&
            !is_gap(curve, from)) {
            stretches->items[stretches->count - 1].range[1] = to;
        } else {
            made = KWI_PUSH(*stretches, (kwi_clip_stretch){{from, to}, kept});
        }
        from = to;
    }
    KWI_RELEASE(search.cuts);
    return made;
}

kw_status kwi_clip_extract(const kw_curve *curve, const double range[2], kw_curve **part,
                           kw_error *error) {
    const kwi_basis basis = kwi_curve_basis(curve);
    if (range[0] == basis.knots[basis.degree] && range[1] == basis.knots[basis.count]) {
        return kw_curve_copy(curve, part, error);
    }
    const size_t first = kwi_find_span(basis, range[0]) - (size_t)basis.degree;
    kw_curve_desc desc = KW_CURVE_DESC_INIT;
    kw_curve_describe(curve, &desc);
    desc.point_count = kwi_find_span_left(basis, range[1]) + 1 - first;
    desc.points += 3 * first;
    desc.weights = desc.weights ? desc.weights + first : NULL;
    desc.colors = desc.colors ? desc.colors + 4 * first : NULL;
    desc.knots.values += first;
    desc.knots.count = desc.point_count + (size_t)basis.degree + 1;
    kw_curve *spans = NULL;
    *part = NULL;
    KWI_TRY(kw_curve_create(&desc, &spans, error));
    const kw_status status = kw_curve_extract(spans, range[0], range[1], part, error);
    kw_curve_destroy(spans);
    return status;
}
