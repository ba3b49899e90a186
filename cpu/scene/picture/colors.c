/* Recolouring a drawing that was made for another background, or is to be printed in black. */
#include "cpu/base/sized.h"
#include "cpu/scene/frame.h"
#include "cpu/scene/picture/backdrop.h"
#include "cpu/scene/picture/contrast.h"
#include "cpu/scene/picture/items.h"

#include <knotwork/picture.h>

enum {
    PROBES = 5 /* points of an item, which must all lie on a backdrop */
};

/* A colour, or the lack of one, which is the default ink. */
typedef struct paint {
    bool has_color;
    kw_color color;
} paint;

/* What is worked out once for a part. */
typedef struct part_content {
    bool is_known;
    bool has_areas; /* or surfaces, under its objects too */
    kwi_box box;    /* of its own items */
} part_content;

typedef struct recoloring {
    bool monochrome;
    kw_color background, ink; /* opaque */
    part_content *contents;   /* by serial */
    kwi_backdrops backdrops;  /* of the part at hand */
    size_t step;              /* of that part's order */
    paint last, last_adapted; /* against the background: neighbours mostly share a colour */
} recoloring;

static bool is_same_paint(paint a, paint b) {
    return a.has_color == b.has_color &&
           (!a.has_color || memcmp(&a.color, &b.color, sizeof a.color) == 0);
}

static kw_color color_of(const recoloring *work, paint given) {
    return given.has_color ? given.color : work->ink;
}

/* Only a colour can be translucent. */
static paint ink_like(const recoloring *work, paint given) {
    kw_color ink = work->ink;
    ink.a = color_of(work, given).a;
    return (paint){ink.a < 255, ink};
}

/* Its channels are within an eighth of each other. */
static bool is_neutral(kw_color color) {
    return abs(color.r - color.g) <= 32 && abs(color.g - color.b) <= 32 &&
           abs(color.r - color.b) <= 32;
}

/* White was the plainest colour on the black screen that it was chosen on, so it becomes black
 * rather than a faint grey. */
static paint against_background(const recoloring *work, paint given) {
    const kw_color color = color_of(work, given);
    const double contrast = kwi_contrast(color, work->background);
    if (work->monochrome || (given.has_color && contrast < KWI_NO_CONTRAST && is_neutral(color))) {
        return ink_like(work, given);
    }
    return contrast >= KWI_LEAST_CONTRAST || !given.has_color
               ? given
               : (paint){true, kwi_mix_until_legible(color, work->ink, work->background)};
}

static paint against_backdrop(const recoloring *work, paint given, paint adapted,
                              const kw_fill *backdrop) {
    if (!backdrop || backdrop->is_mask) {
        return adapted;
    }
    const kw_color color = color_of(work, given);
    const kw_color under = kwi_color_over(
        color_of(work, (paint){backdrop->has_color, backdrop->color}), work->background);
    if (!work->monochrome) {
        return kwi_contrast(color, under) >= KWI_LEAST_CONTRAST ? given : adapted;
    }
    const uint8_t opposite = (uint8_t)(255 - work->ink.r);
    const bool would_be_lost = kwi_contrast(work->ink, under) < KWI_LEAST_CONTRAST &&
                               kwi_contrast(color, under) >= KWI_NO_CONTRAST;
    return would_be_lost ? (paint){true, {opposite, opposite, opposite, color.a}} : adapted;
}

/* Recurses no deeper than KW_MAX_PART_DEPTH. */
static const part_content *content_of(recoloring *work, const kw_scene *part) {
    part_content *content = &work->contents[part->serial];
    if (content->is_known) {
        return content;
    }
    *content = (part_content){true, part->surfaces.count > 0, KWI_EMPTY_BOX};
    for (size_t i = 0; i < part->fills.count; i++) {
        content->has_areas |=
            kwi_fill_is_area(&part->fills.items[i].fill) && !part->fills.items[i].fill.is_mask;
    }
    for (size_t i = 0; i < part->held.count; i++) {
        content->has_areas |= content_of(work, kwi_held_object(part, i)->part)->has_areas;
    }
    if (!content->has_areas) {
        kwi_extent extent = kwi_extent_start(0.01);
        kwi_extent_add_own_splines(&extent, part);
        kwi_box_absorb(&content->box, extent.low, extent.high);
    }
    return content;
}

/* Points along a curve, or along the diagonal of the box of anything else. */
static bool find_probes(recoloring *work, const kw_scene *part, kwi_step step,
                        double probes[PROBES][3]) {
    if (step.kind == KWI_STEP_CURVES || step.kind == KWI_STEP_DASHED) {
        const kwi_curve_item *item = &part->curves.items[step.first];
        bool found = true;
        for (int i = 0; i < PROBES; i++) {
            const double t = (double)i / (PROBES - 1);
            found &= kw_curve_evaluate(&item->curve, (1 - t) * item->range[0] + t * item->range[1],
                                       probes[i], NULL) == KW_OK;
        }
        return found;
    }
    const kwi_object *object =
        step.kind == KWI_STEP_OBJECT ? kwi_held_object(part, step.first) : NULL;
    const kwi_box box = object ? kwi_affine_box(&object->map, &content_of(work, object->part)->box)
                               : kwi_item_box(&(kwi_item){&(kw_placement){.part = part},
                                                          &KWI_IDENTITY, KW_FILL, step.first});
    for (int i = 0; i < 3 * PROBES; i++) {
        const int probe = i / 3, c = i % 3;
        probes[probe][c] = box.low[c] + (box.high[c] - box.low[c]) * (probe + 0.5) / PROBES;
    }
    return !kwi_box_is_empty(&box);
}

/* The new paint of the first item of a step. */
static paint adapt_ink(recoloring *work, const kw_scene *part, kwi_step step, paint given) {
    if (!is_same_paint(given, work->last)) {
        work->last = given;
        work->last_adapted = against_background(work, given);
    }
    double probes[PROBES][3];
    if ((is_same_paint(given, work->last_adapted) && !work->monochrome) ||
        work->backdrops.list.count == 0 || !find_probes(work, part, step, probes)) {
        return work->last_adapted;
    }
    return against_backdrop(work, given, work->last_adapted,
                            kwi_backdrop_under(&work->backdrops, work->step, probes[0], PROBES));
}

static const kw_color NO_COLOR = {0, 0, 0, 255}; /* what an item without one holds */

static void adapt_curve(recoloring *work, kw_scene *part, size_t index) {
    kwi_curve_item *item = &part->curves.items[index];
    const bool had_point_colors = item->curve.colored;
    if (had_point_colors && !work->monochrome) {
        return;
    }
    const paint given = {item->has_color, item->color};
    const paint made =
        adapt_ink(work, part, (kwi_step){KWI_STEP_CURVES, (uint32_t)index, 1}, given);
    if (had_point_colors || !is_same_paint(given, made)) {
        kwi_curve_item_recolor(item, made.has_color ? made.color : NO_COLOR);
        item->has_color = made.has_color;
        const uint64_t revision = kwi_scene_note(
            part, KW_CURVE,
            (kwi_edit){had_point_colors ? KWI_EDIT_SHAPE : KWI_EDIT_STYLE, 0, index});
        item->stamp = had_point_colors ? revision : item->stamp;
    }
}

static void adapt_fill(recoloring *work, kw_scene *part, kwi_step step) {
    kw_fill *fill = &part->fills.items[step.first].fill;
    const paint given = {fill->has_color, fill->color};
    const paint made = fill->is_mask             ? given
                       : !kwi_fill_is_area(fill) ? adapt_ink(work, part, step, given)
                       : work->monochrome ? (paint){given.has_color, kwi_grey_of(given.color)}
                                          : given;
    if (!is_same_paint(given, made)) {
        fill->has_color = made.has_color;
        fill->color = made.has_color ? made.color : NO_COLOR;
        kwi_scene_note(part, KW_FILL, (kwi_edit){KWI_EDIT_STYLE, 0, step.first});
    }
}

static bool has_own_colors(const kw_scene *part) {
    bool colored = part->held.count > 0;
    for (size_t i = 0; !colored && i < part->curves.count; i++) {
        colored = part->curves.items[i].has_color || part->curves.items[i].curve.colored;
    }
    for (size_t i = 0; !colored && i < part->fills.count; i++) {
        colored = part->fills.items[i].fill.has_color;
    }
    return colored;
}

static kw_status adapt_object(recoloring *work, kw_scene *part, kwi_step step, kw_error *error) {
    const kwi_object *held = kwi_held_object(part, step.first);
    const paint given = {held->appearance.has_color, held->appearance.color};
    paint made = given;
    if (content_of(work, held->part)->has_areas) {
        made.color = work->monochrome ? kwi_grey_of(given.color) : given.color;
    } else if (given.has_color || work->monochrome) {
        made = adapt_ink(work, part, step, given);
        /* Without a colour, the object would let its part's own show. */
        made.has_color |= given.has_color && !work->monochrome && has_own_colors(held->part);
    }
    if (is_same_paint(given, made)) {
        return KW_OK;
    }
    const kw_object_id id = kw_scene_object_id(part, step.first);
    kw_object object = KW_OBJECT_INIT;
    kw_scene_object(part, id, &object);
    object.has_color = made.has_color;
    object.color = made.color;
    return kw_scene_set_object(part, id, &object, error);
}

static void make_surfaces_grey(kw_scene *part) {
    for (size_t i = 0; i < part->surfaces.count; i++) {
        kwi_surface_item *item = &part->surfaces.items[i];
        const bool had_attributes = kwi_item_has_attributes(item);
        kwi_surface_item_recolor(item, kwi_grey_of(kwi_item_base_color(item)));
        const uint64_t revision = kwi_scene_note(
            part, KW_SURFACE, (kwi_edit){had_attributes ? KWI_EDIT_SHAPE : KWI_EDIT_STYLE, 0, i});
        item->stamp = had_attributes ? revision : item->stamp;
    }
}

/* From the top down, so that each item is held to the colour that its backdrop was given. */
static kw_status adapt_part(recoloring *work, kw_scene *part, kw_error *error) {
    kwi_order order = {0};
    work->backdrops = (kwi_backdrops){.ran_out = !kwi_order_update(&order, part)};
    kwi_backdrops_find(&work->backdrops, part, &order);
    kw_status status = KW_OK;
    for (work->step = order.steps.count; work->step-- > 0 && status == KW_OK;) {
        const kwi_step step = order.steps.items[work->step];
        if (step.kind == KWI_STEP_OBJECT) {
            status = adapt_object(work, part, step, error);
        } else if (step.kind == KWI_STEP_FILL) {
            adapt_fill(work, part, step);
        } else {
            for (size_t i = step.first; i < step.first + step.count; i++) {
                adapt_curve(work, part, i);
            }
        }
    }
    if (work->monochrome) {
        make_surfaces_grey(part);
    }
    status = work->backdrops.ran_out ? KWI_NO_MEMORY(error) : status;
    kwi_backdrops_free(&work->backdrops);
    KWI_RELEASE(order.steps);
    return status;
}

kw_status kw_scene_adapt_colors(kw_scene *scene, const kw_color_options *given, kw_error *error) {
    kw_color_options options;
    KWI_TRY(KWI_READ_SIZED(&options, given, error));
    recoloring work = {.monochrome = options.monochrome,
                       .background =
                           kwi_color_over(options.background, (kw_color){255, 255, 255, 255}),
                       .ink = kwi_default_stroke_color(options.background),
                       .contents = calloc(scene->owner->last_serial + 1, sizeof *work.contents)};
    work.last_adapted = ink_like(&work, work.last);
    kw_status status = work.contents ? KW_OK : KWI_NO_MEMORY(error);
    for (size_t i = 0; status == KW_OK && i <= scene->parts.count; i++) {
        status = adapt_part(&work, i ? scene->parts.items[i - 1] : scene, error);
    }
    free(work.contents);
    return status;
}
