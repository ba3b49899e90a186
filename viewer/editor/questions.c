/* Questions in the banner. While one is open, it has the keys. */
#include "viewer/editor/state.h"

#include <stdlib.h>
#include <string.h>

#define CANCEL                                                                                     \
    { "Cancel", "Esc", EDITOR_KEY_ESCAPE }

const editor_choice *question_choices(const editor *self) {
    static const editor_choice unsaved[] = {{"Save", "S", 's'}, {"Discard", "D", 'd'}, CANCEL, {0}},
                               changed[] = {{"Overwrite", "O", 'o'},
                                            {"Save a copy", "C", 'c'},
                                            CANCEL,
                                            {0}},
                               taken[] = {{"Overwrite", "O", 'o'}, CANCEL, {0}},
                               typed[] = {{"Set", "Enter", EDITOR_KEY_ENTER}, CANCEL, {0}};
    static const editor_choice *const choices[] = {[ASK_QUIT] = unsaved,
                                                   [ASK_OPEN] = unsaved,
                                                   [ASK_OVERWRITE] = changed,
                                                   [ASK_REPLACE] = taken,
                                                   [ASK_WEIGHT] = typed};
    return choices[self->asking];
}

static void show(editor *self) {
    const char *name = editor_file_name(self);
    if (self->asking == ASK_QUIT) {
        editor_say(self, EDITOR_QUESTION, "Save the edits to %s before quitting?", name);
    } else if (self->asking == ASK_OPEN) {
        editor_say(self, EDITOR_QUESTION, "Save the edits to %s before opening %s?", name,
                   path_name(self->file.wanted));
    } else if (self->asking == ASK_OVERWRITE) {
        editor_say(self, EDITOR_QUESTION, "%s has changed on disk.", name);
    } else if (self->asking == ASK_REPLACE) {
        editor_say(self, EDITOR_QUESTION, "%s exists already.", self->file.export_path);
    } else {
        editor_say(self, EDITOR_QUESTION, "Weight of point %zu: %s_", self->selected.point,
                   self->typed);
    }
}

void question_ask(editor *self, question what) {
    pointer_end_gesture(self);
    self->asking = what;
    self->after_saving = ASK_NOTHING;
    self->typed[0] = '\0';
    self->show_help = false;
    show(self);
}

void editor_close(editor *self) {
    pointer_end_gesture(self);
    sketch_finish(self, false);
    if (document_unsaved(&self->doc)) {
        question_ask(self, ASK_QUIT);
    } else {
        self->requests |= EDITOR_QUIT;
    }
}

static void dismiss(editor *self) {
    self->asking = ASK_NOTHING;
    editor_begin_input(self);
}

static void carry_out(editor *self, question what) {
    if (what == ASK_QUIT) {
        self->requests |= EDITOR_QUIT;
    } else if (what == ASK_OPEN) {
        files_open_wanted(self);
    }
}

static void type_weight(editor *self, int key) {
    const size_t length = strlen(self->typed);
    if (key == EDITOR_KEY_ENTER) {
        char *end = NULL;
        const double weight = strtod(self->typed, &end);
        dismiss(self);
        if (*end) {
            editor_say(self, EDITOR_ERROR, "'%s' is not a number.", self->typed);
        } else if (length > 0) {
            edit_set_weight(self, weight);
        }
        return;
    }
    if (key == EDITOR_KEY_BACKSPACE && length > 0) {
        self->typed[length - 1] = '\0';
    } else if (key > 0 && key < 128 && strchr("0123456789.+-e", key) &&
               length + 1 < sizeof self->typed) {
        self->typed[length] = (char)key;
        self->typed[length + 1] = '\0';
    }
    show(self);
}

void question_answer(editor *self, int key, unsigned modifiers) {
    const question asked = self->asking;
    const bool plain = !(modifiers & (EDITOR_CTRL | EDITOR_ALT));
    if (key == EDITOR_KEY_ESCAPE) {
        dismiss(self);
    } else if (asked == ASK_WEIGHT) {
        type_weight(self, key);
    } else if (asked == ASK_REPLACE) {
        if (plain && key == 'o') {
            dismiss(self);
            export_write(self);
        }
    } else if (asked == ASK_OVERWRITE) {
        if (plain && (key == 'o' || key == 'c')) {
            dismiss(self);
            if (files_write(self, key == 'c')) {
                carry_out(self, self->after_saving);
            }
        }
    } else if (key == 's' || (plain && key == 'd')) {
        dismiss(self);
        if (key == 'd' || files_save(self)) {
            carry_out(self, asked);
        }
        self->after_saving = asked;
    }
    if (self->asking == ASK_NOTHING) {
        const bool failed = self->banner[0] && self->message_kind == EDITOR_ERROR;
        if (key == EDITOR_KEY_ESCAPE || failed) {
            self->file.wanted[0] = '\0';
        }
        if (!failed) {
            editor_file_changed(self);
        }
    }
}
