/* The seeded scenes and their cameras. A world unit is a pixel at a zoom of 1. */
#ifndef KNOTWORK_BENCH_SCENES_H
#define KNOTWORK_BENCH_SCENES_H

#include "bench/ours.h"

/* From 0 up to 1. */
double random_unit(uint64_t *state);

/* Clamped cubics that wander from random places. Fewer `curves` give the first of the same. */
typedef struct scribble {
    size_t curves;
    size_t segments; /* a curve */
    double length;   /* of a segment, roughly */
    double frames;   /* how many frames wide and high the drawing is */
    bool colored;    /* each curve has a colour of its own */
} scribble;
kw_scene *scribble_scene(const scribble *plan);

/* Looks down at the origin. `zoom` points to a double. */
kw_view flat_camera(const void *zoom, int turn);

/* One bicubic surface of 40 by 40 patches, whose x and y are linear in u and v. */
kw_scene *hills_scene(void);
kw_view hills_camera(const void *unused, int turn);

/* The point of the hills above or below (x, y). */
void hills_point(const kw_surface *hills, double x, double y, double point[3]);

#endif
