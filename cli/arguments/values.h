/* Readers for the common kinds of flag value. Each comment names the type of the field. */
#ifndef KNOTWORK_CLI_ARGUMENTS_VALUES_H
#define KNOTWORK_CLI_ARGUMENTS_VALUES_H

#include "cli/command.h"

typedef struct optional_color {
    bool given;
    kw_color value;
} optional_color;

flag_reader read_switch; /* bool */
flag_reader read_text;   /* const char * */
flag_reader read_number; /* double, from the flag's `low` to its `high` */
flag_reader read_choice; /* int: the place of the word in the flag's `value`, such as "a|b|c" */
flag_reader read_color;  /* optional_color */

/* Reads from `least` to `most` finite numbers with commas between them. The rest of the `most`
 * become 0. */
outcome read_numbers(const flag *self, const char *text, size_t least, size_t most,
                     double *numbers);

/* Reads any number of them. `numbers` is to be freed, even after a failure. */
outcome read_number_list(const flag *self, const char *text, double **numbers, size_t *count);

/* Says that `text` does not have the form of the flag's value. */
outcome refuse_value(const flag *self, const char *text);

#endif
