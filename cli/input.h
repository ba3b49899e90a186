/* Loading a scene, and the flags of every subcommand that does. */
#ifndef KNOTWORK_CLI_INPUT_H
#define KNOTWORK_CLI_INPUT_H

#include "cli/command.h"

#include <knotwork/io.h>

enum {
    MAX_NAMES = 1024 /* more than anyone types, and small enough to lie in the settings */
};

/* The values of a flag that may be repeated. They point into the command line. */
typedef struct name_list {
    const char *names[MAX_NAMES];
    size_t count;
} name_list;

typedef struct input_settings {
    int format; /* the place of --format's word among its choices */
    bool strict, all_layers;
    name_list layers;
} input_settings;

extern const flag input_flags[]; /* fill an input_settings */

/* Options that print warnings. They point into the settings. */
kw_load_options input_options(const input_settings *settings);

/* Both show the progress of a large file, if standard error is a terminal. */
outcome load_scene(const char *path, const input_settings *settings, kw_scene **scene);
outcome load_scene_with(const char *path, const kw_load_options *options, kw_scene **scene);

#endif
