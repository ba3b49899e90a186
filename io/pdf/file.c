#include "io/pdf/file.h"

#include "io/writers.h"

#include <libdeflate.h>

enum {
    COMPRESSION_LEVEL = 6
};

void kwi_pdf_begin(kwi_pdf *pdf, kwi_buffer *out) {
    *pdf = (kwi_pdf){.out = out, .compressor = libdeflate_alloc_compressor(COMPRESSION_LEVEL)};
    out->failed |= !pdf->compressor;
    /* PrintScaling came with 1.6. The bytes over 127 tell programs that the file is not text. */
    kwi_buffer_add_text(out, "%PDF-1.6\n%\xe2\xe3\xcf\xd3\n");
}

size_t kwi_pdf_begin_object(kwi_pdf *pdf) {
    pdf->out->failed |= !KWI_PUSH(pdf->starts, pdf->out->size);
    kwi_buffer_print(pdf->out, "%zu 0 obj\n<<", pdf->starts.count);
    return pdf->starts.count;
}

void kwi_pdf_end_object(kwi_pdf *pdf) {
    kwi_buffer_add_text(pdf->out, " >>\nendobj\n");
}

void kwi_pdf_end_stream(kwi_pdf *pdf, kwi_buffer *content) {
    const size_t room = libdeflate_zlib_compress_bound(NULL, content->size);
    char *packed = content->failed || pdf->out->failed ? NULL : malloc(room);
    if (packed) {
        const size_t size = libdeflate_zlib_compress(
            pdf->compressor, content->bytes ? content->bytes : "", content->size, packed, room);
        kwi_buffer_print(pdf->out, " /Filter /FlateDecode /Length %zu >>\nstream\n", size);
        kwi_buffer_add(pdf->out, packed, size);
        kwi_buffer_add_text(pdf->out, "\nendstream\nendobj\n");
    }
    pdf->out->failed |= !packed;
    free(packed);
    kwi_buffer_free(content);
}

/* Each row of the table has exactly 20 bytes. */
void kwi_pdf_end(kwi_pdf *pdf, size_t catalog, size_t information) {
    const size_t table = pdf->out->size, rows = pdf->starts.count + 1;
    kwi_buffer_print(pdf->out, "xref\n0 %zu\n0000000000 65535 f \n", rows);
    for (size_t i = 0; i < pdf->starts.count; i++) {
        kwi_buffer_print(pdf->out, "%010zu 00000 n \n", pdf->starts.items[i]);
    }
    kwi_buffer_print(
        pdf->out, "trailer\n<< /Size %zu /Root %zu 0 R /Info %zu 0 R >>\nstartxref\n%zu\n%%%%EOF\n",
        rows, catalog, information, table);
    KWI_RELEASE(pdf->starts);
    libdeflate_free_compressor(pdf->compressor);
}

bool kwi_pdf_add_text_string(kwi_buffer *out, const char *text) {
    kwi_buffer clean = {0}; /* sound UTF-8 */
    const bool whole = kwi_add_printable(&clean, text);
    out->failed |= clean.failed;
    kwi_buffer_add_text(out, "<FEFF");
    for (size_t i = 0; i < clean.size;) {
        const unsigned lead = (unsigned char)clean.bytes[i++];
        const unsigned followers = lead < 0x80 ? 0 : lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
        unsigned code = followers ? lead & 0x3fU >> followers : lead;
        for (unsigned k = 0; k < followers && i < clean.size; k++) {
            code = code << 6 | ((unsigned char)clean.bytes[i++] & 0x3fU);
        }
        if (code > 0xffff) {
            kwi_buffer_print(out, "%04X", 0xd800 + ((code - 0x10000) >> 10));
            code = 0xdc00 + (code & 0x3ff);
        }
        kwi_buffer_print(out, "%04X", code);
    }
    kwi_buffer_add_text(out, ">");
    kwi_buffer_free(&clean);
    return whole;
}
