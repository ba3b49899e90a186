#include "cpu/tessellate/fills/table.h"

#include "cpu/scene/winding.h"
#include "cpu/spline/bezier.h"

/* Of a fill's size: a shorter gap is under 1e-4 px in any view that draws the fill as stored. */
#define SMALLEST_GAP 1e-8

void kwi_line_net(const double from[4], const double to[4], double points[16]) {
    for (int c = 0; c < 4; c++) {
        const double start = points[c] = from[c] / from[3], end = points[12 + c] = to[c] / to[3];
        points[4 + c] = start + (end - start) / 3;
        points[8 + c] = end - (end - start) / 3;
    }
}

bool kwi_chain_append(const kwi_chain_writer *writer, kwi_outline_segment segment, int degree,
                      const double *points) {
    kwi_chains *chains = writer->chains;
    kwi_texels *texels = writer->texels;
    const size_t end = texels->count + (size_t)degree + 2;
    const kwi_chain fresh = {(uint32_t)writer->segments->count,
                             0,
                             (uint32_t)(writer->offset + texels->count),
                             degree,
                             0,
                             false};
    const bool starts = chains->count == 0 || chains->items[chains->count - 1].ends_loop ||
                        chains->items[chains->count - 1].degree != degree ||
                        chains->items[chains->count - 1].count == KWI_LONGEST_CHAIN;
    if (writer->offset + end > INT32_MAX || !KWI_RESERVE(*texels, end) ||
        !KWI_PUSH(*writer->segments, segment) || (starts && !KWI_PUSH(*chains, fresh))) {
        return false;
    }
    kwi_chain *chain = &chains->items[chains->count - 1];
    const kwi_segment_bound bound = kwi_segment_bound_of(degree, points, writer->axes);
    const float unit_steps = (float)sqrt(bound.sag / writer->scale);
    kwi_texel *record = texels->items + texels->count;
    *record = (kwi_texel){{unit_steps}};
    kwi_write_points(points, (size_t)degree + 1, (const double[3]){0}, 1 / writer->scale,
                     record + 1);
    texels->count = end;
    chain->count++;
    chain->most_unit_steps = (float)kwi_max(unit_steps, chain->most_unit_steps);
    return true;
}

/* A segment of the loop in hand. */
typedef struct loop_segment {
    kwi_outline_segment source;
    size_t net;
    int degree;
} loop_segment;

typedef struct outline_maker {
    const kwi_fill_item *item;
    kwi_outline *outline;
    kwi_chain_writer writer;
    KWI_ARRAY(loop_segment) loop;
    KWI_ARRAY(double) nets;
    bool out_of_memory;
} outline_maker;

/* No view makes zero, negative or far-apart weights drawable, so they are halved away here. */
static void add_to_loop(outline_maker *work, kwi_outline_segment source, int degree,
                        double *points) {
    const size_t size = 4 * ((size_t)degree + 1);
    double middle, t;
    while (!kwi_net_has_even_weights(degree, points) &&
           kwi_interval_middle(source.part, &middle, &t)) {
        double left[4 * KWI_MAX_ORDER];
        kwi_outline_segment before = source;
        before.part[1] = source.part[0] = middle;
        kwi_bezier_split(degree, t, points, left, 4);
        add_to_loop(work, before, degree, left);
    }
    if (!isfinite(kwi_segment_bound_of(degree, points, 3).sag)) {
        return; /* it lies between neighbouring doubles, and a line takes its place */
    }
    if (!KWI_RESERVE(work->nets, work->nets.count + size) ||
        !KWI_PUSH(work->loop, (loop_segment){source, work->nets.count, degree})) {
        work->out_of_memory = true;
        return;
    }
    memcpy(work->nets.items + work->nets.count, points, size * sizeof *points);
    work->nets.count += size;
}

static void add_curve(outline_maker *work, const kw_curve *curve) {
    const double *knots = curve->data;
    for (uint32_t span = (uint32_t)curve->degree; span < curve->count; span++) {
        const kwi_segment segment = {.part = {knots[span], knots[span + 1]}, .span = span};
        if (knots[span] < knots[span + 1]) {
            kwi_segment_net net;
            double origin[3];
            kwi_segment_net_make(curve, &segment, origin, &net);
            for (int i = 0; i < 3 * (net.degree + 1); i++) {
                double *point = net.points + 4 * (i / 3);
                point[i % 3] += point[3] * (origin[i % 3] - work->item->origin[i % 3]);
            }
            add_to_loop(work,
                        (kwi_outline_segment){{knots[span], knots[span + 1]},
                                              (uint32_t)(curve - work->item->curves),
                                              span},
                        net.degree, net.points);
        }
    }
}

static void keep_segment(outline_maker *work, kwi_outline_segment source, int degree,
                         const double *points) {
    kwi_outline *outline = work->outline;
    const size_t size = 4 * ((size_t)degree + 1);
    if (work->out_of_memory || !KWI_RESERVE(outline->nets, outline->nets.count + size) ||
        !kwi_chain_append(&work->writer, source, degree, points) ||
        (outline->boxes.count < outline->chains.count &&
         !KWI_PUSH(outline->boxes, KWI_EMPTY_BOX))) {
        work->out_of_memory = true;
        return;
    }
    memcpy(outline->nets.items + outline->nets.count, points, size * sizeof *points);
    outline->nets.count += size;
    for (const double *point = points; point < points + size; point += 4) {
        const double at[3] = {point[0] / point[3], point[1] / point[3], point[2] / point[3]};
        kwi_box_absorb(&outline->boxes.items[outline->boxes.count - 1], at, at);
    }
}

static void keep_loop(outline_maker *work, bool reversed) {
    const size_t count = work->loop.count;
    for (size_t i = 0; reversed && i < count; i++) {
        loop_segment *segment = &work->loop.items[i];
        kwi_reverse_rows(work->nets.items + segment->net, (size_t)segment->degree + 1, 4);
        kwi_reverse_rows(segment->source.part, 2, 1);
    }
    for (size_t i = 0; i < count; i++) {
        const size_t place = reversed ? count - 1 - i : i;
        const loop_segment *segment = &work->loop.items[place];
        const loop_segment *next = &work->loop.items[(place + (reversed ? count - 1 : 1)) % count];
        const double *points = work->nets.items + segment->net;
        double line[16];
        keep_segment(work, segment->source, segment->degree, points);
        kwi_line_net(points + 4 * segment->degree, work->nets.items + next->net, line);
        if (kwi_distance3(line, line + 12) > SMALLEST_GAP * work->outline->scale) {
            keep_segment(work, (kwi_outline_segment){{0, 1}, KWI_NO_CURVE, 0}, 3, line);
        }
    }
    kwi_chains_end_loop(&work->outline->chains);
}

static void free_outline(kwi_outline *outline) {
    KWI_RELEASE(outline->segments);
    KWI_RELEASE(outline->chains);
    KWI_RELEASE(outline->nets);
    KWI_RELEASE(outline->boxes);
}

/* Free the outline even after a failure. */
static bool make_outline(kwi_outline *outline, const kwi_fill_item *item, kwi_texels *texels) {
    kwi_extent extent = kwi_extent_start(1);
    kwi_box box = KWI_EMPTY_BOX;
    kwi_extent_add_fill(&extent, item);
    kwi_box_absorb(&box, extent.low, extent.high);
    *outline = (kwi_outline){
        .stamp = item->stamp, .scale = kwi_record_space_of_box(&box).scale, .box = KWI_EMPTY_BOX};
    const size_t first_texel = texels->count;
    bool *reversed = kwi_fill_reversed_loops(item);
    outline_maker work = {item,
                          outline,
                          {&outline->chains, &outline->segments, texels, 0, outline->scale, 3},
                          .out_of_memory = !reversed};
    for (size_t i = 0; reversed && !work.out_of_memory && i < item->fill.loop_count; i++) {
        work.loop.count = work.nets.count = 0;
        for (size_t k = 0; k < item->fill.loops[i].count; k++) {
            add_curve(&work, item->fill.loops[i].curves[k]);
        }
        keep_loop(&work, reversed[i]);
    }
    for (size_t i = 0; i < outline->boxes.count; i++) {
        const kwi_chain *chain = &outline->chains.items[i];
        kwi_box_absorb(&outline->box, outline->boxes.items[i].low, outline->boxes.items[i].high);
        outline->most_unit_steps = (float)kwi_max(chain->most_unit_steps, outline->most_unit_steps);
        outline->most_degree = (int)kwi_max(chain->degree, outline->most_degree);
    }
    outline->texel_count = texels->count - first_texel;
    free(reversed);
    KWI_RELEASE(work.loop);
    KWI_RELEASE(work.nets);
    return !work.out_of_memory;
}

static void add_up(kwi_fill_table *table, const kw_scene *part, const kwi_record_space *space) {
    table->box = KWI_EMPTY_BOX;
    for (size_t i = 0; i < table->outlines.count; i++) {
        const kwi_fill_item *item = &part->fills.items[i];
        kwi_box box = table->outlines.items[i].box;
        for (int c = 0; c < 3; c++) {
            box.low[c] = (item->origin[c] - space->origin[c] + box.low[c]) / space->scale;
            box.high[c] = (item->origin[c] - space->origin[c] + box.high[c]) / space->scale;
        }
        kwi_box_absorb(&table->box, box.low, box.high);
        table->live_texels += table->outlines.items[i].texel_count;
        table->widest =
            kwi_max(table->widest, item->fill.hatches ? kwi_hatch_width(&item->fill) : 0);
    }
}

/* Fills that have not changed keep their order, and find their outlines by their stamps. */
kw_status kwi_fill_table_update(kwi_fill_table *table, const kw_scene *part,
                                const kwi_record_space *space, kwi_record_store *store,
                                kw_error *error) {
    if (table->revision == part->journals[KW_FILL].revision) {
        return KW_OK;
    }
    kwi_fill_table old = *table;
    *table = (kwi_fill_table){.revision = part->journals[KW_FILL].revision};
    bool made = KWI_RESERVE(table->outlines, part->fills.count);
    for (size_t i = 0, next = 0; made && i < part->fills.count; i++) {
        const kwi_fill_item *item = &part->fills.items[i];
        kwi_outline *outline = &table->outlines.items[table->outlines.count++];
        if (item->stamp > old.revision) {
            made = make_outline(outline, item, &store->texels);
            continue;
        }
        while (old.outlines.items[next].stamp != item->stamp) {
            next++;
        }
        *outline = old.outlines.items[next];
        old.outlines.items[next++] = (kwi_outline){0};
    }
    kwi_fill_table_free(&old);
    if (!made) {
        kwi_fill_table_free(table);
        return KWI_NO_MEMORY(error);
    }
    add_up(table, part, space);
    return KW_OK;
}

void kwi_fill_table_free(kwi_fill_table *table) {
    for (size_t i = 0; i < table->outlines.count; i++) {
        free_outline(&table->outlines.items[i]);
    }
    KWI_RELEASE(table->outlines);
    *table = (kwi_fill_table){0};
}
