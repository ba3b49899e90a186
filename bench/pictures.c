#include "bench/pictures.h"

#include "bench/bench.h"

#include <knotwork/io.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    COLUMNS = 32,
    ROWS = 18,
    CELLS = COLUMNS * ROWS
};

void keep_picture(const char *workload, const char *name, const kw_image *picture) {
    if (settings.picture_folder) {
        char path[4096];
        snprintf(path, sizeof path, "%s/%s-%s.png", settings.picture_folder, workload, name);
        MUST(kw_image_save, picture, path);
    }
}

/* How far a pixel is from the background, which the first pixel shows. */
static int contrast_at(const kw_image *picture, int x, int y) {
    const kw_color pixel = picture->pixels[y * picture->width + x], background = picture->pixels[0];
    return abs(pixel.r - background.r) + abs(pixel.g - background.g) + abs(pixel.b - background.b);
}

typedef struct drawn_box {
    int left, top, width, height;
    double contrast; /* summed over it */
} drawn_box;

static drawn_box find_drawn_box(const kw_image *picture) {
    int left = picture->width, right = -1, top = picture->height, bottom = -1;
    double total = 0;
    for (int y = 0; y < picture->height; y++) {
        for (int x = 0; x < picture->width; x++) {
            if (contrast_at(picture, x, y) > 0) {
                left = x < left ? x : left;
                right = x > right ? x : right;
                top = y < top ? y : top;
                bottom = y;
                total += contrast_at(picture, x, y);
            }
        }
    }
    return total > 0 ? (drawn_box){left, top, right - left + 1, bottom - top + 1, total}
                     : (drawn_box){0};
}

double covered_fraction(const kw_image *picture) {
    const drawn_box box = find_drawn_box(picture);
    return (double)box.width * box.height / ((double)picture->width * picture->height);
}

/* Sums the contrast in a grid over the box, so that the cells' mean is 1. Returns the picture's. */
static double spread_contrast(const kw_image *picture, double cells[CELLS]) {
    const drawn_box box = find_drawn_box(picture);
    for (int y = 0; y < box.height; y++) {
        for (int x = 0; x < box.width; x++) {
            cells[y * ROWS / box.height * COLUMNS + x * COLUMNS / box.width] +=
                contrast_at(picture, box.left + x, box.top + y) * (CELLS / box.contrast);
        }
    }
    return box.contrast / ((double)box.width * box.height);
}

double compare_pictures(const char *workload, const char *peer, const kw_image *our_picture,
                        const kw_image *their_picture) {
    keep_picture(workload, "knotwork", our_picture);
    keep_picture(workload, peer, their_picture);
    double ours[CELLS] = {0}, theirs[CELLS] = {0};
    const double ratio =
        spread_contrast(their_picture, theirs) / spread_contrast(our_picture, ours);
    if (!(ratio > 0.7 && ratio < 1.4)) {
        give_up("%s: %s drew %.2f times knotwork's contrast", workload, peer, ratio);
    }
    for (int i = 0; i < CELLS; i++) {
        if (fabs(ours[i] - theirs[i]) > 0.1 + 0.25 * fmax(ours[i], theirs[i])) {
            give_up("%s: in cell (%d, %d) %s drew %.2f of the mean contrast, and knotwork %.2f",
                    workload, i % COLUMNS, i / COLUMNS, peer, theirs[i], ours[i]);
        }
    }
    return ratio;
}
