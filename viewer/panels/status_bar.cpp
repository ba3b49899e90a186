// The status line: the file and the cursor on the left, and the frame's figures on the right.
#include "viewer/panels/state.h"

#include <cstdio>

namespace {

template <typename... Values> std::string formatted(const char *format, Values... values) {
    char text[160];
    snprintf(text, sizeof text, format, values...);
    return text;
}

// From the right, which is also the order in which they are given room.
std::vector<std::string> figures(const panels &self) {
    const editor_status &status = self.frame->status;
    std::vector<std::string> fields{
        self.window.renderer, formatted("%.1f ms", self.window.milliseconds),
        formatted("zoom %.3g×", status.zoom), formatted("±%.3g px", status.tolerance)};
    if (self.frame->show_vertices) {
        fields.push_back(formatted("%zu vertices", self.window.vertices));
    }
    if (status.patches > 0) {
        fields.push_back(formatted("%zu patch%s", status.patches, status.patches == 1 ? "" : "es"));
    }
    if (status.segments > 0 || status.patches == 0) {
        fields.push_back(
            formatted("%zu segment%s", status.segments, status.segments == 1 ? "" : "s"));
    }
    return fields;
}

std::string cursor_text(const editor_status &status, int digits) {
    return formatted("%.*g,  %.*g", digits, status.cursor[0], digits, status.cursor[1]) +
           (status.cursor[2] != 0 ? formatted(",  %.*g", digits, status.cursor[2]) : "") +
           formatted(" %.20s", status.units ? status.units : "");
}

} // namespace

void show_status_bar(panels &self) {
    const editor_status &status = self.frame->status;
    const editor_theme &theme = self.frame->theme;
    const ImVec2 screen = ImGui::GetIO().DisplaySize;
    const float height = self.px(PANELS_BOTTOM), top = screen.y - height, gap = self.px(20);
    const float y = top + std::ceil((height - ImGui::GetFontSize()) / 2);
    begin_bar("status", {0, top}, {screen.x, height}, {0, 0});
    ImDrawList &list = *ImGui::GetWindowDrawList();
    list.AddRectFilled({0, top}, {screen.x, top + 1}, packed(theme.rule));

    float left = gap / 2, right = screen.x - gap / 2;
    note_text(self, status.file);
    draw_clipped({left, y}, screen.x / 3, packed(theme.text), status.file);
    left += std::min(ImGui::CalcTextSize(status.file).x, screen.x / 3);
    const char *state = status.loading ? "  loading…" : status.unsaved ? "  • unsaved" : "";
    list.AddText({left, y}, packed(theme.accent), state);
    left += ImGui::CalcTextSize(state).x + gap;

    // The cursor's room does not depend on its digits, so that nothing flickers as it moves.
    float cursor_room = 0;
    for (const std::string &field : figures(self)) {
        const float width = ImGui::CalcTextSize(field.c_str()).x;
        if (right - width < left + cursor_room) {
            break;
        }
        list.AddText({right - width, y}, packed(theme.faint_text), field.c_str());
        if (cursor_room == 0 && ImGui::IsWindowHovered() &&
            ImGui::GetMousePos().x > right - width) {
            ImGui::SetTooltip("%s", self.window.renderer_detail);
        }
        right -= width + gap;
        cursor_room = std::min(self.px(210), screen.x / 4);
    }
    // Digits that do not fit are rounded away, since a number with some cut out would mislead.
    for (int digits = std::min(status.cursor_digits, 17); status.has_cursor && digits > 0;
         digits--) {
        const std::string cursor = cursor_text(status, digits);
        if (left + ImGui::CalcTextSize(cursor.c_str()).x <= right) {
            list.AddText({left, y}, packed(theme.faint_text), cursor.c_str());
            break;
        }
    }
    end_bar();
}
