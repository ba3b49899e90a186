/* The fonts of one drawing. A font is what the drawing asks for, and a face is the installed
 * typeface that serves for it. Lengths are in heights of a capital letter, as CAD measures text. */
#ifndef KNOTWORK_IO_FONT_FONTS_H
#define KNOTWORK_IO_FONT_FONTS_H

#include "cpu/base/array.h"
#include "io/font/bridge.h"
#include "io/reader.h"

enum {
    KWI_FONT_NAME_SIZE = 96,
    KWI_LISTED_CHARACTERS = 8 /* of those that are missing, in the warning */
};

/* Either name may be empty. A file is only looked for among those that are installed. */
typedef struct kwi_font_request {
    char file[KWI_FONT_NAME_SIZE], family[KWI_FONT_NAME_SIZE];
    bool bold, italic;
} kwi_font_request;

typedef struct kwi_font {
    kwi_font_request request;
    uint32_t face;
    double descent;
    double width;       /* a factor, where a plain face serves for a narrow or a wide one */
    double space;       /* between words, or 0 for the face's own */
    double slant;       /* x per y, where an upright face serves for an italic */
    double fallback_em; /* the em of what other faces supply */
    bool tolerance_symbols;
    bool is_missing, is_used; /* its face is a guess; a glyph of it is in the scene */
} kwi_font;

typedef struct kwi_face {
    kwi_face_file file;
    kwi_face_handle *handle; /* NULL if the file cannot be used */
    kwi_face_facts facts;
    const kw_scene **parts; /* by glyph, once one is used; the scene itself for a blank one */
} kwi_face;

typedef struct kwi_glyph {
    uint32_t font, face, id;
    uint32_t missing; /* the character that no face has, or 0 */
} kwi_glyph;

/* A glyph in a line of text. Its outline is scaled by `em`, and in x by its font's width too. */
typedef struct kwi_set_glyph {
    kwi_glyph glyph;
    double offset[2], em, advance;
} kwi_set_glyph;
typedef KWI_ARRAY(kwi_set_glyph) kwi_set_glyphs;

/* Start with only the reader set. Nothing is loaded until kwi_fonts_start. */
typedef struct kwi_fonts {
    const kwi_reader *reader;
    bool is_started;
    kw_error lack; /* why there is no text, if there is no face */
    const kwi_font_module *module;
    kwi_font_library *library;
    KWI_ARRAY(kwi_face) faces; /* the first serves when nothing else does */
    KWI_ARRAY(kwi_font) fonts;
    KWI_ARRAY(uint32_t) characters; /* of the text that is being shaped */
    uint32_t missing[KWI_LISTED_CHARACTERS + 1];
    size_t missing_count;
} kwi_fonts;

/* Does nothing a second time. It is no failure if there is no module or no font, but it is if the
 * options name a font that cannot be found. */
kw_status kwi_fonts_start(kwi_fonts *fonts);
void kwi_fonts_free(kwi_fonts *fonts);

/* The functions below need this. */
static inline bool kwi_fonts_can_draw(const kwi_fonts *fonts) {
    return fonts->faces.count > 0;
}

kw_status kwi_fonts_choose(kwi_fonts *fonts, const kwi_font_request *request, uint32_t *font);

/* Finds a face that has the character: the font's own, or else any. Failing that, its own. */
kw_status kwi_fonts_face_for(kwi_fonts *fonts, uint32_t font, uint32_t character, uint32_t *face);

/* The blocks of Chinese, Japanese and Korean start here. */
static inline bool kwi_is_ideographic(uint32_t character) {
    return character >= 0x2e80;
}

/* shape.c: appends the glyphs of a word, from left to right. */
kw_status kwi_fonts_shape(kwi_fonts *fonts, uint32_t font, const uint32_t *text, size_t length,
                          kwi_set_glyphs *glyphs, bool *right_to_left);

/* glyphs.c: the part of the reader's scene that has a glyph's outline, in ems. It is made at its
 * first use, and is NULL for a blank. */
kw_status kwi_fonts_part(kwi_fonts *fonts, kwi_glyph glyph, const kw_scene **part);

/* One warning for the fonts, and one for the characters, that those parts lacked. */
kw_status kwi_fonts_warn(const kwi_fonts *fonts);

#endif
