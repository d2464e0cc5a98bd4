/* Finds libvips, and starts the process that uses it. */
#include "picture/painter.h"

#include "util/escape.h"
#include "util/hash.h"
#include "util/path.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    MOST_PROCESSES = 8,
};

/* Loading the library to see whether it is there would cost a page 30 ms. A distribution keeps it
 * in the folder of the other libraries. */
static const char *find_library(struct arena *arena, struct stat *status) {
    const char *chosen = getenv("VAULTFS_LIBVIPS");
    if (chosen) {
        return stat(chosen, status) == 0 ? chosen : NULL;
    }
    Dl_info neighbor;
    const char *own = getenv("LD_LIBRARY_PATH");
    char *folders = arena_format(arena, "%s:/usr/local/lib:/usr/local/lib64:%s:/usr/lib64:/usr/lib",
                                 own ? own : "",
                                 dladdr(dlsym(RTLD_NEXT, "utf8proc_version"), &neighbor)
                                     ? path_parent(arena, neighbor.dli_fname)
                                     : "");
    while (folders) {
        const char *path = path_join(arena, strsep(&folders, ":"), "libvips.so.42");
        if (*path == '/' && stat(path, status) == 0) {
            return path;
        }
    }
    return NULL;
}

uint64_t painter_library_stamp(void) {
    struct arena arena = {0};
    struct stat status;
    uint64_t stamp = find_library(&arena, &status)
                         ? hash_more((uint64_t)status.st_size, &status.st_mtime, sizeof(time_t)) | 1
                         : 0;
    arena_free(&arena);
    return stamp;
}

/* A page of fifty photos must not start fifty processes at once. */
static sem_t free_places;

static void count_places(void) {
    cpu_set_t usable;
    int cores = sched_getaffinity(0, sizeof usable, &usable) == 0 ? CPU_COUNT(&usable) : 1;
    sem_init(&free_places, 0, cores < MOST_PROCESSES ? (unsigned)cores : MOST_PROCESSES);
}

static enum painter_result run_process(const char *const *arguments, int input, int output) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
    pid_t process;
    int error =
        posix_spawn(&process, "/proc/self/exe", &actions, NULL, (char *const *)arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    int status = 0;
    while (!error && waitpid(process, &status, 0) < 0) {
        error = errno == EINTR ? 0 : errno;
    }
    if (!error && WIFSIGNALED(status) && WTERMSIG(status) == SIGXCPU) {
        return PAINTER_OVER_LIMIT;
    }
    bool has_verdict = !error && WIFEXITED(status) &&
                       (!WEXITSTATUS(status) || WEXITSTATUS(status) == PAINTER_REFUSED);
    return has_verdict ? (enum painter_result)WEXITSTATUS(status) : PAINTER_BROKE_DOWN;
}

static bool append_file(int file, struct buffer *out) {
    off_t size = lseek(file, 0, SEEK_END);
    if (size <= 0 || pread(file, buffer_reserve(out, (size_t)size), (size_t)size, 0) != size) {
        return false;
    }
    buffer_resize(out, out->length + (size_t)size);
    return true;
}

static enum painter_result paint(struct arena *arena, const struct buffer *given, const char *width,
                                 const char *height, struct buffer *out) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, count_places);
    while (sem_wait(&free_places) != 0) {
    }
    struct stat status;
    const char *arguments[] = {PAINTER_NAME, find_library(arena, &status), width, height, NULL};
    int files[] = {memfd_create("picture", MFD_CLOEXEC), memfd_create("painted", MFD_CLOEXEC)};
    enum painter_result result = PAINTER_BROKE_DOWN;
    if (arguments[1] && files[0] >= 0 && files[1] >= 0 &&
        write(files[0], buffer_text(given), given->length) == (ssize_t)given->length) {
        result = run_process(arguments, files[0], files[1]);
    }
    if (result == PAINTER_DONE && !append_file(files[1], out)) {
        result = PAINTER_BROKE_DOWN;
    }
    for (size_t i = 0; i < 2; i++) {
        if (files[i] >= 0) {
            close(files[i]);
        }
    }
    sem_post(&free_places);
    return result;
}

enum painter_result painter_shrink(const struct buffer *picture, unsigned width, unsigned height,
                                   struct buffer *out) {
    struct arena arena = {0};
    enum painter_result result = paint(&arena, picture, arena_format(&arena, "%u", width),
                                       arena_format(&arena, "%u", height), out);
    arena_free(&arena);
    return result;
}

/* libvips reads text as Pango's markup, which has the escapes of XML. */
enum painter_result painter_draw_card(const char *title, const char *footer, struct buffer *out) {
    struct arena arena = {0};
    struct buffer texts = {.arena = &arena};
    escape_html(&texts, title);
    buffer_append_char(&texts, '\0');
    escape_html(&texts, footer);
    buffer_append_char(&texts, '\0');
    enum painter_result result = paint(&arena, &texts, NULL, NULL, out);
    arena_free(&arena);
    return result;
}

const char *painter_explain(enum painter_result result) {
    return result == PAINTER_REFUSED ? "libvips finds it damaged, or lacks the memory for it"
           : result == PAINTER_OVER_LIMIT
               ? "libvips takes too long over it"
               : "libvips did not start, crashed, or met a limit of the system";
}
