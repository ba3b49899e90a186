#include "io/font/substitutes.h"

#include "cpu/base/array.h"
#include "io/text/ascii.h"

#define SERIF "Liberation Serif"
#define MONO "Liberation Mono"

/* Liberation's letters are as wide as those of Arial, Times New Roman and Courier New. The other
 * names are the fonts that come with AutoCAD and LibreCAD. A final * stands for any ending. */
static const struct {
    const char *names;
    kwi_substitute substitute;
} known[] = {
    {"arial|arialuni|arial unicode ms|helvetica|swiss|swis721 bt|", {.family = KWI_SANS_FAMILY}},
    {"arialn|arial narrow|swissc|swis721 cn bt|", {.family = KWI_SANS_FAMILY, .width = 0.82}},
    {"arialnb|swisscb|", {.family = KWI_SANS_FAMILY, .width = 0.82, .bold = true}},
    {"arialbd|swissb|", {.family = KWI_SANS_FAMILY, .bold = true}},
    {"ariali|swissi|", {.family = KWI_SANS_FAMILY, .italic = true}},
    {"arialbi|swissbi|", {.family = KWI_SANS_FAMILY, .bold = true, .italic = true}},
    {"times|times new roman|romanc|romant|complex|", {.family = SERIF}},
    {"timesbd|", {.family = SERIF, .bold = true}},
    {"timesi|italicc|italict|", {.family = SERIF, .italic = true}},
    {"timesbi|", {.family = SERIF, .bold = true, .italic = true}},
    {"cour|courier|courier new|monotxt*|monos|", {.family = MONO}},
    {"courbd|", {.family = MONO, .bold = true}},
    {"couri|", {.family = MONO, .italic = true}},
    {"gdt|amgdt*|aigdt|", {.family = KWI_DRAFTING_FAMILY, .tolerance_symbols = true}},
    {"italic|italic8|isocpeui|isocteui|gbeitc|", {.family = KWI_DRAFTING_FAMILY, .italic = true}},
    {"|txt*|standard|simplex*|romans*|romand|iso|isoc*|iso3*|iso8|iso9|geniso*|gbenor|unicode|",
     {.family = KWI_DRAFTING_FAMILY}},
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
