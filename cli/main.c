/* The knotwork command. */
#include "cli/command.h"
#include "cli/system/system.h"

#include <errno.h>
#include <string.h>

static outcome dispatch(char **words, size_t count) {
    if (count == 0) {
        return REFUSE("a command is needed, as in 'knotwork render drawing.dxf'; see "
                      "'knotwork --help'");
    }
    if (strcmp(words[0], "--version") == 0) {
        print_line("knotwork %s", kw_version());
        return DONE;
    }
    const command *chosen = &help_command;
    if (strcmp(words[0], "--help") != 0 && strcmp(words[0], "-h") != 0) {
        TRY(find_command(words[0], &chosen));
    }
    return run_command(chosen, words + 1, count - 1);
}

static outcome finish_output(void) {
    if (fflush(stdout) == 0 && !ferror(stdout)) {
        return DONE;
    }
    /* A reader that has seen enough, as `head` does, needs no message. */
    if (errno != EPIPE) {
        say("cannot write to standard output: %s", strerror(errno));
    }
    return SYSTEM_FAILED;
}

int main(int argc, char **argv) {
    system_set_up_process();

    const outcome result = dispatch(argv + 1, argc > 0 ? (size_t)argc - 1 : 0);
    const outcome written = finish_output();
    return (int)(written == DONE ? result : written);
}
