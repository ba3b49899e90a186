/* The writers of drawings and tables, and what they share. */
#ifndef KNOTWORK_IO_WRITERS_H
#define KNOTWORK_IO_WRITERS_H

#include "io/formats.h"

kw_status kwi_write_csv(kwi_writer *writer);
kw_status kwi_write_dxf(kwi_writer *writer);
kw_status kwi_write_eps(kwi_writer *writer);
kw_status kwi_write_pdf(kwi_writer *writer);
kw_status kwi_write_svg(kwi_writer *writer);

/* A curve's style with its width and range filled in, and the mean of any per-point colours. */
kw_curve_style kwi_resolved_style(const kw_scene *scene, size_t index);

/* Warns if kwi_resolved_style loses any colours. */
void kwi_warn_of_point_colors(const kwi_writer *writer);

/* Warns "WHAT (3 curves)", unless the count is 0. */
void kwi_warn_of_curves(const kwi_writer *writer, size_t count, const char *what);

/* The same for fills. */
void kwi_warn_of_fills(const kwi_writer *writer, size_t count, const char *what);

/* Warns of the names that kwi_add_printable changed. */
void kwi_warn_of_unprintable(const kwi_writer *writer, size_t count);

/* Warns if the scene has surfaces, which the format cannot hold but in a picture. */
void kwi_warn_of_surfaces(const kwi_writer *writer, const char *format);

/* Whether the scene has a background or any part of a camera. */
bool kwi_has_view(const kw_scene *scene);

/* Adds the text with '?' for control characters and broken UTF-8. False if there were any. */
bool kwi_add_printable(kwi_buffer *out, const char *text);

#endif
