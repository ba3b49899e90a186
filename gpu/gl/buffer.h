/* GL buffers that grow, and the upload of a store's records. */
#ifndef KNOTWORK_GPU_GL_BUFFER_H
#define KNOTWORK_GPU_GL_BUFFER_H

#include "cpu/tessellate/record_store.h"
#include "gpu/gl/api.h"

#include <knotwork/gpu.h>

typedef struct kwi_gl_buffer {
    GLuint name;
    size_t capacity;
} kwi_gl_buffer;

/* Makes room for `size` bytes, and keeps the first `kept`. The name changes if it has to grow. */
kw_status kwi_gl_buffer_reserve(kwi_gl_buffer *buffer, size_t size, size_t kept, kw_error *error);

/* A driver may put off finding the memory until this. */
kw_status kwi_gl_buffer_write(const kwi_gl_buffer *buffer, size_t offset, const void *bytes,
                              size_t size, kw_counters *counters, kw_error *error);

void kwi_gl_buffer_free(kwi_gl_buffer *buffer);

/* Entries in a row, or those that a part of the bound index buffer names. */
typedef struct kwi_patch_run {
    uint32_t first, count;
    bool listed;
    uint32_t instances; /* 0 for a draw that is not instanced */
} kwi_patch_run;

void kwi_draw_patches(kwi_patch_run run);

/* A buffer texture: the GPU's copy of a store, followed by this frame's pieces; or the instances.
 */
typedef struct kwi_records {
    kwi_gl_buffer buffer;
    GLuint texture;
} kwi_records;

/* Makes room for `total` texels, keeps the first `kept`, and binds them to a texture unit. */
kw_status kwi_records_bind(kwi_records *records, GLenum unit, size_t total, size_t kept,
                           const kw_driver *driver, kw_error *error);

/* Sends what the GPU lacks, and binds the records to their texture unit. */
kw_status kwi_records_send(kwi_records *records, kwi_record_store *store, const kwi_texels *pieces,
                           const kw_driver *driver, kw_counters *counters, kw_error *error);

void kwi_records_free(kwi_records *records);

#endif
