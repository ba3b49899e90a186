/* A page as SVG 1.1, a path or a use of one for each mark. */
#include "io/image/save.h"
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

/* SVG's y runs down from `top`. */
static void add_path_data(kwi_buffer *out, const kwi_page *page, const kwi_path_segment *segments,
                          size_t count, double top, bool closes) {
    kwi_buffer_add_text(out, " d=\"");
    for (size_t i = 0; i < count; i++) {
        kwi_buffer_add_text(out, i == 0 ? "" : closes && segments[i].degree == 0 ? " Z\n" : "\n");
        kwi_buffer_add(out, &"MLQC"[segments[i].degree], 1);
        for (int k = 0; k < 2 * kwi_path_segment_point_count(&segments[i]); k++) {
            const double value = segments[i].points[k / 2][k % 2];
            kwi_buffer_add_text(out, " ");
            kwi_buffer_add_text(out, KWI_ON_PAGE(page, k % 2 ? top - value : value));
        }
    }
    kwi_buffer_add_text(out, closes && count > 0 ? " Z\"" : "\"");
}

static const char *rule_attribute(kw_fill_rule rule) {
    return rule == KW_EVEN_ODD ? " fill-rule=\"evenodd\"" : "";
}

/* They have no paint, and so take that of each use. */
static void add_symbols(kwi_buffer *out, const kwi_page *page) {
    kwi_buffer_add_text(out, "<defs>\n");
    for (size_t i = 0; i < page->symbols.count; i++) {
        const kwi_symbol *symbol = &page->symbols.items[i];
        kwi_buffer_print(out, "<path id=\"s%zu\"%s", i + 1,
                         symbol->is_fill ? rule_attribute(symbol->rule) : "");
        add_path_data(out, page, symbol->path.items, symbol->path.count, 0, symbol->is_fill);
        kwi_buffer_add_text(out, "/>\n");
    }
    kwi_buffer_add_text(out, "</defs>\n");
}

static void add_base64(kwi_buffer *out, const uint8_t *bytes, size_t size) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t i = 0; i < size; i += 3) {
        char group[4] = {'=', '=', '=', '='};
        uint32_t bits = 0;
        for (size_t k = 0; k < 3; k++) {
            bits = bits << 8 | (i + k < size ? bytes[i + k] : 0U);
        }
        for (size_t k = 0; k < 4 && i + k <= size; k++) {
            group[k] = digits[bits >> (18 - 6 * k) & 63];
        }
        kwi_buffer_add(out, group, sizeof group);
    }
}

static void add_image(kwi_buffer *out, const kwi_page *page) {
    const double *box = page->image_box;
    size_t size = 0;
    uint8_t *png = kwi_encode_png(&page->image, &size);
    kwi_buffer_print(out,
                     "<image x=\"%s\" y=\"%s\" width=\"%s\" height=\"%s\" "
                     "xlink:href=\"data:image/png;base64,",
                     KWI_ON_PAGE(page, box[0]), KWI_ON_PAGE(page, page->size[1] - box[1] - box[3]),
                     KWI_ON_PAGE(page, box[2]), KWI_ON_PAGE(page, box[3]));
    out->failed |= !png;
    add_base64(out, png, png ? size : 0);
    kwi_buffer_add_text(out, "\"/>\n");
    free(png);
}

static bool add_title(kwi_buffer *out, const char *name) {
    kwi_buffer_add_text(out, "<title>");
    const bool whole = add_escaped(out, name);
    kwi_buffer_add_text(out, "</title>");
    return whole;
}

/* False if a name was changed. */
static bool add_drawn_mark(kwi_buffer *out, const kwi_page *page, const kwi_mark *mark) {
    const char *element = mark->symbol ? "use" : "path";
    const bool is_fill = mark->kind == KWI_MARK_FILL;
    bool whole = true;
    kwi_buffer_print(out, "<%s", element);
    add_paint(out, page, is_fill ? "fill" : "stroke", mark->color);
    if (!is_fill) {
        kwi_buffer_print(out, " stroke-width=\"%s\"",
                         mark->symbol ? KWI_ON_PAGE(page, mark->width) : KWI_NUMBER(mark->width));
    } else if (!mark->symbol) {
        kwi_buffer_add_text(out, rule_attribute(mark->rule));
    }
    if (mark->layer) {
        kwi_buffer_add_text(out, " data-layer=\"");
        whole = add_escaped(out, mark->layer);
        kwi_buffer_add_text(out, "\"");
    }
    if (mark->symbol) {
        const double *m = mark->matrix;
        kwi_buffer_print(out, " xlink:href=\"#s%zu\" transform=\"matrix(%s %s %s %s %s %s)\"",
                         mark->symbol, KWI_PAGE_FACTOR(page, m[0]), KWI_PAGE_FACTOR(page, -m[1]),
                         KWI_PAGE_FACTOR(page, -m[2]), KWI_PAGE_FACTOR(page, m[3]),
                         KWI_ON_PAGE(page, m[4]), KWI_ON_PAGE(page, page->size[1] - m[5]));
    } else {
        add_path_data(out, page, page->segments.items + mark->first, mark->end - mark->first,
                      page->size[1], is_fill);
    }
    if (!mark->name) {
        kwi_buffer_add_text(out, "/>\n");
        return whole;
    }
    kwi_buffer_add_text(out, ">");
    whole &= add_title(out, mark->name);
    kwi_buffer_print(out, "</%s>\n", element);
    return whole;
}

static bool add_mark(kwi_buffer *out, const kwi_page *page, const kwi_mark *mark) {
    if (mark->kind == KWI_MARK_GROUP_END) {
        kwi_buffer_add_text(out, "</g>\n");
        return true;
    }
    if (mark->kind != KWI_MARK_GROUP) {
        return add_drawn_mark(out, page, mark);
    }
    kwi_buffer_add_text(out, "<g>");
    const bool whole = add_title(out, mark->name);
    kwi_buffer_add_text(out, "\n");
    return whole;
}

static void print(kwi_writer *writer, const kwi_page *page) {
    kwi_buffer *out = &writer->text;
    const double scale = page->millimetres > 0 ? page->millimetres : 1;
    const char *unit = page->millimetres > 0 ? "mm" : "";
    const int decimals = page->decimals > 6 ? page->decimals : 6;
    const bool has_links = page->symbols.count > 0 || page->image.pixels;
    kwi_buffer_print(out,
                     "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                     "<svg xmlns=\"http://www.w3.org/2000/svg\"%s width=\"%s%s\" height=\"%s%s\" "
                     "viewBox=\"0 0 %s %s\">\n",
                     has_links ? " xmlns:xlink=\"http://www.w3.org/1999/xlink\"" : "",
                     kwi_format_fixed(scale * page->size[0], decimals).text, unit,
                     kwi_format_fixed(scale * page->size[1], decimals).text, unit,
                     kwi_format_fixed(page->size[0], decimals).text,
                     kwi_format_fixed(page->size[1], decimals).text);
    if (page->symbols.count > 0) {
        add_symbols(out, page);
    }
    if (page->background.a > 0) {
        kwi_buffer_add_text(out, "<rect width=\"100%\" height=\"100%\"");
        add_paint(out, page, "fill", page->background);
        kwi_buffer_add_text(out, "/>\n");
    }
    if (page->image.pixels) {
        add_image(out, page);
    }
    kwi_buffer_add_text(out,
                        "<g fill=\"none\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n");
    size_t renamed = 0;
    for (size_t i = 0; i < page->marks.count; i++) {
        renamed += !add_mark(out, page, &page->marks.items[i]);
    }
    kwi_buffer_add_text(out, "</g>\n</svg>\n");
    kwi_warn_of_unprintable(writer, renamed);
}

kw_status kwi_write_svg(kwi_writer *writer) {
    kwi_warn_of_surfaces(writer, "SVG");
    return kwi_write_page(writer, print);
}
