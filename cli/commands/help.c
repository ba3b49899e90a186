/* knotwork help: the tables of the subcommands, as text. */
#include "cli/command.h"

#include <string.h>

enum {
    PAGE_WIDTH = 80,
    HELP_COLUMN = 26
};

/* Fills lines that start at `indent`. The cursor is already there on the first. */
static void print_wrapped(const char *text, int indent) {
    for (int column = indent; *text; text += strspn(text, " ")) {
        const int length = (int)strcspn(text, " ");
        if (column > indent && column + 1 + length > PAGE_WIDTH) {
            printf("\n%*s", indent, "");
            column = indent;
        }
        column += printf("%s%.*s", column > indent ? " " : "", length, text);
        text += length;
    }
    putchar('\n');
}

static void print_flag(const flag *shown) {
    int column = shown->letter ? printf("  -%c, ", shown->letter) : printf("  ");
    column +=
        printf("%s%s%s", shown->name, shown->value ? " " : "", shown->value ? shown->value : "");
    if (column + 2 > HELP_COLUMN) {
        putchar('\n');
        column = 0;
    }
    printf("%*s", HELP_COLUMN - column, "");
    print_wrapped(shown->help, HELP_COLUMN);
}

void print_command_help(const command *chosen) {
    printf("Usage: knotwork %s %s\n\n", chosen->name, chosen->usage);
    print_wrapped(chosen->description, 0);
    for (const flag_group *group = chosen->groups; group->flags; group++) {
        printf("\n%s:\n", group->title);
        for (const flag *each = group->flags; each->name; each++) {
            if (takes_flag(chosen, each)) {
                print_flag(each);
            }
        }
    }
    puts("\nExamples:");
    for (const example *each = chosen->examples; each->arguments; each++) {
        printf("  knotwork %s\n      ", each->arguments);
        print_wrapped(each->purpose, 6);
    }
}

static void print_overview(void) {
    puts("knotwork draws B-splines and NURBS with OpenGL tessellation shaders, to an error\n"
         "bound in pixels, and checks the result against de Boor's algorithm on the CPU.\n\n"
         "Usage: knotwork COMMAND [ARGUMENT...]\n"
         "       knotwork --help | --version\n\n"
         "Commands:");
    for (const command *const *each = commands; *each; each++) {
        printf("  %-10s%s\n  %-10s  knotwork %s\n", (*each)->name, (*each)->summary, "",
               (*each)->examples[0].arguments);
    }
    puts("\nA flag's value follows a space or '='. A FILE of '-' is standard input.\n"
         "Exit status: 0 done, 1 validation failed, 2 bad arguments or input, 3 the system\n"
         "failed (no OpenGL, memory, disk).");
}

static outcome run(const void *settings, operands given) {
    (void)settings;
    if (given.count == 0) {
        print_overview();
        return DONE;
    }
    const command *chosen = NULL;
    TRY(find_command(given.items[0], &chosen));
    print_command_help(chosen);
    return DONE;
}

const command help_command = {
    .name = "help",
    .usage = "[COMMAND]",
    .summary = "Show a command's flags and examples",
    .description = "Lists the commands, or shows the flags and examples of one.",
    .max_operands = 1,
    .groups = (const flag_group[]){{0}},
    .examples = (const example[]){{"help render", "The same as 'knotwork render --help'."}, {0}},
    .run = run,
};
