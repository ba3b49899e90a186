/* From characters to glyphs. A word is cut where its face or its direction changes, and each piece
 * is shaped on its own. */
#include "io/font/fonts.h"
#include "io/font/substitutes.h"

/* Hebrew, Arabic and their neighbours, without Arabic's digits. */
static bool runs_leftward(uint32_t c) {
    const bool is_digit = (c >= 0x660 && c <= 0x66c) || (c >= 0x6f0 && c <= 0x6f9);
    return (c >= 0x590 && c < 0x900 && !is_digit) || (c >= 0xfb1d && c < 0xfe00) ||
           (c >= 0xfe70 && c < 0xfeff);
}

static kw_status add_piece(kwi_fonts *fonts, kwi_glyph kind, const uint32_t *text, size_t length,
                           kwi_set_glyphs *glyphs) {
    const kwi_font *font = &fonts->fonts.items[kind.font];
    const kwi_face *face = &fonts->faces.items[kind.face];
    const double em = kind.face != font->face && kwi_is_ideographic(text[0])
                          ? font->fallback_em
                          : 1 / face->facts.cap_height;
    size_t count = 0;
    if (!fonts->module->shape(face->handle, text, length, runs_leftward(text[0]), &count) ||
        !KWI_RESERVE(*glyphs, glyphs->count + count)) {
        return KWI_NO_MEMORY(fonts->reader->error);
    }
    for (size_t i = 0; i < count; i++) {
        const kwi_shaped_glyph shaped = fonts->module->glyph(face->handle, i);
        kind.id = shaped.id < face->facts.glyph_count ? shaped.id : 0;
        const uint32_t character = shaped.cluster < length ? text[shaped.cluster] : 0;
        const double across = font->width * em;
        kind.missing = kind.id == 0 ? character : 0;
        glyphs->items[glyphs->count++] = (kwi_set_glyph){
            kind,
            {across * shaped.offset[0], em * shaped.offset[1]},
            em,
            character == ' ' && font->space > 0 ? font->space : across * shaped.advance};
    }
    return KW_OK;
}

static void reverse(kwi_set_glyphs *glyphs, size_t first) {
    for (size_t end = glyphs->count; first + 1 < end; first++, end--) {
        const kwi_set_glyph swapped = glyphs->items[first];
        glyphs->items[first] = glyphs->items[end - 1];
        glyphs->items[end - 1] = swapped;
    }
}

/* Fills the fonts' list of characters with those to draw. */
static kw_status translate(kwi_fonts *fonts, uint32_t font, const uint32_t *text, size_t length) {
    if (!KWI_RESERVE(fonts->characters, length)) {
        return KWI_NO_MEMORY(fonts->reader->error);
    }
    for (size_t i = 0; i < length; i++) {
        uint32_t character = text[i], face = 0;
        if (fonts->fonts.items[font].tolerance_symbols) {
            character = kwi_tolerance_symbol(character);
        }
        if (kwi_look_alike(character) != character) {
            KWI_TRY(kwi_fonts_face_for(fonts, font, character, &face));
            const bool found = fonts->module->has(fonts->faces.items[face].handle, character);
            character = found ? character : kwi_look_alike(character);
        }
        fonts->characters.items[i] = character;
    }
    return KW_OK;
}

kw_status kwi_fonts_shape(kwi_fonts *fonts, uint32_t font, const uint32_t *text, size_t length,
                          kwi_set_glyphs *glyphs, bool *right_to_left) {
    KWI_TRY(translate(fonts, font, text, length));
    text = fonts->characters.items;
    *right_to_left = false;
    for (size_t i = 0; i < length; i++) {
        *right_to_left |= runs_leftward(text[i]);
    }
    const size_t word_start = glyphs->count;
    for (size_t first = 0, end = 0; first < length; first = end) {
        kwi_glyph kind = {.font = font};
        KWI_TRY(kwi_fonts_face_for(fonts, font, text[first], &kind.face));
        for (end = first + 1; end < length; end++) {
            uint32_t face = 0;
            KWI_TRY(kwi_fonts_face_for(fonts, font, text[end], &face));
            if (face != kind.face || runs_leftward(text[end]) != runs_leftward(text[first])) {
                break;
            }
        }
        const size_t piece_start = glyphs->count;
        KWI_TRY(add_piece(fonts, kind, text + first, end - first, glyphs));
        if (*right_to_left) { /* twice reversed: the pieces change places, and each stays whole */
            reverse(glyphs, piece_start);
        }
    }
    if (*right_to_left) {
        reverse(glyphs, word_start);
    }
    return KW_OK;
}
