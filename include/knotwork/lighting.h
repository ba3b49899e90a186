/* Lights and materials. With n for the normal on the side that faces the eye, l for a light's
 * direction and h for the direction half way between that and the eye, a surface is drawn as
 *     color * (ambient + sum(diffuse * max(n . l, 0)))
 *         + material.specular * sum(specular * max(n . h, 0) ^ material.shininess).
 * That is Blinn-Phong shading of sRGB values, as in fixed-function OpenGL. */
#ifndef KNOTWORK_LIGHTING_H
#define KNOTWORK_LIGHTING_H

#include <knotwork/view.h>

KW_BEGIN_DECLS

/* A surface's highlight. With a shininess of 0 it is the default: #292929 and 32. */
typedef struct kw_material {
    kw_color specular; /* its alpha is not used */
    uint8_t shininess; /* the higher, the smaller the highlight */
} kw_material;

/* A directional light. Its colours are red, green and blue, from 0 to KW_MAX_LIGHT_LEVEL. */
typedef struct kw_light {
    double direction[3]; /* toward the light: right, up and toward the eye */
    bool in_scene;       /* the direction is in the scene's axes, and does not follow the eye */
    double diffuse[3], specular[3];
} kw_light;

#define KW_MAX_LIGHT_LEVEL 16.0

typedef struct kw_lighting {
    size_t size;
    double ambient[3];
    size_t light_count; /* up to KW_MAX_LIGHTS */
    const kw_light *lights;
} kw_lighting;
#define KW_LIGHTING_INIT KW_INIT(kw_lighting)

/* Stores a copy. NULL brings back the default: lights that follow the eye, under which a very dark
 * surface is drawn lighter, so that its shape shows. A part has no lights of its own. */
KW_API kw_status kw_scene_set_lighting(kw_scene *scene, const kw_lighting *lighting,
                                       kw_error *error);

/* False, with every field zero, for the default. The lights last until the lighting is set again.
 */
KW_API bool kw_scene_lighting(const kw_scene *scene, kw_lighting *lighting);

KW_END_DECLS
#endif
