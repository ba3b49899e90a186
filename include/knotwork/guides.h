/* Guides show how splines are built. They are ordinary curves, so every renderer draws them. */
#ifndef KNOTWORK_GUIDES_H
#define KNOTWORK_GUIDES_H

#include <knotwork/scene.h>

KW_BEGIN_DECLS

/* To be combined with |. */
typedef enum kw_guide {
    KW_GUIDE_POLYGON = 1, /* control points and the lines between them, except those at infinity */
    KW_GUIDE_KNOTS = 2,   /* a dot on the curve at each knot */
    KW_GUIDE_HULL = 4,    /* the edges of the convex hull of each span's control points */
    KW_GUIDE_COMB = 8,    /* teeth as long as the curvature, and the line through their tips */
    /* A surface's stored edges if it has any. Else its borders and trim loops, without seams and
     * collapsed edges: exact where the degree allows, and otherwise to 1e-7 of its size. */
    KW_GUIDE_EDGES = 16,
    KW_GUIDE_ISOLINES = 32,     /* a surface's isocurves at its knots, and between them if few */
    KW_GUIDE_STORED_EDGES = 64, /* the stored edges alone */
} kw_guide;

/* Appends to `target`, which may be `scene` itself, the guides of all that the scene has. They are
 * on the layer "guides". Those of a part go in a new part, which new objects place as the part is
 * placed now. To have guides follow an object, add a part's guides to the part itself. */
KW_API kw_status kw_scene_add_guides(kw_scene *target, const kw_scene *scene, unsigned guides,
                                     kw_error *error);

/* The same for one of the scene's curves. */
KW_API kw_status kw_scene_add_curve_guides(kw_scene *target, const kw_scene *scene, size_t index,
                                           unsigned guides, kw_error *error);

/* And for one of its surfaces, which have no knot dots, hulls or combs. */
KW_API kw_status kw_scene_add_surface_guides(kw_scene *target, const kw_scene *scene, size_t index,
                                             unsigned guides, kw_error *error);

KW_END_DECLS
#endif
