/* The list of subcommands. */
#include "cli/arguments/hints.h"
#include "cli/arguments/suggest.h"
#include "cli/command.h"
#include "cli/system/system.h"

#include <string.h>

const command *const commands[] = {
    &render_command, &validate_command, &view_command,  &info_command,
    &eval_command,   &convert_command,  &basis_command, &fit_command,
    &make_command,   &help_command,     NULL,
};

outcome find_command(const char *name, const command **found) {
    suggestion nearest = {.typed = name, .length = strlen(name)};
    for (const command *const *each = commands; *each; each++) {
        if (strcmp((*each)->name, name) == 0) {
            *found = *each;
            return DONE;
        }
        suggest_candidate(&nearest, (*each)->name);
    }
    suggest_candidate(&nearest, "--version");
    const hint *known = find_hint(command_hints, name, nearest.length);
    if (known || nearest.best) {
        return REFUSE("unknown command '%s'; did you mean '%s'?", name,
                      known ? known->advice : nearest.best);
    }
    if (name[0] == '-') {
        return REFUSE("a command must come before '%s'; see 'knotwork --help'", name);
    }
    if (system_file_info(name).exists) {
        return REFUSE("a command must come before the file, as in 'knotwork render %s'", name);
    }
    return REFUSE("unknown command '%s'; see 'knotwork --help'", name);
}
