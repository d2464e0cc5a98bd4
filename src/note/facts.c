#include "note/facts.h"

#include "note/body.h"
#include "util/text.h"

#define ELLIPSIS "…"

enum {
    CONTEXT_SIZE = 160,
    CONTEXT_ROOM = CONTEXT_SIZE - 2 * (sizeof ELLIPSIS - 1),
    CONTEXT_LEAD = 60,
    LONGEST_WORD = 20,
};

struct mention {
    struct map_entry *entry;
    const char *hole;
    size_t offset; /* in the stream's plain text */
};

struct facts facts_begin(struct arena *arena) {
    return (struct facts){arena,           MAP_IN(arena),    MAP_IN(arena),
                          MAP_IN(arena),   {.arena = arena}, {.arena = arena},
                          {.arena = arena}};
}

static bool is_new(struct map *seen, const char *key) {
    struct map_entry *entry = map_put(seen, key);
    bool was_new = !entry->value;
    entry->value = entry;
    return was_new;
}

void facts_add_tag(struct facts *facts, const char *name) {
    if (is_new(&facts->seen_tags, text_fold(facts->arena, name))) {
        string_list_add(&facts->tags, name);
    }
}

/* In place of a context, for a target that only trusted HTML names. */
static char only_trusted;

/* Returns the target's entry, if this is its first mention. */
static struct map_entry *add_target(struct facts *facts, const char *target) {
    static char no_context[] = "";
    struct map_entry *entry = *target ? map_put(&facts->contexts, target) : NULL;
    if (!entry || (entry->value && entry->value != &only_trusted)) {
        return NULL;
    }
    entry->value = no_context;
    string_list_add(&facts->targets, entry->key);
    return entry;
}

void facts_add_target(struct facts *facts, const char *target) {
    add_target(facts, target);
}

/* The mention's line, or as much of it as fits, cut between words where there are any. */
static char *context_at(struct arena *arena, const char *text, size_t length, size_t offset) {
    size_t end = length - offset < CONTEXT_ROOM ? length : offset + CONTEXT_ROOM;
    const char *newline = memchr(text + offset, '\n', end - offset);
    end = newline ? (size_t)(newline - text) : end;
    size_t lead =
        end - offset < CONTEXT_ROOM - CONTEXT_LEAD ? CONTEXT_ROOM - (end - offset) : CONTEXT_LEAD;
    size_t start = offset > lead ? offset - lead : 0;
    newline = memrchr(text + start, '\n', offset - start);
    start = newline ? (size_t)(newline - text) + 1 : start;
    bool cuts_start = start && text[start - 1] != '\n';
    if (cuts_start) {
        const char *space = memchr(text + start, ' ', LONGEST_WORD);
        start = space ? (size_t)(space - text) + 1 : start;
        while ((text[start] & 0xc0) == 0x80) {
            start++;
        }
    }
    end = text_cut(text, length, end < start + CONTEXT_ROOM ? end : start + CONTEXT_ROOM);
    bool cuts_end = end < length && text[end] != '\n';
    if (cuts_end) {
        const char *space = memrchr(text + end - LONGEST_WORD, ' ', LONGEST_WORD);
        end = space ? (size_t)(space - text) : end;
    }
    char *context = arena_allocate(arena, end - start + 2 * sizeof ELLIPSIS);
    char *at = mempcpy(stpcpy(context, cuts_start ? ELLIPSIS : ""), text + start, end - start);
    stpcpy(at, cuts_end ? ELLIPSIS : "");
    return context;
}

static bool names_file(const struct body_piece *piece) {
    return piece->kind == BODY_LINK || piece->kind == BODY_URL || piece->kind == BODY_EMBED;
}

/* The facts do not depend on the settings, so they hold what only trusted HTML uses too. */
static void add_trusted_targets(struct facts *facts, const struct value *stream) {
    struct body_reader reader = body_read_value(stream, BODY_VIEW_TRUSTED);
    for (struct body_piece piece; body_next(&reader, &piece);) {
        struct map_entry *entry = names_file(&piece) ? add_target(facts, piece.fields[0]) : NULL;
        if (entry) {
            entry->value = &only_trusted;
        }
    }
}

/* Makes plain text only as far as the last context can reach. */
static void add_contexts(struct arena *arena, const struct value *stream, struct mention *mentions,
                         size_t count) {
    struct buffer plain = {0};
    buffer_reserve(&plain, value_length(stream));
    struct body_text text = {.out = &plain};
    struct body_reader reader = body_read_value(stream, BODY_VIEW_SAFE);
    struct body_piece piece;
    for (size_t i = 0; i < count && body_next(&reader, &piece);) {
        if (piece.start == mentions[i].hole) {
            mentions[i++].offset = plain.length;
        }
        body_text_add(&text, &piece);
    }
    body_text_add_all(&text, reader, plain.length + CONTEXT_SIZE);
    for (size_t i = 0; i < count; i++) {
        mentions[i].entry->value = context_at(arena, plain.data, plain.length, mentions[i].offset);
    }
    buffer_free(&plain);
}

void facts_add_stream(struct facts *facts, const struct value *stream) {
    struct mention *mentions = NULL;
    size_t count = 0;
    size_t capacity = 0;
    size_t seen = 0;
    struct body_reader reader = body_read_value(stream, BODY_VIEW_SAFE);
    for (struct body_piece piece; body_next(&reader, &piece); seen += piece.length) {
        struct map_entry *entry = names_file(&piece) ? add_target(facts, piece.fields[0]) : NULL;
        if (entry) {
            mentions = arena_grow(facts->arena, mentions, &capacity, count + 1, sizeof *mentions);
            mentions[count++] = (struct mention){entry, .hole = piece.start};
        }
        if (piece.kind == BODY_EMBED && *piece.fields[0] &&
            is_new(&facts->seen_embeds, piece.fields[0])) {
            string_list_add(&facts->embeds, piece.fields[0]);
        } else if (piece.kind == BODY_TAG) {
            facts_add_tag(facts, piece.fields[0]);
        }
    }
    bool has_trusted = seen < value_length(stream);
    if (has_trusted) {
        add_trusted_targets(facts, stream);
    }
    if (count) {
        add_contexts(facts->arena, stream, mentions, count);
    }
}

void facts_write(struct facts *facts, struct value_writer *out) {
    if (facts->tags.count) {
        value_put_strings(out, "tags", &facts->tags);
    }
    if (facts->targets.count) {
        string_list_sort_unique(&facts->targets);
        value_begin_map(out, "links");
        for (size_t i = 0; i < facts->targets.count; i++) {
            const char *target = facts->targets.items[i];
            const char *context = map_get(&facts->contexts, target);
            value_put_string(out, target, context == &only_trusted ? NULL : context);
        }
        value_end(out);
    }
    if (facts->embeds.count) {
        value_put_strings(out, "embeds", &facts->embeds);
    }
}
