/* The curves of a scene: adding, reading and changing them. */
#include "cpu/base/sized.h"
#include "cpu/scene/parts.h"

kw_status kwi_check_width(double width, kw_error *error) {
    if (!(width >= 0 && width <= KW_MAX_WIDTH)) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the width %s is outside 0 to %d pixels",
                        KWI_NUMBER(width), (int)KW_MAX_WIDTH);
    }
    return KW_OK;
}

/* Gives `item` the style, and lets it share the curve's data. On entry it is the item to replace.
 */
static kw_status apply_style(kw_scene *scene, const kw_curve *curve, const kw_curve_style *given,
                             kwi_curve_item *item, kw_error *error) {
    if (!curve) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the curve is NULL");
    }
    kw_curve_style style;
    KWI_TRY(KWI_READ_SIZED(&style, given, error));
    KWI_TRY(kwi_check_width(style.width, error));
    KWI_TRY(kwi_settle_range(kwi_curve_basis(curve), style.has_range, style.range, error));
    KWI_TRY(kwi_scene_keep_string(scene, &style.name, item->name, error));
    KWI_TRY(kwi_scene_keep_string(scene, &style.layer, item->layer, error));
    const kwi_dash_pattern *dash = NULL;
    KWI_TRY(kwi_check_dash(style.dash, style.dash_count, style.dash_offset, error));
    KWI_TRY(kwi_scene_keep_dash(scene, style.dash, style.dash_count, item->dash, &dash, error));
    scene->order_revision += !dash != !item->dash;
    *item = (kwi_curve_item){.curve = *curve,
                             .dash = dash,
                             .dash_offset = style.dash_offset,
                             .dash_fitted = style.dash_fitted,
                             .unbounded = style.unbounded,
                             .source_number = style.source_number,
                             .name = style.name,
                             .layer = style.layer,
                             .range = {style.range[0], style.range[1]},
                             .width = style.width,
                             .color = style.has_color ? style.color : (kw_color){0, 0, 0, 255},
                             .has_color = style.has_color,
                             .has_range = style.has_range};
    return KW_OK;
}

size_t kw_scene_curve_count(const kw_scene *scene) {
    return scene->curves.count;
}

const kw_curve *kw_scene_curve(const kw_scene *scene, size_t index) {
    return index < scene->curves.count ? &scene->curves.items[index].curve : NULL;
}

void kw_scene_curve_style(const kw_scene *scene, size_t index, kw_curve_style *style) {
    kw_curve_style own = KW_CURVE_STYLE_INIT;
    if (index < scene->curves.count) {
        const kwi_curve_item *item = &scene->curves.items[index];
        own = (kw_curve_style){.name = item->name,
                               .layer = item->layer,
                               .has_color = item->has_color,
                               .color = item->color,
                               .width = item->width,
                               .has_range = item->has_range,
                               .range = {item->range[0], item->range[1]},
                               .dash = item->dash ? item->dash->lengths : NULL,
                               .dash_count = item->dash ? item->dash->given : 0,
                               .dash_offset = item->dash_offset,
                               .dash_fitted = item->dash_fitted,
                               .unbounded = item->unbounded,
                               .source_number = item->source_number};
    }
    KWI_WRITE_SIZED(style, &own);
}

kw_status kw_scene_add_curve(kw_scene *scene, const kw_curve *curve, const kw_curve_style *style,
                             kw_error *error) {
    return kw_scene_insert_curve(scene, scene->curves.count, curve, style, error);
}

kw_status kw_scene_insert_curve(kw_scene *scene, size_t index, const kw_curve *curve,
                                const kw_curve_style *style, kw_error *error) {
    if (index != scene->curves.count) {
        KWI_TRY(kwi_check_index("curve", index, scene->curves.count, error));
    }
    kwi_curve_item item = {0};
    KWI_TRY(apply_style(scene, curve, style, &item, error));
    KWI_TRY(kwi_curve_copy_into(curve, &item.curve, error)); /* `curve` may be the scene's own */
    const kw_status status = KWI_RESERVE(scene->curves, scene->curves.count + 1)
                                 ? kwi_parts_count_spline(scene, KW_CURVE, error)
                                 : KWI_NO_MEMORY(error);
    if (status != KW_OK) {
        free(item.curve.data);
        return status;
    }
    item.stamp = kwi_scene_note(scene, KW_CURVE, (kwi_edit){KWI_EDIT_INSERT, 0, index});
    kwi_curve_item *place = scene->curves.items + index;
    memmove(place + 1, place, (scene->curves.count++ - index) * sizeof *place);
    *place = item;
    return KW_OK;
}

kw_status kw_scene_replace_curve(kw_scene *scene, size_t index, const kw_curve *curve,
                                 const kw_curve_style *style, kw_error *error) {
    KWI_TRY(kwi_check_index("curve", index, scene->curves.count, error));
    kwi_curve_item item = scene->curves.items[index];
    KWI_TRY(apply_style(scene, curve, style, &item, error));
    KWI_TRY(kwi_curve_copy_into(curve, &item.curve, error));
    item.stamp = kwi_scene_note(scene, KW_CURVE, (kwi_edit){KWI_EDIT_SHAPE, 0, index});
    free(scene->curves.items[index].curve.data);
    scene->curves.items[index] = item;
    return KW_OK;
}

kw_status kw_scene_remove_curve(kw_scene *scene, size_t index, kw_error *error) {
    KWI_TRY(kwi_check_index("curve", index, scene->curves.count, error));
    kwi_curve_item *place = scene->curves.items + index;
    free(place->curve.data);
    memmove(place, place + 1, (--scene->curves.count - index) * sizeof *place);
    kwi_parts_discount_spline(scene, KW_CURVE);
    kwi_scene_note(scene, KW_CURVE, (kwi_edit){KWI_EDIT_REMOVE, 0, index});
    return KW_OK;
}

kw_status kw_scene_set_curve_style(kw_scene *scene, size_t index, const kw_curve_style *style,
                                   kw_error *error) {
    KWI_TRY(kwi_check_index("curve", index, scene->curves.count, error));
    kwi_curve_item *old = &scene->curves.items[index], item = *old;
    KWI_TRY(apply_style(scene, &old->curve, style, &item, error));
    const bool same_range = item.range[0] == old->range[0] && item.range[1] == old->range[1];
    const uint64_t revision = kwi_scene_note(
        scene, KW_CURVE, (kwi_edit){same_range ? KWI_EDIT_STYLE : KWI_EDIT_SHAPE, 0, index});
    item.stamp = same_range ? old->stamp : revision;
    *old = item;
    return KW_OK;
}

kw_status kw_scene_move_curve_point(kw_scene *scene, size_t index, size_t point,
                                    const double position[3], kw_error *error) {
    KWI_TRY(kwi_check_index("curve", index, scene->curves.count, error));
    kwi_curve_item *item = &scene->curves.items[index];
    if (point >= item->curve.count) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "curve %zu has no point %zu among its %zu", index,
                        point, item->curve.count);
    }
    KWI_TRY(kwi_check_point(position, 3, point, error));
    memmove(kwi_curve_points(&item->curve) + 3 * point, position, 3 * sizeof *position);
    item->stamp =
        kwi_scene_note(scene, KW_CURVE, (kwi_edit){KWI_EDIT_POINT, (uint32_t)point, index});
    return KW_OK;
}

void kwi_curve_item_recolor(kwi_curve_item *item, kw_color color) {
    item->has_color = true;
    item->color = color;
    item->curve.colored = false; /* the colours come last in the block */
}

bool kwi_items_share_stroke(const kwi_curve_item *earlier, const kwi_curve_item *later) {
    return !earlier->curve.colored && !later->curve.colored &&
           earlier->has_color == later->has_color && later->color.a == 255 &&
           memcmp(&earlier->color, &later->color, sizeof later->color) == 0;
}
