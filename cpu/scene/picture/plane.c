/* Planes through samples of the control points are tried until one holds enough of the rest, as in
 * Fischler and Bolles's random sample consensus, but with a fixed choice of samples. */
#include "cpu/scene/picture/plane.h"

#include "cpu/scene/picture/bulk.h"
#include "cpu/scene/picture/items.h"

enum {
    MOST_SAMPLES = 1024, /* they measure a share of 5% to within 1.5% */
    TRIANGLES_TRIED = 16
};

#define SHARE_IN_PLANE 0.95

/* As parts of the drawing's size. Plans often have heights, and are still drawn from above. */
#define PLAN_THICKNESS 0.05
#define THICKNESS 0.01

/* Every `stride`th point. The stride doubles whenever they fill the array. */
typedef struct point_sample {
    const kwi_box *box;
    double points[MOST_SAMPLES][3]; /* from the box's corner, as parts of its longest side */
    size_t count, seen, stride;
} point_sample;

static void add_point(point_sample *sample, const double point[3]) {
    if (sample->count == MOST_SAMPLES) {
        sample->count /= 2;
        sample->stride *= 2;
        for (size_t i = 1; i < sample->count; i++) {
            memcpy(sample->points[i], sample->points[2 * i + i % 2], sizeof sample->points[i]);
        }
    }
    const double size = kwi_box_longest_side(sample->box);
    bool is_near = true; /* control points lie around their curve, and strays far beyond */
    for (int c = 0; c < 3; c++) {
        const double offset = (point[c] - sample->box->low[c]) / size;
        sample->points[sample->count][c] = offset;
        is_near &= offset >= -4 && offset <= 5;
    }
    sample->count += is_near;
}

static bool sample_item(void *user, const kwi_item *item) {
    point_sample *sample = user;
    size_t count = 0;
    const kw_curve *curves = kwi_item_curves(item, &count);
    for (const kw_curve *curve = curves; count > 0; curve++, count--) {
        for (size_t i = 0; i < curve->count; i++) {
            /* Each block of `stride` gives another of its points, or all might be lines' starts. */
            const size_t place = sample->seen++;
            if (place % sample->stride != place / sample->stride % sample->stride ||
                kwi_curve_weight(curve, i) == 0) {
                continue;
            }
            double point[4];
            kwi_curve_homogeneous_point(curve, i, (const double[3]){0}, point);
            for (int c = 0; c < 3; c++) {
                point[c] /= point[3];
            }
            kwi_affine_apply(item->map, point, point);
            add_point(sample, point);
        }
    }
    return true;
}

static bool holds_enough(const point_sample *sample, const double normal[3], double thickness) {
    double heights[MOST_SAMPLES];
    for (size_t i = 0; i < sample->count; i++) {
        heights[i] = kwi_dot3(normal, sample->points[i]);
    }
    qsort(heights, sample->count, sizeof *heights, kwi_compare_doubles);
    const size_t needed = (size_t)ceil(SHARE_IN_PLANE * (double)sample->count);
    for (size_t first = 0; needed > 0 && first + needed <= sample->count; first++) {
        if (heights[first + needed - 1] - heights[first] <= thickness) {
            return true;
        }
    }
    return false;
}

/* Any three or four points are nearly in some plane, which then says nothing of a drawing. */
static bool find_tilted_plane(const point_sample *sample, double normal[3]) {
    const size_t count = sample->count;
    for (size_t i = 0; count > 4 && i < TRIANGLES_TRIED; i++) {
        const size_t first = i * count / TRIANGLES_TRIED;
        const size_t step = 1 + (count - 3) / (3 + i % 4);
        double sides[2][3];
        for (size_t side = 0; side < 2; side++) {
            kwi_subtract3(sample->points[(first + (side + 1) * step) % count],
                          sample->points[first], sides[side]);
        }
        kwi_cross3(sides[0], sides[1], normal);
        /* A sliver's normal is that of its rounding. */
        if (kwi_normalize3(normal) > THICKNESS && holds_enough(sample, normal, THICKNESS)) {
            return true;
        }
    }
    return false;
}

bool kwi_find_drawing_plane(const kw_scene *scene, const kwi_box *box, double normal[3]) {
    static const double axes[3][3] = {{0, 0, 1}, {0, -1, 0}, {1, 0, 0}};
    memcpy(normal, axes[0], sizeof axes[0]);
    if (box->high[2] - box->low[2] <= PLAN_THICKNESS * kwi_box_longest_side(box)) {
        return true;
    }
    point_sample sample = {.box = box, .stride = 1};
    kwi_scene_visit_items(scene, sample_item, &sample);
    for (int axis = 0; axis < 3; axis++) {
        memcpy(normal, axes[axis], sizeof axes[axis]);
        if (holds_enough(&sample, normal, axis == 0 ? PLAN_THICKNESS : THICKNESS)) {
            return true;
        }
    }
    if (!find_tilted_plane(&sample, normal)) {
        return false;
    }
    const double facing = fabs(normal[2]) > THICKNESS ? normal[2] : -normal[1];
    for (int c = 0; c < 3; c++) {
        normal[c] *= facing < 0 ? -1 : 1;
    }
    return true;
}
