/* The stored cache's one file, which holds for one build of the program: a header, three streams of
 * entries as in chunks.h, and the bytes of the large answers.
 *
 * Nothing in it is trusted: a record is compared with its file and a trace with what it read before
 * either is used. So any part may be missing, and the parts need not be of one moment. */
#pragma once

#include "engine/chunks.h"
#include "engine/internal.h"

enum store_stream {
    STORE_RECORDS, /* a name with its NUL, the signature and the packed record; in byte order */
    STORE_GRAPH,   /* STORE_SYMBOL and a string with its NUL, or a kind's number and a store_node */
    STORE_ANSWERS, /* a signature and a spill_place */
    STORE_STREAMS,
};

struct store_header {
    uint64_t offsets[STORE_STREAMS];
};

enum {
    STORE_SYMBOL = KINDS_LIMIT,
};

/* Symbols and nodes are each numbered from 1 in their order, and a node follows all that it read.
 * With a trace it goes on: a trace_head, the reads, and the answer or TRACE_NO_ANSWER. */
struct store_node {
    uint64_t signature; /* of its answer */
    uint32_t was_fresh; /* and no change had come since the writing began */
    uint32_t key[2];
    uint32_t trace_bytes; /* the size of the reads and the answer; 0 without a trace */
};

/* Fills a new engine from the file, whose descriptor `file` has, and notes there where its answers
 * lie. Returns false if it met damage. */
bool store_format_read(struct engine *engine, struct spill_file *file,
                       const struct engine_loader *loader);
/* The reverse, beside queries and changes. Returns 0 or an errno. `is_urgent` is as in chunks.h. */
int store_format_write(struct engine *engine, struct spill_file *file,
                       const atomic_bool *is_urgent);
