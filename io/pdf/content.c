#include "io/pdf/content.h"

#include "io/pdf/file.h"

#include <string.h>

/* The graphics state as it has been set, so that only changes are written. */
typedef struct painter {
    kwi_buffer *out;
    const kwi_page *page;
    kwi_pdf_resources *resources;
    kw_color colors[2]; /* of strokes and of fills, without alpha */
    uint8_t alpha;
    double width;
    const char *layer; /* whose marked content is open, or NULL */
} painter;

static int compare_names(const void *one, const void *other) {
    return strcmp(*(const char *const *)one, *(const char *const *)other);
}

static bool list_layers(const kwi_page *page, kwi_pdf_resources *resources) {
    const char *last = NULL;
    for (size_t i = 0; i < page->marks.count; i++) {
        const char *layer = page->marks.items[i].layer;
        /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers */
        if (layer && layer != last && !KWI_PUSH(resources->layers, last = layer)) {
            return false;
        }
    }
    const char **names = resources->layers.items;
    size_t kept = 0;
    if (names) {
        qsort((void *)names, resources->layers.count, sizeof *names, compare_names);
    }
    for (size_t i = 0; names && i < resources->layers.count; i++) {
        if (kept == 0 || strcmp(names[kept - 1], names[i]) != 0) {
            names[kept++] = names[i];
        }
    }
    resources->layers.count = kept;
    return true;
}

static void set_layer(painter *pen, const char *layer) {
    if (layer == pen->layer) {
        return;
    }
    kwi_buffer_add_text(pen->out, pen->layer ? "EMC\n" : "");
    pen->layer = layer;
    if (layer) {
        const char **names = pen->resources->layers.items;
        const char **found =
            (const char **)bsearch((void *)&layer, (void *)names, pen->resources->layers.count,
                                   sizeof *names, compare_names);
        kwi_buffer_print(pen->out, "/OC /L%zu BDC\n", (size_t)(found - names));
    }
}

static void set_color(painter *pen, bool is_fill, kw_color color) {
    if (color.a != pen->alpha) {
        pen->alpha = color.a;
        pen->resources->has_opacity[color.a] = true;
        kwi_buffer_print(pen->out, "/A%d gs\n", color.a);
    }
    color.a = 0;
    if (memcmp(&color, &pen->colors[is_fill], sizeof color) != 0) {
        pen->colors[is_fill] = color;
        kwi_buffer_print(pen->out, "%s %s %s %s\n", kwi_format_fixed(color.r / 255.0, 4).text,
                         kwi_format_fixed(color.g / 255.0, 4).text,
                         kwi_format_fixed(color.b / 255.0, 4).text, is_fill ? "rg" : "RG");
    }
}

static void paint_path(kwi_buffer *out, const kwi_page *page, const kwi_path_segment *segments,
                       size_t count, bool is_fill, kw_fill_rule rule) {
    kwi_add_postfix_path(out, page, segments, count, (const char *const[]){"m", "l", "c"});
    kwi_buffer_add_text(out, count == 0           ? ""
                             : !is_fill           ? "S\n"
                             : rule == KW_NONZERO ? "f\n"
                                                  : "f*\n");
}

void kwi_pdf_add_symbol(kwi_buffer *out, const kwi_page *page, const kwi_symbol *symbol) {
    paint_path(out, page, symbol->path.items, symbol->path.count, symbol->is_fill, symbol->rule);
}

static void begin_name(painter *pen, const char *name) {
    kwi_buffer_add_text(pen->out, "/Item << /T ");
    pen->resources->renamed += !kwi_pdf_add_text_string(pen->out, name);
    kwi_buffer_add_text(pen->out, " >> BDC\n");
}

static void paint_mark(painter *pen, const kwi_mark *mark) {
    const kwi_page *page = pen->page;
    const bool is_fill = mark->kind == KWI_MARK_FILL;
    set_color(pen, is_fill, mark->color);
    if (!is_fill && mark->width != pen->width) {
        pen->width = mark->width;
        kwi_buffer_print(pen->out, "%s w\n", KWI_ON_PAGE(page, mark->width));
    }
    if (mark->name) {
        begin_name(pen, mark->name);
    }
    if (mark->symbol) {
        const double *m = mark->matrix;
        kwi_buffer_print(pen->out, "q %s %s %s %s %s %s cm /S%zu Do Q\n",
                         KWI_PAGE_FACTOR(page, m[0]), KWI_PAGE_FACTOR(page, m[1]),
                         KWI_PAGE_FACTOR(page, m[2]), KWI_PAGE_FACTOR(page, m[3]),
                         KWI_ON_PAGE(page, m[4]), KWI_ON_PAGE(page, m[5]), mark->symbol);
    } else {
        paint_path(pen->out, page, page->segments.items + mark->first, mark->end - mark->first,
                   is_fill, mark->rule);
    }
    kwi_buffer_add_text(pen->out, mark->name ? "EMC\n" : "");
}

void kwi_pdf_add_content(kwi_buffer *out, const kwi_page *page, double scale,
                         kwi_pdf_resources *resources) {
    painter pen = {out, page, resources, .alpha = 255, .width = 1};
    if (!list_layers(page, resources)) {
        out->failed = true;
        return;
    }
    const kwi_number_text factor = kwi_format_fixed(scale, 12);
    kwi_buffer_print(out, "%s 0 0 %s 0 0 cm\n1 J 1 j\n", factor.text, factor.text);
    if (page->background.a > 0) {
        set_color(&pen, true, page->background);
        kwi_buffer_print(out, "0 0 %s %s re f\n", KWI_ON_PAGE(page, page->size[0]),
                         KWI_ON_PAGE(page, page->size[1]));
    }
    if (page->image.pixels) {
        const double *box = page->image_box;
        kwi_buffer_print(out, "q %s 0 0 %s %s %s cm /I Do Q\n", KWI_ON_PAGE(page, box[2]),
                         KWI_ON_PAGE(page, box[3]), KWI_ON_PAGE(page, box[0]),
                         KWI_ON_PAGE(page, box[1]));
    }
    /* A group has no layer, so a layer's marked content never straddles a group's. */
    for (size_t i = 0; i < page->marks.count; i++) {
        const kwi_mark *mark = &page->marks.items[i];
        set_layer(&pen, mark->layer);
        if (mark->kind == KWI_MARK_GROUP) {
            begin_name(&pen, mark->name);
        } else if (mark->kind == KWI_MARK_GROUP_END) {
            kwi_buffer_add_text(out, "EMC\n");
        } else {
            paint_mark(&pen, mark);
        }
    }
    set_layer(&pen, NULL);
}
