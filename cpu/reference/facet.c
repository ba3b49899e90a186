#include "cpu/reference/facet.h"

#include "cpu/scene/frame.h"

#include <assert.h>

static void find_box(const kwi_facet *facet, double margin, double box[2][2]) {
    for (int axis = 0; axis < 2; axis++) {
        const double a = facet->corners[0].pixel[axis], b = facet->corners[1].pixel[axis],
                     c = facet->corners[2].pixel[axis];
        box[axis][0] = kwi_min(a, kwi_min(b, c)) - margin;
        box[axis][1] = kwi_max(a, kwi_max(b, c)) + margin;
    }
}

bool kwi_facet_reach(const kwi_facet *facet, double margin, kwi_area *reach) {
    double box[2][2];
    find_box(facet, margin, box);
    for (int axis = 0; axis < 2; axis++) {
        const double low = facet->area.low[axis], high = facet->area.high[axis];
        reach->low[axis] = (int)kwi_clamp(box[axis][0], low, high);
        reach->high[axis] = (int)kwi_clamp(box[axis][1] + 1, low, high);
    }
    return reach->low[0] < reach->high[0] && reach->low[1] < reach->high[1];
}

/* Twice the area between a side and the pixel, positive inside. */
static double inside_by(const kwi_facet_setup *setup, int side, double x, double y) {
    const double *start = setup->facet->corners[(side + 1) % 3].pixel;
    return setup->inward[side][0] * (x - start[0]) + setup->inward[side][1] * (y - start[1]);
}

kwi_facet_setup kwi_facet_set_up(const kwi_facet *facet) {
    const double *a = facet->corners[0].pixel, *b = facet->corners[1].pixel,
                 *c = facet->corners[2].pixel;
    const double area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
    kwi_facet_setup setup = {.facet = facet,
                             .sample_places = kwi_standard_sample_grid.places,
                             .twice_area = kwi_max(fabs(area), 1e-30),
                             .clockwise = area > 0};
    const double sign = setup.clockwise ? 1 : -1;
    double longest = 1e-10;
    for (int i = 0; i < 3; i++) {
        const double *start = facet->corners[(i + 1) % 3].pixel,
                     *end = facet->corners[(i + 2) % 3].pixel;
        setup.inward[i][0] = sign * (start[1] - end[1]);
        setup.inward[i][1] = sign * (end[0] - start[0]);
        setup.lengths[i] = kwi_length2(setup.inward[i][0], setup.inward[i][1]);
        longest = kwi_max(longest, setup.lengths[i]);
    }
    setup.thickness = setup.twice_area / longest;
    return setup;
}

/* Narrows `columns` to where the row can have a sample within the margin of every side. */
static void narrow_row(const kwi_facet_setup *setup, double margin, int y, double columns[2]) {
    for (int i = 0; i < 3; i++) {
        const double *normal = setup->inward[i];
        const double at_zero =
            inside_by(setup, i, 0, y + 0.5) + margin * setup->lengths[i] + fabs(normal[1]) / 2;
        if (normal[0] > 0) {
            columns[0] = kwi_max(-at_zero / normal[0], columns[0]);
        } else if (normal[0] < 0) {
            columns[1] = kwi_min(-at_zero / normal[0] + 1, columns[1]);
        }
    }
}

static void cover_sample(const kwi_facet_setup *setup, double margin, double box[2][2], int sample,
                         kwi_facet_fragment *fragment) {
    const double x = fragment->x + setup->sample_places[sample][0],
                 y = fragment->y + setup->sample_places[sample][1];
    if (x < box[0][0] || x > box[0][1] || y < box[1][0] || y > box[1][1]) {
        return;
    }
    const kwi_facet_corner *corners = setup->facet->corners;
    double sum = 1e-300, rise = 0;
    bool inside = true;
    for (int i = 0; i < 3; i++) {
        const double area = inside_by(setup, i, x, y), border = margin * setup->lengths[i];
        if (area < -border) {
            return;
        }
        inside &= area > border;
        sum += kwi_max(area, 0);
        rise += kwi_max(area, 0) * (corners[i].depth - corners[0].depth);
    }
    fragment->near |= 1U << sample;
    fragment->inside |= (unsigned)inside << sample;
    fragment->depths[sample] = corners[0].depth + rise / sum;
}

static int round_up(int value, int stride) {
    return (value + stride - 1) / stride * stride;
}

void kwi_facet_scan(const kwi_facet_setup *setup, double margin, int stride,
                    kwi_facet_fragment_fn *visit, void *user) {
    assert(margin >= 0 && stride >= 1);
    kwi_area reach;
    if (!kwi_facet_reach(setup->facet, margin, &reach)) {
        return;
    }
    double box[2][2];
    find_box(setup->facet, margin, box);
    for (int y = round_up(reach.low[1], stride); y < reach.high[1]; y += stride) {
        double columns[2] = {reach.low[0], reach.high[0]};
        narrow_row(setup, margin, y, columns);
        if (!(columns[0] < columns[1])) {
            continue;
        }
        for (int x = round_up((int)columns[0], stride); x < (int)columns[1]; x += stride) {
            kwi_facet_fragment fragment = {.x = x, .y = y};
            for (int sample = 0; sample < KWI_SAMPLES; sample++) {
                cover_sample(setup, margin, box, sample, &fragment);
            }
            if (fragment.near) {
                visit(user, setup, &fragment);
            }
        }
    }
}

/* Parameters are linear in the pixels only after division by w. */
kwi_facet_point kwi_facet_point_at(const kwi_facet_setup *setup, const double pixel[2]) {
    const kwi_facet_corner *corners = setup->facet->corners;
    kwi_facet_point point = {.pixel = {pixel[0], pixel[1]}};
    double sum = 0, growth[2] = {0};
    for (int i = 0; i < 3; i++) {
        const double area = inside_by(setup, i, pixel[0], pixel[1]), factor = 1 / corners[i].w;
        point.barycentric[i] = factor * kwi_max(area, 1e-20 * setup->twice_area);
        sum += point.barycentric[i];
        for (int axis = 0; axis < 2; axis++) {
            point.slopes[axis][i] = factor * setup->inward[i][axis];
            growth[axis] += point.slopes[axis][i];
        }
    }
    const double scale = 1 / sum;
    point.foreshortening = scale * (fabs(growth[0]) + fabs(growth[1]));
    for (int i = 0; i < 3; i++) {
        point.barycentric[i] *= scale;
        for (int axis = 0; axis < 2; axis++) {
            point.slopes[axis][i] =
                scale * (point.slopes[axis][i] - point.barycentric[i] * growth[axis]);
        }
    }
    for (int d = 0; d < 2; d++) {
        const double first = corners[0].at[d];
        point.at[d] = first + (point.barycentric[1] * (corners[1].at[d] - first) +
                               point.barycentric[2] * (corners[2].at[d] - first));
    }
    return point;
}

kwi_facet_point kwi_facet_fragment_centroid(const kwi_facet_setup *setup,
                                            const kwi_facet_fragment *fragment, unsigned mask) {
    assert(mask != 0 && mask < 1U << KWI_SAMPLES);
    double sums[2] = {0}, count = 0;
    for (int sample = 0; sample < KWI_SAMPLES; sample++) {
        if (mask >> sample & 1) {
            sums[0] += setup->sample_places[sample][0];
            sums[1] += setup->sample_places[sample][1];
            count++;
        }
    }
    return kwi_facet_point_at(
        setup, (const double[2]){fragment->x + sums[0] / count, fragment->y + sums[1] / count});
}

void kwi_facet_depth_gradient(const kwi_facet_setup *setup, double gradient[2]) {
    const kwi_facet_corner *corners = setup->facet->corners;
    for (int axis = 0; axis < 2; axis++) {
        gradient[axis] = (setup->inward[1][axis] * (corners[1].depth - corners[0].depth) +
                          setup->inward[2][axis] * (corners[2].depth - corners[0].depth)) /
                         setup->twice_area;
    }
}

double kwi_facet_depth_slope(const kwi_facet_setup *setup) {
    double gradient[2];
    kwi_facet_depth_gradient(setup, gradient);
    return hypot(gradient[0], gradient[1]);
}
