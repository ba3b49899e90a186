/* A plot's frame: its scales, grid, numbers and knots. */
#ifndef KNOTWORK_CLI_PLOT_AXES_H
#define KNOTWORK_CLI_PLOT_AXES_H

#include "cli/plot/canvas.h"

#include <knotwork/basis.h>

/* Maps the values from `low` to `high` onto the pixels from `start` to `end`. */
typedef struct axis {
    double low, high, start, end;
} axis;

static inline double pixel_of(axis scale, double value) {
    return scale.start + (value - scale.low) / (scale.high - scale.low) * (scale.end - scale.start);
}

void draw_axes(canvas *page, axis x, axis y, const kw_basis *basis, int derivative);

#endif
