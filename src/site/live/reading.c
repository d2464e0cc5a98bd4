/* The part of site.h that looks at the site's files and folders. */
#include "site/live/batch.h"
#include "site/route/outputs.h"
#include "site/route/routes.h"
#include "site/settings/settings.h"
#include "site/source/record.h"
#include "util/memory.h"
#include "util/parallel.h"
#include "util/path.h"
#include "util/text.h"

#include <errno.h>
#include <stdlib.h>
#include <time.h>

struct site_content {
    struct site *site;
    struct blob *rendered;
    struct files_stream *stream; /* in its place, for an attachment */
};

struct request {
    struct site *site;
    const char *path;
    struct site_entry entry;
    struct site_content *content; /* NULL, or to be opened */
    struct blob *names;
    void (*function)(struct query *query, struct request *request);
    bool is_overtaken;
};

static void run_request(struct query *query, void *context) {
    struct request *request = context;
    request->function(query, request);
    request->is_overtaken = engine_is_overtaken(query);
}

static int ask(struct request *request,
               void (*function)(struct query *query, struct request *request)) {
    request->function = function;
    int error;
    while ((error = site_query(request->site, run_request, request)) == -ERESTART) {
    }
    if (!error && request->is_overtaken) {
        bool is_folder = request->entry.is_folder || request->names;
        batch_report_overtaken(
            request->site,
            (struct site_change){is_folder ? SITE_LISTING_STALE : SITE_FILE_STALE, request->path});
    }
    return error;
}

static void empty_content(struct site_content *content) {
    if (content->stream) {
        files_stream_close(content->stream);
    }
    blob_release(content->rendered);
    *content = (struct site_content){.site = content->site};
}

/* The route, or a failed query. Whoever learns of a folder is told when it goes. */
static struct route find(struct query *query, const char *path) {
    struct route route = routes_find(query, path);
    if (route.type == CLAIM_NONE) {
        query_fail(query, -ENOENT);
    } else if (route.type == CLAIM_FOLDER) {
        query_summarize(query, outputs_folder(), path);
    }
    return route;
}

static void open_attachment(struct query *query, const char *source, struct site_content *content) {
    const char *path;
    struct files *files = inputs_files_of(&content->site->inputs, source, &path);
    struct file_state known = record_header(query_record(query, source)).state;
    struct file_state found;
    int error = files_stream_open(files, path, &found, &content->stream);
    if (!error && !file_state_equal(&found, &known)) {
        files_stream_close(content->stream);
        content->stream = NULL;
        error = -ENOENT;
    }
    if (error == -ENOENT || error == -EACCES) {
        inputs_report_outdated(query, source);
    } else if (error) {
        query_fail(query, error);
    }
}

static void describe_attachment(struct query *query, struct request *request, const char *source) {
    query_summarize(query, outputs_attachment(), request->path);
    struct source_digest digest = source_digest(query, source);
    request->entry = (struct site_entry){.size = digest.size, .hash = digest.hash};
    if (request->content && !query_failed(query)) {
        open_attachment(query, source, request->content);
    }
}

static void describe_rendered(struct query *query, struct request *request) {
    if (request->content) {
        request->content->rendered = engine_get_blob(query, outputs_file(), request->path);
    }
    if (!query_failed(query)) {
        struct query_summary summary = query_summarize(query, outputs_file(), request->path);
        request->entry = (struct site_entry){.size = summary.size, .hash = summary.signature};
    }
}

/* Versions get their mtimes in order, so a request starts again if a later one has finished first.
 */
static void add_mtime(struct query *query, struct request *request) {
    request->entry.mtime = mtimes_get(request->site->mtimes, request->path, request->entry.hash,
                                      engine_revision(query), time(NULL));
    if (!request->entry.mtime) {
        query_fail(query, -ERESTART);
    }
}

static void describe(struct query *query, struct request *request) {
    if (request->content) {
        empty_content(request->content);
    }
    struct route route = find(query, request->path);
    if (route.type == CLAIM_FOLDER && request->content) {
        query_fail(query, -EISDIR);
    } else if (route.type == CLAIM_FOLDER) {
        uint64_t hash = query_summarize(query, outputs_listing(), request->path).signature;
        request->entry = (struct site_entry){.is_folder = true, .hash = hash};
    } else if (route.type == CLAIM_ATTACHMENT) {
        describe_attachment(query, request, route.subject);
    } else if (route.type != CLAIM_NONE) {
        describe_rendered(query, request);
    }
    if (request->site->mtimes && !query_failed(query)) {
        add_mtime(query, request);
    }
}

int site_stat(struct site *site, const char *path, struct site_entry *entry) {
    struct request request = {.site = site, .path = path};
    int error = ask(&request, describe);
    *entry = request.entry;
    return error;
}

static void probe(struct query *query, struct request *request) {
    request->entry.is_folder = find(query, request->path).type == CLAIM_FOLDER;
}

int site_probe(struct site *site, const char *path, bool *is_folder) {
    struct request request = {.site = site, .path = path};
    int error = ask(&request, probe);
    *is_folder = request.entry.is_folder;
    return error;
}

const char *site_data_place(const char *path) {
    return routes_data_place(path);
}

static void copy_names(struct query *query, struct request *request) {
    if (find(query, request->path).type != CLAIM_FOLDER) {
        query_fail(query, -ENOTDIR);
        return;
    }
    query_summarize(query, outputs_listing(), request->path);
    if (!query_failed(query)) {
        request->names = blob_create(routes_list(query, request->path));
    }
}

int site_list(struct site *site, const char *path,
              void (*visit)(void *context, const char *name, bool is_folder), void *context) {
    struct request request = {.site = site, .path = path};
    int error = ask(&request, copy_names);
    const struct value *names = blob_value(request.names);
    for (size_t i = 0; !error && i < value_count(names); i++) {
        visit(context, value_key_at(names, i), value_is_true(value_at(names, i)));
    }
    blob_release(request.names);
    return error;
}

struct walk {
    const char *folder;
    struct string_list *files;
    struct string_list *folders;
};

static void add_to_walk(void *context, const char *name, bool is_folder) {
    const struct walk *walk = context;
    struct string_list *list = is_folder ? walk->folders : walk->files;
    string_list_add(list, path_join(list->arena, walk->folder, name));
}

/* The folders of one depth, whose names are worked out on all cores. */
struct level {
    struct site *site;
    const char *const *folders;
};

static void prepare_listing(void *context, size_t index) {
    const struct level *level = context;
    struct request request = {.site = level->site, .path = level->folders[index]};
    (void)ask(&request, copy_names);
    blob_release(request.names);
}

int site_list_all(struct site *site, struct string_list *files, struct string_list *folders) {
    size_t next = folders->count;
    int error = site_list(site, "", add_to_walk, &(struct walk){"", files, folders});
    for (size_t prepared = next; !error && next < folders->count;) {
        if (next == prepared) {
            prepared = folders->count;
            parallel_for(prepared - next, prepare_listing,
                         &(struct level){site, folders->items + next});
        }
        struct walk walk = {folders->items[next++], files, folders};
        error = site_list(site, walk.folder, add_to_walk, &walk);
        /* It may have gone since its parent was listed. */
        error = error == -ENOENT || error == -ENOTDIR ? 0 : error;
    }
    return error;
}

static void expect(struct query *query, void *paths) {
    outputs_expect(query, paths);
}

void site_expect(struct site *site, const struct string_list *paths) {
    (void)site_query(site, expect, (void *)paths);
}

static struct site_content *create_content(struct site *site, struct blob *rendered) {
    struct site_content *content = memory_allocate(sizeof *content);
    *content = (struct site_content){.site = site, .rendered = rendered};
    return content;
}

int site_content_open(struct site *site, const char *path, struct site_entry *entry,
                      struct site_content **content) {
    struct request request = {.site = site, .path = path, .content = create_content(site, NULL)};
    int error = ask(&request, describe);
    if (error) {
        site_content_close(request.content);
    }
    *entry = request.entry;
    *content = error ? NULL : request.content;
    return error;
}

struct site_content *site_content_recall(struct site *site, uint64_t hash) {
    struct blob *rendered = engine_recall(site->engine, hash);
    return rendered ? create_content(site, rendered) : NULL;
}

const char *site_content_bytes(const struct site_content *content) {
    return value_string(blob_value(content->rendered));
}

ssize_t site_content_read(struct site_content *content, void *bytes, size_t size, uint64_t offset) {
    if (content->stream) {
        return files_stream_read(content->stream, bytes, size, offset);
    }
    size_t length = value_length(blob_value(content->rendered));
    size_t start = offset < length ? (size_t)offset : length;
    size = size < length - start ? size : length - start;
    memcpy(bytes, site_content_bytes(content) + start, size);
    return (ssize_t)size;
}

void site_content_close(struct site_content *content) {
    /* An export reads each file once, so keeping it would only push parsed notes out of the cache.
     */
    if (content->rendered && !content->site->mtimes) {
        engine_drop(content->site->engine, content->rendered->signature);
    }
    empty_content(content);
    free(content);
}

int site_explain_file(struct site *site, const char *path, struct buffer *out) {
    struct site_entry entry;
    int error = site_stat(site, path, &entry);
    if (!error && entry.is_folder) {
        engine_explain(site->engine, outputs_listing(), path, out);
    } else if (!error && !engine_explain(site->engine, outputs_file(), path, out)) {
        engine_explain(site->engine, outputs_attachment(), path, out);
    }
    return error;
}

int site_explain_source(struct site *site, const char *vault_path, struct buffer *out) {
    struct arena arena = {0};
    struct string_list files = {.arena = &arena};
    struct string_list folders = {.arena = &arena};
    struct string_list dependents = {.arena = &arena};
    int error = site_list_all(site, &files, &folders);
    for (size_t i = 0; !error && i < files.count; i++) {
        struct site_entry entry;
        (void)site_stat(site, files.items[i], &entry);
    }
    const char *record = text_equal(vault_path, SETTINGS_FILE) ? INPUTS_SETTINGS : vault_path;
    engine_find_dependents(site->engine, record, outputs_file(), &dependents);
    engine_find_dependents(site->engine, record, outputs_attachment(), &dependents);
    string_list_sort_unique(&dependents);
    for (size_t i = 0; !error && i < dependents.count; i++) {
        buffer_format(out, "%s\n", dependents.items[i]);
    }
    arena_free(&arena);
    return error;
}
