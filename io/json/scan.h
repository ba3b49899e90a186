/* Scanning JSON text for keys and brackets, without building a tree. */
#ifndef KNOTWORK_IO_JSON_SCAN_H
#define KNOTWORK_IO_JSON_SCAN_H

#include <stdbool.h>

/* The opening quote of the next key of the outermost object, or `end`. `depth` counts the brackets
 * that are open at `at`, and starts at 0. To go on, pass what follows the key's closing quote. */
const char *kwi_json_next_key(const char *at, const char *end, long *depth);

/* Whether the key at `quote` is `key`, which is given with its quotes. */
bool kwi_json_is_key(const char *quote, const char *end, const char *key);

/* What follows the string, list or object that starts at `at`; `end` if it is not closed. */
const char *kwi_json_skip(const char *at, const char *end);

/* Past the white space that JSON allows. */
const char *kwi_json_skip_space(const char *at, const char *end);

#endif
