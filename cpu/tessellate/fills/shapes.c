/* A fill is drawn from its stored records if floats can place all of it, and else cut for the view.
 */
#include "cpu/scene/hatches.h"
#include "cpu/tessellate/fills/planner.h"

/* A gap in an outline leaks its own length of coverage, so one of this many pixels does not show.
 */
#define SMALLEST_GAP 1e-4

/* Interval bounds on the image of a box. */
typedef struct box_image {
    double low[4], high[4]; /* of X, Y, Z and W */
    double terms[4];        /* the size of what is summed for each */
} box_image;

static box_image project_box(const kwi_projection *projection, const kwi_box *box) {
    box_image image;
    for (int row = 0; row < 4; row++) {
        const double *factors = projection->rows[row];
        image.low[row] = image.high[row] = factors[3];
        image.terms[row] = fabs(factors[3]);
        for (int c = 0; c < 3; c++) {
            const double one = factors[c] * box->low[c], other = factors[c] * box->high[c];
            image.low[row] += kwi_min(one, other);
            image.high[row] += kwi_max(one, other);
            image.terms[row] += kwi_max(fabs(one), fabs(other));
        }
    }
    return image;
}

/* Of a row divided by W, which is positive. */
static double least_of(const box_image *image, int row) {
    return image->low[row] / (image->low[row] > 0 ? image->high[3] : image->low[3]);
}

static double most_of(const box_image *image, int row) {
    return image->high[row] / (image->high[row] > 0 ? image->low[3] : image->high[3]);
}

static bool is_in_view(const box_image *image, const kwi_projection *projection, double margin) {
    const double x = projection->width / 2.0 + margin, y = projection->height / 2.0 + margin;
    return image->high[3] > 0 &&
           (image->low[3] <= 0 || (least_of(image, 0) < x && most_of(image, 0) > -x &&
                                   least_of(image, 1) < y && most_of(image, 1) > -y));
}

/* As kwi_planner_step_scale, for a whole outline. Infinite if it must be cut. */
static double stored_step_scale(const kwi_curve_planner *planner, const kwi_outline *outline,
                                const kwi_outline_view *view, const box_image *image) {
    const kwi_projection *projection = &view->projection;
    const double least = image->low[3];
    if (!(image->high[3] < 2 * least && least_of(image, 2) >= projection->nearest &&
          most_of(image, 2) <= projection->farthest)) {
        return INFINITY;
    }
    if (view->sections->count) {
        const kwi_sections sections = kwi_sections_before_projection(view->sections, projection);
        if (kwi_sections_test_box(&sections, &outline->box) != KWI_INSIDE) {
            return INFINITY;
        }
    }
    const kwi_instance *instance = planner->instance;
    double magnification = instance->relative.magnification / instance->tables->space.scale / least;
    double size = kwi_length2(image->terms[0], image->terms[1]) / least, sag_factor = 1;
    if (projection->perspective) {
        magnification += size * kwi_length3(projection->rows[3]) / least;
        size += size * image->terms[3] / least;
        sag_factor = 8;
    }
    const double scale = sqrt(sag_factor * magnification * outline->scale / planner->budget);
    return outline->most_unit_steps * scale < KWI_MOST_OUTLINE_STEPS &&
                   kwi_rounding_error(size, size, outline->most_degree) <= planner->rounding
               ? scale
               : INFINITY;
}

typedef struct shape_cutter {
    kwi_chain_writer writer;
    kwi_box pixels;
} shape_cutter;

static bool keep_piece(void *user, kwi_outline_segment source, int degree, const double *points) {
    shape_cutter *work = user;
    if (degree == 0) {
        kwi_chains_end_loop(work->writer.chains);
        return true;
    }
    double flat[4 * KWI_MAX_ORDER];
    for (int i = 0; i <= degree; i++, points += 4) {
        const double pixel[3] = {points[0] / points[3], points[1] / points[3]};
        kwi_box_absorb(&work->pixels, pixel, pixel);
        memcpy(flat + 4 * i, (const double[4]){points[0], points[1], 0, points[3]},
               sizeof(double[4]));
    }
    return kwi_chain_append(&work->writer, source, degree, flat);
}

/* Returns the box around its pieces. */
static kwi_box cut_shape(kwi_curve_planner *planner, const kwi_outline *outline,
                         const kwi_outline_view *view, kwi_fill_shape *shape) {
    kwi_curve_plan *plan = planner->plan;
    const size_t first = plan->shapes.chains.count;
    shape_cutter work = {{&plan->shapes.chains, &plan->shapes.segments, &plan->piece_texels,
                          planner->texels->count, 1, 2},
                         KWI_EMPTY_BOX};
    planner->out_of_memory |=
        !kwi_view_outline_cut(&plan->view_outline, outline, view, keep_piece, &work);
    shape->first_chain = (uint32_t)first;
    shape->chain_count = (uint32_t)(plan->shapes.chains.count - first);
    shape->rows[0][0] = shape->rows[1][1] = shape->rows[2][3] = 1;
    shape->step_scale = (float)sqrt(1 / planner->budget);
    return work.pixels;
}

static kwi_box store_shape(const kwi_outline *outline, const kwi_projection *projection,
                           const box_image *image, kwi_fill_shape *shape) {
    const double unit = 1 / image->high[3];
    shape->outline = outline;
    shape->chain_count = (uint32_t)outline->chains.count;
    for (int row = 0; row < 3; row++) {
        const double *factors = projection->rows[row + row / 2];
        for (int c = 0; c < 4; c++) {
            shape->rows[row][c] = kwi_to_float(factors[c] * (c < 3 ? outline->scale : 1) * unit);
        }
    }
    return (kwi_box){{least_of(image, 0), least_of(image, 1)},
                     {most_of(image, 0), most_of(image, 1)}};
}

/* With a = A - o A.w and b likewise for the plane's axes, where o is its origin's pixel and depth,
 * a and b span the plane in (x, y, depth). If the origin is at the eye's plane or behind it,
 * another point of the plane serves. */
static void set_depths(kwi_fill_shape *shape, const kwi_fill_item *item,
                       const kwi_projection *projection, double size) {
    double axes[2][4], at[4], normal[3];
    for (int row = 0; row < 4; row++) {
        axes[0][row] = size * kwi_dot3(projection->rows[row], item->axes[0]);
        axes[1][row] = size * kwi_dot3(projection->rows[row], item->axes[1]);
        at[row] = projection->rows[row][3];
    }
    const double *steeper = axes[fabs(axes[1][3]) > fabs(axes[0][3])];
    const double shift = at[3] < fabs(steeper[3]) ? 2 - at[3] / fabs(steeper[3]) : 0;
    for (int c = 0; c < 4; c++) {
        at[c] += copysign(shift, steeper[3]) * steeper[c];
    }
    for (int c = 0; c < 3; c++) {
        at[c] /= at[3];
        axes[0][c] -= at[c] * axes[0][3];
        axes[1][c] -= at[c] * axes[1][3];
    }
    kwi_cross3(axes[0], axes[1], normal);
    const double slopes[2] = {normal[2] != 0 ? -normal[0] / normal[2] : 0,
                              normal[2] != 0 ? -normal[1] / normal[2] : 0};
    shape->depths[0] = kwi_to_float(slopes[0]);
    shape->depths[1] = kwi_to_float(slopes[1]);
    shape->depths[2] =
        kwi_to_float(at[2] + slopes[0] * (shape->low[0] - projection->width / 2.0 - at[0]) +
                     slopes[1] * (shape->low[1] - projection->height / 2.0 - at[1]));
}

static void add_shape(kwi_curve_planner *planner, const kwi_fill_item *item,
                      const kwi_outline *outline, const kwi_outline_view *view,
                      const box_image *image, kwi_fill_shape shape) {
    kwi_curve_plan *plan = planner->plan;
    const double step_scale = stored_step_scale(planner, outline, view, image);
    shape.step_scale = kwi_to_float(step_scale);
    const kwi_box pixels = isfinite(step_scale)
                               ? store_shape(outline, &view->projection, image, &shape)
                               : cut_shape(planner, outline, view, &shape);
    for (int axis = 0; axis < 2; axis++) {
        const double size = axis ? view->projection.height : view->projection.width;
        shape.low[axis] = (int)kwi_clamp(pixels.low[axis] + size / 2, 0, size - 1);
        shape.high[axis] = (int)kwi_clamp(pixels.high[axis] + size / 2 + 1, 0, size);
        if (shape.low[axis] >= shape.high[axis]) {
            return;
        }
    }
    set_depths(&shape, item, &view->projection, outline->scale);
    const kwi_curve_run run = {
        .instance = shape.instance,
        .first = (uint32_t)plan->shapes.list.count,
        .count = 1,
        .stroke = planner->stroke,
        .vertices = (uint32_t)kwi_min_size(KWI_LONGEST_CHAIN * (size_t)shape.chain_count, 1 << 16),
        .of_fills = true};
    if (!KWI_PUSH(plan->shapes.list, shape)) {
        planner->out_of_memory = true;
    } else if (plan->runs.count && plan->runs.items[plan->runs.count - 1].stroke == run.stroke) {
        kwi_curve_run *last = &plan->runs.items[plan->runs.count - 1];
        last->count++;
        last->vertices = (uint32_t)kwi_min((double)last->vertices + run.vertices, UINT32_MAX);
    } else {
        planner->out_of_memory |= !KWI_PUSH(plan->runs, run);
    }
}

void kwi_planner_add_fill(kwi_curve_planner *planner, size_t fill) {
    const kwi_instance *instance = planner->instance;
    const kwi_placement *placement = instance->placement;
    const kwi_fill_item *item = &placement->part->fills.items[fill];
    const kwi_outline *outline = &instance->tables->fills.outlines.items[fill];
    kwi_outline_view view = {
        instance->relative.world, &planner->sections,
        item->fill.hatches ? kwi_curve_margin(kwi_hatch_width(&item->fill), planner->frame) : 0.5,
        planner->budget, SMALLEST_GAP};
    for (int row = 0; row < 4; row++) {
        view.projection.rows[row][3] += kwi_dot3(view.projection.rows[row], item->origin);
    }
    const box_image image = project_box(&view.projection, &outline->box);
    if (outline->segments.count == 0 || !is_in_view(&image, &view.projection, view.margin)) {
        return;
    }
    const kw_fill drawn = kwi_fill_as_drawn(item, placement->appearance);
    const kw_color color = kwi_fill_color(&drawn, planner->frame);
    const kwi_hatch_look look =
        drawn.hatches ? kwi_hatch_look_of(item, &placement->map, &planner->tessellation->projection,
                                          planner->frame)
                      : (kwi_hatch_look){-INFINITY, 1};
    const double nearest = view.projection.nearest, farthest = view.projection.farthest;
    if (look.cut_depth < farthest) {
        view.projection.nearest = kwi_max(nearest, look.cut_depth);
        add_shape(planner, item, outline, &view, &image,
                  (kwi_fill_shape){
                      .instance = (uint32_t)(instance - planner->tessellation->instances.items),
                      .fill = (uint32_t)fill,
                      .strength = (float)look.tint,
                      .color = color,
                      .is_mask = drawn.is_mask,
                      .is_tint = drawn.hatches != NULL,
                      .even_odd = drawn.rule == KW_EVEN_ODD});
    }
    if (look.cut_depth > nearest) {
        view.projection.nearest = nearest;
        view.projection.farthest = kwi_min(farthest, look.cut_depth);
        view.smallest_gap = 0; /* a line could slip through any */
        planner->stroke++;
        kwi_planner_start_style(planner, kwi_hatch_width(&drawn), color);
        kwi_planner_add_hatch_lines(planner, item, outline, &view);
    }
}
