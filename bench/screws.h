/* The benchmark's own assembly: a socket-head screw of 20 faces (planes, cylinders, cones and a
 * torus), which is a closed solid, placed many times on a grid at seeded tilts. */
#ifndef KNOTWORK_BENCH_SCREWS_H
#define KNOTWORK_BENCH_SCREWS_H

#include <knotwork/core.h>

KW_BEGIN_DECLS

enum {
    SCREW_FACES = 20,
    SCREW_SPACING = 26 /* mm; no tilt makes two of them touch */
};

/* Writes a STEP file that holds the screw once. False if that fails. */
bool write_screws(const char *path, int count);

KW_END_DECLS
#endif
