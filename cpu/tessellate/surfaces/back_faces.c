#include "cpu/tessellate/surfaces/back_faces.h"

#include "cpu/tessellate/part_tables.h"

/* In pixels: sealing closes a crack of this much beside those that the triangles leave. */
#define SEALED_GAP 0.25

kwi_viewpoint kwi_viewpoint_of(const kwi_instance *instance, const kwi_frame *frame) {
    const kwi_projection *stored = &instance->relative.stored;
    const kwi_box box = kwi_box_index_bounds(&instance->tables->surfaces.boxes);
    const double(*map)[4] = instance->placement->map.rows;
    double near_plane[4], product[3];
    for (int c = 0; c < 4; c++) {
        near_plane[c] = stored->rows[2][c] - stored->nearest * stored->rows[3][c];
    }
    kwi_cross3(map[0], map[1], product);
    const double determinant = kwi_dot3(product, map[2]),
                 least_w = kwi_box_least(&box, stored->rows[3]);
    kwi_viewpoint found = {.mirrored = determinant < 0,
                           .cosine = 1,
                           .widest_gap =
                               SEALED_GAP * least_w / instance->relative.spatial_magnification};
    const bool has_eye = kwi_projection_eye(stored, found.eye);
    /* The tolerance that allows sealing, without which a crack would show the background. */
    const bool is_opaque = kwi_appearance_is_opaque(instance->placement->appearance,
                                                    !instance->tables->has_translucent);
    found.culls = is_opaque && !instance->cut &&
                  kwi_frame_seals(frame, instance->tables->part->surfaces.count) &&
                  determinant != 0 && least_w > 0 && kwi_box_least(&box, near_plane) > 0 && has_eye;
    return found;
}

/* A ball of radius r at a distance d is seen within the angle asin(r / d). */
kwi_viewpoint kwi_viewpoint_direction(const kwi_viewpoint *viewpoint, const kwi_box *box) {
    kwi_viewpoint direction = *viewpoint;
    if (viewpoint->eye[3] != 0) {
        for (int c = 0; c < 3; c++) {
            direction.eye[c] -= (box->low[c] + box->high[c]) / 2;
        }
        direction.eye[3] = 0;
        direction.sine =
            kwi_min(kwi_distance3(box->low, box->high) / 2 / kwi_normalize3(direction.eye), 1);
        direction.cosine = sqrt(1 - direction.sine * direction.sine);
    }
    return direction;
}

void kwi_viewpoint_absorb(kwi_viewpoint *viewpoint, const kwi_viewpoint *other) {
    const double cosine = kwi_min(kwi_dot3(viewpoint->eye, other->eye), 1),
                 sine = sqrt(kwi_max(1 - cosine * cosine, 0));
    viewpoint->cosine =
        kwi_clamp(cosine * other->cosine - sine * other->sine, 0, viewpoint->cosine);
    viewpoint->sine = sqrt(1 - viewpoint->cosine * viewpoint->cosine);
    viewpoint->widest_gap = kwi_min(viewpoint->widest_gap, other->widest_gap);
}

/* Every outward normal is over a right angle from every line of sight, if the two cones' axes are
 * over a right angle and both their angles apart (Shirman and Abi-Ezzi, 1993). */
bool kwi_patch_faces_away(const kwi_patch_bound *bound, bool reversed,
                          const kwi_viewpoint *viewpoint) {
    const kwi_cone *cone = &bound->normals;
    const kwi_viewpoint sight = kwi_viewpoint_direction(viewpoint, &bound->box);
    const double along =
        cone->axis[0] * sight.eye[0] + cone->axis[1] * sight.eye[1] + cone->axis[2] * sight.eye[2];
    return cone->cosine > 0 && cone->cosine * sight.cosine > cone->sine * sight.sine &&
           (reversed ? along : -along) > cone->sine * sight.cosine + cone->cosine * sight.sine;
}
