/* A scene's topology, and kw_solids, which lists it solid by solid. */
#include "cpu/scene/solids.h"

#include "cpu/base/sized.h"
#include "cpu/spline/map.h"
#include "cpu/surface/solid/integrals.h"

#include <knotwork/solids.h>

struct kw_solids {
    kwi_topology topology;
    KWI_ARRAY(kw_solid) list;
    size_t *faces, *edge_faces; /* that the list points into, as into `reversed` */
    bool *reversed;
};

kw_status kwi_scene_topology(const kw_scene *scene, kwi_topology *topology, kw_error *error) {
    *topology = (kwi_topology){0};
    bool fine = KWI_RESERVE(topology->faces, scene->surfaces.count);
    for (size_t i = 0; fine && i < scene->surfaces.count; i++) {
        const kwi_surface_item *item = &scene->surfaces.items[i];
        topology->faces.items[topology->faces.count++] =
            (kwi_face){.surface = &item->surface, .range = kwi_item_range(item)};
    }
    if (!fine || !kwi_topology_build(topology)) {
        kwi_topology_free(topology);
        return KWI_NO_MEMORY(error);
    }
    return KW_OK;
}

/* A face of the colour that over half of a shell's have, if any is that common (Boyer and Moore's
 * majority vote, 1991). */
static uint32_t typical_face(const kw_scene *part, const kwi_topology *topology,
                             const kwi_shell *shell) {
    const uint32_t *faces = topology->shell_faces.items + shell->first_face;
    uint32_t leader = faces[0];
    for (size_t i = 0, lead = 0; i < shell->face_count; i++) {
        leader = lead == 0 ? faces[i] : leader;
        const kw_color own = kwi_item_base_color(&part->surfaces.items[faces[i]]),
                       leading = kwi_item_base_color(&part->surfaces.items[leader]);
        lead = memcmp(&own, &leading, sizeof own) == 0 ? lead + 1 : lead - 1;
    }
    return leader;
}

void kwi_box_absorb_surface(kwi_box *box, const kw_surface *surface) {
    double point[3] = {0};
    for (size_t i = 0; i < kwi_surface_point_count(surface); i++) {
        if (kwi_control_position(surface->control, i, point)) {
            kwi_box_absorb(box, point, point);
        }
    }
}

/* The outer shells go first, since a cavity takes its solid from its outer shell's first face. */
static void name_solids(const kw_scene *part, const kwi_topology *topology, kwi_solid_face *faces) {
    const kwi_shell *shells = topology->shells.items;
    const uint32_t *listed = topology->shell_faces.items;
    const size_t count = topology->shells.count;
    for (size_t turn = 0; turn < 2 * count; turn++) {
        const kwi_shell *shell = &shells[turn < count ? turn : turn - count],
                        *outer = &shells[shell->outer];
        if ((shell == outer) != (turn < count)) {
            continue;
        }
        const uint32_t solid = shell == outer ? typical_face(part, topology, shell)
                                              : faces[listed[outer->first_face]].solid;
        for (size_t i = shell->first_face; i < shell->first_face + shell->face_count; i++) {
            faces[listed[i]].solid = solid;
            faces[listed[i]].reversed = topology->faces.items[listed[i]].reversed;
            kwi_box_absorb_surface(&faces[solid].box, &part->surfaces.items[listed[i]].surface);
        }
    }
}

kw_status kwi_solid_faces_update(kwi_solid_faces *solids, const kw_scene *part, kw_error *error) {
    if (solids->revision == part->journals[KW_SURFACE].revision) {
        return KW_OK;
    }
    if (!KWI_RESERVE(solids->faces, part->surfaces.count)) {
        return KWI_NO_MEMORY(error);
    }
    kwi_topology topology;
    KWI_TRY(kwi_scene_topology(part, &topology, error));
    for (solids->faces.count = 0; solids->faces.count < part->surfaces.count;) {
        solids->faces.items[solids->faces.count++] =
            (kwi_solid_face){KWI_NO_SOLID, .box = KWI_EMPTY_BOX};
    }
    name_solids(part, &topology, solids->faces.items);
    kwi_topology_free(&topology);
    solids->revision = part->journals[KW_SURFACE].revision;
    return KW_OK;
}

/* Appends a shell to the solid, which is the last. */
static void add_shell(kw_solids *solids, const kwi_shell *shell, kw_solid *solid) {
    const kwi_topology *topology = &solids->topology;
    const kwi_coedge *coedges = topology->coedges.items;
    const size_t first = (size_t)(solid->faces - solids->faces);
    size_t *edge_faces = solids->edge_faces + (solid->edge_faces - solids->edge_faces);
    for (size_t i = 0; i < shell->face_count; i++) {
        const uint32_t index = topology->shell_faces.items[shell->first_face + i];
        const kwi_face *face = &topology->faces.items[index];
        solids->faces[first + solid->face_count] = index;
        solids->reversed[first + solid->face_count++] = face->reversed;
        for (uint32_t k = face->first_coedge; k != KWI_NO_COEDGE; k = coedges[k].next) {
            if (!coedges[k].collapsed && k < coedges[k].partner) {
                edge_faces[2 * solid->edge_count] = index;
                edge_faces[2 * solid->edge_count++ + 1] = coedges[coedges[k].partner].face;
            }
        }
    }
    solid->gap = kwi_max(solid->gap, shell->gap);
}

static bool list_solids(kw_solids *solids) {
    const kwi_topology *topology = &solids->topology;
    const kwi_shell *shells = topology->shells.items;
    const size_t count = topology->shells.count;
    solids->faces = kwi_allocate(topology->faces.count, sizeof *solids->faces);
    solids->reversed = kwi_allocate(topology->faces.count, sizeof *solids->reversed);
    solids->edge_faces = kwi_allocate(topology->coedges.count, sizeof *solids->edge_faces);
    size_t *next = calloc(count + 1, sizeof *next); /* a solid's next cavity, plus one */
    bool fine = solids->faces && solids->reversed && solids->edge_faces && next;
    for (size_t i = count; fine && i-- > 0;) {
        if (shells[i].outer != i) {
            next[i] = next[shells[i].outer];
            next[shells[i].outer] = i + 1;
        }
    }
    for (size_t i = 0, faces = 0, edges = 0; fine && i < count; i++) {
        if (shells[i].outer != i) {
            continue;
        }
        kw_solid solid = {.faces = solids->faces + faces,
                          .reversed = solids->reversed + faces,
                          .edge_faces = solids->edge_faces + 2 * edges};
        for (size_t k = i + 1; k > 0; k = next[k - 1]) {
            add_shell(solids, &shells[k - 1], &solid);
            solid.cavity_count += k != i + 1;
        }
        faces += solid.face_count;
        edges += solid.edge_count;
        fine = KWI_PUSH(solids->list, solid);
    }
    free(next);
    return fine;
}

kw_status kw_scene_find_solids(const kw_scene *scene, kw_solids **solids, kw_error *error) {
    kw_solids *made = calloc(1, sizeof *made);
    *solids = NULL;
    if (!made || kwi_scene_topology(scene, &made->topology, error) != KW_OK || !list_solids(made)) {
        kw_solids_destroy(made);
        return KWI_NO_MEMORY(error);
    }
    *solids = made;
    return KW_OK;
}

void kw_solids_destroy(kw_solids *solids) {
    if (solids) {
        kwi_topology_free(&solids->topology);
        KWI_RELEASE(solids->list);
        free(solids->faces);
        free(solids->reversed);
        free(solids->edge_faces);
        free(solids);
    }
}

size_t kw_solids_count(const kw_solids *solids) {
    return solids->list.count;
}

void kw_solids_describe(const kw_solids *solids, size_t index, kw_solid *solid) {
    const kw_solid none = KW_SOLID_INIT;
    KWI_WRITE_SIZED(solid, index < solids->list.count ? &solids->list.items[index] : &none);
}

kw_status kw_solids_measure(const kw_solids *solids, size_t index, const double matrix[16],
                            double *volume, double *area, kw_error *error) {
    KWI_TRY(kwi_check_index("solid", index, solids->list.count, error));
    if (matrix && !kwi_is_affine(matrix)) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the matrix is not affine");
    }
    const kwi_topology *topology = &solids->topology;
    const kw_solid *solid = &solids->list.items[index];
    const kwi_affine map = matrix ? kwi_affine_of_matrix(matrix) : KWI_IDENTITY;
    kwi_shell_measures sum = {0};
    for (size_t i = 0; i < solid->face_count;) {
        const kwi_shell *shell =
            &topology->shells.items[topology->faces.items[solid->faces[i]].shell];
        kwi_shell_measures found;
        if (!kwi_shell_measure(topology, shell, matrix ? &map : NULL, &found)) {
            return KWI_NO_MEMORY(error);
        }
        sum.volume += found.volume;
        sum.area += found.area;
        i += shell->face_count;
    }
    if (!isfinite(sum.volume + sum.area)) {
        return KWI_FAIL(error, KW_ERROR_LIMIT, "the volume of solid %zu is too large for a double",
                        index);
    }
    *volume = sum.volume;
    *area = sum.area;
    return KW_OK;
}
