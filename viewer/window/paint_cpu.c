/* A pixel belongs to a shape if its centre is inside, or on a top or a left side, as in OpenGL. */
#include "viewer/window/paint_cpu.h"

#include <math.h>
#include <string.h>

typedef struct canvas {
    const kw_pixel_buffer *buffer;
    int left, top, right, bottom; /* of the clip */
} canvas;

static uint8_t *pixel_at(const kw_pixel_buffer *buffer, int x, int y) {
    return (uint8_t *)buffer->pixels + y * buffer->stride + (ptrdiff_t)x * 4;
}

static void blend(uint8_t *pixel, kw_color color, unsigned alpha) {
    const uint8_t over[4] = {color.b, color.g, color.r, 255};
    for (int c = 0; c < 4; c++) {
        pixel[c] = (uint8_t)((over[c] * alpha + pixel[c] * (255 - alpha) + 127) / 255);
    }
}

static void fill_span(const canvas *on, int y, int from, int to, kw_color color) {
    uint8_t *pixel = pixel_at(on->buffer, from, y);
    const uint8_t solid[4] = {color.b, color.g, color.r, 255};
    for (ptrdiff_t i = 0; color.a == 255 && i < to - from; i++) {
        memcpy(pixel + 4 * i, solid, sizeof solid);
    }
    for (ptrdiff_t i = 0; color.a < 255 && i < to - from; i++) {
        blend(pixel + 4 * i, color, color.a);
    }
}

/* The first pixel whose centre is at or after a coordinate, kept to a range. */
static int first_pixel(float at, int low, int high) {
    return (int)ceilf(fminf(fmaxf(at - 0.5F, (float)low), (float)high));
}

static void paint_letter(const canvas *on, const panel_mesh *mesh, const panel_vertex *low,
                         const panel_vertex *high) {
    const int left = first_pixel(low->x, on->left, on->right);
    const int right = first_pixel(high->x, on->left, on->right);
    const int bottom = first_pixel(high->y, on->top, on->bottom);
    /* From a pixel to its texel. */
    const int across = (int)floorf(low->u * (float)mesh->atlas_width - low->x + 0.5F);
    const int down = (int)floorf(low->v * (float)mesh->atlas_height - low->y + 0.5F);
    for (int y = first_pixel(low->y, on->top, on->bottom); y < bottom; y++) {
        for (int x = left; x < right; x++) {
            const int u = x + across, v = y + down;
            const bool inside = u >= 0 && u < mesh->atlas_width && v >= 0 && v < mesh->atlas_height;
            const unsigned coverage = inside ? mesh->atlas[v * mesh->atlas_width + u] : 0;
            if (coverage > 0) {
                blend(pixel_at(on->buffer, x, y), low->color, coverage * low->color.a / 255);
            }
        }
    }
}

/* Both triangles at a side give it from top to bottom, and so agree on every pixel. */
static float side_at(const panel_vertex *top, const panel_vertex *bottom, float y) {
    return top->x + (y - top->y) * (bottom->x - top->x) / (bottom->y - top->y);
}

static void order(const panel_vertex **upper, const panel_vertex **lower) {
    if ((*upper)->y > (*lower)->y) {
        const panel_vertex *other = *upper;
        *upper = *lower;
        *lower = other;
    }
}

static void paint_triangle(const canvas *on, const panel_vertex *a, const panel_vertex *b,
                           const panel_vertex *c) {
    order(&a, &b);
    order(&b, &c);
    order(&a, &b);
    const float area = (b->x - a->x) * (c->y - a->y) - (c->x - a->x) * (b->y - a->y);
    const float to_b = (float)(b->color.a - a->color.a), to_c = (float)(c->color.a - a->color.a);
    const int bottom = area != 0 ? first_pixel(c->y, on->top, on->bottom) : on->top;
    for (int row = first_pixel(a->y, on->top, on->bottom); row < bottom; row++) {
        const float y = (float)row + 0.5F;
        const float one = side_at(a, c, y), other = y < b->y ? side_at(a, b, y) : side_at(b, c, y);
        const int from = first_pixel(fminf(one, other), on->left, on->right);
        const int to = first_pixel(fmaxf(one, other), on->left, on->right);
        if (to_b == 0 && to_c == 0) {
            fill_span(on, row, from, to, a->color);
            continue;
        }
        for (int column = from; column < to; column++) {
            const float dx = (float)column + 0.5F - a->x, dy = y - a->y;
            const float alpha =
                (float)a->color.a + (to_b * (dx * (c->y - a->y) - dy * (c->x - a->x)) +
                                     to_c * (dy * (b->x - a->x) - dx * (b->y - a->y))) /
                                        area;
            blend(pixel_at(on->buffer, column, row), a->color,
                  (unsigned)fminf(fmaxf(alpha + 0.5F, 0), 255));
        }
    }
}

void cpu_paint(const kw_pixel_buffer *buffer, const panel_mesh *mesh) {
    for (size_t i = 0; i < mesh->batch_count; i++) {
        const panel_batch *batch = &mesh->batches[i];
        const editor_rect clip = batch->clip;
        const int right = clip.x + clip.width, bottom = clip.y + clip.height;
        const canvas on = {buffer, clip.x, clip.y, right < buffer->width ? right : buffer->width,
                           bottom < buffer->height ? bottom : buffer->height};
        for (size_t k = 0; k + 3 <= batch->index_count && on.left < on.right; k += 3) {
            const panel_vertex *a = &batch->vertices[batch->indexes[k]];
            const panel_vertex *c = &batch->vertices[batch->indexes[k + 2]];
            if (a->u != c->u) { /* a letter's first triangle has both ends of its diagonal */
                paint_letter(&on, mesh, a, c);
                k += 3;
            } else {
                paint_triangle(&on, a, &batch->vertices[batch->indexes[k + 1]], c);
            }
        }
    }
}

void cpu_paint_image(const kw_pixel_buffer *buffer, const kw_image *image) {
    const kw_color *color = image->pixels;
    for (int y = 0; y < image->height; y++) {
        for (int x = 0; x < image->width; x++, color++) {
            blend(pixel_at(buffer, x, y), *color, color->a);
        }
    }
}
