#include "io/system/read_all.h"

#include "cpu/base/system/system.h"

enum {
    READ_SIZE = 4096 /* the least that a read asks for: a page */
};

static kw_status check_size(uint64_t size, bool regular, kw_error *error) {
    const uint64_t most = regular ? KW_MAX_FILE_SIZE : KW_MAX_STREAM_SIZE;
    return size <= most ? KW_OK
                        : KWI_FAIL(error, KW_ERROR_LIMIT, "is past the limit of %d GiB for %s",
                                   (int)(most >> 30), regular ? "a file" : "a pipe or a device");
}

kw_status kwi_read_all(const kwi_open_file *file, kwi_buffer *content, kw_error *error) {
    const uint64_t expected = file->is_regular ? file->size : 0;
    KWI_TRY(check_size(expected, file->is_regular, error));
    if (kwi_buffer_reserve(content, (size_t)expected + READ_SIZE)) {
        kwi_prefer_large_pages(content->bytes, (size_t)expected);
    }
    while (kwi_buffer_reserve(content, READ_SIZE)) {
        size_t got = 0;
        KWI_TRY(file->read(file->handle, content->bytes + content->size,
                           content->capacity - content->size - 1, &got, error));
        if (got == 0) {
            content->bytes[content->size] = '\0';
            return KW_OK;
        }
        content->size += got;
        KWI_TRY(check_size(content->size, file->is_regular, error));
    }
    return KWI_NO_MEMORY(error);
}
