#include "fs/session.h"

#include "fs/hook/on_change.h"
#include "fs/html/html_events.h"
#include "fs/html/html_tree.h"
#include "fs/kernel/listing.h"
#include "fs/kernel/mount_table.h"
#include "fs/kernel/notifier.h"
#include "fs/mount_point.h"
#include "fs/passthrough/holds.h"
#include "fs/passthrough/passthrough.h"
#include "fs/passthrough/recent_folders.h"
#include "fs/requests.h"
#include "fs/top.h"
#include "util/log.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
    /* Threads start on demand. Requests that wait for a render or a lock must not use them up. */
    MOST_THREADS = 1024,
    IDLE_THREADS = 16,
};

static void log_for_libfuse(enum fuse_log_level level, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));
static void log_for_libfuse(enum fuse_log_level level, const char *format, va_list arguments) {
    /* libfuse writes some lines in several pieces. */
    static _Thread_local struct buffer line;
    buffer_format_list(&line, format, arguments);
    const char *message = buffer_text(&line);
    int length = (int)strcspn(message, "\n");
    if (!message[length]) {
        return;
    }
    if (level <= FUSE_LOG_ERR) {
        log_error("%.*s", length, message);
    } else {
        log_notice("%.*s", length, message);
    }
    buffer_free(&line);
    line = (struct buffer){0};
}

static struct fuse_session *create_session(struct fs *fs) {
    const struct fs_options *options = fs->options;
    struct arena arena = {0};
    char *joined = NULL;
    fuse_opt_add_opt_escaped(&joined, arena_concat(&arena, "fsname=", options->site.vault));
    for (size_t i = 0; i < options->fuse_options.count; i++) {
        fuse_opt_add_opt_escaped(&joined, options->fuse_options.items[i]);
    }
    if (options->max_read) {
        fuse_opt_add_opt(&joined, arena_format(&arena, "max_read=%u", options->max_read));
    }
    fuse_opt_add_opt(&joined, "subtype=vaultfs,nosuid,nodev");
    if (options->shared) {
        fuse_opt_add_opt(&joined, "default_permissions");
    }
    if (options->html_only) {
        fuse_opt_add_opt(&joined, "ro");
    }
    char *words[] = {"vaultfs", "-o", joined, NULL};
    struct fuse_args arguments = FUSE_ARGS_INIT(3, words);
    struct fuse_lowlevel_ops operations = requests_operations();
    struct fuse_session *session = fuse_session_new(&arguments, &operations, sizeof operations, fs);
    fuse_opt_free_args(&arguments);
    free(joined);
    arena_free(&arena);
    return session;
}

static int run_loop(struct fuse_session *session) {
#if FUSE_VERSION >= FUSE_MAKE_VERSION(3, 12)
    struct fuse_loop_config *config = fuse_loop_cfg_create();
    fuse_loop_cfg_set_max_threads(config, MOST_THREADS);
    fuse_loop_cfg_set_idle_threads(config, IDLE_THREADS);
    int result = fuse_session_loop_mt(session, config);
    fuse_loop_cfg_destroy(config);
#else
    struct fuse_loop_config config = {.max_idle_threads = IDLE_THREADS};
    int result = fuse_session_loop_mt(session, &config);
#endif
    /* A positive result is the signal that asked for the end. An unmount gives ECONNABORTED to a
     * thread that was just taking a request. */
    if (result < 0 && result != -ECONNABORTED) {
        log_error("the connection to the kernel failed: %s", strerror(-result));
        return -EIO;
    }
    return 0;
}

static void site_changed(void *context, const struct site_changes *changes) {
    struct fs *fs = context;
    html_tree_apply(fs->html, changes);
    if (fs->events) {
        html_events_report(fs->events, changes);
    }
    if (fs->on_change) {
        on_change_report(fs->on_change, changes);
    }
}

static void start_parts(struct fs *fs, struct notify_helper *helper) {
    fs->notifier = notifier_start(helper);
    fs->top = top_create();
    fs->html = html_tree_create(fs);
    fs->backing = backing_create(fs, &passthrough_type);
    fs->recent_folders = recent_folders_create();
    fs->holds = holds_create(fs);
    fs->listings = listing_create_set();
    /* The calls that raise events never reach a mount that is read-only. */
    bool is_read_only =
        fs->options->html_only || string_list_contains(&fs->options->fuse_options, "ro");
    fs->events = is_read_only ? NULL : html_events_start(fs);
    fs->on_change = fs->options->on_change ? on_change_start(fs) : NULL;
}

static void stop_parts(struct fs *fs) {
    passthrough_file_close_all(fs);
    if (fs->on_change) {
        on_change_stop(fs->on_change);
    }
    if (fs->events) {
        html_events_stop(fs->events);
    }
    notifier_free(fs->notifier);
    listing_free_set(fs->listings);
    holds_free(fs->holds);
    recent_folders_free(fs->recent_folders);
    backing_free(fs->backing);
    html_tree_free(fs->html);
    top_free(fs->top);
}

/* Blocks or unblocks the signals that end the mount. The site's threads start with them blocked, so
 * that they reach the thread that runs the loop. */
static void mask_signals(int how) {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGHUP);
    pthread_sigmask(how, &signals, NULL);
}

/* libfuse unmounts by path, where another mount may have taken this one's place. */
static void unmount(struct fs *fs) {
    int device = fuse_session_fd(fs->session);
    if (!mount_table_is_connected(device) ||
        mount_table_device(fs->options->site.mount_point) == fs->device) {
        fuse_session_unmount(fs->session);
    } else {
        /* Ends the connection, which fails the requests of those who still use the mount. */
        int nothing = open("/dev/null", O_RDWR | O_CLOEXEC);
        dup3(nothing, device, O_CLOEXEC);
        close(nothing);
    }
}

/* Unmounts, whatever happens. */
static int serve(struct fs *fs, struct notify_helper *helper) {
    mask_signals(SIG_BLOCK);
    int result = site_open(&fs->options->site, &fs->site);
    if (result < 0) {
        unmount(fs);
        notify_helper_dismiss(helper);
        return -EIO;
    }
    start_parts(fs, helper);
    result = site_watch(fs->site, site_changed, fs) < 0 ? -EIO : 0;
    if (result == 0) {
        if (fs->on_change) {
            on_change_await_first_walk(fs->on_change);
        }
        mask_signals(SIG_UNBLOCK);
        result = run_loop(fs->session);
        site_begin_close(fs->site);
        site_unwatch(fs->site);
    }
    unmount(fs);
    notifier_stop(fs->notifier);
    stop_parts(fs);
    site_close(fs->site);
    return result;
}

/* Each file that is open in the mount takes a descriptor here, whichever process opened it. */
static void raise_descriptor_limit(void) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) == 0) {
        limit.rlim_cur = limit.rlim_max;
        setrlimit(RLIMIT_NOFILE, &limit);
    }
}

static int mount_and_serve(struct fs *fs) {
    const char *point = fs->options->site.mount_point;
    if (fuse_session_mount(fs->session, point) != 0) {
        mount_point_explain_failure(fs->options);
        return -EIO;
    }
    fs->device = mount_table_device(point);

    struct notify_helper helper;
    int result = notify_helper_start(&helper, fuse_session_fd(fs->session),
                                     fs->options->auto_unmount ? point : NULL);
    if (result < 0) {
        fuse_session_unmount(fs->session);
        return result;
    }
    result = serve(fs, &helper);
    notify_helper_finish(&helper);
    return result;
}

int session_run(const struct fs_options *options) {
    struct fs fs = {.options = options, .user = geteuid(), .group = getegid()};
    fuse_set_log_func(log_for_libfuse);
    fs.session = create_session(&fs);
    if (!fs.session) {
        return -EINVAL;
    }
    raise_descriptor_limit();
    /* A write past the limit on file size must fail, not end the daemon. */
    (void)signal(SIGXFSZ, SIG_IGN);
    fuse_set_signal_handlers(fs.session);
    int result = mount_and_serve(&fs);
    fuse_remove_signal_handlers(fs.session);
    fuse_session_destroy(fs.session);
    return result;
}
