/* What stands in for the fonts that drawings name and that Linux lacks. */
#ifndef KNOTWORK_IO_FONT_SUBSTITUTES_H
#define KNOTWORK_IO_FONT_SUBSTITUTES_H

#include <stdbool.h>
#include <stdint.h>

/* ISO 3098 lettering. Its thin, even strokes are the nearest to those of SHX fonts, and it has the
 * symbols of drafting. */
#define KWI_DRAFTING_FAMILY "osifont"
#define KWI_SANS_FAMILY "Liberation Sans"

typedef struct kwi_substitute {
    const char *family; /* NULL if the name is not known */
    double width;       /* of its letters over the substitute's, or 0 for the same */
    double space;       /* between its words, in capitals, or 0 for the substitute's */
    bool bold, italic;
    bool tolerance_symbols; /* small letters stand for those */
} kwi_substitute;

/* `name` is a family, or a file with no folder and no extension. */
kwi_substitute kwi_substitute_for(const char *name);

/* What a character means in AutoCAD's GDT font. */
uint32_t kwi_tolerance_symbol(uint32_t character);

/* A character that looks much the same and that more fonts have, or the character itself. */
uint32_t kwi_look_alike(uint32_t character);

#endif
