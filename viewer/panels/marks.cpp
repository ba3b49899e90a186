// What is written on the picture itself: labels, measurements' tags and the axis triad.
#include "viewer/panels/state.h"

static void draw_label(panels &self, ImDrawList &list, const editor_label &label) {
    const editor_rect viewport = self.window.viewport;
    if (!(std::fabs(label.x) < 2.0 * viewport.width &&
          std::fabs(label.y) < 2.0 * viewport.height)) {
        return;
    }
    note_text(self, label.text);
    const ImVec2 size = ImGui::CalcTextSize(label.text), anchor = self.at(label.x, label.y);
    const float part = label.align == EDITOR_ALIGN_LEFT    ? 0
                       : label.align == EDITOR_ALIGN_RIGHT ? 1
                                                           : 0.5F;
    const ImVec2 place{std::round(anchor.x - part * size.x), std::round(anchor.y - size.y / 2)};
    if (label.align == EDITOR_ALIGN_TAG) {
        const ImVec2 low{place.x - self.px(7), place.y - self.px(3)};
        const ImVec2 high{place.x + size.x + self.px(7), std::round(place.y + size.y) + self.px(3)};
        list.AddRectFilled(low, high, packed(self.frame->theme.panel), self.px(5));
        list.AddRect(low, high, packed(label.color, 0.5F), self.px(5));
    }
    list.AddText(place, packed(label.color), label.text);
}

static void draw_triad(const panels &self, ImDrawList &list) {
    static const kw_color colors[] = {{226, 74, 84, 255}, {58, 168, 98, 255}, {66, 124, 232, 255}};
    const editor_triad &triad = self.frame->triad;
    const editor_theme &theme = self.frame->theme;
    const auto radius = static_cast<float>(triad.tip_radius);
    for (const editor_tip &tip : triad.tips) {
        const ImVec2 place = self.at(tip.x, tip.y);
        const kw_color color = colors[tip.axis];
        if (tip.positive) {
            const char name[] = {"XYZ"[tip.axis], '\0'};
            const ImVec2 size = ImGui::CalcTextSize(name);
            list.AddLine(self.at(triad.x, triad.y), place, packed(color), self.px(2));
            list.AddCircleFilled(place, radius, packed(color));
            list.AddText({std::round(place.x - size.x / 2), std::round(place.y - size.y / 2)},
                         IM_COL32_WHITE, name);
        } else {
            list.AddCircleFilled(place, 0.6F * radius, packed(color, 0.25F));
            list.AddCircle(place, 0.6F * radius, packed(color, 0.7F), 0, self.px(1));
        }
        if (tip.hovered) {
            list.AddCircle(place, radius + self.px(2), packed(theme.text), 0, self.px(3) / 2);
        }
    }
}

void show_marks(panels &self) {
    ImDrawList &list = *ImGui::GetBackgroundDrawList();
    list.PushClipRect(self.at(0, 0),
                      self.at(self.window.viewport.width, self.window.viewport.height));
    for (size_t i = 0; i < self.frame->label_count; i++) {
        draw_label(self, list, self.frame->labels[i]);
    }
    if (self.frame->triad.visible) {
        draw_triad(self, list);
    }
    list.PopClipRect();
}
