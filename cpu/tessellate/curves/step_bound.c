/* Bounds, from the CPU's side, on the steps that a renderer will choose for stored segments and on
 * the rounding of its floats. docs/accuracy.md derives the bound on the steps. */
#include "cpu/tessellate/curves/planner.h"

static double term_size(const kwi_relative_projection *relative, const kwi_box *box) {
    return kwi_length2(kwi_relative_term_size(relative, 0, box->low, box->high),
                       kwi_relative_term_size(relative, 1, box->low, box->high));
}

static double magnification_of(const kwi_curve_planner *planner) {
    const kwi_relative_projection *relative = &planner->instance->relative;
    return kwi_max(relative->magnification, planner->depth_share * relative->spatial_magnification);
}

/* In perspective a unit step moves a point at x pixels by at most (magnification + x |dW|) / W.
 * While W varies by no more than 2, the sag in pixels is at most 8 times the part's, so scaled. */
double kwi_planner_step_scale(const kwi_curve_planner *planner, const kwi_cull_node *node) {
    const kwi_relative_projection *relative = &planner->instance->relative;
    const kwi_box *box = &node->box;
    double size = term_size(relative, box), magnification = magnification_of(planner),
           sag_factor = 1;
    if (relative->stored.perspective) {
        const double *w = relative->stored.rows[3];
        const double least = kwi_box_least(box, w), furthest = size / least;
        if (!(-kwi_box_least(box, (const double[4]){-w[0], -w[1], -w[2], -w[3]}) < 2 * least)) {
            return INFINITY;
        }
        size = (size + furthest * kwi_relative_term_size(relative, 3, box->low, box->high)) / least;
        magnification = (magnification + furthest * kwi_length3(w)) / least;
        sag_factor = 8;
    }
    const double scale = sqrt(sag_factor * magnification / planner->budget);
    const double rounding =
        kwi_rounding_error(size, magnification * node->most_radius, node->most_degree);
    return node->most_unit_steps * scale <= planner->limits.steps && rounding <= planner->rounding
               ? scale
               : INFINITY;
}

double kwi_planner_steps(const kwi_curve_planner *planner, size_t segment) {
    const kwi_relative_projection *relative = &planner->instance->relative;
    const kwi_texel *record = kwi_planner_record(planner, segment);
    const int degree = kwi_slot_of(planner->table, segment)->degree;
    double anchor[4] = {record->v[0], record->v[1], record->v[2], 1};
    kwi_box box;
    for (int c = 0; c < 3; c++) {
        box.low[c] = anchor[c] - record->v[3];
        box.high[c] = anchor[c] + record->v[3];
    }
    double size = term_size(relative, &box), radius = relative->magnification * record->v[3];
    double steps = planner->table->segments.items[segment].unit_steps *
                   sqrt(magnification_of(planner) / planner->budget);

    if (relative->stored.perspective) {
        double points[4 * KWI_MAX_ORDER], nearest = INFINITY;
        kwi_project(&relative->stored, anchor, anchor);
        for (size_t i = 0; i <= (size_t)degree; i++) {
            const float *v = record[1 + i].v;
            const double offset[3] = {v[0], v[1], v[2]};
            for (size_t row = 0; row < 4; row++) {
                points[4 * i + row] =
                    kwi_dot3(relative->stored.rows[row], offset) + v[3] * anchor[row];
            }
            nearest = kwi_min(nearest, points[4 * i + 3] / v[3]);
        }
        const kwi_segment_bound bound = kwi_segment_bound_of(degree, points, 2);
        /* x = X/W is off by (the error of X + x times the error of W) / W. */
        const double furthest = kwi_length2(bound.middle[0], bound.middle[1]) + bound.radius;
        size = (size + furthest * kwi_relative_term_size(relative, 3, box.low, box.high)) /
               kwi_max(nearest, 0);
        radius = bound.radius;
        steps = kwi_planner_with_depth_steps(planner, sqrt(bound.sag / planner->budget));
    }
    return kwi_rounding_error(size, radius, degree) <= planner->rounding ? steps : INFINITY;
}
