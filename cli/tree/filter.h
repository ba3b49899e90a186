/* Choosing from a scene's tree by name. A name stands for the objects that have it, and for every
 * object that places a part that has it. */
#ifndef KNOTWORK_CLI_TREE_FILTER_H
#define KNOTWORK_CLI_TREE_FILTER_H

#include "cli/arguments/lists.h"

#include <knotwork/scene.h>

typedef struct tree_filter {
    name_list parts;  /* --part: all else goes */
    name_list hidden; /* --hide: these go, even from under --part */
    bool alone;       /* --alone: the one part becomes the scene */
} tree_filter;

static inline bool filters_tree(const tree_filter *filter) {
    return filter->parts.count + filter->hidden.count > 0 || filter->alone;
}

/* Removes what was not chosen, and then the parts that nothing places. It may replace the scene,
 * which after a failure is fit only to be destroyed. It prints nothing, so that the viewer can show
 * the message, which starts with `file`. */
kw_status filter_tree(const tree_filter *filter, const char *file, kw_scene **scene,
                      kw_error *error);

#endif
