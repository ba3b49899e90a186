/* Plans every surface's grid, so that a limit is met before any work. Then cuts the edges that
 * surfaces share, and meshes each surface. */
#include "cpu/mesh/mesh.h"

#include "cpu/base/sized.h"
#include "cpu/base/vector.h"
#include "cpu/scene/solids.h"

#define DEFAULT_TOLERANCE 1e-3 /* of the size */
#define FINEST_TOLERANCE 1e-7  /* of a surface's size: loops are snapped to 1e-9 of a cell */
#define ROUNDING 1e-14         /* of the largest coordinate */

typedef struct mesh_job {
    const kw_scene *scene; /* or NULL, for one surface */
    kwi_grid *grids;
    size_t count;
    double rounding; /* points this near are welded */
    kwi_topology topology;
    kwi_edge_mesh edges;
    kwi_shared_numbers shared;
    kw_mesh *mesh;
    kw_error *error;
} mesh_job;

static kw_status on_surface(const mesh_job *job, size_t index, kw_status status) {
    if (status != KW_OK && job->scene) {
        kwi_error_prefix(job->error, "surface %zu", index);
    }
    return status;
}

static kw_status set_region(kwi_grid *grid, const kw_surface *surface, const double *range,
                            kw_error *error) {
    *grid = (kwi_grid){.surface = surface, .region = kwi_surface_domain(surface)};
    for (size_t d = 0; range && d < 2; d++) {
        double *side = grid->region.sides[d];
        for (size_t end = 0; end < 2; end++) {
            side[end] = range[2 * d + end];
            KWI_TRY(kwi_accept_parameter(surface->bases[d], &side[end], error));
        }
        if (side[0] > side[1]) {
            return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the range of %c falls from %s to %s",
                            "uv"[d], KWI_NUMBER(side[0]), KWI_NUMBER(side[1]));
        }
    }
    return KW_OK;
}

void kwi_mesh_size_add(kwi_mesh_size *size, const kw_surface *surface, kwi_region range) {
    kwi_extent extent = kwi_extent_start(1e-3); /* it only sets defaults and limits */
    kwi_extent_add_surface(&extent, surface, range);
    if (extent.low[0] <= extent.high[0]) {
        kwi_box_absorb(&size->box, extent.low, extent.high);
        size->widest = kwi_max(size->widest, kwi_distance3(extent.low, extent.high));
        for (int c = 0; c < 3; c++) {
            size->largest = kwi_max(size->largest, kwi_max(-extent.low[c], extent.high[c]));
        }
    }
}

static kw_status check_coordinates(double largest, kw_error *error) {
    if (!(largest <= 1e70) || (largest > 0 && largest < 1e-70)) { /* an area is squared */
        return KWI_FAIL(error, KW_ERROR_LIMIT,
                        "the largest coordinate is %s, and a mesh needs one from 1e-70 to 1e70",
                        KWI_NUMBER(largest));
    }
    return KW_OK;
}

kw_status kwi_mesh_resolve_tolerance(const kwi_mesh_size *size, double *tolerance,
                                     kw_error *error) {
    if (!(*tolerance >= 0 && isfinite(*tolerance))) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the tolerance %s is not a distance",
                        KWI_NUMBER(*tolerance));
    }
    KWI_TRY(check_coordinates(size->largest, error));
    const double finest = kwi_max(FINEST_TOLERANCE * size->widest, 100 * ROUNDING * size->largest);
    if (*tolerance == 0) {
        const double usual = DEFAULT_TOLERANCE * kwi_box_diagonal(&size->box);
        *tolerance = size->widest > 0 ? kwi_max(usual, finest) : 1;
    }
    if (*tolerance < finest) {
        return KWI_FAIL(error, KW_ERROR_LIMIT,
                        "the tolerance %s is too fine for a mesh of this size: the least is %s",
                        KWI_NUMBER(*tolerance), KWI_NUMBER(pow(10, ceil(log10(finest)))));
    }
    return KW_OK;
}

kw_status kwi_mesh_check_count(double triangles, double tolerance, kw_error *error) {
    if (triangles <= KW_MAX_MESH_TRIANGLES) {
        return KW_OK;
    }
    return KWI_FAIL(error, KW_ERROR_LIMIT,
                    "the tolerance %s needs %s triangles, and the limit is %d: give a larger one",
                    KWI_NUMBER(tolerance), KWI_NUMBER(triangles), KW_MAX_MESH_TRIANGLES);
}

static kw_status plan_grids(mesh_job *job) {
    double triangles = 0;
    for (size_t i = 0; i < job->count; i++) {
        job->grids[i].tolerance = job->mesh->tolerance;
        job->grids[i].rounding = job->rounding;
        KWI_TRY(on_surface(job, i, kwi_grid_plan(&job->grids[i], job->error)));
        triangles += 2 * job->grids[i].cell_count;
    }
    KWI_TRY(kwi_mesh_check_count(triangles, job->mesh->tolerance, job->error));
    for (size_t i = 0; i < job->count; i++) {
        if (job->grids[i].cell_count > 0 && !kwi_grid_place_lines(&job->grids[i])) {
            return KWI_NO_MEMORY(job->error);
        }
    }
    return KW_OK;
}

static kw_status mesh_surface(mesh_job *job, size_t index) {
    kw_mesh *mesh = job->mesh;
    if (job->grids[index].cell_count > 0) {
        kwi_triangulation plane = {0};
        kw_status status = KW_OK;
        if (!kwi_triangulation_start(&plane, &job->grids[index])) {
            status = KWI_NO_MEMORY(job->error);
        } else if (job->scene && job->edges.stitched[index]) {
            status = kwi_mesh_trim_to_edges(&job->edges, (uint32_t)index, &plane, job->error);
            mesh->gap = kwi_max(mesh->gap, job->topology.faces.items[index].gap);
        } else {
            status = kwi_mesh_trim(&job->grids[index], &plane, job->error);
        }
        if (status == KW_OK && !kwi_mesh_add_kept_triangles(mesh, &plane, &job->shared)) {
            status = KWI_NO_MEMORY(job->error);
        }
        kwi_triangulation_release(&plane);
        KWI_TRY(status);
    }
    return KWI_PUSH(mesh->surface_ends, mesh->corners.count / 3) ? KW_OK
                                                                 : KWI_NO_MEMORY(job->error);
}

/* Shared vertices may merge until the last face is trimmed, so only now do they get their points.
 */
static bool join_surfaces(mesh_job *job) {
    kw_mesh *mesh = job->mesh;
    for (size_t i = 0; i < job->shared.count; i++) {
        if (job->shared.items[i] != KWI_NONE) {
            const uint32_t root = kwi_shared_root(&job->edges, job->shared.items[i]);
            memcpy(mesh->points.items + 3 * i, job->edges.vertices.items[root].point,
                   sizeof(double[3]));
        }
    }
    uint32_t *representatives = kwi_allocate(mesh->points.count / 3, sizeof *representatives);
    const bool fine =
        representatives &&
        kwi_mesh_weld(mesh, job->rounding, job->edges.stitched, representatives) &&
        (!job->scene || (kwi_mesh_face_outward(mesh, &job->topology, representatives) &&
                         kwi_mesh_seal(mesh, &job->topology, representatives)));
    free(representatives);
    return fine;
}

static kw_status fill(mesh_job *job) {
    KWI_TRY(plan_grids(job));
    if (job->scene) {
        KWI_TRY(kwi_scene_topology(job->scene, &job->topology, job->error));
        job->edges = (kwi_edge_mesh){.topology = &job->topology, .grids = job->grids};
        KWI_TRY(kwi_cut_edges(&job->edges, job->error));
    }
    for (size_t i = 0; i < job->count; i++) {
        KWI_TRY(on_surface(job, i, mesh_surface(job, i)));
        KWI_TRY(kwi_mesh_check_count((double)job->mesh->corners.count / 3, job->mesh->tolerance,
                                     job->error));
    }
    return join_surfaces(job) ? KW_OK : KWI_NO_MEMORY(job->error);
}

static kw_status run(mesh_job *job, const kwi_mesh_size *size, double tolerance, kw_mesh **mesh) {
    job->mesh = calloc(1, sizeof *job->mesh);
    if (!job->mesh) {
        return KWI_NO_MEMORY(job->error);
    }
    job->mesh->tolerance = tolerance;
    /* Above the rounding of a file's digits, and far below the tolerance. */
    job->rounding =
        kwi_max(kwi_min(1e-8 * size->widest, 1e-3 * tolerance), ROUNDING * size->largest);
    const kw_status status = fill(job);
    for (size_t i = 0; i < job->count; i++) {
        kwi_grid_release(&job->grids[i]);
    }
    kwi_edge_mesh_release(&job->edges);
    kwi_topology_free(&job->topology);
    KWI_RELEASE(job->shared);
    if (status == KW_OK) {
        *mesh = job->mesh;
    } else {
        kw_mesh_destroy(job->mesh);
    }
    return status;
}

kw_status kw_surface_mesh(const kw_surface *surface, const kw_mesh_options *options, kw_mesh **mesh,
                          kw_error *error) {
    kw_mesh_options own;
    kwi_grid grid;
    *mesh = NULL;
    KWI_TRY(KWI_READ_SIZED(&own, options, error));
    KWI_TRY(set_region(&grid, surface, own.has_range ? (double *)own.range : NULL, error));
    kwi_mesh_size size = {.box = KWI_EMPTY_BOX};
    kwi_mesh_size_add(&size, surface, grid.region);
    KWI_TRY(kwi_mesh_resolve_tolerance(&size, &own.tolerance, error));
    return run(&(mesh_job){.grids = &grid, .count = 1, .error = error}, &size, own.tolerance, mesh);
}

kw_status kwi_mesh_own_surfaces(const kw_scene *scene, const kwi_mesh_size *size, double tolerance,
                                kw_mesh **mesh, kw_error *error) {
    KWI_TRY(check_coordinates(size->largest, error));
    mesh_job job = {.scene = scene, .count = scene->surfaces.count, .error = error};
    job.grids = kwi_allocate(job.count, sizeof *job.grids);
    if (!job.grids) {
        return KWI_NO_MEMORY(error);
    }
    for (size_t i = 0; i < job.count; i++) {
        const kwi_surface_item *item = &scene->surfaces.items[i];
        job.grids[i] = (kwi_grid){.surface = &item->surface, .region = kwi_item_range(item)};
    }
    const kw_status status = run(&job, size, tolerance, mesh);
    free(job.grids);
    return status;
}

void kw_mesh_destroy(kw_mesh *mesh) {
    if (mesh) {
        KWI_RELEASE(mesh->points);
        KWI_RELEASE(mesh->normals);
        KWI_RELEASE(mesh->parameters);
        KWI_RELEASE(mesh->corners);
        KWI_RELEASE(mesh->surface_ends);
        free(mesh);
    }
}

void kw_mesh_describe(const kw_mesh *mesh, kw_mesh_desc *desc) {
    const kw_mesh_desc own = {.size = sizeof own,
                              .tolerance = mesh->tolerance,
                              .vertex_count = mesh->points.count / 3,
                              .triangle_count = mesh->corners.count / 3,
                              .surface_count = mesh->surface_ends.count,
                              .points = mesh->points.items,
                              .normals = mesh->normals.items,
                              .parameters = mesh->parameters.items,
                              .triangles = mesh->corners.items,
                              .surface_ends = mesh->surface_ends.items};
    KWI_WRITE_SIZED(desc, &own);
}
