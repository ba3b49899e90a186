/* knotwork's side of a race of frames: a scene and a moving camera, on the current back end. */
#ifndef KNOTWORK_BENCH_OURS_H
#define KNOTWORK_BENCH_OURS_H

#include "bench/backend.h"
#include "bench/stage.h"

/* The moving camera of a workload: a view for each turn, the closest at turn 0. */
typedef kw_view camera_fn(const void *user, int turn);

typedef struct ours {
    void *drawing;
    double tolerance;
    camera_fn *camera;
    const void *camera_user;
    int threads; /* or 0 for every core */
    kw_outlines outlines;
} ours;

ours ours_open(const kw_scene *scene, double tolerance, camera_fn *camera, const void *user);
void ours_close(const ours *self);

/* These fit side.run. A frame clears the target first, and a draw does not. */
void ours_frame(void *user, int turn);
void ours_draw(void *user, int turn);

kw_image ours_picture(ours *self); /* of a frame at turn 0 */
kw_counters ours_counters(const ours *self);

/* For the rasteriser, reports frames on every core beside frames on one thread. */
void ours_compare_threads(const ours *self, const char *workload_name);

/* Reports the worst error at turn 0, and gives up unless the frame passes validation. A quick run
 * leaves this out. */
void ours_validate(const ours *self, const char *workload_name);

#endif
