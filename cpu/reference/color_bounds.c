/* Rounding leaves it open which facet wins a sample that is at a facet's side, at a loop, or where
 * two are as near. A first pass finds the depth that each sample is sure to be covered by. A second
 * gathers the colours of every facet that may be there and is not behind that. */
#include "cpu/reference/surfaces.h"

#include "cpu/base/parallel.h"
#include "cpu/reference/caps.h"
#include "cpu/reference/layers.h"
#include "cpu/reference/trim.h"

#include <stdatomic.h>

/* In pixels: how far rounding and a grid of 8 sub-pixel bits can move a side, and how far from a
 * sample the driver may shade it (two standard samples are up to 0.79 apart). */
#define EDGE_ROUNDING 0.02
#define SHADING_RADIUS 0.85

/* Of 255: rounding of each sample, and of their mean. */
#define COLOR_ROUNDING 2.0

typedef struct job {
    const kwi_canvas *canvas;
    const kwi_mipmaps *mipmaps;
    const kwi_facets *facets;
    const int *corner;
    atomic_bool out_of_memory;
} job;

typedef struct row_block {
    const job *whole;
    kwi_area area;
    kwi_trim_classifier classifier;
    kwi_facet_shader shader;
    bool gathering;
    kwi_layers layers;
    /* Of the facet being processed. */
    double edge_error, depth_error;
    kwi_color_range ranges[][KWI_SAMPLES];
} row_block;

static kwi_color_range *ranges_at(row_block *work, int x, int y) {
    return work->ranges[(y - work->area.low[1]) * work->area.high[0] + x];
}

/* By the trim loops and the sections. `margin` is the error of its depth. */
static kwi_trim_class classify_sample(const row_block *work, const kwi_facet_setup *setup,
                                      const kwi_facet_fragment *fragment, int sample,
                                      double margin) {
    double place[4];
    kwi_sample_place(work->whole->canvas, setup->sample_places[sample], fragment->x, fragment->y,
                     fragment->depths[sample], place);
    const kwi_visibility kept =
        kwi_canvas_keeps(work->whole->canvas, place, work->edge_error, margin, -1);
    const kwi_trim_class at_most = kept == KWI_INSIDE    ? KWI_KEPT
                                   : kept == KWI_OUTSIDE ? KWI_TRIMMED
                                                         : KWI_NEAR_LOOP;
    if (at_most == KWI_TRIMMED || kwi_trim_classifier_keeps_all(&work->classifier)) {
        return at_most;
    }
    const kwi_facet_point point = kwi_facet_fragment_centroid(setup, fragment, 1U << sample);
    const kwi_trim_class found = kwi_trim_classify(&work->classifier, setup, &point);
    return found < at_most ? found : at_most;
}

/* A translucent facet hides nothing, so it is only gathered. */
static void bound_layer(void *user, const kwi_facet_setup *setup,
                        const kwi_facet_fragment *fragment) {
    row_block *work = user;
    const kwi_canvas *canvas = work->whole->canvas;
    const kwi_projection *projection = &canvas->frame->projection;
    const kwi_facet_point point = kwi_facet_fragment_centroid(setup, fragment, fragment->near);
    kwi_layer_fragment layer = {
        .color = kwi_facet_color_range(&work->shader, setup, &point, SHADING_RADIUS)};
    for (int i = 0; i < KWI_SAMPLES && layer.color.high[3] > 0; i++) {
        const double depth = fragment->depths[i];
        const double margin = work->depth_error + kwi_depth_rounding(canvas, depth);
        layer.depths[0] = depth - margin;
        layer.depths[1] = depth + margin;
        layer.gap = kwi_layer_gap(canvas, depth, 1.2 * work->depth_error / work->edge_error);
        if (!(fragment->near >> i & 1) || layer.depths[1] < projection->nearest ||
            layer.depths[0] > projection->farthest ||
            layer.depths[0] - layer.gap >
                kwi_canvas_depths(canvas, fragment->x, fragment->y)->far[i]) {
            continue;
        }
        const kwi_trim_class found = classify_sample(work, setup, fragment, i, margin);
        layer.is_sure = fragment->inside >> i & 1 && found == KWI_KEPT &&
                        layer.depths[0] > projection->nearest &&
                        layer.depths[1] < projection->farthest;
        if (found != KWI_TRIMMED) {
            kwi_layers_add(&work->layers, fragment->x, fragment->y, i, layer, 0);
        }
    }
}

static void bound_cap(void *user, const kwi_cap_sample *cap) {
    row_block *work = user;
    const kwi_canvas *canvas = work->whole->canvas;
    kwi_pixel_depths *depths = kwi_canvas_depths(canvas, cap->x, cap->y);
    const int i = cap->sample;
    if (cap->color.low[3] < 255) {
        const kwi_layer_fragment layer = {{cap->depths[0], cap->depths[1]},
                                          cap->color,
                                          kwi_layer_gap(canvas, cap->depths[0], cap->slope),
                                          .is_sure = cap->is_sure};
        if (work->gathering) {
            kwi_layers_add(&work->layers, cap->x, cap->y, i, layer, 0);
        }
    } else if (!work->gathering) {
        depths->far[i] = kwi_min(depths->far[i], cap->is_sure ? cap->depths[1] : INFINITY);
    } else if (cap->depths[0] <= depths->far[i]) {
        depths->near[i] = kwi_min(depths->near[i], cap->depths[0]);
        kwi_pixel_faces_add(kwi_canvas_faces(canvas, cap->x, cap->y), NULL, cap->x, cap->y,
                            1U << i);
        kwi_color_range_widen(&ranges_at(work, cap->x, cap->y)[i], &cap->color);
    }
}

static void bound_fragment(void *user, const kwi_facet_setup *setup,
                           const kwi_facet_fragment *fragment) {
    row_block *work = user;
    const kwi_canvas *canvas = work->whole->canvas;
    const kwi_projection *projection = &canvas->frame->projection;
    kwi_pixel_depths *depths = kwi_canvas_depths(canvas, fragment->x, fragment->y);
    unsigned possible = 0;
    for (int i = 0; i < KWI_SAMPLES; i++) {
        if (!((work->gathering ? fragment->near : fragment->inside) >> i & 1)) {
            continue;
        }
        const double depth = fragment->depths[i];
        const double margin = work->depth_error + kwi_depth_rounding(canvas, depth);
        const double near = depth - margin, far = depth + margin;
        if (!work->gathering) {
            if (far < depths->far[i] && near > projection->nearest && far < projection->farthest &&
                classify_sample(work, setup, fragment, i, margin) == KWI_KEPT) {
                depths->far[i] = far;
            }
        } else if (near <= depths->far[i] && far >= projection->nearest &&
                   near <= projection->farthest &&
                   classify_sample(work, setup, fragment, i, margin) != KWI_TRIMMED) {
            depths->near[i] = kwi_min(depths->near[i], near);
            possible |= 1U << i;
        }
    }
    if (possible) {
        kwi_pixel_faces_add(kwi_canvas_faces(canvas, fragment->x, fragment->y),
                            canvas->visible->is_flat.items[setup->facet->surface] ? setup : NULL,
                            fragment->x, fragment->y, possible);
        const kwi_facet_point point = kwi_facet_fragment_centroid(setup, fragment, possible);
        const kwi_color_range range =
            kwi_facet_color_range(&work->shader, setup, &point, SHADING_RADIUS);
        for (int i = 0; i < KWI_SAMPLES; i++) {
            if (possible >> i & 1) {
                kwi_color_range_widen(&ranges_at(work, fragment->x, fragment->y)[i], &range);
            }
        }
    }
}

/* How much further a coarser grid can move a vertex: up to a step each way. GL promises 4 bits. */
static double further_snapping(const kwi_sample_grid *grid) {
    return sqrt(2) * kwi_max(ldexp(1, -grid->subpixel_bits) - 0x1p-8, 0);
}

static void bound_facet(void *user, const kwi_facet_setup *standard) {
    row_block *work = user;
    const kwi_sample_grid *grid = &work->whole->canvas->frame->sample_grid;
    kwi_facet_setup setup = *standard;
    setup.sample_places = grid->places;
    /* A float holds a far corner less well: to 5 roundings of 2^-24 of its distance. */
    const double margin =
        kwi_min(EDGE_ROUNDING + 3e-7 * (setup.lengths[0] + setup.lengths[1]), 0.125) +
        further_snapping(grid);
    work->shader.ready = false;
    work->depth_error = margin * kwi_facet_depth_slope(&setup);
    work->edge_error = margin;
    if (!work->whole->canvas->scene->surfaces.items[setup.facet->surface].translucent) {
        kwi_facet_scan(&setup, margin, 1, bound_fragment, work);
    } else if (work->gathering) {
        kwi_facet_scan(&setup, margin, 1, bound_layer, work);
    }
}

static void bound_facets(row_block *work) {
    const int *corner = work->whole->corner;
    const double top = work->area.low[1] + corner[1] - 1,
                 bottom = work->area.high[1] + corner[1] + 1;
    for (size_t i = 0; i < work->whole->facets->count; i++) {
        const kwi_facet_corner *given = work->whole->facets->items[i].corners;
        const double a = given[0].pixel[1], b = given[1].pixel[1], c = given[2].pixel[1];
        if (kwi_max(a, kwi_max(b, c)) < top || kwi_min(a, kwi_min(b, c)) > bottom) {
            continue;
        }
        kwi_facet facet = work->whole->facets->items[i];
        for (int axis = 0; axis < 2; axis++) {
            const double low = work->area.low[axis], high = work->area.high[axis];
            facet.area.low[axis] = (int)kwi_clamp(facet.area.low[axis] - corner[axis], low, high);
            facet.area.high[axis] = (int)kwi_clamp(facet.area.high[axis] - corner[axis], low, high);
            for (int k = 0; k < 3; k++) {
                facet.corners[k].pixel[axis] -= corner[axis];
            }
        }
        kwi_trim_classifier_add(&work->classifier, &facet);
    }
    kwi_trim_classifier_flush(&work->classifier);
}

/* Another block's rows are still being written, and so count as near. */
static bool may_be_nearer(const row_block *work, int x, int y, int sample, double limit) {
    return x < 0 || x >= work->area.high[0] || y < work->area.low[1] || y >= work->area.high[1] ||
           kwi_canvas_depths(work->whole->canvas, x, y)->near[sample] < limit;
}

/* A sample that may lie in a crack, with nearer ones on both sides, may take another's colour. */
static void allow_sealing(row_block *work, int x, int y, kwi_color_range ranges[KWI_SAMPLES]) {
    const kwi_canvas *canvas = work->whole->canvas;
    const kwi_pixel_depths *depths = kwi_canvas_depths(canvas, x, y);
    double nearest = INFINITY, sure = INFINITY, farthest = -INFINITY;
    kwi_color_range any = ranges[0];
    for (int i = 0; i < KWI_SAMPLES; i++) {
        nearest = kwi_min(nearest, depths->near[i]);
        sure = kwi_min(sure, depths->far[i]);
        farthest = kwi_max(farthest, depths->far[i]);
        kwi_color_range_widen(&any, &ranges[i]);
    }
    const double jump =
        2 * kwi_depth_bias(canvas->frame) * kwi_depth_of_pixel(canvas->frame, nearest);
    /* The renderer compares floats, so its threshold is taken as 0.9 to 1.1 times this one. */
    const double limit = kwi_max(sure + 1.1 * jump + 4e-6 * fabs(sure), (sure + farthest) / 2);
    for (int i = 0; i < KWI_SAMPLES && nearest < INFINITY; i++) {
        if (depths->far[i] >= nearest + 0.9 * jump &&
            ((may_be_nearer(work, x - 1, y, i, limit) && may_be_nearer(work, x + 1, y, i, limit)) ||
             (may_be_nearer(work, x, y - 1, i, limit) &&
              may_be_nearer(work, x, y + 1, i, limit)))) {
            ranges[i] = any;
        }
    }
}

static void add_background(kwi_color_range ranges[KWI_SAMPLES], const kwi_pixel_depths *depths,
                           const kwi_pixel_state *pixel) {
    const kwi_color_range background = kwi_color_range_of(pixel->blended);
    for (int i = 0; i < KWI_SAMPLES; i++) {
        if (depths->far[i] == INFINITY) {
            kwi_color_range_widen(&ranges[i], &background);
        }
    }
}

static void resolve(row_block *work, int x, int y, kwi_pixel_state *pixel) {
    const kwi_canvas *canvas = work->whole->canvas;
    const kwi_pixel_depths *depths = kwi_canvas_depths(canvas, x, y);
    kwi_color_range *ranges = ranges_at(work, x, y);
    const bool has_layers = kwi_layers_reach(&work->layers, x, y);
    if (has_layers) {
        add_background(ranges, depths, pixel);
        kwi_layers_blend(&work->layers, x, y, ranges);
    }
    if (canvas->seals) {
        allow_sealing(work, x, y, ranges);
    }
    if (!has_layers) {
        add_background(ranges, depths, pixel);
    }
    double middle[4] = {0}, reach[4] = {0};
    bool touched = has_layers;
    for (int i = 0; i < KWI_SAMPLES; i++) {
        touched |= depths->near[i] < INFINITY;
        for (int c = 0; c < 4; c++) {
            middle[c] += (ranges[i].high[c] + ranges[i].low[c]) / (2.0 * KWI_SAMPLES);
            reach[c] += (ranges[i].high[c] - ranges[i].low[c]) / (2.0 * KWI_SAMPLES);
        }
    }
    if (touched) {
        pixel->blended = (kw_color){(uint8_t)(middle[0] + 0.5), (uint8_t)(middle[1] + 0.5),
                                    (uint8_t)(middle[2] + 0.5), (uint8_t)(middle[3] + 0.5)};
        pixel->allowance = (float)(COLOR_ROUNDING + kwi_max(kwi_max(reach[0], reach[1]),
                                                            kwi_max(reach[2], reach[3])));
    }
}

static void bound_row_block(void *shared, size_t number) {
    job *whole = shared;
    const kwi_canvas *canvas = whole->canvas;
    const kwi_area area = kwi_row_block_area(canvas, number);
    const size_t width = (size_t)area.high[0], first = (size_t)area.low[1] * width;
    const size_t count = (size_t)area.high[1] * width - first;
    row_block *work = malloc(sizeof *work + count * sizeof *work->ranges);
    if (!work) {
        whole->out_of_memory = true;
        return;
    }
    *work = (row_block){whole, area,
                        .classifier = {canvas->scene,
                                       canvas->frame->surface_tolerance + EDGE_ROUNDING +
                                           further_snapping(&canvas->frame->sample_grid),
                                       .on_facet = bound_facet, .user = work},
                        .shader = {canvas->scene, canvas->frame, whole->mipmaps,
                                   .lighting = kwi_eye_lighting_of(canvas->scene, canvas->frame)},
                        .layers = {.canvas = canvas, .area = area}};
    for (size_t i = 0; i < count * KWI_SAMPLES; i++) {
        work->ranges[i / KWI_SAMPLES][i % KWI_SAMPLES] =
            (kwi_color_range){{255, 255, 255, 255}, {0}};
    }
    bool made = true;
    for (int pass = 0; pass < 2; pass++) {
        work->gathering = pass == 1;
        bound_facets(work);
        made &= kwi_reference_caps(canvas, area, bound_cap, work);
    }
    made &= kwi_trim_classifier_finish(&work->classifier);
    for (size_t i = first; i < first + count; i++) {
        resolve(work, (int)(i % width), (int)(i / width), &canvas->pixels[i]);
    }
    if (!kwi_layers_finish(&work->layers) || !made) {
        whole->out_of_memory = true;
    }
    free(work);
}

bool kwi_reference_color_bounds(const kwi_canvas *canvas, const kwi_mipmaps *mipmaps,
                                const kwi_facets *facets, const int corner[2]) {
    job whole = {canvas, mipmaps, facets, corner, false};
    kwi_parallel_for(kwi_row_block_count(canvas), canvas->frame->threads, bound_row_block, &whole);
    return !whole.out_of_memory;
}
