/* The measurements of validation. Each takes a renderer's output as plain data, so tests can plant
 * faults in it. */
#ifndef KNOTWORK_CPU_VALIDATE_CHECKS_H
#define KNOTWORK_CPU_VALIDATE_CHECKS_H

#include "cpu/reference/facet.h"
#include "cpu/reference/visible_scene.h"
#include "cpu/scene/sections.h"
#include "cpu/tessellate/capture.h"

#include <knotwork/validate.h>

/* Gives the capture the flat scene's indexes. Splines that are not in that scene are taken out, and
 * fail the report if they have a vertex in the tile. */
void kwi_capture_to_flat(const kwi_visible_scene *visible, const kwi_tile *tile,
                         kwi_capture *capture, kw_report *report);

/* Gives the places of a report on the flat scene their placed numbers. */
void kwi_report_to_placed(const kwi_visible_scene *visible, kw_report *report);

/* Sets the report's objects from those numbers. */
void kwi_report_name_objects(const kw_scene *scene, kw_report *report);

/* Adds one tile's vertex and chord errors to the report. The scene is flat. */
kw_status kwi_check_curves(const kw_scene *scene, const kwi_tile *tile,
                           const kwi_captured_chords *chords, kw_report *report, kw_error *error);

/* The same for the outlines of fills that have no hatches. */
kw_status kwi_check_outlines(const kw_scene *scene, const kwi_tile *tile,
                             const kwi_captured_chords *chords, kw_report *report, kw_error *error);

/* The same for surfaces. It also adds the triangles to `facets`, in the whole image's pixels, and
 * the reference's own where the renderer made none. */
kw_status kwi_check_surfaces(const kw_scene *scene, const kwi_tile *tile,
                             const kwi_captured_triangles *triangles, kwi_facets *facets,
                             kw_report *report, kw_error *error);

/* The same for outlines and cuts. It also adds their cubics to `all`, with the flat scene's
 * indexes.
 */
kw_status kwi_check_contours(const kwi_visible_scene *visible, const kwi_tile *tile,
                             const kwi_contour_cubics *captured, kwi_contour_cubics *all,
                             kw_report *report, kw_error *error);

/* The sections of a scene that the reference has accepted for this view, for a tile's homogeneous
 * pixels. They keep 0.005 px less than a renderer's, so what they keep must be drawn. */
static inline kwi_sections kwi_strict_sections(const kw_scene *scene, const kwi_tile *tile) {
    kwi_sections sections;
    (void)kwi_sections_in_image(scene, &tile->frame.projection, &sections, NULL);
    for (int i = 0; i < sections.count; i++) {
        sections.planes[i][3] -= 0.005;
    }
    return sections;
}

/* Adds the worse of each error in `part` to `whole`. */
void kwi_report_merge(kw_report *whole, const kw_report *part);

/* Compares the renderer's premultiplied image with what the CPU expects of the curves and of
 * `facets`, which it draws into `reference`. `facets` and `heat_map` may be NULL. All three images
 * have the frame's size. */
kw_status kwi_check_pixels(const kwi_visible_scene *visible, const kwi_frame *frame,
                           const kwi_facets *facets, const kw_image *drawn, kw_image *reference,
                           kw_image *heat_map, kw_report *report, kw_error *error);

/* Sets what has passed, from the measurements. */
void kwi_report_conclude(kw_report *report, const kwi_frame *frame);

#endif
