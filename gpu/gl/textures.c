#include "gpu/gl/textures.h"

#include "cpu/base/image.h"
#include "gpu/gl/state.h"

kw_status kwi_textures_bind(kwi_textures *textures, const kw_image *image, kw_counters *counters,
                            kw_error *error) {
    glActiveTexture(GL_TEXTURE0 + KWI_UNIT_PICTURE);
    for (size_t i = 0; i < textures->count; i++) {
        if (textures->items[i].image == image) {
            glBindTexture(GL_TEXTURE_2D, textures->items[i].name);
            return KW_OK;
        }
    }
    kwi_texture made = {.image = image};
    const kw_image sent = image ? *image : (kw_image){1, 1, &(kw_color){255, 255, 255, 255}};
    glGenTextures(1, &made.name);
    glBindTexture(GL_TEXTURE_2D, made.name);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, sent.width, sent.height, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                 sent.pixels);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    glGenerateMipmap(GL_TEXTURE_2D);
    counters->bytes_uploaded += kwi_pixel_count(&sent) * sizeof *sent.pixels;
    kw_status status = kwi_gl_check("sending a texture", error);
    if (status == KW_OK && !KWI_PUSH(*textures, made)) {
        status = KWI_NO_MEMORY(error);
    }
    if (status != KW_OK) {
        glDeleteTextures(1, &made.name);
    }
    return status;
}

void kwi_textures_free(kwi_textures *textures) {
    for (size_t i = 0; i < textures->count; i++) {
        glDeleteTextures(1, &textures->items[i].name);
    }
    KWI_RELEASE(*textures);
}
