/* What the current context has beyond the core profile of OpenGL 4.1. */
#ifndef KNOTWORK_GPU_GL_FEATURES_H
#define KNOTWORK_GPU_GL_FEATURES_H

#include "gpu/gl/api.h"

/* How a fragment shader can read what earlier fragments wrote to its pixel. */
typedef enum kwi_pixel_access {
    KWI_ACCESS_NONE,
    KWI_ACCESS_FETCH,    /* EXT_shader_framebuffer_fetch */
    KWI_ACCESS_INTERLOCK /* images, under ARB_fragment_shader_interlock */
} kwi_pixel_access;

typedef struct kwi_gl_features {
    bool compatibility; /* the fixed-function state of OpenGL 2 is there, and applies */
    bool imaging;       /* and so does that of ARB_imaging */
    bool clip_control, query_buffer, depth_bounds, pack_invert, conservative_raster;
    bool conservative_query; /* GL_ANY_SAMPLES_PASSED_CONSERVATIVE */
    kwi_pixel_access pixel_access;
} kwi_gl_features;

/* The functions have been loaded. */
kwi_gl_features kwi_gl_features_query(void);

/* Whether GL_RENDERER names a driver that runs shaders on the CPU, perhaps behind another. */
bool kwi_gl_names_software(void);

#endif
