#include "site/source/source.h"

#include "site/source/format.h"
#include "site/source/keys.h"
#include "site/source/ranks.h"
#include "site/source/record.h"
#include "util/hash.h"
#include "util/log.h"
#include "util/path.h"
#include "util/text.h"

#include <errno.h>

enum {
    NANOSECONDS_PER_MILLISECOND = 1000000,
};

enum source_type source_type_by_name(const char *source) {
    if (source[0] == '/') {
        return SOURCE_ATTACHMENT;
    }
    if (path_inside(THEME_FOLDER, source)) {
        return SOURCE_CONTROL;
    }
    const struct format *format = format_by_name(source);
    if (format == formats[0]) {
        return SOURCE_NOTE;
    }
    if (text_equal(source, SETTINGS_FILE) || text_equal(path_name(source), "toc.yml")) {
        return SOURCE_CONTROL;
    }
    return format ? SOURCE_DOCUMENT : SOURCE_ATTACHMENT;
}

bool source_is_page(enum source_type type) {
    return type == SOURCE_NOTE || type == SOURCE_DOCUMENT;
}

static struct record_header header_of(struct query *query, const char *source) {
    return record_header(query_record(query, source));
}

enum source_type source_type(struct query *query, const char *source) {
    return (enum source_type)value_number(query_record_part(query, source, RECORD_TYPE));
}

const struct value *source_fact(struct query *query, const char *source, const char *name) {
    return query_record_part(query, source, record_fact_part(name));
}

/* The record, for a reader that uses only what `digest` stands for. */
static const struct value *record_behind(struct query *query, const char *source,
                                         enum record_part digest) {
    query_record_part(query, source, digest);
    query_pause_recording(query);
    const struct value *record = query_record(query, source);
    query_resume_recording(query);
    return record;
}

const struct value *source_links(struct query *query, const char *source) {
    return value_at(record_behind(query, source, RECORD_LINKS_HASH), record_fact_part("links"));
}

static void compute_property(struct query *query, const char *key, struct value_writer *out) {
    struct query_key_parts parts = query_key_parts(query, key);
    const struct value *properties = source_fact(query, parts.first, "properties");
    const struct value *found = value_get(properties, parts.second);
    const char *folded = found ? NULL : text_fold(query_arena(query), parts.second);
    for (size_t i = 0; !found && i < value_count(properties); i++) {
        if (text_equal(text_fold(query_arena(query), value_key_at(properties, i)), folded)) {
            found = value_at(properties, i);
        }
    }
    value_put(out, NULL, found);
}

QUERY_KIND(property_kind, "property", RANK_FACT, 0, compute_property);

const struct value *source_property(struct query *query, const char *source, const char *name) {
    return query_get(query, &property_kind, query_key(query, source, name));
}

static void compute_size(struct query *query, const char *source, struct value_writer *out) {
    value_put_number(out, NULL, (double)header_of(query, source).state.size);
}

QUERY_KIND(size_kind, "size", RANK_FACT, 0, compute_size);

double source_size(struct query *query, const char *source) {
    return value_number(query_get(query, &size_kind, source));
}

static void compute_modified(struct query *query, const char *source, struct value_writer *out) {
    int64_t milliseconds = header_of(query, source).state.modified / NANOSECONDS_PER_MILLISECOND;
    value_put_number(out, NULL, (double)milliseconds);
}

QUERY_KIND(modified_kind, "modified", RANK_FACT, 0, compute_modified);

double source_modified(struct query *query, const char *source) {
    return value_number(query_get(query, &modified_kind, source));
}

const struct value *source_body(struct query *query, const char *source) {
    /* Readers depend on the body alone, so an edit to a comment or a property stops here. */
    const struct value *record = record_behind(query, source, RECORD_BODY);
    uint64_t signature = record_header(record).body_signature;
    const struct value *body = signature ? query_recall(query, signature) : NULL;
    if (body || !signature) {
        return body;
    }
    struct inputs *inputs = query_context(query);
    struct value_writer out = VALUE_WRITER_IN(query_arena(query));
    if (!record_parse_again(inputs, source, record, &(struct note_output){.body = &out})) {
        inputs_report_outdated(query, source);
        return NULL;
    }
    engine_keep_body(inputs->engine, value_finish(&out));
    return value_finish(&out);
}

static void parse_again(struct query *query, const char *source, const struct note_output *output) {
    const struct value *record = query_record(query, source);
    if (record_header(record).body_signature &&
        !record_parse_again(query_context(query), source, record, output)) {
        inputs_report_outdated(query, source);
    }
}

const struct value *source_report(struct query *query, const char *source) {
    struct value_writer out = VALUE_WRITER_IN(query_arena(query));
    parse_again(query, source, &(struct note_output){.report = &out});
    return value_finish(&out);
}

void source_write_items(struct query *query, const char *source, struct value_writer *out) {
    parse_again(query, source, &(struct note_output){.items = out});
}

/* Whether a read of an attachment worked, and on the version in its record. */
static bool check_read(struct query *query, const char *source, int error,
                       const struct file_state *state) {
    struct record_header known = header_of(query, source);
    if (error == -ENOENT || error == -EACCES || error == -ESTALE ||
        (!error && !file_state_equal(state, &known.state))) {
        inputs_report_outdated(query, source);
        return false;
    }
    if (error) {
        log_error("%s: cannot read the file: %s", source, strerror(-error));
        query_fail(query, -EIO);
    }
    return !error;
}

void source_read_start(struct query *query, const char *source, size_t limit, struct buffer *out) {
    const struct value *record = query_record(query, source);
    if (record && !value_string(source_fact(query, source, "error"))) {
        const char *path;
        struct files *files = inputs_files_of(query_context(query), source, &path);
        struct file_state state;
        check_read(query, source, files_read(files, path, limit, out, &state), &state);
    }
}

static ssize_t read_stream(void *stream, void *bytes, size_t size, uint64_t offset) {
    return files_stream_read(stream, bytes, size, offset);
}

static void compute_digest(struct query *query, const char *source, struct value_writer *out) {
    const struct value *record = query_record(query, source);
    if (!record || record_header(record).type != SOURCE_ATTACHMENT ||
        value_string(source_fact(query, source, "error"))) {
        return;
    }
    const char *path;
    struct files *files = inputs_files_of(query_context(query), source, &path);
    struct source_digest digest = {0};
    struct file_state state;
    struct files_stream *stream;
    int error = files_stream_open(files, path, &state, &stream);
    if (!error) {
        int64_t size = hash_stream(read_stream, stream, &digest.hash);
        error = size < 0 ? (int)size : 0;
        digest.size = (uint64_t)size;
        files_stream_close(stream);
    }
    if (check_read(query, source, error, &state)) {
        value_put_bytes(out, NULL, &digest, sizeof digest);
    }
}

QUERY_KIND(digest_kind, "digest", RANK_BODY, QUERY_STORED, compute_digest);

struct source_digest source_digest(struct query *query, const char *attachment) {
    struct source_digest digest = {0};
    const struct value *bytes = query_get(query, &digest_kind, attachment);
    memcpy(&digest, value_text(bytes), value_length(bytes));
    return digest;
}

struct query_members source_list_below(struct query *query, const char *folder) {
    return keys_find(query, KEY_BELOW, folder);
}

bool source_has_vendor_file(struct query *query, const char *name) {
    return source_type(query, path_join(query_arena(query), INPUTS_VENDOR, name)) ==
           SOURCE_ATTACHMENT;
}

double source_now(struct query *query) {
    return value_number(query_record(query, INPUTS_CLOCK));
}
