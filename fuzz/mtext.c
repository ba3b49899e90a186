/* The inline codes of MTEXT and TEXT, through layout to placed glyphs. The input is the text, and
 * its size picks the box. The fonts last from one input to the next, as they are slow to load. */
#include "fuzz/harness.h"

#include "io/dxf/text/typeset.h"

#include <math.h>
#include <string.h>

static kw_error error;
static const kwi_reader reader = {.name = "text", .error = &error};
static kwi_fonts fonts = {.reader = &reader};

static void free_fonts(void) {
    kwi_fonts_free(&fonts);
}

static void check_spans(const dxf_rich_text *text) {
    size_t next = 0;
    for (size_t i = 0; i < text->spans.count; i++) {
        const dxf_span *span = &text->spans.items[i];
        require(span->first == next && span->upper_count <= span->count,
                "the spans share out the characters", "");
        require(span->style.font < text->fonts.count && span->paragraph < text->paragraphs.count,
                "a span has a font and a paragraph", "");
        next += span->count;
    }
    require(next == text->characters.count, "every character is in a span", "");
}

static void check_places(const dxf_typeset *set) {
    double sum = set->width + set->left + set->right + set->depth;
    for (size_t i = 0; i < set->glyphs.count; i++) {
        const dxf_glyph *glyph = &set->glyphs.items[i].glyph;
        require(glyph->x_axis[0] > 0 && glyph->y_axis[1] > 0, "a glyph has a size", "");
        sum += glyph->origin[0] + glyph->origin[1] + glyph->x_axis[0] + glyph->y_axis[0];
    }
    for (size_t i = 0; i < set->rules.count; i++) {
        sum += set->rules.items[i].from[0] + set->rules.items[i].to[1];
    }
    require(isfinite(sum) && set->depth >= 0, "all that is set has a finite place", "");
}

static void set_text(const dxf_rich_text *text, size_t size) {
    const dxf_text_box box = {.height = 1,
                              .width = size % 2 ? 8 : 0,
                              .spacing = 1,
                              .exact_spacing = size % 7 == 0,
                              .justification = (dxf_justification)(size % 3),
                              .columns = 1 + size % 4,
                              .column_heights = (const double[]){3},
                              .height_count = 1};
    dxf_typeset set = {0};
    const kw_status status = kwi_dxf_typeset(&fonts, text, &box, &set);
    check_outcome(status, &error);
    if (status == KW_OK) {
        check_places(&set);
    }
    kwi_dxf_typeset_free(&set);
    fonts.fonts.count = 0; /* or they would reach their limit */
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    if (!fonts.is_started) {
        require(kwi_fonts_start(&fonts) == KW_OK && kwi_fonts_can_draw(&fonts) &&
                    atexit(free_fonts) == 0,
                "there is a font", fonts.lack.message);
    }
    char *source = calloc(size + 1, 1);
    dxf_rich_text text = {0};
    if (source && KWI_PUSH(text.fonts, (kwi_font_request){.file = "txt"})) {
        const dxf_letter_style style = {.height = 1, .width = 1, .tracking = 1};
        memcpy(source, bytes, size);
        require(kwi_dxf_parse_text(source, size % 8 != 0, style, &text), "any text is parsed",
                source);
        check_spans(&text);
        set_text(&text, size);
    }
    kwi_dxf_rich_text_free(&text);
    free(source);
    return 0;
}
