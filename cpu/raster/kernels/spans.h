/* Lists the spans that may have a sample of a triangle. */
#ifndef KNOTWORK_RASTER_KERNELS_SPANS_H
#define KNOTWORK_RASTER_KERNELS_SPANS_H

#include "cpu/raster/kernels/triangles.h"

/* Adds the first `count` of them, or all, and draws the list if that fills it. */
INLINE void add_spans(const tile *at, const placed_mesh *mesh, ints spans, int count,
                      span_list *list) {
    store_pixels(list->spans + list->count, (pixels)spans);
    list->count += lesser_int(count, LANES);
    if (list->count >= MOST_SPANS) {
        draw_spans(at, mesh, list);
    }
}

/* For a lane of rows of spans, the first pixel that may have a sample inside all three edges,
 * counted from the box's left side; and how many spans reach from there to the last. */
INLINE void bound_rows(const triangle *shape, kwi_rectangle box, int top, ints *starts,
                       ints *counts) {
    const float half_height = 0.5F * (SPAN_HEIGHT - 1);
    const floats down = lane_numbers() * SPAN_HEIGHT + ((float)top + half_height);
    const float first = (float)box.left, width = (float)(box.right - box.left);
    floats left = {0}, right = splat(width);
    UNROLL
    for (int i = 0; i < 3; i++) {
        const floats a = OWN(shape, a[i]), b = OWN(shape, b[i]);
        const floats spare = (SAMPLE_REACH + 0.02F) * magnitude(a) +
                             (SAMPLE_REACH + 0.02F + half_height) * magnitude(b);
        const floats past = (1 - first) - (multiply_add(b, down, OWN(shape, c[i])) + spare) / a;
        left = choose(a > 0, greater(past, left), left);
        right = choose(a < 0, lesser(past, right), right);
    }
    *starts = to_ints(lesser(left, splat(width)));
    *counts =
        (ints)((pixels)(to_ints(greater(right, to_floats(*starts))) - *starts + (SPAN_WIDTH - 1)) /
               SPAN_WIDTH);
}

/* `number` is the triangle's, among the mesh's lanes. */
INLINE void list_spans(const tile *at, const placed_mesh *mesh, int number, kwi_rectangle box,
                       span_list *list) {
    const ints lanes = to_ints(lane_numbers());
    const triangle shape = triangle_of(mesh, number);
    for (int top = box.top; top < box.bottom; top += LANES * SPAN_HEIGHT) {
        ints firsts = span_at(number, box.left, top) + (lanes * SPAN_HEIGHT << SPAN_Y_SHIFT);
        const int rows = lesser_int(divide_up(box.bottom - top, SPAN_HEIGHT), LANES);
        if (box.right - box.left <= SPAN_WIDTH) {
            add_spans(at, mesh, firsts, rows, list);
            continue;
        }
        ints starts, counts;
        bound_rows(&shape, box, top, &starts, &counts);
        firsts += starts << SPAN_X_SHIFT;
        if (!any((counts != 1) & (lanes < rows))) { /* a sliver that stands upright */
            add_spans(at, mesh, firsts, rows, list);
            continue;
        }
        for (int row = 0; row < rows; row++) {
            ints spans = firsts[row] + (lanes * SPAN_WIDTH << SPAN_X_SHIFT);
            int count = counts[row];
            do {
                add_spans(at, mesh, spans, count, list);
                spans += LANES * SPAN_WIDTH << SPAN_X_SHIFT;
                count -= LANES;
            } while (count > 0);
        }
    }
}

#endif
