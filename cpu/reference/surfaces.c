#include "cpu/reference/surfaces.h"

#include "cpu/base/parallel.h"
#include "cpu/reference/caps.h"
#include "cpu/reference/layers.h"
#include "cpu/reference/surface_sampler.h"
#include "cpu/reference/trim.h"

#include <stdatomic.h>

/* Facets overlap by this many pixels, since two spans round their common border differently. */
#define OVERLAP 1e-3
/* In pixels: half the spacing of the samples' rows, so finer facets would change few samples. */
#define FACET_TOLERANCE 0.125

typedef struct job {
    const kwi_canvas *canvas;
    const kwi_mipmaps *mipmaps;
    atomic_bool out_of_memory;
} job;

typedef struct row_block {
    const kwi_canvas *canvas;
    kwi_area area;
    kwi_trim_classifier classifier;
    kwi_facet_shader shader;
    kwi_layers layers;
    kw_color colors[][KWI_SAMPLES];
} row_block;

static kw_color *colors_at(row_block *work, int x, int y) {
    return work->colors[(y - work->area.low[1]) * work->area.high[0] + x];
}

static kw_color rounded(const float channels[4]) {
    return (kw_color){(uint8_t)(channels[0] + 0.5F), (uint8_t)(channels[1] + 0.5F),
                      (uint8_t)(channels[2] + 0.5F), (uint8_t)(channels[3] + 0.5F)};
}

static bool is_there(const row_block *work, const kwi_facet_setup *setup,
                     const kwi_facet_fragment *fragment, int sample) {
    const kwi_projection *projection = &work->canvas->frame->projection;
    double place[4];
    kwi_sample_place(work->canvas, setup->sample_places[sample], fragment->x, fragment->y,
                     fragment->depths[sample], place);
    if (place[2] < projection->nearest || place[2] > projection->farthest ||
        kwi_sections_margin(&work->canvas->sections, place) < 0) {
        return false;
    }
    if (kwi_trim_classifier_keeps_all(&work->classifier)) {
        return true;
    }
    const kwi_facet_point point = kwi_facet_fragment_centroid(setup, fragment, 1U << sample);
    return kwi_trim_classify(&work->classifier, setup, &point) != KWI_TRIMMED;
}

static void add_layer(row_block *work, int x, int y, int sample, double slope,
                      kwi_layer_fragment layer) {
    const double depth = layer.depths[1] = layer.depths[0];
    layer.gap = kwi_layer_gap(work->canvas, depth, slope);
    if (layer.color.low[3] >= 0.5F) {
        kwi_layers_add(&work->layers, x, y, sample, layer,
                       layer.surface == UINT32_MAX
                           ? 0
                           : 2 * FACET_TOLERANCE *
                                 (kwi_depth_of_pixel(work->canvas->frame, depth) + slope));
    }
}

static void draw_fragment(void *user, const kwi_facet_setup *setup,
                          const kwi_facet_fragment *fragment) {
    row_block *work = user;
    const bool translucent = work->canvas->scene->surfaces.items[setup->facet->surface].translucent;
    double *depths = kwi_canvas_depths(work->canvas, fragment->x, fragment->y)->near;
    unsigned won = 0;
    for (int i = 0; i < KWI_SAMPLES; i++) {
        won |= (unsigned)(fragment->near >> i & 1 &&
                          (translucent || fragment->depths[i] < depths[i]) &&
                          is_there(work, setup, fragment, i))
               << i;
    }
    if (!won) {
        return;
    }
    if (!translucent) {
        kwi_pixel_faces *faces = kwi_canvas_faces(work->canvas, fragment->x, fragment->y);
        const bool is_flat = work->canvas->visible->is_flat.items[setup->facet->surface];
        kwi_pixel_faces_cover(faces, won);
        kwi_pixel_faces_add(faces, is_flat ? setup : NULL, fragment->x, fragment->y, won);
    }
    const kwi_facet_point point = kwi_facet_fragment_centroid(setup, fragment, won);
    const kwi_color_range color = kwi_facet_color_range(&work->shader, setup, &point, 0);
    for (int i = 0; i < KWI_SAMPLES; i++) {
        if (won >> i & 1 && translucent) {
            add_layer(work, fragment->x, fragment->y, i, kwi_facet_depth_slope(setup),
                      (kwi_layer_fragment){
                          {fragment->depths[i]}, color, .surface = setup->facet->surface});
        } else if (won >> i & 1) {
            depths[i] = fragment->depths[i];
            colors_at(work, fragment->x, fragment->y)[i] = rounded(color.low);
        }
    }
}

static void draw_cap(void *user, const kwi_cap_sample *cap) {
    row_block *work = user;
    double *depth = &kwi_canvas_depths(work->canvas, cap->x, cap->y)->near[cap->sample];
    if (cap->color.low[3] < 255) {
        add_layer(work, cap->x, cap->y, cap->sample, cap->slope,
                  (kwi_layer_fragment){{cap->depths[0]}, cap->color, .surface = UINT32_MAX});
    } else if (cap->depths[0] < *depth) {
        *depth = cap->depths[0];
        colors_at(work, cap->x, cap->y)[cap->sample] = rounded(cap->color.low);
    }
}

static void draw_facet(void *user, const kwi_facet_setup *setup) {
    row_block *work = user;
    work->shader.ready = false;
    kwi_facet_scan(setup, OVERLAP, 1, draw_fragment, work);
}

static void resolve(row_block *work, int x, int y, kwi_pixel_state *pixel) {
    kwi_pixel_depths *depths = kwi_canvas_depths(work->canvas, x, y);
    kwi_color_range colors[KWI_SAMPLES];
    for (int i = 0; i < KWI_SAMPLES; i++) {
        colors[i] = kwi_color_range_of(depths->near[i] < INFINITY ? colors_at(work, x, y)[i]
                                                                  : pixel->blended);
        depths->far[i] = depths->near[i];
    }
    if (kwi_layers_reach(&work->layers, x, y)) {
        kwi_layers_blend(&work->layers, x, y, colors);
    }
    float mean[4] = {0};
    for (int i = 0; i < 4 * KWI_SAMPLES; i++) {
        mean[i % 4] += colors[i / 4].low[i % 4] / KWI_SAMPLES;
    }
    pixel->blended = rounded(mean);
}

static void draw_row_block(void *shared, size_t number) {
    job *whole = shared;
    const kwi_canvas *canvas = whole->canvas;
    const kwi_area area = kwi_row_block_area(canvas, number);
    const size_t width = (size_t)area.high[0], first = (size_t)area.low[1] * width;
    const size_t count = (size_t)area.high[1] * width - first;
    row_block *work = calloc(1, sizeof *work + count * sizeof *work->colors);
    if (!work) {
        whole->out_of_memory = true;
        return;
    }
    *work = (row_block){canvas, area,
                        .classifier = {canvas->scene, .on_facet = draw_facet, .user = work},
                        .shader = {canvas->scene, canvas->frame, whole->mipmaps,
                                   .lighting = kwi_eye_lighting_of(canvas->scene, canvas->frame)},
                        .layers = {.canvas = canvas, .area = area}};
    bool made = kwi_reference_caps(canvas, area, draw_cap, work);
    const kwi_surface_sampler sampler = {
        .scene = canvas->scene,
        .frame = canvas->frame,
        .area = area,
        .tolerance = kwi_min(canvas->frame->surface_tolerance, FACET_TOLERANCE),
        .on_facet = kwi_trim_classifier_add,
        .user = &work->classifier};
    for (size_t i = 0; i < canvas->scene->surfaces.count; i++) {
        kwi_sample_surface(&sampler, i);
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

bool kwi_reference_surfaces(const kwi_canvas *canvas, const kwi_mipmaps *mipmaps) {
    job whole = {canvas, mipmaps, false};
    kwi_parallel_for(kwi_row_block_count(canvas), canvas->frame->threads, draw_row_block, &whole);
    return !whole.out_of_memory;
}
