/* The inside of kw_scene: lists of curves, surfaces, fills and objects, and the journals of their
 * edits. A part is the same struct. Its owner keeps the strings, textures and objects of all its
 * parts. */
#ifndef KNOTWORK_SCENE_SCENE_H
#define KNOTWORK_SCENE_SCENE_H

#include "cpu/base/affine.h"
#include "cpu/base/array.h"
#include "cpu/base/error.h"
#include "cpu/scene/dashes.h"
#include "cpu/scene/edges.h"
#include "cpu/scene/fills.h"
#include "cpu/scene/journal.h"
#include "cpu/surface/surface.h"

#include <knotwork/objects.h>
#include <knotwork/sections.h>

enum {
    KWI_KINDS = KW_FILL + 1
};

typedef struct kwi_curve_item {
    kw_curve curve;
    const char *name, *layer;
    double range[2]; /* the domain, unless has_range */
    double width;    /* 0 for the default */
    uint64_t stamp;  /* the journal's revision when the geometry last changed: unique to the item */
    const kwi_dash_pattern *dash; /* or NULL */
    double dash_offset;
    size_t source_number;
    kw_color color;
    bool has_color, has_range, dash_fitted, unbounded;
} kwi_curve_item;

typedef struct kwi_surface_item {
    kw_surface surface;
    kw_surface_style style; /* its range is the domain, unless has_range */
    uint64_t stamp;         /* as a curve's */
    bool translucent;       /* its colour, a point's or a texel is not opaque */
} kwi_surface_item;

static inline kwi_region kwi_item_range(const kwi_surface_item *item) {
    const double(*range)[2] = item->style.range;
    return (kwi_region){{{range[0][0], range[0][1]}, {range[1][0], range[1][1]}}};
}

/* Attributes are what varies over a surface besides its shape: colours and texture coordinates. */
static inline bool kwi_item_has_attributes(const kwi_surface_item *item) {
    return item->style.texture || item->surface.control.colors;
}

/* What the points' colours and the texture multiply. */
static inline kw_color kwi_item_base_color(const kwi_surface_item *item) {
    if (item->style.has_color && !item->surface.control.colors) {
        return item->style.color;
    }
    return kwi_item_has_attributes(item) ? (kw_color){255, 255, 255, 255}
                                         : (kw_color){196, 210, 228, 255};
}

/* What an object does to all that is under it, besides moving it. */
typedef struct kwi_appearance {
    kw_color color; /* zero without has_color */
    bool has_color, hidden, highlighted;
    uint8_t transparency;
    kw_material material; /* zero for the surfaces' own */
} kwi_appearance;

static inline kwi_appearance kwi_appearance_under(kwi_appearance outer, kwi_appearance inner) {
    return (kwi_appearance){outer.has_color ? outer.color : inner.color,
                            outer.has_color || inner.has_color,
                            outer.hidden || inner.hidden,
                            outer.highlighted || inner.highlighted,
                            outer.transparency > inner.transparency ? outer.transparency
                                                                    : inner.transparency,
                            outer.material.shininess ? outer.material : inner.material};
}

static inline kwi_appearance kwi_placement_appearance(const kw_placement *placement) {
    return (kwi_appearance){placement->color,       placement->has_color,    placement->hidden,
                            placement->highlighted, placement->transparency, placement->material};
}

/* Whether it replaces the splines' colours, and with which. */
static inline bool kwi_appearance_recolors(kwi_appearance appearance) {
    return appearance.has_color || appearance.highlighted;
}

static inline kw_color kwi_appearance_color(kwi_appearance appearance) {
    return appearance.highlighted ? (kw_color){255, 160, 32, 255} : appearance.color;
}

/* Whether it draws surfaces opaque, given whether they are so in their own colours. */
static inline bool kwi_appearance_is_opaque(kwi_appearance appearance, bool own_is_opaque) {
    return appearance.transparency == 0 &&
           (kwi_appearance_recolors(appearance) ? kwi_appearance_color(appearance).a == 255
                                                : own_is_opaque);
}

static inline kw_color kwi_color_ghosted(kw_color color, uint8_t transparency) {
    color.a = (uint8_t)((color.a * (255 - transparency) + 127) / 255);
    return color;
}

/* What a surface's points' colours and texture multiply under an object, unless it is recoloured.
 */
static inline kw_color kwi_placed_color(const kwi_surface_item *item, kwi_appearance appearance) {
    return kwi_color_ghosted(kwi_appearance_recolors(appearance) ? kwi_appearance_color(appearance)
                                                                 : kwi_item_base_color(item),
                             appearance.transparency);
}

static inline bool kwi_placed_is_translucent(const kwi_surface_item *item,
                                             kwi_appearance appearance) {
    return kwi_placed_color(item, appearance).a < 255 ||
           (item->translucent && !kwi_appearance_recolors(appearance));
}

/* A surface of the colour "none" has no outline and no cut edge. A ghosted one keeps them. */
static inline bool kwi_placed_has_contours(const kwi_surface_item *item,
                                           kwi_appearance appearance) {
    appearance.transparency = 0;
    return kwi_placed_color(item, appearance).a > 0;
}

static inline kw_material kwi_placed_material(const kwi_surface_item *item,
                                              kwi_appearance appearance) {
    return appearance.material.shininess ? appearance.material : item->style.material;
}

static inline kw_fill kwi_fill_as_drawn(const kwi_fill_item *item, kwi_appearance appearance) {
    kw_fill fill = item->fill;
    if (kwi_appearance_recolors(appearance) && !fill.is_mask) {
        fill.has_color = true;
        fill.color = kwi_appearance_color(appearance);
    }
    return fill;
}

/* Objects leave the colours of guides alone, or a coloured part would lose its edges. */
#define KWI_GUIDE_LAYER "guides"

static inline bool kwi_item_is_guide(const kwi_curve_item *item) {
    return item->layer && strcmp(item->layer, KWI_GUIDE_LAYER) == 0;
}

/* These give a spline one colour, in place of its own, its points' colours and its texture. */
void kwi_curve_item_recolor(kwi_curve_item *item, kw_color color);
void kwi_surface_item_recolor(kwi_surface_item *item, kw_color color);

/* An object has a slot among its owner's. Its id is the slot, below the slot's generation. */
typedef struct kwi_object {
    kw_scene *holder, *part; /* `part` is NULL in a free slot */
    const char *name, *layer;
    kwi_affine map; /* from the part to the holder */
    kwi_appearance appearance;
    bool has_order; /* with `before` and `before_fill`, as in kw_object */
    size_t before, before_fill;
    uint32_t generation; /* how many objects have had the slot */
} kwi_object;

/* What a part expands to: its own splines, and all under its objects. */
typedef struct kwi_part_totals {
    int64_t curves, surfaces, placements, fills;
} kwi_part_totals;

/* `count` of the holder's objects place the part. */
typedef struct kwi_part_holder {
    kw_scene *holder;
    int64_t count;
} kwi_part_holder;

struct kw_scene {
    KWI_ARRAY(kwi_curve_item) curves;
    KWI_ARRAY(kwi_surface_item) surfaces;
    KWI_ARRAY(kwi_fill_item) fills;
    kwi_journal journals[KWI_KINDS]; /* of those, by kw_spline_kind */
    uint64_t order_revision;         /* rises when its steps (order.h) may have changed; never 0 */
    KWI_ARRAY(uint32_t) held;        /* the slots of its objects, in drawing order */
    kwi_edge_spacing guide_spacing;  /* of the surfaces whose edges are among its guides */
    size_t guide_source;             /* the serial of the part that likely has those */
    /* A point of a surface has been moved, and so may be in every frame. Facing then stays off. */
    bool has_moved_surfaces;
    kw_camera camera;
    kw_scene_settings settings;

    /* Its place in the graph of parts. */
    kw_scene *owner;  /* itself, unless it is a part */
    const char *name; /* NULL, unless it is a part */
    size_t serial;    /* 0 for the owner; parts count up from 1, and none is used again */
    size_t height;    /* the most objects on a path down from it */
    kwi_part_totals totals;
    KWI_ARRAY(kwi_part_holder) holders;
    kw_scene *next_in_bucket;

    /* Only an owner uses the rest. */
    kw_section sections[KW_MAX_SECTIONS];
    size_t section_count;
    kw_lighting *lighting;                /* one block with its lights; NULL for the default */
    KWI_ARRAY(kw_image *) textures;       /* every one that it or a part has held */
    KWI_ARRAY(char *) strings;            /* likewise, every name */
    KWI_ARRAY(kwi_dash_pattern *) dashes; /* and every dash pattern */
    /* It or a part has had a fill, dashes, or an object among its curves. Until then, drawing order
     * is the order of the curves' numbers. */
    bool has_drawing_order;
    bool has_stored_edges; /* it or a part has had a surface with them */
    uint64_t reorderings;  /* how often an object has been given another place in that order */
    KWI_ARRAY(kw_scene *) parts, buckets; /* in the order of their serials, and hashed by name */
    size_t last_serial;
    KWI_ARRAY(kwi_object) objects;
    KWI_ARRAY(uint32_t) free_slots;
    kwi_journal
        object_journal; /* by slot. A new part is KWI_EDIT_SHAPE, and any other change STYLE */
    kwi_journal part_journal; /* by serial: a part was removed, or its splines were edited */
};

static inline size_t kwi_own_count(const kw_scene *part, kw_spline_kind kind) {
    return kind == KW_CURVE     ? part->curves.count
           : kind == KW_SURFACE ? part->surfaces.count
                                : part->fills.count;
}

static inline double kwi_paper_scale(const kw_scene_settings *settings) {
    return settings->paper_scale > 0 ? settings->paper_scale : 1;
}

static inline kwi_object *kwi_held_object(const kw_scene *holder, size_t index) {
    return &holder->owner->objects.items[holder->held.items[index]];
}

static inline kw_object_id kwi_object_id(const kw_scene *scene, uint32_t slot) {
    return (kw_object_id)scene->owner->objects.items[slot].generation << 32 | slot;
}

static inline kw_status kwi_check_part(const kw_scene *owner, const kw_scene *part,
                                       kw_error *error) {
    return part && part != owner && part->owner == owner
               ? KW_OK
               : KWI_FAIL(error, KW_ERROR_ARGUMENT, "the part is not one of this scene's");
}

/* An item's own layer, or else that of the innermost object above it that has one; or NULL. */
const char *kwi_placed_layer(const kw_placement *placement, const char *own);

/* Notes an edit to a spline, and returns the new revision of its kind. */
uint64_t kwi_scene_note(kw_scene *scene, kw_spline_kind kind, kwi_edit edit);

/* The widest stroke of the scene and of all its owner's parts, in pixels. */
double kwi_scene_widest(const kw_scene *scene);

static inline double kwi_item_width(const kwi_curve_item *item) {
    return item->width > 0 ? item->width : KW_DEFAULT_WIDTH;
}

/* Neighbours of one opaque colour are drawn as one stroke, as the parts of one path would be, so
 * that their soft edges do not add up to beads where they meet. */
bool kwi_items_share_stroke(const kwi_curve_item *earlier, const kwi_curve_item *later);

static inline kw_status kwi_check_index(const char *kind, size_t index, size_t count,
                                        kw_error *error) {
    return index < count ? KW_OK
                         : KWI_FAIL(error, KW_ERROR_ARGUMENT, "there is no %s %zu among %zu", kind,
                                    index, count);
}

kw_status kwi_check_width(double width, kw_error *error);

/* Checks a range that was given, or else sets it to the domain. */
kw_status kwi_settle_range(kwi_basis basis, bool given, double range[2], kw_error *error);

/* Replaces `text` with a copy that the scene owns, which is `held` if that is equal. Either may be
 * NULL. */
kw_status kwi_scene_keep_string(kw_scene *scene, const char **text, const char *held,
                                kw_error *error);

/* Gives `copy` the scene's sections and lights. */
kw_status kwi_scene_copy_display(kw_scene *copy, const kw_scene *scene, kw_error *error);

/* The first leaves out the curves that the second adds. */
void kwi_extent_add_own_splines(kwi_extent *extent, const kw_scene *scene);
void kwi_extent_add_unbounded(kwi_extent *extent, const kw_scene *scene);
void kwi_extent_add_fill(kwi_extent *extent, const kwi_fill_item *item);

/* Widens the extent to all that the scene draws. False if it draws nothing. */
bool kwi_scene_extent(const kw_scene *scene, kwi_extent *extent);

/* The size that the scene's points are rounded at. A part that lies far from its own origin counts
 * as that far, even where an object brings it back. */
double kwi_scene_largest_coordinate(const kw_scene *scene);

#endif
