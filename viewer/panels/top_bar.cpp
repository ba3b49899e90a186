// The menus and the toolbar, both from the editor's table of commands.
#include "viewer/panels/state.h"

#include <cstring>

static void run_later(panels &self, size_t index) {
    self.actions.emplace_back([index](editor *editing) { editor_run_command(editing, index); });
}

static void show_menu(panels &self, const char *menu, size_t first, size_t end) {
    if (!ImGui::BeginMenu(menu)) {
        return;
    }
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {self.px(18), self.px(8)});
    for (size_t i = first; i < end; i++) {
        const editor_command command = editor_describe_command(self.editing, i);
        if (command.starts_group) {
            ImGui::Separator();
        }
        if (!command.keys_only &&
            ImGui::MenuItem(command.label, command.keys, command.checked, command.enabled)) {
            run_later(self, i);
        }
    }
    ImGui::PopStyleVar();
    close_popup_on_escape();
    ImGui::EndMenu();
}

static void show_menus(panels &self) {
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {self.px(14), self.px(6)});
    if (ImGui::BeginMenuBar()) {
        for (size_t first = 0, end = 0; first < editor_command_count(); first = end) {
            const editor_command head = editor_describe_command(self.editing, first);
            while (end < editor_command_count() &&
                   !strcmp(editor_describe_command(self.editing, end).menu, head.menu)) {
                end++;
            }
            if (!head.keys_only) {
                show_menu(self, head.menu, first, end);
            }
        }
        ImGui::EndMenuBar();
    }
    ImGui::PopStyleVar();
}

// A toolbar that would not fit leaves its keys to the tooltips.
static void show_tools(panels &self) {
    const float gap = self.px(2), divide = self.px(7);
    float needed = 0;
    for (size_t i = 0; i < editor_command_count(); i++) {
        const editor_command command = editor_describe_command(self.editing, i);
        needed += command.tool ? key_button_width(self, command.tool, command.keys) + divide : 0;
    }
    const bool has_keys = needed + self.px(16) <= ImGui::GetWindowWidth();
    ImVec2 place{self.px(6), self.px(PANELS_TOP - 32)};
    const char *menu = nullptr;
    for (size_t i = 0; i < editor_command_count(); i++) {
        const editor_command command = editor_describe_command(self.editing, i);
        if (!command.tool) {
            continue;
        }
        if (menu && strcmp(menu, command.menu) != 0) {
            const float x = place.x + std::floor((divide - gap) / 2);
            ImGui::GetWindowDrawList()->AddRectFilled({x, place.y + self.px(4)},
                                                      {x + 1, place.y + self.px(22)},
                                                      packed(self.frame->theme.rule));
            place.x += divide;
        }
        menu = command.menu;
        ImGui::SetCursorScreenPos(place);
        if (key_button(self, command.tool, has_keys ? command.keys : nullptr, command.checked,
                       command.enabled, true)) {
            run_later(self, i);
        }
        if (!has_keys && ImGui::IsItemHovered()) {
            ImGui::SetTooltip("%s    %s", command.label, command.keys);
        }
        place.x = ImGui::GetItemRectMax().x + gap;
    }
}

void show_top_bar(panels &self) {
    const ImVec2 size{ImGui::GetIO().DisplaySize.x, self.px(PANELS_TOP)};
    begin_bar("top", {0, 0}, size, {self.px(7), 0}, ImGuiWindowFlags_MenuBar);
    ImGui::GetWindowDrawList()->AddRectFilled({0, size.y - 1}, size,
                                              packed(self.frame->theme.rule));
    show_tools(self);
    show_menus(self);
    end_bar();
}
