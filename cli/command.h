/* The tables that describe a subcommand. Parsing and help both come from them.
 *
 * To add a subcommand, define a `command` in a file of commands/, declare it below, and list it in
 * commands.c. Every list here ends with a zeroed entry. */
#ifndef KNOTWORK_CLI_COMMAND_H
#define KNOTWORK_CLI_COMMAND_H

#include "cli/messages.h"

typedef struct flag flag;

/* Stores a flag's value in `field`. It is called for each use of the flag, in the order of the
 * command line. `text` is NULL for a flag that takes no value. */
typedef outcome flag_reader(const flag *self, const char *text, void *field);

struct flag {
    const char *name;  /* with its two dashes */
    const char *value; /* as help shows it, such as "WxH"; NULL if the flag takes none */
    const char *help;
    flag_reader *read;
    size_t offset;    /* of the field, in the struct of the flag's group */
    char letter;      /* the short form, if any */
    double low, high; /* for read_number */
    bool images_only; /* a command with a window does not take it */
};

/* Flags that fill one struct, which lies at `offset` in a subcommand's settings. */
typedef struct flag_group {
    const char *title;
    const flag *flags;
    size_t offset;
} flag_group;

typedef struct example {
    const char *arguments, *purpose;
} example;

/* The words of a command line that are neither flags nor their values. */
typedef struct operands {
    const char **items;
    size_t count;
} operands;

typedef struct command {
    const char *name;
    const char *usage; /* what follows the name; its first word names the operands */
    const char *summary, *description;
    size_t min_operands, max_operands;
    const flag_group *groups;
    const example *examples;
    size_t settings_size; /* the settings start zeroed */
    outcome (*run)(const void *settings, operands given);
    bool has_window; /* and so lacks the flags that are `images_only` */
} command;

static inline bool takes_flag(const command *owner, const flag *which) {
    return !(owner->has_window && which->images_only);
}

extern const command render_command, validate_command, view_command, info_command, eval_command,
    basis_command, convert_command, fit_command, make_command, help_command;

/* In the order of the help. */
extern const command *const commands[];

/* Refuses an unknown name, with a suggestion. */
outcome find_command(const char *name, const command **found);

/* Parses the words after the subcommand's name, and runs it or prints its help. */
outcome run_command(const command *chosen, char **words, size_t count);

void print_command_help(const command *chosen);

#endif
