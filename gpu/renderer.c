#include "gpu/renderer.h"

#include "cpu/base/sized.h"

enum {
#ifdef __SANITIZE_ADDRESS__
    /* Mesa reallocates a draw's vertices for each patch, and under ASan that copies them all. */
    SOFTWARE_VERTICES_A_DRAW = 2000,
#else
    /* Mesa's software tessellator loses geometry, with no error, past 65,535 vertices a draw. */
    SOFTWARE_VERTICES_A_DRAW = 60000,
#endif
    /* Short enough not to trip a GPU's watchdog, and to keep the capture buffer small. */
    HARDWARE_VERTICES_A_DRAW = 1 << 21,
    /* A quarter of the 64 x 64 that every driver has, and few enough that 32 fit in a draw. A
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
    const char *name = text_of(GL_RENDERER);
    GLint viewport[2] = {0};
    glGetIntegerv(GL_MAX_VIEWPORT_DIMS, viewport);
    const double side = kwi_min(
        kwi_min(viewport[0], viewport[1]),
        kwi_min(kwi_gl_integer(GL_MAX_TEXTURE_SIZE), kwi_gl_integer(GL_MAX_RENDERBUFFER_SIZE)));
    return (kw_driver){.renderer = name,
                       .vendor = text_of(GL_VENDOR),
                       .version = text_of(GL_VERSION),
                       .software = strstr(name, "llvmpipe") || strstr(name, "softpipe"),
                       .max_tessellation_level = kwi_gl_integer(GL_MAX_TESS_GEN_LEVEL),
                       .max_framebuffer_side = (int)side,
                       .max_buffer_texels = kwi_gl_integer(GL_MAX_TEXTURE_BUFFER_SIZE),
                       .subpixel_bits = kwi_gl_integer(GL_SUBPIXEL_BITS)};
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
    made->has_clip_control = kwi_gl_has_clip_control();
    made->has_framebuffer_fetch = kwi_gl_has_extension("GL_EXT_shader_framebuffer_fetch");
    made->limits.vertices =
        made->driver.software ? SOFTWARE_VERTICES_A_DRAW : HARDWARE_VERTICES_A_DRAW;
    made->tile_side = (int)kwi_min(LARGEST_TILE, made->driver.max_framebuffer_side);
    glGenVertexArrays(1, &made->no_vertices);
    *renderer = made;
    return KW_OK;
}

void kw_renderer_destroy(kw_renderer *renderer) {
    if (renderer) {
        kwi_programs_free(&renderer->programs);
        kwi_offscreen_free(&renderer->offscreen);
        kwi_multisample_free(&renderer->multisample);
        glDeleteVertexArrays(1, &renderer->no_vertices);
        free(renderer);
    }
}

void kw_renderer_driver(const kw_renderer *renderer, kw_driver *driver) {
    KWI_WRITE_SIZED(driver, &renderer->driver);
}
