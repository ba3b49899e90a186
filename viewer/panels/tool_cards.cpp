// The cards of the section and of measuring, in the viewport's top right corner.
#include "viewer/panels/state.h"

#include <knotwork/limits.h>

namespace {

constexpr double margin = 10;

void act_later(panels &self, editor_section_action action, double value = 0) {
    self.actions.emplace_back([=](editor *editing) { editor_section_act(editing, action, value); });
}

void show_planes(panels &self) {
    const editor_section &section = self.frame->section;
    for (size_t i = 0; i < section.count && section.count > 1; i++) {
        if (key_button(self, std::to_string(i + 1).c_str(), nullptr, i == section.active)) {
            act_later(self, EDITOR_SECTION_CHOOSE, static_cast<double>(i));
        }
        if (i + 1 < section.count) {
            ImGui::SameLine();
        }
    }
    if (key_button(self, "Add a plane", nullptr, false, section.count < KW_MAX_SECTIONS)) {
        act_later(self, EDITOR_SECTION_ADD);
    }
    ImGui::SameLine();
    if (key_button(self, "Remove", nullptr)) {
        act_later(self, EDITOR_SECTION_REMOVE);
    }
}

void show_section(panels &self) {
    const editor_section &section = self.frame->section;
    ImGui::TextUnformatted("Section");
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {self.px(4), self.px(6)});
    int axis = 0;
    for (const char *name : {"X", "Y", "Z", "View"}) {
        if (key_button(self, name, nullptr, axis == section.axis)) {
            act_later(self, EDITOR_SECTION_AIM, axis);
        }
        ImGui::SameLine();
        axis++;
    }
    if (key_button(self, "Flip", "Shift+X")) {
        act_later(self, EDITOR_SECTION_FLIP);
    }
    double position = section.position;
    ImGui::SetNextItemWidth(ImGui::GetContentRegionAvail().x - self.px(82));
    bool moved =
        ImGui::SliderScalar("##slide", ImGuiDataType_Double, &position, &section.low, &section.high,
                            "", ImGuiSliderFlags_NoInput | ImGuiSliderFlags_NoRoundToFormat);
    ImGui::SameLine();
    ImGui::SetNextItemWidth(ImGui::GetContentRegionAvail().x);
    moved |= ImGui::InputDouble("##type", &position, 0, 0, "%.6g");
    if (moved) {
        act_later(self, EDITOR_SECTION_MOVE, position);
    }
    show_planes(self);
    ImGui::PopStyleVar();
}

void show_readout(panels &self) {
    const editor_readout &readout = self.frame->readout;
    ImGui::TextUnformatted("Measure");
    for (const editor_readout_row *row = readout.rows; row < readout.rows + readout.row_count;
         row++) {
        const ImVec2 place = ImGui::GetCursorScreenPos();
        const float room = ImGui::GetContentRegionAvail().x;
        if (row->value[0]) {
            const float width = ImGui::CalcTextSize(row->value).x;
            ImGui::TextDisabled("%s", row->label);
            if (ImGui::GetItemRectSize().x + self.px(8) + width <= room) {
                ImGui::SameLine();
            }
            ImGui::SetCursorScreenPos(
                {place.x + std::max(room - width, 0.0F), ImGui::GetCursorScreenPos().y});
            ImGui::TextUnformatted(row->value);
            continue;
        }
        ImGui::Separator();
        ImGui::TextUnformatted(row->label);
        const float middle = (ImGui::GetItemRectMin().y + ImGui::GetItemRectMax().y) / 2;
        ImGui::GetWindowDrawList()->AddCircleFilled({place.x + room - self.px(5), middle},
                                                    self.px(5), packed(row->color));
    }
    ImGui::Separator();
    ImGui::PushTextWrapPos();
    ImGui::TextDisabled("%s", readout.hint);
    ImGui::PopTextWrapPos();
}

} // namespace

void show_tool_cards(panels &self) {
    ImVec2 place =
        self.at(static_cast<float>(self.window.viewport.width) - self.px(margin), self.px(margin));
    if (self.frame->section.count > 0) {
        begin_card(self, "section", place, {1, 0}, self.px(tool_card_width));
        show_section(self);
        place.y += ImGui::GetWindowHeight() + self.px(margin);
        ImGui::End();
    }
    if (self.frame->readout.visible) {
        begin_card(self, "measure", place, {1, 0}, self.px(tool_card_width));
        show_readout(self);
        ImGui::End();
    }
}
