/* Turns triangles that face inward. For a closed shell the topology says which. The other surfaces
 * are gathered into components by the vertices that they share. One may be nearly closed, which its
 * winding number tells: the solid angle that it fills, over 4 pi. On a closed component that is a
 * half, inside it 1 and outside it 0, with the sign of the volume. */
#include "cpu/base/vector.h"
#include "cpu/mesh/mesh.h"

#include <string.h>

enum {
    PROBES = 6 /* an opening that is edge-on to one point is seen from another */
};
#define WIDEST_OPENING 0.03 /* of the view from a point on a component that counts as closed */
#define ENCLOSED 0.7        /* of the view from the middle of open components */

typedef struct component {
    size_t *triangles, count;
    size_t
        parent; /* a surface of the same component; the one that is its own stands for them all */
    double low[3], high[3], volume;
    double probe[3]; /* a point on it */
    bool fixed;      /* which way it faces is known */
    bool closed, turned;
} component;

static size_t root_of(component *components, size_t surface) {
    while (components[surface].parent != surface) {
        surface = components[surface].parent = components[components[surface].parent].parent;
    }
    return surface;
}

/* Van Oosterom and Strackee's formula for each triangle but the one that the point is on. */
static double winding(const kw_mesh *mesh, const component *of, const double point[3],
                      size_t skipped) {
    double sum = 0;
    for (size_t i = 0; i < of->count; i++) {
        double rays[3][3], across[3];
        for (size_t k = 0; k < 3; k++) {
            kwi_subtract3(kwi_mesh_corner(mesh, of->triangles[i], k), point, rays[k]);
            kwi_normalize3(rays[k]);
        }
        kwi_cross3(rays[1], rays[2], across);
        const double below = 1 + kwi_dot3(rays[0], rays[1]) + kwi_dot3(rays[1], rays[2]) +
                             kwi_dot3(rays[2], rays[0]);
        sum += i == skipped ? 0 : atan2(kwi_dot3(rays[0], across), below);
    }
    return sum / (2 * KWI_PI);
}

/* Probes from the largest triangle of each stretch, whose middle is furthest from any crack. */
static void measure_component(const kw_mesh *mesh, component *own) {
    const double *origin = kwi_mesh_corner(mesh, own->triangles[0], 0);
    size_t largest[PROBES] = {0};
    double areas[PROBES] = {0};
    memcpy(own->low, origin, sizeof own->low);
    memcpy(own->high, origin, sizeof own->high);
    for (size_t i = 0; i < own->count; i++) {
        const double *corners[3];
        for (size_t k = 0; k < 3; k++) {
            corners[k] = kwi_mesh_corner(mesh, own->triangles[i], k);
            for (int c = 0; c < 3; c++) {
                own->low[c] = kwi_min(own->low[c], corners[k][c]);
                own->high[c] = kwi_max(own->high[c], corners[k][c]);
            }
        }
        double normal[3], arm[3];
        const double area = kwi_triangle_normal(corners[0], corners[1], corners[2], normal);
        kwi_subtract3(corners[0], origin, arm);
        own->volume += area * kwi_dot3(normal, arm) / 6;
        const size_t stretch = i * PROBES / own->count;
        largest[stretch] = area > areas[stretch] ? i : largest[stretch];
        areas[stretch] = kwi_max(area, areas[stretch]);
    }
    own->closed = true;
    for (size_t i = 0; own->closed && i < PROBES; i++) {
        const size_t triangle = own->triangles[largest[i]];
        for (int c = 0; c < 3; c++) {
            own->probe[c] =
                (kwi_mesh_corner(mesh, triangle, 0)[c] + kwi_mesh_corner(mesh, triangle, 1)[c] +
                 kwi_mesh_corner(mesh, triangle, 2)[c]) /
                3;
        }
        const double seen = winding(mesh, own, own->probe, largest[i]);
        own->closed = fabs(seen - floor(seen) - 0.5) <= WIDEST_OPENING;
    }
}

/* Joins the surfaces that share a point, and lists each component's triangles in `order`. */
static void gather(const kw_mesh *mesh, const uint32_t *representatives, component *components,
                   size_t *owners, size_t *order) {
    const size_t count = mesh->surface_ends.count, *ends = mesh->surface_ends.items;
    for (size_t s = 0; s < count; s++) {
        components[s].parent = s;
        for (size_t i = 3 * kwi_mesh_surface_start(mesh, s);
             !components[s].fixed && i < 3 * ends[s]; i++) {
            size_t *owner = &owners[representatives[mesh->corners.items[i]]]; /* from 1 */
            *owner = *owner ? *owner : s + 1;
            components[root_of(components, s)].parent = root_of(components, *owner - 1);
        }
    }
    for (size_t s = 0; s < count; s++) {
        components[root_of(components, s)].count += ends[s] - kwi_mesh_surface_start(mesh, s);
    }
    for (size_t s = 0; s < count; s++) {
        components[s].triangles = order;
        order += components[s].count;
        components[s].count = 0;
    }
    for (size_t s = 0; s < count; s++) {
        component *own = &components[root_of(components, s)];
        for (size_t t = kwi_mesh_surface_start(mesh, s); t < ends[s]; t++) {
            own->triangles[own->count++] = t;
        }
    }
}

static bool encloses(const kw_mesh *mesh, const component *outer, const component *inner) {
    bool inside = outer->closed;
    for (int c = 0; c < 3; c++) {
        inside &= outer->low[c] < inner->low[c] && outer->high[c] > inner->high[c];
    }
    return inside && fabs(winding(mesh, outer, inner->probe, SIZE_MAX)) > 0.5;
}

/* A component in another is turned with the outermost, so that a cavity stays one. */
static void orient_closed(const kw_mesh *mesh, component *components, size_t count) {
    for (component *own = components; own < components + count; own++) {
        const component *outermost = own;
        for (size_t i = 0; own->closed && i < count; i++) {
            outermost = encloses(mesh, &components[i], outermost) ? &components[i] : outermost;
        }
        own->turned |= own->closed && outermost->volume < 0;
    }
}

static bool is_open(const component *own) {
    return own->count > 0 && !own->closed && !own->fixed;
}

/* Parts that overlap in place of meeting, like a teapot's lid and spout, are judged together. */
static void orient_open(const kw_mesh *mesh, component *components, size_t count) {
    double middle[3] = {0}, seen = 0;
    size_t parts = 0;
    for (int c = 0; c < 3; c++) {
        double low = INFINITY, high = -INFINITY;
        for (size_t i = 0; i < count; i++) {
            low = is_open(&components[i]) ? kwi_min(low, components[i].low[c]) : low;
            high = is_open(&components[i]) ? kwi_max(high, components[i].high[c]) : high;
        }
        middle[c] = low / 2 + high / 2;
    }
    for (size_t i = 0; i < count; i++) {
        parts += is_open(&components[i]);
        seen += is_open(&components[i]) ? winding(mesh, &components[i], middle, SIZE_MAX) : 0;
    }
    for (size_t i = 0; parts > 1 && seen < -ENCLOSED && i < count; i++) {
        components[i].turned |= is_open(&components[i]);
    }
}

static void turn(kw_mesh *mesh, const component *own, size_t *done) {
    for (size_t i = 0; i < own->count; i++) {
        uint32_t *corners = mesh->corners.items + 3 * own->triangles[i], second = corners[1];
        corners[1] = corners[2];
        corners[2] = second;
        for (int k = 0; k < 3; k++) {
            const size_t vertex = corners[k];
            for (size_t c = 0; !done[vertex] && c < 3; c++) {
                mesh->normals.items[3 * vertex + c] *= -1;
            }
            done[vertex] = 1;
        }
    }
}

bool kwi_mesh_face_outward(kw_mesh *mesh, const kwi_topology *topology,
                           const uint32_t *representatives) {
    const size_t count = mesh->surface_ends.count, vertices = mesh->points.count / 3;
    component *components = calloc(count + 1, sizeof *components);
    size_t *marks = calloc(vertices + 1, sizeof *marks);
    size_t *order = calloc(mesh->corners.count / 3 + 1, sizeof *order);
    const bool fine = components && marks && order;
    if (fine) {
        const kwi_face *faces = topology->faces.items;
        for (size_t s = 0; s < count; s++) {
            components[s].fixed = faces[s].shell != KWI_NO_SHELL;
            components[s].turned = faces[s].reversed;
        }
        gather(mesh, representatives, components, marks, order);
        for (size_t s = 0; s < count; s++) {
            components[root_of(components, s)].fixed |= kw_surface_edge_count(faces[s].surface) > 0;
        }
        for (size_t s = 0; s < count; s++) {
            if (components[s].count > 0 && !components[s].fixed) {
                measure_component(mesh, &components[s]);
            }
        }
        orient_closed(mesh, components, count);
        orient_open(mesh, components, count);
        memset(marks, 0, vertices * sizeof *marks);
        for (size_t s = 0; s < count; s++) {
            if (components[s].turned) {
                turn(mesh, &components[s], marks);
            }
        }
    }
    free(components);
    free(marks);
    free(order);
    return fine;
}
