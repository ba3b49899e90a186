#include "cpu/tessellate/relative_projection.h"

/* Up to this focal length in pixels the eye is the best centre: rounding is then the same part of
 * a pixel at every distance. A longer lens is nearly parallel, and its eye is too far away. */
#define LONGEST_EYE_CENTERED_FOCAL_LENGTH 1e4

static void move_depth(kwi_projection *projection, double origin, double scale) {
    for (int c = 0; c < 4; c++) {
        projection->rows[2][c] = (projection->rows[2][c] - origin * projection->rows[3][c]) * scale;
    }
    projection->nearest = (projection->nearest - origin) * scale;
    projection->farthest = (projection->farthest - origin) * scale;
    projection->clip_shift += projection->clip_scale * origin;
    projection->clip_scale /= scale;
}

kwi_relative_projection kwi_relative_make(const kwi_projection *projection, const kwi_record_space *space) {
    kwi_relative_projection relative = {.world = *projection};
    const double *w = projection->rows[3];
    const double unit = projection->perspective ? kwi_length3(w) * space->scale : w[3];
    for (int i = 0; i < 16; i++) {
        relative.world.rows[i / 4][i % 4] /= unit;
    }
    if (projection->perspective) {
        move_depth(&relative.world, 0, unit);
    }
    relative.stored = relative.world;
    for (int row = 0; row < 4; row++) {
        double *values = relative.stored.rows[row];
        values[3] += kwi_dot3(values, space->origin);
        for (int c = 0; c < 3; c++) {
            values[c] *= space->scale;
        }
    }
    /* The larger singular value of the x and y rows. */
    const double *x = relative.stored.rows[0], *y = relative.stored.rows[1];
    const double xx = kwi_dot3(x, x), yy = kwi_dot3(y, y);
    relative.magnification = sqrt((xx + yy) / 2 + hypot((xx - yy) / 2, kwi_dot3(x, y)));
    return relative;
}

/* Moves the point the shortest way onto all the planes (Gram-Schmidt). */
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

void kwi_relative_focus(kwi_relative_projection *relative, const double focus[3]) {
    const bool perspective = relative->stored.perspective;
    double planes[3][4], center[4] = {focus[0], focus[1], focus[2], 1};
    for (int c = 0; c < 4; c++) {
        planes[0][c] = relative->stored.rows[0][c];
        planes[1][c] = relative->stored.rows[1][c];
        planes[2][c] = relative->stored.rows[3][c];
    }
    const bool at_eye = perspective && relative->magnification <= LONGEST_EYE_CENTERED_FOCAL_LENGTH;
    move_onto_planes(planes, at_eye ? 3 : 2, center);
    for (int c = 0; c < 3; c++) {
        center[c] = kwi_clamp(center[c], -1e30, 1e30);
        relative->center_high[c] = (float)center[c];
        relative->center_low[c] = (float)(center[c] - relative->center_high[c]);
        relative->center[c] = center[c] = (double)relative->center_high[c] + relative->center_low[c];
    }
    kwi_project(&relative->stored, center, relative->base);
    if (!perspective) {
        kwi_relative_move_depth(relative, relative->base[2]);
    }
}

void kwi_relative_move_depth(kwi_relative_projection *relative, double origin) {
    move_depth(&relative->world, origin, 1);
    move_depth(&relative->stored, origin, 1);
    relative->base[2] -= origin;
}


