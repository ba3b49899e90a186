/* A scene's lights as one frame sees them, and the colours and materials that they fall on. */
#ifndef KNOTWORK_SCENE_LIGHTING_H
#define KNOTWORK_SCENE_LIGHTING_H

#include "cpu/scene/frame.h"

#include <knotwork/lighting.h>

/* The directions are unit vectors in the eye's axes. */
typedef struct kwi_eye_light {
    double direction[3], halfway[3];
    double diffuse[3], specular[3];
} kwi_eye_light;

/* The formula is that of <knotwork/lighting.h>, with `sky` times n.y added to the ambient light. */
typedef struct kwi_eye_lighting {
    double ambient[3], sky;
    int count;
    kwi_eye_light lights[KW_MAX_LIGHTS];
} kwi_eye_lighting;

kwi_eye_lighting kwi_eye_lighting_of(const kw_scene *scene, const kwi_frame *frame);

static inline kw_material kwi_material_or_default(kw_material material) {
    return material.shininess ? material : (kw_material){{41, 41, 41, 255}, 32};
}

/* One form for each material, so that equal ones have equal bytes. */
static inline kw_material kwi_material_canonical(kw_material material) {
    material.specular.a = 255;
    return material.shininess ? material : (kw_material){{0}, 0};
}

/* What the default lights take for a surface's colour. Shading multiplies it, so black would show
 * no shape: grey is added until the brightest channel is 64 of 255, and none from 128 on. */
static inline kw_color kwi_color_lifted(kw_color color) {
    const int most = (int)kwi_max(color.r, kwi_max(color.g, color.b));
    const int lift = most < 128 ? (128 - most) / 2 : 0;
    return (kw_color){(uint8_t)(color.r + lift), (uint8_t)(color.g + lift),
                      (uint8_t)(color.b + lift), color.a};
}

#endif
