/* Marks: what a batch of curves or fills leaves on a canvas, ready to be drawn row by row. They are
 * the chords of strokes, and runs of pixels that a fill covers alike. */
#ifndef KNOTWORK_REFERENCE_MARKS_H
#define KNOTWORK_REFERENCE_MARKS_H

#include "cpu/reference/canvas.h"
#include "cpu/reference/curve_sampler.h"

/* Starts zeroed but for the canvas. Its runs lie under its chords. */
typedef struct kwi_marks {
    const kwi_canvas *canvas;
    KWI_ARRAY(kwi_chord) chords;
    KWI_ARRAY(kwi_fill_paint) paints;
    KWI_ARRAY(kwi_fill_run) runs;
    bool out_of_memory;

    kwi_chord style;           /* what the next chords have in common */
    kwi_curve_item hatch_item; /* the style of a batch's hatch lines */
} kwi_marks;

/* How far from its chords the stroke in hand can count. */
double kwi_marks_radius(const kwi_marks *marks);

/* Follows the spans of the stroke in hand, and adds their chords. */
kwi_sampler kwi_marks_sampler(kwi_marks *marks);

/* Adds what the depth range and the sections keep of a chord. `user` is the marks. */
void kwi_marks_add_chord(void *user, const kwi_sample *start, const kwi_sample *end);

/* dashes.c: adds the dashes of a straight line whose ends are at `distances` along the layout. Only
 * the chords of `marks->style.role` are made. */
void kwi_marks_add_dashes(kwi_marks *marks, const kwi_sample ends[2], const double distances[2],
                          const kwi_dash_layout *layout);

/* The same for the dashed curve in hand, in every role that the canvas needs. */
void kwi_marks_add_dashed_curve(kwi_marks *marks);

/* fills.c: a fill is blended as the stroke of this number, and its hatch lines as the next. */
void kwi_marks_add_fill(kwi_marks *marks, const kwi_fill_item *item, uint32_t stroke);

#endif
