#include "io/gltf/geometry.h"

#include "io/writers.h"

/* A part whose middle is this many times its size from (0,0,0) is stored from that middle, so that
 * its floats keep their digits. */
#define FAR_AWAY 8

/* A surface or a curve. Those with one key make a primitive. */
typedef struct member {
    uint64_t key; /* whether it is a curve, whether it has colours for its points, and its colour */
    size_t index;
    kw_color color;
} member;

#define CURVE_BIT ((uint64_t)1 << 33U)
#define POINT_COLORS_BIT ((uint64_t)1 << 32U)

typedef struct gathering {
    const kwi_writer *writer;
    const kwi_meshed_part *part;
    const double *origin;
    uint32_t *numbers; /* of the mesh's vertices in their primitive, plus one */
    /* The primitive that is being made. */
    kwi_buffer arrays[GLTF_ARRAY_KINDS];
    uint32_t vertex_count;
    kwi_box box;
    double rounding; /* in the part's units */
    kw_status status;
} gathering;

static void add_floats(kwi_buffer *array, const double *values, size_t count) {
    char bytes[16];
    for (size_t i = 0; i < count; i++) {
        kwi_put_float(bytes + 4 * i, values[i]);
    }
    kwi_buffer_add(array, bytes, 4 * count);
}

static void add_index(gathering *job, uint32_t index) {
    char bytes[4];
    kwi_put_word(bytes, index);
    kwi_buffer_add(&job->arrays[GLTF_INDICES], bytes, sizeof bytes);
}

static void add_position(gathering *job, const double point[3]) {
    double offset[3];
    kwi_subtract3(point, job->origin, offset);
    if (job->status == KW_OK) {
        job->status = kwi_check_floats(job->writer, "glTF", offset, &job->rounding);
    }
    for (int c = 0; c < 3; c++) {
        offset[c] = job->status == KW_OK ? (float)offset[c] + 0.0F : 0;
    }
    kwi_box_absorb(&job->box, offset, offset);
    add_floats(&job->arrays[GLTF_POSITION], offset, 3);
    job->vertex_count++;
}

static void add_point_color(gathering *job, const kw_surface *surface, const double given[2]) {
    double at[2], net[KWI_ATTRIBUTE_DIMENSION * KWI_MOST_PATCH_POINTS], color[4];
    size_t spans[2];
    for (int d = 0; d < 2; d++) {
        const kwi_basis basis = surface->bases[d];
        at[d] = kwi_clamp(given[d], basis.knots[basis.degree], basis.knots[basis.count]);
        spans[d] = kwi_find_span(basis, at[d]);
    }
    kwi_surface_span_attributes(surface, spans, net);
    kwi_surface_de_boor(surface, spans, at, net, KWI_ATTRIBUTE_DIMENSION);
    for (int c = 0; c < 4; c++) {
        const double value = kwi_clamp(net[c] / net[6], 0, 1);
        color[c] = c < 3 ? gltf_linear(value) : value;
    }
    add_floats(&job->arrays[GLTF_COLOR], color, 4);
}

static void add_surface(gathering *job, size_t index) {
    const kw_mesh *mesh = job->part->mesh;
    const kw_surface *surface = &job->part->part->surfaces.items[index].surface;
    for (size_t i = 3 * kwi_mesh_surface_start(mesh, index);
         i < 3 * mesh->surface_ends.items[index]; i++) {
        const size_t vertex = mesh->corners.items[i];
        if (job->numbers[vertex] == 0) {
            const double *normal = mesh->normals.items + 3 * vertex;
            add_position(job, mesh->points.items + 3 * vertex);
            /* Where a surface has no area it has no normal, and glTF asks for a unit vector. */
            add_floats(&job->arrays[GLTF_NORMAL],
                       kwi_length3(normal) > 0 ? normal : (double[3]){0, 0, 1}, 3);
            if (surface->control.colors) {
                add_point_color(job, surface, mesh->parameters.items + 2 * vertex);
            }
            job->numbers[vertex] = job->vertex_count;
        }
        add_index(job, job->numbers[vertex] - 1);
    }
}

static bool add_curve_vertex(void *user, const kw_vertex *vertex) {
    gathering *job = user;
    add_position(job, vertex->point);
    if (!vertex->starts) {
        add_index(job, job->vertex_count - 2);
        add_index(job, job->vertex_count - 1);
    }
    return !job->arrays[GLTF_POSITION].failed;
}

/* Moves the arrays into the chunk. A primitive with nothing to draw is left out. */
static bool finish_primitive(gathering *job, const member *last, gltf_geometry *geometry) {
    gltf_primitive made = {.lines = last->key & CURVE_BIT, .color = last->color};
    const bool drawn = job->arrays[GLTF_INDICES].size > 0;
    bool fine = true;
    for (gltf_array kind = 0; kind < GLTF_ARRAY_KINDS; kind++) {
        kwi_buffer *array = &job->arrays[kind];
        fine &= !array->failed;
        if (fine && drawn && array->size > 0) {
            const gltf_accessor accessor = {kind, geometry->chunk.size,
                                            array->size / (4 * gltf_width(kind)), job->box};
            kwi_buffer_add(&geometry->chunk, array->bytes, array->size);
            fine = KWI_PUSH(geometry->accessors, accessor);
            made.accessors[kind] = geometry->accessors.count;
        }
        array->size = 0;
    }
    job->vertex_count = 0;
    job->box = KWI_EMPTY_BOX;
    return fine && !geometry->chunk.failed && (!drawn || KWI_PUSH(geometry->primitives, made));
}

static int by_key(const void *one, const void *other) {
    const member *a = one, *b = other;
    return a->key != b->key ? (a->key > b->key) - (a->key < b->key)
                            : (a->index > b->index) - (a->index < b->index);
}

static void list_members(const kw_scene *part, member *members) {
    member *next = members;
    for (size_t i = 0; i < part->surfaces.count; i++) {
        const kwi_surface_item *item = &part->surfaces.items[i];
        const kw_color color = kwi_item_base_color(item);
        *next++ =
            (member){gltf_pack_color(color) | (item->surface.control.colors ? POINT_COLORS_BIT : 0),
                     i, color};
    }
    for (size_t i = 0; i < part->curves.count; i++) {
        const kw_curve_style style = kwi_resolved_style(part, i);
        const kw_color color = style.has_color ? style.color : (kw_color){0, 0, 0, 255};
        *next++ = (member){gltf_pack_color(color) | CURVE_BIT, i, color};
    }
    qsort(members, (size_t)(next - members), sizeof *members, by_key);
}

static void choose_origin(const kwi_meshed_part *part, double origin[3]) {
    kwi_box box = part->size.box;
    for (size_t i = 0; i < part->part->curves.count; i++) {
        double low[3], high[3];
        kw_curve_bounds(&part->part->curves.items[i].curve, low, high);
        kwi_box_absorb(&box, low, high);
    }
    const double size = kwi_box_diagonal(&box);
    for (int c = 0; size > 0 && c < 3; c++) {
        const double middle = box.low[c] / 2 + box.high[c] / 2;
        origin[c] = fabs(middle) > FAR_AWAY * size ? middle : 0;
    }
}

static kw_status gather_part(gathering *job, gltf_part *own, gltf_geometry *geometry) {
    const kw_scene *part = job->part->part;
    const size_t count = part->surfaces.count + part->curves.count;
    member *members = kwi_allocate(count, sizeof *members);
    job->numbers = calloc(job->part->mesh->points.count / 3 + 1, sizeof *job->numbers);
    bool fine = members && job->numbers;
    if (fine) {
        list_members(part, members);
    }
    choose_origin(job->part, own->origin);
    own->first = geometry->primitives.count;
    for (size_t i = 0; fine && job->status == KW_OK && i < count; i++) {
        if (members[i].key & CURVE_BIT) {
            const kw_status status = kwi_flatten_part_curve(
                job->writer, job->part, members[i].index, add_curve_vertex, job);
            job->status = job->status == KW_OK ? status : job->status;
        } else {
            add_surface(job, members[i].index);
        }
        if (i + 1 == count || members[i + 1].key != members[i].key) {
            fine = finish_primitive(job, &members[i], geometry);
        }
    }
    own->count = geometry->primitives.count - own->first;
    free(members);
    free(job->numbers);
    for (int kind = 0; kind < GLTF_ARRAY_KINDS; kind++) {
        kwi_buffer_free(&job->arrays[kind]);
    }
    return fine ? job->status : KWI_NO_MEMORY(job->writer->error);
}

kw_status kwi_gltf_gather(const kwi_writer *writer, const kwi_part_meshes *meshes,
                          gltf_geometry *geometry) {
    geometry->parts = calloc(meshes->count, sizeof *geometry->parts);
    if (!geometry->parts) {
        return KWI_NO_MEMORY(writer->error);
    }
    double rounding = 0;
    size_t blended = 0;
    for (size_t i = 0; i < meshes->count; i++) {
        const kwi_meshed_part *part = &meshes->parts[i];
        if (part->part) {
            gathering job = {writer, part, geometry->parts[i].origin, .box = KWI_EMPTY_BOX};
            KWI_TRY(gather_part(&job, &geometry->parts[i], geometry));
            rounding = kwi_max(rounding, job.rounding * part->stretch);
        }
        for (size_t k = 0; part->part && k < part->part->curves.count; k++) {
            blended += part->part->curves.items[k].curve.colored;
        }
    }
    kwi_warn_of_rounding(writer, "glTF", rounding, meshes->tolerance);
    kwi_warn_of_curves(writer, blended, "colours along a curve are written as their mean");
    return KW_OK;
}

void kwi_gltf_release(gltf_geometry *geometry) {
    kwi_buffer_free(&geometry->chunk);
    KWI_RELEASE(geometry->accessors);
    KWI_RELEASE(geometry->primitives);
    free(geometry->parts);
}
