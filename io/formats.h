/* The table of file formats. */
#ifndef KNOTWORK_IO_FORMATS_H
#define KNOTWORK_IO_FORMATS_H

#include "io/reader.h"
#include "io/text/buffer.h"

/* How kw_picture_save's caller sees the scene. */
typedef struct kwi_picture {
    kw_camera camera;
    kw_draw_options options;
} kwi_picture;

/* What every format's writer is given. It composes the whole file in `text`. */
typedef struct kwi_writer {
    const kw_scene *scene;
    const char *name; /* the path that will be written */
    kw_save_options options;
    const kwi_picture *picture; /* or NULL, for a file of the scene itself */
    kwi_buffer text;            /* the caller checks it for lack of memory */
    kw_error *error;
} kwi_writer;

/* As kwi_warn. */
void kwi_writer_warn(const kwi_writer *writer, const char *format, ...) KWI_PRINTF(2, 3);

typedef struct kwi_format {
    kw_format format;
    const char *name, *extension;
    /* Each is NULL if knotwork cannot do it. */
    bool (*recognise)(const char *bytes, size_t size);
    kw_status (*read)(kwi_reader *reader);
    kw_status (*write)(kwi_writer *writer);
} kwi_format;

/* Points the reader past a byte-order mark, or at a copy in `decoded`. */
kw_status kwi_reader_to_utf8(kwi_reader *reader, kwi_buffer *decoded);

/* The format that was asked for, or else the one that the content shows, or else the name's. */
kw_status kwi_format_to_read(const kwi_reader *reader, const kwi_format **format);

/* The format that was asked for, or else the path's. */
kw_status kwi_format_to_write(kw_format asked, const char *path, const kwi_format **format,
                              kw_error *error);

/* What follows the last dot of the file's name, with the dot, or "". */
const char *kwi_extension(const char *path);

#endif
