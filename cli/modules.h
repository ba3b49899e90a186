/* Finding the loadable modules that only some subcommands need. */
#ifndef KNOTWORK_CLI_MODULES_H
#define KNOTWORK_CLI_MODULES_H

#include "cli/system/system.h"

/* Looks in the folders of KNOTWORK_MODULE_PATH, beside the command, and in `installed_folder`,
 * which is relative to the command's. */
bool find_module(const char *name, const char *installed_folder, char path[PATH_SIZE]);

#endif
