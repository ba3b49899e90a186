// Choosing a file to open, or a name and a format to export to.
#include "viewer/panels/state.h"

#include <cstdio>
#include <cstring>

namespace fs = std::filesystem;

namespace {

const struct {
    const char *extension, *label;
} formats[] = {
    {".png", "PNG: this view, in pixels"},      {".svg", "SVG: this view, in vectors"},
    {".pdf", "PDF: this view, in vectors"},     {".stl", "STL: what is shown, as a mesh"},
    {".glb", "glTF: what is shown, as a mesh"}, {".obj", "OBJ: what is shown, as a mesh"},
    {".dxf", "DXF: the curves that are shown"}, {".json", "Scene file: what is shown, exactly"}};

const char readable[] = ".step.stp.stpz.iges.igs.dxf.json.obj.csv.tsv.dat.txt.bpt.gz.zip.";

std::string extension_of(const std::string &name) {
    std::string extension = fs::u8path(name).extension().u8string();
    for (char &letter : extension) {
        letter = static_cast<char>(SDL_tolower(letter));
    }
    return extension;
}

bool is_listed(const dialog_state &dialog, const folder_entry &entry) {
    const std::string extension = extension_of(entry.name);
    if (dialog.all_files || entry.name[0] == '.' || entry.is_folder) {
        return dialog.all_files || entry.name[0] != '.';
    }
    return dialog.request == EDITOR_CHOOSE_EXPORT
               ? extension == formats[dialog.format].extension
               : !extension.empty() && strstr(readable, (extension + ".").c_str());
}

void enter(dialog_state &dialog, const fs::path &folder) {
    std::error_code failure, ignored;
    const fs::path resolved = fs::weakly_canonical(fs::absolute(folder, ignored), failure);
    dialog.folder = failure ? folder : resolved;
    dialog.entries.clear();
    for (fs::directory_iterator at(dialog.folder, failure), end; !failure && at != end;
         at.increment(failure)) {
        const folder_entry entry{at->path().filename().u8string(), at->is_directory(ignored)};
        if (is_listed(dialog, entry)) {
            dialog.entries.push_back(entry);
        }
    }
    dialog.problem = failure ? failure.message() : "";
    std::sort(dialog.entries.begin(), dialog.entries.end(), [](const auto &a, const auto &b) {
        return a.is_folder != b.is_folder ? a.is_folder
                                          : SDL_strcasecmp(a.name.c_str(), b.name.c_str()) < 0;
    });
    dialog.name_wants_focus = true;
}

void set_name(dialog_state &dialog, const fs::path &name) {
    snprintf(dialog.name, sizeof dialog.name, "%s", name.u8string().c_str());
}

void start(panels &self) {
    dialog_state &dialog = self.dialog;
    const char *open = editor_path(self.editing);
    fs::path path = fs::u8path(open ? open : "untitled");
    enter(dialog, path.has_parent_path() ? path.parent_path() : ".");
    set_name(dialog, dialog.request == EDITOR_CHOOSE_OPEN
                         ? ""
                         : path.replace_extension(formats[dialog.format].extension).filename());
    dialog.opening = false;
    ImGui::OpenPopup("file");
}

// Goes into a folder, or ends the dialog with a file.
void take_name(panels &self) {
    dialog_state &dialog = self.dialog;
    const bool exports = dialog.request == EDITOR_CHOOSE_EXPORT;
    fs::path path = dialog.folder / fs::u8path(dialog.name);
    std::error_code ignored;
    if (fs::is_directory(path, ignored)) {
        dialog.name[0] = '\0';
        enter(dialog, path);
        return;
    }
    if (exports && !path.has_extension()) {
        path += formats[dialog.format].extension;
    }
    self.actions.emplace_back([exports, chosen = path.u8string()](editor *editing) {
        (exports ? editor_export : editor_open)(editing, chosen.c_str());
    });
    dialog.request = 0;
}

void show_entries(panels &self) {
    dialog_state &dialog = self.dialog;
    const editor_theme &theme = self.frame->theme;
    const folder_entry *chosen = nullptr;
    ImGuiListClipper visible;
    visible.Begin(static_cast<int>(dialog.entries.size()));
    while (visible.Step()) {
        for (int i = visible.DisplayStart; i < visible.DisplayEnd; i++) {
            const folder_entry &entry = dialog.entries[static_cast<size_t>(i)];
            const ImVec2 place = ImGui::GetCursorScreenPos();
            const float room = ImGui::GetContentRegionAvail().x;
            ImGui::PushID(i);
            if (ImGui::Selectable("", entry.name == dialog.name,
                                  entry.is_folder ? 0 : ImGuiSelectableFlags_AllowDoubleClick)) {
                chosen = &entry;
            }
            ImGui::PopID();
            note_text(self, entry.name.c_str());
            draw_clipped(place, room, packed(entry.is_folder ? theme.accent : theme.text),
                         (entry.name + (entry.is_folder ? "/" : "")).c_str());
        }
    }
    if (dialog.entries.empty()) {
        ImGui::TextDisabled("%s", dialog.problem.empty() ? "No such files here."
                                                         : dialog.problem.c_str());
    }
    if (chosen && chosen->is_folder) {
        enter(dialog, dialog.folder / fs::u8path(chosen->name));
    } else if (chosen) {
        set_name(dialog, fs::u8path(chosen->name));
        if (ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left)) {
            take_name(self);
        }
    }
}

void show_formats(panels &self) {
    dialog_state &dialog = self.dialog;
    ImGui::SetNextItemWidth(self.px(290));
    if (!ImGui::BeginCombo("##format", formats[dialog.format].label, ImGuiComboFlags_HeightLarge)) {
        return;
    }
    for (size_t i = 0; i < std::size(formats); i++) {
        if (ImGui::Selectable(formats[i].label, i == dialog.format)) {
            dialog.format = i;
            set_name(dialog, fs::u8path(dialog.name).replace_extension(formats[i].extension));
            enter(dialog, dialog.folder);
        }
    }
    ImGui::EndCombo();
}

void show_content(panels &self) {
    dialog_state &dialog = self.dialog;
    const bool exports = dialog.request == EDITOR_CHOOSE_EXPORT;
    const char *verb = exports ? "Export" : "Open";
    ImGui::TextUnformatted(exports ? "Export" : "Open a file");
    if (key_button(self, "Up", nullptr, false, dialog.folder.has_relative_path())) {
        enter(dialog, dialog.folder.parent_path());
    }
    const std::string folder = dialog.folder.u8string();
    note_text(self, folder.c_str());
    draw_clipped({ImGui::GetItemRectMax().x + self.px(10), ImGui::GetItemRectMin().y + self.px(5)},
                 ImGui::GetContentRegionAvail().x - self.px(50),
                 packed(self.frame->theme.faint_text), folder.c_str());
    ImGui::PushStyleColor(ImGuiCol_ChildBg, ImGui::GetColorU32(ImGuiCol_FrameBg));
    ImGui::BeginChild("entries", {0, -self.px(66)}, true);
    ImGui::PopStyleColor();
    show_entries(self);
    ImGui::EndChild();

    if (dialog.name_wants_focus && !ImGui::IsAnyMouseDown()) {
        ImGui::SetKeyboardFocusHere();
        dialog.name_wants_focus = false;
    }
    ImGui::SetNextItemWidth(ImGui::GetContentRegionAvail().x);
    note_text(self, dialog.name);
    ImGui::InputTextWithHint("##name", "A name, or a path", dialog.name, sizeof dialog.name,
                             ImGuiInputTextFlags_AutoSelectAll);
    if (exports) {
        show_formats(self);
    } else if (ImGui::Checkbox("All files", &dialog.all_files)) {
        enter(dialog, dialog.folder);
    }
    ImGui::SameLine(ImGui::GetWindowWidth() - self.px(20) - key_button_width(self, verb, "Enter") -
                    key_button_width(self, "Cancel", "Esc"));
    if (key_button(self, "Cancel", "Esc") || is_pressed(ImGuiKey_Escape)) {
        dialog.request = 0;
    }
    ImGui::SameLine();
    if (key_button(self, verb, "Enter", true) || is_pressed(ImGuiKey_Enter)) {
        take_name(self);
    }
}

} // namespace

void show_file_dialog(panels &self) {
    if (self.dialog.opening) {
        start(self);
    }
    const ImVec2 screen = ImGui::GetIO().DisplaySize;
    ImGui::SetNextWindowPos({screen.x / 2, screen.y / 2}, ImGuiCond_Always, {0.5F, 0.5F});
    ImGui::SetNextWindowSize({std::min(self.px(620), screen.x), std::min(self.px(460), screen.y)});
    if (ImGui::BeginPopupModal("file", nullptr,
                               fixed_panel & ~ImGuiWindowFlags_NoFocusOnAppearing)) {
        show_content(self);
        if (self.dialog.request == 0 || self.frame->choices) { // a question comes first
            ImGui::CloseCurrentPopup();
        }
        ImGui::EndPopup();
    }
}
