#include "cli/check.h"

#include "cli/check_against.h"
#include "cli/folder.h"
#include "cli/options.h"
#include "cli/survey.h"
#include "cli/tally.h"
#include "site/catalog/links.h"
#include "site/catalog/privacy.h"
#include "site/check/check.h"
#include "site/check/check_findings.h"
#include "site/check/check_privacy.h"
#include "site/settings/settings.h"
#include "site/source/keys.h"
#include "site/source/source.h"
#include "util/escape.h"
#include "util/log.h"
#include "util/map.h"
#include "util/memory.h"
#include "util/path.h"
#include "util/text.h"
#include "vault/decode.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static const char help[] =
    "Usage: vaultfs check [--json] [--orphans] [--unused] [--published] [--against SITEMAP] VAULT\n"
    "Lists what is wrong in the vault, as file:line: message. Exits with 1 if anything is.\n"
    "\n"
    "  --json           print a list of {file, line, kind, message}\n"
    "  --orphans        also list pages that no page links to\n"
    "  --unused         also list attachments that no published page uses\n"
    "  --published      instead list each file, and the rule that keeps it private if one does\n"
    "  --against SITEMAP\n"
    "                   instead list the addresses in this file, of a former site, that would "
    "break\n";

static const char *text_of(const struct value *finding, const char *name) {
    return value_text(value_get(finding, name));
}

static double line_of(const struct value *finding) {
    return value_number(value_get(finding, "line"));
}

static int compare_findings(const void *left_item, const void *right_item) {
    const struct value *left = *(const struct value *const *)left_item;
    const struct value *right = *(const struct value *const *)right_item;
    int order = strcmp(text_of(left, "file"), text_of(right, "file"));
    if (!order) {
        order = (line_of(left) > line_of(right)) - (line_of(left) < line_of(right));
    }
    return order ? order : strcmp(text_of(left, "message"), text_of(right, "message"));
}

/* A name must not start a line of its own, or drive the terminal. */
static void end_line(struct buffer *out, size_t start) {
    for (char *at = out->data + start; *at; at++) {
        if ((unsigned char)*at < ' ' || *at == '\x7f') {
            *at = '?';
        }
    }
    buffer_append_char(out, '\n');
}

static void append_line(struct buffer *out, const struct value *finding) {
    size_t start = out->length;
    buffer_format(out, "%s:%.0f: %s", text_of(finding, "file"), line_of(finding),
                  text_of(finding, "message"));
    end_line(out, start);
}

static void append_json(struct buffer *out, const struct value *finding) {
    buffer_append_string(out, out->length ? ",\n  " : "\n  ");
    escape_json(out, finding);
}

static void print(const struct buffer *out, bool json) {
    if (json) {
        printf("[%s%s]\n", buffer_text(out), out->length ? "\n" : "");
    } else {
        printf("%s", buffer_text(out));
    }
    (void)fflush(stdout);
}

/* Returns how many are problems. */
static size_t print_findings(struct arena *arena, const struct value *list, bool json) {
    size_t count = value_count(list);
    const struct value **findings = arena_zeroed(arena, count, sizeof *findings);
    for (size_t i = 0; i < count; i++) {
        findings[i] = value_at(list, i);
    }
    qsort(findings, count, sizeof *findings, compare_findings);

    struct buffer out = {.arena = arena};
    struct map libraries = MAP_IN(arena);
    size_t problems = 0;
    for (size_t i = 0; i < count; i++) {
        if (i && value_equal(findings[i - 1], findings[i])) {
            continue;
        }
        const char *message = text_of(findings[i], "message");
        const char *kind = text_of(findings[i], "kind");
        if (!text_equal(kind, CHECK_KIND_NOT_INSTALLED)) {
            problems +=
                !text_equal(kind, CHECK_KIND_PLUGIN) && !text_equal(kind, CHECK_KIND_HELD_BACK);
        } else if (map_get(&libraries, message)) {
            continue;
        } else {
            map_put(&libraries, message)->value = &libraries;
        }
        (json ? append_json : append_line)(&out, findings[i]);
    }
    print(&out, json);
    return problems;
}

/* What goes out comes first. */
static void print_files(struct arena *arena, const struct value *files, bool json) {
    struct buffer out = {.arena = arena};
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < value_count(files); i++) {
            const struct value *file = value_at(files, i);
            const char *rule = value_string(value_get(file, "rule"));
            size_t start = out.length;
            if ((rule != NULL) != pass) {
                continue;
            }
            if (json) {
                append_json(&out, file);
                continue;
            }
            buffer_format(&out, "%-9s  %s%s%s", text_of(file, "state"), text_of(file, "file"),
                          rule ? ": " : "", rule ? rule : "");
            end_line(&out, start);
        }
    }
    print(&out, json);
}

static void visit_file(struct query *query, const void *context, const char *source,
                       struct value_writer *files) {
    (void)context;
    if (!*source) {
        return;
    }
    const char *rule = check_privacy_rule(query, source);
    bool is_unlisted = privacy_allows_page(query, source) && !privacy_lists_page(query, source);
    value_begin_map(files, NULL);
    value_put_string(files, "file", source);
    value_put_boolean(files, "published", !rule);
    value_put_string(files, "state",
                     rule                                ? "private"
                     : privacy_locks_page(query, source) ? "encrypted"
                     : is_unlisted                       ? "unlisted"
                                                         : "published");
    value_put_string(files, "rule", rule);
    value_end(files);
}

/* The site takes such a folder for an empty one. Only root may read a disk's lost+found. */
static void check_folders(struct query *query, const char *vault, struct value_writer *out) {
    struct arena *arena = query_arena(query);
    struct query_members folders = keys_find(query, KEY_FOLDERS, "");
    for (size_t i = 0; i < folders.count; i++) {
        const char *folder = folders.names[i];
        if (!text_equal(folder, "lost+found") && !privacy_excludes(query, folder) &&
            eaccess(path_join(arena, vault, folder), R_OK | X_OK) != 0 && errno == EACCES) {
            check_findings_add(&(struct check_findings){arena, out, folder}, 0, "unreadable",
                               "cannot read the folder: %s", strerror(EACCES));
        }
    }
}

static void visit(struct query *query, const void *context, const char *source,
                  struct value_writer *findings) {
    if (*source) {
        check_source(query, context, source, findings);
    } else {
        check_site(query, findings);
        check_folders(query, ((const struct check_options *)context)->vault, findings);
    }
}

/* Broken settings keep the site from opening, and are findings all the same. */
static void print_broken_settings(struct arena *arena, const char *vault, bool json) {
    struct buffer text = {.arena = arena};
    struct value_writer settings = VALUE_WRITER_IN(arena);
    struct value_writer problems = VALUE_WRITER_IN(arena);
    if (folder_read_file(path_join(arena, vault, SETTINGS_FILE), &text)) {
        return;
    }
    decode_text(&text);
    if (settings_parse(buffer_text(&text), text.length, &settings, &problems)) {
        return;
    }
    struct value_writer list = VALUE_WRITER_IN(arena);
    value_begin_list(&list, NULL);
    check_findings_add_all(&(struct check_findings){arena, &list, SETTINGS_FILE}, "settings",
                           value_finish(&problems));
    value_end(&list);
    print_findings(arena, value_finish(&list), json);
}

/* The names to suggest for a broken link. No link leads to the settings or into the theme. */
static const struct check_names *link_targets(struct arena *arena,
                                              const struct string_list *files) {
    struct string_list targets = {.arena = arena};
    for (size_t i = 0; i < files->count; i++) {
        if (source_type_by_name(files->items[i]) != SOURCE_CONTROL) {
            string_list_add(&targets, files->items[i]);
        }
    }
    return check_names_index(arena, &targets, links_name);
}

static int check_vault(struct arena *arena, const struct site_options *site,
                       struct check_options check, bool json, bool published) {
    struct survey survey;
    if (survey_open(&survey, arena, site)) {
        print_broken_settings(arena, site->vault, json);
        return EXIT_FAILURE;
    }
    check.vault = site->vault;
    check.names = published ? NULL : link_targets(arena, &survey.files);
    const struct value *items;
    int error = survey_run(&survey, "Checking", published ? visit_file : visit, &check, &items);
    const char *tally = !error && isatty(STDERR_FILENO) ? tally_notes(arena, survey.site) : NULL;
    survey_close(&survey);
    if (error) {
        return EXIT_FAILURE;
    }
    size_t problems = 0;
    if (published) {
        print_files(arena, items, json);
    } else {
        problems = print_findings(arena, items, json);
    }
    if (tally && published) {
        log_notice("%s", tally);
    } else if (tally) {
        log_notice("%zu problem%s; %s", problems, problems == 1 ? "" : "s", tally);
    }
    return problems ? EXIT_FAILURE : EXIT_SUCCESS;
}

static int check_sitemap(struct arena *arena, const struct site_options *site, const char *sitemap,
                         bool json) {
    const struct value *findings = check_against(arena, site, sitemap);
    return !findings || print_findings(arena, findings, json) ? EXIT_FAILURE : EXIT_SUCCESS;
}

int check_command(int argc, char **argv) {
    struct site_options site = {0};
    struct check_options check = {0};
    bool json = false;
    bool published = false;
    const char *sitemap = NULL;
    const struct command_option options[] = {
        {"against", .value = &sitemap},      {"json", .flag = &json},
        {"orphans", .flag = &check.orphans}, {"unused", .flag = &check.unused},
        {"published", .flag = &published},
    };
    const struct command_syntax syntax = {help, options, COUNT_OF(options), &site.vault, 1, &site};
    int status = options_parse(&syntax, argc, argv);
    if (status == OPTIONS_PROCEED) {
        struct arena arena = {0};
        status = sitemap ? check_sitemap(&arena, &site, sitemap, json)
                         : check_vault(&arena, &site, check, json, published);
        arena_free(&arena);
    }
    return status;
}
