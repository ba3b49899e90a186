#include "cpu/tessellate/surfaces/back_faces.h"

#include "cpu/tessellate/part_tables.h"

/* In pixels: sealing closes a crack of this much beside those that the triangles leave. */
#define SEALED_GAP 0.25

/* The point that three rows all take to zero, by Cramer's rule. Each is first made of size 1. */
static void common_zero(const double *const given[3], double point[4]) {
    double rows[3][4], products[3][3];
    for (int i = 0; i < 12; i++) {
        rows[i / 4][i % 4] = given[i / 4][i % 4] / kwi_max(kwi_length3(given[i / 4]), 1e-300);
    }
    for (int i = 0; i < 3; i++) {
        kwi_cross3(rows[(i + 1) % 3], rows[(i + 2) % 3], products[i]);
    }
    const double determinant = kwi_dot3(rows[0], products[0]);
    for (int c = 0; c < 3; c++) {
        point[c] = -(rows[0][3] * products[0][c] + rows[1][3] * products[1][c] +
                     rows[2][3] * products[2][c]) /
                   determinant;
    }
    point[3] = 1;
}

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
    if (stored->perspective) {
        common_zero((const double *const[3]){stored->rows[0], stored->rows[1], stored->rows[3]},
                    found.eye);
    } else {
        kwi_cross3(stored->rows[0], stored->rows[1], found.eye);
        const double length = kwi_length3(found.eye), slope = kwi_dot3(found.eye, stored->rows[2]);
        for (int c = 0; c < 3; c++) {
            found.eye[c] /= slope > 0 ? -length : slope < 0 ? length : 0;
        }
    }
    /* The tolerance that allows sealing, without which a crack would show the background. */
    const kwi_appearance appearance = instance->placement->appearance;
    const bool is_opaque =
        appearance.transparency == 0 &&
        (kwi_appearance_recolors(appearance) ? kwi_appearance_color(appearance).a == 255
                                             : !instance->tables->has_translucent);
    found.culls = is_opaque && !instance->cut &&
                  kwi_frame_seals(frame, instance->tables->part->surfaces.count) &&
                  determinant != 0 && least_w > 0 && kwi_box_least(&box, near_plane) > 0 &&
                  isfinite(kwi_length3(found.eye));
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
