#include "cpu/reference/marks.h"

#include "cpu/reference/strokes.h"

double kwi_marks_radius(const kwi_marks *marks) {
    const double width = kwi_item_width(marks->style.item) * marks->canvas->frame->pixel_ratio;
    return kwi_stroke_radius(width) + marks->canvas->tolerance + marks->style.slack;
}

kwi_sampler kwi_marks_sampler(kwi_marks *marks) {
    const kwi_frame *frame = marks->canvas->frame;
    return (kwi_sampler){.frustum =
                             kwi_projection_frustum(&frame->projection, kwi_marks_radius(marks)),
                         .tolerance = kwi_reference_tolerance(frame),
                         .longest_chord = 1e5, /* its ends stay near enough to keep digits */
                         .depth_frame = marks->canvas->depths ? frame : NULL,
                         .on_chord = kwi_marks_add_chord,
                         .user = marks};
}

void kwi_marks_add_chord(void *user, const kwi_sample *start, const kwi_sample *end) {
    kwi_marks *marks = user;
    const kwi_projection *projection = &marks->canvas->frame->projection;
    kwi_sample ends[2] = {*start, *end};
    if (!kwi_clip_samples((const double[4]){0, 0, 1, -projection->nearest}, ends) ||
        !kwi_clip_samples((const double[4]){0, 0, -1, projection->farthest}, ends)) {
        return;
    }
    kwi_chord chord = marks->style;
    for (int i = 0; i < 2; i++) {
        chord.u[i] = ends[i].u;
        chord.w[i] = ends[i].point[3];
        chord.depths[i] = ends[i].point[2] / ends[i].point[3];
        kwi_to_image(projection, ends[i].point, chord.ends[i]);
    }
    const double radius = kwi_marks_radius(marks);
    const double top = kwi_min(chord.ends[0][1], chord.ends[1][1]) - radius;
    const double bottom = kwi_max(chord.ends[0][1], chord.ends[1][1]) + radius;
    chord.top = (int)kwi_clamp(top + 0.5, 0, projection->height);
    chord.bottom = (int)kwi_clamp(bottom + 0.5, 0, projection->height);
    marks->out_of_memory |= !KWI_PUSH(marks->chords, chord);
}
