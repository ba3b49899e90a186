/* CAD files as a viewer shows them, and a camera that orbits one. */
#ifndef KNOTWORK_BENCH_PARTS_H
#define KNOTWORK_BENCH_PARTS_H

#include "bench/ours.h"

#define OCCT_SAMPLES "/usr/share/opencascade/data/"

/* With its stored edges, and in the default colour, which the peer has too. */
kw_scene *load_part(const char *path);

/* A temporary STEP file of that many screws (screws.h). */
const char *screws_file(int count);

kw_camera whole_view(const kw_scene *scene);

/* `camera` points to a kw_camera. */
kw_view orbit_camera(const void *camera, int turn);

#endif
