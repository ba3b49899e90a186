/* Choosing a camera from what a scene holds. */
#include "cpu/base/sized.h"
#include "cpu/base/vector.h"
#include "cpu/scene/camera.h"
#include "cpu/scene/scene.h"

enum {
    DEFAULT_WIDTH = 1280,
    DEFAULT_HEIGHT = 960
};
#define MARGIN 0.04       /* of the image, on each side */
#define EYE_CLEARANCE 1.1 /* keeps the eye outside the scene */
#define PRECISION 1e-4    /* of the scene's size */

static void choose_orbit(kw_camera *camera, const kwi_extent *box) {
    const double across = kwi_max(box->high[0] - box->low[0], box->high[1] - box->low[1]);
    const bool flat = !(box->high[2] - box->low[2] > 1e-6 * across);
    camera->azimuth = flat ? 0 : 30;
    camera->elevation = flat ? 90 : 25;
}

/* The middle of the scene's box along the camera's axes. */
static void choose_center(kw_camera *camera, const kw_scene *scene, const kwi_extent *box) {
    kwi_extent seen = kwi_extent_start(PRECISION);
    kw_camera_axes(camera, seen.axes[0], seen.axes[1], seen.axes[2]);
    for (int c = 0; c < 3; c++) {
        camera->center[c] = seen.origin[c] = box->low[c] / 2 + box->high[c] / 2;
    }
    if (seen.axes[0][0] == 1 && seen.axes[2][2] == 1) {
        return;
    }
    kwi_scene_extent(scene, &seen);
    for (int axis = 0; axis < 3; axis++) {
        for (int c = 0; c < 3; c++) {
            camera->center[c] += seen.axes[axis][c] * (seen.low[axis] + seen.high[axis]) / 2;
        }
    }
}

/* The part of an image side that is left inside the margins and the widest stroke. */
static double usable_part(const kw_scene *scene, int side) {
    return kwi_max(1 - 2 * MARGIN - kwi_scene_widest(scene) / side, 0.25);
}

/* A point at x to the right and z toward the eye is inside the part f of the width if
 * |x| <= f (S/2 - z tan(FOV/2)), so S/2 is the greatest of +-x/f + z tan(FOV/2); likewise for y. */
typedef struct half_spans {
    double needed[2][3]; /* by the negative and the positive side: across, up, and at the eye */
    double factors[2];   /* the 1/f of x and of y */
} half_spans;

/* `tighter` multiplies the factors, as if the image were smaller that way. */
static half_spans measure_sides(const kw_camera *camera, const kw_scene *scene,
                                const double tighter[2]) {
    double right[3], up[3], toward[3];
    kw_camera_axes(camera, right, up, toward);
    const double slope = kwi_camera_slope(camera);
    half_spans sides = {.factors = {tighter[0] / usable_part(scene, camera->width),
                                    tighter[1] * camera->width /
                                        (camera->height * usable_part(scene, camera->height))}};
    for (int side = 0; side < 2; side++) {
        kwi_extent reach = kwi_extent_start(PRECISION);
        for (int c = 0; c < 3; c++) {
            reach.origin[c] = camera->center[c];
            reach.axes[0][c] = (2 * side - 1) * sides.factors[0] * right[c] + slope * toward[c];
            reach.axes[1][c] = (2 * side - 1) * sides.factors[1] * up[c] + slope * toward[c];
            reach.axes[2][c] = EYE_CLEARANCE * slope * toward[c];
        }
        const bool any = kwi_scene_extent(scene, &reach);
        for (int axis = 0; any && axis < 3; axis++) {
            sides.needed[side][axis] = reach.high[axis];
            if (slope == 0) {
                sides.needed[1][axis] = -reach.low[axis];
            }
        }
        if (slope == 0) {
            break; /* one pass has measured both sides */
        }
    }
    return sides;
}

static double whole_span(const half_spans *sides, int axis) {
    return sides->needed[0][axis] + sides->needed[1][axis];
}

/* Perspective enlarges the near side, so the middle of the box is not that of the picture. The
 * direction that has room to spare is tightened until it has none, and then both are centred. */
static void balance_center(kw_camera *camera, const kw_scene *scene) {
    double axes[3][3];
    kw_camera_axes(camera, axes[0], axes[1], axes[2]);
    double tighter[2] = {1, 1};
    half_spans sides = measure_sides(camera, scene, tighter);
    const int loose = whole_span(&sides, 1) < whole_span(&sides, 0);
    for (int step = 0; step < 8; step++) { /* halves the interval of the logarithm, 1 to 64 */
        const bool has_room = whole_span(&sides, loose) <= whole_span(&sides, !loose);
        tighter[loose] *= pow(8, ldexp(has_room ? 1 : -1, -step));
        sides = measure_sides(camera, scene, tighter);
    }
    for (int axis = 0; axis < 2; axis++) {
        const double excess = sides.needed[1][axis] - sides.needed[0][axis];
        for (int c = 0; c < 3; c++) {
            camera->center[c] += axes[axis][c] * excess / (2 * sides.factors[axis]);
        }
    }
}

static double smallest_fitting_span(const kw_camera *camera, const kw_scene *scene) {
    const half_spans sides = measure_sides(camera, scene, (const double[2]){1, 1});
    double half = 0;
    for (int i = 0; i < 6; i++) {
        half = kwi_max(half, sides.needed[i / 3][i % 3]);
    }
    return 2 * half;
}

kw_status kw_camera_fit(kw_camera *given, const kw_scene *scene, kw_error *error) {
    kw_camera camera;
    KWI_TRY(kwi_camera_read(given, &camera, error));
    if (camera.width == 0) {
        camera.width = DEFAULT_WIDTH;
        camera.height = DEFAULT_HEIGHT;
    }
    kwi_extent box = kwi_extent_start(PRECISION);
    const bool measured = !(camera.has_orbit && camera.has_center) && kwi_scene_extent(scene, &box);
    if (!camera.has_orbit) {
        choose_orbit(&camera, measured ? &box : &(kwi_extent){.precision = 0});
        camera.has_orbit = true;
    }
    if (!camera.has_center) {
        memset(camera.center, 0, sizeof camera.center);
        if (measured) {
            choose_center(&camera, scene, &box);
        }
        if (camera.perspective > 0) {
            balance_center(&camera, scene);
        }
        camera.has_center = true;
    }
    if (camera.span == 0) {
        camera.span = smallest_fitting_span(&camera, scene);
        /* A scene that is one point has no size to fit. */
        const double magnitude = kwi_length3(camera.center);
        if (!(camera.span > kwi_max(1e-14 * magnitude, 1e-140))) {
            camera.span = kwi_max(1, 1e-3 * magnitude);
        }
    }
    KWI_WRITE_SIZED(given, &camera);
    return KW_OK;
}

double kw_camera_smallest_span(const kw_camera *camera, const kw_scene *scene) {
    double largest = kwi_scene_largest_coordinate(scene);
    for (int c = 0; c < 3; c++) {
        largest = kwi_max(largest, camera->has_center ? fabs(camera->center[c]) : 0);
    }
    return KW_SMALLEST_PIXEL * largest * (camera->width > 0 ? camera->width : DEFAULT_WIDTH);
}
