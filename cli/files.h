/* Reading the user's files, and keeping outputs from landing on them. */
#ifndef KNOTWORK_CLI_FILES_H
#define KNOTWORK_CLI_FILES_H

#include "cli/command.h"

#include <knotwork/io.h>

/* Prints a library's warning. */
kw_warning_fn print_warning;

bool is_standard_input(const char *path);

/* What messages call the file. */
const char *input_name(const char *path);

/* Warns of a scene with nothing to draw, or under `strict` refuses it. */
outcome check_not_empty(const char *path, const kw_scene *scene, bool strict);

/* Writes a file of this one curve. */
outcome save_curve(const kw_curve *curve, const char *path);

/* The last dot in the last part of the path, or its end. */
const char *file_extension(const char *path);

/* Whether the text, with or without a dot before it, is the extension of a raster image. */
bool is_image_extension(const char *text);

/* Refuses to write splines as a raster image, and points to `render`. `name` is a path, or the
 * value of --to. */
outcome refuse_image_output(const char *name, const char *extension);

/* Refuses an output that is one of the inputs under any name, or that has an extension other than
 * `extension`. A NULL `path` passes, and a NULL `extension` allows any. */
outcome check_output(const char *path, const char *extension, operands inputs);

/* Text gathered in memory, so that its file appears whole or not at all. */
typedef struct text_buffer {
    FILE *stream;
    char *bytes;
    size_t size;
} text_buffer;

outcome buffer_open(text_buffer *buffer);

/* Brings `bytes` and `size` up to date. */
outcome buffer_flush(text_buffer *buffer);

/* Accepts a zeroed buffer. */
void buffer_close(text_buffer *buffer);

#endif
