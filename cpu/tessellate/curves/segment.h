/* One Bezier segment: its net in double, its error bound, and its record of floats.
 *
 * A record is the anchor and the radius of a ball around the control points; then each control
 * point as (w (P - anchor), w); then, if there are colours, (w rgba) and (w, 0, 0, 0) for each.
 * Lines and quadratics are stored as cubics, so that one program draws them in file order. */
#ifndef KNOTWORK_TESSELLATE_CURVES_SEGMENT_H
#define KNOTWORK_TESSELLATE_CURVES_SEGMENT_H

#include "cpu/tessellate/record_store.h"

/* Weights further apart than this crowd equal parameter steps together, and waste vertices. */
#define KWI_EVEN_WEIGHTS 2.0

typedef struct kwi_segment {
    double part[2];   /* on the original knots */
    uint32_t slot;    /* of its curve, in the table */
    uint32_t span;    /* the number of the knot that starts it */
    uint32_t record;  /* its first texel */
    float unit_steps; /* sqrt(magnification / tolerance) times this many steps suffice */
} kwi_segment;

typedef struct kwi_segment_net {
    int degree;
    bool colored;
    double points[4 * KWI_MAX_ORDER];
    double colors[KWI_COLOR_DIMENSION * KWI_MAX_ORDER];
} kwi_segment_net;

static inline int kwi_stored_degree(const kw_curve *curve) {
    return curve->degree < 3 ? 3 : curve->degree;
}

static inline size_t kwi_record_size(const kw_curve *curve) {
    return 1 + ((size_t)kwi_stored_degree(curve) + 1) * (curve->colored ? 3 : 1);
}

/* The segment's Bezier points, measured from `origin`, which this chooses. */
void kwi_segment_net_make(const kw_curve *curve, const kwi_segment *segment, double origin[3],
                          kwi_segment_net *net);

/* As kwi_bezier_split, with the colours. */
void kwi_segment_net_split(kwi_segment_net *net, double t, kwi_segment_net *left);

static inline bool kwi_net_has_even_weights(int degree, const double *points) {
    double least = INFINITY, most = 0;
    for (const double *point = points; point <= points + 4 * degree; point += 4) {
        least = kwi_min(least, point[3]);
        most = kwi_max(most, point[3]);
    }
    return least > 0 && most <= KWI_EVEN_WEIGHTS * least;
}

typedef struct kwi_segment_bound {
    double middle[3]; /* between the end points */
    double radius;    /* from there to the furthest control point */
    double sag;       /* N equal steps stay within sag / N^2 of the segment */
    double least_weight, most_weight;
} kwi_segment_bound;

/* Measures in the first `axes` (2 or 3) coordinates. Radius and sag are infinite unless every
 * weight is positive. */
kwi_segment_bound kwi_segment_bound_of(int degree, const double *points, int axes);

/* Writes the net's points as offsets from `shift`, divided by `scale`, after the first texel. */
void kwi_record_write_net(const kwi_segment_net *net, const double shift[3], double scale,
                          kwi_texel *record);

/* Writes the segment's whole record, and sets its `unit_steps`. */
void kwi_record_write(const kw_curve *curve, const kwi_record_space *space, kwi_segment *segment,
                      kwi_texel *record);

#endif
