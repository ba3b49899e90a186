#include "viewer/editor/navigation.h"

#include <knotwork/picture.h>

#include <math.h>

#define FIELD_OF_VIEW 40.0 /* degrees, as a 50 mm lens sees */
#define RADIANS_PER_DEGREE 0.017453292519943295
#define FRAME_ROOM 1.3   /* leaves some of its surroundings around what is zoomed to */
#define WIDEST_ZOOM 1e-6 /* the scene is then far below a pixel */
#define DEEP_ZOOM 1e4    /* short of this, the limit of precision is not measured after each edit */

/* A camera that the library refuses is not taken. */
static void adopt(navigation *nav, kw_camera camera) {
    nav->view.size = sizeof nav->view;
    if (kw_camera_view(&camera, &nav->view, NULL) == KW_OK) {
        nav->camera = camera;
        nav->fitted = false;
    }
}

static bool complete(const navigation *nav, kw_camera *camera, const kw_scene *scene) {
    const kw_fit_options options = {.size = sizeof options, .all = nav->fits_all};
    return kw_camera_fit_drawing(camera, scene, &options, NULL) == KW_OK;
}

static void fit(navigation *nav, kw_camera camera, const kw_scene *scene) {
    camera.has_center = false;
    camera.span = 0;
    camera.height -= nav->covered;
    if (complete(nav, &camera, scene)) {
        camera.height += nav->covered;
        adopt(nav, camera);
        navigation_pan(nav, 0, -nav->covered / 2.0);
        nav->fitted_span = nav->camera.span;
        nav->fitted = true;
    }
}

void navigation_fit(navigation *nav, const kw_scene *scene) {
    fit(nav, nav->camera, scene);
}

void navigation_frame(navigation *nav, const kw_scene *part) {
    kw_camera camera = nav->camera;
    camera.has_center = false;
    camera.span = 0;
    double low[3], high[3];
    if (kw_scene_bounds(part, low, high) && kw_camera_fit(&camera, part, NULL) == KW_OK) {
        camera.span *= FRAME_ROOM;
        adopt(nav, camera);
    }
}

void navigation_start(navigation *nav, const kw_scene *scene) {
    kw_camera asked = KW_CAMERA_INIT;
    kw_scene_camera(scene, &asked);
    const double width = nav->camera.width, height = nav->camera.height;
    if (asked.width > 0) { /* all of the file's image shows, whatever the window's shape */
        asked.span *= fmax(1, asked.height * width / (asked.width * height));
    }
    asked.width = nav->camera.width;
    asked.height = nav->camera.height;
    nav->smallest_pixel_changes = 0;
    fit(nav, asked, scene);
    if ((asked.has_center || asked.span > 0) && complete(nav, &asked, scene)) {
        adopt(nav, asked);
    }
}

void navigation_resize(navigation *nav, const kw_scene *scene, int width, int height) {
    kw_camera camera = nav->camera;
    if (width == camera.width && height == camera.height) {
        return;
    }
    const double growth = (double)width / camera.width;
    camera.width = width;
    camera.height = height;
    if (nav->fitted) {
        fit(nav, camera, scene);
        return;
    }
    camera.span *= growth;
    nav->fitted_span *= growth;
    adopt(nav, camera);
}

static void turn(navigation *nav, kw_camera camera, const kw_scene *scene) {
    if (nav->fitted) {
        fit(nav, camera, scene);
    } else {
        adopt(nav, camera);
    }
}

void navigation_set_orbit(navigation *nav, const kw_scene *scene, double azimuth,
                          double elevation) {
    kw_camera camera = nav->camera;
    camera.azimuth = azimuth;
    camera.elevation = elevation;
    turn(nav, camera, scene);
}

void navigation_toggle_perspective(navigation *nav, const kw_scene *scene) {
    kw_camera camera = nav->camera;
    camera.perspective = camera.perspective > 0 ? 0 : FIELD_OF_VIEW;
    turn(nav, camera, scene);
}

void navigation_pan(navigation *nav, double dx, double dy) {
    kw_camera camera = nav->camera;
    const double pixel[2] = {camera.width / 2.0 - dx, camera.height / 2.0 - dy};
    navigation_point(nav, nav->camera.center, pixel, camera.center);
    adopt(nav, camera);
}

static double along(const kw_camera *camera, const double point[3], const double axis[3]) {
    double sum = 0;
    for (int c = 0; c < 3; c++) {
        sum += (point[c] - camera->center[c]) * axis[c];
    }
    return sum;
}

void navigation_orbit(navigation *nav, const double pivot[3], double azimuth_by,
                      double elevation_by) {
    kw_camera camera = nav->camera;
    camera.azimuth = remainder(camera.azimuth + azimuth_by, 360);
    camera.elevation = fmax(-90, fmin(90, camera.elevation + elevation_by));
    double before[3][3], after[3][3], offset[3];
    kw_camera_axes(&nav->camera, before[0], before[1], before[2]);
    kw_camera_axes(&camera, after[0], after[1], after[2]);
    for (int axis = 0; axis < 3; axis++) {
        offset[axis] = along(&nav->camera, pivot, before[axis]);
    }
    for (int c = 0; c < 3; c++) {
        camera.center[c] = pivot[c] - (offset[0] * after[0][c] + offset[1] * after[1][c] +
                                       offset[2] * after[2][c]);
    }
    adopt(nav, camera);
}

static double smallest_span(navigation *nav, const document *doc, const double center[3]) {
    const bool deep = nav->camera.span * DEEP_ZOOM < nav->fitted_span;
    if (nav->smallest_pixel_changes == 0 || (deep && nav->smallest_pixel_changes != doc->changes)) {
        const kw_camera one_pixel = {.size = sizeof one_pixel, .width = 1, .height = 1};
        nav->smallest_pixel = kw_camera_smallest_span(&one_pixel, doc->scene);
        nav->smallest_pixel_changes = doc->changes;
    }
    double pixel = fmax(nav->smallest_pixel, 1e-130); /* keeps its square a normal double */
    for (int c = 0; c < 3; c++) {
        pixel = fmax(pixel, KW_SMALLEST_PIXEL * fabs(center[c]));
    }
    return pixel * nav->camera.width;
}

/* Scaling the camera about the point under the pixel moves the eye along that pixel's ray, so all
 * that lies on the ray stays put, in perspective too. */
bool navigation_zoom(navigation *nav, const document *doc, const double pixel[2], double factor) {
    kw_camera camera = nav->camera;
    double anchor[3];
    navigation_point(nav, camera.center, pixel, anchor);
    const double wanted = camera.span / factor;
    const double span = factor > 1
                            ? fmax(wanted, fmin(camera.span, smallest_span(nav, doc, anchor)))
                            : fmin(wanted, fmax(camera.span, nav->fitted_span / WIDEST_ZOOM));
    for (int c = 0; c < 3; c++) {
        camera.center[c] += (anchor[c] - camera.center[c]) * (1 - span / camera.span);
    }
    camera.span = span;
    adopt(nav, camera);
    return span <= wanted;
}

static double span_at(const kw_camera *camera, double depth) {
    return camera->span - 2 * depth * tan(camera->perspective / 2 * RADIANS_PER_DEGREE);
}

void navigation_focus(navigation *nav, const double point[3]) {
    kw_camera camera = nav->camera;
    double right[3], up[3], toward[3];
    kw_camera_axes(&camera, right, up, toward);
    const double depth = along(&camera, point, toward);
    camera.span = span_at(&camera, depth);
    for (int c = 0; c < 3; c++) {
        camera.center[c] += depth * toward[c];
    }
    adopt(nav, camera);
}

void navigation_point(const navigation *nav, const double through[3], const double pixel[2],
                      double point[3]) {
    const kw_camera *camera = &nav->camera;
    double right[3], up[3], toward[3];
    kw_camera_axes(camera, right, up, toward);
    const double scale = span_at(camera, along(camera, through, toward)) / camera->width;
    const double x = (pixel[0] - camera->width / 2.0) * scale - along(camera, through, right);
    const double y = (camera->height / 2.0 - pixel[1]) * scale - along(camera, through, up);
    for (int c = 0; c < 3; c++) {
        point[c] = through[c] + x * right[c] + y * up[c];
    }
}
