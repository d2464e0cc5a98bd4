#include "site/live/intake.h"

#include "site/catalog/catalog.h"
#include "site/catalog/links.h"
#include "site/catalog/resolve.h"
#include "site/route/claims.h"
#include "site/source/block.h"
#include "site/source/format.h"
#include "site/source/keys.h"
#include "site/template/theme.h"
#include "util/log.h"
#include "util/path.h"

#include <errno.h>
#include <string.h>

enum {
    LARGEST_RUN_SIZE = 256 * 1024,
};

static void add_link_keys(const char *source, const struct value *facts, struct string_list *keys) {
    struct string_list names = {.arena = keys->arena};
    resolve_add_other_names(source, value_get(facts, "aliases"), value_get(facts, "permalink"),
                            &names);
    const struct value *links = value_get(facts, "links");
    keys_add(keys, KEY_NAME, links_name(keys->arena, source));
    for (size_t i = 0; i < names.count; i++) {
        keys_add(keys, KEY_NAME, names.items[i]);
    }
    for (size_t i = 0; i < value_count(links); i++) {
        keys_add(keys, KEY_LINK, links_name(keys->arena, value_key_at(links, i)));
    }
}

static void add_page_keys(const char *source, const struct value *facts, struct string_list *keys) {
    const struct value *tags = value_get(facts, "tags");
    for (size_t i = 0; i < value_count(tags); i++) {
        const char *tag = catalog_tag_name(keys->arena, value_text_at(tags, i));
        keys_add(keys, KEY_TAG, tag);
        while (*(tag = path_parent(keys->arena, tag))) {
            keys_add(keys, KEY_TAG, tag);
            keys_add(keys, KEY_NESTED_TAG, tag);
        }
    }
    const struct value *marks = value_get(facts, "marks");
    for (size_t i = 0; i < value_count(marks); i++) {
        keys_add(keys, KEY_MARK, value_key_at(marks, i));
    }
    string_list_add(keys, arena_format(keys->arena, KEY_GROUP "%u", catalog_group_of(source)));
}

static void add_keys(const struct address_style *style, const char *source,
                     const struct record_header *header, const struct value *facts,
                     struct string_list *keys) {
    enum source_type type = header->type;
    claims_add_keys(style, source, type, facts, keys);
    if (!*source || source[0] == '/') {
        return;
    }
    keys_add(keys, KEY_CHILD, path_parent(keys->arena, source));
    for (const char *folder = source; *folder;) {
        folder = path_parent(keys->arena, folder);
        keys_add(keys, KEY_BELOW, folder);
    }
    if (type == SOURCE_FOLDER) {
        keys_add(keys, KEY_FOLDERS, "");
    } else {
        add_link_keys(source, facts, keys);
    }
    if (source_is_page(type)) {
        add_page_keys(source, facts, keys);
        if (formats[header->format]->add_keys) {
            formats[header->format]->add_keys(source, keys);
        }
    }
    if (source_is_page(type) || type == SOURCE_ATTACHMENT) {
        block_add_keys(source, type == SOURCE_ATTACHMENT ? NULL : facts, keys);
    }
}

static const struct value *facts_of_error(struct arena *arena, int error) {
    struct value_writer facts = VALUE_WRITER_IN(arena);
    value_begin_map(&facts, NULL);
    value_put_string(&facts, "error",
                     arena_format(arena, "cannot read the file: %s", strerror(-error)));
    value_end(&facts);
    return value_finish(&facts);
}

static const struct value *parse_new(struct inputs *inputs, const char *source,
                                     struct record_header *header, struct buffer *bytes) {
    struct value_writer facts = VALUE_WRITER_IN(bytes->arena);
    struct value_writer body = VALUE_WRITER_IN(bytes->arena);
    record_parse(inputs, source, header, bytes, (struct note_output){&facts, .body = &body});
    if (path_inside(THEME_FOLDER, source)) {
        theme_find_facts(source, buffer_text(bytes), bytes->length, &facts);
    }
    header->body_signature = engine_keep_body(inputs->engine, value_finish(&body));
    return value_finish(&facts);
}

/* What has been read of one file. */
struct fetched {
    struct arena arena;
    struct record_header header;
    struct buffer bytes;
    const struct value *facts;
    int error; /* -ENOENT if the file has gone since the scan */
};

static void fetch(struct inputs *inputs, const struct address_style *style, struct intake *intake,
                  struct fetched *file) {
    struct vault_item *item = intake->item;
    *file = (struct fetched){
        .header = {.state = item->state,
                   .address_style = style->id,
                   .type = item->is_folder ? SOURCE_FOLDER : source_type_by_name(intake->source),
                   .format = format_recognize(intake->source, "")},
        .bytes.arena = &file->arena,
    };
    if (item->exists && !item->is_folder) {
        file->error = record_read_file(inputs, intake->source, &file->header, &file->bytes);
        item->exists = file->error != -ENOENT;
    }
}

/* Completes the header and gives the facts. */
static const struct value *examine(struct inputs *inputs, const char *source,
                                   const struct value *former, struct fetched *file) {
    struct arena *arena = &file->arena;
    struct record_header *header = &file->header;
    struct record_header before = record_header(former);
    const struct value *facts = NULL;
    if (file->error) {
        facts = facts_of_error(arena, file->error);
        header->state.doubted_at = 1; /* so that each scan tries again */
        if (!value_equal(facts, record_facts(arena, former))) {
            log_warning("%s: %s", source, value_text(value_get(facts, "error")));
        }
    } else if (header->content_hash && header->content_hash == before.content_hash) {
        facts = record_facts(arena, former);
        header->body_signature = before.body_signature;
        header->format = before.format;
        if (header->state.doubted_at && before.state.doubted_at) {
            header->state.doubted_at = before.state.doubted_at;
        }
    } else if (header->type != SOURCE_ATTACHMENT) {
        facts = parse_new(inputs, source, header, &file->bytes);
    }
    return facts;
}

struct blob *intake_restyle(const struct address_style *style, const char *source,
                            const struct value *record) {
    struct arena arena = {0};
    struct record_header header = record_header(record);
    header.address_style = style->id;
    const struct value *facts = record_facts(&arena, record);
    struct string_list keys = {.arena = &arena};
    add_keys(style, source, &header, facts, &keys);
    struct blob *packed = engine_pack(record_write(&arena, &header, record_target(record), facts),
                                      &keys, header.body_signature);
    arena_free(&arena);
    return packed;
}

static void take_in(const struct address_style *style, struct intake *intake,
                    struct fetched *file) {
    struct vault_item *item = intake->item;
    if (item->exists) {
        const struct value *facts = file->facts;
        item->state = file->header.state;
        const struct value *record = record_write(&file->arena, &file->header, item->target, facts);
        if (!value_equal(record, intake->former)) {
            struct string_list keys = {.arena = &file->arena};
            add_keys(style, intake->source, &file->header, facts, &keys);
            intake->packed = engine_pack(record, &keys, file->header.body_signature);
        }
    }
    intake->differs = item->exists ? intake->packed != NULL : intake->former != NULL;
    arena_free(&file->arena);
}

/* Reads, parses and packs a run of files one step at a time, so that the code of each step stays
 * in the processor's caches. */
void intake_read(struct inputs *inputs, const struct address_style *style, struct intake *intakes,
                 size_t count) {
    struct fetched files[INTAKE_MOST_TOGETHER];
    for (size_t taken = 0, fetched = 0; taken < count;) {
        for (size_t size = 0; fetched < count && size < LARGEST_RUN_SIZE; fetched++) {
            fetch(inputs, style, &intakes[fetched], &files[fetched]);
            size += files[fetched].bytes.length;
        }
        for (size_t i = taken; i < fetched; i++) {
            if (intakes[i].item->exists && !intakes[i].item->is_folder) {
                files[i].facts = examine(inputs, intakes[i].source, intakes[i].former, &files[i]);
            }
        }
        for (; taken < fetched; taken++) {
            take_in(style, &intakes[taken], &files[taken]);
        }
    }
}
