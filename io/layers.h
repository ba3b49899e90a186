/* Picking the layers that the caller asked for, and refusing a name that the file lacks. */
#ifndef KNOTWORK_IO_LAYERS_H
#define KNOTWORK_IO_LAYERS_H

#include "io/reader.h"

typedef struct kwi_layer_choice {
    const kwi_reader *reader;
    bool *is_found;  /* for each name that was asked for */
    char known[512]; /* the file's first layers, as a list for a message */
    bool has_others;
    bool keeps_unnamed; /* what has no layer is read, as its object has one */
} kwi_layer_choice;

/* The caller frees the choice, after a failure too. */
kw_status kwi_layer_choice_start(kwi_layer_choice *choice, const kwi_reader *reader);
void kwi_layer_choice_free(kwi_layer_choice *choice);

/* Notes that the file has this layer, and says whether to read what is on it. NULL is no layer. */
bool kwi_layer_choose(kwi_layer_choice *choice, const char *name);

/* Fails if a layer that was asked for has not been met. `whole` is such as "drawing". */
kw_status kwi_layer_choice_check(const kwi_layer_choice *choice, const char *whole);

#endif
