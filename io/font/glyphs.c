/* From a glyph's outline to a part of the scene, which holds it as one fill. */
#include "io/font/fonts.h"

#include <knotwork/fills.h>

#include <stdio.h>
#include <string.h>

/* An outline as it is traced. A contour is one curve of joined cubics or, in a TrueType font,
 * quadratics, whose lines are raised to that degree. */
typedef struct piece {
    int degree; /* 0 starts a contour */
    double points[3][2];
} piece;

typedef struct outline {
    KWI_ARRAY(piece) pieces;
    KWI_ARRAY(double) points; /* of the contour that is being made */
    KWI_ARRAY(kw_curve *) contours;
    KWI_ARRAY(kw_loop) loops;
    int degree;
    bool is_out_of_memory;
} outline;

static bool add_piece(void *user, int degree, const double (*points)[2]) {
    outline *traced = user;
    piece made = {.degree = degree};
    memcpy(made.points, points, sizeof made.points);
    traced->degree = degree > traced->degree ? degree : traced->degree;
    traced->is_out_of_memory |= !KWI_PUSH(traced->pieces, made);
    return !traced->is_out_of_memory;
}

/* Raising a Bezier's degree from p to p+1 gives Q[i] = (i P[i-1] + (p+1-i) P[i]) / (p+1). */
static void append_raised(outline *traced, const piece *given) {
    double *points = traced->points.items + traced->points.count - 2;
    memcpy(points + 2, given->points, (size_t)given->degree * sizeof *given->points);
    for (size_t p = (size_t)given->degree; p < (size_t)traced->degree; p++) {
        memcpy(points + 2 * (p + 1), points + 2 * p, 2 * sizeof *points);
        for (size_t i = 2 * p + 1; i >= 2; i--) {
            const size_t index = i / 2;
            points[i] += (points[i - 2] - points[i]) * (double)index / (double)(p + 1);
        }
    }
    traced->points.count += 2 * (size_t)traced->degree;
}

static kw_status add_contour(outline *traced, size_t first, size_t end, kw_error *error) {
    if (!KWI_RESERVE(traced->points, 6 * (end - first)) ||
        !KWI_PUSH(traced->contours, NULL)) { /* NOLINT(bugprone-sizeof-expression) */
        return KWI_NO_MEMORY(error);
    }
    memcpy(traced->points.items, traced->pieces.items[first].points[0], 2 * sizeof(double));
    traced->points.count = 2;
    for (size_t i = first + 1; i < end; i++) {
        append_raised(traced, &traced->pieces.items[i]);
    }
    const kw_curve_desc desc = {.size = sizeof desc,
                                .degree = traced->degree,
                                .dimension = 2,
                                .point_count = traced->points.count / 2,
                                .points = traced->points.items,
                                .knots.kind = KW_KNOTS_BEZIER};
    return kw_curve_create(&desc, &traced->contours.items[traced->contours.count - 1], error);
}

static kw_status make_loops(outline *traced, kw_error *error) {
    for (size_t first = 0, end = 0; first < traced->pieces.count; first = end) {
        for (end = first + 1; end < traced->pieces.count && traced->pieces.items[end].degree > 0;) {
            end++;
        }
        KWI_TRY(end - first > 1 ? add_contour(traced, first, end, error) : KW_OK);
    }
    for (size_t i = 0; i < traced->contours.count; i++) {
        if (!KWI_PUSH(traced->loops, (kw_loop){(const kw_curve **)&traced->contours.items[i], 1})) {
            return KWI_NO_MEMORY(error);
        }
    }
    return KW_OK;
}

/* Some faces leave blank the glyph that stands for a missing character. */
static bool trace_box(outline *traced) {
    static const double corners[][2] = {{.1, 0},    {.5, 0},   {.5, .65}, {.1, .65},
                                        {.15, .05}, {.15, .6}, {.45, .6}, {.45, .05}};
    bool has_memory = true;
    for (size_t i = 0; i < KWI_COUNT_OF(corners); i++) {
        const double points[3][2] = {{corners[i][0], corners[i][1]}};
        has_memory &= add_piece(traced, i % 4 != 0, points);
    }
    return has_memory;
}

/* Leaves `part` as it is for a blank. Two files may have a face of one name. */
static kw_status make_part(const kwi_fonts *fonts, kwi_glyph glyph, outline *traced,
                           const kw_scene **part) {
    const kwi_face *face = &fonts->faces.items[glyph.face];
    kw_error *error = fonts->reader->error;
    if (!fonts->module->outline(face->handle, glyph.id, add_piece, traced)) {
        return traced->is_out_of_memory ? KWI_NO_MEMORY(error)
                                        : KWI_FAIL(error, KW_ERROR_FORMAT,
                                                   "glyph %u of the font file \"%.200s\" is broken",
                                                   (unsigned)glyph.id, face->file.path);
    }
    if (glyph.id == 0 && traced->pieces.count == 0 && !trace_box(traced)) {
        return KWI_NO_MEMORY(error);
    }
    KWI_TRY(make_loops(traced, error));
    if (traced->loops.count == 0) {
        return KW_OK;
    }
    char name[sizeof face->facts.name + 48];
    (void)snprintf(name, sizeof name, "glyph %u of %s", (unsigned)glyph.id, face->facts.name);
    if (kw_scene_find_part(fonts->reader->scene, name)) {
        (void)snprintf(name + strlen(name), sizeof name - strlen(name), " (%u)",
                       (unsigned)glyph.face);
    }
    const kw_fill fill = {.size = sizeof fill,
                          .loops = traced->loops.items,
                          .loop_count = traced->loops.count,
                          .rule = KW_NONZERO,
                          .is_ink = true};
    kw_scene *made = NULL;
    KWI_TRY(kw_scene_add_part(fonts->reader->scene, name, &made, error));
    *part = made;
    return kw_scene_add_fill(made, &fill, error);
}

static void note_missing(kwi_fonts *fonts, uint32_t character) {
    size_t i = 0;
    while (i < fonts->missing_count && fonts->missing[i] != character) {
        i++;
    }
    if (i == fonts->missing_count && i < KWI_COUNT_OF(fonts->missing)) {
        fonts->missing[fonts->missing_count++] = character;
    }
}

kw_status kwi_fonts_part(kwi_fonts *fonts, kwi_glyph glyph, const kw_scene **part) {
    kwi_face *face = &fonts->faces.items[glyph.face];
    const kw_scene *blank = fonts->reader->scene;
    if (!face->parts) {
        face->parts = (const kw_scene **)calloc(face->facts.glyph_count + 1, sizeof(kw_scene *));
    }
    if (!face->parts) {
        return KWI_NO_MEMORY(fonts->reader->error);
    }
    fonts->fonts.items[glyph.font].is_used = true;
    if (glyph.missing) {
        note_missing(fonts, glyph.missing);
    }
    kw_status status = KW_OK;
    if (!face->parts[glyph.id]) {
        outline traced = {.degree = 1};
        face->parts[glyph.id] = blank;
        status = make_part(fonts, glyph, &traced, &face->parts[glyph.id]);
        for (size_t i = 0; i < traced.contours.count; i++) {
            kw_curve_destroy(traced.contours.items[i]);
        }
        free(traced.pieces.items);
        free(traced.points.items);
        free((void *)traced.contours.items);
        free(traced.loops.items);
    }
    *part = face->parts[glyph.id] == blank ? NULL : face->parts[glyph.id];
    return status;
}
