/* Works in rounds: threads first sample batches of the spans, then draw blocks of the rows. Each
 * pixel meets its chords in drawing order, so the number of threads changes nothing. */
#include "cpu/reference/strokes.h"

#include "cpu/base/error.h"
#include "cpu/base/parallel.h"
#include "cpu/reference/curve_sampler.h"
#include "cpu/reference/span_walk.h"

enum {
    BATCHES_PER_ROUND = 64, /* bounds the chords that are held at once */
    ROW_BLOCKS = 16         /* each reads every chord, so more would cost more than they spread */
};

typedef struct batch {
    const kwi_canvas *canvas;
    kwi_span_walk walk;
    double radius;
    KWI_ARRAY(kwi_chord) chords;
    bool out_of_memory;
} batch;

typedef struct round_of_work {
    batch batches[BATCHES_PER_ROUND];
    size_t count;
} round_of_work;

/* Moves an end that is beyond a plane to where the chord meets it. False if both are beyond. */
static bool clip(const double plane[4], kwi_sample ends[2]) {
    const double sides[2] = {kwi_dot4(plane, ends[0].point), kwi_dot4(plane, ends[1].point)};
    if ((sides[0] < 0) != (sides[1] < 0)) {
        const int out = sides[0] < 0 ? 0 : 1, in = 1 - out;
        const double t = sides[in] / (sides[in] - sides[out]);
        ends[out].u = ends[in].u + t * (ends[out].u - ends[in].u);
        for (int c = 0; c < 4; c++) {
            ends[out].point[c] = ends[in].point[c] + t * (ends[out].point[c] - ends[in].point[c]);
        }
    }
    return sides[0] >= 0 || sides[1] >= 0;
}

static void keep_chord(void *user, const kwi_sample *start, const kwi_sample *end) {
    batch *work = user;
    const kwi_projection *projection = &work->canvas->frame->projection;
    kwi_sample ends[2] = {*start, *end};
    if (!clip((const double[4]){0, 0, 1, -projection->nearest}, ends) ||
        !clip((const double[4]){0, 0, -1, projection->farthest}, ends)) {
        return;
    }
    kwi_chord chord = {
        .u = {ends[0].u, ends[1].u},
        .w = {ends[0].point[3], ends[1].point[3]},
        .depths = {ends[0].point[2] / ends[0].point[3], ends[1].point[2] / ends[1].point[3]},
        .curve = (uint32_t)work->walk.curve,
        .span = (uint32_t)work->walk.span,
        .stroke = work->walk.stroke};
    kwi_to_image(projection, ends[0].point, chord.ends[0]);
    kwi_to_image(projection, ends[1].point, chord.ends[1]);
    const double top = kwi_min(chord.ends[0][1], chord.ends[1][1]) - work->radius;
    const double bottom = kwi_max(chord.ends[0][1], chord.ends[1][1]) + work->radius;
    chord.top = (int)kwi_clamp(top + 0.5, 0, projection->height);
    chord.bottom = (int)kwi_clamp(bottom + 0.5, 0, projection->height);
    work->out_of_memory |= !KWI_PUSH(work->chords, chord);
}

static void sample_batch(void *shared, size_t task) {
    batch *work = &((round_of_work *)shared)->batches[task];
    const kwi_frame *frame = work->canvas->frame;
    kwi_sampler sampler = {.tolerance = kwi_reference_tolerance(frame),
                           .longest_chord = 1e5, /* its ends stay near enough to keep digits */
                           .depth_frame = work->canvas->depths ? frame : NULL,
                           .on_chord = keep_chord,
                           .user = work};
    work->chords.count = 0;
    while (kwi_span_walk_next(&work->walk)) {
        const kwi_curve_item *item = &work->canvas->scene->curves.items[work->walk.curve];
        work->radius =
            kwi_stroke_radius(kwi_item_width(item) * frame->pixel_ratio) + work->canvas->tolerance;
        sampler.frustum = kwi_projection_frustum(&frame->projection, work->radius);
        kwi_projected_span span;
        kwi_project_span(&frame->projection, &item->curve, work->walk.span, &span);
        kwi_sample_span(&sampler, &span, work->walk.part);
    }
}

static void draw_row_block(void *shared, size_t block) {
    const round_of_work *round = shared;
    const kwi_canvas *canvas = round->batches[0].canvas;
    const int height = canvas->frame->projection.height;
    const int top = height * (int)block / ROW_BLOCKS,
              bottom = height * ((int)block + 1) / ROW_BLOCKS;
    for (const batch *work = round->batches; work < round->batches + round->count; work++) {
        for (size_t i = 0; i < work->chords.count; i++) {
            const kwi_chord *chord = &work->chords.items[i];
            if (chord->top < bottom && chord->bottom > top) {
                kwi_canvas_draw_chord(canvas, chord, chord->top > top ? chord->top : top,
                                      chord->bottom < bottom ? chord->bottom : bottom);
            }
        }
    }
}

kw_status kwi_reference_strokes(const kwi_canvas *canvas, kw_error *error) {
    round_of_work round = {.count = BATCHES_PER_ROUND};
    kwi_span_walk walk = kwi_span_walk_start(canvas->scene);
    bool out_of_memory = false;
    while (round.count == BATCHES_PER_ROUND && !out_of_memory) {
        round.count = 0;
        while (round.count < BATCHES_PER_ROUND &&
               kwi_span_walk_take_batch(&walk, &round.batches[round.count].walk)) {
            round.batches[round.count++].canvas = canvas;
        }
        kwi_parallel_for(round.count, canvas->frame->threads, sample_batch, &round);
        kwi_parallel_for(round.count ? ROW_BLOCKS : 0, canvas->frame->threads, draw_row_block,
                         &round);
        for (size_t i = 0; i < round.count; i++) {
            out_of_memory |= round.batches[i].out_of_memory;
        }
    }
    for (size_t i = 0; i < BATCHES_PER_ROUND; i++) {
        KWI_RELEASE(round.batches[i].chords);
    }
    return out_of_memory ? KWI_NO_MEMORY(error) : KW_OK;
}
