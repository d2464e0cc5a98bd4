/* Reading the vault's files, each in the version that the site knows.
 *
 * While a file is being written through the mount it is held, and reads see a copy of what it was.
 * Functions return 0 or a negative errno, and log nothing. Safe from any thread. */
#pragma once

#include "util/buffer.h"
#include "vault/file_state.h"
#include "vault/root.h"

#include <sys/stat.h>
#include <sys/types.h>

struct files;

/* Borrows `root`. */
struct files *files_create(const struct root *root);
/* Every stream must be closed. */
void files_destroy(struct files *files);

/* Holds nest. The first one copies the file if `keep` is set or a stream is open on it. */
void files_hold(struct files *files, const char *path, bool keep);
void files_release(struct files *files, const char *path);
bool files_is_held(struct files *files, const char *path);
/* Whether this file is held under any path, which it may have lost since. */
bool files_is_held_anywhere(struct files *files, const struct stat *status);

/* Appends up to `limit` bytes of a file, and gives the state that it had before they were read. */
int files_read(struct files *files, const char *path, size_t limit, struct buffer *out,
               struct file_state *state);

/* An open file that stays whole when its path is held and overwritten. */
struct files_stream;

int files_stream_open(struct files *files, const char *path, struct file_state *state,
                      struct files_stream **stream);
/* As pread(). -ESTALE if the file has been overwritten without a hold. */
ssize_t files_stream_read(struct files_stream *stream, void *bytes, size_t size, uint64_t offset);
void files_stream_close(struct files_stream *stream);
