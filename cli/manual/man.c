/* knotwork(1), in roff. */
#include "cli/manual/manual.h"

/* Bare, roff would print these as typographic marks, which a shell does not understand. */
static void print_text(const char *text) {
    static const char marks[] = "-'\\^~";
    static const char *const escapes[] = {"\\-", "\\(aq", "\\e", "\\(ha", "\\(ti"};
    if (*text == '.') {
        fputs("\\&", stdout);
    }
    for (; *text; text++) {
        const char *mark = strchr(marks, *text);
        if (mark) {
            fputs(escapes[mark - marks], stdout);
        } else {
            putchar(*text);
        }
    }
}

static void print_between(const char *before, const char *text, const char *after) {
    fputs(before, stdout);
    print_text(text);
    fputs(after, stdout);
}

static void print_flag(const flag *shown) {
    puts(".TP");
    if (shown->letter) {
        printf("\\fB\\-%c\\fR, ", shown->letter);
    }
    print_between("\\fB", shown->name, "\\fR");
    if (shown->value) {
        print_between(" \\fI", shown->value, "\\fR");
    }
    print_between("\n", shown->help, "\n");
}

static void print_command(const command *shown) {
    printf(".SH \"KNOTWORK ");
    for (const char *at = shown->name; *at; at++) {
        putchar(toupper((unsigned char)*at));
    }
    print_between("\"\n\\fBknotwork ", shown->name, "\\fR");
    print_between(" ", shown->usage, "\n");
    print_between(".PP\n", shown->description, "\n");
    for (const flag_group *group = shown->groups; group->flags; group++) {
        print_between(".SS \"", group->title, "\"\n");
        visit_flags(shown, group, print_flag);
    }
    puts(".SS Examples");
    for (const example *each = shown->examples; each->arguments; each++) {
        print_between(".TP\n\\fBknotwork ", each->arguments, "\\fR\n");
        print_between("", each->purpose, "\n");
    }
}

void print_man_page(void) {
    printf(".TH KNOTWORK 1 \"\" \"knotwork %s\" \"User Commands\"\n", kw_version());
    puts(".nh\n.ad l\n"
         ".SH NAME\nknotwork \\- draw, check and convert B-splines and NURBS\n"
         ".SH SYNOPSIS\n\\fBknotwork\\fR \\fICOMMAND\\fR [\\fIARGUMENT\\fR...]\n.br\n"
         "\\fBknotwork \\-\\-help\\fR | \\fB\\-\\-version\\fR\n"
         ".SH DESCRIPTION\n"
         "knotwork draws B-splines and NURBS with OpenGL tessellation shaders, to an error bound\n"
         "in pixels, and checks the result against de Boor's algorithm on the CPU.\n.PP\n"
         "A flag's value follows a space or \\fB=\\fR. A FILE of \\fB\\-\\fR is standard input.\n"
         ".SH COMMANDS");
    for (const command *const *each = commands; *each; each++) {
        print_between(".TP 10\n.B ", (*each)->name, "\n");
        print_between("", (*each)->summary, ".\n");
    }
    for (const command *const *each = commands; *each; each++) {
        print_command(*each);
    }
    puts(".SH \"EXIT STATUS\"\n"
         ".TP\n.B 0\nDone.\n"
         ".TP\n.B 1\nValidation failed.\n"
         ".TP\n.B 2\nBad arguments or input.\n"
         ".TP\n.B 3\nThe system failed: no OpenGL, memory or disk.\n"
         ".SH ENVIRONMENT\n"
         ".TP\n.B KNOTWORK_MODULE_PATH\n"
         "Folders, with colons between them, to search first for the modules: the viewer, the\n"
         "reader of STEP and IGES, and the one that draws text.\n"
         ".TP\n.B KNOTWORK_FONT\nThe path of a TrueType font for the viewer's panels.\n"
         ".TP\n.B KNOTWORK_SCALE\nThe scale of the viewer's text and panels, from 0.5 to 8.\n"
         ".TP\n.B LIBGL_ALWAYS_SOFTWARE\n"
         "Set to 1 to use no GPU: the rasteriser draws by default, and the shaders run on a\n"
         "software driver.");
}
