/* Finds cracks between the triangles that the renderer made for a surface. */
#include "cpu/reference/surface_sampler.h"
#include "cpu/reference/trim.h"
#include "cpu/validate/surface_check.h"

#include <string.h>

/* A triangle's side, known by the bits of its two ends in either order. */
typedef struct side {
    uint64_t ends[2];
    size_t number; /* three for each triangle, plus the corner that it faces */
} side;

static int compare_sides(const void *one, const void *other) {
    const uint64_t *a = ((const side *)one)->ends, *b = ((const side *)other)->ends;
    const int k = a[0] == b[0];
    return (a[k] > b[k]) - (a[k] < b[k]);
}

static side side_of(const kwi_surface_check *check, size_t number) {
    uint64_t bits[2];
    for (size_t end = 0; end < 2; end++) {
        const float *pixel = check->triangles[number / 3].corners[(number + 1 + end) % 3].pixel;
        const float unsigned_zeros[2] = {pixel[0] + 0.0F, pixel[1] + 0.0F};
        memcpy(&bits[end], unsigned_zeros, sizeof *bits);
    }
    const int least = bits[1] < bits[0];
    return (side){{bits[least], bits[!least]}, number};
}

/* The middle of the part of a side that is in the image, as a fraction of its parameters. Else NaN.
 */
static double middle_in_image(const kwi_facet *facet, const kwi_facet_corner *a,
                              const kwi_facet_corner *b) {
    double low = 0, high = 1;
    for (int axis = 0; axis < 2; axis++) {
        const double run = b->pixel[axis] - a->pixel[axis] + 1e-30;
        const double one = -a->pixel[axis] / run;
        const double other = (facet->area.high[axis] - a->pixel[axis]) / run;
        low = kwi_max(low, kwi_min(one, other));
        high = kwi_min(high, kwi_max(one, other));
    }
    const double along = low < high ? (low + high) / 2 : NAN;
    return along * a->w / (along * a->w + (1 - along) * b->w);
}

/* Whether a knot between the two pairs of spans is repeated so often that the surface may jump. */
static bool may_jump(const kw_surface *surface, const uint32_t one[2], const uint32_t other[2]) {
    return abs((int)one[0] - (int)other[0]) > surface->bases[0].degree ||
           abs((int)one[1] - (int)other[1]) > surface->bases[1].degree;
}

/* Whether the range ends where it starts: it is a whole domain on clamped knots, and the last row
 * of control points is the first again. */
static bool is_closed(const kw_surface *surface, int direction, const double range[2]) {
    const kwi_basis basis = surface->bases[direction];
    const size_t columns = surface->bases[1].count, last = basis.count - 1;
    const size_t across = direction == KW_U ? columns : 1, along = direction == KW_U ? 1 : columns;
    bool closed = basis.knots[0] == range[0] && basis.knots[basis.degree + 1] > range[0] &&
                  basis.knots[kwi_knot_count(basis) - 1] == range[1] &&
                  basis.knots[last] < range[1];
    for (size_t i = 0; closed && i < surface->bases[!direction].count; i++) {
        const size_t one = i * along, other = one + last * across;
        closed = kwi_control_weight(surface->control, one) ==
                 kwi_control_weight(surface->control, other);
        for (size_t c = 0; c < 3; c++) {
            closed &=
                surface->control.points[3 * one + c] == surface->control.points[3 * other + c];
        }
    }
    return closed;
}

/* A side that no other triangle has is a crack if the surface goes on beyond it. Where another pair
 * of spans begins, that may rightly not be drawn; and so may a part that is trimmed away or seen
 * edge on. */
static void check_unpaired_side(kwi_surface_check *check, size_t number) {
    const kw_surface *surface = &check->scene->surfaces.items[check->surface].surface;
    const kwi_facet *facet = &check->facets[number / 3];
    const kwi_facet_corner *a = &facet->corners[(number + 1) % 3],
                           *b = &facet->corners[(number + 2) % 3];
    const double along = middle_in_image(facet, a, b);
    if (isnan(along) || kwi_facet_uv_area(facet) == 0) {
        return;
    }
    const kw_surface_style *style = &check->scene->surfaces.items[check->surface].style;
    double beyond[2], wrapped[2];
    bool crosses_seam = false;
    for (int d = 0; d < 2; d++) {
        const double on_side = a->at[d] + along * (b->at[d] - a->at[d]);
        beyond[d] = on_side + 10 * KWI_FACET_SLACK * (on_side - facet->corners[number % 3].at[d]);
        wrapped[d] = beyond[d];
        const double *range = style->range[d];
        if (beyond[d] > range[0] && beyond[d] < range[1]) {
            continue;
        }
        if (a->at[d] != b->at[d] || !is_closed(surface, d, range)) {
            return;
        }
        crosses_seam = true;
        wrapped[d] += beyond[d] <= range[0] ? range[1] - range[0] : range[0] - range[1];
        beyond[d] = on_side;
    }
    const kwi_facet *neighbour = kwi_facet_at(check, wrapped);
    const kwi_true_point truth = kwi_true_point_at(check, facet->spans, beyond);
    bool cracked = neighbour && neighbour != facet &&
                   (crosses_seam || !may_jump(surface, facet->spans, neighbour->spans));
    if (!neighbour && !crosses_seam &&
        kwi_find_span(surface->bases[0], beyond[0]) == facet->spans[0] &&
        kwi_find_span(surface->bases[1], beyond[1]) == facet->spans[1]) {
        cracked = surface->trims.count == 0 && kwi_facet_set_up(facet).thickness > 1;
    }
    if (cracked && truth.in_image && check->report->cracks++ == 0) {
        check->report->first_crack = truth.place;
    }
}

bool kwi_find_cracks(kwi_surface_check *check) {
    const size_t count = 3 * check->count;
    side *sides = kwi_allocate(count, sizeof *sides);
    if (!sides) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        sides[i] = side_of(check, i);
    }
    qsort(sides, count, sizeof *sides, compare_sides);
    for (size_t i = 0; i < count; i++) {
        const bool paired = (i > 0 && compare_sides(&sides[i - 1], &sides[i]) == 0) ||
                            (i + 1 < count && compare_sides(&sides[i], &sides[i + 1]) == 0);
        if (!paired && sides[i].ends[0] != sides[i].ends[1]) {
            check_unpaired_side(check, sides[i].number);
        }
    }
    free(sides);
    return true;
}
