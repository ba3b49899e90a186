// The theme, and the few controls that the panels share.
#include "viewer/panels/state.h"

#include <cstring>

ImU32 packed(kw_color color, float alpha) {
    return IM_COL32(color.r, color.g, color.b, static_cast<ImU32>(alpha * color.a));
}

static ImVec4 mixed(kw_color base, kw_color with, float share) {
    const ImVec4 a = ImColor(packed(base)), b = ImColor(packed(with));
    return {a.x + share * (b.x - a.x), a.y + share * (b.y - a.y), a.z + share * (b.z - a.z), 1};
}

void apply_theme(const panels &self) {
    const editor_theme &theme = self.frame->theme;
    ImGuiStyle &style = ImGui::GetStyle();
    style.WindowPadding = {self.px(12), self.px(10)};
    style.FramePadding = {self.px(8), self.px(5)};
    style.ItemSpacing = {self.px(8), self.px(6)};
    style.ItemInnerSpacing = {self.px(6), self.px(4)};
    style.CellPadding = {self.px(8), self.px(2)};
    style.WindowMinSize = {1, 1};
    style.DisplaySafeAreaPadding = {0, 0};
    style.WindowRounding = style.PopupRounding = self.px(7);
    style.FrameRounding = style.GrabRounding = style.ChildRounding = self.px(5);
    style.ScrollbarRounding = self.px(6);
    style.ScrollbarSize = style.GrabMinSize = self.px(11);
    style.WindowBorderSize = style.PopupBorderSize = style.FrameBorderSize = 1;
    style.AntiAliasedLinesUseTex = false;

    const auto set = [&style](std::initializer_list<ImGuiCol> uses, ImVec4 color) {
        for (const ImGuiCol use : uses) {
            style.Colors[use] = color;
        }
    };
    const kw_color panel = theme.panel;
    const kw_color field =
        self.frame->dark ? kw_color{22, 24, 30, 255} : kw_color{255, 255, 255, 255};
    set({ImGuiCol_Text}, mixed(panel, theme.text, 1));
    set({ImGuiCol_TextDisabled}, mixed(panel, theme.faint_text, 1));
    set({ImGuiCol_WindowBg, ImGuiCol_PopupBg, ImGuiCol_MenuBarBg}, mixed(panel, panel, 0));
    set({ImGuiCol_ChildBg, ImGuiCol_ScrollbarBg, ImGuiCol_BorderShadow}, {0, 0, 0, 0});
    set({ImGuiCol_Border, ImGuiCol_Separator, ImGuiCol_ScrollbarGrab}, mixed(panel, theme.rule, 1));
    set({ImGuiCol_ScrollbarGrabHovered, ImGuiCol_ScrollbarGrabActive},
        mixed(panel, theme.faint_text, 0.7F));
    set({ImGuiCol_FrameBg, ImGuiCol_FrameBgHovered, ImGuiCol_FrameBgActive, ImGuiCol_Button},
        mixed(panel, field, 1));
    set({ImGuiCol_HeaderHovered, ImGuiCol_ButtonHovered}, mixed(panel, theme.accent, 0.11F));
    set({ImGuiCol_Header, ImGuiCol_HeaderActive, ImGuiCol_ButtonActive},
        mixed(panel, theme.accent, 0.22F));
    set({ImGuiCol_CheckMark, ImGuiCol_SliderGrabActive}, mixed(panel, theme.accent, 1));
    set({ImGuiCol_SliderGrab}, mixed(panel, theme.accent, 0.8F));
    set({ImGuiCol_TextSelectedBg}, ImColor(packed(theme.accent, 0.3F)));
    set({ImGuiCol_ModalWindowDimBg}, {0, 0, 0, 0}); // it would fade in, and the viewer sleeps
}

void begin_bar(const char *name, ImVec2 corner, ImVec2 size, ImVec2 padding,
               ImGuiWindowFlags flags) {
    ImGui::SetNextWindowPos(corner);
    ImGui::SetNextWindowSize(size);
    ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, 0);
    ImGui::PushStyleVar(ImGuiStyleVar_WindowBorderSize, 0);
    ImGui::PushStyleVar(ImGuiStyleVar_FrameBorderSize, 0);
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, padding);
    ImGui::Begin(name, nullptr,
                 fixed_panel | ImGuiWindowFlags_NoScrollWithMouse |
                     ImGuiWindowFlags_NoBringToFrontOnFocus | flags);
    ImGui::PopStyleVar(4);
    // A bar's content may reach its borders.
    ImGui::GetWindowDrawList()->PushClipRect(corner, {corner.x + size.x, corner.y + size.y});
}

void end_bar() {
    ImGui::GetWindowDrawList()->PopClipRect();
    ImGui::End();
}

void begin_card(const panels &self, const char *name, ImVec2 place, ImVec2 pivot, float width,
                ImGuiWindowFlags flags) {
    const float room =
        static_cast<float>(self.window.viewport.y + self.window.viewport.height) - place.y;
    ImGui::SetNextWindowPos(place, ImGuiCond_Always, pivot);
    ImGui::SetNextWindowSizeConstraints(
        {width, 0}, {width > 0 ? width : FLT_MAX, std::max(room - self.px(8), self.px(40))});
    ImGui::Begin(name, nullptr,
                 (fixed_panel & ~ImGuiWindowFlags_NoScrollbar) | ImGuiWindowFlags_AlwaysAutoResize |
                     flags);
}

float key_button_width(const panels &self, const char *label, const char *keys) {
    return ImGui::CalcTextSize(label).x + self.px(16) +
           (keys ? ImGui::CalcTextSize(keys).x + self.px(6) : 0);
}

bool key_button(const panels &self, const char *label, const char *keys, bool checked, bool enabled,
                bool flat) {
    const editor_theme &theme = self.frame->theme;
    const ImVec2 low = ImGui::GetCursorScreenPos();
    const ImVec2 size{key_button_width(self, label, keys), self.px(26)};
    const ImVec2 high{low.x + size.x, low.y + size.y};
    const bool pressed = ImGui::InvisibleButton(label, size) && enabled;
    const bool hovered = enabled && ImGui::IsItemHovered();
    ImDrawList &list = *ImGui::GetWindowDrawList();
    const float rounding = ImGui::GetStyle().FrameRounding;
    if (checked || hovered || !flat) {
        list.AddRectFilled(low, high,
                           ImGui::GetColorU32(checked || (hovered && ImGui::IsItemActive())
                                                  ? ImGuiCol_ButtonActive
                                              : hovered ? ImGuiCol_ButtonHovered
                                                        : ImGuiCol_Button),
                           rounding);
    }
    if (!flat) {
        list.AddRect(low, high, packed(checked ? theme.accent : theme.rule), rounding);
    }
    const float y = low.y + std::floor((size.y - ImGui::GetFontSize()) / 2), x = low.x + self.px(8);
    const float alpha = enabled ? 1 : 0.4F;
    list.AddText({x, y}, packed(checked ? theme.accent : theme.text, alpha), label);
    if (keys) {
        list.AddText({x + ImGui::CalcTextSize(label).x + self.px(6), y},
                     packed(theme.faint_text, 0.8F * alpha), keys);
    }
    return pressed;
}

// Long names and paths tend to share their start, so the ellipsis goes a third of the way along.
void draw_clipped(ImVec2 place, float room, ImU32 color, const char *text) {
    static const char ellipsis[] = "…";
    const char *end = text + strcspn(text, "\n");
    ImDrawList &list = *ImGui::GetWindowDrawList();
    const auto advance = [&text, end](float most) {
        return ImGui::GetFont()
            ->CalcTextSizeA(ImGui::GetFontSize(), std::max(most, 1.0F), 0, text, end, &text)
            .x;
    };
    const float excess = ImGui::CalcTextSize(text, end).x - room;
    if (excess > 0) {
        const char *start = text;
        const float width = advance(room / 3);
        list.AddText(place, color, start, text);
        place.x += width;
        list.AddText(place, color, ellipsis);
        place.x += ImGui::CalcTextSize(ellipsis).x;
        advance(excess + ImGui::CalcTextSize(ellipsis).x + ImGui::GetFontSize() / 2);
    }
    list.AddText(place, color, text, end);
}

void close_popup_on_escape() {
    if (is_pressed(ImGuiKey_Escape)) {
        ImGui::CloseCurrentPopup();
    }
}
