#include "cli/files.h"

#include "cli/system/system.h"
#include "cli/tree/tree.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

outcome buffer_open(text_buffer *buffer) {
    buffer->stream = system_open_memory_stream(&buffer->bytes, &buffer->size);
    return buffer->stream ? DONE : NO_MEMORY();
}

outcome buffer_flush(text_buffer *buffer) {
    return system_flush_memory_stream(buffer->stream, &buffer->bytes, &buffer->size) &&
                   !ferror(buffer->stream)
               ? DONE
               : NO_MEMORY();
}

void buffer_close(text_buffer *buffer) {
    if (buffer->stream) {
        fclose(buffer->stream);
        free(buffer->bytes);
    }
}

void print_warning(void *user, const char *message) {
    (void)user;
    say("warning: %s", message);
}

bool is_standard_input(const char *path) {
    return strcmp(path, "-") == 0;
}

const char *input_name(const char *path) {
    return is_standard_input(path) ? "standard input" : path;
}

outcome check_not_empty(const char *path, const kw_scene *scene, bool strict) {
    if (has_visible_spline(scene)) {
        return DONE;
    }
    say("%s%s has nothing to draw", strict ? "" : "warning: ", input_name(path));
    return strict ? BAD_INPUT : DONE;
}

const char *file_extension(const char *path) {
    const char *name = system_file_name(path), *dot = strrchr(name, '.');
    return dot && dot != name ? dot : name + strlen(name);
}

bool is_image_extension(const char *text) {
    static const char *const images[] = {"png", "jpg",  "jpeg", "gif", "bmp",
                                         "tif", "tiff", "webp", NULL};
    const char *const *each = images;
    while (*each && strcasecmp(text + (*text == '.'), *each) != 0) {
        each++;
    }
    return *each != NULL;
}

outcome refuse_image_output(const char *name, const char *extension) {
    return is_image_extension(extension)
               ? REFUSE(
                     "%s: an image holds no splines; 'knotwork render FILE -o OUT.png' draws one",
                     name)
               : DONE;
}

outcome check_output(const char *path, const char *extension, operands inputs) {
    if (!path) {
        return DONE;
    }
    if (strcmp(path, "-") == 0) {
        return REFUSE("an output must be a file, not '-'");
    }
    for (size_t i = 0; i < inputs.count; i++) {
        if (system_is_same_file(is_standard_input(inputs.items[i]) ? NULL : inputs.items[i],
                                path)) {
            return REFUSE("%s would overwrite the input; choose another name for the output", path);
        }
    }
    const char *given = file_extension(path);
    if (extension && *given && strcasecmp(given, extension) != 0) {
        return REFUSE("%s: this output is a %s file, not %s", path, extension, given);
    }
    return DONE;
}

outcome save_curve(const kw_curve *curve, const char *path) {
    const kw_save_options options = {.size = sizeof options, .on_warning = print_warning};
    kw_scene *scene = NULL;
    kw_error error;
    TRY(refuse_image_output(path, file_extension(path)));
    TRY(check(kw_scene_create(&scene, &error), &error));
    kw_status status = kw_scene_add_curve(scene, curve, NULL, &error);
    if (status == KW_OK) {
        status = kw_scene_save(scene, path, &options, &error);
    }
    kw_scene_destroy(scene);
    return check(status, &error);
}
