/* An instance: a placement that is in view in one frame, with the projection that takes its part's
 * records to pixels. The scene's own splines are one too. */
#ifndef KNOTWORK_TESSELLATE_INSTANCE_H
#define KNOTWORK_TESSELLATE_INSTANCE_H

#include "cpu/scene/lighting.h"
#include "cpu/scene/placements.h"
#include "cpu/tessellate/relative_projection.h"

typedef struct kwi_instance {
    const struct kwi_part_tables *tables;
    const kwi_placement *placement; /* its matrix, appearance and numbers */
    kwi_relative_projection relative;
    bool inside; /* the box of its tables is wholly in the image, and no section cuts it */
    bool cut;    /* a section may */
} kwi_instance;

/* An instance's record for the shaders. shaders/instance.glsl reads the same. */
enum {
    KWI_INSTANCE_LINEAR = 0, /* three columns of the projection */
    KWI_INSTANCE_BASE = 3,
    KWI_INSTANCE_CENTER_HIGH = 4, /* and in w, 1 if its colour replaces the splines' */
    KWI_INSTANCE_CENTER_LOW = 5,  /* and that colour's alpha, from 0 to 255 */
    KWI_INSTANCE_NORMAL =
        6, /* three rows that take a normal to the eye's axes; and red, green and blue */
    KWI_INSTANCE_GUIDES = 9, /* in x, what the widths of its guides are multiplied by */
    KWI_INSTANCE_TEXELS = 10
};

/* What a surface of this colour is shaded with, under the scene's lights. */
static inline kw_color kwi_color_to_shade(const kw_scene *scene, kw_color color) {
    return scene->owner->lighting ? color : kwi_color_lifted(color);
}

void kwi_instance_write(const kwi_instance *instance, const kwi_frame *frame, kwi_texel *record);

#endif
