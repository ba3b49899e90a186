#include "cpu/scene/lighting.h"

#include "cpu/base/sized.h"
#include "cpu/scene/scene.h"

/* A key light from above on the left, and a fill light from below on the right. */
static const kw_light default_lights[] = {
    {.direction = {-0.35, 0.55, 0.76}, .diffuse = {0.52, 0.52, 0.52}, .specular = {1, 1, 1}},
    {.direction = {0.7, -0.2, 0.68}, .diffuse = {0.2, 0.2, 0.2}}};
static const kw_lighting default_lighting = {
    .ambient = {0.3, 0.3, 0.3}, .light_count = 2, .lights = default_lights};
#define DEFAULT_SKY 0.1

static kw_status check_levels(const char *name, const double levels[3], kw_error *error) {
    for (int c = 0; c < 3; c++) {
        if (!(levels[c] >= 0 && levels[c] <= KW_MAX_LIGHT_LEVEL)) {
            return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the %s light %s is outside 0 to %s", name,
                            KWI_NUMBER(levels[c]), KWI_NUMBER(KW_MAX_LIGHT_LEVEL));
        }
    }
    return KW_OK;
}

static kw_status check_light(const kw_light *light, kw_error *error) {
    const double *toward = light->direction, length = kwi_length3(toward);
    if (!(length > 0 && length <= KW_MAX_COORDINATE)) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "(%s, %s, %s) is no direction for a light",
                        KWI_NUMBER(toward[0]), KWI_NUMBER(toward[1]), KWI_NUMBER(toward[2]));
    }
    KWI_TRY(check_levels("diffuse", light->diffuse, error));
    return check_levels("specular", light->specular, error);
}

kw_status kw_scene_set_lighting(kw_scene *scene, const kw_lighting *lighting, kw_error *error) {
    kw_lighting own;
    KWI_TRY(KWI_READ_SIZED(&own, lighting, error));
    if (lighting && scene->owner != scene) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "a part has no lights of its own");
    }
    if (own.light_count > KW_MAX_LIGHTS) {
        return KWI_FAIL(error, KW_ERROR_LIMIT, "%zu lights are past the limit of %d",
                        own.light_count, KW_MAX_LIGHTS);
    }
    if (own.light_count > 0 && !own.lights) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the lights are NULL");
    }
    KWI_TRY(check_levels("ambient", own.ambient, error));
    for (size_t i = 0; i < own.light_count; i++) {
        KWI_TRY(check_light(&own.lights[i], error));
    }
    kw_lighting *kept = lighting ? malloc(sizeof own + own.light_count * sizeof(kw_light)) : NULL;
    if (lighting && !kept) {
        return KWI_NO_MEMORY(error);
    }
    if (kept) {
        *kept = own;
        kept->lights = own.light_count
                           ? memcpy(kept + 1, own.lights, own.light_count * sizeof(kw_light))
                           : NULL;
    }
    free(scene->lighting);
    scene->lighting = kept;
    return KW_OK;
}

bool kw_scene_lighting(const kw_scene *scene, kw_lighting *lighting) {
    const kw_lighting none = KW_LIGHTING_INIT;
    KWI_WRITE_SIZED(lighting, scene->lighting ? scene->lighting : &none);
    return scene->lighting != NULL;
}

kwi_eye_lighting kwi_eye_lighting_of(const kw_scene *scene, const kwi_frame *frame) {
    const kw_lighting *given = scene->lighting ? scene->lighting : &default_lighting;
    kwi_eye_lighting made = {.sky = scene->lighting ? 0 : DEFAULT_SKY,
                             .count = (int)given->light_count};
    memcpy(made.ambient, given->ambient, sizeof made.ambient);
    for (int i = 0; i < made.count; i++) {
        const kw_light *light = &given->lights[i];
        kwi_eye_light *seen = &made.lights[i];
        for (int c = 0; c < 3; c++) {
            seen->direction[c] = light->in_scene ? kwi_dot3(frame->normal_rows[c], light->direction)
                                                 : light->direction[c];
            seen->diffuse[c] = light->diffuse[c];
            seen->specular[c] = light->specular[c];
        }
        kwi_normalize3(seen->direction);
        for (int c = 0; c < 3; c++) {
            seen->halfway[c] = seen->direction[c] + (c == 2);
        }
        kwi_normalize3(seen->halfway);
    }
    return made;
}
