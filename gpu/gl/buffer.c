#include "gpu/gl/buffer.h"

#include "cpu/base/vector.h"
#include "gpu/gl/state.h"

kw_status kwi_gl_buffer_reserve(kwi_gl_buffer *buffer, size_t size, size_t kept, kw_error *error) {
    if (buffer->name && size <= buffer->capacity) {
        return KW_OK;
    }
    /* The spare room lets a frame's pieces come and go with no new buffer. */
    kwi_gl_buffer grown = {.capacity = size + size / 16 + 0x10000};
    glGenBuffers(1, &grown.name);
    glBindBuffer(GL_COPY_WRITE_BUFFER, grown.name);
    glBufferData(GL_COPY_WRITE_BUFFER, (GLsizeiptr)grown.capacity, NULL, GL_DYNAMIC_DRAW);
    if (buffer->name && kept) {
        glBindBuffer(GL_COPY_READ_BUFFER, buffer->name);
        glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, 0, 0, (GLsizeiptr)kept);
    }
    const kw_status status = kwi_gl_check("making a buffer", error);
    kwi_gl_buffer_free(status == KW_OK ? buffer : &grown);
    if (status == KW_OK) {
        *buffer = grown;
    }
    return status;
}

kw_status kwi_gl_buffer_write(const kwi_gl_buffer *buffer, size_t offset, const void *bytes,
                              size_t size, kw_counters *counters, kw_error *error) {
    if (size == 0) {
        return KW_OK;
    }
    glBindBuffer(GL_COPY_WRITE_BUFFER, buffer->name);
    glBufferSubData(GL_COPY_WRITE_BUFFER, (GLintptr)offset, (GLsizeiptr)size, bytes);
    counters->bytes_uploaded += size;
    return kwi_gl_check("filling a buffer", error);
}

void kwi_gl_buffer_free(kwi_gl_buffer *buffer) {
    glDeleteBuffers(1, &buffer->name);
    *buffer = (kwi_gl_buffer){0};
}

void kwi_draw_patches(kwi_patch_run run) {
    const GLsizei instances = run.instances ? (GLsizei)run.instances : 1;
    if (run.listed) {
        glDrawElementsInstanced(GL_PATCHES, (GLsizei)run.count, GL_UNSIGNED_INT,
                                kwi_gl_offset(run.first * sizeof(uint32_t)), instances);
    } else {
        glDrawArraysInstanced(GL_PATCHES, (GLint)run.first, (GLsizei)run.count, instances);
    }
}

static kw_status send_texels(const kwi_records *records, const kwi_texels *texels,
                             kwi_index_range part, size_t offset, kw_counters *counters,
                             kw_error *error) {
    if (part.first >= part.end) {
        return KW_OK;
    }
    const size_t size = (part.end - part.first) * sizeof(kwi_texel);
    counters->control_point_bytes += size;
    return kwi_gl_buffer_write(&records->buffer, (offset + part.first) * sizeof(kwi_texel),
                               texels->items + part.first, size, counters, error);
}

kw_status kwi_records_bind(kwi_records *records, GLenum unit, size_t total, size_t kept,
                           const kw_driver *driver, kw_error *error) {
    if (total > (size_t)driver->max_buffer_texels) {
        return KWI_FAIL(error, KW_ERROR_LIMIT,
                        "the scene's %s take %zu texels, past the driver's limit of %d",
                        unit == KWI_UNIT_RECORDS ? "control points" : "objects in view", total,
                        driver->max_buffer_texels);
    }
    const GLuint old_name = records->buffer.name;
    KWI_TRY(kwi_gl_buffer_reserve(&records->buffer, total * sizeof(kwi_texel),
                                  kept * sizeof(kwi_texel), error));
    if (!records->texture) {
        glGenTextures(1, &records->texture);
    }
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(GL_TEXTURE_BUFFER, records->texture);
    if (records->buffer.name != old_name) {
        glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA32F, records->buffer.name);
    }

    return KW_OK;
}

kw_status kwi_records_send(kwi_records *records, kwi_record_store *store, const kwi_texels *pieces,
                           const kw_driver *driver, kw_counters *counters, kw_error *error) {
    const size_t stored = store->texels.count;
    KWI_TRY(kwi_records_bind(records, KWI_UNIT_RECORDS, stored + pieces->count, store->sent, driver,
                             error));
    for (size_t i = 0; i < store->changed.count; i++) {
        KWI_TRY(send_texels(records, &store->texels, store->changed.items[i], 0, counters, error));
    }
    KWI_TRY(send_texels(records, &store->texels, (kwi_index_range){store->sent, stored}, 0,
                        counters, error));
    KWI_TRY(
        send_texels(records, pieces, (kwi_index_range){0, pieces->count}, stored, counters, error));
    store->changed.count = 0;
    store->sent = stored;
    return KW_OK;
}

void kwi_records_free(kwi_records *records) {
    kwi_gl_buffer_free(&records->buffer);
    glDeleteTextures(1, &records->texture);
    records->texture = 0;
}
