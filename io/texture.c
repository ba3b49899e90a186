#include "io/texture.h"

#include "cpu/base/image.h"
#include "cpu/scene/scene.h"
#include "io/file.h"
#include "io/image/load.h"

#include <string.h>

static bool reuse_from(const kw_scene *scene, kw_surface_style *style) {
    for (size_t i = kw_scene_surface_count(scene); i-- > 0;) {
        kw_surface_style earlier = KW_SURFACE_STYLE_INIT;
        kw_scene_surface_style(scene, i, &earlier);
        if (earlier.texture_path && strcmp(earlier.texture_path, style->texture_path) == 0) {
            style->texture = earlier.texture;
            return true;
        }
    }
    return false;
}

/* Whether an earlier surface, in any part, names the same file. If so the style gets its image. */
static bool reuse(const kw_scene *scene, kw_surface_style *style) {
    for (size_t i = kw_scene_part_count(scene); i-- > 0;) {
        if (reuse_from(kw_scene_part(scene, i), style)) {
            return true;
        }
    }
    return reuse_from(scene, style);
}

static kw_status load_image(const kw_scene *scene, const char *path, kw_image *image,
                            kw_error *error) {
    if (kwi_system_file_kind(path, true) == KWI_SPECIAL_FILE) { /* a pipe might never answer */
        return KWI_FAIL(error, KW_ERROR_FILE, "%s: it is not a regular file", path);
    }
    size_t pixels_held = 0;
    for (size_t i = 0; i < scene->textures.count; i++) {
        pixels_held += kwi_pixel_count(scene->textures.items[i]);
    }
    return kwi_texture_image_load(path, pixels_held, image, error);
}

kw_status kwi_texture_load(const kwi_reader *reader, const char *place, kw_surface_style *style,
                           kwi_texture *texture) {
    if (!style->texture_path) {
        return KW_OK;
    }
    kwi_resolve_path(reader->name, style->texture_path, &texture->path);
    KWI_TRY(kwi_buffer_status(&texture->path, reader->error));
    style->texture_path = texture->path.bytes;
    if (reuse(reader->scene, style)) {
        return KW_OK;
    }
    const kw_status status =
        load_image(reader->scene, style->texture_path, &texture->image, reader->error);
    if (status == KW_OK) {
        style->texture = &texture->image;
        return KW_OK;
    }
    kwi_error_prefix(reader->error, "%s", place);
    if (status == KW_ERROR_MEMORY || status == KW_ERROR_LIMIT || reader->options.strict) {
        return status;
    }
    kwi_warn(reader, "%s; the texture is not drawn", reader->error->message);
    return KW_OK;
}

void kwi_texture_free(kwi_texture *texture) {
    kwi_buffer_free(&texture->path);
    kw_image_free(&texture->image);
}

void kwi_texture_path_from(const kwi_writer *writer, const char *path, kwi_buffer *relative) {
    kwi_buffer absolute = {0};
    kwi_resolve_path(".", path, &absolute);
    relative->failed |= absolute.failed;
    const char *target = absolute.failed ? "" : absolute.bytes;
    kwi_system_path start;
    size_t shared = 0;
    if (kwi_system_folder_of(writer->name, &start)) {
        const char *folder = start.text;
        for (size_t i = 0; folder[i] && folder[i] == target[i]; i++) {
            shared = folder[i] == '/' ? i + 1 : shared;
        }
        for (const char *at = folder + shared; shared > 0 && *at; at++) {
            kwi_buffer_add_text(relative, *at == '/' ? "../" : "");
        }
    }
    kwi_buffer_add_text(relative, target + shared);
    kwi_buffer_free(&absolute);
}
