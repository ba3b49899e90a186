/* A page as SVG, a path a curve. */
#include "io/page/page.h"

#include <string.h>

/* XML has no way to write most control characters, U+FFFE or U+FFFF. False if any was replaced. */
static bool add_escaped(kwi_buffer *out, const char *text) {
    kwi_buffer clean = {0};
    bool whole = kwi_add_printable(&clean, text);
    out->failed |= clean.failed;
    for (size_t i = 0; i < clean.size; i++) {
        const char *at = clean.bytes + i;
        if (strncmp(at, "\xef\xbf\xbe", 3) == 0 || strncmp(at, "\xef\xbf\xbf", 3) == 0) {
            kwi_buffer_add_text(out, "?");
            whole = false;
            i += 2;
        } else if (strchr("<>&\"'", *at)) {
            kwi_buffer_print(out, "&#%d;", *at);
        } else {
            kwi_buffer_add(out, at, 1);
        }
    }
    kwi_buffer_free(&clean);
    return whole;
}

static void add_paint(kwi_buffer *out, const kwi_page *page, const char *kind, kw_color color) {
    kwi_buffer_print(out, " %s=\"#%02x%02x%02x\"", kind, color.r, color.g, color.b);
    if (color.a < 255) {
        kwi_buffer_print(out, " %s-opacity=\"%s\"", kind, KWI_ON_PAGE(page, color.a / 255.0));
    }
}

/* False if a name was changed. */
static bool add_path(kwi_buffer *out, const kwi_page *page, const kwi_stroke *stroke) {
    bool whole = true;
    kwi_buffer_add_text(out, "<path");
    add_paint(out, page, "stroke", stroke->style.color);
    kwi_buffer_print(out, " stroke-width=\"%s\"", KWI_NUMBER(stroke->style.width));
    if (stroke->style.layer) {
        kwi_buffer_add_text(out, " data-layer=\"");
        whole = add_escaped(out, stroke->style.layer);
        kwi_buffer_add_text(out, "\"");
    }
    kwi_buffer_add_text(out, " d=\"");
    for (size_t i = stroke->first; i < stroke->end; i++) {
        const kwi_path_segment *segment = &page->segments.items[i];
        kwi_buffer_print(out, "%s%c", i > stroke->first ? "\n" : "", "MLQC"[segment->degree]);
        for (int k = 0; k < kwi_path_segment_point_count(segment); k++) {
            kwi_buffer_print(out, " %s %s", KWI_ON_PAGE(page, segment->points[k][0]),
                             KWI_ON_PAGE(page, page->size[1] - segment->points[k][1]));
        }
    }
    if (!stroke->style.name) {
        kwi_buffer_add_text(out, "\"/>\n");
        return whole;
    }
    kwi_buffer_add_text(out, "\"><title>");
    whole &= add_escaped(out, stroke->style.name);
    kwi_buffer_add_text(out, "</title></path>\n");
    return whole;
}

static void print(kwi_writer *writer, const kwi_page *page) {
    kwi_buffer *out = &writer->text;
    const double scale = page->millimetres > 0 ? page->millimetres : 1;
    const char *unit = page->millimetres > 0 ? "mm" : "";
    kwi_buffer_print(out,
                     "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                     "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%s%s\" height=\"%s%s\" "
                     "viewBox=\"0 0 %s %s\">\n",
                     KWI_ON_PAGE(page, scale * page->size[0]), unit,
                     KWI_ON_PAGE(page, scale * page->size[1]), unit, KWI_NUMBER(page->size[0]),
                     KWI_NUMBER(page->size[1]));
    if (page->background.a > 0) {
        kwi_buffer_add_text(out, "<rect width=\"100%\" height=\"100%\"");
        add_paint(out, page, "fill", page->background);
        kwi_buffer_add_text(out, "/>\n");
    }
    kwi_buffer_add_text(out,
                        "<g fill=\"none\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n");
    size_t renamed = 0;
    for (size_t i = 0; i < page->strokes.count; i++) {
        renamed += !add_path(out, page, &page->strokes.items[i]);
    }
    kwi_buffer_add_text(out, "</g>\n</svg>\n");
    kwi_warn_of_curves(writer, renamed, "unprintable characters in names are replaced by '?'");
}

kw_status kwi_write_svg(kwi_writer *writer) {
    kwi_warn_of_surfaces(writer, "SVG");
    return kwi_write_page(writer, print);
}
