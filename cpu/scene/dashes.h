/* Dash patterns: where a stroke has ink, by the distance along it. Whoever draws measures that
 * distance in their own way. */
#ifndef KNOTWORK_SCENE_DASHES_H
#define KNOTWORK_SCENE_DASHES_H

#include "cpu/base/error.h"
#include "cpu/curve/curve.h"

#include <knotwork/scene.h>

/* A gap that is shorter than this on the image, in pixels, may be inked. The round ends on its two
 * sides all but close it: at the default width they leave a notch 0.09 px deep. */
#define KWI_SHORTEST_GAP 0.75

typedef struct kwi_dash_pattern {
    double period, longest_gap;
    size_t given;     /* how many lengths the user gave */
    size_t count;     /* even: an odd list comes twice */
    double lengths[]; /* of ink and gap by turns */
} kwi_dash_pattern;

kw_status kwi_check_dash(const double *lengths, size_t count, double offset, kw_error *error);

/* Sets `pattern` to one that the scene owns, which is `held` if that is equal; NULL for no lengths.
 */
kw_status kwi_scene_keep_dash(kw_scene *scene, const double *lengths, size_t count,
                              const kwi_dash_pattern *held, const kwi_dash_pattern **pattern,
                              kw_error *error);

/* A pattern laid along a line. Distances before `first` and after `last` are all ink. */
typedef struct kwi_dash_layout {
    const double *lengths; /* an odd list comes twice */
    size_t count;
    double period;
    double start; /* a distance at which a period starts */
    double first, last;
} kwi_dash_layout;

kwi_dash_layout kwi_dash_layout_plain(const double *lengths, size_t count, double offset);

/* Whole periods in the middle of the stretch, from the middle of the first dash to the same. */
kwi_dash_layout kwi_dash_layout_fitted(const kwi_dash_pattern *pattern, const double stretch[2]);

static inline double kwi_dash_longest_gap(const kwi_dash_layout *layout) {
    double longest = 0;
    for (size_t i = 1 - layout->count % 2; i < layout->count; i += 2 - layout->count % 2) {
        longest = kwi_max(longest, layout->lengths[i]);
    }
    return longest;
}

/* Steps through the ink between two distances. */
typedef struct kwi_dash_cursor {
    kwi_dash_layout layout;
    double from, to, shortest_gap;
    double periods, within; /* the next dash starts at start + periods * period + within */
    size_t index;           /* and has this length */
    bool done;
} kwi_dash_cursor;

/* Gaps up to `shortest_gap` are inked. The caller sees to it that the periods between the two
 * distances are few enough to count. */
kwi_dash_cursor kwi_dash_cursor_start(const kwi_dash_layout *layout, double from, double to,
                                      double shortest_gap);

/* The next dash, cut to the two distances; a dot has equal ends. False after the last. */
bool kwi_dash_next(kwi_dash_cursor *cursor, double dash[2]);

/* Whether a fitted pattern starts anew where this span starts: the curve turns or jumps there. */
bool kwi_dash_restarts(const kw_curve *curve, size_t span);

#endif
