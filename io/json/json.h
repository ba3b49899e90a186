/* The scene file: knotwork's own JSON. And the JSON of other spline libraries. */
#ifndef KNOTWORK_IO_JSON_H
#define KNOTWORK_IO_JSON_H

#include "io/formats.h"

#define KWI_SCENE_VERSION 2 /* the latest */

bool kwi_json_recognise(const char *bytes, size_t size);
kw_status kwi_json_read(kwi_reader *reader);
kw_status kwi_json_write(kwi_writer *writer);

bool kwi_geomdl_recognise(const char *bytes, size_t size);
kw_status kwi_geomdl_read(kwi_reader *reader);

bool kwi_tinyspline_recognise(const char *bytes, size_t size);
kw_status kwi_tinyspline_read(kwi_reader *reader);

#endif
