/* Parsing a scene file, and its top level. */
#include "io/json/display.h"
#include "io/json/json.h"
#include "io/json/scan.h"
#include "io/json/values.h"
#include "io/system/system.h"
#include "io/text/ascii.h"
#include "io/text/decode.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

typedef struct parsing {
    const char *bytes;
    size_t size;
    json_t *root;
    json_error_t fault;
    bool ran_out; /* of memory: jansson calls a string that it cannot copy broken */
} parsing;

static void run_jansson(void *user) {
    parsing *job = user;
    errno = 0;
    /* As integers, -0 would lose its sign and 1e20 written out would overflow. */
    job->root = json_loadb(job->bytes, job->size, JSON_DECODE_INT_AS_REAL | JSON_REJECT_DUPLICATES,
                           &job->fault);
    job->ran_out = errno == ENOMEM;
}

static kw_status parse_utf8(const char *bytes, size_t size, json_t **root, kw_error *error) {
    /* Old tools pad a file with zeros, or end it with Ctrl-Z. */
    while (size > 0 &&
           (!bytes[size - 1] || bytes[size - 1] == '\x1a' || kwi_is_space(bytes[size - 1]))) {
        size--;
    }
    parsing job = {.bytes = bytes, .size = size};
    /* jansson reads numbers with strtod, and copes with only some locales' decimal points. */
    const bool ran_out = !kwi_system_in_c_locale(run_jansson, &job) || job.ran_out;
    const json_error_t fault = job.fault;
    *root = job.root;
    if (*root) {
        return KW_OK;
    }
    if (ran_out || !fault.text[0] || json_error_code(&fault) == json_error_out_of_memory) {
        return KWI_NO_MEMORY(error);
    }
    if (json_error_code(&fault) == json_error_stack_overflow) {
        return KWI_FAIL(error, KW_ERROR_LIMIT,
                        "line %d, column %d: the JSON is nested past the limit of %d deep",
                        fault.line, fault.column, KW_MAX_JSON_DEPTH);
    }
    /* jansson's own words for these name one of its flags, and a NUL. */
    if (json_error_code(&fault) == json_error_null_character ||
        json_error_code(&fault) == json_error_null_byte_in_key) {
        return KWI_FAIL(error, KW_ERROR_FORMAT,
                        "line %d, column %d: a string has \\u0000, which no name or key may hold",
                        fault.line, fault.column);
    }
    const bool cut = json_error_code(&fault) == json_error_premature_end_of_input;
    return KWI_FAIL(error, KW_ERROR_FORMAT, "line %d, column %d: broken JSON: %s%s", fault.line,
                    fault.column, fault.text, cut ? "; the file is truncated" : "");
}

static kw_status parse(const kwi_reader *reader, json_t **root) {
    if (reader->is_utf8 || kwi_is_utf8(reader->bytes, reader->size)) {
        return parse_utf8(reader->bytes, reader->size, root, reader->error);
    }
    kwi_buffer text = {0};
    kw_status status = kwi_decode(reader->bytes, reader->size, "CP1252", &text, reader->error);
    if (status == KW_OK) {
        status = parse_utf8(text.bytes, text.size, root, reader->error);
    }
    if (status == KW_OK) {
        kwi_warn(reader, "the text is not UTF-8, and is read as Windows-1252");
    } else if (status == KW_ERROR_FORMAT) {
        kwi_error_prefix(reader->error, "the text is not UTF-8, and fails as Windows-1252");
    }
    kwi_buffer_free(&text);
    return status;
}

/* A file that does not give its version has the latest. */
static kw_status read_version(const kwi_node *root, int *number) {
    const kwi_node version = kwi_member(root, "knotwork");
    if (!version.value && !kwi_member(root, "curves").value &&
        !kwi_member(root, "surfaces").value && !kwi_member(root, "parts").value &&
        !kwi_member(root, "fills").value) {
        return KWI_NODE_FAIL(
            root, "this JSON is not a scene, which starts as {\"knotwork\": 1, \"curves\": [...");
    }
    if (version.value && !json_is_number(version.value)) {
        return KWI_EXPECTED(&version, "a version number");
    }
    *number = KWI_SCENE_VERSION;
    if (kwi_get_whole(&version, 1, KWI_SCENE_VERSION, number) != KW_OK) {
        return KWI_NODE_FAIL(root,
                             "the scene has version %s, and this release reads versions 1 to %d",
                             kwi_describe_node(&version).text, KWI_SCENE_VERSION);
    }
    return KW_OK;
}

/* Version 1 had no use for the later keys, so a file of that version may mean anything by them. */
static kw_status check_keys(const kwi_node *root, int version) {
    static const char *const keys[] = {
        "parts",    "fills", "objects", "sections", "lighting", "paper", /* from version 2 */
        "knotwork", "units", "view",    "curves",   "surfaces", NULL};
    const size_t later_keys = 6;
    const kw_status status = kwi_expect_object(root, version == 1 ? keys + later_keys : keys);
    for (size_t i = 0; version == 1 && status == KW_OK && i < later_keys; i++) {
        if (kwi_member(root, keys[i]).value) {
            kwi_warn(root->document->reader, "to be read, \"%s\" needs \"knotwork\": 2", keys[i]);
        }
    }
    return status;
}

kw_status kwi_json_read_each(const kwi_node *node, const char *key, kwi_json_entry_fn *read,
                             kw_scene *holder) {
    const kwi_node list = kwi_member(node, key);
    KWI_TRY(kwi_expect_list(&list));
    for (size_t i = 0; i < json_array_size(list.value); i++) {
        const kwi_node item = kwi_item(&list, i);
        KWI_TRY(read(&item, holder));
    }
    return KW_OK;
}

/* Only the whole text gives a fault its line and column. */
static kw_status explain_broken_text(const kwi_reader *reader) {
    json_t *whole = NULL;
    KWI_TRY(parse(reader, &whole));
    json_decref(whole);
    return KWI_NO_MEMORY(reader->error); /* the text is sound, so nothing else can have failed */
}

static kw_status read_unparsed_curves(const kwi_node *root) {
    const kwi_document *document = root->document;
    const kwi_node list = kwi_member(root, "curves");
    const char *end = document->curves_end, *at = kwi_json_skip_space(document->curves, end);
    for (size_t i = 0; at < end; i++) {
        const char *after = kwi_json_skip(at, end), *comma = kwi_json_skip_space(after, end);
        const char *next = comma < end ? kwi_json_skip_space(comma + 1, end) : end;
        kwi_node item = kwi_item(&list, i);
        if ((comma < end && (*comma != ',' || next == end)) ||
            parse_utf8(at, (size_t)(after - at), &item.value, NULL) != KW_OK) {
            return explain_broken_text(document->reader);
        }
        const kw_status status = kwi_json_read_curve(&item, document->reader->scene);
        json_decref(item.value);
        KWI_TRY(status);
        at = next;
    }
    return KW_OK;
}

static kw_status read_root(const kwi_node *root) {
    kw_scene *scene = root->document->reader->scene;
    int version = 0;
    KWI_TRY(read_version(root, &version));
    root->document->version = version;
    /* Only here: another program's JSON may well have keys that knotwork has not heard of. */
    root->document->refuses_unknown_keys = root->document->reader->options.strict;
    KWI_TRY(check_keys(root, version));
    KWI_TRY(version >= 2 ? kwi_json_read_display(root) : KW_OK);
    kw_scene_settings settings = KW_SCENE_SETTINGS_INIT;
    const kwi_node units = kwi_member(root, "units"), view = kwi_member(root, "view");
    KWI_TRY(kwi_get_text(&units, &settings.units));
    if (view.value) {
        KWI_TRY(kwi_json_read_view(&view, &settings));
    }
    const kwi_node paper = kwi_member(root, "paper");
    KWI_TRY(version >= 2 && paper.value ? kwi_json_read_paper(&paper, &settings) : KW_OK);
    KWI_TRY(kw_scene_set_settings(scene, &settings, kwi_node_error(root)));
    KWI_TRY(kwi_layer_choice_start(&root->document->layers, root->document->reader));
    KWI_TRY(root->document->curves
                ? read_unparsed_curves(root)
                : kwi_json_read_each(root, "curves", kwi_json_read_curve, scene));
    KWI_TRY(kwi_json_read_each(root, "surfaces", kwi_json_read_surface, scene));
    KWI_TRY(version >= 2 ? kwi_json_read_each(root, "fills", kwi_json_read_fill, scene) : KW_OK);
    KWI_TRY(version >= 2 ? kwi_json_read_parts(root) : KW_OK);
    return kwi_layer_choice_check(&root->document->layers, "scene");
}

/* Takes the tree over. */
static kw_status read_tree(kwi_document document, json_t *tree,
                           kw_status (*read)(const kwi_node *)) {
    const kwi_node root = {.value = tree, .document = &document};
    document.unknown_keys = json_object();
    const kw_status status =
        document.unknown_keys ? read(&root) : KWI_NO_MEMORY(document.reader->error);
    kwi_layer_choice_free(&document.layers);
    KWI_RELEASE(document.left_out);
    json_decref(document.unknown_keys);
    json_decref(tree);
    return status;
}

kw_status kwi_json_read_document(kwi_reader *reader, kw_status (*read)(const kwi_node *)) {
    json_t *tree = NULL;
    KWI_TRY(parse(reader, &tree));
    return read_tree((kwi_document){.reader = reader}, tree, read);
}

/* Sets the document's `curves`, if the text has such a list and only objects are in it. */
static bool find_curves(kwi_document *document) {
    const char *at = document->reader->bytes, *end = at + document->reader->size;
    long depth = 0;
    bool found = false;
    while (!found && (at = kwi_json_next_key(at, end, &depth)) < end) {
        found = kwi_json_is_key(at, end, "\"curves\"");
        at = kwi_json_skip_space(kwi_json_skip(at, end), end);
    }
    at = found ? kwi_json_skip_space(at + 1, end) : end;
    if (at == end || *at != '[') {
        return false;
    }
    document->curves = ++at;
    while ((at = kwi_json_skip_space(at, end)) < end && (*at == '{' || *at == ',')) {
        at = kwi_json_skip(at, end);
    }
    document->curves_end = at;
    return at < end && *at == ']';
}

/* The tree of all but the curves, or NULL. */
static json_t *parse_around_curves(const kwi_document *document) {
    const kwi_reader *reader = document->reader;
    const size_t head = (size_t)(document->curves - reader->bytes);
    const size_t tail = (size_t)(reader->bytes + reader->size - document->curves_end);
    char *text = malloc(head + tail);
    json_t *tree = NULL;
    if (text) {
        memcpy(text, reader->bytes, head);
        memcpy(text + head, document->curves_end, tail);
        (void)parse_utf8(text, head + tail, &tree, NULL);
    }
    free(text);
    return tree;
}

/* jansson's tree is ten times the size of its text, so the curves are parsed one at a time. Text
 * that is out of the ordinary is parsed whole, which also finds what is wrong with it. */
kw_status kwi_json_read(kwi_reader *reader) {
    kwi_document document = {.reader = reader};
    const bool is_streamed =
        (reader->is_utf8 || kwi_is_utf8(reader->bytes, reader->size)) && find_curves(&document);
    json_t *tree = is_streamed ? parse_around_curves(&document) : NULL;
    return tree ? read_tree(document, tree, read_root) : kwi_json_read_document(reader, read_root);
}
