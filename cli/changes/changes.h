/* The changes that `convert` makes to a scene's splines, in the order of their flags. */
#ifndef KNOTWORK_CLI_CHANGES_CHANGES_H
#define KNOTWORK_CLI_CHANGES_CHANGES_H

#include "cli/arguments/lists.h"

#include <knotwork/scene.h>

typedef enum change_kind {
    INSERT_KNOT,
    INSERT_KNOTS,
    REFINE,
    REMOVE_KNOT,
    SIMPLIFY,
    NEW_KNOTS,
    NEW_DOMAIN,
    BEZIER,
    CLAMP,
    ELEVATE,
    REDUCE,
    REVERSE,
    SPLIT,
    EXTRACT,
    TRANSFORM,
    JOIN,
    MERGE,
    TRANSPOSE,
    ISOCURVE,
    EXTRUDE,
    REVOLVE,
} change_kind;

typedef struct change {
    change_kind kind;
    const flag *flag;
    const char *text;   /* the flag's value */
    double numbers[16]; /* read from it; for TRANSFORM, a column-major matrix */
    int count;          /* of times, rounds or degrees */
    bool directed;      /* by an earlier --direction */
    kw_direction direction;
} change;

enum {
    MAX_CHANGES = 64 /* each copies the scene, and a pipe can chain more */
};

typedef struct change_list {
    change items[MAX_CHANGES];
    size_t count;
    optional_index curve, surface; /* all that is kept, if either is given */
    int direction;                 /* the latest --direction, as a place in "both|u|v" */
    bool direction_is_last;        /* no change has followed it */
    double tolerance;              /* in world units; 0 for the library's default */
} change_list;

/* They fill a change_list. */
extern const flag change_flags[];

/* `name` stands for the scene's file in messages. What the changes measured is printed, unless
 * `quiet`. */
outcome apply_changes(const change_list *changes, const char *name, bool quiet, kw_scene **scene);

#endif
