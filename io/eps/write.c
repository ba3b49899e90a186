/* A page as Encapsulated PostScript. */
#include "io/page/page.h"

#include <math.h>
#include <string.h>

enum {
    LONGEST_COMMENT = 240 /* the conventions allow lines of 255 bytes */
};

/* As a PostScript string in 7 bits, which cannot end its line. False if it was cut short. */
static bool begin_object(kwi_buffer *out, const char *name) {
    const size_t start = out->size;
    kwi_buffer_add_text(out, "%%BeginObject: (");
    for (; *name && out->size - start < LONGEST_COMMENT; name++) {
        const unsigned char byte = (unsigned char)*name;
        if (byte < ' ' || byte > '~' || strchr("()\\%", byte)) {
            kwi_buffer_print(out, "\\%03o", byte);
        } else {
            kwi_buffer_add(out, name, 1);
        }
    }
    kwi_buffer_add_text(out, ")\n");
    return !*name;
}

static uint8_t mix(int top, int below, int alpha) {
    return (uint8_t)((top * alpha + below * (255 - alpha) + 127) / 255);
}

static kw_color over(kw_color top, kw_color below) {
    return (kw_color){mix(top.r, below.r, top.a), mix(top.g, below.g, top.a),
                      mix(top.b, below.b, top.a), 255};
}

static void set_color(kwi_buffer *out, const kwi_page *page, kw_color color) {
    kwi_buffer_print(out, "%s %s %s setrgbcolor\n", KWI_ON_PAGE(page, color.r / 255.0),
                     KWI_ON_PAGE(page, color.g / 255.0), KWI_ON_PAGE(page, color.b / 255.0));
}

/* PostScript has no quadratics. */
static kwi_path_segment as_cubic(const double from[2], const kwi_path_segment *quadratic) {
    kwi_path_segment cubic = {.degree = 3};
    for (int c = 0; c < 2; c++) {
        cubic.points[0][c] = (from[c] + 2 * quadratic->points[0][c]) / 3;
        cubic.points[1][c] = (quadratic->points[1][c] + 2 * quadratic->points[0][c]) / 3;
        cubic.points[2][c] = quadratic->points[1][c];
    }
    return cubic;
}

static void add_path(kwi_buffer *out, const kwi_page *page, const kwi_stroke *stroke) {
    static const char *const operators[] = {"moveto\n", "lineto\n", "", "curveto\n"};
    double from[2] = {0};
    for (size_t i = stroke->first; i < stroke->end; i++) {
        const kwi_path_segment *given = &page->segments.items[i];
        const kwi_path_segment segment = given->degree == 2 ? as_cubic(from, given) : *given;
        for (int k = 0; k < kwi_path_segment_point_count(&segment); k++) {
            memcpy(from, segment.points[k], sizeof from);
            kwi_buffer_print(out, "%s %s ", KWI_ON_PAGE(page, from[0]), KWI_ON_PAGE(page, from[1]));
        }
        kwi_buffer_add_text(out, operators[segment.degree]);
    }
    kwi_buffer_print(out, "%s setlinewidth stroke\n", KWI_NUMBER(stroke->style.width));
}

static void begin_page(kwi_buffer *out, const kwi_page *page) {
    const double scale = page->millimetres > 0 ? page->millimetres * 72 / 25.4 : 72.0 / 96;
    const double width = scale * page->size[0], height = scale * page->size[1];
    kwi_buffer_print(out,
                     "%%!PS-Adobe-3.0 EPSF-3.0\n%%%%Creator: knotwork\n%%%%BoundingBox: 0 0 %s %s\n"
                     "%%%%HiResBoundingBox: 0 0 %s %s\n%%%%LanguageLevel: 2\n"
                     "%%%%DocumentData: Clean7Bit\n%%%%EndComments\n"
                     "gsave\n%s dup scale\n0 0 %s %s rectclip\n1 setlinecap 1 setlinejoin\n",
                     KWI_NUMBER(ceil(width - 1e-6)), KWI_NUMBER(ceil(height - 1e-6)),
                     KWI_ON_PAGE(page, width), KWI_ON_PAGE(page, height), KWI_NUMBER(scale),
                     KWI_NUMBER(page->size[0]), KWI_NUMBER(page->size[1]));
}

static void print(kwi_writer *writer, const kwi_page *page) {
    kwi_buffer *out = &writer->text;
    const kw_color paper = over(page->background, (kw_color){255, 255, 255, 255});
    begin_page(out, page);
    if (page->background.a > 0) {
        set_color(out, page, paper);
        kwi_buffer_add_text(out, "clippath fill\n");
    }
    bool translucent = page->background.a % 255 != 0;
    size_t layered = 0, shortened = 0;
    for (size_t i = 0; i < page->strokes.count; i++) {
        const kwi_stroke *stroke = &page->strokes.items[i];
        const kw_curve_style *style = &stroke->style;
        translucent |= style->color.a < 255;
        layered += style->layer && strcmp(style->layer, "0") != 0;
        if (style->color.a > 0) {
            shortened += style->name && !begin_object(out, style->name);
            set_color(out, page, over(style->color, paper));
            add_path(out, page, stroke);
            kwi_buffer_add_text(out, style->name ? "%%EndObject\n" : "");
        }
    }
    kwi_buffer_add_text(out, "grestore\nshowpage\n%%EOF\n");
    if (translucent) {
        kwi_writer_warn(writer, "EPS has no transparency: colours are mixed with the background");
    }
    kwi_warn_of_curves(writer, layered, "EPS has no layers");
    kwi_warn_of_curves(writer, shortened, "long names are cut short");
}

kw_status kwi_write_eps(kwi_writer *writer) {
    kwi_warn_of_surfaces(writer, "EPS");
    return kwi_write_page(writer, print);
}
