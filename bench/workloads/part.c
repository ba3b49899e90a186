/* A CAD part after a zoom: our next frame, beside meshing the part again for that zoom. */
#include "bench/parts.h"
#include "bench/peers/occt.h"
#include "bench/pictures.h"
#include "bench/workloads/workloads.h"

#include <knotwork/io.h>

#include <math.h>

#define PART OCCT_SAMPLES "step/linkrods.step"

/* Every turn has a new zoom, so that nothing that was made for the last one serves. */
static kw_view part_camera(const void *user, int turn) {
    kw_camera camera = *(const kw_camera *)user;
    camera.span *= 1 + 0.02 * (1 - cos(turn));
    camera.azimuth += 0.2 * turn;
    kw_view view = KW_VIEW_INIT;
    MUST(kw_camera_view, &camera, &view);
    return view;
}

/* Centres on the middle of the edge that is nearest the eye, so that trimmed faces are in view. */
static void centre_on_edge(const kw_scene *scene, kw_camera *camera) {
    double right[3], up[3], toward[3], nearest = -INFINITY;
    kw_camera_axes(camera, right, up, toward);
    for (size_t i = 0; i < kw_scene_surface_count(scene); i++) {
        const kw_surface *face = kw_scene_surface(scene, i);
        for (size_t k = 0; k < kw_surface_edge_count(face); k++) {
            double domain[2], p[3];
            kw_curve_domain(kw_surface_edge(face, k), domain);
            MUST(kw_curve_evaluate, kw_surface_edge(face, k), (domain[0] + domain[1]) / 2, p);
            const double height = p[0] * toward[0] + p[1] * toward[1] + p[2] * toward[2];
            for (int axis = 0; axis < 3 && height > nearest; axis++) {
                camera->center[axis] = p[axis];
            }
            nearest = fmax(nearest, height);
        }
    }
}

typedef struct meshing {
    occt_part *part;
    double deflection;
} meshing;

static void mesh_again(void *user, int turn) {
    (void)turn;
    const meshing *job = user;
    occt_part_mesh(job->part, job->deflection);
}

static void check_mesh(const occt_mesh *mesh, const kw_scene *scene) {
    double low[3], high[3];
    kw_scene_bounds(scene, low, high);
    const double diagonal = hypot(hypot(high[0] - low[0], high[1] - low[1]), high[2] - low[2]);
    if (mesh->bare_faces > 0 || mesh->faces != kw_scene_surface_count(scene) ||
        fabs(mesh->diagonal / diagonal - 1) > 0.05) {
        give_up("BRepMesh meshed %zu of %zu faces, %g across; knotwork has %zu, %g across",
                mesh->faces - mesh->bare_faces, mesh->faces, mesh->diagonal,
                kw_scene_surface_count(scene), diagonal);
    }
}

void bench_part(const workload *work) {
    kw_scene *scene;
    MUST(kw_scene_load, PART, NULL, &scene);
    kw_camera camera = whole_view(scene);
    ours us = ours_open(scene, SURFACE_TOLERANCE, part_camera, &camera);
    ours_frame(&us, 0);
    centre_on_edge(scene, &camera);
    camera.span /= 100;
    side frame = {.run = ours_frame, .user = &us};
    const double first = time_once(&frame, 0);
    kw_image picture = ours_picture(&us);
    keep_picture(work->name, "knotwork", &picture);
    kw_image_free(&picture);
    race(&frame, 1, 15);
    ours_validate(&us, work->name);
    report_figure(work->name, "The first frame after the zoom", "%.0f ms", 1e3 * first);

    const double pixel = camera.span / WIDTH;
    meshing job = {occt_part_open(PART), SURFACE_TOLERANCE * pixel};
    if (!job.part) {
        give_up("OpenCASCADE cannot read %s", PART);
    }
    const double seconds = time_once(&(side){.run = mesh_again, .user = &job}, 0);
    const occt_mesh mesh = occt_part_survey(job.part);
    check_mesh(&mesh, scene);
    report_ratio(work->name, "occt", frame.seconds, seconds, goal_of(work),
                 "deflection 0.5 px: %.2f px off by its own measure, %zu triangles",
                 mesh.deflection / pixel, mesh.triangles);
    occt_part_close(job.part);
    ours_close(&us);
    kw_scene_destroy(scene);
}
