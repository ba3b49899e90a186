/* Hands captured vertices to the caller. */
#include "cpu/tessellate/capture.h"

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

void kwi_capture_report(kwi_capture *capture, const kwi_tile *tile,
                        void (*on_vertex)(void *user, const kw_place *vertex), void *user) {
    for (size_t i = 0; i < capture->chords.count; i++) {
        const kwi_captured_chord *chord = &capture->chords.items[i];
        const bool continues = i > 0 && chord[-1].curve == chord->curve &&
                               chord[-1].span == chord->span && chord[-1].u[1] == chord->u[0];
        for (int end = continues; end < 2; end++) {
            const kw_place vertex =
                kwi_place_in_tile(tile, (kw_place){KW_CURVE, chord->curve, chord->u[end], 0,
                                                   chord->ends[end][0], chord->ends[end][1]});
            on_vertex(user, &vertex);
        }
    }
    report_surfaces(capture, tile, on_vertex, user);
}

void kwi_capture_free(kwi_capture *capture) {
    KWI_RELEASE(capture->chords);
    KWI_RELEASE(capture->triangles);
    KWI_RELEASE(capture->corners);
}
