/* What a transformation does to a scene, beyond moving its control points. */
#include "cli/changes/pass.h"

#include <assert.h>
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

bool is_affine(const double matrix[16]) {
    return matrix[3] == 0 && matrix[7] == 0 && matrix[11] == 0 && matrix[15] == 1;
}

bool needs_flat_scene(const change *step, const kw_scene *scene) {
    if (step->kind == EXTRUDE || step->kind == REVOLVE) {
        return kw_scene_placed_count(scene, KW_CURVE) > kw_scene_curve_count(scene);
    }
    return step->kind == TRANSFORM && !is_affine(step->numbers) && kw_scene_object_count(scene) > 0;
}

kw_status transform_objects(kw_scene *scene, const double matrix[16], kw_error *error) {
    kw_status status = KW_OK;
    for (size_t i = 0; status == KW_OK && i < kw_scene_object_count(scene); i++) {
        assert(is_affine(matrix));
        const kw_object old = object_at(scene, i);

        kw_object moved = old;
        for (size_t k = 0; k < 16; k++) {
            const double *row = matrix + k % 4, *column = old.matrix + k / 4 * 4;
            moved.matrix[k] =
                row[0] * column[0] + row[4] * column[1] + row[8] * column[2] + row[12] * column[3];
        }
        status = kw_scene_set_object(scene, kw_scene_object_id(scene, i), &moved, error);
    }
    return status;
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
    const bool from_top = kw_scene_placed_count(scene, KW_SURFACE) == 0 && !camera.has_orbit;
    for (size_t c = 0; c < 3; c++) {
        const double *axis = matrix + 4 * c;
        camera.center[c] = center[c] / center[3];
        stretch =
            c == 2 && from_top ? stretch : fmax(stretch, hypot(hypot(axis[0], axis[1]), axis[2]));
    }
    camera.span *= stretch / fabs(center[3]);
    kw_scene_set_camera(scene, &camera, NULL); /* a view that has no image stays as it is */
}
