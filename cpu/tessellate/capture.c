/* From a renderer's vertices to places on the original knots, and from there to the caller. */
#include "cpu/tessellate/capture.h"

#include "cpu/tessellate/surfaces/plan.h"

static double parameter_of(const kwi_segment *segment, int step, int steps) {
    const double *part = segment->part;
    return step >= steps ? part[1] : part[0] + (part[1] - part[0]) * ((double)step / steps);
}

kwi_captured_chord kwi_chord_of_segment(const kwi_instance *instance, const kwi_segment *segment,
                                        int from, int to, int steps) {
    const size_t curve = kwi_curve_of_slot(&instance->tables->curves, segment->slot);
    return (kwi_captured_chord){
        instance->placement->first[KW_CURVE] + (uint32_t)curve, segment->span,
        .u = {parameter_of(segment, from, steps), parameter_of(segment, to, steps)}};
}

/* Positive if GL calls the triangle front-facing. */
static double turn_of(const kwi_captured_triangle *triangle) {
    const float *a = triangle->corners[0].pixel, *b = triangle->corners[1].pixel,
                *c = triangle->corners[2].pixel;
    return ((double)b[0] - a[0]) * ((double)c[1] - a[1]) -
           ((double)b[1] - a[1]) * ((double)c[0] - a[0]);
}

kwi_captured_triangle kwi_triangle_of_patch(const kwi_instance *instance,
                                            const kwi_planned_patch *patch, const kwi_frame *frame,
                                            const kwi_grid_vertex corners[3]) {
    kwi_captured_triangle triangle = {.surface = instance->placement->first[KW_SURFACE] +
                                                 patch->piece.grid->links.surface};
    for (int d = 0; d < 2; d++) {
        const kwi_knot_interval *interval =
            kwi_grid_interval(patch->piece.grid, patch->piece.patch, d);
        triangle.spans[d] = interval->span;
        for (int c = 0; c < 3; c++) {
            const double t = corners[c].steps[d] / (double)kwi_entry_level(&patch->entry, d);
            triangle.corners[c].at[d] =
                kwi_interval_parameter(interval, kwi_dyadic_place(patch->piece.dyadics[d], t));
            triangle.corners[c].pixel[d] = corners[c].pixel[d];
            triangle.corners[c].w = corners[c].w;
        }
    }
    triangle.culled = patch->faces_away || ((patch->features & KWI_PATCH_CULLS) &&
                                            turn_of(&triangle) * kwi_front_sign(frame) < 0);
    return triangle;
}

static int compare_chords(const void *one, const void *other) {
    const kwi_captured_chord *a = one, *b = other;
    if (a->curve != b->curve) {
        return a->curve < b->curve ? -1 : 1;
    }
    if (a->member != b->member) {
        return a->member < b->member ? -1 : 1;
    }
    if (a->span != b->span) {
        return a->span < b->span ? -1 : 1;
    }
    const int end = a->u[0] == b->u[0];
    return (a->u[end] > b->u[end]) - (a->u[end] < b->u[end]);
}

/* The order of a patch's primitives is a driver's choice. Most give them in order. */
void kwi_sort_chords(kwi_captured_chords *chords) {
    for (size_t i = 1; i < chords->count; i++) {
        if (compare_chords(&chords->items[i - 1], &chords->items[i]) > 0) {
            qsort(chords->items, chords->count, sizeof *chords->items, compare_chords);
            return;
        }
    }
}

static int compare_triangles(const void *one, const void *other) {
    const kwi_captured_triangle *a = one, *b = other;
    if (a->surface != b->surface) {
        return a->surface < b->surface ? -1 : 1;
    }
    const int d = a->spans[0] == b->spans[0];
    return (a->spans[d] > b->spans[d]) - (a->spans[d] < b->spans[d]);
}

static bool take_contours(kwi_capture *capture, const kwi_tessellation *tessellation) {
    const kwi_contours *contours = &tessellation->contours;
    capture->contours.count = 0;
    for (size_t i = 0; i < contours->runs.count; i++) {
        const kwi_contour_run *run = &contours->runs.items[i];
        const kwi_instance *instance = &tessellation->instances.items[run->instance];
        const kwi_record_space *space = &instance->tables->space;
        for (size_t k = run->contours.first; run->width > 0 && k < run->contours.end; k++) {
            kwi_contour_cubic cubic = contours->list.items[k];
            cubic.surface += instance->placement->first[KW_SURFACE];
            for (int point = 0; point < 4; point++) {
                for (int c = 0; c < 3; c++) {
                    cubic.points[point][c] =
                        space->origin[c] + space->scale * cubic.points[point][c];
                }
                kwi_affine_apply(&instance->placement->map, cubic.points[point],
                                 cubic.points[point]);
            }
            if (!KWI_PUSH(capture->contours, cubic)) {
                return false;
            }
        }
    }
    return true;
}

bool kwi_capture_finish(kwi_capture *capture, const kwi_tessellation *tessellation) {
    kwi_captured_triangles *triangles = &capture->triangles;
    kwi_sort_chords(&capture->chords);
    kwi_sort_chords(&capture->outlines);
    if (triangles->count) {
        qsort(triangles->items, triangles->count, sizeof *triangles->items, compare_triangles);
    }
    /* NOLINTNEXTLINE(bugprone-sizeof-expression) */
    return KWI_RESERVE(capture->corners, 3 * triangles->count) &&
           take_contours(capture, tessellation);
}

static int compare_corners(const void *one, const void *other) {
    const double *a = (*(const kwi_captured_corner *const *)one)->at,
                 *b = (*(const kwi_captured_corner *const *)other)->at;
    return kwi_compare_doubles(a + (a[0] == b[0]), b + (a[0] == b[0]));
}

static void report_surfaces(kwi_capture *capture, const kwi_tile *tile,
                            void (*on_vertex)(void *user, const kw_place *vertex), void *user) {
    const kwi_captured_triangle *triangles = capture->triangles.items;
    const kwi_captured_corner **corners = capture->corners.items;
    for (size_t first = 0, end = 0; first < capture->triangles.count; first = end) {
        size_t count = 0;
        for (; end < capture->triangles.count && triangles[end].surface == triangles[first].surface;
             end++) {
            for (int c = 0; c < 3; c++) {
                corners[count++] = &triangles[end].corners[c];
            }
        }
        qsort((void *)corners, count, sizeof(void *), compare_corners);
        for (size_t i = 0; i < count; i++) {
            if (i == 0 || compare_corners(corners + i - 1, corners + i) != 0) {
                const kw_place vertex =
                    kwi_place_in_tile(tile, (kw_place){KW_SURFACE, triangles[first].surface,
                                                       corners[i]->at[0], corners[i]->at[1],
                                                       corners[i]->pixel[0], corners[i]->pixel[1]});
                on_vertex(user, &vertex);
            }
        }
    }
}

static void report_chords(const kwi_captured_chords *chords, kw_spline_kind kind,
                          const kwi_tile *tile,
                          void (*on_vertex)(void *user, const kw_place *vertex), void *user) {
    for (size_t i = 0; i < chords->count; i++) {
        const kwi_captured_chord *chord = &chords->items[i];
        const bool continues = i > 0 && chord[-1].curve == chord->curve &&
                               chord[-1].member == chord->member && chord[-1].span == chord->span &&
                               chord[-1].u[1] == chord->u[0];
        for (int end = continues; end < 2; end++) {
            const kw_place vertex =
                kwi_place_in_tile(tile, (kw_place){kind, chord->curve, chord->u[end], chord->member,
                                                   chord->ends[end][0], chord->ends[end][1]});
            on_vertex(user, &vertex);
        }
    }
}

void kwi_capture_report(kwi_capture *capture, const kwi_tile *tile,
                        void (*on_vertex)(void *user, const kw_place *vertex), void *user) {
    report_chords(&capture->chords, KW_CURVE, tile, on_vertex, user);
    report_surfaces(capture, tile, on_vertex, user);
    report_chords(&capture->outlines, KW_FILL, tile, on_vertex, user);
}

void kwi_capture_free(kwi_capture *capture) {
    KWI_RELEASE(capture->chords);
    KWI_RELEASE(capture->outlines);
    KWI_RELEASE(capture->triangles);
    KWI_RELEASE(capture->contours);
    KWI_RELEASE(capture->corners);
}
