/* A scene whose units are pixels, y up: lines and lettering for plots. */
#ifndef KNOTWORK_CLI_PLOT_CANVAS_H
#define KNOTWORK_CLI_PLOT_CANVAS_H

#include <knotwork/scene.h>

/* After a failure, which `status` keeps, nothing more is drawn. */
typedef struct canvas {
    kw_scene *scene;
    kw_status status;
    kw_error error;
} canvas;

kw_curve_style stroke_style(kw_color color, double width);

void canvas_curve(canvas *page, const kw_curve_desc *desc, kw_curve_style style);
void canvas_line(canvas *page, double x0, double y0, double x1, double y1, kw_curve_style style);

/* `size` is the height of a digit. The font has only what numbers and the plots' labels need. */
double text_width(const char *text, double size);

/* Centres the text on x, with its baseline at y. */
void canvas_text(canvas *page, const char *text, double x, double y, double size, kw_color color);

#endif
