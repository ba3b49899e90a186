/* Finding the name that a mistyped word was meant to be. */
#ifndef KNOTWORK_CLI_ARGUMENTS_SUGGEST_H
#define KNOTWORK_CLI_ARGUMENTS_SUGGEST_H

#include <stddef.h>

typedef struct suggestion {
    const char *typed;
    size_t length;    /* of `typed`, which need not end there */
    const char *best; /* NULL while nothing is near */
    size_t distance;  /* the edit distance to `best` */
} suggestion;

/* Keeps `name` if it is near, and the nearest so far. Leading dashes and case do not count. */
void suggest_candidate(suggestion *nearest, const char *name);

#endif
