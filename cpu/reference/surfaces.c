#include "cpu/reference/surfaces.h"

#include "cpu/base/parallel.h"
#include "cpu/reference/shading.h"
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
    kw_color colors[][KWI_SAMPLES];
} row_block;

static void draw_fragment(void *user, const kwi_facet_setup *setup,
                          const kwi_facet_fragment *fragment) {
    row_block *work = user;
    const kwi_projection *projection = &work->canvas->frame->projection;
    double *depths = kwi_canvas_depths(work->canvas, fragment->x, fragment->y)->near;
    unsigned won = 0;
    for (int i = 0; i < KWI_SAMPLES; i++) {
        const double depth = fragment->depths[i];
        if (!(fragment->near >> i & 1) || !(depth < depths[i]) || depth < projection->nearest ||
            depth > projection->farthest) {
            continue;
        }
        if (!kwi_trim_classifier_keeps_all(&work->classifier)) {
            const kwi_facet_point point = kwi_facet_fragment_centroid(setup, fragment, 1U << i);
            if (kwi_trim_classify(&work->classifier, setup, &point) == KWI_TRIMMED) {
                continue;
            }
        }
        depths[i] = depth;
        won |= 1U << i;
    }
    if (won) {
        const kwi_facet_point point = kwi_facet_fragment_centroid(setup, fragment, won);
        const kw_color color = kwi_facet_color(&work->shader, setup, &point);
        const int place = (fragment->y - work->area.low[1]) * projection->width + fragment->x;
        for (int i = 0; i < KWI_SAMPLES; i++) {
            work->colors[place][i] = won >> i & 1 ? color : work->colors[place][i];
        }
    }
}

static void draw_facet(void *user, const kwi_facet_setup *setup) {
    row_block *work = user;
    work->shader.ready = false;
    kwi_facet_scan(setup, OVERLAP, 1, draw_fragment, work);
}

static void resolve(const kw_color colors[KWI_SAMPLES], kwi_pixel_depths *depths,
                    kwi_pixel_state *pixel) {
    int sums[4] = {2, 2, 2, 2};
    for (int i = 0; i < KWI_SAMPLES; i++) {
        const kw_color color = depths->near[i] < INFINITY ? colors[i] : pixel->blended;
        sums[0] += color.r;
        sums[1] += color.g;
        sums[2] += color.b;
        sums[3] += color.a;
        depths->far[i] = depths->near[i];
    }
    pixel->blended = (kw_color){(uint8_t)(sums[0] / 4), (uint8_t)(sums[1] / 4),
                                (uint8_t)(sums[2] / 4), (uint8_t)(sums[3] / 4)};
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
                        .shader = {canvas->scene, canvas->frame, .mipmaps = whole->mipmaps}};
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
    if (!kwi_trim_classifier_finish(&work->classifier)) {
        whole->out_of_memory = true;
    }
    for (size_t i = 0; i < count; i++) {
        resolve(work->colors[i], &canvas->depths[first + i], &canvas->pixels[first + i]);
    }
    free(work);
}

bool kwi_reference_surfaces(const kwi_canvas *canvas, const kwi_mipmaps *mipmaps) {
    job whole = {canvas, mipmaps, false};
    kwi_parallel_for(kwi_row_block_count(canvas), canvas->frame->threads, draw_row_block, &whole);
    return !whole.out_of_memory;
}
