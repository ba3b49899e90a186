/* Binary glTF 2.0: a header, a chunk of JSON and a chunk of arrays. */
#include "io/gltf/nodes.h"

enum {
    /* The specification's codes, which are OpenGL's. */
    MODE_LINES = 1,
    UNSIGNED_INT = 5125,
    FLOAT = 5126,
    ARRAY_BUFFER = 34962,
    ELEMENT_ARRAY_BUFFER = 34963,

    JSON_START = 20 /* after the file's header of three words, and the chunk's of two */
};

static void open_list(kwi_json_printer *out, const char *key) {
    kwi_json_put_key(out, key);
    kwi_json_open_bracket(out, "[");
}

static void open_item(kwi_json_printer *out) {
    kwi_json_next_item(out);
    kwi_json_open_bracket(out, "{");
}

static uint64_t material_key(uint64_t mesh, const gltf_primitive *primitive) {
    return mesh & GLTF_RECOLORED ? (uint32_t)mesh : gltf_pack_color(primitive->color);
}

static void write_primitive(kwi_json_printer *out, uint64_t mesh, const gltf_primitive *primitive,
                            const gltf_keys *materials) {
    static const char *const attributes[] = {"POSITION", "NORMAL", "COLOR_0"};
    open_item(out);
    kwi_json_put_key(out, "attributes");
    kwi_json_open_bracket(out, "{");
    for (gltf_array kind = 0; kind < GLTF_INDICES; kind++) {
        if (primitive->accessors[kind] && !(kind == GLTF_COLOR && mesh & GLTF_RECOLORED)) {
            kwi_gltf_put_index(out, attributes[kind], primitive->accessors[kind] - 1);
        }
    }
    kwi_json_close_bracket(out, "}");
    kwi_gltf_put_index(out, "indices", primitive->accessors[GLTF_INDICES] - 1);
    kwi_gltf_put_index(out, "material",
                       kwi_gltf_find_key(materials, material_key(mesh, primitive)));
    if (primitive->lines) {
        kwi_gltf_put_index(out, "mode", MODE_LINES);
    }
    kwi_json_close_bracket(out, "}");
}

/* A part's name, or for the scene's own splines the one that all its surfaces have, if any. */
static const char *mesh_name(const kw_scene *part) {
    const char *name = part->surfaces.count > 0 ? part->surfaces.items[0].style.name : NULL;
    for (size_t i = 1; name && i < part->surfaces.count; i++) {
        const char *other = part->surfaces.items[i].style.name;
        name = other && strcmp(name, other) == 0 ? name : NULL;
    }
    return part->name ? part->name : name;
}

/* A dull plastic, seen from both sides as our own pictures are. */
static void write_material(kwi_json_printer *out, uint64_t rgba) {
    double factor[4];
    for (unsigned c = 0; c < 4; c++) {
        const double value = (double)(rgba >> (24 - 8 * c) & 0xffU) / 255;
        factor[c] = c < 3 ? kwi_min(gltf_linear(value), 1) : value;
    }
    open_item(out);
    kwi_json_put_key(out, "pbrMetallicRoughness");
    kwi_buffer_add_text(out->text, "{\"metallicFactor\": 0, \"roughnessFactor\": 0.5, "
                                   "\"baseColorFactor\": ");
    kwi_json_put_list(out, factor, 4);
    kwi_buffer_add_text(out->text, "}");
    kwi_json_member_text(out, "alphaMode", factor[3] < 1 ? "BLEND" : NULL);
    kwi_json_put_key(out, "doubleSided");
    kwi_buffer_add_text(out->text, "true");
    kwi_json_close_bracket(out, "}");
}

static kw_status write_meshes(kwi_json_printer *out, const kwi_part_meshes *parts,
                              const gltf_geometry *geometry, const gltf_keys *meshes) {
    gltf_keys materials = {0};
    for (const uint64_t *key = meshes->items; key < meshes->items + meshes->count; key++) {
        const gltf_part *part = &geometry->parts[*key >> GLTF_SERIAL_SHIFT];
        for (size_t i = part->first; i < part->first + part->count; i++) {
            if (!KWI_PUSH(materials, material_key(*key, &geometry->primitives.items[i]))) {
                KWI_RELEASE(materials);
                return KWI_NO_MEMORY(out->writer->error);
            }
        }
    }
    kwi_gltf_sort_keys(&materials);
    open_list(out, "meshes");
    for (const uint64_t *key = meshes->items; key < meshes->items + meshes->count; key++) {
        const gltf_part *part = &geometry->parts[*key >> GLTF_SERIAL_SHIFT];
        open_item(out);
        kwi_json_member_text(out, "name", mesh_name(parts->parts[*key >> GLTF_SERIAL_SHIFT].part));
        open_list(out, "primitives");
        for (size_t i = part->first; i < part->first + part->count; i++) {
            write_primitive(out, *key, &geometry->primitives.items[i], &materials);
        }
        kwi_json_close_bracket(out, "]");
        kwi_json_close_bracket(out, "}");
    }
    kwi_json_close_bracket(out, "]");
    open_list(out, "materials");
    for (size_t i = 0; i < materials.count; i++) {
        write_material(out, materials.items[i]);
    }
    kwi_json_close_bracket(out, "]");
    KWI_RELEASE(materials);
    return KW_OK;
}

static void write_accessors(kwi_json_printer *out, const gltf_geometry *geometry) {
    static const char *const types[] = {"VEC3", "VEC3", "VEC4", "SCALAR"};
    open_list(out, "accessors");
    for (size_t i = 0; i < geometry->accessors.count; i++) {
        const gltf_accessor *own = &geometry->accessors.items[i];
        open_item(out);
        kwi_gltf_put_index(out, "bufferView", i);
        kwi_gltf_put_index(out, "componentType", own->kind == GLTF_INDICES ? UNSIGNED_INT : FLOAT);
        kwi_gltf_put_index(out, "count", own->count);
        kwi_json_member_text(out, "type", types[own->kind]);
        for (int end = 0; end < 2 && own->kind == GLTF_POSITION; end++) {
            kwi_json_put_key(out, end ? "max" : "min");
            kwi_json_put_list(out, end ? own->box.high : own->box.low, 3);
        }
        kwi_json_close_bracket(out, "}");
    }
    kwi_json_close_bracket(out, "]");
    open_list(out, "bufferViews");
    for (size_t i = 0; i < geometry->accessors.count; i++) {
        const gltf_accessor *own = &geometry->accessors.items[i];
        kwi_json_next_item(out);
        kwi_buffer_print(
            out->text, "{\"buffer\": 0, \"byteOffset\": %zu, \"byteLength\": %zu, \"target\": %d}",
            own->offset, 4 * gltf_width(own->kind) * own->count,
            own->kind == GLTF_INDICES ? ELEMENT_ARRAY_BUFFER : ARRAY_BUFFER);
    }
    kwi_json_close_bracket(out, "]");
    kwi_json_put_key(out, "buffers");
    kwi_buffer_print(out->text, "[{\"byteLength\": %zu}]", geometry->chunk.size);
}

static kw_status write_json(kwi_writer *writer, const kwi_part_meshes *parts,
                            const gltf_geometry *geometry) {
    kwi_json_printer out = {.writer = writer, .text = &writer->text};
    kwi_json_open_bracket(&out, "{");
    kwi_json_put_key(&out, "asset");
    kwi_buffer_print(out.text, "{\"version\": \"2.0\", \"generator\": \"knotwork %s\"}",
                     kw_version());
    gltf_keys meshes = {0};
    kw_status status = kwi_gltf_write_nodes(&out, geometry, &meshes);
    status = status == KW_OK ? write_meshes(&out, parts, geometry, &meshes) : status;
    KWI_RELEASE(meshes);
    KWI_TRY(status);
    write_accessors(&out, geometry);
    kwi_json_close_bracket(&out, "}");
    return KW_OK;
}

static kw_status write_chunks(kwi_writer *writer, const kwi_part_meshes *parts,
                              const gltf_geometry *geometry) {
    kwi_buffer *file = &writer->text;
    if (geometry->primitives.count == 0) {
        return KWI_FAIL(writer->error, KW_ERROR_ARGUMENT,
                        "glTF holds triangles and lines, and there are none");
    }
    kwi_buffer_add(file, "glTF\2\0\0\0sizesizeJSON", JSON_START);
    KWI_TRY(write_json(writer, parts, geometry));
    kwi_buffer_add(file, "   ", (4 - file->size % 4) % 4); /* a chunk is whole words */
    const size_t json_end = file->size;
    kwi_buffer_add(file, "sizeBIN", 8);
    kwi_buffer_add(file, geometry->chunk.bytes, geometry->chunk.size);
    KWI_TRY(kwi_buffer_status(file, writer->error));
    if (file->size > UINT32_MAX) {
        return KWI_FAIL(writer->error, KW_ERROR_LIMIT,
                        "a glTF file holds 4 GB, and this would be %zu bytes", file->size);
    }
    kwi_put_word(file->bytes + 8, (uint32_t)file->size);
    kwi_put_word(file->bytes + 12, (uint32_t)(json_end - JSON_START));
    kwi_put_word(file->bytes + json_end, (uint32_t)geometry->chunk.size);
    return KW_OK;
}

static size_t count_lost_names(const kw_scene *part) {
    const char *kept = mesh_name(part);
    size_t count = 0;
    for (size_t i = 0; i < part->surfaces.count + part->curves.count; i++) {
        const char *name = i < part->surfaces.count
                               ? part->surfaces.items[i].style.name
                               : part->curves.items[i - part->surfaces.count].name;
        count += name && !(kept && strcmp(name, kept) == 0);
    }
    return count;
}

static kw_status write_parts(kwi_writer *writer, kwi_part_meshes *parts) {
    gltf_geometry geometry = {0};
    kw_status status = kwi_gltf_gather(writer, parts, &geometry);
    status = status == KW_OK ? write_chunks(writer, parts, &geometry) : status;
    kwi_gltf_release(&geometry);
    KWI_TRY(status);
    kwi_warn_of_mesh_losses(writer, parts, "glTF",
                            KWI_MESH_NAMES | KWI_MESH_COLORS | KWI_MESH_UNITS, true);
    size_t unnamed = 0;
    for (const kwi_meshed_part *own = parts->parts; own < parts->parts + parts->count; own++) {
        unnamed += own->part ? count_lost_names(own->part) : 0;
    }
    if (unnamed > 0) {
        kwi_writer_warn(writer, "glTF names parts and objects, but not each spline (%zu name%s)",
                        unnamed, unnamed == 1 ? "" : "s");
    }
    return KW_OK;
}

kw_status kwi_write_glb(kwi_writer *writer) {
    return kwi_write_part_meshes(writer, write_parts);
}
