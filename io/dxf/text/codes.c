/* The inline codes of TEXT and MTEXT. */
#include "cpu/base/vector.h"
#include "io/dxf/text/rich_text.h"
#include "io/text/ascii.h"
#include "io/text/decode.h"
#include "io/text/number.h"

enum {
    MAX_BRACE_DEPTH = 32, /* AutoCAD's is 8 */
    HARD_SPACE = 0xa0,
};

typedef struct parser {
    const char *at, *end;
    dxf_rich_text *text;
    bool is_mtext, has_memory;
    dxf_letter_style style, saved[MAX_BRACE_DEPTH];
    size_t depth; /* of braces, which may pass those that are saved */
    dxf_paragraph paragraph;
    bool paragraph_is_listed; /* as the text's last */
    bool word_is_open;        /* the last span takes the next letter */
    uint32_t previous;        /* the last letter */
} parser;

void kwi_dxf_rich_text_free(dxf_rich_text *text) {
    KWI_RELEASE(text->characters);
    KWI_RELEASE(text->spans);
    KWI_RELEASE(text->fonts);
    KWI_RELEASE(text->paragraphs);
}

void kwi_dxf_name_font(char name[KWI_FONT_NAME_SIZE], const char *start, size_t length) {
    size_t first = length;
    while (first > 0 && start[first - 1] != '/' && start[first - 1] != '\\') {
        first--;
    }
    length = kwi_min_size(length - first, KWI_FONT_NAME_SIZE - 1);
    memcpy(name, start + first, length);
    name[length] = '\0';
}

static bool take(parser *in, const char *prefix) {
    const bool found = kwi_starts_with(in->at, in->end, prefix);
    in->at += found ? strlen(prefix) : 0;
    return found;
}

/* The value of so many digits after `skip` bytes, which are then taken; or -1. */
static long take_digits(parser *in, size_t skip, size_t count, int base) {
    char digits[8] = "";
    if ((size_t)(in->end - in->at) < skip + count) {
        return -1;
    }
    memcpy(digits, in->at + skip, count);
    if (strspn(digits, base == 16 ? "0123456789abcdefABCDEF" : "0123456789") < count) {
        return -1;
    }
    in->at += skip + count;
    return strtol(digits, NULL, base);
}

/* \M+nXXXX is two bytes in the code page numbered n. */
static uint32_t decode_multibyte(parser *in, long code) {
    static const char *const pages[] = {"CP932", "CP950", "CP949", "CP1361", "CP936"};
    const char bytes[2] = {(char)(code >> 8 & 0xff), (char)(code & 0xff)};
    const size_t page = (size_t)(code >> 16) - 1;
    kwi_buffer decoded = {0};
    uint32_t character = KWI_REPLACEMENT_CHARACTER;
    if (page < KWI_COUNT_OF(pages) && kwi_decode(bytes, 2, pages[page], &decoded, NULL) == KW_OK &&
        decoded.size > 0) {
        const char *at = decoded.bytes;
        character = kwi_next_character(&at, at + decoded.size);
    }
    in->has_memory &= !decoded.failed;
    kwi_buffer_free(&decoded);
    return character;
}

static uint32_t take_unicode_escape(parser *in, long code) {
    const char *before = in->at;
    const bool is_high = code >= 0xd800 && code < 0xdc00;
    const long low = is_high && take(in, "\\U+") ? take_digits(in, 0, 4, 16) : -1;
    if (low >= 0xdc00 && low < 0xe000) {
        return (uint32_t)(0x10000 + ((code - 0xd800) << 10) + (low - 0xdc00));
    }
    in->at = before;
    return code >= 0xd800 && code < 0xe000 ? KWI_REPLACEMENT_CHARACTER : (uint32_t)code;
}

/* The next character, which may be written as a number or as a %% code. */
static uint32_t take_character(parser *in) {
    static const char letters[] = "cdp%";
    static const uint32_t symbols[] = {0xd8, 0xb0, 0xb1, '%'};
    long code = -1;
    if (kwi_starts_with(in->at, in->end, "\\U+") && (code = take_digits(in, 3, 4, 16)) >= 0) {
        return take_unicode_escape(in, code);
    }
    if (kwi_starts_with(in->at, in->end, "\\M+") && (code = take_digits(in, 3, 5, 16)) >= 0) {
        return decode_multibyte(in, code);
    }
    if (in->end - in->at > 2 && kwi_starts_with(in->at, in->end, "%%")) {
        const char *letter = strchr(letters, kwi_lower(in->at[2]));
        if (letter) {
            in->at += 3;
            return symbols[letter - letters];
        }
        if ((code = take_digits(in, 2, 3, 10)) >= 0) { /* SHX fonts have the symbols from 127 */
            static const uint32_t shx_symbols[] = {0xb0, 0xb1, 0xd8};
            return code >= 127 && code <= 129 ? shx_symbols[code - 127] : (uint32_t)code;
        }
    }
    return kwi_next_character(&in->at, in->end);
}

static dxf_span *add_span(parser *in, dxf_span_kind kind) {
    dxf_rich_text *text = in->text;
    in->word_is_open = false;
    in->has_memory &= in->paragraph_is_listed || KWI_PUSH(text->paragraphs, in->paragraph);
    in->paragraph_is_listed = in->has_memory;
    const dxf_span span = {kind, in->style, text->paragraphs.count - 1, text->characters.count,
                           .count = 0};
    in->has_memory = in->has_memory && KWI_PUSH(text->spans, span);
    return in->has_memory ? &text->spans.items[text->spans.count - 1] : NULL;
}

static void extend_span(parser *in, uint32_t character) {
    in->has_memory = in->has_memory && KWI_PUSH(in->text->characters, character);
    if (in->has_memory) {
        in->text->spans.items[in->text->spans.count - 1].count++;
    }
}

/* Chinese and Japanese wrap between any two characters, but not before punctuation. */
static bool may_wrap_between(uint32_t before, uint32_t after) {
    const bool is_punctuation = (after >= 0x3000 && after < 0x3040) || after >= 0xff00;
    return (kwi_is_ideographic(before) || kwi_is_ideographic(after)) && !is_punctuation;
}

static void add_character(parser *in, uint32_t character) {
    if (character == '\n' && in->is_mtext) {
        add_span(in, DXF_NEW_LINE);
    } else if (character == '\t' && in->is_mtext) {
        add_span(in, DXF_TAB);
    } else if (character == ' ' || character == '\t' || character == '\n') {
        add_span(in, DXF_SPACE);
        extend_span(in, ' ');
    } else if (character > ' ' && (character < 0x7f || character >= HARD_SPACE)) {
        const bool may_wrap = in->is_mtext && may_wrap_between(in->previous, character);
        dxf_span *word = in->word_is_open && !may_wrap ? NULL : add_span(in, DXF_WORD);
        if (word) {
            word->may_start_line = may_wrap;
        }
        extend_span(in, character == HARD_SPACE ? ' ' : character);
        in->word_is_open = true;
        in->previous = character;
    }
}

/* A number, its optional "x" for a factor, and its optional ";". */
static double take_value(parser *in, double current) {
    double value = 0;
    const char *stop = kwi_parse_double(in->at, in->end, &value);
    in->at = stop ? stop : in->at;
    const bool is_factor = take(in, "x") || take(in, "X");
    take(in, ";");
    if (!stop || !isfinite(value)) {
        return current;
    }
    return is_factor ? current * value : value;
}

static double take_size(parser *in, double current, double most) {
    const double size = fabs(take_value(in, current));
    return size > 0 ? kwi_clamp(size, 1 / most, most) : current;
}

/* Gives the end of a code's argument, and goes past the ";" there. */
static const char *take_argument(parser *in) {
    const char *stop = memchr(in->at, ';', (size_t)(in->end - in->at));
    in->at = stop ? stop + 1 : in->end;
    return stop ? stop : in->end;
}

/* name|b1|i0|c0|p34. The name is a family or a file, and may have a big font after a comma. */
static void take_font(parser *in, bool is_file) {
    const char *start = in->at, *stop = take_argument(in), *name_end = start;
    while (name_end < stop && *name_end != '|' && *name_end != ',') {
        name_end++;
    }
    kwi_font_request font = {.bold = false};
    const bool has_extension = name_end - start > 4 && name_end[-4] == '.';
    kwi_dxf_name_font(is_file || has_extension ? font.file : font.family, start,
                      (size_t)(name_end - start));
    for (const char *at = name_end; at < stop; at++) {
        font.bold |= kwi_starts_with(at, stop, "|b1");
        font.italic |= kwi_starts_with(at, stop, "|i1");
    }
    if (name_end > start) {
        in->has_memory &= KWI_PUSH(in->text->fonts, font);
        in->style.font = in->text->fonts.count - 1;
    }
}

static void set_justification(dxf_paragraph *paragraph, char letter) {
    static const char letters[] = "lcrjd";
    const char *found = letter ? strchr(letters, letter) : NULL;
    paragraph->justification = found ? (dxf_justification)(found - letters) : DXF_AS_ATTACHED;
}

/* Such as xi-3,l3,qc,t3,c9. A "*" resets a value, and all after "t" are tabs. */
static void take_paragraph(parser *in) {
    const double most = 1e6;
    dxf_paragraph *paragraph = &in->paragraph;
    const char *at = in->at, *stop = take_argument(in);
    bool in_tabs = false;
    in->paragraph_is_listed = false;
    while (at < stop) {
        double value = 0;
        const char *number_end = in_tabs ? kwi_parse_double(at, stop, &value) : NULL;
        if (number_end) {
            if (paragraph->tab_count < DXF_MAX_TABS) {
                paragraph->tabs[paragraph->tab_count++] = kwi_clamp(value, 0, most);
            }
            at = number_end;
            continue;
        }
        const char key = *at++;
        if (key == 't') {
            in_tabs = true;
            paragraph->tab_count = 0;
        } else if (key == 'q' && at < stop) {
            set_justification(paragraph, *at++);
        } else if (!in_tabs && (key == 'i' || key == 'l' || key == 'r')) {
            (void)kwi_parse_double(at, stop, &value);
            *(key == 'i'   ? &paragraph->indent
              : key == 'l' ? &paragraph->left
                           : &paragraph->right) = kwi_clamp(value, -most, most);
        }
    }
}

/* Only the first divider counts, and a backslash makes the next character plain. */
static void take_stack(parser *in) {
    if (!add_span(in, DXF_STACK)) {
        return;
    }
    const size_t index = in->text->spans.count - 1;
    while (in->at < in->end && in->has_memory && !take(in, ";")) {
        dxf_span *stack = &in->text->spans.items[index];
        if (!stack->divider && strchr("/#^", *in->at)) {
            stack->divider = *in->at++;
            stack->upper_count = stack->count;
            in->at += stack->divider == '^' && in->at < in->end && *in->at == ' ';
            continue;
        }
        in->at += in->end - in->at > 1 && in->at[0] == '\\' && strchr("/#^;\\", in->at[1]);
        const uint32_t character = take_character(in);
        extend_span(in, character < ' ' ? ' ' : character);
    }
    dxf_span *stack = &in->text->spans.items[index];
    stack->kind = stack->divider ? DXF_STACK : DXF_WORD;
}

static void take_color(parser *in, bool is_index) {
    const double value = take_value(in, -1);
    if (value >= 0 && value <= (is_index ? 256 : UINT32_MAX)) {
        const uint32_t code = (uint32_t)value; /* a true colour has red in its low byte */
        in->style.color =
            is_index ? kwi_dxf_indexed_color((int)code)
                     : (int)((code & 0xffU) << 16 | (code & 0xff00U) | (code >> 16 & 0xffU));
    }
}

/* The bit of the line that a letter of `letters` names, in either case; or 0. */
static unsigned line_named(char letter, const char letters[4]) {
    const char *found = letter ? strchr(letters, kwi_lower(letter)) : NULL;
    return found ? 1U << (unsigned)(found - letters) : 0;
}

/* After a backslash. False if the letter is no code. */
static bool take_style_code(parser *in, char code) {
    const double most_size = 1e100, most_factor = 1e3, steepest = 85;
    dxf_letter_style *style = &in->style;
    const unsigned line = line_named(code, "lok");
    if (line) {
        style->lines = code == kwi_lower(code) ? style->lines & ~line : style->lines | line;
    } else if (code == 'H') {
        style->height = take_size(in, style->height, most_size);
    } else if (code == 'W') {
        style->width = take_size(in, style->width, most_factor);
    } else if (code == 'T') {
        style->tracking = take_size(in, style->tracking, most_factor);
    } else if (code == 'Q') {
        style->slant =
            tan(kwi_clamp(remainder(take_value(in, 0), 360), -steepest, steepest) * KWI_PI / 180);
    } else if (code == 'A') { /* one digit, so that "\A125" is 25 */
        style->rise = kwi_clamp((double)take_digits(in, 0, 1, 10), 0, 2) / 2;
        take(in, ";");
    } else if (code == 'C' || code == 'c') {
        take_color(in, code == 'C');
    } else if (code == 'F' || code == 'f') {
        take_font(in, code == 'F');
    } else if (code == 'p') {
        take_paragraph(in);
    } else {
        return false;
    }
    in->word_is_open = false;
    return true;
}

static bool take_backslash_code(parser *in) {
    if (in->end - in->at < 2 || *in->at != '\\') {
        return false;
    }
    const char code = in->at[1];
    in->at += 2;
    if (code == 'P' || code == 'X' || code == 'N') {
        add_span(in, code == 'N' ? DXF_NEW_COLUMN : DXF_NEW_LINE);
    } else if (code == '\\' || code == '{' || code == '}' || code == '~') {
        add_character(in, code == '~' ? HARD_SPACE : (uint32_t)code);
    } else if (code == 'S') {
        take_stack(in);
    } else if (!take_style_code(in, code)) {
        in->at -= 2;
        return false;
    }
    return true;
}

static bool take_brace(parser *in) {
    if (take(in, "{")) {
        if (in->depth < MAX_BRACE_DEPTH) {
            in->saved[in->depth] = in->style;
        }
        in->depth++;
        return true;
    }
    if (!take(in, "}")) {
        return false;
    }
    if (in->depth > 0 && --in->depth < MAX_BRACE_DEPTH) {
        in->style = in->saved[in->depth];
        in->word_is_open = false;
    }
    return true;
}

/* "^ " is a caret, and ^I and ^J are the control characters. %%u, %%o and %%k switch lines. */
static bool take_shared_code(parser *in) {
    const ptrdiff_t left = in->end - in->at;
    if (left > 1 && in->at[0] == '^' && strchr(" IJM", in->at[1])) {
        add_character(in, in->at[1] == ' ' ? '^' : (uint32_t)(in->at[1] - '@'));
        in->at += 2;
        return true;
    }
    const unsigned line =
        left > 2 && kwi_starts_with(in->at, in->end, "%%") ? line_named(in->at[2], "uok") : 0;
    if (line) {
        in->style.lines ^= line;
        in->word_is_open = false;
        in->at += 3;
    }
    return line != 0;
}

bool kwi_dxf_parse_text(const char *source, bool is_mtext, dxf_letter_style style,
                        dxf_rich_text *text) {
    parser in = {.at = source,
                 .end = source + strlen(source),
                 .text = text,
                 .is_mtext = is_mtext,
                 .has_memory = true,
                 .style = style,
                 .paragraph.justification = DXF_AS_ATTACHED};
    while (in.at < in.end && in.has_memory) {
        if (!(is_mtext && (take_backslash_code(&in) || take_brace(&in))) &&
            !take_shared_code(&in)) {
            add_character(&in, take_character(&in));
        }
    }
    return in.has_memory;
}
