/* The shader programs, each variant compiled when it is first needed. */
#ifndef KNOTWORK_GPU_GL_PROGRAMS_H
#define KNOTWORK_GPU_GL_PROGRAMS_H

#include "cpu/tessellate/relative_projection.h"
#include "gpu/gl/api.h"

typedef enum kwi_program_kind {
    KWI_PROGRAM_CURVE,
    KWI_PROGRAM_CURVE_CAPTURE,
    KWI_PROGRAM_CURVE_DEPTH,
    KWI_PROGRAM_OUTLINE,
    KWI_PROGRAM_OUTLINE_CAPTURE,
    KWI_PROGRAM_FILL,
    KWI_PROGRAM_SURFACE,
    KWI_PROGRAM_SURFACE_CAPTURE,
    KWI_PROGRAM_LAYER,
    KWI_PROGRAM_RESOLVE,
    KWI_PROGRAM_PRESENT,
    KWI_PROGRAM_PROBE,
    KWI_PROGRAM_KINDS
} kwi_program_kind;

/* A variant is a set of bits, each of which sets one of the kind's #defines. */
enum {
    KWI_MOST_DEFINES = 8
};

typedef struct kwi_programs {
    GLuint linked[KWI_PROGRAM_KINDS][1 << KWI_MOST_DEFINES];
    bool interlocks; /* defines INTERLOCK in all of them; set before the first is made */
    /* SAMPLE_PLACES of shaders/occlusion.glsl; set before the first that hides strokes is made. */
    GLuint sample_places[2];
} kwi_programs;

/* Makes the program current. */
kw_status kwi_programs_use(kwi_programs *programs, kwi_program_kind kind, unsigned variant,
                           GLuint *program, kw_error *error);

void kwi_programs_free(kwi_programs *programs);

/* Uniforms of the current program. One that its variant lacks is ignored. */
void kwi_set_float(GLuint program, const char *name, double value);
void kwi_set_color(GLuint program, const char *name, kw_color color);

#endif
