#ifndef KNOTWORK_BENCH_WORKLOADS_WORKLOADS_H
#define KNOTWORK_BENCH_WORKLOADS_WORKLOADS_H

typedef struct workload {
    const char *name;
    void (*run)(const struct workload *work);
    double goals[2]; /* the least ratio aimed at with the shaders and with the rasteriser, or 0 */
    const char *summary;
    bool draws; /* and so runs once for each back end */
} workload;

/* For the back end that is running. */
double goal_of(const workload *work);

void bench_curves(const workload *work);
void bench_zoomed(const workload *work);
void bench_drawing(const workload *work);
void bench_surfaces(const workload *work);
void bench_part(const workload *work);
void bench_part_orbit(const workload *work);
void bench_assembly_orbit(const workload *work);
void bench_small_draw(const workload *work);
void bench_objects_moving(const workload *work);
void bench_surface_edit(const workload *work);
void bench_assembly_memory(const workload *work);
void bench_points(const workload *work);
void bench_beziers(const workload *work);
void bench_dxf(const workload *work);
void bench_start(const workload *work);
void bench_memory(const workload *work);
void bench_edit(const workload *work);
void bench_growth(const workload *work);

/* Measurements that need a process of their own. Each prints its numbers. */
void probe_idle_driver(const char *name);
void probe_idle_part(const char *path);
void probe_part_memory(const char *path);
void probe_memory(const char *source); /* the segments a curve, or a file */

#endif
