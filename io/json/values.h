/* Typed values out of a parsed scene file, with errors that give the JSON path. */
#ifndef KNOTWORK_IO_JSON_VALUES_H
#define KNOTWORK_IO_JSON_VALUES_H

#include "io/layers.h"
#include "io/reader.h"
#include "io/trim_loop.h"

#include <jansson.h>

/* A value, and the way to it from the root. */
typedef struct kwi_node {
    json_t *value; /* NULL if it is absent or null */
    const struct kwi_node *parent;
    const char *key; /* NULL for an item of a list */
    size_t index;
    struct kwi_document *document;
} kwi_node;

/* What all the nodes of one file share. */
typedef struct kwi_document {
    kwi_reader *reader;
    json_t *unknown_keys;            /* the set of those already reported */
    const char *curves, *curves_end; /* the inside of that list, if the tree leaves it out */
    kwi_layer_choice layers;
    int version;                  /* of a scene file */
    KWI_ARRAY(uint64_t) left_out; /* the curves and fills of other layers, which "before" counts */
    bool refuses_unknown_keys;
    bool warned_of_colors; /* that seem to run to 255 */
} kwi_document;

kwi_node kwi_member(const kwi_node *object, const char *key);
kwi_node kwi_item(const kwi_node *list, size_t index);

/* Such as "curves[2].points[0]". */
typedef struct kwi_path {
    char text[128];
} kwi_path;
kwi_path kwi_path_of(const kwi_node *node);

static inline kw_error *kwi_node_error(const kwi_node *node) {
    return node->document->reader->error;
}

/* Passes `status` on, and if it is a failure puts the node's path before the message. */
static inline kw_status kwi_at_node(const kwi_node *node, kw_status status) {
    if (status != KW_OK && node->parent) {
        kwi_error_prefix(kwi_node_error(node), "%s", kwi_path_of(node).text);
    }
    return status;
}

#define KWI_NODE_FAIL(node, ...)                                                                   \
    kwi_at_node(node, KWI_FAIL(kwi_node_error(node), KW_ERROR_FORMAT, __VA_ARGS__))

/* Fails as "expected WANTED, not what is there". */
#define KWI_EXPECTED(node, wanted)                                                                 \
    KWI_NODE_FAIL(node, "expected %s, not %s", wanted, kwi_describe_node(node).text)
kwi_path kwi_describe_node(const kwi_node *node);

/* Requires an object, and reports its keys that are not in `known`, which ends with NULL. */
kw_status kwi_expect_object(const kwi_node *node, const char *const *known);

/* Requires a list, unless the node is absent. */
static inline kw_status kwi_expect_list(const kwi_node *node) {
    return !node->value || json_is_array(node->value) ? KW_OK : KWI_EXPECTED(node, "a list");
}

/* These leave the result alone if the node is absent. */
kw_status kwi_get_flag(const kwi_node *node, bool *flag);
kw_status kwi_get_text(const kwi_node *node, const char **text);
kw_status kwi_get_color(const kwi_node *node, kw_color *color);
kw_status kwi_get_number(const kwi_node *node, double *number);
kw_status kwi_get_positive(const kwi_node *node, double *number);
kw_status kwi_get_whole(const kwi_node *node, int least, int most, int *number);

/* A list of `least` to `most` numbers, which must be there. */
kw_status kwi_get_numbers(const kwi_node *node, size_t least, size_t most, double *numbers);

/* Parses the text, and hands its root to `read`. */
kw_status kwi_json_read_document(kwi_reader *reader, kw_status (*read)(const kwi_node *));

/* The entries of a scene file. `holder` is the scene or the part that gets them. */
typedef kw_status kwi_json_entry_fn(const kwi_node *node, kw_scene *holder);
kwi_json_entry_fn kwi_json_read_curve, kwi_json_read_surface, kwi_json_read_fill;
kw_status kwi_json_read_each(const kwi_node *node, const char *key, kwi_json_entry_fn *read,
                             kw_scene *holder);
kw_status kwi_json_make_curve(const kwi_node *node, kw_curve **curve); /* its shape only */
kw_status kwi_json_read_parts(const kwi_node *root);                   /* and all objects */
kw_status kwi_json_read_paper(const kwi_node *node, kw_scene_settings *settings);
kw_status kwi_json_read_view(const kwi_node *node, kw_scene_settings *settings);
kw_status kwi_json_read_bare_curves(const kwi_node *list, kwi_trim_loop *curves); /* appends */
kw_status kwi_json_read_dash(const kwi_node *node, double lengths[KW_MAX_DASH_LENGTHS],
                             size_t *count);

/* The first notes that an entry is not loaded. The second reads a number that counts the file's
 * curves or fills, and gives one that counts the holder's. */
kw_status kwi_json_leave_out(const kwi_node *node, const kw_scene *holder, kw_spline_kind kind);
kw_status kwi_json_read_before(const kwi_node *node, const kw_scene *holder, kw_spline_kind kind,
                               size_t *before);

#endif
