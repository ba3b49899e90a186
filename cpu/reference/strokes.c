/* Works in rounds: threads first turn batches of the spans and fills into marks, then draw blocks
 * of the rows. Each pixel meets its marks in drawing order, so the number of threads changes
 * nothing. */
#include "cpu/reference/strokes.h"

#include "cpu/base/error.h"
#include "cpu/base/parallel.h"
#include "cpu/reference/marks.h"
#include "cpu/reference/span_walk.h"
#include "cpu/scene/order.h"

enum {
    BATCHES_PER_ROUND = 64, /* bounds the marks that are held at once */
    FILLS_PER_BATCH = 16,
    ROW_BLOCKS = 16 /* each reads every mark, so more would cost more than they spread */
};

/* Spans of solid curves, or one dashed curve, or fills of which only the last may be hatched. */
typedef struct batch {
    kwi_step_kind kind;
    kwi_span_walk walk; /* or only its curve and its stroke */
    uint32_t fills[FILLS_PER_BATCH], strokes[FILLS_PER_BATCH];
    size_t fill_count;
    kwi_marks marks;
} batch;

typedef struct round_of_work {
    const kwi_canvas *canvas;
    kwi_order order;
    size_t step;        /* the next */
    kwi_span_walk walk; /* through the step before it, if that has solid curves */
    batch batches[BATCHES_PER_ROUND];
    size_t count;
} round_of_work;

static void mark_batch(void *shared, size_t task) {
    round_of_work *round = shared;
    batch *work = &round->batches[task];
    const kw_scene *scene = round->canvas->scene;
    kwi_marks *marks = &work->marks;
    marks->canvas = round->canvas;
    marks->chords.count = marks->paints.count = marks->runs.count = 0;
    for (size_t i = 0; i < work->fill_count; i++) {
        kwi_marks_add_fill(marks, &scene->fills.items[work->fills[i]], work->strokes[i]);
    }
    if (work->kind == KWI_STEP_DASHED) {
        marks->style = (kwi_chord){.item = &scene->curves.items[work->walk.curve],
                                   .stroke = work->walk.stroke};
        kwi_marks_add_dashed_curve(marks);
    }
    while (work->kind == KWI_STEP_CURVES && kwi_span_walk_next(&work->walk)) {
        const kwi_curve_item *item = &scene->curves.items[work->walk.curve];
        marks->style = (kwi_chord){
            .item = item,
            .span = (uint32_t)work->walk.span,
            .stroke = work->walk.stroke,
            .own_section = kwi_visible_own_section(round->canvas->visible, work->walk.curve)};
        const kwi_sampler sampler = kwi_marks_sampler(marks);
        kwi_projected_span span;
        kwi_project_span(&round->canvas->frame->projection, &item->curve, work->walk.span, &span);
        const double *shown = NULL;
        const size_t count =
            kwi_visible_stretches(round->canvas->visible, work->walk.curve, &shown);
        for (size_t i = 0; i < count; i += 2) {
            const double part[2] = {kwi_max(shown[i], work->walk.part[0]),
                                    kwi_min(shown[i + 1], work->walk.part[1])};
            if (part[0] < part[1]) {
                kwi_sample_span(&sampler, &span, part);
            }
        }
    }
}

static void draw_row_block(void *shared, size_t block) {
    const round_of_work *round = shared;
    const kwi_canvas *canvas = round->canvas;
    const int height = canvas->frame->projection.height;
    const int top = height * (int)block / ROW_BLOCKS,
              bottom = height * ((int)block + 1) / ROW_BLOCKS;
    for (const batch *work = round->batches; work < round->batches + round->count; work++) {
        const kwi_marks *marks = &work->marks;
        for (size_t i = 0; i < marks->runs.count; i++) {
            const kwi_fill_run *run = &marks->runs.items[i];
            if (run->row >= top && run->row < bottom) {
                kwi_canvas_draw_run(canvas, &marks->paints.items[run->paint], run);
            }
        }
        for (size_t i = 0; i < marks->chords.count; i++) {
            const kwi_chord *chord = &marks->chords.items[i];
            if (chord->top < bottom && chord->bottom > top) {
                kwi_canvas_draw_chord(canvas, chord, chord->top > top ? chord->top : top,
                                      chord->bottom < bottom ? chord->bottom : bottom);
            }
        }
    }
}

/* Takes the next step, and leaves the walk at its stroke. A fill leaves a number free for its hatch
 * lines. */
static kwi_step take_step(round_of_work *round) {
    const kw_scene *scene = round->canvas->scene;
    const kwi_step *step = &round->order.steps.items[round->step++];
    const bool is_fill = step->kind == KWI_STEP_FILL;
    bool continues = round->step > 1 && is_fill == (step[-1].kind == KWI_STEP_FILL);
    if (continues && is_fill) {
        continues = kwi_fills_add_up(&scene->fills.items[step[-1].first].fill,
                                     &scene->fills.items[step->first].fill);
    } else if (continues) {
        const kwi_curve_item *item = &scene->curves.items[step->first];
        continues = kwi_items_share_stroke(item - 1, item);
    }
    round->walk.stroke += continues ? 0 : 2;
    round->walk.curve = step->first;
    round->walk.end = step->kind == KWI_STEP_CURVES ? step->first + step->count : 0;
    return *step;
}

static bool take_batch(round_of_work *round, batch *work) {
    const kwi_order *order = &round->order;
    work->fill_count = 0;
    work->kind = KWI_STEP_CURVES;
    while (!kwi_span_walk_take_batch(&round->walk, &work->walk)) {
        if (round->step == order->steps.count) {
            return false;
        }
        kwi_step step = take_step(round);
        work->kind = step.kind;
        work->walk = round->walk;
        while (step.kind == KWI_STEP_FILL) {
            work->strokes[work->fill_count] = round->walk.stroke;
            work->fills[work->fill_count++] = step.first;
            if (work->fill_count == FILLS_PER_BATCH || round->step == order->steps.count ||
                order->steps.items[round->step].kind != KWI_STEP_FILL ||
                round->canvas->scene->fills.items[step.first].fill.hatches) {
                break;
            }
            step = take_step(round);
        }
        if (step.kind != KWI_STEP_CURVES) {
            break;
        }
    }
    return true;
}

kw_status kwi_reference_strokes(const kwi_canvas *canvas, kw_error *error) {
    round_of_work *round = calloc(1, sizeof *round);
    if (!round) {
        return KWI_NO_MEMORY(error);
    }
    round->canvas = canvas;
    round->walk = kwi_span_walk_start(canvas->scene);
    round->walk.end = 0;
    round->count = BATCHES_PER_ROUND;
    bool out_of_memory = !kwi_order_update(&round->order, canvas->scene);
    while (round->count == BATCHES_PER_ROUND && !out_of_memory) {
        round->count = 0;
        while (round->count < BATCHES_PER_ROUND &&
               take_batch(round, &round->batches[round->count])) {
            round->count++;
        }
        kwi_parallel_for(round->count, canvas->frame->threads, mark_batch, round);
        kwi_parallel_for(round->count ? ROW_BLOCKS : 0, canvas->frame->threads, draw_row_block,
                         round);
        for (size_t i = 0; i < round->count; i++) {
            out_of_memory |= round->batches[i].marks.out_of_memory;
        }
    }
    for (size_t i = 0; i < BATCHES_PER_ROUND; i++) {
        KWI_RELEASE(round->batches[i].marks.chords);
        KWI_RELEASE(round->batches[i].marks.paints);
        KWI_RELEASE(round->batches[i].marks.runs);
    }
    KWI_RELEASE(round->order.steps);
    free(round);
    return out_of_memory ? KWI_NO_MEMORY(error) : KW_OK;
}
