#include "gpu/renderer.h"

#include "cpu/base/sized.h"
#include "gpu/gl/vertex_probe.h"
#include "gpu/passes/curve_draws.h"

enum {
#ifdef __SANITIZE_ADDRESS__
    /* Mesa reallocates a draw's vertices for each patch, and under ASan that copies them all. */
    SOFTWARE_VERTICES_A_DRAW = 2000,
#else
    /* Under the 65,536 of gpu/gl/vertex_probe.h. */
    SOFTWARE_VERTICES_A_DRAW = 60000,
#endif
    /* It keeps the capture buffer small. */
    HARDWARE_VERTICES_A_DRAW = 1 << 21,
    /* A software driver keeps each stage's output for a whole draw. That of so many vertices of
     * curves stays in the cache, which takes a third off the calling thread's time (llvmpipe). */
    SOFTWARE_CURVE_VERTICES = 8192,
    /* A quarter of the 64 x 64 that every driver has, and few enough that several fit in a draw. A
     * segment that needs more is far larger than the image, and is cheaper in pieces. */
    STEPS_A_PATCH = 1024,
    /* Floats resolve 1/4000 of a pixel across a tile of this size. */
    LARGEST_TILE = 4096,
};

static const char *text_of(GLenum name) {
    const char *text = (const char *)glGetString(name);
    return text ? text : "";
}

static kw_driver query_driver(void) {
    GLint viewport[2] = {0};
    glGetIntegerv(GL_MAX_VIEWPORT_DIMS, viewport);
    const double side = kwi_min(
        kwi_min(viewport[0], viewport[1]),
        kwi_min(kwi_gl_integer(GL_MAX_TEXTURE_SIZE), kwi_gl_integer(GL_MAX_RENDERBUFFER_SIZE)));
    return (kw_driver){.renderer = text_of(GL_RENDERER),
                       .vendor = text_of(GL_VENDOR),
                       .version = text_of(GL_VERSION),
                       .software = kwi_gl_names_software(),
                       .max_tessellation_level = kwi_gl_integer(GL_MAX_TESS_GEN_LEVEL),
                       .max_framebuffer_side = (int)side,
                       .max_buffer_texels = kwi_gl_integer(GL_MAX_TEXTURE_BUFFER_SIZE),
                       .subpixel_bits = kwi_gl_integer(GL_SUBPIXEL_BITS)};
}

/* Two passes are better than no picture, if a compiler refuses the program. */
static void try_interlock(kw_renderer *renderer) {
    GLuint program = 0;
    renderer->programs.interlocks = true;
    if (kwi_programs_use(&renderer->programs, KWI_PROGRAM_CURVE, KWI_CURVE_FETCH, &program, NULL) !=
        KW_OK) {
        renderer->features.pixel_access = KWI_ACCESS_NONE;
    }
}

/* Small draws are right on any driver, so they stay if the probe cannot run. */
static void try_large_draws(kw_renderer *renderer) {
    glBindVertexArray(renderer->no_vertices);
    const kwi_probe_result result =
        kwi_probe_draw(&renderer->programs, &renderer->offscreen, KWI_PROBE_PATCHES);
    renderer->driver.software = result == KWI_PROBE_LOST_VERTICES;
    if (result == KWI_PROBE_WHOLE) {
        renderer->limits.vertices = HARDWARE_VERTICES_A_DRAW;
    }
}

/* Tries what a driver's name and its list of extensions don't tell. */
static void probe(kw_renderer *renderer) {
    kwi_gl_state host;
    kwi_gl_state_enter(&host, &renderer->features);
    if (renderer->features.pixel_access == KWI_ACCESS_INTERLOCK) {
        try_interlock(renderer);
    }
    if (!renderer->driver.software) {
        try_large_draws(renderer);
    }
    (void)kwi_gl_state_leave(&host, KW_OK, "", NULL);
}

kw_status kw_renderer_create(kw_renderer **renderer, kw_error *error) {
    *renderer = NULL;
    KWI_TRY(kwi_gl_load(error));
    kw_renderer *made = calloc(1, sizeof *made);
    if (!made) {
        return KWI_NO_MEMORY(error);
    }
    made->driver = query_driver();
    const double level = made->driver.max_tessellation_level;
    made->limits.steps = kwi_min(STEPS_A_PATCH, level * level / 4);
    made->limits.level = kwi_min(level, 64);
    made->features = kwi_gl_features_query();
    made->tile_side = (int)kwi_min(LARGEST_TILE, made->driver.max_framebuffer_side);
    glGenVertexArrays(1, &made->no_vertices);
    made->limits.vertices = SOFTWARE_VERTICES_A_DRAW;
    probe(made);
    made->curve_vertices = kwi_min_size(made->limits.vertices,
                                        made->driver.software ? SOFTWARE_CURVE_VERTICES
                                                              : KWI_WORK_A_DRAW / KWI_MAX_ORDER);
    *renderer = made;
    return KW_OK;
}

void kwi_renderer_free_targets(kw_renderer *renderer) {
    kwi_offscreen_free(&renderer->offscreen);
    kwi_offscreen_free(&renderer->fill_atlas);
    kwi_multisample_free(&renderer->multisample);
    for (size_t i = 0; i < KWI_COUNT_OF(renderer->layers); i++) {
        kwi_multisample_free(&renderer->layers[i]);
    }
}

void kw_renderer_destroy(kw_renderer *renderer) {
    if (renderer) {
        kwi_programs_free(&renderer->programs);
        kwi_renderer_free_targets(renderer);
        glDeleteVertexArrays(1, &renderer->no_vertices);
        for (size_t i = 0; i < KWI_COUNT_OF(renderer->flushes); i++) {
            glDeleteSync(renderer->flushes[i]);
        }
        free(renderer);
    }
}

void kw_renderer_driver(const kw_renderer *renderer, kw_driver *driver) {
    KWI_WRITE_SIZED(driver, &renderer->driver);
}
