#include "note/link.h"

#include "note/body.h"
#include "note/comment.h"
#include "util/escape.h"
#include "util/lanes.h"
#include "util/memory.h"
#include "util/path.h"
#include "util/signs.h"
#include "util/text.h"

#include <limits.h>
#include <stdlib.h>

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define YOUTUBE_FRAME "www.youtube-nocookie.com/embed/"

enum {
    SIZE_DIGITS = 5,
};

const char *link_wikilink_end(const char *at) {
    if (at[0] != '[' || at[1] != '[' || (at[2] == '[' && at[3] == '[')) {
        return NULL;
    }
    long open = 0;
    for (const char *end = at + 2; *(end += strcspn(end, "[]%<\n")) && *end != '\n'; end++) {
        if ((end[0] == '[' && end[1] == '[') || comment_has_mark_at(end)) {
            break;
        }
        bool closes = end[0] == ']' && end[1] == ']';
        if (closes && open > 0 && at[2] == '[') {
            break; /* "[[[a]]]" is a link in brackets */
        }
        if (closes && !(open > 0 && end[2] == ']')) {
            return at + 2 + signs_span(at + 2, " \t") == end ? NULL : end + 2;
        }
        open += (*end == '[') - (*end == ']');
    }
    return NULL;
}

static char *trim(char *text) {
    text += signs_span(text, " \t");
    for (size_t length = strlen(text); length && signs_have(" \t", text[length - 1]); length--) {
        text[length - 1] = '\0';
    }
    return text;
}

/* Ends `text` at the first `separator`, and returns what followed it. */
static char *split(char *text, char separator) {
    char *rest = strchrnul(text, separator);
    if (*rest) {
        *rest++ = '\0';
    }
    return rest;
}

struct link link_parse_wikilink(struct arena *arena, const char *inside) {
    char *target = arena_string(arena, inside);
    char *kept = strchrnul(target, '\\');
    for (const char *at = kept; *at; at++) {
        if (at[0] != '\\' || at[1] != '|') {
            *kept++ = *at;
        }
    }
    *kept = '\0';
    char *label = split(target, '|');
    char *fragment = split(target, '#');
    return (struct link){trim(target), trim(fragment), trim(label)};
}

static char *decode(struct arena *arena, const char *text) {
    struct buffer decoded = {.arena = arena};
    escape_decode_url(&decoded, text);
    return trim(decoded.data);
}

struct link link_parse_url(struct arena *arena, const char *url) {
    char *target = arena_string(arena, url);
    const char *fragment = split(target, '#');
    return (struct link){decode(arena, target), decode(arena, fragment), ""};
}

/* Browsers pass over white space and control characters in a scheme. */
static bool starts_loosely(const char *url, const char *prefix) {
    for (; *prefix && *url; url++) {
        if ((unsigned char)*url > ' ' && (*url | 32) != *prefix++) {
            return false;
        }
    }
    return !*prefix;
}

bool link_is_external(const char *url) {
    size_t scheme = 0;
    if (text_is_ascii_alphanumeric(*url) && !text_is_ascii_digit(*url)) {
        while (text_is_ascii_alphanumeric(url[scheme]) || url[scheme] == '+' ||
               url[scheme] == '.' || url[scheme] == '-') {
            scheme++;
        }
    }
    return (scheme && url[scheme] == ':') || text_starts_with(url, "//");
}

bool link_is_safe(const char *url) {
    return !starts_loosely(url, "javascript:") && !starts_loosely(url, "vbscript:") &&
           !starts_loosely(url, "data:");
}

bool link_is_safe_media(const char *url) {
    return link_is_safe(url) || starts_loosely(url, "data:image/") ||
           starts_loosely(url, "data:audio/") || starts_loosely(url, "data:video/");
}

enum link_media link_media_of(const char *path) {
    static const struct {
        const char *extension;
        enum link_media media;
    } formats[] = {
        {".png", LINK_IMAGE},  {".jpg", LINK_IMAGE},  {".jpeg", LINK_IMAGE}, {".gif", LINK_IMAGE},
        {".svg", LINK_IMAGE},  {".webp", LINK_IMAGE}, {".avif", LINK_IMAGE}, {".bmp", LINK_IMAGE},
        {".ico", LINK_IMAGE},  {".mp3", LINK_AUDIO},  {".m4a", LINK_AUDIO},  {".ogg", LINK_AUDIO},
        {".opus", LINK_AUDIO}, {".wav", LINK_AUDIO},  {".flac", LINK_AUDIO}, {".3gp", LINK_AUDIO},
        {".mp4", LINK_VIDEO},  {".webm", LINK_VIDEO}, {".mov", LINK_VIDEO},  {".mkv", LINK_VIDEO},
        {".ogv", LINK_VIDEO},  {".pdf", LINK_PDF},
    };
    const char *extension = path_extension(path);
    for (size_t i = 0; *extension && i < COUNT_OF(formats); i++) {
        if (strcasecmp(extension, formats[i].extension) == 0) {
            return formats[i].media;
        }
    }
    return LINK_NO_MEDIA;
}

struct link_size link_parse_size(struct arena *arena, const char *label) {
    char *text = arena_string(arena, label);
    char *bar = strrchr(text, '|');
    char *width = trim(bar ? bar + 1 : text);
    size_t digits = signs_span(width, DIGITS);
    const char *height = width + digits + (width[digits] == 'x');
    size_t height_digits = signs_span(height, DIGITS);
    if (!digits || digits > SIZE_DIGITS || height_digits > SIZE_DIGITS || height[height_digits]) {
        return (struct link_size){.text = label};
    }
    struct link_size size = {"", (unsigned)strtoul(width, NULL, 10),
                             (unsigned)strtoul(height, NULL, 10)};
    if (bar) {
        *bar = '\0';
        size.text = trim(text);
    }
    return size;
}

void link_write_size(struct buffer *out, struct link_size size) {
    if (size.width) {
        buffer_format(out, " width=\"%u\"", size.width);
    }
    /* Style sheets set `height: auto`, which would undo the author's shape. */
    if (size.width && size.height) {
        buffer_format(out, " height=\"%u\" style=\"aspect-ratio:%u/%u\"", size.height, size.width,
                      size.height);
    }
}

void link_write_attribute(struct buffer *out, const char *name, const char *value) {
    if (*value) {
        buffer_append_char(out, ' ');
        buffer_append_string(out, name);
        buffer_append_string(out, "=\"");
        escape_html(out, value);
        buffer_append_char(out, '"');
    }
}

void link_write_text(struct buffer *out, struct link link) {
    size_t start = out->length;
    escape_html(out, *link.label ? link.label : link.target);
    for (const char *part = *link.label ? "" : link.fragment; *(part += signs_span(part, "# "));) {
        size_t length = strcspn(part, "#");
        buffer_append_string(out, out->length > start ? " &gt; " : "");
        escape_html_bytes(out, part, length);
        part += length;
    }
}

void link_open_internal(struct buffer *stream, struct link link, const char *title) {
    buffer_append_string(stream, "<a");
    body_put(stream, BODY_LINK, link.target, link.fragment);
    link_write_attribute(stream, "title", title);
    buffer_append_char(stream, '>');
}

void link_write(struct buffer *stream, struct link link) {
    link_open_internal(stream, link, "");
    link_write_text(stream, link);
    buffer_append_string(stream, "</a>");
}

static inline lanes mark_unfit_for_url(lanes bytes) {
    return (bytes <= ' ') | (bytes == '"') | (bytes == '&') | (bytes == '<') | (bytes == '>') |
           ((bytes > 'Z') & (bytes < 'a') & (bytes != '_')) | ((bytes > 'z') & (bytes != '~'));
}

/* Percent-encodes what no URL may hold, and leaves the rest as the author wrote it. */
static void write_url(struct buffer *out, const char *name, const char *url) {
    buffer_append_string(out, name);
    buffer_append_string(out, "=\"");
    for (const char *end = url + strlen(url); *url;) {
        size_t plain = lanes_span(url, (size_t)(end - url), mark_unfit_for_url);
        buffer_append(out, url, plain);
        url += plain;
        if (*url == '&') {
            buffer_append_string(out, "&amp;");
        } else if (*url) {
            buffer_format(out, "%%%02X", (unsigned char)*url);
        }
        url += *url != '\0';
    }
    buffer_append_char(out, '"');
}

void link_open_external(struct buffer *out, const char *url, const char *title) {
    buffer_append_string(out, "<a class=\"external-link\"");
    if (link_is_safe(url)) {
        write_url(out, " href", url);
    }
    link_write_attribute(out, "title", title);
    buffer_append_char(out, '>');
}

void link_write_tag(struct buffer *stream, const char *name) {
    buffer_append_string(stream, "<a class=\"tag\"");
    body_put(stream, BODY_TAG, name);
    buffer_append_string(stream, ">#");
    escape_html(stream, name);
    buffer_append_string(stream, "</a>");
}

/* The URL from its host on, without a first label such as "www.". */
static const char *without_scheme(const char *url) {
    const char *slashes = signs_find(url, "//");
    url = slashes ? slashes + 2 : url;
    size_t label = strcspn(url, "./");
    return url[label] == '.' && text_is_among(url, label, "www m mobile music") ? url + label + 1
                                                                                : url;
}

static const char *query_parameter(const char *url, const char *name_and_sign) {
    for (const char *at = url; (at = strpbrk(at, "?&"));) {
        if (text_starts_with(++at, name_and_sign)) {
            return at + strlen(name_and_sign);
        }
    }
    return "";
}

static const char *youtube_id(const char *place) {
    static const char *const prefixes[] = {"youtu.be/", "youtube.com/embed/", "youtube.com/shorts/",
                                           "youtube.com/live/"};
    for (size_t i = 0; i < COUNT_OF(prefixes); i++) {
        if (text_starts_with(place, prefixes[i])) {
            return place + strlen(prefixes[i]);
        }
    }
    return text_starts_with(place, "youtube.com/watch?") ? query_parameter(place, "v=") : "";
}

static bool is_youtube(const char *place) {
    return text_starts_with(place, "youtube.com/") || text_starts_with(place, "youtu.be/");
}

static bool is_twitter(const char *place) {
    return text_starts_with(place, "twitter.com/") || text_starts_with(place, "x.com/");
}

static const char *tweet_id(const char *place) {
    const char *status = is_twitter(place) ? signs_find(place, "/status/") : NULL;
    return status ? status + strlen("/status/") : "";
}

static unsigned long start_seconds(const char *time) {
    unsigned long seconds = 0;
    for (char *unit; text_is_ascii_digit(*time); time = unit + (*unit == 'h' || *unit == 'm')) {
        unsigned long count = strtoul(time, &unit, 10);
        seconds += count * (*unit == 'h' ? 3600 : *unit == 'm' ? 60 : 1);
    }
    return seconds;
}

/* Returns false, having written nothing, for a page that its site offers no frame for. */
static bool write_frame_url(struct buffer *out, const char *place) {
    const char *video = youtube_id(place);
    const char *list = is_youtube(place) ? query_parameter(place, "list=") : "";
    int video_length = (int)signs_span(video, LETTERS DIGITS "-_");
    int list_length = (int)signs_span(list, LETTERS DIGITS "-_");
    int tweet_length = (int)signs_span(tweet_id(place), DIGITS);
    if (tweet_length) {
        buffer_format(out, "platform.twitter.com/embed/Tweet.html?id=%.*s", tweet_length,
                      tweet_id(place));
    } else if (video_length && !text_starts_with(video, "videoseries")) {
        unsigned long start = start_seconds(query_parameter(place, "t="));
        buffer_format(out, YOUTUBE_FRAME "%.*s", video_length, video);
        if (start) {
            buffer_format(out, "?start=%lu", start);
        }
    } else if (list_length) {
        buffer_format(out, YOUTUBE_FRAME "videoseries?list=%.*s", list_length, list);
    }
    return tweet_length || list_length || video_length;
}

/* Returns false, having written nothing, unless the URL is a page of YouTube's or of Twitter's. */
static bool write_frame(struct buffer *out, const char *url, struct link_size size) {
    const char *place = without_scheme(url);
    if (!is_youtube(place) && !is_twitter(place)) {
        return false;
    }
    size_t start = out->length;
    buffer_append_string(out, "<iframe class=\"external-embed\" src=\"https://");
    if (!write_frame_url(out, place)) {
        buffer_resize(out, start);
        link_open_external(out, url, "");
        escape_html(out, *size.text ? size.text : url);
        buffer_append_string(out, "</a>");
        return true;
    }
    buffer_append_char(out, '"');
    link_write_attribute(out, "title", *size.text ? size.text : url);
    link_write_size(out, size);
    buffer_append_string(out, " sandbox=\"" LINK_SANDBOX "\" allowfullscreen loading=\"lazy\">"
                              "</iframe>");
    return true;
}

void link_write_external_embed(struct buffer *out, const char *url, struct link_size size,
                               const char *title) {
    if (write_frame(out, url, size)) {
        return;
    }
    enum link_media media = link_media_of(url);
    const char *player = media == LINK_AUDIO ? "audio" : media == LINK_VIDEO ? "video" : NULL;
    buffer_append_char(out, '<');
    buffer_append_string(out, player ? player : "img");
    if (link_is_safe_media(url)) {
        write_url(out, " src", url);
    }
    link_write_attribute(out, "title", title);
    link_write_size(out, size);
    if (player) {
        buffer_format(out, " controls preload=\"none\"></%s>", player);
    } else {
        buffer_append_string(out, " alt=\"");
        escape_html(out, size.text);
        buffer_append_string(out, "\" loading=\"lazy\">");
    }
}
