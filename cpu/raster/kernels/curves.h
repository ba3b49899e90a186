/* From the curve plan's segments to binned chords. It does what shaders/curve.vert, .tesc, .tese
 * and .geom do: first for a lane of segments at once, and then for a lane of one segment's steps.
 */
#ifndef KNOTWORK_RASTER_KERNELS_CURVES_H
#define KNOTWORK_RASTER_KERNELS_CURVES_H

#include "cpu/raster/capture.h"
#include "cpu/raster/kernels/outlines.h"
#include "cpu/raster/kernels/prefetch.h"

enum {
    /* Twice what a plan allows. Only a NaN or an infinity comes to it. */
    MOST_STEPS = 2048,
    LINES_AHEAD = 16, /* of the cache, at which room for chords is prefetched */
    /* Taken from one vector of a segment's vertices. Few segments have more. */
    ROW_CHORDS = LANES == 4 ? 3 : 7
};

/* What the segments of a run share. */
typedef struct flattener {
    const kwi_raster_job *job;
    kwi_chunk *chunk;
    const kwi_curve_run *run;
    const kwi_curve_slot *slots;
    kw_color color;
    bool colored; /* by its control points */
} flattener;

/* Segments in a row with one degree, one to a lane. Spare lanes repeat the last. */
typedef struct segment_group {
    const kwi_segment *segments;
    int count, degree;
    const kwi_texel *records[LANES];
    floats widths;                   /* in pixels */
    floats points[KWI_MAX_ORDER][4]; /* in homogeneous pixels, times their binomial coefficients */
    ints steps;
    ints left, top, right, bottom; /* the tiles that they may ink */
    unsigned in_view;
    unsigned plain; /* those that are binned whole, since they are small and nothing clips them */
} segment_group;

INLINE void gather_segments(const flattener *work, const kwi_segment *segments, size_t available,
                            segment_group *group) {
    const float ratio = (float)work->job->frame->pixel_ratio;
    const float guide_ratio =
        ratio * kwi_job_instance(work->job, work->run->instance)[KWI_INSTANCE_GUIDES].v[0];
    const kwi_texel *first = kwi_job_texels(work->job, KW_CURVE, segments->record);
    const int degree = work->slots[segments->slot].degree;
    const int most = (int)kwi_min_size(available, LANES);
    int count = 1;
    while (count < most && work->slots[segments[count].slot].degree == degree) {
        count++;
    }
    for (int lane = 0; lane < LANES; lane++) {
        const kwi_segment *segment = &segments[lesser_int(lane, count - 1)];
        group->records[lane] = first + ((ptrdiff_t)segment->record - (ptrdiff_t)segments->record);
        const kwi_curve_slot *slot = &work->slots[segment->slot];
        group->widths[lane] = slot->width * (slot->is_guide ? guide_ratio : ratio);
    }
    group->segments = segments;
    group->count = count;
    group->degree = degree;
}

/* cpu/tessellate/relative_projection.h explains the form. A piece is in pixels already. */
INLINE void project_segments(const flattener *work, segment_group *group, int degree) {
    static const kwi_texel identity[KWI_INSTANCE_TEXELS] = {
        {{1, 0, 0, 0}}, {{0, 1, 0, 0}}, {{0, 0, 1, 0}}, {{0, 0, 0, 1}}};
    const kwi_texel *instance =
        work->run->of_pieces ? identity : kwi_job_instance(work->job, work->run->instance);
    const kwi_texel *linear = instance + KWI_INSTANCE_LINEAR;
    floats given[4], anchor[4];
    gather_texels(group->records, 0, given);
    for (int c = 0; c < 3; c++) {
        given[c] = (given[c] - instance[KWI_INSTANCE_CENTER_HIGH].v[c]) -
                   instance[KWI_INSTANCE_CENTER_LOW].v[c];
    }
    float rows[4][3];
    for (int row = 0; row < 4; row++) {
        for (int c = 0; c < 3; c++) {
            rows[row][c] = linear[c].v[row];
        }
        anchor[row] = dot_constant(given, rows[row]) + instance[KWI_INSTANCE_BASE].v[row];
    }
    for (int i = 0; i <= degree; i++) {
        gather_texels(group->records, 1 + i, given);
        for (int row = 0; row < 4; row++) {
            group->points[i][row] =
                multiply_add(anchor[row], given[3], dot_constant(given, rows[row]));
        }
    }
}

INLINE void find_segment_tiles(const kwi_raster_job *job, segment_group *group, const floats low[3],
                               const floats high[3]) {
    const floats radius = 0.5F * greater(group->widths, splat(1)) + 0.5F;
    const floats left = low[0] - radius + 0.5F * (float)job->width,
                 top = low[1] - radius + 0.5F * (float)job->height,
                 right = high[0] + radius + 0.5F * (float)job->width,
                 bottom = high[1] + radius + 0.5F * (float)job->height;
    group->left = to_ints(clamp(left * (1.0F / KWI_BIN_WIDTH), 0, (float)job->columns));
    group->top = to_ints(clamp(top * (1.0F / KWI_BIN_HEIGHT), 0, (float)job->rows));
    group->right = to_ints(clamp(right * (1.0F / KWI_BIN_WIDTH) + 1, 0, (float)job->columns));
    group->bottom = to_ints(clamp(bottom * (1.0F / KWI_BIN_HEIGHT) + 1, 0, (float)job->rows));
    group->in_view = lanes_of((right >= 0) & (bottom >= 0) & (left <= (float)job->width) &
                              (top <= (float)job->height)) &
                     (unsigned)bits_from(0, group->count);
    const ints compact = (group->right - group->left) + (group->bottom - group->top) <= 3;
    group->plain = lanes_of(compact & (low[2] >= job->nearest) & (high[2] <= job->farthest));
}

/* As `most` in choose_steps, along the line of sight and less what the floats of the depths could
 * account for. `low` and `high` are the range of those. */
INLINE floats depth_bend(const kwi_raster_job *job, const segment_group *group, int degree,
                         floats low, floats high, floats inverse_weight) {
    const floats(*points)[4] = group->points;
    const floats middle = 0.5F * (low + high);
    floats most = {0};
    for (int i = 2; i <= degree; i++) {
        floats second[4];
        for (int c = 2; c < 4; c++) {
            second[c] = (points[i][c] - points[i - 1][c]) - (points[i - 1][c] - points[i - 2][c]);
        }
        most = greater(magnitude(second[2] - middle * second[3]) +
                           (high - middle) * magnitude(second[3]),
                       most);
    }
    most = most * inverse_weight - 1e-6F * magnitude(middle);
    const float focal_length = (float)job->frame->focal_length;
    return focal_length > 0 ? most * focal_length / magnitude(middle) : most;
}

/* With the points measured from the middle of the chord and r their radius, N steps stay within
 *     p (p-1) max(|D2 (w P)| + r |D2 w|) / (8 N^2 min w)
 * of the curve (docs/accuracy.md). */
INLINE void choose_steps(const kwi_raster_job *job, segment_group *group, int degree) {
    floats(*points)[4] = group->points;
    floats middle[2], low[3], high[3], radius = {0}, least_weight = points[0][3];
    for (int c = 0; c < 3; c++) {
        low[c] = splat(INFINITY);
        high[c] = splat(-INFINITY);
    }
    const floats first_half = 0.5F / points[0][3], last_half = 0.5F / points[degree][3];
    for (int c = 0; c < 2; c++) {
        middle[c] = points[0][c] * first_half + points[degree][c] * last_half;
    }
    for (int i = 0; i <= degree; i++) {
        const floats inverse = 1 / points[i][3];
        floats place[3];
        for (int c = 0; c < 3; c++) {
            place[c] = points[i][c] * inverse;
            low[c] = lesser(place[c], low[c]);
            high[c] = greater(place[c], high[c]);
        }
        radius = greater(squared_length(place[0] - middle[0], place[1] - middle[1]), radius);
        least_weight = lesser(points[i][3], least_weight);
    }
    radius = square_root(radius);
    const floats inverse = 1 / least_weight;
    floats most = {0};
    for (int i = 2; i <= degree; i++) {
        floats second[4];
        for (int c = 0; c < 4; c++) {
            second[c] =
                ((points[i][c] - points[i - 1][c]) - (points[i - 1][c] - points[i - 2][c])) *
                inverse;
        }
        const floats bend = square_root(
            squared_length(second[0] - middle[0] * second[3], second[1] - middle[1] * second[3]));
        most = greater(multiply_add(radius, magnitude(second[3]), bend), most);
    }
    const double budget = kwi_chord_budget(job->frame->curve_tolerance);
    const float scale = (float)(degree * (degree - 1) / (8 * budget));
    const float depth_share = (float)kwi_depth_sag_share(job->tessellation, job->frame);
    floats squared = most * scale;
    if (depth_share > 0) {
        const floats bend = depth_bend(job, group, degree, low[2], high[2], inverse);
        squared = greater(
            clamp(bend * (depth_share * scale), 0, KWI_MOST_DEPTH_STEPS * KWI_MOST_DEPTH_STEPS),
            squared);
    }
    const floats steps = clamp(square_root(squared), 1, MOST_STEPS);
    group->steps = to_ints(steps);
    group->steps -= to_floats(group->steps) < steps; /* rounds up */
    find_segment_tiles(job, group, low, high);
}

INLINE void apply_binomials(segment_group *group, int degree) {
    double binomial = 1;
    for (int i = 1; i < degree; i++) {
        binomial = binomial * (degree - i + 1) / i;
        for (int c = 0; c < 4; c++) {
            group->points[i][c] *= (float)binomial;
        }
    }
}

/* Vertices in a row of one segment: x, y, depth, 1/W and t. */
typedef struct vertex_row {
    floats x, y, depths, inverse_w, parameters;
} vertex_row;

/* Horner's rule on the Bernstein form. s and t each come from their own count, which keeps both
 * exact to a rounding however near 0 they are. */
INLINE vertex_row evaluate_steps(const kwi_raster_job *job, const segment_group *group, int lane,
                                 int degree, int first) {
    const float steps = (float)group->steps[lane];
    const floats done = lane_numbers() + (float)first;
    const floats t = done / steps, s = (steps - done) / steps;
    floats sums[4], power = t;
    for (int c = 0; c < 4; c++) {
        sums[c] = splat(group->points[0][c][lane]);
    }
    for (int i = 1; i <= degree; i++, power *= t) {
        for (int c = 0; c < 4; c++) {
            sums[c] = multiply_add(sums[c], s, power * group->points[i][c][lane]);
        }
    }
    const floats inverse = 1 / sums[3];
    return (vertex_row){multiply_add(sums[0], inverse, splat(0.5F * (float)job->width)),
                        multiply_add(sums[1], inverse, splat(0.5F * (float)job->height)),
                        sums[2] * inverse, inverse, t};
}

INLINE kwi_raster_chord chord_after(const vertex_row *row, int i) {
    return (kwi_raster_chord){{row->x[i], row->x[i + 1]},
                              {row->y[i], row->y[i + 1]},
                              {row->depths[i], row->depths[i + 1]}};
}

INLINE void keep_shares(float ends[2], const float shares[2]) {
    const float start = ends[0], way = ends[1] - ends[0];
    ends[0] = start + shares[0] * way;
    ends[1] = start + shares[1] * way;
}

/* Cuts a chord, and its pen's ends, to the depths that the view keeps. False if nothing is left. */
static bool clip_chord(const kwi_raster_job *job, kwi_raster_chord *chord, kwi_pen *pen) {
    const float *depths = chord->depths;
    const float kept[2] = {clamp1(depths[0], job->nearest, job->farthest),
                           clamp1(depths[1], job->nearest, job->farthest)};
    if (kept[0] == depths[0] && kept[1] == depths[1]) {
        return true;
    }
    if (kept[0] == kept[1]) {
        return false;
    }
    const float shares[2] = {clamp1((kept[0] - depths[0]) / (depths[1] - depths[0]), 0, 1),
                             clamp1((kept[1] - depths[0]) / (depths[1] - depths[0]), 0, 1)};
    keep_shares(chord->x, shares);
    keep_shares(chord->y, shares);
    keep_shares(pen->parameters, shares);
    keep_shares(pen->inverse_w, shares);
    memcpy(chord->depths, kept, sizeof kept);
    return true;
}

/* Makes the chunk's latest pen one of this stroke and width. False if memory runs out. */
INLINE bool use_pen(kwi_chunk *chunk, uint32_t stroke, float width, kw_color color) {
    const float radius = 0.5F * greater1(width, 1) + 0.5F, fade = lesser1(width, 1);
    if (chunk->pens.count) {
        const kwi_pen *last = &chunk->pens.items[chunk->pens.count - 1];
        if (last->stroke == stroke && last->radius == radius && last->fade == fade) {
            return true;
        }
    }
    return KWI_PUSH(chunk->pens,
                    (kwi_pen){.stroke = stroke, .radius = radius, .fade = fade, .color = color});
}

/* For a chord that may be long, clipped, coloured or captured. The chunk has room for it. */
NOT_INLINE void add_single_chord(const flattener *work, const segment_group *group, int lane,
                                 const vertex_row *row, int i, int step) {
    const kwi_raster_job *job = work->job;
    kwi_chunk *chunk = work->chunk;
    kwi_raster_chord chord = chord_after(row, i);
    if (job->capture) {
        chunk->out_of_memory |= !kwi_raster_capture_chord(job, work->run, &group->segments[lane],
                                                          step, group->steps[lane], &chord);
        return;
    }
    kwi_pen pen = chunk->pens.items[chunk->pens.count - 1];
    for (int end = 0; end < 2 && work->colored; end++) {
        pen.inverse_w[end] = row->inverse_w[i + end];
        pen.parameters[end] = row->parameters[i + end] * pen.inverse_w[end];
    }
    if (!clip_chord(job, &chord, &pen)) {
        return;
    }
    if (work->colored) {
        pen.colors = group->records[lane] + group->degree + 2;
        pen.degree = group->degree;
        chunk->out_of_memory |= !KWI_PUSH(chunk->pens, pen);
    }
    chunk->chords.items[chunk->chords.count++] = chord;
    bin_chord(job, chunk, chunk->chords.count - 1);
}

INLINE void flatten_segment(const flattener *work, const segment_group *group, int lane,
                            int degree) {
    kwi_chunk *chunk = work->chunk;
    const int steps = group->steps[lane];
    const size_t first = chunk->chords.count;
    if (first > UINT32_MAX - MOST_STEPS ||
        !KWI_RESERVE(chunk->chords, first + (size_t)steps + LANES) ||
        !use_pen(chunk, work->run->stroke, group->widths[lane], work->color)) {
        chunk->out_of_memory = true;
        return;
    }
    prefetch_room(chunk->chords.items + first, LINES_AHEAD, 3);
    const bool plain = group->plain >> lane & 1;
    for (int done = 0; done < steps; done += ROW_CHORDS) {
        const vertex_row row = evaluate_steps(work->job, group, lane, degree, done);
        if (plain) { /* chords past the last cost less to write than to leave out */
            kwi_raster_chord *chords = chunk->chords.items + first + done;
            for (int i = 0; i < ROW_CHORDS; i++) {
                chords[i] = chord_after(&row, i);
            }
            continue;
        }
        const vertex_row copy = row; /* which lets the other stay in registers */
        for (int i = 0; i < lesser_int(steps - done, ROW_CHORDS); i++) {
            add_single_chord(work, group, lane, &copy, i, done + i);
        }
    }
    if (plain) {
        const kwi_rectangle tiles = {group->left[lane], group->top[lane], group->right[lane],
                                     group->bottom[lane]};
        chunk->chords.count += (size_t)steps;
        bin_chords_in(work->job, chunk, tiles, first, chunk->chords.count);
    }
}

INLINE void flatten_group(const flattener *work, segment_group *group, int degree) {
    project_segments(work, group, degree);
    choose_steps(work->job, group, degree);
    apply_binomials(group, degree);
    group->plain = work->colored || work->job->capture ? 0 : group->plain;
    for (uint64_t lanes = group->in_view; lanes;) {
        flatten_segment(work, group, take_lowest(&lanes), degree);
    }
}

/* Asks for the records of a group from the first of `count` segments, and for the segments after
 * it. The processor does not run far enough ahead by itself. */
INLINE void prefetch_group(const kwi_raster_job *job, const kwi_segment *segments, size_t count) {
    const size_t last = kwi_min_size(count, LANES) - 1;
    const kwi_texel *records = kwi_job_texels(job, KW_CURVE, segments->record);
    prefetch_bytes(records, (last + 1) * (3 + 2) * sizeof *records); /* if they are cubics */
    prefetch_bytes(segments + last, kwi_min_size(count - last, LANES + 1) * sizeof *segments);
}

static void flatten_run(const kwi_raster_job *job, kwi_chunk *chunk, const kwi_curve_run *run,
                        kwi_index_range members) {
    flattener work = {job, chunk, run, .slots = kwi_run_slots(job->curves, job->tessellation, run)};
    work.colored = !kwi_run_color(job->curves, job->tessellation, job->frame, run, &work.color);
    const kwi_segment *segments = kwi_run_segments(job->curves, job->tessellation, run);
    segment_group group;
    for (size_t i = members.first; i < members.end; i += (size_t)group.count) {
        if (i + LANES < members.end) {
            prefetch_group(job, segments + i + LANES, members.end - i - LANES);
        }
        gather_segments(&work, segments + i, members.end - i, &group);
        if (group.degree == 3) {
            flatten_group(&work, &group, 3);
        } else {
            flatten_group(&work, &group, group.degree);
        }
    }
}

/* In a close view the runs lie far apart in memory. This asks for the first segments of the one
 * after the next, and for the slot and the first records of the next. */
INLINE void prefetch_runs(const kwi_raster_job *job, size_t current) {
    const kwi_curve_run *run = &job->curves->runs.items[current];
    if (current + 2 >= job->curves->runs.count || run[1].of_fills || run[2].of_fills) {
        return;
    }
    const kwi_segment *next = kwi_run_segments(job->curves, job->tessellation, &run[1]);
    prefetch_bytes(kwi_run_segments(job->curves, job->tessellation, &run[2]),
                   kwi_min_size(run[2].count, LANES) * sizeof *next);
    __builtin_prefetch(kwi_run_slots(job->curves, job->tessellation, &run[1]) + next->slot);
    prefetch_group(job, next, run[1].count);
}

static void flatten_curves(const kwi_raster_job *job, kwi_chunk *chunk) {
    prefetch_room(chunk->chords.items, 0, LINES_AHEAD);
    for (size_t i = chunk->start.group; i <= chunk->end.group && !chunk->out_of_memory; i++) {
        const kwi_curve_run *run = &job->curves->runs.items[i];
        prefetch_runs(job, i);
        prefetch_room(chunk->bins.items.items + chunk->bins.items.count, 1, 5);
        (run->of_fills ? flatten_outlines : flatten_run)(job, chunk, run,
                                                         kwi_chunk_members(chunk, i, run->count));
    }
}

#endif
