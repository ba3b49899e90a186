/* How far a surface reaches. */
#include "cpu/base/vector.h"
#include "cpu/surface/patch.h"

enum {
    DEEPEST_HALVING = 30 /* 15 each way bring a net within 4^-15 of its patch */
};
/* An extreme can run along a whole curve, which costs 1/sqrt of this. */
#define FINEST_PRECISION 1e-6

/* The direction in which the net bends most along an axis where it passes the extent. */
static int direction_to_halve(const kwi_extent_frame *frame, const int degrees[2],
                              const double *net, int depth) {
    const size_t row = (size_t)degrees[1] + 1, count = kwi_patch_point_count(degrees);
    const int axis = kwi_extent_passed_axis(frame, net, count);
    double bends[2] = {0};
    for (size_t i = 0; axis >= 0 && axis < 3 && i < count; i++) {
        const size_t places[2] = {i / row, i % row}, strides[2] = {4 * row, 4};
        for (int d = 0; d < 2; d++) {
            if (places[d] + 2 <= (size_t)degrees[d]) {
                const double *a = net + 4 * i, *b = a + strides[d], *c = b + strides[d];
                bends[d] =
                    kwi_max(bends[d], fabs(a[axis] / a[3] - 2 * b[axis] / b[3] + c[axis] / c[3]));
            }
        }
    }
    return axis < 0 ? -1 : bends[0] == bends[1] ? depth % 2 : bends[1] > bends[0];
}

static void include_patch(const kwi_extent_frame *frame, const int degrees[2], double *net,
                          int depth) {
    for (; depth < DEEPEST_HALVING; depth++) {
        for (int corner = 0; corner < 4; corner++) {
            kwi_extent_add_point(frame, net + 4 * kwi_patch_corner(degrees, corner));
        }
        const int direction = direction_to_halve(frame, degrees, net, depth);
        if (direction < 0) {
            return;
        }
        double first[4 * KWI_MOST_PATCH_POINTS];
        kwi_patch_halve(degrees, direction, net, first, 4);
        include_patch(frame, degrees, first, depth + 1);
    }
}

void kwi_narrow_to_loops(const kw_surface *surface, kwi_region *range) {
    kwi_extent loops = kwi_extent_start(1e-9);
    for (size_t i = 0; i < surface->trims.count; i++) {
        double domain[2];
        kw_curve_domain(&surface->trims.items[i], domain);
        kwi_extent_add_curve(&loops, &surface->trims.items[i], domain);
    }
    for (int d = 0; d < 2 && surface->trims.count; d++) {
        range->sides[d][0] = kwi_max(range->sides[d][0], loops.low[d]);
        range->sides[d][1] = kwi_min(range->sides[d][1], loops.high[d]);
    }
}

void kwi_extent_add_surface(kwi_extent *extent, const kw_surface *surface, kwi_region range) {
    const int degrees[2] = {surface->bases[0].degree, surface->bases[1].degree};
    const size_t count = kwi_patch_point_count(degrees);
    const double precision = extent->precision;
    extent->precision = kwi_max(precision, FINEST_PRECISION);
    kwi_narrow_to_loops(surface, &range);
    kwi_region part;
    for (size_t spans[2] = {0}; kwi_next_spans(surface, &range, spans, &part);) {
        double origin[3], net[4 * KWI_MOST_PATCH_POINTS];
        kwi_surface_span_origin(surface, spans, origin);
        kwi_surface_span_net(surface, spans, origin, net);
        const kwi_extent_frame frame = kwi_extent_to_frame(extent, origin, net, count);
        if (kwi_extent_passed_axis(&frame, net, count) >= 0) {
            kwi_spans_to_patch(surface, spans, part, net, 4);
            include_patch(&frame, degrees, net, 0);
        }
    }
    extent->precision = precision;
}

void kw_surface_bounds(const kw_surface *surface, double low[3], double high[3]) {
    kwi_extent extent = kwi_extent_start(FINEST_PRECISION);
    kwi_extent_add_surface(&extent, surface, kwi_surface_domain(surface));
    for (int c = 0; c < 3; c++) {
        low[c] = extent.low[c] <= extent.high[c] ? extent.low[c] : 0;
        high[c] = extent.low[c] <= extent.high[c] ? extent.high[c] : 0;
    }
}
