/* A scene's texture images on the GPU, each sent when it is first needed. */
#ifndef KNOTWORK_GPU_GL_TEXTURES_H
#define KNOTWORK_GPU_GL_TEXTURES_H

#include "cpu/base/array.h"
#include "gpu/gl/api.h"

#include <knotwork/gpu.h>

typedef struct kwi_texture {
    const kw_image *image;
    GLuint name;
} kwi_texture;
typedef KWI_ARRAY(kwi_texture) kwi_textures;

/* Binds the image to its texture unit. NULL stands for plain white. */
kw_status kwi_textures_bind(kwi_textures *textures, const kw_image *image, kw_counters *counters,
                            kw_error *error);

void kwi_textures_free(kwi_textures *textures);

#endif
