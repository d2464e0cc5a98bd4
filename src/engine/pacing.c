#include "engine/pacing.h"

#include <fcntl.h>
#include <unistd.h>

enum {
    WRITING_STEP = 2 * 1024 * 1024,
    SHRINKING_STEP = 4 * WRITING_STEP,
};

bool pacing_write_out(int descriptor, uint64_t *done, uint64_t size) {
    if (size < *done + WRITING_STEP) {
        return false;
    }
    (void)sync_file_range(descriptor, (off_t)*done, WRITING_STEP,
                          SYNC_FILE_RANGE_WRITE | SYNC_FILE_RANGE_WAIT_AFTER);
    *done += WRITING_STEP;
    return true;
}

bool pacing_shrink(int descriptor, uint64_t *size) {
    if (!*size) {
        return false;
    }
    *size = (*size - 1) / SHRINKING_STEP * SHRINKING_STEP;
    return ftruncate(descriptor, (off_t)*size) == 0;
}
