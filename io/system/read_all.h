/* Reading an open file to its end under the limits on size, for each system's kwi_system_read. */
#ifndef KNOTWORK_IO_SYSTEM_READ_ALL_H
#define KNOTWORK_IO_SYSTEM_READ_ALL_H

#include "io/text/buffer.h"

typedef struct kwi_open_file {
    /* Reads up to `room` bytes. It gets none only at the end. */
    kw_status (*read)(void *handle, char *bytes, size_t room, size_t *got, kw_error *error);
    void *handle;
    bool is_regular; /* and not a pipe or a device */
    uint64_t size;   /* if it is regular */
} kwi_open_file;

/* `content` ends in a zero byte. */
kw_status kwi_read_all(const kwi_open_file *file, kwi_buffer *content, kw_error *error);

#endif
