#include "cpu/reference/layers.h"

enum {
    /* Of one sample. Bounds have several fragments for a layer, where facets meet. */
    MOST_FRAGMENTS = 4 * KW_TRANSLUCENT_LAYERS
};

/* Of 255: what a renderer's rounding to 8 bits adds for each layer, in storing it and in blending.
 */
#define LAYER_ROUNDING 1.0F

/* Fragments whose depths overlap. A correct drawing has them in any order, or only one of them. */
typedef struct layer {
    kwi_color_range color;
    float opacities[2]; /* the least and the most, from 0 to 1 */
} layer;

static size_t first_sample(const kwi_layers *layers, int x, int y) {
    return KWI_SAMPLES *
           ((size_t)(y - layers->area.low[1]) * (size_t)layers->area.high[0] + (size_t)x);
}

static kwi_layer_fragment *fragment_at(const kwi_layers *layers, uint32_t link) {
    return &layers->fragments.items[link - 1];
}

void kwi_layers_add(kwi_layers *layers, int x, int y, int sample, kwi_layer_fragment fragment,
                    double overlap) {
    if (!layers->firsts) {
        layers->firsts = calloc(first_sample(layers, 0, layers->area.high[1]), sizeof(uint32_t));
    }
    if (!layers->firsts || !KWI_RESERVE(layers->fragments, layers->fragments.count + 1)) {
        layers->out_of_memory = true;
        return;
    }
    uint32_t *place = &layers->firsts[first_sample(layers, x, y) + (size_t)sample], *last = place;
    int count = 0;
    for (uint32_t *link = place; *link; link = &fragment_at(layers, *link)->next, count++) {
        kwi_layer_fragment *other = fragment_at(layers, *link);
        const double apart = fabs(other->depths[0] - fragment.depths[0]);
        if (layers->canvas->tolerance == 0 &&
            apart <= (other->surface == fragment.surface ? overlap : fragment.gap)) {
            return;
        }
        place = other->depths[0] <= fragment.depths[0] ? &other->next : place;
        last = link;
    }
    uint32_t slot = (uint32_t)layers->fragments.count + 1;
    if (count < MOST_FRAGMENTS) {
        layers->fragments.count++;
    } else if (*place) { /* the furthest makes room */
        slot = *last;
        *last = 0;
    } else {
        return;
    }
    fragment.next = *place;
    *fragment_at(layers, slot) = fragment;
    *place = slot;
}

bool kwi_layers_reach(const kwi_layers *layers, int x, int y) {
    const uint32_t *firsts = layers->firsts ? layers->firsts + first_sample(layers, x, y) : NULL;
    return firsts && (firsts[0] | firsts[1] | firsts[2] | firsts[3]) != 0;
}

/* One sample's list, on its way from near to far. */
typedef struct walk {
    const kwi_layers *layers;
    uint32_t link;
    double opaque[2];  /* bounds on the depth of the nearest opaque surface */
    double nearest[2]; /* and on that of the nearest translucent one so far */
    int fewest, most;  /* layers so far */
    int fragments_seen;
} walk;

/* False if no more can show. */
static bool take_layer(walk *at, layer *taken) {
    const bool is_picture = at->layers->canvas->tolerance == 0,
               may_be_too_far = at->most >= KW_TRANSLUCENT_LAYERS;
    double end = -INFINITY;
    bool is_sure = false;
    *taken = (layer){{{255, 255, 255, 255}, {0}}, {0, 0}};
    for (int members = 0; at->link && at->fewest < KW_TRANSLUCENT_LAYERS; at->fragments_seen++) {
        const kwi_layer_fragment *next = fragment_at(at->layers, at->link);
        if (members > 0 && next->depths[0] > end) {
            break;
        }
        at->link = next->next;
        if (next->depths[0] - next->gap > at->opaque[1]) {
            continue;
        }
        members++;
        at->most++;
        end = kwi_max(end, next->depths[1]);
        at->nearest[0] = kwi_min(at->nearest[0], next->depths[0]);
        if (is_picture ||
            (next->is_sure && next->depths[1] < at->opaque[0] && next->color.low[3] >= 1)) {
            is_sure = true;
            at->nearest[1] = kwi_min(at->nearest[1], next->depths[1]);
        }
        kwi_color_range_widen(&taken->color, &next->color);
        taken->opacities[1] += (1 - taken->opacities[1]) * next->color.high[3] / 255;
    }
    at->fewest += is_sure;
    taken->opacities[0] = is_sure && !may_be_too_far ? taken->color.low[3] / 255 : 0;
    return end > -INFINITY;
}

/* The result is linear in the opacity, so it is extreme at one end of that. */
static void blend_over(const layer *over, float rounding, kwi_color_range *under) {
    for (int c = 0; c < 4; c++) {
        const float low = c < 3 ? over->color.low[c] : 255,
                    high = c < 3 ? over->color.high[c] : 255;
        under->low[c] += (low - under->low[c]) * over->opacities[low < under->low[c]] - rounding;
        under->high[c] +=
            (high - under->high[c]) * over->opacities[high > under->high[c]] + rounding;
        under->low[c] = (float)kwi_max(under->low[c], 0);
        under->high[c] = (float)kwi_min(under->high[c], 255);
    }
}

void kwi_layers_blend(const kwi_layers *layers, int x, int y, kwi_color_range colors[KWI_SAMPLES]) {
    const kwi_canvas *canvas = layers->canvas;
    const kwi_pixel_depths *opaque = kwi_canvas_depths(canvas, x, y);
    kwi_pixel_depths *veil = kwi_canvas_depths(canvas->veil, x, y);
    float *opacities = kwi_veil_opacities(canvas->veil, x, y);
    const float rounding = canvas->tolerance > 0 ? LAYER_ROUNDING : 0;
    for (int i = 0; i < KWI_SAMPLES; i++) {
        walk at = {layers,
                   layers->firsts[first_sample(layers, x, y) + (size_t)i],
                   {opaque->near[i], opaque->far[i]},
                   .nearest = {INFINITY, INFINITY}};
        layer stack[MOST_FRAGMENTS + 1];
        int count = 0;
        while (take_layer(&at, &stack[count])) {
            count++;
        }
        if (at.fragments_seen == MOST_FRAGMENTS && at.fewest < KW_TRANSLUCENT_LAYERS &&
            canvas->tolerance > 0) { /* some were left out */
            stack[count++] = (layer){{{0}, {255, 255, 255, 255}}, {0, 1}};
        }
        kwi_color_range alone = {{0}, {0}};
        while (count-- > 0) {
            blend_over(&stack[count], rounding, &colors[i]);
            blend_over(&stack[count], rounding, &alone);
        }
        veil->near[i] = at.nearest[0];
        veil->far[i] = at.nearest[1];
        opacities[0] += alone.low[3] / (255 * KWI_SAMPLES);
        opacities[1] += alone.high[3] / (255 * KWI_SAMPLES);
    }
}

bool kwi_layers_finish(kwi_layers *layers) {
    free(layers->firsts);
    KWI_RELEASE(layers->fragments);
    return !layers->out_of_memory;
}
