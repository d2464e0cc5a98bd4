/* A stream of entries in a file, in chunks that each have a checksum.
 *
 * No entry straddles two chunks, so a reader gets whole, sound entries up to the first damage, and
 * needs memory for one chunk. One thread at a time. */
#pragma once

#include "util/buffer.h"

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

struct chunks_writer {
    int descriptor;
    uint64_t offset;              /* where the next bytes go */
    struct buffer chunk;          /* entries are appended here */
    int error;                    /* the first errno */
    const atomic_bool *is_urgent; /* until it is, the writer keeps pace with the disk */
    uint64_t written_out;
};

/* Call after each entry, and after the last one of a stream. */
void chunks_end_entry(struct chunks_writer *writer);
void chunks_end_stream(struct chunks_writer *writer);
/* Writes what was appended as it is, outside any stream. */
void chunks_flush_plain(struct chunks_writer *writer);

enum {
    CHUNKS_SIZE = 256 * 1024, /* a chunk ends with the entry that passes this */
};

struct chunks_reader {
    int descriptor;
    uint64_t offset; /* of the next chunk */
    uint64_t file_size;
    struct buffer chunk;
    size_t used;
    bool is_damaged;
};

/* Whether another entry follows. Frees the reader's memory if not. */
bool chunks_next_entry(struct chunks_reader *reader);
/* The next bytes of the entry, unaligned, borrowed until the next entry. */
const char *chunks_take(struct chunks_reader *reader, size_t size);
void chunks_copy(struct chunks_reader *reader, void *into, size_t size);
/* A string that was appended with its NUL. */
const char *chunks_take_string(struct chunks_reader *reader);
