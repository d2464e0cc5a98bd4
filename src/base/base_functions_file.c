/* The functions for files, links and images. */
#include "base/base_functions.h"

#include "eval/compare.h"
#include "eval/plan.h"
#include "util/path.h"
#include "util/text.h"

static struct datum make_file(const struct function_call *call) {
    struct datum value = call->count ? call->arguments[0] : call->receiver;
    return datum_text(DATUM_FILE, datum_listed_source(call->run, value));
}

static struct datum to_link(struct run *run, struct datum value) {
    if (datum_is_empty(value)) {
        return DATUM_NOTHING;
    }
    if (datum_is_file(value)) {
        return datum_link_to(run, value.text);
    }
    if (value.type == DATUM_LINK || value.type == DATUM_IMAGE) {
        value.type = DATUM_LINK;
        return value;
    }
    value = datum_as_link(run, run->home, value);
    return value.type == DATUM_LINK ? value : datum_link(run, run->home, datum_to_text(run, value));
}

static struct datum with_label(struct run *run, struct datum link, struct datum label) {
    if (link.type == DATUM_NULL || datum_is_empty(label)) {
        return link;
    }
    struct datum_link *copy = run_allocate(run, 1, sizeof *copy);
    *copy = *link.link;
    copy->label = datum_to_text(run, label);
    copy->label_is_icon = label.type == DATUM_ICON;
    link.link = copy;
    link.weight += datum_text(DATUM_STRING, copy->label).weight;
    return link;
}

static struct datum make_link(const struct function_call *call) {
    return with_label(call->run, to_link(call->run, call->arguments[0]), call->arguments[1]);
}

static struct datum as_link(const struct function_call *call) {
    return with_label(call->run, to_link(call->run, call->receiver), call->arguments[0]);
}

static struct datum make_image(const struct function_call *call) {
    struct datum image = to_link(call->run, call->arguments[0]);
    image.type = image.type == DATUM_NULL ? DATUM_NULL : DATUM_IMAGE;
    return image;
}

static struct datum has_link(const struct function_call *call) {
    struct run *run = call->run;
    const char *source = datum_source(run, call->receiver);
    struct datum wanted = call->arguments[0];
    wanted = datum_is_file(wanted) ? wanted : to_link(run, wanted);
    if (!source || wanted.type == DATUM_NULL) {
        return datum_boolean(false);
    }
    /* One list of backlinks answers for every row, whatever else the rows link to. */
    const char *target = datum_source(run, wanted);
    if (target && source == run->source) {
        return datum_boolean(
            value_sorted_has(run_read(run, HOST_FACET_BACKLINKS, target, ""), source));
    }
    const struct value *links = run_read(run, HOST_FACET_LINKS, source, "");
    for (size_t i = 0; i < value_count(links) && run_spend(run, 1); i++) {
        const char *linked = value_string(value_at(links, i));
        if (target ? linked && text_equal(linked, target)
                   : compare_equal(run, datum_known_link(run, value_key_at(links, i), linked),
                                   wanted)) {
            return datum_boolean(true);
        }
    }
    return datum_boolean(false);
}

static struct datum has_property(const struct function_call *call) {
    const struct value *names =
        run_read(call->run, HOST_FACET_PROPERTY_NAMES, call->receiver.text, "");
    const char *name = run_fold(call->run, call->arguments[0].text);
    return datum_boolean(*name && value_sorted_has(names, name));
}

static bool is_tagged(const struct function_call *call, struct datum wanted) {
    struct run *run = call->run;
    const char *name = run_fold(run, datum_to_text(run, wanted));
    name += *name == '#';
    const struct value *tags = run_read(run, HOST_FACET_TAGS, call->receiver.text, "");
    for (size_t i = 0; *name && i < value_count(tags) && run_spend(run, 4); i++) {
        if (path_inside(name, run_fold(run, value_text_at(tags, i)))) {
            return true;
        }
    }
    return false;
}

static struct datum has_tag(const struct function_call *call) {
    return base_functions_contains(call, is_tagged);
}

static struct datum in_folder(const struct function_call *call) {
    const char *folder = plan_folder_name(call->run, call->count ? call->arguments[0].text : "");
    const char *rest = path_inside(folder, run_compose(call->run, call->receiver.text));
    return datum_boolean(rest && *rest);
}

const struct function base_functions_file[] = {
    {"file", 0, "a", .call = make_file},
    {"link", 0, "a|a", .call = make_link},
    {"image", 0, "a", .call = make_image},
    {"asFile", FUNCTION_ON_TEXT | FUNCTION_ON_FILE, "", .call = make_file},
    {"linksTo", FUNCTION_ON(DATUM_LINK), "a", .call = has_link},
    {"asLink", FUNCTION_ON_FILE, "|a", .call = as_link},
    {"hasLink", FUNCTION_ON_FILE, "a", .call = has_link},
    {"hasProperty", FUNCTION_ON_FILE, "s", .call = has_property},
    {"hasTag", FUNCTION_ON_FILE, "a*", .call = has_tag},
    {"inFolder", FUNCTION_ON_FILE, "|s", .call = in_folder},
    {0},
};
