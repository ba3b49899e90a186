/* The font module: fontconfig finds a face, HarfBuzz shapes text, and FreeType gives outlines. */
#include "io/font/bridge.h"

#include "io/text/ascii.h"
#include <knotwork/core.h>

#include <fontconfig/fontconfig.h>
#include <ft2build.h>
#include <hb.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include FT_FREETYPE_H
#include FT_OUTLINE_H

struct kwi_font_library {
    FT_Library freetype;
    FcConfig *config;           /* our own, so that the host program's is left alone */
    const FcFontSet *installed; /* its list */
    FcFontSet *fallbacks; /* once needed: the same, those nearest to a plain sans-serif first */
};

struct kwi_face_handle {
    FT_Face outlines;
    hb_font_t *shaper;
    hb_buffer_t *shaped;
    double em; /* in the font's units */
};

static void stop(kwi_font_library *library) {
    if (library->fallbacks) {
        FcFontSetDestroy(library->fallbacks);
    }
    if (library->config) {
        FcConfigDestroy(library->config);
    }
    FT_Done_FreeType(library->freetype);
    free(library);
}

static kwi_font_library *start(void) {
    kwi_font_library *library = calloc(1, sizeof *library);
    if (!library || FT_Init_FreeType(&library->freetype) != 0) {
        free(library);
        return NULL;
    }
    library->config = FcInitLoadConfigAndFonts();
    library->installed = library->config ? FcConfigGetFonts(library->config, FcSetSystem) : NULL;
    return library;
}

/* With a language of its own, the order does not follow the user's locale. */
static FcFontSet *sort_fallbacks(FcConfig *config) {
    FcFontSet *sorted = NULL;
    FcPattern *plain = FcNameParse((const FcChar8 *)"sans-serif:lang=en");
    if (config && plain && FcConfigSubstitute(config, plain, FcMatchPattern)) {
        FcResult result = FcResultMatch;
        FcDefaultSubstitute(plain);
        sorted = FcFontSort(config, plain, FcFalse, NULL, &result);
    }
    if (plain) {
        FcPatternDestroy(plain);
    }
    return sorted;
}

static const char *text_of(const FcPattern *font, const char *property, int index) {
    FcChar8 *text = NULL;
    return FcPatternGetString(font, property, index, &text) == FcResultMatch ? (const char *)text
                                                                             : NULL;
}

static int integer_of(const FcPattern *font, const char *property, int otherwise) {
    int value = 0;
    return FcPatternGetInteger(font, property, 0, &value) == FcResultMatch ? value : otherwise;
}

static bool flag_of(const FcPattern *font, const char *property) {
    FcBool value = FcFalse;
    return FcPatternGetBool(font, property, 0, &value) == FcResultMatch && value;
}

/* Gives the next installed font that has plain outlines, or NULL. */
static const FcPattern *next_font(const FcFontSet *fonts, int *index) {
    while (fonts && *index < fonts->nfont) {
        const FcPattern *font = fonts->fonts[(*index)++];
        if (flag_of(font, FC_OUTLINE) && !flag_of(font, FC_COLOR) && text_of(font, FC_FILE, 0)) {
            return font;
        }
    }
    return NULL;
}

static kwi_face_file file_of(const FcPattern *font) {
    return font ? (kwi_face_file){text_of(font, FC_FILE, 0), integer_of(font, FC_INDEX, 0)}
                : (kwi_face_file){NULL, 0};
}

static bool is_of_family(const FcPattern *font, const char *family) {
    for (int i = 0; text_of(font, FC_FAMILY, i); i++) {
        if (kwi_compare_any_case(text_of(font, FC_FAMILY, i), family) == 0) {
            return true;
        }
    }
    return false;
}

static kwi_face_file find_family(kwi_font_library *library, const char *family, bool bold,
                                 bool italic) {
    const FcPattern *best = NULL, *font = NULL;
    int least = INT_MAX;
    for (int i = 0; (font = next_font(library->installed, &i)) != NULL;) {
        if (!is_of_family(font, family)) {
            continue;
        }
        const int weight = integer_of(font, FC_WEIGHT, FC_WEIGHT_REGULAR);
        const int distance = abs(weight - (bold ? FC_WEIGHT_BOLD : FC_WEIGHT_REGULAR)) +
                             abs(integer_of(font, FC_WIDTH, FC_WIDTH_NORMAL) - FC_WIDTH_NORMAL) +
                             abs(integer_of(font, FC_SLANT, 0) - (italic ? FC_SLANT_ITALIC : 0));
        if (distance < least) {
            least = distance;
            best = font;
        }
    }
    return file_of(best);
}

static kwi_face_file find_file(kwi_font_library *library, const char *name) {
    const FcPattern *font = NULL;
    for (int i = 0; (font = next_font(library->installed, &i)) != NULL;) {
        const char *slash = strrchr(text_of(font, FC_FILE, 0), '/');
        if (slash && kwi_compare_any_case(slash + 1, name) == 0) {
            break;
        }
    }
    return file_of(font);
}

static kwi_face_file find_character(kwi_font_library *library, uint32_t character) {
    const FcPattern *font = NULL;
    library->fallbacks = library->fallbacks ? library->fallbacks : sort_fallbacks(library->config);
    for (int i = 0; (font = next_font(library->fallbacks, &i)) != NULL;) {
        FcCharSet *characters = NULL;
        if (FcPatternGetCharSet(font, FC_CHARSET, 0, &characters) == FcResultMatch &&
            FcCharSetHasChar(characters, character)) {
            break;
        }
    }
    return file_of(font);
}

static void close_face(kwi_face_handle *face) {
    hb_buffer_destroy(face->shaped);
    hb_font_destroy(face->shaper);
    FT_Done_Face(face->outlines);
    free(face);
}

static bool load_outline(const kwi_face_handle *face, uint32_t id) {
    return FT_Load_Glyph(face->outlines, id, FT_LOAD_NO_SCALE) == 0 &&
           face->outlines->glyph->format == FT_GLYPH_FORMAT_OUTLINE;
}

/* How far a letter reaches above the baseline, or below it. Fonts' own tables often lack these. */
static double reach_of(const kwi_face_handle *face, char letter, bool below, double usual) {
    const FT_UInt id = FT_Get_Char_Index(face->outlines, (FT_ULong)letter);
    FT_BBox box = {0};
    if (id != 0 && load_outline(face, id)) {
        FT_Outline_Get_CBox(&face->outlines->glyph->outline, &box);
    }
    const double reach = (double)(below ? -box.yMin : box.yMax) / face->em;
    return reach > 0 ? reach : usual;
}

static kwi_face_handle *open_face(kwi_font_library *library, kwi_face_file file,
                                  kwi_face_facts *facts) {
    kwi_face_handle *face = calloc(1, sizeof *face);
    if (!face || FT_New_Face(library->freetype, file.path, file.index, &face->outlines) != 0) {
        free(face);
        return NULL;
    }
    hb_blob_t *bytes = hb_blob_create_from_file(file.path);
    hb_face_t *tables = hb_face_create(bytes, (unsigned)file.index);
    const bool can_shape = hb_face_get_glyph_count(tables) > 0; /* not so in a Type 1 font */
    face->shaper = hb_font_create(tables);
    face->shaped = hb_buffer_create();
    hb_face_destroy(tables);
    hb_blob_destroy(bytes);

    const FT_FaceRec *record = face->outlines;
    if (!can_shape || !FT_IS_SCALABLE(record) || record->units_per_EM == 0) {
        close_face(face);
        return NULL;
    }
    face->em = record->units_per_EM;
    *facts = (kwi_face_facts){.glyph_count = (size_t)record->num_glyphs,
                              .cap_height = reach_of(face, 'H', false, 0.7),
                              .descent = reach_of(face, 'p', true, 0.2),
                              .italic = record->style_flags & FT_STYLE_FLAG_ITALIC};
    (void)snprintf(facts->name, sizeof facts->name, "%s%s%s",
                   record->family_name ? record->family_name : "a font with no name",
                   record->style_flags & FT_STYLE_FLAG_BOLD ? " Bold" : "",
                   facts->italic ? " Italic" : "");
    return face;
}

static bool has(const kwi_face_handle *face, uint32_t character) {
    hb_codepoint_t id = 0;
    return hb_font_get_nominal_glyph(face->shaper, character, &id);
}

static bool shape(kwi_face_handle *face, const uint32_t *text, size_t length, bool right_to_left,
                  size_t *count) {
    hb_buffer_t *buffer = face->shaped;
    if (length > INT_MAX) {
        return false;
    }
    hb_buffer_clear_contents(buffer);
    hb_buffer_add_utf32(buffer, text, (int)length, 0, (int)length);
    hb_buffer_set_language(buffer, hb_language_from_string("und", -1)); /* not the locale's */
    hb_buffer_set_direction(buffer, right_to_left ? HB_DIRECTION_RTL : HB_DIRECTION_LTR);
    hb_buffer_guess_segment_properties(buffer);
    /* CAD programs neither kern nor join Latin letters, and boxes are sized to suit. */
    static const hb_feature_t plain[] = {{HB_TAG('k', 'e', 'r', 'n'), 0, 0, UINT_MAX},
                                         {HB_TAG('l', 'i', 'g', 'a'), 0, 0, UINT_MAX}};
    hb_shape(face->shaper, buffer, plain, sizeof plain / sizeof *plain);
    *count = hb_buffer_get_length(buffer);

    return hb_buffer_allocation_successful(buffer);
}

static kwi_shaped_glyph shaped_glyph(const kwi_face_handle *face, size_t index) {
    const hb_glyph_info_t *info = hb_buffer_get_glyph_infos(face->shaped, NULL) + index;
    const hb_glyph_position_t *place = hb_buffer_get_glyph_positions(face->shaped, NULL) + index;
    return (kwi_shaped_glyph){info->codepoint,
                              info->cluster,
                              {place->x_offset / face->em, place->y_offset / face->em},
                              place->x_advance / face->em};
}

typedef struct tracing {
    kwi_outline_fn *add;
    void *user;
    double em;
} tracing;

static int pass_on(const tracing *trace, int degree, const FT_Vector *const given[3]) {
    double points[3][2] = {{0}};
    for (int i = 0; i < 3 && given[i]; i++) {
        points[i][0] = (double)given[i]->x / trace->em;
        points[i][1] = (double)given[i]->y / trace->em;
    }
    return !trace->add(trace->user, degree, (const double(*)[2])points);
}

static int move_to(const FT_Vector *to, void *user) {
    return pass_on(user, 0, (const FT_Vector *[3]){to});
}

static int line_to(const FT_Vector *to, void *user) {
    return pass_on(user, 1, (const FT_Vector *[3]){to});
}

static int conic_to(const FT_Vector *control, const FT_Vector *to, void *user) {
    return pass_on(user, 2, (const FT_Vector *[3]){control, to});
}

static int cubic_to(const FT_Vector *first, const FT_Vector *second, const FT_Vector *to,
                    void *user) {
    return pass_on(user, 3, (const FT_Vector *[3]){first, second, to});
}

/* Coordinates are doubled, so that the points midway between TrueType's own stay exact. */
static bool outline(kwi_face_handle *face, uint32_t id, kwi_outline_fn *add, void *user) {
    const FT_Outline_Funcs steps = {move_to, line_to, conic_to, cubic_to, .shift = 1};
    tracing trace = {add, user, 2 * face->em};
    return load_outline(face, id) &&
           FT_Outline_Decompose(&face->outlines->glyph->outline, &steps, &trace) == 0;
}

extern KW_API const kwi_font_module knotwork_font_module_1;
const kwi_font_module knotwork_font_module_1 = {
    start,      stop, find_family, find_file,    find_character, open_face,
    close_face, has,  shape,       shaped_glyph, outline};
