/* What the io library asks of the font module, which alone links fontconfig, FreeType and HarfBuzz.
 * A face is one typeface in one file. Lengths are in ems, and characters are Unicode's. */
#ifndef KNOTWORK_IO_FONT_BRIDGE_H
#define KNOTWORK_IO_FONT_BRIDGE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct kwi_font_library kwi_font_library;
typedef struct kwi_face_handle kwi_face_handle;

/* Where a face is. The path lasts as long as the library. */
typedef struct kwi_face_file {
    const char *path; /* NULL for no face */
    int index;        /* in a collection */
} kwi_face_file;

typedef struct kwi_face_facts {
    char name[80];
    size_t glyph_count;
    double cap_height, descent; /* of "H" and "p", each above 0 */
    bool italic;
} kwi_face_facts;

typedef struct kwi_shaped_glyph {
    uint32_t id;      /* 0 if the face lacks the character */
    uint32_t cluster; /* the index of its first character */
    double offset[2], advance;
} kwi_shaped_glyph;

/* Degree 0 starts a contour at a point. Others give a Bezier's points after its first. */
typedef bool kwi_outline_fn(void *user, int degree, const double (*points)[2]);

/* What returns NULL or false has run out of memory, or met a broken font. */
typedef struct kwi_font_module {
    kwi_font_library *(*start)(void);
    void (*stop)(kwi_font_library *library);

    /* An installed family, with no substitute; a file's name, in any letter case; and the first
     * of the system's fonts that has a character. */
    kwi_face_file (*find_family)(kwi_font_library *library, const char *family, bool bold,
                                 bool italic);
    kwi_face_file (*find_file)(kwi_font_library *library, const char *name);
    kwi_face_file (*find_character)(kwi_font_library *library, uint32_t character);

    kwi_face_handle *(*open)(kwi_font_library *library, kwi_face_file file, kwi_face_facts *facts);
    void (*close)(kwi_face_handle *face);
    bool (*has)(const kwi_face_handle *face, uint32_t character);

    /* Shapes text of one script, and gives the number of glyphs. `glyph` then gives each, from left
     * to right. */
    bool (*shape)(kwi_face_handle *face, const uint32_t *text, size_t length, bool right_to_left,
                  size_t *count);
    kwi_shaped_glyph (*glyph)(const kwi_face_handle *face, size_t index);
    bool (*outline)(kwi_face_handle *face, uint32_t id, kwi_outline_fn *add, void *user);
} kwi_font_module;

/* The name of the module's kwi_font_module. Its number rises when this file changes. */
#define KWI_FONT_ENTRY "knotwork_font_module_1"

#endif
