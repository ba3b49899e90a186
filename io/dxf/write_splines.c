/* Curves as the SPLINEs that every CAD program takes: clamped, unbroken, with positive weights. */
#include "cpu/base/vector.h"
#include "cpu/curve/measure/pieces.h"
#include "cpu/spline/bezier.h"
#include "io/dxf/write.h"

#include <knotwork/reshape.h>

enum {
    RATIONAL = 4,
    PLANAR = 8,
};

/* The closed flag is never set: some readers take it as leave to add a span. */
static void add_spline(dxf_output *output, const kw_curve_desc *spline) {
    kwi_buffer *out = &output->entities;
    bool is_planar = true;
    for (size_t i = 1; i < spline->point_count; i++) {
        is_planar &= spline->points[3 * i + 2] == spline->points[2];
    }
    kwi_buffer_print(out,
                     "0\nSPLINE\n5\n%zX\n330\n%X\n100\nAcDbEntity\n%s100\nAcDbSpline\n%s"
                     "70\n%d\n71\n%d\n72\n%zu\n73\n%zu\n74\n0\n",
                     output->next_handle++, DXF_MODEL_SPACE, output->property_groups.bytes,
                     is_planar ? "210\n0\n220\n0\n230\n1\n" : "",
                     (is_planar ? PLANAR : 0) | (spline->weights ? RATIONAL : 0), spline->degree,
                     spline->knots.count, spline->point_count);
    for (size_t i = 0; i < spline->knots.count; i++) {
        kwi_buffer_print(out, "40\n%s\n", KWI_NUMBER(spline->knots.values[i]));
    }
    for (size_t i = 0; i < spline->point_count; i++) {
        kwi_dxf_write_point(out, 10, spline->points + 3 * i);
        if (spline->weights) {
            kwi_buffer_print(out, "41\n%s\n", KWI_NUMBER(spline->weights[i]));
        }
    }
    kwi_buffer_add_text(out, output->name_groups.size > 0 ? output->name_groups.bytes : "");
}

/* Joined Beziers. */
typedef struct bezier_chain {
    KWI_ARRAY(double) points, weights, knots;
} bezier_chain;

static kwi_walk_action add_bezier(void *user, const kwi_piece *piece) {
    bezier_chain *chain = user;
    const int p = piece->degree;
    double middle = 0, t = 0;
    /* A weight that is barely positive would put its point far away. */
    for (int i = 1; i < p; i++) {
        if (piece->homogeneous[i][3] <
                1e-3 * kwi_min(piece->homogeneous[0][3], piece->homogeneous[p][3]) &&
            kwi_interval_middle(piece->part, &middle, &t) && !piece->final) {
            return KWI_HALVE;
        }
    }
    const size_t count = chain->weights.count;
    const double factor = (count ? chain->weights.items[count - 1] : 1) / piece->homogeneous[0][3];
    bool pushed = true;
    for (int i = count > 0; i <= p; i++) {
        pushed = pushed && KWI_PUSH(chain->weights, factor * piece->homogeneous[i][3]) &&
                 KWI_PUSH(chain->knots, piece->part[0]);
        for (int c = 0; c < 3; c++) {
            const double value = piece->origin[c] + piece->scale * piece->points[i][c];
            pushed = pushed && KWI_PUSH(chain->points, value);
        }
    }
    return pushed ? KWI_NEXT : KWI_STOP;
}

/* The denominator keeps one sign, so halving makes every weight positive in the end. */
static kw_status add_with_positive_weights(dxf_output *output, const kw_curve *curve,
                                           const double range[2]) {
    bezier_chain chain = {0};
    bool whole = kwi_walk_pieces(curve, range, add_bezier, &chain);
    for (int i = 0; i <= curve->degree; i++) {
        whole = whole && KWI_PUSH(chain.knots, range[1]);
    }
    if (whole) {
        add_spline(output, &(kw_curve_desc){.degree = curve->degree,
                                            .point_count = chain.weights.count,
                                            .points = chain.points.items,
                                            .weights = chain.weights.items,
                                            .knots.values = chain.knots.items,
                                            .knots.count = chain.knots.count});
    }
    KWI_RELEASE(chain.points);
    KWI_RELEASE(chain.weights);
    KWI_RELEASE(chain.knots);
    return whole ? KW_OK : KWI_NO_MEMORY(output->writer->error);
}

static kw_status add_unbroken(dxf_output *output, const kw_curve *curve, kw_curve_desc desc,
                              const double range[2]) {
    const double *t = desc.knots.values;
    const size_t p = (size_t)desc.degree, n = desc.point_count;
    kw_curve *part = NULL;
    if (!(t[0] == range[0] && t[p] == t[0] && t[p] < t[p + 1] && t[n - 1] < t[n] &&
          t[n] == t[n + p] && t[n] == range[1])) {
        KWI_TRY(kw_curve_extract(curve, range[0], range[1], &part, output->writer->error));
        kw_curve_describe(part, &desc);
    }
    bool positive = true;
    for (size_t i = 0; desc.weights && i < desc.point_count; i++) {
        positive &= desc.weights[i] > 0;
    }
    if (positive) {
        add_spline(output, &desc);
    }
    kw_curve_destroy(part);
    return positive ? KW_OK : add_with_positive_weights(output, curve, range);
}

kw_status kwi_dxf_write_splines(dxf_output *output, const kw_curve *curve, const double range[2]) {
    kw_curve_desc desc = KW_CURVE_DESC_INIT;
    kw_curve_describe(curve, &desc);
    const double *t = desc.knots.values;
    double start = range[0];
    for (size_t i = 0; i < desc.point_count; i++) {
        if (t[i] == t[i + (size_t)desc.degree] && t[i] > start && t[i] < range[1]) {
            KWI_TRY(add_unbroken(output, curve, desc, (const double[2]){start, t[i]}));
            start = t[i];
        }
    }
    return add_unbroken(output, curve, desc, (const double[2]){start, range[1]});
}
