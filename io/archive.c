#include "io/archive.h"

#include "cpu/base/array.h"
#include "io/text/ascii.h"

#include <assert.h>
#include <libdeflate.h>

enum {
    MAX_RATIO = 1032, /* deflate's greatest: 258 bytes for 2 bits */
    GZIP_FRAME = 18,  /* the least header, and the trailer */
    /* The fixed parts of ZIP's records: APPNOTE 4.3.7, 4.3.12 and 4.3.16. */
    LOCAL_HEADER = 30,
    CENTRAL_HEADER = 46,
    END_RECORD = 22,
    STORED = 0,
    DEFLATED = 8,
};

typedef struct bytes {
    const char *at;
    size_t size;
} bytes;

/* Little-endian. */
static size_t field(bytes from, size_t offset, size_t width) {
    assert(offset + width <= from.size);
    size_t value = 0;
    while (width-- > 0) {
        value = value << 8 | (uint8_t)from.at[offset + width];
    }
    return value;
}

/* Empty if there are fewer. */
static bytes skip(bytes from, size_t count) {
    return count <= from.size ? (bytes){from.at + count, from.size - count} : (bytes){from.at, 0};
}

static bool is_record(bytes from, const char *signature, size_t least) {
    return from.size >= least && kwi_starts_with(from.at, from.at + from.size, signature);
}

static kw_status damaged(const char *kind, kw_error *error) {
    return KWI_FAIL(error, KW_ERROR_FORMAT, "this %s is cut short or damaged", kind);
}

static kw_status too_large(kw_error *error) {
    return KWI_FAIL(error, KW_ERROR_LIMIT, "it unpacks past the limit of %d GiB",
                    (int)(KW_MAX_UNPACKED_SIZE >> 30));
}

/* Adds the member at the start of `rest`, and passes it. */
static kw_status add_gzip_member(struct libdeflate_decompressor *inflater, bytes *rest,
                                 kwi_buffer *content, kw_error *error) {
    const size_t most = KW_MAX_UNPACKED_SIZE - content->size;
    size_t room = content->capacity - content->size - 1, used = 0, made = 0;
    for (;; room = 2 * room + rest->size) {
        room = room < most ? room : most;
        if (!kwi_buffer_reserve(content, room)) {
            return KWI_NO_MEMORY(error);
        }
        const enum libdeflate_result result = libdeflate_gzip_decompress_ex(
            inflater, rest->at, rest->size, content->bytes + content->size, room, &used, &made);
        if (result == LIBDEFLATE_SUCCESS) {
            content->size += made;
            *rest = skip(*rest, used);
            return KW_OK;
        }
        /* libdeflate reads zeros past the end, so a cut file can seem to need more room. */
        if (result != LIBDEFLATE_INSUFFICIENT_SPACE || room / MAX_RATIO > rest->size) {
            return damaged("gzip file", error);
        }
        if (room == most) {
            return too_large(error);
        }
    }
}

/* The last four bytes give the size, but only of the last member, and not in a cut file. */
static kw_status unpack_gzip(struct libdeflate_decompressor *inflater, bytes rest,
                             kwi_buffer *content, kw_error *error) {
    if (rest.size < GZIP_FRAME) {
        return damaged("gzip file", error);
    }
    const size_t stated = field(rest, rest.size - 4, 4);
    const bool is_likely = stated / MAX_RATIO <= rest.size && stated <= KW_MAX_UNPACKED_SIZE;
    if (!kwi_buffer_reserve(content, is_likely ? stated : 0)) {
        return KWI_NO_MEMORY(error);
    }
    while (is_record(rest, "\x1f\x8b", 2)) { /* anything else after a member is padding */
        KWI_TRY(add_gzip_member(inflater, &rest, content, error));
    }
    return KW_OK;
}

/* macOS adds a file of attributes, named ._NAME, for each one that it packs. */
static bool has_cad_name(bytes name) {
    static const char *const extensions[] = {".stp", ".step", ".p21", ".igs", ".iges"};
    size_t start = name.size, dot = name.size;
    for (; start > 0 && name.at[start - 1] != '/'; start--) {
        dot = dot == name.size && name.at[start - 1] == '.' ? start - 1 : dot;
    }
    char extension[8] = "";
    memcpy(extension, name.at + dot, name.size - dot < sizeof extension ? name.size - dot : 0);
    bool matches = false;
    for (size_t i = 0; i < KWI_COUNT_OF(extensions); i++) {
        matches |= kwi_compare_any_case(extension, extensions[i]) == 0;
    }
    return matches && !is_record(skip(name, start), "._", 2);
}

/* Gives the central header of the only file, or of the only one with such a name. If there is
 * neither, `entry` is empty. */
static kw_status find_entry(bytes archive, bytes *entry, kw_error *error) {
    size_t end = archive.size;
    while (end > 0 && !is_record(skip(archive, end), "PK\5\6", END_RECORD)) {
        end--;
    }
    if (end == 0) {
        return damaged("ZIP archive", error);
    }
    const size_t count = field(archive, end + 10, 2), offset = field(archive, end + 16, 4);
    if (offset == UINT32_MAX) {
        return KWI_FAIL(error, KW_ERROR_FORMAT, "this is a ZIP64 archive: unpack it first");
    }
    size_t found = 0;
    bytes header = skip(archive, offset);
    for (size_t i = 0; i < count; i++) {
        if (!is_record(header, "PK\1\2", CENTRAL_HEADER) ||
            field(header, 28, 2) > header.size - CENTRAL_HEADER) {
            return damaged("ZIP archive", error);
        }
        const bytes name = {header.at + CENTRAL_HEADER, field(header, 28, 2)};
        if (count == 1 || has_cad_name(name)) {
            *entry = header;
            found++;
        }
        header =
            skip(header, CENTRAL_HEADER + name.size + field(header, 30, 2) + field(header, 32, 2));
    }
    return found <= 1 ? KW_OK
                      : KWI_FAIL(error, KW_ERROR_FORMAT,
                                 "this is a ZIP archive of %zu STEP or IGES files: unpack it first",
                                 found);
}

/* Writers that stream put the sizes in a ZIP64 extra field (APPNOTE 4.5.3), however small. */
static void read_sizes(bytes entry, size_t *size, size_t *packed_size) {
    size_t *const sizes[] = {size, packed_size};
    *size = field(entry, 24, 4);
    *packed_size = field(entry, 20, 4);
    bytes extra = skip(entry, CENTRAL_HEADER + field(entry, 28, 2));
    extra.size = extra.size < field(entry, 30, 2) ? extra.size : field(entry, 30, 2);
    while (extra.size >= 4 && field(extra, 0, 2) != 1) {
        extra = skip(extra, 4 + field(extra, 2, 2));
    }
    extra = skip(extra, 4);
    for (size_t i = 0; i < KWI_COUNT_OF(sizes); i++) {
        if (*sizes[i] == UINT32_MAX && extra.size >= 8) {
            *sizes[i] = field(extra, 4, 4) ? UINT32_MAX : field(extra, 0, 4);
            extra = skip(extra, 8);
        }
    }
}

static kw_status unpack_zip(struct libdeflate_decompressor *inflater, bytes archive,
                            kwi_buffer *content, kw_error *error) {
    bytes entry = {0};
    KWI_TRY(find_entry(archive, &entry, error));
    if (entry.size == 0) {
        return KW_OK;
    }
    const size_t method = field(entry, 10, 2);
    const bool is_encrypted = field(entry, 8, 2) & 1U;
    if (is_encrypted || (method != STORED && method != DEFLATED)) {
        return KWI_FAIL(error, KW_ERROR_FORMAT, "this is a ZIP archive with %s: unpack it first",
                        is_encrypted ? "a password" : "a compression other than deflate");
    }
    size_t size = 0, packed_size = 0;
    read_sizes(entry, &size, &packed_size);
    if (size > KW_MAX_UNPACKED_SIZE) {
        return too_large(error);
    }
    const bytes local = skip(archive, field(entry, 42, 4));
    if (!is_record(local, "PK\3\4", LOCAL_HEADER)) {
        return damaged("ZIP archive", error);
    }
    const bytes data = skip(local, LOCAL_HEADER + field(local, 26, 2) + field(local, 28, 2));
    if (packed_size > data.size || size / MAX_RATIO > packed_size ||
        (method == STORED && size != packed_size)) {
        return damaged("ZIP archive", error);
    }
    if (!kwi_buffer_reserve(content, size)) {
        return KWI_NO_MEMORY(error);
    }
    if (method == STORED) {
        memcpy(content->bytes, data.at, size);
    } else if (libdeflate_deflate_decompress(inflater, data.at, packed_size, content->bytes, size,
                                             NULL) != LIBDEFLATE_SUCCESS) {
        return damaged("ZIP archive", error);
    }
    content->size = size;
    return libdeflate_crc32(0, content->bytes, size) == field(entry, 16, 4)
               ? KW_OK
               : damaged("ZIP archive", error);
}

kw_status kwi_unpack(const char *packed, size_t size, kwi_buffer *content, kw_error *error) {
    assert(content->size == 0);
    const bytes file = {packed, size};
    const bool is_gzip = is_record(file, "\x1f\x8b", 2);
    if (!is_gzip && !is_record(file, "PK\3\4", 4)) {
        return KW_OK;
    }
    struct libdeflate_decompressor *inflater = libdeflate_alloc_decompressor();
    if (!inflater) {
        return KWI_NO_MEMORY(error);
    }
    const kw_status status = (is_gzip ? unpack_gzip : unpack_zip)(inflater, file, content, error);
    libdeflate_free_decompressor(inflater);
    if (content->bytes) {
        content->bytes[content->size] = '\0';
    }
    return status;
}
