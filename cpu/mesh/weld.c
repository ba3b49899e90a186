/* Closes seams and poles, whose sides differ by rounding. */
#include "cpu/base/vector.h"
#include "cpu/mesh/mesh.h"

#include <string.h>

typedef struct ranked_vertex {
    double height;
    uint32_t vertex;
} ranked_vertex;

static int by_height(const void *first, const void *second) {
    const ranked_vertex *a = first, *b = second;
    return a->height != b->height ? (a->height > b->height) - (a->height < b->height)
                                  : (a->vertex > b->vertex) - (a->vertex < b->vertex);
}

double kwi_triangle_normal(const double a[3], const double b[3], const double c[3],
                           double normal[3]) {
    double ab[3], ac[3];
    kwi_subtract3(b, a, ab);
    kwi_subtract3(c, a, ac);
    kwi_cross3(ab, ac, normal);
    return kwi_normalize3(normal);
}

static void drop_collapsed(kw_mesh *mesh, const bool *stitched, const uint32_t *representatives) {
    uint32_t *corners = mesh->corners.items;
    size_t kept = 0;
    for (size_t surface = 0, t = 0; surface < mesh->surface_ends.count; surface++) {
        for (; t < mesh->surface_ends.items[surface]; t++) {
            double normal[3];
            const uint32_t a = representatives[corners[3 * t]],
                           b = representatives[corners[3 * t + 1]],
                           c = representatives[corners[3 * t + 2]];
            if (a != b && b != c && c != a &&
                ((stitched && stitched[surface]) ||
                 kwi_triangle_normal(kwi_mesh_corner(mesh, t, 0), kwi_mesh_corner(mesh, t, 1),
                                     kwi_mesh_corner(mesh, t, 2), normal) > 0)) {
                memmove(corners + 3 * kept++, corners + 3 * t, sizeof(uint32_t[3]));
            }
        }
        mesh->surface_ends.items[surface] = kept;
    }
    mesh->corners.count = 3 * kept;
}

bool kwi_mesh_weld(kw_mesh *mesh, double radius, const bool *stitched, uint32_t *representatives) {
    const size_t count = mesh->points.count / 3;
    double *points = mesh->points.items;
    ranked_vertex *ranks = kwi_allocate(count, sizeof *ranks);
    if (!ranks) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        ranks[i] = (ranked_vertex){kwi_dot3(KWI_OBLIQUE, points + 3 * i), (uint32_t)i};
    }
    qsort(ranks, count, sizeof *ranks, by_height);
    for (size_t i = 0, leading = 0; i < count; i++) { /* the representatives gather at the front */
        const ranked_vertex own = ranks[i];
        double *point = points + 3 * (size_t)own.vertex;
        representatives[own.vertex] = own.vertex;
        for (size_t k = leading; k-- > 0 && own.height - ranks[k].height <= radius;) {
            const double *other = points + 3 * (size_t)ranks[k].vertex;
            if (kwi_distance3(point, other) <= radius) {
                representatives[own.vertex] = ranks[k].vertex;
                memcpy(point, other, sizeof(double[3]));
                break;
            }
        }
        if (representatives[own.vertex] == own.vertex) {
            ranks[leading++] = own;
        }
    }
    free(ranks);
    drop_collapsed(mesh, stitched, representatives);
    return true;
}
