#include "cpu/reference/outline.h"

#include "cpu/reference/strokes.h"
#include "cpu/scene/sections.h"
#include "cpu/scene/winding.h"

/* A straight edge has no chord error, so a drawing is held to the tolerance of its vertices. */
#define STRAIGHT_TOLERANCE 0.02

typedef struct corner {
    kwi_sample at;
    bool curved; /* the edge that leads to it stands for a curve */
} corner;
typedef KWI_ARRAY(corner) polygon;

typedef struct loop_tracer {
    polygon corners, spare;
    kwi_sections sections; /* for homogeneous pixels */
    bool curved, out_of_memory;
} loop_tracer;

/* What the sampler skips lies beyond one plane, with its chord, so it may be taken as straight. */
static void add_chord(void *user, const kwi_sample *start, const kwi_sample *end) {
    loop_tracer *work = user;
    bool joined = work->corners.count > 0;
    for (int c = 0; joined && c < 4; c++) {
        joined = work->corners.items[work->corners.count - 1].at.point[c] == start->point[c];
    }
    if (!joined) {
        work->out_of_memory |= !KWI_PUSH(work->corners, (corner){*start, false});
    }
    work->out_of_memory |= !KWI_PUSH(work->corners, (corner){*end, work->curved});
}

/* One step of Sutherland and Hodgman's clipping (1974). */
static void clip_polygon(loop_tracer *work, const double plane[4]) {
    const polygon given = work->corners;
    polygon kept = work->spare;
    kept.count = 0;
    for (size_t i = 0; i < given.count; i++) {
        const corner *from = &given.items[i ? i - 1 : given.count - 1], *to = &given.items[i];
        kwi_sample ends[2] = {from->at, to->at};
        if (!kwi_clip_samples(plane, ends)) {
            continue;
        }
        if (kwi_dot4(plane, from->at.point) < 0) {
            work->out_of_memory |= !KWI_PUSH(kept, (corner){ends[0], true});
        }
        work->out_of_memory |= !KWI_PUSH(kept, (corner){ends[1], to->curved});
    }
    work->corners = kept;
    work->spare = given;
}

static void trace_loop(loop_tracer *work, const kwi_frame *frame, const kw_loop *loop,
                       const kwi_frustum *frustum) {
    const kwi_sampler sampler = {.frustum = *frustum,
                                 .tolerance = kwi_reference_tolerance(frame),
                                 .longest_chord = 1e5,
                                 .on_chord = add_chord,
                                 .on_skipped = add_chord,
                                 .user = work};
    work->corners.count = 0;
    for (size_t i = 0; i < loop->count; i++) {
        const kw_curve *curve = loop->curves[i];
        work->curved = curve->degree > 1;
        for (size_t span = (size_t)curve->degree; span < curve->count; span++) {
            if (curve->data[span] < curve->data[span + 1]) {
                kwi_projected_span projected;
                kwi_project_span(&frame->projection, curve, span, &projected);
                kwi_sample_span(&sampler, &projected, curve->data + span);
            }
        }
    }
    for (int i = 0; i < KWI_PLANE_COUNT; i++) {
        clip_polygon(work, frustum->planes[i]);
    }
    for (int i = 0; i < work->sections.count; i++) {
        clip_polygon(work, work->sections.planes[i]);
    }
}

bool kwi_outline_make(kwi_outline *outline, const kwi_canvas *canvas, const kwi_fill_item *item,
                      const kwi_frustum *frustum) {
    bool *reversed = kwi_fill_reversed_loops(item);
    loop_tracer work = {.out_of_memory = !reversed};
    /* A view that sections cannot cut has been refused by now. */
    (void)kwi_sections_in_image(canvas->scene, &canvas->frame->projection, &work.sections, NULL);
    for (size_t loop = 0; reversed && loop < item->fill.loop_count; loop++) {
        trace_loop(&work, canvas->frame, &item->fill.loops[loop], frustum);
        for (size_t i = 0; i < work.corners.count; i++) {
            const corner *ends[2] = {&work.corners.items[i ? i - 1 : work.corners.count - 1],
                                     &work.corners.items[i]};
            kwi_outline_edge edge = {
                .tolerance = ends[1]->curved ? canvas->tolerance
                                             : kwi_min(canvas->tolerance, STRAIGHT_TOLERANCE)};
            double size = 0;
            for (int c = 0; c < 4; c++) {
                const double *point = ends[c / 2 != reversed[loop]]->at.point;
                size += fabs(edge.ends[c / 2][c % 2] = point[c % 2] / point[3]);
            }
            work.out_of_memory |= isfinite(size) && !KWI_PUSH(*outline, edge);
        }
    }
    free(reversed);
    KWI_RELEASE(work.corners);
    KWI_RELEASE(work.spare);
    return !work.out_of_memory;
}
