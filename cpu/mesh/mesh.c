/* Plans every surface's grid, so that a limit is met before any work, and then meshes each. */
#include "cpu/mesh/mesh.h"

#include "cpu/base/sized.h"
#include "cpu/base/vector.h"

#define DEFAULT_TOLERANCE 1e-3 /* of the size */
#define FINEST_TOLERANCE 1e-7  /* of a surface's size: loops are snapped to 1e-9 of a cell */
#define ROUNDING 1e-14         /* of the largest coordinate */

typedef struct mesh_job {
    const kw_scene *scene; /* or NULL, for one surface */
    kwi_grid *grids;
    size_t count;
    double rounding;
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

/* Resolves the tolerance, and the distance under which points are welded. */
static kw_status measure(mesh_job *job, double tolerance) {
    if (!(tolerance >= 0 && isfinite(tolerance))) {
        return KWI_FAIL(job->error, KW_ERROR_ARGUMENT, "the tolerance %s is not a distance",
                        KWI_NUMBER(tolerance));
    }
    double low[3] = {INFINITY, INFINITY, INFINITY}, high[3] = {-INFINITY, -INFINITY, -INFINITY};
    double widest = 0, largest = 0;
    for (size_t i = 0; i < job->count; i++) {
        kwi_extent extent = kwi_extent_start(1e-3);
        kwi_extent_add_surface(&extent, job->grids[i].surface, job->grids[i].region);
        for (int c = 0; c < 3 && extent.low[0] <= extent.high[0]; c++) {
            low[c] = kwi_min(low[c], extent.low[c]);
            high[c] = kwi_max(high[c], extent.high[c]);
            largest = kwi_max(largest, kwi_max(-low[c], high[c]));
            widest = kwi_max(widest, kwi_distance3(extent.low, extent.high));
        }
    }
    if (largest > 1e70 || (largest > 0 && largest < 1e-70)) { /* an area is squared */
        return KWI_FAIL(job->error, KW_ERROR_LIMIT,
                        "the largest coordinate is %s, and a mesh needs one from 1e-70 to 1e70",
                        KWI_NUMBER(largest));
    }
    const double finest = kwi_max(FINEST_TOLERANCE * widest, 100 * ROUNDING * largest);
    if (tolerance == 0) {
        tolerance = widest > 0 ? kwi_max(DEFAULT_TOLERANCE * kwi_distance3(low, high), finest) : 1;
    }
    if (tolerance < finest) {
        return KWI_FAIL(job->error, KW_ERROR_LIMIT,
                        "the tolerance %s is too fine for a mesh of this size: the least is %s",
                        KWI_NUMBER(tolerance), KWI_NUMBER(pow(10, ceil(log10(finest)))));
    }
    job->mesh->tolerance = tolerance;
    job->rounding = kwi_max(kwi_min(1e-8 * widest, 1e-3 * tolerance), ROUNDING * largest);
    return KW_OK;
}

static kw_status mesh_grid(kw_mesh *mesh, kwi_grid *grid, kw_error *error) {
    kw_status status = KW_OK;
    if (grid->cell_count > 0) {
        kwi_triangulation plane = {0};
        status = kwi_grid_place_lines(grid) && kwi_triangulation_start(&plane, grid)
                     ? kwi_mesh_trim(grid, &plane, error)
                     : KWI_NO_MEMORY(error);
        if (status == KW_OK && !kwi_mesh_add_kept_triangles(mesh, grid, &plane)) {
            status = KWI_NO_MEMORY(error);
        }
        kwi_triangulation_release(&plane);
    }
    KWI_TRY(status);
    return KWI_PUSH(mesh->surface_ends, mesh->corners.count / 3) ? KW_OK : KWI_NO_MEMORY(error);
}

static kw_status check_count(const mesh_job *job, double triangles) {
    if (triangles <= KW_MAX_MESH_TRIANGLES) {
        return KW_OK;
    }
    return KWI_FAIL(job->error, KW_ERROR_LIMIT,
                    "the tolerance %s needs %s triangles, and the limit is %d: give a larger one",
                    KWI_NUMBER(job->mesh->tolerance), KWI_NUMBER(triangles), KW_MAX_MESH_TRIANGLES);
}

static kw_status fill(mesh_job *job, double tolerance) {
    kw_mesh *mesh = job->mesh;
    KWI_TRY(measure(job, tolerance));
    double triangles = 0;
    for (size_t i = 0; i < job->count; i++) {
        job->grids[i].tolerance = mesh->tolerance;
        job->grids[i].rounding = job->rounding;
        KWI_TRY(on_surface(job, i, kwi_grid_plan(&job->grids[i], job->error)));
        triangles += 2 * job->grids[i].cell_count;
    }
    KWI_TRY(check_count(job, triangles));
    for (size_t i = 0; i < job->count; i++) {
        KWI_TRY(on_surface(job, i, mesh_grid(mesh, &job->grids[i], job->error)));
        KWI_TRY(check_count(job, (double)mesh->corners.count / 3));
    }
    uint32_t *representatives = kwi_allocate(mesh->points.count / 3, sizeof *representatives);
    const bool fine = representatives && kwi_mesh_weld(mesh, job->rounding, representatives) &&
                      (!job->scene || kwi_mesh_face_outward(mesh, job->scene, representatives));
    free(representatives);
    return fine ? KW_OK : KWI_NO_MEMORY(job->error);
}

static kw_status run(mesh_job *job, double tolerance, kw_mesh **mesh) {
    job->mesh = calloc(1, sizeof *job->mesh);
    const kw_status status = job->mesh ? fill(job, tolerance) : KWI_NO_MEMORY(job->error);
    for (size_t i = 0; i < job->count; i++) {
        kwi_grid_release(&job->grids[i]);
    }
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
    return run(&(mesh_job){.grids = &grid, .count = 1, .error = error}, own.tolerance, mesh);
}

kw_status kw_scene_mesh(const kw_scene *scene, const kw_mesh_options *options, kw_mesh **mesh,
                        kw_error *error) {
    kw_mesh_options own;
    *mesh = NULL;
    KWI_TRY(KWI_READ_SIZED(&own, options, error));
    mesh_job job = {.scene = scene, .count = kw_scene_surface_count(scene), .error = error};
    job.grids = kwi_allocate(job.count, sizeof *job.grids);
    kw_status status = job.grids ? KW_OK : KWI_NO_MEMORY(error);
    for (size_t i = 0; status == KW_OK && i < job.count; i++) {
        kw_surface_style style = KW_SURFACE_STYLE_INIT;
        kw_scene_surface_style(scene, i, &style);
        status = set_region(&job.grids[i], kw_scene_surface(scene, i),
                            style.has_range ? (double *)style.range : NULL, error);
    }
    status = status == KW_OK ? run(&job, own.tolerance, mesh) : status;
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
