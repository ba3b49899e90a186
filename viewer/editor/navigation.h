/* Moving the camera. Pixels count from the viewport's top left corner, and depth from the camera's
 * centre toward the eye. */
#ifndef KNOTWORK_VIEWER_EDITOR_NAVIGATION_H
#define KNOTWORK_VIEWER_EDITOR_NAVIGATION_H

#include "viewer/editor/document.h"

typedef struct navigation {
    kw_camera camera; /* with every part set */
    kw_view view;
    double fitted_span; /* the span that shows the whole scene: a zoom of 1 */
    bool fitted;        /* the camera has not moved since the fit */
    int covered;        /* pixels at the foot of the viewport, which a fit keeps clear of */
    bool fits_all;      /* as kw_fit_options.all */
    /* The smallest pixel at which the error bound holds, since finding it scans the scene. */
    double smallest_pixel;
    uint64_t smallest_pixel_changes; /* the document's `changes` then, or 0 if it is not known */
} navigation;

/* The view that the scene asks for, in a viewport of the camera's present size. */
void navigation_start(navigation *nav, const kw_scene *scene);
void navigation_fit(navigation *nav, const kw_scene *scene);
void navigation_frame(navigation *nav, const kw_scene *part); /* of the scene; the zoom counts on */

/* The scene is read only if the size is new and the camera is `fitted`. */
void navigation_resize(navigation *nav, const kw_scene *scene, int width, int height);
void navigation_set_orbit(navigation *nav, const kw_scene *scene, double azimuth, double elevation);
void navigation_toggle_perspective(navigation *nav, const kw_scene *scene);

void navigation_pan(navigation *nav, double dx, double dy);
/* The pivot keeps its place in the viewport. */
void navigation_orbit(navigation *nav, const double pivot[3], double azimuth_by,
                      double elevation_by);

/* Magnifies about a pixel. Returns false if the limit of precision held it back. */
bool navigation_zoom(navigation *nav, const document *doc, const double pixel[2], double factor);

/* Slides the centre to the depth of a point, and keeps the viewport as it is. */
void navigation_focus(navigation *nav, const double point[3]);

/* The point under a pixel, in the plane that faces the eye and holds `through`. */
void navigation_point(const navigation *nav, const double through[3], const double pixel[2],
                      double point[3]);

#endif
