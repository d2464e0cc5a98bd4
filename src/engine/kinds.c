#include "engine/kinds.h"

#include "util/log.h"

#include <string.h>

const struct query_kind kinds_record = {.name = "file", .number = KINDS_RECORD};
const struct query_kind kinds_index = {.name = "index", .number = KINDS_INDEX};

const struct query_kind *kinds_table[KINDS_LIMIT] = {
    [KINDS_RECORD] = &kinds_record, [KINDS_INDEX] = &kinds_index};
static unsigned count = KINDS_FIRST_QUERY;

void kinds_add(struct query_kind *kind) {
    if (count == KINDS_LIMIT || kind->rank < 1 || kind->rank >= KINDS_RANK_LIMIT ||
        strchr(kind->name, ' ')) {
        log_fatal("the query '%s' has no valid name or rank, or is one too many", kind->name);
    }
    kind->number = (unsigned char)count;
    kinds_table[count++] = kind;
}

unsigned kinds_count(void) {
    return count;
}
