/* OBJ polygons: triangles with normals, and curves as polylines. */
#include "io/mesh/mesh.h"
#include "io/obj/write.h"

typedef struct polygon_writer {
    obj_writer obj;
    const kwi_writer *writer;
    const kwi_part_meshes *meshes;
    const kw_mesh *mesh;
    kwi_affine map; /* of the placement that is being written */
    kw_status status;
} polygon_writer;

static void add_vector(kwi_buffer *text, const char *keyword, const double vector[3]) {
    kwi_buffer_print(text, "%s %s %s %s\n", keyword, KWI_NUMBER(vector[0] + 0.0),
                     KWI_NUMBER(vector[1] + 0.0), KWI_NUMBER(vector[2] + 0.0));
}

/* A statement for each segment, since many readers take no longer one. */
static bool add_curve_vertex(void *user, const kw_vertex *vertex) {
    polygon_writer *out = user;
    double point[3];
    for (int c = 0; c < 3; c++) {
        point[c] = kwi_dot3(out->map.rows[c], vertex->point) + out->map.rows[c][3];
    }
    add_vector(out->obj.text, "v", point);
    const size_t number = ++out->obj.vertex_count;
    if (!vertex->starts) {
        kwi_buffer_print(out->obj.text, "l %zu %zu\n", number - 1, number);
    }
    return !out->obj.text->failed;
}

/* A spline with no name of its own takes its part's. */
static bool write_placement(void *user, const kw_placement *placement) {
    polygon_writer *out = user;
    const kw_scene *part = placement->part;
    if (placement->hidden || out->status != KW_OK) {
        return false;
    }
    for (size_t i = 0; i < part->surfaces.count; i++) {
        const kw_surface_style *style = &part->surfaces.items[i].style;
        const size_t surface = placement->first[KW_SURFACE] + i;
        kwi_obj_write_names(&out->obj, style->name ? style->name : part->name, style->layer);
        for (size_t t = kwi_mesh_surface_start(out->mesh, surface);
             t < out->mesh->surface_ends.items[surface]; t++) {
            const uint32_t *corners = out->mesh->corners.items + 3 * t;
            const unsigned a = corners[0] + 1, b = corners[1] + 1, c = corners[2] + 1;
            kwi_buffer_print(out->obj.text, "f %u//%u %u//%u %u//%u\n", a, a, b, b, c, c);
        }
    }
    out->map = kwi_affine_of_matrix(placement->matrix);
    for (size_t i = 0; i < part->curves.count && out->status == KW_OK; i++) {
        const kwi_curve_item *item = &part->curves.items[i];
        kwi_obj_write_names(&out->obj, item->name ? item->name : part->name, item->layer);
        out->status = kwi_flatten_part_curve(out->writer, &out->meshes->parts[part->serial], i,
                                             add_curve_vertex, out);
    }
    return true;
}

static kw_status write_polygons(kwi_writer *writer, kwi_part_meshes *meshes) {
    kw_mesh *mesh = NULL;
    KWI_TRY(kwi_place_meshes(writer->scene, meshes, &mesh, writer->error));
    polygon_writer out = {
        .obj = {&writer->text, .vertex_count = mesh->points.count / 3, .name = "", .layer = ""},
        .writer = writer,
        .meshes = meshes,
        .mesh = mesh};
    kwi_buffer_add_text(&writer->text, "# Triangles and polylines, written by knotwork\n");
    for (size_t i = 0; i < mesh->points.count; i += 3) {
        add_vector(&writer->text, "v", mesh->points.items + i);
        add_vector(&writer->text, "vn", mesh->normals.items + i);
    }
    kw_scene_visit(writer->scene, write_placement, &out);
    kw_mesh_destroy(mesh);
    KWI_TRY(out.status);
    kwi_warn_of_mesh_losses(writer, meshes, "an OBJ mesh", KWI_MESH_NAMES | KWI_MESH_LAYERS, true);
    if (out.obj.lost[LOST_CHARACTERS]) {
        kwi_writer_warn(writer, "some characters of names cannot stand in OBJ, and are now _");
    }
    return KW_OK;
}

kw_status kwi_write_obj_mesh(kwi_writer *writer) {
    return kwi_write_part_meshes(writer, write_polygons);
}
