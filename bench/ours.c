#include "bench/ours.h"

#include <string.h>

ours ours_open(const kw_scene *scene, double tolerance, camera_fn *camera, const void *user) {
    return (ours){.drawing = settings.backend->open(scene),
                  .tolerance = tolerance,
                  .camera = camera,
                  .camera_user = user};
}

void ours_close(const ours *self) {
    settings.backend->close(self->drawing);
}

static kw_draw_options options_of(const ours *self) {
    return (kw_draw_options){.size = sizeof(kw_draw_options),
                             .outlines = self->outlines,
                             .tolerance = self->tolerance,
                             .threads = self->threads};
}

void ours_draw(void *user, int turn) {
    const ours *self = user;
    const kw_view view = self->camera(self->camera_user, turn);
    const kw_draw_options options = options_of(self);
    settings.backend->draw(self->drawing, &view, &options);
}

void ours_frame(void *user, int turn) {
    settings.backend->clear(((const ours *)user)->drawing);
    ours_draw(user, turn);
}

kw_image ours_picture(ours *self) {
    ours_frame(self, 0);
    return settings.backend->picture(self->drawing);
}

kw_counters ours_counters(const ours *self) {
    kw_counters counters = KW_COUNTERS_INIT;
    settings.backend->count(self->drawing, &counters);
    return counters;
}

void ours_compare_threads(const ours *self, const char *workload_name) {
    if (settings.backend->uses_gl || settings.quick) {
        return;
    }
    ours all = *self, one = *self;
    one.threads = 1;
    side sides[] = {{.run = ours_frame, .user = &all}, {.run = ours_frame, .user = &one}};
    race(sides, 2, 21);
    kw_image pictures[] = {ours_picture(&all), ours_picture(&one)};
    if (memcmp(pictures[0].pixels, pictures[1].pixels, sizeof(kw_color[HEIGHT][WIDTH])) != 0) {
        give_up("%s: one thread draws other pixels", workload_name);
    }
    report_ratio(workload_name, "one-thread", sides[0].seconds, sides[1].seconds, 0,
                 "the same bytes");
    kw_image_free(&pictures[0]);
    kw_image_free(&pictures[1]);
}

void ours_validate(const ours *self, const char *workload_name) {
    if (settings.quick) {
        return;
    }
    const kw_view view = self->camera(self->camera_user, 0);
    const kw_draw_options options = options_of(self);
    kw_report report = KW_REPORT_INIT;
    settings.backend->validate(self->drawing, &view, &options, &report);
    if (!report.passed || report.vertices == 0) {
        give_up(
            "%s: knotwork's frame fails validation: %zu vertices, up to %g px off; chords %g px "
            "off; %zu samples missing; %zu cracks; %zu pixels differ",
            workload_name, report.vertices, report.max_point_error, report.max_chord_error,
            report.samples_missing, report.cracks, report.pixels_differing);
    }
    report_figure(workload_name, "knotwork's error", "%.2f px", report.max_chord_error);
}
