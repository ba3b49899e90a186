#include "io/font/substitutes.h"

#include "cpu/base/array.h"
#include "io/text/ascii.h"

/* Liberation's letters are as wide as those of Arial, Times New Roman and Courier New for one em,
 * but text is sized by its capitals. These widths are the ratios of the capitals' heights. */
#define SANS .family = KWI_SANS_FAMILY, .width = 1409.0 / 1466
#define NARROW .family = KWI_SANS_FAMILY, .width = 0.82 * 1409 / 1466
#define SERIF .family = "Liberation Serif", .width = 1341.0 / 1356
#define MONO .family = "Liberation Mono", .width = 1349.0 / 1170
#define DRAFTING .family = KWI_DRAFTING_FAMILY

/* The other names are the fonts that come with AutoCAD and LibreCAD. A letter or a space of txt or
 * simplex takes about its own height. A final * stands for any ending. */
static const struct {
    const char *names;
    kwi_substitute substitute;
} known[] = {
    {"arial|arialuni|arial unicode ms|helvetica|swiss|swis721 bt|", {SANS}},
    {"arialbd|swissb|", {SANS, .bold = true}},
    {"ariali|swissi|", {SANS, .italic = true}},
    {"arialbi|swissbi|", {SANS, .bold = true, .italic = true}},
    {"arialn|arial narrow|swissc|swis721 cn bt|", {NARROW}},
    {"arialnb|swisscb|", {NARROW, .bold = true}},
    {"times|times new roman|romanc|romant|complex|", {SERIF}},
    {"timesbd|", {SERIF, .bold = true}},
    {"timesi|italicc|italict|", {SERIF, .italic = true}},
    {"timesbi|", {SERIF, .bold = true, .italic = true}},
    {"cour|courier|courier new|monotxt*|monos|", {MONO}},
    {"courbd|", {MONO, .bold = true}},
    {"couri|", {MONO, .italic = true}},
    {"gdt|amgdt*|aigdt|", {DRAFTING, .tolerance_symbols = true}},
    {"italic|italic8|isocpeui|isocteui|gbeitc|", {DRAFTING, .italic = true}},
    {"txt*|simplex*|romans*|romand|", {DRAFTING, .width = 1.12, .space = 0.9}},
    {"|standard|iso|isoc*|iso3*|iso8|iso9|geniso*|gbenor|unicode|", {DRAFTING}},
};

static bool matches(const char *pattern, const char *name) {
    while (*pattern != '|' && *pattern != '*' && *pattern == kwi_lower(*name)) {
        pattern++;
        name++;
    }
    return *pattern == '*' || (*pattern == '|' && !*name);
}

kwi_substitute kwi_substitute_for(const char *name) {
    for (size_t i = 0; i < KWI_COUNT_OF(known); i++) {
        for (const char *each = known[i].names; *each; each = strchr(each, '|') + 1) {
            if (matches(each, name)) {
                return known[i].substitute;
            }
        }
    }
    return (kwi_substitute){.family = NULL};
}

uint32_t kwi_tolerance_symbol(uint32_t character) {
    static const uint16_t symbols['z' - 'a' + 1] = {
        0x2220, 0x27c2, 0x23e5, 0x2313, 0x25cb, 0x2225, 0x232d, 0x2197, 0x232f,
        0x2316, 0x2312, 0x24c1, 0x24c2, 0x2300, 0x25a1, 0x24c5, 0x2104, 0x25ce,
        0x24c8, 0x2330, 0x23e4, 0x2334, 0x2335, 0x21a7, 0x2332, 0x2333};
    return character >= 'a' && character <= 'z' ? symbols[character - 'a'] : character;
}

uint32_t kwi_look_alike(uint32_t character) {
    static const uint16_t pairs[][2] = {{0x2300, 0xd8},   {0x2205, 0xd8},   {0x27c2, 0x22a5},
                                        {0x23e5, 0x25b1}, {0x23e4, 0x2014}, {0x2334, 0x2294},
                                        {0x2335, 0x2228}, {0x2312, 0x25e0}};
    for (size_t i = 0; i < KWI_COUNT_OF(pairs); i++) {
        if (pairs[i][0] == character) {
            return pairs[i][1];
        }
    }
    return character;
}
