/* Loads the font module, and chooses faces. */
#include "io/font/fonts.h"

#include "io/font/substitutes.h"
#include "io/system/system.h"
#include "io/text/ascii.h"

#include <assert.h>
#include <stdio.h>

enum {
    MAX_FONTS = 1024 /* they are searched one by one, and a real drawing has a few dozen */
};
#define NO_FACE UINT32_MAX
#define ITALIC_SLANT 0.26794919243112270 /* tan 15 degrees, as in ISO 3098 */

/* Gives NO_FACE for no file, and for one that cannot be used. */
static kw_status open_face(kwi_fonts *fonts, kwi_face_file file, uint32_t *index) {
    *index = NO_FACE;
    if (!file.path) {
        return KW_OK;
    }
    size_t i = 0;
    while (i < fonts->faces.count && (fonts->faces.items[i].file.index != file.index ||
                                      strcmp(fonts->faces.items[i].file.path, file.path) != 0)) {
        i++;
    }
    if (i == fonts->faces.count) {
        if (!KWI_PUSH(fonts->faces, (kwi_face){.file = file})) {
            return KWI_NO_MEMORY(fonts->reader->error);
        }
        kwi_face *face = &fonts->faces.items[i];
        face->handle = fonts->module->open(fonts->library, file, &face->facts);
        kwi_make_printable(face->facts.name);
    }
    if (fonts->faces.items[i].handle) {
        *index = (uint32_t)i;
    } else if (i == 0) { /* the first face must be one that can be used */
        fonts->faces.count = 0;
    }
    return KW_OK;
}

/* These leave a face that is already found as it is. */
static kw_status try_family(kwi_fonts *fonts, const char *family, bool bold, bool italic,
                            uint32_t *face) {
    return *face != NO_FACE || !family || !*family
               ? KW_OK
               : open_face(fonts, fonts->module->find_family(fonts->library, family, bold, italic),
                           face);
}

static kw_status try_file(kwi_fonts *fonts, const char *name, uint32_t *face) {
    return *face != NO_FACE || !*name
               ? KW_OK
               : open_face(fonts, fonts->module->find_file(fonts->library, name), face);
}

static kw_status open_asked_face(kwi_fonts *fonts, const char *name) {
    uint32_t face = NO_FACE;
    if (kwi_system_file_kind(name, true) == KWI_REGULAR_FILE) {
        KWI_TRY(open_face(fonts, (kwi_face_file){name, 0}, &face));
    }
    KWI_TRY(try_family(fonts, name, false, false, &face));
    KWI_TRY(try_file(fonts, name, &face));
    return face != NO_FACE
               ? KW_OK
               : KWI_FAIL(fonts->reader->error, KW_ERROR_FILE,
                          "the font \"%.200s\" is neither an installed family, which fc-list "
                          "shows, nor a TrueType or OpenType file",
                          name);
}

static kw_status open_first_face(kwi_fonts *fonts) {
    if (fonts->reader->options.font) {
        return open_asked_face(fonts, fonts->reader->options.font);
    }
    uint32_t face = NO_FACE;
    KWI_TRY(try_family(fonts, KWI_DRAFTING_FAMILY, false, false, &face));
    KWI_TRY(try_family(fonts, KWI_SANS_FAMILY, false, false, &face));
    kwi_error_set(&fonts->lack, KW_ERROR_SYSTEM,
                  "no font is installed: Debian has fonts-osifont and fonts-liberation2");
    return face != NO_FACE
               ? KW_OK
               : open_face(fonts, fonts->module->find_character(fonts->library, 'A'), &face);
}

kw_status kwi_fonts_start(kwi_fonts *fonts) {
    if (fonts->is_started) {
        return KW_OK;
    }
    fonts->is_started = true;
    kwi_system_path path;
    void *entry = NULL;
    if (!kwi_system_find_module(FONT_MODULE, &path)) {
        kwi_error_set(&fonts->lack, KW_ERROR_SYSTEM,
                      "there is no " FONT_MODULE ": build with fontconfig, FreeType and HarfBuzz, "
                      "or name the module's folder in KNOTWORK_MODULE_PATH");
        return KW_OK;
    }
    if (kwi_system_load_module(&path, KWI_FONT_ENTRY, &entry, &fonts->lack) != KW_OK) {
        return KW_OK;
    }
    fonts->module = entry;
    fonts->library = fonts->module->start();
    return fonts->library ? open_first_face(fonts) : KWI_NO_MEMORY(fonts->reader->error);
}

void kwi_fonts_free(kwi_fonts *fonts) {
    for (size_t i = 0; i < fonts->faces.count; i++) {
        if (fonts->faces.items[i].handle) {
            fonts->module->close(fonts->faces.items[i].handle);
        }
        free((void *)fonts->faces.items[i].parts);
    }
    if (fonts->library) {
        fonts->module->stop(fonts->library);
    }
    KWI_RELEASE(fonts->faces);
    KWI_RELEASE(fonts->fonts);
    KWI_RELEASE(fonts->characters);
}

/* Gives the file's name without its extension, and whether that is of an SHX font. With none it
 * is, unless there is a family too. */
static bool split_name(const kwi_font_request *request, char stem[KWI_FONT_NAME_SIZE]) {
    memcpy(stem, request->file, KWI_FONT_NAME_SIZE);
    char *dot = strrchr(stem, '.');
    if (!dot) {
        return !*request->family;
    }
    *dot = '\0';
    return kwi_compare_any_case(dot + 1, "shx") == 0;
}

static kw_status find_face(kwi_fonts *fonts, kwi_font *font) {
    const kwi_font_request *request = &font->request;
    char stem[KWI_FONT_NAME_SIZE];
    const bool is_shx = split_name(request, stem);
    kwi_substitute other = kwi_substitute_for(*stem ? stem : request->family);
    other = other.family || !*request->family ? other : kwi_substitute_for(request->family);
    const bool bold = request->bold || other.bold, italic = request->italic || other.italic;

    uint32_t face = fonts->reader->options.font ? 0 : NO_FACE;
    KWI_TRY(try_family(fonts, request->family, bold, italic, &face));
    KWI_TRY(try_file(fonts, request->file, &face));
    KWI_TRY(try_family(fonts, stem, bold, italic, &face));
    const bool is_substitute = face == NO_FACE;
    KWI_TRY(try_family(fonts, other.family, bold, italic, &face));
    font->is_missing = face == NO_FACE;
    KWI_TRY(try_family(fonts, is_shx ? NULL : KWI_SANS_FAMILY, bold, italic, &face));
    font->face = face == NO_FACE ? 0 : face;

    const kwi_face_facts *facts = &fonts->faces.items[font->face].facts;
    font->width = is_substitute && other.width > 0 ? other.width : 1;
    font->space = is_substitute ? other.space : 0;
    font->descent = facts->descent / facts->cap_height;
    font->slant = italic && !facts->italic ? ITALIC_SLANT : 0;
    /* The ideographs of SHX "big fonts" are about as high as capitals, and fill 0.9 of an em. */
    font->fallback_em = is_shx ? 1.1 : 1 / facts->cap_height;
    font->tolerance_symbols = other.tolerance_symbols;
    return KW_OK;
}

kw_status kwi_fonts_choose(kwi_fonts *fonts, const kwi_font_request *request, uint32_t *font) {
    assert(kwi_fonts_can_draw(fonts));
    for (*font = 0; *font < fonts->fonts.count; ++*font) {
        const kwi_font_request *known = &fonts->fonts.items[*font].request;
        if (known->bold == request->bold && known->italic == request->italic &&
            kwi_compare_any_case(known->file, request->file) == 0 &&
            kwi_compare_any_case(known->family, request->family) == 0) {
            return KW_OK;
        }
    }
    if (*font == MAX_FONTS) {
        return KWI_FAIL(fonts->reader->error, KW_ERROR_LIMIT,
                        "its font is past the limit of %d in a drawing", MAX_FONTS);
    }
    kwi_font made = {.request = *request};
    KWI_TRY(find_face(fonts, &made));
    return KWI_PUSH(fonts->fonts, made) ? KW_OK : KWI_NO_MEMORY(fonts->reader->error);
}

static bool face_has(const kwi_fonts *fonts, uint32_t face, uint32_t character) {
    return face != NO_FACE && fonts->module->has(fonts->faces.items[face].handle, character);
}

kw_status kwi_fonts_face_for(kwi_fonts *fonts, uint32_t font, uint32_t character, uint32_t *face) {
    const uint32_t own = fonts->fonts.items[font].face;
    *face = face_has(fonts, own, character) ? own : 0;
    if (!face_has(fonts, *face, character)) {
        KWI_TRY(open_face(fonts, fonts->module->find_character(fonts->library, character), face));
        *face = face_has(fonts, *face, character) ? *face : own;
    }
    return KW_OK;
}

static kw_status warn_of_fonts(const kwi_fonts *fonts) {
    kwi_buffer list = {0};
    for (size_t i = 0; i < fonts->fonts.count; i++) {
        const kwi_font *font = &fonts->fonts.items[i];
        char quoted[KWI_FONT_NAME_SIZE + 2];
        (void)snprintf(quoted, sizeof quoted, "\"%s\"",
                       *font->request.family ? font->request.family : font->request.file);
        if (font->is_missing && font->is_used && !(list.bytes && strstr(list.bytes, quoted))) {
            kwi_buffer_print(&list, "%s%s for %s", list.size ? ", " : "",
                             fonts->faces.items[font->face].facts.name,
                             quoted[1] == '"' ? "the default" : quoted);
        }
    }
    const kw_status status = kwi_buffer_status(&list, fonts->reader->error);
    if (status == KW_OK && list.size > 0) {
        kwi_warn(fonts->reader, "substituted for fonts that are not installed: %s", list.bytes);
    }
    kwi_buffer_free(&list);
    return status;
}

kw_status kwi_fonts_warn(const kwi_fonts *fonts) {
    char list[KWI_LISTED_CHARACTERS * sizeof ", U+10FFFF"] = "";
    for (size_t i = 0; i < fonts->missing_count && i < KWI_LISTED_CHARACTERS; i++) {
        (void)snprintf(list + strlen(list), sizeof list - strlen(list), "%sU+%04X", i ? ", " : "",
                       (unsigned)fonts->missing[i]);
    }
    if (*list) {
        kwi_warn(fonts->reader, "a box is drawn for characters that no installed font has: %s%s",
                 list, fonts->missing_count > KWI_LISTED_CHARACTERS ? " and others" : "");
    }
    return warn_of_fonts(fonts);
}
