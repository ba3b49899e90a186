#include "io/text/buffer.h"

#include "cpu/base/array.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

bool kwi_buffer_reserve(kwi_buffer *buffer, size_t more) {
    assert(buffer->size <= buffer->capacity);
    if (!buffer->failed && more >= buffer->capacity - buffer->size) {
        buffer->failed =
            more >= SIZE_MAX - buffer->size ||
            !kwi_array_grow(&buffer->bytes, &buffer->capacity, buffer->size + more + 1, 1);
    }
    return !buffer->failed;
}

void kwi_buffer_add(kwi_buffer *buffer, const void *bytes, size_t size) {
    if (!kwi_buffer_reserve(buffer, size)) {
        return;
    }
    if (size > 0) {
        memcpy(buffer->bytes + buffer->size, bytes, size);
    }
    buffer->size += size;
    buffer->bytes[buffer->size] = '\0';
}

void kwi_buffer_add_text(kwi_buffer *buffer, const char *text) {
    kwi_buffer_add(buffer, text, strlen(text));
}

void kwi_buffer_print(kwi_buffer *buffer, const char *format, ...) {
    for (size_t room = 0; kwi_buffer_reserve(buffer, room);) {
        va_list arguments;
        va_start(arguments, format);
        const size_t left = buffer->capacity - buffer->size;
        const int length = vsnprintf(buffer->bytes + buffer->size, left, format, arguments);
        va_end(arguments);
        room = length < 0 ? SIZE_MAX : (size_t)length;
        if (room < left) {
            buffer->size += room;
            return;
        }
    }
}

void kwi_buffer_free(kwi_buffer *buffer) {
    free(buffer->bytes);
    *buffer = (kwi_buffer){0};
}
