#include "site/route/list_claims.h"

#include "util/path.h"
#include "util/text.h"

static void visit_list(struct list_claims *claims, struct long_list list, const char *name) {
    struct query *query = claims->query;
    size_t count = long_list_page_count(query, list);
    /* A page may have a second address, and its list goes on beside the first alone. */
    if (count == 1 || !text_equal(name, path_name(long_list_address(query, list, 1)))) {
        return;
    }
    /* Where each page that has a tag claims its address, the same list comes thousands of times. */
    const char *key = long_list_key(query_arena(query), list);
    struct map_entry *visited = map_put(&claims->visited, key);
    if (visited->value) {
        return;
    }
    visited->value = claims;
    for (size_t number = 2; number <= count; number++) {
        claims->visit(claims->context, key, path_name(long_list_address(query, list, number)),
                      CLAIM_LIST);
    }
}

void list_claims_visit(void *context, const char *subject, const char *name, enum claim_type type) {
    struct list_claims *claims = context;
    claims->visit(claims->context, subject, name, type);
    if (type == CLAIM_PAGE) {
        visit_list(claims, (struct long_list){LONG_LIST_BACKLINKS, subject}, name);
    } else if (type == CLAIM_FOLDER_INDEX) {
        visit_list(claims, (struct long_list){LONG_LIST_FOLDER, subject}, name);
    } else if (type == CLAIM_TAG) {
        visit_list(claims, (struct long_list){LONG_LIST_SUBTAGS, subject}, name);
        if (*subject) {
            visit_list(claims, (struct long_list){LONG_LIST_TAG, subject}, name);
        }
    }
}
