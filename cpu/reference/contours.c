#include "cpu/reference/contours.h"

#include "cpu/reference/surface_sampler.h"
#include "cpu/reference/trim.h"

#define FACET_TOLERANCE 0.125 /* pixels, as for the surfaces themselves */

/* A cosine up to this counts as negative. An outline that runs along a knot then lies in just one
 * of the two spans, and a face that is all edge on has none. */
#define GRAZING 1e-7

enum {
    HALVINGS = 52,
    /* A chord is tested against the trim loops at every pixel, but at no more places than this. */
    MOST_STEPS = 4096
};

typedef struct contour_search {
    kwi_contour_function *function;
    kwi_trim_classifier classifier;
    kwi_contour_chord_fn *on_chord;
    void *user;
    /* The facet in hand. */
    const kwi_facet_setup *setup;
    size_t spans[2];
} contour_search;

double kwi_contour_value(kwi_contour_function *function, const size_t spans[2], const double at[2],
                         double point[4]) {
    const kwi_frame *frame = function->frame;
    kwi_project_spans(&frame->projection, function->surface, spans, &function->spans);
    kwi_spans_sample(&function->spans, at, point);
    return function->section == KWI_OUTLINE
               ? kwi_spans_facing(&function->spans, frame, at) - GRAZING
               : kwi_dot4(function->sections->planes[function->section], point) / point[3];
}

static bool is_positive(contour_search *work, const double at[2]) {
    return kwi_contour_value(work->function, work->spans, at, (double[4]){0}) > 0;
}

static bool is_kept(contour_search *work, const double at[2]) {
    const kwi_facet_point point = {.at = {at[0], at[1]}};
    return kwi_trim_classify(&work->classifier, work->setup, &point) == KWI_KEPT;
}

/* Bisects for the place where a test's answer changes from `at_start`. */
static void find_change(contour_search *work, bool (*test)(contour_search *, const double[2]),
                        bool at_start, const double start[2], const double end[2],
                        double found[2]) {
    double ends[2][2] = {{start[0], start[1]}, {end[0], end[1]}};
    for (int i = 0; i < HALVINGS; i++) {
        found[0] = (ends[0][0] + ends[1][0]) / 2;
        found[1] = (ends[0][1] + ends[1][1]) / 2;
        memcpy(ends[test(work, found) != at_start], found, sizeof *ends);
    }
}

static void trim_chord(contour_search *work, double ends[2][2]) {
    const double *lengths = work->setup->lengths;
    const int steps = kwi_trim_classifier_keeps_all(&work->classifier)
                          ? 1
                          : (int)kwi_min(1 + kwi_max(lengths[0], lengths[1]), MOST_STEPS);
    double start[2] = {ends[0][0], ends[0][1]}, last[2] = {ends[0][0], ends[0][1]};
    bool was_kept = is_kept(work, start);
    for (int i = 1; i <= steps; i++) {
        double next[2], change[2];
        for (int d = 0; d < 2; d++) {
            next[d] = i == steps ? ends[1][d] : ends[0][d] + (ends[1][d] - ends[0][d]) * i / steps;
        }
        if (is_kept(work, next) != was_kept) {
            find_change(work, is_kept, was_kept, last, next, change);
            if (was_kept) {
                work->on_chord(work->user, work->spans, start, change);
            }
            memcpy(start, change, sizeof start);
            was_kept = !was_kept;
        }
        memcpy(last, next, sizeof last);
    }
    if (was_kept) {
        work->on_chord(work->user, work->spans, start, last);
    }
}

static void search_facet(void *user, const kwi_facet_setup *setup) {
    contour_search *work = user;
    const kwi_facet *facet = setup->facet;
    work->setup = setup;
    work->spans[0] = facet->spans[0];
    work->spans[1] = facet->spans[1];
    bool positive[3] = {false};
    for (int i = 0; i < 3 && kwi_facet_uv_area(facet) != 0; i++) {
        positive[i] = is_positive(work, facet->corners[i].at);
    }
    double ends[2][2];
    int found = 0;
    for (int i = 0; i < 3; i++) {
        if (positive[i] != positive[(i + 1) % 3]) {
            find_change(work, is_positive, positive[i], facet->corners[i].at,
                        facet->corners[(i + 1) % 3].at, ends[found++]);
        }
    }
    if (found == 2) {
        trim_chord(work, ends);
    }
}

bool kwi_sample_contour(const kw_scene *flat, size_t surface, kwi_contour_function *function,
                        int margin, kwi_contour_chord_fn *on_chord, void *user) {
    const kwi_projection *image = &function->frame->projection;
    contour_search work = {
        function, {flat, .on_facet = search_facet, .user = &work}, on_chord, .user = user};
    const kwi_surface_sampler sampler = {
        .scene = flat,
        .frame = function->frame,
        .area = {{-margin, -margin}, {image->width + margin, image->height + margin}},
        .tolerance = FACET_TOLERANCE,
        .on_facet = kwi_trim_classifier_add,
        .user = &work.classifier};
    kwi_sample_surface(&sampler, surface);
    return kwi_trim_classifier_finish(&work.classifier);
}

bool kwi_has_contour(const kwi_visible_scene *visible, const kwi_frame *frame, size_t surface,
                     int section) {
    if (surface >= visible->faces.count || !(visible->faces.items[surface].edge_width > 0)) {
        return false;
    }
    if (section == KWI_OUTLINE) {
        return visible->faces.items[surface].is_outlined;
    }
    const kw_surface *shape = &visible->flat->surfaces.items[surface].surface;
    const kwi_sections sections = kwi_sections_in_scene(visible->flat, &frame->projection);
    bool sides[2] = {false, false};
    for (size_t i = 0; frame->cut_edges && i < kwi_surface_point_count(shape); i++) {
        double point[4];
        kwi_control_homogeneous(shape->control, i, (const double[3]){0}, point);
        sides[kwi_dot4(sections.planes[section], point) > 0] = true;
    }
    return sides[0] && sides[1];
}

typedef struct gathering {
    kwi_contour_function function;
    kwi_contour_cubics cubics;
    uint32_t surface;
    bool out_of_memory;
} gathering;

static void keep_chord(void *user, const size_t spans[2], const double start[2],
                       const double end[2]) {
    gathering *work = user;
    kwi_contour_cubic line = {.surface = work->surface, .section = work->function.section};
    kwi_surface_span_point(work->function.surface, spans, start, line.points[0], NULL);
    kwi_surface_span_point(work->function.surface, spans, end, line.points[3], NULL);
    for (int c = 0; c < 3; c++) {
        line.points[1][c] = line.points[0][c] + (line.points[3][c] - line.points[0][c]) / 3;
        line.points[2][c] = line.points[3][c] - (line.points[3][c] - line.points[0][c]) / 3;
    }
    work->out_of_memory |= !KWI_PUSH(work->cubics, line);
}

kw_status kwi_reference_contours(kwi_visible_scene *visible, const kwi_frame *frame,
                                 kw_error *error) {
    kwi_sections sections;
    KWI_TRY(kwi_sections_in_image(visible->flat, &frame->projection, &sections, error));
    gathering work = {.function = {.frame = frame, .sections = &sections}};
    const int margin = 1 + (int)kwi_stroke_radius(frame->edge_width * frame->pixel_ratio);
    for (; work.surface < visible->faces.count && !work.out_of_memory; work.surface++) {
        work.function.surface = &visible->flat->surfaces.items[work.surface].surface;
        for (int section = KWI_OUTLINE; section < sections.count; section++) {
            work.function.section = section;
            if (kwi_has_contour(visible, frame, work.surface, section) &&
                !kwi_sample_contour(visible->flat, work.surface, &work.function, margin, keep_chord,
                                    &work)) {
                work.out_of_memory = true;
            }
        }
    }
    const kw_status status = work.out_of_memory
                                 ? KWI_NO_MEMORY(error)
                                 : kwi_visible_set_contours(visible, &work.cubics, error);
    KWI_RELEASE(work.cubics);
    return status;
}
