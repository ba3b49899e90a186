/* Reading a scene's tree of parts and objects. A holder is what has splines and objects of its own:
 * the scene, or one of its parts. */
#ifndef KNOTWORK_CLI_TREE_TREE_H
#define KNOTWORK_CLI_TREE_TREE_H

#include "cli/messages.h"

#include <knotwork/objects.h>

/* Holder 0 is the scene, and its parts follow in order. */
size_t holder_count(const kw_scene *scene);
const kw_scene *holder_at(const kw_scene *scene, size_t index);
kw_scene *mutable_holder_at(kw_scene *scene, size_t index);

size_t own_spline_count(const kw_scene *holder, kw_spline_kind kind);
void remove_own_splines(kw_scene *holder, kw_spline_kind kind);
kw_object object_at(const kw_scene *holder, size_t index);

/* Adds a part named `wanted`, with a number after that if it is taken. */
kw_status add_part_named_like(kw_scene *scene, const char *wanted, kw_scene **part,
                              kw_error *error);

/* Whether the scene has a spline or a fill that is not hidden. */
bool has_visible_spline(const kw_scene *scene);

/* The placement that has the spline of this number. Its `part` is NULL if there is none. */
kw_placement placement_of(const kw_scene *scene, kw_spline_kind kind, size_t number);

enum {
    OBJECT_PATH_SIZE = 1024 /* a longer path loses its outer names */
};

/* The objects that lead to that spline, as in "left / screw#4". One with no name goes by its part's
 * name and its index in its holder. Empty for the scene's own splines. */
void format_object_path(const kw_scene *scene, kw_spline_kind kind, size_t number,
                        char text[OBJECT_PATH_SIZE]);

/* Replaces a scene that has parts by kw_scene_flatten of it. */
outcome flatten_in_place(kw_scene **scene);

#endif
