/* What to say to a word that other programs take, and this one spells otherwise. */
#ifndef KNOTWORK_CLI_ARGUMENTS_HINTS_H
#define KNOTWORK_CLI_ARGUMENTS_HINTS_H

#include <stddef.h>

typedef struct hint {
    const char *words;  /* with '|' between them */
    const char *needs;  /* the flag that a command must have for the advice to hold, or NULL */
    const char *advice; /* for a command's name, the one to use */
} hint;

/* Each ends with a zeroed entry. */
extern const hint flag_hints[], command_hints[];

/* The first from `hints` on that has the word, in either case; or NULL. */
const hint *find_hint(const hint *hints, const char *word, size_t length);

#endif
