/* STEP and IGES: the C side, which loads the OpenCASCADE module when it is needed. */
#ifndef KNOTWORK_IO_OCCT_CAD_H
#define KNOTWORK_IO_OCCT_CAD_H

#include "io/reader.h"
#include "io/text/buffer.h"

bool kwi_step_recognise(const char *bytes, size_t size);
bool kwi_iges_recognise(const char *bytes, size_t size);
kw_status kwi_step_read(kwi_reader *reader);
kw_status kwi_iges_read(kwi_reader *reader);

/* Refuses text that does not start and end as STEP does. */
kw_status kwi_step_check_framing(const kwi_reader *reader);

/* A STEP file that an assembly links to. A zeroed one is empty. */
typedef struct kwi_linked_file {
    const char *bytes; /* its text, in one of the buffers */
    size_t size;
    kwi_buffer path, content, unpacked, decoded;
} kwi_linked_file;

/* Replaces `file` with the one that the file at `from` calls `name`. Free it after a failure too.
 */
kw_status kwi_linked_file_read(const char *from, const char *name, kwi_linked_file *file,
                               kw_error *error);
void kwi_linked_file_free(kwi_linked_file *file);

/* Has the module read `bytes`, which stand for the reader's own, into the reader's scene. */
kw_status kwi_cad_import(kwi_reader *reader, kw_format format, const char *bytes, size_t size);

#endif
