/* The picture that a person expects of a drawing that another program made: seen square on, not
 * shrunk by a stray entity, and with nothing lost against the background. */
#ifndef KNOTWORK_PICTURE_H
#define KNOTWORK_PICTURE_H

#include <knotwork/scene.h>

KW_BEGIN_DECLS

typedef struct kw_fit_options {
    size_t size;
    bool all;                  /* the picture holds everything, however far off, and on no paper */
    bool is_page;              /* it is for kw_picture_save, where pixels cost nothing */
    kw_warning_fn *on_warning; /* told of what a span that the call chose leaves outside */
    void *user;
} kw_fit_options;
#define KW_FIT_OPTIONS_INIT KW_INIT(kw_fit_options)

/* Fills what the camera leaves unset, as kw_camera_fit does, except that:
 * - a sheet is seen from above, and its paper fills the image. By default that has 6 pixels a
 *   millimetre, which makes KW_DEFAULT_WIDTH 0.25 mm, but unless it is a page, 2560 a side at most;
 * - curves and fills that are nearly all in one plane are seen square on;
 * - if the whole scene would show as a few dots, the one that has most of it fills the image. */
KW_API kw_status kw_camera_fit_drawing(kw_camera *camera, const kw_scene *scene,
                                       const kw_fit_options *options, kw_error *error);

typedef struct kw_color_options {
    size_t size;
    kw_color background; /* what shows through it is taken for white */
    /* Strokes and ink take the default colour, and areas and surfaces the grey of their luminance.
     */
    bool monochrome;
} kw_color_options;
#define KW_COLOR_OPTIONS_INIT KW_INIT(kw_color_options)

/* Recolours each curve, hatch and fill of ink that would be lost against the background, and each
 * object that colours nothing else. White on white loses its colour, and so takes the default; the
 * rest get just dark or light enough to see. What lies on a fill that it shows against is kept. A
 * second call with the same options changes nothing. After a failure some colours may have changed.
 */
KW_API kw_status kw_scene_adapt_colors(kw_scene *scene, const kw_color_options *options,
                                       kw_error *error);

KW_END_DECLS
#endif
