#include "util/buffer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    SMALLEST_CAPACITY = 96,
};

void buffer_grow(struct buffer *buffer, size_t extra) {
    size_t needed = buffer->length + extra + 1;
    needed = needed < SMALLEST_CAPACITY ? SMALLEST_CAPACITY : needed;
    if (buffer->arena && !buffer->data) {
        buffer->data = arena_allocate(buffer->arena, needed);
        buffer->capacity = needed;
    } else {
        buffer->data = arena_grow(buffer->arena, buffer->data, &buffer->capacity, needed, 1);
    }
    buffer->data[buffer->length] = '\0';
}

void buffer_format_list(struct buffer *buffer, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    char *end = buffer_reserve(buffer, 0);
    size_t room = buffer->capacity - buffer->length;
    int written = vsnprintf(end, room, format, arguments);
    size_t length = written < 0 ? 0 : (size_t)written;
    if (length >= room) {
        (void)vsnprintf(buffer_reserve(buffer, length), length + 1, format, again);
    }
    va_end(again);
    buffer_resize(buffer, buffer->length + length);
}

void buffer_format(struct buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    buffer_format_list(buffer, format, arguments);
    va_end(arguments);
}

const char *buffer_text(const struct buffer *buffer) {
    return buffer->data ? buffer->data : "";
}

void buffer_free(struct buffer *buffer) {
    if (!buffer->arena) {
        free(buffer->data);
    }
    *buffer = (struct buffer){.arena = buffer->arena};
}
