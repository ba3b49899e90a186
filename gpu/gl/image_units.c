#include "gpu/gl/image_units.h"

void kwi_image_units_save(kwi_image_unit units[KWI_IMAGE_UNITS]) {
    for (GLuint i = 0; i < KWI_IMAGE_UNITS; i++) {
        glGetIntegeri_v(GL_IMAGE_BINDING_NAME, i, &units[i].texture);
        glGetIntegeri_v(GL_IMAGE_BINDING_LEVEL, i, &units[i].level);
        glGetIntegeri_v(GL_IMAGE_BINDING_LAYERED, i, &units[i].layered);
        glGetIntegeri_v(GL_IMAGE_BINDING_LAYER, i, &units[i].layer);
        glGetIntegeri_v(GL_IMAGE_BINDING_ACCESS, i, &units[i].access);
        glGetIntegeri_v(GL_IMAGE_BINDING_FORMAT, i, &units[i].format);
    }
}

void kwi_image_units_restore(const kwi_image_unit units[KWI_IMAGE_UNITS]) {
    for (GLuint i = 0; i < KWI_IMAGE_UNITS; i++) {
        const kwi_image_unit *unit = &units[i];
        glBindImageTexture(i, (GLuint)unit->texture, unit->level, (GLboolean)unit->layered,
                           unit->layer, (GLenum)unit->access, (GLenum)unit->format);
    }
}
