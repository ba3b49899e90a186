// The help: every row of the editor's table of commands, in as many columns as fit.
#include "viewer/panels/state.h"

#include <cstring>

namespace {

constexpr double keys_width = 88, column_width = 310;

std::vector<editor_command> labelled_commands(const panels &self) {
    std::vector<editor_command> rows;
    for (size_t i = 0; i < editor_command_count(); i++) {
        if (const editor_command row = editor_describe_command(self.editing, i); row.label) {
            rows.push_back(row);
        }
    }
    return rows;
}

} // namespace

void show_help(panels &self) {
    if (!self.frame->show_help) {
        return;
    }
    const std::vector<editor_command> rows = labelled_commands(self);
    const float width = ImGui::GetIO().DisplaySize.x;
    const auto columns =
        static_cast<size_t>(std::clamp((width - self.px(40)) / self.px(column_width), 1.0F, 3.0F));
    ImGui::SetNextWindowFocus();
    begin_card(self, "help", {width / 2, self.px(PANELS_TOP + 10)}, {0.5F, 0}, 0);
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {0, self.px(4)});
    ImGui::BeginGroup();
    for (size_t i = 0, column = 0; i < rows.size(); i++) {
        if (i == 0 || strcmp(rows[i].menu, rows[i - 1].menu) != 0) {
            // A menu starts the next column once this one has about its share.
            if (column + 1 < columns && (i + 4) * columns > (column + 1) * rows.size()) {
                ImGui::EndGroup();
                ImGui::SameLine(ImGui::GetStyle().WindowPadding.x +
                                self.px(column_width) * static_cast<float>(++column));
                ImGui::BeginGroup();
            }
            ImGui::Spacing();
            ImGui::TextColored(ImColor(packed(self.frame->theme.accent)), "%s", rows[i].menu);
        }
        ImGui::TextUnformatted(rows[i].keys);
        ImGui::SameLine(self.px(keys_width));
        ImGui::TextDisabled("%s", rows[i].label);
    }
    ImGui::EndGroup();
    ImGui::PopStyleVar();
    ImGui::End();
}
