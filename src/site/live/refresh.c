#include "site/live/refresh.h"

#include "site/catalog/address.h"
#include "site/catalog/catalog.h"
#include "site/check/check_start.h"
#include "site/live/batch.h"
#include "site/route/routes.h"
#include "site/settings/obsidian.h"
#include "site/settings/settings.h"
#include "site/settings/settings_file.h"
#include "site/source/record.h"
#include "util/log.h"
#include "util/text.h"
#include "vault/ignore.h"

#include <errno.h>
#include <time.h>

enum {
    SECONDS_PER_CLOCK_STEP = 60,
};

static const char *const everything[] = {""};

/* Returns whether the settings file is among what changed. */
static bool scan(struct batch *batch, struct vault *vault, const char *const *paths, size_t count) {
    struct vault_changes found = {.arena = &batch->arena};
    vault_scan(vault, paths, count, &found);
    batch_put_items(batch, vault, &found);
    for (size_t i = 0; i < found.count; i++) {
        if (text_equal(found.items[i].path, SETTINGS_FILE)) {
            return true;
        }
    }
    return false;
}

/* Returns whether the file is fit for use. */
static bool read_settings(struct batch *batch) {
    struct site *site = batch->site;
    const struct value *former = engine_record(site->engine, INPUTS_SETTINGS);
    struct settings_file file = settings_file_read(&batch->arena, &site->vault, former);
    bool differs = batch_put_value(batch, INPUTS_SETTINGS, file.record);
    if (differs) {
        settings_file_log(&file, site->vault.root.path, former);
        surroundings_follow_settings(batch, file.record);
        batch->vault_changed = true;
    }
    site->holds_rules = file.is_held;
    site->vault.root.follows_outside = file.follow_symlinks;
    const struct address_style *before = site->style;
    site->style =
        address_style_named(value_text(value_get(value_get(file.record, "values"), "urls")));
    if (before && before != site->style) {
        batch_restyle(batch);
    }
    if (differs && before && !file.is_held) {
        batch_apply(batch);
        engine_run(site->engine, check_start_settings, site->vault.root.path);
    }
    return file.is_usable;
}

static void read_clock(struct batch *batch) {
    time_t now = time(NULL);
    struct value_writer out = VALUE_WRITER_IN(&batch->arena);
    value_put_number(&out, NULL, (double)(now - now % SECONDS_PER_CLOCK_STEP) * 1000);
    batch_put_value(batch, INPUTS_CLOCK, value_finish(&out));
}

static void set_vanished(struct batch *batch, bool vanished) {
    struct site *site = batch->site;
    if (atomic_exchange(&site->vanished, vanished) != vanished) {
        batch->presence_changed = true;
        log_notice("%s: %s", site->vault.root.path,
                   vanished ? "the vault is gone; the site gives errors until it is back"
                            : "the vault is back");
    }
}

static void refresh_vault(struct batch *batch, const char *const *paths, size_t count) {
    struct site *site = batch->site;
    struct root *root = &site->vault.root;
    bool was_present = !site->vanished && root_is_present(root);
    if (!was_present && !root_recover(root)) {
        set_vanished(batch, true);
        return;
    }
    if (!was_present) {
        paths = everything;
        count = 1;
    }
    bool is_written_here = false;
    for (size_t i = 0; i < count; i++) {
        site->settings_are_due |= settings_file_is_at(paths[i]);
        is_written_here |= !batch->is_behind && text_equal(paths[i], SETTINGS_FILE);
    }
    surroundings_refresh(batch, paths, count);
    /* No event tells of a change at the far end of a symlink that leaves the vault. */
    bool scans = count || root->follows_outside;
    site->settings_are_due |= scans && scan(batch, &site->vault, paths, count);
    if (site->settings_are_due && !settings_file_is_being_saved(&site->vault, !is_written_here)) {
        site->settings_are_due = false;
        bool followed = root->follows_outside;
        read_settings(batch);
        if (followed != root->follows_outside) {
            batch_apply(batch);
            scan(batch, &site->vault, NULL, 0);
        }
    }
    /* A vault that went during the scan looked empty to it. */
    if (scans && !root_is_present(root)) {
        set_vanished(batch, true);
    } else if (site->vanished) {
        batch_apply(batch);
        set_vanished(batch, false);
    }
}

static void remember_record(void *context, const char *source, const struct value *record) {
    struct batch *batch = context;
    struct site *site = batch->site;
    struct record_header header = record_header(record);
    batch->has_other_style |= header.address_style != site->style->id;
    site->notes += header.type == SOURCE_NOTE;
    vault_remember(&site->vault, &(struct vault_item){source, record_target(record), true,
                                                      header.type == SOURCE_FOLDER, header.state});
}

static void scan_all(void *context) {
    struct batch *batch = context;
    scan(batch, &batch->site->vault, everything, 1);
    if (batch->site->vendor.root.descriptor >= 0) {
        scan(batch, &batch->site->vendor, everything, 1);
    }
}

int refresh_first(struct site *site, const struct site_options *options) {
    struct batch batch = {.site = site, .progress = options->progress};
    bool usable = read_settings(&batch);
    if (usable) {
        read_clock(&batch);
        surroundings_refresh(&batch, NULL, 0);
        engine_load(site->engine, &(struct engine_loader){remember_record, scan_all, &batch});
    }
    if (batch.has_other_style) {
        batch_restyle(&batch);
    }
    batch_finish(&batch);
    engine_vouch(site->engine);
    return usable ? 0 : -EINVAL;
}

static void refresh(struct batch batch, const char *const *paths, size_t count) {
    pthread_mutex_lock(&batch.site->refreshing);
    read_clock(&batch);
    refresh_vault(&batch, paths, count);
    batch_finish(&batch);
    pthread_mutex_unlock(&batch.site->refreshing);
}

void site_refresh(struct site *site, const char *const *vault_paths, size_t count) {
    refresh((struct batch){.site = site}, vault_paths, count);
}

/* A scan passes a held file by. If it had changed before it was held, its copy is what we have. */
static void reread_held(struct batch *batch, const char *source) {
    const struct value *record = engine_record(batch->site->engine, source);
    struct vault_item item = {source, record_target(record), .exists = true};
    if (record) {
        batch_put_items(batch, &batch->site->vault,
                        &(struct vault_changes){.items = &item, .count = 1});
        batch_apply(batch);
    }
}

bool refresh_outdated(struct site *site, bool thorough) {
    if (batch_in_listener()) {
        return false;
    }
    struct batch batch = {.site = site};
    pthread_mutex_lock(&site->refreshing);
    pthread_mutex_lock(&site->inputs.outdated_mutex);
    struct map sources = site->inputs.outdated;
    site->inputs.outdated = (struct map){0};
    pthread_mutex_unlock(&site->inputs.outdated_mutex);

    struct string_list paths = {.arena = &batch.arena};
    bool vendor_changed = false;
    size_t cursor = 0;
    for (const struct map_entry *source; (source = map_next(&sources, &cursor));) {
        if (source->key[0] == '/') {
            vendor_changed = true;
        } else if (files_is_held(site->vault.files, source->key)) {
            reread_held(&batch, source->key);
        } else {
            string_list_add(&paths, source->key);
        }
    }
    if (thorough) {
        string_list_add(&paths, "");
    }
    if (vendor_changed) {
        root_recover(&site->vendor.root);
        scan(&batch, &site->vendor, everything, 1);
    }
    refresh_vault(&batch, paths.items, paths.count);
    batch_finish(&batch);
    pthread_mutex_unlock(&site->refreshing);
    map_free(&sources);
    return true;
}

static bool has_route(void *query, const char *address) {
    return routes_find(query, address).type != CLAIM_NONE || query_failed(query);
}

static void prune_mtimes(struct query *query, void *mtimes) {
    mtimes_prune(mtimes, time(NULL), has_route, query);
}

static void prune_stored_mtimes(struct query *query, void *mtimes) {
    mtimes_prune_stored(mtimes, time(NULL), has_route, query);
}

void refresh_prune_stored_mtimes(struct site *site) {
    /* Without notes, the vault is more likely a disk that is not mounted than a site. */
    if (site->notes && !site->vanished) {
        engine_run(site->engine, prune_stored_mtimes, site->mtimes);
    }
}

static void refresh_for_watcher(void *context, const char *const *paths, size_t count) {
    struct site *site = context;
    if (!count) {
        surroundings_ask_git(&site->surroundings, site->vault.root.path);
    }
    refresh((struct batch){.site = site, .is_behind = true}, paths, count);
    if (!count && !site->vanished) {
        engine_run(site->engine, prune_mtimes, site->mtimes);
    }
}

static void set_listener(struct site *site, site_listener *listener, void *context) {
    pthread_mutex_lock(&site->refreshing);
    site->listener = listener;
    site->listener_context = context;
    pthread_mutex_unlock(&site->refreshing);
}

int site_watch(struct site *site, site_listener *listener, void *context) {
    set_listener(site, listener, context);
    return watcher_start(site->vault.watcher, refresh_for_watcher, site);
}

void site_unwatch(struct site *site) {
    if (site->vault.watcher) {
        watcher_stop(site->vault.watcher);
    }
    set_listener(site, NULL, NULL);
}

bool site_follows(const char *vault_path) {
    return ignore_affects_site(vault_path) || obsidian_is_at(vault_path);
}

struct publication_check {
    const char *source;
    bool is_published;
};

static void check_published(struct query *query, void *context) {
    struct publication_check *check = context;
    check->is_published = catalog_is_published(query, check->source);
}

struct path_request {
    const char *source;
    struct arena *arena;
    const char *path;
};

static void find_path(struct query *query, void *context) {
    struct path_request *request = context;
    const char *path =
        catalog_is_published(query, request->source) ? address_of(query, request->source) : NULL;
    request->path = path ? arena_string(request->arena, path) : NULL;
}

const char *site_path_of(struct site *site, struct arena *arena, const char *vault_path) {
    struct path_request request = {vault_path, arena, NULL};
    return site_query(site, find_path, &request) == 0 ? request.path : NULL;
}

void site_hold(struct site *site, const char *vault_path) {
    /* Waiting for the refresh under way keeps it from reading what is about to be written. */
    pthread_mutex_lock(&site->refreshing);
    enum source_type type = record_header(engine_record(site->engine, vault_path)).type;
    struct publication_check check = {vault_path, false};
    if (type == SOURCE_ATTACHMENT) {
        engine_run(site->engine, check_published, &check);
    }
    bool may_be_read = type == SOURCE_ATTACHMENT
                           ? check.is_published || vault_is_linked(&site->vault, vault_path)
                           : type != SOURCE_NONE;
    files_hold(site->vault.files, vault_path, may_be_read);
    pthread_mutex_unlock(&site->refreshing);
}

void site_release(struct site *site, const char *vault_path) {
    files_release(site->vault.files, vault_path);
}
