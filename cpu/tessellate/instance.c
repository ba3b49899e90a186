#include "cpu/tessellate/instance.h"

/* The cofactors of a matrix M take a x b to Ma x Mb, even if M mirrors or is singular. Only their
 * direction counts, so the largest is made 1. */
static void find_cofactors(const kwi_affine *map, double cofactors[3][3]) {
    double largest = 0;
    for (int row = 0; row < 3; row++) {
        kwi_cross3(map->rows[(row + 1) % 3], map->rows[(row + 2) % 3], cofactors[row]);
        for (int c = 0; c < 3; c++) {
            largest = kwi_max(largest, fabs(cofactors[row][c]));
        }
    }
    for (int i = 0; i < 9 && largest > 0; i++) {
        cofactors[i / 3][i % 3] /= largest;
    }
}

void kwi_instance_write(const kwi_instance *instance, const kwi_frame *frame, kwi_texel *record) {
    const kwi_relative_projection *relative = &instance->relative;
    for (int row = 0; row < 4; row++) {
        for (int column = 0; column < 3; column++) {
            record[KWI_INSTANCE_LINEAR + column].v[row] =
                kwi_to_float(relative->stored.rows[row][column]);
        }
        record[KWI_INSTANCE_BASE].v[row] = kwi_to_float(relative->base[row]);
    }
    const kwi_placement *placement = instance->placement;
    const kw_color color = kwi_color_to_shade(
        placement->part, kwi_color_ghosted(kwi_appearance_color(placement->appearance),
                                           placement->appearance.transparency));
    const uint8_t channels[3] = {color.r, color.g, color.b};
    double cofactors[3][3];
    find_cofactors(&instance->placement->map, cofactors);
    for (int row = 0; row < 3; row++) {
        const double *axis = frame->normal_rows[row];
        record[KWI_INSTANCE_CENTER_HIGH].v[row] = relative->center_high[row];
        record[KWI_INSTANCE_CENTER_LOW].v[row] = relative->center_low[row];
        for (int c = 0; c < 3; c++) {
            record[KWI_INSTANCE_NORMAL + row].v[c] =
                (float)(axis[0] * cofactors[0][c] + axis[1] * cofactors[1][c] +
                        axis[2] * cofactors[2][c]);
        }
        record[KWI_INSTANCE_NORMAL + row].v[3] = channels[row];
    }
    record[KWI_INSTANCE_CENTER_HIGH].v[3] =
        kwi_appearance_recolors(instance->placement->appearance);
    record[KWI_INSTANCE_CENTER_LOW].v[3] = color.a;
    record[KWI_INSTANCE_GUIDES] =
        (kwi_texel){{(float)kwi_edge_scale(&placement->part->guide_spacing, &placement->map,
                                           placement->appearance.transparency, frame)}};
}
