/* The keys of a scene file that say how surfaces are shown. All are of version 2. */
#ifndef KNOTWORK_IO_JSON_DISPLAY_H
#define KNOTWORK_IO_JSON_DISPLAY_H

#include "cpu/scene/lighting.h"
#include "io/json/printer.h"
#include "io/json/values.h"

/* The top level's "sections" and "lighting". */
kw_status kwi_json_read_display(const kwi_node *root);
void kwi_json_write_display(kwi_json_printer *out);

/* The "material" of a surface or an object. */
kw_status kwi_json_read_material(const kwi_node *holder, kw_material *material);
void kwi_json_write_material(kwi_json_printer *out, kw_material material);

/* The "transparency" of an object, which the file has from 0 to 1. */
kw_status kwi_json_read_transparency(const kwi_node *object, uint8_t *transparency);
void kwi_json_write_transparency(kwi_json_printer *out, uint8_t transparency);

/* Whether the top level needs any of them. */
bool kwi_json_has_display_keys(const kw_scene *scene);

#endif
