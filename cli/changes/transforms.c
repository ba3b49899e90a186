/* What a transformation does to a scene, beyond moving its control points. */
#include "cli/changes/pass.h"

#include <math.h>

/* Of the 2x2 block in columns `a` and `b`, and in rows `row` and `row` + 1. */
static double minor_of(const double matrix[16], size_t row, size_t a, size_t b) {
    return matrix[4 * a + row] * matrix[4 * b + row + 1] -
           matrix[4 * b + row] * matrix[4 * a + row + 1];
}

/* Laplace's expansion along the first two rows. */
static double determinant(const double matrix[16]) {
    static const size_t even[6][4] = {{0, 1, 2, 3}, {0, 2, 3, 1}, {0, 3, 1, 2},
                                      {1, 2, 0, 3}, {1, 3, 2, 0}, {2, 3, 0, 1}};
    double sum = 0;
    for (size_t i = 0; i < 6; i++) {
        sum += minor_of(matrix, 0, even[i][0], even[i][1]) *
               minor_of(matrix, 2, even[i][2], even[i][3]);
    }
    return sum;
}

bool turns_faces_inside_out(const kw_scene *scene, const double matrix[16]) {
    bool has_cad_faces = false;
    for (size_t i = 0; i < kw_scene_surface_count(scene) && !has_cad_faces; i++) {
        has_cad_faces = kw_surface_edge_count(kw_scene_surface(scene, i)) > 0;
    }
    return has_cad_faces && determinant(matrix) < 0;
}

void transform_camera(kw_scene *scene, const double matrix[16]) {
    kw_camera camera = KW_CAMERA_INIT;
    kw_scene_camera(scene, &camera);
    double center[4], stretch = 0;
    for (size_t c = 0; c < 4; c++) {
        center[c] = matrix[c] * camera.center[0] + matrix[4 + c] * camera.center[1] +
                    matrix[8 + c] * camera.center[2] + matrix[12 + c];
    }
    /* Seen from the top, a drawing's depth does not count. */
    const bool from_top = kw_scene_surface_count(scene) == 0 && !camera.has_orbit;
    for (size_t c = 0; c < 3; c++) {
        const double *axis = matrix + 4 * c;
        camera.center[c] = center[c] / center[3];
        stretch =
            c == 2 && from_top ? stretch : fmax(stretch, hypot(hypot(axis[0], axis[1]), axis[2]));
    }
    camera.span *= stretch / fabs(center[3]);
    kw_scene_set_camera(scene, &camera, NULL); /* a view that has no image stays as it is */
}
