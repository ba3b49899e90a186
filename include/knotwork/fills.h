/* Fills: flat regions that are bounded by curves, and painted with a colour or hatched with lines.
 *
 * A fill is unlit, and lies in order among the curves. Like them it is hidden by surfaces, and
 * hides none. A pixel gets the share of its area that is inside. Fills of one opaque colour that
 * are drawn one after another add their shares, so neighbours show no seam. */
#ifndef KNOTWORK_FILLS_H
#define KNOTWORK_FILLS_H

#include <knotwork/scene.h>

KW_BEGIN_DECLS

/* Curves end to end. A straight line closes any gap, and joins the last to the first. */
typedef struct kw_loop {
    const kw_curve *const *curves;
    size_t count;
} kw_loop;

/* Which points are inside, by the number of times that the loops wind around them. */
typedef enum kw_fill_rule {
    KW_EVEN_ODD = 0,
    KW_NONZERO = 1,
} kw_fill_rule;

/* A family of parallel lines in the fill's plane: origin + k offset + t direction, for every whole
 * number k. `dash` has lengths of ink and gap by turns, in t, from t = 0 on each line and in both
 * directions; without it the lines are solid. So unlike a curve's dashes, a hatch scales with its
 * object. Its vectors are projected onto the plane. Lines too close together to tell apart are
 * drawn as an even tint. */
typedef struct kw_hatch {
    double origin[3], direction[3], offset[3];
    const double *dash;
    size_t dash_count;
} kw_hatch;

typedef struct kw_fill {
    size_t size;
    const kw_loop *loops; /* at least one, and all in one plane */
    size_t loop_count;
    kw_fill_rule rule;
    const char *name, *layer; /* UTF-8, or NULL */
    bool has_color;           /* Default: black, or white on a dark background */
    kw_color color;
    /* It shows the background, whatever was drawn before. Nothing recolours it, and it has no
     * hatches. */
    bool is_mask;
    /* It is lettering, an arrowhead or a wide line, and not an area. So kw_scene_adapt_colors takes
     * it for a stroke. */
    bool is_ink;
    /* It is drawn just before the curve of this number in its scene or part, or after the last.
     * The number follows that curve when others are inserted or removed. Fills before one curve
     * keep their order. */
    size_t before;
    /* With hatches, only their lines are drawn, as strokes that end on the loops. */
    const kw_hatch *hatches;
    size_t hatch_count; /* up to KW_MAX_HATCHES */
    double width;       /* of those lines, in pixels. Default: KW_DEFAULT_WIDTH */
} kw_fill;
#define KW_FILL_INIT KW_INIT(kw_fill)

KW_API size_t kw_scene_fill_count(const kw_scene *scene);

/* False, with every field zero, if there is no such fill. The loops and the hatches last until the
 * fill is replaced or removed. */
KW_API bool kw_scene_fill(const kw_scene *scene, size_t index, kw_fill *fill);

/* These store a copy of all that the fill points to. */
KW_API kw_status kw_scene_add_fill(kw_scene *scene, const kw_fill *fill, kw_error *error);
KW_API kw_status kw_scene_insert_fill(kw_scene *scene, size_t index, const kw_fill *fill,
                                      kw_error *error);
KW_API kw_status kw_scene_replace_fill(kw_scene *scene, size_t index, const kw_fill *fill,
                                       kw_error *error);
KW_API kw_status kw_scene_remove_fill(kw_scene *scene, size_t index, kw_error *error);

/* A polygon in x and y, which reaches through every z. It may be concave. */
typedef struct kw_clip {
    size_t size;
    const double *points; /* x and y of each corner */
    size_t count;         /* 3 to KW_MAX_CLIP_POINTS */
    bool inverted;        /* what is outside is kept */
} kw_clip;
#define KW_CLIP_INIT KW_INIT(kw_clip)

/* Appends to `target` what `source` draws inside the clip, in its order. Curves and fills are cut
 * exactly, and dashes and hatches stay where they were. An object that is wholly inside stays an
 * object if both have one owner; any other is copied out and cut. A surface is kept whole if its
 * box meets the clip. To clip an object, clip its part into a new one and place that. The source
 * must not draw the target. */
KW_API kw_status kw_scene_add_clipped(kw_scene *target, const kw_scene *source, const kw_clip *clip,
                                      kw_error *error);

KW_END_DECLS
#endif
