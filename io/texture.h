/* Texture images, which a file names by a path from its own folder. A scene holds the absolute
 * path, so that it can be saved anywhere. */
#ifndef KNOTWORK_IO_TEXTURE_H
#define KNOTWORK_IO_TEXTURE_H

#include "io/formats.h"

typedef struct kwi_texture {
    kwi_buffer path;
    kw_image image;
} kwi_texture;

/* If the style has a `texture_path`, makes that absolute and loads the image. The style then points
 * into `texture`. An image that cannot be read is a warning at `place`, or if strict an error. */
kw_status kwi_texture_load(const kwi_reader *reader, const char *place, kw_surface_style *style,
                           kwi_texture *texture);
void kwi_texture_free(kwi_texture *texture);

/* Adds the way to `path` from the folder of the file that is being written. For a stream, whose
 * folder is unknown, that is the absolute path. */
void kwi_texture_path_from(const kwi_writer *writer, const char *path, kwi_buffer *relative);

#endif
