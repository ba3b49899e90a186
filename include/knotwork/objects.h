/* Parts and objects: geometry that is stored once, and placed any number of times.
 *
 * A part is a kw_scene that belongs to another, its owner. The functions of scene.h fill and edit
 * it, and it is drawn only through objects. An object places a part in the owner or in another
 * part, its holder. One that is inside a part is drawn once for each time that part is placed.
 *
 * A scene's own splines are numbered first, and then its objects in order, each part's own splines
 * before its objects. kw_place.index counts through all of them so, hidden or not, and
 * kw_scene_locate tells what such a number stands for. That is the drawing order too, except for
 * objects with `has_order`. */
#ifndef KNOTWORK_OBJECTS_H
#define KNOTWORK_OBJECTS_H

#include <knotwork/scene.h>

KW_BEGIN_DECLS

/* Adds an empty part to the scene, or to its owner if it is a part. The name must be new and not
 * empty. The part lasts until it is removed or the owner is destroyed: kw_scene_destroy ignores it.
 * Changing a part counts as changing its owner, for the rule on threads. kw_scene_copy of a part
 * gives a scene of its own, with the parts that are under it and with new ids. */
KW_API kw_status kw_scene_add_part(kw_scene *scene, const char *name, kw_scene **part,
                                   kw_error *error);

/* Fails while an object places the part. Its own objects go with it. */
KW_API kw_status kw_scene_remove_part(kw_scene *scene, kw_scene *part, kw_error *error);

/* The parts in the order in which they were added. NULL if there is no such part. */
KW_API size_t kw_scene_part_count(const kw_scene *scene);
KW_API const kw_scene *kw_scene_part(const kw_scene *scene, size_t index);
KW_API kw_scene *kw_scene_find_part(kw_scene *scene, const char *name);

/* NULL for a scene that is not a part. */
KW_API const char *kw_part_name(const kw_scene *part);

/* Never 0, and never used again in a scene. It survives every edit but the object's removal, and a
 * copy of the scene has the same ids. */
typedef uint64_t kw_object_id;

/* Hiding, colour and highlight reach all that is under an object. Of colours the outermost wins,
 * and a highlight, which is orange, wins over them. Both replace the colours of points and
 * textures, and leave curves on the layer "guides" as they are. A highlight is not saved. */
typedef struct kw_object {
    size_t size;
    const char *name;     /* UTF-8, or NULL */
    const kw_scene *part; /* of the same owner */
    /* From the part to its holder: affine and column-major, as kw_view's. It may stretch, mirror or
     * flatten. All zero is the identity. */
    double matrix[16];
    bool hidden, highlighted;
    bool has_color;
    kw_color color;
    /* It is drawn just before the holder's curve numbered `before`, as a fill is, and among the
     * fills there before the one numbered `before_fill`. With the holder's counts of the two, it
     * goes over all that is there so far. Default: after all the holder's curves and fills. */
    bool has_order;
    size_t before, before_fill;
    /* Ghosts all that is under it: from 0 for as it is, to 255 for clear. Surfaces keep their
     * colours and turn translucent, and guides fade. Of nested objects the most transparent wins.
     */
    uint8_t transparency;
    kw_material material; /* replaces the surfaces', unless it is the default; the outermost wins */
    const char *layer;    /* of a drawing, for all that is under it: UTF-8, or NULL */
} kw_object;
#define KW_OBJECT_INIT KW_INIT(kw_object)

/* Appends an object to a scene or a part. `id` may be NULL. A part that would hold itself is
 * KW_ERROR_ARGUMENT. Passing KW_MAX_PART_DEPTH, KW_MAX_PLACEMENTS or KW_MAX_PLACED_SPLINES is
 * KW_ERROR_LIMIT. */
KW_API kw_status kw_scene_add_object(kw_scene *holder, const kw_object *object, kw_object_id *id,
                                     kw_error *error);

/* The objects that a scene or a part holds itself. The id is 0 if there is no such object. */
KW_API size_t kw_scene_object_count(const kw_scene *holder);
KW_API kw_object_id kw_scene_object_id(const kw_scene *holder, size_t index);

/* For these, `scene` is the owner or any of its parts. kw_scene_object is false, and zeroes every
 * field, if there is no such object. Setting an object uploads no control points, and while its
 * part stays the same the cost does not depend on the size of the scene. */
KW_API bool kw_scene_object(const kw_scene *scene, kw_object_id id, kw_object *object);
KW_API kw_status kw_scene_set_object(kw_scene *scene, kw_object_id id, const kw_object *object,
                                     kw_error *error);
KW_API kw_status kw_scene_remove_object(kw_scene *scene, kw_object_id id, kw_error *error);

/* The number of curves, surfaces or fills, with those of every placement of every part. */
KW_API size_t kw_scene_placed_count(const kw_scene *scene, kw_spline_kind kind);

/* One placement of a part, with all that the objects above it do. */
typedef struct kw_placement {
    size_t size;
    const kw_scene *part; /* or the scene itself, at depth 0 */
    size_t depth;         /* the number of objects that lead to it */
    const kw_object_id
        *path;         /* those, outermost first; it lasts as long as the call that gave it */
    double matrix[16]; /* from the part to the scene */
    size_t first[3];   /* the numbers of its first curve, surface and fill, by kw_spline_kind */
    bool hidden, highlighted;
    bool has_color;
    kw_color color;
    uint8_t transparency;
    kw_material material;
} kw_placement;
#define KW_PLACEMENT_INIT KW_INIT(kw_placement)

/* Visits the scene itself, and then each placement in the order of their numbers, hidden ones too.
 * `visit` returns false to leave out what is under a placement. */
typedef bool kw_placement_fn(void *user, const kw_placement *placement);
KW_API void kw_scene_visit(const kw_scene *scene, kw_placement_fn *visit, void *user);

/* The placement that has the spline of this number, which is number - first[kind] in its part.
 * `path` gets its ids, or is NULL. False if there is no such spline. */
KW_API bool kw_scene_locate(const kw_scene *scene, kw_spline_kind kind, size_t number,
                            kw_placement *placement, kw_object_id path[KW_MAX_PART_DEPTH]);

/* A new scene with no parts: a moved and coloured copy of each spline and fill that is not hidden,
 * in drawing order. A mirrored surface keeps its parameters, so its normal turns to the other side.
 * Over KW_MAX_FLAT_POINTS control points are KW_ERROR_LIMIT. */
KW_API kw_status kw_scene_flatten(const kw_scene *scene, kw_scene **flat, kw_error *error);

KW_END_DECLS

#endif
