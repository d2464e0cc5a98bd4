#include "engine/records.h"

#include "engine/postings.h"
#include "util/hash.h"
#include "util/memory.h"
#include "util/parallel.h"

#include <stdlib.h>

_Static_assert(offsetof(struct records_entry, name) % 2 == 0, "as postings.h needs");

enum {
    ROOM_SIZE = 1000 * 1000,          /* just below a size that malloc() rounds up to */
    RECORDS_INDEXED_TOGETHER = 16384, /* bounds the memory for sorting their keys */
};

enum packed_part {
    PACKED_RECORD, /* first, since it is what readers come for */
    PACKED_HASHES, /* the body's signature, then the hashes of the keys in rising order */
};

struct key_list {
    const char *bytes;
    size_t count;
};

/* A record as a past has it. The entry is there for its name. */
struct version {
    struct records_entry *entry;
    struct blob *packed;
};

static int compare_hashes(const void *left, const void *right) {
    uint64_t first = *(const uint64_t *)left;
    uint64_t second = *(const uint64_t *)right;
    return (first > second) - (first < second);
}

struct blob *records_pack(const struct value *record, const struct string_list *keys,
                          uint64_t body_signature) {
    struct arena arena = {0};
    uint64_t *words = arena_allocate(&arena, (1 + keys->count) * sizeof *words);
    uint64_t *hashes = words + 1;
    words[0] = body_signature;
    for (size_t i = 0; i < keys->count; i++) {
        hashes[i] = hash_string(keys->items[i]);
    }
    qsort(hashes, keys->count, sizeof *hashes, compare_hashes);
    size_t count = 0;
    for (size_t i = 0; i < keys->count; i++) {
        if (!count || hashes[i] != hashes[count - 1]) {
            hashes[count++] = hashes[i];
        }
    }
    struct value_writer out = VALUE_WRITER_IN(&arena);
    value_begin_list(&out, NULL);
    value_put(&out, NULL, record);
    value_put_bytes(&out, NULL, words, (1 + count) * sizeof *words);
    value_end(&out);
    struct blob *packed = blob_create(value_finish(&out));
    arena_free(&arena);
    return packed;
}

const struct value *records_unpack(const struct blob *packed) {
    return packed ? (const struct value *)(packed->bytes + VALUE_HEAD) : NULL;
}

uint64_t records_body_signature(const struct blob *packed) {
    uint64_t signature;
    memcpy(&signature, value_text_at(blob_value(packed), PACKED_HASHES), sizeof signature);
    return signature;
}

static struct key_list keys_of(const struct blob *packed) {
    const struct value *words = value_at(blob_value(packed), PACKED_HASHES);
    return packed ? (struct key_list){value_text(words) + sizeof(uint64_t),
                                      value_length(words) / sizeof(uint64_t) - 1}
                  : (struct key_list){"", 0};
}

static uint64_t key_at(struct key_list keys, size_t index) {
    uint64_t hash;
    memcpy(&hash, keys.bytes + index * sizeof hash, sizeof hash);
    return hash;
}

static struct records_entry *find_entry(const struct records *records, uint64_t hash,
                                        const char *name) {
    size_t cursor = 0;
    struct records_entry *entry;
    while ((entry = table_find(&records->entries, hash, &cursor)) &&
           strcmp(entry->name, name) != 0) {
    }
    return entry;
}

static struct records_entry *need_entry(struct records *records, uint64_t hash, const char *name) {
    struct records_entry *entry = find_entry(records, hash, name);
    if (!entry) {
        size_t size = strlen(name) + 1;
        entry = memory_allocate(sizeof *entry + size);
        entry->packed = NULL;
        atomic_init(&entry->owners, 1);
        memcpy(entry->name, name, size);
        table_add(&records->entries, hash, entry);
    }
    return entry;
}

static void release_entry(struct records_entry *entry) {
    if (atomic_fetch_sub(&entry->owners, 1) == 1) {
        free(entry);
    }
}

static const struct version *find_version(const struct records_past *past, uint64_t hash,
                                          const char *name) {
    size_t cursor = 0;
    const struct version *version = NULL;
    while (past && (version = table_find(&past->versions, hash, &cursor)) &&
           strcmp(version->entry->name, name) != 0) {
    }
    return version;
}

static void keep_version(struct records_past *past, uint64_t hash, struct records_entry *entry) {
    if (!find_version(past, hash, entry->name)) {
        struct version *version = arena_allocate(&past->arena, sizeof *version);
        *version = (struct version){entry, entry->packed ? blob_retain(entry->packed) : NULL};
        entry->owners++;
        table_add(&past->versions, hash, version);
    }
}

static void keep_postings(struct records_past *past, uint64_t key, struct postings *postings) {
    if (!table_get(&past->postings, key)) {
        struct postings **kept = arena_allocate(&past->arena, sizeof(struct postings *));
        *kept = postings_retain(postings);
        table_add(&past->postings, key, kept);
    }
}

void records_free_past(struct records_past *past) {
    size_t cursor = 0;
    for (struct postings **kept; (kept = table_next(&past->postings, &cursor));) {
        postings_release(*kept);
    }
    cursor = 0;
    for (struct version *version; (version = table_next(&past->versions, &cursor));) {
        blob_release(version->packed);
        release_entry(version->entry);
    }
    table_free(&past->postings);
    table_free(&past->versions);
    arena_free(&past->arena);
}

typedef struct postings *postings_edit(struct postings *postings, const char *name, uint64_t hash);

static void edit_key(struct records *records, uint64_t key, postings_edit *edit, const char *name,
                     uint64_t name_hash, const struct records_change *change) {
    struct table *shard = &records->postings[key % RECORDS_SHARDS];
    struct postings *before = table_get(shard, key);
    for (struct records_past *past = change ? change->pasts : NULL; past; past = past->next) {
        keep_postings(past, key, before);
    }
    struct postings *after = edit(before, name, name_hash);
    if (before && after != before) {
        table_remove(shard, key, before);
    }
    if (after && after != before) {
        table_add(shard, key, after);
    }
    if (change) {
        change->key_changed(change->context, key);
    }
}

void records_put(struct records *records, const char *name, struct blob *packed,
                 const struct records_change *change) {
    uint64_t hash = hash_string(name);
    struct records_entry *entry = need_entry(records, hash, name);
    for (struct records_past *past = change->pasts; past; past = past->next) {
        keep_version(past, hash, entry);
    }
    struct key_list before = keys_of(entry->packed);
    struct key_list after = keys_of(packed);
    for (size_t old = 0, next = 0; old < before.count || next < after.count;) {
        if (next == after.count ||
            (old < before.count && key_at(before, old) < key_at(after, next))) {
            edit_key(records, key_at(before, old++), postings_remove, entry->name, hash, change);
        } else if (old == before.count || key_at(after, next) < key_at(before, old)) {
            edit_key(records, key_at(after, next++), postings_add, entry->name, hash, change);
        } else {
            old++;
            next++;
        }
    }
    blob_release(entry->packed);
    entry->packed = packed;
    if (!packed) {
        table_remove(&records->entries, hash, entry);
        release_entry(entry);
    }
}

struct blob *records_copy(struct records *records, const struct value *packed, uint64_t signature) {
    size_t size = offsetof(struct blob, bytes) + value_size(packed);
    size += -size % _Alignof(struct blob);
    if (size > records->room_size) {
        records->room_size = size > ROOM_SIZE ? size : ROOM_SIZE;
        records->room = arena_allocate(&records->arena, records->room_size);
    }
    struct blob *blob = (struct blob *)records->room;
    records->room += size;
    records->room_size -= size;
    blob->signature = signature;
    atomic_init(&blob->owners, 2); /* the arena is one */
    memcpy(blob->bytes, packed, value_size(packed));
    return blob;
}

struct records_entry *records_load(struct records *records, const char *name, struct blob *packed) {
    struct records_entry *entry = need_entry(records, hash_string(name), name);
    if (entry->packed) {
        blob_release(packed);
        return NULL;
    }
    entry->packed = packed;
    return entry;
}

/* The keys of some loaded records, sorted by shard and then by record. */
struct indexing {
    struct records *records;
    struct records_entry *const *loaded;
    uint64_t *name_hashes;
    uint64_t *keys;
    uint32_t *carriers; /* of each key: a place in `loaded` */
    size_t ends[RECORDS_SHARDS];
};

static void index_shard(void *context, size_t shard) {
    const struct indexing *indexing = context;
    for (size_t i = shard ? indexing->ends[shard - 1] : 0; i < indexing->ends[shard]; i++) {
        uint32_t carrier = indexing->carriers[i];
        edit_key(indexing->records, indexing->keys[i], postings_append,
                 indexing->loaded[carrier]->name, indexing->name_hashes[carrier], NULL);
    }
}

static void index_some(struct records *records, struct records_entry *const *loaded, size_t count) {
    struct arena arena = {0};
    struct indexing indexing = {.records = records, .loaded = loaded};
    indexing.name_hashes = arena_allocate(&arena, count * sizeof *indexing.name_hashes);
    size_t sizes[RECORDS_SHARDS] = {0};
    for (size_t i = 0; i < count; i++) {
        indexing.name_hashes[i] = hash_string(loaded[i]->name);
        struct key_list keys = keys_of(loaded[i]->packed);
        for (size_t at = 0; at < keys.count; at++) {
            sizes[key_at(keys, at) % RECORDS_SHARDS]++;
        }
    }
    size_t total = 0;
    for (size_t shard = 0; shard < RECORDS_SHARDS; total += sizes[shard++]) {
        indexing.ends[shard] = total;
    }
    indexing.keys = arena_allocate(&arena, total * sizeof *indexing.keys);
    indexing.carriers = arena_allocate(&arena, total * sizeof *indexing.carriers);
    for (size_t i = 0; i < count; i++) {
        struct key_list keys = keys_of(loaded[i]->packed);
        for (size_t at = 0; at < keys.count; at++) {
            size_t place = indexing.ends[key_at(keys, at) % RECORDS_SHARDS]++;
            indexing.keys[place] = key_at(keys, at);
            indexing.carriers[place] = (uint32_t)i;
        }
    }
    parallel_for(RECORDS_SHARDS, index_shard, &indexing);
    arena_free(&arena);
}

void records_index(struct records *records, struct records_entry *const *loaded, size_t count) {
    for (size_t done = 0; done < count; done += RECORDS_INDEXED_TOGETHER) {
        size_t left = count - done;
        index_some(records, loaded + done,
                   left < RECORDS_INDEXED_TOGETHER ? left : RECORDS_INDEXED_TOGETHER);
    }
}

struct records_found records_find(const struct records *records, const struct records_past *past,
                                  const char *name) {
    uint64_t hash = hash_string(name);
    const struct version *version = find_version(past, hash, name);
    if (version) {
        return (struct records_found){version->entry->name, version->packed};
    }
    const struct records_entry *entry = find_entry(records, hash, name);
    return entry ? (struct records_found){entry->name, entry->packed} : (struct records_found){0};
}

const char *records_name(const struct records *records, const struct records_past *past,
                         uint64_t hash) {
    const struct version *version = past ? table_get(&past->versions, hash) : NULL;
    const struct records_entry *entry =
        version ? version->entry : table_get(&records->entries, hash);
    return entry ? entry->name : NULL;
}

static const struct postings *find_postings(const struct records *records,
                                            const struct records_past *past, uint64_t key) {
    struct postings *const *kept = past ? table_get(&past->postings, key) : NULL;
    return kept ? *kept : table_get(&records->postings[key % RECORDS_SHARDS], key);
}

struct query_members records_members(const struct records *records, const struct records_past *past,
                                     uint64_t key_hash, struct arena *arena) {
    return postings_members(find_postings(records, past, key_hash), arena);
}

uint64_t records_members_signature(const struct records *records, const struct records_past *past,
                                   uint64_t key_hash) {
    return postings_signature(find_postings(records, past, key_hash));
}

void records_free(struct records *records) {
    for (struct table *shard = records->postings; shard < records->postings + RECORDS_SHARDS;
         shard++) {
        size_t cursor = 0;
        for (struct postings *postings; (postings = table_next(shard, &cursor));) {
            postings_release(postings);
        }
        table_free(shard);
    }
    size_t cursor = 0;
    for (struct records_entry *entry; (entry = table_next(&records->entries, &cursor));) {
        blob_release(entry->packed);
        release_entry(entry);
    }
    table_free(&records->entries);
    arena_free(&records->arena);
}
