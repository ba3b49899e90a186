/* The structure of a PDF file (ISO 32000-1, sections 7.3 and 7.5): numbered objects, and a table of
 * where each starts. A lack of memory marks the file's buffer as failed. */
#ifndef KNOTWORK_IO_PDF_FILE_H
#define KNOTWORK_IO_PDF_FILE_H

#include "cpu/base/array.h"
#include "io/text/buffer.h"

typedef struct kwi_pdf {
    kwi_buffer *out;
    KWI_ARRAY(size_t) starts; /* of each object, from number 1 on */
    struct libdeflate_compressor *compressor;
} kwi_pdf;

void kwi_pdf_begin(kwi_pdf *pdf, kwi_buffer *out);

/* Starts the next object, a dictionary, whose entries the caller adds. Returns its number. */
size_t kwi_pdf_begin_object(kwi_pdf *pdf);
void kwi_pdf_end_object(kwi_pdf *pdf);

/* Ends the object as a compressed stream of the content, which it frees. */
void kwi_pdf_end_stream(kwi_pdf *pdf, kwi_buffer *content);

/* Adds the table and the trailer, and frees what the struct holds. */
void kwi_pdf_end(kwi_pdf *pdf, size_t catalog, size_t information);

/* As a text string in hexadecimal UTF-16, which nothing in it can end. False if a character was
 * unprintable, and became '?'. */
bool kwi_pdf_add_text_string(kwi_buffer *out, const char *text);

#endif
