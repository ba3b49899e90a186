/* The image units that strokes are blended through where the driver has no framebuffer fetch. */
#ifndef KNOTWORK_GPU_GL_IMAGE_UNITS_H
#define KNOTWORK_GPU_GL_IMAGE_UNITS_H

#include "gpu/gl/api.h"

enum {
    KWI_IMAGE_COLOR,
    KWI_IMAGE_TOP_STROKE,
    KWI_IMAGE_UNITS
};

/* The arguments of glBindImageTexture. */
typedef struct kwi_image_unit {
    GLint texture, level, layered, layer, access, format;
} kwi_image_unit;

void kwi_image_units_save(kwi_image_unit units[KWI_IMAGE_UNITS]);
void kwi_image_units_restore(const kwi_image_unit units[KWI_IMAGE_UNITS]);

#endif
