/* Loose lines and dots, gathered into one curve of degree 1 with a gap after each. */
#ifndef KNOTWORK_SCENE_GUIDES_SKETCH_H
#define KNOTWORK_SCENE_GUIDES_SKETCH_H

#include "cpu/scene/scene.h"

/* Starts zeroed. */
typedef struct kwi_sketch {
    KWI_ARRAY(double) coordinates;
    bool out_of_memory;
} kwi_sketch;

void kwi_sketch_line(kwi_sketch *sketch, const double start[3], const double end[3]);

static inline void kwi_sketch_dot(kwi_sketch *sketch, const double point[3]) {
    kwi_sketch_line(sketch, point, point);
}

/* Adds nothing for an empty sketch. */
kw_status kwi_sketch_add(const kwi_sketch *sketch, kw_scene *target, kw_color color, double width,
                         kw_error *error);

#endif
