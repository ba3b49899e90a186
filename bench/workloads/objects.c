/* Whether objects that move cost more than objects that stand still. */
#include "bench/parts.h"
#include "bench/pictures.h"
#include "bench/screws.h"
#include "bench/workloads/workloads.h"

#include <knotwork/guides.h>
#include <knotwork/io.h>
#include <knotwork/objects.h>

#include <math.h>

enum {
    OBJECTS = 200,
    COLUMNS = 20
};

typedef struct screw_scene {
    kw_scene *scene, *screw;
    kw_object_id ids[OBJECTS];
    ours us;
} screw_scene;

/* A screw on its side, which spins on its own axis and bobs. So every turn draws as much. */
static kw_object screw_at(const screw_scene *self, int number, int turn) {
    const int row = number / COLUMNS, column = number % COLUMNS;
    const double angle = number + 0.3 * turn, c = cos(angle), s = sin(angle);
    return (kw_object){.size = sizeof(kw_object),
                       .part = self->screw,
                       .matrix = {0, c, s, 0, 0, -s, c, 0, 1, 0, 0, 0, SCREW_SPACING * column,
                                  SCREW_SPACING * row, s, 1}};
}

static void build(screw_scene *self, const kw_scene *screw) {
    MUST(kw_scene_create, &self->scene);
    MUST(kw_scene_add_part, self->scene, "screw", &self->screw);
    MUST(kw_scene_add_guides, self->screw, screw, KW_GUIDE_STORED_EDGES);
    for (size_t i = 0; i < kw_scene_surface_count(screw); i++) {
        MUST(kw_scene_add_surface, self->screw, kw_scene_surface(screw, i), NULL);
    }
    for (int i = 0; i < OBJECTS; i++) {
        const kw_object object = screw_at(self, i, 0);
        MUST(kw_scene_add_object, self->scene, &object, &self->ids[i]);
    }
}

static void move_and_draw(void *user, int turn) {
    screw_scene *self = user;
    for (int i = 0; i < OBJECTS; i++) {
        const kw_object object = screw_at(self, i, turn);
        MUST(kw_scene_set_object, self->scene, self->ids[i], &object);
    }
    ours_frame(&self->us, turn);
}

void bench_objects_moving(const workload *work) {
    kw_scene *screw;
    MUST(kw_scene_load, screws_file(1), NULL, &screw);
    if (kw_scene_surface_count(screw) != SCREW_FACES) {
        give_up("the screw has %zu faces, not %d", kw_scene_surface_count(screw), SCREW_FACES);
    }
    screw_scene moving, still;
    build(&moving, screw);
    build(&still, screw);
    const kw_camera camera = whole_view(still.scene);
    moving.us = ours_open(moving.scene, SURFACE_TOLERANCE, orbit_camera, &camera);
    still.us = ours_open(still.scene, SURFACE_TOLERANCE, orbit_camera, &camera);
    side sides[] = {{.run = move_and_draw, .user = &moving},
                    {.run = ours_frame, .user = &still.us}};
    race(sides, 2, 11);

    const kw_counters counters = ours_counters(&moving.us);
    move_and_draw(&moving, 0); /* back to where the others stand */
    kw_image pictures[] = {ours_picture(&moving.us), ours_picture(&still.us)};
    report_ratio(work->name, "static", sides[0].seconds, sides[1].seconds, goal_of(work),
                 "%zu bytes uploaded, %zu of them control points; %.2f of our contrast",
                 counters.bytes_uploaded, counters.control_point_bytes,
                 compare_pictures(work->name, "static", &pictures[0], &pictures[1]));
    ours_validate(&moving.us, work->name);
    kw_image_free(&pictures[0]);
    kw_image_free(&pictures[1]);
    ours_close(&moving.us);
    ours_close(&still.us);
    kw_scene_destroy(moving.scene);
    kw_scene_destroy(still.scene);
    kw_scene_destroy(screw);
}
