/* Finding what lies under a pixel, without looking at every segment and patch. */
#ifndef KNOTWORK_PICK_H
#define KNOTWORK_PICK_H

#include <knotwork/objects.h>

KW_BEGIN_DECLS

/* A hierarchy of boxes around a scene's objects and splines. It follows the scene's edits when it
 * is next used, at a cost that goes by what they changed. The scene must outlive it. */
typedef struct kw_picker kw_picker;
KW_API kw_status kw_picker_create(const kw_scene *scene, kw_picker **picker, kw_error *error);
KW_API void kw_picker_destroy(kw_picker *picker);

typedef struct kw_pick {
    size_t size;
    bool found;
    kw_place place;
    double point[3];
    double distance;        /* in pixels */
    size_t segments_tested; /* the work that it took */
    size_t patches_tested;

    /* The spline is number `index_in_part` of `part`, which is the scene itself at depth 0. */
    const kw_scene *part;
    size_t index_in_part;
    kw_object_id object;      /* the one that places that part, or 0 */
    size_t depth;             /* the number of objects that lead to it */
    const kw_object_id *path; /* those, outermost first. It lasts until the picker's next call */

    /* `point` is on the cap of a section. The surface is then a face of the solid that is cut, and
     * (u, v) is where the line of sight leaves that solid. */
    bool on_cap;
} kw_pick;
#define KW_PICK_INIT KW_INIT(kw_pick)

/* Returns false to leave a spline out: it is then not picked, and hides nothing. Of `spline`, the
 * place's kind and index are set, and all from `part` on. It must not use the picker. */
typedef bool kw_pick_filter_fn(void *user, const kw_pick *spline);

/* For every later call. Default, and with NULL: nothing is left out. */
KW_API void kw_picker_set_filter(kw_picker *picker, kw_pick_filter_fn *filter, void *user);

/* The nearest point of any curve within `radius` pixels of (x, y) that no surface hides. Of curves
 * that are equally near, it takes the one drawn last. With no such curve, it gives the point of a
 * surface that shows at (x, y), to 0.003 pixels: the nearest to the eye that range and loops keep.
 * Of surfaces that coincide there, it may be any. Hidden objects, clear surfaces and what a section
 * cuts away are not picked. Those and translucent surfaces hide no curve. A surface of an object
 * with a `transparency` is picked only where there is no other.
 *
 * Fills come between the two: the one drawn last at (x, y), with u = v = 0, and a hatched one by
 * all of its area. The outlines of those with `is_ink` count as curves. An opaque fill hides what
 * was drawn before it, as does a mask, which is not picked. A dashed curve is picked in its gaps
 * too.
 */
KW_API kw_status kw_picker_pick(kw_picker *picker, const kw_view *view, double x, double y,
                                double radius, kw_pick *pick, kw_error *error);

/* Whether a curve at a point of the scene would be cut away, or hidden by a surface or a cap. */
KW_API kw_status kw_picker_is_hidden(kw_picker *picker, const kw_view *view, const double point[3],
                                     bool *hidden, kw_error *error);

KW_END_DECLS
#endif
