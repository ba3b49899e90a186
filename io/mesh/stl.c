/* Binary STL: 80 bytes of text, a count, and 50 bytes a triangle, all little-endian. */
#include "io/mesh/mesh.h"
#include "io/units.h"
#include "io/writers.h"

#include <stdio.h>

enum {
    HEADER_SIZE = 80,
    RECORD_SIZE = 50
};

/* False if rounding has made two corners one. A triangle that is only flat stays: its neighbours
 * need its edges. */
static bool add_triangle(kwi_buffer *out, const kw_mesh *mesh, size_t triangle) {
    double vectors[4][3];
    for (size_t i = 0; i < 9; i++) {
        vectors[1 + i / 3][i % 3] = (float)kwi_mesh_corner(mesh, triangle, i / 3)[i % 3];
    }
    for (size_t k = 0; k < 3; k++) {
        if (kwi_distance3(vectors[1 + k], vectors[1 + (k + 1) % 3]) == 0) {
            return false;
        }
    }
    if (!(kwi_triangle_normal(vectors[1], vectors[2], vectors[3], vectors[0]) > 0)) {
        memcpy(vectors[0], mesh->normals.items + 3 * (size_t)mesh->corners.items[3 * triangle],
               sizeof vectors[0]);
    }
    char record[RECORD_SIZE] = {0};
    for (size_t i = 0; i < 12; i++) {
        kwi_put_float(record + 4 * i, vectors[i / 3][i % 3]);
    }
    kwi_buffer_add(out, record, sizeof record);
    return true;
}

static kw_status write_triangles(kwi_writer *writer, const kw_mesh *mesh) {
    double rounding = 0;
    for (size_t i = 0; i < mesh->points.count; i += 3) {
        KWI_TRY(kwi_check_floats(writer, "STL", mesh->points.items + i, &rounding));
    }
    kwi_warn_of_rounding(writer, "STL", rounding, mesh->tolerance);
    /* No text of the user's goes here: a header that starts with "solid" passes for text STL. */
    const char *unit = kwi_unit_named(writer->scene->settings.units).name;
    char header[HEADER_SIZE + 4] = {0};
    (void)snprintf(header, HEADER_SIZE, "Binary STL, written by knotwork%s%s", unit ? ", in " : "",
                   unit ? unit : "");
    kwi_buffer_add(&writer->text, header, sizeof header);
    uint32_t count = 0;
    for (size_t i = 0; i < mesh->corners.count / 3; i++) {
        count += add_triangle(&writer->text, mesh, i);
    }
    KWI_TRY(kwi_buffer_status(&writer->text, writer->error));
    kwi_put_word(writer->text.bytes + HEADER_SIZE, count);
    return KW_OK;
}

static kw_status write_parts(kwi_writer *writer, kwi_part_meshes *meshes) {
    kw_mesh *mesh = NULL;
    KWI_TRY(kwi_place_meshes(writer->scene, meshes, &mesh, writer->error));
    const kw_status status = write_triangles(writer, mesh);
    kw_mesh_destroy(mesh);
    KWI_TRY(status);
    kwi_warn_of_curves(writer, kw_scene_placed_count(writer->scene, KW_CURVE),
                       "STL holds only surfaces, so curves are left out");
    kwi_warn_of_mesh_losses(writer, meshes, "STL", 0, false);
    return KW_OK;
}

kw_status kwi_write_stl(kwi_writer *writer) {
    if (kw_scene_placed_count(writer->scene, KW_SURFACE) == 0) {
        return KWI_FAIL(writer->error, KW_ERROR_ARGUMENT,
                        "STL holds only surfaces, and there are none");
    }
    return kwi_write_part_meshes(writer, write_parts);
}
