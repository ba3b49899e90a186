#include "cli/plot/canvas.h"

#include <assert.h>
#include <string.h>

/* A glyph is strokes with spaces between them. A stroke is L for straight lines or S for a clamped
 * quadratic B-spline, and then its control points as pairs of characters, counted from '0'. A digit
 * is 6 wide and 10 (':') high. */
static const char *const glyphs[128] = {
    ['0'] = "S3:0:05003060656:3:",
    ['1'] = "L183:30 L1050",
    ['2'] = "S081:5:6755 L550060",
    ['3'] = "S092:6:6626 S2666601001",
    ['4'] = "L505:0363",
    ['5'] = "L6:1:05 S052767601001",
    ['6'] = "S5:1:050060662604",
    ['7'] = "L0:6:20",
    ['8'] = "S36060:6:6636 S350500606535",
    ['9'] = "S1050656:0:044466",
    ['-'] = "L1454",
    ['+'] = "L0464 L3137",
    ['.'] = "L1011",
    [','] = "L110/",
    ['N'] = "L000:606:",
    ['a'] = "S065754 L5450 S5404003052",
    ['d'] = "L5:50 S554707004052",
    ['e'] = "L0454 S545707002051",
    ['g'] = "S555707015153 S57525-1-0.",
    ['i'] = "L1017 L191:",
    ['r'] = "L0007 S041747",
    ['t'] = "S19131040 L0747",
    ['u'] = "S0703004053 L5750",
    ['v'] = "L073067",
    ['x'] = "L1157 L1751",
};

static const char *glyph_of(char letter) {
    const char *glyph = glyphs[(unsigned char)letter % 128];
    return glyph ? glyph : "";
}

static double advance_of(char letter) {
    return strchr(".,i", letter)     ? 4.5
           : strchr("rt ", letter)   ? 6
           : strchr("adegu", letter) ? 7.5
                                     : 8.5;
}

kw_curve_style stroke_style(kw_color color, double width) {
    return (kw_curve_style){
        .size = sizeof(kw_curve_style), .has_color = true, .color = color, .width = width};
}

void canvas_curve(canvas *page, const kw_curve_desc *desc, kw_curve_style style) {
    kw_curve *curve = NULL;
    if (page->status == KW_OK) {
        page->status = kw_curve_create(desc, &curve, &page->error);
    }
    if (page->status == KW_OK) {
        page->status = kw_scene_add_curve(page->scene, curve, &style, &page->error);
    }
    kw_curve_destroy(curve);
}

static void add_stroke(canvas *page, int degree, const double *points, size_t count,
                       kw_curve_style style) {
    const kw_curve_desc desc = {.size = sizeof desc,
                                .degree = degree,
                                .dimension = 2,
                                .point_count = count,
                                .points = points};
    canvas_curve(page, &desc, style);
}

void canvas_line(canvas *page, double x0, double y0, double x1, double y1, kw_curve_style style) {
    add_stroke(page, 1, (const double[]){x0, y0, x1, y1}, 2, style);
}

double text_width(const char *text, double size) {
    double width = -2.5; /* no space follows the last letter */
    for (; *text; text++) {
        width += advance_of(*text);
    }
    return width * size / 10;
}

void canvas_text(canvas *page, const char *text, double x, double y, double size, kw_color color) {
    const double unit = size / 10;
    x -= text_width(text, size) / 2;
    for (; *text; text++) {
        for (const char *at = glyph_of(*text); *at; at += *at == ' ') {
            const int degree = *at++ == 'S' ? 2 : 1;
            double points[32]; /* the longest stroke has 10 points */
            size_t count = 0;
            for (; *at && *at != ' '; at++, count++) {
                assert(count < sizeof points / sizeof *points);
                points[count] = (count % 2 ? y : x) + unit * (*at - '0');
            }
            add_stroke(page, degree, points, count / 2, stroke_style(color, 0.4 + 0.8 * unit));
        }
        x += unit * advance_of(*text);
    }
}
