/* The content stream of a PDF page (ISO 32000-1, section 8). It names its resources: /S1 and on are
 * the symbols, /I the image, /A0 to /A255 the opacities, and /L0 and on the layers. */
#ifndef KNOTWORK_IO_PDF_CONTENT_H
#define KNOTWORK_IO_PDF_CONTENT_H

#include "io/page/page.h"

/* Starts zeroed, and is released by its owner. */
typedef struct kwi_pdf_resources {
    KWI_ARRAY(const char *) layers; /* sorted, each name once */
    bool has_opacity[256];
    size_t renamed; /* names with unprintable characters */
} kwi_pdf_resources;

/* `scale` is the size of a pixel in points. */
void kwi_pdf_add_content(kwi_buffer *out, const kwi_page *page, double scale,
                         kwi_pdf_resources *resources);

/* The path and the operator that paints it, with whatever colour and width are set then. */
void kwi_pdf_add_symbol(kwi_buffer *out, const kwi_page *page, const kwi_symbol *symbol);

#endif
