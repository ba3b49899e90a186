/* The inside of kw_scene. */
#ifndef KNOTWORK_SCENE_SCENE_H
#define KNOTWORK_SCENE_SCENE_H

#include "cpu/base/array.h"
#include "cpu/base/error.h"
#include "cpu/surface/surface.h"

#include <knotwork/scene.h>

typedef struct kwi_curve_item {
    kw_curve curve;
    const char *name, *layer;
    double range[2]; /* the domain, unless has_range */
    double width;    /* 0 for the default */
    uint64_t stamp;  /* the scene's revision when the geometry last changed: unique to the item */
    kw_color color;
    bool has_color, has_range;
} kwi_curve_item;

typedef struct kwi_surface_item {
    kw_surface surface;
    kw_surface_style style; /* its range is the domain, unless has_range */
    uint64_t stamp; /* the scene's surface_revision when it last changed: unique to the item */
} kwi_surface_item;

static inline kwi_region kwi_item_range(const kwi_surface_item *item) {
    const double(*range)[2] = item->style.range;
    return (kwi_region){{{range[0][0], range[0][1]}, {range[1][0], range[1][1]}}};
}

/* What the points' colours and the texture multiply. */
static inline kw_color kwi_item_base_color(const kwi_surface_item *item) {
    if (item->style.has_color && !item->surface.control.colors) {
        return item->style.color;
    }
    return item->style.texture || item->surface.control.colors ? (kw_color){255, 255, 255, 255}
                                                             : (kw_color){196, 210, 228, 255};
}

/* One control point moved, and nothing else changed. */
typedef struct kwi_move {
    size_t curve, point;
} kwi_move;

enum {
    KWI_MOVES_KEPT = 64
};

struct kw_scene {
    KWI_ARRAY(kwi_curve_item) curves;
    KWI_ARRAY(kwi_surface_item) surfaces;
    uint64_t surface_revision;      /* rises with each change to those */
    KWI_ARRAY(kw_image *) textures; /* every one that the scene has held */
    KWI_ARRAY(char *) strings;      /* every name that the scene has held */
    kw_camera camera;
    kw_scene_settings settings;

    /* What those who keep a copy need, to catch up. Every change to the curves raises `revision`.
     * The changes after `reshaped` were all moves, and revision r's is at moves[r %
     * KWI_MOVES_KEPT]. */
    uint64_t revision, reshaped;
    kwi_move moves[KWI_MOVES_KEPT];
};

/* Whether the moves that are kept lead from `revision` to the present. */
static inline bool kwi_scene_only_moved_since(const kw_scene *scene, uint64_t revision) {
    return revision >= scene->reshaped && scene->revision - revision <= KWI_MOVES_KEPT;
}

/* Notes a change that is not a move, and returns the new revision. */
static inline uint64_t kwi_scene_reshape(kw_scene *scene) {
    return scene->reshaped = ++scene->revision;
}

static inline double kwi_item_width(const kwi_curve_item *item) {
    return item->width > 0 ? item->width : KW_DEFAULT_WIDTH;
}

/* Neighbours of one opaque colour are inked as one stroke, as the parts of one path would be, so
 * that their soft edges do not add up to beads where they meet. */
bool kwi_items_share_stroke(const kwi_curve_item *earlier, const kwi_curve_item *later);

static inline kw_status kwi_check_index(const char *kind, size_t index, size_t count,
                                        kw_error *error) {
    return index < count ? KW_OK
                         : KWI_FAIL(error, KW_ERROR_ARGUMENT, "there is no %s %zu among %zu", kind,
                                    index, count);
}

/* Checks a range that was given, or else sets it to the domain. */
kw_status kwi_settle_range(kwi_basis basis, bool given, double range[2], kw_error *error);

/* Replaces `text` with a copy that the scene owns, which is `held` if that is equal. Either may be
 * NULL. */
kw_status kwi_scene_keep_string(kw_scene *scene, const char **text, const char *held,
                                kw_error *error);

/* Widens the extent to all that the scene draws. False if it draws nothing. */
bool kwi_scene_extent(const kw_scene *scene, kwi_extent *extent);

#endif
