#include "engine/blob.h"

#include "util/hash.h"
#include "util/memory.h"

#include <stdlib.h>

enum {
    /* Shrinking a smaller block would copy it anyway. */
    LARGEST_COPIED = 256 * 1024,
};

/* Keeps a string apart from another value that happens to be laid out in the same bytes. */
static const uint64_t structure_seed = 1;

uint64_t blob_signature(const struct value *value) {
    if (value_type(value) == VALUE_STRING) {
        return hash_bytes(value_text(value), value_length(value));
    }
    return hash_more(structure_seed, value, value_size(value));
}

struct blob *blob_allocate(size_t size, uint64_t signature) {
    struct blob *blob = memory_allocate(sizeof *blob + size);
    blob->signature = signature;
    atomic_init(&blob->owners, 1);
    return blob;
}

struct blob *blob_copy(const struct value *value, uint64_t signature) {
    struct blob *blob = blob_allocate(value_size(value), signature);
    memcpy(blob->bytes, value, value_size(value));
    return blob;
}

struct blob *blob_create(const struct value *value) {
    return blob_copy(value, blob_signature(value));
}

struct blob *blob_take_string(struct buffer *bytes) {
    size_t length = bytes->length;
    size_t size = sizeof(struct blob) + VALUE_HEAD + length + 1;
    struct blob *blob;
    if (length > LARGEST_COPIED) {
        blob = memory_resize(bytes->data, size);
        memmove(blob->bytes + VALUE_HEAD, blob, length);
        *bytes = (struct buffer){0};
    } else {
        blob = memory_allocate(size);
        memcpy(blob->bytes + VALUE_HEAD, buffer_text(bytes), length);
        buffer_free(bytes);
    }
    blob->signature = blob_signature(value_frame_string(blob->bytes, length));
    atomic_init(&blob->owners, 1);
    return blob;
}

bool blob_is_intact(const struct blob *blob, size_t size) {
    const struct value *value = blob_value(blob);
    return size > VALUE_HEAD && value_size(value) == size &&
           blob_signature(value) == blob->signature &&
           (!value_string(value) || !blob->bytes[size - 1]);
}

struct blob *blob_retain(struct blob *blob) {
    atomic_fetch_add_explicit(&blob->owners, 1, memory_order_relaxed);
    return blob;
}

void blob_release(struct blob *blob) {
    if (blob && atomic_fetch_sub(&blob->owners, 1) == 1) {
        free(blob);
    }
}
