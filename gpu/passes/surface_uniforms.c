#include "gpu/passes/surface_uniforms.h"

static void put_vector(const double *values, size_t count, GLfloat *floats) {
    for (size_t i = 0; i < count; i++) {
        floats[i] = kwi_to_float(values[i]);
    }
}

static void set_lights(GLuint program, const kwi_draw_context *context) {
    const kwi_eye_lighting lighting = kwi_eye_lighting_of(context->scene, context->frame);
    GLfloat ambient[4] = {[3] = (GLfloat)lighting.sky}, lights[KW_MAX_LIGHTS][4][3] = {0};
    put_vector(lighting.ambient, 3, ambient);
    for (int i = 0; i < lighting.count; i++) {
        const kwi_eye_light *light = &lighting.lights[i];
        put_vector(light->direction, 3, lights[i][0]);
        put_vector(light->halfway, 3, lights[i][1]);
        put_vector(light->diffuse, 3, lights[i][2]);
        put_vector(light->specular, 3, lights[i][3]);
    }
    glUniform4fv(glGetUniformLocation(program, "ambient"), 1, ambient);
    glUniform1i(glGetUniformLocation(program, "light_count"), lighting.count);
    glUniformMatrix4x3fv(glGetUniformLocation(program, "lights"), KW_MAX_LIGHTS, GL_FALSE,
                         (const GLfloat *)lights);
}

static void set_sections(GLuint program, const kwi_draw_context *context) {
    const kwi_sections sections = kwi_image_sections(context->tessellation);
    GLfloat planes[KW_MAX_SECTIONS][4] = {0};
    for (int i = 0; i < sections.count; i++) {
        put_vector(sections.planes[i], 4, planes[i]);
    }
    glUniform4fv(glGetUniformLocation(program, "sections"), KW_MAX_SECTIONS,
                 (const GLfloat *)planes);
}

void kwi_set_surface_features(GLuint program, const kwi_draw_context *context, unsigned variant) {
    if (variant & KWI_SURFACE_LIGHTS) {
        set_lights(program, context);
    }
    if (variant & KWI_PATCH_CUT) {
        set_sections(program, context);
    }
    if (variant & KWI_PATCH_TRANSLUCENT) {
        kwi_set_surface_depths(program, context);
        kwi_set_float(program, "layer_gap", KWI_LAYER_GAP);
    }
}

void kwi_set_material(kw_material material) {
    const GLuint program = (GLuint)kwi_gl_integer(GL_CURRENT_PROGRAM);
    material = kwi_material_or_default(material);
    glUniform4f(glGetUniformLocation(program, "material"), (GLfloat)material.specular.r / 255,
                (GLfloat)material.specular.g / 255, (GLfloat)material.specular.b / 255,
                material.shininess);
}
