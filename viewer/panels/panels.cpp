// A step of Dear ImGui, and its result as a mesh.
#include "viewer/failure.h"
#include "viewer/panels/state.h"

#include <algorithm>
#include <cstddef>

static_assert(sizeof(ImDrawIdx) == sizeof(uint16_t) && sizeof(ImDrawVert) == sizeof(panel_vertex) &&
                  offsetof(ImDrawVert, col) == offsetof(panel_vertex, color),
              "Dear ImGui was configured with vertices or indexes of another form");

kw_status panels_open(editor *editing, panels **opened, kw_error *error) {
    *opened = new (std::nothrow) panels;
    if (!*opened) {
        return OUT_OF_MEMORY(error);
    }
    (*opened)->editing = editing;
    ImGui::CreateContext();
    ImGuiIO &io = ImGui::GetIO();
    io.IniFilename = io.LogFilename = nullptr;
    io.ConfigInputTextCursorBlink = false; // the viewer sleeps between events
    io.BackendFlags |= ImGuiBackendFlags_RendererHasVtxOffset;
    events_start();
    return KW_OK;
}

void panels_close(panels *self) {
    if (self) {
        ImGui::DestroyContext();
        for (SDL_Cursor *cursor : self->cursors) {
            SDL_FreeCursor(cursor);
        }
        delete self;
    }
}

void panels_begin_step(panels *self, const window_facts *facts) {
    ImGuiIO &io = ImGui::GetIO();
    const Uint64 now = SDL_GetTicks64();
    self->window = *facts;
    io.DisplaySize = {static_cast<float>(facts->width), static_cast<float>(facts->height)};
    io.DeltaTime = std::clamp(static_cast<float>(now - self->last_step) / 1000, 1e-4F, 1.0F);
    self->last_step = now;
    fonts_refresh(*self);
    ImGui::NewFrame();
}

static void list_batches(panels &self) {
    const ImDrawData *data = ImGui::GetDrawData();
    self.batches.clear();
    for (int i = 0; i < data->CmdListsCount; i++) {
        const ImDrawList *list = data->CmdLists[i];
        for (const ImDrawCmd &command : list->CmdBuffer) {
            const ImVec4 clip = command.ClipRect;
            const int left = static_cast<int>(std::max(clip.x, 0.0F));
            const int top = static_cast<int>(std::max(clip.y, 0.0F));
            const int right = static_cast<int>(std::min(clip.z, data->DisplaySize.x));
            const int bottom = static_cast<int>(std::min(clip.w, data->DisplaySize.y));
            if (command.ElemCount > 0 && left < right && top < bottom) {
                self.batches.push_back(
                    {reinterpret_cast<const panel_vertex *>(list->VtxBuffer.Data) +
                         command.VtxOffset,
                     static_cast<size_t>(list->VtxBuffer.Size) - command.VtxOffset,
                     list->IdxBuffer.Data + command.IdxOffset,
                     command.ElemCount,
                     {left, top, right - left, bottom - top}});
            }
        }
    }
}

kw_status panels_end_step(panels *self, const editor_frame *frame, kw_error *error) try {
    self->frame = frame;
    apply_theme(*self);
    for (auto *show : {show_marks, show_top_bar, show_status_bar, show_tree, show_tool_cards,
                       show_help, show_banner, show_file_dialog, choose_cursor}) {
        show(*self);
    }
    ImGui::Render();
    list_batches(*self);
    self->frame = nullptr;
    for (const auto &action : self->actions) {
        action(self->editing);
    }
    self->actions.clear();
    return KW_OK;
} catch (const std::exception &failure) {
    return FAIL_WITH(error, KW_ERROR_SYSTEM, "cannot show the panels: %s", failure.what());
}

void panels_serve(panels *self, unsigned requests) {
    self->tree.wants_focus |= (requests & EDITOR_FOCUS_SEARCH) != 0;
    if (requests & (EDITOR_CHOOSE_OPEN | EDITOR_CHOOSE_EXPORT)) {
        self->dialog.request =
            requests & EDITOR_CHOOSE_OPEN ? EDITOR_CHOOSE_OPEN : EDITOR_CHOOSE_EXPORT;
        self->dialog.opening = true;
    }
}

panel_mesh panels_mesh(const panels *self) {
    panel_mesh mesh{self->batches.data(), self->batches.size(), nullptr, 0, 0, self->font.revision};
    unsigned char *atlas = nullptr;
    ImGui::GetIO().Fonts->GetTexDataAsAlpha8(&atlas, &mesh.atlas_width, &mesh.atlas_height);
    mesh.atlas = atlas;
    return mesh;
}
