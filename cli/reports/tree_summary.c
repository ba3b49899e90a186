/* A JSON object serves here as a set or a map of strings that keeps their order. */
#include "cli/reports/tree_summary.h"

#include <knotwork/fills.h>

#include <string.h>

enum {
    LISTED = 3,      /* a longer list of names or colours shows two, and its last */
    LINE_SIZE = 1024 /* holds two such lists, of names cut to 100 bytes */
};

static bool add_color(json_t *set, kw_color color) {
    char text[sizeof "#rrggbbaa"];
    snprintf(text, sizeof text, "#%02x%02x%02x%02x", color.r, color.g, color.b, color.a);
    text[color.a == 255 ? strlen("#rrggbb") : sizeof text - 1] = '\0';
    return json_object_set_new(set, text, json_true()) == 0;
}

static json_t *keys_json(json_t *set) {
    json_t *list = set ? json_array() : NULL;
    for (void *at = json_object_iter(set); at; at = json_object_iter_next(set, at)) {
        list = append_json(list, text_json(json_object_iter_key(at)));
    }
    return list;
}

static bool add_to_group(json_t *groups, const kw_object *object) {
    const char *part = kw_part_name(object->part);
    if (!json_object_get(groups, part)) {
        json_object_set_new(groups, part,
                            json_pack("{ss si si s{} s{}}", "part", part, "count", 0, "hidden", 0,
                                      "names", "colors"));
    }
    json_t *group = json_object_get(groups, part);
    add_to_count(group, "count", 1);
    add_to_count(group, "hidden", object->hidden);
    return group &&
           (!object->name ||
            json_object_set_new(json_object_get(group, "names"), object->name, json_true()) == 0) &&
           (!object->has_color || add_color(json_object_get(group, "colors"), object->color));
}

json_t *object_groups_json(const kw_scene *holder) {
    json_t *groups = json_object(), *list = json_array();
    bool whole = true;
    for (size_t i = 0; whole && i < kw_scene_object_count(holder); i++) {
        const kw_object object = object_at(holder, i);
        whole = add_to_group(groups, &object);
    }
    for (void *at = json_object_iter(groups); whole && at; at = json_object_iter_next(groups, at)) {
        json_t *group = json_object_iter_value(at);
        whole =
            json_object_set_new(group, "names", keys_json(json_object_get(group, "names"))) == 0 &&
            json_object_set_new(group, "colors", keys_json(json_object_get(group, "colors"))) ==
                0 &&
            json_array_append(list, group) == 0;
    }
    json_decref(groups);
    if (!whole) {
        json_decref(list);
    }
    return whole ? list : NULL;
}

/* Of the part's surfaces, or of its curves if it has none. */
static json_t *own_colors_json(const kw_scene *part) {
    json_t *set = json_object();
    bool whole = true;
    for (size_t i = 0; i < kw_scene_surface_count(part); i++) {
        kw_surface_style style = KW_SURFACE_STYLE_INIT;
        kw_scene_surface_style(part, i, &style);
        whole &= !style.has_color || add_color(set, style.color);
    }
    for (size_t i = 0; kw_scene_surface_count(part) == 0 && i < kw_scene_curve_count(part); i++) {
        kw_curve_style style = KW_CURVE_STYLE_INIT;
        kw_scene_curve_style(part, i, &style);
        whole &= !style.has_color || add_color(set, style.color);
    }
    json_t *list = whole ? keys_json(set) : NULL;
    json_decref(set);
    return list;
}

json_t *parts_json(const kw_scene *scene, const usage_table *usage) {
    json_t *list = json_array();
    for (size_t i = 0; list && i < kw_scene_part_count(scene); i++) {
        const kw_scene *part = kw_scene_part(scene, i);
        const json_member members[] = {
            {"name", text_json(kw_part_name(part))},
            {"curves", count_json(kw_scene_curve_count(part))},
            {"surfaces", count_json(kw_scene_surface_count(part))},
            {"fills", count_json(kw_scene_fill_count(part))},
            {"colors", own_colors_json(part)},
            {"placements", count_json(usage_of(usage, part)->placements)},
            {"objects", object_groups_json(part)},
            {0},
        };
        list = append_json(list, object_json(members));
    }
    return list;
}

typedef struct line {
    char text[LINE_SIZE];
} line;

static void extend(line *out, const char *before, const char *text, const char *after) {
    const size_t used = strlen(out->text);
    snprintf(out->text + used, LINE_SIZE - used, "%s%.100s%s", before, text, after);
}

static void extend_by_count(line *out, const json_t *owner, const char *key, const char *noun,
                            bool has_plural) {
    const size_t count = count_at(owner, key);
    char text[64];
    snprintf(text, sizeof text, "%zu %s", count, noun);
    if (count > 0) {
        extend(out, *out->text ? ", " : "", text, has_plural ? plural(count) : "");
    }
}

static void extend_by_list(line *out, const char *lead, const json_t *list, const char *quote) {
    const size_t count = json_array_size(list);
    for (size_t i = 0; i < count && i < LISTED; i++) {
        const bool skips = i == LISTED - 1 && count > LISTED;
        extend(out, i == 0 ? lead : skips ? " ... " : ", ", "", "");
        extend(out, quote, json_string_value(json_array_get(list, skips ? count - 1 : i)), quote);
    }
}

typedef struct tree_printer {
    json_t *parts;     /* by name */
    json_t *unprinted; /* those whose contents are not yet printed, by name */
    bool in_full;
    const char *label; /* of the next row */
} tree_printer;

static void print_whole_list(const tree_printer *out, int indent, const json_t *list) {
    for (size_t i = 0; out->in_full && json_array_size(list) > LISTED && i < json_array_size(list);
         i++) {
        print_row("", "%*s- %s", indent, "", json_string_value(json_array_get(list, i)));
    }
}

/* A part's contents are printed once, since copies of copies grow exponentially. */
static void print_groups(tree_printer *out, const json_t *groups, int indent) {
    for (size_t i = 0; i < json_array_size(groups); i++) {
        const json_t *group = json_array_get(groups, i), *names = json_object_get(group, "names");
        const char *name = json_string_value(json_object_get(group, "part"));
        const json_t *part = json_object_get(out->parts, name);
        const json_t *inner = json_object_get(part, "objects");
        const json_t *colors = json_object_get(group, "colors");
        colors = json_array_size(colors) ? colors : json_object_get(part, "colors");
        const bool is_first = json_object_del(out->unprinted, name) == 0;

        line facts = {""}, instances = {""};
        extend_by_count(&facts, part, "surfaces", "surface", true);
        extend_by_count(&facts, part, "curves", "curve", true);
        extend_by_count(&facts, part, "fills", "fill", true);
        extend_by_list(&facts, *facts.text ? ", " : "", colors, "");
        extend_by_count(&facts, group, "hidden", "hidden", false);
        if (!is_first && json_array_size(inner) > 0) {
            extend(&facts, *facts.text ? ", " : "", "contents as above", "");
        }
        extend_by_list(&instances, " as ", names, "\"");
        print_row(out->label, "%*s%zu x %s%s%s%s", indent, "", count_at(group, "count"), name,
                  instances.text, *facts.text ? ": " : "", facts.text);
        out->label = "";
        print_whole_list(out, indent + 2, names);
        print_whole_list(out, indent + 2, colors);
        if (is_first) {
            print_groups(out, inner, indent + 2);
        }
    }
}

outcome print_tree(const kw_scene *scene, const usage_table *usage, bool in_full) {
    if (kw_scene_part_count(scene) == 0) {
        return DONE;
    }
    json_t *groups = object_groups_json(scene), *parts = parts_json(scene, usage);
    tree_printer out = {json_object(), json_object(), in_full, "tree"};
    bool whole = groups && parts;
    size_t placements = 0;
    for (size_t i = 0; i < json_array_size(parts); i++) {
        json_t *part = json_array_get(parts, i);
        const char *name = json_string_value(json_object_get(part, "name"));
        placements += count_at(part, "placements");
        whole &= json_object_set(out.parts, name, part) == 0 &&
                 json_object_set(out.unprinted, name, part) == 0;
    }
    if (whole) {
        print_row("parts", "%zu, placed %zu time%s", json_array_size(parts), placements,
                  plural(placements));
        print_groups(&out, groups, 0);
        out.label = "never placed";
        for (void *at = json_object_iter(out.unprinted); at;
             at = json_object_iter_next(out.unprinted, at), out.label = "") {
            print_row(out.label, "%s", json_object_iter_key(at));
        }
    }
    json_decref(out.parts);
    json_decref(out.unprinted);
    json_decref(parts);
    json_decref(groups);
    return whole ? DONE : NO_MEMORY();
}

void print_object_row(const spline_list *list, kw_spline_kind kind, size_t number) {
    char path[OBJECT_PATH_SIZE];
    format_object_path(list->tree, kind, number, path);
    if (*path) {
        print_row("object", "%s%s", path, is_hidden(list, kind, number) ? " (hidden)" : "");
    }
}

json_t *with_object_json(json_t *details, const spline_list *list, kw_spline_kind kind,
                         size_t number) {
    char path[OBJECT_PATH_SIZE];
    format_object_path(list->tree, kind, number, path);
    if (json_object_set_new(details, "object", text_json(*path ? path : NULL)) != 0 ||
        json_object_set_new(details, "visible", json_boolean(!is_hidden(list, kind, number))) !=
            0) {
        json_decref(details);
        return NULL;
    }
    return details;
}
