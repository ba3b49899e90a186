#include "cpu/spline/map.h"

#include "cpu/base/array.h"
#include "cpu/base/error.h"

#include <string.h>

/* The image of a stored point, whose fourth coordinate is its weight only if it is homogeneous. */
static void map_point(kwi_control_points control, size_t index, const double m[16],
                      double image[4]) {
    const double *p = control.points + 3 * index;
    const double w = control.homogeneous ? control.weights[index] : 1;
    for (int row = 0; row < 4; row++) {
        image[row] = m[row] * p[0] + m[4 + row] * p[1] + m[8 + row] * p[2] + m[12 + row] * w;
    }
}

kw_status kwi_control_map_affine(kwi_control_points control, size_t count, const double matrix[16],
                                 kw_error *error) {
    double image[4];
    for (size_t i = 0; i < count; i++) {
        map_point(control, i, matrix, image);
        KWI_TRY(kwi_check_point(image, 3, i, error));
    }
    for (size_t i = 0; i < count; i++) {
        map_point(control, i, matrix, image);
        memcpy(control.points + 3 * i, image, 3 * sizeof *image);
    }
    return KW_OK;
}

double *kwi_control_map_projective(kwi_control_points control, size_t count,
                                   const double matrix[16]) {
    double *points = kwi_allocate(count, 4 * sizeof *points);
    for (size_t i = 0; points && i < count; i++) {
        const double scale = control.homogeneous ? 1 : kwi_control_weight(control, i);
        double image[4];
        map_point(control, i, matrix, image);
        for (size_t c = 0; c < 3; c++) {
            points[3 * i + c] = scale * image[c];
        }
        points[3 * count + i] = scale * image[3];
    }
    return points;
}
