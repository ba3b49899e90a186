#include "viewer/window/input.h"

static unsigned read_modifiers(unsigned held) {
    /* The right Alt is AltGr on many layouts, where it types characters. */
    return (held & KMOD_SHIFT ? EDITOR_SHIFT : 0U) |
           (held & (KMOD_CTRL | KMOD_GUI) ? EDITOR_CTRL : 0U) |
           (held & KMOD_LALT ? EDITOR_ALT : 0U);
}

/* 0 for a key that is left to the text it types, which alone follows Shift on every layout. */
static int read_key(const SDL_Keysym *key, unsigned modifiers) {
    static const struct {
        SDL_Keycode code;
        int key;
    } named[] = {
        {SDLK_ESCAPE, EDITOR_KEY_ESCAPE},
        {SDLK_RETURN, EDITOR_KEY_ENTER},
        {SDLK_KP_ENTER, EDITOR_KEY_ENTER},
        {SDLK_DELETE, EDITOR_KEY_DELETE},
        {SDLK_BACKSPACE, EDITOR_KEY_BACKSPACE},
        {SDLK_LEFT, EDITOR_KEY_LEFT},
        {SDLK_RIGHT, EDITOR_KEY_RIGHT},
        {SDLK_UP, EDITOR_KEY_UP},
        {SDLK_DOWN, EDITOR_KEY_DOWN},
        {SDLK_HOME, EDITOR_KEY_HOME},
        {SDLK_F1, EDITOR_KEY_F1},
        {SDLK_TAB, EDITOR_KEY_TAB},
    };
    for (size_t i = 0; i < SDL_arraysize(named); i++) {
        if (named[i].code == key->sym) {
            return named[i].key;
        }
    }
    const bool is_ascii = key->sym >= ' ' && key->sym <= '~';
    if ((key->sym >= 'a' && key->sym <= 'z') || (is_ascii && (modifiers & EDITOR_CTRL))) {
        return key->sym;
    }
    /* On a layout with no Latin letters, a key stands for the letter in its place. */
    if (key->sym > 0xff && key->scancode >= SDL_SCANCODE_A && key->scancode <= SDL_SCANCODE_Z) {
        return 'a' + (int)(key->scancode - SDL_SCANCODE_A);
    }
    return 0;
}

static void forward_key(const input *state, editor *target, const SDL_KeyboardEvent *event) {
    const int key = read_key(&event->keysym, state->modifiers);
    if (key) {
        editor_key(target, key, state->modifiers);
    }
}

static void forward_text(const input *state, editor *target, const char *text) {
    const int key = (unsigned char)text[0];
    if (key < ' ' || key > '~' || SDL_isalpha(key) || (state->modifiers & EDITOR_CTRL)) {
        return;
    }
    editor_key(target, key, state->modifiers & ~(unsigned)EDITOR_SHIFT);
}

/* The pointer is at its pixel's centre. */
static void point_at(input *state, int x, int y, double scale) {
    state->x = (x + 0.5) * scale;
    state->y = (y + 0.5) * scale;
    state->inside = true;
}

void input_follow(input *state, const SDL_Event *event, double scale) {
    if (event->type == SDL_KEYDOWN || event->type == SDL_KEYUP) {
        state->modifiers = read_modifiers(event->key.keysym.mod);
    } else if (event->type == SDL_MOUSEMOTION) {
        point_at(state, event->motion.x, event->motion.y, scale);
    } else if (event->type == SDL_MOUSEBUTTONDOWN || event->type == SDL_MOUSEBUTTONUP) {
        point_at(state, event->button.x, event->button.y, scale);
    } else if (event->type == SDL_WINDOWEVENT && event->window.event == SDL_WINDOWEVENT_LEAVE) {
        state->inside = false;
    }
}

void input_point(const input *state, editor *target, bool is_free, editor_rect viewport) {
    if (editor_is_dragging(target) || (state->inside && is_free)) {
        editor_move(target, state->x - viewport.x, state->y - viewport.y, state->modifiers);
    } else {
        editor_leave(target);
    }
}

static void forward_button(const input *state, editor *target, const SDL_MouseButtonEvent *event) {
    if (event->button > SDL_BUTTON_RIGHT) {
        return;
    }
    const editor_button button = event->button == SDL_BUTTON_LEFT     ? EDITOR_LEFT
                                 : event->button == SDL_BUTTON_MIDDLE ? EDITOR_MIDDLE
                                                                      : EDITOR_RIGHT;
    if (event->state == SDL_PRESSED) {
        editor_press(target, button, state->x, state->y, state->modifiers);
    } else {
        editor_release(target, button, state->x, state->y, state->modifiers);
    }
}

void input_forward(const input *state, editor *target, const SDL_Event *event,
                   editor_rect viewport) {
    input local = *state;
    local.x -= viewport.x;
    local.y -= viewport.y;
    switch (event->type) {
    case SDL_KEYDOWN:
        forward_key(state, target, &event->key);
        break;
    case SDL_TEXTINPUT:
        forward_text(state, target, event->text.text);
        break;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        forward_button(&local, target, &event->button);
        break;
    case SDL_MOUSEWHEEL:
        editor_wheel(target, event->wheel.preciseY, local.x, local.y, state->modifiers);
        break;
    case SDL_DROPFILE:
        editor_open(target, event->drop.file);
        SDL_free(event->drop.file);
        break;
    case SDL_DROPTEXT:
        SDL_free(event->drop.file);
        break;
    case SDL_QUIT:
        editor_close(target);
        break;
    default:
        break;
    }
}
