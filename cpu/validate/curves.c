/* Measures the renderer's vertices and chords against de Boor: those of curves, and of the outlines
 * of fills. */
#include "cpu/base/parallel.h"
#include "cpu/reference/curve_sampler.h"
#include "cpu/reference/span_walk.h"
#include "cpu/validate/checks.h"

enum {
    FILLS_PER_BATCH = 16
};

typedef struct batch {
    kwi_span_walk walk; /* not used for outlines */
    kw_report report;
} batch;

typedef struct job {
    const kw_scene *scene;
    const kwi_tile *tile;
    const kwi_captured_chords *chords;
    kwi_frustum image;
    kwi_sections sections;
    KWI_ARRAY(batch) batches;
} job;

/* One span, and those of its chords that later samples can still fall in. */
typedef struct check {
    const job *job;
    batch *batch;
    const kwi_captured_chord *chord, *end;
    kw_place spline; /* without u and the pixel */
    bool is_dashed;  /* the pixels tell whether its gaps are where they should be */
} check;

static kw_place place_of(const check *span, const kwi_sample *sample) {
    const double *point = sample->point;
    return kwi_place_in_tile(span->job->tile,
                             (kw_place){span->spline.kind, span->spline.index, sample->u,
                                        span->spline.v, point[0] / point[3], point[1] / point[3]});
}

static bool in_image(const check *span, const double point[4]) {
    return !kwi_frustum_rejects(&span->job->image, point, 1) &&
           kwi_sections_margin(&span->job->sections, point) >= 0;
}

static void check_vertex(const check *span, const kwi_sample *truth, const float vertex[2]) {
    const kwi_projection *projection = &span->job->tile->frame.projection;
    const bool drawn_inside = fabsf(vertex[0]) <= (float)projection->width / 2 &&
                              fabsf(vertex[1]) <= (float)projection->height / 2;
    if (!drawn_inside && !in_image(span, truth->point)) {
        return;
    }
    const double *point = truth->point;
    double distance = kwi_length2(point[0] / point[3] - vertex[0], point[1] / point[3] - vertex[1]);
    distance = isnan(distance) ? INFINITY : distance;
    kw_report *report = &span->batch->report;
    if (distance > report->max_point_error) {
        report->max_point_error = distance;
        report->worst_point = place_of(span, truth);
    }
}

static void check_against_chord(const check *span, const kwi_sample *truth,
                                const kwi_captured_chord *chord) {
    const double *point = truth->point;
    double along = 0;
    double distance =
        kwi_chord_distance((const double[2]){point[0] / point[3], point[1] / point[3]},
                           (const double[2]){chord->ends[0][0], chord->ends[0][1]},
                           (const double[2]){chord->ends[1][0], chord->ends[1][1]}, &along);
    distance = isnan(distance) ? INFINITY : distance;
    kw_report *report = &span->batch->report;
    if (distance > report->max_chord_error) {
        report->max_chord_error = distance;
        report->worst_chord = place_of(span, truth);
    }
}

static void check_sample(check *span, const kwi_sample *truth) {
    if (!in_image(span, truth->point)) {
        return;
    }
    while (span->chord < span->end && span->chord->u[1] < truth->u) {
        span->chord++;
    }
    if (span->chord < span->end && span->chord->u[0] <= truth->u) {
        check_against_chord(span, truth, span->chord);
    } else if (!span->is_dashed && span->batch->report.samples_missing++ == 0) {
        span->batch->report.first_missing = place_of(span, truth);
    }
}

static void check_samples(void *user, const kwi_sample *start, const kwi_sample *end) {
    check_sample(user, start);
    check_sample(user, end);
}

/* The first chord that is not before this span. */
static const kwi_captured_chord *first_chord(const kwi_captured_chords *chords, kw_place spline,
                                             size_t span) {
    size_t low = 0, high = chords->count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        const kwi_captured_chord *chord = &chords->items[middle];
        if (chord->curve != spline.index ? chord->curve < spline.index
            : chord->member != spline.v  ? chord->member < spline.v
                                         : chord->span < span) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low ? chords->items + low : chords->items;
}

static void check_span(check span, const kw_curve *curve, size_t number, const double part[2]) {
    const job *work = span.job;
    const kwi_frame *frame = &work->tile->frame;
    span.chord = first_chord(work->chords, span.spline, number);
    span.end = first_chord(work->chords, span.spline, number + 1);
    kwi_projected_span truth;
    kwi_project_span(&frame->projection, curve, number, &truth);
    for (const kwi_captured_chord *chord = span.chord; chord < span.end; chord++) {
        for (int end = 0; end < 2; end++) {
            const kwi_sample vertex = kwi_span_sample(&truth, chord->u[end]);
            check_vertex(&span, &vertex, chord->ends[end]);
        }
        const kwi_sample middle = kwi_span_sample(&truth, (chord->u[0] + chord->u[1]) / 2);
        if (in_image(&span, middle.point)) {
            check_against_chord(&span, &middle, chord);
        }
    }
    /* These samples owe nothing to the renderer's choices, so they also find what it left out. At a
     * sixteenth of the tolerance they are four to each of its chords. */
    const kwi_sampler sampler = {.frustum = work->image,
                                 .tolerance = frame->curve_tolerance / 16,
                                 .longest_chord = 8,
                                 .on_chord = check_samples,
                                 .user = &span};
    kwi_sample_span(&sampler, &truth, part);
}

static void check_batch(void *shared, size_t task) {
    const job *work = shared;
    batch *part = &work->batches.items[task];
    while (kwi_span_walk_next(&part->walk)) {
        const kwi_curve_item *item = &work->scene->curves.items[part->walk.curve];
        check_span((check){work, part, .spline = {.kind = KW_CURVE, .index = part->walk.curve},
                           .is_dashed = item->dash != NULL},
                   &item->curve, part->walk.span, part->walk.part);
    }
}

static void check_outline_batch(void *shared, size_t task) {
    const job *work = shared;
    const size_t end = kwi_min_size((task + 1) * FILLS_PER_BATCH, work->scene->fills.count);
    for (size_t fill = task * FILLS_PER_BATCH; fill < end; fill++) {
        const kwi_fill_item *item = &work->scene->fills.items[fill];
        for (size_t i = 0; !item->fill.hatches && i < item->curve_count; i++) {
            const kw_curve *curve = &item->curves[i];
            const check outline = {work, &work->batches.items[task],
                                   .spline = {.kind = KW_FILL, .index = fill, .v = (double)i}};
            for (size_t span = (size_t)curve->degree; span < curve->count; span++) {
                if (curve->data[span] < curve->data[span + 1]) {
                    check_span(outline, curve, span, curve->data + span);
                }
            }
        }
    }
}

/* `listed` is false if there was no memory for the batches. */
static kw_status run_batches(job *work, bool listed, kwi_task_fn *run, kw_report *report,
                             kw_error *error) {
    kwi_parallel_for(listed ? work->batches.count : 0, work->tile->frame.threads, run, work);
    for (size_t i = 0; i < work->batches.count; i++) {
        kwi_report_merge(report, &work->batches.items[i].report);
    }
    KWI_RELEASE(work->batches);
    return listed ? KW_OK : KWI_NO_MEMORY(error);
}

kw_status kwi_check_outlines(const kw_scene *scene, const kwi_tile *tile,
                             const kwi_captured_chords *chords, kw_report *report,
                             kw_error *error) {
    job work = {scene, tile, chords, .image = kwi_projection_frustum(&tile->frame.projection, 0)};
    bool listed = true;
    for (size_t i = 0; listed && i < scene->fills.count; i += FILLS_PER_BATCH) {
        listed =
            KWI_PUSH(work.batches, (batch){.report.chord_tolerance = tile->frame.curve_tolerance});
    }
    return run_batches(&work, listed, check_outline_batch, report, error);
}

kw_status kwi_check_curves(const kw_scene *scene, const kwi_tile *tile,
                           const kwi_captured_chords *chords, kw_report *report, kw_error *error) {
    job work = {scene, tile, chords, .image = kwi_projection_frustum(&tile->frame.projection, 0),
                .sections = kwi_strict_sections(scene, tile)};
    kwi_span_walk walk = kwi_span_walk_start(scene);
    batch next = {.report.chord_tolerance = tile->frame.curve_tolerance};
    bool listed = true;
    while (listed && kwi_span_walk_take_batch(&walk, &next.walk)) {
        listed = KWI_PUSH(work.batches, next);
    }
    return run_batches(&work, listed, check_batch, report, error);
}
