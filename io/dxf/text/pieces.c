/* Words and stacked fractions: their sizes, and where their glyphs and lines go. */
#include "cpu/base/vector.h"
#include "io/dxf/text/typeset.h"

/* In heights of a capital, and after AutoCAD's look. */
#define STACK_GAP 0.4       /* between the two halves of a stack */
#define SLASH_RISE 0.5      /* of the numerator of a slanting fraction */
#define SLASH_ROOM 0.5      /* between its halves */
#define RULE_THICKNESS 0.08 /* about that of a letter's strokes */
#define LINE_CLEARANCE 0.2  /* of an underline or an overline */

static double advance_of(const dxf_letter_style *style, const kwi_set_glyph *glyph) {
    return glyph->advance * style->height * style->width * style->tracking;
}

static kw_status shape_run(dxf_pieces *pieces, uint32_t font, const uint32_t *characters,
                           size_t count, dxf_piece *piece, double *width) {
    const size_t first = pieces->glyphs.count;
    KWI_TRY(kwi_fonts_shape(pieces->fonts, font, characters, count, &pieces->glyphs,
                            &piece->right_to_left));
    for (size_t i = first; i < pieces->glyphs.count; i++) {
        *width += advance_of(&piece->span->style, &pieces->glyphs.items[i]);
    }
    return KW_OK;
}

/* A stack with no line and only one half is a superscript or a subscript. */
static bool is_script(const dxf_piece *piece) {
    const dxf_span *span = piece->span;
    return span->divider == '^' && (span->upper_count == 0 || span->upper_count == span->count);
}

static void measure(dxf_piece *piece) {
    const dxf_span *span = piece->span;
    const double height = span->style.height;
    piece->width = kwi_max(piece->widths[0], piece->widths[1]);
    piece->height = height;
    if (span->divider == '#') {
        piece->width = piece->widths[0] + SLASH_ROOM * height + piece->widths[1];
        piece->height = (1 + SLASH_RISE) * height;
    } else if (span->kind == DXF_STACK && !is_script(piece)) {
        piece->height = (2 + STACK_GAP) * height;
    }
}

kw_status kwi_dxf_shape_pieces(const dxf_rich_text *text, dxf_pieces *pieces, double *descent) {
    uint32_t font = 0;
    size_t chosen = 0;
    KWI_TRY(kwi_fonts_choose(pieces->fonts, &text->fonts.items[chosen], &font));
    *descent = pieces->fonts->fonts.items[font].descent;
    if (!KWI_RESERVE(pieces->list, text->spans.count)) {
        return KWI_NO_MEMORY(pieces->fonts->reader->error);
    }
    for (size_t i = 0; i < text->spans.count; i++) {
        const dxf_span *span = &text->spans.items[i];
        dxf_piece piece = {.span = span, .first = pieces->glyphs.count};
        if (span->count > 0 && span->style.font != chosen) {
            chosen = span->style.font;
            KWI_TRY(kwi_fonts_choose(pieces->fonts, &text->fonts.items[chosen], &font));
        }
        const size_t upper = span->kind == DXF_STACK ? span->upper_count : span->count;
        if (upper > 0) {
            KWI_TRY(shape_run(pieces, font, text->characters.items + span->first, upper, &piece,
                              &piece.widths[0]));
        }
        piece.upper_end = pieces->glyphs.count;
        if (upper < span->count) {
            KWI_TRY(shape_run(pieces, font, text->characters.items + span->first + upper,
                              span->count - upper, &piece, &piece.widths[1]));
        }
        piece.end = pieces->glyphs.count;
        measure(&piece);
        pieces->list.items[pieces->list.count++] = piece;
    }
    return KW_OK;
}

static bool set_run(const dxf_pieces *pieces, const dxf_letter_style *style, size_t first,
                    size_t end, double x, double y, dxf_typeset *set) {
    for (size_t i = first; i < end; i++) {
        const kwi_set_glyph *shaped = &pieces->glyphs.items[i];
        const kwi_font *font = &pieces->fonts->fonts.items[shaped->glyph.font];
        const double across = style->height * style->width, up = style->height;
        const double slant = style->slant != 0 ? style->slant : font->slant;
        const dxf_glyph glyph = {shaped->glyph,
                                 {across * font->width * shaped->em, 0},
                                 {slant * up * shaped->em, up * shaped->em},
                                 {x + across * shaped->offset[0] + slant * up * shaped->offset[1],
                                  y + up * shaped->offset[1]}};
        if (!KWI_PUSH(set->glyphs, (dxf_colored_glyph){glyph, style->color})) {
            return false;
        }
        x += advance_of(style, shaped);
    }
    return true;
}

/* A rule that goes on from a recent one lengthens it. */
static bool add_rule(dxf_typeset *set, dxf_rule rule) {
    const double slack = 1e-9 * fabs(rule.from[0]);
    for (size_t back = 1; back <= 3 && back <= set->rules.count; back++) {
        dxf_rule *last = &set->rules.items[set->rules.count - back];
        if (last->color == rule.color && last->thickness == rule.thickness &&
            fabs(last->to[0] - rule.from[0]) <= slack && last->from[1] == rule.to[1] &&
            last->to[1] == rule.from[1] && rule.from[1] == rule.to[1]) {
            last->to[0] = rule.to[0];
            return true;
        }
    }
    return KWI_PUSH(set->rules, rule);
}

static bool set_stack(const dxf_pieces *pieces, const dxf_piece *piece, double x, double y,
                      dxf_typeset *set) {
    const dxf_letter_style *style = &piece->span->style;
    const char divider = piece->span->divider;
    const double height = style->height, bar = y + (1 + STACK_GAP / 2) * height;
    double upper[2] = {x, y + (1 + STACK_GAP) * height}, lower_x = x;
    dxf_rule rule = {{x, bar}, {x + piece->width, bar}, RULE_THICKNESS * height, style->color};
    if (divider == '/') {
        upper[0] += (piece->width - piece->widths[0]) / 2;
        lower_x += (piece->width - piece->widths[1]) / 2;
    } else if (divider == '#') {
        upper[1] = y + SLASH_RISE * height;
        lower_x += piece->width - piece->widths[1];
        rule = (dxf_rule){{x + piece->widths[0] - 0.1 * height, y},
                          {lower_x + 0.1 * height, y + piece->height},
                          rule.thickness,
                          style->color};
    }
    return set_run(pieces, style, piece->first, piece->upper_end, upper[0], upper[1], set) &&
           set_run(pieces, style, piece->upper_end, piece->end, lower_x, y, set) &&
           (divider == '^' || KWI_PUSH(set->rules, rule));
}

kw_status kwi_dxf_set_piece(const dxf_pieces *pieces, const dxf_piece *piece,
                            const double origin[2], double line_height, dxf_typeset *set) {
    const dxf_letter_style *style = &piece->span->style;
    const double x = origin[0] + piece->x;
    const double y = origin[1] + style->rise * (line_height - piece->height);
    bool has_memory = true;
    if (piece->span->kind == DXF_STACK) {
        const double centred = origin[1] + (line_height - (2 + STACK_GAP) * style->height) / 2;
        has_memory = set_stack(pieces, piece, x, is_script(piece) ? centred : y, set);
    } else if (piece->span->kind == DXF_WORD) {
        has_memory = set_run(pieces, style, piece->first, piece->end, x, y, set);
    }
    const double clearance = LINE_CLEARANCE * style->height;
    const double levels[] = {y - clearance, y + piece->height + clearance, y + piece->height / 2};
    for (unsigned line = 0; line < KWI_COUNT_OF(levels) && piece->width > 0; line++) {
        if (style->lines >> line & 1U) {
            has_memory &= add_rule(set, (dxf_rule){{x, levels[line]},
                                                   {x + piece->width, levels[line]},
                                                   RULE_THICKNESS * style->height,
                                                   style->color});
        }
    }
    return has_memory ? KW_OK : KWI_NO_MEMORY(pieces->fonts->reader->error);
}
