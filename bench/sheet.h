/* A generated sheet of a technical drawing, in a form that both knotwork and a peer are built from.
 * A world unit is a pixel at a zoom of 1. */
#ifndef KNOTWORK_BENCH_SHEET_H
#define KNOTWORK_BENCH_SHEET_H

#include <knotwork/scene.h>

enum {
    SHEET_GLYPHS = 48, /* in its font */
    WORD_LENGTH = 4,
    NOTES_A_HATCH = 10,
    MOST_LOOP_SEGMENTS = 16
};

/* Closed, of cubic Beziers that share their ends. */
typedef struct bezier_loop {
    int segments;
    double points[3 * MOST_LOOP_SEGMENTS + 1][2];
} bezier_loop;

/* An outline and a hole, which runs the other way. */
typedef struct ring {
    bezier_loop loops[2];
} ring;

/* A dashed curve with a word over it, and under every tenth a hatch. They are drawn in this order,
 * so strokes and fills alternate all through the sheet. */
typedef struct sheet_note {
    ring hatched;
    double hatch_center[2], hatch_direction[2];
    double curve[7][2]; /* two cubics */
    int letters[WORD_LENGTH];
    double word_start[2], advance[2]; /* the second is also the glyphs' x axis */
    kw_color colors[3];               /* of the hatch, the curve and the word */
} sheet_note;

#define HATCH_RADIUS 36.0
#define HATCH_SPACING 5.0
#define LINE_WIDTH 1.0
extern const double sheet_dash[2];

typedef struct sheet {
    ring font[SHEET_GLYPHS];
    size_t count;
    sheet_note notes[];
} sheet;

/* Fewer notes give the first of the same. The caller frees it. */
sheet *sheet_create(size_t notes);
kw_scene *sheet_scene(const sheet *plan);

#endif
