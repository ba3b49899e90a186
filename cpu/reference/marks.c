#include "cpu/reference/marks.h"

#include "cpu/reference/strokes.h"

/* In pixels: a curve that is this near a section's plane may be cut there or not. It is less than
 * KWI_SECTION_SLACK, so one that lies in the plane is surely kept; chords are then finer than it.
 */
#define SECTION_DOUBT 0.014

double kwi_marks_radius(const kwi_marks *marks) {
    const double width = kwi_item_width(marks->style.item) * marks->canvas->frame->pixel_ratio;
    return kwi_stroke_radius(width) + marks->canvas->tolerance + marks->style.slack;
}

kwi_sampler kwi_marks_sampler(kwi_marks *marks) {
    const kwi_frame *frame = marks->canvas->frame;
    const bool cut = marks->canvas->sections.count > 0;
    return (kwi_sampler){.frustum =
                             kwi_projection_frustum(&frame->projection, kwi_marks_radius(marks)),
                         .tolerance = kwi_reference_tolerance(frame) * (cut ? 0.7 : 1),
                         .longest_chord = 1e5, /* its ends stay near enough to keep digits */
                         .depth_frame = marks->canvas->depths || cut ? frame : NULL,
                         .on_chord = kwi_marks_add_chord,
                         .user = marks};
}

static bool clip_to_sections(const kwi_marks *marks, double shift, kwi_sample ends[2]) {
    const kwi_sections *sections = &marks->canvas->sections;
    bool kept = true;
    for (int i = 0; kept && i < sections->count; i++) {
        const double *plane = sections->planes[i];
        kept = marks->style.own_section >> i & 1 ||
               kwi_clip_samples((const double[4]){plane[0], plane[1], plane[2], plane[3] + shift},
                                ends);
    }
    return kept;
}

static void add_in_role(kwi_marks *marks, const kwi_sample *start, const kwi_sample *end,
                        kwi_chord_role role) {
    const double shift = role == KWI_CHORD_SURE       ? -SECTION_DOUBT
                         : role == KWI_CHORD_POSSIBLE ? SECTION_DOUBT
                                                      : 0;
    const kwi_projection *projection = &marks->canvas->frame->projection;
    kwi_sample ends[2] = {*start, *end};
    if (!kwi_clip_samples((const double[4]){0, 0, 1, -projection->nearest}, ends) ||
        !kwi_clip_samples((const double[4]){0, 0, -1, projection->farthest}, ends) ||
        !clip_to_sections(marks, shift, ends)) {
        return;
    }
    kwi_chord chord = marks->style;
    chord.role = role;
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

void kwi_marks_add_chord(void *user, const kwi_sample *start, const kwi_sample *end) {
    kwi_marks *marks = user;
    kwi_sample sure[2] = {*start, *end};
    if (marks->style.role != KWI_CHORD_EXACT || marks->canvas->tolerance == 0 ||
        (clip_to_sections(marks, -SECTION_DOUBT, sure) && sure[0].u == start->u &&
         sure[1].u == end->u)) {
        add_in_role(marks, start, end, marks->style.role);
        return;
    }
    for (kwi_chord_role role = KWI_CHORD_DRAWN; role <= KWI_CHORD_POSSIBLE; role++) {
        add_in_role(marks, start, end, role);
    }
}
