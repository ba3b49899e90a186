/* Takes a renderer's image and vertices, runs each check on them, and fills the report. */
#include "cpu/validate/validate.h"
#include "cpu/base/image.h"
#include "cpu/base/sized.h"
#include "cpu/reference/contours.h"
#include "cpu/reference/render.h"
#include "cpu/validate/checks.h"

enum {
    DRAWN_IMAGE,
    REFERENCE_IMAGE,
    HEAT_MAP,
    IMAGE_COUNT
};

typedef struct validation {
    const kwi_tested_renderer *tested;
    kwi_frame frame;
    kwi_visible_scene visible;
    kw_validate_outputs outputs;
    kwi_capture capture;
    kwi_facets facets;
    kwi_contour_cubics contours;
    kw_image images[IMAGE_COUNT];
    kw_report report;
} validation;

void kwi_report_merge(kw_report *whole, const kw_report *part) {
    if (part->max_point_error > whole->max_point_error) {
        whole->max_point_error = part->max_point_error;
        whole->worst_point = part->worst_point;
    }
    if (whole->chord_tolerance == 0 || part->max_chord_error / part->chord_tolerance >
                                           whole->max_chord_error / whole->chord_tolerance) {
        whole->chord_tolerance = part->chord_tolerance;
        whole->max_chord_error = part->max_chord_error;
        whole->worst_chord = part->worst_chord;
    }
    if (whole->samples_missing == 0) {
        whole->first_missing = part->first_missing;
    }
    whole->samples_missing += part->samples_missing;
    if (whole->cracks == 0) {
        whole->first_crack = part->first_crack;
    }
    whole->cracks += part->cracks;
}

void kwi_report_conclude(kw_report *report, const kwi_frame *frame) {
    if (report->chord_tolerance == 0) {
        report->chord_tolerance = frame->curve_tolerance;
    }
    report->points_passed = report->max_point_error <= KW_VERTEX_TOLERANCE;
    report->chords_passed = report->max_chord_error <= report->chord_tolerance &&
                            report->samples_missing == 0 && report->cracks == 0;
    report->pixels_passed = report->pixels_differing == 0;
    report->passed = report->points_passed && report->chords_passed && report->pixels_passed;
}

kw_status kwi_report_vertices(const kwi_tested_renderer *tested, const kw_view *view,
                              const kw_draw_options *options, kw_place_fn *on_vertex, void *user,
                              kw_error *error) {
    kwi_frame frame;
    KWI_TRY(kwi_frame_read(view, options, &frame, error));
    kwi_capture capture = {0};
    kw_status status = KW_OK;
    kwi_tile tile;
    for (int i = 0; status == KW_OK && kwi_frame_tile(&frame, tested->tile_side, i, &tile); i++) {
        status = tested->capture(tested->drawing, &tile, &capture, error);
        if (status == KW_OK) {
            kwi_capture_report(&capture, &tile, on_vertex, user);
        }
    }
    kwi_capture_free(&capture);
    return status;
}

static void count_vertex(void *user, const kw_place *vertex) {
    validation *work = user;
    work->report.vertices++;
    if (work->outputs.on_vertex) {
        work->outputs.on_vertex(work->outputs.user, vertex);
    }
}

static kw_status check_tile(validation *work, const kwi_tile *tile, kw_error *error) {
    const kw_scene *flat = work->visible.flat;
    kwi_capture *capture = &work->capture;
    KWI_TRY(work->tested->capture(work->tested->drawing, tile, capture, error));
    kwi_capture_report(capture, tile, count_vertex, work);
    kwi_capture_to_flat(&work->visible, tile, capture, &work->report);
    kw_report found = KW_REPORT_INIT;
    KWI_TRY(kwi_check_curves(flat, tile, &capture->chords, &found, error));
    KWI_TRY(kwi_check_outlines(flat, tile, &capture->outlines, &found, error));
    KWI_TRY(kwi_check_surfaces(flat, tile, &capture->triangles, &work->facets, &found, error));
    KWI_TRY(kwi_check_contours(&work->visible, tile, &capture->contours, &work->contours, &found,
                               error));
    kwi_report_to_placed(&work->visible, &found);
    kwi_report_merge(&work->report, &found);
    return KW_OK;
}

static kw_status measure(validation *work, kw_error *error) {
    const kwi_tested_renderer *tested = work->tested;
    kw_image *images = work->images, *heat_map = work->outputs.heat_map ? &images[HEAT_MAP] : NULL;
    for (int i = 0; i < (heat_map ? IMAGE_COUNT : HEAT_MAP); i++) {
        KWI_TRY(kw_image_allocate(work->frame.projection.width, work->frame.projection.height,
                                  &images[i], error));
    }
    KWI_TRY(tested->draw(tested->drawing, &work->frame, &images[DRAWN_IMAGE], error));
    int tile_side = tested->tile_side;
    if (tested->describe) {
        tested->describe(tested->drawing, &tile_side, &work->frame.sample_grid);
    }
    KWI_TRY(kwi_visible_scene_make(tested->scene, &work->frame, &work->visible, error));
    kwi_tile tile;
    for (int i = 0; kwi_frame_tile(&work->frame, tile_side, i, &tile); i++) {
        KWI_TRY(check_tile(work, &tile, error));
    }
    kwi_capture_free(&work->capture);
    kwi_report_name_objects(tested->scene, &work->report);
    KWI_TRY(kwi_visible_set_contours(&work->visible, &work->contours, error));
    KWI_TRY(kwi_check_pixels(&work->visible, &work->frame, &work->facets, &images[DRAWN_IMAGE],
                             &images[REFERENCE_IMAGE], heat_map, &work->report, error));
    if (work->outputs.reference_image && work->visible.flat->surfaces.count > 0) {
        KWI_TRY(kwi_reference_contours(&work->visible, &work->frame, error));
        return kwi_reference_draw(&work->visible, &work->frame, 0, NULL, &images[REFERENCE_IMAGE],
                                  NULL, error);
    }
    return KW_OK;
}

kw_status kwi_validate(const kwi_tested_renderer *tested, const kw_view *view,
                       const kw_draw_options *options, const kw_validate_outputs *outputs,
                       kw_report *report, kw_error *error) {
    validation work = {.tested = tested, .report = KW_REPORT_INIT};
    KWI_TRY(KWI_READ_SIZED(&work.outputs, outputs, error));
    kw_status status = kwi_check_size(report->size, error);
    status = status == KW_OK ? kwi_frame_read(view, options, &work.frame, error) : status;
    if (status == KW_OK) {
        work.frame.mesh = false;
        status = measure(&work, error);
    }
    kwi_capture_free(&work.capture);
    kwi_visible_scene_free(&work.visible);
    KWI_RELEASE(work.facets);
    KWI_RELEASE(work.contours);
    kw_image *const wanted[IMAGE_COUNT] = {work.outputs.gpu_image, work.outputs.reference_image,
                                           work.outputs.heat_map};
    for (int i = 0; i < IMAGE_COUNT; i++) {
        if (status != KW_OK || !wanted[i]) {
            kw_image_free(&work.images[i]);
        }
        if (wanted[i]) {
            kwi_image_unpremultiply(&work.images[i]);
            *wanted[i] = work.images[i];
        }
    }
    if (status == KW_OK) {
        kwi_report_conclude(&work.report, &work.frame);
        KWI_WRITE_SIZED(report, &work.report);
    }
    return status;
}
