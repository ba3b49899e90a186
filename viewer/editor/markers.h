/* Lines and dots as curves, so that the renderer draws the editor's own markers too. */
#ifndef KNOTWORK_VIEWER_EDITOR_MARKERS_H
#define KNOTWORK_VIEWER_EDITOR_MARKERS_H

#include <knotwork/scene.h>

enum {
    MAX_MARKERS = 512 /* over MAX_HANDLES, and small enough for the stack */
};

/* Markers of one colour and width. Any past MAX_MARKERS are left out. */
typedef struct markers {
    size_t count;
    double ends[MAX_MARKERS][2][3]; /* of each line; a dot's are equal */
} markers;

void markers_line(markers *set, const double start[3], const double end[3]);
void markers_dot(markers *set, const double point[3]);
kw_status markers_draw(const markers *set, kw_scene *target, kw_color color, double width,
                       kw_error *error);

/* Adds one curve in a colour and a width. */
kw_status markers_stroke(const kw_curve *curve, kw_scene *target, kw_color color, double width,
                         kw_error *error);

/* Adds a plain stroke over a curve, so much wider than its style, which may be NULL. */
kw_status markers_halo(const kw_curve *curve, const kw_curve_style *style, kw_scene *target,
                       kw_color color, double extra_width, kw_error *error);

/* Removes the curves from the index `first` on. */
void markers_clear(kw_scene *target, size_t first);

/* The view of a scene that is in pixels, with y up. False if it has no size. */
bool markers_view_in_pixels(int width, int height, kw_view *view);

/* Colours that show on light and on dark backgrounds, in a cycle. */
kw_color markers_color(size_t index);

#endif
