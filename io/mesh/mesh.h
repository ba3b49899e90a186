/* The writers of triangles (binary STL, OBJ polygons and binary glTF), and what they share. */
#ifndef KNOTWORK_IO_MESH_H
#define KNOTWORK_IO_MESH_H

#include "cpu/mesh/parts.h"
#include "io/formats.h"

#include <knotwork/measure.h>

kw_status kwi_write_stl(kwi_writer *writer);
kw_status kwi_write_obj_mesh(kwi_writer *writer);
kw_status kwi_write_glb(kwi_writer *writer);

typedef kw_status kwi_parts_fn(kwi_writer *writer, kwi_part_meshes *meshes);

/* Meshes each part to the writer's tolerance, warns of what that loses, and calls `write`. */
kw_status kwi_write_part_meshes(kwi_writer *writer, kwi_parts_fn *write);

/* What a format may not keep. */
typedef enum kwi_mesh_feature {
    KWI_MESH_NAMES = 1,
    KWI_MESH_LAYERS = 2,
    KWI_MESH_COLORS = 4,
    KWI_MESH_TEXTURES = 8,
    KWI_MESH_WIDTHS = 16,
    KWI_MESH_UNITS = 32,
    KWI_MESH_VIEW = 64
} kwi_mesh_feature;

/* Warns of the features that the scene has and that are not `kept`. Those of its curves count only
 * if the format has `curves`. */
void kwi_warn_of_mesh_losses(const kwi_writer *writer, const kwi_part_meshes *meshes,
                             const char *format, unsigned kept, bool curves);

/* Refuses a coordinate that no float holds, and raises `rounding` to what storing the point in
 * floats would move it by. */
kw_status kwi_check_floats(const kwi_writer *writer, const char *format, const double point[3],
                           double *rounding);
void kwi_warn_of_rounding(const kwi_writer *writer, const char *format, double rounding,
                          double tolerance);

/* Little-endian, as STL and glTF both are. A float is never -0, since readers match points by bits.
 */
void kwi_put_word(char *bytes, uint32_t word);
void kwi_put_float(char *bytes, double value);

/* A part's curve as a polyline in the part's coordinates, within the tolerance once it is placed.
 */
kw_status kwi_flatten_part_curve(const kwi_writer *writer, const kwi_meshed_part *part,
                                 size_t index, kw_vertex_fn *on_vertex, void *user);

#endif
