/* Checks that a side drew the whole picture. A pixel's contrast is its distance from the background
 * colour, and a picture's is the mean of that over the box around what is drawn. */
#ifndef KNOTWORK_BENCH_PICTURES_H
#define KNOTWORK_BENCH_PICTURES_H

#include <knotwork/core.h>

/* Their contrast as a multiple of ours. Gives up if it is far from 1, or if any part of the picture
 * has much less or more than its share. Margins and the colour of the background do not count. */
double compare_pictures(const char *workload, const char *peer, const kw_image *our_picture,
                        const kw_image *their_picture);

/* The box around what is drawn, as a fraction of the picture. */
double covered_fraction(const kw_image *picture);

/* This and compare_pictures save pictures, if the settings name a folder for them. */
void keep_picture(const char *workload, const char *name, const kw_image *picture);

#endif
