/* The binary chunk of a glTF file: each part's vertices and indexes, stored once. The words are
 * those of Khronos's glTF 2.0 specification. */
#ifndef KNOTWORK_IO_GLTF_GEOMETRY_H
#define KNOTWORK_IO_GLTF_GEOMETRY_H

#include "io/mesh/mesh.h"

typedef enum gltf_array {
    GLTF_POSITION,
    GLTF_NORMAL,
    GLTF_COLOR,
    GLTF_INDICES,
    GLTF_ARRAY_KINDS
} gltf_array;

/* The floats, or the 32-bit indexes, in one item of each array. */
static inline size_t gltf_width(gltf_array kind) {
    return kind == GLTF_INDICES ? 1 : kind == GLTF_COLOR ? 4 : 3;
}

/* An array in the chunk. It has a buffer view of its own, with the same number. */
typedef struct gltf_accessor {
    gltf_array kind;
    size_t offset, count;
    kwi_box box; /* of positions, as rounded */
} gltf_accessor;

/* Triangles or lines of one part that have one material. */
typedef struct gltf_primitive {
    bool lines;
    kw_color color;
    size_t accessors[GLTF_ARRAY_KINDS]; /* their numbers plus one, or 0 */
} gltf_primitive;

typedef struct gltf_part {
    size_t first, count; /* of the primitives */
    double origin[3];    /* that its positions are measured from */
} gltf_part;

/* Starts zeroed. */
typedef struct gltf_geometry {
    kwi_buffer chunk;
    KWI_ARRAY(gltf_accessor) accessors;
    KWI_ARRAY(gltf_primitive) primitives;
    gltf_part *parts; /* by serial */
} gltf_geometry;

/* Release it even after a failure. */
kw_status kwi_gltf_gather(const kwi_writer *writer, const kwi_part_meshes *meshes,
                          gltf_geometry *geometry);
void kwi_gltf_release(gltf_geometry *geometry);

/* glTF's colours are linear. This undoes sRGB's curve (IEC 61966-2-1). */
static inline double gltf_linear(double srgb) {
    return srgb <= 0.04045 ? srgb / 12.92 : pow((srgb + 0.055) / 1.055, 2.4);
}

static inline uint32_t gltf_pack_color(kw_color color) {
    return (uint32_t)color.r << 24U | (uint32_t)color.g << 16U | (uint32_t)color.b << 8U | color.a;
}

#endif
