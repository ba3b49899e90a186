/* Readers for flags that take a list of numbers or of names, or an index. */
#ifndef KNOTWORK_CLI_ARGUMENTS_LISTS_H
#define KNOTWORK_CLI_ARGUMENTS_LISTS_H

#include "cli/arguments/values.h"

enum {
    MAX_LIST_LENGTH = 65536, /* the most that fit Linux's 128 KiB for one argument */
    MAX_NAMES = 1024         /* more than anyone types, and small enough to lie in the settings */
};

/* The values of a flag that may be given many times. */
typedef struct number_list {
    size_t count;
    double values[MAX_LIST_LENGTH];
} number_list;

/* The names point into the command line. */
typedef struct name_list {
    const char *names[MAX_NAMES];
    size_t count;
} name_list;

typedef struct optional_index {
    bool given;
    size_t value;
} optional_index;

flag_reader read_repeated;   /* number_list: one number each time */
flag_reader read_comma_list; /* number_list: numbers with commas between them */
flag_reader read_name;       /* name_list: one name each time */
flag_reader read_index;      /* optional_index, from the flag's `low` to its `high` */

#endif
