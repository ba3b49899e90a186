/* How often, and under what matrices, a scene places each of its holders. With that, work on a part
 * is done once and not for each copy. */
#ifndef KNOTWORK_CLI_TREE_USAGE_H
#define KNOTWORK_CLI_TREE_USAGE_H

#include "cli/tree/tree.h"

typedef struct holder_usage {
    const kw_scene *holder;
    size_t index;      /* for holder_at */
    size_t placements; /* hidden ones too; 1 for the scene itself */
    size_t visible;
    size_t rigid;   /* of the visible ones, those that keep all lengths */
    double stretch; /* no placement lengthens anything by more than this factor */
} holder_usage;

typedef struct usage_table {
    holder_usage *entries; /* sorted by the holder's address */
    size_t count;
} usage_table;

/* False if memory ran out. The table may be freed either way. */
bool usage_table_make(const kw_scene *scene, usage_table *table);
void usage_table_free(usage_table *table);

/* The holder must have been in the scene when the table was made. */
holder_usage *usage_of(const usage_table *table, const kw_scene *holder);

/* Whether a column-major affine matrix keeps all lengths, up to rounding. */
bool is_rigid(const double matrix[16]);

#endif
