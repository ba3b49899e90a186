// The banner: a note, an error, or a question with its answers.
#include "viewer/panels/state.h"

void show_banner(panels &self) {
    const editor_frame &frame = *self.frame;
    if (!frame.banner) {
        return;
    }
    const auto width = static_cast<float>(self.window.viewport.width);
    const bool is_error = frame.banner_kind == EDITOR_ERROR;
    ImGui::PushStyleColor(ImGuiCol_Border, packed(is_error        ? frame.theme.error
                                                  : frame.choices ? frame.theme.accent
                                                                  : frame.theme.rule));
    ImGui::PushStyleColor(ImGuiCol_Text, packed(is_error ? frame.theme.error : frame.theme.text));
    // It keeps clear of the tools' cards, if there is room.
    const float cards = self.px(tool_card_width + 10);
    const bool has_cards = frame.section.count > 0 || frame.readout.visible;
    const float room = has_cards && width > 2 * cards ? width - cards : width;
    if (frame.choices) {
        ImGui::SetNextWindowFocus();
    }
    begin_card(self, "banner", self.at(room / 2, self.px(10)), {0.5F, 0}, 0,
               frame.choices ? 0 : ImGuiWindowFlags_NoInputs);
    note_text(self, frame.banner);
    ImGui::PushTextWrapPos(std::max(std::min(room - self.px(36), self.px(760)), self.px(60)));
    ImGui::TextUnformatted(frame.banner);
    ImGui::PopTextWrapPos();
    for (const editor_choice *choice = frame.choices; choice && choice->label; choice++) {
        if (choice != frame.choices) {
            ImGui::SameLine();
        }
        if (key_button(self, choice->label, choice->keys)) {
            self.actions.emplace_back(
                [key = choice->key](editor *editing) { editor_key(editing, key, 0); });
        }
    }
    ImGui::End();
    ImGui::PopStyleColor(2);
}
