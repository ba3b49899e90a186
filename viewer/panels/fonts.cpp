// The atlas: the first installed font of a list, with another for the characters that it lacks.
#include "viewer/panels/state.h"

#include <cstring>

namespace {

constexpr double text_height = 15.5; // from the ascent to the descent
constexpr size_t max_extra = 4000;   // characters, which keeps the atlas small

// Latin, Greek, Cyrillic and punctuation.
const ImWchar usual_ranges[] = {0x20, 0x17f, 0x391, 0x3c9, 0x400, 0x45f, 0x2013, 0x2026, 0};

const char *const text_fonts[] = {"/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf",
                                  "/usr/share/fonts/dejavu-sans-fonts/DejaVuSans.ttf",
                                  "/usr/share/fonts/dejavu/DejaVuSans.ttf",
                                  "/usr/share/fonts/truetype/DejaVuSans.ttf",
                                  "/usr/share/fonts/TTF/DejaVuSans.ttf",
                                  "/usr/local/share/fonts/dejavu/DejaVuSans.ttf",
                                  "/usr/share/fonts/truetype/noto/NotoSans-Regular.ttf",
                                  "/usr/share/fonts/noto/NotoSans-Regular.ttf",
                                  "/usr/share/fonts/google-noto/NotoSans-Regular.ttf",
                                  "/System/Library/Fonts/Supplemental/Arial.ttf",
                                  "C:/Windows/Fonts/segoeui.ttf",
                                  nullptr};

const char *const east_asian_fonts[] = {"/usr/share/fonts/opentype/noto/NotoSansCJK-Regular.ttc",
                                        "/usr/share/fonts/noto-cjk/NotoSansCJK-Regular.ttc",
                                        "/usr/share/fonts/truetype/droid/DroidSansFallbackFull.ttf",
                                        "/System/Library/Fonts/Supplemental/Arial Unicode.ttf",
                                        "C:/Windows/Fonts/msyh.ttc",
                                        nullptr};

// Dear ImGui stops the program on a file that is missing, or is not a font.
bool is_font(const char *path) {
    SDL_RWops *file = path ? SDL_RWFromFile(path, "rb") : nullptr;
    char tag[4] = "";
    const bool read = file && SDL_RWread(file, tag, sizeof tag, 1) == 1;
    if (file) {
        SDL_RWclose(file);
    }
    return read && (!memcmp(tag, "\0\1\0\0", 4) || !memcmp(tag, "OTTO", 4) ||
                    !memcmp(tag, "ttcf", 4) || !memcmp(tag, "true", 4));
}

bool is_usual(ImWchar character) {
    const ImWchar *range = usual_ranges;
    while (*range && character > range[1]) {
        range += 2;
    }
    return *range && character >= *range;
}

const char *first_font(const char *const *paths) {
    while (*paths && !is_font(*paths)) {
        paths++;
    }
    return *paths;
}

} // namespace

void fonts_refresh(panels &self) {
    font_state &font = self.font;
    if (!font.stale && font.pixel_ratio == self.window.pixel_ratio) {
        return;
    }
    ImFontAtlas &atlas = *ImGui::GetIO().Fonts;
    atlas.Clear();
    atlas.Flags |= ImFontAtlasFlags_NoBakedLines | ImFontAtlasFlags_NoMouseCursors;
    ImFontGlyphRangesBuilder wanted;
    wanted.AddRanges(usual_ranges);
    for (const ImWchar character : font.extra) {
        wanted.AddChar(character);
    }
    font.ranges.clear();
    wanted.BuildRanges(&font.ranges);

    ImFontConfig config;
    config.OversampleH = config.OversampleV = 1; // a texel to a pixel, as panel_batch promises
    config.PixelSnapH = true;
    config.SizePixels = static_cast<float>(text_height * self.window.pixel_ratio);
    const char *chosen = SDL_getenv("KNOTWORK_FONT");
    const char *path = is_font(chosen) ? chosen : first_font(text_fonts);
    if (path) {
        atlas.AddFontFromFileTTF(path, config.SizePixels, &config, font.ranges.Data);
    } else {
        config.SizePixels = 13 * std::max(1.0F, self.px(1)); // the built-in one is a bitmap
        atlas.AddFontDefault(&config);
    }
    config.MergeMode = true;
    if (const char *other = font.extra.empty() ? nullptr : first_font(east_asian_fonts)) {
        atlas.AddFontFromFileTTF(other, config.SizePixels, &config, font.ranges.Data);
    }
    atlas.Build();
    font.stale = false;
    font.pixel_ratio = self.window.pixel_ratio;
    font.revision++;
}

void note_text(panels &self, const char *text) {
    // Characters of two and three bytes, which are all that an ImWchar holds.
    for (const auto *at = reinterpret_cast<const unsigned char *>(text); *at; at++) {
        const bool two = (at[0] & 0xe0) == 0xc0 && at[1];
        const bool three = (at[0] & 0xf0) == 0xe0 && at[1] && at[2];
        const auto character = static_cast<ImWchar>(
            two     ? (at[0] & 0x1f) << 6 | (at[1] & 0x3f)
            : three ? (at[0] & 0x0f) << 12 | (at[1] & 0x3f) << 6 | (at[2] & 0x3f)
                    : 0);
        if (character && !is_usual(character) && self.font.extra.size() < max_extra) {
            self.font.stale |= self.font.extra.insert(character).second;
        }
    }
}
