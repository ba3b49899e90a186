/* Finding and reading the files that a STEP assembly links to. */
#include "io/archive.h"
#include "io/file.h"
#include "io/formats.h"
#include "io/occt/cad.h"

#include <string.h>

/* A pipe might never answer, so only a regular file will do. */
static bool try_path(const char *from, const char *name, kwi_buffer *path) {
    path->size = 0;
    kwi_resolve_path(from, name, path);
    return !path->failed && kwi_system_file_kind(path->bytes, true) == KWI_REGULAR_FILE;
}

/* A link often has the folders of the machine that wrote it, and keeps its name when the files are
 * packed afterwards. So these are tried: the name, and then its last part; each also with a Z. */
static kw_status find(const char *from, const char *name, kwi_buffer *path, kw_error *error) {
    kwi_buffer candidate = {0};
    kwi_buffer_print(&candidate, "%sZ", name);
    KWI_TRY(kwi_buffer_status(&candidate, error));
    size_t starts[2] = {0, 0};
    for (size_t i = 0; i < candidate.size; i++) {
        if (candidate.bytes[i] == '\\' || candidate.bytes[i] == '/') {
            candidate.bytes[i] = '/';
            starts[1] = i + 1;
        }
    }
    bool found = false;
    for (int i = 0; i < 4 && !found; i++) {
        candidate.bytes[candidate.size - 1] = "\0Z"[i % 2];
        found = try_path(from, candidate.bytes + starts[i / 2], path);
    }
    kwi_buffer_free(&candidate);
    KWI_TRY(kwi_buffer_status(path, error));
    return found ? KW_OK : KWI_FAIL(error, KW_ERROR_FILE, "no such file");
}

static kw_status read_link(const char *from, const char *name, kwi_linked_file *file,
                           kw_error *error) {
    KWI_TRY(find(from, name, &file->path, error));
    KWI_TRY(kwi_system_read(file->path.bytes, &file->content, error));
    KWI_TRY(kwi_unpack(file->content.bytes, file->content.size, &file->unpacked, error));
    const kwi_buffer *text = file->unpacked.size > 0 ? &file->unpacked : &file->content;
    kwi_reader reader = {.bytes = text->bytes, .size = text->size, .error = error};
    KWI_TRY(kwi_reader_to_utf8(&reader, &file->decoded));
    file->bytes = reader.bytes;
    file->size = reader.size;
    return kwi_step_check_framing(&reader);
}

kw_status kwi_linked_file_read(const char *from, const char *name, kwi_linked_file *file,
                               kw_error *error) {
    kwi_linked_file_free(file);
    return kwi_in_file(read_link(from, name, file, error), name, error);
}

void kwi_linked_file_free(kwi_linked_file *file) {
    kwi_buffer_free(&file->path);
    kwi_buffer_free(&file->content);
    kwi_buffer_free(&file->unpacked);
    kwi_buffer_free(&file->decoded);
}
