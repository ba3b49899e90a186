#include "cpu/tessellate/relative_projection.h"

/* Up to this focal length in pixels the eye is the best centre: rounding is then the same part of
 * a pixel at every distance. A longer one is nearly parallel, and its eye is too far away. */
#define LONGEST_EYE_CENTERED_FOCAL_LENGTH 1e4

void kwi_projection_move_depth(kwi_projection *projection, double origin, double scale) {
    for (int c = 0; c < 4; c++) {
        projection->rows[2][c] = (projection->rows[2][c] - origin * projection->rows[3][c]) * scale;
    }
    projection->nearest = (projection->nearest - origin) * scale;
    projection->farthest = (projection->farthest - origin) * scale;
    projection->clip_shift += projection->clip_scale * origin;
    projection->clip_scale /= scale;
}

kwi_projection kwi_projection_for_floats(const kwi_projection *projection, double size) {
    kwi_projection scaled = *projection;
    const double *w = projection->rows[3];
    const double unit = projection->perspective ? kwi_length3(w) * size : w[3];
    for (int i = 0; i < 16; i++) {
        scaled.rows[i / 4][i % 4] /= unit;
    }
    if (projection->perspective) {
        kwi_projection_move_depth(&scaled, 0, unit);
    }
    return scaled;
}

/* The larger singular value of the x and y rows, times `scale`. That goes first, against overflow.
 */
static double magnification_of(const kwi_projection *projection, double scale) {
    double x[3], y[3];
    for (int c = 0; c < 3; c++) {
        x[c] = projection->rows[0][c] * scale;
        y[c] = projection->rows[1][c] * scale;
    }
    const double xx = kwi_dot3(x, x), yy = kwi_dot3(y, y);
    return sqrt((xx + yy) / 2 + hypot((xx - yy) / 2, kwi_dot3(x, y)));
}

/* At least the largest singular value, by Gershgorin's theorem on M M^T and on M^T M. It is exact
 * for a rotation with a stretch along the axes before or after it. */
static double stretch_of(const kwi_affine *map) {
    double by_rows = 0, by_columns = 0;
    for (int i = 0; i < 3; i++) {
        double rows = 0, columns = 0;
        for (int j = 0; j < 3; j++) {
            rows += fabs(kwi_dot3(map->rows[i], map->rows[j]));
            columns += fabs(map->rows[0][i] * map->rows[0][j] + map->rows[1][i] * map->rows[1][j] +
                            map->rows[2][i] * map->rows[2][j]);
        }
        by_rows = kwi_max(by_rows, rows);
        by_columns = kwi_max(by_columns, columns);
    }
    return sqrt(kwi_min(by_rows, by_columns));
}

void kwi_relative_make(const kwi_projection *projection, const kwi_affine *map,
                       const kwi_record_space *space, kwi_relative_projection *relative) {
    *relative = (kwi_relative_projection){.world = *projection, .stored = *projection};
    for (int row = 0; row < 4; row++) {
        const double *world = relative->world.rows[row];
        kwi_affine_pull_back(map, projection->rows[row], relative->world.rows[row]);
        relative->stored.rows[row][3] = world[3] + kwi_dot3(world, space->origin);
        for (int c = 0; c < 3; c++) {
            relative->stored.rows[row][c] = world[c] * space->scale;
        }
    }
    const double step = stretch_of(map) * space->scale, *w = projection->rows[3];
    relative->magnification = magnification_of(&relative->stored, 1);
    relative->spatial_magnification = magnification_of(projection, step);
    relative->w_magnification =
        kwi_length3((const double[3]){w[0] * step, w[1] * step, w[2] * step});
}

/* Moves the point the shortest way onto all the planes (Gram-Schmidt). A plane that is within 1e-9
 * of depending on the earlier ones, as for a flattened part, is left out. */
static void move_onto_planes(double planes[][4], int count, double point[3]) {
    for (int i = 0; i < count; i++) {
        const double length = kwi_length3(planes[i]);
        for (int earlier = 0; earlier < i; earlier++) {
            const double overlap = kwi_dot3(planes[i], planes[earlier]);
            for (int c = 0; c < 4; c++) {
                planes[i][c] -= overlap * planes[earlier][c];
            }
        }
        const double left = kwi_length3(planes[i]);
        for (int c = 0; c < 4; c++) {
            planes[i][c] = left > 1e-9 * length ? planes[i][c] / left : 0;
        }
        const double distance = kwi_dot3(planes[i], point) + planes[i][3];
        for (int c = 0; c < 3; c++) {
            point[c] -= distance * planes[i][c];
        }
    }
}

void kwi_relative_center(kwi_relative_projection *relative, const double point[3]) {
    double center[4] = {0, 0, 0, 1};
    for (int c = 0; c < 3; c++) {
        center[c] = kwi_clamp(point[c], -KWI_LARGEST_STORED, KWI_LARGEST_STORED);
        relative->center_high[c] = (float)center[c];
        relative->center_low[c] = (float)(center[c] - relative->center_high[c]);
        relative->center[c] = center[c] =
            (double)relative->center_high[c] + relative->center_low[c];
    }
    kwi_project(&relative->stored, center, relative->base);
}

void kwi_relative_focus(kwi_relative_projection *relative, const double focus[3]) {
    const bool perspective = relative->stored.perspective;
    double planes[3][4], center[3] = {focus[0], focus[1], focus[2]};
    for (int c = 0; c < 4; c++) {
        planes[0][c] = relative->stored.rows[0][c];
        planes[1][c] = relative->stored.rows[1][c];
        planes[2][c] = relative->stored.rows[3][c];
    }
    const bool at_eye =
        perspective && relative->spatial_magnification <=
                           LONGEST_EYE_CENTERED_FOCAL_LENGTH * relative->w_magnification;
    move_onto_planes(planes, at_eye ? 3 : 2, center);
    kwi_relative_center(relative, center);
}

void kwi_relative_move_depth(kwi_relative_projection *relative, double origin) {
    kwi_projection_move_depth(&relative->world, origin, 1);
    kwi_projection_move_depth(&relative->stored, origin, 1);
    relative->base[2] -= origin;
}
