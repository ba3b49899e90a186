/* A stroke is drawn a little toward the eye, so that an edge does not fight with its own face. If
 * its centre line is in sight, its flanks come further forward, or a steep face would cut them. */
#include "cpu/reference/occlusion.h"

#define FLANK_SLOPE 8.0

typedef enum outlook {
    LIKELY,
    AT_WORST,
    AT_BEST
} outlook;

/* Whether the surfaces leave `depth` in sight at one sample of the pixels within `play` pixels of a
 * place. */
static bool clear_at(const kwi_canvas *canvas, const double place[2], int sample, double play,
                     double depth, outlook hope) {
    const int sizes[2] = {canvas->frame->projection.width, canvas->frame->projection.height};
    int low[2], high[2];
    for (int axis = 0; axis < 2; axis++) {
        if (hope != LIKELY && (place[axis] - play < 0 || place[axis] + play >= sizes[axis])) {
            return hope == AT_BEST;
        }
        low[axis] = (int)kwi_clamp(place[axis] - play, 0, sizes[axis] - 1);
        high[axis] = (int)kwi_clamp(place[axis] + play, 0, sizes[axis] - 1);
    }
    for (int y = low[1]; y <= high[1]; y++) {
        for (int x = low[0]; x <= high[0]; x++) {
            const kwi_pixel_depths *depths = kwi_canvas_depths(canvas, x, y);
            if (hope == AT_WORST ? depths->near[sample] < depth : depths->far[sample] >= depth) {
                return hope != AT_WORST;
            }
        }
    }
    return hope == AT_WORST;
}

static bool centre_shows(const kwi_canvas *canvas, const double centre[2], double play,
                         double depth, outlook hope) {
    if (play > 4) { /* too many pixels to ask */
        return hope == AT_BEST;
    }
    for (int i = 0; i < 4; i++) {
        const double place[2] = {centre[0] + (i % 2 ? 1 : -1), centre[1] + (i / 2 ? 1 : -1)};
        if (clear_at(canvas, place, i, play, depth, hope) &&
            clear_at(canvas, place, i ^ 1, play, depth, hope)) {
            return true;
        }
    }
    return false;
}

static double share_behind(const double depths[KWI_SAMPLES], double depth) {
    int count = 0;
    for (int i = 0; i < KWI_SAMPLES; i++) {
        count += depths[i] >= depth;
    }
    return (double)count / KWI_SAMPLES;
}

kwi_showing kwi_stroke_showing(const kwi_canvas *canvas, const kwi_chord *chord, int x, int y,
                               double along, double distance) {
    const double *a = chord->ends[0], *b = chord->ends[1];
    const double centre[2] = {a[0] + along * (b[0] - a[0]), a[1] + along * (b[1] - a[1])};
    const double rise = chord->depths[1] - chord->depths[0], own = chord->depths[0] + along * rise;
    const double unit = kwi_depth_of_pixel(canvas->frame, own), play = canvas->play;
    const double bias =
        unit * kwi_depth_bias(canvas->frame) + (play > 0 ? 0 : kwi_depth_play(canvas, own));
    /* Another chord of a right drawing has its nearest point up to so far along the curve. */
    const double slide = 2 * (distance + play);
    const double doubt = slide * fabs(rise) / (kwi_length2(b[0] - a[0], b[1] - a[1]) + 1e-9) +
                         unit * (canvas->frame->surface_tolerance + play) +
                         kwi_depth_play(canvas, own);
    const kwi_pixel_depths *depths = kwi_canvas_depths(canvas, x, y);
    double shares[3];
    for (int hope = LIKELY; hope <= (play > 0 ? AT_BEST : LIKELY); hope++) {
        const double sign = hope == LIKELY ? 0 : hope == AT_WORST ? 1 : -1;
        const double depth = own - bias + sign * doubt;
        const double flank = FLANK_SLOPE * unit * (distance + 1.5 - sign * play);
        const double *surfaces = hope == AT_WORST ? depths->near : depths->far;
        const double forward = share_behind(surfaces, depth - flank);
        shares[hope] = share_behind(surfaces, depth);
        shares[hope] *= shares[hope] > 1.0 / KWI_SAMPLES; /* one may show through a crack */
        if (forward > shares[hope] &&
            centre_shows(canvas, centre, fabs(sign) * (distance + play), depth, (outlook)hope)) {
            shares[hope] = forward;
        }
    }
    return (kwi_showing){shares[LIKELY], shares[play > 0 ? AT_WORST : LIKELY],
                         shares[play > 0 ? AT_BEST : LIKELY]};
}
