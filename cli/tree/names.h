/* Looking up the names of a scene's parts and objects, which must match exactly. */
#ifndef KNOTWORK_CLI_TREE_NAMES_H
#define KNOTWORK_CLI_TREE_NAMES_H

#include "cli/arguments/lists.h"

#include <knotwork/scene.h>

/* The part of this name, or else the one that the first object of this name places, or NULL. */
const kw_scene *find_part(kw_scene *scene, const char *name);

/* If one is unknown, `error` names it, with the nearest that the scene has. */
bool has_all_names(kw_scene *scene, const name_list *names, const char *file, kw_error *error);

#endif
