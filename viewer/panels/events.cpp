// From SDL's events to Dear ImGui's input, which is a queue in versions later than Debian 12's.
#include "viewer/panels/state.h"

#include <cfloat>

namespace {

// Those that edit text.
const struct {
    SDL_Keycode code;
    ImGuiKey key;
} keys[] = {{SDLK_TAB, ImGuiKey_Tab},
            {SDLK_LEFT, ImGuiKey_LeftArrow},
            {SDLK_RIGHT, ImGuiKey_RightArrow},
            {SDLK_UP, ImGuiKey_UpArrow},
            {SDLK_DOWN, ImGuiKey_DownArrow},
            {SDLK_HOME, ImGuiKey_Home},
            {SDLK_END, ImGuiKey_End},
            {SDLK_DELETE, ImGuiKey_Delete},
            {SDLK_BACKSPACE, ImGuiKey_Backspace},
            {SDLK_RETURN, ImGuiKey_Enter},
            {SDLK_KP_ENTER, ImGuiKey_Enter},
            {SDLK_ESCAPE, ImGuiKey_Escape},
            {SDLK_a, ImGuiKey_A},
            {SDLK_c, ImGuiKey_C},
            {SDLK_v, ImGuiKey_V},
            {SDLK_x, ImGuiKey_X},
            {SDLK_y, ImGuiKey_Y},
            {SDLK_z, ImGuiKey_Z}};

#if IMGUI_VERSION_NUM >= 18900
void set_key(ImGuiKey key, bool down) {
    ImGui::GetIO().AddKeyEvent(key, down);
}

void set_modifiers(bool ctrl, bool shift, bool super) {
    set_key(ImGuiMod_Ctrl, ctrl);
    set_key(ImGuiMod_Shift, shift);
    set_key(ImGuiMod_Super, super);
}

void set_pointer(float x, float y) {
    ImGui::GetIO().AddMousePosEvent(x, y);
}

void set_button(int button, bool down) {
    ImGui::GetIO().AddMouseButtonEvent(button, down);
}

void turn_wheel(float notches) {
    ImGui::GetIO().AddMouseWheelEvent(0, notches);
}
#else
void set_key(ImGuiKey key, bool down) {
    ImGui::GetIO().KeysDown[key] = down;
}

void set_modifiers(bool ctrl, bool shift, bool super) {
    ImGuiIO &io = ImGui::GetIO();
    io.KeyCtrl = ctrl;
    io.KeyShift = shift;
    io.KeySuper = super;
}

void set_pointer(float x, float y) {
    ImGui::GetIO().MousePos = {x, y};
}

void set_button(int button, bool down) {
    ImGui::GetIO().MouseDown[button] = down;
}

void turn_wheel(float notches) {
    ImGui::GetIO().MouseWheel += notches;
}
#endif

const char *get_clipboard(void * /*user*/) {
    static std::string text; // Dear ImGui reads it after the call
    char *given = SDL_GetClipboardText();
    text = given ? given : "";
    SDL_free(given);
    return text.c_str();
}

void set_clipboard(void * /*user*/, const char *text) {
    SDL_SetClipboardText(text);
}

void point_at(int x, int y, double scale) {
    set_pointer(static_cast<float>(x * scale), static_cast<float>(y * scale));
}

} // namespace

void events_start() {
    ImGuiIO &io = ImGui::GetIO();
    io.GetClipboardTextFn = get_clipboard;
    io.SetClipboardTextFn = set_clipboard;
#if IMGUI_VERSION_NUM >= 18900
    io.ConfigInputTrickleEventQueue = false;
#else
    for (int key = 0; key < ImGuiKey_COUNT; key++) {
        io.KeyMap[key] = key;
    }
#endif
}

bool is_pressed(ImGuiKey key) {
    return ImGui::IsKeyPressed(key, false);
}

void panels_take_event(const SDL_Event *event, double scale) {
    switch (event->type) {
    case SDL_MOUSEMOTION:
        point_at(event->motion.x, event->motion.y, scale);
        break;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        point_at(event->button.x, event->button.y, scale);
        set_button(event->button.button == SDL_BUTTON_LEFT    ? ImGuiMouseButton_Left
                   : event->button.button == SDL_BUTTON_RIGHT ? ImGuiMouseButton_Right
                                                              : ImGuiMouseButton_Middle,
                   event->type == SDL_MOUSEBUTTONDOWN);
        break;
    case SDL_MOUSEWHEEL:
        turn_wheel(event->wheel.preciseY);
        break;
    case SDL_TEXTINPUT:
        ImGui::GetIO().AddInputCharactersUTF8(event->text.text);
        break;
    case SDL_KEYDOWN:
    case SDL_KEYUP:
        set_modifiers(event->key.keysym.mod & KMOD_CTRL, event->key.keysym.mod & KMOD_SHIFT,
                      event->key.keysym.mod & KMOD_GUI);
        for (const auto &key : keys) {
            if (event->type == SDL_KEYDOWN && key.code == event->key.keysym.sym &&
                panels_want_keys()) {
                set_key(key.key, true);
            }
        }
        break;
    case SDL_WINDOWEVENT:
        if (event->window.event == SDL_WINDOWEVENT_LEAVE && !ImGui::IsAnyMouseDown()) {
            set_pointer(-FLT_MAX, -FLT_MAX);
        }
        break;
    default:
        break;
    }
}

void panels_release_keys() {
    for (const auto &key : keys) {
        set_key(key.key, false);
    }
}

bool panels_want_pointer() {
    return ImGui::GetIO().WantCaptureMouse;
}

bool panels_want_keys() {
    return ImGui::GetIO().WantTextInput || ImGui::IsPopupOpen(nullptr, ImGuiPopupFlags_AnyPopup);
}

void choose_cursor(panels &self) {
    const ImGuiMouseCursor asked = ImGui::GetMouseCursor();
    const SDL_SystemCursor shape = asked == ImGuiMouseCursor_TextInput  ? SDL_SYSTEM_CURSOR_IBEAM
                                   : asked == ImGuiMouseCursor_ResizeEW ? SDL_SYSTEM_CURSOR_SIZEWE
                                   : panels_want_pointer()              ? SDL_SYSTEM_CURSOR_ARROW
                                   : self.frame->can_grab               ? SDL_SYSTEM_CURSOR_HAND
                                   : self.frame->readout.visible ? SDL_SYSTEM_CURSOR_CROSSHAIR
                                                                 : SDL_SYSTEM_CURSOR_ARROW;
    SDL_Cursor *&cursor = self.cursors[shape];
    cursor = cursor ? cursor : SDL_CreateSystemCursor(shape);
    if (cursor && cursor != SDL_GetCursor()) {
        SDL_SetCursor(cursor);
    }
}
