/* Makes the record of a scanned file or folder, with its index keys. Safe from any thread. */
#pragma once

#include "site/catalog/address_style.h"
#include "site/source/record.h"

enum {
    INTAKE_MOST_TOGETHER = 32,
};

/* Set the first three and zero the rest. */
struct intake {
    const char *source;
    struct vault_item *item; /* is brought up to date with what was read */
    const struct value *former;
    bool differs;        /* false if `former` still holds */
    struct blob *packed; /* else the new record, or NULL if there is no such file */
};

/* Reads up to INTAKE_MOST_TOGETHER files, and parses those whose content has changed. */
void intake_read(struct inputs *inputs, const struct address_style *style, struct intake *intakes,
                 size_t count);

/* The same record with the keys of another style of addresses. The caller owns it. */
struct blob *intake_restyle(const struct address_style *style, const char *source,
                            const struct value *record);
