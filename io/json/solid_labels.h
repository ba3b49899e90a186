/* A surface's "solid" in a scene file: the topology that its CAD file gave. See kwi_brep_labels. */
#ifndef KNOTWORK_IO_JSON_SOLID_LABELS_H
#define KNOTWORK_IO_JSON_SOLID_LABELS_H

#include "io/json/printer.h"
#include "io/json/values.h"

/* `node` is the key's value. The surface has its trim loops already. */
kw_status kwi_json_read_solid_labels(const kwi_node *node, kw_surface *surface);

/* Writes the key too, or nothing for a surface with no labels. */
void kwi_json_write_solid_labels(kwi_json_printer *out, const kw_surface *surface);

/* Whether one of its own surfaces has any. */
bool kwi_has_solid_labels(const kw_scene *holder);

#endif
