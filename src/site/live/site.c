/* Opening and closing a site, and running queries on it. */
#include "engine/database.h"
#include "site/check/check_start.h"
#include "site/live/refresh.h"
#include "site/route/outputs.h"
#include "site/route/routes.h"
#include "util/build_id.h"
#include "util/log.h"
#include "util/memory.h"
#include "util/path.h"
#include "vault/places.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* A mount lasts, and what leaves its memory is soon read back from the stored cache. */
    CACHE_SIZE_OF_A_MOUNT = 16 * 1024 * 1024,
    CACHE_SIZE_OTHERWISE = 128 * 1024 * 1024,
    /* The parts of the search index grow with the vault, and one must fit. */
    CACHE_SIZE_PER_FILE = 100,
    TRIES_BEFORE_FULL_SCAN = 4,
    MOST_TRIES = 200,
};

const char *site_cache_folder(struct arena *arena, const struct site_options *options) {
    return places_cache_folder(arena, options->vault, options->cache_dir);
}

const char *site_vault_path(struct site *site) {
    return site->vault.root.path;
}

static const char *prepare_cache(struct arena *arena, const struct site *site,
                                 const struct site_options *options) {
    const char *folder = options->no_cache ? NULL : site_cache_folder(arena, options);
    if (folder && path_inside(site->vault.root.path, folder)) {
        log_warning("%s: the cache may not lie inside the vault; going on without it", folder);
        return NULL;
    }
    return folder && database_make_folder(folder) ? folder : NULL;
}

static bool is_gone(struct query *query, const struct query_kind *kind, const char *address) {
    enum claim_type type = routes_find(query, address).type;
    bool is_of_folder = kind == outputs_folder() || kind == outputs_listing();
    return type == CLAIM_NONE || (type == CLAIM_FOLDER) != is_of_folder;
}

static void start_engine(struct site *site, const struct site_options *options) {
    struct arena arena = {0};
    size_t default_size = options->live ? CACHE_SIZE_OF_A_MOUNT : CACHE_SIZE_OTHERWISE;
    struct engine_options engine_options = {
        .context = &site->inputs,
        .cache_size = options->cache_size ? options->cache_size : default_size,
        .cache_size_per_record = options->cache_size ? 0 : CACHE_SIZE_PER_FILE,
        .folder = prepare_cache(&arena, site, options),
        .version = arena_format(&arena, "%016" PRIx64, build_id()),
        .runs_once = options->reads_everything,
        .is_gone = is_gone,
    };
    site->engine = site->inputs.engine = engine_open(&engine_options);
    if (options->live) {
        memory_be_sparing();
        site->mtimes = mtimes_open(engine_options.folder);
        site->vault.watcher = watcher_create(site->vault.root.path, options->poll_seconds);
    } else {
        memory_be_quick();
    }
    arena_free(&arena);
}

int site_open(const struct site_options *options, struct site **opened) {
    struct site *site = memory_zeroed(1, sizeof *site);
    site->inputs = (struct inputs){.vault = &site->vault, .vendor = &site->vendor};
    pthread_mutex_init(&site->refreshing, NULL);
    pthread_mutex_init(&site->inputs.outdated_mutex, NULL);

    /* Pages do without the third-party files if they are not installed. */
    struct arena arena = {0};
    (void)vault_open(&site->vendor, places_vendor_folder(&arena));
    site->vendor.root.follows_outside = true;
    arena_free(&arena);

    int error = vault_open(&site->vault, options->vault);
    site->vault.root.mount_point = options->mount_point;
    if (error) {
        log_error("%s: cannot open the vault: %s", options->vault, strerror(-error));
    } else {
        start_engine(site, options);
        error = refresh_first(site, options);
    }
    if (error) {
        site_close(site);
    } else if (options->live || options->reads_everything) {
        engine_run(site->engine, check_start, site->vault.root.path);
    }
    *opened = error ? NULL : site;
    return error;
}

void site_begin_close(struct site *site) {
    if (site->engine) {
        engine_begin_finish(site->engine);
    }
}

void site_close(struct site *site) {
    site_begin_close(site);
    site_unwatch(site);
    if (site->mtimes) {
        refresh_prune_stored_mtimes(site);
        mtimes_close(site->mtimes);
    }
    if (site->engine) {
        engine_finish(site->engine);
    }
    /* The end of the process frees the rest sooner. */
#ifdef __SANITIZE_ADDRESS__
    if (site->engine) {
        engine_close(site->engine);
    }
    vault_close(&site->vault);
    vault_close(&site->vendor);
    surroundings_free(&site->surroundings);
    map_free(&site->inputs.outdated);
    pthread_mutex_destroy(&site->refreshing);
    pthread_mutex_destroy(&site->inputs.outdated_mutex);
    free(site);
#endif
}

int site_query(struct site *site, void (*function)(struct query *query, void *context),
               void *context) {
    for (unsigned tries = 1; tries <= MOST_TRIES && !site->vanished; tries++) {
        int error = engine_run(site->engine, function, context);
        if (error != -EAGAIN) {
            return site->vanished ? -EIO : error;
        }
        if (!refresh_outdated(site, tries % TRIES_BEFORE_FULL_SCAN == 0)) {
            break;
        }
    }
    return -EIO;
}

size_t site_count_notes(struct site *site) {
    return site->notes;
}

void site_write_counters(struct site *site, struct buffer *out) {
    buffer_format(out, "notes %zu\nparses %zu\nrenders %zu\n", site->notes, site->inputs.parses,
                  engine_computed(site->engine, outputs_file()));
    buffer_format(out, "privacy_rules_held %d\n", site->holds_rules);
    engine_write_counters(site->engine, out);
}
