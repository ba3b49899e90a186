/* What the panels keep between steps, and what their files ask of each other. Lengths that are
 * constants are in points, which panels::px turns into pixels. */
#ifndef KNOTWORK_VIEWER_PANELS_STATE_H
#define KNOTWORK_VIEWER_PANELS_STATE_H

#include "viewer/panels/panels.h"

#include <imgui.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <functional>
#include <set>
#include <string>
#include <vector>

struct font_state {
    double pixel_ratio = 0;  // that the atlas was made for
    std::set<ImWchar> extra; // characters that were met and are not in the usual ranges
    bool stale = true;
    uint64_t revision = 0;
    ImVector<ImWchar> ranges; // the atlas points to them
};

struct tree_state {
    char search[128] = "";
    bool wants_focus = false;
    uint64_t reveals = 0; // as editor_tree's, when that was last followed
};

struct folder_entry {
    std::string name;
    bool is_folder;
};

struct dialog_state {
    unsigned request = 0; // EDITOR_CHOOSE_OPEN or EDITOR_CHOOSE_EXPORT, while it is open
    bool opening = false;
    std::filesystem::path folder;
    std::vector<folder_entry> entries;
    std::string problem; // why the folder cannot be listed
    char name[1024] = "";
    bool name_wants_focus = false;
    bool all_files = false;
    size_t format = 0;
};

struct panels {
    editor *editing = nullptr;
    window_facts window{};
    const editor_frame *frame = nullptr; // during a step's second half
    // They run once the step is over, since each may end the frame's life.
    std::vector<std::function<void(editor *)>> actions;

    font_state font;
    tree_state tree;
    dialog_state dialog;
    SDL_Cursor *cursors[SDL_NUM_SYSTEM_CURSORS] = {};
    Uint64 last_step = 0;
    std::vector<panel_batch> batches;

    [[nodiscard]] float px(double points) const {
        return std::round(static_cast<float>(points * window.pixel_ratio));
    }

    // A place in the viewport, as one in the window.
    [[nodiscard]] ImVec2 at(double x, double y) const {
        return {static_cast<float>(window.viewport.x + x),
                static_cast<float>(window.viewport.y + y)};
    }
};

constexpr double tool_card_width = 264;

// Of every panel: it is placed by us, and never takes the keys by appearing.
constexpr ImGuiWindowFlags fixed_panel = ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize |
                                         ImGuiWindowFlags_NoMove | ImGuiWindowFlags_NoScrollbar |
                                         ImGuiWindowFlags_NoSavedSettings |
                                         ImGuiWindowFlags_NoFocusOnAppearing;

// events.cpp
void events_start();
bool is_pressed(ImGuiKey key);
void choose_cursor(panels &self);

// fonts.cpp
void fonts_refresh(panels &self);
void note_text(panels &self, const char *text); // its characters are there from the next step on

// widgets.cpp
ImU32 packed(kw_color color, float alpha = 1);
void apply_theme(const panels &self);
// A bar is flat. A card floats, is as high as its content, and is ended by ImGui::End.
void begin_bar(const char *name, ImVec2 corner, ImVec2 size, ImVec2 padding,
               ImGuiWindowFlags flags = 0);
void end_bar();
void begin_card(const panels &self, const char *name, ImVec2 place, ImVec2 pivot, float width,
                ImGuiWindowFlags flags = 0);
// `keys` may be null.
float key_button_width(const panels &self, const char *label, const char *keys);
bool key_button(const panels &self, const char *label, const char *keys, bool checked = false,
                bool enabled = true, bool flat = false);
void draw_clipped(ImVec2 place, float room, ImU32 color, const char *text); // or its two ends
void close_popup_on_escape();

// Each in a file of its own.
void show_top_bar(panels &self);
void show_status_bar(panels &self);
void show_tree(panels &self);
void show_marks(panels &self); // labels and the triad
void show_tool_cards(panels &self);
void show_banner(panels &self);
void show_help(panels &self);
void show_file_dialog(panels &self);

#endif
