#include "cpu/mesh/parts.h"

#include "cpu/base/sized.h"
#include "cpu/base/svd.h"

/* A part that is shrunk to a point still needs a finite tolerance. */
#define LEAST_STRETCH 1e-30

typedef struct survey {
    kwi_part_meshes *meshes;
    kwi_mesh_size whole; /* in the scene's units */
} survey;

static bool note_placement(void *user, const kw_placement *placement) {
    survey *job = user;
    const kw_scene *part = placement->part;
    kwi_meshed_part *own = &job->meshes->parts[part->serial];
    if (placement->hidden) {
        return false;
    }
    if (!own->part) {
        *own = (kwi_meshed_part){part, 0, LEAST_STRETCH, {.box = KWI_EMPTY_BOX}, NULL};
        for (size_t i = 0; i < part->surfaces.count; i++) {
            const kwi_surface_item *item = &part->surfaces.items[i];
            kwi_mesh_size_add(&own->size, &item->surface, kwi_item_range(item));
        }
    }
    const kwi_affine map = kwi_affine_of_matrix(placement->matrix);
    own->placements++;
    own->stretch = kwi_max(own->stretch, kwi_affine_stretch(&map));
    if (part->surfaces.count > 0) {
        const kwi_box box = kwi_affine_box(&map, &own->size.box);
        kwi_box_absorb(&job->whole.box, box.low, box.high);
        job->whole.widest = kwi_max(job->whole.widest, own->stretch * own->size.widest);
        job->whole.largest = kwi_max(job->whole.largest, own->stretch * own->size.largest);
        for (int c = 0; c < 3; c++) {
            job->whole.largest = kwi_max(job->whole.largest, kwi_max(-box.low[c], box.high[c]));
        }
    }
    return true;
}

kw_status kwi_mesh_parts(const kw_scene *scene, double tolerance, kwi_part_meshes *meshes,
                         kw_error *error) {
    const size_t count = scene->owner->last_serial + 1;
    *meshes = (kwi_part_meshes){tolerance, 0, calloc(count, sizeof *meshes->parts)};
    if (!meshes->parts) {
        return KWI_NO_MEMORY(error);
    }
    meshes->count = count;
    survey job = {meshes, {.box = KWI_EMPTY_BOX}};
    kw_scene_visit(scene, note_placement, &job);
    KWI_TRY(kwi_mesh_resolve_tolerance(&job.whole, &meshes->tolerance, error));
    double triangles = 0;
    for (kwi_meshed_part *own = meshes->parts; own < meshes->parts + count; own++) {
        if (!own->part) {
            continue;
        }
        const kw_status status = kwi_mesh_own_surfaces(
            own->part, &own->size, meshes->tolerance / own->stretch, &own->mesh, error);
        if (status != KW_OK && own->part != scene) {
            kwi_error_prefix(error, "part \"%s\"", own->part->name);
        }
        KWI_TRY(status);
        triangles += (double)own->mesh->corners.count / 3;
        KWI_TRY(kwi_mesh_check_count(triangles, meshes->tolerance, error));
    }
    return KW_OK;
}

void kwi_part_meshes_release(kwi_part_meshes *meshes) {
    for (size_t i = 0; i < meshes->count; i++) {
        kw_mesh_destroy(meshes->parts[i].mesh);
    }
    free(meshes->parts);
    *meshes = (kwi_part_meshes){0};
}

/* A normal goes by the inverse transpose. The cofactors are that times the determinant, and exist
 * even for a map that flattens. */
static void add_vertices(kw_mesh *whole, const kw_mesh *part, const kwi_affine *map,
                         bool mirrored) {
    const double size = kwi_max(kwi_affine_stretch(map), LEAST_STRETCH);
    double rows[3][3], cofactors[3][3];
    for (int i = 0; i < 9; i++) {
        rows[i / 3][i % 3] = map->rows[i / 3][i % 3] / size;
    }
    for (int c = 0; c < 3; c++) {
        kwi_cross3(rows[(c + 1 + mirrored) % 3], rows[(c + 2 - mirrored) % 3], cofactors[c]);
    }
    for (size_t i = 0; i < part->points.count / 3; i++) {
        double point[3], normal[3];
        for (int c = 0; c < 3; c++) {
            point[c] = kwi_dot3(map->rows[c], part->points.items + 3 * i) + map->rows[c][3];
            normal[c] = kwi_dot3(cofactors[c], part->normals.items + 3 * i);
        }
        kwi_normalize3(normal);
        kwi_mesh_add_vertex(whole, point, normal, part->parameters.items + 2 * i);
    }
}

typedef struct placing {
    const kwi_part_meshes *meshes;
    kw_mesh *whole; /* with room for all */
} placing;

static bool place_mesh(void *user, const kw_placement *placement) {
    kw_mesh *whole = ((placing *)user)->whole;
    const kw_mesh *part = ((placing *)user)->meshes->parts[placement->part->serial].mesh;
    const size_t triangles = whole->corners.count / 3, vertices = whole->points.count / 3;
    for (size_t i = 0; i < placement->part->surfaces.count; i++) {
        whole->surface_ends.items[whole->surface_ends.count++] =
            triangles + (placement->hidden ? 0 : part->surface_ends.items[i]);
    }
    if (!placement->hidden && part->corners.count > 0) {
        const kwi_affine map = kwi_affine_of_matrix(placement->matrix);
        const bool mirrored = kwi_affine_determinant(&map) < 0;
        add_vertices(whole, part, &map, mirrored);
        for (size_t i = 0; i < part->corners.count; i++) {
            const size_t corner = mirrored ? i - i % 3 + (3 - i % 3) % 3 : i;
            whole->corners.items[whole->corners.count++] =
                (uint32_t)vertices + part->corners.items[corner];
        }
    }
    return true;
}

kw_status kwi_place_meshes(const kw_scene *scene, kwi_part_meshes *meshes, kw_mesh **mesh,
                           kw_error *error) {
    if (kw_scene_object_count(scene) == 0) {
        *mesh = meshes->parts[scene->serial].mesh;
        (*mesh)->tolerance = meshes->tolerance;
        meshes->parts[scene->serial].mesh = NULL;
        return KW_OK;
    }
    size_t corners = 0, vertices = 0;
    for (const kwi_meshed_part *own = meshes->parts; own < meshes->parts + meshes->count; own++) {
        corners += own->mesh ? own->placements * own->mesh->corners.count : 0;
        vertices += own->mesh ? own->placements * (own->mesh->points.count / 3) : 0;
    }
    KWI_TRY(kwi_mesh_check_count((double)corners / 3, meshes->tolerance, error));
    kw_mesh *whole = calloc(1, sizeof *whole);
    if (!whole || vertices >= KWI_NONE || !KWI_RESERVE(whole->corners, corners) ||
        !KWI_RESERVE(whole->points, 3 * vertices) || !KWI_RESERVE(whole->normals, 3 * vertices) ||
        !KWI_RESERVE(whole->parameters, 2 * vertices) ||
        !KWI_RESERVE(whole->surface_ends, kw_scene_placed_count(scene, KW_SURFACE))) {
        kw_mesh_destroy(whole);
        return KWI_NO_MEMORY(error);
    }
    whole->tolerance = meshes->tolerance;
    kw_scene_visit(scene, place_mesh, &(placing){meshes, whole});
    *mesh = whole;
    return KW_OK;
}

kw_status kw_scene_mesh(const kw_scene *scene, const kw_mesh_options *options, kw_mesh **mesh,
                        kw_error *error) {
    kw_mesh_options own;
    *mesh = NULL;
    KWI_TRY(KWI_READ_SIZED(&own, options, error));
    kwi_part_meshes meshes;
    kw_status status = kwi_mesh_parts(scene, own.tolerance, &meshes, error);
    status = status == KW_OK ? kwi_place_meshes(scene, &meshes, mesh, error) : status;
    kwi_part_meshes_release(&meshes);
    return status;
}
