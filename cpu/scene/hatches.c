#include "cpu/scene/hatches.h"

#include "cpu/scene/dashes.h"

/* The load of a hatch is the share of the image that its marks would take, with lines of about the
 * default width and dashes lengthened by their ends and some room. From a load of 1 it is a tint,
 * which also bounds the marks by the image's area. The numbers are not round, so that a drawing
 * with round numbers is not on the threshold. */
#define LINE_WIDTH 1.47
#define DASH_ROOM 4.1
#define LEAST_SHARE 0.016 /* a line costs something even if it has hardly any dashes */

typedef struct hatch_view {
    const kwi_fill_item *item;
    const kwi_affine *map;
    const kwi_projection *projection;
    const kwi_frame *frame;
} hatch_view;

/* Gives (X, Y, W) of a point, or with `weight` 0 of a vector. Returns its length in the scene. */
static double project(const hatch_view *view, const double given[3], double weight, double out[3]) {
    double placed[4] = {0, 0, 0, weight}, projected[4];
    for (int c = 0; c < 3; c++) {
        placed[c] = kwi_dot3(view->map->rows[c], given) + weight * view->map->rows[c][3];
    }
    kwi_project(view->projection, placed, projected);
    memcpy(out, (const double[3]){projected[0], projected[1], projected[3]}, sizeof(double[3]));
    return kwi_length3(placed);
}

/* The share of a line that has ink, if each dash grows by `growth`. */
static double inked_share(const kw_hatch *hatch, double growth) {
    double period = 0, ink = 0;
    for (size_t i = 0; i < 2 * hatch->dash_count; i++) {
        const double length = hatch->dash[i % hatch->dash_count];
        period += length;
        ink += i % 2 ? kwi_min(length, growth) : length;
    }
    return hatch->dash_count ? ink / period : 1;
}

/* At the points of the plane that have this W. A cell of the pattern has the area det / W^3 there.
 * Perspective is taken not to foreshorten the lines themselves, which keeps the result the same
 * across the image, and errs toward the tint. */
static double measure_load(const hatch_view *view, double w, double *coverage) {
    const kw_fill *fill = &view->item->fill;
    const double width = kwi_hatch_width(fill) * view->frame->pixel_ratio;
    double load = 0, bare = 1;
    for (const kw_hatch *hatch = fill->hatches; hatch < fill->hatches + fill->hatch_count;
         hatch++) {
        double along[3], across[3], origin[3], normal[3];
        const double length = project(view, hatch->direction, 0, along);
        project(view, hatch->offset, 0, across);
        project(view, hatch->origin, 1, origin);
        const double speed =
            view->projection->perspective
                ? view->frame->focal_length * length * kwi_length3(view->projection->rows[3]) / w
                : kwi_length2(along[0], along[1]) / w;
        kwi_cross3(along, across, normal);
        const double spacing = fabs(kwi_dot3(normal, origin)) / w / w / w / speed;
        if (!(spacing > 0)) {
            *coverage = 1;
            return INFINITY;
        }
        load += LINE_WIDTH / spacing * kwi_max(inked_share(hatch, DASH_ROOM / speed), LEAST_SHARE);
        bare *= 1 - kwi_min(width / spacing * inked_share(hatch, width / speed), 1);
    }
    *coverage = 1 - bare;
    return load;
}

/* The W at which the load is 1, by bisection of its logarithm. */
static double find_cut(const hatch_view *view, double likely) {
    double cut = likely, coverage = 0;
    for (int step = 5; step > -45; step--) {
        cut *= exp2(ldexp(measure_load(view, cut, &coverage) < 1 ? 1 : -1, step));
    }
    return cut;
}

kwi_hatch_look kwi_hatch_look_of(const kwi_fill_item *item, const kwi_affine *map,
                                 const kwi_projection *projection, const kwi_frame *frame) {
    const hatch_view view = {item, map, projection, frame};
    double origin[3], coverage = 0;
    project(&view, item->origin, 1, origin);
    double w = origin[2], cut_depth = 0;
    if (projection->perspective) {
        const double *z = projection->rows[2], *row = projection->rows[3];
        const double cut = find_cut(&view, w != 0 ? fabs(w) : kwi_length3(row));
        const double shift = kwi_dot3(z, row) / kwi_dot3(row, row);
        cut_depth = shift + (z[3] - shift * row[3]) / cut;
        w = kwi_max(w, cut);
    }
    const double load = measure_load(&view, w, &coverage);
    if (!projection->perspective) {
        cut_depth = load < 1 ? INFINITY : -INFINITY;
    }
    /* It starts as dark as the lines were, and pales to half, so that what lies on it shows. */
    return (kwi_hatch_look){cut_depth, coverage * (0.5 + 0.5 / kwi_max(load, 1))};
}
