// The tree's panel: a search box over rows, each with switches to ghost and to hide it.
#include "viewer/panels/state.h"

#include <cstring>

namespace {

constexpr double search_height = 42, row_height = 22, indent = 14, switch_width = 22, grip = 5;

void act_later(panels &self, size_t node, editor_tree_action action) {
    self.actions.emplace_back([=](editor *editing) { editor_tree_act(editing, node, action); });
}

void show_search(panels &self, float width) {
    tree_state &tree = self.tree;
    ImGui::SetCursorPos({self.px(8), self.px(8)});
    ImGui::SetNextItemWidth(width - self.px(17));
    if (tree.wants_focus) {
        ImGui::SetKeyboardFocusHere();
        tree.wants_focus = false;
    }
    const std::string before = tree.search;
    ImGui::InputTextWithHint("##search", "Search    Ctrl+F", tree.search, sizeof tree.search,
                             ImGuiInputTextFlags_AutoSelectAll);
    if (ImGui::IsItemDeactivated() && is_pressed(ImGuiKey_Escape)) {
        tree.search[0] = '\0';
    }
    note_text(self, tree.search);
    if (before != tree.search) {
        self.actions.emplace_back(
            [&tree](editor *editing) { editor_tree_search(editing, tree.search); });
    }
}

void draw_chevron(const panels &self, ImVec2 middle, bool open, ImU32 color) {
    const float arm = self.px(3.5), half = arm / 2;
    const ImVec2 across[] = {{middle.x - half, middle.y - arm},
                             {middle.x + half, middle.y},
                             {middle.x - half, middle.y + arm}};
    const ImVec2 down[] = {{middle.x - arm, middle.y - half},
                           {middle.x, middle.y + half},
                           {middle.x + arm, middle.y - half}};
    ImGui::GetWindowDrawList()->AddPolyline(open ? down : across, 3, color, 0, self.px(3) / 2);
}

void draw_eye(const panels &self, ImVec2 middle, bool shut, ImU32 color) {
    ImDrawList &list = *ImGui::GetWindowDrawList();
    const float reach = self.px(7), lid = self.px(9), line = self.px(5) / 4;
    list.PathLineTo({middle.x - reach, middle.y});
    list.PathBezierQuadraticCurveTo({middle.x, middle.y - lid}, {middle.x + reach, middle.y}, 8);
    list.PathBezierQuadraticCurveTo({middle.x, middle.y + lid}, {middle.x - reach, middle.y}, 8);
    list.PathStroke(color, 0, line);
    if (shut) {
        const float slash = self.px(6);
        list.AddLine({middle.x - slash, middle.y + slash}, {middle.x + slash, middle.y - slash},
                     color, line);
    } else {
        list.AddCircleFilled(middle, self.px(9) / 4, color);
    }
}

// A ring that is half filled.
void draw_ghost(const panels &self, ImVec2 middle, ImU32 color) {
    constexpr float quarter_turn = 1.5707963F;
    ImDrawList &list = *ImGui::GetWindowDrawList();
    list.AddCircle(middle, self.px(11) / 2, color, 0, self.px(5) / 4);
    list.PathArcTo(middle, self.px(11) / 2, quarter_turn, 3 * quarter_turn, 8);
    list.PathFillConvex(color);
}

void show_context_menu(panels &self, const editor_row &row) {
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {self.px(18), self.px(8)});
    if (ImGui::BeginPopupContextItem("menu")) {
        const struct {
            const char *label, *keys;
            editor_tree_action action;
            bool checked;
        } items[] = {{"Hide", "Space", EDITOR_TREE_HIDE, row.hidden},
                     {"Isolate", "Shift+I", EDITOR_TREE_ISOLATE, false},
                     {"Ghost", "Shift+G", EDITOR_TREE_GHOST, row.ghost},
                     {"Ghost the others", "Shift+O", EDITOR_TREE_GHOST_OTHERS, false},
                     {"Zoom to it", "Z", EDITOR_TREE_ZOOM, false}};
        for (const auto &item : items) {
            if (ImGui::MenuItem(item.label, item.keys, item.checked)) {
                act_later(self, row.node, item.action);
            }
        }
        close_popup_on_escape();
        ImGui::EndPopup();
    }
    ImGui::PopStyleVar();
}

// Where the parts of a row are, from left to right.
struct row_layout {
    ImVec2 low, high;
    float chevron, name, ghost, eye;
};

editor_tree_action action_at(const editor_row &row, const row_layout &layout, float x) {
    return x >= layout.eye                       ? EDITOR_TREE_HIDE
           : x >= layout.ghost                   ? EDITOR_TREE_GHOST
           : row.has_children && x < layout.name ? EDITOR_TREE_OPEN
                                                 : EDITOR_TREE_SELECT;
}

void draw_row(panels &self, const editor_row &row, const row_layout &layout, bool pointed) {
    const editor_theme &theme = self.frame->theme;
    ImDrawList &list = *ImGui::GetWindowDrawList();
    const float middle = (layout.low.y + layout.high.y) / 2, half = self.px(switch_width) / 2;
    const bool is_heading = row.kind == EDITOR_ROW_HEADING,
               has_switches = layout.eye < layout.high.x;
    if (row.selected || row.hovered || pointed) {
        list.AddRectFilled(
            layout.low, layout.high,
            ImGui::GetColorU32(row.selected ? ImGuiCol_Header : ImGuiCol_HeaderHovered),
            self.px(4));
    }
    if (row.has_children) {
        draw_chevron(self, {layout.chevron + self.px(8), middle}, row.open,
                     packed(theme.faint_text));
    }
    float x = layout.name;
    const float alpha = row.faint ? 0.42F : 1;
    if (has_switches && !row.has_children) {
        const ImVec2 low{x + 1, middle - self.px(5)},
            high{low.x + self.px(10), low.y + self.px(10)};
        kw_color color = row.color;
        color.a = 255;
        list.AddRectFilled(low, high, packed(color, alpha), self.px(3));
        list.AddRect(low, high, packed(theme.text, 0.3F * alpha), self.px(3));
        x += self.px(17);
    }
    const float end = pointed || row.ghost ? layout.ghost : layout.eye;
    note_text(self, row.name);
    draw_clipped({x, std::floor(middle - ImGui::GetFontSize() / 2)}, end - x,
                 packed(is_heading ? theme.faint_text : theme.text, alpha), row.name);
    if (has_switches && (pointed || row.ghost)) {
        draw_ghost(self, {layout.ghost + half, middle},
                   packed(row.ghost ? theme.accent : theme.faint_text));
    }
    if (has_switches) {
        draw_eye(self, {layout.eye + half, middle}, row.hidden,
                 row.hidden ? packed(theme.accent) : packed(theme.faint_text, pointed ? 1 : 0.55F));
    }
}

void show_tooltip(const editor_row &row, const row_layout &layout, editor_tree_action action) {
    if (action == EDITOR_TREE_HIDE) {
        ImGui::SetTooltip("%s", row.hidden ? "Show" : "Hide");
    } else if (action == EDITOR_TREE_GHOST) {
        ImGui::SetTooltip("%s", row.ghost ? "Make solid" : "Ghost");
    } else if (row.part && strcmp(row.part, row.name) != 0) {
        ImGui::SetTooltip("%s, of the part “%s”", row.name, row.part);
    } else if (layout.name + ImGui::CalcTextSize(row.name).x + ImGui::GetFontSize() >
               layout.ghost) {
        ImGui::SetTooltip("%s", row.name);
    }
}

// Returns whether the pointer is on it.
bool show_row(panels &self, const editor_row &row) {
    const bool is_drawn = row.kind == EDITOR_ROW_OBJECT || row.kind == EDITOR_ROW_GROUP;
    const ImVec2 size{std::max(ImGui::GetContentRegionAvail().x, 1.0F), self.px(row_height)};
    row_layout layout{};
    layout.low = ImGui::GetCursorScreenPos();
    layout.high = {layout.low.x + size.x, layout.low.y + size.y};
    layout.chevron =
        layout.low.x + std::min(self.px(indent * std::max(row.depth - 1, 0)), size.x / 2);
    layout.name = layout.chevron + self.px(17);
    layout.eye = layout.high.x - (is_drawn ? self.px(switch_width) : 0);
    layout.ghost = layout.eye - (is_drawn ? self.px(switch_width) : 0);

    ImGui::PushID(static_cast<int>(row.node));
    const bool pressed = ImGui::InvisibleButton("row", size), pointed = ImGui::IsItemHovered();
    const editor_tree_action action = action_at(row, layout, ImGui::GetMousePos().x);
    if (pressed) {
        act_later(self, row.node, action);
    } else if (pointed && is_drawn && action == EDITOR_TREE_SELECT &&
               ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left)) {
        act_later(self, row.node, EDITOR_TREE_ZOOM);
    }
    if (is_drawn) {
        show_context_menu(self, row);
    }
    ImGui::PopID();
    draw_row(self, row, layout, pointed);
    if (pointed) {
        show_tooltip(row, layout, action);
    }
    return pointed && action != EDITOR_TREE_HIDE && action != EDITOR_TREE_GHOST;
}

void follow_reveal(panels &self) {
    const editor_tree &tree = self.frame->tree;
    const float top = self.px(row_height) * static_cast<float>(tree.revealed);
    const float scroll = ImGui::GetScrollY(), height = ImGui::GetWindowHeight();
    if (self.tree.reveals != tree.reveals &&
        (top < scroll || top + self.px(row_height) > scroll + height)) {
        ImGui::SetScrollY(std::max(top - height / 2, 0.0F));
    }
    self.tree.reveals = tree.reveals;
}

size_t show_rows(panels &self) {
    size_t pointed = NO_INDEX;
    follow_reveal(self);
    ImGuiListClipper visible;
    visible.Begin(static_cast<int>(self.frame->tree.row_count), self.px(row_height));
    while (visible.Step()) {
        for (int i = visible.DisplayStart; i < visible.DisplayEnd; i++) {
            const editor_row row = editor_tree_row(self.editing, static_cast<size_t>(i));
            pointed = show_row(self, row) ? row.node : pointed;
        }
    }
    if (self.frame->tree.row_count == 0) {
        ImGui::TextDisabled("  %s", self.tree.search[0] ? "Nothing matches." : "Nothing to list.");
    }
    return pointed;
}

void show_splitter(panels &self, ImVec2 size) {
    ImGui::SetCursorPos({size.x - self.px(grip), 0});
    ImGui::InvisibleButton("splitter", {self.px(grip), size.y});
    if (ImGui::IsItemHovered() || ImGui::IsItemActive()) {
        ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeEW);
    }
    if (ImGui::IsItemActive() && ImGui::GetIO().MouseDelta.x != 0) {
        const int width = static_cast<int>(ImGui::GetMousePos().x + self.px(grip) / 2);
        self.actions.emplace_back(
            [width](editor *editing) { editor_set_tree_width(editing, width); });
    }
}

} // namespace

void show_tree(panels &self) {
    const editor_rect viewport = self.window.viewport;
    const ImVec2 corner{0, static_cast<float>(viewport.y)};
    const ImVec2 size{static_cast<float>(viewport.x), static_cast<float>(viewport.height)};
    size_t pointed = NO_INDEX;
    if (viewport.x > 0) {
        begin_bar("tree", corner, size, {0, 0});
        ImGui::GetWindowDrawList()->AddRectFilled(
            {size.x - 1, corner.y}, {size.x, corner.y + size.y}, packed(self.frame->theme.rule));
        show_search(self, size.x);
        show_splitter(self, size);
        ImGui::SetCursorPos({self.px(grip), self.px(search_height)});
        ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {0, 0});
        ImGui::BeginChild("rows", {std::max(size.x - 2 * self.px(grip), 1.0F), 0});
        pointed = show_rows(self);
        ImGui::EndChild();
        ImGui::PopStyleVar();
        end_bar();
    }
    self.actions.emplace_back([pointed](editor *editing) { editor_tree_hover(editing, pointed); });
}
