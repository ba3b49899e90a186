/* A visible scene: the splines that one view may show, as plain lists in the scene's coordinates.
 * Objects are applied to copies of the control points, so the reference shares nothing with the
 * renderers' instancing, and the copies cost only as much as is in view. */
#ifndef KNOTWORK_REFERENCE_VISIBLE_SCENE_H
#define KNOTWORK_REFERENCE_VISIBLE_SCENE_H

#include "cpu/scene/facing/facing.h"
#include "cpu/scene/flatten.h"

typedef struct kwi_visible_face {
    double edge_width; /* of its outline and its cut edges; 0 if it has none */
    kw_color edge_color;
    bool is_outlined;
    /* If it is a solid's: whether Su x Sv points into that, and the solid's face before it. */
    bool reversed;
    uint32_t earlier;
} kwi_visible_face;

typedef struct kwi_visible_solid {
    uint32_t last_face; /* of a chain through `earlier`, which KWI_NO_SOLID ends */
    kwi_box box;
    kw_color color; /* of its caps */
    kw_material material;
} kwi_visible_solid;

typedef struct kwi_visible_scene {
    const kw_scene *source;
    const kw_scene *flat; /* `copy`, or `source` itself if nothing in it depends on the view */
    kw_scene *copy;
    kwi_flattening flattening; /* has the placed numbers of the copy's splines */
    /* By kind: each of those numbers above its index, sorted. The copy is in drawing order. */
    uint64_t *by_number[KWI_KINDS];
    KWI_ARRAY(bool) is_flat; /* for each surface of `flat`: whether it is, before it is placed */
    /* The stretches of u that are drawn of the copy's first curves, and where each curve's end. */
    kwi_stretches stretches;
    KWI_ARRAY(size_t) stretch_ends;
    /* These are empty unless the frame has outlines or sections. */
    KWI_ARRAY(kwi_visible_face) faces;   /* one for each of the copy's surfaces */
    KWI_ARRAY(kwi_visible_solid) solids; /* from the largest to the smallest */
    KWI_ARRAY(int) contour_sections;     /* of the copy's last curves, which are contours */
} kwi_visible_scene;

/* It is to be freed even after a failure. */
kw_status kwi_visible_scene_make(const kw_scene *scene, const kwi_frame *frame,
                                 kwi_visible_scene *visible, kw_error *error);
void kwi_visible_scene_free(kwi_visible_scene *visible);

/* Makes the cubics the copy's last curves, in place of any earlier ones. Their surfaces are indexes
 * in the copy. No curve may be looked up by its number afterwards. */
kw_status kwi_visible_set_contours(kwi_visible_scene *visible, const kwi_contour_cubics *cubics,
                                   kw_error *error);

/* A bit for the section whose plane a curve of the flat scene lies in, as its cut; or 0. */
static inline unsigned kwi_visible_own_section(const kwi_visible_scene *visible, size_t curve) {
    const size_t first = visible->flat->curves.count - visible->contour_sections.count;
    const int section =
        curve >= first ? visible->contour_sections.items[curve - first] : KWI_OUTLINE;
    return section == KWI_OUTLINE ? 0 : 1U << section;
}

/* The starts and ends of what is drawn of a curve of the flat scene. Returns how many values. */
size_t kwi_visible_stretches(const kwi_visible_scene *visible, size_t curve, const double **values);

/* From an index in the flat scene to the spline's placed number in the source. */
size_t kwi_visible_number(const kwi_visible_scene *visible, kw_spline_kind kind, size_t index);

/* The reverse. False if the spline is hidden or out of view, or if there is none. */
bool kwi_visible_index(const kwi_visible_scene *visible, kw_spline_kind kind, size_t number,
                       size_t *index);

#endif
