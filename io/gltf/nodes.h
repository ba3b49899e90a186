/* The tree of a glTF file. A node has one parent, so there is one for each placement; those that
 * place a part in the same colours share a mesh, and all of a part's meshes share its accessors. */
#ifndef KNOTWORK_IO_GLTF_NODES_H
#define KNOTWORK_IO_GLTF_NODES_H

#include "io/gltf/geometry.h"
#include "io/json/printer.h"

/* Things that are numbered by their place in a rising list. */
typedef KWI_ARRAY(uint64_t) gltf_keys;

/* Sorts the keys, and drops repeats. */
void kwi_gltf_sort_keys(gltf_keys *keys);
size_t kwi_gltf_find_key(const gltf_keys *keys, uint64_t key);

/* A mesh's key is its part's serial, above a bit for whether an object colours it, above the
 * colour. */
#define GLTF_RECOLORED ((uint64_t)1 << 32U)
#define GLTF_SERIAL_SHIFT 33U

/* Writes "nodes", "scenes" and "scene", and lists the meshes that they use. */
kw_status kwi_gltf_write_nodes(kwi_json_printer *out, const gltf_geometry *geometry,
                               gltf_keys *meshes);

/* A member that is a count or an index. */
void kwi_gltf_put_index(kwi_json_printer *out, const char *key, size_t index);

#endif
