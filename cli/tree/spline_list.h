/* A scene's splines in world coordinates, under the numbers that kw_place.index gives them. A scene
 * with no parts serves as it is, and any other is copied. */
#ifndef KNOTWORK_CLI_TREE_SPLINE_LIST_H
#define KNOTWORK_CLI_TREE_SPLINE_LIST_H

#include "cli/tree/tree.h"

typedef struct spline_list {
    const kw_scene *tree;    /* the scene, which must outlast the list */
    const kw_scene *splines; /* flat, with the hidden ones too */
    kw_scene *copy;          /* `splines`, if that is not `tree` */
} spline_list;

/* Close the list even if this fails. */
outcome spline_list_open(const kw_scene *scene, spline_list *list);
void spline_list_close(spline_list *list);

bool is_hidden(const spline_list *list, kw_spline_kind kind, size_t number);

#endif
