/* The reference: the picture that both renderers are held to. It samples de Boor's algorithm on the
 * original knots, shares no maths with them, and is slow. raster.h draws quickly with no GPU. */
#ifndef KNOTWORK_REFERENCE_H
#define KNOTWORK_REFERENCE_H

#include <knotwork/scene.h>

KW_BEGIN_DECLS

/* Allocates `image` at the view's size and draws the scene into it. */
KW_API kw_status kw_reference_render(const kw_scene *scene, const kw_view *view,
                                     const kw_draw_options *options, kw_image *image,
                                     kw_error *error);

KW_END_DECLS
#endif
