#include "viewer/window/font.h"

#include "viewer/failure.h"

#include <SDL_ttf.h>
#include <fontconfig/fontconfig.h>

#include <stdlib.h>
#include <string.h>

enum {
    FIRST_SIZE = 13,
    LINE_SIZE = 1024
};

struct font {
    FcConfig *config;
    int size;
    TTF_Font *primary;
    TTF_Font *fallback;          /* for a line with a character that the usual face lacks */
    FcChar32 fallback_character; /* the character that `spare` was chosen for */
};

/* The system's choice among the faces that have `character`. */
static TTF_Font *open_face(const font *typeface, FcChar32 character) {
    FcPattern *pattern = FcNameParse((const FcChar8 *)"sans-serif:scalable=true"), *match = NULL;
    FcCharSet *needed = FcCharSetCreate();
    if (pattern && needed && FcCharSetAddChar(needed, character) &&
        FcPatternAddCharSet(pattern, FC_CHARSET, needed) &&
        FcConfigSubstitute(typeface->config, pattern, FcMatchPattern)) {
        FcDefaultSubstitute(pattern);
        match = FcFontMatch(typeface->config, pattern, &(FcResult){FcResultMatch});
    }
    TTF_Font *face = NULL;
    FcChar8 *path = NULL;
    int index = 0;
    if (match && FcPatternGetString(match, FC_FILE, 0, &path) == FcResultMatch) {
        FcPatternGetInteger(match, FC_INDEX, 0, &index);
        face = TTF_OpenFontIndex((const char *)path, typeface->size, index);
    }
    if (face) {
        TTF_SetFontHinting(face, TTF_HINTING_LIGHT);
    }
    FcPatternDestroy(match);
    FcPatternDestroy(pattern);
    FcCharSetDestroy(needed);
    return face;
}

kw_status font_open(font **opened, kw_error *error) {
    *opened = NULL;
    if (TTF_Init() != 0) {
        return FAIL_WITH(error, KW_ERROR_SYSTEM, "cannot start SDL_ttf: %s", TTF_GetError());
    }
    font *typeface = calloc(1, sizeof *typeface);
    if (!typeface) {
        TTF_Quit();
        return OUT_OF_MEMORY(error);
    }
    typeface->size = FIRST_SIZE;
    typeface->config = FcInitLoadConfigAndFonts();
    typeface->primary = typeface->config ? open_face(typeface, 'a') : NULL;
    if (!typeface->primary) {
        font_close(typeface);
        return FAIL_WITH(error, KW_ERROR_SYSTEM,
                         "the viewer needs a font, and fontconfig finds none; on Debian, install "
                         "fonts-dejavu-core");
    }
    *opened = typeface;
    return KW_OK;
}

void font_close(font *typeface) {
    if (typeface) {
        TTF_CloseFont(typeface->primary);
        TTF_CloseFont(typeface->fallback);
        if (typeface->config) {
            FcConfigDestroy(typeface->config);
        }
        TTF_Quit();
        free(typeface);
    }
}

void font_set_size(font *typeface, int pixels) {
    if (pixels != typeface->size) {
        typeface->size = pixels;
        TTF_SetFontSize(typeface->primary, pixels);
        if (typeface->fallback) {
            TTF_SetFontSize(typeface->fallback, pixels);
        }
    }
}

int font_height(const font *typeface) {
    return TTF_FontHeight(typeface->primary);
}

/* Copies the text with '?' for each control character and broken byte, and picks its face. */
static TTF_Font *prepare(font *typeface, const char *text, size_t length, char line[LINE_SIZE]) {
    length = SDL_min(length, LINE_SIZE - 1);
    memcpy(line, text, length);
    line[length] = '\0';
    FcChar32 missing = 0;
    for (size_t at = 0; at < length;) {
        FcChar32 character = 0;
        int bytes = FcUtf8ToUcs4((const FcChar8 *)line + at, &character, (int)(length - at));
        if (bytes < 1 || character < ' ') {
            line[at] = '?';
            bytes = 1;
        } else if (!missing && !TTF_GlyphIsProvided32(typeface->primary, character)) {
            missing = character;
        }
        at += (size_t)bytes;
    }
    if (missing && missing != typeface->fallback_character) {
        TTF_CloseFont(typeface->fallback);
        typeface->fallback = open_face(typeface, missing);
        typeface->fallback_character = missing;
    }
    return missing && typeface->fallback ? typeface->fallback : typeface->primary;
}

int font_width(font *typeface, const char *text, size_t length) {
    char line[LINE_SIZE];
    int width = 0;
    TTF_SizeUTF8(prepare(typeface, text, length, line), line, &width, NULL);
    return width;
}

size_t font_fit(font *typeface, const char *text, size_t length, int width) {
    char line[LINE_SIZE];
    int characters = 0;
    TTF_MeasureUTF8(prepare(typeface, text, length, line), line, SDL_max(width, 1), NULL,
                    &characters);
    size_t at = 0;
    for (; characters > 0 && line[at]; characters--) {
        do {
            at++;
        } while (((unsigned char)line[at] & 0xc0) == 0x80);
    }
    return at;
}

SDL_Surface *font_render(font *typeface, const char *text, size_t length) {
    char line[LINE_SIZE];
    return TTF_RenderUTF8_Blended(prepare(typeface, text, length, line), line,
                                  (SDL_Color){255, 255, 255, 255});
}
