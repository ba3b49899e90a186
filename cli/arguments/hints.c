#include "cli/arguments/hints.h"

#include <string.h>
#include <strings.h>

const hint flag_hints[] = {
    {"--height|--resolution|--res|--dpi|--pixels|--geometry|-s|-w|-r", "--size",
     "the size in pixels is --size WxH, as in --size 800x600"},
    {"--zoom|--magnify|--scale|-z", "--span",
     "to zoom, give the length to show across the image as --span LENGTH, around --center X,Y"},
    {"--pan|--target|--look-at|--origin", "--center", "to move the view, give --center X,Y[,Z]"},
    {"--top|--front|--side|--iso|--isometric|--plan", "--view",
     "a standard view is --view top, front, side or iso"},
    {"--angle|--azimuth|--elevation|--camera|--eye|--rotate|--rotation", "--orbit",
     "to turn the view, give --orbit AZ,EL in degrees, or --view top, front, side or iso"},
    {"--fov|--ortho|--orthographic", "--perspective",
     "the field of view is --perspective DEGREES, and 0 is orthographic"},
    {"--bg|--transparent|--alpha", "--background",
     "give --background COLOR, or --background none for transparent"},
    {"--linewidth|--line-width|--lineweight|--stroke-width|--thickness", "--width",
     "the width of strokes is --width PIXELS"},
    {"--black|--bw|--gray|--grey|--grayscale|--greyscale", "--monochrome",
     "to draw in black, give --monochrome"},
    {"--wireframe|--edges|--mesh", "--show", "give --show with a list, such as --show edges,mesh"},
    {"--outfile|--output-file|--output-dir|--save|-O", "--output", "the output is -o PATH"},
    {"--to|--type|--png|--svg|--pdf", "--output",
     "the extension of the output gives its format, as in -o OUT.svg"},
    {"-i|--input|--in|--file", "--format", "the input needs no flag: give its name alone"},
    {"-v|--verbose", "--detail",
     "--detail reports more, and 'knotwork --version' prints the version"},
    {"-v|--verbose", NULL,
     "every warning is printed already; 'knotwork info FILE --detail' reports on a file, and "
     "'knotwork --version' prints the version"},
    {"--version", NULL, "it takes no command: 'knotwork --version'"},
    {"-q|--quiet|--silent", NULL, "warnings go to standard error, which the shell can redirect"},
    {"-f|-y|--force|--overwrite", "--output", "an output is replaced without asking"},
    {0},
};

const hint command_hints[] = {
    {"-v|version", NULL, "--version"},
    {"-?|/?|usage", NULL, "--help"},
    {"draw|plot|print|screenshot|thumbnail", NULL, "render"},
    {"open|show|edit|gui", NULL, "view"},
    {"export|save|mesh|tessellate", NULL, "convert"},
    {"check|verify|test", NULL, "validate"},
    {"list|inspect|stats|measure", NULL, "info"},
    {0},
};

const hint *find_hint(const hint *hints, const char *word, size_t length) {
    for (; hints->words; hints++) {
        for (const char *known = hints->words; *known; known += *known == '|') {
            const size_t known_length = strcspn(known, "|");
            if (known_length == length && strncasecmp(known, word, length) == 0) {
                return hints;
            }
            known += known_length;
        }
    }
    return NULL;
}
