/* The surfaces of a scene: adding, reading and changing them. */
#include "cpu/base/image.h"
#include "cpu/base/sized.h"
#include "cpu/scene/lighting.h"
#include "cpu/scene/parts.h"

/* A scene's copy of an image. Its pixels follow it. */
typedef struct kept_texture {
    kw_image image;
    bool translucent;
} kept_texture;

/* Replaces `texture`, which may be NULL, with the scene's own copy. Surfaces share equal ones. */
static kw_status keep_texture(kw_scene *scene, const kw_image **texture, kw_error *error) {
    const kw_image *given = *texture;
    if (!given) {
        return KW_OK;
    }
    if (!given->pixels || given->width < 1 || given->height < 1) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the texture has no pixels");
    }
    if (given->width > KW_MAX_TEXTURE_SIDE || given->height > KW_MAX_TEXTURE_SIDE) {
        return KWI_FAIL(error, KW_ERROR_LIMIT, "a texture has 1 to %d pixels a side, not %dx%d",
                        KW_MAX_TEXTURE_SIDE, given->width, given->height);
    }
    const size_t bytes = kwi_pixel_count(given) * sizeof *given->pixels;
    for (size_t i = 0; i < scene->textures.count; i++) {
        const kw_image *kept = *texture = scene->textures.items[i];
        if (kept == given || (kept->width == given->width && kept->height == given->height &&
                              memcmp(kept->pixels, given->pixels, bytes) == 0)) {
            return KW_OK;
        }
    }
    kept_texture *copy = malloc(sizeof *copy + bytes);
    if (!copy ||
        !KWI_PUSH(scene->textures, &copy->image)) { /* NOLINT(bugprone-sizeof-expression) */
        free(copy);
        return KWI_NO_MEMORY(error);
    }
    *copy = (kept_texture){
        .image = {given->width, given->height, memcpy(copy + 1, given->pixels, bytes)}};
    for (size_t i = 0; i < kwi_pixel_count(given); i++) {
        copy->translucent |= given->pixels[i].a < 255;
    }
    *texture = &copy->image;
    return KW_OK;
}

static bool is_translucent(const kwi_surface_item *item) {
    const double *colors = item->surface.control.colors;
    bool found = kwi_item_base_color(item).a < 255 ||
                 (item->style.texture && ((const kept_texture *)item->style.texture)->translucent);
    for (size_t i = 0; colors && !found && i < kwi_surface_point_count(&item->surface); i++) {
        found = colors[4 * i + 3] < 1;
    }
    return found;
}

/* Gives `item` the style, and lets it share the surface's data. On entry it is the item to replace.
 */
static kw_status apply_style(kw_scene *scene, const kw_surface *surface,
                             const kw_surface_style *given, kwi_surface_item *item,
                             kw_error *error) {
    if (!surface) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the surface is NULL");
    }
    kw_surface_style style;
    KWI_TRY(KWI_READ_SIZED(&style, given, error));
    for (int d = 0; d < 2; d++) {
        KWI_TRY(kwi_settle_range(surface->bases[d], style.has_range, style.range[d], error));
    }
    KWI_TRY(kwi_scene_keep_string(scene, &style.name, item->style.name, error));
    KWI_TRY(kwi_scene_keep_string(scene, &style.layer, item->style.layer, error));
    KWI_TRY(kwi_scene_keep_string(scene, &style.texture_path, item->style.texture_path, error));
    KWI_TRY(keep_texture(scene->owner, &style.texture, error));
    style.material = kwi_material_canonical(style.material);
    *item = (kwi_surface_item){.surface = *surface, .style = style};
    item->translucent = is_translucent(item);
    return KW_OK;
}

size_t kw_scene_surface_count(const kw_scene *scene) {
    return scene->surfaces.count;
}

const kw_surface *kw_scene_surface(const kw_scene *scene, size_t index) {
    return index < scene->surfaces.count ? &scene->surfaces.items[index].surface : NULL;
}

void kw_scene_surface_style(const kw_scene *scene, size_t index, kw_surface_style *style) {
    const kw_surface_style plain = KW_SURFACE_STYLE_INIT;
    KWI_WRITE_SIZED(style,
                    index < scene->surfaces.count ? &scene->surfaces.items[index].style : &plain);
}

kw_status kw_scene_add_surface(kw_scene *scene, const kw_surface *surface,
                               const kw_surface_style *style, kw_error *error) {
    return kw_scene_insert_surface(scene, scene->surfaces.count, surface, style, error);
}

static kw_status make_item(kw_scene *scene, const kw_surface *surface,
                           const kw_surface_style *style, kwi_surface_item *item, kw_error *error) {
    KWI_TRY(apply_style(scene, surface, style, item, error));
    return kwi_surface_copy_into(surface, &item->surface, error);
}

kw_status kw_scene_insert_surface(kw_scene *scene, size_t index, const kw_surface *surface,
                                  const kw_surface_style *style, kw_error *error) {
    if (index != scene->surfaces.count) {
        KWI_TRY(kwi_check_index("surface", index, scene->surfaces.count, error));
    }
    kwi_surface_item item = {0};
    KWI_TRY(make_item(scene, surface, style, &item, error));
    const kw_status status = KWI_RESERVE(scene->surfaces, scene->surfaces.count + 1)
                                 ? kwi_parts_count_spline(scene, KW_SURFACE, error)
                                 : KWI_NO_MEMORY(error);
    if (status != KW_OK) {
        kwi_surface_release(&item.surface);
        return status;
    }
    item.stamp = kwi_scene_note(scene, KW_SURFACE, (kwi_edit){KWI_EDIT_INSERT, 0, index});
    kwi_surface_item *place = scene->surfaces.items + index;
    memmove(place + 1, place, (scene->surfaces.count++ - index) * sizeof *place);
    *place = item;
    scene->owner->has_stored_edges |= item.surface.edges.count > 0;
    return KW_OK;
}

kw_status kw_scene_replace_surface(kw_scene *scene, size_t index, const kw_surface *surface,
                                   const kw_surface_style *style, kw_error *error) {
    KWI_TRY(kwi_check_index("surface", index, scene->surfaces.count, error));
    kwi_surface_item item = scene->surfaces.items[index];
    KWI_TRY(make_item(scene, surface, style, &item, error));
    item.stamp = kwi_scene_note(scene, KW_SURFACE, (kwi_edit){KWI_EDIT_SHAPE, 0, index});
    kwi_surface_release(&scene->surfaces.items[index].surface);
    scene->surfaces.items[index] = item;
    scene->owner->has_stored_edges |= item.surface.edges.count > 0;
    return KW_OK;
}

kw_status kw_scene_remove_surface(kw_scene *scene, size_t index, kw_error *error) {
    KWI_TRY(kwi_check_index("surface", index, scene->surfaces.count, error));
    kwi_surface_item *place = scene->surfaces.items + index;
    kwi_surface_release(&place->surface);
    memmove(place, place + 1, (--scene->surfaces.count - index) * sizeof *place);
    kwi_parts_discount_spline(scene, KW_SURFACE);
    kwi_scene_note(scene, KW_SURFACE, (kwi_edit){KWI_EDIT_REMOVE, 0, index});
    return KW_OK;
}

kw_status kw_scene_set_surface_style(kw_scene *scene, size_t index, const kw_surface_style *style,
                                     kw_error *error) {
    KWI_TRY(kwi_check_index("surface", index, scene->surfaces.count, error));
    kwi_surface_item *old = &scene->surfaces.items[index], item = *old;
    KWI_TRY(apply_style(scene, &old->surface, style, &item, error));
    bool same_shape = kwi_item_has_attributes(&item) == kwi_item_has_attributes(old);
    for (int i = 0; i < 4; i++) {
        same_shape &= item.style.range[i / 2][i % 2] == old->style.range[i / 2][i % 2];
    }
    const uint64_t revision = kwi_scene_note(
        scene, KW_SURFACE, (kwi_edit){same_shape ? KWI_EDIT_STYLE : KWI_EDIT_SHAPE, 0, index});
    item.stamp = same_shape ? old->stamp : revision;
    *old = item;
    return KW_OK;
}

kw_status kw_scene_move_surface_point(kw_scene *scene, size_t index, size_t point,
                                      const double position[3], kw_error *error) {
    KWI_TRY(kwi_check_index("surface", index, scene->surfaces.count, error));
    kwi_surface_item *item = &scene->surfaces.items[index];
    KWI_TRY(kwi_check_index("point", point, kwi_surface_point_count(&item->surface), error));
    KWI_TRY(kwi_check_point(position, 3, point, error));
    memmove(item->surface.control.points + 3 * point, position, 3 * sizeof *position);
    kwi_surface_forget_edges(&item->surface);
    scene->has_moved_surfaces = true;
    item->stamp =
        kwi_scene_note(scene, KW_SURFACE, (kwi_edit){KWI_EDIT_POINT, (uint32_t)point, index});
    return KW_OK;
}

void kwi_surface_item_recolor(kwi_surface_item *item, kw_color color) {
    item->style.has_color = true;
    item->style.color = color;
    item->style.texture = NULL;
    item->style.texture_path = NULL;
    item->surface.control.colors = NULL;
    item->translucent = color.a < 255;
}
