/* A page as PDF. Symbols are form XObjects, and layers are optional content groups, which a reader
 * lists and can turn off. The file has no date, so the same picture gives the same bytes. */
#include "io/pdf/content.h"
#include "io/pdf/file.h"

#include <math.h>

#define LONGEST_SIDE 14400.0 /* in points: ISO 32000-1, annex C */

/* The numbers of the objects that the page and the catalog refer to. */
typedef struct object_numbers {
    size_t content, first_symbol, first_layer, image;
} object_numbers;

/* The first three channels or the last. */
static size_t add_channels(kwi_pdf *pdf, const kw_image *image, bool is_alpha, size_t mask) {
    const size_t count = (size_t)image->width * (size_t)image->height;
    const size_t number = kwi_pdf_begin_object(pdf);
    kwi_buffer samples = {0};
    kwi_buffer_reserve(&samples, is_alpha ? count : 3 * count);
    for (size_t i = 0; i < count; i++) {
        const kw_color pixel = image->pixels[i];
        const uint8_t channels[4] = {pixel.r, pixel.g, pixel.b, pixel.a};
        kwi_buffer_add(&samples, is_alpha ? channels + 3 : channels, is_alpha ? 1 : 3);
    }
    kwi_buffer_print(pdf->out,
                     " /Type /XObject /Subtype /Image /Width %d /Height %d /ColorSpace /Device%s"
                     " /BitsPerComponent 8",
                     image->width, image->height, is_alpha ? "Gray" : "RGB");
    if (mask) {
        kwi_buffer_print(pdf->out, " /SMask %zu 0 R", mask);
    }
    kwi_pdf_end_stream(pdf, &samples);
    return number;
}

static size_t add_image(kwi_pdf *pdf, const kw_image *image) {
    bool is_opaque = true;
    for (size_t i = 0; is_opaque && i < (size_t)image->width * (size_t)image->height; i++) {
        is_opaque = image->pixels[i].a == 255;
    }
    return add_channels(pdf, image, false, is_opaque ? 0 : add_channels(pdf, image, true, 0));
}

/* A form is clipped to its box. */
static void add_symbol(kwi_pdf *pdf, const kwi_page *page, const kwi_symbol *symbol) {
    const kwi_number_text reach = kwi_format_fixed(ceil(2 * KWI_SYMBOL_REACH + symbol->widest), 0);
    kwi_buffer content = {0};
    kwi_pdf_add_symbol(&content, page, symbol);
    kwi_pdf_begin_object(pdf);
    kwi_buffer_print(pdf->out,
                     " /Type /XObject /Subtype /Form /BBox [-%s -%s %s %s] /Resources << >>",
                     reach.text, reach.text, reach.text, reach.text);
    kwi_pdf_end_stream(pdf, &content);
}

static void add_resources(kwi_buffer *out, const kwi_page *page, const kwi_pdf_resources *resources,
                          const object_numbers *numbers) {
    kwi_buffer_add_text(out, "\n/Resources << /XObject <<");
    for (size_t i = 0; i < page->symbols.count; i++) {
        kwi_buffer_print(out, "\n/S%zu %zu 0 R", i + 1, numbers->first_symbol + i);
    }
    if (numbers->image) {
        kwi_buffer_print(out, "\n/I %zu 0 R", numbers->image);
    }
    kwi_buffer_add_text(out, " >>\n/ExtGState <<");
    for (int alpha = 0; alpha < 256; alpha++) {
        const kwi_number_text opacity = kwi_format_fixed(alpha / 255.0, 4);
        if (resources->has_opacity[alpha]) {
            kwi_buffer_print(out, "\n/A%d << /CA %s /ca %s >>", alpha, opacity.text, opacity.text);
        }
    }
    kwi_buffer_add_text(out, " >>\n/Properties <<");
    for (size_t i = 0; i < resources->layers.count; i++) {
        kwi_buffer_print(out, "\n/L%zu %zu 0 R", i, numbers->first_layer + i);
    }
    kwi_buffer_add_text(out, " >> >>");
}

static void add_references(kwi_buffer *out, const char *key, size_t first, size_t count) {
    kwi_buffer_print(out, " /%s [", key);
    for (size_t i = 0; i < count; i++) {
        kwi_buffer_print(out, "\n%zu 0 R", first + i);
    }
    kwi_buffer_add_text(out, "]");
}

/* A page that is to scale asks not to be shrunk to the printer's paper. */
static size_t add_catalog(kwi_pdf *pdf, const kwi_page *page, size_t pages, size_t first_layer,
                          size_t layers) {
    const size_t catalog = kwi_pdf_begin_object(pdf);
    kwi_buffer_print(pdf->out, " /Type /Catalog /Pages %zu 0 R%s", pages,
                     page->millimetres > 0 ? " /ViewerPreferences << /PrintScaling /None >>" : "");
    if (layers > 0) {
        kwi_buffer_add_text(pdf->out, "\n/OCProperties <<");
        add_references(pdf->out, "OCGs", first_layer, layers);
        kwi_buffer_add_text(pdf->out, " /D <<");
        add_references(pdf->out, "Order", first_layer, layers);
        kwi_buffer_add_text(pdf->out, " >> >>");
    }
    kwi_pdf_end_object(pdf);
    return catalog;
}

static void print(kwi_writer *writer, const kwi_page *page) {
    kwi_buffer *out = &writer->text, content = {0};
    const double scale =
        fmin(kwi_points_per_pixel(page), LONGEST_SIDE / fmax(page->size[0], page->size[1]));
    kwi_pdf_resources resources = {0};
    kwi_pdf pdf;
    kwi_pdf_begin(&pdf, out);
    kwi_pdf_add_content(&content, page, scale, &resources);
    object_numbers numbers = {.content = kwi_pdf_begin_object(&pdf)};
    kwi_pdf_end_stream(&pdf, &content);
    numbers.image = page->image.pixels ? add_image(&pdf, &page->image) : 0;
    numbers.first_symbol = pdf.starts.count + 1;
    for (size_t i = 0; i < page->symbols.count; i++) {
        add_symbol(&pdf, page, &page->symbols.items[i]);
    }
    numbers.first_layer = pdf.starts.count + 1;
    for (size_t i = 0; i < resources.layers.count; i++) {
        kwi_pdf_begin_object(&pdf);
        kwi_buffer_add_text(out, " /Type /OCG /Name ");
        resources.renamed += !kwi_pdf_add_text_string(out, resources.layers.items[i]);
        kwi_pdf_end_object(&pdf);
    }

    const size_t only_page = kwi_pdf_begin_object(&pdf), pages = only_page + 1;
    kwi_buffer_print(out, " /Type /Page /Parent %zu 0 R /MediaBox [0 0 %s %s] /Contents %zu 0 R",
                     pages, kwi_format_fixed(scale * page->size[0], 4).text,
                     kwi_format_fixed(scale * page->size[1], 4).text, numbers.content);
    add_resources(out, page, &resources, &numbers);
    kwi_pdf_end_object(&pdf);
    kwi_pdf_begin_object(&pdf);
    kwi_buffer_print(out, " /Type /Pages /Kids [%zu 0 R] /Count 1", only_page);
    kwi_pdf_end_object(&pdf);
    const size_t catalog =
        add_catalog(&pdf, page, pages, numbers.first_layer, resources.layers.count);
    const size_t information = kwi_pdf_begin_object(&pdf);
    kwi_buffer_add_text(out, " /Producer (knotwork)");
    kwi_pdf_end_object(&pdf);
    kwi_pdf_end(&pdf, catalog, information);
    kwi_warn_of_unprintable(writer, resources.renamed);
    KWI_RELEASE(resources.layers);
}

kw_status kwi_write_pdf(kwi_writer *writer) {
    kwi_warn_of_surfaces(writer, "PDF");
    return kwi_write_page(writer, print);
}
