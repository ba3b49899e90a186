/* From the plan's shapes to binned outlines, a lane of segments at a time. It does what
 * shaders/outline.tese does. */
#ifndef KNOTWORK_RASTER_KERNELS_OUTLINES_H
#define KNOTWORK_RASTER_KERNELS_OUTLINES_H

#include "cpu/raster/kernels/binning.h"

/* Segments in a row of a chain, one to a lane. Spare lanes repeat the last. */
typedef struct outline_group {
    const kwi_fill_shape *shape;
    const kwi_outline_segment *segments;
    int count;
    floats points[KWI_MAX_ORDER][3]; /* X, Y and W, times their binomial coefficients */
    floats steps;
} outline_group;

INLINE void project_outlines(outline_group *group, const kwi_texel *first, int degree) {
    const kwi_texel *records[LANES];
    for (int lane = 0; lane < LANES; lane++) {
        records[lane] = first + lesser_int(lane, group->count - 1) * (degree + 2);
    }
    floats given[4];
    gather_texels(records, 0, given);
    const floats steps = clamp(given[0] * group->shape->step_scale, 1, KWI_MOST_OUTLINE_STEPS);
    const ints whole = to_ints(steps);
    group->steps = to_floats(whole - (to_floats(whole) < steps)); /* rounds up */
    double binomial = 1;
    for (int i = 0; i <= degree; i++) {
        gather_texels(records, 1 + i, given);
        for (int c = 0; c < 3; c++) {
            const float *row = group->shape->rows[c];
            group->points[i][c] =
                multiply_add(given[3], splat(row[3]), dot_constant(given, row)) * (float)binomial;
        }
        binomial = binomial * (degree - i) / (i + 1);
    }
}

/* In pixels from the image's centre. Horner's rule, as for curves. */
INLINE void evaluate_outlines(const outline_group *group, int degree, int step, floats pixel[2]) {
    const floats done = lesser(splat((float)step), group->steps);
    const floats t = done / group->steps, s = (group->steps - done) / group->steps;
    floats sums[3] = {group->points[0][0], group->points[0][1], group->points[0][2]}, power = t;
    for (int i = 1; i <= degree; i++, power *= t) {
        for (int c = 0; c < 3; c++) {
            sums[c] = multiply_add(sums[c], s, power * group->points[i][c]);
        }
    }
    pixel[0] = sums[0] / sums[2];
    pixel[1] = sums[1] / sums[2];
}

NOT_INLINE bool capture_outline_chord(const kwi_raster_job *job, const outline_group *group,
                                      int lane, int step, const kwi_raster_chord *chord) {
    const kwi_instance *instance = &job->tessellation->instances.items[group->shape->instance];
    return kwi_capture_outline_chord(
        &job->capture->outlines, instance->placement->first[KW_FILL], group->shape,
        &group->segments[lane], step, (int)group->steps[lane],
        (const float[2]){chord->x[0], chord->y[0]}, (const float[2]){chord->x[1], chord->y[1]});
}

/* Unlike a stroke's, the chords stay measured from the image's centre. Upright ones wind nothing.
 */
INLINE void flatten_outline_group(const kwi_raster_job *job, kwi_chunk *chunk,
                                  const outline_group *group, int degree) {
    floats from[2], to[2];
    evaluate_outlines(group, degree, 0, from);
    for (int step = 0;; step++) {
        uint64_t lanes = lanes_of(group->steps > (float)step) & bits_from(0, group->count);
        if (!lanes) {
            return;
        }
        evaluate_outlines(group, degree, step + 1, to);
        lanes &= job->capture ? lanes : lanes_of(from[0] != to[0]);
        if (chunk->chords.count > UINT32_MAX - LANES ||
            !KWI_RESERVE(chunk->chords, chunk->chords.count + LANES)) {
            chunk->out_of_memory = true;
            return;
        }
        while (lanes) {
            const int lane = take_lowest(&lanes);
            const kwi_raster_chord chord = {
                {from[0][lane], to[0][lane]}, {from[1][lane], to[1][lane]}, {0}};
            if (job->capture) {
                chunk->out_of_memory |= !capture_outline_chord(job, group, lane, step, &chord);
            } else {
                chunk->chords.items[chunk->chords.count++] = chord;
            }
        }
        from[0] = to[0];
        from[1] = to[1];
    }
}

static void flatten_shape(const kwi_raster_job *job, kwi_chunk *chunk,
                          const kwi_fill_shape *shape) {
    const kwi_fill_shapes *shapes = &job->curves->shapes;
    const kwi_chain *chains = kwi_shape_chains(shapes, shape);
    outline_group group;
    group.shape = shape;
    for (const kwi_chain *chain = chains; chain < chains + shape->chain_count; chain++) {
        const kwi_texel *records = kwi_job_texels(job, KW_CURVE, chain->record);
        for (int first = 0; first < (int)chain->count; first += LANES) {
            group.segments = kwi_chain_segments(shapes, shape, chain) + first;
            group.count = lesser_int((int)chain->count - first, LANES);
            if (chain->degree == 3) {
                project_outlines(&group, records + first * (3 + 2), 3);
                flatten_outline_group(job, chunk, &group, 3);
            } else {
                project_outlines(&group, records + first * (chain->degree + 2), chain->degree);
                flatten_outline_group(job, chunk, &group, chain->degree);
            }
        }
    }
}

static void flatten_outlines(const kwi_raster_job *job, kwi_chunk *chunk, const kwi_curve_run *run,
                             kwi_index_range members) {
    for (size_t i = members.first; i < members.end && !chunk->out_of_memory; i++) {
        const kwi_fill_shape *shape = &job->curves->shapes.list.items[run->first + i];
        kwi_bin_item item = {
            .kind = KWI_ITEM_FILL,
            .chords = {(uint32_t)chunk->pens.count, (uint32_t)chunk->chords.count, 0}};
        flatten_shape(job, chunk, shape);
        item.chords.end = (uint32_t)chunk->chords.count;
        chunk->out_of_memory |= !KWI_PUSH(
            chunk->pens, (kwi_pen){.stroke = run->stroke, .color = shape->color, .shape = shape});
        for (int row = shape->low[1] / KWI_BIN_HEIGHT; row * KWI_BIN_HEIGHT < shape->high[1];
             row++) {
            for (int column = shape->low[0] / KWI_BIN_WIDTH;
                 column * KWI_BIN_WIDTH < shape->high[0]; column++) {
                chunk->out_of_memory |=
                    !kwi_bins_add(&chunk->bins, tile_number(job, column, row), item);
            }
        }
    }
}

#endif
