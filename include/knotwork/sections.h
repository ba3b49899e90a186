/* Sections: planes that cut a scene open.
 *
 * They are part of how a scene is seen, as its camera is. Drawing, picking and validation respect
 * them; bounds, measures and meshes do not. The cut through a solid (see solids.h) gets a flat cap
 * in the colour that most of its faces have, and every cut through a surface is edged with a stroke
 * (see kw_draw_options). */
#ifndef KNOTWORK_SECTIONS_H
#define KNOTWORK_SECTIONS_H

#include <knotwork/view.h>

KW_BEGIN_DECLS

/* Keeps the points p of the scene with normal . p <= offset, to 0.02 pixels. The normal may have
 * any length but 0. */
typedef struct kw_section {
    double normal[3], offset;
} kw_section;

/* Replaces the scene's sections with up to KW_MAX_SECTIONS others. What all of them keep is drawn.
 * `sections` may be NULL for none. Nothing is uploaded, so a plane can move in every frame. A part
 * has no sections of its own. */
KW_API kw_status kw_scene_set_sections(kw_scene *scene, const kw_section *sections, size_t count,
                                       kw_error *error);

/* Returns their number. `sections` may be NULL. */
KW_API size_t kw_scene_sections(const kw_scene *scene, kw_section sections[KW_MAX_SECTIONS]);

KW_END_DECLS
#endif
