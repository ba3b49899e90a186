/* The measurements of validation. Each takes a renderer's output as plain data, so tests can plant
 * faults in it. */
#ifndef KNOTWORK_CPU_VALIDATE_CHECKS_H
#define KNOTWORK_CPU_VALIDATE_CHECKS_H

#include "cpu/reference/facet.h"
#include "cpu/scene/scene.h"
#include "cpu/tessellate/capture.h"

#include <knotwork/validate.h>

/* Adds one tile's vertex and chord errors to the report. */
kw_status kwi_check_curves(const kw_scene *scene, const kwi_tile *tile,
                           const kwi_captured_chords *chords, kw_report *report, kw_error *error);

/* The same for surfaces. It also adds the triangles to `facets`, in the whole image's pixels, and
 * the reference's own where the renderer made none. */
kw_status kwi_check_surfaces(const kw_scene *scene, const kwi_tile *tile,
                             const kwi_captured_triangles *triangles, kwi_facets *facets,
                             kw_report *report, kw_error *error);

/* Adds the worse of each error in `part` to `whole`. */
void kwi_report_merge(kw_report *whole, const kw_report *part);

/* Compares the renderer's premultiplied image with what the CPU expects of the curves and of
 * `facets`, which it draws into `reference`. `facets` and `heat_map` may be NULL. All three images
 * have the frame's size. */
kw_status kwi_check_pixels(const kw_scene *scene, const kwi_frame *frame, const kwi_facets *facets,
                           const kw_image *drawn, kw_image *reference, kw_image *heat_map,
                           kw_report *report, kw_error *error);

/* Sets the verdicts from the measurements. */
void kwi_report_conclude(kw_report *report, const kwi_frame *frame);

#endif
