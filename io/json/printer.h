/* The layout of a scene file. A key or a point has a line to itself, so that an edit makes a small
 * diff. jansson has no such layout and writes 0.1 with 17 digits, so it only quotes the strings. */
#ifndef KNOTWORK_IO_JSON_PRINTER_H
#define KNOTWORK_IO_JSON_PRINTER_H

#include "io/formats.h"

typedef struct kwi_json_printer {
    kwi_writer *writer;
    kwi_buffer *text;
    int depth;         /* how many brackets are open */
    bool empty;        /* the innermost open bracket has nothing in it yet */
    size_t line_start; /* in `text` */
} kwi_json_printer;

void kwi_json_next_item(kwi_json_printer *out);
void kwi_json_put_key(kwi_json_printer *out, const char *key);
void kwi_json_open_bracket(kwi_json_printer *out, const char *bracket);
void kwi_json_close_bracket(kwi_json_printer *out, const char *bracket);
void kwi_json_put_list(kwi_json_printer *out, const double *numbers, size_t count);
void kwi_json_put_color(kwi_json_printer *out, kw_color color);
void kwi_json_member_text(kwi_json_printer *out, const char *key, const char *text);

/* Zero is the default, and is left out, as is NULL for a text. */
void kwi_json_member_number(kwi_json_printer *out, const char *key, double number);
void kwi_json_member_flag(kwi_json_printer *out, const char *key, bool flag);
void kwi_json_member_list(kwi_json_printer *out, const char *key, const double *numbers,
                          size_t count);
void kwi_json_put_point_color(kwi_json_printer *out, const double rgba[4]);

/* write_splines.c: the lists of a scene or a part. An empty one is left out, except "curves" with
 * `always_curves`. */
void kwi_json_write_splines(kwi_json_printer *out, const kw_scene *holder, bool always_curves);

#endif
