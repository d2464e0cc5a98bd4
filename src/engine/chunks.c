#include "engine/chunks.h"

#include "engine/pacing.h"
#include "util/hash.h"

#include <errno.h>
#include <unistd.h>

/* A chunk of no bytes ends the stream. */
struct chunk_head {
    uint64_t size;
    uint64_t checksum;
};

static void write_all(struct chunks_writer *writer, const char *bytes, size_t size) {
    while (size && !writer->error) {
        ssize_t written = pwrite(writer->descriptor, bytes, size, (off_t)writer->offset);
        if (written <= 0) {
            writer->error = written < 0 ? errno : ENOSPC;
            return;
        }
        bytes += written;
        size -= (size_t)written;
        writer->offset += (uint64_t)written;
    }
}

void chunks_flush_plain(struct chunks_writer *writer) {
    write_all(writer, writer->chunk.data, writer->chunk.length);
    buffer_resize(&writer->chunk, 0);
    while (!*writer->is_urgent &&
           pacing_write_out(writer->descriptor, &writer->written_out, writer->offset)) {
    }
}

/* The offset is part of the checksum, so a sound chunk in the wrong place fails it too. */
static void write_chunk(struct chunks_writer *writer) {
    size_t size = writer->chunk.length;
    struct chunk_head head = {size, hash_more(writer->offset, buffer_text(&writer->chunk), size)};
    write_all(writer, (const char *)&head, sizeof head);
    chunks_flush_plain(writer);
}

void chunks_end_entry(struct chunks_writer *writer) {
    if (writer->chunk.length >= CHUNKS_SIZE) {
        write_chunk(writer);
    }
}

void chunks_end_stream(struct chunks_writer *writer) {
    if (writer->chunk.length) {
        write_chunk(writer);
    }
    write_chunk(writer);
}

static bool read_chunk(struct chunks_reader *reader) {
    struct chunk_head head;
    reader->used = 0;
    buffer_resize(&reader->chunk, 0);
    if (pread(reader->descriptor, &head, sizeof head, (off_t)reader->offset) != sizeof head ||
        head.size > reader->file_size) {
        return false;
    }
    char *bytes = buffer_reserve(&reader->chunk, head.size);
    if (pread(reader->descriptor, bytes, head.size, (off_t)(reader->offset + sizeof head)) !=
            (ssize_t)head.size ||
        hash_more(reader->offset, bytes, head.size) != head.checksum) {
        return false;
    }
    buffer_resize(&reader->chunk, head.size);
    reader->offset += sizeof head + head.size;
    return true;
}

bool chunks_next_entry(struct chunks_reader *reader) {
    if (reader->used == reader->chunk.length) {
        reader->is_damaged = !read_chunk(reader);
    }
    if (!reader->chunk.length) {
        buffer_free(&reader->chunk);
    }
    return reader->chunk.length;
}

const char *chunks_take(struct chunks_reader *reader, size_t size) {
    reader->used += size;
    return reader->chunk.data + reader->used - size;
}

void chunks_copy(struct chunks_reader *reader, void *into, size_t size) {
    memcpy(into, chunks_take(reader, size), size);
}

const char *chunks_take_string(struct chunks_reader *reader) {
    return chunks_take(reader, strlen(reader->chunk.data + reader->used) + 1);
}
