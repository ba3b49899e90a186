/* Captures and reports give splines their placed numbers, and the checks work on a flat scene. */
#include "cpu/validate/checks.h"

/* A vertex of a spline that should not show has no true point to be near. */
static void check_stray(const kwi_tile *tile, kw_place place, kw_report *report) {
    const kwi_projection *size = &tile->frame.projection;
    if (fabs(place.x) <= size->width / 2.0 && fabs(place.y) <= size->height / 2.0 &&
        report->max_point_error < INFINITY) {
        report->max_point_error = INFINITY;
        report->worst_point = kwi_place_in_tile(tile, place);
    }
}

static void chords_to_flat(const kwi_visible_scene *visible, const kwi_tile *tile,
                           kw_spline_kind kind, kwi_captured_chords *chords, kw_report *report) {
    size_t kept = 0, index = 0;
    for (size_t i = 0; i < chords->count; i++) {
        const kwi_captured_chord *chord = &chords->items[i];
        if (kwi_visible_index(visible, kind, chord->curve, &index)) {
            chords->items[kept] = *chord;
            chords->items[kept++].curve = (uint32_t)index;
            continue;
        }
        for (int end = 0; end < 2; end++) {
            check_stray(tile,
                        (kw_place){kind, chord->curve, chord->u[end], chord->member,
                                   chord->ends[end][0], chord->ends[end][1]},
                        report);
        }
    }
    chords->count = kept;
    kwi_sort_chords(chords); /* the flat scene is in drawing order */
}

void kwi_capture_to_flat(const kwi_visible_scene *visible, const kwi_tile *tile,
                         kwi_capture *capture, kw_report *report) {
    chords_to_flat(visible, tile, KW_CURVE, &capture->chords, report);
    chords_to_flat(visible, tile, KW_FILL, &capture->outlines, report);
    size_t kept = 0, index = 0;
    for (size_t i = 0; i < capture->triangles.count; i++) {
        const kwi_captured_triangle *triangle = &capture->triangles.items[i];
        if (kwi_visible_index(visible, KW_SURFACE, triangle->surface, &index)) {
            capture->triangles.items[kept] = *triangle;
            capture->triangles.items[kept++].surface = (uint32_t)index;
            continue;
        }
        for (const kwi_captured_corner *corner = triangle->corners; corner < triangle->corners + 3;
             corner++) {
            if (corner->w > 0) {
                check_stray(tile,
                            (kw_place){KW_SURFACE, triangle->surface, corner->at[0], corner->at[1],
                                       corner->pixel[0], corner->pixel[1]},
                            report);
            }
        }
    }
    capture->triangles.count = kept;
}

typedef struct reported_place {
    bool found;
    kw_place *place;
    kw_object_id *object;
} reported_place;

enum {
    REPORTED_PLACES = 4
};

static reported_place place_in(kw_report *report, int which) {
    const reported_place places[REPORTED_PLACES] = {
        {report->max_point_error > 0, &report->worst_point, &report->worst_point_object},
        {report->max_chord_error > 0, &report->worst_chord, &report->worst_chord_object},
        {report->samples_missing > 0, &report->first_missing, &report->first_missing_object},
        {report->cracks > 0, &report->first_crack, &report->first_crack_object}};
    return places[which];
}

void kwi_report_to_placed(const kwi_visible_scene *visible, kw_report *report) {
    for (int i = 0; i < REPORTED_PLACES; i++) {
        const reported_place at = place_in(report, i);
        if (at.found) {
            at.place->index = kwi_visible_number(visible, at.place->kind, at.place->index);
        }
    }
}

void kwi_report_name_objects(const kw_scene *scene, kw_report *report) {
    for (int i = 0; i < REPORTED_PLACES; i++) {
        const reported_place at = place_in(report, i);
        kw_placement placement = KW_PLACEMENT_INIT;
        kw_object_id path[KW_MAX_PART_DEPTH];
        if (at.found && kw_scene_locate(scene, at.place->kind, at.place->index, &placement, path) &&
            placement.depth > 0) {
            *at.object = path[placement.depth - 1];
        }
    }
}
