/* A view as one matrix in double, from the world to homogeneous pixels. */
#ifndef KNOTWORK_SCENE_PROJECTION_H
#define KNOTWORK_SCENE_PROJECTION_H

#include "cpu/base/frustum.h"

#include <knotwork/view.h>

/* The rows give (X, Y, Z, W). X/W and Y/W are pixels from the image's centre, y down. Z/W is a
 * depth that grows away from the eye and is linear across the image: pixels without perspective,
 * and -1/W with it, which a float holds equally well at every distance. W > 0 before the eye. */
typedef struct kwi_projection {
    double rows[4][4];
    int width, height;
    bool perspective;
    double nearest, farthest;      /* the depths that the view's clip planes keep */
    double clip_scale, clip_shift; /* OpenGL's normalised z is clip_scale * depth + clip_shift */
} kwi_projection;

kw_status kwi_projection_from_view(const kw_view *view, kwi_projection *projection,
                                   kw_error *error);

/* The same projection for a rectangle of the image, whose top left pixel is (x, y). */
kwi_projection kwi_projection_tile(const kwi_projection *whole, double x, double y, int width,
                                   int height);

/* `projected` may be `point`. */
static inline void kwi_project(const kwi_projection *projection, const double point[4],
                               double projected[4]) {
    const double given[4] = {point[0], point[1], point[2], point[3]};
    for (int row = 0; row < 4; row++) {
        projected[row] = kwi_dot4(projection->rows[row], given);
    }
}

/* From homogeneous pixels to pixels from the top left corner. */
static inline void kwi_to_image(const kwi_projection *projection, const double projected[4],
                                double pixel[2]) {
    pixel[0] = projected[0] / projected[3] + projection->width / 2.0;
    pixel[1] = projected[1] / projected[3] + projection->height / 2.0;
}

/* The eye is at (eye[0], eye[1], eye[2]) with eye[3] = 1. Without perspective eye[3] = 0, and the
 * rest is a unit vector toward it. False if the projection has none, as when it flattens space. */
bool kwi_projection_eye(const kwi_projection *projection, double eye[4]);

/* The image and `margin` pixels around it, for homogeneous pixels. */
kwi_frustum kwi_projection_frustum(const kwi_projection *projection, double margin);

/* The same for points that are yet to be projected. Its planes have unit normals. */
kwi_frustum kwi_projection_world_frustum(const kwi_projection *projection, double margin);

#endif
