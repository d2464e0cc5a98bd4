/* The engine's inputs: named records, and an index from keys to the records that carry them.
 *
 * Index keys are known by their hash alone. A zeroed struct is empty. Any number of readers, or one
 * writer. What a reader gets is borrowed until the next records_put(), or longer if each such call
 * is given the reader's struct records_past. */
#pragma once

#include "engine/blob.h"
#include "engine/query.h"
#include "util/table.h"

struct records_entry {
    struct blob *packed;
    atomic_uint owners; /* of the name, which the index points to */
    char name[];
};

enum {
    /* A shard fits a processor's cache, and moving one keeps no save waiting. */
    RECORDS_SHARDS = 64,
};

struct records {
    struct table entries;                  /* by the hash of a name */
    struct table postings[RECORDS_SHARDS]; /* by the hash of a key */
    struct arena arena;                    /* of records_copy() */
    char *room;
    size_t room_size;
};

/* What changes have replaced since some moment, so that a reader goes on seeing that moment. A
 * zeroed struct is the present. */
struct records_past {
    struct table versions;
    struct table postings;
    struct arena arena;
    struct records_past *next; /* of those that a change must keep up */
};

void records_free_past(struct records_past *past);

/* A record, its index keys and the signature of its body in one blob, owned by the caller. Pure. */
struct blob *records_pack(const struct value *record, const struct string_list *keys,
                          uint64_t body_signature);
/* The record inside such a blob; NULL for NULL. */
const struct value *records_unpack(const struct blob *packed);
uint64_t records_body_signature(const struct blob *packed);

struct records_change {
    struct records_past *pasts; /* a list, or NULL */
    /* Called with the hash of each key whose members are now different. */
    void (*key_changed)(void *context, uint64_t key_hash);
    void *context;
};

/* Takes over `packed`, or removes the record if that is NULL. */
void records_put(struct records *records, const char *name, struct blob *packed,
                 const struct records_change *change);

/* A packed record from the stored cache, for records_load(). Most such records last as long as the
 * set, so they lie end to end, which saves a tenth. The room of one that is replaced is lost. */
struct blob *records_copy(struct records *records, const struct value *packed, uint64_t signature);

/* To fill an empty set quickly: records_load() each one, taking over `packed`, then records_index()
 * them, in byte order of their names. A name that is there already gives NULL. Indexing uses all
 * cores, and may go on beside calls of records_find(). */
struct records_entry *records_load(struct records *records, const char *name, struct blob *packed);
void records_index(struct records *records, struct records_entry *const *loaded, size_t count);

struct records_found {
    const char *name;          /* borrowed like the record; may be NULL if that is */
    const struct blob *packed; /* or NULL */
};

/* For each of these, `past` may be NULL. */
struct records_found records_find(const struct records *records, const struct records_past *past,
                                  const char *name);
/* Of the record whose name has this hash_string(), or NULL. */
const char *records_name(const struct records *records, const struct records_past *past,
                         uint64_t hash);
struct query_members records_members(const struct records *records, const struct records_past *past,
                                     uint64_t key_hash, struct arena *arena);
/* Changes whenever the members do. */
uint64_t records_members_signature(const struct records *records, const struct records_past *past,
                                   uint64_t key_hash);

void records_free(struct records *records);
