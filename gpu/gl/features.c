#include "gpu/gl/features.h"

#include "cpu/base/array.h"

#include <string.h>

static bool has_extension(const char *name) {
    for (GLint i = kwi_gl_integer(GL_NUM_EXTENSIONS) - 1; i >= 0; i--) {
        const char *listed = (const char *)glGetStringi(GL_EXTENSIONS, (GLuint)i);
        if (listed && strcmp(listed, name) == 0) {
            return true;
        }
    }
    return false;
}

static kwi_pixel_access query_pixel_access(int version) {
    if (has_extension("GL_EXT_shader_framebuffer_fetch")) {
        return KWI_ACCESS_FETCH;
    }
    return version >= 45 && has_extension("GL_ARB_fragment_shader_interlock") &&
                   glBindImageTexture && glMemoryBarrier
               ? KWI_ACCESS_INTERLOCK
               : KWI_ACCESS_NONE;
}

kwi_gl_features kwi_gl_features_query(void) {
    const int version = kwi_gl_integer(GL_MAJOR_VERSION) * 10 + kwi_gl_integer(GL_MINOR_VERSION);
    /* A context that was made with no profile may report neither profile's bit. */
    const bool compatibility =
        !(kwi_gl_integer(GL_CONTEXT_PROFILE_MASK) & GL_CONTEXT_CORE_PROFILE_BIT) &&
        !(kwi_gl_integer(GL_CONTEXT_FLAGS) & GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT);
    return (kwi_gl_features){
        .compatibility = compatibility,
        .imaging = compatibility && has_extension("GL_ARB_imaging"),
        .clip_control = (version >= 45 || has_extension("GL_ARB_clip_control")) && glClipControl,
        .query_buffer = version >= 44 || has_extension("GL_ARB_query_buffer_object"),
        .depth_bounds = has_extension("GL_EXT_depth_bounds_test"),
        .pack_invert = has_extension("GL_MESA_pack_invert"),
        .conservative_raster = has_extension("GL_NV_conservative_raster"),
        .conservative_query = version >= 43 || has_extension("GL_ARB_ES3_compatibility"),
        .pixel_access = query_pixel_access(version)};
}

/* `word` is in lower case. tolower would follow the host's locale. */
static bool contains_in_any_case(const char *text, const char *word) {
    for (; *text; text++) {
        size_t i = 0;
        while (word[i] &&
               word[i] == (text[i] >= 'A' && text[i] <= 'Z' ? text[i] | 0x20 : text[i])) {
            i++;
        }
        if (!word[i]) {
            return true;
        }
    }
    return false;
}

bool kwi_gl_names_software(void) {
    /* The last two are Apple's and Microsoft's. */
    static const char *const names[] = {"llvmpipe", "softpipe", "swiftshader", "software renderer",
                                        "basic render driver"};
    const char *renderer = (const char *)glGetString(GL_RENDERER);
    for (size_t i = 0; renderer && i < KWI_COUNT_OF(names); i++) {
        if (contains_in_any_case(renderer, names[i])) {
            return true;
        }
    }
    return false;
}
