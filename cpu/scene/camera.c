/* From a camera to matrices. */
#include "cpu/scene/camera.h"

#include "cpu/base/image.h"
#include "cpu/base/sized.h"
#include "cpu/base/vector.h"

/* In perspective, as a part of the distance from the eye to the centre. */
#define NEAR_PLANE 1e-6
/* Without perspective, in spans: far past all that the deepest zoom can have before or behind. */
#define HALF_DEPTH 1e24

kw_status kwi_camera_read(const kw_camera *given, kw_camera *camera, kw_error *error) {
    KWI_TRY(KWI_READ_SIZED(camera, given, error));
    if (camera->width != 0 || camera->height != 0) {
        KWI_TRY(kwi_check_image_size(camera->width, camera->height, error));
    }
    for (int c = 0; camera->has_center && c < 3; c++) {
        if (!(fabs(camera->center[c]) <= KW_MAX_COORDINATE)) {
            return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                            "the center has the coordinate %s, which is not a number within 1e150",
                            KWI_NUMBER(camera->center[c]));
        }
    }
    if (camera->span != 0 && !(camera->span >= 1e-140 && camera->span <= 1e160)) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the span %s is outside 1e-140 to 1e160",
                        KWI_NUMBER(camera->span));
    }
    if (camera->has_orbit && !(isfinite(camera->azimuth) && isfinite(camera->elevation))) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the orbit %s,%s is not two finite angles",
                        KWI_NUMBER(camera->azimuth), KWI_NUMBER(camera->elevation));
    }
    if (camera->perspective != 0 && !(camera->perspective >= 0.01 && camera->perspective <= 179)) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                        "the perspective's field of view %s is outside 0.01 to 179 degrees",
                        KWI_NUMBER(camera->perspective));
    }
    return KW_OK;
}

double kwi_camera_slope(const kw_camera *camera) {
    return tan(camera->perspective * (KWI_PI / 360));
}

void kw_camera_axes(const kw_camera *camera, double right[3], double up[3], double toward[3]) {
    double sin_az, cos_az, sin_el, cos_el;
    kwi_sincos_degrees(camera->has_orbit ? camera->azimuth : 0, &sin_az, &cos_az);
    kwi_sincos_degrees(camera->has_orbit ? camera->elevation : 90, &sin_el, &cos_el);
    memcpy(right, (double[3]){cos_az, sin_az, 0}, sizeof(double[3]));
    memcpy(up, (double[3]){-sin_az * sin_el, cos_az * sin_el, cos_el}, sizeof(double[3]));
    kwi_cross3(right, up, toward);
}

kw_status kw_camera_view(const kw_camera *given, kw_view *view, kw_error *error) {
    kw_camera camera;
    KWI_TRY(kwi_camera_read(given, &camera, error));
    KWI_TRY(kwi_check_size(view->size, error));
    if (camera.width == 0 || camera.span == 0) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                        "the camera has no size or no span: set them, or call kw_camera_fit");
    }
    kw_view made = {.width = camera.width, .height = camera.height};
    double axes[3][3];
    kw_camera_axes(&camera, axes[0], axes[1], axes[2]);
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++) {
            made.view[4 * column + row] = axes[row][column];
        }
        made.view[12 + row] = camera.has_center ? -kwi_dot3(axes[row], camera.center) : 0;
    }
    made.view[15] = 1;

    double *projection = made.projection;
    if (camera.perspective > 0) {
        const double distance = camera.span / 2 / kwi_camera_slope(&camera);
        made.view[14] -= distance;
        projection[0] = 1 / kwi_camera_slope(&camera);
        projection[10] = projection[11] = -1;
        projection[14] = -2 * NEAR_PLANE * distance;
    } else {
        projection[0] = 2 / camera.span;
        projection[10] = -1 / (HALF_DEPTH * camera.span);
        projection[15] = 1;
    }
    projection[5] = projection[0] * camera.width / camera.height;
    KWI_WRITE_SIZED(view, &made);
    return KW_OK;
}
