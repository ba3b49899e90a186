/* What shows against what, by the relative luminance and the contrast ratio of WCAG 2. */
#ifndef KNOTWORK_SCENE_PICTURE_CONTRAST_H
#define KNOTWORK_SCENE_PICTURE_CONTRAST_H

#include <knotwork/core.h>

/* That of AutoCAD's light grey on white, which drafters use for what is meant to be faint. */
#define KWI_LEAST_CONTRAST 1.8

/* Under this, two colours pass for one. */
#define KWI_NO_CONTRAST 1.2

/* From 1 to 21. Alpha does not count. */
double kwi_contrast(kw_color a, kw_color b);

/* Of the same luminance and alpha. */
kw_color kwi_grey_of(kw_color color);

/* `below` must be opaque. */
kw_color kwi_color_over(kw_color top, kw_color below);

/* The first mix of `color` toward `ink` that has the least contrast with the background. */
kw_color kwi_mix_until_legible(kw_color color, kw_color ink, kw_color background);

#endif
