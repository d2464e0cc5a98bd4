/* Structured data, as in JSON, laid out as one run of bytes.
 *
 * Facts, properties, settings, answers to queries and template variables are all values. A value
 * holds no pointers, so it is hashed, compared, copied and stored as bytes, and read in place.
 *
 * A value never changes and is safe to read from any thread. What a reader returns points into the
 * value and lives as long as it does. Every reader takes NULL for null and gives an empty result
 * for the wrong type, so lookups chain without checks. */
#pragma once

#include "util/buffer.h"
#include "util/string_list.h"

#include <stdbool.h>
#include <stdint.h>

struct value;

enum value_type {
    VALUE_NULL,
    VALUE_BOOLEAN,
    VALUE_NUMBER,
    VALUE_STRING,
    VALUE_LIST,
    VALUE_MAP,
};

static inline enum value_type value_type(const struct value *value);
/* How many bytes the value takes; 0 for NULL. */
size_t value_size(const struct value *value);
bool value_equal(const struct value *left, const struct value *right);
const struct value *value_copy(struct arena *arena, const struct value *value);

/* Whether the value is the boolean true. */
static inline bool value_is_true(const struct value *value);
static inline double value_number(const struct value *value);
/* The string, or NULL if the value is none. It may hold any bytes: see value_length(). */
static inline const char *value_string(const struct value *value);
/* The string, or "". */
static inline const char *value_text(const struct value *value) __attribute__((returns_nonnull));
static inline size_t value_length(const struct value *value);

/* The items of a list, or the entries of a map in the order in which they were written. */
static inline size_t value_count(const struct value *value);
static inline const struct value *value_at(const struct value *value, size_t index);
const char *value_key_at(const struct value *map, size_t index);
/* value_text() of an item. */
static inline const char *value_text_at(const struct value *value, size_t index)
    __attribute__((returns_nonnull));

/* The first entry with this key, or NULL. */
const struct value *value_get(const struct value *map, const char *key);
/* The same by bisection, for a map that was written in byte order of its keys. */
const struct value *value_search(const struct value *map, const char *key);
/* The index of the first item that is not less than `text`, in a list of strings in byte order, or
 * among the keys of such a map. */
size_t value_bisect(const struct value *list, const char *text);
/* Whether such a list has the text, which is not empty. */
bool value_sorted_has(const struct value *list, const char *text);

/* Writes one value from first byte to last:
 *
 *     struct value_writer out = VALUE_WRITER_IN(arena);
 *     value_begin_map(&out, NULL);
 *     value_put_string(&out, "title", title);
 *     value_end(&out);
 *     const struct value *page = value_finish(&out);
 *
 * `key` names the entry inside a map and is ignored elsewhere. A zeroed struct is a writer on the
 * heap, released with value_writer_free(). One thread at a time. */
struct value_writer {
    struct buffer bytes;
    struct buffer pending; /* the containers that are open, and where their items start */
    size_t open;           /* the innermost one's place in `pending`, plus one */
};

#define VALUE_WRITER_IN(owner)                                                                     \
    ((struct value_writer){.bytes.arena = (owner), .pending.arena = (owner)})

void value_put_null(struct value_writer *out, const char *key);
void value_put_boolean(struct value_writer *out, const char *key, bool boolean);
void value_put_number(struct value_writer *out, const char *key, double number);
/* Writes null for NULL. */
void value_put_string(struct value_writer *out, const char *key, const char *string);
void value_put_bytes(struct value_writer *out, const char *key, const void *bytes, size_t length);
void value_put_strings(struct value_writer *out, const char *key, const struct string_list *list);
/* Copies a value that lies outside the writer. */
void value_put(struct value_writer *out, const char *key, const struct value *value);
void value_begin_list(struct value_writer *out, const char *key);
void value_begin_map(struct value_writer *out, const char *key);
void value_end(struct value_writer *out);

/* What was written, or null if nothing was. The writer, or its arena, still owns it. */
const struct value *value_finish(struct value_writer *out) __attribute__((returns_nonnull));
void value_writer_free(struct value_writer *out);

/* Makes a string of the bytes that lie VALUE_HEAD after `start`, and have room for a NUL. */
const struct value *value_frame_string(char *start, size_t length);

#include "util/value_layout.h"
