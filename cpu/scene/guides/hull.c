#include "cpu/scene/guides/hull.h"

#include "cpu/base/vector.h"

#define FLAT 1e-9 /* of a length, or in radians */

/* Seen along an edge of the hull, the other points fit in a wedge of under 180 degrees. */
static bool is_edge(const double *points, size_t count, const double *start, const double *end) {
    double along[3], first[3] = {0}, second[3] = {0}, least = 0, most = 0;
    kwi_subtract3(end, start, along);
    const double length = kwi_normalize3(along);
    for (const double *point = points; length > 0 && point < points + 3 * count; point += 3) {
        double offset[3], aside[3];
        kwi_subtract3(point, start, offset);
        kwi_cross3(along, offset, aside);
        if (kwi_normalize3(aside) <= FLAT * length) {
            if (fabs(kwi_dot3(offset, along) / length - 0.5) > 0.5 + FLAT) {
                return false; /* part of a longer edge */
            }
        } else if (kwi_dot3(first, first) == 0) {
            kwi_cross3(aside, along, second);
            kwi_cross3(along, second, first);
        } else {
            const double angle = atan2(kwi_dot3(aside, second), kwi_dot3(aside, first));
            least = kwi_min(least, angle);
            most = kwi_max(most, angle);
        }
    }
    return length > 0 && most - least < KWI_PI - FLAT;
}

void kwi_sketch_hull(kwi_sketch *sketch, const double *points, size_t count) {
    for (size_t i = 0; i < count; i++) {
        for (size_t j = i + 1; j < count; j++) {
            if (is_edge(points, count, points + 3 * i, points + 3 * j)) {
                kwi_sketch_line(sketch, points + 3 * i, points + 3 * j);
            }
        }
    }
}
