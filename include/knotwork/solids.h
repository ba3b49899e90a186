/* Solids: which of a scene's surfaces close a volume, which way is out, and which two share each
 * edge.
 *
 * Faces are joined as their STEP or IGES file says, if that was loaded `as_drawn`, and otherwise
 * where their borders run together, to within 1e-3 of the size of what they join. Faces that leave
 * no border open make a closed shell. A solid is a closed shell, less the shells that are its
 * cavities. */
#ifndef KNOTWORK_SOLIDS_H
#define KNOTWORK_SOLIDS_H

#include <knotwork/scene.h>

KW_BEGIN_DECLS

typedef struct kw_solids kw_solids;

/* Among the surfaces that a scene or a part holds itself; kw_scene_visit leads to the parts. The
 * result reads the scene, so it may only be destroyed once that has changed or gone. */
KW_API kw_status kw_scene_find_solids(const kw_scene *scene, kw_solids **solids, kw_error *error);
KW_API void kw_solids_destroy(kw_solids *solids);

KW_API size_t kw_solids_count(const kw_solids *solids);

/* The arrays last as long as the kw_solids. */
typedef struct kw_solid {
    size_t size;
    size_t face_count, edge_count, cavity_count;
    const size_t *faces;  /* the surfaces' indexes: the outer shell's, and then each cavity's */
    const bool *reversed; /* for each of those, whether Su x Sv points into the material */
    /* The indexes of the two surfaces at each edge. A seam has the same one twice. */
    const size_t *edge_faces;
    double gap; /* the widest found between two faces along an edge, in world units */
} kw_solid;
#define KW_SOLID_INIT KW_INIT(kw_solid)

/* Solids are in the order of their first faces. Every field is zero if there is no such solid. */
KW_API void kw_solids_describe(const kw_solids *solids, size_t index, kw_solid *solid);

/* The volume and the area, integrated on the exact surfaces: to about 1e-9 of themselves if the
 * faces leave no gaps. `matrix`, as a kw_placement's, is applied first; it may be NULL. */
KW_API kw_status kw_solids_measure(const kw_solids *solids, size_t index, const double matrix[16],
                                   double *volume, double *area, kw_error *error);

KW_END_DECLS

#endif
