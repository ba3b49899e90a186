#include "cpu/scene/projection.h"

#include "cpu/base/image.h"
#include "cpu/base/sized.h"

typedef struct matrix {
    double rows[4][4];
} matrix;

static matrix from_columns(const double values[16]) {
    matrix made;
    bool unset = true;
    for (int i = 0; i < 16; i++) {
        made.rows[i % 4][i / 4] = values[i];
        unset &= values[i] == 0;
    }
    for (int i = 0; unset && i < 4; i++) {
        made.rows[i][i] = 1;
    }
    return made;
}

static matrix multiply(matrix a, matrix b) {
    matrix product = {{{0}}};
    for (int row = 0; row < 4; row++) {
        for (int column = 0; column < 4; column++) {
            for (int k = 0; k < 4; k++) {
                product.rows[row][column] += a.rows[row][k] * b.rows[k][column];
            }
        }
    }
    return product;
}

static void scale_row(double row[4], double factor) {
    for (int c = 0; c < 4; c++) {
        row[c] *= factor;
    }
}

/* Hypot, because a row's entries may be too large or too small to square. */
static double row_length(const double row[4]) {
    return hypot(hypot(row[0], row[1]), row[2]);
}

/* Rewrites the z row as kwi_projection's depth. It happens before the view is multiplied in, while
 * the usual projections still cancel exactly. */
static void choose_depth(matrix *to_clip, kwi_projection *projection) {
    double *z = to_clip->rows[2];
    const double *w = to_clip->rows[3];
    if (projection->perspective) {
        projection->clip_shift = kwi_dot3(z, w) / kwi_dot3(w, w);
        for (int c = 0; c < 4; c++) {
            z[c] -= projection->clip_shift * w[c];
        }
        projection->clip_scale = -z[3];
    } else {
        projection->clip_shift = z[3] / w[3];
        z[3] = 0;
        projection->clip_scale = row_length(z) / row_length(to_clip->rows[0]);
    }
    if (projection->clip_scale == 0) { /* a flat projection, which clips nothing by depth */
        projection->nearest = projection->perspective ? -1e30 : -1;
        projection->farthest = 1;
        z[3] = projection->perspective ? -1 : 0;
        return;
    }
    scale_row(z, 1 / projection->clip_scale);
    const double one = (-1 - projection->clip_shift) / projection->clip_scale;
    const double other = (1 - projection->clip_shift) / projection->clip_scale;
    projection->nearest = kwi_min(one, other);
    projection->farthest = kwi_max(one, other);
}

kw_status kwi_projection_from_view(const kw_view *given, kwi_projection *projection,
                                   kw_error *error) {
    kw_view view;
    KWI_TRY(KWI_READ_SIZED(&view, given, error));
    KWI_TRY(kwi_check_image_size(view.width, view.height, error));
    matrix to_clip = from_columns(view.projection);
    *projection = (kwi_projection){
        .width = view.width, .height = view.height, .perspective = row_length(to_clip.rows[3]) > 0};
    scale_row(to_clip.rows[0], view.width / 2.0);
    scale_row(to_clip.rows[1], -view.height / 2.0);
    choose_depth(&to_clip, projection);
    const matrix whole =
        multiply(to_clip, multiply(from_columns(view.view), from_columns(view.model)));
    memcpy(projection->rows, whole.rows, sizeof whole.rows);
    projection->perspective |= row_length(whole.rows[3]) > 0;
    bool sound = isfinite(projection->nearest) && isfinite(projection->farthest);
    for (int i = 0; i < 16; i++) {
        sound &= isfinite(whole.rows[i / 4][i % 4]) != 0;
    }
    if (!sound || (!projection->perspective && !(whole.rows[3][3] > 0))) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                        "the view's matrices are not finite, or make no projection");
    }
    return KW_OK;
}

kwi_projection kwi_projection_tile(const kwi_projection *whole, double x, double y, int width,
                                   int height) {
    kwi_projection tile = *whole;
    tile.width = width;
    tile.height = height;
    for (int c = 0; c < 4; c++) {
        tile.rows[0][c] -= (x + (width - whole->width) / 2.0) * whole->rows[3][c];
        tile.rows[1][c] -= (y + (height - whole->height) / 2.0) * whole->rows[3][c];
    }
    return tile;
}

kwi_frustum kwi_projection_frustum(const kwi_projection *projection, double margin) {
    const double x = projection->width / 2.0 + margin, y = projection->height / 2.0 + margin;
    return (kwi_frustum){{{1, 0, 0, x},
                          {-1, 0, 0, x},
                          {0, 1, 0, y},
                          {0, -1, 0, y},
                          {0, 0, 1, -projection->nearest},
                          {0, 0, -1, projection->farthest}}};
}

kwi_frustum kwi_projection_world_frustum(const kwi_projection *projection, double margin) {
    const kwi_frustum seen = kwi_projection_frustum(projection, margin);
    kwi_frustum frustum = {{{0}}};
    for (int i = 0; i < KWI_PLANE_COUNT; i++) {
        double *plane = frustum.planes[i];
        for (int term = 0; term < 16; term++) {
            plane[term % 4] += seen.planes[i][term / 4] * projection->rows[term / 4][term % 4];
        }
        const double length = kwi_normalize3(plane);
        plane[3] = length > 0 ? plane[3] / length : copysign(INFINITY, plane[3]);
    }
    return frustum;
}

bool kw_view_project(const kw_view *view, const double point[3], double pixel[2]) {
    kwi_projection projection;
    if (kwi_projection_from_view(view, &projection, NULL) != KW_OK) {
        return false;
    }
    double projected[4] = {point[0], point[1], point[2], 1};
    kwi_project(&projection, projected, projected);
    kwi_to_image(&projection, projected, pixel);
    return projected[3] > 0;
}

/* The point that three rows all take to zero, by Cramer's rule. Each is first made of size 1. */
static void common_zero(const double *const given[3], double point[4]) {
    double rows[3][4], products[3][3];
    for (int i = 0; i < 12; i++) {
        rows[i / 4][i % 4] = given[i / 4][i % 4] / kwi_max(kwi_length3(given[i / 4]), 1e-300);
    }
    for (int i = 0; i < 3; i++) {
        kwi_cross3(rows[(i + 1) % 3], rows[(i + 2) % 3], products[i]);
    }
    const double determinant = kwi_dot3(rows[0], products[0]);
    for (int c = 0; c < 3; c++) {
        point[c] = -(rows[0][3] * products[0][c] + rows[1][3] * products[1][c] +
                     rows[2][3] * products[2][c]) /
                   determinant;
    }
    point[3] = 1;
}

bool kwi_projection_eye(const kwi_projection *projection, double eye[4]) {
    const double(*rows)[4] = projection->rows;
    if (projection->perspective) {
        common_zero((const double *const[3]){rows[0], rows[1], rows[3]}, eye);
    } else {
        kwi_cross3(rows[0], rows[1], eye);
        const double length = kwi_length3(eye), slope = kwi_dot3(eye, rows[2]);
        for (int c = 0; c < 3; c++) {
            eye[c] /= slope > 0 ? -length : slope < 0 ? length : 0;
        }
        eye[3] = 0;
    }
    return isfinite(kwi_length3(eye));
}
