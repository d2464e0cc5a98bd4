#include "site/generated/generator.h"
#include "site/page/page.h"

static void list(struct query *query, struct string_list *addresses) {
    (void)query;
    string_list_add(addresses, "404.html");
}

const struct generator not_found_generator = {
    .folder = "", .list = list, .write = page_write_not_found};
