/* A page as Encapsulated PostScript. */
#include "cpu/scene/picture/contrast.h"
#include "io/page/page.h"

#include <assert.h>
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

static void set_color(kwi_buffer *out, const kwi_page *page, kw_color color) {
    kwi_buffer_print(out, "%s %s %s setrgbcolor\n", KWI_ON_PAGE(page, color.r / 255.0),
                     KWI_ON_PAGE(page, color.g / 255.0), KWI_ON_PAGE(page, color.b / 255.0));
}

static void paint_path(kwi_buffer *out, const kwi_page *page, const kwi_mark *mark) {
    assert(!mark->symbol && mark->kind <= KWI_MARK_FILL); /* the scene has been flattened */
    kwi_add_postfix_path(out, page, page->segments.items + mark->first, mark->end - mark->first,
                         (const char *const[]){"moveto", "lineto", "curveto"});
    if (mark->kind == KWI_MARK_FILL) {
        kwi_buffer_add_text(out, mark->rule == KW_NONZERO ? "fill\n" : "eofill\n");
    } else {
        kwi_buffer_print(out, "%s setlinewidth stroke\n", KWI_NUMBER(mark->width));
    }
}

static void begin_page(kwi_buffer *out, const kwi_page *page) {
    const double scale = kwi_points_per_pixel(page);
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
    const kw_color paper = kwi_color_over(page->background, (kw_color){255, 255, 255, 255});
    begin_page(out, page);
    if (page->background.a > 0) {
        set_color(out, page, paper);
        kwi_buffer_add_text(out, "clippath fill\n");
    }
    bool translucent = page->background.a % 255 != 0;
    size_t layered = 0, shortened = 0;
    for (size_t i = 0; i < page->marks.count; i++) {
        const kwi_mark *mark = &page->marks.items[i];
        translucent |= mark->color.a < 255;
        layered += mark->layer && strcmp(mark->layer, "0") != 0;
        if (mark->color.a > 0) {
            shortened += mark->name && !begin_object(out, mark->name);
            set_color(out, page, kwi_color_over(mark->color, paper));
            paint_path(out, page, mark);
            kwi_buffer_add_text(out, mark->name ? "%%EndObject\n" : "");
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
